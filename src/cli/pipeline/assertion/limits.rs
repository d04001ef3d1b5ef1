//! What a checked value must be.

use std::fmt;

use anyhow::Result;
use prost_reflect::Kind;
use serde_json::json;

use super::{Keys, scalar_of};
use crate::cli::pipeline::scalar::{self, expectation, folded};
use crate::cli::pipeline::yaml::{Data, Node, mistake};
use engine::concept::result::Tolerance;

#[derive(Clone)]
pub enum Found {
    Missing,
    Real(f64),
    Integer(i64),
    Text(String),
}

impl Found {
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Real(real) if real.is_finite() => Some(real),
            Self::Integer(integer) => Some(integer as f64),
            _ => None,
        }
    }

    pub fn json(&self) -> serde_json::Value {
        match self {
            Self::Missing => json!(null),
            Self::Real(real) => json!(real),
            Self::Integer(integer) => json!(integer),
            Self::Text(text) => json!(text),
        }
    }
}

impl fmt::Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => write!(f, "missing"),
            Self::Real(real) => write!(f, "{}", shown(*real)),
            Self::Integer(integer) => write!(f, "{integer}"),
            Self::Text(text) => write!(f, "the text {text:?}"),
        }
    }
}

/// With all its digits, so that a value just beyond a limit does not look equal to it.
fn shown(number: f64) -> String {
    format!("{number:?}").trim_end_matches(".0").to_owned()
}

/// Reals agree to a relative 1e-6 by default; integers and text must be the same.
pub struct Expected {
    pub text: String,
    number: Option<f64>,
    tolerance: Option<Tolerance>,
}

impl Expected {
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), number: scalar::real(text), tolerance: None }
    }

    pub fn matches(&self, found: &Found) -> bool {
        self.excess(found) <= 0.0
    }

    fn excess(&self, found: &Found) -> f64 {
        // Large integers that differ may round to the same real.
        if let (Found::Integer(found), None) = (found, self.tolerance)
            && let Ok(expected) = self.text.parse::<i64>()
        {
            return found.abs_diff(expected) as f64;
        }
        let tolerance = match (found, self.tolerance) {
            (Found::Text(text), None) if *text == self.text => return 0.0,
            (_, Some(tolerance)) => tolerance,
            (Found::Integer(_), None) => Tolerance::EXACT,
            (_, None) => Tolerance::default(),
        };
        match found.number().zip(self.number) {
            Some((found, expected)) => (found - expected).abs() - tolerance.reach(expected),
            None => f64::INFINITY,
        }
    }
}

pub enum Limits {
    Between { least: Option<f64>, most: Option<f64> },
    Equal(Expected),
}

impl Limits {
    pub(super) fn parse(keys: &mut Keys, takes_text: bool) -> Result<Self> {
        let line = keys.line;
        let number = expectation(&Kind::Double);
        let least = keys.scalar("at_least", &number, scalar::real)?;
        let most = keys.scalar("at_most", &number, scalar::real)?;
        let tolerance = keys.take("tolerance").map(|it| tolerance(&it.value)).transpose()?;
        let takes_text = takes_text && tolerance.is_none();
        let expected = keys.scalar("equals", &number, |text| {
            let expected = Expected { tolerance, ..Expected::new(text) };
            (takes_text || expected.number.is_some()).then_some(expected)
        })?;
        let cause = match (expected, least, most) {
            (Some(expected), None, None) => return Ok(Self::Equal(expected)),
            (Some(_), ..) => "takes \"equals\" or limits, not both",
            (None, None, None) => "needs \"at_least\", \"at_most\" or \"equals\"",
            _ if tolerance.is_some() => "takes a \"tolerance\" only with \"equals\"",
            (None, Some(least), Some(most)) if least > most => "has at_least above at_most",
            _ => return Ok(Self::Between { least, most }),
        };
        Err(mistake!(line, "check {cause}"))
    }

    /// How far a value is beyond what it must be: zero or less if it holds.
    pub fn excess(&self, found: &Found) -> f64 {
        match (self, found.number()) {
            (Self::Equal(expected), _) => expected.excess(found),
            (Self::Between { .. }, None) => f64::INFINITY,
            (Self::Between { least, most }, Some(value)) => {
                let below = least.unwrap_or(f64::NEG_INFINITY) - value;
                let above = value - most.unwrap_or(f64::INFINITY);
                below.max(above)
            }
        }
    }
}

impl fmt::Display for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Between { least, most } => {
                let least = least.map(|it| format!("at least {}", shown(it)));
                let most = most.map(|it| format!("at most {}", shown(it)));
                write!(f, "{}", Vec::from_iter(least.into_iter().chain(most)).join(" and "))
            }
            Self::Equal(Expected { text, number: None, .. }) => write!(f, "{text:?}"),
            Self::Equal(Expected { text, tolerance, .. }) => match *tolerance {
                None => write!(f, "{text}"),
                Some(Tolerance::Absolute(bound)) => write!(f, "{text} within {}", shown(bound)),
                Some(Tolerance::Relative(bound)) => {
                    write!(f, "{text} within a relative {}", shown(bound))
                }
            },
        }
    }
}

fn tolerance(node: &Node) -> Result<Tolerance> {
    if let Data::Mapping(entries) = &node.data
        && let [entry] = entries.as_slice()
    {
        let bound = || {
            let parse = |text: &str| scalar::real(text).filter(|bound| *bound >= 0.0);
            scalar_of(&entry.value, "tolerance", "a number from 0 up", parse)
        };
        match folded(&entry.key).as_str() {
            "relative" => return bound().map(Tolerance::Relative),
            "absolute" => return bound().map(Tolerance::Absolute),
            _ => {}
        }
    }
    Err(mistake!(node.line, "check.tolerance: expected one key, \"relative\" or \"absolute\""))
}
