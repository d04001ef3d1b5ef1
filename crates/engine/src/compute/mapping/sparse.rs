//! Makes, multiplies by and solves with sparse matrices. No sum depends on the number of threads.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use crate::concept::weights::Sparse;
use crate::concept::{Buffer, BufferMut};
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::tasks::run_tasks;

const ITEMS_A_TASK: usize = 1 << 10;
const ROWS_A_TASK: usize = 1 << 13;
/// A mass matrix is well conditioned on any mesh: linear cells take 50, and HEXA20 some hundreds.
const MOST_ITERATIONS: usize = 5000;
const RESIDUAL: f64 = 1e-15;

/// Some rows, while they are written.
#[derive(Default)]
pub struct Rows {
    ends: Vec<usize>,
    columns: Vec<u32>,
    values: Vec<f64>,
    /// A hash table of the columns of one row, which gives their positions.
    seen: Vec<usize>,
}

impl Rows {
    pub fn reserve(&mut self, entries: usize) {
        self.columns.reserve(entries);
        self.values.reserve(entries);
    }

    /// Once all are written.
    pub fn shrink(&mut self) {
        self.columns.shrink_to_fit();
        self.values.shrink_to_fit();
        self.seen = Vec::new();
    }

    #[inline]
    pub fn add(&mut self, column: usize, value: f64) {
        self.columns.push(column as u32);
        self.values.push(value);
    }

    #[inline]
    pub fn add_all(&mut self, columns: &[u32], values: &[f64]) {
        self.columns.extend_from_slice(columns);
        self.values.extend_from_slice(values);
    }

    /// Ends a row. Its entries in one column add up.
    pub fn end_row(&mut self) {
        const FREE: usize = usize::MAX;
        let start = self.ends.last().copied().unwrap_or(0);
        let slots = (2 * (self.columns.len() - start)).next_power_of_two();
        self.seen.clear();
        self.seen.resize(slots, FREE);
        let mut end = start;
        for at in start..self.columns.len() {
            let (column, value) = (self.columns[at], self.values[at]);
            let mut slot = FixedState::default().hash_one(column) as usize & (slots - 1);
            while self.seen[slot] != FREE && self.columns[self.seen[slot]] != column {
                slot = (slot + 1) & (slots - 1);
            }
            if self.seen[slot] == FREE {
                self.seen[slot] = end;
                self.columns[end] = column;
                self.values[end] = value;
                end += 1;
            } else {
                self.values[self.seen[slot]] += value;
            }
        }
        self.columns.truncate(end);
        self.values.truncate(end);
        self.end_distinct_row();
    }

    /// Ends a row whose entries are left as they are.
    #[inline]
    pub fn end_distinct_row(&mut self) {
        self.ends.push(self.columns.len());
    }
}

/// `write` adds the rows of each of `count` items, with a scratch value of its own.
pub fn build<S: Default>(
    context: &dyn Context,
    count: usize,
    write: impl Fn(&mut S, usize, &mut Rows) -> Result<()> + Sync,
) -> Result<Sparse> {
    let parts = run_tasks(context, (0..count).step_by(ITEMS_A_TASK).collect(), |first| {
        let (mut scratch, mut rows) = (S::default(), Rows::default());
        for item in first..count.min(first + ITEMS_A_TASK) {
            write(&mut scratch, item, &mut rows)?;
        }
        rows.shrink();
        Ok(rows)
    })?;
    let height = parts.iter().map(|part| part.ends.len()).sum();
    assemble(context, height, &Vec::from_iter(&parts), 0..height)
}

/// `numbers` gives each row of the parts its own place in the matrix. The other rows are empty.
pub fn assemble(
    context: &dyn Context,
    height: usize,
    parts: &[&Rows],
    mut numbers: impl Iterator<Item = usize>,
) -> Result<Sparse> {
    // For each row: its part, its start there, and its length.
    let mut origins = context.allocate::<[usize; 3]>(height)?;
    let origins = &mut origins[..];
    origins.fill([0; 3]);
    for (rank, part) in parts.iter().enumerate() {
        context.check()?;
        let mut start = 0;
        for (&end, number) in part.ends.iter().zip(&mut numbers) {
            origins[number] = [rank, start, end - start];
            start = end;
        }
    }
    let mut offsets = context.allocate::<u64>(height + 1)?;
    let mut total: usize = 0;
    offsets[0] = 0;
    for (offset, [_, _, length]) in offsets[1..].iter_mut().zip(&*origins) {
        total += length;
        *offset = total as u64;
    }
    let mut columns = context.allocate::<u32>(total)?;
    let mut values = context.allocate::<f64>(total)?;
    let (mut tasks, mut rest) = (Vec::new(), (&mut columns[..], &mut values[..]));
    for (first, origins) in (0..).step_by(ROWS_A_TASK).zip(origins.chunks(ROWS_A_TASK)) {
        let length = (offsets[first + origins.len()] - offsets[first]) as usize;
        let (columns, values) = (rest.0.split_at_mut(length), rest.1.split_at_mut(length));
        tasks.push((origins, columns.0, values.0));
        rest = (columns.1, values.1);
    }
    run_tasks(context, tasks, |(origins, columns, values)| {
        let mut at = 0;
        for &[part, start, length] in origins.iter().filter(|[_, _, length]| *length > 0) {
            columns[at..][..length].copy_from_slice(&parts[part].columns[start..][..length]);
            values[at..][..length].copy_from_slice(&parts[part].values[start..][..length]);
            at += length;
        }
        Ok(())
    })?;
    Ok(Sparse { offsets: offsets.freeze(), columns: columns.freeze(), values: values.freeze() })
}

pub fn product(context: &dyn Context, matrix: &Sparse, by: &[f64]) -> Result<BufferMut<f64>> {
    let mut product = context.allocate(matrix.offsets.len() - 1)?;
    multiply(context, matrix, by, &mut product)?;
    Ok(product)
}

fn multiply(context: &dyn Context, matrix: &Sparse, by: &[f64], out: &mut [f64]) -> Result<()> {
    let (offsets, columns, values) = (&matrix.offsets[..], &matrix.columns[..], &matrix.values[..]);
    let tasks = out.chunks_mut(ROWS_A_TASK).zip((0..).step_by(ROWS_A_TASK)).collect();
    run_tasks(context, tasks, |(out, first): (&mut [f64], usize)| {
        for (slot, ends) in out.iter_mut().zip(offsets[first..].windows(2)) {
            let row = ends[0] as usize..ends[1] as usize;
            let terms = columns[row.clone()].iter().zip(&values[row]);
            *slot = terms.fold(0.0, |sum, (&column, value)| sum + value * by[column as usize]);
        }
        Ok(())
    })?;
    Ok(())
}

/// By conjugate gradients. The matrix is symmetric and positive, but for empty rows, which get 0.
pub fn solve(
    context: &dyn Context,
    mass: &Sparse,
    mut rest: BufferMut<f64>,
) -> Result<Buffer<f64>> {
    let inverse = |row: usize| {
        let entries = mass.offsets[row] as usize..mass.offsets[row + 1] as usize;
        let at = mass.columns[entries.clone()].iter().position(|&column| column as usize == row);
        let diagonal = at.map_or(0.0, |at| mass.values[entries.start + at]);
        if diagonal > 0.0 { 1.0 / diagonal } else { 0.0 }
    };
    let rest = &mut rest[..];
    let inverses: Vec<f64> = (0..rest.len()).map(inverse).collect();
    // Values near 1 keep their squares in range.
    let guesses = rest.iter().zip(&inverses).map(|(own, inverse)| (own * inverse).abs());
    let unit = guesses.fold(f64::MIN_POSITIVE, f64::max);
    rest.iter_mut().for_each(|own| *own /= unit);
    let size = |rest: &[f64]| -> f64 {
        rest.iter().zip(&inverses).map(|(own, inverse)| own * own * inverse).sum()
    };
    let [mut found, mut way, mut image] = [(); 3].map(|()| vec![0.0; rest.len()]);
    let (first, mut now, mut before) = (size(rest), size(rest), f64::INFINITY);
    for _ in 0..MOST_ITERATIONS {
        if now <= RESIDUAL * RESIDUAL * first {
            return Ok(found.iter().map(|own| own * unit).collect());
        }
        context.check()?;
        let turn = now / before;
        for (way, (own, inverse)) in way.iter_mut().zip(rest.iter().zip(&inverses)) {
            *way = own * inverse + turn * *way;
        }
        multiply(context, mass, &way, &mut image)?;
        let step = now / way.iter().zip(&image).map(|(a, b)| a * b).sum::<f64>();
        if !step.is_finite() {
            break;
        }
        found.iter_mut().zip(&way).for_each(|(own, way)| *own += step * way);
        rest.iter_mut().zip(&image).for_each(|(own, image)| *own -= step * image);
        (before, now) = (now, size(rest));
    }
    refuse!(
        EvaluationFailed,
        "no values at the nodes keep the integral: cells of the target fold over themselves, or \
         the values are too large"
    )
}
