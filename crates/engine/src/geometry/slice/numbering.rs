//! Which points of a slice's pieces are one node.

use std::hash::BuildHasher;

use foldhash::HashSet;
use foldhash::quality::RandomState;

use super::pieces::{Key, Origin, Piece, Pieces, Point};
use crate::concept::BufferMut;
use crate::context::Context;
use crate::error::Result;
use crate::prefetch::prefetch;
use crate::tasks::table;

const UNSEEN: u32 = u32::MAX;

/// The point that gives a node its place.
#[derive(Clone, Copy)]
pub struct Owner {
    pub batch: u32,
    pub point: u32,
    pub parent: u32,
}

impl Owner {
    pub fn point<'a>(&self, batches: &'a [Pieces]) -> &'a Point {
        &batches[self.batch as usize].points[self.point as usize]
    }
}

/// Nodes are numbered in the order in which the pieces first use them.
pub struct Numbering {
    /// The node of each point of each batch.
    pub numbers: Vec<Vec<u32>>,
    pub owners: Vec<Owner>,
    /// For each node, how many pieces have it, up to 255.
    pub uses: Vec<u8>,
}

impl Numbering {
    pub fn new(context: &dyn Context, batches: &[Pieces]) -> Result<Self> {
        let point_count: usize = batches.iter().map(|batch| batch.points.len()).sum();
        let mut all_numbers = Vec::with_capacity(batches.len());
        let mut owners = Vec::with_capacity(point_count);
        let mut uses: Vec<u8> = Vec::with_capacity(point_count);
        let mut names = Names::new(context, point_count)?;
        for (batch, rank) in batches.iter().zip(0..) {
            context.check()?;
            let mut numbers = vec![UNSEEN; batch.points.len()];
            for piece in &batch.pieces {
                for &point in &batch.slots[piece.slots()] {
                    let number = &mut numbers[point as usize];
                    if *number == UNSEEN {
                        if let Some(later) = batch.points.get(point as usize + 16) {
                            names.prefetch(later.key);
                        }
                        *number = names.number(batch.points[point as usize].key);
                        if *number as usize == owners.len() {
                            owners.push(Owner { batch: rank, point, parent: piece.parent });
                            uses.push(0);
                        }
                    }
                    let count = &mut uses[*number as usize];
                    *count = count.saturating_add(1);
                }
            }
            all_numbers.push(numbers);
        }
        Ok(Self { numbers: all_numbers, owners, uses })
    }
}

/// A hash table from keys to their numbers. Unlike a library's, it can be asked ahead for a key.
struct Names {
    /// A key and its number, or [`UNSEEN`]. At least a fifth of them stay free.
    entries: BufferMut<[u64; 3]>,
    count: u32,
    hasher: RandomState,
}

impl Names {
    fn new(context: &dyn Context, most: usize) -> Result<Self> {
        let entries = table(context, most + most / 4 + 1, |_| [0, 0, u64::from(UNSEEN)])?;
        Ok(Self { entries, count: 0, hasher: RandomState::default() })
    }

    #[inline]
    fn home(&self, [first, second]: Key, len: usize) -> usize {
        ((u128::from(self.hasher.hash_one((first, second))) * len as u128) >> 64) as usize
    }

    #[inline]
    fn prefetch(&self, key: Key) {
        let entries = &self.entries[..];
        prefetch(entries, self.home(key, entries.len()));
    }

    /// A new key gets the next number.
    #[inline]
    fn number(&mut self, key: Key) -> u32 {
        let mut position = self.home(key, self.entries.len());
        let entries = &mut self.entries[..];
        loop {
            let [first, second, number] = entries[position];
            if number == u64::from(UNSEEN) {
                entries[position] = [key[0], key[1], u64::from(self.count)];
                self.count += 1;
                return self.count - 1;
            }
            if [first, second] == key {
                return number as u32;
            }
            position = if position + 1 == entries.len() { 0 } else { position + 1 };
        }
    }
}

/// Of the sides that have the same corners, it keeps the first whose cell is above the level, or
/// else the first.
pub fn drop_repeated_sides(context: &dyn Context, batches: &mut [Pieces]) -> Result<()> {
    let corners = |piece: &Piece, slots: &[u32], points: &[Point]| {
        let mut corners = [u64::MAX; 4];
        let own = &slots[piece.slots()][..piece.cell_type.corner_count()];
        let names = own.iter().map(|&point| points[point as usize].key[0]);
        corners.iter_mut().zip(names).for_each(|(corner, name)| *corner = name);
        corners.sort_unstable();
        corners
    };
    let mut taken: HashSet<[u64; 4]> = HashSet::default();
    for is_above in [true, false] {
        for Pieces { pieces, points, slots, .. } in batches.iter_mut() {
            context.check()?;
            pieces.retain(|piece| {
                piece.origin != Origin::Side { is_above }
                    || taken.insert(corners(piece, slots, points))
            });
        }
    }
    Ok(())
}
