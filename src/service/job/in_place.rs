//! The files that a request reads where they lie, and that other programs may change meanwhile.

use std::fs::{File, Metadata};
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::fs::MetadataExt;

use super::Job;
use crate::service::access::Right;
use crate::service::folders::Allowed;
use crate::v1;
use engine::error::{Error, Result, refusal};
use formats::Source;
use formats::source::Opener;

impl From<&Metadata> for v1::FileStamp {
    fn from(found: &Metadata) -> Self {
        let nanoseconds =
            |seconds: i64, rest: i64| seconds.saturating_mul(1_000_000_000).saturating_add(rest);
        Self {
            size: found.len(),
            inode: found.ino(),
            modified: nanoseconds(found.mtime(), found.mtime_nsec()),
            changed: nanoseconds(found.ctime(), found.ctime_nsec()),
        }
    }
}

impl Job {
    /// `name` is the client's for it.
    pub fn file_in_place<'a>(
        &'a self,
        file: &'a v1::FileInPlace,
        name: &'a str,
    ) -> Result<Source<'a>> {
        let (_, found) = self.open_as_it_is(&file.path)?;
        let mut stamps = self.stamps.lock();
        if file.stamp.iter().chain(stamps.get(&file.path)).any(|stamp| *stamp != found) {
            return Err(refusal!(
                BadFile,
                "{:?} has changed since the client saw it, or is another file on the server",
                file.path
            ));
        }
        stamps.insert(file.path.clone(), found);
        Ok(Source::in_place(name, self, &file.path, found.size))
    }

    /// A folder to write files in.
    pub fn folder_in_place(&self, path: &str) -> Result<OwnedFd> {
        let opened = self.allow(Right::Write, path)?.open_folder();
        opened.map_err(|cause| refusal!(BadFile, "cannot write in {path}: {cause}"))
    }

    /// Fails if what was read may be partly old and partly new.
    pub(in crate::service) fn check_files_unchanged(&self) -> Result<()> {
        let paths = Vec::from_iter(self.stamps.lock().keys().cloned());
        paths.iter().try_for_each(|path| self.open(path).map(drop))
    }

    fn allow<'a>(&self, right: Right, path: &'a str) -> Result<Allowed<'a>> {
        let allowed = self.plan.folders.allow(&self.plan.caller, right, path)?;
        self.allowance.allow_waiting()?;
        Ok(allowed)
    }

    fn open_as_it_is(&self, path: &str) -> Result<(File, v1::FileStamp)> {
        let unreadable = |cause: io::Error| refusal!(BadFile, "cannot read {path}: {cause}");
        let file = self.allow(Right::Read, path)?.open_file().map_err(unreadable)?;
        let stamp = v1::FileStamp::from(&file.metadata().map_err(unreadable)?);
        Ok((file, stamp))
    }
}

/// A series may have more files than a process can keep open, so each is opened for each use.
impl Opener for Job {
    fn open(&self, path: &str) -> Result<File> {
        let (file, found) = self.open_as_it_is(path)?;
        if self.stamps.lock().get(path) != Some(&found) {
            return Err(changed(path));
        }
        Ok(file)
    }
}

fn changed(path: &str) -> Error {
    refusal!(BadFile, "{path} changed while it was read: import it again once it is written")
}
