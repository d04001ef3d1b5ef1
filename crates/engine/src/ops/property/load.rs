//! Loads (code_aster: AFFE_CHAR_MECA, AFFE_CHAR_THER, AFFE_CHAR_CINE).

use itertools::Itertools;

use super::wave::Wave;
use super::{check_properties, record};
use crate::compute::unknowns::unknowns;
use crate::concept::load::Force;
use crate::concept::material::Property;
use crate::concept::{Entity, EntitySet, Load, Model, Region};
use crate::context::Context;
use crate::element::Phenomenon;
use crate::error::{Result, refuse, suggest};
use crate::formula::Function;
use crate::warning::Code;

/// Each component of a force, with the unknown that it works on.
const CONJUGATES: [(&str, &str); 6] =
    [("FX", "DX"), ("FY", "DY"), ("FZ", "DZ"), ("MX", "DRX"), ("MY", "DRY"), ("MZ", "DRZ")];

pub struct Declaration {
    pub model: Model,
    /// The one that the model must have.
    pub phenomenon: Option<Phenomenon>,
    pub kinematic: bool,
    pub nodal_forces: Vec<Applied>,
    pub edge_forces: Vec<Applied>,
    pub wave: Option<Wave>,
    pub others: Vec<Property>,
}

pub struct Applied {
    pub region: Region,
    /// FX to MZ.
    pub components: Vec<(String, Function)>,
}

pub fn define(context: &dyn Context, load: Declaration) -> Result<Load> {
    let Declaration { model, kinematic, .. } = load;
    let phenomenon = model.elements.phenomenon;
    if let Some(asked) = load.phenomenon.filter(|&asked| asked != phenomenon) {
        refuse!(TypeMismatch, "a load of {asked} cannot be on a model of {phenomenon}");
    }
    let pushes =
        !load.nodal_forces.is_empty() || !load.edge_forces.is_empty() || load.wave.is_some();
    if pushes && (kinematic || phenomenon != Phenomenon::Mechanics) {
        refuse!(TypeMismatch, "forces and waves need a mechanical load that is not kinematic");
    }
    check_properties(&load.others, Some(&model.mesh))?;

    let held = if load.nodal_forces.is_empty() { Vec::new() } else { unknowns(&model)? };
    let nodal_forces =
        overlay("nodal force", &load.nodal_forces, |applied| loaded_nodes(&model, &held, applied))?;
    let edge_forces = overlay("edge force", &load.edge_forces, |applied| {
        loaded_edges(context, &model, &applied.region)
    })?;
    let wave = load.wave.as_ref().map(|wave| wave.resolve(context, &model));
    let wave = wave.transpose().map_err(|error| error.within("the plane wave"))?;

    let properties = (load.nodal_forces.iter().map(|force| force.record("nodal_forces")))
        .chain(load.edge_forces.iter().map(|force| force.record("edge_forces")))
        .chain(load.wave.as_ref().map(Wave::record))
        .chain(load.others)
        .collect();
    Ok(Load { model, phenomenon, kinematic, nodal_forces, edge_forces, wave, properties })
}

impl Applied {
    fn record(&self, name: &str) -> Property {
        let text = |function: &Function| match function.as_constant() {
            Some(value) => format!("{value:?}"),
            None => function.describe(),
        };
        let settings = self.components.iter().map(|(name, value)| (name.clone(), text(value)));
        Property { settings: settings.collect(), ..record(name, Some(&self.region), []) }
    }
}

fn conjugate(component: &str) -> Result<&'static str> {
    match CONJUGATES.iter().find(|(name, _)| *name == component) {
        Some((_, unknown)) => Ok(unknown),
        None => {
            let advice = suggest(component, CONJUGATES.map(|(name, _)| name));
            refuse!(UnknownComponent, "a force has no component {component:?}. {advice}")
        }
    }
}

/// A later force replaces an earlier one where they meet, only for the components that it names.
fn overlay(
    what: &str,
    list: &[Applied],
    select: impl Fn(&Applied) -> Result<EntitySet>,
) -> Result<Vec<Force>> {
    let resolve = |applied: &Applied| -> Result<Vec<Force>> {
        if applied.components.is_empty() {
            refuse!(InvalidArgument, "it has no component: give FX, FY, FZ, MX, MY or MZ");
        }
        if let Some(name) = applied.components.iter().map(|(name, _)| name).duplicates().next() {
            refuse!(InvalidArgument, "{name} is given both as a value and as a function");
        }
        let entities = select(applied)?;
        let force = |(name, function): &(String, Function)| {
            let (entities, function) = (entities.clone(), function.clone());
            Ok(Force { entities, component: conjugate(name)?.to_owned(), function })
        };
        applied.components.iter().map(force).collect()
    };
    let mut forces = Vec::new();
    for (number, applied) in (1..).zip(list) {
        forces.extend(resolve(applied).map_err(|e| e.within(format_args!("{what} {number}")))?);
    }
    let mut taken: indexmap::IndexMap<String, EntitySet> = indexmap::IndexMap::new();
    for force in forces.iter_mut().rev() {
        let taken = taken.entry(force.component.clone()).or_default();
        force.entities = force.entities.difference(taken);
        *taken = taken.union(&force.entities);
    }
    forces.retain(|force| !force.entities.is_empty());
    Ok(forces)
}

fn loaded_nodes(model: &Model, held: &[(String, EntitySet)], force: &Applied) -> Result<EntitySet> {
    let nodes = force.region.nodes(&model.mesh)?;
    for (name, _) in &force.components {
        let unknown = conjugate(name)?;
        let holders = held.iter().find(|(name, _)| name == unknown).map(|(_, nodes)| nodes);
        let lacking = holders.map_or(nodes.clone(), |holders| nodes.difference(holders));
        if !lacking.is_empty() {
            let some = model.mesh.name_some(Entity::Node, &lacking);
            refuse!(
                UnknownComponent {
                    Entity: model.mesh.name_first(Entity::Node, &lacking),
                    Component: unknown
                },
                "{name} needs {unknown}, which the model lacks at {some}"
            );
        }
    }
    Ok(nodes)
}

fn loaded_edges(context: &dyn Context, model: &Model, region: &Region) -> Result<EntitySet> {
    let mesh = &model.mesh;
    let cells = region.cells(mesh)?;
    let segments = mesh.topology().cells_of_dimension(1);
    let edges = cells.intersection(&segments).intersection(&model.elements.cells);
    let others = cells.difference(&edges);
    if edges.is_empty() || !region.all && !others.is_empty() {
        let (count, some) = (others.len(), mesh.name_some(Entity::Cell, &others));
        let message = format!("{count} cells are not edges of the model, and get no force: {some}");
        context.warn(Code::CellsIgnored, message);
    }
    Ok(edges)
}
