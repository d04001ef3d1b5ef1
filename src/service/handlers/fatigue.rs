//! `FatigueService`: cycles, and their damage.

use engine::concept::{Field, Table};
use engine::error::{Result, refuse};
use engine::formula::Function;
use engine::ops::fatigue::count::Counting;
use engine::ops::fatigue::law::{Law, Lives, MeanCorrection, MeanRule, SnCurve};
use engine::ops::fatigue::signal::Signal;
use engine::ops::fatigue::stress::{Counted, Equivalent};
use engine::ops::fatigue::unit_loads::{self, UnitLoad};
use engine::ops::fatigue::{Assessment, transient};

use crate::service::Job;
use crate::service::convert::{each, region, same_variants, text};
use crate::v1;

same_variants!(v1::MeanRule, MeanRule, "the rule of the mean correction": Goodman, Gerber);
same_variants!(v1::CountedStress, Equivalent, "an equivalent": SignedVonMises, LargestPrincipal);

pub fn count_cycles(request: &v1::CountCyclesRequest, job: &Job) -> Result<Table> {
    let has_law = request.curve.is_some() || request.mean_correction.is_some();
    let counting = Counting {
        repeating: request.repeating,
        factor: request.factor.unwrap_or(1.0),
        gate: request.gate,
        as_code_aster: request.as_code_aster,
        law: has_law.then(|| law(job, &request.curve, &request.mean_correction)).transpose()?,
    };
    counting.run(job, &signal(job, &request.signal)?)
}

pub fn compute_damage(request: &v1::ComputeDamageRequest, job: &Job) -> Result<Field> {
    let assessment = Assessment {
        counted: Counted {
            equivalent: request.equivalent().try_into().ok(),
            components: &request.components,
            factor: request.factor.unwrap_or(1.0),
        },
        law: law(job, &request.curve, &request.mean_correction)?,
        repeating: request.repeating,
        region: region(&request.region)?,
    };
    if request.source.is_some() != request.unit_loads.is_empty() {
        refuse!(InvalidArgument, "give either a transient as the source, or unit loads");
    }
    if request.source.is_some() {
        let subject = job.subject(&request.source, &request.field_name)?;
        let Some(history) = subject.history() else {
            refuse!(TypeMismatch, "one field is no history: give a result, or make it a unit load");
        };
        return transient::damage(job, &assessment, history, &job.filter(&request.steps)?);
    }
    if !request.field_name.is_empty() || request.steps.is_some() {
        refuse!(InvalidArgument, "field_name and steps are for a source: a unit load has its own");
    }
    let loads = each("unit load", &request.unit_loads, |load| {
        let stress = job.field_at(&load.source, &load.field_name, &load.step)?;
        Ok(UnitLoad { stress, history: signal(job, &load.history)? })
    })?;
    unit_loads::damage(job, &assessment, &loads)
}

fn signal<'a>(job: &'a Job, signal: &'a Option<v1::Signal>) -> Result<Signal<'a>> {
    match signal {
        Some(v1::Signal { values, source: None, column }) if column.is_empty() => {
            Signal::listed(values)
        }
        Some(v1::Signal { values, source: Some(source), column }) if values.is_empty() => {
            Signal::stored(job, job.concept(source)?, text(column))
        }
        _ => refuse!(InvalidArgument, "give a signal, either by its values or by a source"),
    }
}

fn law(job: &Job, curve: &Option<v1::SnCurve>, mean: &Option<v1::MeanCorrection>) -> Result<Law> {
    use v1::sn_curve::Lives as Given;
    let Some(curve @ v1::SnCurve { lives: Some(lives), .. }) = curve else {
        refuse!(InvalidArgument, "give an S-N curve, by a function or by Basquin's law");
    };
    let lives = match *lives {
        Given::Function(ref function) => {
            Lives::Points(job.input::<Function>(function)?.to_table()?)
        }
        Given::Basquin(v1::Basquin { coefficient, exponent }) => {
            Lives::Basquin { coefficient, exponent }
        }
    };
    let curve = SnCurve {
        lives,
        by_range: curve.by_range,
        endurance_limit: curve.endurance_limit,
        straight_extension: curve.straight_extension,
    };
    let correction = match mean {
        Some(mean) => Some(MeanCorrection {
            rule: mean.rule().try_into()?,
            strength: mean.strength,
            tension_only: mean.tension_only,
        }),
        None => None,
    };
    Law::new(curve, correction)
}
