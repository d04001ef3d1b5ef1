//! One VTU file. Its pieces are put end to end, and cells keep the file's order.

use indexmap::IndexMap;
use itertools::Itertools;

use super::arrays::{Array, Storage};
use super::{GROUP_PREFIX, TIME, cells, xml};
use crate::source::Bytes;
use crate::{Source, text};
use engine::concept::{Buffer, Entity, Mesh, Topology};
use engine::context::Context;
use engine::element::CellType;
use engine::element::vector::{cross, dot, sub};
use engine::error::{Result, refusal, refuse};
use engine::warning::Code;

pub struct Grid<'a> {
    context: &'a dyn Context,
    file: Bytes<'a>,
    storage: Storage,
    pub version: String,
    pieces: Vec<Piece>,
    time: Option<Array>,
}

struct Piece {
    /// Of nodes, then of cells.
    counts: [usize; 2],
    /// By the tag that they are in, and their name.
    arrays: IndexMap<(String, String), Array>,
}

fn data_tag(entity: Entity) -> &'static str {
    if entity == Entity::Node { "PointData" } else { "CellData" }
}

impl<'a> Grid<'a> {
    pub fn open(context: &'a dyn Context, source: &Source<'a>) -> Result<Self> {
        let file = xml::load(context, source)?;
        let tags = xml::tags(&file)?;
        let root = tags
            .iter()
            .find(|tag| tag.name == "VTKFile")
            .ok_or_else(|| refusal!(BadFile, "it has no <VTKFile>"))?;
        if let Some(other) = root.get("type").filter(|&kind| kind != "UnstructuredGrid") {
            refuse!(
                Unsupported,
                "it is a VTK file of type {}: save it as one unstructured grid (VTU)",
                text::quote(other.as_bytes())
            );
        }
        let (mut pieces, mut time) = (Vec::<Piece>::new(), None);
        for tag in &tags {
            match (tag.name.as_str(), tag.parent.as_str(), pieces.last_mut()) {
                ("Piece", ..) => {
                    let counts = [tag.count("NumberOfPoints")?, tag.count("NumberOfCells")?]
                        .map(Option::unwrap_or_default);
                    counts.iter().try_for_each(|&count| {
                        context.limits().check_entities("a piece's count", count as u64)
                    })?;
                    pieces.push(Piece { counts, arrays: IndexMap::new() });
                }
                ("DataArray", "FieldData", _) if matches!(tag.get("Name"), Some(TIME | "TIME")) => {
                    time = Some(Array::of(tag)?)
                }
                (
                    "DataArray" | "Array",
                    "Points" | "Cells" | "PointData" | "CellData",
                    Some(piece),
                ) => {
                    let array = Array::of(tag)?;
                    let name = if tag.parent == "Points" { "" } else { &array.name };
                    if let Some(first) =
                        piece.arrays.insert((tag.parent.clone(), name.to_owned()), array)
                    {
                        refuse!(
                            BadFile,
                            "two arrays of a <{}> are named {:?}",
                            tag.parent,
                            first.name
                        );
                    }
                }
                _ => {}
            }
        }
        pieces.retain(|piece| piece.counts != [0, 0]);
        let (storage, version) =
            (Storage::of(&file, root, &tags)?, root.get("version").unwrap_or_default().to_owned());
        Ok(Self { context, file, storage, version, pieces, time })
    }

    pub fn count(&self, entity: Entity) -> usize {
        self.pieces.iter().map(|piece| piece.counts[entity as usize]).sum()
    }

    pub fn time(&self) -> Option<f64> {
        let values = self.time.as_ref()?.read(self.context, &self.file, &self.storage, 1).ok()?;
        values.first().copied().filter(|time| time.is_finite())
    }

    /// The arrays on nodes or on cells.
    pub fn data(&self, entity: Entity) -> impl Iterator<Item = &Array> {
        let arrays = self.pieces.iter().take(1).flat_map(|piece| &piece.arrays);
        arrays.filter(move |((parent, _), _)| parent == data_tag(entity)).map(|(_, array)| array)
    }

    fn read(
        &self,
        piece: &Piece,
        (parent, name): (&str, &str),
        rows: usize,
        components: usize,
    ) -> Result<Vec<f64>> {
        match piece.arrays.get(&(parent.to_owned(), name.to_owned())) {
            Some(array) if array.components == components => {
                array.read(self.context, &self.file, &self.storage, rows)
            }
            _ if rows == 0 => Ok(Vec::new()),
            _ => refuse!(
                BadFile,
                "a piece's <{parent}> has no array {name:?} of {components} components"
            ),
        }
    }

    /// Some of the `width` components of an array on nodes or on cells.
    pub fn columns(
        &self,
        entity: Entity,
        name: &str,
        width: usize,
        picked: &[usize],
    ) -> Result<Vec<Buffer<f64>>> {
        self.gather(entity, (data_tag(entity), name), width, picked)
    }

    fn gather(
        &self,
        entity: Entity,
        key: (&str, &str),
        width: usize,
        picked: &[usize],
    ) -> Result<Vec<Buffer<f64>>> {
        let tables: Vec<_> = self
            .pieces
            .iter()
            .map(|piece| self.read(piece, key, piece.counts[entity as usize], width))
            .try_collect()?;
        let column = |&component: &usize| {
            let mut values = self.context.allocate(self.count(entity))?;
            let rows = tables.iter().flat_map(|table| table.chunks_exact(width));
            values
                .iter_mut()
                .zip(rows)
                .for_each(|(value, row)| *value = row.get(component).copied().unwrap_or(0.0));
            Ok(values.freeze())
        };
        picked.iter().map(column).collect()
    }

    pub fn mesh(&self) -> Result<Mesh> {
        let points = self
            .pieces
            .first()
            .and_then(|piece| piece.arrays.get(&("Points".to_owned(), String::new())));
        let width = points.map_or(3, |points| points.components.clamp(2, 3));
        let axes = self.gather(Entity::Node, ("Points", ""), width, &[0, 1, 2])?;
        let (mut counts, mut connectivity, mut first_node) = (Vec::new(), Vec::new(), 0);
        for piece in &self.pieces {
            self.read_cells(piece, first_node, &mut counts, &mut connectivity)?;
            first_node += piece.counts[0];
        }
        if counts.is_empty() {
            refuse!(BadFile, "it has no cell");
        }
        let topology = Topology::new(first_node, counts, connectivity.into())?;
        let mut mesh = Mesh::new([0, 1, 2].map(|axis| axes[axis].clone()), topology)?;
        self.mend_wedges(&mut mesh)?;
        for entity in [Entity::Node, Entity::Cell] {
            for (array, name) in
                self.data(entity).filter_map(|array| Some((array, group_name(array)?)))
            {
                let marks = self.columns(entity, &array.name, 1, &[0])?;
                mesh.add_group(
                    entity,
                    name,
                    marks[0].iter().positions(|&mark| mark != 0.0).map(|at| at as u32).collect(),
                )?;
            }
        }
        Ok(mesh)
    }

    fn read_cells(
        &self,
        piece: &Piece,
        first_node: usize,
        counts: &mut Vec<(CellType, usize)>,
        connectivity: &mut Vec<u32>,
    ) -> Result<()> {
        let [node_count, cell_count] = piece.counts;
        let read = |name, rows| self.read(piece, ("Cells", name), rows, 1);
        let (types, ends) = (read("types", cell_count)?, read("offsets", cell_count)?);
        let nodes = read("connectivity", ends.last().map_or(0, |&end| end as usize))?;
        if let Some(node) = nodes.iter().find(|&&node| !(0.0..node_count as f64).contains(&node)) {
            refuse!(
                BadFile,
                "a cell has node {node}, but its piece has {node_count} nodes, counted from 0"
            );
        }
        let mut start = 0;
        for (cell, (&number, &end)) in types.iter().zip(&ends).enumerate() {
            let row = nodes
                .get(start..end as usize)
                .ok_or_else(|| refusal!(BadFile, "the offsets go back at cell {cell}"))?;
            let Some((cell_type, order)) = cells::recognise(number as i64, row.len()) else {
                refuse!(
                    Unsupported,
                    "cell {cell} has VTK type {number} and {} nodes, which a mesh here cannot hold (polygons, polyhedra, high orders)",
                    row.len()
                );
            };
            let first = connectivity.len();
            connectivity.resize(first + row.len(), 0);
            order.iter().zip(row).for_each(|(&position, &node)| {
                connectivity[first + position] = (first_node + node as usize) as u32
            });
            match counts.last_mut() {
                Some((last, count)) if *last == cell_type => *count += 1,
                _ => counts.push((cell_type, 1)),
            }
            start += row.len();
        }
        Ok(())
    }

    /// Wedges that are all inside out are in the order that VTK had up to version 9.3.
    fn mend_wedges(&self, mesh: &mut Mesh) -> Result<()> {
        let topology = mesh.topology().clone();
        let wedges = topology.cells_where(|cell_type| cell_type.linear() == CellType::Penta6);
        let is_inverted = |cell| {
            let [a, b, c, d] =
                [0, 1, 2, 3].map(|corner| mesh.point(topology.cell_nodes(cell)[corner] as usize));
            dot(cross(sub(b, a), sub(c, a)), sub(d, a)) < 0.0
        };
        if wedges.is_empty() || !wedges.iter().all(is_inverted) {
            return Ok(());
        }
        let mut connectivity = topology.connectivity().to_vec();
        for run in topology.runs().iter().filter(|run| wedges.contains(run.cells.start)) {
            let width = run.cell_type.node_count();
            let rows = topology.nodes_of_run(run.cells.clone()).chunks_exact(width);
            let mirrored = rows.flat_map(|row| {
                cells::MIRRORED_WEDGE[..width].iter().map(|&position| row[position])
            });
            connectivity[run.offset..]
                .iter_mut()
                .zip(mirrored)
                .for_each(|(slot, node)| *slot = node);
        }
        self.context.warn(
            Code::WedgesTurned,
            "all wedges are inside out, as VTK had them up to version 9.3: they are turned",
        );
        mesh.reorder_cell_nodes(connectivity.into())
    }
}

/// The group whose members an array marks.
pub fn group_name(array: &Array) -> Option<&str> {
    array
        .name
        .strip_prefix(GROUP_PREFIX)
        .filter(|name| !name.is_empty() && array.is_integer() && array.components == 1)
}
