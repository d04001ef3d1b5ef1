//! The pieces of the last cells that were met. Neighbours meet the same ones.

use super::pieces::Pieces;
use crate::concept::Mesh;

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

    #[inline]
    pub fn of(&mut self, mesh: &Mesh, cell: u32, for_measures: bool) -> &Pieces {
        // Fibonacci's hash, so that the rows of a grid do not fall on each other.
        let hash = (cell.wrapping_mul(0x9e37_79b9) >> (32 - HINT_BITS)) as usize;
        let hinted = self.kept.get(usize::from(self.hints[hash]));
        if hinted.is_none_or(|own| own.cell != Some(cell as usize)) {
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
