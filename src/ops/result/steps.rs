//! Work that is repeated at every step of a result.

use std::collections::HashMap;
use std::sync::Arc;

use crate::concept::{Field, ResultSet, Step, StoredField};
use crate::element::Location;
use crate::error::{Result, refuse};
use crate::ops::{Context, kernel};

/// Steps are worked on side by side up to about this many bytes, so that a result may be larger
/// than memory and small steps still fill the threads.
pub const BATCH_BYTES: u64 = 32 << 20;

/// Makes one field of about `bytes` for each item, and emits them in order.
pub fn emit_each<T: Sync>(
    items: &[T],
    bytes: u64,
    context: &dyn Context,
    make: impl Fn(&T) -> Result<Field> + Sync,
) -> Result<Vec<StoredField>> {
    let mut stored = Vec::with_capacity(items.len());
    for batch in items.chunks((BATCH_BYTES / bytes.max(1)).clamp(1, 256) as usize) {
        context.check()?;
        for field in kernel::run_tasks(context, batch.iter().collect(), &make)? {
            stored.push(context.emit(Arc::new(field))?);
        }
        context.progress(stored.len() as u64, items.len() as u64);
    }
    Ok(stored)
}

/// A result with the steps of `result` that hold `name`, each with one field made from that one.
/// A field that several steps share is made once.
pub fn map_field(
    result: &ResultSet,
    name: &str,
    new_name: &str,
    context: &dyn Context,
    make: impl Fn(&Field) -> Result<Field>,
) -> Result<ResultSet> {
    result.check_field_name(name)?;
    context.limits().check_name(new_name)?;
    if new_name.is_empty() {
        refuse!(InvalidArgument, "the new field needs a name");
    }
    let mut mapped = ResultSet::new(result.kind, result.mesh.clone());
    let mut made: HashMap<usize, StoredField> = HashMap::new();
    for (rank, step) in result.steps().enumerate() {
        let Some(source) = step.fields.get(name) else { continue };
        context.check()?;
        let identity = Arc::as_ptr(&source.source).addr();
        if !made.contains_key(&identity) {
            let field =
                make(&*result.load(step, name)?).map_err(|e| e.within(result.name_step(step)))?;
            made.insert(identity, context.emit(Arc::new(field))?);
        }
        let fields = [(new_name.to_owned(), made[&identity].clone())].into();
        mapped.set_step(Step { fields, ..step.clone() });
        context.progress(rank as u64 + 1, result.len() as u64);
    }
    Ok(mapped)
}

/// A field's usual name at another location: `SIEF_ELGA` on nodes is `SIEF_NOEU`.
pub fn name_at(name: &str, location: Location) -> String {
    let located =
        name.rsplit_once('_').filter(|(_, suffix)| Location::from_prefix(suffix).is_some());
    format!("{}_{location}", located.map_or(name, |(stem, _)| stem))
}
