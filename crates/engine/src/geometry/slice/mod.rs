//! Meshes that lie within another one: where a value has a level, and the skin.

mod cell_nodes;
mod lattice;
mod level;
mod march;
mod middles;
mod numbering;
mod pieces;
mod polygon;
mod rings;
mod unfold;
mod whole;

use std::collections::BTreeMap;

use itertools::izip;

pub use self::cell_nodes::CellNodes;
pub use self::level::Heights;
use self::march::Marcher;
use self::numbering::{Numbering, Owner, drop_repeated_sides};
use self::pieces::{Origin, Piece, Pieces};
use self::unfold::Sheet;
use self::whole::WholeCells;
use super::cell_map::CellMap;
use super::locate::of_dimension;
use super::node_rows::prefetch_cell;
use super::outer_faces::bounding_faces;
use super::vector::{Vector, add};
use crate::concept::{BufferMut, EntitySet, Mesh, Topology};
use crate::context::Context;
use crate::element::{CellType, Side};
use crate::error::Result;
use crate::tasks::{self, run_tasks, sort_by};

/// Cells in one task.
const TASK: usize = 512;
/// About what a point takes once it is numbered: its number, its owner and its place.
const POINT_BYTES: usize = 80;
/// Likewise a node of a new cell, with its share of that cell.
const SLOT_BYTES: usize = 12;

/// One unfolding moves a node once, and seldom leaves a fold to the next.
const UNFOLDINGS: usize = 4;

/// A point of the mesh that was cut: a cell, and reference coordinates in it.
pub type Place = (u32, Vector);

pub struct Slice {
    /// Its cells come type by type, and then in the order of their parents. It may have none.
    pub mesh: Mesh,
    /// The cell that holds each of its cells.
    pub parents: Vec<u32>,
    pub cell_nodes: CellNodes,
    /// Where each of its nodes is, in one of the parents.
    pub nodes: Vec<Place>,
    /// For each of its nodes, that of the mesh which it is, if it is one.
    pub source_nodes: Vec<Option<u32>>,
    /// The cells that lie wholly at the level, and so give nothing.
    pub level_cells: EntitySet,
}

impl Slice {
    /// Where `cells` have this level. Its faces look towards higher values. A plane's pieces are
    /// quadratic in quadratic cells. If they are `for_integrals`, they are so in all cells, and no
    /// quadratic cell is cut whole.
    pub fn at_level(
        context: &dyn Context,
        (mesh, cells): (&Mesh, &[u32]),
        (heights, level): (&Heights, f64),
        for_integrals: bool,
    ) -> Result<Self> {
        let is_plane = heights.normal.is_some();
        let whole = match is_plane && !for_integrals {
            true => WholeCells::find(context, (mesh, cells), (heights, level))?,
            false => WholeCells::default(),
        };
        let has_middles = [is_plane && for_integrals, is_plane];
        let marcher = Marcher { mesh, heights, level, has_middles, whole };
        let batches = run_tasks(context, cells.chunks(TASK).collect(), |cells| {
            let made = marcher.march(cells);
            context.reserve(made.bytes())?;
            Ok(made)
        })?;
        Self::assemble(context, mesh, batches, heights.normal)
    }

    /// The sides that only one of the `cells` which fill their space has, looking outwards, and
    /// the other cells as they are.
    pub fn skin(context: &dyn Context, mesh: &Mesh, cells: &EntitySet) -> Result<Self> {
        const NODES: [usize; 9] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
        let (topology, filling) =
            (mesh.topology(), of_dimension(mesh, cells, Some(mesh.dimension())));
        let outer = bounding_faces(context, topology, &filling)?;
        let mut sides: Vec<(u32, Side)> = outer.map(|(cell, side)| (cell, *side)).collect();
        for cell in cells.difference(&filling).iter() {
            let cell_type = topology.cell_type(cell);
            sides.push((cell as u32, Side { cell_type, nodes: &NODES[..cell_type.node_count()] }));
        }
        sort_by(&mut sides, |a, b| (a.0, a.1.nodes).cmp(&(b.0, b.1.nodes)));
        let batches = run_tasks(context, sides.chunks(TASK).collect(), |sides| {
            let mut made = Pieces::default();
            for (cell, side) in sides {
                let (cell_type, nodes) = topology.cell(*cell as usize);
                let jacobian =
                    CellMap::of_nodes(cell_type, mesh.axes(), nodes).jacobian(cell_type.centre());
                let is_turned = side.cell_type != cell_type && jacobian.determinant() < 0.0;
                let origin = Origin::Side { is_above: false };
                made.push_side((*cell as usize, cell_type, nodes), side, origin, is_turned);
            }
            context.reserve(made.bytes())?;
            Ok(made)
        })?;
        Self::assemble(context, mesh, batches, None)
    }

    fn assemble(
        context: &dyn Context,
        source: &Mesh,
        mut batches: Vec<Pieces>,
        normal: Option<Vector>,
    ) -> Result<Self> {
        let slot_count: usize = batches.iter().map(|batch| batch.slots.len()).sum();
        context.limits().check_entities("the number of the new cells' nodes", slot_count as u64)?;
        let point_count: usize = batches.iter().map(|batch| batch.points.len()).sum();
        context.reserve((point_count * POINT_BYTES + slot_count * SLOT_BYTES) as u64)?;
        drop_repeated_sides(context, &mut batches)?;
        let mut numbering = Numbering::new(context, &batches)?;
        if let Some(normal) = normal {
            middles::settle(context, (source, normal), &mut batches, &mut numbering)?;
        }

        let mut counts: BTreeMap<CellType, usize> = BTreeMap::new();
        for batch in &batches {
            for same in batch.pieces.chunk_by(|a, b| a.cell_type == b.cell_type) {
                *counts.entry(same[0].cell_type).or_default() += same.len();
            }
        }
        let owners = &numbering.owners;
        let mut coordinates = coordinates(context, source, &batches, owners)?;
        let placed = |owner: &Owner| {
            let point = owner.point(&batches);
            ((owner.parent, point.at), point.node())
        };
        let (listed, (mut nodes, source_nodes)) = tasks::join(
            || Listed::new(&batches, &numbering, &counts),
            || -> (Vec<Place>, Vec<Option<u32>>) { owners.iter().map(placed).unzip() },
        );
        let topology = Topology::new(nodes.len(), counts, listed.connectivity.into())?;
        let mut cell_nodes = CellNodes { batches, cells: listed.cells };
        let triangles = topology.runs().iter().find(|run| run.cell_type == CellType::Tria6);
        if let Some((normal, run)) = normal.zip(triangles) {
            let triangles = topology.nodes_of_run(run.cells.clone()).as_chunks().0;
            for _ in 0..UNFOLDINGS {
                let axes = coordinates.each_ref().map(|own| &own[..]);
                let sheet = Sheet { triangles, axes, normal };
                let moves = sheet.unfold(context, |node| source_nodes[node].is_some())?;
                for moved in &moves {
                    let cells = moved.triangles.map(|rank| run.cells.start + rank);
                    let parents = (source, &listed.parents[..]);
                    if let Some(place) = cell_nodes.follow(&topology, parents, cells, moved) {
                        nodes[moved.node] = place;
                        (0..3).for_each(|axis| coordinates[axis][moved.node] = moved.to[axis]);
                    }
                }
                if moves.is_empty() {
                    break;
                }
            }
        }
        let level_cells: Vec<u32> =
            cell_nodes.batches.iter().flat_map(|own| &own.level_cells).copied().collect();
        Ok(Self {
            mesh: Mesh::new(coordinates.map(BufferMut::freeze), topology)?,
            parents: listed.parents,
            cell_nodes,
            nodes,
            source_nodes,
            level_cells: EntitySet::from_members(&level_cells),
        })
    }
}

/// A slice's cells, type by type.
struct Listed {
    connectivity: Vec<u32>,
    parents: Vec<u32>,
    cells: Vec<(u32, u32)>,
}

impl Listed {
    fn new(batches: &[Pieces], numbering: &Numbering, counts: &BTreeMap<CellType, usize>) -> Self {
        let length = counts.iter().map(|(cell_type, count)| cell_type.node_count() * count).sum();
        let mut connectivity = Vec::with_capacity(length);
        let mut parents = Vec::with_capacity(counts.values().sum());
        let mut cells = Vec::with_capacity(counts.values().sum());
        for &cell_type in counts.keys() {
            for ((batch, numbers), rank) in batches.iter().zip(&numbering.numbers).zip(0..) {
                let is_of_type = |piece: &&Piece| piece.cell_type == cell_type;
                for piece in batch.pieces.iter().filter(is_of_type) {
                    let points = batch.slots[piece.slots()].iter();
                    connectivity.extend(points.map(|&point| numbers[point as usize]));
                    parents.push(piece.parent);
                    cells.push((rank, piece.first));
                }
            }
        }
        Self { connectivity, parents, cells }
    }
}

fn coordinates(
    context: &dyn Context,
    source: &Mesh,
    batches: &[Pieces],
    owners: &[Owner],
) -> Result<[BufferMut<f64>; 3]> {
    const NODES: usize = 8 * TASK;
    let axis = || context.allocate::<f64>(owners.len());
    let mut axes = [axis()?, axis()?, axis()?];
    let [x, y, z] = axes.each_mut().map(|axis| axis.chunks_mut(NODES));
    run_tasks(context, izip!(owners.chunks(NODES), x, y, z).collect(), |(owners, x, y, z)| {
        let mut slots = izip!(x, y, z);
        let cells = owners.chunk_by(|a, b| a.parent == b.parent);
        let mut later = cells.clone().skip(3);
        for owners in cells {
            if let Some(later) = later.next() {
                prefetch_cell(source.topology(), later[0].parent as usize, &source.axes());
            }
            let (cell_type, nodes) = source.topology().cell(owners[0].parent as usize);
            let origin = source.point(nodes[0] as usize);
            let map = CellMap::of_nodes(cell_type, source.axes(), nodes);
            for (owner, (x, y, z)) in owners.iter().zip(&mut slots) {
                let point = owner.point(batches);
                [*x, *y, *z] = match point.node() {
                    Some(node) => source.point(node as usize),
                    None => add(origin, map.position(point.at)),
                };
            }
        }
        Ok(())
    })?;
    Ok(axes)
}
