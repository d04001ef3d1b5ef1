//! The weight of each place in an integral over cells.

use std::sync::Arc;

use super::kernel;
use crate::concept::layout::Shape;
use crate::concept::{Buffer, EntitySet, Layout, Places};
use crate::context::Context;
use crate::element::vector::{add, cross, dot, norm, scale, sub};
use crate::element::{Family, Location, MAX_NODES};
use crate::error::{Result, refuse};

/// For each place of the layout, the measure that its value stands for within `cells`.
/// A field on Gauss points is integrated by its own family, and any other by its shape functions.
pub fn weights(layout: &Layout, cells: &EntitySet, context: &dyn Context) -> Result<Buffer<f64>> {
    if layout.places.has_sub_points() {
        refuse!(
            Unsupported,
            "a field with sub-points has no integral: their weights are not known"
        );
    }
    let topology = layout.mesh.topology();
    let on_nodes = matches!(layout.location, Location::Nodes | Location::CellNodes);
    let runs = topology
        .runs()
        .iter()
        .flat_map(|run| cells.runs_in(run.cells.clone()).map(|cells| (cells, run.cell_type)));
    let own = match layout.location {
        Location::GaussPoints => Places::of_cells(
            topology,
            layout.places.tiles_of(cells).map(|t| (t.entities, t.block.shape.clone())),
        ),
        _ => Places::of_cells(
            topology,
            runs.map(|(cells, kind)| {
                (cells, Shape::points(if on_nodes { kind.node_count() } else { 1 }))
            }),
        ),
    };
    let by_cell = kernel::fill(context, &own, 1, |(), tile, out| {
        let cell_type = topology.cell_type(tile.entities.start);
        let family: Arc<Family> =
            tile.block.shape.family.clone().unwrap_or_else(|| cell_type.family());
        let (count, [x, y, z]) = (cell_type.node_count(), layout.mesh.axes());
        let (gradients, shapes) = (family.gradients(), family.interpolation());
        let mut points = [[0.0; 3]; MAX_NODES];
        out[0].fill(0.0);
        for (nodes, out) in topology
            .nodes_of_run(tile.entities.clone())
            .chunks(count)
            .zip(out[0].chunks_mut(tile.block.width()))
        {
            let at = |node: u32| [x[node as usize], y[node as usize], z[node as usize]];
            points
                .iter_mut()
                .zip(nodes)
                .for_each(|(slot, &node)| *slot = sub(at(node), at(nodes[0])));
            for (point, gradients) in gradients.chunks_exact(count).enumerate() {
                let [mut u, mut v, mut w] = [[0.0; 3]; 3];
                for (gradient, &node) in gradients.iter().zip(&points) {
                    u = add(u, scale(node, gradient[0]));
                    v = add(v, scale(node, gradient[1]));
                    w = add(w, scale(node, gradient[2]));
                }
                let stretch = match cell_type.dimension() {
                    0 => 1.0,
                    1 => norm(u),
                    2 => norm(cross(u, v)),
                    _ => dot(u, cross(v, w)).abs(),
                };
                let weight = family.weights[point] * stretch;
                match layout.location {
                    _ if on_nodes => {
                        let shape = &shapes[point * count..];
                        out.iter_mut().zip(shape).for_each(|(slot, own)| *slot += weight * own);
                    }
                    Location::GaussPoints => out[point] = weight,
                    _ => out[0] += weight,
                }
            }
        }
        Ok(())
    })?;

    let mut weights = context.allocate::<f64>(layout.places.len())?;
    let (all, by_cell) = (&mut weights[..], &by_cell[0][..]);
    all.fill(0.0);
    for tile in own.tiles(usize::MAX) {
        let values = &by_cell[tile.places];
        if layout.location == Location::Nodes {
            topology
                .nodes_of_run(tile.entities)
                .iter()
                .zip(values)
                .for_each(|(&node, value)| all[node as usize] += value);
        } else {
            let start = layout.places.of(tile.entities.start).start;
            all[start..start + values.len()].copy_from_slice(values);
        }
    }
    Ok(weights.freeze())
}
