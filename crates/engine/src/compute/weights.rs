//! The kernel of a conversion within cells: one small matrix, applied to each cell's values.

use std::ops::Range;

use itertools::Itertools;

use crate::concept::layout::Shape;
use crate::concept::topology::NEARBY_NODES;
use crate::element::CellType;
use crate::error::{Result, refusal};
use crate::prefetch::{AHEAD, prefetch};

/// Outputs computed together: two AVX2 registers.
const LANES: usize = 8;

/// Where the cells' input values are.
#[derive(Clone, Copy)]
pub enum Picks<'a> {
    /// At these nodes, `[cell][node]`.
    Nodes(&'a [u32]),
    /// One after another from this place.
    From(usize),
}

/// The matrix of one kind of cell, as `[group of LANES outputs][input][lane]`.
#[derive(Default)]
pub struct Weights {
    made_for: Option<(CellType, Option<Shape>, Shape)>,
    inputs: usize,
    outputs: usize,
    rows: Vec<[f64; LANES]>,
}

impl Weights {
    /// `gauss_points` is the input's shape, unless the input is at the cell's nodes.
    pub fn prepare(
        &mut self,
        cell_type: CellType,
        gauss_points: Option<&Shape>,
        to: &Shape,
    ) -> Result<()> {
        let same = |(kind, from, made): &(CellType, Option<Shape>, Shape)| {
            *kind == cell_type && from.as_ref() == gauss_points && made == to
        };
        if self.made_for.as_ref().is_some_and(same) {
            return Ok(());
        }
        let (inputs, outputs) =
            (gauss_points.map_or(cell_type.node_count(), |from| from.points), to.points);
        let mean = vec![1.0 / inputs as f64; inputs];
        let matrix = match (gauss_points.and_then(|from| from.family.as_ref()), &to.family) {
            (Some(family), _) => family.extrapolation()?,
            (None, Some(family)) => family.interpolation(),
            (None, None) => &mean,
        };
        if matrix.len() != inputs * outputs {
            return Err(refusal!(Internal, "the points of a {cell_type} do not fit its family"));
        }
        self.rows = vec![[0.0; LANES]; outputs.div_ceil(LANES) * inputs];
        for (at, &weight) in matrix.iter().enumerate() {
            let (output, input) = (at / inputs, at % inputs);
            self.rows[output / LANES * inputs + input][output % LANES] = weight;
        }
        (self.inputs, self.outputs) = (inputs, outputs);
        self.made_for = Some((cell_type, gauss_points.cloned(), to.clone()));
        Ok(())
    }

    /// Fills each of `outs` from one of `inputs`.
    pub fn apply(&self, picks: Picks, inputs: &[&[f64]], outs: &mut [&mut [f64]]) {
        if let Picks::Nodes(nodes) = picks
            && are_scattered(nodes)
        {
            for (inputs, outs) in inputs.chunks(3).zip(outs.chunks_mut(3)) {
                let gathered = Vec::from_iter(inputs.iter().map(|input| gather(input, nodes)));
                let gathered = Vec::from_iter(gathered.iter().map(Vec::as_slice));
                self.apply(Picks::From(0), &gathered, outs);
            }
            return;
        }
        let ((triples, rest), (out_triples, out_rest)) =
            (inputs.as_chunks::<3>(), outs.as_chunks_mut());
        for (inputs, outs) in triples.iter().zip(out_triples) {
            self.apply_together(picks, inputs, outs);
        }
        for (input, out) in rest.iter().zip(out_rest) {
            self.apply_together(picks, &[input], &mut [out]);
        }
    }

    /// Lanes past a cell's end land on the next cell, which overwrites them. The last cells have
    /// no room for that, and go through a longer array. A test for it in the loop would send all
    /// sums through the stack, which is four times slower where their slot straddles two pages.
    fn apply_together<const COLUMNS: usize>(
        &self,
        picks: Picks,
        inputs: &[&[f64]; COLUMNS],
        outs: &mut [&mut [f64]; COLUMNS],
    ) {
        let (length, excess) = (outs[0].len(), self.outputs.next_multiple_of(LANES) - self.outputs);
        let (count, roomy) = (length / self.outputs, length.saturating_sub(excess) / self.outputs);
        multiply(self, picks, 0..roomy, inputs, outs);
        if roomy < count {
            let last = (count - roomy) * self.outputs;
            let mut padded = vec![0.0; COLUMNS * (last + excess)];
            let mut parts = padded.chunks_exact_mut(last + excess);
            let mut parts = std::array::from_fn(|_| parts.next().unwrap_or_default());
            multiply(self, picks, roomy..count, inputs, &mut parts);
            for (out, part) in outs.iter_mut().zip(parts) {
                out[length - last..].copy_from_slice(&part[..last]);
            }
        }
    }

    /// Each sub-point is converted by itself.
    pub fn apply_by_sub_point(&self, count: usize, input: &[f64], out: &mut [f64]) {
        let cells =
            input.chunks_exact(self.inputs * count).zip(out.chunks_exact_mut(self.outputs * count));
        let layer = |point: usize| -> Range<usize> { point * count..(point + 1) * count };
        for (input, out) in cells {
            out.fill(0.0);
            for (output, point) in itertools::iproduct!(0..self.outputs, 0..self.inputs) {
                let weight = self.rows[output / LANES * self.inputs + point][output % LANES];
                let pairs = out[layer(output)].iter_mut().zip(&input[layer(point)]);
                pairs.for_each(|(slot, value)| *slot += weight * value);
            }
        }
    }

    /// `places` gives the input places of a cell. Several columns share each load of a place and
    /// of a weight, and their sums fill the time that one would wait for its own.
    #[inline(always)]
    fn multiply<const COLUMNS: usize, P: Iterator<Item = usize>>(
        &self,
        cells: Range<usize>,
        places: impl Fn(usize) -> P,
        inputs: &[&[f64]; COLUMNS],
        outs: &mut [&mut [f64]; COLUMNS],
    ) {
        // One length for all, so that one bounds check serves all.
        let (inputs, length) = (inputs.map(|input| &input[..inputs[0].len()]), outs[0].len());
        let mut outs = outs.each_mut().map(|out| &mut out[..length]);
        let groups = self.outputs.div_ceil(LANES);
        for (rank, cell) in cells.enumerate() {
            for group in 0..groups {
                let rows = &self.rows[group * self.inputs..][..self.inputs];
                let mut sums = [[0.0; LANES]; COLUMNS];
                for (row, place) in rows.iter().zip(places(cell)) {
                    for (sums, input) in sums.iter_mut().zip(inputs) {
                        for lane in 0..LANES {
                            sums[lane] = row[lane].mul_add(input[place], sums[lane]);
                        }
                    }
                }
                for (sums, out) in sums.iter().zip(&mut outs) {
                    out[rank * self.outputs + group * LANES..][..LANES].copy_from_slice(sums);
                }
            }
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn multiply<const COLUMNS: usize>(
    weights: &Weights,
    picks: Picks<'_>,
    cells: Range<usize>,
    inputs: &[&[f64]; COLUMNS],
    outs: &mut [&mut [f64]; COLUMNS],
) {
    let width = weights.inputs;
    match picks {
        Picks::Nodes(nodes) => {
            let own =
                |cell: usize| nodes[cell * width..][..width].iter().map(|&node| node as usize);
            weights.multiply(cells, own, inputs, outs);
        }
        Picks::From(first) => {
            let own = |cell: usize| first + cell * width..first + (cell + 1) * width;
            weights.multiply(cells, own, inputs, outs);
        }
    }
}

/// Judged by the first few.
fn are_scattered(nodes: &[u32]) -> bool {
    let ends = nodes.iter().take(AHEAD).minmax().into_option();
    ends.is_some_and(|(lowest, highest)| (highest - lowest) as usize > NEARBY_NODES)
}

/// In a loop this short, the waits for scattered nodes overlap.
fn gather(values: &[f64], nodes: &[u32]) -> Vec<f64> {
    let value = |(rank, &node): (usize, &u32)| {
        prefetch(values, *nodes.get(rank + AHEAD).unwrap_or(&node) as usize);
        values[node as usize]
    };
    nodes.iter().enumerate().map(value).collect()
}
