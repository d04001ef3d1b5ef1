//! Finds, before the first step runs, every mistake that needs no computing.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use itertools::Itertools;

use super::request::Files;
use super::step::{Call, PipelineStep, Setting};
use super::yaml::mistake;
use crate::cli::client::{Client, check_readable, companions, split_destination};
use crate::v1;
use engine::error::{Error, Reason, suggest};

const MOST_SHOWN: usize = 20;

#[derive(Debug, thiserror::Error)]
pub struct Mistakes {
    /// The first few, each with its place.
    pub shown: Vec<anyhow::Error>,
    count: usize,
}

impl fmt::Display for Mistakes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.shown.iter().map(|error| format!("{error:#}")).join("\nerror: ");
        match self.count {
            1 => write!(f, "{shown}\nNo step was run."),
            count => write!(f, "{shown}\n{count} steps have mistakes. No step was run."),
        }
    }
}

pub fn check(steps: &[PipelineStep], setting: &Setting, client: &Client) -> Result<()> {
    let mut files = PlannedFiles::default();
    let known = HashMap::new();
    let mut names = Names { steps, setting, client, known, emptied: Vec::new(), advises: true };
    let mut mistakes = Mistakes { shown: Vec::new(), count: 0 };
    for step in steps {
        names.advises = mistakes.count < MOST_SHOWN;
        let call = step.call(setting, &mut files);
        let outcome = match &call {
            Ok(call) => names.check(step, call).and_then(|()| files.plan(call)),
            Err(_) => Ok(()),
        };
        names.record(step, call.as_ref().ok());
        if let Err(error) = call.and(outcome) {
            mistakes.count += 1;
            if mistakes.count <= MOST_SHOWN {
                mistakes.shown.push(setting.locate(Some(step), error));
            }
        }
    }
    if mistakes.count > 0 { Err(mistakes.into()) } else { Ok(()) }
}

/// A file that an earlier step writes need not exist yet.
#[derive(Default)]
struct PlannedFiles {
    paths: HashSet<PathBuf>,
    /// The same without their extensions: the members of a series add `_` and more.
    stems: HashSet<String>,
}

impl PlannedFiles {
    fn plan(&mut self, call: &Call) -> Result<()> {
        if let Some(path) = &call.destination {
            split_destination(path)?;
            let path = std::path::absolute(path)?;
            self.stems.insert(path.with_extension("").to_string_lossy().into_owned());
            self.paths.insert(path);
        }
        Ok(())
    }

    fn has(&self, path: &Path) -> bool {
        let Ok(path) = std::path::absolute(path) else { return false };
        let text = path.to_string_lossy();
        let is_vtu = path.extension().is_some_and(|extension| extension == "vtu");
        let mut stems = text.match_indices('_').map(|(at, _)| &text[..at]);
        self.paths.contains(&path) || is_vtu && stems.any(|stem| self.stems.contains(stem))
    }
}

impl Files for PlannedFiles {
    fn source(&mut self, path: &Path) -> Result<v1::FileSource> {
        if !self.has(path) {
            check_readable(path)?;
        }
        Ok(v1::FileSource::default())
    }

    fn series(&mut self, path: &Path, encoding: &str) -> Result<Vec<v1::FileSource>> {
        if !self.has(path) {
            match companions(path, encoding) {
                // An earlier step may write what is missing now.
                Err(error) if !self.paths.is_empty() && is_missing(&error) => {}
                found => drop(found?),
            }
        }
        Ok(Vec::new())
    }
}

fn is_missing(error: &anyhow::Error) -> bool {
    error.downcast_ref::<Error>().is_some_and(|error| error.reason == Reason::UnknownName)
}

/// What an earlier step, known by its number, does to a name.
#[derive(Clone, Copy)]
enum Fate {
    Made(usize),
    Deleted(usize),
}

struct Names<'a> {
    steps: &'a [PipelineStep],
    setting: &'a Setting<'a>,
    client: &'a Client,
    /// By workspace and name.
    known: HashMap<(String, String), Fate>,
    /// The workspaces that earlier steps delete.
    emptied: Vec<String>,
    /// Advice takes a pass over all the steps, which only the mistakes that are shown get.
    advises: bool,
}

impl Names<'_> {
    fn fate(&self, it: &v1::Ref) -> Option<Fate> {
        self.known.get(&(it.workspace.clone(), it.name.clone())).copied()
    }

    fn is_stored(&self, it: &v1::Ref) -> Result<bool> {
        Ok(!self.emptied.contains(&it.workspace) && self.client.find(it.clone())?.is_some())
    }

    fn check(&self, step: &PipelineStep, call: &Call) -> Result<()> {
        if !call.request.has_field_by_name("allow_missing") {
            call.inputs
                .iter()
                .try_for_each(|(input, line)| self.check_input(step, input, *line))?;
        }
        let Some(output) = &call.output else { return Ok(()) };
        let name = &output.name;
        let made = v1::Ref { name: name.clone(), version: 0, workspace: call.workspace.clone() };
        let is_made =
            |(it, _): &(v1::Ref, usize)| it.name == *name && it.workspace == made.workspace;
        let is_retry = call.request.has_field_by_name("request_id");
        if output.replace || output.if_version.is_some() || call.inputs.iter().any(is_made) {
            return Ok(());
        }
        match self.fate(&made) {
            Some(Fate::Made(number)) => bail!(
                "step {number} makes {name:?} too. Choose another name, \
                 or add \"output: {{replace: true}}\""
            ),
            None if !self.setting.replace && !is_retry && self.is_stored(&made)? => bail!(
                "workspace {:?} already has {name:?}. Run with --replace, or in another --workspace",
                made.workspace
            ),
            _ => Ok(()),
        }
    }

    fn check_input(&self, step: &PipelineStep, input: &v1::Ref, line: usize) -> Result<()> {
        let name = &input.name;
        match self.fate(input) {
            Some(Fate::Made(_)) => return Ok(()),
            Some(Fate::Deleted(by)) => return Err(mistake!(line, "step {by} deletes {name:?}")),
            None if self.is_stored(input)? => return Ok(()),
            None if !self.advises => return Err(mistake!(line, "no earlier step makes {name:?}")),
            None => {}
        }
        if let Some(later) = self.steps[step.number..].iter().find(|later| later.label() == name) {
            return Err(mistake!(line, "{name:?} is made only later, by step {}", later.number));
        }
        let made = self.known.iter().filter(|(_, fate)| matches!(fate, Fate::Made(_)));
        let advice = suggest(name, made.map(|((_, name), _)| name.as_str()).sorted());
        let missing = match input.version {
            0 => "it".to_owned(),
            version => format!("its version {version}"),
        };
        Err(mistake!(
            line,
            "no earlier step makes {name:?}, and workspace {:?} does not hold {missing}. {advice}",
            input.workspace
        ))
    }

    /// A step with a mistake still counts as making its name, or every later one would fail too.
    fn record(&mut self, step: &PipelineStep, call: Option<&Call>) {
        let made = Fate::Made(step.number);
        let Some(call) = call else {
            self.known.insert((self.setting.workspace.to_owned(), step.label().to_owned()), made);
            return;
        };
        if let Some(output) = &call.output {
            self.known.insert((call.workspace.clone(), output.name.clone()), made);
        }
        match call.method.name() {
            "DeleteConcepts" => self.known.extend(call.inputs.iter().map(|(it, _)| {
                ((it.workspace.clone(), it.name.clone()), Fate::Deleted(step.number))
            })),
            "DeleteWorkspace" => {
                self.known.retain(|(workspace, _), _| *workspace != call.workspace);
                self.emptied.push(call.workspace.clone());
            }
            _ => {}
        }
    }
}
