//! How requests share the threads.
//!
//! A request works through its tasks on its own thread, and those threads of the pool that are
//! free help it. So no request waits for the pool, however long another one takes.

use std::cell::Cell;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::checkpoint;

/// The queues that are being worked through, and the threads that help with them.
static QUEUES: AtomicUsize = AtomicUsize::new(0);
static HELPERS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static IS_HELPING: Cell<bool> = const { Cell::new(false) };
}

/// Calls `run` once with each rank below `count`. This thread first does the work `meanwhile`.
pub(super) fn share(
    count: usize,
    run: &(dyn Fn(usize) + Sync),
    meanwhile: Option<&mut dyn FnMut()>,
) {
    if count <= 1 && meanwhile.is_none() {
        return (0..count).for_each(run);
    }
    let threads = rayon::current_num_threads();
    let (next, helpers, is_closed) = Default::default();
    let queue = &Queue { count, threads, next, helpers, is_closed };
    rayon::in_place_scope(|scope| {
        let call_helpers = || {
            while let Some(helper) = Helper::enlist(queue) {
                let guard = checkpoint::Guard::of_this_thread();
                scope.spawn(move |_| guard.watch(|| helper.help(run)));
            }
        };
        // It may wait for a client, so the queue does not count against others yet.
        if let Some(work) = meanwhile {
            call_helpers();
            work();
        }
        let _open = Open::new(queue);
        while let Some(ranks) = queue.take() {
            for rank in ranks {
                checkpoint::pass(0);
                call_helpers();
                run(rank);
            }
        }
        queue.await_helpers();
    });
}

struct Queue {
    count: usize,
    threads: usize,
    next: AtomicUsize,
    helpers: AtomicUsize,
    /// Set if the request stops before the end.
    is_closed: AtomicBool,
}

impl Queue {
    /// Long runs at first, so that threads write far from each other, and short ones at the end.
    fn take(&self) -> Option<Range<usize>> {
        let end = |start: usize| start + ((self.count - start) / (4 * self.threads)).max(1);
        let advance = |start| (start < self.count).then(|| end(start));
        let start = self.next.fetch_update(Relaxed, Relaxed, advance).ok()?;
        Some(start..end(start))
    }

    /// The last tasks end soon, most often sooner than a thread that went to sleep would wake.
    fn await_helpers(&self) {
        const PATIENCE: Duration = Duration::from_micros(200);
        let since = Instant::now();
        while self.helpers.load(Relaxed) > 0 && since.elapsed() < PATIENCE {
            std::thread::yield_now();
        }
    }

    /// How many helpers are its due.
    fn fair_share(&self) -> usize {
        (self.threads - 1).div_ceil(QUEUES.load(Relaxed).max(1))
    }
}

/// Counts a queue while its request works on it.
struct Open<'a>(&'a Queue);

impl<'a> Open<'a> {
    fn new(queue: &'a Queue) -> Self {
        QUEUES.fetch_add(1, Relaxed);
        Self(queue)
    }
}

impl Drop for Open<'_> {
    fn drop(&mut self) {
        self.0.is_closed.store(std::thread::panicking(), Relaxed);
        QUEUES.fetch_sub(1, Relaxed);
    }
}

/// The right to one thread of the pool.
struct Helper<'a>(&'a Queue);

impl<'a> Helper<'a> {
    fn enlist(queue: &'a Queue) -> Option<Self> {
        let left = queue.count - queue.next.load(Relaxed);
        if queue.helpers.load(Relaxed) >= left.min(queue.fair_share()) {
            return None;
        }
        let one_more = |busy| (busy + 1 < queue.threads).then_some(busy + 1);
        HELPERS.fetch_update(Relaxed, Relaxed, one_more).ok()?;
        queue.helpers.fetch_add(1, Relaxed);
        Some(Self(queue))
    }

    fn help(self, run: &dyn Fn(usize)) {
        // A helper that waits for helpers of its own is offered other work, which would hold it up.
        if IS_HELPING.replace(true) {
            return;
        }
        let (queue, _helping) = (self.0, Helping);
        while queue.helpers.load(Relaxed) <= queue.fair_share()
            && !queue.is_closed.load(Relaxed)
            && let Some(ranks) = queue.take()
        {
            ranks.take_while(|_| !queue.is_closed.load(Relaxed)).for_each(run);
        }
    }
}

impl Drop for Helper<'_> {
    fn drop(&mut self) {
        self.0.helpers.fetch_sub(1, Relaxed);
        HELPERS.fetch_sub(1, Relaxed);
    }
}

/// Ends [`IS_HELPING`], also after a panic.
struct Helping;

impl Drop for Helping {
    fn drop(&mut self) {
        IS_HELPING.set(false);
    }
}
