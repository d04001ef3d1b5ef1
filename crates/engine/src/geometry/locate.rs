//! Finds the cell that holds a point, or else the nearest one.

use std::sync::Arc;

use rayon::prelude::*;

use super::boxes::{Bounds, BoxTree};
use super::cell_map::CellMap;
use super::fetch::{AHEAD, fetch};
use super::inverse_map::excess;
use super::recent;
use crate::concept::{EntitySet, Mesh, Topology};
use crate::context::Context;
use crate::element::vector::{Vector, add, norm, scale, sub};
use crate::error::{Result, refuse};
use crate::tasks::run_tasks;

/// A point this near to a cell, as a fraction of its size, is in it.
const ROUNDING: f64 = 1e-9;
/// However coarse the coordinates, a point further than this fraction of a cell is not in it.
const COARSEST: f64 = 1e-3;
const FAR: f64 = 0.1;
const POINTS_A_TASK: usize = 512;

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
    tree: Arc<BoxTree>,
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
        let tree = recent::for_cells(mesh, cells, || {
            if cells.is_empty() {
                refuse!(FailedPrecondition, "there is no cell to search");
            }
            let mut listed = context.allocate::<u32>(cells.len())?;
            listed.iter_mut().zip(cells.iter()).for_each(|(slot, cell)| *slot = cell as u32);
            let (topology, axes) = (&**mesh.topology(), mesh.axes());
            BoxTree::new(context, &listed, |cell| bounds(topology, axes, cell))
        })?;
        Ok(Self { mesh, tree, precision: *mesh.cached(|| Ok(Precision::of(mesh)))? })
    }

    /// For each point, its cell, or the nearest one.
    pub fn locate_all(
        &self,
        context: &dyn Context,
        points: &[Vector],
        outside: Outside,
    ) -> Result<Vec<Option<Spot>>> {
        context.reserve((points.len() * size_of::<Option<Spot>>()) as u64)?;
        let mut spots = Vec::new();
        rayon::iter::repeat_n(None, points.len()).collect_into_vec(&mut spots);
        let are_sparse = points.len() < self.tree.cell_count() / 2;
        let parts = points.chunks(1 << u16::BITS).zip(spots.chunks_mut(1 << u16::BITS));
        run_tasks(context, parts.collect(), |(points, spots)| {
            // Neighbouring points visit the same boxes and cells, which then stay in the cache.
            let key = |(point, rank): (&Vector, u64)| {
                self.tree.curve.rank(point.map(|x| x as f32)) | rank
            };
            let mut order: Vec<u64> = points.iter().zip(0..).map(key).collect();
            order.sort_unstable();
            let rank = |key: &u64| usize::from(*key as u16);
            let found = run_tasks(context, order.chunks(POINTS_A_TASK).collect(), |keys| {
                let near: Vec<Vector> = keys.iter().map(|key| points[rank(key)]).collect();
                Ok(self.locate_neighbours(&near, outside, are_sparse))
            })?;
            order
                .iter()
                .zip(found.into_iter().flatten())
                .for_each(|(key, spot)| spots[rank(key)] = spot);
            Ok(())
        })?;
        Ok(spots)
    }

    /// Sparse points each meet cells that are not in the cache yet.
    fn locate_neighbours(
        &self,
        points: &[Vector],
        outside: Outside,
        are_sparse: bool,
    ) -> Vec<Option<Spot>> {
        let (mut spots, mut last) = (Vec::with_capacity(points.len()), 0);
        for some in points.chunks(AHEAD) {
            if are_sparse {
                let mut ahead = last;
                let likely = some.iter().filter_map(|&point| {
                    self.tree.find(point, &mut ahead, |cell| Some(cell as u32))
                });
                fetch(self.mesh.topology(), likely, &self.mesh.axes());
            }
            spots.extend(some.iter().map(|&point| self.locate(point, outside, &mut last)));
        }
        spots
    }

    fn locate(&self, point: Vector, outside: Outside, last: &mut usize) -> Option<Spot> {
        let Outside { reach, extrapolated } = outside;
        let (mesh, axes) = (self.mesh, self.mesh.axes());
        // Coordinates far from the origin are themselves rounded.
        let slack = |local: &CellMap| ROUNDING * local.size() + 8.0 * f64::EPSILON * norm(point);
        let found = self.tree.find(point, last, |cell| {
            let local = CellMap::around(point, mesh, axes, cell);
            let holds = |&at: &Vector| {
                excess(local.cell_type, at) <= ROUNDING
                    && (local.cell_type.dimension() == 3
                        || norm(local.position(at)) <= slack(&local))
            };
            let at = local.solve_if_inside().filter(holds)?;
            Some(Spot { cell: cell as u32, at, distance: 0.0, is_far: false })
        });
        if found.is_some() {
            return found;
        }

        let mut nearest: Option<(CellMap, Spot)> = None;
        let blur = self.precision.0 * norm(point);
        let searched = reach.max(blur);
        self.tree.search(point, searched * searched, &mut |cell| {
            let local = CellMap::around(point, mesh, axes, cell);
            let (at, distance) = local.nearest();
            let is_on_it = distance <= slack(&local) + blur.min(COARSEST * local.size());
            let distance = if is_on_it { 0.0 } else { distance };
            let best = nearest.as_ref().map(|(_, spot)| (spot.distance, spot.cell));
            if distance <= reach && best.is_none_or(|best| (distance, cell as u32) < best) {
                nearest = Some((local, Spot { cell: cell as u32, at, distance, is_far: false }));
            }
            nearest.as_ref().map_or(searched, |(_, spot)| spot.distance).powi(2)
        });
        let (local, mut spot) = nearest?;
        if spot.distance > 0.0 {
            let own = local.solve(spot.at).map(|at| (at, excess(local.cell_type, at)));
            spot.is_far = own.is_none_or(|(_, excess)| excess > FAR);
            spot.at =
                own.filter(|&(_, excess)| excess <= extrapolated).map_or(spot.at, |(at, _)| at);
        }
        Some(spot)
    }
}

/// A box that holds all of a cell, however curved.
#[inline(always)]
fn bounds(topology: &Topology, [x, y, z]: [&[f64]; 3], cell: usize) -> Bounds {
    /// The magnitudes of the shape functions of the later nodes add up to no more than this.
    const SWELL: f64 = 3.0;
    let (cell_type, nodes) = topology.cell(cell);
    // One length for all, so that one bounds check serves all.
    let (y, z) = (&y[..x.len()], &z[..x.len()]);
    let at = |node: u32| [x[node as usize], y[node as usize], z[node as usize]];
    let point = |position: usize| at(nodes[position]);
    let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
    for &node in &nodes[..cell_type.corner_count()] {
        let corner = at(node);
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
