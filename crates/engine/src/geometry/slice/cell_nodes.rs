//! Where each node of each of a slice's cells is in that cell's parent.

use super::Place;
use super::pieces::Pieces;
use super::unfold::Move;
use crate::concept::{Mesh, Topology};
use crate::geometry::cell_map::CellMap;
use crate::geometry::inverse_map::excess;
use crate::geometry::vector::Vector;

pub struct CellNodes {
    pub(super) batches: Vec<Pieces>,
    /// For each cell, its batch and its first slot.
    pub(super) cells: Vec<(u32, u32)>,
}

impl CellNodes {
    pub fn at(&self, cell: usize, node: usize) -> Vector {
        let (batch, point) = self.point(cell, node);
        self.batches[batch].points[point].at
    }

    fn point(&self, cell: usize, node: usize) -> (usize, usize) {
        let (batch, first) = self.cells[cell];
        (batch as usize, self.batches[batch as usize].slots[first as usize + node] as usize)
    }

    /// Finds a node that has moved in the parents of its two `cells`, and gives its place in the one
    /// that holds it best. If it is lost in either, nothing changes.
    pub(super) fn follow(
        &mut self,
        topology: &Topology,
        (source, parents): (&Mesh, &[u32]),
        cells: [usize; 2],
        moved: &Move,
    ) -> Option<Place> {
        let mut found = Vec::new();
        for cell in cells {
            let node =
                topology.cell_nodes(cell).iter().position(|&own| own as usize == moved.node)?;
            let map = CellMap::around(moved.to, source, source.axes(), parents[cell] as usize);
            let at = map.solve(self.at(cell, node))?;
            found.push((excess(map.cell_type, at), self.point(cell, node), (parents[cell], at)));
        }
        for &(_, (batch, point), (_, at)) in &found {
            self.batches[batch].points[point].at = at;
        }
        found.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(.., place)| place)
    }
}
