//! Streams of messages, as a handler off the async runtime sees them.

use prost::Message;
use tokio::sync::mpsc;
use tokio::task::JoinHandle;
use tokio_stream::wrappers::ReceiverStream;
use tonic::{Status, Streaming};

use super::call::Call;
use crate::error::{Result, refusal};

/// A few chunks keep the socket busy without piling a copy of the data up in memory.
const DEPTH: usize = 3;

pub type Replies<M> = ReceiverStream<Result<M, Status>>;

/// The messages that follow a client's first one.
///
/// A cancelled stream can look like one that ended, so an upload announces its size and its
/// handler refuses one that falls short.
pub struct Incoming<M>(mpsc::Receiver<Result<M>>);

impl<M: Call + Message> Incoming<M> {
    pub(super) fn new(first: &M, mut stream: Streaming<M>) -> (Self, Digest) {
        let (sender, receiver) = mpsc::channel(DEPTH);
        let mut hasher = (!first.request_id().is_empty()).then(|| hasher(first));
        let reader = tokio::spawn(async move {
            let mut encoded = Vec::new();
            loop {
                let next = stream.message().await.map_err(|status| {
                    refusal!(InvalidArgument, "the upload broke off: {}", status.message())
                });
                let message = match next {
                    Ok(Some(message)) => message,
                    Ok(None) => return Ok(hasher.unwrap_or_default().finalize()),
                    Err(error) => {
                        let _ = sender.send(Err(error.clone())).await;
                        return Err(error);
                    }
                };
                if let Some(hasher) = &mut hasher {
                    encoded.clear();
                    // A vector always has room.
                    let _ = message.encode_length_delimited(&mut encoded);
                    hasher.update(&encoded);
                }
                // A retry has no handler: its messages are only hashed.
                let _ = sender.send(Ok(message)).await;
            }
        });
        (Self(receiver), Digest(reader))
    }
}

/// The hash of a whole stream that has a `request_id`. Dropping it stops the reading.
pub struct Digest(JoinHandle<Result<blake3::Hash>>);

impl Digest {
    pub(super) async fn finish(&mut self) -> Result<blake3::Hash> {
        (&mut self.0).await.map_err(|_| refusal!(Cancelled, "the upload broke off"))?
    }
}

impl Drop for Digest {
    fn drop(&mut self) {
        self.0.abort();
    }
}

/// The hash of a request, up to the end of its first message.
pub(super) fn hasher(call: &dyn Call) -> blake3::Hasher {
    let mut hasher = blake3::Hasher::new();
    hasher.update(call.method().as_bytes()).update(&[0]).update(&call.encoded());
    hasher
}

impl<M> Iterator for Incoming<M> {
    type Item = Result<M>;

    fn next(&mut self) -> Option<Result<M>> {
        self.0.blocking_recv()
    }
}

/// Where a handler sends its replies.
pub struct Outgoing<M>(pub(super) mpsc::Sender<Result<M, Status>>);

impl<M> Outgoing<M> {
    pub(super) fn new() -> (Self, Replies<M>) {
        let (sender, receiver) = mpsc::channel(DEPTH);
        (Self(sender), ReceiverStream::new(receiver))
    }

    /// Waits while the client is behind, and fails once it has gone.
    pub fn send(&self, message: M) -> Result<()> {
        self.0.blocking_send(Ok(message)).map_err(|_| refusal!(Cancelled, "the client has gone"))
    }
}
