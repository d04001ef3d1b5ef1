//! Makes a mesh of a grid, with groups from its sets and its tags.

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::HashMap;
use itertools::Itertools;

use super::data::Data;
use super::grids::StoredMesh;
use super::topology::Cells;
use super::tree::Id;
use engine::concept::{Entity, Mesh, Topology};
use engine::context::Context;
use engine::element::vector::{Vector, add, cross, dot, scale};
use engine::element::{CellType, MAX_NODES};
use engine::error::Result;
use engine::geometry::matching::Symmetry;
use engine::warning::Code;

type Groups = Vec<(Entity, String, Vec<u32>)>;

/// The grid's own cells come first.
pub fn read(data: &Data, stored: &StoredMesh, state: usize) -> Result<Mesh> {
    let (context, own) = (data.tree.context, stored.states[state]);
    let axes = data.coordinates(own.geometry)?;
    let node_count = axes[0].len();
    let mut cells = data.cells(own.topology, node_count)?;
    let has_first_cells = own.topology == stored.states[0].topology;
    let grid = stored.grids[if has_first_cells { 0 } else { state }];
    let mut groups = sets(data, grid, [node_count, cells.len()])?;
    if has_first_cells {
        for &(topology, attribute) in &stored.tags {
            let tagged = data.cells(topology, node_count)?;
            groups.extend(tags(data, attribute, &merge(context, &mut cells, &tagged)?)?);
        }
    }
    let topology = Topology::new(node_count, cells.counts, cells.connectivity.into())?;
    let mut mesh = Mesh::new(axes, topology)?;
    for (entity, name, members) in groups {
        if members.is_empty() {
            context.warn(Code::EmptyGroup, format!("{name:?} has no member, and is left out"));
        } else {
            mesh.add_group(entity, &name, members)?;
        }
    }
    turn_cells(context, &mut mesh)?;
    Ok(mesh)
}

/// `counts` are those of the nodes and of the cells.
fn sets(data: &Data, grid: Id, counts: [usize; 2]) -> Result<Groups> {
    let (tree, mut groups) = (&data.tree, Groups::new());
    for (rank, set) in tree.children(grid, "Set")?.into_iter().enumerate() {
        let name = tree[set].get("Name").map_or_else(|| format!("set_{}", rank + 1), str::to_owned);
        let entity = match tree[set].word(&["SetType", "Type"], "node").as_str() {
            "node" => Entity::Node,
            "cell" => Entity::Cell,
            other => {
                let message = format!("the set {name:?}, of the type {other:?}, is not read");
                tree.context.warn(Code::CellsSkipped, message);
                continue;
            }
        };
        let members = data.numbers::<i64>(tree.child(set, "DataItem")?)?;
        if let Some(wrong) =
            members.iter().find(|at| !(0..counts[entity as usize] as i64).contains(at))
        {
            return Err(tree[set].fault(format_args!("the grid has no {entity} {wrong}")));
        }
        groups.push((entity, name, members.into_iter().map(|member| member as u32).collect()));
    }
    Ok(groups)
}

/// Gives the position of each of `tagged` among `cells`, to which those that are new are added.
fn merge(context: &dyn Context, cells: &mut Cells, tagged: &Cells) -> Result<Vec<u32>> {
    let key =
        |(kind, nodes): (CellType, &[u32])| (kind, nodes.iter().copied().sorted().collect_vec());
    let kinds = tagged.counts.iter().map(|&(kind, _)| kind).unique().collect_vec();
    let alike = cells.iter().zip(0..).filter(|((kind, _), _)| kinds.contains(kind));
    let mut known: HashMap<_, u32> = alike.map(|(cell, at)| (key(cell), at)).collect();
    context.check()?;
    let (mut positions, mut next) = (Vec::new(), cells.len() as u32);
    for (kind, nodes) in tagged.iter() {
        let position = *known.entry(key((kind, nodes))).or_insert(next);
        if position == next {
            cells.push(kind, nodes);
            next += 1;
        }
        positions.push(position);
    }
    Ok(positions)
}

/// A group for each number: `walls_2`.
fn tags(data: &Data, attribute: Id, positions: &[u32]) -> Result<Groups> {
    let element = &data.tree[attribute];
    let numbers = data.numbers::<f64>(data.tree.child(attribute, "DataItem")?)?;
    if numbers.len() != positions.len() || numbers.iter().any(|number| number.fract() != 0.0) {
        return Err(element.fault("tags must be one integer for each cell of their grid"));
    }
    let mut members: BTreeMap<i64, Vec<u32>> = BTreeMap::new();
    for (&number, &position) in numbers.iter().zip(positions) {
        members.entry(number as i64).or_default().push(position);
    }
    data.tree.context.limits().check_instants(members.len() as u64)?;
    let name = element.get("Name").unwrap_or("tag");
    let group = |(number, cells)| (Entity::Cell, format!("{name}_{number}"), cells);
    Ok(members.into_iter().map(group).collect())
}

/// FEniCS lists the nodes of a cell in ascending order, so about half of its cells are inside out.
/// The faces of a plane mesh are turned only if they run both ways.
fn turn_cells(context: &dyn Context, mesh: &mut Mesh) -> Result<()> {
    let (topology, dimension) = (mesh.topology().clone(), mesh.dimension());
    let mut connectivity = Cow::Borrowed(&topology.connectivity()[..]);
    let [x, y, z] = mesh.axes();
    let (mut turned, mut all) = (0, 0);
    for run in topology.runs().iter().filter(|run| run.cell_type.dimension() == dimension) {
        context.check()?;
        let (kind, width) = (run.cell_type, run.cell_type.node_count());
        let Some(mirror) = Symmetry::all(kind).iter().find(|own| own.is_mirror) else { continue };
        let mut slopes = [[0.0; 3]; MAX_NODES];
        kind.linear().shape_gradients(kind.centre(), &mut slopes);
        let rows = topology.nodes_of_run(run.cells.clone()).chunks_exact(width);
        for (nodes, start) in rows.zip((run.offset..).step_by(width)) {
            let mut tangents: [Vector; 3] = [[0.0; 3]; 3];
            for (&node, slope) in nodes[..kind.corner_count()].iter().zip(&slopes) {
                let point = [x[node as usize], y[node as usize], z[node as usize]];
                for (tangent, &slope) in tangents.iter_mut().zip(slope) {
                    *tangent = add(*tangent, scale(point, slope));
                }
            }
            let third = if dimension == 3 { tangents[2] } else { [0.0, 0.0, 1.0] };
            if dot(cross(tangents[0], tangents[1]), third) < 0.0 {
                let row = &mut connectivity.to_mut()[start..][..width];
                row.iter_mut().zip(&mirror.nodes).for_each(|(node, &from)| *node = nodes[from]);
                turned += 1;
            }
        }
        all += run.cells.len();
    }
    if turned == 0 || dimension == 2 && turned == all {
        return Ok(());
    }
    context.warn(
        Code::CellsTurned,
        format!("{turned} of {all} cells are inside out: they are turned"),
    );
    mesh.reorder_cell_nodes(connectivity.into_owned().into())
}
