//! Numbers the nodes that cells gain on their edges or faces, as code_aster does.

use foldhash::HashMap;
use itertools::Itertools;

use crate::concept::{Entity, Mesh};
use crate::context::Context;
use crate::element::{CellType, Side};
use crate::error::Result;
use crate::tasks::paced;
use crate::warning::Code;

const UNNUMBERED: u32 = u32::MAX;

/// The sides with `CORNERS` vertices that need a node.
pub struct SharedNodes<const CORNERS: usize> {
    /// The rank of each side, by its vertices in ascending order.
    ranks: HashMap<[u32; CORNERS], u32>,
    /// The ranks of the sides of the converted cells, one cell after another.
    of_cells: Vec<u32>,
    /// By converted cell, where its sides start in `of_cells`.
    starts: Vec<usize>,
    /// The node of each side.
    nodes: Vec<u32>,
    /// By cell, the centre that a hexahedron gains.
    centres: Vec<u32>,
    count: usize,
}

impl<const CORNERS: usize> SharedNodes<CORNERS> {
    /// Walks all cells, by dimension and then by number. A side that needs a node and has none
    /// from a neighbour takes the next number when it is first met.
    pub fn number(
        context: &dyn Context,
        mesh: &Mesh,
        new_type: &impl Fn(usize) -> CellType,
    ) -> Result<Self> {
        let topology = mesh.topology();
        let cells = || {
            let runs = topology.runs().iter().sorted_by_key(|run| run.cell_type.dimension());
            runs.flat_map(|run| paced(run.cells.clone()).map(|cell| (cell, run.cell_type)))
        };
        let converted = || cells().filter(|&(cell, old)| new_type(cell) != old);
        let sides = CellType::ALL.map(|kind| Vec::from_iter(Self::sides_of(kind)));
        let most: usize = converted().map(|(_, old)| sides[old as usize].len()).sum();
        context.reserve((most * size_of::<([u32; CORNERS], u32)>()) as u64)?;
        // In a mesh of solids, about four cells share an edge.
        let mut ranks = HashMap::with_capacity_and_hasher(most / 4, Default::default());
        let (mut of_cells, mut starts) = (Vec::with_capacity(most), vec![0; mesh.cell_count()]);
        for (cell, old) in converted() {
            let nodes = topology.cell_nodes(cell);
            starts[cell] = of_cells.len();
            for side in &sides[old as usize] {
                let next = ranks.len() as u32;
                of_cells.push(*ranks.entry(Self::key(nodes, side.nodes)).or_insert(next));
            }
        }
        let (nodes, centres) = (vec![UNNUMBERED; ranks.len()], vec![UNNUMBERED; mesh.cell_count()]);
        let mut shared = Self { ranks, of_cells, starts, nodes, centres, count: 0 };

        // code_aster shares the node of any neighbour, except between a PENTA18 and a new HEXA27.
        let hexahedra = converted().any(|(_, old)| old == CellType::Hexa20);
        for (cell, old) in cells().filter(|&(_, old)| !hexahedra || old != CellType::Penta18) {
            let nodes = topology.cell_nodes(cell);
            for side in &sides[old as usize] {
                if matches!(side.cell_type, CellType::Seg3 | CellType::Quad9)
                    && let Some(node) = shared.unnumbered(nodes, side)
                {
                    *node = nodes[side.nodes[side.nodes.len() - 1]];
                }
            }
        }
        shared.warn_of_unshared(context, mesh);
        let mut next = mesh.node_count();
        let mut take_next = |node: &mut u32| {
            *node = next as u32;
            next += 1;
        };
        for (cell, old) in cells() {
            if new_type(cell) == old {
                for side in &sides[old as usize] {
                    shared.unnumbered(topology.cell_nodes(cell), side).map(&mut take_next);
                }
                continue;
            }
            for &rank in &shared.of_cells[shared.starts[cell]..][..sides[old as usize].len()] {
                let node = &mut shared.nodes[rank as usize];
                if *node == UNNUMBERED {
                    take_next(node);
                }
            }
            if old == CellType::Hexa20 && new_type(cell) == CellType::Hexa27 {
                take_next(&mut shared.centres[cell]);
            }
        }
        shared.count = next - mesh.node_count();
        Ok(shared)
    }

    /// How many nodes are new. They follow the mesh's own.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Which of a cell's sides has just these vertices, given by position.
    pub fn side_amid(cell_type: CellType, amid: &[usize]) -> Option<usize> {
        let is_it = |side: &Side| side.nodes[..CORNERS].iter().all(|vertex| amid.contains(vertex));
        Self::sides_of(cell_type).position(is_it).filter(|_| amid.len() == CORNERS)
    }

    /// The node that a converted cell has on one of its sides, or else at its centre.
    pub fn node(&self, cell: usize, side: Option<usize>) -> u32 {
        match side {
            Some(side) => self.nodes[self.of_cells[self.starts[cell] + side] as usize],
            None => self.centres[cell],
        }
    }

    /// To call once the nodes of neighbours are taken, and before any new one is numbered.
    fn warn_of_unshared(&mut self, context: &dyn Context, mesh: &Mesh) {
        let prisms = mesh.topology().cells_where(|kind| kind == CellType::Penta18);
        let unshared = prisms.iter().find(|&cell| {
            let nodes = mesh.topology().cell_nodes(cell);
            Self::sides_of(CellType::Penta18).any(|side| self.unnumbered(nodes, side).is_some())
        });
        if let Some(name) = unshared.map(|cell| mesh.name(Entity::Cell, cell)) {
            context.warn(
                Code::CoincidentNodes,
                format!(
                    "a face of the PENTA18 {name} gets a second centre node, so the mesh is not \
                     conforming there. Convert hexahedra before prisms."
                ),
            );
        }
    }

    fn sides_of(cell_type: CellType) -> impl Iterator<Item = &'static Side> {
        let sides = if CORNERS == 2 { cell_type.edges() } else { cell_type.faces() };
        sides.iter().filter(|side| side.cell_type.corner_count() == CORNERS)
    }

    fn key(nodes: &[u32], positions: &[usize]) -> [u32; CORNERS] {
        let mut key: [u32; CORNERS] = std::array::from_fn(|corner| nodes[positions[corner]]);
        // A sort with no branch to guess wrong.
        for end in (1..CORNERS).rev() {
            for at in 0..end {
                (key[at], key[at + 1]) = (key[at].min(key[at + 1]), key[at].max(key[at + 1]));
            }
        }
        key
    }

    fn unnumbered(&mut self, nodes: &[u32], side: &Side) -> Option<&mut u32> {
        let rank = *self.ranks.get(&Self::key(nodes, side.nodes))?;
        Some(&mut self.nodes[rank as usize]).filter(|node| **node == UNNUMBERED)
    }
}
