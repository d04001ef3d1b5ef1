//! Finds steps in a file, and gives them their indices.

use itertools::Itertools;

use crate::contents::{FileStep, UNNUMBERED};
use engine::concept::result::Tolerance;
use engine::error::{Error, Result, first_few, refusal, refuse};

#[derive(Clone, Copy, Debug, Default)]
pub enum StepChoice {
    #[default]
    TheOnlyOne,
    Index(i64),
    /// An instant or a frequency.
    Time(f64, Tolerance),
    /// MED's NDT and NOR.
    Numbers(i64, i64),
}

/// The indices that a field's steps take in a result: NOR, or NDT where there is none. Programs
/// that count iterations in NOR get NDT, and failing that the steps count from 1.
pub fn indices(steps: &[FileStep]) -> Vec<i64> {
    let first_of =
        |numbers: [i64; 2]| numbers.into_iter().find(|&number| number != UNNUMBERED).unwrap_or(0);
    let numbers = steps.iter().map(|step| step.numbers);
    let by_iteration = numbers
        .clone()
        .map(|(time_step, iteration)| first_of([iteration, time_step]))
        .collect_vec();
    let by_time_step =
        numbers.map(|(time_step, iteration)| first_of([time_step, iteration])).collect_vec();
    let distinct =
        [by_iteration, by_time_step].into_iter().find(|indices| indices.iter().all_unique());
    distinct.unwrap_or_else(|| (1..).take(steps.len()).collect())
}

impl StepChoice {
    pub fn find<'a>(&self, steps: &'a [FileStep]) -> Result<&'a FileStep> {
        let matches = |&(step, index): &(&FileStep, i64)| match *self {
            Self::TheOnlyOne => true,
            Self::Index(asked) => index == asked,
            Self::Time(asked, tolerance) => tolerance.matches(step.time, asked),
            Self::Numbers(time_step, iteration) => step.numbers == (time_step, iteration),
        };
        match steps.iter().zip(indices(steps)).filter(matches).collect_vec()[..] {
            [(step, _)] => Ok(step),
            [] => Err(self.not_found(steps)),
            ref several => {
                let steps = first_few(
                    several.iter().map(|(step, index)| format!("index {index} at {}", step.time)),
                );
                refuse!(
                    InvalidArgument,
                    "say which one of {} steps to read: {steps}",
                    several.len()
                )
            }
        }
    }

    pub fn not_found(&self, steps: &[FileStep]) -> Error {
        match *self {
            Self::TheOnlyOne => refusal!(UnknownStep, "it has no step"),
            Self::Index(index) => {
                refusal!(
                    UnknownStep,
                    "it has no step of index {index}, only {}",
                    first_few(indices(steps))
                )
            }
            Self::Time(asked, _) => {
                let distance = |time: &f64| (time - asked).abs();
                let times = steps.iter().map(|step| step.time);
                let nearest = times.sorted_by(|a, b| distance(a).total_cmp(&distance(b))).take(3);
                refusal!(
                    UnknownStep,
                    "it has no step at {asked}. The nearest: {}",
                    first_few(nearest)
                )
            }
            Self::Numbers(time_step, iteration) => {
                let known = first_few(steps.iter().map(|step| format!("{:?}", step.numbers)));
                refusal!(
                    UnknownStep,
                    "it has no step (NUME_PT, NUME_ORDRE) = ({time_step}, {iteration}), only {known}"
                )
            }
        }
    }
}
