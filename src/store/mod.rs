//! Names and versions.

use std::sync::Arc;

use dashmap::DashMap;

use crate::concept::{Concept, Mesh, Variant};
use crate::error::{Result, refusal, refuse};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub workspace: String,
    pub name: String,
}

/// One version of a name.
#[derive(Debug)]
pub struct Entry {
    pub key: Key,
    pub version: u64,
    pub concept: Concept,
    pub title: String,
    /// The name whose later versions are "the latest version" of this concept's mesh.
    pub mesh_home: Option<Key>,
}

/// What must be true of a name for a new version to be published.
#[derive(Clone, Copy, Debug)]
pub enum Condition {
    Free,
    Any,
    AtVersion(u64),
}

#[derive(Default)]
pub struct Store {
    names: DashMap<Key, Vec<Arc<Entry>>>,
}

impl Store {
    /// Version 0 is the latest.
    pub async fn get(&self, key: &Key, version: u64) -> Result<Arc<Entry>> {
        let found = self.names.get(key).and_then(|versions| {
            versions.iter().rfind(|entry| version == 0 || entry.version == version).cloned()
        });
        found.ok_or_else(|| {
            refusal!(UnknownName, "no concept {:?} in {:?}", key.name, key.workspace)
        })
    }

    /// The latest version of the mesh that a concept was built on.
    pub async fn latest_mesh(&self, entry: &Entry) -> Result<Option<Arc<Entry>>> {
        let (Some(home), Some(mesh)) = (&entry.mesh_home, entry.concept.mesh()) else {
            return Ok(None);
        };
        let same = |entry: &&Arc<Entry>| {
            Mesh::of(&entry.concept).is_some_and(|other| other.identity == mesh.identity)
        };
        Ok(self.names.get(home).and_then(|versions| versions.iter().rfind(same).cloned()))
    }

    pub async fn publish(&self, mut entry: Entry, condition: Condition) -> Result<Arc<Entry>> {
        let mut versions = self.names.entry(entry.key.clone()).or_default();
        let latest = versions.last().map_or(0, |latest| latest.version);
        match condition {
            Condition::Free if latest > 0 => refuse!(NameTaken, "{:?} is taken", entry.key.name),
            Condition::AtVersion(version) if version != latest => {
                refuse!(VersionConflict, "{:?} is at version {latest}", entry.key.name)
            }
            _ => {}
        }
        entry.version = latest + 1;
        let entry = Arc::new(entry);
        versions.push(entry.clone());
        Ok(entry)
    }
}
