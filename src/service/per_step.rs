//! Operations that take a field, or that field at each step of a result.

use super::Job;
use super::convert::text;
use crate::v1;
use engine::concept::{Concept, Field, ResultSet};
use engine::element::FieldType;
use engine::error::{Result, refuse};
use engine::steps::map::{holding, map_field};

/// The five fields that all such requests have.
pub struct PerStep<'a> {
    pub source: &'a Option<v1::Ref>,
    pub field_name: &'a str,
    pub new_field_name: &'a str,
    pub steps: &'a Option<v1::StepFilter>,
    pub base: &'a Option<v1::Ref>,
}

macro_rules! per_step {
    ($request:expr) => {
        $crate::service::per_step::PerStep {
            source: &$request.source,
            field_name: &$request.field_name,
            new_field_name: &$request.new_field_name,
            steps: &$request.steps,
            base: &$request.base,
        }
    };
}

pub(crate) use per_step;

impl PerStep<'_> {
    /// `usual_name` names the new field of a result, from the name and type of the old one.
    pub fn run(
        &self,
        job: &Job,
        usual_name: &dyn Fn(&str, FieldType) -> String,
        make: &dyn Fn(&Field) -> Result<Field>,
    ) -> Result<Concept> {
        if !matches!(job.concept(self.source)?, Concept::Result(_)) {
            if text(self.field_name).or(text(self.new_field_name)).is_some()
                || self.steps.is_some()
                || self.base.is_some()
            {
                refuse!(
                    InvalidArgument,
                    "field_name, new_field_name, steps and base are for a result, not a field"
                );
            }
            return Ok(make(&*job.input(self.source)?)?.into());
        }
        let (result, base) =
            (job.input::<ResultSet>(self.source)?, job.optional::<ResultSet>(self.base)?);
        let name = result.field_or_only(self.field_name)?;
        let steps = holding(&result, name, &job.filter(self.steps)?, job)?;
        let usual = usual_name(name, result.stored(steps[0], name)?.field_type);
        let names = (name, text(self.new_field_name).unwrap_or(&usual));
        Ok(map_field(&result, &steps, base.as_deref(), names, job, make)?.into())
    }
}
