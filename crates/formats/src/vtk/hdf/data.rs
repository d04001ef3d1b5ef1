//! The arrays of a VTKHDF file, each of which holds all parts and all steps.

use std::ops::Range;
use std::rc::Rc;

use super::{COMPONENT_NAMES, FILLING, INTEGERS};
use crate::hdf::{self, Folder, guarded};
use crate::packed::Packed;
use crate::vtk::meaning;
use crate::vtk::piece::{Array, Load, check_count};
use engine::error::{Result, refusal};

/// Counts or offsets, for each part or step.
pub struct Numbers {
    name: String,
    values: Vec<usize>,
}

impl Numbers {
    pub fn find(folder: &Folder, name: &str) -> Result<Option<Self>> {
        let Some(array) = folder.find_dataset(name)? else { return Ok(None) };
        let values = array.rows::<i64>(0..array.shape.first().copied().unwrap_or(0))?;
        // So small that no sum of them overflows.
        let values =
            values.into_iter().map(|it| usize::try_from(it).ok().filter(|it| it >> 40 == 0));
        let values =
            values.collect::<Option<_>>().ok_or_else(|| array.fault("a number is out of range"))?;
        Ok(Some(Self { name: name.to_owned(), values }))
    }

    pub fn read(folder: &Folder, name: &str) -> Result<Self> {
        Self::find(folder, name)?.ok_or_else(|| folder.fault(format_args!("{name:?} is missing")))
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn at(&self, rank: usize) -> Result<usize> {
        let too_short = || refusal!(BadFile, "{:?} has only {} numbers", self.name, self.len());
        self.values.get(rank).copied().ok_or_else(too_short)
    }
}

pub struct Stored<'a> {
    array: Rc<hdf::Array<'a>>,
    /// All but its values, and the number of its components.
    pub label: Array<'a>,
    /// Where each step starts, if the file says so.
    pub offsets: Option<Numbers>,
    pub filling: Option<usize>,
    pub is_global_ids: bool,
}

impl<'a> Stored<'a> {
    pub fn open(folder: &Folder<'a>, name: &str) -> Result<Self> {
        let Some(array) = folder.find_dataset(name)? else {
            return Err(folder.fault(format_args!("{name:?} is missing")));
        };
        let names = array.find_text(COMPONENT_NAMES)?.unwrap_or_default();
        let plain = |name| quick_xml::escape::unescape(name).unwrap_or_default().into_owned();
        let label = Array {
            name: name.to_owned(),
            component_names: names.lines().map(plain).enumerate().collect(),
            structures: array.find_text(meaning::ATTRIBUTE)?,
            is_integer: array.is_integer() || array.find_text(INTEGERS)?.is_some(),
            ..Array::default()
        };
        let role = array.find_text("Attribute")?.unwrap_or_default();
        Ok(Self {
            label,
            offsets: None,
            filling: array.find_text(FILLING)?.and_then(|offset| offset.parse().ok()),
            is_global_ids: role.eq_ignore_ascii_case("GlobalIds"),
            array: Rc::new(array),
        })
    }

    /// Those in the folder `name`, with their offsets from among the `steps`.
    pub fn all(block: &Folder<'a>, steps: Option<&Folder>, name: &str) -> Result<Vec<Self>> {
        let Some(folder) = block.find_folder(name)? else { return Ok(Vec::new()) };
        let offsets = steps.map(|steps| steps.find_folder(&format!("{name}Offsets")));
        let (offsets, ids) = (offsets.transpose()?.flatten(), folder.find_text("GlobalIds")?);
        let open = |name: &String| {
            let mut stored = Self::open(&folder, name)?;
            stored.is_global_ids |= ids.as_ref() == Some(name);
            if let Some(offsets) = &offsets {
                stored.offsets = Numbers::find(offsets, name)?;
            }
            Ok(stored)
        };
        folder.names()?.iter().map(open).collect()
    }

    /// So many rows, from `first` on.
    pub fn rows(&self, first: usize, count: usize) -> Array<'a> {
        self.part(first..first + count, self.row_size())
    }

    /// Of a structured grid that has `count` nodes or cells. With steps, they are its first dimension.
    pub fn of_lattice(&self, step: Option<usize>, count: usize) -> Array<'a> {
        let (rows, size) = match step {
            Some(step) => (step..step + 1, self.row_size()),
            None => (0..self.array.shape.first().copied().unwrap_or(0), self.array.len),
        };
        self.part(rows, (size / count.max(1)).max(1))
    }

    pub fn dimensions(&self) -> usize {
        self.array.shape.len()
    }

    fn row_size(&self) -> usize {
        self.array.shape.iter().skip(1).copied().fold(1, usize::saturating_mul)
    }

    fn part(&self, rows: Range<usize>, components: usize) -> Array<'a> {
        let part = Array::new("", components, Rows { array: self.array.clone(), rows });
        let load = part.load.filter(|_| self.array.has_numbers());
        Array { components, load, ..self.label.clone() }
    }
}

struct Rows<'a> {
    array: Rc<hdf::Array<'a>>,
    rows: Range<usize>,
}

impl Load for Rows<'_> {
    fn open(&self, count: usize) -> Result<Packed<'_>> {
        let numbers = guarded(|| self.array.packed(&[], self.rows.clone()))?;
        check_count(numbers.len, count).map(|()| numbers)
    }
}
