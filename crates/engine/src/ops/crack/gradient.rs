//! The gradients of the level sets: at each node, the plain mean over its body cells.

use std::ops::Range;

use itertools::Itertools;

use crate::compute::kernel::{fill, run_tasks};
use crate::concept::{Buffer, Entity, Mesh, Places};
use crate::context::Context;
use crate::element::vector::Vector;
use crate::element::{CellType, MAX_NODES};
use crate::error::{Result, refusal, refuse};
use crate::geometry::cell_map::Jacobian;

const CELLS_A_TASK: usize = 1024;
/// Tasks whose gradients are held at once, for each thread.
const TASKS_A_THREAD: usize = 8;

/// For one node of a cell: the nodes whose shape function has a slope there, with that slope.
type Stencil = Vec<(usize, Vector)>;
/// One cache line: X, Y, Z and the level sets; or the sums of the two gradients and their count.
type Row = [f64; 8];
const COUNT: usize = 6;

/// For each level set, a buffer an axis. A node that no body cell holds gets zeros.
pub(super) fn at_nodes(
    context: &dyn Context,
    mesh: &Mesh,
    level_sets: [&[f64]; 2],
) -> Result<[Vec<Buffer<f64>>; 2]> {
    let mut room = context.allocate::<f64>(8 * mesh.node_count())?;
    room.fill(0.0);
    let sums: &mut [Row] = room.as_chunks_mut().0;
    add_gradients(context, mesh, level_sets, sums)?;

    let (nodes, dimension) = (Places::one_each(mesh.all(Entity::Node)), mesh.dimension());
    let mut normal = fill(context, &nodes, 2 * dimension, |(), tile, outs| {
        for (offset, node) in tile.entities.clone().enumerate() {
            let row = &sums[node];
            if !row.iter().all(|sum| sum.is_finite()) {
                let node = mesh.name(Entity::Node, node);
                refuse!(
                    EvaluationFailed { Entity: node },
                    "a level set's gradient overflows at node {node}"
                );
            }
            let both = row[..dimension].iter().chain(&row[3..3 + dimension]);
            for (out, sum) in outs.iter_mut().zip(both) {
                out[offset] = sum / row[COUNT].max(1.0);
            }
        }
        Ok(())
    })?;
    let tangent = normal.split_off(dimension);
    Ok([normal, tangent])
}

/// Each node's sum is in the order of its cells, whatever the number of threads.
fn add_gradients(
    context: &dyn Context,
    mesh: &Mesh,
    level_sets: [&[f64]; 2],
    sums: &mut [Row],
) -> Result<()> {
    let (topology, stencils) = (mesh.topology(), CellType::ALL.map(stencils));
    let body = topology.runs().iter().filter(|run| run.cell_type.dimension() == mesh.dimension());
    let tasks = body.flat_map(|run| {
        let starts = run.cells.clone().step_by(CELLS_A_TASK);
        starts.map(|start| start..run.cells.end.min(start + CELLS_A_TASK))
    });
    for batch in &tasks.chunks(TASKS_A_THREAD * rayon::current_num_threads()) {
        context.check()?;
        let batch: Vec<Range<usize>> = batch.collect();
        let found = run_tasks(context, batch.clone(), |cells| {
            let own = &stencils[topology.cell_type(cells.start) as usize];
            in_cells(mesh, level_sets, cells, own)
        })?;
        for (cells, gradients) in batch.into_iter().zip(found) {
            for (&node, both) in topology.nodes_of_run(cells).iter().zip(&gradients) {
                let row = &mut sums[node as usize];
                row.iter_mut().zip(both.as_flattened()).for_each(|(sum, part)| *sum += part);
                row[COUNT] += 1.0;
            }
        }
    }
    Ok(())
}

fn stencils(cell_type: CellType) -> Vec<Stencil> {
    let stencil = |&point: &Vector| {
        let mut slopes = [[0.0; 3]; MAX_NODES];
        cell_type.shape_gradients(point, &mut slopes);
        slopes.into_iter().enumerate().filter(|(_, slope)| *slope != [0.0; 3]).collect()
    };
    cell_type.reference_nodes().iter().map(stencil).collect()
}

/// Both gradients, `[cell][node]`, in consecutive cells of one type.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn in_cells(
    mesh: &Mesh,
    [normal, tangent]: [&[f64]; 2],
    cells: Range<usize>,
    stencils: &[Stencil],
) -> Result<Vec<[Vector; 2]>> {
    let ([x, y, z], dimension) = (mesh.axes(), mesh.dimension());
    let nodes = mesh.topology().nodes_of_run(cells.clone());
    // In a loop of its own, so that the waits for memory overlap.
    let read = |at: usize| [x[at], y[at], z[at], normal[at], tangent[at], 0.0, 0.0, 0.0];
    let rows: Vec<Row> = nodes.iter().map(|&node| read(node as usize)).collect();
    let mut gradients = Vec::with_capacity(rows.len());
    for (cell, rows) in cells.zip(rows.chunks_exact(stencils.len())) {
        for (origin, stencil) in rows.iter().zip(stencils) {
            let [u, v, w] = slopes(rows, origin, stencil);
            let tangents = [[u[0], u[1], u[2]], [v[0], v[1], v[2]], [w[0], w[1], w[2]]];
            let Some(to_space) = Jacobian::of_tangents(dimension, tangents).gradient_map() else {
                let node = mesh.name(Entity::Node, nodes[gradients.len()] as usize);
                let cell = mesh.name(Entity::Cell, cell);
                return Err(refusal!(
                    BadGeometry { Entity: cell },
                    "cell {cell} is flat at node {node}: no gradient there"
                ));
            };
            gradients.push([to_space([u[3], v[3], w[3]]), to_space([u[4], v[4], w[4]])]);
        }
    }
    Ok(gradients)
}

/// Along each reference axis. Differences from the node itself keep their digits on a mesh far
/// from the origin.
#[inline(always)]
fn slopes(rows: &[Row], origin: &Row, stencil: &Stencil) -> [Row; 3] {
    let [mut u, mut v, mut w] = [[0.0; 8]; 3];
    for &(local, slope) in stencil {
        let row = &rows[local];
        for lane in 0..8 {
            let away = row[lane] - origin[lane];
            u[lane] += away * slope[0];
            v[lane] += away * slope[1];
            w[lane] += away * slope[2];
        }
    }
    [u, v, w]
}
