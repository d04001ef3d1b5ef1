//! Workspaces, names and versions; persistence; the memory budget.
//!
//! A workspace is a [`State`](state::State) that moves on by [records](record::Record). A scratch
//! workspace applies them under a lock. A durable one first appends them to its log in the
//! bucket, which every replica follows, so both kinds share one set of rules.

mod budget;
mod cache;
mod durable;
mod entry;
mod events;
mod format;
mod heads;
mod maintenance;
mod names;
mod options;
mod receipts;
mod record;
mod settings;
mod spill;
mod state;
mod tombstones;
mod workspace;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

pub use budget::{Budget, Charge, Grant, STREAM_BYTES};
use dashmap::DashMap;
use durable::Archive;
pub use durable::{Report, check};
pub use entry::{Body, Card, Detail, Entry, Info, Key, Lineage, Notice, VersionId};
pub use events::Event;
pub use names::{Condition, Draft};
pub use options::{S3Options, StoreOptions};
use parking_lot::Mutex;
pub use record::{Outcome, RequestId};
pub use settings::{Settings, Wishes};
use tokio_util::sync::CancellationToken;
use tombstones::Tombstones;
pub use tombstones::is_made_up_for;
pub use workspace::Workspace;

use engine::error::Result;

/// Cloning is cheap.
#[derive(Clone)]
pub struct Store(Arc<Inner>);

struct Inner {
    shared: Arc<Shared>,
    /// With the empty shells of those that were deleted lately.
    scratch: DashMap<String, Arc<Workspace>>,
    /// A cache of the bucket's logs.
    durable: DashMap<String, Arc<Workspace>>,
    /// The highest version in each scratch workspace whose shell is gone.
    forgotten: Mutex<Tombstones>,
    closed: CancellationToken,
}

/// What all workspaces use.
struct Shared {
    options: StoreOptions,
    budget: Arc<Budget>,
    heads: heads::Heads,
    watchers: events::Watchers,
    archive: Option<Arc<Archive>>,
    spill: Option<Arc<spill::Spill>>,
}

/// What the store holds and has done, for metrics. Durable workspaces count while they are loaded.
#[derive(Clone, Copy, Debug, Default)]
pub struct Figures {
    pub workspaces: u64,
    pub names: u64,
    pub versions: u64,
    pub memory_budget: u64,
    pub memory_used: u64,
    pub running: u64,
    pub queued: u64,
    pub refused: u64,
    pub evictions: u64,
    pub bytes_written: u64,
    pub bytes_read: u64,
    pub objects_swept: u64,
}

impl Store {
    /// Checks the data location, and starts the timers, which end with the store.
    pub async fn open(options: StoreOptions) -> Result<Self> {
        options.check()?;
        let budget = Arc::new(Budget::new(&options));
        let archive = match &options.data {
            Some(location) => Some(Archive::open(location, &options, budget.clone()).await?),
            None => None,
        };
        let spill = options.spills.then(|| spill::Spill::start(budget.clone())).transpose()?;
        let (heads, watchers) = Default::default();
        let store = Self(Arc::new(Inner {
            shared: Arc::new(Shared { options, budget, heads, watchers, archive, spill }),
            scratch: DashMap::new(),
            durable: DashMap::new(),
            forgotten: Mutex::default(),
            closed: CancellationToken::new(),
        }));
        store.start_maintenance();
        Ok(store)
    }

    pub fn is_durable(&self) -> bool {
        self.0.shared.archive.is_some()
    }

    /// Fails while the data location cannot be reached.
    pub async fn ready(&self) -> Result<()> {
        match &self.0.shared.archive {
            Some(archive) => archive.bucket.probe().await,
            None => Ok(()),
        }
    }

    /// Ends the streams of watchers, which would otherwise hold up a drain.
    pub fn close(&self) {
        self.0.closed.cancel();
    }

    /// Tells a repair that this server has stopped.
    pub async fn leave(&self) {
        if let Some(archive) = &self.0.shared.archive {
            archive.leave().await;
        }
    }

    pub async fn closed(&self) {
        self.0.closed.cancelled().await;
    }

    pub fn budget(&self) -> &Arc<Budget> {
        &self.0.shared.budget
    }

    /// The workspace of this name, up to date and with its lease renewed. It may not exist yet.
    pub async fn workspace(&self, name: &str) -> Result<Arc<Workspace>> {
        let scratch = self.0.scratch.get(name).map(|found| found.clone());
        if let Some(scratch) = scratch.as_ref().filter(|scratch| scratch.exists()) {
            scratch.touch();
            return Ok(scratch.clone());
        }
        if self.is_durable() {
            let durable = self.durable(name);
            durable.touch();
            Box::pin(durable.catch_up()).await?;
            // A client that outlived its lease must not start to fill the bucket.
            if durable.exists() || !scratch.is_some_and(|scratch| scratch.has_lapsed()) {
                return Ok(durable);
            }
        }
        Ok(self.scratch(name))
    }

    fn scratch(&self, name: &str) -> Arc<Workspace> {
        let create = || {
            let floor = self.0.forgotten.lock().last_version(name);
            Arc::new(Workspace::scratch(name, floor, self.0.shared.clone()))
        };
        self.0.scratch.entry(name.to_owned()).or_insert_with(create).clone()
    }

    fn durable(&self, name: &str) -> Arc<Workspace> {
        let create = || Arc::new(Workspace::durable(name, self.0.shared.clone()));
        self.0.durable.entry(name.to_owned()).or_insert_with(create).clone()
    }

    pub fn figures(&self) -> Figures {
        let mut figures = self.budget().figures();
        for workspace in self.0.scratch.iter().chain(&self.0.durable) {
            let state = workspace.state.read();
            figures.workspaces += u64::from(state.settings.is_some());
            figures.names += state.names.len() as u64;
            figures.versions += state.version_count();
        }
        if let Some(archive) = &self.0.shared.archive {
            figures.bytes_written = archive.bucket.bytes_written.load(Relaxed);
            figures.bytes_read = archive.bucket.bytes_read.load(Relaxed);
            figures.objects_swept = archive.bucket.objects_swept.load(Relaxed);
        }
        figures
    }
}

/// Milliseconds since 1970.
fn now() -> u64 {
    std::time::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_millis() as u64)
}

/// How long ago [`now`] gave this. Unlike an `Instant`, it counts the time spent suspended.
fn age(time: u64) -> std::time::Duration {
    std::time::Duration::from_millis(now().saturating_sub(time))
}
