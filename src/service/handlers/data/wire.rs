//! Arrays put end to end in the `data` of a stream's messages.

use std::fs::File;
use std::io::Read;
use std::ops::Range;

use bytemuck::Pod;
use bytes::{Buf, Bytes};
use prost::Message;

use crate::service::{Incoming, Job, Outgoing};
use crate::v1;
use engine::concept::{Buffer, Upload};
use engine::context::Context;
use engine::error::{Result, refusal, refuse};

const _: () = assert!(cfg!(target_endian = "little"), "arrays travel as they lie in memory");

/// Well below the 4 MiB that stock clients accept, and small enough to stay in the cache.
const CHUNK: usize = 1 << 20;
/// A shorter stretch of a buffer is copied beside its neighbours, not sent by itself.
const SMALLEST_SHARED: usize = 64 << 10;
/// What stock clients accept in one answer.
const LARGEST_ANSWER: u64 = 4 << 20;

/// Refuses an inline answer that stock clients would refuse less clearly.
pub fn check_answer(bytes: u64, instead: &str) -> Result<()> {
    if bytes > LARGEST_ANSWER {
        refuse!(LimitExceeded, "the answer would take more than 4 MiB: use {instead}");
    }
    Ok(())
}

/// The arrays of an upload. They go from each message straight to their buffer.
pub struct Reader<'a> {
    context: &'a dyn Context,
    chunks: Box<dyn Iterator<Item = Result<Bytes>> + 'a>,
    current: Bytes,
    received: u64,
    announced: u64,
}

impl<'a> Reader<'a> {
    /// `data` finds a message's data.
    pub fn of_stream<M: Message + Default + Clone + 'a>(
        job: &'a Job,
        first: &M,
        rest: Incoming<M>,
        data: fn(&mut M) -> &mut Bytes,
    ) -> Self {
        let later = rest.map(move |message| {
            let mut message = message?;
            let chunk = std::mem::take(data(&mut message));
            if message.encoded_len() > 0 {
                refuse!(InvalidArgument, "after the first message of an upload, set only data");
            }
            Ok(chunk)
        });
        Self::new(job, std::iter::once(Ok(data(&mut first.clone()).clone())).chain(later))
    }

    pub fn of_file(job: &'a Job, file: &Option<v1::Ref>) -> Result<Self> {
        let unreadable = |cause| refusal!(Unavailable, "the stored file cannot be read: {cause}");
        let file = File::open(&job.input::<Upload>(file)?.spool).map_err(unreadable)?;
        let chunks = std::iter::from_fn(move || {
            let mut chunk = Vec::with_capacity(CHUNK);
            match (&file).take(CHUNK as u64).read_to_end(&mut chunk) {
                Ok(0) => None,
                outcome => Some(outcome.map(|_| Bytes::from(chunk)).map_err(unreadable)),
            }
        });
        Ok(Self::new(job, chunks))
    }

    fn new(job: &'a Job, chunks: impl Iterator<Item = Result<Bytes>> + 'a) -> Self {
        let (context, chunks) = (job.context(), Box::new(chunks));
        Self { context, chunks, current: Bytes::new(), received: 0, announced: 0 }
    }

    /// Takes the size of each array as a count and the bytes of an item. Once they are within
    /// the limits, no count overflows.
    pub fn announce(&mut self, arrays: impl IntoIterator<Item = (u64, u64)>) -> Result<()> {
        let add =
            |sum: u64, (count, item): (u64, u64)| sum.saturating_add(count.saturating_mul(item));
        self.announced = arrays.into_iter().fold(0, add);
        self.context.limits().check_upload_bytes("the size of the upload", self.announced)
    }

    pub fn fill<T: Pod>(&mut self, items: &mut [T]) -> Result<()> {
        let mut rest: &mut [u8] = bytemuck::cast_slice_mut(items);
        while !rest.is_empty() {
            if self.current.is_empty() && !self.advance()? {
                let (received, announced) = (self.received, self.announced);
                refuse!(
                    InvalidArgument,
                    "the upload ends after {received} of the {announced} bytes that it announced"
                );
            }
            let (head, tail) = rest.split_at_mut(rest.len().min(self.current.len()));
            self.current.copy_to_slice(head);
            rest = tail;
        }
        Ok(())
    }

    pub fn array<T: Pod>(&mut self, count: u64) -> Result<Buffer<T>> {
        let mut items = self.context.allocate(count as usize)?;
        self.fill(&mut items)?;
        Ok(items.freeze())
    }

    /// Waits for the end of the stream, which must bring nothing more.
    pub fn finish(mut self) -> Result<()> {
        while self.current.is_empty() {
            if !self.advance()? {
                return self.context.check();
            }
        }
        refuse!(InvalidArgument, "the upload goes on after the {} bytes announced", self.announced)
    }

    fn advance(&mut self) -> Result<bool> {
        self.context.check()?;
        let Some(chunk) = self.chunks.next() else { return Ok(false) };
        self.current = chunk?;
        self.received += self.current.len() as u64;
        Ok(true)
    }
}

/// The arrays of a download.
pub struct Writer<'a> {
    send: Box<dyn FnMut(Bytes) -> Result<()> + 'a>,
    pending: Vec<u8>,
}

/// Lends a buffer to the messages that carry parts of it.
struct Lent<T: Pod>(Buffer<T>);

impl<T: Pod> AsRef<[u8]> for Lent<T> {
    fn as_ref(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }
}

impl<'a> Writer<'a> {
    /// The first data travels with the header, so that a small download is one message.
    pub fn new<M: Default>(
        replies: &'a Outgoing<M>,
        mut first: M,
        data: fn(&mut M) -> &mut Bytes,
    ) -> Self {
        let send = move |chunk| {
            *data(&mut first) = chunk;
            replies.send(std::mem::take(&mut first))
        };
        Self { send: Box::new(send), pending: Vec::new() }
    }

    #[inline]
    pub fn copy<T: Pod>(&mut self, items: &[T]) -> Result<()> {
        for part in bytemuck::cast_slice::<T, u8>(items).chunks(CHUNK) {
            if self.pending.len() + part.len() > CHUNK {
                self.flush()?;
            }
            self.pending.extend_from_slice(part);
        }
        Ok(())
    }

    pub fn each<T: Pod>(&mut self, items: impl IntoIterator<Item = T>) -> Result<()> {
        items.into_iter().try_for_each(|item| self.copy(&[item]))
    }

    /// Sends a stretch of a buffer without copying it, unless it is short.
    pub fn share<T: Pod + Send + Sync>(
        &mut self,
        buffer: &Buffer<T>,
        items: Range<usize>,
    ) -> Result<()> {
        let Range { start, end } = items.start * size_of::<T>()..items.end * size_of::<T>();
        if end - start < SMALLEST_SHARED {
            return self.copy(&buffer[items]);
        }
        self.flush()?;
        let all = Bytes::from_owner(Lent(buffer.clone()));
        (start..end)
            .step_by(CHUNK)
            .try_for_each(|at| (self.send)(all.slice(at..end.min(at + CHUNK))))
    }

    pub fn share_all<T: Pod + Send + Sync>(&mut self, buffer: &Buffer<T>) -> Result<()> {
        self.share(buffer, 0..buffer.len())
    }

    fn flush(&mut self) -> Result<()> {
        if self.pending.is_empty() {
            return Ok(());
        }
        (self.send)(std::mem::take(&mut self.pending).into())
    }

    /// The last message may be empty: it carries the header if nothing else did.
    pub fn finish(mut self) -> Result<()> {
        (self.send)(self.pending.into())
    }
}
