//! The order in which loaded data leaves memory: least recently used first.

use std::collections::BTreeMap;
use std::sync::Weak;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::{Mutex, RwLock};

/// Something in memory that can be loaded again.
pub trait Evict: Send + Sync {
    fn evict(&self);
}

#[derive(Default)]
pub struct Cache {
    /// By ticket.
    queue: Mutex<BTreeMap<u64, Weak<dyn Evict>>>,
    tickets: AtomicU64,
    pub evictions: AtomicU64,
    /// Held for reading while an item leaves, which takes long if it has to be written.
    leaving: RwLock<()>,
    /// Why the last item that had to be written could not be.
    pub trouble: Mutex<Option<std::io::ErrorKind>>,
}

impl Cache {
    /// Moves an item to the back of the queue. `ticket` is its place there, or 0.
    pub fn touch(&self, ticket: &AtomicU64, item: Weak<dyn Evict>) {
        let mut queue = self.queue.lock();
        let next = self.tickets.fetch_add(1, Relaxed) + 1;
        queue.remove(&ticket.swap(next, Relaxed));
        queue.insert(next, item);
    }

    pub fn remove(&self, ticket: &AtomicU64) {
        self.queue.lock().remove(&ticket.load(Relaxed));
    }

    /// Says whether there was anything to evict.
    pub fn evict_one(&self) -> bool {
        let leaving = self.leaving.read();
        let first = self.queue.lock().pop_first();
        let Some((_, item)) = first else {
            // What other threads are evicting makes room too.
            drop(leaving);
            drop(self.leaving.write());
            return false;
        };
        if let Some(item) = item.upgrade() {
            item.evict();
            self.evictions.fetch_add(1, Relaxed);
        }
        true
    }
}
