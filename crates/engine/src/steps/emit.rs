//! The one loop that makes the fields of a result.

use std::hash::Hash;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::concept::{Field, StoredField};
use crate::context::Context;
use crate::error::Result;
use crate::tasks::run_tasks;

/// How many fields are made at a time.
#[derive(Clone, Copy)]
pub enum Pace {
    /// On the calling thread, where the work can wait for memory.
    OneByOne,
    /// As many of this many bytes as a batch holds, so that small steps still fill the threads.
    SideBySide(u64),
}

/// One field for each item, in order. Items with the same key share theirs, which is made once.
pub fn emit_each<T: Sync, K: Hash + Eq>(
    context: &dyn Context,
    items: &[T],
    key: impl Fn(&T) -> K,
    pace: Pace,
    make: &(dyn Fn(&T) -> Result<Field> + Sync),
) -> Result<Vec<StoredField>> {
    let mut distinct: IndexMap<K, &T> = IndexMap::new();
    let mut ranks = Vec::with_capacity(items.len());
    for item in items {
        let entry = distinct.entry(key(item));
        ranks.push(entry.index());
        entry.or_insert(item);
    }
    let distinct: Vec<&T> = distinct.into_values().collect();
    let made = emit_groups(context, &distinct, 1, pace, |group| {
        group.iter().map(|item| make(item)).collect()
    })?;
    Ok(ranks.into_iter().map(|rank| made[rank].clone()).collect())
}

/// One field for each item, in order. `make` gets up to `together` items at a time.
pub fn emit_groups<T: Sync>(
    context: &dyn Context,
    items: &[T],
    together: usize,
    pace: Pace,
    make: impl Fn(&[T]) -> Result<Vec<Field>> + Sync,
) -> Result<Vec<StoredField>> {
    let size = match pace {
        Pace::OneByOne => 1,
        Pace::SideBySide(bytes) => (context.batch_bytes() / bytes.max(1)).clamp(1, 256) as usize,
    };
    let mut stored = Vec::with_capacity(items.len());
    for batch in items.chunks(size) {
        context.check()?;
        let groups = run_tasks(context, batch.chunks(together).collect(), &make)?;
        for field in groups.into_iter().flatten() {
            stored.push(context.emit(Arc::new(field))?);
        }
        context.progress(stored.len() as u64, items.len() as u64);
    }
    Ok(stored)
}
