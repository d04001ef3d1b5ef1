//! From a point in space to reference coordinates in one cell, which may be curved or distorted.

use itertools::Itertools;

use super::cell_boxes::{ROUNDING, extent};
use super::cell_map::CellMap;
use super::vector::{Vector, add, apply, cross, dot, norm, scale, sub};
use crate::element::{CellType, Side};

const MOST_ITERATIONS: usize = 40;
/// Newton's method doubles its digits at each step, so after one this short nothing is left.
const LAST_STEP: f64 = 1e-7;
/// Further outside than this, in reference coordinates, a cell's polynomials mean nothing.
const FURTHEST: f64 = 4.0;

/// The point is the map's origin.
impl CellMap {
    /// The reference coordinates of the point, or of its foot on a line or a surface, without
    /// regard to the cell's limits. `None` if the iteration does not settle.
    pub fn solve(&self, at: Vector) -> Option<Vector> {
        self.iterate(at, |_| FURTHEST)
    }

    /// Likewise from the centre, but it gives up once the point is outside by more than the
    /// last step, which later steps seldom make up for.
    pub fn solve_if_inside(&self) -> Option<Vector> {
        self.iterate(self.cell_type.centre(), |step| step.clamp(LAST_STEP, FURTHEST))
    }

    /// `reach` tells from a step's length how far outside the iteration may be.
    #[inline]
    fn iterate(&self, mut at: Vector, reach: impl Fn(f64) -> f64) -> Option<Vector> {
        if self.cell_type.dimension() == 0 {
            return Some(at);
        }
        for _ in 0..MOST_ITERATIONS {
            let step = self.jacobian(at).reference_move(self.position(at));
            let length = norm(step);
            at = sub(at, scale(step, (1.0 / length).min(1.0)));
            if !length.is_finite() || excess(self.cell_type, at) > reach(length) {
                return None;
            }
            if length < LAST_STEP {
                return Some(at);
            }
        }
        None
    }

    /// Likewise if they are within the cell. A strongly distorted cell can lead the iteration
    /// astray from its centre, so it also starts beside the closest node.
    pub fn solve_within(&self) -> Option<Vector> {
        let centre = self.cell_type.centre();
        let is_within = |&at: &Vector| excess(self.cell_type, at) <= 0.0;
        self.solve(centre).filter(is_within).or_else(|| {
            let node = self.cell_type.reference_nodes()[self.closest_node()];
            self.solve(add(scale(node, 0.8), scale(centre, 0.2))).filter(is_within)
        })
    }

    /// Whether a solid may hold the point, or touch it. Where its map is singular, as on a collapsed
    /// edge, the iteration tells nothing.
    pub fn may_hold(&self) -> bool {
        /// The map is sound where it keeps this share of the volume that it has at the centre.
        const SOUND: f64 = 0.1;
        let centre = self.cell_type.centre();
        let volume = |at: Vector| self.jacobian(at).determinant();
        let is_outside = |at: Vector| {
            excess(self.cell_type, at) > ROUNDING && volume(at) / volume(centre) > SOUND
        };
        !self.is_further_than(0.0)
            && (!self.solve(centre).is_some_and(is_outside) || self.solve_within().is_some())
    }

    fn closest_node(&self) -> usize {
        let squares = self.nodes().iter().map(|&node| dot(node, node));
        squares.position_min_by(f64::total_cmp).unwrap_or(0)
    }

    /// The reference coordinates of the cell's nearest point, and its distance.
    pub fn nearest(&self) -> (Vector, f64) {
        let closest = self.closest_node();
        let mut best = (self.cell_type.reference_nodes()[closest], norm(self.nodes()[closest]));
        if let Some(at) = self.solve_within() {
            let distance = norm(self.position(at));
            if distance <= best.1 {
                return (at, distance);
            }
        }
        for side in self.cell_type.sides() {
            let own = self.side(side);
            if own.is_further_than(best.1) {
                continue;
            }
            let (at, distance) = own.nearest();
            if distance < best.1 {
                best = (self.reference_side(side).position(at), distance);
            }
        }
        best
    }

    /// Whether a plane, parallel to a side or to the cell, shows that all of it is further away.
    pub fn is_further_than(&self, distance: f64) -> bool {
        let nodes = self.nodes();
        let is_beyond = |directions: [Vector; 3]| {
            let along = |position: usize| apply(&directions, nodes[position]);
            let (low, high) = extent(self.cell_type, along);
            (0..3).any(|rank| low[rank] > distance || high[rank] < -distance)
        };
        let unit = |own: Vector| match norm(own) {
            length if length.is_normal() => scale(own, 1.0 / length),
            _ => [0.0; 3],
        };
        let span =
            |side: &Side, corner: usize| sub(nodes[side.nodes[corner]], nodes[side.nodes[0]]);
        let normal = |face: &Side| unit(cross(span(face, 1), span(face, 2)));
        let flat = match self.cell_type.faces() {
            [only] => Some(normal(only)),
            _ => None,
        };
        let square_to = |side: &Side| match flat {
            Some(flat) => unit(cross(span(side, 1), flat)),
            None => normal(side),
        };
        let mut directions = self.cell_type.sides().iter().map(square_to).chain(flat);
        while let Some(first) = directions.next() {
            let mut next = || directions.next().unwrap_or_default();
            if is_beyond([first, next(), next()]) {
                return true;
            }
        }
        false
    }

    pub fn side(&self, side: &Side) -> Self {
        Self::new(side.cell_type, side.nodes.iter().map(|&node| self.nodes()[node]))
    }

    /// The map from a side's reference coordinates to the cell's.
    pub fn reference_side(&self, side: &Side) -> Self {
        let nodes = self.cell_type.reference_nodes();
        Self::new(side.cell_type, side.nodes.iter().map(|&node| nodes[node]))
    }
}

/// How far reference coordinates lie outside the reference cell. It is negative inside.
#[inline]
pub fn excess(cell_type: CellType, [x, y, z]: Vector) -> f64 {
    let limits = match cell_type.linear() {
        CellType::Seg2 => [x.abs() - 1.0; 4],
        CellType::Tria3 => [-x, -y, x + y - 1.0, -x],
        CellType::Quad4 => [x.abs() - 1.0, y.abs() - 1.0, -1.0, -1.0],
        CellType::Tetra4 => [-x, -y, -z, x + y + z - 1.0],
        CellType::Penta6 => [x.abs() - 1.0, -y, -z, y + z - 1.0],
        CellType::Pyram5 => [-z, x.abs() + y.abs() + z - 1.0, -1.0, -1.0],
        CellType::Hexa8 => [x.abs() - 1.0, y.abs() - 1.0, z.abs() - 1.0, -1.0],
        _ => [0.0; 4],
    };
    limits.into_iter().fold(f64::MIN, |most, limit| if limit > most { limit } else { most })
}
