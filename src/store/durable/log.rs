//! A durable workspace's log: numbered records, each created only if its number is free.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use futures::future::try_join_all;
use futures::{StreamExt, TryStreamExt};
use serde::{Deserialize, Serialize};
use tokio::sync::Mutex;
use uuid::Uuid;

use super::Archive;
use super::bucket::Listed;
use super::object::{seal, unseal};
use crate::store::record::Record;
use crate::store::workspace::{Decide, Decision, free};
use crate::store::{Entry, Outcome, RequestId, Workspace, age, now};
use engine::error::{Reason, Result, refuse};

/// One file a workspace, which holds its name.
const LABELS: &str = "workspaces";
pub const LOGS: &str = "logs";
pub const RECORD: &str = "record";
pub const SNAPSHOT: &str = "snapshot";
/// The most small files that are read at once.
pub const WIDEST_READ: usize = 32;

pub struct Log {
    pub archive: Arc<Archive>,
    /// A hash of the workspace's name: names never become paths.
    key: String,
    /// Writers on one replica take turns, so that only replicas race.
    turn: Mutex<()>,
    reloading: Mutex<()>,
    /// When the state was last known to be the latest.
    confirmed: AtomicU64,
    /// The sequence number of the latest snapshot.
    pub(super) snapshot: AtomicU64,
}

#[derive(Serialize, Deserialize)]
pub struct Logged {
    sequence: u64,
    /// Lets a writer know its own record, when the answer to its write was lost.
    attempt: Uuid,
    pub record: Record,
}

impl Log {
    pub fn new(workspace: &str, archive: Arc<Archive>) -> Self {
        let key = blake3::hash(workspace.as_bytes()).to_hex()[..32].to_owned();
        let (turn, reloading, confirmed, snapshot) = Default::default();
        Self { archive, key, turn, reloading, confirmed, snapshot }
    }

    pub(super) fn path(&self, sequence: u64, kind: &str) -> String {
        format!("{LOGS}/{}/{sequence:020}.{kind}", self.key)
    }

    /// Its files, in order, each with its sequence number and whether it is a snapshot.
    pub(super) async fn files(&self) -> Result<Vec<(u64, bool, Listed)>> {
        let files = self.archive.bucket.list(&format!("{LOGS}/{}", self.key)).await?;
        let parse = |file: Listed| {
            let (sequence, kind) = file.name().split_once('.')?;
            let (sequence, is_snapshot) = (sequence.parse().ok()?, kind == SNAPSHOT);
            (is_snapshot || kind == RECORD).then_some((sequence, is_snapshot, file))
        };
        Ok(files.into_iter().filter_map(parse).collect())
    }

    /// While this holds, a missing next record means that there is none, not that it was swept.
    fn is_fresh(&self) -> bool {
        age(self.confirmed.load(Relaxed)) < self.archive.trusted_for()
    }

    pub async fn catch_up(&self, workspace: &Workspace) -> Result<()> {
        let started = now();
        if self.is_fresh() {
            self.follow(workspace).await?;
        }
        let mut _alone = None;
        if !self.is_fresh() {
            _alone = Some(self.reloading.lock().await);
            match self.is_fresh() {
                true => self.follow(workspace).await?,
                false => self.reload(workspace).await?,
            }
        }
        self.confirmed.fetch_max(started, Relaxed);
        Ok(())
    }

    /// Applies the records after the state's, reading more at once the more there are.
    async fn follow(&self, workspace: &Workspace) -> Result<()> {
        let mut width = 1;
        loop {
            let next = workspace.state.read().sequence + 1;
            for logged in try_join_all((next..next + width).map(|at| self.read(at))).await? {
                let Some(logged) = logged else { return Ok(()) };
                free(apply(workspace, logged)).await;
            }
            width = (2 * width).min(WIDEST_READ as u64);
        }
    }

    async fn reload(&self, workspace: &Workspace) -> Result<()> {
        let files = self.files().await?;
        for &(sequence, ..) in files.iter().rev().filter(|(_, is_snapshot, _)| *is_snapshot) {
            if sequence > workspace.state.read().sequence {
                match self.load_snapshot(workspace, sequence).await {
                    // An older snapshot and the records after it may still be there.
                    Err(error) if error.reason == Reason::DataLoss => continue,
                    loaded => loaded?,
                }
            }
            self.snapshot.fetch_max(sequence, Relaxed);
            break;
        }
        self.follow(workspace).await?;
        let (reached, last) =
            (workspace.state.read().sequence, files.last().map_or(0, |file| file.0));
        if reached < last {
            let (name, missing) = (workspace.name(), self.path(reached + 1, RECORD));
            refuse!(DataLoss, "the log of the workspace {name:?} is damaged: {missing} is missing");
        }
        Ok(())
    }

    pub(super) async fn read(&self, sequence: u64) -> Result<Option<Logged>> {
        let path = self.path(sequence, RECORD);
        let Some(bytes) = self.archive.bucket.get(&path).await? else { return Ok(None) };
        let logged: Logged = unseal(&path, &bytes)?;
        if logged.sequence != sequence {
            refuse!(DataLoss, "the store's file {path} holds record {}", logged.sequence);
        }
        Ok(Some(logged))
    }

    /// Decides again for as long as another replica takes the next number first.
    pub(in crate::store) async fn commit(
        &self,
        workspace: &Workspace,
        request: Option<&RequestId>,
        decide: &Decide<'_>,
    ) -> Result<(Outcome, Vec<Entry>)> {
        let _turn = self.turn.lock().await;
        loop {
            let started = now();
            self.catch_up(workspace).await?;
            let (sequence, decision) = {
                let state = workspace.state.read();
                (state.sequence + 1, workspace.decide(&state, request, decide)?)
            };
            let (record, outcome) = match decision {
                Decision::Answer(outcome) => return Ok((outcome, Vec::new())),
                Decision::Write(record, outcome) => (record, outcome),
            };
            if sequence == 1 {
                self.archive
                    .bucket
                    .put(&format!("{LABELS}/{}", self.key), seal(&workspace.name())?)
                    .await?;
            }
            let logged = Logged { sequence, attempt: Uuid::new_v4(), record };
            let won = self.append(&logged).await?;
            if age(started) > self.archive.grace {
                // The number may have been free only because its record was swept.
                refuse!(
                    Unavailable,
                    "the write took longer than the server's --grace, and may be lost"
                );
            }
            if won {
                return Ok((outcome, apply(workspace, logged)));
            }
        }
    }

    /// Whether this record is the one that has its number.
    async fn append(&self, logged: &Logged) -> Result<bool> {
        const TRIES: usize = 20;
        let (path, bytes) = (self.path(logged.sequence, RECORD), seal(logged)?);
        for _ in 0..TRIES {
            if self.archive.bucket.create(&path, bytes.clone()).await? {
                return Ok(true);
            }
            if let Some(winner) = self.read(logged.sequence).await? {
                return Ok(winner.attempt == logged.attempt);
            }
            // S3 also refuses a write beside another that is still under way, and may yet fail.
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
        refuse!(Unavailable, "the data location refuses to create {path}, but does not have it")
    }
}

/// Another task may have applied the record already.
fn apply(workspace: &Workspace, logged: Logged) -> Vec<Entry> {
    let mut state = workspace.state.write();
    let is_next = state.sequence + 1 == logged.sequence;
    if is_next { state.apply(logged.record, &workspace.shared) } else { Vec::new() }
}

impl Archive {
    /// Every workspace that has a log, deleted ones too.
    pub async fn workspace_names(&self) -> Result<Vec<String>> {
        let labels = self.bucket.list(LABELS).await?.into_iter().map(|label| async move {
            unseal(&label.path, &self.bucket.get(&label.path).await?.unwrap_or_default())
        });
        futures::stream::iter(labels.collect::<Vec<_>>()).buffered(WIDEST_READ).try_collect().await
    }

    /// Refuses if a log has lost its label: a sweep would not see what it leads to.
    pub(super) async fn check_labelled(&self, logs: &[Log]) -> Result<()> {
        let keys: foldhash::HashSet<&str> = logs.iter().map(|log| log.key.as_str()).collect();
        for file in self.bucket.list(LOGS).await? {
            // A young one may belong to a workspace that came after the labels were listed.
            let old = age(file.written) > self.trusted_for();
            if old
                && file
                    .path
                    .split('/')
                    .nth(1)
                    .is_some_and(|key| key.len() == 32 && !keys.contains(key))
            {
                refuse!(DataLoss, "{} belongs to no workspace under {LABELS}/", file.path);
            }
        }
        Ok(())
    }
}
