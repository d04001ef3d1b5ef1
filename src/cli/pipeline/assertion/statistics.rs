//! The statistics of a field or a result that a check judges.

use anyhow::Result;
use indexmap::IndexMap;
use itertools::Itertools;
use prost::Message;
use strum::IntoEnumIterator;

use super::limits::Found;
use super::{Keys, Reading};
use crate::cli::client::{Client, Refusal, schema};
use crate::cli::pipeline::scalar::folded;
use crate::v1;
use engine::warning::Code;

/// A sum of integers is rounded beyond this.
const LARGEST_EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(Clone, Copy, PartialEq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
enum Measure {
    Minimum,
    Maximum,
    MaximumMagnitude,
    Mean,
    WeightedMean,
    Sum,
    Integral,
    Count,
}

impl Measure {
    fn of(
        self,
        all: &v1::ComponentStatistics,
        is_integer: bool,
    ) -> (Found, Option<&v1::PlacedValue>) {
        let real = |value: Option<f64>| value.map_or(Found::Missing, Found::Real);
        let as_stored = |value: Option<f64>| match value {
            Some(value) if is_integer && value.abs() <= LARGEST_EXACT => {
                Found::Integer(value as i64)
            }
            _ => real(value),
        };
        let place = match self {
            Self::Minimum => all.minimum.as_ref(),
            Self::Maximum => all.maximum.as_ref(),
            Self::MaximumMagnitude => {
                let extremes = all.minimum.iter().chain(&all.maximum);
                extremes.max_by(|a, b| a.value.abs().total_cmp(&b.value.abs()))
            }
            _ => None,
        };
        let found = match self {
            Self::Minimum | Self::Maximum => as_stored(place.map(|it| it.value)),
            Self::MaximumMagnitude => as_stored(place.map(|it| it.value.abs())),
            Self::Mean => Found::Real(all.mean),
            Self::WeightedMean => real(all.weighted_mean),
            Self::Sum => as_stored(Some(all.sum)),
            Self::Integral => real(all.integral),
            Self::Count => Found::Integer(all.count as i64),
        };
        (found, place)
    }

    /// For an extreme: what grows as a value gets more extreme.
    fn rank(self, found: &Found) -> Option<f64> {
        match self {
            Self::Minimum => found.number().map(|value| -value),
            Self::Maximum | Self::MaximumMagnitude => found.number(),
            _ => None,
        }
    }
}

pub struct Statistic {
    measures: Vec<Measure>,
}

impl Statistic {
    /// Without a statistic every value must hold, which the two extremes tell.
    pub(super) fn parse(keys: &mut Keys) -> Result<Self> {
        let expected = format!("one of {}", Measure::iter().join(", "));
        let parse = |text: &str| Measure::iter().find(|it| folded(&it.to_string()) == folded(text));
        let measures = match keys.scalar("statistic", &expected, parse)? {
            Some(measure) => vec![measure],
            None => vec![Measure::Minimum, Measure::Maximum],
        };
        Ok(Self { measures })
    }

    /// For each component: an extreme over all the steps, or another statistic at each step.
    pub(super) fn read(
        &self,
        client: &Client,
        mut request: v1::ComputeStatisticsRequest,
        visit: &mut dyn FnMut(Reading),
    ) -> Result<Vec<v1::Warning>> {
        request.integrate =
            matches!(self.measures[..], [Measure::Integral | Measure::WeightedMean]);
        let source = request.source.as_ref().map_or("", |source| &source.name);
        let mut extremes: IndexMap<(String, usize), (f64, Reading)> = IndexMap::new();
        let mut warnings = Vec::new();
        let steps_skipped = Code::StepsSkipped.to_string();
        let mut on_reply = |reply: bytes::Bytes| -> Result<()> {
            let reply = v1::ComputeStatisticsResponse::decode(reply)?;
            for skipped in reply.warnings.iter().filter(|it| it.code == steps_skipped) {
                let what = format!("a step of {source:?} ({})", skipped.message);
                visit(Reading { what, found: Found::Missing });
            }
            warnings.extend(reply.warnings);
            // Warnings come in a last message of their own.
            if reply.components.is_empty() {
                return Ok(());
            }
            let step = reply.step.as_ref().map(describe_step).transpose()?.unwrap_or_default();
            for name in &request.components {
                if !reply.components.iter().any(|it| it.name == *name) {
                    let what = format!("{name} of {source:?}{step}");
                    visit(Reading { what, found: Found::Missing });
                }
            }
            for component in &reply.components {
                for (at, measure) in self.measures.iter().enumerate() {
                    let (found, place) = measure.of(component, reply.is_integer);
                    let place = place.map_or(String::new(), |it| format!(" at {}", it.entity_name));
                    let name = &component.name;
                    let what = format!("the {measure} of {name} in {source:?}{place}{step}");
                    let Some(rank) = measure.rank(&found) else {
                        visit(Reading { what, found });
                        continue;
                    };
                    let key = (name.clone(), at);
                    if extremes.get(&key).is_none_or(|(highest, _)| rank > *highest) {
                        extremes.insert(key, (rank, Reading { what, found }));
                    }
                }
            }
            Ok(())
        };
        let method = schema::method("ComputeStatistics")?;
        let sent = schema::dynamic("ComputeStatisticsRequest", &request)?;
        match client.send(&method, &sent, &mut on_reply) {
            Ok(()) => extremes.into_values().for_each(|(_, reading)| visit(reading)),
            Err(error) => {
                let refusal: Option<&Refusal> = error.downcast_ref();
                let Some(refusal) = refusal.filter(|it| it.reason() == "INCOMPLETE_FIELD") else {
                    return Err(error);
                };
                let what = format!("the value of {source:?} ({})", refusal.0.message());
                visit(Reading { what, found: Found::Missing });
            }
        }
        Ok(warnings)
    }
}

/// Such as ` (index 3, instant 0.5)`.
fn describe_step(step: &v1::StepLabel) -> Result<String> {
    let label = schema::json(&schema::dynamic("StepLabel", step)?)?;
    let parts = label.as_object().into_iter().flatten();
    let mut known = parts
        .filter(|(_, value)| !value.is_null() && value.as_str() != Some(""))
        .map(|(key, value)| format!("{key} {value}"));
    Ok(format!(" ({})", known.join(", ")))
}
