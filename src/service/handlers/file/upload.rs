//! Files that come in.

use std::io::{self, Write};

use crate::service::convert::text;
use crate::service::{Incoming, Job};
use crate::v1;
use crate::v1::file_source::Content;
use engine::concept::{Concept, Upload};
use engine::error::{Result, refuse};
use formats::Source;
use formats::source::{new_spool, spool_failure};

pub fn upload_file(
    first: &v1::UploadFileRequest,
    rest: Incoming<v1::UploadFileRequest>,
    job: &Job,
) -> Result<Upload> {
    let (limits, size) = (job.context().limits(), first.size);
    limits.check_name(&first.name)?;
    limits.check_upload_bytes("the file's size", size)?;
    let (mut spool, mut received) = (new_spool()?, 0);
    for data in
        std::iter::once(Ok(first.data.clone())).chain(rest.map(|next| next.map(|next| next.data)))
    {
        let data = data?;
        received += data.len() as u64;
        if received > size {
            refuse!(
                InvalidArgument,
                "the upload goes on beyond its announced size of {size} bytes"
            );
        }
        job.context().check()?;
        spool.write_all(&data).map_err(spool_failure)?;
    }
    if received < size {
        refuse!(InvalidArgument, "the upload ended after {received} of its announced {size} bytes");
    }
    Ok(Upload { name: first.name.clone(), size, spool: spool.into_temp_path() })
}

pub fn join_files(request: &v1::JoinFilesRequest, job: &Job) -> Result<Upload> {
    let parts = job.open_files(&request.parts, "")?;
    let Some(first) = parts.first() else {
        refuse!(InvalidArgument, "a file needs at least one part");
    };
    let (name, limits) = (text(&request.name).unwrap_or(first.name()), job.context().limits());
    let size = parts.iter().map(Source::size).fold(0, u64::saturating_add);
    limits.check_name(name)?;
    limits.check_upload_bytes("the file's size", size)?;
    let mut spool = new_spool()?;
    for part in &parts {
        job.context().check()?;
        io::copy(&mut part.stream()?, &mut spool).map_err(spool_failure)?;
    }
    Ok(Upload { name: name.to_owned(), size, spool: spool.into_temp_path() })
}

pub fn reach_file(request: &v1::ReachFileRequest, job: &Job) -> Result<v1::ReachFileResponse> {
    let Some(file) = &request.file else { refuse!(InvalidArgument, "a file is required") };
    let look = || {
        let source = job.file_in_place(file, bare_name(file))?;
        // A system may lack the paths by which HDF5 files are opened.
        let in_reach = source.with_path(|path| Ok(path.exists()))?;
        let may_name_files = in_reach && formats::companions::may_have(&source)?;
        Ok(v1::ReachFileResponse { in_reach, may_name_files })
    };
    let found: Result<_> = look();
    Ok(found.unwrap_or_default())
}

fn bare_name(file: &v1::FileInPlace) -> &str {
    file.path.rsplit('/').next().unwrap_or_default()
}

impl Job {
    /// `encoding` is empty unless the request names one.
    pub fn open_file<'a>(
        &'a self,
        file: impl Into<Option<&'a v1::FileSource>>,
        encoding: &str,
    ) -> Result<Source<'a>> {
        let mut source = self.find_file(file.into())?;
        source.encoding = text(encoding).map(str::parse).transpose()?;
        Ok(source)
    }

    fn find_file<'a>(&'a self, file: Option<&'a v1::FileSource>) -> Result<Source<'a>> {
        let Some(v1::FileSource { content: Some(content), name }) = file else {
            refuse!(
                InvalidArgument,
                "a file is required: give its bytes, or the name of an upload"
            );
        };
        let limits = self.context().limits();
        limits.check_name(name)?;
        match content {
            Content::Data(bytes) => {
                limits.check_upload_bytes("the file's size", bytes.len() as u64)?;
                Ok(Source::inline(name, bytes))
            }
            Content::InPlace(file) => {
                let source = self.file_in_place(file, text(name).unwrap_or(bare_name(file)))?;
                limits.check_upload_bytes("the file's size", source.size())?;
                Ok(source)
            }
            Content::Upload(input) => match self.concept(input)? {
                Concept::File(upload) => Ok(Source::spooled(
                    text(name).unwrap_or(&upload.name),
                    &upload.spool,
                    upload.size,
                )),
                other => refuse!(
                    TypeMismatch,
                    "{:?} is a {}, where a file is needed",
                    input.name,
                    other.kind()
                ),
            },
        }
    }

    pub(super) fn open_files<'a>(
        &'a self,
        files: &'a [v1::FileSource],
        encoding: &str,
    ) -> Result<Vec<Source<'a>>> {
        files.iter().map(|file| self.open_file(file, encoding)).collect()
    }
}
