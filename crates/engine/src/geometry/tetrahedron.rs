//! The inverse map of a tetrahedron, which is linear but for the bulge of its edges.

use super::vector::{Vector, add, apply, cross, dot, scale, sub};

/// The corners of each edge, in the order of the mid-side nodes.
pub const EDGES: [[usize; 2]; 6] = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];
const MOST_ITERATIONS: usize = 16;
/// An iteration that moves less than this, in reference coordinates, is at a root.
const LAST_STEP: f64 = 1e-14;

/// The straight tetrahedron on a cell's corners, seen from a point.
pub struct Tetrahedron {
    /// From the point.
    corners: [Vector; 4],
    /// The rows of the inverse Jacobian.
    inverse: [Vector; 3],
    /// The point's reference coordinates. They are not finite if the corners lie in a plane.
    pub at: Vector,
}

impl Tetrahedron {
    #[inline(always)]
    pub fn new(corners: [Vector; 4]) -> Self {
        let [along_y, along_z, origin, along_x] = corners;
        let (u, v, w) = (sub(along_x, origin), sub(along_y, origin), sub(along_z, origin));
        let first = cross(v, w);
        let factor = 1.0 / dot(u, first);
        let inverse =
            [scale(first, factor), scale(cross(w, u), factor), scale(cross(u, v), factor)];
        Self { corners, inverse, at: scale(apply(&inverse, origin), -1.0) }
    }

    /// The point's reference coordinates in the cell that also has these mid-side nodes, seen from
    /// the point. `None` if the cell is too curved for this simple iteration.
    #[inline(always)]
    pub fn solve_curved(&self, middle: impl Fn(usize) -> Vector) -> Option<Vector> {
        let mut bulges = [[0.0; 3]; 6];
        for (edge, [from, to]) in EDGES.into_iter().enumerate() {
            let straight = scale(add(self.corners[from], self.corners[to]), 0.5);
            bulges[edge] = sub(middle(edge), straight);
        }
        let mut at = self.at;
        for _ in 0..MOST_ITERATIONS {
            let [x, y, z] = at;
            let shares = [y, z, 1.0 - x - y - z, x];
            let mut offset = [0.0; 3];
            for (bulge, [from, to]) in bulges.into_iter().zip(EDGES) {
                offset = add(offset, scale(bulge, 4.0 * shares[from] * shares[to]));
            }
            let next = sub(self.at, apply(&self.inverse, offset));
            let step = sub(next, at);
            at = next;
            if dot(step, step) < LAST_STEP * LAST_STEP {
                return Some(at);
            }
        }
        None
    }
}
