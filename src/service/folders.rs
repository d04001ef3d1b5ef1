//! Which of its machine's files the server opens for a client.
//!
//! A path is judged by its text, and then opened one name at a time with no link followed. So what
//! is opened is what was judged, whatever other programs do to the folders meanwhile.

use std::fs::{self, File};
use std::io;
use std::os::fd::OwnedFd;
use std::path::{Component, Path, PathBuf};

use rustix::fs::{Mode, OFlags, open, openat};

use super::access::{Caller, Right};
use engine::error::{Result, refusal, refuse};
use formats::spool;

/// Enough to go through a folder that may not be listed.
#[cfg(target_os = "linux")]
const PASSAGE: OFlags = OFlags::PATH;
#[cfg(not(target_os = "linux"))]
const PASSAGE: OFlags = OFlags::RDONLY;
/// With no wait for the other end of a pipe.
const READING: OFlags = OFlags::RDONLY.union(OFlags::NONBLOCK).union(OFlags::NOCTTY);

/// Its paths hold no link.
#[derive(Default)]
pub struct Folders {
    listed: Vec<(Right, PathBuf)>,
    /// The server's own data and secrets, which may lie in a listed folder.
    closed: Vec<PathBuf>,
    is_private: bool,
}

/// A path that a caller may use.
pub struct Allowed<'a>(&'a Path);

impl Folders {
    /// For a server that only its own user can call.
    pub fn all() -> Self {
        Self { listed: vec![(Right::Write, "/".into())], closed: Vec::new(), is_private: true }
    }

    pub fn list(&mut self, right: Right, folder: &Path) -> Result<()> {
        let unusable = |cause: io::Error| {
            refusal!(InvalidArgument, "--{right}-folder {}: {cause}", folder.display())
        };
        let real = fs::canonicalize(folder).map_err(unusable)?;
        Allowed(&real).open_folder().map_err(unusable)?;
        self.listed.push((right, real));
        Ok(())
    }

    pub fn close(&mut self, path: &Path) {
        self.closed.extend(fs::canonicalize(path));
    }

    /// It looks at no file, so a refusal tells nothing of any.
    pub fn allow<'a>(&self, caller: &Caller, right: Right, path: &'a str) -> Result<Allowed<'a>> {
        let asked = Path::new(path);
        let is_plain = |name: &str| !["", ".", ".."].contains(&name) && !name.contains('\0');
        if !path.strip_prefix('/').is_some_and(|rest| rest.split('/').all(is_plain)) {
            refuse!(InvalidArgument, "{path:?} must start at the root, and hold no `.` or `..`");
        }
        let covers =
            |(granted, folder): &(Right, PathBuf)| *granted >= right && asked.starts_with(folder);
        if !self.listed.iter().any(covers) || self.is_closed(asked) {
            refuse!(
                PermissionDenied,
                "{path:?} is in no folder that this server may {right} (--{right}-folder)"
            );
        }
        // `write:/out/*` is enough to write into `/out`.
        if !caller.may(right, path) && !caller.may(right, &format!("{path}/")) {
            let name = caller.name().unwrap_or_default();
            refuse!(PermissionDenied, "the token of {name:?} may not {right} the path {path:?}");
        }
        Ok(Allowed(asked))
    }

    fn is_closed(&self, path: &Path) -> bool {
        let is_spool = |name: &str| name.starts_with(spool::FOLDER_PREFIX);
        let is_spooled = path.iter().filter_map(|name| name.to_str()).any(is_spool);
        is_spooled && !self.is_private || self.closed.iter().any(|own| path.starts_with(own))
    }
}

impl Allowed<'_> {
    pub fn open_file(&self) -> io::Result<File> {
        let file = File::from(self.open(READING)?);
        if !file.metadata()?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        Ok(file)
    }

    pub fn open_folder(&self) -> io::Result<OwnedFd> {
        self.open(PASSAGE | OFlags::DIRECTORY)
    }

    fn open(&self, last: OFlags) -> io::Result<OwnedFd> {
        let (folder, always) = (PASSAGE | OFlags::DIRECTORY, OFlags::NOFOLLOW | OFlags::CLOEXEC);
        let mut reached = open("/", folder | always, Mode::empty())?;
        let mut names = self.0.components().filter(|name| *name != Component::RootDir).peekable();
        while let Some(name) = names.next() {
            let flags = if names.peek().is_some() { folder } else { last };
            reached = openat(&reached, name.as_os_str(), flags | always, Mode::empty()).map_err(
                |cause| match cause {
                    rustix::io::Errno::LOOP | rustix::io::Errno::NOTDIR => {
                        io::Error::other("a link or a file is on its way, and no link is followed")
                    }
                    _ => cause.into(),
                },
            )?;
        }
        Ok(reached)
    }
}
