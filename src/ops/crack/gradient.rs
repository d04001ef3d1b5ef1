//! The gradients of the level sets: at each node, the plain mean over its body cells.

use crate::concept::{Buffer, Entity, Mesh, Places};
use crate::element::vector::{Vector, add, cross, dot, norm, scale, sub};
use crate::element::{CellType, MAX_NODES};
use crate::error::{Result, refusal, refuse};
use crate::ops::Context;
use crate::ops::kernel::fill;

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
        for (offset, node) in tile.entities.clone().enumerate() {
            let (mut sums, mut count) = ([[0.0; 3]; 2], 0.0_f64);
            for slot in incidence.of(node) {
                let cell = incidence.cells[slot] as usize;
                let cell_type = topology.cell_type(cell);
                if cell_type.dimension() != dimension {
                    continue;
                }
                let stencil = &stencils[cell_type as usize][incidence.positions[slot] as usize];
                let gradients =
                    in_cell(mesh, level_sets, cell, node, stencil).ok_or_else(|| {
                        let (cell, node) =
                            (mesh.name(Entity::Cell, cell), mesh.name(Entity::Node, node));
                        refusal!(
                            BadGeometry,
                            "cell {cell} is flat at node {node}: no gradient there"
                        )
                    })?;
                sums = [0, 1].map(|set| add(sums[set], gradients[set]));
                count += 1.0;
            }
            if !sums.iter().flatten().all(|sum| sum.is_finite()) {
                let node = mesh.name(Entity::Node, node);
                refuse!(EvaluationFailed, "a level set's gradient overflows at node {node}");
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
fn in_cell(
    mesh: &Mesh,
    level_sets: [&[f64]; 2],
    cell: usize,
    node: usize,
    stencil: &Stencil,
) -> Option<[Vector; 2]> {
    let nodes = mesh.topology().cell_nodes(cell);
    // Differences from the node itself keep their digits on a mesh far from the origin.
    let origin = mesh.point(node);
    let (mut tangents, mut slopes) = ([[0.0; 3]; 3], [[0.0; 3]; 2]);
    for &(local, slope) in stencil {
        let other = nodes[local] as usize;
        let away = sub(mesh.point(other), origin);
        tangents = [0, 1, 2].map(|axis| add(tangents[axis], scale(away, slope[axis])));
        let rises = level_sets.map(|values| values[other] - values[node]);
        slopes = [0, 1].map(|set| add(slopes[set], scale(slope, rises[set])));
    }
    if mesh.dimension() == 2 {
        tangents[2] = [0.0, 0.0, 1.0];
    }
    let [a, b, c] = tangents;
    let duals = [cross(b, c), cross(c, a), cross(a, b)];
    let volume = dot(a, duals[0]);
    (volume.abs() > 1e-14 * norm(a) * norm(b) * norm(c)).then(|| {
        slopes.map(|slope| [0, 1, 2].map(|axis| dot(slope, duals.map(|dual| dual[axis])) / volume))
    })
}
