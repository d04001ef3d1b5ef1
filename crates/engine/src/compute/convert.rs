//! From one location to another.

use std::collections::HashMap;

use super::average::average;
use super::cellwise::convert_cellwise;
use super::draft::pour;
use super::target::{Room, Target};
use crate::concept::{Entity, EntitySet, Field, Layout, Places, Plane, Region};
use crate::context::Context;
use crate::element::{Location, Scalar};
use crate::error::{Result, first_few, refuse};
use crate::warning::Code;

/// Carries a field to another location, each component alone. The layout comes from the target,
/// never from the field's own option.
pub fn convert(context: &dyn Context, target: &Target, field: &Field) -> Result<Field> {
    use Location::*;
    let (from, to) = (field.field_type(), target.field_type);
    target.mesh.check_same(field.mesh(), "the field")?;
    if to.quantity != Target::quantity_at(to.location, from.quantity)? {
        refuse!(
            TypeMismatch,
            "a conversion keeps the quantity, so {from} cannot become {to}: assemble it (ASSE)"
        );
    }
    let check_numbers = || field.check_scalar(&[Scalar::Real, Scalar::Complex], "this conversion");
    match (from.location, to.location) {
        (Regions | Cells, CellNodes | GaussPoints | Cells) | (Cells, Regions) => {
            pour(context, target, field)
        }
        (Regions | Cells | CellNodes | GaussPoints, Nodes) => {
            check_numbers()?;
            pour(context, target, &average(context, field, target.at_folds)?)
        }
        (Nodes, CellNodes | GaussPoints | Cells)
        | (CellNodes, GaussPoints)
        | (GaussPoints, CellNodes) => {
            check_numbers()?;
            let room = target.room()?;
            let mut made = convert_cellwise(context, field, &room)?;
            if target.fill_with_zero && from.location != Nodes {
                hold_zeros(&mut made, &room, field.places());
            }
            pour(context, target, &made)
        }
        _ => refuse!(Unsupported, "there is no conversion from {from} to {to}"),
    }
}

/// A conversion has left zeros on the cells where its source has no place, such as the skin. Taken
/// as the filling, they spare a copy of each column.
fn hold_zeros(made: &mut Field, room: &Room, source: &Places) {
    if source.has_sub_points() {
        return;
    }
    let required: HashMap<&str, &EntitySet> =
        room.required.iter().map(|(name, cells)| (name.as_str(), cells)).collect();
    for column in &mut made.columns {
        let is_computed = column.planes().all(|plane| matches!(plane, Plane::Dense(_)));
        if let Some(cells) = required.get(column.name.as_str()).filter(|_| is_computed) {
            let zeros = cells.difference(source.covered());
            column.present = column.present.union(&zeros);
            column.filled = column.filled.union(&zeros);
        }
    }
}

/// Carries only some cells of a field, and asks for no value elsewhere, whatever room the target
/// has. At the field's own location, it only leaves the other cells out.
pub fn convert_part(
    context: &dyn Context,
    target: &Target,
    field: &Field,
    region: &Region,
) -> Result<Field> {
    let (mesh, to) = (field.mesh(), target.field_type);
    let entities = region.select(mesh, field.layout.entity())?;
    if field.present().intersection(&entities).is_empty() {
        refuse!(IncompleteField, "the field ({}) has no value in the region", field.field_type());
    }
    let part = Field { functions: field.functions.clone(), ..field.restricted_to(&entities)? };
    if to == field.field_type() {
        return Ok(part);
    }
    if !target.is_on_elements() {
        return convert(context, target, &part);
    }
    let room = target.room()?;
    let cells = region.cells(mesh)?.intersection(room.layout.places.covered());
    let shapes =
        room.layout.places.tiles_of(&cells).map(|tile| (tile.entities, tile.block.shape.clone()));
    let places = Places::of_cells(mesh.topology(), shapes);
    let source_layout = Some(Layout::without_model(to.location, mesh, places));
    let free = Target { model: None, option: None, source_layout, ..target.clone() };
    let mut made = convert(context, &free, &part)?;

    let mut lost = Vec::new();
    for column in &mut made.columns {
        let kept = column.present.intersection(&room.of(&column.name));
        lost.extend((kept.len() < column.present.len()).then(|| column.name.clone()));
        column.present = kept;
    }
    let layout = Layout { places: made.layout.places, ..room.layout };
    let made = Field {
        functions: made.functions,
        ..Field::new(to.quantity, layout, made.columns.to_vec())?
    };
    if field.location() != Location::Nodes {
        let cells = part.present().difference(&made.present());
        if !cells.is_empty() {
            let some = mesh.name_some(Entity::Cell, &cells);
            context.warn(
                Code::ValuesDropped,
                format!("the field ({to}) has no room on cells {some}, which get no value"),
            );
        }
    }
    if !lost.is_empty() {
        context.warn(
            Code::ValuesDropped,
            format!("the field ({to}) has no room for {}", first_few(lost)),
        );
    }
    Ok(made.meaning_as(field))
}
