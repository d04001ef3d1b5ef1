//! A request that makes a concept: retries, the conditions on its output, and its lineage.

use std::sync::Arc;

use itertools::Itertools;
use tonic::Extensions;

use super::compute::Work;
use super::{STREAM, Service};
use crate::service::Job;
use crate::service::access::{Caller, Right};
use crate::service::call::{Answer, Call};
use crate::service::job::Plan;
use crate::service::streams::{Digest, hasher};
use crate::store::{Card, Condition, Draft, Lineage, RequestId, Workspace};
use crate::v1;
use engine::concept::{Concept, Field, Kind, Variant};
use engine::element::FieldType;
use engine::error::{Result, refusal, refuse};
use engine::limits::Limits;

/// A title is repeated in every handle, and a page of handles must fit a message.
const LONGEST_TITLE: usize = 2048;

/// How a request came.
pub enum Arrival {
    /// In one message of this length.
    Unary(usize),
    Stream(Digest),
}

impl Arrival {
    /// A stream is read to its end for this, once its handler has let go of it.
    async fn request_id(&mut self, call: &dyn Call, limits: &Limits) -> Result<Option<RequestId>> {
        match self {
            Self::Stream(digest) if !call.request_id().is_empty() => Ok(Some(RequestId {
                id: call.request_id().to_owned(),
                hash: digest.finish().await?,
            })),
            _ => request_id(call, limits),
        }
    }
}

/// The id of a request of one message, if it has one.
pub fn request_id(call: &dyn Call, limits: &Limits) -> Result<Option<RequestId>> {
    let id = call.request_id();
    limits.check_name(id).map_err(|error| error.within("request_id"))?;
    Ok((!id.is_empty()).then(|| RequestId { id: id.to_owned(), hash: hasher(call).finalize() }))
}

impl Service {
    pub(super) async fn publish(
        &self,
        extensions: &Extensions,
        call: Arc<dyn Call>,
        mut source: Arrival,
        work: Work<Concept>,
    ) -> Result<Answer> {
        let caller = Caller::of(extensions)?;
        let workspace = self.enter(&caller, Right::Write, call.workspace_or_default()).await?;
        let id = call.request_id();
        self.limits.check_name(id).map_err(|error| error.within("request_id"))?;
        let answered = || !id.is_empty() && workspace.has_answered(id);
        let made = if answered() {
            drop(work);
            Err(refusal!(Unavailable, "the request_id {id:?} has just expired"))
        } else {
            let length = if let Arrival::Unary(length) = source { length } else { STREAM };
            self.make(&caller, &workspace, &call, length, work).await
        };
        // A duplicate that ran beside the first request may fail on what that one has changed.
        if let Err(error) = &made
            && !answered()
        {
            return Err(error.clone());
        }
        let request = source.request_id(&*call, &self.limits).await?;
        match made {
            // The plan keeps the inputs, and so the heads of their meshes, until the commit.
            Ok((draft, condition, _plan)) => {
                workspace.publish(draft, condition, request.as_ref()).await?
            }
            Err(error) => {
                request.map_or(Ok(None), |request| workspace.replay(&request))?.ok_or(error)?
            }
        }
        .try_into()
    }

    async fn make(
        &self,
        caller: &Caller,
        workspace: &Arc<Workspace>,
        call: &Arc<dyn Call>,
        length: usize,
        mut work: Work<Concept>,
    ) -> Result<(Draft, Condition, Arc<Plan>)> {
        let output = call.output().cloned().unwrap_or_default();
        let expected = check_output(&output, &self.limits)?;
        let mut plan = self.plan(caller, workspace.clone(), call.clone(), length).await?;
        plan.publishes = true;
        let (plan, name) = (Arc::new(plan), output.name.as_str());
        let read =
            plan.inputs().filter(|id| id.key.name == name && id.key.workspace == workspace.name());
        let condition = match output.if_version.or(read.map(|id| id.version).max()) {
            Some(version) => Condition::AtVersion(version),
            None if output.replace => Condition::Any,
            None => Condition::Free,
        };
        if !name.is_empty() {
            workspace.check(name, condition)?;
        }
        // An input is replaced unasked only by a new version of itself.
        let unasked = !output.replace
            && output.if_version.is_none()
            && matches!(condition, Condition::AtVersion(_));
        let updated = unasked
            .then(|| workspace.get(name, 0).map(|entry| entry.info.card.kind))
            .transpose()?;
        let finish = Box::new(move |job: &Job| {
            let concept = work(job)?;
            check_field_type(&concept, expected)?;
            if let Some(old) = updated.filter(|&old| old != concept.kind()) {
                let (name, new) = (&output.name, concept.kind());
                refuse!(
                    NameTaken,
                    "{name:?} is the {old} that this {new} is made from. Choose another name, or say to replace it."
                );
            }
            if !output.name.is_empty() && job.plan().workspace.is_durable() {
                // What has lost its name meanwhile is not worth writing.
                job.plan().workspace.check(&output.name, condition)?;
            }
            draft(concept, &output, job)
        });
        let draft = self.compute(plan.clone(), finish).await?;
        // A mesh that was reached through a field is read and replaced all the same.
        let edited = draft.mesh_version.as_ref().filter(|used| {
            draft.card.kind == Kind::Mesh
                && used.key.name == draft.name
                && used.key.workspace == workspace.name()
        });
        let condition = match (condition, edited) {
            (Condition::Any, Some(used))
                if workspace
                    .get(&draft.name, 0)
                    .is_ok_and(|now| now.info.card.mesh == draft.card.mesh) =>
            {
                Condition::AtVersion(used.version)
            }
            _ => condition,
        };
        Ok((draft, condition, plan))
    }
}

fn draft(concept: Concept, output: &v1::Output, job: &Job) -> Result<Draft> {
    let plan = job.plan();
    let used = concept.mesh().and_then(|mesh| job.mesh_used(mesh));
    let lineage = Lineage {
        operation: plan.call.method().to_owned(),
        request_id: plan.call.request_id().to_owned(),
        inputs: plan.inputs().unique().cloned().collect(),
        meshes: job.mesh_versions(),
    };
    let title = if output.title.is_empty() { job.inherited_title() } else { &output.title };
    Ok(Draft {
        name: output.name.clone(),
        title: title.to_owned(),
        card: Card::of(&concept),
        lineage,
        mesh_version: used.and_then(|used| used.version.clone()),
        // Other replicas cannot see a scratch name, and all must agree on the latest mesh.
        mesh_home: used.and_then(|used| used.home(plan.workspace.is_durable())),
        adopts: used.is_some_and(|used| used.is_named_by(&concept, plan.workspace.name())),
        warnings: job.take_warnings().into_iter().map(Into::into).collect(),
        body: job.keep(concept)?,
    })
}

/// Returns the type of field that the output must have.
fn check_output(output: &v1::Output, limits: &Limits) -> Result<Option<FieldType>> {
    limits.check_name(&output.name).map_err(|error| error.within("output.name"))?;
    if output.name.is_empty() && (output.replace || output.if_version.is_some()) {
        refuse!(InvalidArgument, "output.replace and output.if_version need an output.name");
    }
    if output.title.len() > LONGEST_TITLE {
        let length = output.title.len();
        refuse!(
            LimitExceeded,
            "output.title has {length} bytes, above the limit of {LONGEST_TITLE}"
        );
    }
    let expected = &output.expected_field_type;
    (!expected.is_empty()).then(|| expected.parse()).transpose()
}

fn check_field_type(concept: &Concept, expected: Option<FieldType>) -> Result<()> {
    let made = Field::of(concept).map(|field| field.field_type());
    if let Some(expected) = expected.filter(|&expected| made != Some(expected)) {
        let made = made.map_or(concept.kind().to_string(), |made| made.to_string());
        refuse!(
            TypeMismatch,
            "the operation makes a {made}, not the {expected} asked for (TYPE_CHAM)"
        );
    }
    Ok(())
}
