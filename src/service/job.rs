//! What a handler works with: the request's inputs, and the context of its operation.

mod allowance;
mod in_place;
mod meshes;
mod plan;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use parking_lot::Mutex;

pub(super) use self::allowance::Allowance;
use self::meshes::MeshUsed;
pub(super) use self::plan::Plan;
use super::runner::Progress;
use crate::store::{Body, Grant, VersionId};
use crate::v1;
use engine::concept::{Concept, Field, Mesh, StoredField, Summary, Variant};
use engine::context::Context;
use engine::error::{Result, refusal, refuse};
use engine::limits::Limits;
use engine::warning::{Code, Warning};

/// Past this many, the warnings of one code are only counted, so that an answer stays small.
const WARNINGS_OF_A_CODE: usize = 20;
/// Steps of this many bytes fill the threads and share their work, and more only take memory.
const LARGEST_BATCH: u64 = 128 << 20;

/// A request whose inputs are loaded. A handler has no effect but through it and its answer, so
/// that it can be run again.
pub struct Job {
    plan: Arc<Plan>,
    inputs: HashMap<v1::Ref, Concept>,
    /// In the order of their identities.
    meshes: Vec<MeshUsed>,
    allowance: Arc<Allowance>,
    progress: Option<Progress>,
    /// The bytes of the fields that were emitted.
    emitted: AtomicU64,
    warnings: Mutex<Vec<Warning>>,
    title: OnceLock<String>,
    /// Of the files that are read in place, by path.
    stamps: Mutex<HashMap<String, v1::FileStamp>>,
}

impl Job {
    /// Loads the inputs. Work without `progress` is tried on the spot.
    pub(super) fn new(plan: Arc<Plan>, grant: Grant, progress: Option<Progress>) -> Result<Self> {
        let allowance = Arc::new(Allowance::new(grant, plan.budget.clone(), progress.is_none()));
        let mut inputs = HashMap::default();
        for input in &plan.inputs {
            allowance.grant.check()?;
            let concept = allowance.guard(|| input.entry.body.load());
            let concept = concept.map_err(|error| error.within(&input.entry.info.id))?;
            inputs.insert(input.given.clone(), concept);
        }
        let mut warnings = Vec::new();
        let loaded = plan.inputs.iter().map(|input| (input, &inputs[&input.given]));
        let meshes = meshes::choose(loaded, &mut warnings)?;
        warnings.extend(meshes::doubts(&*plan.call, &meshes)?);
        Ok(Self {
            plan,
            inputs,
            meshes,
            allowance,
            progress,
            emitted: 0.into(),
            warnings: warnings.into(),
            title: OnceLock::new(),
            stamps: Mutex::default(),
        })
    }

    /// An input of any kind, as it is stored.
    pub fn concept<'a>(&self, input: impl Into<Option<&'a v1::Ref>>) -> Result<&Concept> {
        let found = input.into().and_then(|input| self.inputs.get(input));
        found.ok_or_else(|| refusal!(InvalidArgument, "an input is missing"))
    }

    /// An input of one kind, on the current version of its mesh.
    pub fn input<'a, T: Variant>(&self, input: impl Into<Option<&'a v1::Ref>>) -> Result<Arc<T>> {
        let input = input.into();
        let concept = self.concept(input)?;
        let Some(found) = T::of(concept) else {
            let (name, kind) = (input.map_or("", |input| &input.name), concept.kind());
            refuse!(
                TypeMismatch { Concept: name },
                "{name:?} is a {kind}, where a {} is needed",
                T::KIND
            );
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
        self.mesh_used(mesh).map_or(mesh, |used| &used.mesh).clone()
    }

    pub fn context(&self) -> &dyn Context {
        self
    }

    /// Gives the output an input's title, unless the request has one for it.
    pub fn inherit_title(&self, input: &Option<v1::Ref>) {
        self.entry(input).map(|entry| self.title.set(entry.info.title.clone()));
    }

    /// What the store knows of an input.
    pub fn entry(&self, input: &Option<v1::Ref>) -> Option<&crate::store::Entry> {
        let found = self.plan.inputs.iter().find(|known| Some(&known.given) == input.as_ref());
        found.map(|input| &input.entry)
    }

    pub(super) fn inherited_title(&self) -> &str {
        self.title.get().map_or("", String::as_str)
    }

    pub(super) fn plan(&self) -> &Plan {
        &self.plan
    }

    pub(super) fn mesh_used(&self, mesh: &Mesh) -> Option<&MeshUsed> {
        let found = self.meshes.binary_search_by_key(&mesh.identity, |used| used.mesh.identity);
        found.ok().map(|at| &self.meshes[at])
    }

    pub(super) fn mesh_versions(&self) -> Vec<VersionId> {
        self.meshes.iter().filter_map(|used| used.version.clone()).collect()
    }

    /// Puts the finished concept where the workspace keeps its data.
    pub(super) fn keep(&self, concept: Concept) -> Result<Body> {
        self.allowance.finish()?;
        let inputs = Vec::from_iter(self.inputs.values());
        self.plan.workspace.keep(concept, &inputs, &self.allowance.grant)
    }

    /// Whether work that was tried on the spot has to start again, whatever it returned.
    pub(super) fn has_outgrown(&self) -> bool {
        self.allowance.has_outgrown()
    }

    pub(super) fn allowance(&self) -> &Arc<Allowance> {
        &self.allowance
    }

    pub(super) fn take_warnings(&self) -> Vec<v1::Warning> {
        let mut counts: indexmap::IndexMap<Code, usize> = indexmap::IndexMap::new();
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
        &self.plan.limits
    }

    fn report(&self, warning: Warning) {
        let mut warnings = self.warnings.lock();
        // An operation on a whole result says the same thing at every step.
        if !warnings.iter().rev().take(WARNINGS_OF_A_CODE).any(|known| *known == warning) {
            warnings.push(warning);
        }
    }

    fn progress(&self, done: u64, total: u64) {
        if let Some(progress) = &self.progress {
            progress.set(done, total);
        }
    }

    fn check(&self) -> Result<()> {
        self.allowance.allow(0)
    }

    fn reserve(&self, bytes: u64) -> Result<()> {
        self.allowance.reserve(bytes)
    }

    fn batch_bytes(&self) -> u64 {
        self.plan.budget.portion().min(LARGEST_BATCH)
    }

    fn emit(&self, field: Arc<Field>) -> Result<StoredField> {
        self.check()?;
        let is_saved = self.plan.publishes && self.plan.workspace.is_durable();
        // Fields that wait for the end go to the bucket side by side, and only if the work succeeds.
        let emitted = self.emitted.fetch_add(field.bytes(), Relaxed) + field.bytes();
        if !is_saved {
            return Ok(self.plan.workspace.hold_field(field));
        } else if emitted <= self.plan.budget.portion() {
            return Ok(StoredField::resident(field));
        }
        self.plan.workspace.keep_field(field, &self.allowance.grant)
    }
}
