//! Decodes the arrays of an XML file: text, base64 or raw, compressed or not.

use std::ops::Range;
use std::rc::Rc;

use super::compressed::{Blocks, Compressor, wrong_size};
use super::encoded::{Encoded, cut_off};
use super::piece::{Array, Load, check_count};
use super::xml::Tag;
use crate::packed::{Coding, Number, Packed, unsigned};
use crate::source::Bytes;
use crate::text;
use engine::context::Context;
use engine::error::{Result, refusal, refuse};

/// An XML file, and how it stores its binary data.
pub struct Storage<'a> {
    context: &'a dyn Context,
    file: Bytes<'a>,
    is_big_endian: bool,
    /// Of each number of an array's header.
    header_bytes: usize,
    compressor: Option<String>,
    /// Where the appended data starts, and whether it is base64.
    appended: Option<(usize, bool)>,
    /// Of all appended arrays, ascending.
    offsets: Vec<usize>,
}

/// Where an array is in its file.
struct Place<'a> {
    storage: Rc<Storage<'a>>,
    number: Number,
    format: String,
    text: Range<usize>,
    offset: Option<usize>,
}

impl Load for Place<'_> {
    fn open(&self, count: usize) -> Result<Packed<'_>> {
        self.storage.decode(self, count)
    }
}

impl<'a> Storage<'a> {
    /// `root` is the `VTKFile` among `tags`.
    pub fn of(
        context: &'a dyn Context,
        file: Bytes<'a>,
        root: &Tag,
        tags: &[Tag],
    ) -> Result<Rc<Self>> {
        let appended = tags.iter().find(|tag| tag.name == "AppendedData").map(|tag| {
            let mark = memchr::memchr(b'_', &file[tag.text.clone()]).ok_or_else(cut_off)?;
            Ok((tag.text.start + mark + 1, tag.get("encoding") == Some("base64")))
        });
        let mut offsets: Vec<usize> =
            tags.iter().filter_map(|tag| tag.count("offset").transpose()).collect::<Result<_>>()?;
        offsets.sort_unstable();
        Ok(Rc::new(Self {
            context,
            is_big_endian: root.get("byte_order") == Some("BigEndian"),
            header_bytes: if root.get("header_type") == Some("UInt64") { 8 } else { 4 },
            compressor: root.get("compressor").filter(|name| !name.is_empty()).map(str::to_owned),
            appended: appended.transpose()?,
            offsets,
            file,
        }))
    }

    pub fn array(self: &Rc<Self>, tag: &Tag) -> Result<Array<'a>> {
        let name = tag.get("Name").unwrap_or_default();
        let components = tag.count("NumberOfComponents")?.unwrap_or(1);
        let Some(number) = number(tag.get("type").unwrap_or_default()) else {
            return Ok(Array { name: name.to_owned(), components, ..Array::default() });
        };
        let place = Place {
            storage: self.clone(),
            number,
            format: tag.get("format").unwrap_or("ascii").to_ascii_lowercase(),
            text: tag.text.clone(),
            offset: tag.count("offset")?,
        };
        let named = |(key, name): &(String, String)| {
            Some((key.strip_prefix("ComponentName")?.parse().ok()?, name.clone()))
        };
        Ok(Array {
            component_names: tag.attributes().iter().filter_map(named).collect(),
            structures: tag.get(super::meaning::ATTRIBUTE).map(str::to_owned),
            is_integer: number.is_integer(),
            ..Array::new(name, components, place)
        })
    }

    fn decode(&self, place: &Place, count: usize) -> Result<Packed<'_>> {
        let size = count.saturating_mul(place.number.width());
        self.context.limits().check_upload_bytes("its size", size as u64)?;
        let inline = &self.file[place.text.clone()];
        let stored = match (place.format.as_str(), self.appended.zip(place.offset)) {
            _ if count == 0 => return Ok(Packed::of_reals(Vec::new())),
            ("ascii", _) => return parse(self.context, inline, count).map(Packed::of_reals),
            ("binary", _) => Encoded::of_base64(inline)?,
            ("appended", Some(((start, is_base64), offset))) => {
                let rest = self.file[start..].get(offset..).ok_or_else(cut_off)?;
                if is_base64 {
                    let next =
                        self.offsets.get(self.offsets.partition_point(|&known| known <= offset));
                    let end = next.map(|next| next - offset).or_else(|| memchr::memchr(b'<', rest));
                    let text = end.and_then(|end| rest.get(..end)).ok_or_else(cut_off)?;
                    Encoded::of_base64(text)?
                } else {
                    Encoded::Raw(rest)
                }
            }
            (other, _) => refuse!(BadFile, "its format is {other:?}, and no data goes with that"),
        };
        let coding = Coding { number: place.number, is_big_endian: self.is_big_endian };
        match &self.compressor {
            Some(name) => self.blocks(name, stored)?.numbers(self.context, coding, size),
            None => self.plain(stored, coding, size),
        }
    }

    /// Some of the numbers of a header.
    fn header(&self, stored: &Encoded, ranks: Range<usize>) -> Result<Vec<usize>> {
        let width = self.header_bytes;
        if ranks.end > stored.len() / width {
            return Err(cut_off());
        }
        self.context.reserve(24 * ranks.len() as u64)?;
        let mut room = Vec::new();
        let words = stored.get(ranks.start * width..ranks.end * width, &mut room)?.chunks(width);
        Ok(words.map(|word| unsigned(word, self.is_big_endian) as usize).collect())
    }

    /// The header gives the size of the data that follows, which must be `size` bytes.
    fn plain<'b>(&self, stored: Encoded<'b>, coding: Coding, size: usize) -> Result<Packed<'b>> {
        let (announced, start) = (self.header(&stored, 0..1)?[0], self.header_bytes);
        if announced != size {
            return Err(wrong_size(announced, size));
        } else if stored.len() - start < size {
            return Err(cut_off());
        }
        Ok(match stored {
            Encoded::Raw(bytes) => Packed::of_bytes(coding, &bytes[start..][..size]),
            Encoded::Base64(text) => {
                Packed::fetched(coding, size / coding.number.width(), move |range, scratch| {
                    text.decode(start + range.start..start + range.end, &mut scratch.staged)
                })
            }
        })
    }

    /// The header gives the number of blocks, two sizes once unpacked, and the size of each.
    fn blocks<'b>(&self, compressor: &str, stored: Encoded<'b>) -> Result<Blocks<'b>> {
        let compressor = Compressor::named(compressor)?;
        let head = self.header(&stored, 0..3)?;
        let sizes = self.header(&stored, 3..head[0].saturating_add(3))?;
        let mut bounds = vec![(3 + sizes.len()) * self.header_bytes];
        for (rank, size) in sizes.into_iter().enumerate() {
            bounds.push(bounds[rank].saturating_add(size));
        }
        Ok(Blocks { compressor, stored, bounds, full: head[1], last: head[2] })
    }
}

/// `None` for texts and bits.
fn number(kind: &str) -> Option<Number> {
    let width = |prefix: &str| {
        let bits = kind.strip_prefix(prefix)?;
        ["8", "16", "32", "64"].iter().position(|known| *known == bits).map(|rank| 1 << rank)
    };
    let real = width("Float").filter(|&width| width >= 4).map(Number::Real);
    width("Int").map(Number::Signed).or(width("UInt").map(Number::Unsigned)).or(real)
}

fn parse(context: &dyn Context, words: &[u8], count: usize) -> Result<Vec<f64>> {
    context.reserve(8 * count.min(words.len()) as u64)?;
    let words = words.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let real = |word| {
        text::real(word).ok_or_else(|| refusal!(BadFile, "{} is not a number", text::quote(word)))
    };
    let values: Vec<f64> = words.map(real).collect::<Result<_>>()?;
    check_count(values.len(), count)?;
    Ok(values)
}
