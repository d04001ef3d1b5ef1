//! Finds the nodes and cells of one mesh in another that lists them in any order.
//!
//! Two meshes match if they have the same nodes and cells. One of them may also have nodes that
//! no cell uses, and cells of a lower dimension than the highest, such as a skin.

mod nearness;
mod search;
mod symmetry;
#[cfg(test)]
mod tests;

pub use symmetry::Symmetry;

use self::nearness::Nearness;
use super::point_tree::PointTree;
use super::vector::gap;
use crate::concept::{Entity, EntitySet, Mesh};
use crate::context::Context;
use crate::error::{Error, Result, Topic, refusal, refuse};

/// Stands for the twin of a node or a cell that has none.
const NONE: u32 = u32::MAX;

/// Where the nodes and cells of a source are in a target.
#[derive(Debug, Default)]
pub struct Matching {
    /// By entity, the position of each twin. Empty if every position stays.
    twins: [Vec<u32>; 2],
    /// For each cell, the rank of its [`Symmetry`]. Empty if all are the identity.
    turns: Vec<u8>,
    /// The source's nodes and cells that had several equally good twins, and took the first.
    pub guessed: [EntitySet; 2],
}

/// A mesh, with what messages call it.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub mesh: &'a Mesh,
    pub name: &'a str,
}

impl Matching {
    /// Matches nodes by their position and cells by their nodes. Nodes at one place are told apart
    /// by their cells. Another mesh is refused, with the first node or cell that differs.
    pub fn by_geometry(context: &dyn Context, source: Side, target: Side) -> Result<Self> {
        if let Ok(by_rank) = Self::by_rank(source, target)
            && by_rank.first_difference(source, target).is_none()
            && source.mesh.cell_count() == target.mesh.cell_count()
            && !by_rank.twins[Entity::Cell as usize].contains(&NONE)
        {
            return Ok(by_rank);
        }
        let nearness = Nearness::of(source.mesh, target.mesh);
        let matching = search::run(context, source.mesh, target.mesh, nearness)?;
        matching.check(source, target, nearness)?;
        Ok(matching)
    }

    /// The k-th node is the k-th, and likewise among the cells of each type. The cells of a type
    /// whose counts differ have no twin.
    pub fn by_rank(source: Side, target: Side) -> Result<Self> {
        let (from, to) = (source.mesh.topology(), target.mesh.topology());
        if from.node_count() != to.node_count() {
            let (theirs, ours) = (from.node_count(), to.node_count());
            refuse!(
                MeshMismatch,
                "{} has {theirs} nodes, but {} has {ours}",
                source.name,
                target.name
            );
        }
        if from.runs() == to.runs() {
            return Ok(Self::default());
        }
        let mut cells = vec![NONE; from.cell_count()];
        for cell_type in source.mesh.cell_counts().into_keys() {
            let [theirs, ours] = [from, to].map(|all| all.cells_where(|own| own == cell_type));
            if theirs.len() == ours.len() {
                for (cell, twin) in theirs.iter().zip(ours.iter()) {
                    cells[cell] = twin as u32;
                }
            }
        }
        Ok(Self { twins: [Vec::new(), cells], ..Self::default() })
    }

    /// For a matching [by rank](Self::by_rank): the first node or cell that is not its twin.
    pub fn first_difference(&self, source: Side, target: Side) -> Option<String> {
        let (from, to) = (source.mesh.topology(), target.mesh.topology());
        if let Some(moved) = self.first_apart(source, target, Nearness::first_moved) {
            return Some(moved);
        }
        if self.is_identity() && from.connectivity()[..] == to.connectivity()[..] {
            return None;
        }
        let twin = (0..from.cell_count()).find_map(|cell| {
            self.twin(Entity::Cell, cell)
                .filter(|&twin| from.cell_nodes(cell) != to.cell_nodes(twin))
        })?;
        let name = target.mesh.name(Entity::Cell, twin);
        Some(format!("cell {name} lists other nodes in {} than in {}", target.name, source.name))
    }

    /// The first node that is farther from its twin than a share of its cells' size.
    pub fn first_shift(&self, source: Side, target: Side, share: f64) -> Option<String> {
        let find =
            |near: Nearness, mesh: &Mesh, gaps: &[f64]| near.first_shifted(mesh, gaps, share);
        self.first_apart(source, target, find)
    }

    /// Describes the node that `find` picks, given how far each node of the source is from its twin.
    fn first_apart(
        &self,
        source: Side,
        target: Side,
        find: impl Fn(Nearness, &Mesh, &[f64]) -> Option<usize>,
    ) -> Option<String> {
        let keeps_ranks = self.twins[Entity::Node as usize].is_empty();
        if keeps_ranks && source.mesh.axes() == target.mesh.axes() {
            return None;
        }
        let gap_at = |node| {
            let twin = self.twin(Entity::Node, node);
            twin.map_or(0.0, |twin| gap(source.mesh.point(node), target.mesh.point(twin)))
        };
        let gaps: Vec<f64> = (0..source.mesh.node_count()).map(gap_at).collect();
        let node = find(Nearness::of(source.mesh, target.mesh), source.mesh, &gaps)?;
        let twin = self.twin(Entity::Node, node)?;
        Some(format!(
            "node {} is at {:?} in {}, but at {:?} in {}",
            target.mesh.name(Entity::Node, twin),
            target.mesh.point(twin),
            target.name,
            source.mesh.point(node),
            source.name
        ))
    }

    /// Whether the two meshes list the same nodes and cells in the same way.
    pub fn is_identity(&self) -> bool {
        self.twins.iter().all(Vec::is_empty)
    }

    /// The position in the target of a node or a cell of the source.
    #[inline]
    pub fn twin(&self, entity: Entity, position: usize) -> Option<usize> {
        match self.twins[entity as usize].get(position) {
            None => Some(position),
            Some(&NONE) => None,
            Some(&twin) => Some(twin as usize),
        }
    }

    /// How a cell of the source lies on its twin: a rank in [`Symmetry::all`], 0 if it lists its
    /// nodes in the same order.
    #[inline]
    pub fn turn(&self, cell: usize) -> usize {
        self.turns.get(cell).map_or(0, |&turn| turn.into())
    }

    /// Those that have no twin: of the source, then of the target.
    fn alone(&self, entity: Entity, target: &Mesh) -> [EntitySet; 2] {
        let twins = &self.twins[entity as usize];
        let found: Vec<u32> = twins.iter().copied().filter(|&twin| twin != NONE).collect();
        [
            EntitySet::from_fn(twins.len(), |position| twins[position] == NONE),
            target.all(entity).difference(&EntitySet::from_members(&found)),
        ]
    }

    /// Refuses more than the differences that two forms of one mesh may have.
    fn check(&self, source: Side, target: Side, nearness: Nearness) -> Result<()> {
        let sides = [(source, target), (target, source)];
        let nodes = self.alone(Entity::Node, target.mesh);
        let cells = self.alone(Entity::Cell, target.mesh);
        let mut wrong_nodes = nodes.clone();
        let mut wrong_cells = [EntitySet::default(), EntitySet::default()];
        let of_dimension = |rank: usize, dimension: usize| {
            let topology = sides[rank].0.mesh.topology();
            cells[rank].intersection(&topology.cells_of_dimension(dimension))
        };
        for (rank, (own, _)) in sides.iter().enumerate() {
            let topology = own.mesh.topology();
            if nodes[1 - rank].is_empty() && !nodes[rank].is_empty() {
                wrong_nodes[rank] =
                    nodes[rank].intersection(&topology.nodes_of_cells(topology.all_cells()));
            }
            let highest = topology.runs().iter().map(|run| run.cell_type.dimension()).max();
            for dimension in 0..=3 {
                if Some(dimension) == highest || !of_dimension(1 - rank, dimension).is_empty() {
                    wrong_cells[rank] = wrong_cells[rank].union(&of_dimension(rank, dimension));
                }
            }
        }
        // A node that is elsewhere explains its cells, and a cell that differs explains its nodes.
        for ((own, other), nodes) in
            sides.into_iter().zip(&wrong_nodes).filter(|(_, nodes)| !nodes.is_empty())
        {
            let points =
                (0..other.mesh.node_count()).map(|node| (other.mesh.point(node), node as u32));
            let tree = PointTree::new(points);
            let is_far =
                |&node: &usize| tree.near(own.mesh.point(node), nearness.reach).next().is_none();
            if let Some(node) = nodes.iter().find(is_far) {
                return Err(lacking(Entity::Node, node, own, other));
            }
        }
        for (entity, wrong) in [(Entity::Cell, &wrong_cells), (Entity::Node, &wrong_nodes)] {
            for ((own, other), wrong) in sides.into_iter().zip(wrong) {
                if let Some(position) = wrong.iter().next() {
                    return Err(lacking(entity, position, own, other));
                }
            }
        }
        Ok(())
    }
}

/// The refusal for a node or a cell of `own` that `other` does not have.
pub fn lacking(entity: Entity, position: usize, own: Side, other: Side) -> Error {
    let (mesh, name) = (own.mesh, own.mesh.name(entity, position));
    let place = match entity {
        Entity::Node => format!("at {:?}", mesh.point(position)),
        Entity::Cell => {
            let (cell_type, nodes) = mesh.topology().cell(position);
            format!("a {cell_type} that starts at {:?}", mesh.point(nodes[0] as usize))
        }
    };
    let size = |mesh: &Mesh| format!("{} nodes, {} cells", mesh.node_count(), mesh.cell_count());
    let refusal = refusal!(
        MeshMismatch,
        "{entity} {name} of {} ({}), {place}, is not in {} ({})",
        own.name,
        size(mesh),
        other.name,
        size(other.mesh)
    );
    refusal.about(Topic::Entity, name)
}
