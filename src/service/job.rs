//! What a handler works with: the request's inputs, and the context of its operation.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;
use tokio_util::sync::CancellationToken;

use crate::concept::{Concept, Field, Mesh, StoredField, Variant};
use crate::error::{Result, Warning, refusal, refuse};
use crate::limits::Limits;
use crate::ops::Context;
use crate::store::Entry;
use crate::v1;

/// Past this many, the warnings of one code are only counted, so that an answer stays small.
const WARNINGS_OF_A_CODE: usize = 20;

/// A request whose handles are resolved. Handlers run with it off the async runtime.
pub struct Job {
    pub(super) inputs: HashMap<v1::Ref, Arc<Entry>>,
    /// The version to use of each mesh that the inputs are built on.
    pub(super) meshes: Vec<Arc<Entry>>,
    pub(super) limits: Arc<Limits>,
    pub(super) cancelled: CancellationToken,
    pub(super) warnings: Mutex<Vec<Warning>>,
}

impl Job {
    /// An input of any kind, as it is stored.
    pub fn concept<'a>(&self, input: impl Into<Option<&'a v1::Ref>>) -> Result<&Concept> {
        let entry = input.into().and_then(|input| self.inputs.get(input));
        let entry = entry.ok_or_else(|| refusal!(InvalidArgument, "an input is missing"))?;
        Ok(&entry.concept)
    }

    /// An input of one kind, on the current version of its mesh.
    pub fn input<'a, T: Variant>(&self, input: impl Into<Option<&'a v1::Ref>>) -> Result<Arc<T>> {
        let input = input.into();
        let concept = self.concept(input)?;
        let Some(found) = T::of(concept) else {
            let (name, kind) = (input.map_or("", |input| &input.name), concept.kind());
            refuse!(TypeMismatch, "{name:?} is a {kind}, where a {} is needed", T::KIND);
        };
        let moved = found.built_on().and_then(|mesh| {
            let current = self.current(mesh);
            (!Arc::ptr_eq(mesh, &current)).then(|| found.moved_to(&current))?
        });
        Ok(moved.map_or_else(|| found.clone(), Arc::new))
    }

    pub fn optional<T: Variant>(&self, input: &Option<v1::Ref>) -> Result<Option<Arc<T>>> {
        input.as_ref().map(|input| self.input(input)).transpose()
    }

    /// The mesh that an input is, or the current version of the one that it is built on.
    pub fn mesh_of<'a>(&self, input: impl Into<Option<&'a v1::Ref>>) -> Result<Arc<Mesh>> {
        let input = input.into();
        match self.concept(input)?.summary().built_on() {
            Some(mesh) => Ok(self.current(mesh)),
            None => self.input(input),
        }
    }

    /// The version of a mesh that this request uses: the one that it names, or else the latest.
    pub fn current(&self, mesh: &Arc<Mesh>) -> Arc<Mesh> {
        let mut versions = self.meshes.iter().filter_map(|entry| Mesh::of(&entry.concept));
        versions.find(|version| version.identity == mesh.identity).unwrap_or(mesh).clone()
    }

    pub fn context(&self) -> &dyn Context {
        self
    }

    pub(super) fn take_warnings(&self) -> Vec<v1::Warning> {
        let mut counts: indexmap::IndexMap<&str, usize> = indexmap::IndexMap::new();
        let mut warnings = std::mem::take(&mut *self.warnings.lock());
        warnings.retain(|warning| {
            let count = counts.entry(warning.code).or_default();
            *count += 1;
            *count <= WARNINGS_OF_A_CODE
        });
        for (code, count) in counts.into_iter().filter(|&(_, count)| count > WARNINGS_OF_A_CODE) {
            let message = format!("{} more warnings of this kind", count - WARNINGS_OF_A_CODE);
            warnings.push(Warning { code, message });
        }
        warnings.into_iter().map(Into::into).collect()
    }
}

impl Context for Job {
    fn limits(&self) -> &Limits {
        &self.limits
    }

    fn report(&self, warning: Warning) {
        let mut warnings = self.warnings.lock();
        // An operation on a whole result says the same thing at every step.
        if !warnings.iter().rev().take(WARNINGS_OF_A_CODE).any(|known| *known == warning) {
            warnings.push(warning);
        }
    }

    fn progress(&self, _done: u64, _total: u64) {}

    fn check(&self) -> Result<()> {
        if self.cancelled.is_cancelled() {
            refuse!(Cancelled, "the request was cancelled, or its deadline passed");
        }
        Ok(())
    }

    fn reserve(&self, _bytes: u64) -> Result<()> {
        Ok(())
    }

    fn emit(&self, field: Arc<Field>) -> Result<StoredField> {
        Ok(StoredField::resident(field))
    }
}
