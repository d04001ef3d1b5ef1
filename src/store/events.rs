//! Tells watchers of a workspace's changes.

use std::sync::Arc;

use dashmap::DashMap;
use tokio::sync::broadcast::{Receiver, Sender};

use super::{Info, VersionId};

/// How many events a watcher may fall behind.
const BACKLOG: usize = 4096;

#[derive(Clone, Debug)]
pub enum Event {
    Published(Arc<Info>),
    Deleted(VersionId),
}

/// By the workspace's name, so that one may be watched before it exists.
#[derive(Default)]
pub struct Watchers(DashMap<String, Sender<Event>>);

impl Watchers {
    pub fn subscribe(&self, workspace: &str) -> Receiver<Event> {
        self.0.entry(workspace.to_owned()).or_insert_with(|| Sender::new(BACKLOG)).subscribe()
    }

    pub fn send(&self, workspace: &str, event: impl FnOnce() -> Event) {
        self.0.get(workspace).map(|sender| sender.send(event()));
    }

    pub fn any(&self, workspace: &str) -> bool {
        self.0.get(workspace).is_some_and(|sender| sender.receiver_count() > 0)
    }

    /// Closes the receivers, which may have missed a change.
    pub fn dismiss(&self, workspace: &str) {
        self.0.remove(workspace);
    }

    pub fn prune(&self) {
        self.0.retain(|_, sender| sender.receiver_count() > 0);
    }
}
