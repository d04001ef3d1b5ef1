//! A crack's nodal fields (code_aster: CREA_CHAMP, EXTR with FISSURE).

use std::slice;
use std::sync::Arc;

use crate::concept::{Buffer, Column, Crack, Entity, Field, Layout, Mesh, Plane};
use crate::element::Quantity;
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CrackField {
    Normal,
    Tangent,
    NormalGradient,
    TangentGradient,
    Status,
    RealStatus,
    FrontBasis,
}

/// The field shares the crack's values. `mesh` is any version of the crack's.
pub fn extract(crack: &Crack, mesh: &Arc<Mesh>, field: CrackField) -> Result<Field> {
    let buffers: &[Buffer<f64>] = match field {
        CrackField::Normal => slice::from_ref(&crack.normal.values),
        CrackField::Tangent => slice::from_ref(&crack.tangent.values),
        CrackField::NormalGradient => &crack.normal.gradient,
        CrackField::TangentGradient => &crack.tangent.gradient,
        CrackField::Status | CrackField::RealStatus => slice::from_ref(&crack.status),
        CrackField::FrontBasis => &crack.front_basis,
    };
    let columns = (1..).zip(buffers).map(|(rank, values)| {
        Column::new(
            format!("X{rank}"),
            mesh.all(Entity::Node).clone(),
            Plane::Dense(values.clone()),
        )
    });
    let quantity = Quantity::named(if field == CrackField::Status { "NEUT_I" } else { "NEUT_R" })?;
    Field::new(quantity, Layout::nodes(mesh), columns.collect())
}
