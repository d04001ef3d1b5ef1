//! How near two nodes must be to be the same.

use itertools::Itertools;

use crate::concept::Mesh;
use crate::geometry::vector::gap;

/// Of the largest coordinate. A text file may keep only six digits.
const PRINTING: f64 = 1e-5;
/// Of the mesh's extent. It keeps apart the lone nodes of a mesh that is far from the origin.
const OF_THE_MESH: f64 = 1e-3;
/// Of a cell's size. It keeps apart the cells of a mesh that is fine, or far from the origin.
const OF_A_CELL: f64 = 0.05;
/// Of the largest coordinate, in a file of 64-bit reals.
const ROUNDING: f64 = 1e-12;

/// Distances along each axis.
#[derive(Clone, Copy)]
pub struct Nearness {
    /// For a node that no cell tells apart from its neighbours.
    pub reach: f64,
    /// No twin is farther.
    printing: f64,
    /// What rounding alone explains, however small the cell.
    rounding: f64,
    /// What the rounding of 64-bit reals explains.
    least: f64,
    extent: f64,
}

impl Nearness {
    pub fn of(source: &Mesh, target: &Mesh) -> Self {
        let (mut largest, mut extent) = (0.0_f64, 0.0_f64);
        for axis in source.axes() {
            let (low, high) = axis.iter().copied().minmax().into_option().unwrap_or_default();
            largest = largest.max(-low).max(high);
            extent = extent.max(high - low);
        }
        let has_32_bits = |mesh: &Mesh| {
            mesh.axes().into_iter().flatten().all(|&value| f64::from(value as f32) == value)
        };
        let is_narrow = has_32_bits(source) != has_32_bits(target);
        let rounding = largest * if is_narrow { f32::EPSILON.into() } else { ROUNDING };
        let printing = PRINTING * largest;
        let reach = printing.min(rounding.max(OF_THE_MESH * extent));
        Self { reach, printing, rounding, least: ROUNDING * largest, extent }
    }

    /// For the nodes of one cell.
    pub fn in_cell(self, mesh: &Mesh, nodes: &[u32]) -> f64 {
        cell_size(mesh, nodes).map_or(self.reach, |size| self.in_cell_of(size))
    }

    fn in_cell_of(self, size: f64) -> f64 {
        self.printing.min(self.rounding.max(OF_A_CELL * size))
    }

    /// The first node whose gap is too wide to match it by its rank alone.
    pub fn first_moved(self, source: &Mesh, gaps: &[f64]) -> Option<usize> {
        self.first_beyond(source, gaps, |size| {
            size.map_or(self.rounding, |size| self.in_cell_of(size))
        })
    }

    /// The first node whose gap is more than a share of its cells' size.
    pub fn first_shifted(self, source: &Mesh, gaps: &[f64], share: f64) -> Option<usize> {
        self.first_beyond(source, gaps, |size| self.least.max(share * size.unwrap_or(self.extent)))
    }

    /// `allowed` takes the size of a node's smallest cell, if it has a cell with a size.
    fn first_beyond(
        self,
        mesh: &Mesh,
        gaps: &[f64],
        allowed: impl Fn(Option<f64>) -> f64,
    ) -> Option<usize> {
        if gaps.iter().all(|&gap| gap <= self.least) {
            return None;
        }
        let mut sizes = vec![f64::INFINITY; gaps.len()];
        for nodes in (0..mesh.cell_count()).map(|cell| mesh.topology().cell_nodes(cell)) {
            let Some(size) = cell_size(mesh, nodes) else { continue };
            nodes.iter().for_each(|&node| sizes[node as usize] = size.min(sizes[node as usize]));
        }
        let sizes = sizes.into_iter().map(|size| size.is_finite().then_some(size));
        gaps.iter().zip(sizes).position(|(&gap, size)| gap > allowed(size))
    }
}

/// `None` if its nodes are all at one place.
fn cell_size(mesh: &Mesh, nodes: &[u32]) -> Option<f64> {
    let first = mesh.point(nodes[0] as usize);
    let size = nodes.iter().map(|&node| gap(mesh.point(node as usize), first)).fold(0.0, f64::max);
    (size > 0.0).then_some(size)
}
