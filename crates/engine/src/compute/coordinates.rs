//! A mesh's coordinates as a field.

use std::sync::Arc;

use crate::concept::{Column, Entity, Field, Layout, Mesh, Plane};
use crate::element::Quantity;
use crate::error::Result;

/// X, Y and Z at every node. It shares the mesh's columns.
pub fn coordinates(mesh: &Arc<Mesh>) -> Result<Field> {
    let columns = ["X", "Y", "Z"].iter().zip(mesh.coordinates()).map(|(&name, values)| {
        Column::new(name, mesh.all(Entity::Node).clone(), Plane::Dense(values.clone()))
    });
    Field::new(Quantity::named("GEOM_R")?, Layout::nodes(mesh), columns.collect())
}
