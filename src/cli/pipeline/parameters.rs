//! A pipeline's parameters, and the values that `$name` stands for.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail};
use itertools::Itertools;

use super::scalar;
use super::yaml::{self, DEEPEST, Data, Entry, Node, mistake};
use engine::error::suggest;

/// Parameters made of parameters, and repeated steps, grow a pipeline exponentially.
const MOST_BYTES: usize = 64 << 20;

/// One `--set NAME=VALUE`.
#[derive(Clone)]
pub struct Assignment {
    name: String,
    value: String,
}

impl std::str::FromStr for Assignment {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
        Ok(Self { name: name.to_owned(), value: value.to_owned() })
    }
}

impl Assignment {
    /// Text is taken as it is. Only a list or a mapping is read as YAML.
    fn replace(&self, default: &Node) -> Result<Node> {
        let Self { name, value } = self;
        let line = default.line;
        let is_text = matches!(default.data, Data::Scalar(_));
        let mut given = Node::text(line, value);
        if !is_text && value.trim_start().starts_with(['[', '{']) {
            given = yaml::parse(value).map_err(|error| mistake!(line, "--set {name}: {error}"))?;
        }
        let expected = match (&default.data, &given.data) {
            (Data::List(_), Data::Scalar(_) | Data::Mapping(_)) => "a list, such as [a, b]",
            (Data::Mapping(_), Data::Scalar(_) | Data::List(_)) => "keys, such as {a: 1}",
            _ if is_number(default) && !is_number(&given) => "a finite number",
            _ => return Ok(given),
        };
        let found = given.describe();
        Err(mistake!(line, "--set {name}: expected {expected}, as its default is; found {found}"))
    }
}

fn is_number(node: &Node) -> bool {
    matches!(&node.data, Data::Scalar(text) if !node.is_quoted && scalar::real(text).is_some())
}

/// The parameters, and the variables of the step that is being repeated.
#[derive(Default)]
pub struct Scope {
    values: HashMap<String, Node>,
    used: HashSet<String>,
    grown_bytes: usize,
}

impl Scope {
    /// A default may use the parameters above it.
    pub fn new(declared: &[Entry], assignments: &[Assignment]) -> Result<Self> {
        let names: HashSet<&str> = declared.iter().map(|entry| entry.key.as_str()).collect();
        let mut given = HashMap::new();
        for assignment in assignments {
            let name = assignment.name.as_str();
            if !names.contains(name) {
                let advice = suggest(name, names.iter().copied().sorted());
                bail!("--set {name}: the pipeline has no such parameter. {advice}");
            }
            if given.insert(name, assignment).is_some() {
                bail!("--set {name} is given twice");
            }
        }
        let mut scope = Self::default();
        for Entry { key, line, value } in declared {
            let default = scope.substitute(value)?;
            let value = match (given.get(key.as_str()), &default.data) {
                (Some(assignment), _) => assignment.replace(&default)?,
                (None, Data::Null) => {
                    return Err(mistake!(*line, "{key:?} has no default: give --set {key}=VALUE"));
                }
                (None, _) => default,
            };
            scope.bind(Entry { key: key.clone(), line: *line, value })?;
        }
        Ok(scope)
    }

    pub fn bind(&mut self, Entry { key, line, value }: Entry) -> Result<()> {
        if key.is_empty() || leading_name(&key) != key {
            return Err(mistake!(
                line,
                "{key:?} cannot follow a $: use letters, digits and _, and start with no digit"
            ));
        }
        if self.values.contains_key(&key) {
            return Err(mistake!(line, "there is a parameter or a variable {key:?} already"));
        }
        self.spend(value.measure().0, line)?;
        self.values.insert(key, value);
        Ok(())
    }

    /// Ends a name's life. One that nothing has used would be ignored in silence.
    pub fn release(&mut self, Entry { key, line, .. }: &Entry) -> Result<()> {
        self.values.remove(key);
        if !self.used.remove(key) {
            return Err(mistake!(*line, "nothing uses {key:?}: write ${key}, or remove it"));
        }
        Ok(())
    }

    /// A copy, with the values in place. A value is never searched for `$` again.
    pub fn substitute(&mut self, node: &Node) -> Result<Node> {
        let line = node.line;
        let data = match &node.data {
            Data::Null => Data::Null,
            Data::Scalar(text) => match reference(text) {
                Some((name, "")) => return self.value(name, line),
                _ => Data::Scalar(self.fill(text, line)?),
            },
            Data::List(items) => {
                Data::List(items.iter().map(|item| self.substitute(item)).try_collect()?)
            }
            Data::Mapping(entries) => {
                let mut filled = Vec::new();
                for Entry { key, line, value } in entries {
                    let key = self.fill(key, *line)?;
                    filled.push(Entry { key, line: *line, value: self.substitute(value)? });
                }
                Data::Mapping(filled)
            }
        };
        Ok(Node { line, data, is_quoted: node.is_quoted })
    }

    pub fn spend(&mut self, bytes: usize, line: usize) -> Result<()> {
        self.grown_bytes += bytes;
        if self.grown_bytes > MOST_BYTES {
            return Err(mistake!(line, "parameters and for_each make the pipeline too large"));
        }
        Ok(())
    }

    /// As if it were written on this line.
    fn value(&mut self, name: &str, line: usize) -> Result<Node> {
        let Some(value) = self.values.get(name) else {
            let advice = suggest(name, self.values.keys().map(String::as_str).sorted());
            return Err(mistake!(
                line,
                "there is no parameter or variable {name:?}. {advice} A plain $ is written $$"
            ));
        };
        let mut value = value.clone();
        let (bytes, depth) = value.measure();
        if depth > DEEPEST {
            return Err(mistake!(line, "values are nested more than {DEEPEST} deep"));
        }
        self.spend(bytes, line)?;
        self.used.insert(name.to_owned());
        value.move_to(line);
        Ok(value)
    }

    fn fill(&mut self, text: &str, line: usize) -> Result<String> {
        let mut filled = String::new();
        let mut rest = text;
        while let Some(at) = rest.find('$') {
            filled.push_str(&rest[..at]);
            if let Some(after) = rest[at..].strip_prefix("$$") {
                filled.push('$');
                rest = after;
                continue;
            }
            let Some((name, after)) = reference(&rest[at..]) else {
                return Err(mistake!(line, "expected $name, ${{name}}, or $$ for a plain $"));
            };
            let value = self.value(name, line)?;
            let Data::Scalar(part) = &value.data else {
                let found = value.describe();
                return Err(mistake!(line, "${name} is {found}, which cannot be a part of text"));
            };
            // In a formula, -3**2 is -9.
            let is_negative = part.starts_with('-') && scalar::real(part).is_some();
            if is_negative && after.trim_start().starts_with("**") {
                filled.extend(["(", part, ")"]);
            } else {
                filled.push_str(part);
            }
            rest = after;
        }
        Ok(filled + rest)
    }
}

/// The name and the remainder of a text that starts with `$name` or `${name}`.
fn reference(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('$')?;
    let (name, rest) = match text.strip_prefix('{') {
        Some(braced) => braced.split_once('}')?,
        None => text.split_at(leading_name(text).len()),
    };
    (!name.is_empty()).then_some((name, rest))
}

fn leading_name(text: &str) -> &str {
    if text.starts_with(char::is_numeric) {
        return "";
    }
    let end = text.find(|it: char| !it.is_alphanumeric() && it != '_');
    &text[..end.unwrap_or(text.len())]
}
