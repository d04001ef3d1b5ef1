//! From a point in space to reference coordinates in one cell, which may be curved or distorted.

use super::cell_map::CellMap;
use super::vector::{Vector, add, norm, scale, sub};
use crate::element::CellType;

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

    /// The reference coordinates of the cell's nearest point, and its distance.
    pub fn nearest(&self) -> (Vector, f64) {
        let cell_type = self.cell_type;
        let (centre, reference) = (cell_type.centre(), cell_type.reference_nodes());
        let closest = (0..cell_type.node_count())
            .min_by(|&a, &b| norm(self.nodes()[a]).total_cmp(&norm(self.nodes()[b])));
        let closest = closest.unwrap_or(0);
        let mut best = (reference[closest], norm(self.nodes()[closest]));
        // A strongly distorted cell can lead the iteration astray from its centre.
        let starts = [centre, add(scale(reference[closest], 0.8), scale(centre, 0.2))];
        let inside = starts
            .into_iter()
            .filter_map(|start| self.solve(start))
            .find(|&at| excess(cell_type, at) <= 0.0);
        if let Some(at) = inside {
            let distance = norm(self.position(at));
            if distance <= best.1 {
                return (at, distance);
            }
        }
        for side in cell_type.sides() {
            let side_of = |nodes: &[Vector]| {
                Self::new(side.cell_type, side.nodes.iter().map(|&node| nodes[node]))
            };
            let (at, distance) = side_of(self.nodes()).nearest();
            if distance < best.1 {
                // The side's own shape functions also place the point in the reference cell.
                best = (side_of(reference).position(at), distance);
            }
        }
        best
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
