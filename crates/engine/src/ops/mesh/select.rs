//! Regions as mesh operations read them: in order, or as one node.

use crate::concept::{Entity, EntitySet, Mesh, Region};
use crate::context::Context;
use crate::element::CellType;
use crate::error::{Result, refuse};
use crate::warning::Code;

/// The members in the order of the groups, then of the lists; whatever else follows by number.
pub fn in_order(mesh: &Mesh, region: &Region, entity: Entity) -> Result<Vec<u32>> {
    let set = region.select(mesh, entity)?;
    let choice = if entity == Entity::Node { &region.nodes } else { &region.cells };
    if choice.is_empty() {
        let mut members = Vec::with_capacity(set.len());
        set.runs().for_each(|run| members.extend(run.start as u32..run.end as u32));
        return Ok(members);
    }
    let mut seen = vec![false; mesh.all(entity).len()];
    let mut members = Vec::with_capacity(set.len());
    let mut add = |member: u32| {
        if !std::mem::replace(&mut seen[member as usize], true) {
            members.push(member);
        }
    };
    for name in &choice.groups {
        mesh.group(entity, name)?.members().iter().copied().for_each(&mut add);
    }
    choice.listed(mesh, entity)?.into_iter().for_each(&mut add);
    set.iter().for_each(|member| add(member as u32));
    Ok(members)
}

/// The region's first node, with a warning if it has more. `what` is the node's role.
pub fn one_node(context: &dyn Context, mesh: &Mesh, region: &Region, what: &str) -> Result<u32> {
    let nodes = in_order(mesh, region, Entity::Node)?;
    let Some(&first) = nodes.first() else { refuse!(InvalidArgument, "{what} has no node") };
    if nodes.len() > 1 {
        let (count, name) = (nodes.len(), mesh.name(Entity::Node, first as usize));
        context.warn(
            Code::SeveralNodes,
            format!("{what} has {count} nodes: the first, {name}, serves"),
        );
    }
    Ok(first)
}

/// Refuses no cells at all, and cells of a type that fails the test. `wanted` names the right ones.
pub fn check_types(
    mesh: &Mesh,
    cells: &EntitySet,
    wanted: &str,
    test: impl Fn(CellType) -> bool,
) -> Result<()> {
    if cells.is_empty() {
        refuse!(InvalidArgument, "{wanted} are needed, but no cell is chosen");
    }
    let others = cells.difference(&mesh.topology().cells_where(test));
    if let Some(first) = others.iter().next() {
        let (names, found) =
            (mesh.name_some(Entity::Cell, &others), mesh.topology().cell_type(first));
        refuse!(
            TypeMismatch { Entity: mesh.name(Entity::Cell, first) },
            "only {wanted} can serve here, not {names} ({found})"
        );
    }
    Ok(())
}

pub fn corners(mesh: &Mesh, cell: usize) -> &[u32] {
    &mesh.topology().cell_nodes(cell)[..mesh.topology().cell_type(cell).corner_count()]
}
