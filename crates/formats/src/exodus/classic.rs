//! The three binary layouts of netCDF that are not HDF5: classic, 64-bit offset and CDF-5.
//!
//! A header lists dimensions and variables. The data of each variable follow in one piece, but
//! for those that grow with time: a record holds one step of each. All numbers are big-endian.

use std::io::{BufReader, Read};

use indexmap::IndexMap;

use crate::Source;
use crate::packed::{Coding, Number, Packed};
use engine::context::Context;
use engine::error::{Result, refuse};

const DIMENSIONS: u64 = 10;
const VARIABLES: u64 = 11;
const ATTRIBUTES: u64 = 12;
/// Far more than any variable of Exodus has.
const MOST_DIMENSIONS: u64 = 32;

pub fn is_signed(head: &[u8]) -> bool {
    matches!(head, [b'C', b'D', b'F', 1 | 2 | 5, ..])
}

pub struct Variable {
    pub shape: Vec<usize>,
    /// Its attribute `elem_type`.
    pub element_type: Vec<u8>,
    encoding: Number,
    start: u64,
    /// Whether its first dimension counts records.
    grows: bool,
}

pub struct Classic<'a> {
    context: &'a dyn Context,
    source: Source<'a>,
    pub variables: IndexMap<String, Variable>,
    record_bytes: u64,
}

impl<'a> Classic<'a> {
    pub fn open(context: &'a dyn Context, source: Source<'a>) -> Result<Self> {
        let stream = BufReader::new(source.stream()?);
        let mut header = Header { context, stream, at: 0, size: source.size(), count_bytes: 4 };
        let version = header.bytes(4)?[3];
        header.count_bytes = if version == 5 { 8 } else { 4 };
        let records = header.count()?;
        let mut dimensions = Vec::new();
        for _ in 0..header.list(DIMENSIONS)? {
            header.name()?;
            dimensions.push(header.count()?);
        }
        header.element_type()?;
        let mut variables = IndexMap::new();
        for _ in 0..header.list(VARIABLES)? {
            let name = header.name()?;
            let variable = header.variable(&dimensions, records, if version == 1 { 4 } else { 8 });
            let variable = variable.map_err(|error| error.within(format_args!("{name:?}")))?;
            variables.insert(name, variable);
        }
        let growing: Vec<&Variable> = variables.values().filter(|own| own.grows).collect();
        let record_bytes = match growing[..] {
            [only] => only.bytes_from(1),
            _ => {
                let padded = growing.iter().map(|own| own.bytes_from(1).saturating_add(3) & !3);
                padded.fold(0, u64::saturating_add)
            }
        };
        let file = Self { context, source, variables, record_bytes };
        for (name, variable) in &file.variables {
            let (end, size) = (file.end_of(variable), source.size());
            if end > size {
                refuse!(BadFile, "it is cut off: {name:?} ends at byte {end}, in a file of {size}");
            }
        }
        Ok(file)
    }

    fn end_of(&self, variable: &Variable) -> u64 {
        let extent = match variable.shape.first() {
            Some(0) => return 0,
            Some(&records) if variable.grows => (records as u64 - 1)
                .saturating_mul(self.record_bytes)
                .saturating_add(variable.bytes_from(1)),
            _ => variable.bytes_from(0),
        };
        variable.start.saturating_add(extent)
    }

    /// Those at these positions along its first dimensions, which the caller has checked.
    pub fn bytes(&self, variable: &Variable, at: &[usize]) -> Result<Vec<u8>> {
        self.context.check()?;
        let size = variable.bytes_from(at.len());
        self.context.reserve(size)?;
        let mut bytes = Vec::with_capacity(size as usize);
        if variable.grows && at.is_empty() {
            for record in 0..variable.shape[0] {
                bytes.extend(self.bytes(variable, &[record])?);
            }
            return Ok(bytes);
        }
        bytes.resize(size as usize, 0);
        self.source.read_at(self.start_of(variable, at), &mut bytes)?;
        Ok(bytes)
    }

    /// The same, as numbers.
    pub fn numbers(&self, variable: &Variable, at: &[usize]) -> Result<Packed<'_>> {
        let coding = Coding { number: variable.encoding, is_big_endian: true };
        if variable.grows && at.is_empty() {
            return Ok(Packed::of_bytes(coding, self.bytes(variable, at)?));
        }
        let start = self.start_of(variable, at);
        let len = variable.bytes_from(at.len()) as usize / coding.number.width();
        Ok(Packed::fetched(coding, len, move |range, scratch| {
            let bytes = scratch.bytes(range.len());
            self.source.read_at(start + range.start as u64, bytes)?;
            Ok(&*bytes)
        }))
    }

    fn start_of(&self, variable: &Variable, at: &[usize]) -> u64 {
        let mut start = variable.start;
        for (rank, &position) in at.iter().enumerate() {
            let is_record = rank == 0 && variable.grows;
            let stride = if is_record { self.record_bytes } else { variable.bytes_from(rank + 1) };
            start += position as u64 * stride;
        }
        start
    }
}

impl Variable {
    /// The size of a part that spans its dimensions from this one on.
    fn bytes_from(&self, dimension: usize) -> u64 {
        let lengths = self.shape[dimension..].iter().map(|&length| length as u64);
        lengths.fold(self.encoding.width() as u64, u64::saturating_mul)
    }
}

struct Header<'a> {
    context: &'a dyn Context,
    stream: BufReader<Box<dyn Read + 'a>>,
    at: u64,
    size: u64,
    count_bytes: u64,
}

impl Header<'_> {
    fn damaged<T>(&self) -> Result<T> {
        refuse!(BadFile, "its netCDF header is damaged or cut off at byte {}", self.at)
    }

    /// With their padding, up to a multiple of 4, passed over.
    fn bytes(&mut self, count: u64) -> Result<Vec<u8>> {
        let padded = count.saturating_add(3) & !3;
        if padded > self.size - self.at {
            return self.damaged();
        }
        self.context.check()?;
        let mut bytes = vec![0; padded as usize];
        self.stream.read_exact(&mut bytes).or_else(|_| self.damaged())?;
        self.at += padded;
        bytes.truncate(count as usize);
        Ok(bytes)
    }

    fn number(&mut self, size: u64) -> Result<u64> {
        Ok(self.bytes(size)?.iter().fold(0, |high, &byte| high << 8 | u64::from(byte)))
    }

    fn count(&mut self) -> Result<u64> {
        self.number(self.count_bytes)
    }

    fn name(&mut self) -> Result<String> {
        let length = self.count()?;
        Ok(String::from_utf8_lossy(&self.bytes(length)?).into_owned())
    }

    /// The length of the list that follows. An absent one has no tag.
    fn list(&mut self, tag: u64) -> Result<u64> {
        match (self.number(4)?, self.count()?) {
            (0, 0) => Ok(0),
            (found, count) if found == tag => Ok(count),
            _ => self.damaged(),
        }
    }

    fn encoding(&mut self) -> Result<Number> {
        Ok(match self.number(4)? {
            1 => Number::Signed(1),
            2 | 7 => Number::Unsigned(1),
            3 => Number::Signed(2),
            4 => Number::Signed(4),
            5 => Number::Real(4),
            6 => Number::Real(8),
            8 => Number::Unsigned(2),
            9 => Number::Unsigned(4),
            10 => Number::Signed(8),
            11 => Number::Unsigned(8),
            _ => return self.damaged(),
        })
    }

    /// Passes over a list of attributes, and gives the only one that Exodus needs.
    fn element_type(&mut self) -> Result<Vec<u8>> {
        let mut found = Vec::new();
        for _ in 0..self.list(ATTRIBUTES)? {
            let name = self.name()?;
            let size = self.encoding()?.width() as u64;
            let count = self.count()?;
            let value = self.bytes(count.saturating_mul(size))?;
            if name == "elem_type" {
                found = value;
            }
        }
        Ok(found)
    }

    fn variable(
        &mut self,
        dimensions: &[u64],
        records: u64,
        offset_bytes: u64,
    ) -> Result<Variable> {
        let (mut shape, mut grows) = (Vec::new(), false);
        let count = self.count()?;
        if count > MOST_DIMENSIONS {
            return self.damaged();
        }
        for rank in 0..count {
            let length = match dimensions.get(self.count()? as usize) {
                Some(0) if rank == 0 => {
                    grows = true;
                    records
                }
                Some(&length @ 1..) => length,
                _ => return self.damaged(),
            };
            shape.push(length as usize);
        }
        let element_type = self.element_type()?;
        let encoding = self.encoding()?;
        // Its size, which overflows in a large file.
        self.count()?;
        let start = self.number(offset_bytes)?;
        Ok(Variable { shape, element_type, encoding, start, grows })
    }
}
