//! The arithmetic of a turn, on a batch of places side by side.

use std::ops::Range;

use super::Entry;
use crate::concept::meaning::Form;
use crate::geometry::frame::Frame;
use crate::geometry::vector::Vector;

/// Places that are turned together.
pub const BATCH: usize = 16;

/// One number for each place of a batch.
type Lanes = [f64; BATCH];
/// `[new axis][old axis]`.
type Axes = [[Lanes; 3]; 3];

pub fn batches(run: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    run.clone().step_by(BATCH).map(move |start| start..run.end.min(start + BATCH))
}

/// The frame's axes at a batch of points. Gives the first point that is on the frame's axis.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn write_axes(frame: &Frame, [x, y, z]: [&[f64]; 3], axes: &mut Axes) -> Option<usize> {
    let (frame, mut on_axis) = (*frame, None);
    for lane in 0..x.len().min(BATCH) {
        let own = frame.axes([x[lane], y[lane], z[lane]]).unwrap_or_else(|| {
            on_axis.get_or_insert(lane);
            frame.axes_on_the_axis()
        });
        for (part, value) in axes.as_flattened_mut().iter_mut().zip(own.as_flattened()) {
            part[lane] = *value;
        }
    }
    on_axis
}

/// Where a matrix is among the entries.
pub struct Matrix<'a> {
    is_vector: bool,
    entries: &'a [Entry<'a>],
    /// By column and then row: the rank of the entry that holds it, and that entry's factor.
    sources: [[(usize, f64); 3]; 3],
}

impl<'a> Matrix<'a> {
    pub(super) fn new(form: Form, entries: &'a [Entry<'a>]) -> Self {
        let mut sources = [[(usize::MAX, 0.0); 3]; 3];
        for (rank, &Entry { old: (row, column), factor, .. }) in entries.iter().enumerate() {
            sources[column][row] = (rank, factor);
            if form == Form::SymmetricTensor {
                sources[row][column] = (rank, factor);
            }
        }
        Self { is_vector: form == Form::Vector, entries, sources }
    }

    /// By new entry and then old one: what the old one adds to the new one, for these axes.
    pub fn weights(&self, axes: [Vector; 3]) -> Vec<Vec<f64>> {
        let count = self.entries.len();
        let unit = |new| (0..count).map(|old| f64::from(u8::from(old == new))).collect();
        let mut weights: Vec<Vec<f64>> = (0..count).map(unit).collect();
        let mut rows: Vec<&mut [f64]> = weights.iter_mut().map(Vec::as_mut_slice).collect();
        self.turn(&axes.map(|axis| axis.map(|part| [part; BATCH])), &mut rows, 0..count);
        weights
    }

    /// Turns a batch of places of `outs`, which hold the entries' values.
    pub fn turn(&self, axes: &Axes, outs: &mut [&mut [f64]], batch: Range<usize>) {
        turn(self, axes, outs, batch);
    }
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn turn(matrix: &Matrix<'_>, axes: &Axes, outs: &mut [&mut [f64]], batch: Range<usize>) {
    // `[column][new row]`.
    let mut half = [[[0.0; BATCH]; 3]; 3];
    let columns = if matrix.is_vector { 1 } else { 3 };
    for (half, sources) in half.iter_mut().zip(&matrix.sources).take(columns) {
        let mut column = [[0.0; BATCH]; 3];
        for (lanes, &(rank, factor)) in column.iter_mut().zip(sources) {
            if let Some(out) = outs.get(rank) {
                scale(&out[batch.clone()], factor, lanes);
            }
        }
        let [x, y, z] = &column;
        for (half, axis) in half.iter_mut().zip(axes) {
            *half = dots(axis, [x, y, z]);
        }
    }
    for (entry, out) in matrix.entries.iter().zip(outs) {
        let (row, column) = entry.new;
        let turned = match matrix.is_vector {
            true => half[0][row],
            false => dots(&axes[column], [&half[0][row], &half[1][row], &half[2][row]]),
        };
        scale(&turned, entry.inverse, &mut out[batch.clone()]);
    }
}

#[inline(always)]
fn dots([a, b, c]: &[Lanes; 3], [x, y, z]: [&Lanes; 3]) -> Lanes {
    let mut sums = [0.0; BATCH];
    for lane in 0..BATCH {
        sums[lane] = a[lane] * x[lane] + b[lane] * y[lane] + c[lane] * z[lane];
    }
    sums
}

/// A whole batch takes a few vector instructions, with no loop.
#[inline(always)]
fn scale(from: &[f64], factor: f64, to: &mut [f64]) {
    match (from.first_chunk::<BATCH>(), to.first_chunk_mut::<BATCH>()) {
        (Some(from), Some(to)) => to.iter_mut().zip(from).for_each(|(to, x)| *to = factor * x),
        _ => to.iter_mut().zip(from).for_each(|(to, x)| *to = factor * x),
    }
}

/// Replaces some runs of `outs` with their weighted sums. One set of axes serves all their places.
pub fn mix(
    weights: &[Vec<f64>],
    outs: &mut [&mut [f64]],
    runs: impl Iterator<Item = Range<usize>>,
) {
    const LONG: usize = 128;
    let mut olds = [[0.0; LONG]; 9];
    for run in runs {
        for start in run.clone().step_by(LONG) {
            let batch = start..run.end.min(start + LONG);
            for (old, out) in olds.iter_mut().zip(outs.iter()) {
                old[..batch.len()].copy_from_slice(&out[batch.clone()]);
            }
            for (row, out) in weights.iter().zip(outs.iter_mut()) {
                let sums = &mut out[batch.clone()];
                sums.fill(0.0);
                for (weight, old) in row.iter().zip(&olds) {
                    sums.iter_mut().zip(old).for_each(|(sum, value)| *sum += weight * value);
                }
            }
        }
    }
}
