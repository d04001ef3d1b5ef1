//! Reads the numbers of an HDF5 file that cannot be trusted. Each size is checked before it is
//! allocated.

mod parts;

use std::fmt::Display;
use std::ops::Range;

use rust_hdf5::{DatatypeMessage, H5Dataset, H5Type, ReadNumeric, StorageLayout};

use super::{Open, damaged, elsewhere};
use crate::packed::{self, Packed};
use engine::compute::kernel;
use engine::concept::BufferMut;
use engine::context::Context;
use engine::error::{Error, Result};

/// The most that deflate can shrink data by.
const BEST_COMPRESSION: u64 = 1100;
/// Values converted at a time, or read by one task.
const BLOCK: usize = 1 << 18;
const OUT_OF_RANGE: &str = "a number is out of range";

/// What HDF5 calls a dataset. One of several dimensions is read by [`rows`](Self::rows) or by
/// [`slab`](Self::slab).
pub struct Array<'a> {
    context: &'a dyn Context,
    dataset: H5Dataset,
    datatype: DatatypeMessage,
    path: String,
    /// Whether a part can be read by itself. Otherwise whole chunks are read for it.
    is_contiguous: bool,
    is_compressed: bool,
    pub shape: Vec<usize>,
    /// The product of its shape.
    pub len: usize,
}

/// What stored numbers are read as. Integers also serve as reals, but reals are no integers.
pub trait Number: ReadNumeric + Copy {
    fn of_integer(integer: i64) -> Self;

    fn of_real(real: f64) -> Option<Self>;

    /// `None` if they are of another kind.
    fn of_packed(context: &dyn Context, numbers: &Packed) -> Option<Result<Vec<Self>>>;
}

impl Number for f64 {
    fn of_integer(integer: i64) -> Self {
        integer as f64
    }

    fn of_real(real: f64) -> Option<Self> {
        Some(real)
    }

    fn of_packed(context: &dyn Context, numbers: &Packed) -> Option<Result<Vec<Self>>> {
        Some(numbers.to_vec(context))
    }
}

impl Number for i64 {
    fn of_integer(integer: i64) -> Self {
        integer
    }

    fn of_real(_: f64) -> Option<Self> {
        None
    }

    fn of_packed(context: &dyn Context, numbers: &Packed) -> Option<Result<Vec<Self>>> {
        numbers.is_integer().then(|| numbers.integers(context))
    }
}

impl<'a> Array<'a> {
    pub(super) fn open(open: &Open<'a>, path: String) -> Result<Self> {
        let fault = |cause| damaged(&path, cause);
        let dataset = open.file.dataset(&path).map_err(fault)?;
        let layout = dataset.storage_layout().map_err(fault)?;
        if layout == StorageLayout::Virtual || !dataset.external_files().map_err(fault)?.is_empty()
        {
            return Err(elsewhere(&path));
        }
        let shape = dataset.shape().map_err(fault)?;
        let len = shape.iter().copied().fold(1, u64::saturating_mul);
        let chunk =
            dataset.chunk_dims().unwrap_or_default().into_iter().fold(1, u64::saturating_mul);
        let largest = if len == 0 { 0 } else { len.max(chunk) };
        let bytes = largest.saturating_mul(dataset.element_size().max(1) as u64);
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
        let shape = shape.into_iter().map(|size| size as usize).collect();
        Ok(Self {
            context,
            dataset,
            datatype,
            path,
            is_contiguous,
            is_compressed,
            shape,
            len: len as usize,
        })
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

    pub fn is_integer(&self) -> bool {
        matches!(self.datatype, DatatypeMessage::FixedPoint { .. })
    }

    pub fn has_numbers(&self) -> bool {
        self.is_integer() || matches!(self.datatype, DatatypeMessage::FloatingPoint { .. })
    }

    pub fn find_text(&self, name: &str) -> Result<Option<String>> {
        let names = self.dataset.attr_names().map_err(|cause| self.fault(cause))?;
        names.iter().any(|known| known == name).then(|| self.text(name)).transpose()
    }

    /// An attribute that holds text.
    pub fn text(&self, name: &str) -> Result<String> {
        let text = self.dataset.attr(name).and_then(|attribute| attribute.read_string());
        text.map_err(|cause| self.fault(format_args!("attribute {name}: {cause}")))
    }

    /// All the numbers at some positions along its first dimension, row by row.
    pub fn rows<T: Number>(&self, rows: Range<usize>) -> Result<Vec<T>> {
        let rest = self.shape.iter().skip(1).map(|&size| 0..size);
        self.slab(&std::iter::once(rows).chain(rest).collect::<Vec<_>>())
    }

    fn check_slab(&self, ranges: &[Range<usize>]) -> Result<()> {
        let fits =
            |(range, &size): (&Range<usize>, &usize)| range.start <= range.end && range.end <= size;
        if ranges.len() != self.shape.len() || !ranges.iter().zip(&self.shape).all(fits) {
            return Err(self.fault(format_args!(
                "its shape is {:?}, which has no part {ranges:?}",
                self.shape
            )));
        }
        Ok(())
    }

    /// The numbers within a range of each dimension, the last one running fastest.
    pub fn slab<T: Number>(&self, ranges: &[Range<usize>]) -> Result<Vec<T>> {
        self.check_slab(ranges)?;
        if ranges.iter().any(Range::is_empty) {
            return Ok(Vec::new());
        }
        self.context.check()?;
        let mut later = ranges.iter().zip(&self.shape).skip(1);
        // The library's own conversion takes several times as long as the reading.
        if let Some(rows) = ranges.first()
            && later.all(|(range, &size)| range.len() == size)
            && self.plain_number().is_some_and(|number| number != packed::Number::Unsigned(8))
            && let Some(numbers) = T::of_packed(self.context, &self.packed(&[], rows.clone())?)
        {
            return numbers;
        }
        // As they are stored, and as they are given.
        self.context.reserve(16 * ranges.iter().map(Range::len).product::<usize>() as u64)?;
        let starts: Vec<u64> = ranges.iter().map(|range| range.start as u64).collect();
        let counts: Vec<u64> = ranges.iter().map(|range| range.len() as u64).collect();
        let numbers = if self.is_integer() {
            let integers = self.dataset.read_numeric_slice_as(&starts, &counts);
            integers.map(|integers| integers.into_iter().map(T::of_integer).collect())
        } else {
            self.dataset.read_numeric_slice_as(&starts, &counts)
        };
        numbers.map_err(|cause| self.fault(cause))
    }

    pub fn reals(&self, range: Range<usize>) -> Result<BufferMut<f64>> {
        self.in_parts(range, |start, out| match self.datatype {
            DatatypeMessage::FloatingPoint { size: 8, .. } => self.read(start, out),
            DatatypeMessage::FloatingPoint { .. } => self.convert(start, out, Some::<f64>),
            _ => self.convert(start, out, |value: i64| Some(value as f64)),
        })
    }

    pub fn integers(&self) -> Result<BufferMut<i32>> {
        self.in_parts(0..self.len, |start, out| self.read_integers(start, out))
    }

    /// For threads that each read some of its integers. They stay in the file if they can.
    pub fn shared_integers(&self) -> Result<Integers<'_>> {
        Ok(match self.is_contiguous {
            true => Integers::InFile(self),
            false => Integers::Loaded(self.integers()?),
        })
    }

    pub fn bytes(&self) -> Result<Vec<u8>> {
        self.context.reserve((self.len * self.dataset.element_size()) as u64)?;
        self.dataset.read_raw_bytes().map_err(|cause| self.fault(cause))
    }

    /// Chunks may be compressed, and are not read once for each of many parts.
    fn in_parts<T: bytemuck::Pod + Send>(
        &self,
        range: Range<usize>,
        read: impl Fn(usize, &mut [T]) -> Result<()> + Sync,
    ) -> Result<BufferMut<T>> {
        let mut values = self.context.allocate(range.len())?;
        let size = if self.is_contiguous { BLOCK } else { range.len().max(1) };
        let parts = values.chunks_mut(size).zip(range.step_by(size)).collect();
        kernel::run_tasks(self.context, parts, |(part, start)| read(start, part))?;
        Ok(values)
    }

    fn read_integers(&self, start: usize, out: &mut [i32]) -> Result<()> {
        match self.datatype {
            DatatypeMessage::FixedPoint { size: 4, signed: true, .. } => self.read(start, out),
            // SALOME's. The library's own conversion takes several times as long as the reading.
            DatatypeMessage::FixedPoint { size: 8, signed: true, .. } if self.is_contiguous => {
                let mut wide = vec![0_i64; out.len()];
                self.read(start, &mut wide)?;
                let mut lost = 0;
                for (slot, value) in out.iter_mut().zip(wide) {
                    *slot = value as i32;
                    lost |= value.wrapping_sub(i32::MIN.into()).cast_unsigned() >> 32;
                }
                if lost == 0 { Ok(()) } else { Err(self.fault(OUT_OF_RANGE)) }
            }
            _ => self.convert(start, out, |value: i64| i32::try_from(value).ok()),
        }
    }

    fn read<T: H5Type>(&self, start: usize, out: &mut [T]) -> Result<()> {
        let count = [out.len() as u64];
        self.dataset
            .read_slice_into(out, &[start as u64], &count)
            .map_err(|cause| self.fault(cause))
    }

    fn convert<S: ReadNumeric, T>(
        &self,
        start: usize,
        out: &mut [T],
        convert: impl Fn(S) -> Option<T>,
    ) -> Result<()> {
        for (block, start) in out.chunks_mut(BLOCK).zip((start..).step_by(BLOCK)) {
            let stored = self.dataset.read_numeric_slice_as(&[start as u64], &[block.len() as u64]);
            for (value, stored) in block.iter_mut().zip(stored.map_err(|cause| self.fault(cause))?)
            {
                *value = convert(stored).ok_or_else(|| self.fault(OUT_OF_RANGE))?;
            }
        }
        Ok(())
    }
}

pub enum Integers<'a> {
    InFile(&'a Array<'a>),
    Loaded(BufferMut<i32>),
}

impl Integers<'_> {
    pub fn copy_to(&self, start: usize, out: &mut [i32]) -> Result<()> {
        match self {
            Self::InFile(array) => return array.read_integers(start, out),
            Self::Loaded(all) => out.copy_from_slice(&all[start..][..out.len()]),
        }
        Ok(())
    }
}
