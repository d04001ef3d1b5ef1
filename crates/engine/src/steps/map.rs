//! Work that is repeated at every step of a result.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::select::Filter;
use crate::compute::kernel;
use crate::concept::{Field, ResultSet, Step, StoredField};
use crate::context::Context;
use crate::element::Location;
use crate::error::{Result, refuse};
use crate::warning::Code;

/// Makes one field of about `bytes` for each item, and emits them in order.
pub fn emit_each<T: Sync>(
    items: &[T],
    bytes: u64,
    context: &dyn Context,
    make: impl Fn(&T) -> Result<Field> + Sync,
) -> Result<Vec<StoredField>> {
    emit_groups(items, 1, bytes, context, |group| group.iter().map(&make).collect())
}

/// Likewise, but `make` gets up to `together` items at a time.
pub fn emit_groups<T: Sync>(
    items: &[T],
    together: usize,
    bytes: u64,
    context: &dyn Context,
    make: impl Fn(&[T]) -> Result<Vec<Field>> + Sync,
) -> Result<Vec<StoredField>> {
    let mut stored = Vec::with_capacity(items.len());
    for batch in items.chunks((context.batch_bytes() / bytes.max(1)).clamp(1, 256) as usize) {
        context.check()?;
        for field in kernel::run_tasks(context, batch.chunks(together).collect(), &make)?
            .into_iter()
            .flatten()
        {
            stored.push(context.emit(Arc::new(field))?);
        }
        context.progress(stored.len() as u64, items.len() as u64);
    }
    Ok(stored)
}

/// The chosen steps that hold a field: at least one.
pub fn holding<'a>(
    result: &'a ResultSet,
    name: &str,
    steps: &Filter,
    context: &dyn Context,
) -> Result<Vec<&'a Step>> {
    result.check_field_name(name)?;
    let (with, without): (Vec<&Step>, Vec<&Step>) =
        steps.apply(result, context)?.into_iter().partition(|step| step.fields.contains_key(name));
    if let Some(step) = without.first().filter(|_| steps.only.is_some()) {
        result.stored(step, name)?;
    }
    Ok(with)
}

/// Stores the field that `make` gives for each of `steps`, at the same index of `base`, or else
/// of a new result.
pub fn add_field(
    result: &ResultSet,
    steps: &[&Step],
    base: Option<&ResultSet>,
    name: &str,
    context: &dyn Context,
    mut make: impl FnMut(&Step) -> Result<StoredField>,
) -> Result<ResultSet> {
    context.limits().check_name(name)?;
    let mut enriched =
        base.cloned().unwrap_or_else(|| ResultSet::new(result.kind, result.mesh.clone()));
    result.mesh.check_same(&enriched.mesh, "the base")?;
    if enriched.field_names().any(|known| known == name) {
        context.warn(
            Code::FieldReplaced,
            format!("the base's {name} is replaced at the chosen steps"),
        );
    }
    for (rank, &step) in steps.iter().enumerate() {
        context.check()?;
        let mut own = match enriched.find_step(step.index) {
            Some(own) if own.access == step.access => own.clone(),
            None if enriched.kind == result.kind => {
                Step { fields: BTreeMap::new(), ..step.clone() }
            }
            _ => {
                refuse!(FailedPrecondition, "the base has no step like {}", result.name_step(step))
            }
        };
        own.fields
            .insert(name.to_owned(), make(step).map_err(|e| e.within(result.name_step(step)))?);
        enriched.set_step(own);
        context.progress(rank as u64 + 1, steps.len() as u64);
    }
    Ok(enriched)
}

/// [`add_field`], with a field made from another of the same step. One that several steps share
/// is made once.
pub fn map_field(
    result: &ResultSet,
    steps: &[&Step],
    base: Option<&ResultSet>,
    (name, new_name): (&str, &str),
    context: &dyn Context,
    make: impl Fn(&Field) -> Result<Field>,
) -> Result<ResultSet> {
    let mut made: HashMap<usize, StoredField> = HashMap::new();
    add_field(result, steps, base, new_name, context, |step| {
        let identity = Arc::as_ptr(&result.stored(step, name)?.source).addr();
        if let Some(known) = made.get(&identity) {
            return Ok(known.clone());
        }
        let field = context.emit(Arc::new(make(&*result.load(step, name)?)?))?;
        made.insert(identity, field.clone());
        Ok(field)
    })
}

/// A field's usual name at another location: `SIEF_ELGA` on nodes is `SIEF_NOEU`.
pub fn name_at(name: &str, location: Location) -> String {
    let located =
        name.rsplit_once('_').filter(|(_, suffix)| Location::from_prefix(suffix).is_some());
    format!("{}_{location}", located.map_or(name, |(stem, _)| stem))
}
