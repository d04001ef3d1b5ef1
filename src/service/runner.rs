//! The one way that a request goes: resolve, admit, compute, publish, answer.

mod compute;
mod progress;
mod publish;
mod watch;

use std::any::Any;
use std::sync::Arc;

use prost::Message;
use tonic::{Request, Response, Streaming};

pub(super) use self::progress::Progress;
use self::publish::Arrival;
pub(super) use self::publish::request_id;
use super::access::{Caller, Right};
use super::call::{Answer, Call, Reply};
use super::folders::Folders;
use super::job::Plan;
use super::status::{Failure, status};
use super::streams::{Replies, replies};
use super::{Incoming, Job, Outgoing};
use crate::store::{Store, Workspace};
use engine::concept::Concept;
use engine::error::{Result, refusal};
use engine::limits::Limits;

/// What stands for the length of a request that is a stream, or that is answered with one.
const STREAM: usize = usize::MAX;

/// Cloning is cheap.
#[derive(Clone)]
pub struct Service {
    pub(super) store: Store,
    pub(super) limits: Arc<Limits>,
    pub(super) folders: Arc<Folders>,
    operations: Arc<progress::Operations>,
}

/// The four kinds of RPC. Each is compiled once for every RPC, so each only boxes its work.
impl Service {
    pub(super) fn new(store: Store, limits: Limits, folders: Folders) -> Self {
        let (limits, folders) = (Arc::new(limits), Arc::new(folders));
        Self { store, limits, folders, operations: Arc::default() }
    }

    /// An RPC that publishes a concept.
    pub(super) async fn operate<R: Call + Message, C: Into<Concept> + 'static, A: From<Answer>>(
        &self,
        request: Request<R>,
        handler: fn(&R, &Job) -> Result<C>,
    ) -> Result<Response<A>> {
        let (_, extensions, call) = request.into_parts();
        let (source, call) = (Arrival::Unary(call.encoded_len()), Arc::new(call));
        let shared = call.clone();
        let work = Box::new(move |job: &Job| handler(&shared, job).map(Into::into));
        Ok(Response::new(self.publish(&extensions, call, source, work).await?.into()))
    }

    /// An RPC that publishes a concept from a stream. Its first message is like any request.
    pub(super) async fn receive<R: Call + Message, C: Into<Concept> + 'static, A: From<Answer>>(
        &self,
        request: Request<Streaming<R>>,
        handler: fn(&R, Incoming<R>, &Job) -> Result<C>,
    ) -> Result<Response<A>, Failure> {
        let (_, extensions, mut stream) = request.into_parts();
        let first = stream.message().await?;
        let call = Arc::new(first.ok_or_else(|| refusal!(InvalidArgument, "the stream is empty"))?);
        let (rest, digest) = Incoming::new(&*call, stream);
        let (shared, mut rest) = (call.clone(), Some(rest));
        let work = Box::new(move |job: &Job| {
            let rest = rest.take().ok_or_else(|| refusal!(Internal, "a stream was read twice"))?;
            handler(&shared, rest, job).map(Into::into)
        });
        Ok(Response::new(
            self.publish(&extensions, call, Arrival::Stream(digest), work).await?.into(),
        ))
    }

    /// An RPC that only reads.
    pub(super) async fn query<R: Call + Message, A: Reply + Message>(
        &self,
        request: Request<R>,
        handler: fn(&R, &Job) -> Result<A>,
    ) -> Result<Response<A>> {
        let (_, extensions, call) = request.into_parts();
        let (length, call) = (call.encoded_len(), Arc::new(call));
        let plan = self.plan_reading(&extensions, call.clone(), length).await?;
        let work = Box::new(move |job: &Job| {
            let mut reply = handler(&call, job)?;
            reply.warnings().into_iter().for_each(|warnings| warnings.extend(job.take_warnings()));
            job.allowance().allow(reply.encoded_len() as u64)?;
            Ok(Box::new(reply) as Box<dyn Any + Send>)
        });
        let reply = self.compute(plan, work).await?.downcast();
        Ok(Response::new(*reply.map_err(|_| refusal!(Internal, "a reply changed its type"))?))
    }

    /// An RPC that reads and answers with a stream. Warnings come in a last message of their own.
    pub(super) async fn stream<R: Call, A: Reply + Message>(
        &self,
        request: Request<R>,
        handler: fn(&R, &Outgoing<A>, &Job) -> Result<()>,
    ) -> Result<Response<Replies<A>>> {
        let (_, extensions, call) = request.into_parts();
        let call = Arc::new(call);
        let plan = self.plan_reading(&extensions, call.clone(), STREAM).await?;
        let (sender, replies) = replies();
        let queue = sender.clone();
        let work = Box::new(move |job: &Job| {
            let outgoing = Outgoing::new(queue.clone(), job.allowance().clone());
            handler(&call, &outgoing, job)?;
            let (mut last, warnings) = (A::default(), job.take_warnings());
            match last.warnings().filter(|_| !warnings.is_empty()) {
                Some(slot) => *slot = warnings,
                None => return Ok(()),
            }
            outgoing.send(last)
        });
        let service = self.clone();
        tokio::spawn(tracing::Instrument::in_current_span(async move {
            tokio::select! {
                () = sender.closed() => {}
                outcome = service.compute(plan, work) => if let Err(error) = outcome {
                    let _ = sender.send(Err(status(error))).await;
                },
            }
        }));
        Ok(Response::new(replies))
    }
}

impl Service {
    /// A workspace in which the caller has this right.
    pub(super) async fn enter(
        &self,
        caller: &Caller,
        right: Right,
        name: &str,
    ) -> Result<Arc<Workspace>> {
        self.check_access(caller, right, name)?;
        self.store.workspace(name).await
    }

    pub(super) fn check_access(
        &self,
        caller: &Caller,
        right: Right,
        workspace: &str,
    ) -> Result<()> {
        caller.check(right, workspace)?;
        self.limits.check_name(workspace).map_err(|error| error.within("the workspace"))
    }

    async fn plan_reading(
        &self,
        extensions: &tonic::Extensions,
        call: Arc<dyn Call>,
        length: usize,
    ) -> Result<Arc<Plan>> {
        let caller = Caller::of(extensions)?;
        let workspace = self.enter(&caller, Right::Read, call.workspace_or_default()).await?;
        Ok(Arc::new(self.plan(&caller, workspace, call, length).await?))
    }
}
