//! What an operation works on: a field, or one field of a result through its steps.

use std::fmt::Display;
use std::sync::Arc;

use itertools::Itertools;

use super::select::{Filter, Selector};
use crate::concept::result::Tolerance;
use crate::concept::{Concept, Field, ResultSet, Step};
use crate::context::Context;
use crate::error::{Error, Result, Topic, refuse};

#[derive(Clone)]
pub struct Subject {
    /// The stored concept's, which refusals give to programs.
    name: String,
    pub(super) content: Content,
}

#[derive(Clone)]
pub(super) enum Content {
    Field(Arc<Field>),
    History(History),
}

#[derive(Clone)]
pub struct History {
    pub result: Arc<ResultSet>,
    /// A field that some step has.
    pub name: String,
}

impl From<Field> for Subject {
    fn from(field: Field) -> Self {
        Self { name: String::new(), content: Content::Field(Arc::new(field)) }
    }
}

impl Subject {
    /// A result with one field needs no `field_name`.
    pub fn new(name: &str, concept: Concept, field_name: &str) -> Result<Self> {
        let content = match concept {
            Concept::Result(result) => {
                let history = History::new(result, field_name);
                Content::History(history.map_err(|error| error.about(Topic::Concept, name))?)
            }
            Concept::Field(field) if field_name.is_empty() => Content::Field(field),
            Concept::Field(_) => refuse!(
                InvalidArgument { Concept: name },
                "field_name is for a result, and this is a field"
            ),
            other => refuse!(
                TypeMismatch { Concept: name },
                "{name:?} is a {}, where a field or a result is needed",
                other.kind()
            ),
        };
        Ok(Self { name: name.to_owned(), content })
    }

    /// Says that a refusal is about this subject, which the request calls `role`: `term 2`.
    pub fn blame(&self, role: impl Display, error: Error) -> Error {
        self.named_in(error.within(role))
    }

    pub(super) fn named_in(&self, error: Error) -> Error {
        error.about(Topic::Concept, &self.name)
    }

    pub fn history(&self) -> Option<&History> {
        match &self.content {
            Content::Field(_) => None,
            Content::History(history) => Some(history),
        }
    }

    /// The field, or that of one step. A result with one step needs no selector.
    pub fn at(&self, step: Option<(Selector, Tolerance)>) -> Result<Arc<Field>> {
        let History { result, name } = match (&self.content, &step) {
            (Content::Field(field), None) => return Ok(field.clone()),
            (Content::Field(_), Some(_)) => {
                refuse!(InvalidArgument, "step is for a result, and this is a field")
            }
            (Content::History(history), _) => history,
        };
        match (step, result.steps().exactly_one()) {
            (Some((selector, tolerance)), _) => {
                result.load(selector.find(result, tolerance)?, name)
            }
            (None, Ok(only)) => result.load(only, name),
            (None, Err(_)) => {
                refuse!(
                    InvalidArgument,
                    "say which step: by index, instant, frequency, mode or load case"
                )
            }
        }
    }
}

impl History {
    pub fn new(result: Arc<ResultSet>, field_name: &str) -> Result<Self> {
        Ok(Self { name: result.field_or_only(field_name)?.to_owned(), result })
    }

    /// The chosen steps that hold the field: at least one. A step that is listed must hold it.
    pub fn steps(&self, context: &dyn Context, filter: &Filter) -> Result<Vec<&Step>> {
        let mut steps = filter.apply(context, &self.result)?;
        if filter.only.is_some() {
            steps.iter().try_for_each(|step| self.result.stored(step, &self.name).map(drop))?;
        }
        steps.retain(|step| step.fields.contains_key(&self.name));
        Ok(steps)
    }

    pub fn load(&self, step: &Step) -> Result<Arc<Field>> {
        self.result.load(step, &self.name)
    }
}
