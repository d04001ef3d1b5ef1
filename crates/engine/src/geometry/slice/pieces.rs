//! The cells of a slice, before their nodes are shared.

use std::ops::Range;

use crate::element::{CellType, Side};
use crate::geometry::vector::Vector;

/// Names a point alike in all the cells that hold it: by the names of a chord's two ends, or twice
/// by its own. A vertex has the numbers of two nodes as its name, or twice that of the one it is.
pub type Key = [u64; 2];

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub key: Key,
    /// In the reference cell of the piece's parent.
    pub at: Vector,
    /// One bit for each of the parent's sides that holds it.
    pub sides: u8,
}

pub struct Piece {
    pub parent: u32,
    pub cell_type: CellType,
    pub origin: Origin,
    /// Whether its parent's map is not linear.
    pub may_bend: bool,
    /// Where its nodes start among the slots.
    pub first: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// It crosses its parent.
    Chords,
    /// It is a side of its parent, or the parent itself. A slice keeps one of those that coincide,
    /// from the cell that lies above the level if there is one.
    Side { is_above: bool },
}

#[derive(Default)]
pub struct Pieces {
    pub pieces: Vec<Piece>,
    /// Those of one cell, then those of the next. A cell's pieces share them.
    pub points: Vec<Point>,
    /// The point at each node of each piece.
    pub slots: Vec<u32>,
    /// The cells that lie wholly at the level.
    pub level_cells: Vec<u32>,
}

/// The name of a vertex between two nodes.
pub fn vertex_name(low: u32, high: u32) -> u64 {
    u64::from(low) << 32 | u64::from(high)
}

/// Likewise between two points that have only hashes. Its halves differ, so it is no node's.
pub fn hashed_name(low: u64, high: u64) -> u64 {
    low.wrapping_add(high.rotate_left(29)) & !(1 << 31) | 1 << 63
}

impl Point {
    /// The mesh's node that it is, if it is one.
    pub fn node(&self) -> Option<u32> {
        let node = self.key[0] as u32;
        (self.key == [vertex_name(node, node); 2]).then_some(node)
    }
}

impl Piece {
    pub fn slots(&self) -> Range<usize> {
        self.first as usize..self.first as usize + self.cell_type.node_count()
    }
}

impl Pieces {
    /// Makes room for so many times what it holds, and a little more.
    pub fn reserve_like(&mut self, times: usize) {
        let room = |len: usize| len * times * 9 / 8;
        self.pieces.reserve(room(self.pieces.len()));
        self.points.reserve(room(self.points.len()));
        self.slots.reserve(room(self.slots.len()));
    }

    /// Gives its position.
    pub fn add_point(&mut self, point: Point) -> u32 {
        self.points.push(point);
        self.points.len() as u32 - 1
    }

    /// The piece whose nodes are the next slots.
    pub fn begin(&mut self, parent: usize, cell_type: CellType, origin: Origin, may_bend: bool) {
        let first = self.slots.len() as u32;
        self.pieces.push(Piece { parent: parent as u32, cell_type, origin, may_bend, first });
    }

    /// Adds a side of the cell `parent`, whose type and nodes are given, maybe turned over.
    pub fn push_side(
        &mut self,
        (parent, cell_type, nodes): (usize, CellType, &[u32]),
        side: &Side,
        origin: Origin,
        is_turned: bool,
    ) {
        self.begin(parent, side.cell_type, origin, false);
        for rank in 0..side.nodes.len() {
            let own = side.nodes[if is_turned { mirrored(side.cell_type, rank) } else { rank }];
            let key = [vertex_name(nodes[own], nodes[own]); 2];
            let at = cell_type.reference_nodes()[own];
            let point = self.add_point(Point { key, at, sides: 0 });
            self.slots.push(point);
        }
    }

    pub fn bytes(&self) -> u64 {
        let slots = size_of_val(&self.slots[..]);
        (size_of_val(&self.pieces[..]) + size_of_val(&self.points[..]) + slots) as u64
    }
}

/// The node that takes this place in a face or a line that is turned over.
fn mirrored(cell_type: CellType, rank: usize) -> usize {
    let corners = cell_type.corner_count();
    match cell_type.dimension() {
        1 if rank < 2 => 1 - rank,
        1 => cell_type.node_count() + 1 - rank,
        2 if rank < corners => (corners - rank) % corners,
        2 if rank < 2 * corners => 3 * corners - 1 - rank,
        _ => rank,
    }
}
