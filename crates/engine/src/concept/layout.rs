//! Where a field's values sit.
//!
//! A *place* is a sub-point of a point of an entity. The entity is a node for a nodal field, and
//! a cell for any other. A column holds one value a place, ordered `[entity][point][sub-point]`.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::model::Elements;
use super::{Entity, EntitySet, Mesh, Model, Topology};
use crate::element::{Family, Location};

/// The places of one entity.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub points: usize,
    pub sub_points: usize,
    /// Where the points are, for a field on Gauss points.
    pub family: Option<Arc<Family>>,
}

impl Shape {
    pub fn points(points: usize) -> Self {
        Self { points, sub_points: 1, family: None }
    }

    pub fn gauss_points(family: Arc<Family>) -> Self {
        Self { points: family.len(), sub_points: 1, family: Some(family) }
    }
}

/// Consecutive entities of one shape. On Gauss points, cell nodes and cells, they have one type.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub entities: Range<usize>,
    /// The first entity's first place.
    pub start: usize,
    pub shape: Shape,
}

impl Block {
    /// The number of places of each entity.
    #[inline]
    pub fn width(&self) -> usize {
        self.shape.points * self.shape.sub_points
    }

    /// The places of some of this block's entities.
    #[inline]
    pub fn places(&self, entities: Range<usize>) -> Range<usize> {
        let place = |entity| self.start + (entity - self.entities.start) * self.width();
        place(entities.start)..place(entities.end)
    }

    #[inline]
    pub fn tile(&self, entities: Range<usize>) -> Tile<'_> {
        Tile { block: self, places: self.places(entities.clone()), entities }
    }
}

/// Consecutive entities of one block, and their places.
#[derive(Clone, Debug)]
pub struct Tile<'a> {
    pub block: &'a Block,
    pub entities: Range<usize>,
    pub places: Range<usize>,
}

impl Tile<'_> {
    /// The places of some of its entities, counted from the tile's first place.
    #[inline]
    pub fn offsets(&self, entities: Range<usize>) -> Range<usize> {
        let offset = |entity| (entity - self.entities.start) * self.block.width();
        offset(entities.start)..offset(entities.end)
    }
}

/// The places of all entities, block by block. An entity outside the blocks has none.
#[derive(Debug)]
pub struct Places {
    blocks: Vec<Block>,
    covered: EntitySet,
    nodes: OnceLock<EntitySet>,
}

impl Places {
    /// One place for each of `all`, which is all nodes or all cells of a mesh.
    pub fn one_each(all: &EntitySet) -> Self {
        let block = Block { entities: 0..all.len(), start: 0, shape: Shape::points(1) };
        Self { blocks: vec![block], covered: all.clone(), nodes: OnceLock::new() }
    }

    /// The ranges of cells are ascending and do not overlap. They are cut where the cell type
    /// changes and joined where nothing does, so equal places have equal blocks.
    pub fn of_cells(
        topology: &Topology,
        shapes: impl IntoIterator<Item = (Range<usize>, Shape)>,
    ) -> Self {
        let mut blocks: Vec<Block> = Vec::new();
        let mut start = 0;
        for (mut cells, shape) in shapes {
            while !cells.is_empty() {
                let run = &topology.run_of(cells.start).cells;
                let entities = cells.start..cells.end.min(run.end);
                cells.start = entities.end;
                let size = entities.len() * shape.points * shape.sub_points;
                match blocks.last_mut() {
                    Some(last)
                        if last.entities.end == entities.start
                            && entities.start != run.start
                            && last.shape == shape =>
                    {
                        last.entities.end = entities.end;
                    }
                    _ if size == 0 => {}
                    _ => blocks.push(Block { entities, start, shape: shape.clone() }),
                }
                start += size;
            }
        }
        Self::from_blocks(blocks)
    }

    /// One place for each node of each of these cells.
    pub fn of_cell_nodes(topology: &Topology, cells: &EntitySet) -> Self {
        let shapes = topology.runs().iter().flat_map(|run| {
            let shape = Shape::points(run.cell_type.node_count());
            cells.runs_in(run.cells.clone()).map(move |cells| (cells, shape.clone()))
        });
        Self::of_cells(topology, shapes)
    }

    /// The inverse of [`blocks`](Self::blocks).
    pub fn from_blocks(blocks: Vec<Block>) -> Self {
        let covered = EntitySet::from_ranges(blocks.iter().map(|block| block.entities.clone()));
        Self { blocks, covered, nodes: OnceLock::new() }
    }

    /// The same points, each with the number of sub-points that `count` gives for its cell.
    pub fn with_sub_points(&self, topology: &Topology, count: impl Fn(usize) -> usize) -> Self {
        let cells = self.blocks.iter().flat_map(|b| b.entities.clone().map(move |cell| (b, cell)));
        let shape = |block: &Block, cell| Shape { sub_points: count(cell), ..block.shape.clone() };
        Self::of_cells(topology, cells.map(|(block, cell)| (cell..cell + 1, shape(block, cell))))
    }

    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// The entities that have places.
    pub fn covered(&self) -> &EntitySet {
        &self.covered
    }

    /// All nodes of some of the cells that have places.
    pub fn nodes_of(&self, topology: &Topology, cells: &EntitySet) -> EntitySet {
        let find = || topology.nodes_of_cells(cells);
        if *cells == self.covered { self.nodes.get_or_init(find).clone() } else { find() }
    }

    /// The length of a column.
    pub fn len(&self) -> usize {
        self.blocks.last().map_or(0, |last| last.places(last.entities.clone()).end)
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn has_sub_points(&self) -> bool {
        self.blocks.iter().any(|block| block.shape.sub_points > 1)
    }

    #[inline]
    pub fn block_of(&self, entity: usize) -> Option<&Block> {
        let at = self.blocks.partition_point(|block| block.entities.end <= entity);
        self.blocks.get(at).filter(|block| block.entities.start <= entity)
    }

    /// One entity's places: an empty range if it has none.
    #[inline]
    pub fn of(&self, entity: usize) -> Range<usize> {
        self.block_of(entity).map_or(0..0, |block| block.places(entity..entity + 1))
    }

    /// The entity, point and sub-point of a place, all from 0.
    pub fn locate(&self, place: usize) -> (usize, usize, usize) {
        let block = &self.blocks[self.blocks.partition_point(|block| block.start <= place) - 1];
        let (rank, inner) =
            ((place - block.start) / block.width(), (place - block.start) % block.width());
        let sub_points = block.shape.sub_points;
        (block.entities.start + rank, inner / sub_points, inner % sub_points)
    }

    /// The parts of its blocks that lie among `entities`.
    pub fn tiles_in(&self, entities: Range<usize>) -> impl Iterator<Item = Tile<'_>> {
        let Range { start, end } = entities;
        let first = self.blocks.partition_point(|block| block.entities.end <= start);
        let blocks = self.blocks[first..].iter().take_while(move |b| b.entities.start < end);
        blocks.map(move |b| b.tile(start.max(b.entities.start)..end.min(b.entities.end)))
    }

    /// The runs of places that the members of `set` have, in ascending order.
    pub fn tiles_of<'a>(&'a self, set: &'a EntitySet) -> impl Iterator<Item = Tile<'a>> {
        let runs =
            |block: &'a Block| set.runs_in(block.entities.clone()).map(|run| block.tile(run));
        self.blocks.iter().flat_map(runs)
    }

    /// All blocks, cut into tiles of at most `size` places, or of one entity if that has more.
    pub fn tiles(&self, size: usize) -> impl Iterator<Item = Tile<'_>> {
        self.blocks.iter().flat_map(move |block| {
            let step = (size / block.width()).max(1);
            let starts = block.entities.clone().step_by(step);
            starts.map(move |start| {
                block.tile(start..block.entities.end.min(start.saturating_add(step)))
            })
        })
    }

    /// Whether a column of one is also a column of the other. Families are not compared.
    pub fn matches(&self, other: &Self) -> bool {
        let counts = |b: &Block| (b.entities.clone(), b.shape.points, b.shape.sub_points);
        std::ptr::eq(self, other)
            || self.blocks.iter().map(counts).eq(other.blocks.iter().map(counts))
    }
}

/// Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Layout {
    pub location: Location,
    pub mesh: Arc<Mesh>,
    /// The model that gave the places. A field on cells that was read without one has none.
    pub elements: Option<Arc<Elements>>,
    pub option: Option<String>,
    pub places: Arc<Places>,
}

impl Layout {
    /// One place for every node of the mesh.
    pub fn nodes(mesh: &Arc<Mesh>) -> Self {
        Self::without_model(Location::Nodes, mesh, Places::one_each(mesh.all(Entity::Node)))
    }

    /// One place for every cell of the mesh (code_aster: CART).
    pub fn regions(mesh: &Arc<Mesh>) -> Self {
        Self::without_model(Location::Regions, mesh, Places::one_each(mesh.all(Entity::Cell)))
    }

    pub fn without_model(location: Location, mesh: &Arc<Mesh>, places: Places) -> Self {
        Self {
            location,
            mesh: mesh.clone(),
            elements: None,
            option: None,
            places: Arc::new(places),
        }
    }

    pub fn model(&self) -> Option<Model> {
        Some(Model { mesh: self.mesh.clone(), elements: self.elements.clone()? })
    }

    pub fn entity(&self) -> Entity {
        if self.location == Location::Nodes { Entity::Node } else { Entity::Cell }
    }

    /// The name of a place's node or cell.
    pub fn name_entity(&self, place: usize) -> String {
        self.mesh.name(self.entity(), self.places.locate(place).0)
    }

    /// A place in words, for a message: `cell M3, point 2`. Points count from 1 there.
    pub fn name_place(&self, place: usize) -> String {
        let (entity, point, sub_point) = self.places.locate(place);
        let mut text = format!("{} {}", self.entity(), self.mesh.name(self.entity(), entity));
        if matches!(self.location, Location::GaussPoints | Location::CellNodes) {
            text += &format!(", point {}", point + 1);
        }
        if self.places.has_sub_points() {
            text += &format!(", sub-point {}", sub_point + 1);
        }
        text
    }
}
