//! The damage of stresses under unit loads, each times its history. A place's stress is made for a
//! stretch of time, counted and dropped.

use std::sync::Arc;

use super::Assessment;
use super::miner::Patch;
use super::rainflow::OpenPoints;
use super::signal::Signal;
use super::stress::{ReadScratch, Reader, Reading, Support};
use crate::concept::Field;
use crate::context::Context;
use crate::error::{Error, Result, refuse};
use crate::tasks::run_tasks;

/// Places in one task.
const PATCH: usize = 256;
/// Instants whose sums stay in registers.
const LANES: usize = 32;
/// Blocks of instants that are counted together. Their tensors fit the first-level cache.
const BLOCKS_TOGETHER: usize = 16;
/// About so many products lie between two checks for cancellation.
const WORK_BETWEEN_CHECKS: usize = 1 << 18;

type Block = [f64; LANES];

pub struct UnitLoad<'a> {
    pub stress: Arc<Field>,
    pub history: Signal<'a>,
}

pub fn damage(context: &dyn Context, assessment: &Assessment, loads: &[UnitLoad]) -> Result<Field> {
    let blocks = history_blocks(context, loads)?;
    let support = assessment.support(context, loads[0].stress.clone())?;
    if loads.len() > 1 {
        support.check_linear()?;
    }
    let mut readings: Vec<Reading> = Vec::new();
    for (rank, load) in loads.iter().enumerate() {
        let reading = support.reading(context, &assessment.counted, &load.stress);
        readings.push(reading.map_err(in_load(rank))?);
    }
    let mut readers = Vec::new();
    for (rank, (load, reading)) in loads.iter().zip(&readings).enumerate() {
        context.check()?;
        readers.push(support.reader(context, &load.stress, reading).map_err(in_load(rank))?);
    }
    let patches = run_tasks(context, Patch::all(context, &support, PATCH)?, |mut patch| {
        count(context, assessment, &support, &readers, &blocks, &mut patch)?;
        Ok(patch)
    })?;
    readers.iter().for_each(|reader| reader.warn_of_asymmetry(context));
    assessment.finish(context, &support, &patches)
}

fn in_load(rank: usize) -> impl Fn(Error) -> Error {
    move |error| error.within(format_args!("unit load {}", rank + 1))
}

/// The loads' values, by block of instants and then by load. The last value fills the last block,
/// which adds no cycle.
fn history_blocks(context: &dyn Context, loads: &[UnitLoad]) -> Result<Vec<Block>> {
    let length = loads.iter().map(|load| load.history.values.len()).max().unwrap_or(0);
    if length < 2 {
        refuse!(InvalidArgument, "at least one unit load needs a history of two values or more");
    }
    let mut instants = None;
    for (number, UnitLoad { history, .. }) in (1..).zip(loads) {
        let own = history.values.len();
        if own != 1 && own != length {
            refuse!(
                InvalidArgument,
                "unit load {number} has {own} values, and another has {length}"
            );
        }
        if own > 1
            && let Some(own) = history.instants
            && own != *instants.get_or_insert(own)
        {
            refuse!(
                InvalidArgument,
                "unit load {number} is a function of other instants than an earlier one: tabulate \
                 them at the same"
            );
        }
    }
    let count = length.div_ceil(LANES) * loads.len();
    context.limits().check_entities("the number of the loads' values", (count * LANES) as u64)?;
    context.reserve((count * size_of::<Block>()) as u64)?;
    let mut blocks = Vec::with_capacity(count);
    for start in (0..length).step_by(LANES) {
        context.check()?;
        for load in loads {
            let values = &load.history.values;
            blocks.push(std::array::from_fn(|lane| values[(start + lane).min(values.len() - 1)]));
        }
    }
    Ok(blocks)
}

fn count(
    context: &dyn Context,
    assessment: &Assessment,
    support: &Support,
    readers: &[Reader],
    blocks: &[Block],
    patch: &mut Patch,
) -> Result<()> {
    const STRETCH: usize = BLOCKS_TOGETHER * LANES;
    let loads = readers.len();
    let components = if assessment.counted.equivalent.is_some() { 6 } else { 1 };
    let units = unit_stresses(context, readers, components, patch)?;
    let (mut miner, mut open) = (assessment.miner(support), OpenPoints::default());
    let (mut parts, mut others) = (vec![[0.0; STRETCH]; components], Default::default());
    let mut work = 0;
    for (offset, units) in patch.offsets.clone().into_iter().zip(units.chunks(components * loads)) {
        let mut doubts = [0.0; STRETCH];
        open.clear();
        for blocks in blocks.chunks(BLOCKS_TOGETHER * loads) {
            work += blocks.len() * LANES;
            if work >= WORK_BETWEEN_CHECKS {
                context.check()?;
                work = 0;
            }
            let length = blocks.len() / loads * LANES;
            let mut sums: [&[f64]; 6] = [&[]; 6];
            for ((sum, part), units) in sums.iter_mut().zip(&mut parts).zip(units.chunks(loads)) {
                superpose(units, blocks, part.as_chunks_mut().0);
                *sum = &part[..length];
            }
            miner.advance(patch, offset, &mut open, length, |stresses| {
                assessment.counted.compute(&sums[..components], stresses, &mut doubts, &mut others);
            })?;
        }
        patch.doubts[offset] = doubts.into_iter().filter(|&doubt| doubt > 0.0).fold(0.0, f64::max);
        miner.close(patch, offset, &open)?;
    }
    Ok(())
}

/// By place of the patch, then by component, then by load.
fn unit_stresses(
    context: &dyn Context,
    readers: &[Reader],
    components: usize,
    patch: &Patch,
) -> Result<Vec<f64>> {
    let width = components * readers.len();
    context.reserve((patch.offsets.len() * width * size_of::<f64>()) as u64)?;
    let (mut units, mut scratch) = (vec![0.0; patch.offsets.len() * width], ReadScratch::default());
    for (load, reader) in readers.iter().enumerate() {
        let read = reader.read(&patch.tile, &mut scratch, |parts| {
            for (own, &offset) in units.chunks_mut(width).zip(&patch.offsets) {
                for (by_load, part) in own.chunks_mut(readers.len()).zip(parts) {
                    by_load[load] = part[offset];
                }
            }
        });
        read.map_err(in_load(load))?;
    }
    Ok(units)
}

/// One component of the stress at each instant of the blocks, from its value under each load.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn superpose(units: &[f64], blocks: &[Block], out: &mut [Block]) {
    for (out, by_load) in out.iter_mut().zip(blocks.chunks_exact(units.len())) {
        let mut sums = [0.0; LANES];
        for (unit, block) in units.iter().zip(by_load) {
            for lane in 0..LANES {
                sums[lane] = unit.mul_add(block[lane], sums[lane]);
            }
        }
        *out = sums;
    }
}
