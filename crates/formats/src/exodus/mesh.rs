//! The nodes, blocks and sets of an Exodus file.

use std::ops::Range;

use super::cells::ElementType;
use super::netcdf::NetCdf;
use super::sides::Cells;
use crate::text;
use engine::concept::{Buffer, BufferMut, Entity, Mesh, Numbers};
use engine::error::{Result, first_few, refuse};
use engine::warning::Code;

/// Elements of one type. The file lists them block by block.
pub struct Block {
    /// Its rank in the file, from 1, which the names of its variables end with.
    pub rank: usize,
    pub element: ElementType,
    pub nodes_in_file: usize,
    pub cells: Range<usize>,
}

/// A block or a set, as the file calls it.
struct Label {
    rank: usize,
    name: String,
    /// Such as `sideset_7`, for one that has no name.
    numbered: String,
}

/// With the number of axes that the file has.
pub fn node_count(file: &NetCdf) -> Result<(usize, usize)> {
    let (shape, axes) = match (file.find("coordx")?, file.find("coord")?) {
        (Some(x), _) => {
            let more = ["coordy", "coordz"].iter().filter(|name| file.names.contains(**name));
            (x.shape().to_vec(), Some(1 + more.count()))
        }
        (None, Some(all)) => (all.shape().to_vec(), None),
        (None, None) => refuse!(BadFile, "it is a netCDF file, but has no nodes as Exodus does"),
    };
    let ((&[count], Some(axes)) | (&[axes @ 1..=3, count], None)) = (&shape[..], axes) else {
        refuse!(BadFile, "its coordinates have the shape {shape:?}");
    };
    file.context.limits().check_entities("the number of nodes", count as u64)?;
    Ok((count, axes))
}

/// Those that have elements.
pub fn blocks(file: &NetCdf) -> Result<Vec<Block>> {
    let dimension = node_count(file)?.1;
    let mut blocks: Vec<Block> = Vec::new();
    for Label { rank, name, .. } in labels(file, "eb", "block")? {
        let Some(connectivity) = file.find(&format!("connect{rank}"))? else { continue };
        let type_name = connectivity.element_type()?;
        let known = match *connectivity.shape() {
            [count, nodes] => {
                ElementType::of(&type_name, nodes, dimension).map(|element| (element, count, nodes))
            }
            _ => None,
        };
        let Some((element, count, nodes_in_file)) = known else {
            refuse!(
                Unsupported,
                "block {name:?} has elements {}, of the shape {:?}, which no cell type here can hold",
                text::quote(type_name.as_bytes()),
                connectivity.shape()
            );
        };
        let start = blocks.last().map_or(0, |last| last.cells.end);
        file.context.limits().check_entities("the number of elements", (start + count) as u64)?;
        blocks.push(Block { rank, element, nodes_in_file, cells: start..start + count });
    }
    if let Some(name) = file.names.iter().find(|name| name.starts_with("facconn")) {
        refuse!(Unsupported, "it has polyhedra ({name}), which no cell type here can hold");
    }
    Ok(blocks)
}

pub fn read(file: &NetCdf, blocks: &[Block]) -> Result<Mesh> {
    let axes = coordinates(file)?;
    let node_count = axes[0].len();
    let element_count = blocks.last().map_or(0, |last| last.cells.end);
    let mut cells = Cells::new(file.context, blocks, connectivity(file, blocks, node_count)?);

    let mut groups = Vec::new();
    for label in labels(file, "eb", "block")? {
        let block = blocks.binary_search_by_key(&label.rank, |block| block.rank);
        let members = block.map_or(0..0, |at| blocks[at].cells.clone());
        groups.push((Entity::Cell, label, members.map(|cell| cell as u32).collect()));
    }
    for label in labels(file, "els", "elementset")? {
        let members = file.positions(&format!("elem_els{}", label.rank), element_count)?.to_vec();
        groups.push((Entity::Cell, label, members));
    }
    for label in labels(file, "ns", "nodeset")? {
        let members = file.positions(&format!("node_ns{}", label.rank), node_count)?.to_vec();
        groups.push((Entity::Node, label, members));
    }
    let mut side_sets = Vec::new();
    for label in labels(file, "ss", "sideset")? {
        let elements = file.positions(&format!("elem_ss{}", label.rank), element_count)?;
        let sides = file.integers(&format!("side_ss{}", label.rank))?;
        if sides.len() != elements.len() {
            let (name, sides, elements) = (&label.name, sides.len(), elements.len());
            refuse!(BadFile, "side set {name:?} has {sides} sides for {elements} elements");
        }
        side_sets.push((label, elements.iter().copied().zip(sides).collect::<Vec<_>>()));
    }
    let is_plane = axes[2].iter().all(|&z| z == axes[2][0]);
    cells.settle_triangles(side_sets.iter().flat_map(|(_, sides)| sides), is_plane);
    for (label, sides) in side_sets {
        let members = cells.of_sides(&label.name, &sides)?;
        groups.push((Entity::Cell, label, members));
    }

    let topology = cells.topology(node_count)?;
    let mut mesh = Mesh::new(axes, topology)?;
    mesh.set_numbers(Entity::Node, Numbers::new(file.integers("node_num_map")?));
    mesh.set_numbers(Entity::Cell, cell_numbers(file, element_count, mesh.cell_count())?);
    for (entity, label, members) in groups {
        add_group(file, &mut mesh, entity, label, members)?;
    }
    let unread = [("ed_prop1", "edge blocks"), ("fa_prop1", "face blocks")];
    let unread = unread.iter().chain(&[("es_prop1", "edge sets"), ("fs_prop1", "face sets")]);
    let unread = first_few(unread.filter(|own| file.names.contains(own.0)).map(|own| own.1));
    if !unread.is_empty() {
        file.context.warn(Code::CellsSkipped, format!("its {unread} are not read"));
    }
    Ok(mesh)
}

fn labels(file: &NetCdf, prefix: &str, kind: &str) -> Result<Vec<Label>> {
    let ids = file.integers(&format!("{prefix}_prop1"))?;
    let within = file.context.limits().check_instants(ids.len() as u64);
    within.map_err(|error| error.within(format_args!("the number of {kind}s")))?;
    let mut names = file.texts(&format!("{prefix}_names"))?.into_iter();
    let label = |(rank, id): (usize, i64)| {
        let numbered = format!("{kind}_{id}");
        let name = names.next().filter(|name| !name.is_empty());
        Label { rank, name: name.unwrap_or_else(|| numbered.clone()), numbered }
    };
    Ok((1..).zip(ids).map(label).collect())
}

fn coordinates(file: &NetCdf) -> Result<[Buffer<f64>; 3]> {
    let (count, dimension) = node_count(file)?;
    let axis = |axis: usize| -> Result<Buffer<f64>> {
        let values: BufferMut<f64> = if axis >= dimension {
            vec![0.0; count].into()
        } else if file.names.contains("coordx") {
            file.variable(["coordx", "coordy", "coordz"][axis])?.reals(&[], count)?
        } else {
            file.variable("coord")?.reals(&[axis], count)?
        };
        Ok(values.freeze())
    };
    Ok([axis(0)?, axis(1)?, axis(2)?])
}

/// The nodes of the elements of each block, in our order.
fn connectivity(file: &NetCdf, blocks: &[Block], node_count: usize) -> Result<Vec<BufferMut<u32>>> {
    let mut connectivity = Vec::new();
    for &Block { rank, element, nodes_in_file, .. } in blocks {
        let mut nodes = file.positions(&format!("connect{rank}"), node_count)?;
        if !element.order().eq(0..nodes_in_file) {
            let rows = nodes.chunks_exact(nodes_in_file);
            let ours = rows.flat_map(|row| element.order().map(move |position| row[position]));
            nodes = ours.collect::<Vec<_>>().into();
        }
        connectivity.push(nodes);
        let cell_type = element.cell_type;
        if nodes_in_file > cell_type.node_count() {
            let message = format!(
                "elements of {nodes_in_file} nodes become {cell_type}, without their last nodes"
            );
            file.context.warn(Code::NodesDropped, message);
        }
    }
    Ok(connectivity)
}

/// The cells that are made of sides are numbered past the highest element.
fn cell_numbers(file: &NetCdf, elements: usize, cells: usize) -> Result<Option<Numbers>> {
    let mut numbers = file.integers("elem_num_map")?;
    let Some(&highest) = numbers.iter().max().filter(|_| numbers.len() == elements) else {
        return Ok(None);
    };
    numbers.extend((1..=cells - elements).map(|more| highest.saturating_add(more as i64)));
    Ok(Numbers::new(numbers))
}

fn add_group(
    file: &NetCdf,
    mesh: &mut Mesh,
    entity: Entity,
    Label { name, numbered, .. }: Label,
    members: Vec<u32>,
) -> Result<()> {
    if members.is_empty() {
        file.context.warn(Code::EmptyGroup, format!("{name:?} has no member, and is left out"));
        return Ok(());
    } else if !mesh.groups(entity).contains_key(&name) {
        return mesh.add_group(entity, &name, members);
    }
    let other = format!("{name}_{numbered}");
    let message =
        format!("two groups of {entity}s are named {name:?}: the later becomes {other:?}");
    file.context.warn(Code::NameChanged, message);
    mesh.add_group(entity, &other, members)
}
