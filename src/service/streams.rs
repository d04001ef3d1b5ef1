//! Streams of messages, as a handler off the async runtime sees them.

use std::sync::Arc;

use parking_lot::Mutex;
use prost::Message;
use tokio::sync::mpsc;
use tokio::task::JoinHandle;
use tokio_stream::wrappers::ReceiverStream;
use tonic::{Status, Streaming};

use super::call::Call;
use crate::store::{Budget, Charge};
use engine::error::{Result, refusal};

/// A few chunks keep the socket busy without piling a copy of the data up in memory.
const DEPTH: usize = 3;

/// A stream that has carried fewer bytes cannot have filled its buffers.
const LONG: usize = 2 << 20;

/// Counts a stream against the memory budget once it proves long.
struct Meter {
    budget: Arc<Budget>,
    carried: usize,
    charge: Option<Charge>,
}

impl Meter {
    fn new(budget: &Arc<Budget>) -> Self {
        Self { budget: budget.clone(), carried: 0, charge: None }
    }

    fn count(&mut self, length: impl FnOnce() -> usize) -> Result<()> {
        if self.charge.is_none() {
            self.carried += length();
            self.charge = (self.carried > LONG).then(|| self.budget.admit_stream()).transpose()?;
        }
        Ok(())
    }
}

pub type Replies<M> = ReceiverStream<Result<M, Status>>;

/// The messages that follow a client's first one.
///
/// A cancelled stream can look like one that ended, so an upload announces its size and its
/// handler refuses one that falls short.
pub struct Incoming<M>(mpsc::Receiver<Result<M>>);

impl<M: Call + Message> Incoming<M> {
    pub(super) fn new(first: &M, mut stream: Streaming<M>, budget: &Arc<Budget>) -> (Self, Digest) {
        let (sender, receiver) = mpsc::channel(DEPTH);
        let mut hasher = (!first.request_id().is_empty()).then(|| hasher(first));
        let mut meter = Meter::new(budget);
        let reader = tokio::spawn(async move {
            let mut encoded = Vec::new();
            loop {
                let next = stream.message().await.map_err(|status| {
                    refusal!(InvalidArgument, "the upload broke off: {}", status.message())
                });
                let next = next.and_then(|next| {
                    next.iter()
                        .try_for_each(|next| meter.count(|| next.encoded_len()))
                        .map(|()| next)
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

/// What feeds the [`Replies`].
pub type Sender<M> = mpsc::Sender<Result<M, Status>>;

pub(super) fn replies<M>() -> (Sender<M>, Replies<M>) {
    let (sender, receiver) = mpsc::channel(DEPTH);
    (sender, ReceiverStream::new(receiver))
}

/// Where a handler sends its replies.
pub struct Outgoing<M> {
    sender: Sender<M>,
    meter: Mutex<Meter>,
    length: fn(&M) -> usize,
}

impl<M> Outgoing<M> {
    pub(super) fn new(sender: Sender<M>, budget: &Arc<Budget>) -> Self
    where
        M: Message,
    {
        Self { sender, meter: Mutex::new(Meter::new(budget)), length: M::encoded_len }
    }

    /// Waits while the client is behind, and fails once it has gone.
    pub fn send(&self, message: M) -> Result<()> {
        self.meter.lock().count(|| (self.length)(&message))?;
        self.sender
            .blocking_send(Ok(message))
            .map_err(|_| refusal!(Cancelled, "the client has gone"))
    }
}
