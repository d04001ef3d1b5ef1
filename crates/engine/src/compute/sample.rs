//! A field's values at located points.

use super::kernel;
use crate::concept::{Buffer, Column, EntitySet, Field, Places, Plane, Region, Tile, Topology};
use crate::context::Context;
use crate::element::vector::{dot, sub};
use crate::element::{Location, MAX_NODES};
use crate::error::{Result, refuse};
use crate::geometry::locate::{Spot, of_dimension};
use crate::geometry::node_rows::{NodeRows, Rows};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Gauss points are extrapolated, and a cell must have a nodal component at all its nodes.
    Probe,
    /// The nearest Gauss point serves, and so do the nodes that have a component if others lack it.
    /// With `zeros`, a point that has no spot gets 0 and does not count as lacking.
    Projection { zeros: bool },
}

/// The cells in which a field has a value everywhere.
pub fn holding_cells(field: &Field) -> EntitySet {
    match field.location() {
        Location::Nodes => field.mesh().topology().cells_within(&field.present()),
        _ => field.present(),
    }
}

/// Those of them that are in a region and have the highest dimension: at least one.
pub fn searchable_cells(field: &Field, region: &Region) -> Result<EntitySet> {
    let mesh = field.mesh();
    let cells = of_dimension(mesh, &region.cells(mesh)?.intersection(&holding_cells(field)), None);
    if cells.is_empty() {
        refuse!(IncompleteField, "no cell of the region holds the field ({})", field.field_type());
    }
    Ok(cells)
}

/// One column for each of `columns`, on `places`, which has one spot a point. An entity holds a
/// component if all its points get it, and the values at the others are NaN for a probe.
pub fn sample(
    context: &dyn Context,
    field: &Field,
    columns: &[&Column],
    (places, spots): (&Places, &[Option<Spot>]),
    rule: Rule,
) -> Result<Vec<Column>> {
    let is_layered = |spot: &Spot| {
        let block = field.places().block_of(spot.cell as usize);
        block.is_some_and(|block| block.shape.sub_points > 1)
    };
    // The solids beside a layered shell can still be probed.
    if field.places().has_sub_points()
        && (rule != Rule::Probe || spots.iter().flatten().any(is_layered))
    {
        refuse!(Unsupported, "a field with sub-points has no single value at a point");
    }
    let planes: Vec<(&Column, &Plane)> =
        columns.iter().flat_map(|&c| c.planes().map(move |plane| (c, plane))).collect();
    let values: Vec<Buffer<f64>> = planes
        .iter()
        .map(|(_, plane)| kernel::dense(context, field.places(), plane))
        .collect::<Result<_>>()?;
    let is_whole = |column: &&Column| column.present.len() == field.mesh().node_count();
    let sampled = match field.location() == Location::Nodes && columns.iter().all(is_whole) {
        true => of_whole_nodal(context, field, &values, (places, spots), rule)?,
        false => of_any(context, field, (&planes, &values), (places, spots), rule)?,
    };
    let mut sampled = sampled.into_iter().map(|(values, lacking)| (Plane::Dense(values), lacking));
    let columns = columns.iter().filter_map(|column| {
        let (values, lacking) = sampled.next()?;
        let present = places.covered().difference(&EntitySet::from_members(&lacking));
        let imaginary = column.imaginary.as_ref().and_then(|_| Some(sampled.next()?.0));
        Some(Column { imaginary, ..Column::new(&column.name, present, values) })
    });
    Ok(columns.collect())
}

/// For each plane, its values and the entities that lack one.
type Sampled = Vec<(Buffer<f64>, Vec<u32>)>;

/// The usual case, in which every node has all values.
fn of_whole_nodal(
    context: &dyn Context,
    field: &Field,
    planes: &[Buffer<f64>],
    (places, spots): (&Places, &[Option<Spot>]),
    rule: Rule,
) -> Result<Sampled> {
    let topology = field.mesh().topology();
    let missing = if rule == Rule::Probe { f64::NAN } else { 0.0 };
    let mut made = Vec::new();
    for some in planes.chunks(8) {
        let rows = NodeRows::new(some.to_vec()).ready_for(context, topology, spots.len())?;
        made.extend(kernel::fill(context, places, some.len(), |(), tile, outs| {
            let spots = &spots[tile.places.clone()];
            match some.len() {
                ..=4 => interpolate(topology, rows.view::<4>(), spots, missing, outs),
                _ => interpolate(topology, rows.view::<8>(), spots, missing, outs),
            }
            Ok(())
        })?);
    }
    let mut lacking = Vec::new();
    if rule != (Rule::Projection { zeros: true }) {
        let unfound = (0..spots.len()).filter(|&place| spots[place].is_none());
        lacking.extend(unfound.map(|place| places.locate(place).0 as u32));
    }
    Ok(made.into_iter().map(|values| (values, lacking.clone())).collect())
}

fn interpolate<const LANES: usize>(
    topology: &Topology,
    rows: Rows<'_, LANES>,
    spots: &[Option<Spot>],
    missing: f64,
    outs: &mut [&mut [f64]],
) {
    let mut shapes = [0.0; MAX_NODES];
    let cell_at = |offset: usize| Some(spots.get(offset)?.as_ref()?.cell as usize);
    for (offset, spot) in spots.iter().enumerate() {
        // A cell's nodes must have come before their values can be asked for.
        if let Some(later) = cell_at(offset + 16) {
            topology.prefetch(later);
        }
        if let Some(soon) = cell_at(offset + 6) {
            rows.prefetch(topology.cell_nodes(soon));
        }
        let mut sums = [missing; LANES];
        if let Some(spot) = spot {
            let (cell_type, nodes) = topology.cell(spot.cell as usize);
            cell_type.shape(spot.at, &mut shapes);
            sums = [-0.0; LANES];
            for (&node, shape) in nodes.iter().zip(&shapes) {
                let terms = sums.iter_mut().zip(rows.row(node));
                terms.for_each(|(sum, value)| *sum += shape * value);
            }
        }
        outs.iter_mut().zip(sums).for_each(|(out, sum)| out[offset] = sum);
    }
}

fn of_any(
    context: &dyn Context,
    field: &Field,
    (planes, values): (&[(&Column, &Plane)], &[Buffer<f64>]),
    (places, spots): (&Places, &[Option<Spot>]),
    rule: Rule,
) -> Result<Sampled> {
    let values: Vec<&[f64]> = values.iter().map(|values| &values[..]).collect();
    let missing = if rule == Rule::Probe { f64::NAN } else { 0.0 };
    let lacking = parking_lot::Mutex::new(vec![Vec::new(); planes.len()]);
    let kernel = |terms: &mut Vec<(usize, f64)>, tile: &Tile, outs: &mut [&mut [f64]]| {
        let mut gaps = Vec::new();
        for (offset, spot) in spots[tile.places.clone()].iter().enumerate() {
            terms.clear();
            spot.map(|spot| weigh(field, &spot, rule, terms)).transpose()?;
            for (rank, (column, _)) in planes.iter().enumerate() {
                let value = spot.and_then(|spot| {
                    value(field, &column.present, values[rank], spot.cell as usize, terms, rule)
                });
                outs[rank][offset] = value.unwrap_or(missing);
                if value.is_none() && (spot.is_some() || rule != Rule::Projection { zeros: true }) {
                    gaps.push((rank, tile.entities.start + offset / tile.block.width()));
                }
            }
        }
        let mut lacking = lacking.lock();
        gaps.into_iter().for_each(|(rank, entity)| lacking[rank].push(entity as u32));
        Ok(())
    };
    let made = kernel::fill(context, places, planes.len(), kernel)?;
    Ok(made.into_iter().zip(lacking.into_inner()).collect())
}

/// The places whose values make that of the spot, with their weights.
pub fn weigh(field: &Field, spot: &Spot, rule: Rule, terms: &mut Vec<(usize, f64)>) -> Result<()> {
    let cell = spot.cell as usize;
    let (cell_type, nodes) = field.mesh().topology().cell(cell);
    let mut shape = [0.0; MAX_NODES];
    let shape = &mut shape[..cell_type.node_count()];
    cell_type.shape(spot.at, shape);
    if field.location() == Location::Nodes {
        terms.extend(nodes.iter().map(|&node| node as usize).zip(shape.iter().copied()));
        return Ok(());
    }
    let Some(block) = field.places().block_of(cell) else { return Ok(()) };
    let places = block.places(cell..cell + 1);
    match (&block.shape.family, field.location()) {
        (Some(family), _) if rule != Rule::Probe => {
            let gaps =
                family.points.iter().map(|&point| sub(point, spot.at)).map(|gap| dot(gap, gap));
            terms.extend(
                places.zip(gaps).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(place, _)| (place, 1.0)),
            );
        }
        (Some(family), _) => {
            let rows = family.extrapolation()?.chunks(family.len());
            let weight = |point: usize| {
                rows.clone().zip(&*shape).map(|(row, own)| row[point] * own).sum::<f64>()
            };
            terms.extend(places.zip((0..family.len()).map(weight)));
        }
        (None, Location::CellNodes) => terms.extend(places.zip(shape.iter().copied())),
        (None, _) => terms.push((places.start, 1.0)),
    }
    Ok(())
}

#[inline]
fn value(
    field: &Field,
    present: &EntitySet,
    values: &[f64],
    cell: usize,
    terms: &[(usize, f64)],
    rule: Rule,
) -> Option<f64> {
    let weighted = |&(place, weight): &(usize, f64)| weight * values[place];
    if field.location() != Location::Nodes {
        return present.contains(cell).then(|| terms.iter().map(weighted).sum());
    }
    let held = || terms.iter().filter(|&&(node, _)| present.contains(node));
    if present.len() == values.len() || held().count() == terms.len() {
        return Some(terms.iter().map(weighted).sum());
    }
    let positive = || held().filter(|(_, weight)| *weight > 0.0);
    let (total, count): (f64, _) = (positive().map(|(_, weight)| weight).sum(), held().count());
    match rule {
        Rule::Projection { .. } if total > 0.0 => {
            Some(positive().map(weighted).sum::<f64>() / total)
        }
        Rule::Projection { .. } if count > 0 => {
            Some(held().map(|&(node, _)| values[node]).sum::<f64>() / count as f64)
        }
        _ => None,
    }
}
