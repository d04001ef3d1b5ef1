//! The memory budget.
//!
//! What is in use is measured, and never declared: the buffers, and all else on the heap.
//! [`Budget::admit`] lets requests start in order of arrival while their estimates fit together.
//! [`Grant::reserve`] makes room before a large allocation, and [`Grant::check`] stops work that
//! has grown without asking. Both evict durable data, or wait for other requests, before they refuse.

mod grant;
mod heap;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use bytesize::ByteSize;
use parking_lot::Mutex;
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;

pub use self::grant::Grant;
use self::heap::Heap;
use super::cache::Cache;
use super::{Figures, StoreOptions};
use engine::concept::buffer;
use engine::error::{Error, Result, refusal};

/// The unit of admission. Work that needs less never queues.
const SHARE: u64 = 1 << 20;
/// What the program, its threads and its connections take beside the data.
const OVERHEAD: u64 = 48 << 20;
/// The part of the overhead that is on the heap.
const HEAP_OVERHEAD: u64 = 16 << 20;
/// The part that is for work in progress, so that data which fills the budget can still be read.
const MARGIN: u64 = 16 << 20;
/// A reading of the heap is never trusted less than this, which bounds how often one is taken.
const LEAST_DRIFT: u64 = 2 << 20;
/// What the socket, the codec and the queue of a long stream hold.
pub const STREAM_BYTES: u64 = 8 << 20;
/// How long a client may pause a stream while other requests lack memory.
const LONGEST_PAUSE: Duration = Duration::from_secs(10);

pub struct Budget {
    total: u64,
    /// The part that data may fill.
    usable: u64,
    spills: bool,
    queue_length: usize,
    queue_wait: Duration,
    shares: Arc<Semaphore>,
    heap: Heap,
    /// Bytes that were granted and may not be allocated yet.
    promised: Mutex<u64>,
    /// Bytes that clients may send before anything can stop them.
    arriving: AtomicU64,
    running: AtomicUsize,
    /// Requests that wait to start, and those that have started and wait for room.
    queued: AtomicUsize,
    stalled: AtomicUsize,
    /// When a request last found no room.
    lacked: Mutex<Option<Instant>>,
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
            spills: options.spills,
            queue_length: options.queue_length,
            queue_wait: options.queue_wait.min(Duration::from_secs(u32::MAX.into())),
            shares: Arc::new(Semaphore::new((usable / SHARE) as usize)),
            heap: Heap::new(),
            promised: Mutex::new(0),
            arriving: 0.into(),
            running: 0.into(),
            queued: 0.into(),
            stalled: 0.into(),
            lacked: Mutex::new(None),
            refused: 0.into(),
            cache: Cache::default(),
        };
        budget.tidy();
        budget
    }

    fn used(&self) -> u64 {
        buffer::live_bytes() + self.heap.held().saturating_sub(HEAP_OVERHEAD)
    }

    /// What data and work in progress may fill together.
    fn ceiling(&self) -> u64 {
        self.usable + MARGIN
    }

    /// What may lie idle, or go unseen between two readings, however full the budget is.
    fn slack(&self) -> u64 {
        (self.usable / 32).max(LEAST_DRIFT)
    }

    /// What one request may hold for the sake of speed alone.
    pub fn portion(&self) -> u64 {
        self.usable / 8
    }

    /// Whether no admitted work is running.
    pub fn is_idle(&self) -> bool {
        self.running.load(Relaxed) == 0
    }

    /// Whether so many bytes of data fit without evicting or waiting.
    pub fn has_room(&self, bytes: u64) -> bool {
        self.fits(bytes, self.usable)
    }

    /// Whether half of it is free.
    pub(super) fn has_plenty(&self) -> bool {
        self.has_room(self.usable / 2)
    }

    fn fits(&self, bytes: u64, limit: u64) -> bool {
        let spare = limit.saturating_sub(self.used().saturating_add(bytes));
        if self.heap.drift() > spare.clamp(LEAST_DRIFT, self.slack()) {
            self.heap.read();
            self.give_back(0);
        }
        self.used().saturating_add(bytes) <= limit
    }

    /// Evicts durable data until the test passes, and says whether it does.
    fn evict_until(&self, mut has_room: impl FnMut() -> bool) -> bool {
        if has_room() {
            return true;
        }
        self.heap.read();
        while !has_room() {
            if !self.cache.evict_one() {
                self.heap.read();
                return has_room();
            }
        }
        true
    }

    /// Freed memory may wait for reuse in what neither the data nor `coming` bytes need.
    fn give_back(&self, coming: u64) {
        let spare = self.usable.saturating_sub(self.used().saturating_add(coming));
        if self.heap.idle() > (spare / 2).max(self.slack()) {
            self.heap.purge(self.slack());
        }
        let for_buffers = spare.saturating_sub(self.heap.idle());
        buffer::limit_pool(for_buffers.clamp(self.usable / 32, self.usable / 2) as usize);
    }

    /// Gives the heap's freed pages back to the system.
    pub(super) fn tidy(&self) {
        self.heap.purge(self.slack());
        self.heap.read();
        self.give_back(0);
    }

    /// Makes room for what is too small or too urgent to wait, or refuses it.
    pub fn make_room(&self, bytes: u64) -> Result<()> {
        if !self.evict_until(|| self.fits(bytes, self.ceiling())) {
            return Err(self.no_room(bytes));
        }
        Ok(())
    }

    /// Counts what a client may send unasked. It never waits, since a waiting stream fills too.
    pub fn expect(self: &Arc<Self>, bytes: u64) -> Result<Charge> {
        let arriving = self.arriving.fetch_add(bytes, Relaxed) + bytes;
        let charge = Charge(self.clone(), bytes);
        if !self.evict_until(|| self.fits(arriving, self.ceiling())) {
            self.note_lack();
            return Err(self.refusal("too many large requests are arriving".to_owned()));
        }
        Ok(charge)
    }

    fn note_lack(&self) {
        *self.lacked.lock() = Some(Instant::now());
    }

    /// Whether a stream that its client has paused for so long must leave its memory to others.
    pub fn wants_back(&self, paused: Duration) -> bool {
        let lacked_lately = self.lacked.lock().is_some_and(|at| at.elapsed().as_secs() < 1);
        paused > LONGEST_PAUSE.min(self.queue_wait / 2).max(Duration::from_secs(1))
            && (lacked_lately || self.queued.load(Relaxed) > 0)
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
        self.refusal(match bytes {
            0 => "the request needs more memory".to_owned(),
            _ => format!("the request needs {} more", ByteSize(bytes)),
        })
    }

    fn refusal(&self, cause: String) -> Error {
        self.refused.fetch_add(1, Relaxed);
        let (used, usable, total) =
            (ByteSize(self.used()), ByteSize(self.usable), ByteSize(self.total));
        let advice = match *self.cache.trouble.lock() {
            Some(trouble) => format!(
                "Results cannot spill to the temporary folder ({trouble}): set TMPDIR to one with room."
            ),
            None if self.spills => "Raise it, or delete concepts: only the steps of results can \
                leave memory."
                .to_owned(),
            None => "Try again later, delete scratch concepts, or work in a durable workspace, \
                whose data can leave memory."
                .to_owned(),
        };
        refusal!(
            ResourceExhausted,
            "{cause}, and {used} are in use of the {usable} that the memory budget of {total} \
             (--memory) leaves for data. {advice}"
        )
    }

    pub(super) fn figures(&self) -> Figures {
        self.heap.read();
        Figures {
            memory_budget: self.total,
            memory_used: buffer::live_bytes() + self.heap.held(),
            running: self.running.load(Relaxed) as u64,
            queued: (self.queued.load(Relaxed) + self.stalled.load(Relaxed)) as u64,
            refused: self.refused.load(Relaxed),
            evictions: self.cache.evictions.load(Relaxed),
            ..Figures::default()
        }
    }
}

/// Bytes that count as arriving until it is dropped.
pub struct Charge(Arc<Budget>, u64);

impl Drop for Charge {
    fn drop(&mut self) {
        self.0.arriving.fetch_sub(self.1, Relaxed);
    }
}

struct Waiter<'a>(&'a AtomicUsize);

impl Drop for Waiter<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}
