//! Files that are being written, and leave in chunks.

use std::fmt::Arguments;
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use super::source::{new_spool, path_of, spool_failure};
use engine::error::Result;

/// Well below the 4 MiB that stock gRPC clients accept.
pub const CHUNK: usize = 1 << 20;

pub type Sink<'a> = dyn Receiver + 'a;

/// Gets files whole, one after another.
pub trait Receiver {
    /// Takes a file's next bytes, and whether they are its last.
    fn take(&self, name: &str, data: Vec<u8>, last: bool) -> Result<()>;

    /// Likewise, for bytes that are not the last, and that it may not keep.
    fn take_borrowed(&self, name: &str, data: &[u8]) -> Result<()> {
        self.take(name, data.to_vec(), false)
    }

    /// Where the next bytes would go, if that is a file.
    fn next_file(&self, _name: &str) -> Result<Option<File>> {
        Ok(None)
    }
}

impl<F: Fn(&str, Vec<u8>, bool) -> Result<()>> Receiver for F {
    fn take(&self, name: &str, data: Vec<u8>, last: bool) -> Result<()> {
        self(name, data, last)
    }
}

pub struct OutputFile<'a> {
    name: String,
    sink: &'a Sink<'a>,
    pending: Vec<u8>,
}

impl<'a> OutputFile<'a> {
    pub fn new(name: &str, sink: &'a Sink<'a>) -> Self {
        Self { name: name.to_owned(), sink, pending: Vec::new() }
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        let mut bytes = bytes.as_ref();
        while let Some(part) = bytes.split_off(..CHUNK - self.pending.len()) {
            self.pending.extend_from_slice(part);
            self.send_full_chunk()?;
        }
        self.pending.extend_from_slice(bytes);
        Ok(())
    }

    /// As [`write`](Self::write), for at most a [`CHUNK`], which goes to a file with no copy.
    pub fn write_chunk(&mut self, bytes: &[u8]) -> Result<()> {
        if bytes.len() < CHUNK / 2 {
            return self.write(bytes);
        }
        if !self.pending.is_empty() {
            self.sink.take(&self.name, std::mem::take(&mut self.pending), false)?;
        }
        self.sink.take_borrowed(&self.name, bytes)
    }

    /// Lets `write!` and `writeln!` take it.
    pub fn write_fmt(&mut self, text: Arguments) -> Result<()> {
        self.pending.write_fmt(text).map_err(spool_failure)?;
        if self.pending.len() >= CHUNK {
            let rest = self.pending.split_off(CHUNK);
            self.send_full_chunk()?;
            self.write(rest)?;
        }
        Ok(())
    }

    pub fn copy(&mut self, mut reader: impl Read) -> Result<()> {
        loop {
            let room = CHUNK - self.pending.len();
            let read = reader.by_ref().take(room as u64).read_to_end(&mut self.pending);
            if read.map_err(spool_failure)? < room {
                return Ok(());
            }
            self.send_full_chunk()?;
        }
    }

    /// Has all of it written by a library that takes paths only.
    pub fn write_by_path(mut self, write: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        if let Some(file) = self.sink.next_file(&self.name)? {
            write(&path_of(&file))?;
        } else {
            let spool = new_spool()?;
            write(spool.path())?;
            self.copy(spool.reopen().map_err(spool_failure)?)?;
        }
        self.finish()
    }

    /// A file that is dropped unfinished never gets its last chunk.
    pub fn finish(self) -> Result<()> {
        self.sink.take(&self.name, self.pending, true)
    }

    fn send_full_chunk(&mut self) -> Result<()> {
        self.sink.take(
            &self.name,
            std::mem::replace(&mut self.pending, Vec::with_capacity(CHUNK)),
            false,
        )
    }
}
