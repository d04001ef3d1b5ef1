//! A number that is added to every value of a field.

use std::sync::Arc;

use itertools::Itertools;

use super::compose::{Recipe, Value, Write, compose};
use super::plane_view::PlaneView;
use crate::concept::Field;
use crate::concept::meaning::Form;
use crate::context::Context;
use crate::element::Scalar;
use crate::error::{Result, first_few, refuse};

/// Refuses a field in which one number does not mean the same for every value.
pub fn check(field: &Field, offset: f64) -> Result<()> {
    if field.scalar() == Scalar::Integer && offset.fract() != 0.0 {
        refuse!(TypeMismatch, "{offset} cannot be added to integers ({})", field.field_type());
    }
    let meaning = field.meaning();
    let mut directed = meaning.structures.iter().filter(|own| own.form != Form::Scalars);
    if let Some(structure) = directed.find(|own| own.names().count() > 1) {
        refuse!(
            TypeMismatch,
            "a number cannot be added to {structure} ({}): the outcome would depend on the axes. \
             Pick one component, or write a formula for each (Calculate).",
            structure.form
        );
    }
    if !meaning.units.values().all_equal() {
        refuse!(
            TypeMismatch,
            "one number cannot be added to components of different units ({}): pick those of one",
            first_few(meaning.units.values().unique())
        );
    }
    Ok(())
}

/// Lagrange terms stay. The field loses its unit, since it may now be in another.
pub fn add(context: &dyn Context, field: &Field, offset: f64) -> Result<Field> {
    let mut recipes = Vec::new();
    for column in &field.columns {
        let write =
            |value| Write { entities: column.present.clone(), value, scale: 1.0, accumulate: true };
        for (part, plane) in column.planes().enumerate() {
            let view = PlaneView { layout: &field.layout, plane, aligned: true };
            let mut writes = vec![write(Value::Whole(view))];
            if part == 0 {
                writes.push(write(Value::Constant(offset)));
            }
            recipes.push(Recipe { name: &column.name, present: column.present.clone(), writes });
        }
    }
    let mut columns = compose(context, &field.layout, field.scalar(), recipes)?;
    for (new, old) in columns.iter_mut().zip(&field.columns) {
        new.filled = old.filled.clone();
    }
    let mut declared = field.declared.clone();
    Arc::make_mut(&mut declared).units.clear();
    Ok(Field { columns: columns.into(), declared, ..field.clone() })
}
