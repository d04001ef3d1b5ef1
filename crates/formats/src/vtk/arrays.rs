//! Decodes the arrays of a VTK file: text, base64 or raw, compressed or not.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::xml::Tag;
use crate::text;
use engine::context::Context;
use engine::error::{Error, Result, refusal, refuse};

/// The most that zlib can shrink data by.
pub const BEST_COMPRESSION: usize = 1100;

/// How a file stores its binary data.
pub struct Storage {
    is_big_endian: bool,
    /// Of each number of an array's header.
    header_bytes: usize,
    compressor: Option<String>,
    /// Where the appended data starts, and whether it is base64.
    appended: Option<(usize, bool)>,
    /// Of all appended arrays, ascending.
    offsets: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Number {
    Signed(usize),
    Unsigned(usize),
    Real(usize),
}

pub struct Array {
    pub name: String,
    pub components: usize,
    /// Those that have one, by position.
    pub component_names: Vec<(usize, String)>,
    /// The text of our [attribute](super::meaning::ATTRIBUTE).
    pub structures: Option<String>,
    /// `None` for texts and bits.
    number: Option<Number>,
    format: String,
    text: Range<usize>,
    offset: Option<usize>,
}

fn cut_off() -> Error {
    refusal!(BadFile, "its data is cut off or damaged")
}

impl Storage {
    /// `root` is the `VTKFile` among `tags`.
    pub fn of(file: &[u8], root: &Tag, tags: &[Tag]) -> Result<Self> {
        let appended = tags.iter().find(|tag| tag.name == "AppendedData").map(|tag| {
            let mark = memchr::memchr(b'_', &file[tag.text.clone()]).ok_or_else(cut_off)?;
            Ok((tag.text.start + mark + 1, tag.get("encoding") == Some("base64")))
        });
        let mut offsets: Vec<usize> =
            tags.iter().filter_map(|tag| tag.count("offset").transpose()).collect::<Result<_>>()?;
        offsets.sort_unstable();
        Ok(Self {
            is_big_endian: root.get("byte_order") == Some("BigEndian"),
            header_bytes: if root.get("header_type") == Some("UInt64") { 8 } else { 4 },
            compressor: root.get("compressor").filter(|name| !name.is_empty()).map(str::to_owned),
            appended: appended.transpose()?,
            offsets,
        })
    }

    #[inline]
    fn unsigned(&self, bytes: &[u8]) -> u64 {
        let add = |sum: u64, &byte: &u8| sum << 8 | u64::from(byte);
        if self.is_big_endian { bytes.iter().fold(0, add) } else { bytes.iter().rev().fold(0, add) }
    }

    /// Takes one number of a header off `bytes`.
    fn header(&self, bytes: &mut &[u8]) -> Result<usize> {
        Ok(self.unsigned(bytes.split_off(..self.header_bytes).ok_or_else(cut_off)?) as usize)
    }

    /// The data that follows a header, which must be `size` bytes.
    fn unpack<'b>(
        &self,
        context: &dyn Context,
        mut bytes: &'b [u8],
        size: usize,
    ) -> Result<Cow<'b, [u8]>> {
        let wrong_size =
            |found: usize| refusal!(BadFile, "it has {found} bytes, where {size} are needed");
        match self.compressor.as_deref() {
            None => {
                let announced = self.header(&mut bytes)?;
                return (announced == size)
                    .then(|| bytes.get(..size).map(Cow::Borrowed).ok_or_else(cut_off))
                    .ok_or(wrong_size(announced))?;
            }
            Some("vtkZLibDataCompressor") => {}
            Some(other) => refuse!(
                Unsupported,
                "it is compressed by {other}: save it with zlib, or uncompressed"
            ),
        }
        let (blocks, _full, _last) =
            (self.header(&mut bytes)?, self.header(&mut bytes)?, self.header(&mut bytes)?);
        let mut sizes =
            bytes.split_off(..blocks.saturating_mul(self.header_bytes)).ok_or_else(cut_off)?;
        if size / BEST_COMPRESSION > bytes.len() {
            return Err(cut_off());
        }
        context.reserve(size as u64)?;
        let mut data = Vec::new();
        while !sizes.is_empty() && data.len() <= size {
            context.check()?;
            let block = bytes.split_off(..self.header(&mut sizes)?).ok_or_else(cut_off)?;
            let room = (size + 1 - data.len()) as u64;
            flate2::bufread::ZlibDecoder::new(block)
                .take(room)
                .read_to_end(&mut data)
                .map_err(|_| cut_off())?;
        }
        if data.len() == size { Ok(Cow::Owned(data)) } else { Err(wrong_size(data.len())) }
    }
}

/// A header and its data may be encoded one after the other, each with its own padding.
fn from_base64(text: &[u8]) -> Result<Vec<u8>> {
    let mut text = Cow::Borrowed(text.trim_ascii());
    if memchr::memchr3(b' ', b'\n', b'\t', &text).is_some() {
        text.to_mut().retain(|byte| !byte.is_ascii_whitespace());
    }
    let (mut bytes, mut rest) = (Vec::new(), &text[..]);
    while !rest.is_empty() {
        let end = memchr::memchr(b'=', rest)
            .map_or(rest.len(), |padding| (padding + 1).next_multiple_of(4));
        BASE64_STANDARD
            .decode_vec(rest.split_off(..end).ok_or_else(cut_off)?, &mut bytes)
            .map_err(|_| cut_off())?;
    }
    Ok(bytes)
}

impl Array {
    pub fn of(tag: &Tag) -> Result<Self> {
        let kind = tag.get("type").unwrap_or_default();
        let bytes = |prefix: &str| {
            ["8", "16", "32", "64"]
                .iter()
                .position(|bits| kind.strip_prefix(prefix) == Some(bits))
                .map(|rank| 1 << rank)
        };
        let real = bytes("Float").filter(|&bytes| bytes >= 4).map(Number::Real);
        let named = |(key, name): &(String, String)| {
            Some((key.strip_prefix("ComponentName")?.parse().ok()?, name.clone()))
        };
        Ok(Self {
            name: tag.get("Name").unwrap_or_default().to_owned(),
            components: tag.count("NumberOfComponents")?.unwrap_or(1),
            component_names: tag.attributes().iter().filter_map(named).collect(),
            structures: tag.get(super::meaning::ATTRIBUTE).map(str::to_owned),
            number: bytes("Int")
                .map(Number::Signed)
                .or(bytes("UInt").map(Number::Unsigned))
                .or(real),
            format: tag.get("format").unwrap_or("ascii").to_ascii_lowercase(),
            text: tag.text.clone(),
            offset: tag.count("offset")?,
        })
    }

    pub fn has_numbers(&self) -> bool {
        self.number.is_some() && self.components > 0
    }

    pub fn is_integer(&self) -> bool {
        !matches!(self.number, Some(Number::Real(_)))
    }

    /// Its values, shaped `[row][component]`. Integers are exact up to 2^53.
    pub fn read(
        &self,
        context: &dyn Context,
        file: &[u8],
        storage: &Storage,
        rows: usize,
    ) -> Result<Vec<f64>> {
        let count = rows.saturating_mul(self.components);
        self.decode(context, file, storage, count).map_err(|error| {
            error.within(format_args!("array {}", text::quote(self.name.as_bytes())))
        })
    }

    fn decode(
        &self,
        context: &dyn Context,
        file: &[u8],
        storage: &Storage,
        count: usize,
    ) -> Result<Vec<f64>> {
        let Some(number @ (Number::Signed(width) | Number::Unsigned(width) | Number::Real(width))) =
            self.number
        else {
            refuse!(Unsupported, "it does not hold numbers");
        };
        let size = count.saturating_mul(width);
        context.limits().check_upload_bytes("its size", size as u64)?;
        let inline = &file[self.text.clone()];
        let stored = match (self.format.as_str(), storage.appended.zip(self.offset)) {
            _ if count == 0 => return Ok(Vec::new()),
            ("ascii", _) => return parse(context, inline, count),
            ("binary", _) => Cow::Owned(from_base64(inline)?),
            ("appended", Some(((start, is_base64), offset))) => {
                let rest = file[start..].get(offset..).ok_or_else(cut_off)?;
                if is_base64 {
                    let next = storage
                        .offsets
                        .get(storage.offsets.partition_point(|&known| known <= offset));
                    let end = next.map(|next| next - offset).or_else(|| memchr::memchr(b'<', rest));
                    Cow::Owned(from_base64(
                        end.and_then(|end| rest.get(..end)).ok_or_else(cut_off)?,
                    )?)
                } else {
                    Cow::Borrowed(rest)
                }
            }
            (other, _) => refuse!(BadFile, "its format is {other:?}, and no data goes with that"),
        };
        let bytes = storage.unpack(context, &stored, size)?;
        context.reserve(8 * count as u64)?;
        let items = bytes.chunks_exact(width).map(|item| storage.unsigned(item));
        Ok(match number {
            Number::Real(8) if !storage.is_big_endian => {
                bytes.as_chunks().0.iter().map(|&item| f64::from_le_bytes(item)).collect()
            }
            Number::Real(8) => items.map(f64::from_bits).collect(),
            Number::Real(_) => items.map(|bits| f32::from_bits(bits as u32).into()).collect(),
            Number::Unsigned(_) => items.map(|value| value as f64).collect(),
            Number::Signed(_) => items
                .map(|bits| ((bits << (64 - 8 * width)).cast_signed() >> (64 - 8 * width)) as f64)
                .collect(),
        })
    }
}

fn parse(context: &dyn Context, words: &[u8], count: usize) -> Result<Vec<f64>> {
    context.reserve(8 * count.min(words.len()) as u64)?;
    let words = words.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let real = |word| {
        text::real(word).ok_or_else(|| refusal!(BadFile, "{} is not a number", text::quote(word)))
    };
    let values: Vec<f64> = words.map(real).collect::<Result<_>>()?;
    if values.len() != count {
        refuse!(BadFile, "it has {} values, where {count} are needed", values.len());
    }
    Ok(values)
}
