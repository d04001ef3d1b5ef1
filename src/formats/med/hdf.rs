//! Reads an HDF5 file that cannot be trusted.
//!
//! The library follows links to other files, and would so read the server's own. Every step down
//! the tree is therefore checked here first, and so is every size before it is allocated.

use std::fmt::Display;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use rust_hdf5::{
    DatatypeMessage, H5Attribute, H5Dataset, H5File, H5Group, H5Type, LinkClass, StorageLayout,
};

use crate::concept::BufferMut;
use crate::error::{Error, Result, refusal, refuse};
use crate::formats::{Source, text};
use crate::ops::{Context, kernel};

/// The most that deflate can shrink data by.
const BEST_COMPRESSION: u64 = 1100;
/// Values converted at a time, or read by one task.
const BLOCK: usize = 1 << 18;

/// Runs `read`, in which a damaged file may make the library panic.
pub fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| refuse!(BadFile, "its HDF5 structure is damaged"))
}

fn damaged(path: &str, cause: impl Display) -> Error {
    refusal!(BadFile, "it is damaged or cut off at {path:?}: {cause}")
}

fn elsewhere(path: &str) -> Error {
    refusal!(
        BadFile,
        "{path:?} is a link, or has its data in another file, which is refused. Save a file that holds all its data."
    )
}

struct Open<'a> {
    context: &'a dyn Context,
    file: H5File,
    size: u64,
}

/// What HDF5 calls a group.
#[derive(Clone)]
pub struct Folder<'a> {
    open: Rc<Open<'a>>,
    group: Rc<H5Group>,
    path: String,
}

impl<'a> Folder<'a> {
    pub fn root(context: &'a dyn Context, source: &Source) -> Result<Self> {
        let file = source.with_path(|path| {
            H5File::options().no_locking().open(path).map_err(|cause| damaged("/", cause))
        })?;
        let group = Rc::new(file.root_group());
        Ok(Self {
            open: Rc::new(Open { context, file, size: source.size() }),
            group,
            path: String::new(),
        })
    }

    pub fn fault(&self, what: impl Display) -> Error {
        damaged(&self.path, what)
    }

    /// In order of creation if the file remembers that, and else in alphabetical order.
    pub fn names(&self) -> Result<Vec<String>> {
        self.open.context.check()?;
        let names = self.group.link_names().map_err(|cause| match cause.to_string() {
            cause if cause.contains("UTF-8") => refusal!(Unsupported, "a name in {:?} is not UTF-8: rename it, or save the file again with a recent program", self.path),
            cause => self.fault(cause),
        })?;
        names.iter().try_for_each(|name| self.has(name).map(drop))?;

        Ok(names)
    }

    fn has(&self, name: &str) -> Result<bool> {
        // Such a name would skip the checks of the folders on its way.
        if name.contains('/') || ["", "."].contains(&name) {
            return Ok(false);
        }
        match self.group.link_class(name) {
            Ok(LinkClass::Hard) => Ok(true),
            Ok(_) => Err(elsewhere(&format!("{}/{name}", self.path))),
            Err(rust_hdf5::Hdf5Error::NotFound(_)) => Ok(false),
            Err(cause) => Err(self.fault(cause)),
        }
    }

    pub fn find_folder(&self, name: &str) -> Result<Option<Self>> {
        let open = || {
            let path = format!("{}/{name}", self.path);
            let group = Rc::new(self.group.group(name).map_err(|cause| damaged(&path, cause))?);
            Ok(Self { open: self.open.clone(), group, path })
        };
        self.has(name)?.then(open).transpose()
    }

    pub fn folder(&self, name: &str) -> Result<Self> {
        self.find_folder(name)?.ok_or_else(|| self.fault(format_args!("{name:?} is missing")))
    }

    /// All that the folder `name` holds, by name; nothing if it is missing.
    pub fn folders_in(&self, name: &str) -> Result<Vec<(String, Self)>> {
        self.find_folder(name)?.map_or(Ok(Vec::new()), |folder| folder.folders())
    }

    pub fn folders(&self) -> Result<Vec<(String, Self)>> {
        self.names()?
            .into_iter()
            .map(|name| self.folder(&name).map(|folder| (name, folder)))
            .collect()
    }

    pub fn find_array(&self, name: &str) -> Result<Option<Array<'a>>> {
        self.has(name)?
            .then(|| Array::open(&self.open, format!("{}/{name}", self.path)))
            .transpose()
    }

    pub fn array(&self, name: &str) -> Result<Array<'a>> {
        self.find_array(name)?.ok_or_else(|| self.fault(format_args!("{name:?} is missing")))
    }

    fn attribute<T>(
        &self,
        name: &str,
        read: impl Fn(H5Attribute) -> rust_hdf5::Result<T>,
    ) -> Result<Option<T>> {
        let names = self.group.attr_names().map_err(|cause| self.fault(cause))?;
        let value =
            names.iter().any(|known| known == name).then(|| self.group.attr(name).and_then(read));
        value.transpose().map_err(|cause| self.fault(format_args!("attribute {name}: {cause}")))
    }

    pub fn find_integer(&self, name: &str) -> Result<Option<i64>> {
        Ok(self
            .attribute(name, |attribute| attribute.read_numeric_as())?
            .and_then(|values| values.first().copied()))
    }

    pub fn integer(&self, name: &str) -> Result<i64> {
        self.find_integer(name)?
            .ok_or_else(|| self.fault(format_args!("attribute {name} is missing")))
    }

    pub fn real(&self, name: &str) -> Result<f64> {
        let value = self
            .attribute(name, |attribute| attribute.read_numeric_as())?
            .and_then(|values| values.first().copied());
        value.ok_or_else(|| self.fault(format_args!("attribute {name} is missing")))
    }

    /// Empty if the attribute is missing.
    pub fn bytes(&self, name: &str) -> Result<Vec<u8>> {
        Ok(self.attribute(name, |attribute| attribute.read_raw())?.unwrap_or_default())
    }

    pub fn text(&self, name: &str) -> Result<String> {
        self.bytes(name).map(|bytes| unpadded(&bytes))
    }
}

/// A name, without the blanks and NULs that fill its slot.
pub fn unpadded(slot: &[u8]) -> String {
    let used = slot.split(|&byte| byte == 0).next().unwrap_or_default();
    text::from_bytes(used).trim_end_matches(' ').to_owned()
}

/// What HDF5 calls a dataset. MED's have one dimension.
pub struct Array<'a> {
    context: &'a dyn Context,
    dataset: H5Dataset,
    datatype: DatatypeMessage,
    path: String,
    /// Whether a part costs no more than its own bytes to read, as it would among chunks.
    is_contiguous: bool,
    pub len: usize,
}

impl<'a> Array<'a> {
    fn open(open: &Open<'a>, path: String) -> Result<Self> {
        let fault = |cause| damaged(&path, cause);
        let dataset = open.file.dataset(&path).map_err(fault)?;
        let layout = dataset.storage_layout().map_err(fault)?;
        if layout == StorageLayout::Virtual || !dataset.external_files().map_err(fault)?.is_empty()
        {
            return Err(elsewhere(&path));
        }
        let [len] = dataset.shape().map_err(fault)?[..] else {
            return Err(damaged(&path, "it does not have one dimension"));
        };
        let chunk =
            dataset.chunk_dims().unwrap_or_default().into_iter().fold(1, u64::saturating_mul);
        let bytes = len.max(chunk).saturating_mul(dataset.element_size().max(1) as u64);
        open.context.limits().check_upload_bytes(&format!("the size of {path:?}"), bytes)?;
        let is_compressed = !dataset.filters().map_err(fault)?.is_empty();
        if bytes / if is_compressed { BEST_COMPRESSION } else { 1 } > open.size {
            return Err(damaged(
                &path,
                format_args!("it announces {bytes} bytes in a file of {}", open.size),
            ));
        }
        let datatype = dataset.datatype().map_err(fault)?;
        let (context, is_contiguous) = (open.context, layout == StorageLayout::Contiguous);
        Ok(Self { context, dataset, datatype, path, is_contiguous, len: len as usize })
    }

    pub fn fault(&self, what: impl Display) -> Error {
        damaged(&self.path, what)
    }

    /// The number of entities that it says it is about.
    pub fn announced_count(&self) -> Result<usize> {
        let count =
            self.dataset.attr("NBR").and_then(|attribute| attribute.read_numeric_as::<u64>());
        let count = count.map_err(|cause| self.fault(cause))?.first().copied().unwrap_or(0);
        self.context.limits().check_entities(&format!("the count of {:?}", self.path), count)?;
        Ok(count as usize)
    }

    pub fn check_len(&self, rows: usize, columns: usize) -> Result<()> {
        if rows.checked_mul(columns) != Some(self.len) {
            return Err(
                self.fault(format_args!("it has {} numbers, not {rows} times {columns}", self.len))
            );
        }
        Ok(())
    }

    pub fn reals(&self, range: Range<usize>) -> Result<BufferMut<f64>> {
        match self.datatype {
            DatatypeMessage::FloatingPoint { size: 8, .. } => self.as_stored(range),
            DatatypeMessage::FloatingPoint { .. } => self.converted(range, Some::<f64>),
            _ => self.converted(range, |value: i64| Some(value as f64)),
        }
    }

    pub fn integers(&self) -> Result<BufferMut<i32>> {
        match self.holds_i32() {
            true => self.as_stored(0..self.len),
            false => self.converted(0..self.len, |value: i64| i32::try_from(value).ok()),
        }
    }

    /// For threads that each read some of its integers. They stay in the file if they can.
    pub fn shared_integers(&self) -> Result<Integers<'_>> {
        Ok(match self.is_contiguous && self.holds_i32() {
            true => Integers::InFile(self),
            false => Integers::Loaded(self.integers()?),
        })
    }

    fn holds_i32(&self) -> bool {
        matches!(self.datatype, DatatypeMessage::FixedPoint { size: 4, signed: true, .. })
    }

    pub fn bytes(&self) -> Result<Vec<u8>> {
        self.context.reserve((self.len * self.dataset.element_size()) as u64)?;
        self.dataset.read_raw_bytes().map_err(|cause| self.fault(cause))
    }

    fn as_stored<T: bytemuck::Pod + H5Type + Send>(
        &self,
        range: Range<usize>,
    ) -> Result<BufferMut<T>> {
        let mut values = self.context.allocate(range.len())?;
        let size = if self.is_contiguous { BLOCK } else { range.len().max(1) };
        let parts = values.chunks_mut(size).zip(range.step_by(size)).collect();
        kernel::run_tasks(self.context, parts, |(part, start)| self.read(start, part))?;
        Ok(values)
    }

    fn read<T: H5Type>(&self, start: usize, out: &mut [T]) -> Result<()> {
        let count = [out.len() as u64];
        self.dataset
            .read_slice_into(out, &[start as u64], &count)
            .map_err(|cause| self.fault(cause))
    }

    fn converted<S: rust_hdf5::ReadNumeric, T: bytemuck::Pod>(
        &self,
        range: Range<usize>,
        convert: impl Fn(S) -> Option<T>,
    ) -> Result<BufferMut<T>> {
        let mut values = self.context.allocate(range.len())?;
        for (block, start) in values.chunks_mut(BLOCK).zip(range.step_by(BLOCK)) {
            let stored = self.dataset.read_numeric_slice_as(&[start as u64], &[block.len() as u64]);
            for (value, stored) in block.iter_mut().zip(stored.map_err(|cause| self.fault(cause))?)
            {
                *value = convert(stored).ok_or_else(|| self.fault("a number is out of range"))?;
            }
        }
        Ok(values)
    }
}

pub enum Integers<'a> {
    InFile(&'a Array<'a>),
    Loaded(BufferMut<i32>),
}

impl Integers<'_> {
    pub fn copy_to(&self, start: usize, out: &mut [i32]) -> Result<()> {
        match self {
            Self::InFile(array) => return array.read(start, out),
            Self::Loaded(all) => out.copy_from_slice(&all[start..][..out.len()]),
        }
        Ok(())
    }
}
