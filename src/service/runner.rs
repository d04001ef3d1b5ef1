//! The one way that a request goes: resolve, compute, publish, answer.

use std::any::Any;
use std::collections::HashMap;
use std::sync::Arc;

use tokio_util::sync::CancellationToken;
use tonic::{Extensions, Request, Response, Status, Streaming};

use super::access::{Caller, Right};
use super::call::{Answer, Call, Reply};
use super::streams::Replies;
use super::{Incoming, Job, Outgoing};
use crate::concept::{Concept, Field, Kind, Variant};
use crate::element::FieldType;
use crate::error::{Result, refusal, refuse};
use crate::limits::Limits;
use crate::store::{Condition, Entry, Key, Store};
use crate::v1;

type Work<T> = Box<dyn FnOnce(&Job) -> Result<T> + Send>;

/// Cloning is cheap.
#[derive(Clone)]
pub struct Service {
    store: Arc<Store>,
    limits: Arc<Limits>,
}

/// The four kinds of RPC. Each is compiled once for every RPC, so each only boxes its work.
impl Service {
    pub fn new(store: Store, limits: Limits) -> Self {
        Self { store: Arc::new(store), limits: Arc::new(limits) }
    }

    /// An RPC that publishes a concept.
    pub(super) async fn operate<R: Call, C: Into<Concept> + 'static, A: From<Answer>>(
        &self,
        request: Request<R>,
        handler: fn(&R, &Job) -> Result<C>,
    ) -> Result<Response<A>, Status> {
        let (_, extensions, call) = request.into_parts();
        let call = Arc::new(call);
        let shared = call.clone();
        let work = Box::new(move |job: &Job| handler(&shared, job).map(Into::into));
        Ok(Response::new(self.publish(&extensions, &*call, work).await?.into()))
    }

    /// An RPC that publishes a concept from a stream. Its first message is like any request.
    pub(super) async fn receive<R: Call, C: Into<Concept> + 'static, A: From<Answer>>(
        &self,
        request: Request<Streaming<R>>,
        handler: fn(&R, Incoming<R>, &Job) -> Result<C>,
    ) -> Result<Response<A>, Status> {
        let (_, extensions, mut stream) = request.into_parts();
        let first = stream.message().await?;
        let call = Arc::new(first.ok_or_else(|| refusal!(InvalidArgument, "the stream is empty"))?);
        let (shared, rest) = (call.clone(), Incoming::new(stream));
        let work = Box::new(move |job: &Job| handler(&shared, rest, job).map(Into::into));
        Ok(Response::new(self.publish(&extensions, &*call, work).await?.into()))
    }

    /// An RPC that only reads.
    pub(super) async fn query<R: Call, A: Reply>(
        &self,
        request: Request<R>,
        handler: fn(&R, &Job) -> Result<A>,
    ) -> Result<Response<A>, Status> {
        let (_, extensions, call) = request.into_parts();
        let job = self.resolve(&Caller::of(&extensions)?, &call).await?;
        let work = Box::new(move |job: &Job| {
            let mut reply = handler(&call, job)?;
            reply.warnings().map(|warnings| warnings.extend(job.take_warnings()));
            Ok(Box::new(reply) as Box<dyn Any + Send>)
        });
        let reply = compute(&job, work).await?.downcast();
        Ok(Response::new(*reply.map_err(|_| refusal!(Internal, "a reply changed its type"))?))
    }

    /// An RPC that reads and answers with a stream. Warnings come in a last message of their own.
    pub(super) async fn stream<R: Call, A: Reply>(
        &self,
        request: Request<R>,
        handler: fn(&R, &Outgoing<A>, &Job) -> Result<()>,
    ) -> Result<Response<Replies<A>>, Status> {
        let (_, extensions, call) = request.into_parts();
        let job = self.resolve(&Caller::of(&extensions)?, &call).await?;
        let (outgoing, replies) = Outgoing::new();
        let sender = outgoing.0.clone();
        let work = Box::new(move |job: &Job| {
            handler(&call, &outgoing, job)?;
            let (mut last, warnings) = (A::default(), job.take_warnings());
            match last.warnings().filter(|_| !warnings.is_empty()) {
                Some(slot) => *slot = warnings,
                None => return Ok(()),
            }
            outgoing.send(last)
        });
        tokio::spawn(async move {
            tokio::select! {
                () = sender.closed() => {}
                outcome = compute(&job, work) => if let Err(error) = outcome {
                    let _ = sender.send(Err(error.into())).await;
                },
            }
        });
        Ok(Response::new(replies))
    }
}

impl Service {
    async fn resolve(&self, caller: &Caller, call: &dyn Call) -> Result<Arc<Job>> {
        let workspace = call.workspace_or_default();
        caller.check(Right::Read, workspace)?;
        let mut inputs = HashMap::new();
        let (mut named_meshes, mut latest_meshes) = (Vec::new(), Vec::new());
        for input in call.checked_inputs()? {
            if inputs.contains_key(&input) {
                continue;
            }
            let workspace = if input.workspace.is_empty() { workspace } else { &input.workspace };
            caller.check(Right::Read, workspace)?;
            let key = Key { workspace: workspace.to_owned(), name: input.name.clone() };
            let entry = self.store.get(&key, input.version).await?;
            match entry.concept.kind() {
                Kind::Mesh => named_meshes.push(entry.clone()),
                _ => latest_meshes.extend(self.store.latest_mesh(&entry).await?),
            }
            inputs.insert(input, entry);
        }
        named_meshes.append(&mut latest_meshes);
        Ok(Arc::new(Job {
            inputs,
            meshes: named_meshes,
            limits: self.limits.clone(),
            cancelled: CancellationToken::new(),
            warnings: Default::default(),
        }))
    }

    async fn publish(
        &self,
        extensions: &Extensions,
        call: &dyn Call,
        work: Work<Concept>,
    ) -> Result<Answer> {
        let (caller, workspace) = (Caller::of(extensions)?, call.workspace_or_default());
        caller.check(Right::Write, workspace)?;
        let output = call.output().cloned().unwrap_or_default();
        self.limits.check_name(&output.name)?;
        let job = self.resolve(&caller, call).await?;
        let concept = compute(&job, work).await?;
        check_field_type(&concept, &output.expected_field_type)?;

        let name = match output.name.is_empty() {
            true => format!("{}-{}", concept.kind(), uuid::Uuid::new_v4().simple()),
            false => output.name,
        };
        let key = Key { workspace: workspace.to_owned(), name };
        let read = job.inputs.values().filter(|input| input.key == key).map(|input| input.version);
        let condition = match output.if_version.or(read.max()) {
            Some(version) => Condition::AtVersion(version),
            None if output.replace => Condition::Any,
            None => Condition::Free,
        };
        let identity = |concept: &Concept| concept.mesh().map(|mesh| mesh.identity);
        let mesh_home = match concept.kind() {
            Kind::Mesh => Some(key.clone()),
            _ => (job.meshes.iter().find(|mesh| identity(&mesh.concept) == identity(&concept)))
                .map(|mesh| mesh.key.clone()),
        };
        let entry = Entry { key, version: 0, concept, title: output.title, mesh_home };
        let entry = self.store.publish(entry, condition).await?;
        Ok(Answer { handle: v1::Handle::from(&*entry), warnings: job.take_warnings() })
    }
}

/// Runs the work off the async runtime. Dropping the future, as tonic does when the client
/// cancels or its deadline passes, stops the work at its next check.
async fn compute<T: Send + 'static>(job: &Arc<Job>, work: Work<T>) -> Result<T> {
    let _cancel_when_dropped = job.cancelled.clone().drop_guard();
    let job = job.clone();
    let finished = tokio::task::spawn_blocking(move || work(&job)).await;
    finished.map_err(|failure| refusal!(Internal, "this is a bug in fieldwright: {failure}"))?
}

fn check_field_type(concept: &Concept, expected: &str) -> Result<()> {
    if expected.is_empty() {
        return Ok(());
    }
    let expected: FieldType = expected.parse()?;
    let made = Field::of(concept).map(|field| field.field_type());
    if made != Some(expected) {
        let made = made.map_or(concept.kind().to_string(), |made| made.to_string());
        refuse!(
            TypeMismatch,
            "the operation makes a {made}, not the {expected} asked for (TYPE_CHAM)"
        );
    }
    Ok(())
}
