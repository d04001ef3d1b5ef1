//! From the file's tree to the steps that run: parameters are filled in, and `for_each` unrolled.

use anyhow::Result;
use itertools::Itertools;

use super::parameters::{Assignment, Scope};
use super::scalar::folded;
use super::step::PipelineStep;
use super::yaml::{Data, Entry, Node, mistake};

/// Of all the steps that `for_each` makes.
const MOST_REPEATS: usize = 10_000;

/// `$` is plain text, but in a pipeline that has `parameters` and in a step that has `for_each`.
pub fn steps(root: Node, assignments: &[Assignment]) -> Result<Vec<PipelineStep>> {
    let (parameters, nodes) = sections(root)?;
    let declared = parameters.as_deref().unwrap_or_default();
    let mut expansion =
        Expansion { scope: Scope::new(declared, assignments)?, steps: Vec::new(), repeats: 0 };
    for mut node in nodes {
        let for_each = match &mut node.data {
            Data::Mapping(entries) => take(entries, "for_each")?,
            _ => None,
        };
        if let Some(for_each) = for_each {
            expansion.repeat(&node, &for_each)?;
            continue;
        }
        if parameters.is_some() {
            node = expansion.scope.substitute(&node)?;
        }
        expansion.push(node, String::new());
    }
    declared.iter().try_for_each(|parameter| expansion.scope.release(parameter))?;
    Ok(expansion.steps)
}

/// The parameters, if the file has that key, and the steps.
fn sections(root: Node) -> Result<(Option<Vec<Entry>>, Vec<Node>)> {
    let mut entries = match root.data {
        Data::Mapping(entries) => entries,
        _ => Vec::new(),
    };
    let parameters = take(&mut entries, "parameters")?;
    let steps = take(&mut entries, "steps")?;
    if let Some(Entry { key, line, .. }) = entries.first() {
        return Err(mistake!(
            *line,
            "a pipeline has no key {key:?}: its keys are \"parameters\" and \"steps\""
        ));
    }
    let parameters = match parameters.map(|entry| entry.value) {
        None => None,
        Some(Node { data: Data::Mapping(declared), .. }) => Some(declared),
        Some(other) => {
            let found = other.describe();
            return Err(mistake!(
                other.line,
                "parameters: expected names with their defaults, found {found}"
            ));
        }
    };
    match steps.map(|entry| entry.value.data) {
        Some(Data::List(nodes)) if !nodes.is_empty() => Ok((parameters, nodes)),
        _ => Err(mistake!(root.line, "expected \"steps:\" and a list of steps under it")),
    }
}

/// Removes the one entry that has this key.
fn take(entries: &mut Vec<Entry>, key: &str) -> Result<Option<Entry>> {
    let mut found = entries.extract_if(.., |entry| folded(&entry.key) == folded(key));
    match (found.next(), found.next()) {
        (_, Some(second)) => Err(mistake!(second.line, "the key {key:?} comes twice")),
        (first, None) => Ok(first),
    }
}

struct Expansion {
    scope: Scope,
    steps: Vec<PipelineStep>,
    repeats: usize,
}

impl Expansion {
    fn push(&mut self, node: Node, variables: String) {
        self.steps.push(PipelineStep { number: self.steps.len() + 1, node, variables });
    }

    /// A list gives the variables of each turn. A mapping of lists gives all their combinations.
    fn repeat(&mut self, step: &Node, for_each: &Entry) -> Result<()> {
        let over = self.scope.substitute(&for_each.value)?;
        match &over.data {
            Data::List(rows) if !rows.is_empty() => {
                rows.iter().try_for_each(|row| self.turn(step, variables_of(row)?, for_each.line))
            }
            Data::Mapping(lists) if !lists.is_empty() => {
                let choices: Vec<_> = lists.iter().map(choices_of).try_collect()?;
                let mut turns = choices.into_iter().multi_cartesian_product();
                turns.try_for_each(|variables| self.turn(step, &variables, for_each.line))
            }
            Data::List(_) | Data::Mapping(_) => Err(mistake!(for_each.line, "for_each is empty")),
            _ => Err(not_variables(&over)),
        }
    }

    fn turn(&mut self, step: &Node, variables: &[Entry], line: usize) -> Result<()> {
        self.repeats += 1;
        if self.repeats > MOST_REPEATS {
            return Err(mistake!(line, "for_each makes more than {MOST_REPEATS} steps"));
        }
        self.scope.spend(step.measure().0, line)?;
        variables.iter().try_for_each(|variable| self.scope.bind(variable.clone()))?;
        let node = self.scope.substitute(step)?;
        variables.iter().try_for_each(|variable| self.scope.release(variable))?;
        let shown = variables.iter().map(|it| format!("{} = {}", it.key, it.value.describe()));
        self.push(node, shown.collect_vec().join(", "));
        Ok(())
    }
}

fn variables_of(row: &Node) -> Result<&[Entry]> {
    match &row.data {
        Data::Mapping(variables) if !variables.is_empty() => Ok(variables),
        _ => Err(not_variables(row)),
    }
}

/// The variable with each of its values.
fn choices_of(Entry { key, line, value }: &Entry) -> Result<Vec<Entry>> {
    /// Each value gets a copy of the name.
    const LONGEST_NAME: usize = 256;
    if key.len() > LONGEST_NAME {
        return Err(mistake!(*line, "a variable's name has at most {LONGEST_NAME} bytes"));
    }
    let choice = |item: &Node| Entry { key: key.clone(), line: *line, value: item.clone() };
    match &value.data {
        Data::List(items) if items.is_empty() => Err(mistake!(*line, "for_each.{key} is empty")),
        Data::List(items) => Ok(items.iter().map(choice).collect()),
        _ => Err(mistake!(*line, "for_each.{key}: expected a list, found {}", value.describe())),
    }
}

fn not_variables(node: &Node) -> anyhow::Error {
    mistake!(
        node.line,
        "for_each: expected a variable with its list, as in {{case: [a, b]}}, or a list of \
         variables, as in [{{case: a, factor: 2}}]; found {}",
        node.describe()
    )
}
