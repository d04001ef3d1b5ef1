//! Columns of equal length, row by row, as viewers' files have them.

use std::ops::Range;

use engine::concept::BufferMut;
use engine::context::Context;
use engine::error::Result;
use engine::tasks::run_tasks;

/// Rows in one task of the pool.
const TASK: usize = 1 << 13;

pub fn all_rows(context: &dyn Context, columns: &[&[f64]]) -> Result<BufferMut<f64>> {
    let mut rows = context.allocate(columns[0].len() * columns.len())?;
    let tasks = rows.chunks_mut(TASK * columns.len()).zip((0..).step_by(TASK)).collect();
    run_tasks(context, tasks, |(rows, first)| {
        write_rows(columns, first, rows);
        Ok(())
    })?;
    Ok(rows)
}

/// Some of the bytes of [`all_rows`]. `room` keeps its memory from one call to the next.
pub fn some_bytes<'a>(columns: &[&[f64]], bytes: Range<usize>, room: &'a mut Vec<f64>) -> &'a [u8] {
    let row_bytes = columns.len() * size_of::<f64>();
    let rows = bytes.start / row_bytes..bytes.end.div_ceil(row_bytes);
    room.resize(rows.len() * columns.len(), 0.0);
    write_rows(columns, rows.start, room);
    &bytemuck::cast_slice(room)[bytes.start % row_bytes..][..bytes.len()]
}

fn write_rows(columns: &[&[f64]], first: usize, rows: &mut [f64]) {
    for (rank, column) in columns.iter().enumerate() {
        for (row, &value) in rows.chunks_exact_mut(columns.len()).zip(&column[first..]) {
            row[rank] = value;
        }
    }
}
