//! The forms of bulk data: buffers, sets of entities, and runs of cells.

use std::ops::Range;

use base64::Engine;
use base64::prelude::BASE64_STANDARD as BASE64;
use bytemuck::Pod;
use serde_json::Value;

use super::{Form, Reader, Writer, malformed, object, take};
use engine::concept::{Buffer, BufferMut, EntitySet};
use engine::error::Result;

/// An array of up to this many bytes is not worth a file: it stands in its node.
const LARGEST_INLINE: u64 = 4 << 10;
/// A set of up to this many runs is stored as their bounds.
const MOST_RUNS: usize = 16;
/// How far back a run looks for an equal item, which bounds the work when all differ.
const RECENT_ITEMS: usize = 64;

impl<T: Pod + Send + Sync> Form for Buffer<T> {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        if self.bytes() <= LARGEST_INLINE {
            return Ok(BASE64.encode(bytemuck::cast_slice::<T, u8>(self)).into());
        }
        let first = writer.buffer(self)?;
        Ok(object!(writer; first: first, bytes: self.bytes()))
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        let Some(text) = value.as_str() else {
            return reader.buffer(take(value, "first", reader)?, take(value, "bytes", reader)?);
        };
        let bytes = BASE64.decode(text).ok().filter(|bytes| bytes.len() % size_of::<T>() == 0);
        let bytes = bytes.ok_or_else(malformed)?;
        let mut buffer = BufferMut::<T>::unfilled(bytes.len() / size_of::<T>())?;
        bytemuck::cast_slice_mut(&mut buffer).copy_from_slice(&bytes);
        Ok(buffer.freeze())
    }
}

impl Form for EntitySet {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        let runs: Vec<_> =
            self.runs().take(MOST_RUNS + 1).map(|run| (run.start, run.end)).collect();
        if runs.len() <= MOST_RUNS {
            return runs.save(writer);
        }
        let (first_word, words) = self.words();
        Ok(object!(writer; first_word: first_word, words: Buffer::from(words.to_vec())))
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        if value.is_array() {
            let runs = Vec::<(usize, usize)>::load(value, reader)?;
            return Ok(Self::from_ranges(runs.into_iter().map(|(start, end)| start..end)));
        }
        let words: Buffer<u64> = take(value, "words", reader)?;
        Ok(Self::from_words(take(value, "first_word", reader)?, &words))
    }
}

/// Ranges that each carry an item. A mesh whose cell types alternate has one for every cell, so
/// they are an array of `[start, end, position among the items]`.
impl<T: Form + Clone + PartialEq> Form for Runs<T> {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        let (mut items, mut runs) = (Vec::<T>::new(), Vec::with_capacity(3 * self.0.len()));
        for (range, item) in &self.0 {
            let back = items.iter().rev().take(RECENT_ITEMS).position(|known| known == item);
            items.extend(back.is_none().then(|| item.clone()));
            runs.extend(
                [range.start, range.end, items.len() - 1 - back.unwrap_or(0)].map(|n| n as u64),
            );
        }
        Ok(object!(writer; items: items, runs: Buffer::from(runs)))
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        let (items, runs): (Vec<T>, Buffer<u64>) =
            (take(value, "items", reader)?, take(value, "runs", reader)?);
        let run = |&[start, end, item]: &[u64; 3]| {
            Ok((
                start as usize..end as usize,
                items.get(item as usize).ok_or_else(malformed)?.clone(),
            ))
        };
        runs.as_chunks().0.iter().map(run).collect::<Result<_>>().map(Self)
    }
}

pub struct Runs<T>(pub Vec<(Range<usize>, T)>);

pub fn take_runs<T: Form + Clone + PartialEq>(
    value: &Value,
    key: &str,
    reader: &Reader,
) -> Result<Vec<(Range<usize>, T)>> {
    take(value, key, reader).map(|Runs(runs)| runs)
}
