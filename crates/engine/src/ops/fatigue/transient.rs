//! The damage of a result's steps (code_aster: CALC_FATIGUE). Between two batches of steps, only
//! each place's open turning points are kept.

use super::Assessment;
use super::miner::Patch;
use super::rainflow::OpenPoints;
use super::stress::{ReadScratch, Reader, Reading, Support};
use crate::concept::result::{Axis, ResultKind};
use crate::concept::{Field, Step};
use crate::context::Context;
use crate::error::{Error, Result, first_few, refuse};
use crate::steps::select::Filter;
use crate::steps::{History, fold_in_batches};
use crate::tasks::run_tasks;
use crate::warning::Code;

/// Places in one task, and the steps whose stresses it holds at once. Fewer places would leave
/// each read waiting for memory, and fewer steps would leave more to the stack.
const PATCH: usize = 512;
const STEPS_TOGETHER: usize = 512;
/// Values in a line of the cache. Rows and columns are that much longer, so that they do not all
/// start in one set of it.
const LINE: usize = 8;
/// About what a place's open turning points take, until a history that keeps growing needs more.
const OPEN_BYTES: usize = 160;

/// A patch, with the open points of each of its `offsets`.
type Unfinished<'a> = (Patch<'a>, Vec<OpenPoints>);

pub fn damage(
    context: &dyn Context,
    assessment: &Assessment,
    history: &History,
    filter: &Filter,
) -> Result<Field> {
    let steps = in_order_of_time(context, history, filter)?;
    let support = assessment.support(context, history.load(steps[0])?)?;
    let mut patches: Vec<Unfinished> = Vec::new();
    for patch in Patch::all(context, &support, PATCH)? {
        context.reserve((patch.offsets.len() * OPEN_BYTES) as u64)?;
        let open = patch.offsets.iter().map(|_| OpenPoints::default()).collect();
        patches.push((patch, open));
    }
    let in_step = |step: &Step, error: Error| error.within(history.result.name_step(step));
    fold_in_batches(context, history, &steps, context.batch_bytes(), |batch| {
        let mut readings: Vec<Reading> = Vec::new();
        for (step, field) in batch {
            let reading = support.reading(context, &assessment.counted, field);
            readings.push(reading.map_err(|error| in_step(step, error))?);
        }
        let readers = run_tasks(
            context,
            batch.iter().zip(&readings).collect(),
            |((step, field), reading)| {
                support.reader(context, field, reading).map_err(|error| in_step(step, error))
            },
        )?;
        let in_batch = |rank: usize, error| in_step(batch[rank].0, error);
        run_tasks(context, patches.iter_mut().collect(), |patch| {
            advance(context, assessment, &support, &readers, patch, &in_batch)
        })?;
        readers.iter().for_each(|reader| reader.warn_of_asymmetry(context));
        Ok(())
    })?;
    let patches = run_tasks(context, patches, |(mut patch, open)| {
        let mut miner = assessment.miner(&support);
        for (offset, open) in patch.offsets.clone().into_iter().zip(&open) {
            miner.close(&mut patch, offset, open)?;
        }
        Ok(patch)
    })?;
    assessment.finish(context, &support, &patches)
}

fn in_order_of_time<'a>(
    context: &dyn Context,
    history: &'a History,
    filter: &Filter,
) -> Result<Vec<&'a Step>> {
    let History { result, name } = history;
    let mut steps = history.steps(context, filter)?;
    if steps.len() < 2 {
        refuse!(FailedPrecondition, "a history needs at least two steps with {name}");
    }
    if filter.only.is_none() && steps.len() < result.len() {
        let lacking = result.steps().filter(|step| !step.fields.contains_key(name));
        let some = first_few(lacking.map(|step| result.name_step(step)));
        context.warn(
            Code::StepsSkipped,
            format!("{name} is not stored at {some}: cycles may be missed"),
        );
    }
    if result.kind != ResultKind::LoadCases && result.kind.axis() != Some(Axis::Instant) {
        refuse!(TypeMismatch, "a result {} is no history: its steps have no instants", result.kind);
    }
    if steps.iter().all(|step| step.access.instant.is_some()) {
        let instant = |step: &Step| step.access.instant.unwrap_or_default() + 0.0;
        steps.sort_by(|a, b| instant(a).total_cmp(&instant(b)));
    } else if steps.len() > 2 {
        let message = "the steps have no instants, and follow each other by their indices";
        context.warn(Code::OrderAssumed, message);
    }
    Ok(steps)
}

/// Takes one patch through a batch of steps.
fn advance(
    context: &dyn Context,
    assessment: &Assessment,
    support: &Support,
    readers: &[Reader],
    (patch, open): &mut Unfinished,
    in_batch: &dyn Fn(usize, Error) -> Error,
) -> Result<()> {
    let (width, offsets) = (patch.tile.places.len(), patch.offsets.clone());
    let (stride, height) = (width + LINE, readers.len().min(STEPS_TOGETHER));
    let mut miner = assessment.miner(support);
    let (mut scratch, mut others) = (ReadScratch::default(), Default::default());
    let mut rows = Vec::new();
    let mut columns = vec![[0.0; STEPS_TOGETHER + LINE]; LINE];
    for (first, readers) in (0..).step_by(STEPS_TOGETHER).zip(readers.chunks(STEPS_TOGETHER)) {
        context.check()?;
        // At worst every value stays open, which takes as much again.
        context.reserve((2 * stride * height * size_of::<f64>()) as u64)?;
        rows.resize(stride * readers.len(), 0.0);
        for (rank, (reader, row)) in (first..).zip(readers.iter().zip(rows.chunks_mut(stride))) {
            let read = reader.read(&patch.tile, &mut scratch, |parts| {
                assessment.counted.compute(
                    parts,
                    &mut row[..width],
                    &mut patch.doubts,
                    &mut others,
                );
            });
            read.map_err(|error| in_batch(rank, error))?;
        }
        let mut held = 0..0;
        for (&offset, open) in offsets.iter().zip(open.iter_mut()) {
            if !held.contains(&offset) {
                held = offset..offset + LINE;
                transpose(&rows[offset..], stride, &mut columns);
            }
            let history = &columns[offset - held.start][..readers.len()];
            miner.advance(patch, offset, open, history.len(), |part| {
                part.copy_from_slice(history)
            })?;
        }
    }
    Ok(())
}

/// The histories of the first [`LINE`] places of some rows.
fn transpose(rows: &[f64], stride: usize, columns: &mut [[f64; STEPS_TOGETHER + LINE]]) {
    let columns = &mut columns[..LINE];
    for step in 0..rows.len().div_ceil(stride).min(STEPS_TOGETHER) {
        let line = &rows[step * stride..][..LINE];
        for place in 0..LINE {
            columns[place][step] = line[place];
        }
    }
}
