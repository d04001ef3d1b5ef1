//! The quadratic tetrahedra that a plane cuts whole, in a quarter of the pieces that halving gives.
//!
//! They are the nearly straight ones, as most cells of a fine mesh are. Their vertices are those
//! that halving would find on their edges. A face that such a cell shares with a halved one also
//! gets the vertices inside it, so that the pieces on both sides meet node for node.

use super::level::Heights;
use crate::concept::{EntitySet, Mesh};
use crate::context::Context;
use crate::element::CellType;
use crate::error::Result;
use crate::geometry::node_rows::prefetch_cell;
use crate::geometry::tetrahedron::EDGES;
use crate::geometry::vector::{Vector, add, cross, dot, scale, sub};
use crate::tasks::run_tasks;

/// Cells in one task.
const TASK: usize = 1024;
/// An edge's middle may be off by this share of the cell's shortest edge. A piece's area is then
/// wrong by about its cube.
const MOST_BULGE: f64 = 0.02;
/// Along the plane's normal, it may be off by this share of the rise across each face that is cut.
/// Otherwise the plane grazes the face, and meets it in a curve that no parabola follows.
const MOST_BEND: f64 = 0.02;
/// The cell is so many times thicker than that offset, and each edge has an end so many times
/// further from the plane. A thinner piece could be folded by its curved sides.
const CLEARANCE: f64 = 12.0;
/// The mid-side node between two corners.
pub const MIDDLES: [[usize; 4]; 4] = [[0, 4, 6, 7], [4, 1, 5, 8], [6, 5, 2, 9], [7, 8, 9, 3]];

#[derive(Default)]
pub struct WholeCells {
    cells: EntitySet,
    /// The nodes of the other cells that are cut.
    halved_nodes: EntitySet,
}

impl WholeCells {
    /// Among the `cells` that reach a level of a plane's heights.
    pub fn find(
        context: &dyn Context,
        (mesh, cells): (&Mesh, &[u32]),
        (heights, level): (&Heights, f64),
    ) -> Result<Self> {
        let (topology, [x, y, z], values) = (mesh.topology(), mesh.axes(), &heights.values[..]);
        let found = run_tasks(context, cells.chunks(TASK).collect(), |cells| {
            let (mut whole, mut halved_nodes) = (Vec::new(), Vec::new());
            for (rank, &cell) in cells.iter().enumerate() {
                let later = |step: usize| *cells.get(rank + step).unwrap_or(&cell) as usize;
                topology.prefetch(later(6));
                prefetch_cell(topology, later(3), &[x, y, z, values]);
                let (cell_type, nodes) = topology.cell(cell as usize);
                let height = |node: usize| heights.above(values[nodes[node] as usize], level);
                let point = |node: usize| {
                    let node = nodes[node] as usize;
                    [x[node], y[node], z[node]]
                };
                if cell_type == CellType::Tetra10
                    && let Some(bulge) = slight_bulge(&std::array::from_fn(point))
                    && is_cut_squarely(&std::array::from_fn(height), bulge)
                {
                    whole.push(cell);
                } else {
                    halved_nodes.extend(nodes);
                }
            }
            Ok((whole, halved_nodes))
        })?;
        let (whole, halved_nodes): (Vec<Vec<u32>>, Vec<Vec<u32>>) = found.into_iter().unzip();
        Ok(Self {
            cells: EntitySet::from_members(&whole.concat()),
            halved_nodes: EntitySet::from_members(&halved_nodes.concat()),
        })
    }

    pub fn contains(&self, cell: u32) -> bool {
        self.cells.contains(cell as usize)
    }

    /// Of a face of the cell that has these nodes. The cells on both its sides get the same answer.
    pub fn is_halved(&self, nodes: &[u32], [a, b, c]: [usize; 3]) -> bool {
        let middles = [MIDDLES[a][b], MIDDLES[b][c], MIDDLES[c][a]];
        middles.iter().all(|&middle| self.halved_nodes.contains(nodes[middle] as usize))
    }
}

/// Whether the plane misses all nodes, meets no edge twice, and grazes no edge or face.
fn is_cut_squarely(heights: &[f64; 10], bulge: f64) -> bool {
    let mut bend: f64 = 0.0;
    for ([from, to], &middle) in EDGES.into_iter().zip(&heights[4..]) {
        let (from, to) = (heights[from], heights[to]);
        let is_met_twice = ((middle > 0.0) != (from > 0.0)) & ((middle > 0.0) != (to > 0.0));
        if is_met_twice | (from.abs().max(to.abs()) < CLEARANCE * bulge) {
            return false;
        }
        bend = bend.max((middle - 0.5 * (from + to)).abs());
    }
    let is_grazed = |corners: [usize; 3]| {
        let [a, b, c] = [heights[corners[0]], heights[corners[1]], heights[corners[2]]];
        let (low, high) = (a.min(b).min(c), a.max(b).max(c));
        (bend > MOST_BEND * (high - low)) & (low < 2.0 * bend) & (high > -2.0 * bend)
    };
    !heights.contains(&0.0)
        && ![[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]].into_iter().any(is_grazed)
}

/// How far its edges' middles are off, if the cell is nearly straight. A collapsed one is not.
fn slight_bulge(points: &[Vector; 10]) -> Option<f64> {
    // All three are squares.
    let (mut shortest, mut longest, mut farthest) = (f64::INFINITY, 0.0_f64, 0.0_f64);
    for ([from, to], &middle) in EDGES.into_iter().zip(&points[4..]) {
        let edge = sub(points[to], points[from]);
        let offset = sub(middle, scale(add(points[from], points[to]), 0.5));
        shortest = shortest.min(dot(edge, edge));
        longest = longest.max(dot(edge, edge));
        farthest = farthest.max(dot(offset, offset));
    }
    let side = |corner: usize| sub(points[corner], points[0]);
    let least_thickness = dot(side(1), cross(side(2), side(3))).abs() / longest;
    let bulge = farthest.sqrt();
    (bulge < MOST_BULGE * shortest.sqrt() && CLEARANCE * bulge < least_thickness).then_some(bulge)
}
