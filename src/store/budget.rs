//! The memory budget.
//!
//! Work passes two gates. [`Budget::admit`] lets requests start in order of arrival while their
//! estimates fit together. [`Grant::reserve`] then checks each large allocation against what is
//! really in use, and evicts durable data or waits for other requests to make room.

mod grant;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use bytesize::ByteSize;
use parking_lot::Mutex;
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;

pub use self::grant::Grant;
use super::cache::Cache;
use super::{Figures, StoreOptions};
use engine::concept::{Concept, buffer};
use engine::error::{Error, Result, refusal};

/// The unit of admission. Work that needs less never queues.
const SHARE: u64 = 1 << 20;
/// What the program, its threads and its connections take beside the data.
const OVERHEAD: u64 = 48 << 20;
/// What the socket, the codec and the queue of a long stream hold.
const STREAM_BYTES: u64 = 8 << 20;

pub struct Budget {
    total: u64,
    /// The part that data may fill.
    usable: u64,
    queue_length: usize,
    queue_wait: Duration,
    shares: Arc<Semaphore>,
    /// Bytes that were granted and may not be allocated yet.
    promised: Mutex<u64>,
    /// Bytes that are held outside buffers.
    charged: Arc<AtomicU64>,
    /// Bytes that are on their way to or from clients. A portion of them counts as overhead.
    streaming: Arc<AtomicU64>,
    running: AtomicUsize,
    /// Requests that wait to start, and those that have started and wait for room.
    queued: AtomicUsize,
    stalled: AtomicUsize,
    refused: AtomicU64,
    pub(super) cache: Cache,
}

impl Budget {
    pub(super) fn new(options: &StoreOptions) -> Self {
        let total = options.memory_bytes();
        let usable = total - OVERHEAD.min(total / 4);
        let budget = Self {
            total,
            usable,
            queue_length: options.queue_length,
            queue_wait: options.queue_wait.min(Duration::from_secs(u32::MAX.into())),
            shares: Arc::new(Semaphore::new((usable / SHARE) as usize)),
            promised: Mutex::new(0),
            charged: Arc::default(),
            streaming: Arc::default(),
            running: 0.into(),
            queued: 0.into(),
            stalled: 0.into(),
            refused: 0.into(),
            cache: Cache::default(),
        };
        budget.limit_pool(0);
        budget
    }

    fn used(&self) -> u64 {
        buffer::live_bytes() + self.charged.load(Relaxed) + self.streaming_beyond_overhead()
    }

    fn streaming_beyond_overhead(&self) -> u64 {
        self.streaming.load(Relaxed).saturating_sub(self.portion().max(2 * STREAM_BYTES))
    }

    /// What one request may hold for the sake of speed alone.
    pub fn portion(&self) -> u64 {
        self.usable / 8
    }

    /// Counts a long stream's buffers. It never waits, since a waiting stream holds them too.
    pub fn admit_stream(&self) -> Result<Charge> {
        let charge = Charge::new(&self.streaming, STREAM_BYTES);
        while self.streaming_beyond_overhead() > 0 && !self.has_room(0) {
            if !self.cache.evict_one() {
                return Err(self.refusal("too many large streams are open".to_owned()));
            }
        }
        Ok(charge)
    }

    /// Whether no admitted work is running.
    pub fn is_idle(&self) -> bool {
        self.running.load(Relaxed) == 0
    }

    /// Whether so many bytes fit without evicting or waiting.
    pub fn has_room(&self, bytes: u64) -> bool {
        self.used().saturating_add(bytes) <= self.usable
    }

    /// Freed buffers may fill what neither the data nor an allocation of `coming` bytes needs.
    pub(super) fn limit_pool(&self, coming: u64) {
        let spare = self.usable.saturating_sub(self.used().saturating_add(coming));
        buffer::limit_pool(spare.clamp(self.usable / 32, self.usable / 2) as usize);
    }

    /// Waits until work of about so many bytes may start.
    pub async fn admit(
        self: &Arc<Self>,
        estimate: u64,
        cancelled: CancellationToken,
    ) -> Result<Grant> {
        // No estimate takes more than half, so that one slow client cannot hold up all others.
        let shares = u32::try_from(estimate.min(self.usable / 2) / SHARE).unwrap_or(u32::MAX);
        let permit = match self.shares.clone().try_acquire_many_owned(shares) {
            Ok(permit) => permit,
            Err(_) => {
                let _place = self.join_queue(&self.queued)?;
                let turn = self.shares.clone().acquire_many_owned(shares);
                let turn = tokio::time::timeout(self.queue_wait, turn).await;
                turn.ok().and_then(Result::ok).ok_or_else(|| self.waited_too_long())?
            }
        };
        Ok(Grant::new(self.clone(), Some((permit, cancelled))))
    }

    /// For work that is too small to be admitted, or that is part of work that was.
    pub fn grant(self: &Arc<Self>) -> Grant {
        Grant::new(self.clone(), None)
    }

    /// Counts bytes that are held outside buffers, until the charge is dropped.
    pub(super) fn charge(&self, bytes: u64) -> Charge {
        Charge::new(&self.charged, bytes)
    }

    fn join_queue<'a>(&self, count: &'a AtomicUsize) -> Result<Waiter<'a>> {
        count.fetch_add(1, Relaxed);
        let waiter = Waiter(count);
        if self.queued.load(Relaxed) + self.stalled.load(Relaxed) > self.queue_length {
            let length = self.queue_length;
            return Err(
                self.refusal(format!("{length} requests wait for memory already (--queue-length)"))
            );
        }
        Ok(waiter)
    }

    fn waited_too_long(&self) -> Error {
        let wait = humantime::format_duration(self.queue_wait);
        self.refusal(format!("the request waited {wait} for memory (--queue-wait)"))
    }

    fn no_room(&self, bytes: u64) -> Error {
        self.refusal(format!("the request needs {} more", ByteSize(bytes)))
    }

    fn refusal(&self, cause: String) -> Error {
        self.refused.fetch_add(1, Relaxed);
        let (used, usable, total) =
            (ByteSize(self.used()), ByteSize(self.usable), ByteSize(self.total));
        refusal!(
            ResourceExhausted,
            "{cause}, and {used} are in use of the {usable} that the memory budget of {total} \
             (--memory) leaves for data. Try again later, delete scratch concepts, or work in a \
             durable workspace, whose data can leave memory."
        )
    }

    pub(super) fn figures(&self) -> Figures {
        Figures {
            memory_budget: self.total,
            memory_used: self.used(),
            running: self.running.load(Relaxed) as u64,
            queued: (self.queued.load(Relaxed) + self.stalled.load(Relaxed)) as u64,
            refused: self.refused.load(Relaxed),
            evictions: self.cache.evictions.load(Relaxed),
            ..Figures::default()
        }
    }
}

/// About what a concept takes beside its buffers, which count themselves. The steps of a result
/// are left out, since its versions share them.
pub(super) fn bytes_outside_buffers(concept: &Concept) -> u64 {
    /// The structure of any concept, and the store's knowledge of it.
    const STRUCTURE: u64 = 1 << 10;
    match concept {
        Concept::Table(_) | Concept::Function(_) | Concept::Load(_) => {
            STRUCTURE + concept.summary().bytes()
        }
        _ => STRUCTURE,
    }
}

pub struct Charge(Arc<AtomicU64>, u64);

impl Charge {
    fn new(count: &Arc<AtomicU64>, bytes: u64) -> Self {
        count.fetch_add(bytes, Relaxed);
        Self(count.clone(), bytes)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.0.fetch_sub(self.1, Relaxed);
    }
}

struct Waiter<'a>(&'a AtomicUsize);

impl Drop for Waiter<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}
