//! The extreme over the sub-points of each point (code_aster: POST_CHAMP, MIN_MAX_SP).

use std::sync::Arc;

use super::{LEVELS, by_run, cells_where, layered_shells, report_left_out, with_sub_points};
use crate::compute::extreme::Extreme;
use crate::compute::kernel;
use crate::concept::meaning::{Form, Structure};
use crate::concept::{Column, Field, Layout, Meaning, Plane, Region};
use crate::context::Context;
use crate::element::{Quantity, Scalar};
use crate::error::{Result, refuse};

/// What code_aster stores where a component does not apply.
const NOT_APPLICABLE: f64 = -999.0;

pub struct LayerExtreme<'a> {
    /// The field's only one, if it is not given.
    pub component: Option<&'a str>,
    pub extreme: Extreme,
    pub region: Region,
    pub as_spmx: bool,
}

impl LayerExtreme<'_> {
    pub fn run(&self, context: &dyn Context, field: &Field) -> Result<Field> {
        field.check_scalar(&[Scalar::Real], "an extreme")?;
        let sign = match self.extreme {
            Extreme::Maximum | Extreme::MaximumMagnitude => 1.0,
            Extreme::Minimum | Extreme::MinimumMagnitude => -1.0,
            Extreme::MaximumTranslation => {
                refuse!(InvalidArgument, "the longest translation is no extreme of one component")
            }
        };
        let is_of_magnitude = self.extreme.is_of_magnitude();
        let merit = |value: f64| sign * if is_of_magnitude { value.abs() } else { value };
        if !field.places().has_sub_points() {
            refuse!(
                FailedPrecondition,
                "the field ({}) has no sub-points. ExtractLayer makes them from a shell's forces, \
                 with the level `all`.",
                field.field_type()
            );
        }
        let column = field.column_or_only(self.component)?;
        let (fitting, lack) = match self.as_spmx {
            true => (layered_shells(field), "are no shells with three sub-points a layer"),
            false => (cells_where(field, |own| own.shape.sub_points > 1), "have no sub-points"),
        };
        let chosen = self.region.cells(field.mesh())?.intersection(&column.present);
        let cells = fitting.intersection(&chosen);
        report_left_out(context, field, (&chosen, &cells), lack)?;

        let layout = Layout { option: None, ..with_sub_points(&field.layout, 1) };
        let values = kernel::dense(context, field.places(), &column.values)?;
        kernel::check_column(&field.layout, (&column.name, &cells), &values)?;
        let names: &[&str] =
            if self.as_spmx { &["VAL", "NUCOU", "POSIC"] } else { &[&column.name, "SUB_POINT"] };
        let made = by_run(context, (field, &cells), (&layout, names), |input, outs, to| {
            let points = values[input.places.clone()].chunks_exact(input.shape.sub_points);
            for (place, values) in to.zip(points) {
                let (mut best, mut most) = (0, merit(values[0]));
                for (at, &value) in values.iter().enumerate().skip(1) {
                    if merit(value) > most {
                        (best, most) = (at, merit(value));
                    }
                }
                self.write(values[best], best, outs, place);
            }
            Ok(())
        })?;
        let new =
            |(name, values): (&&str, _)| Column::new(*name, cells.clone(), Plane::Dense(values));
        let mut columns: Vec<Column> = names.iter().zip(made).map(new).collect();
        if self.as_spmx {
            let unused = |name| Column::new(name, cells.clone(), Plane::Uniform(NOT_APPLICABLE));
            columns.extend(["NUSECT", "NUFIBR", "POSIS"].map(unused));
            return Field::new(Quantity::named("SPMX_R")?, layout, columns);
        }
        let scalars = Structure::new(Form::Scalars, std::slice::from_ref(&column.name))?;
        let declared =
            Arc::new(Meaning { structures: vec![scalars], units: field.meaning().units });
        Ok(Field { declared, ..Field::new(Quantity::named("FREE_R")?, layout, columns)? })
    }

    fn write(&self, value: f64, sub_point: usize, outs: &mut [&mut [f64]], place: usize) {
        if self.as_spmx {
            outs[0][place] = if self.extreme.is_of_magnitude() { value.abs() } else { value };
            outs[1][place] = (sub_point / LEVELS + 1) as f64;
            outs[2][place] = (sub_point % LEVELS) as f64 - 1.0;
        } else {
            outs[0][place] = value;
            outs[1][place] = sub_point as f64;
        }
    }
}
