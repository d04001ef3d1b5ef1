//! Makes a mesh of nodes and cells that a file knows by their numbers.

use indexmap::IndexMap;

use crate::tags::TagMap;
use engine::checkpoint;
use engine::concept::{Entity, Mesh, Numbers, Topology};
use engine::context::Context;
use engine::element::CellType;
use engine::error::{Result, refuse};

/// Nodes and cells keep the order in which they are added. A cell may come before its nodes.
pub struct MeshBuilder {
    axes: [Vec<f64>; 3],
    counts: Vec<(CellType, usize)>,
    /// The positions of the cells' nodes.
    connectivity: Vec<u32>,
    /// The places in it of the nodes that came after their cells, each with its number.
    awaited: Vec<(usize, i64)>,
    /// These three are for nodes, then for cells.
    numbers: [Vec<i64>; 2],
    positions: [TagMap; 2],
    groups: [IndexMap<String, Vec<u32>>; 2],
}

impl MeshBuilder {
    /// The file's size bounds the memory that large numbers take.
    pub fn new(file_bytes: usize) -> Self {
        Self {
            axes: Default::default(),
            counts: Vec::new(),
            connectivity: Vec::new(),
            awaited: Vec::new(),
            numbers: Default::default(),
            positions: [TagMap::new(file_bytes), TagMap::new(file_bytes)],
            groups: Default::default(),
        }
    }

    /// Gives its position. A number that is taken is refused, here and for cells.
    pub fn add_node(&mut self, number: i64, point: [f64; 3]) -> Result<u32> {
        let position = self.add(Entity::Node, number)?;
        for (axis, coordinate) in self.axes.iter_mut().zip(point) {
            axis.push(coordinate);
        }
        Ok(position)
    }

    /// `nodes` are numbers, in our order. Gives its position.
    pub fn add_cell(&mut self, number: i64, cell_type: CellType, nodes: &[i64]) -> Result<u32> {
        if nodes.len() != cell_type.node_count() {
            refuse!(BadFile, "cell {number} is a {cell_type}, but has {} nodes", nodes.len());
        }
        let position = self.add(Entity::Cell, number)?;
        checkpoint::before_growth(&self.connectivity, nodes.len());
        let places = nodes.iter().zip(self.connectivity.len()..);
        self.connectivity.extend(places.map(|(&node, at)| {
            self.positions[Entity::Node as usize].get(node).unwrap_or_else(|| {
                checkpoint::before_growth(&self.awaited, 1);
                self.awaited.push((at, node));
                0
            })
        }));
        match self.counts.last_mut() {
            Some((last, count)) if *last == cell_type => *count += 1,
            _ => self.counts.push((cell_type, 1)),
        }
        Ok(position)
    }

    fn add(&mut self, entity: Entity, number: i64) -> Result<u32> {
        let position = self.numbers[entity as usize].len() as u32;
        if !self.positions[entity as usize].insert(number, position) {
            refuse!(BadFile, "{entity} {number} is defined twice");
        }
        self.numbers[entity as usize].push(number);
        Ok(position)
    }

    pub fn position(&self, entity: Entity, number: i64) -> Option<u32> {
        self.positions[entity as usize].get(number)
    }

    /// The positions of a group's members, to add to. A repeated one counts once.
    pub fn group(&mut self, entity: Entity, name: &str) -> &mut Vec<u32> {
        self.groups[entity as usize].entry(name.to_owned()).or_default()
    }

    /// The mesh, and where each number of a node, then of a cell, is in it.
    pub fn finish(mut self, context: &dyn Context) -> Result<(Mesh, [TagMap; 2])> {
        if self.counts.is_empty() {
            refuse!(BadFile, "it has no cell");
        }
        for (entity, numbers) in [Entity::Node, Entity::Cell].iter().zip(&self.numbers) {
            let what = format!("the number of {entity}s");
            context.limits().check_entities(&what, numbers.len() as u64)?;
        }
        for (at, node) in std::mem::take(&mut self.awaited) {
            let Some(position) = self.position(Entity::Node, node) else {
                refuse!(BadFile, "cell {} has node {node}, which is not defined", self.cell_at(at));
            };
            self.connectivity[at] = position;
        }
        let topology = Topology::new(self.axes[0].len(), self.counts, self.connectivity.into())?;
        let mut mesh = Mesh::new(self.axes.map(Into::into), topology)?;
        let entities = [Entity::Node, Entity::Cell].into_iter();
        for ((entity, numbers), groups) in entities.zip(self.numbers).zip(self.groups) {
            mesh.set_numbers(entity, Numbers::new(numbers));
            for (name, members) in groups {
                mesh.add_group(entity, &name, members)?;
            }
        }
        Ok((mesh, self.positions))
    }

    /// The number of the cell that holds this item of the connectivity.
    fn cell_at(&self, mut at: usize) -> i64 {
        let mut cell = 0;
        for &(cell_type, count) in &self.counts {
            let within = count.min(at / cell_type.node_count());
            cell += within;
            if within < count {
                break;
            }
            at -= count * cell_type.node_count();
        }
        self.numbers[Entity::Cell as usize][cell]
    }
}
