//! One level of a shell (code_aster: POST_CHAMP, EXTR_COQUE).

use std::sync::Arc;

use super::layer_stress::stress_from_forces;
use super::sections::Sections;
use super::{
    Input, LEVELS, cells_where, layered_shells, linear_column, report_left_out, with_sub_points,
};
use crate::concept::meaning::{Axes, Form};
use crate::concept::{Concept, Entity, EntitySet, Field, Region, StoredField};
use crate::context::Context;
use crate::element::Scalar;
use crate::error::{Result, refuse};
use crate::steps::{Destination, Subject};
use crate::warning::Code;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Bottom,
    Middle,
    Top,
    All,
}

#[derive(Clone, Copy, Debug)]
pub enum Depth {
    /// Of one layer, or else of the whole thickness.
    Level(Level, Option<usize>),
    SubPoint(usize),
}

pub struct LayerExtraction {
    pub depth: Depth,
    pub sections: Sections,
    /// Whether the caller gave them, and not the result.
    pub sections_are_given: bool,
    pub region: Region,
}

impl Level {
    /// From 0 for the bottom.
    pub(super) fn ranks(self) -> &'static [usize] {
        match self {
            Self::Bottom => &[0],
            Self::Middle => &[1],
            Self::Top => &[2],
            Self::All => &[0, 1, 2],
        }
    }
}

impl LayerExtraction {
    pub fn run(
        &self,
        context: &dyn Context,
        subject: &Subject,
        to: &Destination,
    ) -> Result<Concept> {
        let usual_name = |name: &str, made: &StoredField| match name.starts_with("EFGE_") {
            true => format!("SIGM_{}", made.field_type.location),
            false => name.to_owned(),
        };
        subject.map_as(context, &usual_name, to, &|field| self.extract(context, field))
    }

    fn extract(&self, context: &dyn Context, field: &Field) -> Result<Field> {
        let chosen = self.region.select(field.mesh(), field.layout.entity())?;
        if field.places().has_sub_points() {
            return self.pick(context, field, &chosen);
        }
        let forces = field.structures().into_iter().find(|own| own.form == Form::Shell);
        match (forces, self.depth) {
            (Some(forces), Depth::Level(level, None)) => {
                stress_from_forces(context, (field, &forces), &self.sections, level, &chosen)
            }
            (Some(_), _) => refuse!(
                InvalidArgument,
                "a shell's forces give the levels of its whole thickness: leave out `layer` and \
                 `sub_point`"
            ),
            (None, _) => refuse!(
                FailedPrecondition,
                "the field ({}) has neither sub-points nor a shell's forces. If it holds such \
                 forces under other names, declare them (DeclareComponents).",
                field.field_type()
            ),
        }
    }

    fn pick(&self, context: &dyn Context, field: &Field, chosen: &EntitySet) -> Result<Field> {
        field.check_scalar(&[Scalar::Real, Scalar::Complex, Scalar::Integer], "a layer")?;
        if self.sections_are_given {
            let message = "the field has sub-points, so no thickness is needed";
            context.warn(Code::ArgumentIgnored, message);
        }
        let (fitting, lack) = match self.depth {
            Depth::Level(..) => (
                layered_shells(field),
                "are no shells with three sub-points a layer. `sub_point` picks any other",
            ),
            Depth::SubPoint(_) => {
                (cells_where(field, |block| block.shape.sub_points > 1), "have no sub-points")
            }
        };
        let cells = fitting.intersection(chosen).intersection(&field.present());
        report_left_out(context, field, (chosen, &cells), lack)?;
        let count = if let Depth::Level(level, _) = self.depth { level.ranks().len() } else { 1 };
        let layout = with_sub_points(&field.layout, count);
        let pick = |input: &Input, values: &[f64], out: &mut [f64]| {
            let is_integer = field.scalar() == Scalar::Integer;
            for rank in 0..count {
                let (lower, upper) = self.sub_points(field, input, rank)?;
                let points = values.chunks_exact(input.shape.sub_points);
                for (values, out) in points.zip(out.chunks_exact_mut(count)) {
                    out[rank] = match is_integer || lower == upper {
                        true => values[lower],
                        false => values[lower].midpoint(values[upper]),
                    };
                }
            }
            Ok(())
        };
        let mut columns = Vec::new();
        for column in &field.columns {
            let to = (&layout, column.name.as_str());
            columns.push(linear_column(context, (field, column, &cells), to, pick)?);
        }
        // The sub-points were what told that these are a shell's values.
        let mut meaning = field.meaning();
        for structure in meaning.structures.iter_mut().filter(|own| own.axes == Axes::ByElementKind)
        {
            structure.axes = Axes::Element;
        }
        let made = Field::new(field.quantity, layout, columns)?;
        Ok(match made.layout.elements {
            Some(_) => made.meaning_as(field),
            None => Field { declared: Arc::new(meaning), ..made },
        })
    }

    /// The two sub-points whose mean is wanted. They differ at a border between layers.
    fn sub_points(&self, field: &Field, input: &Input, rank: usize) -> Result<(usize, usize)> {
        let count = input.shape.sub_points;
        let (wanted, what, held) = match self.depth {
            Depth::Level(level, None) => {
                let halves = level.ranks()[rank] * (count - 1);
                return Ok((halves / 2, halves.div_ceil(2)));
            }
            Depth::Level(level, Some(layer)) => {
                (LEVELS * layer + level.ranks()[rank], "layers", count / LEVELS)
            }
            Depth::SubPoint(sub_point) => (sub_point, "sub-points", count),
        };
        if wanted >= count {
            let name = field.mesh().name(Entity::Cell, input.entity);
            refuse!(
                InvalidArgument { Entity: &name },
                "cell {name} has only {held} {what}. Choose a lower one, or a region."
            );
        }
        Ok((wanted, wanted))
    }
}
