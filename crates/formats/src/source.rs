//! A file to read, wherever its bytes are.

use std::fs::File;
use std::io::{self, Read, Write};
use std::ops::Deref;
use std::os::fd::AsRawFd;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::text::{Decoder, Encoding};
use engine::concept::BufferMut;
use engine::context::Context;
use engine::error::{Error, Result, refusal};
use engine::tasks::run_tasks;

/// The bytes that one task reads.
const BLOCK: usize = 2 << 20;

/// Opens the files that are read where they lie.
pub trait Opener: Sync {
    /// Fails if the file is no longer as it first was.
    fn open(&self, path: &str) -> Result<File>;
}

/// Cloning is cheap.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// The client's name for it: shown in messages, never opened.
    name: &'a str,
    content: Content<'a>,
    /// That of its text, if the user has named one.
    pub encoding: Option<Encoding>,
    /// Its place among the companions of a file, or else 0.
    pub(crate) rank: usize,
}

#[derive(Clone, Copy)]
enum Content<'a> {
    Inline(&'a [u8]),
    Spooled(&'a Path, u64),
    /// Another program may cut it short at any time, so it is never mapped into memory.
    InPlace(&'a dyn Opener, &'a str, u64),
}

/// All the bytes of a file.
pub enum Bytes<'a> {
    Borrowed(&'a [u8]),
    Owned(BufferMut<u8>),
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Owned(bytes) => bytes,
        }
    }
}

impl<'a> Source<'a> {
    pub fn inline(name: &'a str, bytes: &'a [u8]) -> Self {
        Self { name, content: Content::Inline(bytes), encoding: None, rank: 0 }
    }

    /// `path` is the server's own copy, or in a client the user's file.
    pub fn spooled(name: &'a str, path: &'a Path, size: u64) -> Self {
        Self { name, content: Content::Spooled(path, size), encoding: None, rank: 0 }
    }

    pub fn in_place(name: &'a str, opener: &'a dyn Opener, path: &'a str, size: u64) -> Self {
        Self { name, content: Content::InPlace(opener, path, size), encoding: None, rank: 0 }
    }

    pub(crate) fn ranked(self, rank: usize) -> Self {
        Self { rank, ..self }
    }

    pub fn name(&self) -> &'a str {
        self.name
    }

    pub fn size(&self) -> u64 {
        match self.content {
            Content::Inline(bytes) => bytes.len() as u64,
            Content::Spooled(_, size) | Content::InPlace(.., size) => size,
        }
    }

    /// Puts the file's name in front of an error.
    pub fn blame(&self, error: Error) -> Error {
        match self.name {
            "" => error.within("the file"),
            name => error.within(format_args!("file {name:?}")),
        }
    }

    pub fn stream(&self) -> Result<Box<dyn Read + 'a>> {
        Ok(match self.content {
            Content::Inline(bytes) => Box::new(bytes),
            Content::Spooled(path, _) => Box::new(File::open(path).map_err(spool_failure)?),
            Content::InPlace(opener, path, size) => Box::new(opener.open(path)?.take(size)),
        })
    }

    /// For an error of its [`stream`](Self::stream).
    pub fn failure(&self, cause: io::Error) -> Error {
        match self.content {
            Content::InPlace(_, path, _) => refusal!(BadFile, "cannot read {path}: {cause}"),
            _ => spool_failure(cause),
        }
    }

    /// Its first bytes, `count` at most.
    pub fn head(&self, count: usize) -> Result<Vec<u8>> {
        let mut head = Vec::with_capacity(count);
        self.stream()?.take(count as u64).read_to_end(&mut head).map_err(|it| self.failure(it))?;
        Ok(head)
    }

    /// Fills `out` from this offset on. The caller has checked that the file is long enough.
    pub fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<()> {
        match self.content {
            Content::Inline(bytes) => {
                bytes.get(offset as usize..).unwrap_or_default().read_exact(out)
            }
            Content::Spooled(path, _) => {
                File::open(path).and_then(|file| file.read_exact_at(out, offset))
            }
            Content::InPlace(opener, path, _) => opener.open(path)?.read_exact_at(out, offset),
        }
        .map_err(|cause| self.failure(cause))
    }

    pub fn bytes(&self, context: &dyn Context) -> Result<Bytes<'a>> {
        if let Content::Inline(bytes) = self.content {
            return Ok(Bytes::Borrowed(bytes));
        }
        let mut bytes = context.allocate::<u8>(self.size() as usize)?;
        let blocks = bytes.chunks_mut(BLOCK).zip((0..).step_by(BLOCK)).collect();
        run_tasks(context, blocks, |(block, offset)| self.read_at(offset, block))?;
        Ok(Bytes::Owned(bytes))
    }

    pub fn decoder(&self, context: &'a dyn Context) -> Decoder<'a> {
        Decoder::new(context, self.name, self.encoding)
    }

    /// Parses it as text. Errors then name the file.
    pub fn read_text<T>(
        &self,
        context: &dyn Context,
        parse: impl FnOnce(&str) -> Result<T>,
    ) -> Result<T> {
        let parsed =
            self.bytes(context).and_then(|bytes| parse(&self.decoder(context).text(&bytes)?));
        parsed.map_err(|error| self.blame(error))
    }

    /// Opens it with a library that takes paths only. The path may vanish afterwards.
    pub fn with_path<T>(&self, open: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
        match self.content {
            Content::Spooled(path, _) => open(path),
            Content::InPlace(opener, path, _) => {
                let file = opener.open(path)?;
                open(&path_of(&file))
            }
            Content::Inline(bytes) => {
                let mut spool = new_spool()?;
                spool.write_all(bytes).map_err(spool_failure)?;
                open(spool.path())
            }
        }
    }
}

/// A path that leads to this very file while it is open, whatever becomes of its name.
pub fn path_of(file: &File) -> PathBuf {
    format!("/dev/fd/{}", file.as_raw_fd()).into()
}

/// A file in the server's temporary folder, which is removed when it is dropped.
pub fn new_spool() -> Result<NamedTempFile> {
    crate::spool::new_file().map_err(spool_failure)
}

/// The cause's own text is left out, as it may hold a path of the server.
pub fn spool_failure(cause: io::Error) -> Error {
    refusal!(ResourceExhausted, "the server cannot use its temporary folder: {}", cause.kind())
}
