//! The words and the blocks of numbers of a legacy file.

use std::fmt::Display;

use crate::packed::{Coding, Number, Packed, unsigned};
use crate::text::{self, Decoder};
use engine::context::Context;
use engine::error::{Error, Result, refusal};

/// What an array is made of.
#[derive(Clone, Copy, PartialEq)]
pub enum Item {
    Number(Number),
    Bit,
    Text,
}

pub const INT: Item = Item::Number(Number::Signed(4));

pub struct Scanner<'a> {
    pub context: &'a dyn Context,
    decoder: Decoder<'a>,
    file: &'a [u8],
    at: usize,
    pub is_binary: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(context: &'a dyn Context, decoder: Decoder<'a>, file: &'a [u8]) -> Self {
        Self { context, decoder, file, at: 0, is_binary: false }
    }

    pub fn fault(&self, what: impl Display) -> Error {
        if self.is_binary {
            return refusal!(BadFile, "byte {}: {what}", self.at);
        }
        refusal!(BadFile, "line {}: {what}", text::line_number(self.file, self.at))
    }

    fn rest(&self) -> &'a [u8] {
        &self.file[self.at..]
    }

    /// What is left of the present line. `None` at the end of the file.
    pub fn line(&mut self) -> Option<&'a [u8]> {
        let rest = Some(self.rest()).filter(|rest| !rest.is_empty())?;
        let size = memchr::memchr(b'\n', rest).map_or(rest.len(), |end| end + 1);
        self.at += size;
        Some(rest[..size].trim_ascii())
    }

    /// Empty at the end of the file.
    #[inline]
    pub fn word(&mut self) -> &'a [u8] {
        let rest = self.rest().trim_ascii_start();
        let size = rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len());
        self.at = self.file.len() - rest.len() + size;
        &rest[..size]
    }

    /// The next word in capitals.
    pub fn keyword(&mut self) -> String {
        let word = self.word();
        String::from_utf8_lossy(&word[..word.len().min(60)]).to_ascii_uppercase()
    }

    /// Takes the next word if it is this keyword.
    pub fn takes(&mut self, keyword: &str) -> bool {
        let at = self.at;
        let is_next = self.word().eq_ignore_ascii_case(keyword.as_bytes());
        if !is_next {
            self.at = at;
        }
        is_next
    }

    pub fn line_goes_on(&self) -> bool {
        self.rest().iter().find(|byte| !b" \t\r".contains(byte)).is_some_and(|&byte| byte != b'\n')
    }

    pub fn unexpected(&self, word: &[u8], expected: &str) -> Error {
        if word.is_empty() {
            return self.fault(format_args!("it is cut off where {expected} should be"));
        }
        self.fault(format_args!("{} is not {expected}", text::quote(word)))
    }

    pub fn count(&mut self) -> Result<usize> {
        let word = self.word();
        let count = text::integer(word).and_then(|count| usize::try_from(count).ok());
        count.ok_or_else(|| self.unexpected(word, "a count"))
    }

    #[inline]
    fn real(&mut self) -> Result<f64> {
        let word = self.word();
        text::real(word).ok_or_else(|| self.unexpected(word, "a number"))
    }

    /// Numbers that are text in a binary file too.
    pub fn reals<const N: usize>(&mut self) -> Result<[f64; N]> {
        let mut values = [0.0; N];
        for value in &mut values {
            *value = self.real()?;
        }
        Ok(values)
    }

    pub fn name(&mut self) -> Result<String> {
        let word = self.word();
        self.spelt(word)
    }

    /// In a name, `%20` stands for the byte 0x20.
    pub fn spelt(&self, mut word: &[u8]) -> Result<String> {
        let digit = |byte: &u8| char::from(*byte).to_digit(16);
        let mut bytes = Vec::new();
        while let Some(&byte) = word.split_off_first() {
            if let (b'%', [high, low, rest @ ..]) = (byte, word)
                && let Some((high, low)) = digit(high).zip(digit(low))
            {
                bytes.push((16 * high + low) as u8);
                word = rest;
            } else {
                bytes.push(byte);
            }
        }
        self.decoder.name(&bytes)
    }

    pub fn item(&mut self) -> Result<Item> {
        let word = self.keyword();
        Ok(Item::Number(match word.as_str() {
            "BIT" => return Ok(Item::Bit),
            "STRING" | "UTF8_STRING" => return Ok(Item::Text),
            "CHAR" | "SIGNED_CHAR" | "VTKTYPEINT8" => Number::Signed(1),
            "UNSIGNED_CHAR" | "VTKTYPEUINT8" => Number::Unsigned(1),
            "SHORT" | "VTKTYPEINT16" => Number::Signed(2),
            "UNSIGNED_SHORT" | "VTKTYPEUINT16" => Number::Unsigned(2),
            "INT" | "VTKIDTYPE" | "VTKTYPEINT32" => Number::Signed(4),
            "UNSIGNED_INT" | "VTKTYPEUINT32" => Number::Unsigned(4),
            "LONG" | "LONG_LONG" | "VTKTYPEINT64" => Number::Signed(8),
            "UNSIGNED_LONG" | "UNSIGNED_LONG_LONG" | "VTKTYPEUINT64" => Number::Unsigned(8),
            "FLOAT" | "VTKTYPEFLOAT32" => Number::Real(4),
            "DOUBLE" | "VTKTYPEFLOAT64" => Number::Real(8),
            _ => return Err(self.unexpected(word.as_bytes(), "a type of data")),
        }))
    }

    /// The block that follows the present line. Texts are passed over, and give no value.
    pub fn values(&mut self, item: Item, count: usize) -> Result<Vec<f64>> {
        self.context.check()?;
        if self.is_binary || item == Item::Text {
            self.line();
        }
        let least_bytes = match item {
            Item::Number(number) if self.is_binary => count.saturating_mul(number.width()),
            Item::Bit if self.is_binary => count.div_ceil(8),
            _ => count,
        };
        let Some(bytes) = self.rest().get(..least_bytes) else {
            return Err(self.fault(format_args!("it is cut off: {count} values are announced")));
        };
        self.context.reserve(8 * count as u64)?;
        match item {
            Item::Text => (0..count).try_for_each(|_| self.skip_text()).map(|()| Vec::new()),
            _ if !self.is_binary => (0..count).map(|_| self.real()).collect(),
            Item::Number(number) => {
                self.at += bytes.len();
                Packed::of_bytes(Coding { number, is_big_endian: true }, bytes).to_vec(self.context)
            }
            Item::Bit => {
                self.at += bytes.len();
                Ok((0..count).map(|at| f64::from(bytes[at / 8] >> (7 - at % 8) & 1)).collect())
            }
        }
    }

    /// In a binary file, the first two bits of a text's length say how many bytes that has.
    fn skip_text(&mut self) -> Result<()> {
        let skipped = if self.is_binary {
            let rest = self.rest();
            let header = rest.first().and_then(|first| rest.get(..8 >> (first >> 6)));
            let size = header.map(|header| {
                let length = unsigned(header, true);
                header.len() + (length & (u64::MAX >> (66 - 8 * header.len()))) as usize
            });
            size.filter(|&size| size <= rest.len()).map(|size| self.at += size)
        } else {
            self.line().map(drop)
        };
        skipped.ok_or_else(|| self.fault("it is cut off within an array of texts"))
    }
}
