//! How near two nodes must be to be the same.

use crate::concept::Mesh;
use crate::element::vector::{Vector, sub};

/// Of the largest coordinate. A text file may keep only six digits.
const PRINTING: f64 = 1e-5;
/// Of a cell's size. It keeps apart the cells of a mesh that is fine, or far from the origin.
const OF_A_CELL: f64 = 0.05;
/// Of the largest coordinate, in a file of 64-bit reals.
const ROUNDING: f64 = 1e-12;

/// Distances along each axis.
#[derive(Clone, Copy)]
pub struct Nearness {
    /// No twin is farther.
    pub reach: f64,
    /// What rounding alone explains, however small the cell.
    rounding: f64,
}

impl Nearness {
    pub fn of(source: &Mesh, target: &Mesh) -> Self {
        let values = |mesh| Mesh::axes(mesh).into_iter().flatten();
        let size = values(source).fold(0.0, |size: f64, value| size.max(value.abs()));
        let has_32_bits = |mesh| values(mesh).all(|&value| f64::from(value as f32) == value);
        let is_narrow = has_32_bits(source) != has_32_bits(target);
        let rounding = if is_narrow { f32::EPSILON.into() } else { ROUNDING };
        Self { reach: PRINTING * size, rounding: rounding * size }
    }

    /// For the nodes of one cell.
    pub fn in_cell(self, mesh: &Mesh, nodes: &[u32]) -> f64 {
        let first = mesh.point(nodes[0] as usize);
        let size =
            nodes.iter().map(|&node| gap(mesh.point(node as usize), first)).fold(0.0, f64::max);
        if size == 0.0 { self.reach } else { self.reach.min(self.rounding.max(OF_A_CELL * size)) }
    }

    /// The first node that is not where the node of the same rank is.
    pub fn first_moved(self, source: &Mesh, target: &Mesh) -> Option<usize> {
        let gaps: Vec<f64> = (0..source.node_count())
            .map(|node| gap(source.point(node), target.point(node)))
            .collect();
        let mut first = gaps.iter().position(|&gap| gap > self.reach);
        if first.is_none() && gaps.iter().any(|&gap| gap > self.rounding) {
            for cell in 0..source.cell_count() {
                let nodes = source.topology().cell_nodes(cell);
                let allowed = self.in_cell(source, nodes);
                let moved =
                    nodes.iter().map(|&node| node as usize).filter(|&node| gaps[node] > allowed);
                first = moved.chain(first).min();
            }
        }
        first
    }
}

/// The largest distance along an axis.
pub fn gap(a: Vector, b: Vector) -> f64 {
    sub(a, b).into_iter().fold(0.0, |most, along| along.abs().max(most))
}
