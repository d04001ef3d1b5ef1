//! The weight of each place in an integral over cells.

use super::kernel;
use crate::concept::layout::Shape;
use crate::concept::{Buffer, EntitySet, Layout, Mesh, Places, Tile};
use crate::context::Context;
use crate::element::{Family, Location};
use crate::error::{Result, refuse};
use crate::geometry::node_rows::{NodeRows, Rows};
use crate::geometry::quadrature::points;
use crate::geometry::side_by_side::{Lanes, Vectors, WIDTH, add_multiple, each_batch, of_lane};
use crate::geometry::vector::{Vector, cross, dot};
use crate::prefetch::{AHEAD, prefetch};

const MOST_BINS: usize = 10_000;

/// For each place of the layout, the measure that its value stands for within `cells`.
/// A field on Gauss points is integrated by its own family, and any other by its shape functions.
pub fn weights(context: &dyn Context, layout: &Layout, cells: &EntitySet) -> Result<Buffer<f64>> {
    if layout.places.has_sub_points() {
        refuse!(
            Unsupported,
            "a field with sub-points has no integral: their weights are not known"
        );
    }
    let topology = layout.mesh.topology();
    let places = match layout.location {
        Location::Nodes => Places::of_cell_nodes(topology, cells),
        _ => {
            let tiles = layout.places.tiles_of(cells);
            let shape = |tile: Tile| (tile.entities, Shape::clone(&tile.block.shape));
            Places::of_cells(topology, tiles.map(shape))
        }
    };
    let nodes = NodeRows::of_coordinates(&layout.mesh).ready_for(context, topology, cells.len())?;
    let by_cell = kernel::fill(context, &places, 1, |(), tile, out| {
        weigh((&layout.mesh, &nodes), layout.location, tile, Folds::Subtract, |_| 1.0, out[0]);
        Ok(())
    })?;
    let mut weights = context.allocate::<f64>(layout.places.len())?;
    let all = &mut weights[..];
    all.fill(0.0);
    for tile in places.tiles(usize::MAX) {
        let values = &by_cell[0][tile.places];
        if layout.location == Location::Nodes {
            let nodes = topology.nodes_of_run(tile.entities);
            for (rank, (&node, value)) in nodes.iter().zip(values).enumerate() {
                prefetch(all, nodes.get(rank + AHEAD).map_or(0, |&later| later as usize));
                all[node as usize] += value;
            }
        } else {
            let start = layout.places.of(tile.entities.start).start;
            all[start..start + values.len()].copy_from_slice(values);
        }
    }
    Ok(weights.freeze())
}

/// How the part of a crushed solid counts that is folded over the rest of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Folds {
    /// As in a solver, which takes the size of the Jacobian at each point.
    Add,
    /// The cell then has the volume that its faces enclose.
    Subtract,
}

/// `out` is `[cell][point]`, with the cell's nodes as points for a nodal field. `extent` multiplies
/// the measure of a face or a line at a position.
pub fn weigh(
    (mesh, coordinates): (&Mesh, &NodeRows),
    location: Location,
    tile: &Tile,
    folds: Folds,
    extent: impl Fn(Vector) -> f64,
    out: &mut [f64],
) {
    let cell_type = mesh.topology().cell_type(tile.entities.start);
    let family = tile.block.shape.family.clone().unwrap_or_else(|| cell_type.family());
    let connectivity = mesh.topology().nodes_of_run(tile.entities.clone());
    if cell_type.dimension() == 3 {
        return weigh_solids(coordinates.view(), connectivity, &family, (location, folds), out);
    }
    out.fill(0.0);
    let cells = connectivity.chunks(cell_type.node_count());
    for (nodes, out) in cells.zip(out.chunks_mut(tile.block.width())) {
        for (rank, point) in points(&family, mesh.axes(), nodes).enumerate() {
            let weight = point.weight * extent(point.position);
            match location {
                Location::Nodes | Location::CellNodes => {
                    let shares = out.iter_mut().zip(point.shapes);
                    shares.for_each(|(slot, shape)| *slot += weight * shape);
                }
                Location::GaussPoints => out[rank] = weight,
                Location::Cells | Location::Regions => out[0] += weight,
            }
        }
    }
}

fn weigh_solids(
    coordinates: Rows<'_, 4>,
    connectivity: &[u32],
    family: &Family,
    (location, folds): (Location, Folds),
    out: &mut [f64],
) {
    let count = family.cell_type.node_count();
    let width = out.len() / (connectivity.len() / count);
    // `[place][point]`: the share of each point's weight that a place gets.
    let shares: Vec<f64> = match location {
        Location::Nodes | Location::CellNodes => {
            let of_node = |node| family.interpolation().iter().skip(node).step_by(count).copied();
            (0..count).flat_map(of_node).collect()
        }
        _ => vec![1.0; width * family.len()],
    };
    let mut at_points = vec![[0.0; WIDTH]; family.len()];
    let mut at_places = vec![[0.0; WIDTH]; width];
    each_batch(family, &coordinates, connectivity, |batch| {
        find_volumes(&batch.slopes, &family.weights, folds, &mut at_points);
        let mut found = &at_points;
        if location != Location::GaussPoints {
            share_out(&at_points, &shares, &mut at_places);
            found = &at_places;
        }
        let cells = out[batch.cells.start * width..batch.cells.end * width].chunks_exact_mut(width);
        for (lane, out) in (0..WIDTH).zip(cells) {
            out.iter_mut().zip(found).for_each(|(slot, weights)| *slot = weights[lane]);
        }
        true
    });
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn share_out(at_points: &[Lanes], shares: &[f64], at_places: &mut [Lanes]) {
    for (slot, shares) in at_places.iter_mut().zip(shares.chunks_exact(at_points.len())) {
        let mut sums = [0.0; WIDTH];
        for (weights, &share) in at_points.iter().zip(shares) {
            add_multiple(&mut sums, weights, share);
        }
        *slot = sums;
    }
}

/// The volume that each point stands for.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn find_volumes(slopes: &[[Vectors; 3]], weights: &[f64], folds: Folds, volumes: &mut [Lanes]) {
    // The volume that a cell's faces enclose. It is negative if the cell is inside out.
    let mut enclosed = [0.0; WIDTH];
    for (([x, y, z], &weight), own) in slopes.iter().zip(weights).zip(volumes.iter_mut()) {
        for (lane, slot) in own.iter_mut().enumerate() {
            *slot = dot(of_lane(x, lane), cross(of_lane(y, lane), of_lane(z, lane)));
        }
        add_multiple(&mut enclosed, own, weight);
    }
    for (own, weight) in volumes.iter_mut().zip(weights) {
        for lane in 0..WIDTH {
            let upright = own[lane] * 1.0_f64.copysign(enclosed[lane]);
            own[lane] = weight * if folds == Folds::Add { own[lane].abs() } else { upright };
        }
    }
}

pub fn check_bins(bins: usize) -> Result<()> {
    if bins > MOST_BINS {
        refuse!(LimitExceeded, "a histogram has at most {MOST_BINS} bins, not {bins}");
    }
    Ok(())
}
