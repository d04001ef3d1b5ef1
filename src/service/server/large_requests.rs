//! Bounds the memory that large request messages take before any budget has seen them.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use bytes::Bytes;
use http_body::{Body as _, Frame};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tonic::Status;
use tonic::body::Body;

use engine::error::Result;
use engine::limits::Limits;

/// Up to this size a message waits for nothing: flow control lets in as much anyway.
const SMALL: u32 = 4 << 20;
/// How many messages of the largest size may be held at once.
const LARGEST_AT_ONCE: usize = 4;

pub struct LargeRequests {
    limits: Limits,
    bytes: Arc<Semaphore>,
}

impl LargeRequests {
    pub fn new(limits: &Limits) -> Self {
        let bytes = Semaphore::new(LARGEST_AT_ONCE * limits.request_bytes as usize);
        Self { limits: limits.clone(), bytes: Arc::new(bytes) }
    }

    /// Reads the size that the first message announces, and waits until there is room for it.
    pub async fn admit(&self, body: &mut Body) -> Result<Option<OwnedSemaphorePermit>> {
        /// A flag for compression, then the length in big-endian order.
        const PREFIX: usize = 5;
        let mut start = Bytes::new();
        let mut failure = None;
        while start.len() < PREFIX {
            match poll_fn(|context| Pin::new(&mut *body).poll_frame(context)).await {
                Some(Ok(frame)) => {
                    let data = frame.into_data().unwrap_or_default();
                    start = if start.is_empty() { data } else { [start, data].concat().into() };
                }
                end => {
                    failure = end.and_then(Result::err);
                    *body = Body::empty();
                    break;
                }
            }
        }
        let size = match *start {
            [_, a, b, c, d, ..] => u32::from_be_bytes([a, b, c, d]),
            _ => 0,
        };
        let rest = std::mem::take(body);
        *body = Body::new(Resumed { start, failure, rest });
        self.limits.check_request_bytes(size.into())?;
        Ok(if size > SMALL { self.bytes.clone().acquire_many_owned(size).await.ok() } else { None })
    }
}

/// A body with what was read of it put back in front.
struct Resumed {
    start: Bytes,
    failure: Option<Status>,
    rest: Body,
}

impl http_body::Body for Resumed {
    type Data = Bytes;
    type Error = Status;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Status>>> {
        if !self.start.is_empty() {
            return Poll::Ready(Some(Ok(Frame::data(std::mem::take(&mut self.start)))));
        }
        match self.failure.take() {
            Some(status) => Poll::Ready(Some(Err(status))),
            None => Pin::new(&mut self.rest).poll_frame(context),
        }
    }
}
