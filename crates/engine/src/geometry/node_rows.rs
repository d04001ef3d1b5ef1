//! Nodal values side by side, for loops that read them cell by cell.
//!
//! A mesher scatters a cell's nodes through memory, so each column of each node would cost one
//! wait for a cache line. A copy with a node's columns in one line costs one wait for them all.

use std::array::from_fn;

use super::vector::Vector;
use crate::concept::{Buffer, BufferMut, Mesh, Topology};
use crate::context::Context;
use crate::error::Result;
use crate::prefetch::{AHEAD, prefetch};
use crate::tasks::run_tasks;

const NODES_A_TASK: usize = 1 << 14;

/// At most eight columns of one value a node.
pub struct NodeRows {
    columns: Vec<Buffer<f64>>,
    /// `[node][lane]`, with 4 or 8 lanes.
    packed: Option<BufferMut<f64>>,
}

/// What an inner loop reads. Lanes past the columns hold 0.
#[derive(Clone, Copy)]
pub struct Rows<'a, const LANES: usize> {
    columns: [&'a [f64]; LANES],
    packed: &'a [[f64; LANES]],
}

impl NodeRows {
    pub fn new(columns: impl IntoIterator<Item = Buffer<f64>>) -> Self {
        Self { columns: columns.into_iter().collect(), packed: None }
    }

    pub fn of_coordinates(mesh: &Mesh) -> Self {
        Self::new(mesh.coordinates().clone())
    }

    /// Copies the columns side by side, if that pays for a loop that reads so many cells.
    pub fn ready_for(
        mut self,
        context: &dyn Context,
        topology: &Topology,
        cells: usize,
    ) -> Result<Self> {
        let reads_many = 16 * cells >= topology.cell_count();
        if reads_many && self.columns.len() > 1 && topology.is_scattered() {
            self.packed = Some(match self.columns.len() {
                ..=4 => self.pack::<4>(context, topology.node_count())?,
                _ => self.pack::<8>(context, topology.node_count())?,
            });
        }
        Ok(self)
    }

    fn pack<const LANES: usize>(
        &self,
        context: &dyn Context,
        count: usize,
    ) -> Result<BufferMut<f64>> {
        let mut packed = context.allocate::<f64>(count * LANES)?;
        let apart = self.view::<LANES>();
        let parts = packed.as_chunks_mut::<LANES>().0.chunks_mut(NODES_A_TASK);
        run_tasks(context, parts.zip((0..).step_by(NODES_A_TASK)).collect(), |(rows, first)| {
            for (row, node) in rows.iter_mut().zip(first..) {
                *row = apart.row(node);
            }
            Ok(())
        })?;
        Ok(packed)
    }

    /// `LANES` is 4 for up to four columns, and else 8.
    #[inline]
    pub fn view<const LANES: usize>(&self) -> Rows<'_, LANES> {
        assert_eq!(LANES, self.columns.len().next_multiple_of(4));
        Rows {
            columns: from_fn(|lane| self.columns.get(lane).map_or(&[][..], |column| column)),
            packed: self.packed.as_ref().map_or(&[], |packed| packed.as_chunks().0),
        }
    }
}

impl<const LANES: usize> Rows<'_, LANES> {
    #[inline(always)]
    pub fn row(&self, node: u32) -> [f64; LANES] {
        if let Some(row) = self.packed.get(node as usize) {
            return *row;
        }
        let mut row = [0.0; LANES];
        for (slot, column) in row.iter_mut().zip(self.columns) {
            *slot = column.get(node as usize).copied().unwrap_or(0.0);
        }
        row
    }

    /// The first three lanes.
    #[inline(always)]
    pub fn point(&self, node: u32) -> Vector {
        let row = self.row(node);
        [row[0], row[1], row[2]]
    }

    /// If not, the nodes that a loop reads are near each other, or few.
    #[inline(always)]
    pub fn is_packed(&self) -> bool {
        !self.packed.is_empty()
    }

    /// Asks for these nodes, which a loop will soon read.
    #[inline(always)]
    pub fn prefetch(&self, nodes: &[u32]) {
        for &node in nodes {
            match self.packed {
                [] => self.columns.iter().for_each(|column| prefetch(column, node as usize)),
                packed => prefetch(packed, node as usize),
            }
        }
    }

    /// For a loop through `connectivity` that is about to read `count` nodes from `start` on.
    #[inline(always)]
    pub fn prefetch_ahead(&self, connectivity: &[u32], start: usize, count: usize) {
        if !self.is_packed() {
            return;
        }
        let first = if start == 0 { 0 } else { start + AHEAD };
        let end = connectivity.len().min(start + AHEAD + count);
        self.prefetch(connectivity.get(first..end).unwrap_or_default());
    }
}

/// Asks for a cell's values in columns that were not worth copying.
#[inline]
pub fn prefetch_cell(topology: &Topology, cell: usize, columns: &[&[f64]]) {
    for &node in topology.cell_nodes(cell) {
        columns.iter().for_each(|column| prefetch(column, node as usize));
    }
}
