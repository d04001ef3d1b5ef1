//! Goes through the lines of a result file, between which there may be binary data.

use std::borrow::Cow;
use std::ops::Deref;

use crate::source::Bytes;
use crate::{Source, text};
use engine::context::Context;
use engine::error::{Error, Result, refusal};

/// A whole file, which a reader keeps so as to parse only the values that are asked for.
pub enum Content<'a> {
    AsSent(Bytes<'a>),
    Decoded(String),
}

impl<'a> Content<'a> {
    pub fn decoded(context: &dyn Context, source: &Source, bytes: Bytes<'a>) -> Result<Self> {
        let changed = match source.decoder(context).text(&bytes)? {
            Cow::Borrowed(same) if same.len() == bytes.len() => None,
            other => Some(other.into_owned()),
        };
        Ok(changed.map_or(Self::AsSent(bytes), Self::Decoded))
    }
}

impl Deref for Content<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::AsSent(bytes) => bytes,
            Self::Decoded(text) => text.as_bytes(),
        }
    }
}

/// The lines that are not blank, without the blanks at their ends.
#[derive(Clone)]
pub struct Lines<'a> {
    bytes: &'a [u8],
    /// Where the next line starts.
    pub offset: usize,
    /// Where the last one did.
    start: usize,
    /// That of the last binary data, after which a line's number means nothing.
    binary_end: Option<usize>,
}

impl<'a> Lines<'a> {
    pub fn at(bytes: &'a [u8], offset: usize) -> Self {
        Self { bytes, offset, start: offset, binary_end: None }
    }

    /// The next `count` items of binary data, each of `size` bytes.
    pub fn binary(&mut self, count: usize, size: usize) -> Result<&'a [u8]> {
        (self.start, self.binary_end) = (self.offset, Some(self.offset));
        let taken = self.bytes[self.offset..].get(..count.saturating_mul(size));
        let taken = taken.ok_or_else(cut_off)?;
        self.offset += taken.len();
        self.binary_end = Some(self.offset);
        Ok(taken)
    }

    /// Whether the last thing that was read is a line.
    pub fn ends_in_text(&self) -> bool {
        self.binary_end != Some(self.offset)
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.offset..]
    }

    pub fn bytes_left(&self) -> usize {
        self.bytes.len() - self.offset
    }

    /// Puts the place of the last line in front of an error.
    pub fn blame(&self, error: Error) -> Error {
        match self.binary_end.is_some() {
            true => error.within(format_args!("byte {}", self.start)),
            false => {
                error.within(format_args!("line {}", text::line_number(self.bytes, self.start)))
            }
        }
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        while self.offset < self.bytes.len() {
            let rest = &self.bytes[self.offset..];
            let length = memchr::memchr(b'\n', rest).map_or(rest.len(), |end| end + 1);
            let line = rest[..length].trim_ascii_end();
            self.offset += length;
            if !line.is_empty() {
                self.start = self.offset - length;
                return Some(line);
            }
        }
        None
    }
}

pub fn cut_off() -> Error {
    refusal!(BadFile, "it ends in the middle of a block: it is cut off")
}

pub fn words(line: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> + Clone {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// Fortran drops the `E` from an exponent of three digits: `1.5-100`.
pub fn real(word: &[u8]) -> Option<f64> {
    text::real(word).or_else(|| {
        let (mantissa, exponent) = word.split_at(word.len().checked_sub(4)?);
        let is_one = matches!(exponent[0], b'+' | b'-') && mantissa.contains(&b'.');
        is_one.then(|| text::real([mantissa, b"E", exponent].concat()))?
    })
}

/// `what` names it in the error: `a node's number`.
pub fn whole(word: &[u8], what: &str) -> Result<i64> {
    text::integer(word).ok_or_else(|| refusal!(BadFile, "{} is not {what}", text::quote(word)))
}
