//! Meshes: coordinates, cells, names and groups.

use std::any::{Any, TypeId};
use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use itertools::Itertools;
use parking_lot::Mutex;
use uuid::Uuid;

use super::{Buffer, EntitySet, Names, Numbers, Summary, Topology};
use crate::element::CellType;
use crate::error::{Result, refusal, refuse, suggest};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Entity {
    Node,
    Cell,
}

/// An ordered list of nodes or of cells, without repeats.
#[derive(Debug)]
pub struct Group {
    members: Buffer<u32>,
    set: EntitySet,
    nodes_of_cells: OnceLock<EntitySet>,
}

impl Group {
    /// `members` has no repeat.
    pub fn new(members: Buffer<u32>) -> Self {
        Self { set: EntitySet::from_members(&members), members, nodes_of_cells: OnceLock::new() }
    }

    pub fn members(&self) -> &Buffer<u32> {
        &self.members
    }

    pub fn set(&self) -> &EntitySet {
        &self.set
    }

    /// For a group of cells of `topology`: all their nodes.
    pub fn nodes_of_cells(&self, topology: &Topology) -> &EntitySet {
        self.nodes_of_cells.get_or_init(|| topology.nodes_of_cells(&self.set))
    }
}

/// One version of a mesh. A clone shares all bulk data and keeps the identity: edit a clone to
/// make the next version.
#[derive(Clone, Debug)]
pub struct Mesh {
    /// Permanent: "the same mesh" means the same identity.
    pub identity: Uuid,
    coordinates: [Buffer<f64>; 3],
    dimension: usize,
    topology: Arc<Topology>,
    names: [Arc<Names>; 2],
    numbers: [Option<Arc<Numbers>>; 2],
    groups: [IndexMap<String, Arc<Group>>; 2],
    /// Distances along a line of segments, once measured: for each of a segment's up to four
    /// nodes, one value a cell of the mesh; and the segments that have them.
    pub abscissa: Option<([Buffer<f64>; 4], EntitySet)>,
    caches: Arc<Mutex<HashMap<TypeId, Arc<dyn Any + Send + Sync>>>>,
}

impl Mesh {
    /// A mesh with a new identity, no names and no groups. A plane mesh has zeros for Z.
    pub fn new(coordinates: [Buffer<f64>; 3], topology: impl Into<Arc<Topology>>) -> Result<Self> {
        let mut mesh = Self {
            identity: Uuid::new_v4(),
            coordinates: coordinates.clone(),
            dimension: 3,
            topology: topology.into(),
            names: Default::default(),
            numbers: Default::default(),
            groups: Default::default(),
            abscissa: None,
            caches: Arc::default(),
        };
        mesh.move_nodes(coordinates)?;
        Ok(mesh)
    }

    pub fn move_nodes(&mut self, coordinates: [Buffer<f64>; 3]) -> Result<()> {
        for (axis, values) in ["X", "Y", "Z"].iter().zip(&coordinates) {
            if values.len() != self.node_count() {
                let (given, nodes) = (values.len(), self.node_count());
                refuse!(InvalidArgument, "{given} values of {axis} for {nodes} nodes");
            }
            // The first test has no early exit, so it vectorises.
            let are_finite =
                |some: &[f64]| some.iter().fold(true, |all, own| all & own.is_finite());
            if crate::tasks::map(values.chunks(1 << 17).collect(), are_finite).contains(&false)
                && let Some(node) = values.iter().position(|value| !value.is_finite())
            {
                let name = self.name(Entity::Node, node);
                refuse!(BadGeometry { Entity: name }, "{axis} of node {name} is {}", values[node]);
            }
        }
        self.dimension = if coordinates[2].iter().all(|&z| z == 0.0) { 2 } else { 3 };
        self.coordinates = coordinates;
        self.caches = Arc::default();
        Ok(())
    }

    /// Gives the same cells their nodes in another order, as turning a face over does.
    pub fn reorder_cell_nodes(&mut self, connectivity: Buffer<u32>) -> Result<()> {
        let counts = self.topology.runs().iter().map(|run| (run.cell_type, run.cells.len()));
        self.topology = Arc::new(Topology::new(self.node_count(), counts, connectivity)?);
        self.caches = Arc::default();
        Ok(())
    }

    pub fn coordinates(&self) -> &[Buffer<f64>; 3] {
        &self.coordinates
    }

    /// X, Y and Z as slices, for an inner loop.
    pub fn axes(&self) -> [&[f64]; 3] {
        self.coordinates.each_ref().map(|axis| &axis[..])
    }

    #[inline]
    pub fn point(&self, node: usize) -> [f64; 3] {
        self.coordinates.each_ref().map(|axis| axis[node])
    }

    /// 2 if every Z is 0, else 3.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    pub fn topology(&self) -> &Arc<Topology> {
        &self.topology
    }

    pub fn node_count(&self) -> usize {
        self.topology.node_count()
    }

    pub fn cell_count(&self) -> usize {
        self.topology.cell_count()
    }

    pub fn all(&self, entity: Entity) -> &EntitySet {
        match entity {
            Entity::Node => self.topology.all_nodes(),
            Entity::Cell => self.topology.all_cells(),
        }
    }

    /// How many cells it has of each type.
    pub fn cell_counts(&self) -> BTreeMap<CellType, usize> {
        let mut counts = BTreeMap::new();
        for run in self.topology.runs() {
            *counts.entry(run.cell_type).or_default() += run.cells.len();
        }
        counts
    }

    /// Refuses `what`, which lives on `other`, unless that is a version of this mesh.
    pub fn check_same(&self, other: &Mesh, what: impl std::fmt::Display) -> Result<()> {
        if self.identity != other.identity {
            refuse!(
                MeshMismatch,
                "{what} is on another mesh ({}) than the rest ({}). A mesh that is read again or \
                 copied is another mesh: build both on one, or project the field.",
                other.describe(),
                self.describe()
            );
        }
        Ok(())
    }

    /// Something derived from this version's coordinates and cells, kept by its type.
    pub fn cached<T: Any + Send + Sync>(
        &self,
        build: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        let known = self.caches.lock().get(&TypeId::of::<T>()).cloned();
        if let Some(known) = known.and_then(|known| known.downcast().ok()) {
            return Ok(known);
        }
        // Built unlocked: the builder may run on the thread pool, beside a request that waits here.
        let built = Arc::new(build()?);
        self.caches.lock().insert(TypeId::of::<T>(), built.clone());
        Ok(built)
    }

    pub fn names(&self, entity: Entity) -> &Arc<Names> {
        &self.names[entity as usize]
    }

    pub fn set_names(&mut self, entity: Entity, names: impl Into<Arc<Names>>) {
        self.names[entity as usize] = names.into();
    }

    /// Those of its file, if it has one that numbers them.
    pub fn numbers(&self, entity: Entity) -> Option<&Arc<Numbers>> {
        self.numbers[entity as usize].as_ref()
    }

    /// Numbers that are not one for each entity count as none.
    pub fn set_numbers(&mut self, entity: Entity, numbers: Option<impl Into<Arc<Numbers>>>) {
        let count = self.all(entity).len();
        self.numbers[entity as usize] = numbers.map(Into::into).filter(|own| own.count == count);
    }

    /// Refuses the first of `positions` that the mesh lacks.
    pub fn check_positions(&self, entity: Entity, positions: &[u32]) -> Result<()> {
        let count = self.all(entity).len();
        if let Some(position) = positions.iter().find(|&&position| position as usize >= count) {
            refuse!(
                UnknownEntity { Entity: position },
                "no {entity} {position}: the mesh has {count}, counted from 0"
            );
        }
        Ok(())
    }

    /// In order of creation.
    pub fn groups(&self, entity: Entity) -> &IndexMap<String, Arc<Group>> {
        &self.groups[entity as usize]
    }

    pub fn group(&self, entity: Entity, name: &str) -> Result<&Arc<Group>> {
        self.groups(entity).get(name).ok_or_else(|| {
            let other = if entity == Entity::Node { Entity::Cell } else { Entity::Node };
            let advice = match self.groups(other).contains_key(name) {
                true => format!("That is a group of {other}s."),
                false => suggest(name, self.groups(entity).keys().map(String::as_str)),
            };
            refusal!(UnknownGroup, "the mesh has no {entity} group {name:?}. {advice}")
        })
    }

    /// A repeated member counts once, at its first place. A taken name is refused.
    pub fn add_group(&mut self, entity: Entity, name: &str, mut members: Vec<u32>) -> Result<()> {
        if name.is_empty() {
            refuse!(InvalidArgument, "a {entity} group needs a name");
        }
        if self.groups(entity).contains_key(name) {
            refuse!(NameTaken, "the mesh already has a {entity} group {name:?}");
        }
        self.check_positions(entity, &members).map_err(|e| e.within(format!("group {name:?}")))?;
        let set = EntitySet::from_members(&members);
        if set.len() < members.len() {
            members = members.into_iter().unique().collect();
        }
        let group = Group { members: members.into(), set, nodes_of_cells: OnceLock::new() };
        self.insert_group(entity, name.to_owned(), Arc::new(group));
        Ok(())
    }

    /// Shares a group that is known to fit this mesh.
    pub fn insert_group(&mut self, entity: Entity, name: String, group: Arc<Group>) {
        self.groups[entity as usize].insert(name, group);
    }

    pub fn retain_groups(&mut self, entity: Entity, keep: impl Fn(&str) -> bool) {
        self.groups[entity as usize].retain(|name, _| keep(name));
    }

    /// Whether there was such a group.
    pub fn remove_group(&mut self, entity: Entity, name: &str) -> bool {
        self.groups[entity as usize].shift_remove(name).is_some()
    }
}

impl Summary for Mesh {
    fn describe(&self) -> String {
        let cells = self.cell_counts().into_iter().map(|(kind, count)| format!(", {count} {kind}"));
        format!("{}D, {} nodes{}", self.dimension, self.node_count(), cells.format(""))
    }

    fn bytes(&self) -> u64 {
        let groups = self.groups.iter().flat_map(IndexMap::values);
        3 * self.coordinates[0].bytes()
            + self.topology.connectivity().bytes()
            + self.names.iter().map(|names| names.bytes()).sum::<u64>()
            + self.numbers.iter().flatten().map(|own| own.listed.bytes()).sum::<u64>()
            + groups.map(|group| group.members.bytes()).sum::<u64>()
    }
}
