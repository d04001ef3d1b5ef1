//! One request's allocations, checked against the budget.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use tokio::sync::OwnedSemaphorePermit;
use tokio_util::sync::CancellationToken;

use super::Budget;
use engine::error::{Result, refuse};

/// An allocation below this size that fits is not worth a place in the ledger.
const SLIGHT: u64 = 64 << 10;
const POLL: Duration = Duration::from_millis(10);

/// One request's leave to allocate.
pub struct Grant {
    budget: Arc<Budget>,
    /// For admitted work: its shares of the budget, and its client's will.
    admitted: Option<(OwnedSemaphorePermit, CancellationToken)>,
    /// Its last reservation, which counts until the next one shows that it was allocated.
    promised: AtomicU64,
}

impl Grant {
    pub(super) fn new(
        budget: Arc<Budget>,
        admitted: Option<(OwnedSemaphorePermit, CancellationToken)>,
    ) -> Self {
        if admitted.is_some() {
            budget.running.fetch_add(1, Relaxed);
        }
        Self { budget, admitted, promised: 0.into() }
    }

    /// Fails once the request is cancelled.
    pub fn check(&self) -> Result<()> {
        if self.admitted.as_ref().is_some_and(|(_, cancelled)| cancelled.is_cancelled()) {
            refuse!(Cancelled, "the request was cancelled, or its deadline passed");
        }
        Ok(())
    }

    /// Makes room for an allocation. It may block.
    pub fn reserve(&self, bytes: u64) -> Result<()> {
        let budget = &*self.budget;
        if bytes < SLIGHT && budget.has_room(bytes) {
            return Ok(());
        }
        if bytes > budget.usable {
            return Err(budget.no_room(bytes));
        }
        let mut waiting = None;
        loop {
            if self.promise(bytes, true) {
                break;
            }
            if budget.cache.evict_one() {
                continue;
            }
            let others = budget.stalled.load(Relaxed) + usize::from(waiting.is_none());
            let alone = budget.running.load(Relaxed) <= others;
            // Nobody who could free memory is at work, so every promise has been kept.
            if alone && self.promise(bytes, false) {
                break;
            }
            // A thread of the pool must not wait for work that needs the pool.
            if alone || rayon::current_thread_index().is_some() {
                return Err(budget.no_room(bytes));
            }
            let (_, since) = match &mut waiting {
                Some(waiting) => waiting,
                None => waiting.insert((budget.join_queue(&budget.stalled)?, Instant::now())),
            };
            if since.elapsed() > budget.queue_wait {
                return Err(budget.waited_too_long());
            }
            self.check()?;
            std::thread::sleep(POLL);
        }
        budget.limit_pool(bytes);
        Ok(())
    }

    /// Ends this grant's last promise, and makes a new one if it fits.
    fn promise(&self, bytes: u64, beside_others: bool) -> bool {
        let mut promised = self.budget.promised.lock();
        *promised -= self.promised.swap(0, Relaxed);
        let fits = self.budget.has_room(bytes + if beside_others { *promised } else { 0 });
        if fits {
            self.promised.store(bytes, Relaxed);
            *promised += bytes;
        }
        fits
    }
}

impl Drop for Grant {
    fn drop(&mut self) {
        let promised = *self.promised.get_mut();
        if promised > 0 {
            *self.budget.promised.lock() -= promised;
        }
        if self.admitted.is_some() {
            self.budget.running.fetch_sub(1, Relaxed);
        }
    }
}
