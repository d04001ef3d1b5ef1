//! The step `check`, which fails the run on a value.

mod cells;
mod limits;
mod statistics;

use anyhow::Result;
use prost_reflect::{DynamicMessage, MethodDescriptor};
use serde_json::json;

use self::cells::Cells;
use self::limits::{Found, Limits};
use self::statistics::Statistic;
use super::scalar::folded;
use super::yaml::{Data, Entry, Node, mistake};
use crate::cli::client::{Client, schema};
use crate::v1;
use engine::error::suggest;

pub const KEY: &str = "check";
const OF_LIMITS: [&str; 4] = ["at_least", "at_most", "equals", "tolerance"];
const OF_TABLES: [&str; 4] = ["table", "column", "row", "where"];
const OF_FIELDS: [&str; 6] = ["source", "field_name", "components", "statistic", "region", "steps"];

pub struct Assertion {
    subject: Subject,
    limits: Limits,
}

enum Subject {
    Cells(Cells),
    Statistic(Statistic),
}

/// One value that is judged.
struct Reading {
    /// Such as `the maximum of TEMP in "peak" at N12`.
    what: String,
    found: Found,
}

pub struct Verdict {
    pub passed: bool,
    pub message: String,
    pub json: serde_json::Value,
    pub warnings: Vec<v1::Warning>,
}

impl Assertion {
    /// Also gives the RPC that reads the values, and the keys of its request.
    pub fn parse(node: &Node) -> Result<(Self, MethodDescriptor, Node)> {
        let mut keys = Keys::of(node)?;
        let is_table = keys.has("table");
        if !is_table && !keys.has("source") {
            return Err(mistake!(node.line, "check needs the key \"table\" or \"source\""));
        }
        let (own, others) =
            if is_table { ("table", &OF_FIELDS[..]) } else { ("source", &OF_TABLES[..]) };
        if let Some(Entry { key, line, .. }) = others.iter().find_map(|key| keys.take(key)) {
            return Err(mistake!(line, "check takes {own:?} or {key:?}, not both"));
        }
        let limits = Limits::parse(&mut keys, is_table)?;
        let (subject, method) = match is_table {
            true => (Subject::Cells(Cells::parse(&mut keys)?), "ReadTable"),
            false => (Subject::Statistic(Statistic::parse(&mut keys)?), "ComputeStatistics"),
        };
        let request = Node::new(node.line, Data::Mapping(keys.entries));
        Ok((Self { subject, limits }, schema::method(method)?, request))
    }

    /// Every value must hold. The verdict shows the one that is farthest out, or nearest a limit.
    pub fn judge(&self, client: &Client, request: &DynamicMessage) -> Result<Verdict> {
        let mut worst: Option<(f64, Reading)> = None;
        let mut visit = |reading: Reading| {
            let excess = self.limits.excess(&reading.found);
            if worst.as_ref().is_none_or(|(most, _)| excess > *most) {
                worst = Some((excess, reading));
            }
        };
        let mut warnings = Vec::new();
        match &self.subject {
            Subject::Cells(cells) => cells.read(client, request.transcode_to()?, &mut visit)?,
            Subject::Statistic(statistic) => {
                warnings = statistic.read(client, request.transcode_to()?, &mut visit)?;
            }
        }
        let nothing = || Reading { what: "the value".to_owned(), found: Found::Missing };
        let (excess, Reading { what, found }) = worst.unwrap_or((f64::INFINITY, nothing()));
        let passed = excess <= 0.0;
        let link = if passed { "and" } else { "but" };
        let message = format!("{what} is {found}, {link} must be {}", self.limits);
        let json = json!({"passed": passed, "value": found.json(), "message": message});
        Ok(Verdict { passed, message, json, warnings })
    }
}

/// The keys that have not been read yet, in their usual spelling.
struct Keys {
    line: usize,
    entries: Vec<Entry>,
}

impl Keys {
    fn of(node: &Node) -> Result<Self> {
        let known = [&OF_TABLES[..], &OF_FIELDS, &OF_LIMITS].concat();
        let Data::Mapping(given) = &node.data else {
            let (known, found) = (known.join(", "), node.describe());
            return Err(mistake!(node.line, "check: expected keys among {known}; found {found}"));
        };
        let mut keys = Self { line: node.line, entries: Vec::new() };
        for Entry { key, line, value } in given {
            let Some(&key) = known.iter().find(|known| folded(known) == folded(key)) else {
                let advice = suggest(key, known.iter().copied());
                return Err(mistake!(*line, "check has no key {key:?}. {advice}"));
            };
            if keys.has(key) {
                return Err(mistake!(*line, "check has the key {key:?} twice"));
            }
            keys.entries.push(Entry { key: key.to_owned(), line: *line, value: value.clone() });
        }
        Ok(keys)
    }

    fn has(&self, key: &str) -> bool {
        self.entries.iter().any(|entry| entry.key == key)
    }

    fn take(&mut self, key: &str) -> Option<Entry> {
        let at = self.entries.iter().position(|entry| entry.key == key)?;
        Some(self.entries.remove(at))
    }

    fn scalar<T>(
        &mut self,
        key: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        self.take(key).map(|entry| scalar_of(&entry.value, key, expected, parse)).transpose()
    }
}

fn scalar_of<T>(
    node: &Node,
    place: &str,
    expected: &str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<T> {
    let parsed = match &node.data {
        Data::Scalar(text) => parse(text),
        _ => None,
    };
    parsed.ok_or_else(|| {
        mistake!(node.line, "check.{place}: expected {expected}; found {}", node.describe())
    })
}
