//! Binary numbers as a file stores them. Threads fetch them part by part, and convert each part
//! while it is in the cache, so that no whole copy is made on the way to a column.

#[cfg(test)]
mod tests;
mod words;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

pub use words::{Coding, Number, unsigned};

use engine::concept::{Buffer, BufferMut};
use engine::context::Context;
use engine::error::{Error, Result};
use engine::tasks::run_tasks;

/// The size of a part, which fits the second cache of a core.
const PART_BYTES: usize = 256 << 10;

/// Gives the bytes within a range, which it may put in the scratch.
type Fetch<'a> = dyn for<'s> Fn(Range<usize>, &'s mut Scratch) -> Result<&'s [u8]> + Sync + 'a;

enum Origin<'a> {
    Bytes(Cow<'a, [u8]>),
    Reals(Cow<'a, [f64]>),
    Fetched(Box<Fetch<'a>>),
}

/// Room for bytes, aligned for any number. It keeps its memory from one use to the next.
#[derive(Default)]
pub struct Scratch {
    words: Vec<u64>,
    /// For a second stage, such as the compressed form of the bytes.
    pub staged: Vec<u8>,
}

impl Scratch {
    /// They may hold old values.
    pub fn bytes(&mut self, count: usize) -> &mut [u8] {
        self.both(count).0
    }

    /// The same, with [`staged`](Self::staged).
    pub fn both(&mut self, count: usize) -> (&mut [u8], &mut Vec<u8>) {
        if self.words.len() < count.div_ceil(8) {
            self.words = vec![0; count.div_ceil(8)];
        }
        (&mut bytemuck::cast_slice_mut(&mut self.words)[..count], &mut self.staged)
    }
}

pub struct Packed<'a> {
    coding: Coding,
    origin: Origin<'a>,
    pub len: usize,
    /// Parts are cut at multiples of so many numbers, as if `lead` more came before the first.
    grain: usize,
    lead: usize,
}

impl<'a> Packed<'a> {
    pub fn of_bytes(coding: Coding, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        let bytes = bytes.into();
        let len = bytes.len() / coding.number.width();
        Self { coding, origin: Origin::Bytes(bytes), len, grain: 1, lead: 0 }
    }

    pub fn of_reals(reals: impl Into<Cow<'a, [f64]>>) -> Self {
        let reals = reals.into();
        let coding = Coding::native(Number::Real(8));
        Self { coding, len: reals.len(), origin: Origin::Reals(reals), grain: 1, lead: 0 }
    }

    /// The caller has checked that the file can hold `len` numbers.
    pub fn fetched(
        coding: Coding,
        len: usize,
        fetch: impl for<'s> Fn(Range<usize>, &'s mut Scratch) -> Result<&'s [u8]> + Sync + 'a,
    ) -> Self {
        Self { coding, origin: Origin::Fetched(Box::new(fetch)), len, grain: 1, lead: 0 }
    }

    /// For numbers that are stored in blocks of `grain`, of which the first has `lead` others.
    pub fn in_blocks(self, grain: usize, lead: usize) -> Self {
        Self { grain: grain.max(1), lead, ..self }
    }

    pub fn is_integer(&self) -> bool {
        self.coding.number.is_integer()
    }

    /// Integers are exact up to 2^53.
    pub fn reals(&self, context: &dyn Context) -> Result<BufferMut<f64>> {
        let mut reals = context.allocate(self.len)?;
        self.fill_columns(context, 1, vec![(0, &mut reals[..])])?;
        Ok(reals)
    }

    /// The same, for a list that is to be changed.
    pub fn to_vec(&self, context: &dyn Context) -> Result<Vec<f64>> {
        context.reserve(8 * self.len as u64)?;
        let mut reals = vec![0.0; self.len];
        self.fill_columns(context, 1, vec![(0, &mut reals[..])])?;
        Ok(reals)
    }

    /// For numbers that [are integers](Self::is_integer). Those from 2^63 on become negative.
    pub fn integers(&self, context: &dyn Context) -> Result<Vec<i64>> {
        context.reserve(8 * self.len as u64)?;
        let mut integers = vec![0; self.len];
        let mut rest = &mut integers[..];
        let tasks = self.parts(1).map(|part| (part.clone(), take(&mut rest, part.len()))).collect();
        self.sweep(context, tasks, |bytes, out| {
            words::integers(self.coding, bytes, out);
            Ok(())
        })?;
        Ok(integers)
    }

    /// Takes the numbers as rows of `width`. Each of `columns` is a position in a row, with a slot
    /// for each row.
    pub fn fill_columns(
        &self,
        context: &dyn Context,
        width: usize,
        mut columns: Vec<(usize, &mut [f64])>,
    ) -> Result<()> {
        let mut tasks = Vec::new();
        for part in self.parts(width) {
            let rows = part.len() / width;
            let shares = columns.iter_mut().map(|(column, rest)| (*column, take(rest, rows)));
            tasks.push((part, shares.collect::<Vec<_>>()));
        }
        self.sweep(context, tasks, |bytes, shares| {
            for (column, out) in shares {
                words::reals(self.coding, bytes, width, column, out);
            }
            Ok(())
        })
    }

    /// Takes the numbers as those of `count` items, counted from `first`, and fills `out` with their
    /// positions. `refuse` gets the first number that is no item's.
    pub fn fill_positions(
        &self,
        context: &dyn Context,
        (first, count): (i64, usize),
        mut out: &mut [u32],
        refuse: impl Fn(f64) -> Error + Sync,
    ) -> Result<()> {
        let tasks = self.parts(1).map(|part| (part.clone(), take(&mut out, part.len()))).collect();
        self.sweep(context, tasks, |bytes, out| {
            let Some(rank) = words::positions(self.coding, bytes, first, count as u64, out) else {
                return Ok(());
            };
            let mut wrong = [0.0];
            words::reals(
                self.coding,
                &bytes[rank * self.coding.number.width()..],
                1,
                0,
                &mut wrong,
            );
            Err(refuse(wrong[0]))
        })
    }

    /// Each is made of whole rows of `width`.
    fn parts(&self, width: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let fits = self.grain.is_multiple_of(width) && self.lead.is_multiple_of(width);
        let (unit, lead) = match fits {
            true => (self.grain, self.lead % self.grain),
            false => (self.grain.saturating_mul(width), 0),
        };
        let size = unit * (PART_BYTES / self.coding.number.width() / unit).max(1);
        let end = if self.len == 0 { 0 } else { lead + self.len };
        (0..end).step_by(size).map(move |start| {
            start.saturating_sub(lead)..end.min(start.saturating_add(size)) - lead
        })
    }

    /// Runs `convert` on the bytes of each part, with what goes with that part.
    fn sweep<T: Send>(
        &self,
        context: &dyn Context,
        tasks: Vec<(Range<usize>, T)>,
        convert: impl Fn(&[u8], T) -> Result<()> + Sync,
    ) -> Result<()> {
        let width = self.coding.number.width();
        let idle: Mutex<Vec<Scratch>> = Mutex::default();
        let lock = || idle.lock().unwrap_or_else(PoisonError::into_inner);
        run_tasks(context, tasks, |(part, own)| {
            let range = part.start * width..part.end * width;
            let fetch = match &self.origin {
                Origin::Bytes(bytes) => return convert(&bytes[range], own),
                Origin::Reals(reals) => return convert(bytemuck::cast_slice(&reals[part]), own),
                Origin::Fetched(fetch) => fetch,
            };
            let mut scratch = lock().pop().unwrap_or_default();
            if range.len() > size_of_val(&scratch.words[..]) {
                context.reserve(2 * range.len() as u64)?;
            }
            convert(fetch(range, &mut scratch)?, own)?;
            lock().push(scratch);
            Ok(())
        })?;
        Ok(())
    }
}

/// Lists of positions end to end. A single one is not copied.
pub fn joined(context: &dyn Context, mut lists: Vec<BufferMut<u32>>) -> Result<Buffer<u32>> {
    lists.retain(|list| !list.is_empty());
    if lists.len() == 1 {
        return Ok(lists.remove(0).freeze());
    }
    let mut all = context.allocate(lists.iter().map(|list| list.len()).sum())?;
    let mut rest = &mut all[..];
    for list in lists {
        take(&mut rest, list.len()).copy_from_slice(&list);
    }
    Ok(all.freeze())
}

/// Cuts so many slots off the start of `rest`.
fn take<'a, T>(rest: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    let (taken, later) = std::mem::take(rest).split_at_mut(count);
    *rest = later;
    taken
}
