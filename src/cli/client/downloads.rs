//! Writes the files of an export. None takes its name until all have come whole.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use prost_reflect::{DynamicMessage, MethodDescriptor, Value};
use tempfile::{NamedTempFile, TempDir, TempPath};

use super::uploads::real_path;
use super::{Client, schema};
use crate::v1;

#[derive(Default)]
pub struct Download {
    pub files: Vec<PathBuf>,
    pub bytes: u64,
    pub warnings: Vec<v1::Warning>,
}

impl Download {
    pub fn json(&self) -> Result<serde_json::Value> {
        let files: Vec<_> = self.files.iter().map(|path| path.to_string_lossy()).collect();
        let warnings = schema::json_list("Warning", &self.warnings)?;
        Ok(serde_json::json!({"files": files, "warnings": warnings}))
    }
}

/// The folder and the name of a file to write, if nothing stands in its way.
pub fn split_destination(path: &Path) -> Result<(&Path, &str)> {
    let name = path.file_name().and_then(|name| name.to_str());
    let names_a_folder = path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/");
    let (Some(folder), Some(name), false) = (path.parent(), name, names_a_folder) else {
        bail!("cannot write {}: it names a folder, not a file", path.display());
    };
    if let Some(file) = folder.ancestors().find(|above| above.is_file()) {
        bail!("cannot write {}: {} is not a folder", path.display(), file.display());
    }
    Ok((folder, name))
}

impl Client {
    /// Calls an RPC that takes a `file_name` and streams `FileChunk`s, and writes beside `path`.
    pub fn download(
        &self,
        method: &MethodDescriptor,
        mut request: DynamicMessage,
        path: &Path,
    ) -> Result<Download> {
        let (folder, name) = split_destination(path)?;
        request.try_set_field_by_name("file_name", Value::String(name.to_owned()))?;
        ensure!(!request.has_field_by_name("server_folder"), "server_folder is set by the client");
        let inbox = inbox(folder);
        if let Some(real) = inbox.as_ref().and_then(|inbox| real_path(inbox.path())) {
            request.try_set_field_by_name("server_folder", Value::String(real))?;
        }
        let mut spool = Spool { folder, inbox: inbox.as_ref(), open: None, whole: Vec::new() };
        let mut download = Download::default();
        self.send(method, &request, &mut |reply| {
            let reply = DynamicMessage::decode(method.output(), reply)?;
            download.warnings.extend(schema::warnings(&reply));
            let Some(chunk) = schema::part::<v1::FileChunk>(&reply, "chunk") else { return Ok(()) };
            let bytes = spool.write(&chunk);
            download.bytes += bytes.with_context(|| cannot_write(&folder.join(&chunk.name)))?;
            Ok(())
        })?;
        ensure!(spool.open.is_none(), "the server's answer ends in the middle of a file");
        for (temporary, path) in spool.whole {
            temporary.persist(&path).map_err(|it| it.error).with_context(|| cannot_write(&path))?;
            download.files.push(path);
        }
        Ok(download)
    }
}

/// An empty folder for the server to write in, on the file system of `folder`, which may not exist
/// yet. No other machine has one of its name.
fn inbox(folder: &Path) -> Option<TempDir> {
    let folder = std::path::absolute(folder.join(".")).ok()?;
    let existing = folder.ancestors().find(|above| above.is_dir())?;
    tempfile::Builder::new().prefix(".fieldwright-").rand_bytes(20).tempdir_in(existing).ok()
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Temporary files, which are removed unless they are renamed.
struct Spool<'a> {
    folder: &'a Path,
    inbox: Option<&'a TempDir>,
    open: Option<NamedTempFile>,
    whole: Vec<(TempPath, PathBuf)>,
}

impl Spool<'_> {
    /// Gives the number of bytes that the chunk stands for.
    fn write(&mut self, chunk: &v1::FileChunk) -> Result<u64> {
        let is_bare = Path::new(&chunk.name).file_name().is_some_and(|name| *name == *chunk.name);
        ensure!(is_bare, "the server sent a name that leads out of the folder");
        if chunk.in_place {
            let inbox = self.inbox.context("the server says that it wrote the file itself")?;
            let written = inbox.path().join(&chunk.name);
            let size = fs::metadata(&written)?.len();
            fs::create_dir_all(self.folder)?;
            self.whole.push((TempPath::try_from_path(written)?, self.folder.join(&chunk.name)));
            return Ok(size);
        }
        let mut file = match self.open.take() {
            Some(file) => file,
            None => {
                fs::create_dir_all(self.folder)?;
                let mut builder = tempfile::Builder::new();
                // The user's umask applies, as to any new file.
                builder.prefix(".fieldwright-").permissions(Permissions::from_mode(0o666));
                builder.tempfile_in(self.folder)?
            }
        };
        file.as_file_mut().write_all(&chunk.data)?;
        if chunk.last {
            self.whole.push((file.into_temp_path(), self.folder.join(&chunk.name)));
        } else {
            self.open = Some(file);
        }
        Ok(chunk.data.len() as u64)
    }
}
