//! How the files of an export reach their client: as chunks, or in a folder that both can see.

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::OwnedFd;

use rustix::fs::{AtFlags, Mode, OFlags, RenameFlags, linkat, openat, renameat_with, unlinkat};
use rustix::io::Errno;

use crate::service::{Job, Outgoing};
use crate::v1;
use engine::error::{Error, Result, refusal};
use formats::sink::{self, OutputFile, Sink};
use formats::source::path_of;

/// Runs `write`, and sends its files, each chunk in the message that `wrap` makes. `folder` is the
/// request's `server_folder`.
pub fn deliver<M>(
    job: &Job,
    outgoing: &Outgoing<M>,
    folder: &str,
    wrap: impl Fn(v1::FileChunk) -> M,
    write: impl FnOnce(&Sink) -> Result<()>,
) -> Result<()> {
    let written = Cell::new(0);
    let stream = |name: &str, data: Vec<u8>, last: bool| {
        let size = written.get() + data.len() as u64;
        check_size(job, size)?;
        written.set(if last { 0 } else { size });
        let name = name.to_owned();
        outgoing.send(wrap(v1::FileChunk { name, data: data.into(), last, in_place: false }))
    };
    let Some(drafts) = Drafts::new(job, folder) else { return write(&stream) };
    write(&drafts)?;
    for (name, draft) in drafts.whole.borrow().iter() {
        if drafts.place(draft, name).is_ok() {
            let name = name.clone();
            outgoing.send(wrap(v1::FileChunk {
                name,
                last: true,
                in_place: true,
                ..Default::default()
            }))?;
        } else {
            let mut file = OutputFile::new(name, &stream);
            file.copy(drafts.open(draft, OFlags::RDONLY).map_err(|cause| failure(name, cause))?)?;
            file.finish()?;
        }
    }
    Ok(())
}

/// Refuses a file that would be too large to read again.
fn check_size(job: &Job, size: u64) -> Result<()> {
    job.context().limits().check_upload_bytes("the size of the file", size)
}

fn failure(name: &str, cause: io::Error) -> Error {
    refusal!(ResourceExhausted, "cannot write {name}: {cause}")
}

/// On ext4, a large write takes a fifth less time if its room is asked for first.
fn append(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    if bytes.len() >= sink::CHUNK / 2 {
        use rustix::fs::{FallocateFlags, fallocate};
        let start = io::Seek::stream_position(file)?;
        // If it fails, the write either does without, or says why.
        let _ = fallocate(&*file, FallocateFlags::KEEP_SIZE, start, bytes.len() as u64);
    }
    file.write_all(bytes)
}

/// Files under made-up names, which are removed when this is dropped.
struct Drafts<'a> {
    job: &'a Job,
    folder: OwnedFd,
    /// The one being written, and its made-up name.
    current: RefCell<Option<(File, String)>>,
    /// The name of each, and its made-up one.
    whole: RefCell<Vec<(String, String)>>,
}

impl<'a> Drafts<'a> {
    /// `None` if the server may not or cannot write there.
    fn new(job: &'a Job, folder: &str) -> Option<Self> {
        let folder = job.folder_in_place(folder).ok()?;
        let drafts = Self { job, folder, current: None.into(), whole: Vec::new().into() };
        let has_path = path_of(&drafts.current().ok()?).exists();
        has_path.then_some(drafts)
    }

    fn open(&self, draft: &str, flags: OFlags) -> io::Result<File> {
        let flags = flags | OFlags::NOFOLLOW | OFlags::NONBLOCK | OFlags::CLOEXEC;
        // The umask applies, as to any new file.
        Ok(openat(&self.folder, draft, flags, Mode::from_raw_mode(0o666))?.into())
    }

    fn current(&self) -> io::Result<File> {
        let mut current = self.current.borrow_mut();
        if let Some((file, _)) = &*current {
            return file.try_clone();
        }
        let draft = format!(".{}.part", uuid::Uuid::new_v4().simple());
        let file = self.open(&draft, OFlags::RDWR | OFlags::CREATE | OFlags::EXCL)?;
        current.insert((file, draft)).0.try_clone()
    }

    /// Gives a draft its name, unless that is taken.
    fn place(&self, draft: &str, name: &str) -> rustix::io::Result<()> {
        let folder = &self.folder;
        match renameat_with(folder, draft, folder, name, RenameFlags::NOREPLACE) {
            // NFS lacks that flag.
            Err(Errno::INVAL) => linkat(folder, draft, folder, name, AtFlags::empty()),
            outcome => outcome,
        }
    }
}

impl sink::Receiver for Drafts<'_> {
    fn take(&self, name: &str, data: Vec<u8>, last: bool) -> Result<()> {
        self.take_borrowed(name, &data)?;
        if let Some((_, draft)) = self.current.borrow_mut().take_if(|_| last) {
            self.whole.borrow_mut().push((name.to_owned(), draft));
        }
        Ok(())
    }

    fn take_borrowed(&self, name: &str, data: &[u8]) -> Result<()> {
        self.job.context().check()?;
        super::check_file_name(name)?;
        let write = || -> io::Result<u64> {
            let mut file = self.current()?;
            append(&mut file, data)?;
            Ok(file.metadata()?.len())
        };
        check_size(self.job, write().map_err(|cause| failure(name, cause))?)
    }

    fn next_file(&self, name: &str) -> Result<Option<File>> {
        self.current().map(Some).map_err(|cause| failure(name, cause))
    }
}

impl Drop for Drafts<'_> {
    fn drop(&mut self) {
        let whole = self.whole.take().into_iter().map(|(_, draft)| draft);
        for draft in whole.chain(self.current.take().map(|(_, draft)| draft)) {
            let _ = unlinkat(&self.folder, draft.as_str(), AtFlags::empty());
        }
    }
}
