//! Follows an unbranched line of segments from one end to the other.

use itertools::Itertools;

use super::select::{self, corners};
use crate::concept::{Entity, EntitySet, Mesh, Region};
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::geometry::vector::{Vector, angle, sub};
use crate::warning::Code;

/// A segment as the line passes through it.
#[derive(Clone, Copy)]
pub struct Link {
    pub cell: usize,
    pub backwards: bool,
}

impl Link {
    /// The positions of its nodes in the cell, in the order in which they are met.
    pub fn positions(self, mesh: &Mesh) -> impl Iterator<Item = usize> + use<> {
        let count = mesh.topology().cell_type(self.cell).node_count();
        (0..count).map(move |rank| match if self.backwards { count - 1 - rank } else { rank } {
            0 => 0,
            last if last == count - 1 => 1,
            inner => inner + 1,
        })
    }

    fn exit(self, mesh: &Mesh) -> u32 {
        corners(mesh, self.cell)[usize::from(!self.backwards)]
    }
}

pub struct Line<'a> {
    mesh: &'a Mesh,
    cells: EntitySet,
    /// Both ends of each segment, as a node and the link that leaves it, sorted.
    ends: Vec<(u32, Link)>,
}

impl<'a> Line<'a> {
    pub fn new(mesh: &'a Mesh, cells: EntitySet) -> Result<Self> {
        select::check_types(mesh, &cells, "segments", |kind| kind.dimension() == 1)?;
        let end = |cell, backwards| {
            (corners(mesh, cell)[usize::from(backwards)], Link { cell, backwards })
        };
        let ends = cells.iter().flat_map(|cell| [end(cell, false), end(cell, true)]);
        let ends: Vec<_> = ends.sorted_by_key(|end| end.0).collect();
        if let Some(three) = ends.windows(3).find(|three| three[0].0 == three[2].0) {
            let node = mesh.name(Entity::Node, three[0].0 as usize);
            refuse!(BadGeometry { Entity: node }, "the line branches at node {node}");
        }
        Ok(Self { mesh, cells, ends })
    }

    fn leaving(&self, node: u32) -> impl Iterator<Item = Link> {
        let start = self.ends.partition_point(|end| end.0 < node);
        self.ends[start..].iter().take_while(move |end| end.0 == node).map(|end| end.1)
    }

    /// The first among the segments' first nodes, then among their second nodes.
    pub fn free_end(&self) -> Option<u32> {
        let nodes = |at: usize| self.cells.iter().map(move |cell| corners(self.mesh, cell)[at]);
        nodes(0).chain(nodes(1)).find(|&node| self.leaving(node).count() == 1)
    }

    /// All segments from `origin`. A closed line leaves it nearest to `direction`, or else by the
    /// lowest cell.
    pub fn follow(&self, origin: u32, direction: Option<Vector>) -> Result<Vec<Link>> {
        let mesh = self.mesh;
        let name = |node: u32| mesh.name(Entity::Node, node as usize);
        let departures = self.leaving(origin).count();
        if departures == 0 || departures == 2 && self.free_end().is_some() {
            refuse!(
                BadGeometry { Entity: name(origin) },
                "the origin, {}, is not an end of the line",
                name(origin)
            );
        }
        let turn = |link: &Link| {
            let chord = sub(mesh.point(link.exit(mesh) as usize), mesh.point(origin as usize));
            direction.map_or(0.0, |direction| angle(chord, direction))
        };
        let mut next = self.leaving(origin).min_by(|a, b| turn(a).total_cmp(&turn(b)));
        let (mut links, mut node) = (Vec::new(), origin);
        while let Some(link) = next {
            links.push(link);
            node = link.exit(mesh);
            next = self.leaving(node).find(|other| node != origin && other.cell != link.cell);
        }
        if links.len() < self.cells.len() {
            let (met, all) = (links.len(), self.cells.len());
            refuse!(
                BadGeometry,
                "the line breaks at {}, after {met} of {all} segments",
                name(node)
            );
        }
        Ok(links)
    }
}

/// code_aster: DEFI_GROUP, NOEUD_ORDO.
pub struct NodesAlong {
    pub segments: Region,
    pub origin: Option<Region>,
    pub end: Option<Region>,
    pub any_origin: bool,
    pub direction: Option<Vector>,
}

impl NodesAlong {
    /// A closed line ends with its origin again.
    pub fn nodes(&self, context: &dyn Context, mesh: &Mesh) -> Result<Vec<u32>> {
        let line = Line::new(mesh, self.segments.cells(mesh)?)?;
        let topology = mesh.topology();
        let first = line.cells.iter().next().unwrap_or_default();
        let kind = topology.cell_type(first);
        select::check_types(mesh, &line.cells, "segments of one type", |other| other == kind)?;
        let origin = match (&self.origin, line.free_end()) {
            (Some(origin), _) => select::one_node(context, mesh, origin, "the origin")?,
            (None, Some(end)) => end,
            (None, None) if self.any_origin => corners(mesh, first)[0],
            (None, None) => refuse!(BadGeometry, "a closed line needs an origin (GROUP_NO_ORIG)"),
        };
        if self.direction.is_some() && line.free_end().is_some() {
            context.warn(Code::ArgumentIgnored, "an open line needs no direction (VECT_ORIE)");
        }
        let mut nodes = vec![origin];
        for link in line.follow(origin, self.direction)? {
            nodes.extend(link.positions(mesh).skip(1).map(|at| topology.cell_nodes(link.cell)[at]));
        }
        if let Some(end) = &self.end {
            let ends = [nodes[nodes.len() - 1], select::one_node(context, mesh, end, "the end")?];
            if ends[0] != ends[1] {
                let [found, wanted] = ends.map(|node| mesh.name(Entity::Node, node as usize));
                refuse!(
                    BadGeometry { Entity: found },
                    "the line ends at {found}, not at {wanted} (GROUP_NO_EXTR)"
                );
            }
        }
        Ok(nodes)
    }
}
