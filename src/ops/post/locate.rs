//! Finds the cell that holds a point, or else the nearest one.

use std::sync::Arc;

use rayon::prelude::*;

use super::boxes::{Bounds, BoxTree};
use super::inverse_map::{LocalCell, excess};
use super::recent;
use crate::concept::{EntitySet, Mesh};
use crate::element::vector::{Vector, add, norm, scale, sub};
use crate::error::{Result, refusal};
use crate::ops::{Context, kernel};

/// A point this near to a cell, as a fraction of its size, is in it.
const ROUNDING: f64 = 1e-9;
const POINTS_A_TASK: usize = 1024;

/// Where a point falls.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub cell: usize,
    /// The reference coordinates of the point, or of the cell's nearest point.
    pub at: Vector,
    /// 0 inside.
    pub distance: f64,
    /// The point's own reference coordinates, which may be outside the cell, and by how much.
    pub beyond: Option<(Vector, f64)>,
}

/// The cells of one dimension; by default, the highest among them.
pub fn of_dimension(mesh: &Mesh, cells: &EntitySet, dimension: Option<usize>) -> EntitySet {
    let having = |dimension| {
        cells.intersection(&mesh.topology().cells_where(|kind| kind.dimension() == dimension))
    };
    match dimension {
        Some(dimension) => having(dimension),
        None => (0..=3).rev().map(having).find(|cells| !cells.is_empty()).unwrap_or_default(),
    }
}

pub struct Locator<'a> {
    mesh: &'a Mesh,
    tree: Arc<BoxTree>,
}

impl<'a> Locator<'a> {
    pub fn new(mesh: &'a Mesh, cells: &EntitySet, context: &dyn Context) -> Result<Self> {
        let tree = recent::for_cells(mesh, cells, || {
            context.reserve(80 * cells.len() as u64)?;
            let cells: Vec<u32> = cells.iter().map(|cell| cell as u32).collect();
            let axes = mesh.axes();
            let bounds: Vec<Bounds> =
                cells.par_iter().map(|&cell| bounds(mesh, axes, cell as usize)).collect();
            context.check()?;
            BoxTree::new(&cells, &bounds)
                .ok_or_else(|| refusal!(FailedPrecondition, "there is no cell to search"))
        })?;
        Ok(Self { mesh, tree })
    }

    /// For each point, its cell, or the nearest one if that is within `reach`.
    pub fn locate_all(
        &self,
        points: &[Vector],
        reach: f64,
        context: &dyn Context,
    ) -> Result<Vec<Option<Spot>>> {
        context.reserve((points.len() * 2 * size_of::<Option<Spot>>()) as u64)?;
        // Neighbouring points visit the same boxes and cells, which then stay in the cache.
        let mut order: Vec<(u64, usize)> = points
            .iter()
            .map(|&point| self.tree.curve.rank(point.map(|x| x as f32)))
            .zip(0..)
            .collect();
        order.par_sort_unstable();
        let found = kernel::run_tasks(context, order.chunks(POINTS_A_TASK).collect(), |some| {
            Ok(some.iter().map(|&(_, rank)| self.locate(points[rank], reach)).collect::<Vec<_>>())
        })?;
        let mut spots = vec![None; points.len()];
        order
            .iter()
            .zip(found.into_iter().flatten())
            .for_each(|(&(_, rank), spot)| spots[rank] = spot);
        Ok(spots)
    }

    fn locate(&self, point: Vector, reach: f64) -> Option<Spot> {
        let (mesh, axes) = (self.mesh, self.mesh.axes());
        // Coordinates far from the origin are themselves rounded.
        let slack = |local: &LocalCell| ROUNDING * local.size() + 8.0 * f64::EPSILON * norm(point);
        let found = self.tree.find(point, |cell| {
            let local = LocalCell::new(mesh, axes, cell, point);
            let holds = |&at: &Vector| {
                excess(local.cell_type, at) <= ROUNDING
                    && (local.cell_type.dimension() == 3 || norm(local.offset(at)) <= slack(&local))
            };
            let at = local.solve(local.cell_type.centre()).filter(holds)?;
            Some(Spot { cell, at, distance: 0.0, beyond: Some((at, 0.0)) })
        });
        if found.is_some() {
            return found;
        }

        let mut nearest: Option<(LocalCell, Spot)> = None;
        self.tree.search(point, reach * reach, &mut |cell| {
            let local = LocalCell::new(mesh, axes, cell, point);
            let (at, distance) = local.nearest();
            let distance = if distance <= slack(&local) { 0.0 } else { distance };
            let best = nearest.as_ref().map(|(_, spot)| (spot.distance, spot.cell));
            if distance <= reach && best.is_none_or(|best| (distance, cell) < best) {
                nearest = Some((local, Spot { cell, at, distance, beyond: Some((at, 0.0)) }));
            }
            nearest.as_ref().map_or(reach, |(_, spot)| spot.distance).powi(2)
        });
        let (local, mut spot) = nearest?;
        if spot.distance > 0.0 {
            spot.beyond = local.solve(spot.at).map(|at| (at, excess(local.cell_type, at)));
        }
        Some(spot)
    }
}

/// A box that holds all of a cell, however curved.
#[inline]
fn bounds(mesh: &Mesh, axes: [&[f64]; 3], cell: usize) -> Bounds {
    /// The magnitudes of the shape functions of the later nodes add up to no more than this.
    const SWELL: f64 = 3.0;
    let (cell_type, nodes) = mesh.topology().cell(cell);
    let point = |position: usize| axes.map(|axis| axis[nodes[position] as usize]);
    let (mut low, mut high) = (point(0), point(0));
    for corner in (1..cell_type.corner_count()).map(point) {
        for axis in 0..3 {
            low[axis] = if corner[axis] < low[axis] { corner[axis] } else { low[axis] };
            high[axis] = if corner[axis] > high[axis] { corner[axis] } else { high[axis] };
        }
    }
    let mut margin = [ROUNDING * sub(high, low).iter().sum::<f64>(); 3];
    for position in cell_type.corner_count()..nodes.len() {
        let corners = cell_type.between(position);
        let sum = corners.iter().map(|&corner| point(corner)).fold([0.0; 3], add);
        let bulge = sub(point(position), scale(sum, 1.0 / corners.len() as f64));
        (0..3).for_each(|axis| margin[axis] = margin[axis].max(SWELL * bulge[axis].abs()));
    }
    Bounds::new(sub(low, margin), add(high, margin))
}
