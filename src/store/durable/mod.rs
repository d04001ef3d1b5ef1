//! Where durable workspaces go. No data location can be opened yet, so none of these exists.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use super::workspace::Decide;
use super::{Budget, Entry, Grant, Outcome, RequestId, Store, StoreOptions, Workspace};
use crate::concept::{Concept, Field, Kind, StoredField};
use crate::error::{Result, refuse};

pub type ObjectId = u64;
pub enum Never {}
pub struct Slot(Never);
pub struct Log {
    pub archive: Arc<Archive>,
}
pub struct Archive {
    pub bucket: Bucket,
}
pub struct Bucket {
    never: Never,
    pub bytes_written: AtomicU64,
    pub bytes_read: AtomicU64,
    pub objects_deleted: AtomicU64,
}

impl Bucket {
    pub async fn check_format(&self) -> Result<()> {
        match self.never {}
    }
}

impl Slot {
    pub fn concept(&self) -> Result<Concept> {
        match self.0 {}
    }
    pub async fn confirm(&self) -> Result<ObjectId> {
        match self.0 {}
    }
}

impl Archive {
    pub async fn open(_: &str, _: &StoreOptions, _: Arc<Budget>) -> Result<Arc<Self>> {
        refuse!(Unsupported, "--data is not available")
    }
    pub fn slot(&self, _: ObjectId, _: Kind) -> Arc<Slot> {
        match self.bucket.never {}
    }
    pub fn save(&self, _: Concept, _: &[&Concept], _: &Grant) -> Result<Arc<Slot>> {
        match self.bucket.never {}
    }
    pub fn park(&self, _: Arc<Field>, _: &Grant) -> Result<StoredField> {
        match self.bucket.never {}
    }
    pub async fn workspace_names(&self) -> Result<Vec<String>> {
        match self.bucket.never {}
    }
}

impl Log {
    pub fn new(_: &str, archive: Arc<Archive>) -> Self {
        Self { archive }
    }
    pub async fn catch_up(&self, _: &Workspace) -> Result<()> {
        match self.archive.bucket.never {}
    }
    pub(super) async fn commit(
        &self,
        _: &Workspace,
        _: Option<&RequestId>,
        _: &Decide<'_>,
    ) -> Result<(Outcome, Vec<Entry>)> {
        match self.archive.bucket.never {}
    }
}

impl Store {
    pub(super) async fn follow_logs(&self) -> Result<()> {
        Ok(())
    }
    pub(super) async fn renew_holds(&self) -> Result<()> {
        Ok(())
    }
    pub(super) async fn sweep(&self) -> Result<()> {
        Ok(())
    }
}
