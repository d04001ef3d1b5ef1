//! The records of a block, which are in fixed columns or binary.

use std::ops::Range;

use super::fixed;
use crate::calculix::lines::{Lines, cut_off, real, whole, words};
use crate::text::quote;
use engine::error::{Result, refuse};

pub const REAL_WIDTH: usize = 12;
pub const REALS_A_LINE: usize = 6;

#[derive(Clone, Copy)]
pub enum Coding {
    /// With the columns that a node's number takes.
    Text(usize),
    /// With the bytes that a real takes.
    Binary(usize),
}

impl Coding {
    /// That of the block under this header.
    pub fn of(header: &[u8]) -> Result<Self> {
        Ok(match column(header, 73..75) {
            b"" | b"0" => Self::Text(5),
            b"1" => Self::Text(10),
            b"2" => Self::Binary(4),
            b"3" => Self::Binary(8),
            other => refuse!(BadFile, "{} is no format of a block", quote(other)),
        })
    }
}

/// Without its blanks. It is empty past the line's end.
pub fn column(line: &[u8], columns: Range<usize>) -> &[u8] {
    let end = columns.end.min(line.len());
    line[columns.start.min(end)..end].trim_ascii()
}

/// The whole number in some columns. `what` names it in the error.
#[inline]
pub fn whole_at(line: &[u8], columns: Range<usize>, what: &str) -> Result<i64> {
    match line.get(columns.clone()).and_then(fixed::whole) {
        Some(number) => Ok(number),
        None => whole(column(line, columns), what),
    }
}

/// The number of records that a header announces. A block of text may leave it out.
pub fn announced(header: &[u8], lines: &Lines) -> Result<Option<usize>> {
    let word = column(header, 24..36);
    if word.is_empty() && matches!(Coding::of(header)?, Coding::Text(_)) {
        return Ok(None);
    }
    let count = whole(word, "a number of records")?;
    match usize::try_from(count) {
        Ok(count) if count <= lines.bytes_left() / 4 => Ok(Some(count)),
        _ => refuse!(BadFile, "it announces {count} records, but is cut off or too short for them"),
    }
}

/// The first line of the next record, or `None` at the block's end.
pub fn next_record<'a>(lines: &mut Lines<'a>) -> Result<Option<&'a [u8]>> {
    let line = lines.next().ok_or_else(cut_off)?;
    match column(line, 0..3) {
        b"-1" => Ok(Some(line)),
        b"-3" => Ok(None),
        _ => {
            refuse!(BadFile, "{} stands where a record or the block's end, -3, should", quote(line))
        }
    }
}

/// The next line, which must have this key.
pub fn keyed<'a>(lines: &mut Lines<'a>, key: &str) -> Result<&'a [u8]> {
    let line = lines.next().ok_or_else(cut_off)?;
    if column(line, 0..3) != key.as_bytes() {
        refuse!(BadFile, "{} stands where a line that starts with {key} should", quote(line));
    }
    Ok(line)
}

#[inline]
pub fn binary_integer(bytes: &[u8]) -> i64 {
    bytes.first_chunk().map_or(0, |&own| i32::from_le_bytes(own).into())
}

/// Gives each node's number and its `width` reals to `take`, and counts them. Binary data needs `count`.
pub fn read_reals(
    lines: &mut Lines,
    coding: Coding,
    count: usize,
    width: usize,
    mut take: impl FnMut(i64, &[f64]) -> Result<()>,
) -> Result<usize> {
    let mut values = vec![0.0; width];
    let digits = match coding {
        Coding::Text(digits) => digits,
        Coding::Binary(size) => {
            let length = 4 + width * size;
            for record in lines.binary(count, length)?.chunks_exact(length) {
                for (value, bytes) in values.iter_mut().zip(record[4..].chunks_exact(size)) {
                    *value = binary_real(bytes);
                }
                take(binary_integer(record), &values)?;
            }
            return Ok(count);
        }
    };
    let mut found = 0;
    while let Some(first) = next_record(lines)? {
        let number = whole_at(first, 3..3 + digits, "a node's number")?;
        for (rank, values) in values.chunks_mut(REALS_A_LINE).enumerate() {
            let line = if rank == 0 { first } else { keyed(lines, "-2")? };
            let rest = line.get(3 + digits..).unwrap_or_default();
            if parse_reals(rest, values).is_none() {
                refuse!(BadFile, "{} is not {} reals", quote(rest), values.len());
            }
        }
        take(number, &values)?;
        found += 1;
    }
    Ok(found)
}

#[inline]
pub fn binary_real(bytes: &[u8]) -> f64 {
    match bytes.first_chunk() {
        Some(&double) => f64::from_le_bytes(double),
        None => bytes.first_chunk().map_or(0.0, |&single| f32::from_le_bytes(single).into()),
    }
}

fn parse_reals(text: &[u8], values: &mut [f64]) -> Option<()> {
    if text.len() == REAL_WIDTH * values.len() {
        for (value, word) in values.iter_mut().zip(text.as_chunks().0) {
            *value = fixed::real(word).or_else(|| real(word.trim_ascii()))?;
        }
        return Some(());
    }
    // Older builds for Windows write exponents of three digits, so a minus takes a further column.
    let mut rest = text;
    let next = || {
        let (word, after) = rest.split_at_checked(memchr::memchr(b'E', rest)? + 5)?;
        rest = after;
        word[word.len() - 3..].iter().all(u8::is_ascii_digit).then_some(word)
    };
    let is_wide = fill(values, std::iter::from_fn(next)).is_some() && rest.is_empty();
    if is_wide { Some(()) } else { fill(values, words(text)) }
}

/// `None` unless the words are as many reals as there are values.
fn fill<'a>(values: &mut [f64], mut words: impl Iterator<Item = &'a [u8]>) -> Option<()> {
    for value in values {
        *value = real(words.next()?.trim_ascii())?;
    }
    words.next().is_none().then_some(())
}
