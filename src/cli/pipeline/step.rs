//! The steps of a pipeline: each has a name, and one key that names an RPC or is `check`.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::Result;
use prost_reflect::{DynamicMessage, MethodDescriptor, Value};

use super::assertion::{self, Assertion};
use super::request::{Builder, Files};
use super::scalar::folded;
use super::yaml::{Data, Entry, Mistake, Node, mistake};
use crate::cli::client::schema;
use crate::v1;
use engine::error::suggest;

/// What all the steps of a run share.
pub struct Setting<'a> {
    pub file: &'a Path,
    pub workspace: &'a str,
    pub replace: bool,
}

impl Setting<'_> {
    pub fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(Path::new(""))
    }

    /// `pipeline.yaml:12: step 3 (peak): ...`. A mistake knows its own line.
    pub fn locate(&self, step: Option<&PipelineStep>, error: anyhow::Error) -> anyhow::Error {
        let line = error.downcast_ref::<Mistake>().map(|mistake| mistake.line);
        error.context(self.place(step, line))
    }

    pub fn place(&self, step: Option<&PipelineStep>, line: Option<usize>) -> Place {
        Place {
            file: self.file.to_owned(),
            line: line.or(step.map(|step| step.node.line)),
            step: step.map(|step| StepName {
                number: step.number,
                label: step.label().to_owned(),
                operation: step.operation().ok().map(|(operation, _)| operation.key()),
                variables: step.variables.clone(),
            }),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Place {
    file: PathBuf,
    pub line: Option<usize>,
    pub step: Option<StepName>,
}

#[derive(Clone, Debug)]
pub struct StepName {
    pub number: usize,
    pub label: String,
    pub operation: Option<String>,
    variables: String,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file.display())?;
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        match &self.step {
            None => Ok(()),
            Some(StepName { number, label, variables, .. }) if variables.is_empty() => {
                write!(f, ": step {number} ({label})")
            }
            Some(StepName { number, label, variables, .. }) => {
                write!(f, ": step {number} ({label}, with {variables})")
            }
        }
    }
}

pub struct PipelineStep {
    /// From 1. Each turn of a `for_each` counts.
    pub number: usize,
    pub node: Node,
    /// Those of its turn, for messages.
    pub variables: String,
}

enum Operation {
    Rpc(MethodDescriptor),
    Check,
}

impl Operation {
    fn key(&self) -> String {
        match self {
            Self::Rpc(method) => key_of(method),
            Self::Check => assertion::KEY.to_owned(),
        }
    }
}

/// A step, ready to be sent.
pub struct Call {
    pub method: MethodDescriptor,
    pub request: DynamicMessage,
    pub workspace: String,
    /// Each with its workspace filled in, and its line.
    pub inputs: Vec<(v1::Ref, usize)>,
    pub output: Option<v1::Output>,
    /// Where an export writes.
    pub destination: Option<PathBuf>,
    /// What a check wants of the values that the request reads.
    pub assertion: Option<Assertion>,
}

impl PipelineStep {
    /// Its `name` entries, and the others.
    fn entries(&self) -> (Vec<&Entry>, Vec<&Entry>) {
        match &self.node.data {
            Data::Mapping(entries) => entries.iter().partition(|it| folded(&it.key) == "name"),
            _ => Default::default(),
        }
    }

    fn name(&self) -> Result<Option<&str>> {
        match self.entries().0.as_slice() {
            [] => Ok(None),
            [Entry { value: Node { data: Data::Scalar(name), .. }, .. }] => Ok(Some(name)),
            [only] => Err(mistake!(only.line, "expected a name, found {}", only.value.describe())),
            [_, second, ..] => Err(mistake!(second.line, "it has two names: is a \"- \" missing?")),
        }
    }

    /// Its name, or else its operation.
    pub fn label(&self) -> &str {
        let operation = self.entries().1.first().map(|entry| entry.key.as_str());
        self.name().ok().flatten().or(operation).unwrap_or("unnamed")
    }

    pub fn is_check(&self) -> bool {
        matches!(self.operation(), Ok((Operation::Check, _)))
    }

    fn operation(&self) -> Result<(Operation, &Entry)> {
        let entry = match self.entries().1.as_slice() {
            [entry] => *entry,
            [] => {
                return Err(mistake!(self.node.line, "it needs an operation, such as import_mesh"));
            }
            [first, Entry { key, line, .. }, ..] => {
                let first = &first.key;
                return Err(mistake!(
                    *line,
                    "it has both {first:?} and {key:?}, but a step has a name and one operation. \
                     Indent an operation's keys under it"
                ));
            }
        };
        if folded(&entry.key) == assertion::KEY {
            return Ok((Operation::Check, entry));
        }
        // Watch never ends.
        let methods: Vec<_> =
            schema::methods().into_iter().filter(|it| it.name() != "Watch").collect();
        let key = &entry.key;
        let method = methods.iter().find(|method| folded(method.name()) == folded(key));
        let method = method.ok_or_else(|| {
            let known: Vec<_> = methods.iter().map(key_of).collect();
            let advice = suggest(key, known.iter().map(String::as_str).chain([assertion::KEY]));
            mistake!(entry.line, "there is no operation {key:?}. {advice}")
        })?;
        Ok((Operation::Rpc(method.clone()), entry))
    }

    pub fn call(&self, setting: &Setting, files: &mut dyn Files) -> Result<Call> {
        let name = self.name()?;
        let (operation, Entry { line, value, .. }) = self.operation()?;
        let no_keys = Node::new(*line, Data::Mapping(Vec::new()));
        let keys = if matches!(value.data, Data::Null) { &no_keys } else { value };
        let place = operation.key();
        let mut builder = Builder::new(setting.folder(), files);
        let (mut request, method, assertion) = match operation {
            Operation::Rpc(method) => {
                (builder.message(&method.input(), keys, &place)?, method, None)
            }
            Operation::Check => {
                let (assertion, method, keys) = Assertion::parse(keys)?;
                (builder.message(&method.input(), &keys, &place)?, method, Some(assertion))
            }
        };

        let mut workspace = schema::text(&request, "workspace");
        if workspace.is_empty() && method.input().get_field_by_name("workspace").is_some() {
            workspace = setting.workspace.to_owned();
            request.try_set_field_by_name("workspace", Value::String(workspace.clone()))?;
        }
        let mut inputs = builder.inputs;
        for (input, _) in inputs.iter_mut().filter(|(input, _)| input.workspace.is_empty()) {
            input.workspace = workspace.clone();
        }
        let publishes = method.input().get_field_by_name("output").is_some();
        let output =
            publishes.then(|| self.name_output(&mut request, name, setting)).transpose()?;
        let file_name = schema::exports(&method).then(|| schema::text(&request, "file_name"));
        if file_name.as_deref() == Some("") {
            return Err(mistake!(*line, "{} needs the key \"file_name\"", key_of(&method)));
        }
        let destination = file_name.map(|name| setting.folder().join(name));
        Ok(Call { method, request, workspace, inputs, output, destination, assertion })
    }

    /// The step's name is that of the concept that it makes.
    fn name_output(
        &self,
        request: &mut DynamicMessage,
        name: Option<&str>,
        setting: &Setting,
    ) -> Result<v1::Output> {
        let mut output: v1::Output = schema::part(request, "output").unwrap_or_default();
        if output.name.is_empty() {
            output.name = name.unwrap_or_default().to_owned();
        }
        if output.name.is_empty() {
            return Err(mistake!(self.node.line, "it makes a concept, so it needs a name"));
        }
        let sent = v1::Output { replace: output.replace || setting.replace, ..output.clone() };
        let sent = Value::Message(schema::dynamic("Output", &sent)?);
        request.try_set_field_by_name("output", sent)?;
        Ok(output)
    }
}

/// `ImportMesh` gives `import_mesh`.
fn key_of(method: &MethodDescriptor) -> String {
    let mut key = String::new();
    for letter in method.name().chars() {
        if letter.is_ascii_uppercase() && !key.is_empty() {
            key.push('_');
        }
        key.push(letter.to_ascii_lowercase());
    }
    key
}
