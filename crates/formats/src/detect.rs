//! Recognises a file by its content.

use super::companions::{Companions, ListFiles};
use super::contents::Reader;
use super::format::FORMATS;
use super::{Format, Source, hdf, text};
use engine::context::Context;
use engine::error::{Result, refuse};

/// Room for a long comment above the first keyword.
const HEAD: usize = 16 << 10;

/// How the files start that users often send by mistake, and what to tell them.
const MISTAKES: [(&[u8], &str); 3] = [
    (b"\x1F\x8B", "it is compressed: unpack it first"),
    (b"PK\x03\x04", "it is compressed: unpack it first"),
    (
        b"version https://git-lfs",
        "it is a Git LFS pointer, not the file itself: run `git lfs pull`",
    ),
];

/// The start of a file.
pub struct Head<'a> {
    pub bytes: &'a [u8],
    /// The same as text, from its first word on. It is empty if the bytes are no text.
    pub text: &'a str,
    /// Of the whole file.
    pub size: u64,
    /// The format that the file's name stands for, unless the content belies that.
    pub named: Option<&'static Format>,
    /// What the root of an HDF5 file holds, which tells the formats that are layouts of it.
    hdf_root: &'a [String],
}

impl Head<'_> {
    pub fn has_in_hdf_root(&self, name: &str) -> bool {
        self.hdf_root.iter().any(|known| known == name)
    }

    /// It does not look into an HDF5 file.
    pub(crate) fn test(source: &Source, test: fn(&Head) -> bool) -> Result<bool> {
        let bytes = source.head(HEAD)?;
        let text = text::preview(&bytes, source.encoding);
        let named = Format::of_name(source.name());
        Ok(test(&Head {
            bytes: &bytes,
            size: source.size(),
            text: text.trim_start(),
            named,
            hdf_root: &[],
        }))
    }
}

impl Format {
    pub fn of_content(source: &Source) -> Result<&'static Self> {
        let bytes = source.head(HEAD)?;
        let is_hdf = hdf::is_signed(&bytes);
        let hdf_root = if is_hdf { hdf::root_names(source)? } else { Vec::new() };
        let decoded =
            if is_hdf { Default::default() } else { text::preview(&bytes, source.encoding) };
        let text = decoded.trim_start();
        let recognise = |named| {
            let head =
                Head { bytes: &bytes, size: source.size(), text, named, hdf_root: &hdf_root };
            FORMATS.into_iter().find(|format| {
                format.reading.as_ref().is_some_and(|reading| (reading.recognises)(&head))
            })
        };
        if let Some(format) = recognise(None) {
            return Ok(format);
        }
        if is_hdf {
            refuse!(
                BadFile,
                "it is an HDF5 file, but not a MED file, nor one of VTKHDF or Exodus. If it holds \
                 the data of an XDMF file, import that."
            );
        } else if text.is_empty() && bytes.len() < HEAD {
            refuse!(BadFile, "it is empty");
        }
        for (start, cause) in MISTAKES {
            if bytes.starts_with(start) || text.as_bytes().starts_with(start) {
                refuse!(BadFile, "{cause}");
            }
        }
        let Some(format) = recognise(Self::of_name(source.name())) else {
            let read = Self::list(|format| format.reading.as_ref().map(|_| format));
            let cause = format!("its content is not {read}");
            text::refuse_unmarked_utf16(text).map_err(|error| error.within(&cause))?;
            refuse!(BadFile, "{cause}");
        };
        Ok(format)
    }

    /// Whether a file is of a format that names others. An HDF5 file is not opened for that.
    pub(crate) fn listing(source: &Source) -> Result<Option<ListFiles>> {
        if Head::test(source, |head| hdf::is_signed(head.bytes))? {
            return Ok(None);
        }
        // The import says what is wrong with a file of no format.
        let format = Self::of_content(source).ok();
        Ok(format.and_then(|format| format.reading.as_ref()?.lists_files))
    }

    /// `series` are the files that `source` lists.
    pub(super) fn open<'a>(
        &self,
        context: &'a dyn Context,
        source: Source<'a>,
        series: &[Source<'a>],
    ) -> Result<Box<dyn Reader + 'a>> {
        let Some(reading) = &self.reading else {
            refuse!(Unsupported, "{self} files are written only")
        };
        let companions = match reading.lists_files {
            Some(list) => Companions::among(context, source, series, list)?,
            None if series.is_empty() => Companions::default(),
            None => {
                let lists =
                    Self::list(|format| format.reading.as_ref()?.lists_files.map(|_| format));
                refuse!(
                    InvalidArgument,
                    "it is a {self} file, but only a {lists} file takes a series"
                );
            }
        };
        (reading.open)(context, source, &companions)
    }
}
