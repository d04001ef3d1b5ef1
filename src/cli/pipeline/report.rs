//! What a run prints: a line for each answer, as text or as JSON.

use anyhow::Result;
use prost_reflect::DynamicMessage;
use serde::Serialize;
use serde_json::{Value, json};

use super::assertion::Verdict;
use super::check::Mistakes;
use super::step::Place;
use crate::cli::client::{Download, Refusal, schema};
use crate::cli::print;
use crate::service::server::code_name;
use crate::v1;

/// What one answer of a step holds.
#[derive(Default)]
pub struct Outcome {
    answer: Value,
    /// One line that stands for the answer, where one can.
    summary: Option<String>,
    warnings: Vec<v1::Warning>,
    concepts: Vec<v1::Handle>,
    files: Vec<String>,
    checks: Vec<Value>,
    error: Option<anyhow::Error>,
}

impl Outcome {
    /// An answer may hold a handle that the step did not make.
    pub fn of(answer: &DynamicMessage, publishes: bool) -> Result<Self> {
        let handle = schema::part::<v1::Handle>(answer, "handle");
        Ok(Self {
            answer: schema::json(answer)?,
            summary: handle.as_ref().map(|it| it.description.clone()),
            warnings: schema::warnings(answer),
            concepts: handle.filter(|_| publishes).into_iter().collect(),
            ..Self::default()
        })
    }

    pub fn of_download(download: Download) -> Result<Self> {
        Ok(Self {
            answer: download.json()?,
            summary: Some(print::written(&download)),
            files: download.files.iter().map(|path| path.to_string_lossy().into()).collect(),
            warnings: download.warnings,
            ..Self::default()
        })
    }

    pub fn of_check(verdict: Verdict, place: &Place) -> Self {
        let Verdict { passed, message, json, warnings } = verdict;
        let failure = || anyhow::anyhow!("the check failed: {message}").context(place.clone());
        Self {
            answer: json.clone(),
            summary: Some(if passed { format!("passed: {message}") } else { "FAILED".to_owned() }),
            warnings,
            checks: vec![json],
            error: (!passed).then(failure),
            ..Self::default()
        }
    }
}

/// Every line has every key.
#[derive(Serialize)]
struct Line<'a> {
    step: Option<usize>,
    name: Option<&'a str>,
    operation: Option<&'a str>,
    line: Option<usize>,
    seconds: Option<f64>,
    answer: &'a Value,
    concepts: Value,
    files: &'a [String],
    checks: &'a [Value],
    warnings: Value,
    error: Option<Value>,
}

pub struct Report {
    json: bool,
    /// Of the column of labels.
    pub width: usize,
    /// Those of the file itself, which the first line of JSON carries.
    pub early_warnings: Vec<v1::Warning>,
}

impl Report {
    pub fn new(json: bool) -> Self {
        Self { json, width: 0, early_warnings: Vec::new() }
    }

    pub fn answer(&mut self, place: &Place, seconds: f64, outcome: &Outcome) -> Result<()> {
        print::warnings(&format!("{place}: "), &outcome.warnings);
        if self.json {
            self.json_line(Some(place), Some(seconds), outcome, outcome.error.as_ref())?;
        } else {
            let label = place.step.as_ref().map_or("", |step| &step.label);
            let summary = outcome.summary.as_deref().unwrap_or_default();
            print::line(&format!(
                "{seconds:6.2} s  {label:width$}  {summary}",
                width = self.width
            ))?;
            if outcome.summary.is_none() {
                print::json(&outcome.answer)?;
            }
        }
        outcome.error.iter().for_each(print::error);
        Ok(())
    }

    /// In JSON, each of the mistakes that are found together has its own line.
    pub fn failure(&mut self, error: &anyhow::Error) {
        print::error(error);
        if !self.json {
            return;
        }
        let errors = match error.downcast_ref::<Mistakes>() {
            Some(mistakes) => mistakes.shown.as_slice(),
            None => std::slice::from_ref(error),
        };
        for error in errors {
            // The run has failed already, and standard error says why.
            let _ = self.json_line(error.downcast_ref(), None, &Outcome::default(), Some(error));
        }
    }

    fn json_line(
        &mut self,
        place: Option<&Place>,
        seconds: Option<f64>,
        outcome: &Outcome,
        error: Option<&anyhow::Error>,
    ) -> Result<()> {
        let step = place.and_then(|place| place.step.as_ref());
        let mut warnings = std::mem::take(&mut self.early_warnings);
        warnings.extend_from_slice(&outcome.warnings);
        print::json_line(&serde_json::to_value(Line {
            step: step.map(|step| step.number),
            name: step.map(|step| step.label.as_str()),
            operation: step.and_then(|step| step.operation.as_deref()),
            line: place.and_then(|place| place.line),
            seconds,
            answer: &outcome.answer,
            concepts: schema::json_list("Handle", &outcome.concepts)?,
            files: &outcome.files,
            checks: &outcome.checks,
            warnings: schema::json_list("Warning", &warnings)?,
            error: error.map(describe),
        })?)
    }
}

/// The server's code tells a workflow engine whether another try can help.
fn describe(error: &anyhow::Error) -> Value {
    let refusal: Option<&Refusal> = error.downcast_ref();
    json!({
        "message": format!("{error:#}"),
        "code": refusal.map(|it| code_name(it.0.code())),
        "reason": refusal.map(Refusal::reason).filter(|reason| !reason.is_empty()),
    })
}
