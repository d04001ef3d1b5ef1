//! The loads that DefineLoad made, and those that a step remembers.

use super::loads::{Action, Loaded, Loading, along, normal};
use super::sums::{Factor, Formula, Sums, UNKNOWNS};
use crate::compute::body::Idealization;
use crate::concept::load::{Force, PRESSURE, SHEAR};
use crate::concept::result::{Attachment, Role};
use crate::concept::{Concept, Entity, EntitySet, Load, Region, Step};
use crate::element::Phenomenon;
use crate::element::vector::{norm, scale};
use crate::error::{Result, refusal, refuse};
use crate::geometry::outward::inward;
use crate::warning::Code;

/// Each with its name.
pub fn remembered(step: &Step) -> Result<Vec<(String, Loading)>> {
    let mut found = Vec::new();
    for attachment in step.attachments.iter().filter(|own| own.role == Role::Load) {
        let Some((name, Concept::Load(load))) = &attachment.concept else { continue };
        if load.holds_only_conditions() {
            continue;
        }
        let name = format!("the load {name:?}");
        check_settings(attachment).map_err(|error| error.within(&name))?;
        let (action, multiplier) = (Action::Declared(load.clone()), attachment.multiplier.clone());
        found.push((name, Loading { action, region: Region::all(), multiplier }));
    }
    Ok(found)
}

/// Refuses what would make the load another one than that which was declared.
fn check_settings(attachment: &Attachment) -> Result<()> {
    for (name, value) in &attachment.given_settings() {
        match (name.as_str(), value.as_str()) {
            ("TYPE_CHARGE", "FIXE" | "FIXE_CSTE" | "DIDI") | ("MULT_APPUI", "NON") => {}
            ("FONC_MULT", _) if attachment.multiplier.is_some() => {}
            _ => refuse!(
                Unsupported,
                "it is remembered with {name} = {value}, which is only kept as text: give the loads \
                 again (EXCIT)"
            ),
        }
    }
    Ok(())
}

impl Loaded<'_> {
    pub(super) fn add_declared(&self, sums: &mut Sums, load: &Load, factor: f64) -> Result<()> {
        self.domain.mesh.check_same(&load.model.mesh, "it")?;
        if load.phenomenon != Phenomenon::Mechanics {
            refuse!(TypeMismatch, "it is a load of {}, not a mechanical one", load.phenomenon);
        }
        let wave = load.wave.as_ref().map(|_| "plane wave (ONDE_PLANE)");
        if let Some(name) = load.unknown_forces().next().or(wave) {
            refuse!(
                Unsupported,
                "its {name} cannot be turned into nodal forces, and the answer would be wrong \
                 without it"
            );
        }
        let body = &self.domain.body;
        let is_whole_turn =
            self.domain.idealization() == Idealization::Axisymmetric && !body.per_radian;
        if is_whole_turn && !load.nodal_forces.is_empty() {
            sums.context.warn(
                Code::BodyAssumed,
                "a load's nodal forces are taken as those of the whole turn. If they are per \
                 radian, as code_aster's are, set per_radian in `body`",
            );
        }
        for force in &load.nodal_forces {
            self.add_at_nodes(sums, force, factor)?;
        }
        for force in load.edge_forces.iter().chain(&load.spread.surface_forces) {
            self.add_on_cells(sums, force, factor)?;
        }
        for force in &load.spread.volume_forces {
            let (axis, value) = (axis_of(force)?, Factor::of(&force.function, self.instant)?);
            self.add_by_volume(sums, &force.entities, Some(value), &|_| along(axis, factor))?;
        }
        for (cells, acceleration) in &load.spread.accelerations {
            self.accelerate(sums, cells, acceleration, factor)?;
        }
        Ok(())
    }

    fn add_at_nodes(&self, sums: &mut Sums, force: &Force, factor: f64) -> Result<()> {
        let (mesh, nodes) = (&self.domain.mesh, &force.entities);
        sums.context.reserve(32 * nodes.len() as u64)?;
        let positions = mesh.axes().map(|axis| nodes.iter().map(|node| axis[node]).collect());
        let mut values = vec![0.0; nodes.len()];
        Formula::new(&force.function, self.instant)?
            .run(Some(&positions), &mut values, &mut Default::default())
            .map_err(|(rank, error)| {
                let node = mesh.name(Entity::Node, nodes.iter().nth(rank).unwrap_or_default());
                error.within(format_args!("node {node}"))
            })?;
        let forces = nodes.iter().zip(values).map(|(node, value)| (node, factor * value));
        sums.add_at_nodes(unknown_of(force)?, forces)
    }

    /// Per unit area of faces, or per unit length of edges.
    fn add_on_cells(&self, sums: &mut Sums, force: &Force, factor: f64) -> Result<()> {
        let (domain, cells) = (self.domain, self.counted_skin(sums, &force.entities));
        if cells.is_empty() {
            return Ok(());
        }
        let value = [Factor::of(&force.function, self.instant)?];
        match force.component.as_str() {
            PRESSURE => {
                self.warn_of_turned(sums, &cells)?;
                sums.spread(domain, &cells, &value, &|point| normal(point, -factor))
            }
            SHEAR => sums.spread(domain, &cells, &value, &|point| {
                let tangent = point.jacobian.tangents[0];
                scale(tangent, factor / norm(tangent))
            }),
            _ => {
                let axis = axis_of(force)?;
                sums.spread(domain, &cells, &value, &|_| along(axis, factor))
            }
        }
    }

    fn warn_of_turned(&self, sums: &Sums, cells: &EntitySet) -> Result<()> {
        let (mesh, body) = (&self.domain.mesh, &self.domain.continuum.cells);
        let turned = inward(sums.context, mesh, body, &cells.difference(&self.domain.shells))?;
        if !turned.is_empty() {
            let some = mesh.name_some(Entity::Cell, &turned);
            let message = format!(
                "the normals of cells {some} point into the body, so a positive pressure pulls on \
                 them. Turn them over (ORIE_PEAU)"
            );
            sums.context.warn(Code::SkinInward, message);
        }
        Ok(())
    }
}

fn unknown_of(force: &Force) -> Result<usize> {
    let found = UNKNOWNS.iter().position(|name| *name == force.component);
    found.ok_or_else(|| refusal!(Unsupported, "a force cannot work on {}", force.component))
}

fn axis_of(force: &Force) -> Result<usize> {
    match unknown_of(force)? {
        axis @ ..3 => Ok(axis),
        _ => refuse!(Unsupported, "a moment that is spread over cells is not covered"),
    }
}
