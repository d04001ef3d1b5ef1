//! A plane cut, an isosurface and a skin, as meshes with their fields.

use std::sync::Arc;

use itertools::Itertools;

use super::carry::Section;
use super::without_skin;
use crate::compute::average::average;
use crate::compute::element_axes::AtFolds;
use crate::compute::kernel;
use crate::concept::{Concept, Entity, EntitySet, Field, Mesh, Names, Numbers, Region, ResultSet};
use crate::context::Context;
use crate::element::{Location, Scalar};
use crate::error::{Result, first_few, refuse};
use crate::geometry::slice::{Heights, Slice};
use crate::geometry::vector::Vector;
use crate::steps::Carried;
use crate::steps::emit::Pace;
use crate::steps::select::Filter;
use crate::tasks::sort_by;
use crate::warning::Code;

/// A value is at an isosurface's level if it is within this share of that level.
const AT_THE_LEVEL: f64 = 1e-13;

/// What goes onto the new mesh.
pub enum Cargo<'a> {
    Nothing,
    Field(&'a Field),
    /// Without names, all the fields that have values there.
    Result {
        result: &'a ResultSet,
        names: &'a [String],
        steps: &'a Filter,
    },
}

pub struct Extraction<'a> {
    pub mesh: Arc<Mesh>,
    pub region: Region,
    pub cargo: Cargo<'a>,
}

impl Extraction<'_> {
    /// The normal is of unit length.
    pub fn cut(&self, context: &dyn Context, origin: Vector, normal: Vector) -> Result<Concept> {
        let cells = without_skin(&self.mesh, &self.region.cells(&self.mesh)?)?;
        let heights = Heights::above_plane(context, &self.mesh, origin, normal)?;
        let slice = self.slice(context, &cells, &heights, 0.0)?;
        if slice.parents.is_empty() {
            let (low, high) = heights.range(&self.mesh, &cells);
            refuse!(
                FailedPrecondition,
                "the plane through {origin:?} with the normal {normal:?} cuts nothing: the region \
                 lies from {low} to {high} along that normal"
            );
        }
        self.deliver(context, slice)
    }

    pub fn isosurface(
        &self,
        context: &dyn Context,
        (field, component): (&Field, Option<&str>),
        value: f64,
    ) -> Result<Concept> {
        self.mesh.check_same(field.mesh(), "the level's field")?;
        field.check_scalar(&[Scalar::Real, Scalar::Integer], "an isosurface")?;
        let name = &field.column_or_only(component)?.name;
        let mut level =
            Field { columns: vec![field.column(name)?.clone()].into(), ..field.clone() };
        let mut cells = self.region.cells(&self.mesh)?;
        if field.location() != Location::Nodes {
            cells = without_skin(&self.mesh, &cells.intersection(&level.present()))?;
            // The other components tell whether this one is in the elements' own axes.
            level.declared = Arc::new(field.meaning());
            level = average(context, &level.restricted_to(&cells)?, AtFolds::LeaveOut)?;
        }
        let column = level.column(name)?;
        let cells = without_skin(&self.mesh, &cells)?;
        let cells = cells.intersection(&self.mesh.topology().cells_within(&column.present));
        if cells.is_empty() {
            refuse!(IncompleteField, "no cell of the region has {name} at all its nodes");
        }
        let values = kernel::dense(context, level.places(), &column.values)?;
        kernel::check_column(&level.layout, (name, &column.present), &values)?;
        let heights = Heights { values, tolerance: AT_THE_LEVEL * value.abs(), normal: None };
        let slice = self.slice(context, &cells, &heights, value)?;
        if slice.parents.is_empty() {
            let (low, high) = heights.range(&self.mesh, &cells);
            refuse!(
                FailedPrecondition { Component: name },
                "{name} has no isosurface at {value}: at the region's nodes it goes from {low} to {high}"
            );
        }
        self.deliver(context, slice)
    }

    pub fn skin(&self, context: &dyn Context) -> Result<Concept> {
        let cells = without_skin(&self.mesh, &self.region.cells(&self.mesh)?)?;
        let mut slice = Slice::skin(context, &self.mesh, &cells)?;
        if slice.parents.is_empty() {
            refuse!(
                BadGeometry,
                "the region has no skin: each side belongs to several of its cells"
            );
        }
        keep_node_identity(context, &self.mesh, &mut slice)?;
        self.deliver(context, slice)
    }

    fn slice(
        &self,
        context: &dyn Context,
        cells: &EntitySet,
        heights: &Heights,
        level: f64,
    ) -> Result<Slice> {
        let crossed = heights.crossed(context, &self.mesh, cells, &[level])?;
        let slice = Slice::at_level(context, (&self.mesh, &crossed[0]), (heights, level), false)?;
        if !slice.level_cells.is_empty() {
            let message = format!(
                "{} cells ({}) lie wholly in the plane or at the level, and are left out",
                slice.level_cells.len(),
                self.mesh.name_some(Entity::Cell, &slice.level_cells)
            );
            context.warn(Code::CellsSkipped, message);
        }
        Ok(slice)
    }

    fn deliver(&self, context: &dyn Context, mut slice: Slice) -> Result<Concept> {
        keep_cell_groups(context, &self.mesh, &mut slice)?;
        let section = Section::new(slice);
        let carry = |field: &Field| {
            let made = section.carry(context, field)?;
            let lost =
                first_few(field.component_names().filter(|name| made.find_column(name).is_none()));
            if !lost.is_empty() {
                let message = format!(
                    "{lost} have no value on the new mesh. Shells or beams that lie on the nodes \
                     of thicker cells are taken only if the region has none of those"
                );
                context.warn(Code::ValuesDropped, message);
            }
            Ok(made)
        };
        Ok(match self.cargo {
            Cargo::Nothing => Concept::Mesh(section.mesh.clone()),
            Cargo::Field(field) => carry(field)?.into(),
            Cargo::Result { result, names, steps } => {
                let names = match names {
                    [] => names_on(context, &section, result, steps)?,
                    _ => names.iter().map(String::as_str).collect(),
                };
                let carried = Carried { result, names, steps };
                carried.onto(context, &section.mesh, Pace::OneByOne, &carry)?.into()
            }
        })
    }
}

/// The fields that have values on the section, at the first chosen step that holds each.
fn names_on<'a>(
    context: &dyn Context,
    section: &Section,
    result: &'a ResultSet,
    steps: &Filter,
) -> Result<Vec<&'a str>> {
    let (mut kept, mut skipped) = (Vec::new(), Vec::new());
    let steps = steps.apply(context, result)?;
    let held = steps.into_iter().flat_map(|step| step.fields.keys().map(move |name| (step, name)));
    for (step, name) in held.unique_by(|&(_, name)| name) {
        let field = result.load(step, name)?;
        let reaches = section.holders(context, &field)?.iter().any(|own| !own.is_empty());
        if reaches && section.can_blend(&field) { &mut kept } else { &mut skipped }
            .push(name.as_str());
    }
    let message = format!(
        "{} have no value on the new mesh, or hold integers or functions that cannot be blended",
        first_few(&skipped)
    );
    if kept.is_empty() {
        refuse!(IncompleteField, "{message}");
    }
    if !skipped.is_empty() {
        context.warn(Code::FieldsSkipped, message);
    }
    Ok(kept)
}

/// Each new cell joins the groups of its parent.
fn keep_cell_groups(context: &dyn Context, source: &Mesh, slice: &mut Slice) -> Result<()> {
    if source.groups(Entity::Cell).is_empty() {
        return Ok(());
    }
    let mut by_parent: Vec<(u32, u32)> = slice.parents.iter().copied().zip(0..).collect();
    sort_by(&mut by_parent, Ord::cmp);
    carry_groups(context, (source, Entity::Cell), &by_parent, &mut slice.mesh)
}

/// A skin's nodes keep their numbers, names and groups.
fn keep_node_identity(context: &dyn Context, source: &Mesh, slice: &mut Slice) -> Result<()> {
    let nodes: Vec<u32> = slice.source_nodes.iter().flatten().copied().collect();
    let own = source.numbers(Entity::Node);
    let number = |&node: &u32| own.map_or(i64::from(node) + 1, |own| own.get(node as usize));
    slice.mesh.set_numbers(Entity::Node, Numbers::new(nodes.iter().map(number).collect()));
    let names = source.names(Entity::Node);
    if !names.is_empty() {
        let kept: Names =
            nodes.iter().map(|&node| names.get(node as usize).unwrap_or("")).collect();
        slice.mesh.set_names(Entity::Node, kept);
    }
    let mut by_source: Vec<(u32, u32)> = nodes.into_iter().zip(0..).collect();
    sort_by(&mut by_source, Ord::cmp);
    carry_groups(context, (source, Entity::Node), &by_source, &mut slice.mesh)
}

/// `heirs` are ascending pairs of an entity of the source and one of the new mesh.
fn carry_groups(
    context: &dyn Context,
    (source, entity): (&Mesh, Entity),
    heirs: &[(u32, u32)],
    mesh: &mut Mesh,
) -> Result<()> {
    let reached = EntitySet::from_members(&heirs.iter().map(|pair| pair.0).collect::<Vec<_>>());
    for (name, group) in source.groups(entity) {
        context.check()?;
        let mut members = Vec::new();
        for &old in group.members().iter().filter(|&&old| reached.contains(old as usize)) {
            let own = &heirs[heirs.partition_point(|pair| pair.0 < old)..];
            members.extend(own.iter().take_while(|pair| pair.0 == old).map(|pair| pair.1));
        }
        if !members.is_empty() {
            context.reserve(size_of_val(&members[..]) as u64)?;
            mesh.add_group(entity, name, members)?;
        }
    }
    Ok(())
}
