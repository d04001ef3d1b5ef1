//! What an operation may ask of whoever runs it.

#[cfg(test)]
pub(crate) mod counting;

use std::sync::Arc;

use bytemuck::Pod;

use crate::concept::{BufferMut, Field, StoredField};
use crate::error::Result;
use crate::limits::Limits;
use crate::warning::{Code, Warning};

pub trait Context: Sync {
    fn limits(&self) -> &Limits;

    fn report(&self, warning: Warning);

    /// Tells how much of a long piece of work is done.
    fn progress(&self, done: u64, total: u64);

    /// Fails once the client has cancelled, its deadline has passed, or the work has outgrown the
    /// memory budget.
    fn check(&self) -> Result<()>;

    /// Asks the memory budget before a large allocation.
    fn reserve(&self, bytes: u64) -> Result<()>;

    /// About how many bytes of steps may be held at once. Steps are worked on side by side up to
    /// that, so that a result may be larger than memory and small steps still fill the threads.
    fn batch_bytes(&self) -> u64 {
        32 << 20
    }

    /// Hands over a finished field of a result, which may then leave memory.
    fn emit(&self, field: Arc<Field>) -> Result<StoredField>;
}

impl dyn Context + '_ {
    pub fn warn(&self, code: Code, message: impl Into<String>) {
        self.report(Warning { code, message: message.into() });
    }

    /// An array within the budget. It may hold old values: the caller writes every item.
    pub fn allocate<T: Pod>(&self, len: usize) -> Result<BufferMut<T>> {
        self.check()?;
        self.reserve(len.saturating_mul(size_of::<T>()) as u64)?;
        BufferMut::unfilled(len)
    }

    /// Likewise, `count` arrays that threads will fill together.
    pub fn allocate_columns<T: Pod>(&self, len: usize, count: usize) -> Result<Vec<BufferMut<T>>> {
        BufferMut::unfilled_together(len, count, || {
            self.check()?;
            self.reserve(len.saturating_mul(size_of::<T>()) as u64)
        })
    }
}

/// A context with no budget and no client, for tests and fuzz targets.
#[derive(Default)]
pub struct Standalone {
    pub limits: Limits,
    pub warnings: parking_lot::Mutex<Vec<Warning>>,
}

impl Context for Standalone {
    fn limits(&self) -> &Limits {
        &self.limits
    }

    fn report(&self, warning: Warning) {
        self.warnings.lock().push(warning);
    }

    fn progress(&self, _done: u64, _total: u64) {}

    fn check(&self) -> Result<()> {
        Ok(())
    }

    fn reserve(&self, _bytes: u64) -> Result<()> {
        Ok(())
    }

    fn emit(&self, field: Arc<Field>) -> Result<StoredField> {
        Ok(StoredField::resident(field))
    }
}
