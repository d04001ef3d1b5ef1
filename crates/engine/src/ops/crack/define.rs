//! The steps that turn a shape into a crack.

use std::sync::Arc;

use super::shape::Shape;
use super::status::{Levels, TipReach};
use super::{basis, front, gradient, snap, status};
use crate::concept::crack::LevelSet;
use crate::concept::{Crack, Entity, EntitySet, Mesh, Region};
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::warning::Code;

pub struct Definition {
    pub shape: Shape,
    pub is_interface: bool,
    /// The cells whose nodes may be enriched.
    pub zone: Region,
    pub tip_reach: Option<TipReach>,
}

pub fn define(context: &dyn Context, mesh: &Arc<Mesh>, definition: &Definition) -> Result<Crack> {
    let Definition { shape, is_interface, zone, tip_reach } = definition;
    let reach = TipReach::resolve(*tip_reach, *is_interface)?;
    let zone = zone.cells(mesh)?;
    let body = body_cells(context, mesh)?;

    let [normal, tangent] = shape.level_sets(context, mesh, *is_interface)?;
    let normal = snap::snap(context, mesh, &body, normal, "normal")?;
    let tangent = snap::snap(context, mesh, &body, tangent, "tangent")?;
    let [normal_gradient, tangent_gradient] =
        gradient::at_nodes(context, mesh, [&normal, &tangent])?;
    let normal = LevelSet { values: normal, gradient: normal_gradient };
    let tangent = LevelSet { values: tangent, gradient: tangent_gradient };

    let levels = Levels { mesh, normal: &normal, tangent: &tangent };
    let (status, tip_cells) = status::statuses(context, &levels, &zone, &body, reach)?;
    let front = front::find(context, &levels, &tip_cells)?;
    if front.is_empty() && !is_interface {
        context.warn(Code::NoCrackFront, "the crack's front lies outside the mesh or the zone");
    }
    let front_basis = basis::nearest(context, mesh, &front)?;
    Ok(Crack {
        mesh: mesh.clone(),
        is_interface: *is_interface,
        normal,
        tangent,
        status,
        front_basis,
    })
}

fn body_cells(context: &dyn Context, mesh: &Mesh) -> Result<EntitySet> {
    let dimension = mesh.dimension();
    let body = mesh.topology().cells_of_dimension(dimension);
    if body.is_empty() {
        refuse!(
            BadGeometry,
            "a crack needs {dimension}D cells, and this {dimension}D mesh has none"
        );
    }
    let quadratic = mesh.topology().cells_where(|cell_type| cell_type != cell_type.linear());
    let quadratic = quadratic.intersection(&body);
    if !quadratic.is_empty() {
        let names = mesh.name_some(Entity::Cell, &quadratic);
        let message = format!(
            "the crack's front is found from the corners of quadratic cells ({names}); statuses \
             and the front's basis may differ from code_aster's there"
        );
        context.warn(Code::QuadraticCrackCells, message);
    }
    Ok(body)
}
