//! The companions of a file among the user's own files. Only clients look there.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::names;
use super::walk::{Shelf, walk};
use crate::text::Encoding;
use crate::{Format, Source};
use engine::context::Standalone;
use engine::error::{Error, Result, refusal, refuse};

/// A companion to send.
pub struct LocalFile {
    /// The name to send it under.
    pub name: String,
    pub path: PathBuf,
}

/// The companions of the file at `path`. One that is missing is refused as `UnknownName`.
pub fn beside(path: &Path, encoding: Option<Encoding>) -> Result<Vec<LocalFile>> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let mut shelf = Disk { folder: path.with_file_name(""), encoding, files: IndexMap::new() };
    if shelf.add(&name, path.to_owned())?.is_none() {
        refuse!(UnknownName, "cannot read {}: there is no such file", path.display());
    }
    let Some(list) = Format::listing(&shelf.source(0))? else { return Ok(Vec::new()) };
    // The server gives the warnings.
    walk(&Standalone::default(), &mut shelf, list).map_err(|error| shelf.source(0).blame(error))?;
    let files = shelf.files.into_iter().skip(1);
    Ok(files.map(|(name, (path, _))| LocalFile { name, path }).collect())
}

struct Disk {
    /// That of the main file.
    folder: PathBuf,
    encoding: Option<Encoding>,
    /// Paths and sizes, by key.
    files: IndexMap<String, (PathBuf, u64)>,
}

impl Disk {
    fn add(&mut self, key: &str, path: PathBuf) -> Result<Option<usize>> {
        if let Some(file) = self.files.get_index_of(key) {
            return Ok(Some(file));
        }
        let unreadable = |cause| refusal!(BadFile, "cannot read {}: {cause}", path.display());
        let found = match fs::metadata(&path) {
            Err(cause) if is_absent(&cause) => return Ok(None),
            found => found.map_err(unreadable)?,
        };
        // A pipe or a device could be read for ever.
        if !found.is_file() {
            refuse!(BadFile, "cannot read {}: it is not a regular file", path.display());
        }
        File::open(&path).map_err(unreadable)?;
        Ok(Some(self.files.insert_full(key.to_owned(), (path, found.len())).0))
    }
}

fn is_absent(cause: &io::Error) -> bool {
    matches!(cause.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
}

impl Shelf for Disk {
    fn exactly(&mut self, key: &str) -> Result<Option<usize>> {
        self.add(key, self.folder.join(key))
    }

    /// A run that was copied from another machine still names that machine's folders.
    fn instead_of(&mut self, key: &str) -> Result<Option<usize>> {
        if names::is_absolute(key) {
            for tail in names::tails(key) {
                if let Some(file) = self.exactly(tail)? {
                    return Ok(Some(file));
                }
            }
        }
        Ok(None)
    }

    fn missing(&self, name: &str) -> Error {
        refusal!(UnknownName, "cannot read {name}, which it names: there is no such file")
    }

    fn source(&self, file: usize) -> Source<'_> {
        let (path, size) = &self.files[file];
        let name = self.files.get_index(file).map_or("", |(key, _)| key);
        let mut source = Source::spooled(name, path, *size);
        source.encoding = self.encoding;
        source
    }
}
