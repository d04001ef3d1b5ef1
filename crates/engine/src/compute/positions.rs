//! Where in space the places of a layout are.

use super::kernel;
use super::weights::{Picks, Weights};
use crate::concept::layout::Shape;
use crate::concept::{Layout, Plane};
use crate::context::Context;
use crate::element::Location;
use crate::element::vector::{Vector, add, scale};
use crate::error::Result;

/// X, Y and Z of every place. A value a cell is at the mean of the cell's nodes, and a sub-point
/// is at its point.
pub fn positions(context: &dyn Context, layout: &Layout) -> Result<[Plane; 3]> {
    if layout.location == Location::Nodes {
        return Ok(layout.mesh.coordinates().clone().map(Plane::Dense));
    }
    let columns = kernel::fill(context, &layout.places, 3, |weights: &mut Weights, tile, outs| {
        let (shape, axes, topology) =
            (&tile.block.shape, layout.mesh.axes(), layout.mesh.topology());
        if shape.family.is_some() && shape.sub_points == 1 {
            weights.prepare(topology.cell_type(tile.entities.start), None, shape)?;
            weights.apply(Picks::Nodes(topology.nodes_of_run(tile.entities.clone())), &axes, outs);
            return Ok(());
        }
        for (rank, (cell, point)) in
            itertools::iproduct!(tile.entities.clone(), 0..shape.points).enumerate()
        {
            for (out, value) in outs.iter_mut().zip(in_cell(layout, axes, shape, cell, point)) {
                out[rank * shape.sub_points..][..shape.sub_points].fill(value);
            }
        }
        Ok(())
    })?;
    Ok([0, 1, 2].map(|axis| Plane::Dense(columns[axis].clone())))
}

pub fn position(layout: &Layout, entity: usize, point: usize) -> Vector {
    match layout.places.block_of(entity).filter(|_| layout.location != Location::Nodes) {
        Some(block) => in_cell(layout, layout.mesh.axes(), &block.shape, entity, point),
        None => layout.mesh.point(entity),
    }
}

#[inline]
fn in_cell(layout: &Layout, axes: [&[f64]; 3], shape: &Shape, cell: usize, point: usize) -> Vector {
    let nodes = layout.mesh.topology().cell_nodes(cell);
    let at = |node: &u32| axes.map(|axis| axis[*node as usize]);
    match &shape.family {
        Some(family) => {
            let weights = &family.interpolation()[point * nodes.len()..];
            nodes
                .iter()
                .zip(weights)
                .map(|(node, &weight)| scale(at(node), weight))
                .fold([0.0; 3], add)
        }
        None if layout.location == Location::CellNodes => at(&nodes[point]),
        None => scale(nodes.iter().map(at).fold([0.0; 3], add), 1.0 / nodes.len() as f64),
    }
}
