//! The functions of a field in the making.

use std::borrow::Cow;

use indexmap::IndexMap;

use super::kernel;
use crate::concept::{Column, Field};
use crate::context::Context;
use crate::error::Result;
use crate::formula::Function;

/// The functions that the values of a draft refer to. The first is the zero that fills holes.
pub struct FunctionTable(IndexMap<usize, Function>);

impl FunctionTable {
    pub fn new() -> Result<Self> {
        static ZERO: std::sync::LazyLock<Result<Function>> =
            std::sync::LazyLock::new(|| Function::constant(0.0));
        let mut table = Self(IndexMap::new());
        table.position(&ZERO.clone()?);
        Ok(table)
    }

    pub fn position(&mut self, function: &Function) -> f64 {
        self.0.insert_full(function.identity(), function.clone()).0 as f64
    }

    /// A field's columns, which refer to this table if they hold functions.
    pub fn adopt<'f>(
        &mut self,
        context: &dyn Context,
        field: &'f Field,
    ) -> Result<Cow<'f, [Column]>> {
        let positions: Vec<f64> = field.functions.iter().map(|f| self.position(f)).collect();
        if positions.iter().enumerate().all(|(old, &new)| old as f64 == new) {
            return Ok(field.columns[..].into());
        }
        let renumber = |old: f64| positions.get(old as usize).copied().unwrap_or(0.0);
        let columns = field.columns.iter().map(|column| {
            let values = kernel::map(context, field.places(), &column.values, renumber)?;
            Ok(Column { values, ..column.clone() })
        });
        Ok(columns.collect::<Result<Vec<_>>>()?.into())
    }

    pub fn into_functions(self) -> impl Iterator<Item = Function> {
        self.0.into_values()
    }
}
