//! The pieces of the last cells that were met. Neighbours meet the same ones.

use super::pieces::Pieces;
use crate::concept::Mesh;
use crate::geometry::node_rows::prefetch_cell;

/// So many fit the second-level cache, and outlast the work on a cell's neighbours.
const KEPT: usize = 1024;
/// The logarithm of the number of hints, which makes it rare that two kept cells share one.
const HINT_BITS: u32 = 15;

pub struct Recent {
    kept: Vec<Pieces>,
    /// The next to be replaced.
    oldest: usize,
    /// By a cell's hash, where it may be.
    hints: Vec<u16>,
}

impl Recent {
    pub fn new() -> Self {
        Self { kept: Vec::new(), oldest: 0, hints: vec![0; 1 << HINT_BITS] }
    }

    /// Asks for the nodes of those that it lacks, so that their waits for memory overlap.
    pub fn prefetch(&self, mesh: &Mesh, cells: &[u32]) {
        let lacking = || cells.iter().filter(|&&cell| !self.holds(cell)).map(|&cell| cell as usize);
        lacking().for_each(|cell| mesh.topology().prefetch(cell));
        lacking().for_each(|cell| prefetch_cell(mesh.topology(), cell, &mesh.axes()));
    }

    #[inline]
    fn holds(&self, cell: u32) -> bool {
        let hinted = self.kept.get(usize::from(self.hints[hash(cell)]));
        hinted.is_some_and(|own| own.cell == Some(cell as usize))
    }

    #[inline]
    pub fn of(&mut self, mesh: &Mesh, cell: u32, for_measures: bool) -> &Pieces {
        let hash = hash(cell);
        if !self.holds(cell) {
            if self.oldest == self.kept.len() {
                self.kept.push(Pieces::default());
            }
            self.kept[self.oldest].cut(mesh, cell as usize, for_measures);
            self.hints[hash] = self.oldest as u16;
            self.oldest = (self.oldest + 1) % KEPT;
        }
        &self.kept[usize::from(self.hints[hash])]
    }
}

/// Fibonacci's, so that the rows of a grid do not fall on each other.
#[inline]
fn hash(cell: u32) -> usize {
    (cell.wrapping_mul(0x9e37_79b9) >> (32 - HINT_BITS)) as usize
}
