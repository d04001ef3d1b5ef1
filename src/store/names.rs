//! The changes to a workspace's names: publish, restore, pin, delete.

use std::sync::Arc;

use itertools::Itertools;

use super::entry::Place;
use super::record::Change;
use super::state::State;
use super::tombstones::make_up_name;
use super::{
    Body, Card, Grant, Info, Key, Lineage, Notice, Outcome, RequestId, VersionId, Workspace, now,
};
use engine::concept::{Concept, Field, Kind, StoredField};
use engine::error::{Result, refuse};

/// What must be true of a name for a new version to be published.
#[derive(Clone, Copy, Debug)]
pub enum Condition {
    Free,
    Any,
    /// Version 0 is a free name.
    AtVersion(u64),
}

/// A version that has all but its number.
pub struct Draft {
    /// If it is empty, one is made up.
    pub name: String,
    pub title: String,
    pub card: Card,
    pub body: Body,
    pub lineage: Lineage,
    /// The fields of [`Info`] that have these names.
    pub mesh_version: Option<VersionId>,
    pub mesh_home: Option<Key>,
    pub adopts: bool,
    pub warnings: Vec<Notice>,
}

impl Workspace {
    /// Puts a concept where this workspace keeps its data. It blocks if that is the bucket.
    /// `inputs` may share parts with it, which are not written again.
    pub fn keep(&self, concept: Concept, inputs: &[&Concept], grant: &Grant) -> Result<Body> {
        if let Some(log) = &self.log {
            return Ok(Body(Place::Bucket(log.archive.save(concept, inputs, grant)?)));
        }
        grant.settle()?;
        Ok(Body(Place::Memory(concept)))
    }

    /// Takes one finished field of a result. In a durable workspace it may then leave memory.
    pub fn keep_field(&self, field: Arc<Field>, grant: &Grant) -> Result<StoredField> {
        match &self.log {
            Some(log) => log.archive.park(field, grant),
            None => Ok(self.hold_field(field)),
        }
    }

    /// Takes one that is not to be saved. It may leave memory if the store spills.
    pub fn hold_field(&self, field: Arc<Field>) -> StoredField {
        match &self.shared.spill {
            Some(spill) => spill.keep(field),
            None => StoredField::resident(field),
        }
    }

    /// Refuses early what [`publish`](Self::publish) would refuse now.
    pub fn check(&self, name: &str, condition: Condition) -> Result<()> {
        self.next_version(&self.state.read(), name, condition).map(drop)
    }

    fn next_version(&self, state: &State, name: &str, condition: Condition) -> Result<u64> {
        let latest = state.latest(name).map(|entry| &entry.info);
        match (condition, latest) {
            (Condition::Free, Some(info)) => refuse!(
                NameTaken { Concept: name },
                "the name {name:?} is taken in the workspace {:?}, by a {} at version {}. Choose \
                 another, or set output.replace (reuse).",
                self.name,
                info.card.kind,
                info.id.version
            ),
            (Condition::AtVersion(expected), _) => check_version(name, expected, latest)?,
            _ => {}
        }
        let last =
            latest.map_or_else(|| state.tombstones.last_version(name), |info| info.id.version);
        Ok(1 + last.max(state.tombstones.lost))
    }

    pub async fn publish(
        &self,
        draft: Draft,
        condition: Condition,
        request: Option<&RequestId>,
    ) -> Result<Outcome> {
        let Draft { name, title, card, body, lineage, mesh_version, mesh_home, adopts, warnings } =
            draft;
        let made_up = name.is_empty();
        let name = if made_up { make_up_name(card.kind) } else { name };
        let key = Key { workspace: self.name.clone(), name };
        let mesh_home = match card.kind {
            Kind::Mesh => Some(key.clone()),
            _ if card.mesh.is_none() => None,
            _ => mesh_home.or_else(|| Some(self.home_of(mesh_version.as_ref()))),
        };
        let object = match &body.0 {
            Place::Bucket(slot) => Some(Box::pin(slot.confirm()).await?),
            Place::Memory { .. } => None,
        };
        let (id, created) = (VersionId { key, version: 1 }, now());
        let first = Arc::new(Info {
            id,
            title,
            card,
            lineage,
            created,
            mesh_version,
            mesh_home,
            adopts,
            repair: None,
            object,
        });
        let decide = |state: &State| {
            let mut info = first.clone();
            let version =
                if made_up { 1 } else { self.next_version(state, &info.id.key.name, condition)? };
            if version > 1 {
                Arc::make_mut(&mut info).id.version = version;
            }
            let mut changes = Vec::from_iter(self.first_use(state));
            changes.push(Change::Publish { info: info.clone(), body: Some(body.clone()) });
            Ok((changes, Outcome::Version { info, warnings: warnings.clone() }))
        };
        self.commit(request, &decide).await
    }

    /// For a mesh that cannot be followed under its own name: the name under which this very
    /// version was saved here, or else none.
    fn home_of(&self, version: Option<&VersionId>) -> Key {
        let saved =
            version.filter(|version| version.key.workspace != self.name).and_then(|version| {
                let state = self.state.read();
                let mut meshes = state.homes.values().filter_map(|head| Some(head.latest()?.0));
                meshes.find(|mesh| mesh.adopts && mesh.mesh_version.as_ref() == Some(version))
            });
        let name = saved.map(|mesh| mesh.id.key.name.clone()).unwrap_or_default();
        Key { workspace: self.name.clone(), name }
    }

    /// Publishes a kept version again. `lineage` gets that version as its input.
    pub async fn restore(
        &self,
        (name, version): (&str, u64),
        condition: Condition,
        lineage: Lineage,
        request: Option<&RequestId>,
    ) -> Result<Outcome> {
        let decide = |state: &State| {
            let old = self.find(state, name, version)?;
            let mut info = Info::clone(&old.info);
            info.lineage = Lineage { inputs: vec![info.id.clone()], ..lineage.clone() };
            info.id.version = self.next_version(state, name, condition)?;
            info.created = now();
            info.repair = None;
            let info = Arc::new(info);
            let change = Change::Publish { info: info.clone(), body: Some(old.body.clone()) };
            Ok((vec![change], Outcome::Version { info, warnings: Vec::new() }))
        };
        self.commit(request, &decide).await
    }

    pub async fn pin(
        &self,
        (name, version): (&str, u64),
        pinned: bool,
        request: Option<&RequestId>,
    ) -> Result<Outcome> {
        let decide = |state: &State| {
            let info = self.find(state, name, version)?.info.clone();
            let change = Change::Pin { name: name.to_owned(), version: info.id.version, pinned };
            Ok((vec![change], Outcome::Version { info, warnings: Vec::new() }))
        };
        self.commit(request, &decide).await
    }

    /// Deletes all the names or none. Each comes with the version that must be its latest, or 0.
    pub async fn delete(
        &self,
        names: &[(&str, u64)],
        allow_missing: bool,
        request: Option<&RequestId>,
    ) -> Result<Outcome> {
        let decide = |state: &State| {
            let mut found = Vec::new();
            for &(name, expected) in names {
                if allow_missing && !state.names.contains_key(name) {
                    continue;
                }
                let latest = &self.find(state, name, 0)?.info;
                if expected > 0 {
                    check_version(name, expected, Some(latest))?;
                }
                found.push(&latest.id);
            }
            let deleted: Vec<VersionId> = found.into_iter().unique().cloned().collect();
            let changes = deleted.iter().map(|id| Change::Delete { name: id.key.name.clone() });
            Ok((changes.collect(), Outcome::Deleted(deleted)))
        };
        self.commit(request, &decide).await
    }
}

fn check_version(name: &str, expected: u64, latest: Option<&Arc<Info>>) -> Result<()> {
    match latest.map_or(0, |info| info.id.version) {
        version if version == expected => Ok(()),
        0 => refuse!(
            VersionConflict { Concept: name },
            "{name:?} was expected at version {expected}, but it does not exist"
        ),
        version => refuse!(
            VersionConflict { Concept: name },
            "{name:?} is at version {version}, not {expected}: another request has replaced it. \
             Try again from the latest version."
        ),
    }
}
