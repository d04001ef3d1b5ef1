//! The bytes of an XML file's array, raw or in base64, of which any part can be had by itself.

use std::borrow::Cow;
use std::ops::Range;

use base64::Engine;
use base64::engine::general_purpose::PAD;

use engine::checkpoint;
use engine::error::{Error, Result, refusal};

pub fn cut_off() -> Error {
    refusal!(BadFile, "its data is cut off or damaged")
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub fn base64_engine() -> impl Engine {
    base64::engine::Simd::standard(PAD)
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub fn base64_engine() -> impl Engine + Sync {
    base64::engine::GeneralPurpose::new(&base64::alphabet::STANDARD, PAD)
}

pub enum Encoded<'a> {
    Raw(&'a [u8]),
    Base64(Text<'a>),
}

pub struct Text<'a> {
    letters: Cow<'a, [u8]>,
    /// A header and its data may be encoded one after the other, each with its own padding. This
    /// has where each such stretch ends: in the letters, and in the bytes.
    ends: Vec<(usize, usize)>,
}

impl<'a> Encoded<'a> {
    pub fn of_base64(text: &'a [u8]) -> Result<Self> {
        let mut text = Cow::Borrowed(text.trim_ascii());
        if memchr::memchr3(b' ', b'\n', b'\t', &text).is_some() {
            checkpoint::ask(text.len())?;
            text.to_mut().retain(|byte| !byte.is_ascii_whitespace());
        }
        if !text.len().is_multiple_of(4) {
            return Err(cut_off());
        }
        let (mut ends, mut start, mut size) = (Vec::new(), 0, 0);
        while start < text.len() {
            let padding = memchr::memchr(b'=', &text[start..]).map(|at| start + at);
            let end = padding.map_or(text.len(), |at| (at + 1).next_multiple_of(4));
            let missing = padding.map_or(0, |at| end - at);
            if missing > 2 {
                return Err(cut_off());
            }
            size += (end - start) / 4 * 3 - missing;
            checkpoint::before_growth(&ends, 1);
            ends.push((end, size));
            start = end;
        }
        Ok(Self::Base64(Text { letters: text, ends }))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Raw(bytes) => bytes.len(),
            Self::Base64(text) => text.len(),
        }
    }

    /// Those within a range, which may be put in `room`.
    pub fn get<'s>(&'s self, range: Range<usize>, room: &'s mut Vec<u8>) -> Result<&'s [u8]> {
        match self {
            Self::Raw(bytes) => bytes.get(range).ok_or_else(cut_off),
            Self::Base64(text) => text.decode(range, room),
        }
    }
}

impl Text<'_> {
    fn len(&self) -> usize {
        self.ends.last().map_or(0, |&(_, size)| size)
    }

    /// Puts the bytes within a range in `room`.
    pub fn decode<'s>(&self, range: Range<usize>, room: &'s mut Vec<u8>) -> Result<&'s [u8]> {
        let Self { letters: text, ends } = self;
        if range.end > self.len() {
            return Err(cut_off());
        }
        // Four letters hold three bytes, so up to two more come before the range, and after it.
        if room.len() < range.len() + 8 {
            room.resize(range.len() + 8, 0);
        }
        let (mut at, mut filled, mut skipped) = (range.start, 0, 0);
        let mut rank = ends.partition_point(|&(_, size)| size <= at);
        while at < range.end {
            let (letter, byte) = rank.checked_sub(1).map_or((0, 0), |before| ends[before]);
            let end = range.end.min(ends[rank].1);
            let letters = letter + (at - byte) / 3 * 4..letter + (end - byte).div_ceil(3) * 4;
            skipped += (at - byte) % 3;
            let decoded = base64_engine().decode_slice(&text[letters], &mut room[filled..]);
            filled += decoded.map_err(|_| cut_off())?;
            (at, rank) = (end, rank + 1);
        }
        Ok(&room[skipped..][..range.len()])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_part_is_found_across_paddings_and_lines() {
        let encoded = Encoded::of_base64(b" YQ==YmNk\nZWY=Z2hp\n").unwrap();
        let all = b"abcdefghi";
        for start in 0..=all.len() {
            for end in start..=all.len() {
                assert_eq!(encoded.get(start..end, &mut Vec::new()).unwrap(), &all[start..end]);
            }
        }
        assert!(encoded.get(0..10, &mut Vec::new()).is_err());
    }
}
