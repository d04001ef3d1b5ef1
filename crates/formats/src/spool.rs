//! The process's temporary files, in a folder that another process clears if this one is killed.
//!
//! A folder is locked before its first file is made. So one that has files and no lock is abandoned.

use std::fs::{self, DirEntry, File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use itertools::Itertools;
use tempfile::NamedTempFile;

/// Clients give the folder of a private server the same prefix.
pub const FOLDER_PREFIX: &str = "fieldwright-tmp-";
/// The name of a private server's socket in its folder.
pub const SOCKET: &str = "socket";
const FILE_PREFIX: &str = "spool-";
/// An empty folder that is younger may be about to be locked.
const NEW: Duration = Duration::from_secs(60);

/// A temporary folder that systems do not keep in memory.
pub const ON_DISK: &str = "/var/tmp";

static PREFERS_DISK: AtomicBool = AtomicBool::new(false);
/// Threads that still run must not make a new folder.
static HAS_ENDED: AtomicBool = AtomicBool::new(false);
static SPOOL: Mutex<Option<Folder>> = Mutex::new(None);

/// A locked folder, which is removed with our files in it when this is dropped.
pub struct Folder {
    path: PathBuf,
    _lock: File,
    /// Whether it is only for the spool, and so may go while the process runs.
    is_spare: bool,
}

impl Folder {
    pub fn claim(path: PathBuf) -> io::Result<Self> {
        let lock = File::open(&path)?;
        // On a file system with no locks, nobody else gets one either.
        let _ = lock.lock();
        Ok(Self { path, _lock: lock, is_spare: false })
    }

    /// Has the temporary files made here if it lies where they belong, or else gives it back.
    pub fn use_for_spool(self) -> Option<Self> {
        if self.path.parent() != Some(&parent()) {
            return Some(self);
        }
        *spool() = Some(self);
        None
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        for file in entries(&self.path) {
            let name = file.file_name();
            if name == SOCKET || name.to_string_lossy().starts_with(FILE_PREFIX) {
                let _ = fs::remove_file(file.path());
            }
        }
        let _ = fs::remove_dir(&self.path);
    }
}

/// A file that is removed when it is dropped.
pub fn new_file() -> io::Result<NamedTempFile> {
    let mut spool = spool();
    if HAS_ENDED.load(Relaxed) {
        return Err(io::ErrorKind::Interrupted.into());
    }
    let folder = match spool.take().filter(|folder| folder.path.exists()) {
        Some(folder) => folder,
        None => {
            let mut builder = tempfile::Builder::new();
            builder.prefix(FOLDER_PREFIX).permissions(Permissions::from_mode(0o700));
            let mut folder = Folder::claim(builder.tempdir_in(parent())?.keep())?;
            folder.is_spare = true;
            folder
        }
    };
    NamedTempFile::with_prefix_in(FILE_PREFIX, &spool.insert(folder).path)
}

pub fn remove_if_empty() {
    spool().take_if(|folder| folder.is_spare && fs::remove_dir(&folder.path).is_ok());
}

/// For the end of the process.
pub fn remove() {
    HAS_ENDED.store(true, Relaxed);
    spool().take();
}

/// Removes what the killed processes of this user have left.
pub fn clear_abandoned(user: u32) {
    let is_ours = |entry: &DirEntry| entry.file_name().to_string_lossy().starts_with(FOLDER_PREFIX);
    let parents = [std::env::temp_dir(), parent()];
    for entry in parents.iter().dedup().flat_map(|parent| entries(parent)).filter(is_ours) {
        let (path, Ok(found)) = (entry.path(), entry.metadata()) else { continue };
        let age = found.modified().ok().and_then(|time| time.elapsed().ok());
        if found.is_dir()
            && found.uid() == user
            && (age > Some(NEW) || entries(&path).next().is_some())
            && let Ok(lock) = File::open(&path)
            && lock.try_lock().is_ok()
        {
            drop(Folder { path, _lock: lock, is_spare: true });
        }
    }
}

/// Has the folder made in [`ON_DISK`].
pub fn prefer_disk() {
    PREFERS_DISK.store(true, Relaxed);
}

fn parent() -> PathBuf {
    if PREFERS_DISK.load(Relaxed) { ON_DISK.into() } else { std::env::temp_dir() }
}

fn spool() -> MutexGuard<'static, Option<Folder>> {
    SPOOL.lock().unwrap_or_else(PoisonError::into_inner)
}

fn entries(folder: &Path) -> impl Iterator<Item = DirEntry> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}
