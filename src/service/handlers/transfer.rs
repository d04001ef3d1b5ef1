//! `TransferService`: results made by carrying values elsewhere.

use itertools::Itertools;

use crate::service::Job;
use crate::service::convert::{each, region, selector, tolerance};
use crate::v1;
use engine::concept::{Buffer, Characteristics, Concept, Mesh, Model, ResultSet, Table};
use engine::element::vector::Vector;
use engine::error::{Result, refusal, refuse};
use engine::formula::Interpolation;
use engine::ops::transfer::layers::Layers;
use engine::ops::transfer::permute::{self, Move, USUAL_FIELDS};
use engine::ops::transfer::revolve::{self, Revolution};
use engine::warning::Code;

pub fn permute_fields(request: &v1::PermuteFieldsRequest, job: &Job) -> Result<ResultSet> {
    let (source, target) =
        (job.input::<ResultSet>(&request.source)?, job.input::<ResultSet>(&request.target)?);
    if let Some(mesh) = job.optional::<Mesh>(&request.source_mesh)? {
        mesh.check_same(&source.mesh, "the source (RESU_INIT)")?;
    }
    if let Some(mesh) = job.optional::<Mesh>(&request.target_mesh)? {
        mesh.check_same(&target.mesh, "the target (RESU_FINAL)")?;
    }
    let step = match &request.step {
        None => source
            .steps()
            .next_back()
            .ok_or_else(|| refusal!(UnknownStep, "the source has no step"))?,
        given => {
            selector(given).and_then(|(selector, tolerance)| selector.find(&source, tolerance))?
        }
    };
    let moves = each("move", &request.moves, |given| {
        Ok(Move {
            source_group: given.source_group.clone(),
            target_group: given.target_group.clone(),
            translation: vector("the translation (TRAN)", &given.translation)?,
            precision: given.precision.unwrap_or(1e-3),
        })
    })?;
    let names: Vec<&str> = request.field_names.iter().map(String::as_str).unique().collect();
    let names = if names.is_empty() { &USUAL_FIELDS[..] } else { &names };
    permute::permute(job.context(), (&source, step), &target, &moves, names)
}

pub fn revolve_profile(request: &v1::RevolveProfileRequest, job: &Job) -> Result<ResultSet> {
    let (table, instants) = (job.input::<Table>(&request.table)?, job.instants(&request.instants)?);
    let revolution = Revolution {
        mesh: job.mesh_of(&request.mesh)?,
        table: &table,
        axis: vector("the axis (AXE_Z)", &request.axis)?,
        wall_start: match &request.wall_start[..] {
            [] => [0.0; 3],
            point => vector("the wall's start (ORIGINE)", point)?,
        },
        instants: instants.as_deref(),
        tolerance: tolerance(&request.tolerance)?.unwrap_or_default(),
        interpolation: Interpolation {
            left: request.left().try_into().unwrap_or_default(),
            right: request.right().try_into().unwrap_or_default(),
            ..Interpolation::default()
        },
    };
    warn_of_idle_tolerance(job, &request.tolerance, instants.is_some());
    revolve::revolve(job.context(), &revolution)
}

pub fn compute_layer_temperatures(
    request: &v1::ComputeLayerTemperaturesRequest,
    job: &Job,
) -> Result<ResultSet> {
    let characteristics = job.input::<Characteristics>(&request.characteristics)?;
    let model = job.optional::<Model>(&request.model)?;
    if model.is_some_and(|model| model.elements.identity != characteristics.model.elements.identity)
    {
        refuse!(FailedPrecondition, "the characteristics (CARA_ELEM) belong to another model");
    }
    let layers = Layers::new(&characteristics, &region(&request.region)?)?;
    let instants = job.instants(&request.instants)?;
    let is_result = matches!(job.concept(&request.source)?, Concept::Result(_));
    warn_of_idle_tolerance(job, &request.tolerance, is_result && instants.is_some());
    if is_result {
        let tolerance = tolerance(&request.tolerance)?.unwrap_or_default();
        return layers.interpolate(
            job.context(),
            &*job.input(&request.source)?,
            instants.as_deref(),
            tolerance,
        );
    }
    let functions = job.input(&request.source)?;
    let instants =
        instants.ok_or_else(|| refusal!(InvalidArgument, "functions need instants (INST)"))?;
    layers.evaluate(job.context(), &functions, &instants)
}

fn vector(what: &str, values: &[f64]) -> Result<Vector> {
    (values.try_into())
        .map_err(|_| refusal!(InvalidArgument, "{what} needs 3 values, not {}", values.len()))
}

fn warn_of_idle_tolerance(job: &Job, tolerance: &Option<v1::Tolerance>, is_used: bool) {
    if tolerance.is_some() && !is_used {
        job.context()
            .warn(Code::OptionIgnored, "no instant is looked up, so the tolerance has no effect");
    }
}

impl Job {
    /// The instants of a new result. Only a stored list may repeat one.
    pub(super) fn instants(&self, given: &Option<v1::Reals>) -> Result<Option<Buffer<f64>>> {
        let instants = self.reals(given)?;
        let written = given.iter().flat_map(|given| &given.values);
        if let Some(instant) = written.duplicates_by(|&instant| (instant + 0.0).to_bits()).next() {
            refuse!(InvalidArgument, "the instant {instant} is given twice");
        }
        Ok(instants)
    }
}
