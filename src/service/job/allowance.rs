//! The memory and the time that a request's work may take.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::store::{Budget, Grant};
use engine::checkpoint;
use engine::error::{Result, refuse};

/// What work may take on the async runtime before it starts again on a thread of its own.
const TIME_ON_THE_SPOT: Duration = Duration::from_micros(500);
const BYTES_ON_THE_SPOT: u64 = 128 << 10;

pub struct Allowance {
    pub grant: Grant,
    budget: Arc<Budget>,
    /// When the work began, if it is tried on the spot. It must not wait there.
    on_the_spot: Option<Instant>,
    outgrown: AtomicBool,
}

impl Allowance {
    pub fn new(grant: Grant, budget: Arc<Budget>, is_on_the_spot: bool) -> Self {
        let on_the_spot = is_on_the_spot.then(Instant::now);
        Self { grant, budget, on_the_spot, outgrown: false.into() }
    }

    /// Runs work that is stopped at the engine's checkpoints, whether it asks or not.
    pub fn guard<T>(self: &Arc<Self>, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let allowance = self.clone();
        checkpoint::guarded(move |bytes| allowance.allow(bytes), work)
    }

    /// Fails if the work is cancelled, or cannot take so many more bytes for a while.
    pub fn allow(&self, bytes: u64) -> Result<()> {
        self.leave_the_spot_if(|since| since.elapsed() > TIME_ON_THE_SPOT || self.is_much(bytes))?;
        self.grant.allow(bytes)
    }

    pub fn reserve(&self, bytes: u64) -> Result<()> {
        self.leave_the_spot_if(|_| self.is_much(bytes))?;
        self.grant.reserve(bytes)
    }

    /// Comes before work that may wait for a disk.
    pub fn allow_waiting(&self) -> Result<()> {
        self.leave_the_spot_if(|_| true)
    }

    /// Fails if the finished work is not to be kept here and now.
    pub fn finish(&self) -> Result<()> {
        self.leave_the_spot_if(|_| self.is_much(0))?;
        self.grant.check()
    }

    /// Whether work that was tried on the spot has to start again, whatever it returned.
    pub fn has_outgrown(&self) -> bool {
        self.outgrown.load(Relaxed)
    }

    fn is_much(&self, bytes: u64) -> bool {
        bytes > BYTES_ON_THE_SPOT || !self.budget.has_room(BYTES_ON_THE_SPOT)
    }

    /// The test gets the time at which the work began.
    fn leave_the_spot_if(&self, too_large: impl FnOnce(Instant) -> bool) -> Result<()> {
        if self.on_the_spot.is_some_and(too_large) {
            self.outgrown.store(true, Relaxed);
            refuse!(Cancelled, "the work moves to a thread of its own");
        }
        Ok(())
    }
}
