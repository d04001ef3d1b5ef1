//! Inputs that are a field or a result, and where the new field of a result goes.

use std::sync::Arc;

use engine::concept::{Concept, Field, ResultSet};
use engine::error::{Result, refuse};
use engine::steps::{Destination, Subject};

use super::Job;
use super::convert::{each, selector, text};
use crate::v1;

/// From the three fields that every request which maps or zips over steps has.
macro_rules! destination {
    ($request:expr, $job:expr) => {
        $job.destination(&$request.new_field_name, &$request.steps, &$request.base)?
    };
}
pub(crate) use destination;

impl Job {
    /// A field or a result, on the current version of its mesh.
    pub fn field_or_result<'a>(&self, input: impl Into<Option<&'a v1::Ref>>) -> Result<Concept> {
        let input = input.into();
        Ok(match self.concept(input)? {
            Concept::Result(_) => Concept::Result(self.input::<ResultSet>(input)?),
            _ => Concept::Field(self.input::<Field>(input)?),
        })
    }

    pub fn subject<'a>(
        &self,
        input: impl Into<Option<&'a v1::Ref>>,
        field_name: &str,
    ) -> Result<Subject> {
        let input = input.into();
        Subject::new(
            input.map_or("", |input| &input.name),
            self.field_or_result(input)?,
            field_name,
        )
    }

    /// `what` is an input's role in the request. One field name serves all results among them.
    pub fn subjects(
        &self,
        what: &str,
        inputs: &[Option<&v1::Ref>],
        field_names: &[String],
    ) -> Result<Vec<Subject>> {
        let is_result =
            |input: Option<&v1::Ref>| matches!(self.concept(input), Ok(Concept::Result(_)));
        let mut names: Vec<&str> = field_names.iter().map(String::as_str).collect();
        if let [shared] = names[..]
            && inputs.iter().copied().any(is_result)
        {
            names =
                inputs.iter().map(|&input| if is_result(input) { shared } else { "" }).collect();
        }
        if names.len() > 1 && names.len() != inputs.len() {
            let (named, count) = (names.len(), inputs.len());
            refuse!(
                InvalidArgument,
                "{named} field_names for {count} {what}s: give one, or one for each"
            );
        }
        let mut names = names.into_iter();
        each(what, inputs, |&input| self.subject(input, names.next().unwrap_or("")))
    }

    /// The field that an input is, or the one at a step of the result that it is.
    pub fn field_at(
        &self,
        input: &Option<v1::Ref>,
        field_name: &str,
        step: &Option<v1::StepSelector>,
    ) -> Result<Arc<Field>> {
        let subject = self.subject(input, field_name)?;
        subject.at(step.is_some().then(|| selector(step)).transpose()?)
    }

    pub fn destination(
        &self,
        new_name: &str,
        steps: &Option<v1::StepFilter>,
        base: &Option<v1::Ref>,
    ) -> Result<Destination> {
        Ok(Destination {
            steps: self.filter(steps)?,
            new_name: text(new_name).map(str::to_owned),
            base: self.optional(base)?,
        })
    }
}
