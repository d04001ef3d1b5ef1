//! Tells quickly which solids are surely sound, as nearly all are.
//!
//! It works in single precision, where a node is one read and the nodes of a million cells about
//! fit the cache. Its margins cover that rounding, so a cell that passes has no fault.

use super::Shape;
use engine::concept::{BufferMut, Mesh};
use engine::context::Context;
use engine::element::MAX_NODES;
use engine::error::Result;
use engine::prefetch::{AHEAD, prefetch};
use engine::tasks::table;

/// Cells that lie side by side, so that each step is a vector instruction.
const BATCH: usize = 32;
/// The square of what rounding can add to an edge, over that of its distance from the origin.
const ROUNDING: f32 = 1e-13;
/// Smaller products have lost digits.
const TINY: f32 = 1e-36;

type Vector = [f32; 3];
/// `[axis][cell]`.
type Points = [[f32; BATCH]; 3];

/// A mesh's nodes, from one that is amid its cells.
pub struct Screen(BufferMut<[f32; 4]>);

impl Screen {
    pub fn new(context: &dyn Context, mesh: &Mesh) -> Result<Self> {
        let (connectivity, [x, y, z]) = (mesh.topology().connectivity(), mesh.axes());
        let origin = mesh.point(connectivity[connectivity.len() / 2] as usize);
        let rounded = |node: usize| {
            let point = [x[node] - origin[0], y[node] - origin[1], z[node] - origin[2]];
            [point[0] as f32, point[1] as f32, point[2] as f32, 0.0]
        };
        table(context, x.len(), rounded).map(Self)
    }

    /// The ranks of those that may have a fault, among solids of `count` nodes each.
    pub(super) fn doubtful(&self, shape: &Shape, cells: &[u32], count: usize) -> Vec<usize> {
        let (nodes, mut found) = (&self.0[..], Vec::new());
        let mut points = [[[0.0; BATCH]; 3]; MAX_NODES];
        for (batch, first) in cells.chunks(BATCH * count).zip((0..).step_by(BATCH)) {
            for (lane, own) in (0..BATCH).zip(batch.chunks_exact(count)) {
                let later = cells.get((first + lane) * count + AHEAD..).unwrap_or_default();
                later.iter().take(count).for_each(|&node| prefetch(nodes, node as usize));
                for ([x, y, z], &node) in points.iter_mut().zip(own) {
                    [x[lane], y[lane], z[lane], _] = nodes[node as usize];
                }
            }
            let doubts = doubts(shape, &points);
            if doubts != [0; BATCH] {
                let lanes = (0..batch.len() / count).filter(|&lane| doubts[lane] != 0);
                found.extend(lanes.map(|lane| first + lane));
            }
        }
        found
    }
}

/// 0 for a cell whose corners all turn the right way, and whose mid-side nodes are near their edges.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn doubts(shape: &Shape, points: &[Points; MAX_NODES]) -> [u32; BATCH] {
    let mut doubts = [0; BATCH];
    for &[corner, a, b, c] in &shape.corners {
        let (corner, a, b, c) = (&points[corner], &points[a], &points[b], &points[c]);
        for (lane, doubt) in doubts.iter_mut().enumerate() {
            let (u, v, w) = (edge(corner, a, lane), edge(corner, b, lane), edge(corner, c, lane));
            let normal =
                [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
            let (volume, squares) = (dot(normal, w), dot(u, u) + dot(v, v) + dot(w, w));
            let error = ROUNDING * (square(corner, lane) + squares);
            let margin = squares * squares * (64.0 * error + 1e-10 * squares) + TINY;
            let is_sound = volume * volume.abs() > margin;
            *doubt |= u32::from(!is_sound);
        }
    }
    for &[middle, a, b] in &shape.middles {
        let (middle, a, b) = (&points[middle], &points[a], &points[b]);
        for (lane, doubt) in doubts.iter_mut().enumerate() {
            let (to_a, to_b, whole) =
                (edge(middle, a, lane), edge(middle, b, lane), edge(a, b, lane));
            let twice_away = [to_a[0] + to_b[0], to_a[1] + to_b[1], to_a[2] + to_b[2]];
            let margin = 100.0 * ROUNDING * square(middle, lane) + TINY;
            // Well within the bound of `has_misplaced_node`.
            let is_sound = dot(twice_away, twice_away) + margin < 0.7 * 0.7 * dot(whole, whole);
            *doubt |= u32::from(!is_sound);
        }
    }
    doubts
}

#[inline(always)]
fn edge(from: &Points, to: &Points, lane: usize) -> Vector {
    [to[0][lane] - from[0][lane], to[1][lane] - from[1][lane], to[2][lane] - from[2][lane]]
}

/// Of a point's distance from the origin.
#[inline(always)]
fn square([x, y, z]: &Points, lane: usize) -> f32 {
    let point = [x[lane], y[lane], z[lane]];
    dot(point, point)
}

#[inline(always)]
fn dot(a: Vector, b: Vector) -> f32 {
    a[0].mul_add(b[0], a[1].mul_add(b[1], a[2] * b[2]))
}

#[cfg(test)]
mod tests {
    use engine::concept::Topology;
    use engine::context::Standalone;
    use engine::element::CellType;

    use super::*;

    /// Cells of all sizes, ever flatter and with a node ever further from its edge, far apart.
    #[test]
    fn it_passes_no_fault_and_most_sound_cells() {
        let cell_type = CellType::Tetra10;
        let mut points: Vec<[f64; 3]> = Vec::new();
        let sizes = [1e-12, 1e-7, 1e-3, 1.0, 1e4, 1e9, 1e20];
        let heights = [1.0, 1e-2, 1e-5, 1e-7, 1e-13, 0.0, -1e-9, -1e-7, -1e-5, -1.0];
        for (size, height, distance, shift) in itertools::iproduct!(
            sizes,
            heights,
            [0.0, 1.0, 37.3, 1.1e3, 7.7e4, 3.3e6, 9.1e8],
            [0.0, 0.25, 0.39, 0.41, 0.6]
        ) {
            let first = points.len();
            for &[x, y, z] in cell_type.reference_nodes() {
                let tilted = [x - 0.3 * height * z, y, 0.3 * x + 0.7 * y + height * z];
                points.push(tilted.map(|own| size * (own + distance)));
            }
            let [from, to] = [0, 1].map(|end| points[first + cell_type.between(4)[end]]);
            (0..3).for_each(|axis| points[first + 4][axis] += shift * (to[axis] - from[axis]));
        }
        let (shape, mut passed) = (Shape::of(cell_type), 0);
        for cell in points.chunks(10) {
            // The second cell is at the origin.
            let axes =
                [0, 1, 2].map(|axis| cell.iter().map(|own| own[axis]).chain([0.0]).collect());
            let nodes = (0..10).chain([10; 10]).collect();
            let mesh =
                Mesh::new(axes, Topology::new(11, [(cell_type, 2)], nodes).unwrap()).unwrap();
            let screen = Screen::new(&Standalone::default(), &mesh).unwrap();
            if screen.doubtful(&shape, &mesh.topology().connectivity()[..10], 10).is_empty() {
                let own = std::array::from_fn(|node| cell[node % 10]);
                assert!(shape.corner_fault(&own, false).is_none(), "{cell:?}");
                assert!(!shape.has_misplaced_node(&own), "{cell:?}");
                passed += 1;
            }
        }
        // Three sizes, two heights, three distances and two shifts are those of usual meshes.
        assert!(passed >= 3 * 2 * 3 * 2, "{passed}");
    }
}
