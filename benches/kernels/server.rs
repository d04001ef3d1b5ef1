//! The real binary, and requests written as JSON so that the workloads stay short.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

use anyhow::{Context, Result};
use fieldwright::v1;
use prost::Message;
use prost_reflect::{DescriptorPool, DynamicMessage};
use serde_json::{Value, json};
use tonic::transport::Channel;

static POOL: LazyLock<Option<DescriptorPool>> =
    LazyLock::new(|| DescriptorPool::decode(v1::DESCRIPTORS).ok());

pub struct Server {
    process: Child,
    url: String,
    pub threads: usize,
    pub channel: Channel,
}

/// An encoded request, ready to be sent any number of times.
#[derive(Clone)]
pub struct Call {
    path: http::uri::PathAndQuery,
    body: bytes::Bytes,
}

impl Call {
    pub fn new(rpc: &str, request: Value) -> Result<Self> {
        let services = POOL.as_ref().context("the descriptors do not decode")?.services();
        let mut methods = services.flat_map(|service| service.methods().collect::<Vec<_>>());
        let method =
            methods.find(|method| method.name() == rpc).with_context(|| format!("no RPC {rpc}"))?;
        let body = DynamicMessage::deserialize(method.input(), request)?.encode_to_vec().into();
        Ok(Self { path: format!("/{}/{rpc}", method.parent_service().full_name()).parse()?, body })
    }

    /// One that publishes under `name`.
    pub fn making(name: &str, rpc: &str, mut request: Value) -> Result<Self> {
        request["output"] = json!({"name": name, "replace": true});
        Self::new(rpc, request)
    }

    pub async fn send(&self, channel: &Channel) -> Result<()> {
        let mut client = tonic::client::Grpc::new(channel.clone());
        client.ready().await?;
        let request = tonic::Request::new(Encoded(self.body.clone()));
        let codec = tonic_prost::ProstCodec::<Encoded, ()>::default();
        client.unary(request, self.path.clone(), codec).await.with_context(|| self.path.clone())?;
        Ok(())
    }
}

#[derive(Default)]
struct Encoded(bytes::Bytes);

impl Message for Encoded {
    fn encode_raw(&self, buffer: &mut impl bytes::BufMut) {
        buffer.put_slice(&self.0);
    }

    fn merge_field(
        &mut self,
        tag: u32,
        wire_type: prost::encoding::WireType,
        buffer: &mut impl bytes::Buf,
        context: prost::encoding::DecodeContext,
    ) -> Result<(), prost::DecodeError> {
        prost::encoding::skip_field(wire_type, tag, buffer, context)
    }

    fn encoded_len(&self) -> usize {
        self.0.len()
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

impl Server {
    pub async fn start(threads: usize) -> Result<Self> {
        let mut process = Command::new(env!("CARGO_BIN_EXE_fieldwright"))
            .args(["serve", "--listen=127.0.0.1:0", "--exit-with-stdin", "--log-level=error"])
            .arg(format!("--threads={threads}"))
            .env_clear()
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut line = String::new();
        BufReader::new(process.stdout.take().context("no output")?).read_line(&mut line)?;
        let url = format!(
            "http://{}",
            line.trim().strip_prefix("listening on ").context("it did not start")?
        );
        Ok(Self { process, channel: connect(&url).await?, url, threads })
    }

    /// Another connection.
    pub async fn connect(&self) -> Result<Channel> {
        connect(&self.url).await
    }

    pub async fn make(&self, name: &str, rpc: &str, request: Value) -> Result<()> {
        Call::making(name, rpc, request)?.send(&self.channel).await
    }

    pub async fn delete(&self, name: &str) -> Result<()> {
        Call::new("DeleteConcepts", json!({"concepts": [named(name)]}))?.send(&self.channel).await
    }
}

async fn connect(url: &str) -> Result<Channel> {
    let endpoint = Channel::from_shared(url.to_owned())?
        .initial_stream_window_size(8 << 20)
        .initial_connection_window_size(16 << 20)
        .max_frame_size(1 << 20);
    Ok(endpoint.connect().await?)
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// A `Ref`.
pub fn named(name: &str) -> Value {
    json!({"name": name})
}
