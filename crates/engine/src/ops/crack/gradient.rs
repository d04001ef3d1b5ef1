//! The gradients of the level sets: at each node, the plain mean over its body cells.

use crate::compute::kernel::fill;
use crate::concept::{Buffer, Entity, Mesh, Places};
use crate::context::Context;
use crate::element::vector::{Vector, add, scale, sub};
use crate::element::{CellType, MAX_NODES};
use crate::error::{Result, refusal, refuse};
use crate::geometry::cell_map::Jacobian;

/// For one node of a cell: the nodes whose shape function has a slope there, with that slope.
type Stencil = Vec<(usize, Vector)>;

/// For each level set, a buffer an axis. A node that no body cell holds gets zeros.
pub(super) fn at_nodes(
    context: &dyn Context,
    mesh: &Mesh,
    level_sets: [&[f64]; 2],
) -> Result<[Vec<Buffer<f64>>; 2]> {
    let (topology, dimension) = (mesh.topology(), mesh.dimension());
    let incidence = topology.incidence();
    let stencils = CellType::ALL.map(stencils);
    let nodes = Places::one_each(mesh.all(Entity::Node));
    let mut normal = fill(context, &nodes, 2 * dimension, |(), tile, out| {
        let axes = mesh.axes();
        for (offset, node) in tile.entities.clone().enumerate() {
            let (mut sums, mut count) = ([[0.0; 3]; 2], 0.0_f64);
            for slot in incidence.of(node) {
                let cell = incidence.cells[slot] as usize;
                let (cell_type, nodes) = topology.cell(cell);
                if cell_type.dimension() != dimension {
                    continue;
                }
                let stencil = &stencils[cell_type as usize][incidence.positions[slot] as usize];
                let gradients = in_cell(axes, dimension, level_sets, nodes, node, stencil)
                    .ok_or_else(|| {
                        let (cell, node) =
                            (mesh.name(Entity::Cell, cell), mesh.name(Entity::Node, node));
                        refusal!(
                            BadGeometry { Entity: cell },
                            "cell {cell} is flat at node {node}: no gradient there"
                        )
                    })?;
                sums = [add(sums[0], gradients[0]), add(sums[1], gradients[1])];
                count += 1.0;
            }
            if !sums.iter().flatten().all(|sum| sum.is_finite()) {
                let node = mesh.name(Entity::Node, node);
                refuse!(
                    EvaluationFailed { Entity: node },
                    "a level set's gradient overflows at node {node}"
                );
            }
            let means =
                sums.iter().flat_map(|sum| &sum[..dimension]).map(|sum| sum / count.max(1.0));
            out.iter_mut().zip(means).for_each(|(column, mean)| column[offset] = mean);
        }
        Ok(())
    })?;
    let tangent = normal.split_off(dimension);
    Ok([normal, tangent])
}

fn stencils(cell_type: CellType) -> Vec<Stencil> {
    let stencil = |&point: &Vector| {
        let mut slopes = [[0.0; 3]; MAX_NODES];
        cell_type.shape_gradients(point, &mut slopes);
        slopes.into_iter().enumerate().filter(|(_, slope)| *slope != [0.0; 3]).collect()
    };
    cell_type.reference_nodes().iter().map(stencil).collect()
}

/// `None` where the cell's map from the reference cell is singular.
#[inline]
fn in_cell(
    [x, y, z]: [&[f64]; 3],
    dimension: usize,
    level_sets: [&[f64]; 2],
    nodes: &[u32],
    node: usize,
    stencil: &Stencil,
) -> Option<[Vector; 2]> {
    // Differences from the node itself keep their digits on a mesh far from the origin.
    let origin = [x[node], y[node], z[node]];
    let terms = stencil.iter().map(|&(local, slope)| (nodes[local] as usize, slope));
    let away = |other: usize| sub([x[other], y[other], z[other]], origin);
    let jacobian =
        Jacobian::new(dimension, terms.clone().map(|(other, slope)| (away(other), slope)));
    let gradient = |values: &[f64]| {
        let rises = terms.clone().map(|(other, slope)| scale(slope, values[other] - values[node]));
        jacobian.gradient(rises.fold([0.0; 3], add))
    };
    Some([gradient(level_sets[0])?, gradient(level_sets[1])?])
}
