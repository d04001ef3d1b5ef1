//! Finds a cell that plainly holds a point.

use super::{Spot, slack};
use crate::concept::Topology;
use crate::element::CellType;
use crate::geometry::cell_boxes::{CellTree, NO_CORNERS, ROUNDING};
use crate::geometry::cell_map::CellMap;
use crate::geometry::inverse_map::excess;
use crate::geometry::node_rows::Rows;
use crate::geometry::tetrahedron::Tetrahedron;
use crate::geometry::vector::{Vector, norm, sub};

/// So many points are brought to their cells together, so that their waits for memory overlap.
const TOGETHER: usize = 64;
const CELLS_AHEAD: usize = 4;

pub struct Inside<'a> {
    pub topology: &'a Topology,
    pub nodes: Rows<'a, 4>,
    pub tree: &'a CellTree,
}

impl Inside<'_> {
    /// For points that follow each other closely.
    pub fn find_all(&self, points: &[Vector]) -> Vec<Option<Spot>> {
        let mut spots = Vec::with_capacity(points.len());
        let mut last = 0;
        for some in points.chunks(TOGETHER) {
            let mut likely = [None; TOGETHER];
            for (leaf, &point) in likely.iter_mut().zip(some) {
                *leaf = self.likely_leaf(point, &mut last);
                if let Some(leaf) = *leaf {
                    self.topology.prefetch(self.tree.boxes.cell_at(leaf));
                }
            }
            let mut cells = likely.iter().flatten().map(|&leaf| self.tree.boxes.cell_at(leaf));
            let mut prefetch_next = || {
                if let Some(cell) = cells.next() {
                    self.nodes.prefetch(self.topology.cell_nodes(cell));
                }
            };
            (0..CELLS_AHEAD).for_each(|_| prefetch_next());
            for (leaf, &point) in likely.into_iter().zip(some) {
                prefetch_next();
                let mut start = leaf.unwrap_or(last);
                let spot_in = |leaf| self.spot_in(self.tree.boxes.cell_at(leaf), point);
                let found = leaf.and_then(spot_in);
                spots.push(found.or_else(|| self.tree.boxes.find(point, &mut start, spot_in)));
            }
        }
        spots
    }

    /// The first cell whose box holds the point. Of a tetrahedron, the corners must enclose it too.
    #[inline]
    fn likely_leaf(&self, point: Vector, last: &mut usize) -> Option<usize> {
        let corners = &self.tree.corners[..];
        self.tree.boxes.find(point, last, |leaf| {
            let Some(own) = corners.get(leaf).filter(|&&own| own != NO_CORNERS) else {
                return Some(leaf);
            };
            let at = self.straight(own, point).at;
            (excess(CellType::Tetra4, at) <= ROUNDING).then_some(leaf)
        })
    }

    #[inline(always)]
    fn straight(&self, nodes: &[u32], point: Vector) -> Tetrahedron {
        let corner = |rank: usize| sub(self.nodes.point(nodes[rank]), point);
        Tetrahedron::new([corner(0), corner(1), corner(2), corner(3)])
    }

    #[inline]
    fn spot_in(&self, cell: usize, point: Vector) -> Option<Spot> {
        let (cell_type, nodes) = self.topology.cell(cell);
        let from_point = |node: u32| sub(self.nodes.point(node), point);
        let quickly = match cell_type {
            CellType::Tetra4 => Some(self.straight(nodes, point).at),
            CellType::Tetra10 => {
                self.straight(nodes, point).solve_curved(|edge| from_point(nodes[4 + edge]))
            }
            _ => None,
        };
        let at = quickly.filter(|at| at.iter().all(|own| own.is_finite())).or_else(|| {
            let local = CellMap::new(cell_type, nodes.iter().map(|&node| from_point(node)));
            let is_on_it = |&at: &Vector| {
                cell_type.dimension() == 3 || norm(local.position(at)) <= slack(&local, point)
            };
            local.solve_if_inside().filter(is_on_it)
        })?;
        let spot = Spot { cell: cell as u32, at, distance: 0.0, is_far: false };
        (excess(cell_type, at) <= ROUNDING).then_some(spot)
    }
}
