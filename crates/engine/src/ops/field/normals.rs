//! code_aster: CREA_CHAMP, NORMALE.

use std::sync::Arc;

use crate::compute::kernel;
use crate::concept::layout::Shape;
use crate::concept::{Column, Entity, EntitySet, Field, Layout, Mesh, Places, Plane, Region, Tile};
use crate::context::Context;
use crate::element::{CellType, MAX_NODES, Quantity};
use crate::error::{Result, refuse};
use crate::warning::Code;

/// A mean of unit normals that is shorter than this has no direction to speak of.
const SHORTEST_MEAN: f64 = 0.01;
const WIDEST_QUIET_DEGREES: f64 = 10.0;

/// At each node, the plain mean of the unit normals that the selected cells have there, made a
/// unit vector again. Normals follow the connectivity and are never turned.
pub fn normals(mesh: &Arc<Mesh>, region: &Region, context: &dyn Context) -> Result<Field> {
    let (topology, cells) = (mesh.topology(), region.cells(mesh)?);
    let wrong =
        cells.intersection(&topology.cells_where(|kind| kind.dimension() + 1 != mesh.dimension()));
    if !wrong.is_empty() {
        let needed = if mesh.dimension() == 2 {
            "segments, on a plane mesh"
        } else {
            "triangles or quadrangles"
        };
        refuse!(
            BadGeometry,
            "normals need {needed}, which cells {} are not",
            mesh.name_some(Entity::Cell, &wrong)
        );
    }
    let shapes = topology.runs().iter().flat_map(|run| {
        cells
            .runs_in(run.cells.clone())
            .map(|cells| (cells, Shape::points(run.cell_type.node_count())))
    });
    let places = Places::of_cells(topology, shapes);
    let own = kernel::fill(context, &places, 3, |gradients, tile, outs| {
        cell_normals(mesh, gradients, tile, outs)
    })?;
    let own = [0, 1, 2].map(|axis| &own[axis][..]);
    let visits = || {
        places
            .tiles(usize::MAX)
            .flat_map(|tile| topology.nodes_of_run(tile.entities).iter().zip(tile.places))
    };

    let nodes = topology.nodes_of_cells(&cells);
    let mut sums = Vec::new();
    for _ in 0..3 {
        sums.push(context.allocate::<f64>(mesh.node_count())?);
    }
    let mut sum: Vec<&mut [f64]> = sums.iter_mut().map(|sum| &mut sum[..]).collect();
    sum.iter_mut().for_each(|sum| sum.fill(0.0));
    let mut counts = vec![0u32; mesh.node_count()];
    for (&node, place) in visits() {
        (0..3).for_each(|axis| sum[axis][node as usize] += own[axis][place]);
        counts[node as usize] += 1;
    }
    for node in nodes.iter() {
        let length = sum.iter().map(|sum| sum[node].powi(2)).sum::<f64>().sqrt();
        if length < SHORTEST_MEAN * f64::from(counts[node]) {
            let name = mesh.name(Entity::Node, node);
            refuse!(
                BadGeometry,
                "the normals of the cells at node {name} cancel out: orient the cells alike"
            );
        }
        sum.iter_mut().for_each(|sum| sum[node] /= length);
    }

    let cosine = |node: u32, place: usize| {
        (0..3).map(|axis| sum[axis][node as usize] * own[axis][place]).sum::<f64>()
    };
    let widest = WIDEST_QUIET_DEGREES.to_radians().cos();
    let sharp: Vec<u32> = visits()
        .filter(|&(&node, place)| cosine(node, place) < widest)
        .map(|(&node, _)| node)
        .collect();
    if !sharp.is_empty() {
        let sharp = EntitySet::from_members(&sharp);
        let (count, some) = (sharp.len(), mesh.name_some(Entity::Node, &sharp));
        let message = format!(
            "a cell's normal is over {WIDEST_QUIET_DEGREES}° off the mean at {count} nodes ({some})"
        );
        context.warn(Code::SharpEdge, message);
    }
    let columns = (["X", "Y", "Z"].into_iter().zip(sums).take(mesh.dimension()))
        .map(|(name, values)| Column::new(name, nodes.clone(), Plane::Dense(values.freeze())));
    Field::new(Quantity::named("GEOM_R")?, Layout::nodes(mesh), columns.collect())
}

/// The shape functions' gradients at each node of a cell type, `[node][function]`.
#[derive(Default)]
struct NodeGradients {
    cell_type: Option<CellType>,
    values: Vec<[[f64; 3]; MAX_NODES]>,
}

fn cell_normals(
    mesh: &Mesh,
    gradients: &mut NodeGradients,
    tile: &Tile,
    outs: &mut [&mut [f64]],
) -> Result<()> {
    let cell_type = mesh.topology().cell_type(tile.entities.start);
    let (count, axes) = (cell_type.node_count(), mesh.axes());
    if gradients.cell_type.replace(cell_type) != Some(cell_type) {
        gradients.values = vec![[[0.0; 3]; MAX_NODES]; count];
        for (row, &point) in gradients.values.iter_mut().zip(cell_type.reference_nodes()) {
            cell_type.shape_gradients(point, &mut row[..count]);
        }
    }
    for (rank, nodes) in
        mesh.topology().nodes_of_run(tile.entities.clone()).chunks(count).enumerate()
    {
        for (position, row) in gradients.values.iter().enumerate() {
            let [u, v] = [0, 1].map(|along| {
                axes.map(|axis| {
                    nodes.iter().zip(row).map(|(&n, g)| g[along] * axis[n as usize]).sum::<f64>()
                })
            });
            let v = if cell_type.dimension() == 1 { [0.0, 0.0, 1.0] } else { v };
            let normal =
                [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
            let length = normal.iter().map(|part| part * part).sum::<f64>().sqrt();
            if !length.is_normal() {
                let cell = mesh.name(Entity::Cell, tile.entities.start + rank);
                let node = mesh.name(Entity::Node, nodes[position] as usize);
                refuse!(
                    BadGeometry,
                    "cell {cell} is flat at node {node}, so it has no normal there"
                );
            }
            outs.iter_mut()
                .zip(normal)
                .for_each(|(out, part)| out[rank * count + position] = part / length);
        }
    }
    Ok(())
}
