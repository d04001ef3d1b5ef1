//! The kernel of an average: each cell adds its share to its nodes.
//!
//! A task owns a range of nodes, and goes through the cells that may touch them in ascending
//! order. So each node's sum has one order, however the nodes are shared among threads. Gauss
//! points are extrapolated on the way, with no field on cell nodes in between.

use std::ops::Range;

use super::kernel;
use crate::concept::layout::Shape;
use crate::concept::topology::{BUNDLE, NEARBY_NODES};
use crate::concept::{Buffer, BufferMut, EntitySet, Field, Topology};
use crate::context::Context;
use crate::element::Location;
use crate::error::Result;
use crate::prefetch::{AHEAD, prefetch};

/// Three sums and their count fill one AVX2 register.
const TOGETHER: usize = 3;
/// A task with fewer nodes would not pay for waking a thread.
const FEWEST_NODES: usize = 4096;

/// For each input, which has a value at each of the field's places, its mean over `cells` at each
/// node, or 0 if none is there. Also whether all means are finite.
pub fn node_means(
    context: &dyn Context,
    field: &Field,
    cells: &EntitySet,
    inputs: &[&[f64]],
) -> Result<(Vec<Buffer<f64>>, bool)> {
    if inputs.is_empty() {
        return Ok((Vec::new(), true));
    }
    // A refusal comes from the first cell that earns it, whichever task would meet it.
    for tile in field.places().tiles_of(cells) {
        Share::of(&tile.block.shape, field.location())?;
    }
    let topology = field.mesh().topology();
    let count = topology.node_count();
    let mut means: Vec<BufferMut<f64>> =
        inputs.iter().map(|_| context.allocate(count)).collect::<Result<_>>()?;
    let size = nodes_a_task(topology, inputs.len().div_ceil(TOGETHER));
    let mut tasks = Vec::new();
    for (inputs, means) in inputs.chunks(TOGETHER).zip(means.chunks_mut(TOGETHER)) {
        let mut rest: Vec<&mut [f64]> = means.iter_mut().map(|mean| &mut mean[..]).collect();
        for start in (0..count).step_by(size) {
            let nodes = start..count.min(start + size);
            let outs = rest.iter_mut().filter_map(|rest| rest.split_off_mut(..nodes.len()));
            tasks.push(Task { field, cells, outs: outs.collect(), nodes, inputs });
        }
    }
    // Asked for here, where the request can wait for memory, as a thread of the pool may not.
    let at_once = tasks.len().min(rayon::current_num_threads());
    context.reserve((at_once * size * size_of::<[f64; TOGETHER + 1]>()) as u64)?;
    let run = |task: Task| match *task.inputs {
        [only] => task.run::<1, 2>(context, [only], size),
        [first, second] => task.run::<3, 4>(context, [first, second, second], size),
        ref all => task.run::<3, 4>(context, [all[0], all[1], all[2]], size),
    };
    let finite = match count <= FEWEST_NODES {
        true => tasks.into_iter().map(run).collect::<Result<_>>()?,
        false => kernel::run_tasks(context, tasks, run)?,
    };
    Ok((means.into_iter().map(BufferMut::freeze).collect(), !finite.contains(&false)))
}

/// Short ranges keep their sums in the cache, but cells on a border are read twice. Where the
/// numbering has no order all cells are, so there are then only enough tasks for the threads.
fn nodes_a_task(topology: &Topology, walks: usize) -> usize {
    let (usual_span, count) = (topology.usual_span(), topology.node_count());
    let fewest = rayon::current_num_threads().div_ceil(walks);
    let parts = (count / (8 * usual_span.max(FEWEST_NODES))).max(1).next_multiple_of(fewest);
    count.div_ceil(parts).max(count.min(FEWEST_NODES)).max(1)
}

struct Task<'a> {
    field: &'a Field,
    cells: &'a EntitySet,
    nodes: Range<usize>,
    inputs: &'a [&'a [f64]],
    outs: Vec<&'a mut [f64]>,
}

impl Task<'_> {
    /// A node's `LANES` are a sum for each of the `COLUMNS`, and then the number of its cells.
    /// All tasks ask for room for `size` nodes, so that they reuse each other's memory.
    fn run<const COLUMNS: usize, const LANES: usize>(
        mut self,
        context: &dyn Context,
        inputs: [&[f64]; COLUMNS],
        size: usize,
    ) -> Result<bool> {
        let (topology, places) = (self.field.mesh().topology(), self.field.places());
        let mut room = BufferMut::<f64>::unfilled((size + SPARE) * LANES)?;
        let sums = &mut room.as_chunks_mut::<LANES>().0[..self.nodes.len() + SPARE];
        sums.fill([0.0; LANES]);
        let (first_node, mut scratch) = (self.nodes.start as u32, Vec::new());
        for (rank, span) in topology.bundle_spans().iter().enumerate() {
            if rank % 256 == 255 {
                context.check()?;
            }
            if span.end as usize <= self.nodes.start || self.nodes.end <= span.start as usize {
                continue;
            }
            let is_mixed =
                span.len() > self.nodes.len() && self.nodes.len() < topology.node_count();
            let runs = topology.runs_in(rank * BUNDLE..(rank + 1) * BUNDLE);
            let held = runs.flat_map(|run| self.cells.runs_in(run));
            for tile in held.flat_map(|run| places.tiles_in(run)) {
                let share = Share::of(&tile.block.shape, self.field.location())?;
                let cells = Cells {
                    count: tile.entities.len(),
                    nodes: topology.nodes_of_run(tile.entities),
                    first_node,
                    is_mixed,
                    is_scattered: span.len().min(self.nodes.len()) > NEARBY_NODES / 2,
                    values: inputs.map(|input| &input[tile.places.clone()]),
                };
                add_shares(&cells, share, &mut scratch, sums);
            }
        }
        Ok(divide(sums, &mut self.outs))
    }
}

/// Slots after a task's own nodes, which take what is meant for other tasks' nodes.
const SPARE: usize = crate::element::MAX_NODES;

/// What a cell gives to each of its nodes.
#[derive(Clone, Copy)]
enum Share<'a> {
    /// Its only value.
    Same,
    /// The value that it has for that node.
    Own,
    /// A sum over its points, by weights `[node][point]`.
    Weighted(&'a [f64]),
}

impl<'a> Share<'a> {
    fn of(shape: &'a Shape, location: Location) -> Result<Self> {
        Ok(match &shape.family {
            Some(family) if family.len() > 1 => Self::Weighted(family.extrapolation()?),
            _ if location == Location::CellNodes => Self::Own,
            _ => Self::Same,
        })
    }
}

/// Consecutive cells of one type and shape.
struct Cells<'a, const COLUMNS: usize> {
    count: usize,
    /// `[cell][node]`.
    nodes: &'a [u32],
    /// The node of the first sum.
    first_node: u32,
    /// Whether the task's own nodes and others follow each other in no order.
    is_mixed: bool,
    /// Whether their sums are too far apart to stay in the cache.
    is_scattered: bool,
    /// `[column][cell][point]`.
    values: [&'a [f64]; COLUMNS],
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn add_shares<const COLUMNS: usize, const LANES: usize>(
    cells: &Cells<'_, COLUMNS>,
    share: Share<'_>,
    scratch: &mut Vec<[f64; LANES]>,
    sums: &mut [[f64; LANES]],
) {
    // The common numbers of points stay in registers.
    match (share, cells.values[0].len() / cells.count) {
        (Share::Same, _) => cells.add_plain(|cell, _| cell, sums),
        (Share::Own, points) => cells.add_plain(|cell, node| cell * points + node, sums),
        (Share::Weighted(weights), 4) => cells.add_weighted(weights, &mut [[0.0; LANES]; 4], sums),
        (Share::Weighted(weights), 5) => cells.add_weighted(weights, &mut [[0.0; LANES]; 5], sums),
        (Share::Weighted(weights), 8) => cells.add_weighted(weights, &mut [[0.0; LANES]; 8], sums),
        (Share::Weighted(weights), points) => {
            scratch.resize(points, [0.0; LANES]);
            cells.add_weighted(weights, scratch, sums);
        }
    }
}

impl<const COLUMNS: usize> Cells<'_, COLUMNS> {
    /// Asks for the sums of a later cell. Each cell has `count` nodes.
    #[inline(always)]
    fn prefetch_ahead<T>(&self, cell: usize, count: usize, sums: &[T]) {
        if self.is_scattered {
            let first = if cell == 0 { 0 } else { cell * count + AHEAD };
            let end = self.nodes.len().min((cell + 1) * count + AHEAD);
            for node in self.nodes.get(first..end).unwrap_or_default() {
                // Other tasks' nodes take the last slot: a branch would often be guessed wrong.
                prefetch(sums, (node.wrapping_sub(self.first_node) as usize).min(sums.len() - 1));
            }
        }
    }

    #[inline(always)]
    fn add_plain<const LANES: usize>(
        &self,
        place: impl Fn(usize, usize) -> usize,
        sums: &mut [[f64; LANES]],
    ) {
        let own = sums.len() - SPARE;
        if self.is_mixed {
            // With so little to do for a node, a branch that is guessed wrong would cost more.
            self.add_at(place, |rank, position| rank.min(own + position), sums);
        } else {
            self.add_at(place, |rank, _| rank, &mut sums[..own]);
        }
    }

    /// `place` takes a cell's rank and `slot` a node's, each with the node's position in the cell.
    #[inline(always)]
    fn add_at<const LANES: usize>(
        &self,
        place: impl Fn(usize, usize) -> usize,
        slot: impl Fn(usize, usize) -> usize,
        sums: &mut [[f64; LANES]],
    ) {
        for (cell, nodes) in self.nodes.chunks_exact(self.nodes.len() / self.count).enumerate() {
            self.prefetch_ahead(cell, nodes.len(), sums);
            for (position, node) in nodes.iter().enumerate() {
                let mut share = [1.0; LANES];
                for (lane, values) in share.iter_mut().zip(self.values) {
                    *lane = values[place(cell, position)];
                }
                let rank = node.wrapping_sub(self.first_node) as usize;
                if let Some(sum) = sums.get_mut(slot(rank, position)) {
                    add(sum, share);
                }
            }
        }
    }

    /// `points` is room for one cell's values.
    #[inline(always)]
    fn add_weighted<const LANES: usize>(
        &self,
        weights: &[f64],
        points: &mut [[f64; LANES]],
        sums: &mut [[f64; LANES]],
    ) {
        let (own, width) = (sums.len() - SPARE, points.len());
        let sums = &mut sums[..own];
        // Hidden from the compiler, or it would treat the last lane apart and not as a vector.
        let one_cell: [f64; LANES] =
            std::hint::black_box(std::array::from_fn(|lane| f64::from(lane == COLUMNS)));
        for (cell, nodes) in self.nodes.chunks_exact(self.nodes.len() / self.count).enumerate() {
            self.prefetch_ahead(cell, nodes.len(), sums);
            for (column, values) in self.values.iter().enumerate() {
                for (point, &value) in points.iter_mut().zip(&values[cell * width..][..width]) {
                    point[column] = value;
                }
            }
            for (node, weights) in nodes.iter().zip(weights.chunks_exact(width)) {
                let Some(sum) = sums.get_mut(node.wrapping_sub(self.first_node) as usize) else {
                    continue;
                };
                let mut share = one_cell;
                for (point, weight) in points.iter().zip(weights) {
                    for lane in 0..LANES {
                        share[lane] = weight.mul_add(point[lane], share[lane]);
                    }
                }
                add(sum, share);
            }
        }
    }
}

#[inline(always)]
fn add<const LANES: usize>(sum: &mut [f64; LANES], share: [f64; LANES]) {
    for lane in 0..LANES {
        sum[lane] += share[lane];
    }
}

/// Returns whether all is finite.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn divide<const LANES: usize>(sums: &[[f64; LANES]], outs: &mut [&mut [f64]]) -> bool {
    const BATCH: usize = 512;
    let mut finiteness = kernel::Finiteness::default();
    for start in (0..outs[0].len()).step_by(BATCH) {
        for column in 0..LANES - 1 {
            let Some(out) = outs.get_mut(column) else { break };
            let batch = start..out.len().min(start + BATCH);
            for (mean, sum) in out[batch.clone()].iter_mut().zip(&sums[batch]) {
                let count = sum[LANES - 1];
                *mean = sum[column] / if count > 1.0 { count } else { 1.0 };
                finiteness.see(*mean);
            }
        }
    }
    finiteness.holds()
}
