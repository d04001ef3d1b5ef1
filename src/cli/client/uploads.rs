//! Turns local files into `FileSource`s: small ones inline, and others by their path if the
//! server has the same file there, or else streamed to a temporary name.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, bail, ensure};
use futures::{StreamExt, stream};
use prost::Message;

use super::{Client, Refusal, progress, schema};
use crate::cli::print;
use crate::v1;
use crate::v1::file_source::Content;
use formats::companions::LocalFile;

const CHUNK: u64 = 1 << 20;
/// What one command sends inline in all, so that no request grows large.
const INLINE: u64 = 2 << 20;

/// Deletes the uploads from the server when it is dropped.
pub struct Uploads<'a> {
    client: &'a Client,
    known: HashMap<PathBuf, v1::FileSource>,
    stored: Vec<v1::Ref>,
    inline_left: u64,
    /// The folder of the last file that the server could not reach.
    out_of_reach: Option<PathBuf>,
}

impl<'a> Uploads<'a> {
    pub fn new(client: &'a Client) -> Self {
        let (known, stored, out_of_reach) = Default::default();
        Self { client, known, stored, inline_left: INLINE, out_of_reach }
    }

    /// A file is sent once, however often it is named.
    pub fn source(&mut self, path: &Path) -> Result<v1::FileSource> {
        if let Some(source) = self.known.get(path) {
            return Ok(source.clone());
        }
        let size = check_readable(path)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let content = if size <= self.inline_left {
            self.inline_left -= size;
            Content::Data(fs::read(path).with_context(|| cannot_read(path))?.into())
        } else if let Some(file) = self.in_place(path)? {
            // It is not remembered, so that each use has its stamp of that moment.
            return Ok(v1::FileSource { content: Some(Content::InPlace(file)), name });
        } else {
            Content::Upload(self.stream(path, name.clone(), size)?)
        };
        let source = v1::FileSource { content: Some(content), name };
        self.known.insert(path.to_owned(), source.clone());
        Ok(source)
    }

    /// The `series` of a request that reads this file.
    pub fn series(&mut self, path: &Path, encoding: &str) -> Result<Vec<v1::FileSource>> {
        let send = |LocalFile { name, path }| Ok(v1::FileSource { name, ..self.source(&path)? });
        companions(path, encoding)?.into_iter().map(send).collect()
    }

    /// After files have been written, one of those sent may have changed.
    pub fn forget(&mut self) {
        self.known.clear();
    }

    fn in_place(&mut self, path: &Path) -> Result<Option<v1::FileInPlace>> {
        if self.out_of_reach.as_deref() == path.parent() {
            return Ok(None);
        }
        let Some(real) = real_path(path) else { return Ok(None) };
        let found = File::open(path).and_then(|file| file.metadata());
        let stamp = v1::FileStamp::from(&found.with_context(|| cannot_read(path))?);
        let file = Some(v1::FileInPlace { path: real, stamp: Some(stamp) });
        let request = v1::ReachFileRequest { workspace: self.client.workspace.clone(), file };
        // An older server lacks the call. Of any other refusal, the upload tells.
        let in_reach = match self.client.call::<v1::ReachFileResponse>("ReachFile", &request) {
            Err(error) if error.is::<Refusal>() => false,
            answer => answer?.in_reach,
        };
        self.out_of_reach = path.parent().filter(|_| !in_reach).map(Path::to_owned);
        Ok(request.file.filter(|_| in_reach))
    }

    fn stream(&mut self, path: &Path, name: String, size: u64) -> Result<v1::Ref> {
        let workspace = self.client.workspace.clone();
        let stored_name = format!("upload-{}", uuid::Uuid::new_v4().simple());
        let stored = v1::Ref { name: stored_name, version: 0, workspace: workspace.clone() };
        self.stored.push(stored.clone());
        let output = Some(v1::Output { name: stored.name.clone(), ..Default::default() });
        let bar = progress::bytes_bar(&name, size);
        let first = v1::UploadFileRequest { workspace, output, name, size, ..Default::default() };

        let failure = Arc::new(OnceLock::<io::Error>::new());
        let requests = || {
            let mut file = File::open(path).with_context(|| cannot_read(path))?;
            let (failure, bar) = (failure.clone(), bar.clone());
            bar.reset();
            let chunks = std::iter::from_fn(move || {
                let mut data = Vec::with_capacity(CHUNK as usize);
                let read = file.by_ref().take(CHUNK).read_to_end(&mut data);
                let count = read.map_err(|error| failure.set(error)).ok()?;
                bar.inc(count as u64);
                (count > 0)
                    .then(|| v1::UploadFileRequest { data: data.into(), ..Default::default() })
            });
            let requests = std::iter::once(first.clone()).chain(chunks);
            Ok(stream::iter(requests.map(|request| request.encode_to_vec().into())).boxed())
        };
        let method = schema::method("UploadFile")?;
        let outcome = self.client.exchange(&method, &requests, async {}, &mut |_| Ok(()));
        bar.finish_and_clear();
        if let Some(error) = failure.get() {
            bail!("{}: {error}", cannot_read(path));
        }
        outcome.map(|()| stored)
    }
}

impl Drop for Uploads<'_> {
    fn drop(&mut self) {
        if self.stored.is_empty() {
            return;
        }
        let request = v1::DeleteConceptsRequest {
            workspace: self.client.workspace.clone(),
            concepts: std::mem::take(&mut self.stored),
            allow_missing: true,
            ..Default::default()
        };
        if self.client.call::<v1::DeleteConceptsResponse>("DeleteConcepts", &request).is_err() {
            print::note("temporary files, named upload-..., may be left on the server");
        }
    }
}

/// As a server takes it.
pub(super) fn real_path(path: &Path) -> Option<String> {
    fs::canonicalize(path).ok()?.into_os_string().into_string().ok()
}

fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}

/// Gives the file's size.
pub fn check_readable(path: &Path) -> Result<u64> {
    let found = fs::metadata(path).with_context(|| cannot_read(path))?;
    ensure!(found.is_file(), "{}: it is not a regular file", cannot_read(path));
    File::open(path).with_context(|| cannot_read(path))?;
    Ok(found.len())
}

/// The files that a file names. `encoding` is empty unless the user gives one.
pub fn companions(path: &Path, encoding: &str) -> Result<Vec<LocalFile>> {
    check_readable(path)?;
    let encoding = (!encoding.is_empty()).then(|| encoding.parse()).transpose()?;
    Ok(formats::companions::beside(path, encoding)?)
}
