//! From one location to another.

use super::average::average;
use super::cellwise::convert_cellwise;
use super::draft::pour;
use super::target::Target;
use crate::concept::Field;
use crate::context::Context;
use crate::element::{Location, Scalar};
use crate::error::{Result, refuse};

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
            pour(context, target, &convert_cellwise(context, field, &target.room()?)?)
        }
        _ => refuse!(Unsupported, "there is no conversion from {from} to {to}"),
    }
}
