//! The store's timers: leases, idle memory, and the upkeep of the bucket.

use std::sync::Arc;
use std::time::Duration;

use futures::future::BoxFuture;

use super::workspace::free;
use super::{Store, Workspace, now};
use engine::concept::buffer;
use engine::error::Result;

const TICK: Duration = Duration::from_millis(250);
/// Long enough for a script's next operation to reuse the last one's pages.
const IDLE_BUFFER_AGE: Duration = Duration::from_secs(10);
/// How many deleted scratch workspaces keep their shell.
const SHELLS: usize = 1000;
/// A server that runs only for a moment does not pay for a sweep.
const FIRST_SWEEP: Duration = Duration::from_secs(20);

type Chore = for<'a> fn(&'a Store) -> BoxFuture<'a, Result<()>>;

impl Store {
    pub(super) fn start_maintenance(&self) {
        self.repeat("tidy", TICK, TICK, |store| Box::pin(store.tidy()));
        if self.is_durable() {
            let grace = self.0.shared.options.grace;
            let (often, seldom) = (grace / 8, grace / 2);
            self.repeat("follow", TICK, 2 * TICK, |store| Box::pin(store.follow_logs()));
            self.repeat("hold", often, often, |store| Box::pin(store.renew_holds()));
            self.repeat("sweep", seldom.min(FIRST_SWEEP), seldom, |store| Box::pin(store.sweep()));
        }
    }

    fn repeat(&self, name: &'static str, first: Duration, pause: Duration, chore: Chore) {
        let store = Arc::downgrade(&self.0);
        tokio::spawn(async move {
            tokio::time::sleep(first).await;
            while let Some(store) = store.upgrade().map(Store) {
                if let Err(error) = chore(&store).await {
                    tracing::warn!(chore = name, %error, "the store's upkeep failed and will be tried again");
                }
                drop(store);
                tokio::time::sleep(pause).await;
            }
        });
    }

    async fn tidy(&self) -> Result<()> {
        let shared = &self.0.shared;
        let (mut dropped, mut shells) = (Vec::new(), Vec::new());
        for workspace in &self.0.scratch {
            if self.in_use(&workspace) {
                workspace.touch();
            } else if workspace.exists() {
                dropped.append(&mut workspace.lapse());
            } else {
                let never_used = workspace.state.read().sequence == 0;
                shells.push((never_used, workspace.idle_for(), workspace.name.clone()));
            }
        }
        shells.sort_unstable();
        let kept = shells.partition_point(|(never_used, ..)| !never_used).min(SHELLS);
        shells[kept..].iter().for_each(|(.., name)| self.forget_shell(name));
        free(dropped).await;
        shared.heads.prune();
        shared.watchers.prune();
        shared.budget.limit_pool(0);
        let _ = tokio::task::spawn_blocking(|| buffer::release_idle(IDLE_BUFFER_AGE)).await;
        Ok(())
    }

    /// Whether a request or a watcher has it. `workspace` is the map's own reference.
    pub(super) fn in_use(&self, workspace: &Arc<Workspace>) -> bool {
        Arc::strong_count(workspace) > 1 || self.0.shared.watchers.any(&workspace.name)
    }

    fn forget_shell(&self, name: &str) {
        self.0.scratch.remove_if(name, |_, shell| {
            let unused = !self.in_use(shell) && !shell.exists();
            let state = shell.state.read();
            if unused && state.sequence > 0 {
                let (highest, longest) =
                    (state.tombstones.highest(), self.0.shared.options.request_id_age);
                self.0.forgotten.lock().add(name, highest, now(), longest);
            }
            unused
        });
    }
}
