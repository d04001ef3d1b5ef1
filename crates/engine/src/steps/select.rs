//! Finds steps of a result by their access values.

use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;

use crate::concept::result::{Axis, ResultKind, Tolerance};
use crate::concept::{ResultSet, Step};
use crate::context::Context;
use crate::error::{Error, Result, first_few, refusal, refuse};
use crate::warning::Code;

/// Only so many characters of a load case's name count.
pub const CASE_NAME_LENGTH: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub enum Selector {
    Index(i64),
    Instant(f64),
    Frequency(f64),
    Mode(i64),
    Case(String),
    NodeComponent((String, String)),
    Angle(f64),
}

/// Some steps, or all of them.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    pub only: Option<Vec<Selector>>,
    pub tolerance: Tolerance,
}

impl Selector {
    pub fn at(axis: Axis, value: f64) -> Self {
        match axis {
            Axis::Instant => Self::Instant(value),
            Axis::Frequency => Self::Frequency(value),
        }
    }

    /// Refuses an access value that this kind of result lacks.
    pub fn check(&self, kind: ResultKind) -> Result<()> {
        let (known, what) = match self {
            Self::Index(_) | Self::Angle(_) => return Ok(()),
            Self::Instant(_) => (kind.axis() == Some(Axis::Instant), "instants (INST)"),
            Self::Frequency(_) => (kind.axis() == Some(Axis::Frequency), "frequencies (FREQ)"),
            Self::Mode(_) => (kind.is_modal() || kind.is_fourier(), "mode numbers (NUME_MODE)"),
            Self::Case(_) => (kind == ResultKind::LoadCases, "load cases (NOM_CAS)"),
            Self::NodeComponent(_) => (kind.is_modal(), "static modes (NOEUD_CMP)"),
        };
        if !known {
            refuse!(InvalidArgument, "a result {kind} has no {what}");
        }
        Ok(())
    }

    /// By ascending index.
    pub fn matches<'a>(
        &self,
        result: &'a ResultSet,
        tolerance: Tolerance,
    ) -> Result<Vec<&'a Step>> {
        self.check(result.kind)?;
        let having =
            |test: &dyn Fn(&Step) -> bool| result.steps().filter(|step| test(step)).collect();
        Ok(match self {
            Self::Index(index) => result.find_step(*index).into_iter().collect(),
            Self::Instant(value) | Self::Frequency(value) => {
                result.steps_matching(*value, tolerance)
            }
            Self::Mode(mode) => having(&|step| step.access.mode == Some(*mode)),
            Self::Case(name) => {
                let name = case_name(name);
                having(&|step| step.access.case.as_ref() == Some(&name))
            }
            Self::NodeComponent(words) => {
                having(&|step| step.access.node_component.as_ref() == Some(words))
            }
            Self::Angle(angle) => {
                having(&|step| step.access.angle.is_some_and(|own| tolerance.matches(own, *angle)))
            }
        })
    }

    /// The one step that matches. None and several are both refused.
    pub fn find<'a>(&self, result: &'a ResultSet, tolerance: Tolerance) -> Result<&'a Step> {
        match self.matches(result, tolerance)?[..] {
            [step] => Ok(step),
            [] => Err(self.not_found(result)),
            ref several => Err(self.ambiguous(result, several)),
        }
    }

    pub fn ambiguous(&self, result: &ResultSet, steps: &[&Step]) -> Error {
        let steps = first_few(steps.iter().map(|step| result.name_step(step)));
        refusal!(
            FailedPrecondition,
            "{self} matches several steps: {steps}. Narrow the tolerance, or give an index."
        )
    }

    /// Says what the result has instead.
    pub fn not_found(&self, result: &ResultSet) -> Error {
        let steps = || result.steps();
        let instead = match self {
            Self::Instant(value) | Self::Frequency(value) => {
                let below = result.steps_between(f64::MIN, *value).rev().take(2).collect_vec();
                let above = result.steps_between(value.next_up(), f64::MAX).take(2);
                let nearest =
                    below.into_iter().rev().chain(above).filter_map(|step| result.value(step));
                return refusal!(
                    UnknownStep,
                    "the result has no step at {self}. The nearest are {}.",
                    first_few(nearest)
                );
            }
            Self::Index(_) if result.len() > 8 => {
                let ends = [steps().next(), steps().next_back()];
                ends.iter().flatten().map(|step| step.index).join(" to ")
            }
            Self::Index(_) => first_few(steps().map(|step| step.index)),
            Self::Mode(_) => first_few(steps().filter_map(|step| step.access.mode)),
            Self::Case(_) => first_few(steps().filter_map(|step| step.access.case.as_ref())),
            Self::Angle(_) => first_few(steps().filter_map(|step| step.access.angle)),
            Self::NodeComponent(_) => first_few(
                steps()
                    .filter_map(|step| step.access.node_component.as_ref())
                    .map(|(a, b)| format!("{a} {b}")),
            ),
        };
        let instead = if instead.is_empty() { "none" } else { &instead };
        refusal!(UnknownStep, "the result has no step at {self}. It has {instead}.")
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Index(index) => write!(formatter, "index {index}"),
            Self::Instant(instant) => write!(formatter, "instant {instant}"),
            Self::Frequency(frequency) => write!(formatter, "frequency {frequency}"),
            Self::Mode(mode) => write!(formatter, "mode {mode}"),
            Self::Case(name) => write!(formatter, "load case {name:?}"),
            Self::NodeComponent((node, component)) => {
                write!(formatter, "static mode {node} {component}")
            }
            Self::Angle(angle) => write!(formatter, "angle {angle}"),
        }
    }
}

impl Filter {
    /// The chosen steps by ascending index, whatever the order asked. A value that matches two
    /// takes both, and one that matches none is skipped with a warning. No step at all is refused.
    pub fn apply<'a>(&self, result: &'a ResultSet, context: &dyn Context) -> Result<Vec<&'a Step>> {
        let Some(selectors) = &self.only else { return Ok(result.steps().collect()) };
        let (mut chosen, mut unmatched) = (BTreeMap::new(), Vec::new());
        for selector in selectors {
            context.check()?;
            let steps = selector.matches(result, self.tolerance)?;
            unmatched.extend(steps.is_empty().then_some(selector));
            chosen.extend(steps.into_iter().map(|step| (step.index, step)));
        }
        match unmatched.first() {
            Some(selector) if chosen.is_empty() => return Err(selector.not_found(result)),
            Some(_) => context.warn(
                Code::StepsSkipped,
                format!("the result has no step at {}", first_few(unmatched)),
            ),
            None => {}
        }
        Ok(chosen.into_values().collect())
    }
}

/// A load case's name as it is stored and compared.
pub fn case_name(name: &str) -> String {
    name.chars().take(CASE_NAME_LENGTH).collect::<String>().trim_end().to_owned()
}
