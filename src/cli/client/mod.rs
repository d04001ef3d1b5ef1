//! A blocking gRPC client for the commands. It calls any RPC by its descriptor.

mod channel;
mod connection;
mod downloads;
mod private_server;
mod progress;
pub mod schema;
mod uploads;

use std::process;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use bytes::Bytes;
use futures::StreamExt;
use futures::stream::{self, BoxStream};
use prost::Message;
use prost_reflect::{DynamicMessage, MethodDescriptor, Value};
use tokio::runtime::Runtime;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::Notify;
use tonic::Code;

use self::channel::Channel;
pub use self::channel::Refusal;
pub use self::connection::Connection;
pub use self::downloads::{Download, split_destination};
pub use self::private_server::PrivateServer;
pub use self::uploads::{Uploads, check_readable, companions};
use super::serve::DEFAULT_ADDRESS;
use crate::v1;

pub struct Client {
    channel: Channel,
    interrupted: Arc<Notify>,
    runtime: Runtime,
    pub workspace: String,
}

impl Client {
    pub fn connect(connection: &Connection) -> Result<Self> {
        Self::connect_to(connection.server().unwrap_or(DEFAULT_ADDRESS), connection)
    }

    pub fn connect_to(server: &str, connection: &Connection) -> Result<Self> {
        let runtime =
            tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build()?;
        let connected = runtime.block_on(connection.endpoint(server)?.connect());
        let transport = connected.map_err(|error| {
            let error = anyhow::Error::from(error);
            anyhow::anyhow!("cannot connect to {server} (--server): {}", error.root_cause())
        })?;
        let channel = Channel { transport, authorization: connection.authorization()? };
        let interrupted = catch_signals(&runtime).context("cannot catch signals")?;
        Ok(Self { channel, interrupted, runtime, workspace: connection.workspace().to_owned() })
    }

    /// Calls an RPC by its name. The pages of a listing come as one answer.
    pub fn call<A: Message + Default>(&self, method: &str, request: &impl Message) -> Result<A> {
        let method = schema::method(method)?;
        let mut message = DynamicMessage::new(method.input());
        message.transcode_from(request)?;
        Ok(self.ask(&method, message)?.transcode_to()?)
    }

    /// The concept, if there is one of that name.
    pub fn find(&self, concept: v1::Ref) -> Result<Option<v1::Handle>> {
        let workspace = [&concept.workspace, &self.workspace].into_iter().find(|it| !it.is_empty());
        let workspace = workspace.cloned().unwrap_or_default();
        let request = v1::GetConceptRequest { workspace, concept: Some(concept) };
        let missing = |refusal: &Refusal| refusal.0.code() == Code::NotFound;
        match self.call::<v1::GetConceptResponse>("GetConcept", &request) {
            Err(error) if error.downcast_ref().is_some_and(missing) => Ok(None),
            found => Ok(found?.concept.and_then(|concept| concept.handle)),
        }
    }

    /// Calls an RPC that has one answer. It follows pages, unless the request sets their size.
    pub fn ask(
        &self,
        method: &MethodDescriptor,
        mut request: DynamicMessage,
    ) -> Result<DynamicMessage> {
        let mut answer = DynamicMessage::new(method.output());
        loop {
            self.send(method, &request, &mut |reply| Ok(answer.merge(reply)?))?;
            let token = schema::text(&answer, "next_page_token");
            if token.is_empty() || request.has_field_by_name("page_size") {
                return Ok(answer);
            }
            answer.clear_field_by_name("next_page_token");
            request.try_set_field_by_name("page_token", Value::String(token))?;
        }
    }

    /// Sends one request, and shows its progress if it takes long.
    pub fn send(
        &self,
        method: &MethodDescriptor,
        request: &DynamicMessage,
        on_reply: &mut dyn FnMut(Bytes) -> Result<()>,
    ) -> Result<()> {
        let encoded = Bytes::from(request.encode_to_vec());
        let requests = || Ok(stream::iter([encoded.clone()]).boxed());
        self.exchange(method, &requests, progress::show(&self.channel, method, request), on_reply)
    }

    fn exchange(
        &self,
        method: &MethodDescriptor,
        requests: &dyn Fn() -> Result<BoxStream<'static, Bytes>>,
        progress: impl Future<Output = ()>,
        on_reply: &mut dyn FnMut(Bytes) -> Result<()>,
    ) -> Result<()> {
        let replies = async {
            let mut opened = self.channel.open(method, requests()?).await;
            let was_not_begun =
                |error: &anyhow::Error| error.downcast_ref().is_some_and(Refusal::was_not_begun);
            if opened.as_ref().is_err_and(was_not_begun) {
                opened = self.channel.open(method, requests()?).await;
            }
            let mut replies = opened?;
            while let Some(reply) = replies.message().await.map_err(Refusal)? {
                on_reply(reply)?;
            }
            Ok(())
        };
        let progress = async {
            progress.await;
            std::future::pending().await
        };
        self.runtime.block_on(async {
            tokio::select! {
                biased;
                () = self.interrupted.notified() => bail!("interrupted"),
                outcome = replies => outcome,
                never = progress => never,
            }
        })
    }
}

/// The first signal fails one call, so that temporary files and uploads are cleared away.
/// A second one ends the process.
fn catch_signals(runtime: &Runtime) -> Result<Arc<Notify>> {
    const INTERRUPTED: i32 = 130;
    let _entered = runtime.enter();
    let (mut interrupt, mut terminate) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    let interrupted = Arc::new(Notify::new());
    let notifier = interrupted.clone();
    runtime.spawn(async move {
        for _ in 0..2 {
            tokio::select! {
                _ = interrupt.recv() => {}
                _ = terminate.recv() => {}
            }
            notifier.notify_one();
        }
        process::exit(INTERRUPTED)
    });
    Ok(interrupted)
}
