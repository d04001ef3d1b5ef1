//! Finds the cell that holds a point, or else the nearest one.

mod inside;
mod nearest;

use std::sync::Arc;

use self::inside::Inside;
use self::nearest::Nearest;
use super::cell_boxes::{CellTree, ROUNDING, Rim};
use super::cell_map::CellMap;
use super::node_rows::NodeRows;
use crate::concept::{EntitySet, Mesh};
use crate::context::Context;
use crate::element::vector::{Vector, norm};
use crate::error::Result;
use crate::prefetch::{AHEAD, prefetch};
use crate::tasks::{self, run_tasks};

const POINTS_A_TASK: usize = 512;
/// Points are sorted this many at a time, so that a rank fits beside a place on the curve.
const POINTS_A_ROUND: usize = 1 << 22;
/// For so few points outside, finding the rim costs more than it saves.
const FEW_OUTSIDE: usize = 16;
/// Likewise for one point in so many cells, if only the cells that it touches count.
const CELLS_A_POINT_OUTSIDE: usize = 64;

/// A point this little outside its cell, in reference coordinates, is extrapolated to by a projection.
pub const EXTRAPOLATED: f64 = 0.01;

/// Where a point falls.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub cell: u32,
    /// The reference coordinates of the point, or of the cell's nearest point.
    pub at: Vector,
    /// 0 inside.
    pub distance: f64,
    /// Whether it is outside by more than a tenth of the reference cell.
    pub is_far: bool,
}

/// What to do about a point that no cell holds.
#[derive(Clone, Copy)]
pub struct Outside {
    /// The nearest cell serves if it is within this distance.
    pub reach: f64,
    /// The point keeps its own reference coordinates if they are outside by no more than this.
    pub extrapolated: f64,
}

/// The cells of one dimension; by default, the highest among them.
pub fn of_dimension(mesh: &Mesh, cells: &EntitySet, dimension: Option<usize>) -> EntitySet {
    let having = |dimension| cells.intersection(&mesh.topology().cells_of_dimension(dimension));
    match dimension {
        Some(dimension) => having(dimension),
        None => (0..=3).rev().map(having).find(|cells| !cells.is_empty()).unwrap_or_default(),
    }
}

pub struct Locator<'a> {
    mesh: &'a Mesh,
    cells: EntitySet,
    tree: Arc<CellTree>,
    precision: Precision,
}

/// How far a coordinate may be from what its author meant, as a fraction of itself.
#[derive(Clone, Copy)]
struct Precision(f64);

impl Precision {
    /// Many files hold 32-bit coordinates: their face x = 0.7 lies at 0.699999988.
    fn of(mesh: &Mesh) -> Self {
        let is_single = |axis: &&[f64]| axis.iter().all(|&x| f64::from(x as f32) == x);
        Self(if mesh.axes().iter().all(is_single) { f32::EPSILON.into() } else { 0.0 })
    }
}

impl<'a> Locator<'a> {
    pub fn new(context: &dyn Context, mesh: &'a Mesh, cells: &EntitySet) -> Result<Self> {
        let tree = CellTree::of(context, mesh, cells)?;
        let precision = *mesh.cached(|| Ok(Precision::of(mesh)))?;
        Ok(Self { mesh, cells: cells.clone(), tree, precision })
    }

    /// The corners of a box around its cells.
    pub fn bounds(&self) -> [Vector; 2] {
        self.tree.boxes.bounds()
    }

    /// For each point, its cell, or the nearest one.
    pub fn locate_all(
        &self,
        context: &dyn Context,
        points: &[Vector],
        outside: Outside,
    ) -> Result<Vec<Option<Spot>>> {
        // The answers of a round stand beside the spots, until they are put in their places.
        let held = points.len() + points.len().min(POINTS_A_ROUND);
        context.reserve((held * size_of::<Option<Spot>>()) as u64)?;
        let mut spots = vec![None; points.len()];
        let topology = self.mesh.topology();
        let nodes =
            NodeRows::of_coordinates(self.mesh).ready_for(context, topology, points.len())?;
        let inside = Inside { topology, nodes: nodes.view(), tree: &self.tree };
        self.fill(context, points, &mut spots, |near| Ok(inside.find_all(near)))?;

        let left = spots.iter().filter(|spot| spot.is_none()).count();
        if left == 0 {
            return Ok(spots);
        }
        let is_worth_it = outside.reach > 0.0 || left > self.cells.len() / CELLS_A_POINT_OUTSIDE;
        let needs_rim = is_worth_it && left > FEW_OUTSIDE;
        let rim = needs_rim.then(|| Rim::of(context, self.mesh, &self.cells)).transpose()?;
        self.fill(context, points, &mut spots, |near| {
            let mut nearest = Nearest::new(context, &inside, outside);
            let blurred = near.iter().map(|&point| (point, self.precision.0 * norm(point)));
            blurred.map(|point| nearest.find(point, &self.tree.boxes, rim.as_deref())).collect()
        })?;
        Ok(spots)
    }

    /// Searches for the points that have no spot yet. `search` gets some that are neighbours: they
    /// visit the same boxes and cells, which then stay in the cache.
    fn fill(
        &self,
        context: &dyn Context,
        points: &[Vector],
        spots: &mut [Option<Spot>],
        search: impl Fn(&[Vector]) -> Result<Vec<Option<Spot>>> + Sync,
    ) -> Result<()> {
        const RANKS: u64 = POINTS_A_ROUND as u64 - 1;
        let curve = self.tree.boxes.curve;
        for (points, spots) in points.chunks(POINTS_A_ROUND).zip(spots.chunks_mut(POINTS_A_ROUND)) {
            let left = (0..points.len()).filter(|&rank| spots[rank].is_none());
            let mut keys: Vec<u64> = left.map(|rank| rank as u64).collect();
            tasks::map(keys.chunks_mut(16 * POINTS_A_TASK).collect(), |keys| {
                for key in keys {
                    *key |= curve.rank(points[*key as usize].map(|x| x as f32)) & !RANKS;
                }
            });
            tasks::sort_by(&mut keys, u64::cmp);
            let rank = |key: &u64| (key & RANKS) as usize;
            let found = run_tasks(context, keys.chunks(POINTS_A_TASK).collect(), |keys| {
                search(&Vec::from_iter(keys.iter().map(|key| points[rank(key)])))
            })?;
            for (position, (key, spot)) in keys.iter().zip(found.into_iter().flatten()).enumerate()
            {
                prefetch(spots, rank(keys.get(position + AHEAD).unwrap_or(key)));
                spots[rank(key)] = spot;
            }
        }
        Ok(())
    }
}

/// Coordinates far from the origin are themselves rounded.
#[inline]
fn slack(local: &CellMap, point: Vector) -> f64 {
    ROUNDING * local.size() + 8.0 * f64::EPSILON * norm(point)
}

#[cfg(test)]
mod tests;
