//! Any RPC as a stream of encoded messages each way, which is what all four kinds are on the wire.

use std::fmt;

use bytes::{Buf, BufMut, Bytes};
use futures::stream::BoxStream;
use prost_reflect::MethodDescriptor;
use tonic::client::Grpc;
use tonic::codec::{Codec, DecodeBuf, Decoder, EncodeBuf, Encoder};
use tonic::metadata::AsciiMetadataValue;
use tonic::{Code, Request, Status, Streaming};
use tonic_types::StatusExt;

use crate::service::server::code_name;

pub struct Channel {
    pub transport: tonic::transport::Channel,
    pub authorization: Option<AsciiMetadataValue>,
}

impl Channel {
    pub async fn open(
        &self,
        method: &MethodDescriptor,
        requests: BoxStream<'static, Bytes>,
    ) -> anyhow::Result<Streaming<Bytes>> {
        let path = format!("/{}/{}", method.parent_service().full_name(), method.name());
        let mut request = Request::new(requests);
        if let Some(value) = &self.authorization {
            request.metadata_mut().insert("authorization", value.clone());
        }
        let mut grpc = Grpc::new(self.transport.clone()).max_decoding_message_size(usize::MAX);
        grpc.ready().await?;
        Ok(grpc.streaming(request, path.parse()?, Encoded).await.map_err(Refusal)?.into_inner())
    }
}

/// A call that failed, shown as `NOT_FOUND UNKNOWN_NAME: no concept ...`.
#[derive(Debug, thiserror::Error)]
pub struct Refusal(pub Status);

impl Refusal {
    /// Such as `UNKNOWN_NAME`. Empty if the server gave none.
    pub fn reason(&self) -> String {
        self.0.get_details_error_info().map(|info| info.reason).unwrap_or_default()
    }

    /// Whether the server cannot have begun the call, as when a connection has reached its age.
    pub fn was_not_begun(&self) -> bool {
        anyhow::Chain::new(&self.0).any(|cause| {
            let unsent = cause.downcast_ref().is_some_and(hyper::Error::is_canceled);
            let turned_away = cause.downcast_ref().is_some_and(|error: &h2::Error| {
                let is_graceful =
                    error.is_go_away() && error.reason() == Some(h2::Reason::NO_ERROR);
                is_graceful || error.reason() == Some(h2::Reason::REFUSED_STREAM)
            });
            unsent || turned_away
        })
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (code, message) = (code_name(self.0.code()), self.0.message());
        if let Some(cause) = std::error::Error::source(&self.0) {
            let cause = anyhow::Chain::new(cause).last().unwrap_or(cause);
            return write!(
                f,
                "the connection failed ({cause}). The server may have stopped, \
                 or may expect TLS (--ca-cert) or a certificate (--client-cert)"
            );
        }
        if self.0.code() == Code::Unimplemented {
            return write!(f, "{code}: the server lacks this call, and may be an older version");
        }
        match self.0.get_details_error_info().filter(|info| info.reason != code) {
            Some(info) => write!(f, "{code} {}: {message}", info.reason),
            None => write!(f, "{code}: {message}"),
        }
    }
}

struct Encoded;

impl Codec for Encoded {
    type Encode = Bytes;
    type Decode = Bytes;
    type Encoder = Self;
    type Decoder = Self;

    fn encoder(&mut self) -> Self {
        Self
    }

    fn decoder(&mut self) -> Self {
        Self
    }
}

impl Encoder for Encoded {
    type Item = Bytes;
    type Error = Status;

    fn encode(&mut self, message: Bytes, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
        buffer.put_slice(&message);
        Ok(())
    }
}

impl Decoder for Encoded {
    type Item = Bytes;
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<Bytes>, Status> {
        Ok(Some(buffer.copy_to_bytes(buffer.remaining())))
    }
}
