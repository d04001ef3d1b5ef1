//! The weights of a conservative projection: the target's values are the least-squares fit of the
//! source, which counts as 0 outside itself. A constant is among the target's functions, so the fit
//! has the source's integral.

use std::sync::Arc;

use super::basis::{Basis, Functions, add_times};
use super::blocks::Blocks;
use super::sparse::{self, Rows};
use super::{balance, pressure};
use crate::concept::weights::{Linear, Sparse};
use crate::concept::{EntitySet, Layout, Places};
use crate::context::Context;
use crate::element::Location;
use crate::error::Result;
use crate::geometry::overlap::pieces::Pieces;
use crate::geometry::overlap::{Manner, Overlap};

pub struct Problem<'a> {
    /// Both are at one location, and have places in all the zones' cells.
    pub source: &'a Layout,
    pub target: &'a Layout,
    /// Cells of the source, and those of the target that they may meet.
    pub zones: &'a [[EntitySet; 2]],
    pub dimension: usize,
    pub reach: Option<f64>,
    pub is_pressure: bool,
    /// Whether the nodes that the source does not reach get a value too.
    pub fills: bool,
}

pub struct Found {
    pub linear: Linear,
    /// The shares of the measures of the zones' cells.
    pub of_source: f64,
    pub of_target: f64,
    /// The target's cells on which two sheets of the source fall.
    pub doubled: EntitySet,
}

impl Problem<'_> {
    /// `None` if the meshes do not overlap.
    pub fn solve(&self, context: &dyn Context) -> Result<Option<Found>> {
        let Self { zones, dimension, reach, is_pressure, .. } = *self;
        let [sources, targets] =
            [0, 1].map(|side| EntitySet::union_of(zones.iter().map(|zone| &zone[side])));
        let source = Basis::new(context, self.source, &sources, false)?;
        let target = Basis::new(context, self.target, &targets, true)?;
        let for_measures = source.is_constant();
        let manner = Manner { dimension, reach, for_measures, on_target: is_pressure };
        let (mesh, topology) = (&self.target.mesh, self.target.mesh.topology());
        let overlap = Overlap::new(context, (&self.source.mesh, mesh), zones, manner)?;
        let mut blocks =
            Blocks::of_overlap(context, &overlap, [&source, &target], &targets, is_pressure)?;
        let mut cells = targets.filter(|cell| blocks.of(cell).len() > 0);
        if cells.is_empty() {
            return Ok(None);
        }
        let shares = blocks.shares(self.source.mesh.cell_count());
        if !is_pressure {
            // Two meshes of a wall in space need not have the same area.
            if !overlap.is_in_space() && blocks.has_bulges() {
                balance::even_out(context, &mut blocks, [&source, &target], &shares)?;
            }
            balance::settle(context, &mut blocks, &source, &shares)?;
        }
        let (places, reached, matrix, mass);
        if self.target.location == Location::Nodes {
            reached = topology.nodes_of_cells(if self.fills { &targets } else { &cells });
            // An integral covers every cell that has values at all its nodes.
            let is_reached = |node: &u32| reached.contains(*node as usize);
            cells = targets.filter(|cell| topology.cell_nodes(cell).iter().all(is_reached));
            places = self.target.places.clone();
            matrix = by_nodes(context, &blocks, [&source, &target])?;
            let masses = Blocks::of_mass(context, &target, &cells, is_pressure)?;
            mass = Some(by_nodes(context, &masses, [&target, &target])?);
        } else {
            let tiles = self.target.places.tiles_of(&cells);
            let shapes = tiles.map(|tile| (tile.entities, tile.block.shape.clone()));
            places = Arc::new(Places::of_cells(topology, shapes));
            (reached, mass) = (cells.clone(), None);
            matrix = self.by_cells(context, &blocks, [&source, &target], &cells)?;
        }
        let areas = is_pressure.then(|| {
            let layout = Layout { places: places.clone(), ..self.target.clone() };
            let before = pressure::covered_areas(&source, &sources, &blocks, &shares);
            [before, pressure::areas(&layout, &cells, |_, _| {})]
        });
        Ok(Some(Found {
            linear: Linear { places, reached, matrix, mass, areas, is_curved: blocks.is_curved() },
            of_source: covered(&source, &sources, |cell| shares[cell]),
            of_target: covered(&target, &targets, |cell| blocks.covered(cell)),
            doubled: cells.filter(|cell| blocks.covered(cell) > 1.9),
        }))
    }

    /// Each cell's values are fitted by themselves.
    fn by_cells(
        &self,
        context: &dyn Context,
        blocks: &Blocks,
        [source, target]: [&Basis; 2],
        cells: &EntitySet,
    ) -> Result<Sparse> {
        let listed: Vec<usize> = cells.iter().collect();
        type Scratch = (Pieces, Functions, Vec<f64>);
        sparse::build(context, listed.len(), |(pieces, own, row): &mut Scratch, rank, rows| {
            let cell = listed[rank];
            if let Some(twin) = twin(blocks, [source, target], cell) {
                for place in source.places_of(twin) {
                    rows.add(place, 1.0);
                    rows.end_row();
                }
                return Ok(());
            }
            if target.is_constant() && !self.is_pressure {
                let measure = target.measures_of(cell)[0];
                for (link, block) in blocks.of(cell) {
                    rows.add(source.by_cell.of(link.cell as usize).start, block[0] / measure);
                }
                rows.end_distinct_row();
                return Ok(());
            }
            pieces.cut(&self.target.mesh, cell, target.is_constant());
            target.functions(cell, pieces, own);
            for weights in fit(pieces, own, self.is_pressure).chunks(own.count) {
                for (link, block) in blocks.of(cell) {
                    row.clear();
                    row.resize(block.len() / own.count, 0.0);
                    for (values, &weight) in block.chunks(block.len() / own.count).zip(weights) {
                        add_times(row, values, weight);
                    }
                    add_row(rows, source, link.cell, row);
                }
                rows.end_row();
            }
            Ok(())
        })
    }
}

/// The source's cell that is this one of the target, node for node and point for point. A fit would
/// round its values, and smooth those of more Gauss points than corners.
fn twin(blocks: &Blocks, [source, target]: [&Basis; 2], cell: usize) -> Option<usize> {
    let mut links = blocks.of(cell);
    let other = links.next().filter(|_| links.len() == 0)?.0.cell as usize;
    let (theirs, own) = (&source.layout.mesh, &target.layout.mesh);
    let (their_type, their_nodes) = theirs.topology().cell(other);
    let (cell_type, nodes) = own.topology().cell(cell);
    let is_at = |(a, b): (&u32, &u32)| theirs.point(*a as usize) == own.point(*b as usize);
    let is_same = their_type == cell_type
        && source.family(other) == target.family(cell)
        && their_nodes.iter().zip(nodes).all(is_at);
    is_same.then_some(other)
}

/// `[place][function]`: what turns the integrals against a cell's functions into its values.
fn fit(pieces: &Pieces, own: &Functions, is_pressure: bool) -> Vec<f64> {
    let (count, mut inverse) = (own.count, Vec::new());
    own.mass(pieces, if is_pressure { 1.0 } else { own.density }, &mut inverse);
    // Gauss-Jordan elimination in place. The matrix is positive, so no row needs swapping.
    for step in 0..count {
        let pivot = std::mem::replace(&mut inverse[step * count + step], 1.0);
        let unit: Vec<f64> =
            inverse[step * count..][..count].iter().map(|own| own / pivot).collect();
        for row in inverse.chunks_mut(count) {
            let factor = std::mem::take(&mut row[step]);
            add_times(row, &unit, -factor);
        }
        inverse[step * count..][..count].copy_from_slice(&unit);
    }
    if own.at_places.is_empty() {
        return inverse;
    }
    let mut fit = vec![0.0; own.at_places.len()];
    for (out, values) in fit.chunks_mut(count).zip(own.at_places.chunks(count)) {
        inverse.chunks(count).zip(values).for_each(|(row, &value)| add_times(out, row, value));
    }
    fit
}

/// One row for each node of the target, from those that it has in its cells.
fn by_nodes(
    context: &dyn Context,
    blocks: &Blocks,
    [source, target]: [&Basis; 2],
) -> Result<Sparse> {
    let topology = target.layout.mesh.topology();
    let incidence = topology.incidence();
    sparse::build(context, topology.node_count(), |(): &mut (), node, rows| {
        for at in incidence.of(node) {
            let (cell, position) = (incidence.cells[at] as usize, incidence.positions[at]);
            let count = topology.cell_type(cell).node_count();
            for (link, block) in blocks.of(cell) {
                let width = block.len() / count;
                add_row(rows, source, link.cell, &block[usize::from(position) * width..][..width]);
            }
        }
        rows.end_row();
        Ok(())
    })
}

#[inline]
fn add_row(rows: &mut Rows, source: &Basis, cell: u32, values: &[f64]) {
    source.places_of(cell as usize).zip(values).for_each(|(place, &value)| rows.add(place, value));
}

fn covered(basis: &Basis, cells: &EntitySet, share: impl Fn(usize) -> f64) -> f64 {
    let (mut part, mut whole) = (0.0, 0.0);
    for cell in cells.iter() {
        let measure: f64 = basis.measures_of(cell).iter().sum();
        part += measure * share(cell).min(1.0);
        whole += measure;
    }
    part / whole
}
