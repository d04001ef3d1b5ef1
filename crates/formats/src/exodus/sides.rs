//! Makes cells of the faces and edges that side sets list.

use foldhash::HashMap;

use super::cells::{ElementType, Part, Sides};
use super::mesh::Block;
use crate::packed::joined;
use engine::concept::{BufferMut, Topology};
use engine::context::Context;
use engine::element::CellType;
use engine::error::{Result, refuse};
use engine::warning::Code;

/// An element's position, and the number of one of its sides.
type Listed = (u32, i64);

/// The file's elements, and after them the sides that have been asked for.
pub struct Cells<'a> {
    context: &'a dyn Context,
    blocks: &'a [Block],
    /// The nodes of the elements of each block.
    elements: Vec<BufferMut<u32>>,
    /// How the sides of [`Sides::ShellOrBoundary`] are numbered in this file.
    triangles: Sides,
    made: HashMap<Listed, u32>,
    counts: Vec<(CellType, usize)>,
    /// The nodes of the sides.
    sides: Vec<u32>,
}

impl<'a> Cells<'a> {
    pub fn new(
        context: &'a dyn Context,
        blocks: &'a [Block],
        elements: Vec<BufferMut<u32>>,
    ) -> Self {
        let counts: Vec<_> =
            blocks.iter().map(|block| (block.element.cell_type, block.cells.len())).collect();
        let (made, sides) = (HashMap::default(), Vec::new());
        Self { context, blocks, elements, triangles: Sides::Boundary, made, counts, sides }
    }

    pub fn topology(mut self, node_count: usize) -> Result<Topology> {
        self.elements.push(self.sides.into());
        Topology::new(node_count, self.counts, joined(self.context, self.elements)?)
    }

    fn block_of(&self, element: u32) -> usize {
        self.blocks.partition_point(|block| block.cells.end <= element as usize)
    }

    /// A shell's edges are its sides 3 to 5, and a plane triangle's 1 to 3.
    pub fn settle_triangles<'b>(&mut self, all: impl Iterator<Item = &'b Listed>, is_plane: bool) {
        let sides_of = |element| self.blocks[self.block_of(element)].element.sides;
        let doubtful = all.filter(|(element, _)| sides_of(*element) == Sides::ShellOrBoundary);
        let Some(highest) = doubtful.map(|&(_, side)| side).max() else { return };
        let are_shells = highest > 3 || highest < 3 && !is_plane;
        self.triangles = if are_shells { Sides::Shell } else { Sides::Boundary };
        if highest < 3 || highest == 3 && !is_plane {
            let taken =
                if are_shells { "1 and 2 are their faces" } else { "1 to 3 are their edges" };
            let message = format!(
                "programs number the sides of triangles in space in two ways, and the file does not \
                 say which: it is assumed that sides {taken}"
            );
            self.context.warn(Code::SidesAssumed, message);
        }
    }

    /// The cells of a side set. A shell or a beam is its own front and back.
    pub fn of_sides(&mut self, name: &str, listed: &[Listed]) -> Result<Vec<u32>> {
        self.context.check()?;
        let (mut members, mut sides, mut backs) = (Vec::new(), Vec::new(), 0);
        for &(element, number) in listed {
            let mut kind: ElementType = self.blocks[self.block_of(element)].element;
            if kind.sides == Sides::ShellOrBoundary {
                kind.sides = self.triangles;
            }
            match kind.part(number) {
                Some(Part::Side(side)) => sides.push((side, (element, number))),
                Some(whole) => {
                    backs += usize::from(matches!(whole, Part::Back));
                    members.push(element);
                }
                None => refuse!(
                    BadFile,
                    "side set {name:?} has side {number} of element {}, a {}",
                    element + 1,
                    kind.cell_type
                ),
            }
        }
        if backs > 0 {
            let message = format!(
                "side set {name:?} is the back of {backs} shells or beams. Its group holds those \
                 cells themselves, whose normals point the other way."
            );
            self.context.warn(Code::CellsTurnedOver, message);
        }
        sides.sort_by_key(|(side, _)| side.cell_type);
        let elements = self.blocks.last().map_or(0, |last| last.cells.end);
        for (side, listed) in sides {
            let next = (elements + self.made.len()) as u32;
            let cell = *self.made.entry(listed).or_insert(next);
            members.push(cell);
            if cell == next {
                let rank = self.block_of(listed.0);
                let block = &self.blocks[rank];
                let row = listed.0 as usize - block.cells.start;
                let nodes = &self.elements[rank][row * block.element.cell_type.node_count()..];
                self.sides.extend(side.nodes.iter().map(|&node| nodes[node]));
                self.counts.push((side.cell_type, 1));
            }
        }
        Ok(members)
    }
}
