//! Brings scattered cells into the cache before they are worked on.
//!
//! Work on one cell is too long for the processor to look ahead to the next, so each would wait
//! for memory by itself. In these short loops, the waits of many cells overlap.

use std::hint::black_box;

use crate::concept::Topology;

/// Cells that are fetched together.
pub const AHEAD: usize = 64;

/// Reads the nodes of the first [`AHEAD`] cells, and their values in each of `nodal`.
#[inline]
pub fn fetch(topology: &Topology, cells: impl Iterator<Item = u32>, nodal: &[&[f64]]) {
    let mut rows: [&[u32]; AHEAD] = [&[]; AHEAD];
    rows.iter_mut().zip(cells).for_each(|(row, cell)| *row = topology.cell_nodes(cell as usize));
    black_box(rows.iter().filter_map(|row| row.first()).fold(0, |all, node| all ^ node));
    for values in nodal {
        // Every other node, since neighbouring nodes often share a cache line.
        let nodes = rows.iter().flat_map(|row| row.iter().step_by(2));
        black_box(nodes.fold(0, |all, &node| all ^ values[node as usize].to_bits()));
    }
}
