//! One VTU file. Its pieces are put end to end, and cells keep the file's order.

use std::cell::OnceCell;

use indexmap::IndexMap;
use itertools::Itertools;

use super::arrays::{Array, BEST_COMPRESSION, Storage};
use super::ghosts::{self, Real};
use super::{GROUP_PREFIX, TIME, cells, identity, wedges, xml};
use crate::source::Bytes;
use crate::{Source, text};
use engine::concept::{Buffer, Entity, Mesh, Topology};
use engine::context::Context;
use engine::element::CellType;
use engine::error::{Result, refusal, refuse};

pub struct Grid<'a> {
    context: &'a dyn Context,
    file: Bytes<'a>,
    storage: Storage,
    pub version: String,
    pieces: Vec<Piece>,
    time: Option<Array>,
    /// The names of the arrays that hold those of nodes, then of cells.
    global_ids: [Option<String>; 2],
    real: OnceCell<Result<Option<Real>>>,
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
        let global_ids = [Entity::Node, Entity::Cell].map(|entity| {
            let mut holders = tags.iter().filter(|tag| tag.name == data_tag(entity));
            holders.find_map(|tag| tag.get("GlobalIds")).map(str::to_owned)
        });
        pieces.retain(|piece| piece.counts != [0, 0]);
        let (storage, version) =
            (Storage::of(&file, root, &tags)?, root.get("version").unwrap_or_default().to_owned());
        Ok(Self {
            context,
            file,
            storage,
            version,
            pieces,
            time,
            global_ids,
            real: OnceCell::new(),
        })
    }

    /// With the ghosts.
    fn whole_count(&self, entity: Entity) -> usize {
        self.pieces.iter().map(|piece| piece.counts[entity as usize]).sum()
    }

    pub fn count(&self, entity: Entity) -> Result<usize> {
        Ok(self
            .real()?
            .map_or(self.whole_count(entity), |real| real.positions[entity as usize].len()))
    }

    pub fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    /// The rank of each node's piece.
    pub fn pieces_of_nodes(&self) -> Vec<u32> {
        let ranks = self.pieces.iter().zip(0..);
        ranks.flat_map(|(piece, rank)| std::iter::repeat_n(rank, piece.counts[0])).collect()
    }

    pub fn global_ids(&self, entity: Entity) -> Option<&str> {
        self.global_ids[entity as usize].as_deref()
    }

    fn real(&self) -> Result<Option<&Real>> {
        let real = self.real.get_or_init(|| ghosts::real_part(self.context, self));
        real.as_ref().map(Option::as_ref).map_err(Clone::clone)
    }

    /// The items of the nodes or cells that are no ghosts. `None` if that is all of them.
    pub fn real_rows<T: Copy>(&self, entity: Entity, items: &[T]) -> Result<Option<Vec<T>>> {
        let pick =
            |real: &Real| real.positions[entity as usize].iter().map(|&at| items[at]).collect();
        Ok(self.real()?.map(pick))
    }

    /// An array of one component, with the ghosts, and with zeros for the pieces that lack it.
    pub fn in_any_piece(&self, entity: Entity, name: &str) -> Result<Option<Vec<f64>>> {
        let key = (data_tag(entity).to_owned(), name.to_owned());
        if !self.pieces.iter().any(|piece| piece.arrays.contains_key(&key)) {
            return Ok(None);
        }
        let mut all = Vec::new();
        for piece in &self.pieces {
            let rows = piece.counts[entity as usize];
            if piece.arrays.contains_key(&key) {
                all.extend(self.read(piece, (data_tag(entity), name), rows, 1)?);
            } else if rows > self.file.len().saturating_mul(BEST_COMPRESSION) {
                refuse!(
                    BadFile,
                    "a piece announces {rows} {entity}s in a file of {} bytes",
                    self.file.len()
                );
            } else {
                self.context.reserve(8 * rows as u64)?;
                all.resize(all.len() + rows, 0.0);
            }
        }
        Ok(Some(all))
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

    /// Some of the `width` components of an array on nodes or on cells, without the ghosts.
    pub fn columns(
        &self,
        entity: Entity,
        name: &str,
        width: usize,
        picked: &[usize],
    ) -> Result<Vec<Buffer<f64>>> {
        let real =
            |whole: Buffer<f64>| Ok(self.real_rows(entity, &whole)?.map_or(whole, Buffer::from));
        self.gather(entity, (data_tag(entity), name), width, picked)?
            .into_iter()
            .map(real)
            .collect()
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
            let mut values = self.context.allocate(self.whole_count(entity))?;
            let rows = tables.iter().flat_map(|table| table.chunks_exact(width));
            values
                .iter_mut()
                .zip(rows)
                .for_each(|(value, row)| *value = row.get(component).copied().unwrap_or(0.0));
            Ok(values.freeze())
        };
        picked.iter().map(column).collect()
    }

    /// Its nodes and cells as the file lists them, with the ghosts.
    pub fn whole_mesh(&self) -> Result<Mesh> {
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
        Mesh::new([0, 1, 2].map(|axis| axes[axis].clone()), topology)
    }

    /// Its mesh, without groups.
    pub fn geometry(&self) -> Result<Mesh> {
        let mut mesh = match self.real()? {
            Some(real) => Mesh::new(real.mesh.coordinates().clone(), real.mesh.topology().clone())?,
            None => self.whole_mesh()?,
        };
        wedges::mend(self.context, &mut mesh)?;
        identity::read(self, &mut mesh, Entity::Node)?;
        identity::read(self, &mut mesh, Entity::Cell)?;
        Ok(mesh)
    }

    pub fn mesh(&self) -> Result<Mesh> {
        let mut mesh = self.geometry()?;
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
}

/// Whether an array is a field, and does not only describe the mesh.
pub fn is_field(array: &Array) -> bool {
    let of_mesh = [ghosts::TYPES, ghosts::LEVELS, identity::NUMBERS, identity::NAMES];
    group_name(array).is_none() && !of_mesh.contains(&array.name.as_str())
}

/// The group whose members an array marks.
pub fn group_name(array: &Array) -> Option<&str> {
    array
        .name
        .strip_prefix(GROUP_PREFIX)
        .filter(|name| !name.is_empty() && array.is_integer() && array.components == 1)
}
