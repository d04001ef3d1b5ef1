//! Values that stand for a message, such as `region: LEFT`. Python reads the same declarations.

use std::collections::HashMap;
use std::sync::LazyLock;

use prost_reflect::MessageDescriptor;
use serde::Deserialize;

use super::scalar;
use super::yaml::{Data, Entry, Node};

static SHORTHANDS: LazyLock<HashMap<String, Vec<Shorthand>>> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../proto/shorthands.json"))
        .expect("tools/generate has checked this file")
});

#[derive(Deserialize)]
struct Shorthand {
    form: Form,
    /// One for each part of the value.
    fields: Vec<String>,
    means: String,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Form {
    Complex,
    Name,
    Numbers,
    Path,
    Point,
    /// Handles and bytes.
    #[serde(other)]
    PythonOnly,
}

/// What a value stands for.
pub enum Expansion<'a> {
    Keys(Vec<Entry>),
    /// The file at this path.
    File(&'a str),
}

/// By the first of the message's shorthands that fits the value.
pub fn expand<'a>(message: &MessageDescriptor, node: &'a Node) -> Option<Expansion<'a>> {
    of(message).iter().find_map(|shorthand| shorthand.expand(node))
}

/// The message's shorthands in words.
pub fn meanings(message: &MessageDescriptor) -> Vec<&'static str> {
    let taken = of(message).iter().filter(|shorthand| shorthand.form != Form::PythonOnly);
    taken.map(|shorthand| shorthand.means.as_str()).collect()
}

fn of(message: &MessageDescriptor) -> &'static [Shorthand] {
    SHORTHANDS.get(message.name()).map_or(&[], Vec::as_slice)
}

impl Shorthand {
    fn expand<'a>(&self, node: &'a Node) -> Option<Expansion<'a>> {
        let line = node.line;
        let parts = match (self.form, &node.data) {
            (Form::Path, Data::Scalar(path)) => return Some(Expansion::File(path)),
            (Form::Name, Data::Scalar(_)) | (Form::Numbers, Data::List(_)) => vec![node.clone()],
            (Form::Numbers, Data::Scalar(text)) if starts_as_number(text) => vec![node.clone()],
            (Form::Point, Data::List(items)) if matches!(items.len(), 2 | 3) => items.clone(),
            (Form::Complex, Data::Scalar(text)) => {
                let part = |text: &str| Node::text(line, text);
                complex_parts(text)?.map(part).to_vec()
            }
            _ => return None,
        };
        let keys = self.fields.iter().cloned();
        let entries = keys.zip(parts).map(|(key, value)| Entry { key, line, value });
        Some(Expansion::Keys(entries.collect()))
    }
}

/// So that `1,5` is refused as a number, and not looked up as a name.
fn starts_as_number(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit() || matches!(first, '+' | '-' | '.'))
}

/// The real and imaginary parts of `1.5`, `2j` or `1.5-2e-3j`.
fn complex_parts(text: &str) -> Option<[&str; 2]> {
    let is_real = |text: &str| scalar::real(text).is_some();
    let Some(sum) = text.strip_suffix('j') else {
        return is_real(text).then_some([text, "0"]);
    };
    if is_real(sum) {
        return Some(["0", sum]);
    }
    // The last sign may be that of an exponent.
    let mut splits = sum.rmatch_indices(['+', '-']).take(2).map(|(at, _)| [&sum[..at], &sum[at..]]);
    splits.find(|parts| parts.iter().all(|part| is_real(part)))
}
