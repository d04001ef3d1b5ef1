//! Lists of instants or frequencies (code_aster: DEFI_LIST_REEL).

use crate::concept::RealList;
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::warning::Code;

/// A last step within this share of the others' length counts as a whole one.
const STEP_TOLERANCE: f64 = 1e-3;

pub struct Interval {
    pub until: f64,
    pub spacing: Spacing,
}

pub enum Spacing {
    Count(u64),
    Step(f64),
}

/// `values`, then each interval from the last value so far.
pub fn build(context: &dyn Context, values: &[f64], intervals: &[Interval]) -> Result<RealList> {
    context.limits().check_instants(values.len() as u64)?;
    let Some(mut start) = values.last().copied() else {
        refuse!(InvalidArgument, "a list needs values (VALE), or at least its start (DEBUT)");
    };
    let mut values = values.to_vec();
    for (number, interval) in (1_u64..).zip(intervals) {
        let (count, step) = steps(context, start, interval)
            .map_err(|error| error.within(format_args!("interval {number}")))?;
        context.limits().check_instants(count.saturating_add(values.len() as u64))?;
        context.reserve(count.saturating_mul(size_of::<f64>() as u64))?;
        values.extend((1..count).map(|index| start + index as f64 * step));
        values.push(interval.until);
        start = interval.until;
    }
    Ok(RealList { values: values.into() })
}

/// How many steps an interval has, and the length of all but the last.
fn steps(context: &dyn Context, start: f64, interval: &Interval) -> Result<(u64, f64)> {
    let until = interval.until;
    let length = until - start;
    if !length.is_finite() {
        refuse!(InvalidArgument, "the length from {start:?} to {until:?} overflows");
    }
    let step = match interval.spacing {
        Spacing::Count(0) => refuse!(InvalidArgument, "the number of steps (NOMBRE) is 0"),
        Spacing::Count(count) => return Ok((count, length / count as f64)),
        Spacing::Step(0.0) => refuse!(InvalidArgument, "the step (PAS) is 0"),
        Spacing::Step(step) => step,
    };
    let fitting = length / step;
    if fitting < 1.0 - STEP_TOLERANCE {
        refuse!(InvalidArgument, "no step (PAS) of {step:?} fits from {start:?} to {until:?}");
    }
    if (fitting - fitting.round()).abs() <= STEP_TOLERANCE {
        return Ok((fitting.round() as u64, step));
    }
    context.warn(
        Code::ShortLastStep,
        format!("steps of {step:?} do not fill {start:?} to {until:?}: the last one is shorter"),
    );
    Ok((fitting.ceil() as u64, step))
}
