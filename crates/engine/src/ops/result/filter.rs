//! code_aster: EXTR_RESU.

use std::collections::HashSet;

use crate::concept::{ResultSet, Step};
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::steps::select::Filter;

pub struct Kept<'a> {
    pub steps: Filter,
    /// The n-th of those steps, the 2n-th, and so on.
    pub every: usize,
    pub dropped_steps: Option<Filter>,
    /// All of them if it is empty.
    pub fields: &'a [String],
    pub dropped_fields: &'a [String],
    pub drops_empty_steps: bool,
}

/// Some steps and fields of a result, which it shares. Steps keep their indices.
pub fn filter(context: &dyn Context, result: &ResultSet, kept: &Kept) -> Result<ResultSet> {
    kept.fields
        .iter()
        .chain(kept.dropped_fields)
        .try_for_each(|name| result.check_field_name(name))?;
    let dropped =
        kept.dropped_steps.as_ref().map(|steps| steps.apply(context, result)).transpose()?;
    let dropped: HashSet<i64> = dropped.iter().flatten().map(|step| step.index).collect();
    let [listed, unwanted] = [kept.fields, kept.dropped_fields].map(HashSet::<&String>::from_iter);
    let wanted =
        |name: &String| (listed.is_empty() || listed.contains(name)) && !unwanted.contains(name);
    let every = kept.every.max(1);
    let mut part = ResultSet::new(result.kind, result.mesh.clone());
    let steps = kept.steps.apply(context, result)?.into_iter().skip(every - 1).step_by(every);
    for step in steps.filter(|step| !dropped.contains(&step.index)) {
        let mut step = Step::clone(step);
        step.fields.retain(|name, _| wanted(name));
        if !(kept.drops_empty_steps && step.fields.is_empty()) {
            part.set_step(step);
        }
    }
    if part.field_names().next().is_none() {
        refuse!(FailedPrecondition, "no field would be left in the result");
    }
    Ok(part)
}
