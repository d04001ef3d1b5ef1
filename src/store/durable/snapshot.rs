//! A workspace's whole state at one record, so that the records before it can be swept.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use serde::{Deserialize, Serialize};

use super::log::SNAPSHOT;
use super::object::{seal, unseal};
use super::{Log, ObjectId};
use crate::store::record::Receipt;
use crate::store::state::{State, stored_body};
use crate::store::tombstones::Tombstones;
use crate::store::{Entry, Info, Key, Settings, Shared, Workspace};
use engine::error::{Result, refusal};

/// A restart reads at most this many records, or else about as much as the snapshot.
const FEWEST_RECORDS: u64 = 256;

#[derive(Serialize, Deserialize)]
pub struct Snapshot {
    sequence: u64,
    settings: Option<Settings>,
    /// By name, oldest first, each with whether it is pinned.
    versions: Vec<(Arc<Info>, bool)>,
    /// The latest version of each mesh that something may be built on, with the name that it is
    /// followed under.
    meshes: Vec<(Key, Arc<Info>)>,
    tombstones: Tombstones,
    receipts: Vec<Arc<Receipt>>,
}

impl Snapshot {
    fn of(state: &State) -> Self {
        let entries = state.names.values().flatten();
        let meshes =
            state.homes.iter().filter_map(|((key, _), head)| Some((key.clone(), head.latest()?.0)));
        Self {
            sequence: state.sequence,
            settings: state.settings,
            versions: entries.map(|entry| (entry.info.clone(), entry.pinned)).collect(),
            meshes: meshes.collect(),
            tombstones: state.tombstones.clone(),
            receipts: state.receipts.iter().cloned().collect(),
        }
    }

    fn into_state(self, shared: &Shared) -> State {
        let Self { sequence, settings, versions, meshes, tombstones, receipts } = self;
        let mut state = State { durable: true, sequence, settings, tombstones, ..State::default() };
        for (name, info) in meshes {
            let Some((identity, body)) = info.card.mesh.zip(stored_body(&info, shared)) else {
                continue;
            };
            let key = (name, identity);
            let head = shared.heads.find_or_add(&key);
            head.offer(&info, &body);
            state.keep_home(key, head);
        }
        for (info, pinned) in versions {
            let Some(body) = stored_body(&info, shared) else { continue };
            let entry = Entry { pinned, ..Entry::new(info, body, &shared.heads) };
            state.names.entry(entry.info.id.key.name.clone()).or_default().push(entry);
        }
        receipts.into_iter().for_each(|receipt| state.receipts.add(receipt, false));
        state
    }

    pub fn roots(&self) -> impl Iterator<Item = ObjectId> {
        let infos = self
            .versions
            .iter()
            .map(|(info, _)| info)
            .chain(self.meshes.iter().map(|(_, info)| info));
        infos.filter_map(|info| info.object)
    }
}

impl Log {
    pub(super) async fn read_snapshot(&self, sequence: u64) -> Result<Option<Snapshot>> {
        let path = self.path(sequence, SNAPSHOT);
        let Some(bytes) = self.archive.bucket.get(&path).await? else { return Ok(None) };
        aside(move || unseal(&path, &bytes)).await.map(Some)
    }

    pub(super) async fn load_snapshot(&self, workspace: &Workspace, sequence: u64) -> Result<()> {
        let snapshot = self.read_snapshot(sequence).await?;
        let snapshot =
            snapshot.ok_or_else(|| refusal!(Unavailable, "a snapshot was swept as it was read"))?;
        let mut loaded = snapshot.into_state(&workspace.shared);
        let mut state = workspace.state.write();
        if state.sequence < loaded.sequence {
            std::mem::swap(&mut *state, &mut loaded);
            workspace.shared.watchers.dismiss(workspace.name());
        }
        Ok(())
    }

    /// Whether enough records have come since the last snapshot to be worth one.
    pub(super) fn is_long(&self, state: &State) -> bool {
        let size = (state.names.len() + state.receipts.len()) as u64;
        state.sequence.saturating_sub(self.snapshot.load(Relaxed)) >= FEWEST_RECORDS.max(size / 2)
    }

    /// Writes one, unless there is one of the latest record.
    pub(super) async fn write_snapshot(&self, workspace: &Workspace) -> Result<()> {
        let known = self.files().await?.into_iter().rfind(|(_, is_snapshot, _)| *is_snapshot);
        self.snapshot.fetch_max(known.map_or(0, |known| known.0), Relaxed);
        if workspace.state.read().sequence <= self.snapshot.load(Relaxed) {
            return Ok(());
        }
        let snapshot = Snapshot::of(&workspace.state.read());
        let sequence = snapshot.sequence;
        self.archive
            .bucket
            .create(&self.path(sequence, SNAPSHOT), aside(move || seal(&snapshot)).await?)
            .await?;
        self.snapshot.fetch_max(sequence, Relaxed);
        Ok(())
    }
}

/// Keeps long work off the threads that answer requests.
pub async fn aside<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|cause| refusal!(Internal, "{cause}"))?
}
