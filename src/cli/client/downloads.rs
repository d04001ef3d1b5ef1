//! Writes the files of an export. None takes its name until all have come whole.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use prost_reflect::{DynamicMessage, MethodDescriptor, Value};
use tempfile::{NamedTempFile, TempPath};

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
        let mut spool = Spool { folder, open: None, whole: Vec::new() };
        let mut download = Download::default();
        self.send(method, &request, &mut |reply| {
            let reply = DynamicMessage::decode(method.output(), reply)?;
            download.warnings.extend(schema::warnings(&reply));
            let Some(chunk) = schema::part::<v1::FileChunk>(&reply, "chunk") else { return Ok(()) };
            download.bytes += chunk.data.len() as u64;
            spool.write(&chunk).with_context(|| cannot_write(&folder.join(&chunk.name)))
        })?;
        ensure!(spool.open.is_none(), "the server's answer ends in the middle of a file");
        for (temporary, path) in spool.whole {
            temporary.persist(&path).map_err(|it| it.error).with_context(|| cannot_write(&path))?;
            download.files.push(path);
        }
        Ok(download)
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Temporary files, which are removed unless they are renamed.
struct Spool<'a> {
    folder: &'a Path,
    open: Option<NamedTempFile>,
    whole: Vec<(TempPath, PathBuf)>,
}

impl Spool<'_> {
    fn write(&mut self, chunk: &v1::FileChunk) -> Result<()> {
        let is_bare = Path::new(&chunk.name).file_name().is_some_and(|name| *name == *chunk.name);
        ensure!(is_bare, "the server sent a name that leads out of the folder");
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
        Ok(())
    }
}
