//! Work that reads the steps and makes no result.

use std::sync::Arc;

use super::select::Filter;
use super::subject::Content;
use super::{History, Subject};
use crate::concept::{Field, Step};
use crate::context::Context;
use crate::error::{Result, refuse};

impl Subject {
    /// Visits the field, or the result's field at each chosen step.
    pub fn fold(
        &self,
        context: &dyn Context,
        filter: &Filter,
        mut visit: impl FnMut(Option<&Step>, &Field) -> Result<()>,
    ) -> Result<()> {
        let history = match &self.content {
            Content::Field(field) if filter.only.is_none() => return visit(None, field),
            Content::Field(_) => {
                refuse!(InvalidArgument, "steps are for a result, and this is a field")
            }
            Content::History(history) => history,
        };
        fold_in_batches(context, history, &history.steps(context, filter)?, 0, |batch| {
            batch.iter().try_for_each(|(step, field)| {
                visit(Some(step), field)
                    .map_err(|error| error.within(history.result.name_step(step)))
            })
        })
    }
}

/// Visits the steps in order, a batch at a time. A batch ends once it holds `bytes`.
pub fn fold_in_batches<'a>(
    context: &dyn Context,
    history: &History,
    steps: &[&'a Step],
    bytes: u64,
    mut visit: impl FnMut(&[(&'a Step, Arc<Field>)]) -> Result<()>,
) -> Result<()> {
    /// What a field that is in memory anyway counts for, so that a batch still ends.
    const RESIDENT: u64 = 1 << 16;
    let (mut batch, mut held) = (Vec::new(), 0);
    for (done, &step) in (1..).zip(steps) {
        context.check()?;
        let stored = history.result.stored(step, &history.name)?;
        held += if stored.is_resident() { RESIDENT } else { stored.bytes() };
        batch.push((step, history.load(step)?));
        if held >= bytes || done == steps.len() {
            visit(&batch)?;
            context.progress(done as u64, steps.len() as u64);
            batch.clear();
            held = 0;
        }
    }
    Ok(())
}
