//! The upkeep of the bucket: following logs, and collecting garbage beside live writers.
//!
//! A log's file goes once a later snapshot is a grace period old. An object goes once no
//! remaining file and no replica's holds lead to it, and its period ended a grace period ago.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use foldhash::HashSet;
use futures::{StreamExt, TryStreamExt, stream};
use serde::de::IgnoredAny;

use super::log::WIDEST_READ;
use super::object::{Links, Node, OBJECTS};
use super::snapshot::aside;
use super::{Archive, Log, ObjectId};
use crate::store::record::Change;
use crate::store::{Store, Workspace, age, now};
use engine::error::{Result, refusal};

/// How long the lack of a workspace is worth remembering.
const MISSING_KEPT: Duration = Duration::from_secs(5);

impl Store {
    /// Brings watchers the changes of other replicas, shortens long logs, and unloads the
    /// workspaces that nobody uses.
    pub(in crate::store) async fn follow_logs(&self) -> Result<()> {
        let shared = &self.0.shared;
        self.0.durable.retain(|_, workspace| {
            let kept = if workspace.exists() { shared.options.grace } else { MISSING_KEPT };
            self.in_use(workspace) || workspace.idle_for() < kept
        });
        let loaded: Vec<Arc<Workspace>> =
            self.0.durable.iter().map(|found| found.clone()).collect();
        let mut outcome = Ok(());
        for workspace in &loaded {
            let Some(log) = &workspace.log else { continue };
            if shared.watchers.any(workspace.name()) {
                outcome = outcome.and(log.catch_up(workspace).await);
            }
            if log.is_long(&workspace.state.read()) {
                outcome = outcome.and(log.write_snapshot(workspace).await);
            }
        }
        outcome
    }

    pub(in crate::store) async fn renew_holds(&self) -> Result<()> {
        let Some(archive) = &self.0.shared.archive else { return Ok(()) };
        archive.renew_holds().await
    }

    pub(in crate::store) async fn sweep(&self) -> Result<()> {
        let Some(archive) = &self.0.shared.archive else { return Ok(()) };
        let workspaces: Vec<_> =
            archive.workspace_names().await?.iter().map(|name| self.durable(name)).collect();
        for workspace in &workspaces {
            workspace.catch_up().await?;
        }
        for workspace in &workspaces {
            let Some(log) = &workspace.log else { continue };
            workspace.state.write().homes.retain(|_, head| Arc::strong_count(head) > 1);
            // On a full disk, the rest of the sweep is what helps.
            if let Err(error) = log.write_snapshot(workspace).await {
                tracing::warn!(workspace = workspace.name(), %error, "no snapshot was written");
            }
            log.shorten().await?;
        }
        archive.sweep_objects().await?;
        if let Some(folder) = archive.bucket.folder.clone() {
            let grace = archive.grace;
            aside(move || {
                remove_unfinished(&folder, grace);
                Ok(())
            })
            .await?;
        }
        Ok(())
    }
}

impl Log {
    /// Deletes the files that an old and readable snapshot makes needless.
    async fn shorten(&self) -> Result<()> {
        let files = self.files().await?;
        let settled = |(_, is_snapshot, file): &(u64, bool, super::bucket::Listed)| {
            *is_snapshot && age(file.written) > self.archive.grace
        };
        // A snapshot comes after the record of the same number.
        let Some(base) = files.iter().rposition(settled).filter(|&base| base > 0) else {
            return Ok(());
        };
        if self.read_snapshot(files[base].0).await?.is_some() {
            self.archive
                .bucket
                .delete(files.into_iter().take(base).map(|(.., file)| file.path).collect())
                .await?;
        }
        Ok(())
    }

    /// The root of every version that the remaining files tell of.
    async fn roots(&self) -> Result<Vec<ObjectId>> {
        let swept = || refusal!(Unavailable, "another replica is sweeping");
        let read = |(sequence, is_snapshot): (u64, bool)| async move {
            if is_snapshot {
                return Ok(self
                    .read_snapshot(sequence)
                    .await?
                    .ok_or_else(swept)?
                    .roots()
                    .collect());
            }
            let changes = self.read(sequence).await?.ok_or_else(swept)?.record.changes;
            let root =
                |change| if let Change::Publish { info, .. } = change { info.object } else { None };
            Ok::<Vec<_>, _>(changes.into_iter().filter_map(root).collect())
        };
        let (snapshots, records): (Vec<_>, Vec<_>) =
            self.files().await?.into_iter().map(|file| (file.0, file.1)).partition(|file| file.1);
        let mut roots: Vec<_> =
            stream::iter(records).map(read).buffered(WIDEST_READ).try_concat().await?;
        for snapshot in snapshots {
            roots.append(&mut read(snapshot).await?);
        }
        Ok(roots)
    }
}

impl Archive {
    async fn sweep_objects(self: &Arc<Self>) -> Result<()> {
        let started = now();
        let is_old = |id: &ObjectId| {
            let end = id.period.saturating_add(self.period_length()).saturating_mul(1000);
            age(end) > self.grace
        };
        let listed = self.bucket.list(OBJECTS).await?;
        let old: Vec<ObjectId> =
            listed.iter().filter_map(|file| file.name().parse().ok()).filter(is_old).collect();
        if old.is_empty() {
            return Ok(());
        }
        // Holds first: what leaves them after this has reached a log by then, or is garbage.
        let mut roots = self.held_by_all().await?;
        let logs: Vec<Log> =
            self.workspace_names().await?.iter().map(|name| Log::new(name, self.clone())).collect();
        self.check_labelled(&logs).await?;
        for log in &logs {
            roots.nodes.append(&mut log.roots().await?);
        }
        let seen = fingerprint([&old, &roots.nodes, &roots.columns]);
        if *self.swept.lock() == Some(seen) {
            return Ok(());
        }
        // A root that moved between two logs while they were read stays in the first this long.
        if age(started) > self.trusted_for() {
            return Err(refusal!(Unavailable, "reading the logs took more than half of --grace"));
        }
        let live = self.reach(roots).await?;
        self.bucket
            .delete(old.iter().filter(|id| !live.contains(id)).map(ObjectId::path).collect())
            .await?;
        *self.swept.lock() = Some(seen);
        Ok(())
    }

    /// Everything that these lead to. A damaged node stops the sweep, since it hides its links.
    async fn reach(&self, roots: Links) -> Result<HashSet<ObjectId>> {
        let (mut nodes, mut columns) = (HashSet::default(), HashSet::default());
        let mut found = vec![roots];
        while !found.is_empty() {
            let mut next = Vec::new();
            for links in found {
                columns.extend(links.columns);
                next.extend(links.nodes.into_iter().filter(|id| nodes.insert(*id)));
            }
            let read = |id: ObjectId| async move {
                // A hold may name a node that its writer has yet to finish.
                let Some(bytes) = self.bucket.get(&id.path()).await? else {
                    return Ok(Links::default());
                };
                Node::<IgnoredAny>::decode(id, &bytes).map(|node| node.links)
            };
            found =
                stream::iter(next).map(read).buffer_unordered(WIDEST_READ).try_collect().await?;
        }
        nodes.extend(columns);
        Ok(nodes)
    }
}

/// Equal for equal sets of ids, whatever their order.
fn fingerprint(sets: [&Vec<ObjectId>; 3]) -> blake3::Hash {
    let mut hasher = blake3::Hasher::new();
    for set in sets {
        let sorted: std::collections::BTreeSet<_> =
            set.iter().map(|id| (id.hash.as_bytes(), id.period)).collect();
        hasher.update(&sorted.len().to_le_bytes());
        for (hash, period) in sorted {
            hasher.update(hash).update(&period.to_le_bytes());
        }
    }
    hasher.finalize()
}

/// Removes the files, named `...#1`, that a killed server was writing. No listing shows them.
fn remove_unfinished(folder: &Path, grace: Duration) {
    let inside =
        |folder: std::path::PathBuf| std::fs::read_dir(folder).into_iter().flatten().flatten();
    let ours = [OBJECTS, super::log::LOGS].into_iter().flat_map(|top| inside(folder.join(top)));
    for file in ours.flat_map(|middle| inside(middle.path())) {
        let name = file.file_name();
        let suffix = name.to_str().and_then(|name| name.rsplit_once('#'));
        let age = || file.metadata().ok()?.modified().ok()?.elapsed().ok();
        if suffix.is_some_and(|(_, suffix)| suffix.parse::<u64>().is_ok()) && age() > Some(grace) {
            // It is tried again at the next sweep.
            let _ = std::fs::remove_file(file.path());
        }
    }
}
