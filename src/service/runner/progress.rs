//! The operations that are queued or running, and how far each has come.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;

use crate::service::job::Plan;
use crate::v1;

#[derive(Default)]
pub struct Operations {
    /// By id, each with its workspace.
    running: Mutex<BTreeMap<u64, (String, v1::OperationProgress)>>,
    begun: AtomicU64,
}

impl Operations {
    pub fn begin(self: &Arc<Self>, plan: &Plan) -> Progress {
        let (id, call) = (self.begun.fetch_add(1, Relaxed) + 1, &plan.call);
        let report = v1::OperationProgress {
            operation_id: id,
            operation: call.method().to_owned(),
            request_id: call.request_id().to_owned(),
            output: call.output().map(|output| output.name.clone()).unwrap_or_default(),
            ..Default::default()
        };
        self.running.lock().insert(id, (plan.workspace.name().to_owned(), report));
        Progress { operations: self.clone(), id }
    }

    pub fn of(&self, workspace: &str) -> BTreeMap<u64, v1::OperationProgress> {
        let running = self.running.lock();
        let here = running.iter().filter(|(_, (name, _))| name == workspace);
        here.map(|(id, (_, report))| (*id, report.clone())).collect()
    }
}

/// One operation's place in the list, which it leaves when this is dropped.
pub struct Progress {
    operations: Arc<Operations>,
    id: u64,
}

impl Progress {
    pub fn set(&self, done: u64, total: u64) {
        if let Some((_, report)) = self.operations.running.lock().get_mut(&self.id) {
            (report.done, report.total) = (done, total);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.operations.running.lock().remove(&self.id);
    }
}
