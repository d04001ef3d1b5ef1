//! A request whose handles are resolved, before any data is loaded.

use std::sync::Arc;

use itertools::Itertools;

use crate::service::Service;
use crate::service::access::{Caller, Right};
use crate::service::call::Call;
use crate::service::folders::Folders;
use crate::store::{Budget, Entry, STREAM_BYTES, VersionId, Workspace};
use crate::v1;
use engine::concept::Kind;
use engine::error::{Error, Reason, Result, Topic};
use engine::limits::Limits;

/// The bytes of a request, and of its inputs with their meshes, up to which its work is tried on
/// the spot.
const SLIGHT_REQUEST: usize = 4 << 10;
const SLIGHT_INPUTS: u64 = 256 << 10;

pub struct Plan {
    pub call: Arc<dyn Call>,
    pub workspace: Arc<Workspace>,
    pub publishes: bool,
    pub(super) caller: Caller,
    pub(super) folders: Arc<Folders>,
    pub(super) limits: Arc<Limits>,
    pub(super) budget: Arc<Budget>,
    pub(super) inputs: Vec<Input>,
    length: usize,
}

pub(super) struct Input {
    pub given: v1::Ref,
    pub entry: Entry,
    /// The latest version of the mesh under it, if that has a name that the caller may read.
    pub latest_mesh: Option<Entry>,
    /// Why the latest version of its mesh cannot be known.
    pub mesh_damage: Option<Error>,
}

impl Service {
    /// `length` is the request's, in bytes.
    pub(in crate::service) async fn plan(
        &self,
        caller: &Caller,
        workspace: Arc<Workspace>,
        call: Arc<dyn Call>,
        length: usize,
    ) -> Result<Plan> {
        let mut entered = vec![workspace.clone()];
        let mut inputs = Vec::new();
        let named: Vec<v1::Ref> = call.checked_inputs()?;
        for given in named.iter().unique().collect::<Vec<_>>() {
            let home = if given.workspace.is_empty() { workspace.name() } else { &given.workspace };
            self.check_access(caller, Right::Read, home)?;
            self.limits.check_name(&given.name)?;
            let entry =
                self.enter_once(&mut entered, home).await?.get(&given.name, given.version)?;
            let mut latest_mesh = None;
            let mut mesh_damage = None;
            if let Some(home) = &entry.info.mesh_home
                && entry.info.card.kind != Kind::Mesh
                && caller.may(Right::Read, &home.workspace)
            {
                match self.enter_once(&mut entered, &home.workspace).await {
                    Ok(_) => latest_mesh = entry.latest_mesh(),
                    Err(damage) if damage.reason == Reason::DataLoss => mesh_damage = Some(damage),
                    Err(error) => return Err(error),
                }
            }
            inputs.push(Input { given: given.clone(), entry, latest_mesh, mesh_damage });
        }
        Ok(Plan {
            call,
            workspace,
            publishes: false,
            caller: caller.clone(),
            folders: self.folders.clone(),
            limits: self.limits.clone(),
            budget: self.store.budget().clone(),
            inputs,
            length,
        })
    }

    async fn enter_once(
        &self,
        entered: &mut Vec<Arc<Workspace>>,
        name: &str,
    ) -> Result<Arc<Workspace>> {
        if let Some(known) = entered.iter().find(|workspace| workspace.name() == name) {
            return Ok(known.clone());
        }
        let workspace = self.store.workspace(name).await?;
        entered.push(workspace.clone());
        Ok(workspace)
    }
}

impl Plan {
    pub fn inputs(&self) -> impl Iterator<Item = &VersionId> {
        self.inputs.iter().map(|input| &input.entry.info.id)
    }

    /// Names the concept that a refusal is about, where the request leaves no doubt: its only
    /// field, result or table, or else the field that it was to make, or else its only input.
    pub fn blame(&self, error: Error) -> Error {
        let is_data = |input: &&Input| {
            matches!(input.entry.info.card.kind, Kind::Field | Kind::Result | Kind::Table)
        };
        let data = self.inputs.iter().filter(is_data).exactly_one().ok();
        let output = self.call.output().map(|output| &output.name);
        let incomplete =
            output.filter(|name| error.reason == Reason::IncompleteField && !name.is_empty());
        let only = self.inputs.iter().exactly_one().ok();
        let name = data
            .map(|input| &input.given.name)
            .or(incomplete)
            .or(only.map(|input| &input.given.name));
        match name {
            Some(name) => error.about(Topic::Concept, name),
            None => error,
        }
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.inputs.iter().flat_map(|input| std::iter::once(&input.entry).chain(&input.latest_mesh))
    }

    /// Whether it is small and touches no disk.
    pub fn is_slight(&self) -> bool {
        let bytes = |entry: &Entry| match &entry.info.card {
            card if entry.body.is_durable() || card.kind == Kind::File => u64::MAX,
            card => card.bytes + card.mesh_bytes,
        };
        self.length <= SLIGHT_REQUEST
            && !(self.publishes && self.workspace.is_durable())
            && self.entries().map(bytes).fold(0, u64::saturating_add) <= SLIGHT_INPUTS
    }

    /// About how much memory the work adds: its durable inputs, and an output like the largest
    /// or the buffers of an answer.
    pub fn estimate(&self) -> u64 {
        let bytes = |entry: &Entry| entry.info.card.working_bytes();
        let loaded = self
            .entries()
            .unique_by(|entry| &entry.info.id)
            .filter(|entry| entry.body.is_durable());
        let most = if self.publishes { u64::MAX } else { STREAM_BYTES };
        let made = self.entries().map(bytes).max().map(|largest| largest.min(most));
        loaded.map(bytes).chain(made).fold(0, u64::saturating_add)
    }
}
