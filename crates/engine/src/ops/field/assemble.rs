//! code_aster: CREA_CHAMP, ASSE.

use std::sync::Arc;

use super::assign::check_no_repeat;
use crate::compute::draft::{Draft, Ink, Stroke};
use crate::compute::function_table::FunctionTable;
use crate::compute::target::Target;
use crate::concept::{Column, Entity, EntitySet, Field, Region};
use crate::context::Context;
use crate::element::{Location, Scalar};
use crate::error::{Result, refusal, refuse};
use crate::warning::Code;

pub struct Piece {
    pub field: Arc<Field>,
    pub region: Region,
    /// All of them if it is empty.
    pub components: Vec<String>,
    pub rename_to: Vec<String>,
    pub accumulate: bool,
    pub factor: Factor,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Factor {
    Real(f64),
    Complex([f64; 2]),
}

impl Factor {
    /// Its real and imaginary parts, as they apply to a field. On integers it is rounded.
    pub fn parts(self, field: &Field, context: &dyn Context) -> Result<[f64; 2]> {
        match (self, field.scalar()) {
            (Self::Complex(parts), Scalar::Complex) => Ok(parts),
            (Self::Complex(_), _) => refuse!(
                TypeMismatch,
                "a complex coefficient (COEF_C) needs a complex field, not {}: convert it first (R2C)",
                field.field_type()
            ),
            (Self::Real(factor), Scalar::Function) if factor != 1.0 => {
                context.warn(
                    Code::CoefficientIgnored,
                    format!("functions are not multiplied by {factor}"),
                );
                Ok([1.0, 0.0])
            }
            (Self::Real(factor), Scalar::Integer) if factor.fract() != 0.0 => {
                let whole = factor.round();
                context.warn(
                    Code::CoefficientRounded,
                    format!("integers are multiplied by {whole}, not {factor}"),
                );
                Ok([whole, 0.0])
            }
            (Self::Real(factor), _) => Ok([factor, 0.0]),
        }
    }
}

/// Builds a field from pieces of other fields. Later pieces overwrite earlier ones, unless they
/// accumulate. Without an option, the first piece's serves if it has the same type.
pub fn assemble(mut target: Target, pieces: &[Piece], context: &dyn Context) -> Result<Field> {
    let first = Piece::first(pieces)?;
    if target.option.is_none() && first.field.field_type() == target.field_type {
        target.option.clone_from(&first.field.layout.option);
    }
    let mut functions = FunctionTable::new()?;
    let columns: Vec<_> =
        pieces.iter().map(|piece| functions.adopt(&piece.field, context)).collect::<Result<_>>()?;
    let mut draft = Draft::new(&target);
    for (rank, (piece, columns)) in pieces.iter().zip(&columns).enumerate() {
        (piece.write(columns, &target, &mut draft, context))
            .map_err(|error| error.within(format_args!("piece {}", rank + 1)))?;
    }
    draft.finish(functions, context)
}

impl Piece {
    pub fn first(pieces: &[Self]) -> Result<&Self> {
        pieces.first().ok_or_else(|| refusal!(InvalidArgument, "a field needs at least one piece"))
    }

    fn write<'a>(
        &'a self,
        columns: &'a [Column],
        target: &Target,
        draft: &mut Draft<'a>,
        context: &dyn Context,
    ) -> Result<()> {
        self.check(target)?;
        let field = &self.field;
        let selected = self.selection(target)?;
        let factor = self.factor.parts(field, context)?;
        let names: Vec<&str> = match self.components.is_empty() {
            true => field.component_names().collect(),
            false => self.components.iter().map(String::as_str).collect(),
        };
        for (rank, name) in names.into_iter().enumerate() {
            let renamed = self.rename_to.get(rank).map_or(name, String::as_str);
            target.field_type.quantity.check(renamed)?;
            let Some(column) = columns.iter().find(|column| column.name == name) else {
                // Only these hold what they were given, so that a lack is no sign of a mistake.
                field.quantity.check(name)?;
                if field.location() != Location::Nodes && field.quantity.name() != "VARI_R" {
                    field.column(name)?;
                }
                context.warn(Code::ComponentSkipped, format!("a piece holds {name} nowhere"));
                continue;
            };
            let (entities, ink) =
                (selected.intersection(&column.present), Ink::Column(&field.layout, column));
            draft.write(renamed, Stroke { entities, ink, factor, accumulate: self.accumulate })?;
        }
        Ok(())
    }

    fn check(&self, target: &Target) -> Result<()> {
        use Location::*;
        let (from, to) = (self.field.field_type(), target.field_type);
        target.mesh.check_same(self.field.mesh(), "the field")?;
        let fits = from.location == to.location
            || matches!(
                (from.location, to.location),
                (Regions, GaussPoints | CellNodes | Cells) | (Cells, GaussPoints | Regions)
            );
        if !fits {
            refuse!(
                TypeMismatch,
                "a field {from} cannot be a piece of {to}: convert it first (DISC)"
            );
        }
        if from.quantity.scalar() != to.quantity.scalar() {
            refuse!(
                TypeMismatch,
                "a field {from} cannot be a piece of {to}: their scalar types differ"
            );
        }
        let (taken, renamed) = (self.components.len(), self.rename_to.len());
        if renamed > 0 && renamed != taken {
            refuse!(
                InvalidArgument,
                "{renamed} new names (NOM_CMP_RESU) for {taken} components (NOM_CMP)"
            );
        }
        if renamed == 0 && from.quantity != to.quantity {
            refuse!(
                TypeMismatch,
                "a field {from} is a piece of {to} only if its components are listed and renamed \
                 (NOM_CMP, NOM_CMP_RESU)"
            );
        }
        check_no_repeat(&self.components)?;
        check_no_repeat(&self.rename_to)
    }

    fn selection(&self, target: &Target) -> Result<EntitySet> {
        let selected = self.region.select(&target.mesh, self.field.layout.entity())?;
        if let Some(model) =
            target.model.as_ref().filter(|_| target.is_on_elements() && !self.region.all)
        {
            let outside = selected.difference(&model.elements.cells);
            if !outside.is_empty() {
                let (count, some) = (outside.len(), target.mesh.name_some(Entity::Cell, &outside));
                refuse!(
                    FailedPrecondition,
                    "{count} selected cells have no element in the model ({some})"
                );
            }
        }
        Ok(selected)
    }
}
