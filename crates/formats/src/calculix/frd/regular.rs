//! A block of values whose records all have one length, as CalculiX's have. Threads can then each
//! take a share of them. Any other block, a faulty one too, is read line by line.

use itertools::Itertools;

use super::fixed;
use super::records::{Coding, REAL_WIDTH, REALS_A_LINE, binary_integer, binary_real};
use crate::calculix::lines::real;
use crate::contents::{Patch, Points, runs_of};
use crate::tags::TagMap;
use engine::concept::BufferMut;
use engine::context::Context;
use engine::error::Result;
use engine::tasks::run_tasks;

/// Records in one task of the pool.
const TASK: usize = 4096;
/// The columns of a line's key and its node's number.
const MARGIN: usize = 13;

pub struct Records<'a> {
    pub bytes: &'a [u8],
    coding: Coding,
    /// The bytes of a record, its reals, and in text what ends each of its lines.
    length: usize,
    width: usize,
    line_end: &'static [u8],
}

impl<'a> Records<'a> {
    /// The `count` records at the start of `rest`, if they take the room that regular ones would.
    pub fn find(rest: &'a [u8], coding: Coding, count: usize, width: usize) -> Option<Self> {
        let first_end = MARGIN + REAL_WIDTH * width.min(REALS_A_LINE);
        let line_end: &[u8] = if rest.get(first_end) == Some(&b'\r') { b"\r\n" } else { b"\n" };
        let length = match coding {
            Coding::Binary(size) => 4 + size * width,
            Coding::Text(10) => {
                width.div_ceil(REALS_A_LINE) * (MARGIN + line_end.len()) + width * REAL_WIDTH
            }
            Coding::Text(_) => return None,
        };
        let (bytes, after) = rest.split_at_checked(count.checked_mul(length)?)?;
        let is_ended = matches!(coding, Coding::Binary(_)) || after.starts_with(b" -3");
        (is_ended && count > 0).then_some(Self { bytes, coding, length, width, line_end })
    }

    /// Whether each record of a text starts and ends where it should.
    pub fn are_framed(&self, context: &dyn Context) -> Result<bool> {
        let is_framed = |record: &[u8]| record.starts_with(b" -1") && record.ends_with(b"\n");
        let tasks = self.bytes.chunks(TASK * self.length).collect();
        let answers =
            run_tasks(context, tasks, |own: &[u8]| Ok(own.chunks(self.length).all(is_framed)))?;
        Ok(!answers.contains(&false))
    }

    /// `None` unless all are sound, and of nodes that the mesh has, in its order.
    pub fn patch(
        &self,
        context: &dyn Context,
        nodes: &TagMap,
        picked: &[usize],
    ) -> Result<Option<Patch>> {
        let count = self.bytes.len() / self.length;
        let mut columns: Vec<BufferMut<f64>> =
            picked.iter().map(|_| context.allocate(count)).try_collect()?;
        let mut shares = columns.iter_mut().map(|column| column.chunks_mut(TASK)).collect_vec();
        let mut tasks = Vec::new();
        for records in self.bytes.chunks(TASK * self.length) {
            tasks.push((records, shares.iter_mut().flat_map(Iterator::next).collect_vec()));
        }
        let read = |records: &[u8], mut columns: Vec<&mut [f64]>| {
            let (mut values, mut positions) = (vec![0.0; self.width], Vec::with_capacity(TASK));
            for (row, record) in records.chunks_exact(self.length).enumerate() {
                positions.push(nodes.get(self.read(record, &mut values)?)? as usize);
                for (column, &component) in columns.iter_mut().zip(picked) {
                    column[row] = values[component];
                }
            }
            Some(runs_of(positions))
        };
        let found = run_tasks(context, tasks, |(records, columns)| Ok(read(records, columns)))?;
        let Some(found) = found.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let runs = found.into_iter().flatten();
        let runs = runs
            .coalesce(|a, b| if a.end == b.start { Ok(a.start..b.end) } else { Err((a, b)) })
            .collect_vec();
        let are_in_order = runs.is_sorted_by(|a, b| a.end <= b.start);
        let columns = columns.into_iter().map(BufferMut::freeze).collect();
        Ok(are_in_order.then(|| Patch::new(runs, Points::One, columns)))
    }

    /// Gives the number of its node.
    #[inline]
    fn read(&self, record: &[u8], values: &mut [f64]) -> Option<i64> {
        if let Coding::Binary(size) = self.coding {
            for (rank, value) in values.iter_mut().enumerate() {
                *value = binary_real(&record[4 + rank * size..][..size]);
            }
            return Some(binary_integer(record));
        }
        let mut rest = record;
        let mut margin: &[u8] = b" -1";
        for values in values.chunks_mut(REALS_A_LINE) {
            let line = rest.split_off(..MARGIN + REAL_WIDTH * values.len())?;
            if !line.starts_with(margin) || rest.split_off(..self.line_end.len())? != self.line_end
            {
                return None;
            }
            for (value, word) in values.iter_mut().zip(line[MARGIN..].as_chunks().0) {
                *value = fixed::real(word).or_else(|| rare_real(word))?;
            }
            margin = b" -2          ";
        }
        fixed::whole(&record[3..MARGIN])
    }
}

/// Such as one that is next to zero, or NaN.
#[cold]
fn rare_real(word: &[u8]) -> Option<f64> {
    real(&word[word.iter().position(|&byte| byte != b' ')?..])
}
