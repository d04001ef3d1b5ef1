//! code_aster: CREA_CHAMP, NORMALE.

use std::sync::Arc;

use crate::compute::directions::Directions;
use crate::concept::{Column, Entity, Field, Layout, Mesh, Plane, Region};
use crate::context::Context;
use crate::element::Quantity;
use crate::error::{Result, refuse};
use crate::geometry::cell_map::Jacobian;
use crate::warning::Code;

const WIDEST_QUIET_DEGREES: f64 = 10.0;

/// At each node, the plain mean of the unit normals that the selected cells have there, made a
/// unit vector again. Normals follow the connectivity and are never turned.
pub fn normals(context: &dyn Context, mesh: &Arc<Mesh>, region: &Region) -> Result<Field> {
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
            BadGeometry { Entity: mesh.name_first(Entity::Cell, &wrong) },
            "normals need {needed}, which cells {} are not",
            mesh.name_some(Entity::Cell, &wrong)
        );
    }
    let normals = Directions::new(context, mesh, &cells, Jacobian::normal)?;
    normals.check_no_flat_cell()?;
    if let Some(node) = normals.cancelled.iter().next() {
        let name = mesh.name(Entity::Node, node);
        refuse!(
            BadGeometry { Entity: name },
            "the normals of the cells at node {name} cancel out: orient the cells alike"
        );
    }
    let sharp = normals.wider_than(WIDEST_QUIET_DEGREES);
    if !sharp.is_empty() {
        let (count, some) = (sharp.len(), mesh.name_some(Entity::Node, &sharp));
        let message = format!(
            "a cell's normal is over {WIDEST_QUIET_DEGREES}° off the mean at {count} nodes ({some})"
        );
        context.warn(Code::SharpEdge, message);
    }
    let mut columns = Vec::new();
    for (name, values) in ["X", "Y", "Z"].into_iter().zip(normals.means).take(mesh.dimension()) {
        columns.push(Column::new(name, normals.nodes.clone(), Plane::Dense(values.freeze())));
    }
    Field::new(Quantity::named("GEOM_R")?, Layout::nodes(mesh), columns)
}
