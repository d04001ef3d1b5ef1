//! One workspace: reading its names, and committing a record.

use std::ops::Bound;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use parking_lot::RwLock;
use tokio::sync::broadcast::Receiver;

use super::durable::Log;
use super::record::{Change, Receipt, Record};
use super::state::State;
use super::tombstones::Tombstones;
use super::{Entry, Event, Info, Outcome, RequestId, Shared, age, now};
use engine::concept::Kind;
use engine::error::{Error, Result, first_few, refusal, suggest};

/// An unknown name is compared with this many on either side of it, however many there are.
const NEIGHBOURS: usize = 250;
/// Freeing more bytes than this takes too long for a thread that answers other requests.
const SLOW_TO_FREE: u64 = 8 << 20;

pub struct Workspace {
    pub(super) name: String,
    pub(super) state: RwLock<State>,
    pub(super) shared: Arc<Shared>,
    pub(super) log: Option<Log>,
    last_used: AtomicU64,
}

/// The changes that a request makes to a state, and its answer; or its refusal.
pub(super) type Decide<'a> = dyn Fn(&State) -> Result<(Vec<Change>, Outcome)> + Sync + 'a;

pub(super) enum Decision {
    Write(Record, Outcome),
    Answer(Outcome),
}

impl Workspace {
    /// Its versions start above `floor`.
    pub(super) fn scratch(name: &str, floor: u64, shared: Arc<Shared>) -> Self {
        let state = State { tombstones: Tombstones::above(floor), ..State::default() };
        Self::new(name, state, None, shared)
    }

    pub(super) fn durable(name: &str, shared: Arc<Shared>) -> Self {
        let log = shared.archive.clone().map(|archive| Log::new(name, archive));
        Self::new(name, State { durable: true, ..State::default() }, log, shared)
    }

    fn new(name: &str, state: State, log: Option<Log>, shared: Arc<Shared>) -> Self {
        let (name, state, last_used) = (name.to_owned(), RwLock::new(state), now().into());
        Self { name, state, shared, log, last_used }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_durable(&self) -> bool {
        self.log.is_some()
    }

    pub fn exists(&self) -> bool {
        self.state.read().settings.is_some()
    }

    pub(super) fn has_lapsed(&self) -> bool {
        self.state.read().lapsed.is_some()
    }

    pub(super) fn touch(&self) {
        self.last_used.store(now(), Relaxed);
    }

    pub(super) fn idle_for(&self) -> Duration {
        age(self.last_used.load(Relaxed))
    }

    /// Applies what other replicas have written.
    pub(super) async fn catch_up(&self) -> Result<()> {
        match &self.log {
            Some(log) => log.catch_up(self).await,
            None => Ok(()),
        }
    }

    /// Version 0 is the latest.
    pub fn get(&self, name: &str, version: u64) -> Result<Entry> {
        self.find(&self.state.read(), name, version).cloned()
    }

    pub(super) fn find<'a>(&self, state: &'a State, name: &str, version: u64) -> Result<&'a Entry> {
        let versions = state.names.get(name).ok_or_else(|| self.unknown(state, name))?;
        let found = versions.iter().rfind(|entry| version == 0 || entry.info.id.version == version);
        found.ok_or_else(|| {
            let kept = first_few(versions.iter().rev().map(|entry| entry.info.id.version));
            refusal!(
                UnknownName { Concept: name },
                "{name:?} has no version {version}. Its kept versions: {kept}."
            )
        })
    }

    fn unknown(&self, state: &State, name: &str) -> Error {
        let advice = if state.settings.is_some() {
            let before = state.names.range::<str, _>((Bound::Unbounded, Bound::Excluded(name)));
            let mut near: Vec<_> = before.rev().take(NEIGHBOURS).collect();
            near.reverse();
            near.extend(after(state, Bound::Included(name)).take(NEIGHBOURS));
            suggest(name, near.into_iter().map(|(name, _)| name.as_str()))
        } else if state.lapsed.is_some() {
            "Its lease ran out, and its concepts were deleted.".to_owned()
        } else {
            "That workspace does not exist.".to_owned()
        };
        refusal!(
            UnknownName { Concept: name },
            "no concept {name:?} in the workspace {:?}. {advice}",
            self.name
        )
    }

    /// The latest version of up to `count` names that follow `last`.
    pub fn list(
        &self,
        prefix: &str,
        kind: Option<Kind>,
        last: &str,
        count: usize,
    ) -> Vec<Arc<Info>> {
        let start = if last < prefix { Bound::Included(prefix) } else { Bound::Excluded(last) };
        let state = self.state.read();
        (after(&state, start).take_while(|(name, _)| name.starts_with(prefix)))
            .filter_map(|(_, versions)| Some(&versions.last()?.info))
            .filter(|info| kind.is_none_or(|kind| info.card.kind == kind))
            .take(count)
            .cloned()
            .collect()
    }

    /// Up to `count` kept versions below `last`, newest first.
    pub fn versions(&self, name: &str, last: u64, count: usize) -> Result<Vec<Entry>> {
        let state = self.state.read();
        let versions = state.names.get(name).ok_or_else(|| self.unknown(&state, name))?;
        let older = versions.iter().rev().filter(|entry| entry.info.id.version < last);
        Ok(older.take(count).cloned().collect())
    }

    /// The latest version of every name if they are asked for, and exactly the later changes.
    pub fn watch(&self, existing: bool) -> (Vec<Arc<Info>>, Receiver<Event>) {
        let state = self.state.read();
        let latest =
            state.names.values().filter_map(|versions| Some(versions.last()?.info.clone()));
        let existing = if existing { latest.collect() } else { Vec::new() };
        (existing, self.shared.watchers.subscribe(&self.name))
    }

    pub fn has_answered(&self, request_id: &str) -> bool {
        self.state.read().receipts.find(request_id, &self.shared.options).is_some()
    }

    /// The first answer, if this is a retry.
    pub fn replay(&self, request: &RequestId) -> Result<Option<Outcome>> {
        self.state.read().receipts.replay(request, &self.shared.options)
    }

    /// Decides on the latest state, and makes the changes in one step.
    pub(super) async fn commit(
        &self,
        request: Option<&RequestId>,
        decide: &Decide<'_>,
    ) -> Result<Outcome> {
        self.touch();
        let (outcome, dropped) = match &self.log {
            Some(log) => Box::pin(log.commit(self, request, decide)).await?,
            None => {
                let mut state = self.state.write();
                match self.decide(&state, request, decide)? {
                    Decision::Write(record, outcome) => {
                        (outcome, state.apply(record, &self.shared))
                    }
                    Decision::Answer(outcome) => (outcome, Vec::new()),
                }
            }
        };
        match (&outcome, &dropped[..]) {
            // A result that is extended step by step drops a version that shares nearly all.
            (Outcome::Version { info, .. }, [old]) if info.extends(&old.info) => drop(dropped),
            _ => free(dropped).await,
        }
        Ok(outcome)
    }

    pub(super) fn decide(
        &self,
        state: &State,
        request: Option<&RequestId>,
        decide: &Decide,
    ) -> Result<Decision> {
        if let Some(request) = request
            && let Some(first) = state.receipts.replay(request, &self.shared.options)?
        {
            return Ok(Decision::Answer(first));
        }
        let (changes, outcome) = decide(state)?;
        if changes.is_empty() && (request.is_none() || state.settings.is_none()) {
            return Ok(Decision::Answer(outcome));
        }
        let time = now();
        let receipt =
            request.cloned().map(|request| Receipt { request, time, outcome: outcome.clone() });
        Ok(Decision::Write(Record { time, changes, receipt }, outcome))
    }
}

fn after<'a>(
    state: &'a State,
    start: Bound<&str>,
) -> impl Iterator<Item = (&'a String, &'a Vec<Entry>)> + use<'a> {
    state.names.range::<str, _>((start, Bound::Unbounded))
}

pub(super) async fn free(dropped: Vec<Entry>) {
    let bytes = dropped.iter().map(|entry| entry.info.card.bytes);
    if bytes.fold(0, u64::saturating_add) > SLOW_TO_FREE {
        // The versions are gone whatever becomes of the task.
        let _ = tokio::task::spawn_blocking(move || drop(dropped)).await;
    }
}
