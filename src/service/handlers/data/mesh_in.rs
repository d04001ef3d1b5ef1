//! Meshes from a client's numbers.

use itertools::Itertools;
use prost::Message;

use super::wire::Reader;
use crate::service::convert::each;
use crate::service::{Incoming, Job};
use crate::v1;
use engine::concept::{Buffer, Entity, Mesh, Names, Topology};
use engine::element::CellType;
use engine::error::{Result, refusal, refuse, suggest};

pub fn create_mesh(request: &v1::CreateMeshRequest, job: &Job) -> Result<Mesh> {
    if let Some(stored) = &request.stored {
        let inline = v1::CreateMeshRequest {
            workspace: String::new(),
            request_id: String::new(),
            output: None,
            stored: None,
            ..request.clone()
        };
        if inline.encoded_len() > 0 {
            refuse!(InvalidArgument, "give the mesh either inline or as a stored stream");
        }
        return read(&stored.header, Reader::of_file(job, &stored.file)?, job);
    }

    let dimension = dimension(if request.dimension == 0 { 3 } else { request.dimension })?;
    let given = request.coordinates.len();
    if !given.is_multiple_of(dimension) {
        refuse!(InvalidArgument, "{given} coordinates are not {dimension} for each node");
    }
    let nodes = || request.coordinates.chunks_exact(dimension);
    let axis = |axis: usize| nodes().map(|node| node.get(axis).copied().unwrap_or(0.0)).collect();
    let counts = each("cell block", &request.cells, |block| {
        let (cell_type, given) = (cell_type(&block.cell_type)?, block.nodes.len());
        let width = cell_type.node_count();
        if !given.is_multiple_of(width) {
            refuse!(InvalidArgument, "{given} node numbers are not {width} for each {cell_type}");
        }
        Ok((cell_type, given / width))
    })?;
    check_counts(nodes().len() as u64, counts.iter().map(|run| run.1 as u64).sum(), job)?;
    let connectivity = request.cells.iter().flat_map(|block| block.nodes.iter().copied()).collect();
    let topology = Topology::new(nodes().len(), counts, connectivity)?;
    let mut mesh = Mesh::new([0, 1, 2].map(axis), topology)?;
    for (entity, groups, names) in [
        (Entity::Cell, &request.cell_groups, &request.cell_names),
        (Entity::Node, &request.node_groups, &request.node_names),
    ] {
        for group in groups {
            job.context().limits().check_name(&group.name)?;
            mesh.add_group(entity, &group.name, group.members.clone())?;
        }
        set_names(&mut mesh, entity, names.iter().map(String::as_str), job)?;
    }
    Ok(mesh)
}

pub fn upload_mesh(
    request: &v1::UploadMeshRequest,
    rest: Incoming<v1::UploadMeshRequest>,
    job: &Job,
) -> Result<Mesh> {
    read(&request.header, Reader::of_stream(job, request, rest, |message| &mut message.data), job)
}

fn read(header: &Option<v1::MeshHeader>, mut reader: Reader, job: &Job) -> Result<Mesh> {
    let Some(header) = header else { refuse!(InvalidArgument, "the upload needs a header") };
    let (dimension, nodes) = (dimension(header.dimension)?, header.node_count);
    check_counts(nodes, header.cell_count, job)?;
    let groups = [(Entity::Cell, &header.cell_groups), (Entity::Node, &header.node_groups)];
    let names = [(Entity::Node, header.node_name_bytes), (Entity::Cell, header.cell_name_bytes)];
    reader.announce(
        [(nodes, 8 * dimension as u64), (header.cell_count, 1), (header.connectivity_size, 4)]
            .into_iter()
            .chain(groups.iter().flat_map(|(_, groups)| *groups).map(|group| (group.size, 4)))
            .chain(names.map(|(_, bytes)| (bytes, 1))),
    )?;

    let (x, y) = (reader.array(nodes)?, reader.array(nodes)?);
    let z = if dimension == 3 { reader.array(nodes)? } else { zeros(nodes as usize, job)? };
    let counts = runs(&header.cell_types, &reader.array(header.cell_count)?)?;
    let needed: u64 = counts.iter().map(|(kind, count)| (kind.node_count() * count) as u64).sum();
    if needed != header.connectivity_size {
        let (cells, given) = (header.cell_count, header.connectivity_size);
        refuse!(InvalidArgument, "the {cells} cells need {needed} node numbers, not {given}");
    }
    let topology = Topology::new(nodes as usize, counts, reader.array(needed)?)?;
    let mut mesh = Mesh::new([x, y, z], topology)?;
    for (entity, groups) in groups {
        for group in groups {
            job.context().limits().check_name(&group.name)?;
            job.context().limits().check_entities("the size of a group", group.size)?;
            mesh.add_group(entity, &group.name, reader.array(group.size)?.to_vec())?;
        }
    }
    for (entity, bytes) in names {
        let bytes = reader.array(bytes)?;
        let text = str::from_utf8(&bytes).ok().filter(|t| t.is_empty() || t.ends_with('\0'));
        let text = text.ok_or_else(|| {
            refusal!(InvalidArgument, "the names of the {entity}s must be UTF-8, each ended by 0")
        })?;
        set_names(&mut mesh, entity, text.split_terminator('\0'), job)?;
    }
    reader.finish()?;
    Ok(mesh)
}

fn dimension(given: u32) -> Result<usize> {
    if !(2..=3).contains(&given) {
        refuse!(InvalidArgument, "a node has 2 or 3 coordinates, not {given}");
    }
    Ok(given as usize)
}

fn check_counts(nodes: u64, cells: u64, job: &Job) -> Result<()> {
    if nodes == 0 || cells == 0 {
        refuse!(
            InvalidArgument,
            "the mesh has {nodes} nodes and {cells} cells, and needs at least one of each. \
             Give a cloud of nodes POI1 cells."
        );
    }
    job.context().limits().check_entities("the number of nodes", nodes)?;
    job.context().limits().check_entities("the number of cells", cells)
}

fn zeros(count: usize, job: &Job) -> Result<Buffer<f64>> {
    let mut values = job.context().allocate(count)?;
    values.fill(0.0);
    Ok(values.freeze())
}

fn cell_type(name: &str) -> Result<CellType> {
    CellType::from_name(name).ok_or_else(|| {
        let advice = suggest(name, CellType::ALL.map(CellType::name));
        refusal!(InvalidArgument, "there is no cell type {name:?}. {advice}")
    })
}

/// How many cells of which type follow each other.
fn runs(names: &[String], positions: &Buffer<u8>) -> Result<Vec<(CellType, usize)>> {
    let types: Vec<CellType> = names.iter().map(|name| cell_type(name)).try_collect()?;
    let run = |run: &[u8]| {
        let found = types.get(run[0] as usize).ok_or_else(|| {
            refusal!(InvalidArgument, "a cell has type {}, but {} are named", run[0], types.len())
        })?;
        Ok((*found, run.len()))
    };
    positions.chunk_by(|a, b| a == b).map(run).collect()
}

fn set_names<'a>(
    mesh: &mut Mesh,
    entity: Entity,
    given: impl Iterator<Item = &'a str> + Clone,
    job: &Job,
) -> Result<()> {
    let (count, needed) = (given.clone().count(), mesh.all(entity).len());
    if count == 0 {
        return Ok(());
    }
    if count != needed {
        refuse!(InvalidArgument, "{count} names for {needed} {entity}s");
    }
    for name in given.clone() {
        job.context().limits().check_name(name)?;
        if name.contains('\0') {
            refuse!(InvalidArgument, "the {entity} name {name:?} holds a 0 byte");
        }
    }
    if let Some(name) = given.clone().filter(|name| !name.is_empty()).duplicates().next() {
        refuse!(InvalidArgument, "two {entity}s are named {name:?}");
    }
    mesh.set_names(entity, given.collect::<Names>());
    Ok(())
}
