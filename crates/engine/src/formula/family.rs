//! Tabulated functions indexed by a parameter (code_aster: DEFI_NAPPE).

use super::table::{Caller, Interpolation, Table, sort_together};
use crate::error::{Result, refuse};

/// One table for each of the strictly increasing values of a parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Family {
    values: Vec<f64>,
    members: Vec<Table>,
    interpolation: Interpolation,
}

impl Family {
    /// `interpolation` rules along the parameter; each member keeps its own rule.
    pub fn new(
        values: Vec<f64>,
        members: Vec<Table>,
        interpolation: Interpolation,
    ) -> Result<Self> {
        check_pairs(&values, &members)?;
        interpolation.check_abscissas("parameter value", &values)?;
        Ok(Self { values, members, interpolation })
    }

    /// As [`Family::new`], from members in any order.
    pub fn sorted(
        values: Vec<f64>,
        members: Vec<Table>,
        interpolation: Interpolation,
    ) -> Result<Self> {
        check_pairs(&values, &members)?;
        let (values, members) = sort_together(values, members);
        Self::new(values, members, interpolation)
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub fn members(&self) -> &[Table] {
        &self.members
    }

    pub fn interpolation(&self) -> Interpolation {
        self.interpolation
    }

    /// NaN where there is no value.
    pub(super) fn value(&self, parameter: f64, x: f64, caller: Caller) -> f64 {
        let member = |index: usize| self.members[index].value(x, caller);
        self.interpolation.evaluate(&self.values, member, parameter, caller)
    }
}

fn check_pairs(values: &[f64], members: &[Table]) -> Result<()> {
    let (values, members) = (values.len(), members.len());
    if values != members {
        refuse!(InvalidArgument, "there are {values} parameter values but {members} functions");
    }
    Ok(())
}
