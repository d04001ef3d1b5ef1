//! Streams of messages, as a handler off the async runtime sees them.

use tokio::sync::mpsc;
use tokio_stream::wrappers::ReceiverStream;
use tonic::{Status, Streaming};

use crate::error::{Result, refusal};

/// A few chunks keep the socket busy without piling a copy of the data up in memory.
const DEPTH: usize = 3;

pub type Replies<M> = ReceiverStream<Result<M, Status>>;

/// The messages that follow a client's first one.
///
/// A cancelled stream can look like one that ended, so an upload announces its size and its
/// handler refuses one that falls short.
pub struct Incoming<M>(mpsc::Receiver<Result<M>>);

impl<M: Send + 'static> Incoming<M> {
    pub(super) fn new(mut stream: Streaming<M>) -> Self {
        let (sender, receiver) = mpsc::channel(DEPTH);
        tokio::spawn(async move {
            loop {
                let next = tokio::select! {
                    next = stream.message() => next,
                    () = sender.closed() => break,
                };
                let next = next.map_err(|status| {
                    refusal!(InvalidArgument, "the upload broke off: {}", status.message())
                });
                let Some(next) = next.transpose() else { break };
                let failed = next.is_err();
                if sender.send(next).await.is_err() || failed {
                    break;
                }
            }
        });
        Self(receiver)
    }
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
