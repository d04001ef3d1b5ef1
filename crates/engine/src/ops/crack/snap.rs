//! Moves a level set's zero onto the nodes that it all but touches.

use std::ops::Range;

use crate::compute::kernel::{TILE, run_tasks};
use crate::concept::{Buffer, Entity, EntitySet, Mesh};
use crate::context::Context;
use crate::error::Result;
use crate::warning::Code;

/// An end of an edge is snapped if its value is at most this share of the change along the edge.
const SHARE: f64 = 1e-6;

/// Snapping a node can only spare its neighbours, never snap another. So the few cells at stake
/// are found in parallel, and then visited in order.
pub(super) fn snap(
    context: &dyn Context,
    mesh: &Mesh,
    body: &EntitySet,
    values: Buffer<f64>,
    which: &str,
) -> Result<Buffer<f64>> {
    let (least, most) = values.iter().fold((f64::INFINITY, 0.0_f64), |(least, most), value| {
        (if *value == 0.0 { least } else { least.min(value.abs()) }, most.max(value.abs()))
    });
    // No change along an edge is above twice the largest value.
    if least > SHARE * 2.0 * most {
        return Ok(values);
    }
    let at_stake = |&cell: &usize| edges(mesh, cell).any(|edge| snapped(&values, edge).is_some());
    let cells = cells_where(context, body, at_stake)?;
    if cells.is_empty() {
        return Ok(values);
    }
    let mut moved = context.allocate(values.len())?;
    moved.copy_from_slice(&values);
    let mut nodes = Vec::new();
    for edge in cells.iter().flat_map(|cell| edges(mesh, cell)) {
        if let Some(node) = snapped(&moved, edge) {
            moved[node] = 0.0;
            nodes.push(node as u32);
        }
    }
    let (count, names) =
        (nodes.len(), mesh.name_some(Entity::Node, &EntitySet::from_members(&nodes)));
    let message =
        format!("the {which} level set was nearly 0 and is now 0 at {count} nodes ({names})");
    context.warn(Code::LevelSetSnapped, message);
    Ok(moved.freeze())
}

fn snapped(values: &[f64], ends: [usize; 2]) -> Option<usize> {
    let change = (values[ends[0]] - values[ends[1]]).abs();
    let is_small = |&end: &usize| values[end] != 0.0 && values[end].abs() <= SHARE * change;
    ends.into_iter().find(is_small).filter(|_| change > f64::EPSILON)
}

/// The corners at the ends of each edge of a cell.
pub(super) fn edges(mesh: &Mesh, cell: usize) -> impl Iterator<Item = [usize; 2]> {
    let (cell_type, nodes) = mesh.topology().cell(cell);
    cell_type.edges().iter().map(|edge| [0, 1].map(|end| nodes[edge.nodes[end]] as usize))
}

/// Tests the cells in parallel.
pub(super) fn cells_where(
    context: &dyn Context,
    among: &EntitySet,
    test: impl Fn(&usize) -> bool + Sync,
) -> Result<EntitySet> {
    const TASK: usize = 8 * TILE;
    let end = among.runs().last().map_or(0, |run| run.end);
    let tasks: Vec<Range<usize>> =
        (0..end).step_by(TASK).map(|start| start..end.min(start + TASK)).collect();
    let found = run_tasks(context, tasks, |cells| {
        Ok(among.runs_in(cells).flatten().filter(&test).map(|cell| cell as u32).collect::<Vec<_>>())
    })?;
    Ok(EntitySet::from_members(&found.concat()))
}
