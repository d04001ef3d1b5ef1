//! `ExplodeService`.

use crate::service::Job;
use crate::service::convert::region;
use crate::v1;
use engine::concept::{Concept, Mesh, Model, ResultSet};
use engine::error::{Result, refuse};
use engine::ops::explode::{self, Plan};

const DEFAULT_SHRINK: f64 = 0.9;

pub fn explode_mesh(request: &v1::ExplodeMeshRequest, job: &Job) -> Result<Mesh> {
    let (names, region) = (&request.field_names, region(&request.region)?);
    let plan = match job.concept(&request.source)? {
        Concept::Model(_) => Plan::of_model(&*job.input(&request.source)?, names, &region)?,
        Concept::Result(_) => {
            Plan::of_result(job.context(), &*job.input(&request.source)?, names, &region)?
        }
        other => refuse!(TypeMismatch, "the source is a {}, not a model or a result", other.kind()),
    };
    let shrink = request.shrink.unwrap_or(DEFAULT_SHRINK);
    explode::mesh(job.context(), &plan, shrink, request.minimum_size)
}

pub fn explode_result(request: &v1::ExplodeResultRequest, job: &Job) -> Result<ResultSet> {
    let (names, region) = (&request.field_names, region(&request.region)?);
    let result = job.input::<ResultSet>(&request.result)?;
    let plan = match job.optional::<Model>(&request.model)? {
        Some(model) => Plan::of_model(&model, names, &region)?,
        None => Plan::of_result(job.context(), &result, names, &region)?,
    };
    let (mesh, filter) = (job.input(&request.exploded_mesh)?, job.filter(&request.steps)?);
    explode::result(job.context(), &plan, &mesh, &result, names, &filter)
}
