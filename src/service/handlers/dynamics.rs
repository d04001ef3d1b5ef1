//! `DynamicsService`: numberings, matrices and load transients.

use std::sync::Arc;

use uuid::Uuid;

use super::data::wire::Reader;
use crate::service::convert::{each, tolerance};
use crate::service::{Incoming, Job};
use crate::v1;
use engine::compute::unknowns::quantity_of;
use engine::concept::result::ResultKind;
use engine::concept::{Concept, Load, Matrix, Mesh, Numbering, ResultSet};
use engine::element::{Phenomenon, Quantity};
use engine::error::{Result, refusal};
use engine::ops::dynamics::convert::{self, Conversion};
use engine::ops::dynamics::matrix::{self, Entries, Symmetry};
use engine::ops::dynamics::transient::Transient;
use engine::ops::dynamics::{assemble, motion, numbering};
use formats::{dofs, matrix_market};

pub fn create_numbering(request: &v1::CreateNumberingRequest, job: &Job) -> Result<Numbering> {
    numbering::of_model(job.context(), &*job.input(&request.model)?)
}

pub fn import_numbering(request: &v1::ImportNumberingRequest, job: &Job) -> Result<Numbering> {
    let ((mesh, quantity), context) = (support(job, &request.mesh)?, job.context());
    job.open_file(&request.file, &request.encoding)?
        .read_text(context, |text| dofs::read(context, text, mesh, quantity))
}

pub fn upload_numbering(
    request: &v1::UploadNumberingRequest,
    rest: Incoming<v1::UploadNumberingRequest>,
    job: &Job,
) -> Result<Numbering> {
    let ((mesh, quantity), count) = (support(job, &request.mesh)?, request.equation_count);
    job.context().limits().check_entities("the number of equations", count)?;
    let mut reader = Reader::of_stream(job, request, rest, |message| &mut message.data);
    reader.announce([(count, 4), (count, 4)])?;
    let (nodes, components) = (reader.array(count)?, reader.array(count)?);
    reader.finish()?;
    Numbering::new(Uuid::new_v4(), mesh, quantity, request.names.clone(), nodes, components)
}

pub fn import_matrix(request: &v1::ImportMatrixRequest, job: &Job) -> Result<Matrix> {
    let (numbering, materials) =
        (numbering_of(job, &request.numbering)?, job.optional(&request.materials)?);
    let (file, context) = (job.open_file(&request.file, &request.encoding)?, job.context());
    file.read_text(context, |text| matrix_market::read(context, text, numbering, materials))
}

pub fn upload_matrix(
    request: &v1::UploadMatrixRequest,
    rest: Incoming<v1::UploadMatrixRequest>,
    job: &Job,
) -> Result<Matrix> {
    let (numbering, materials) =
        (numbering_of(job, &request.numbering)?, job.optional(&request.materials)?);
    let count = request.entry_count;
    matrix::admit(job.context(), &numbering, [request.size; 2], count)?;
    let mut reader = Reader::of_stream(job, request, rest, |message| &mut message.data);
    reader.announce([(count, 4), (count, 4), (count, 8)])?;
    let (rows, columns, values) =
        (reader.array(count)?, reader.array(count)?, reader.array(count)?);
    reader.finish()?;
    let symmetry = if request.symmetric { Symmetry::Symmetric } else { Symmetry::General };
    let entries = Entries { symmetry, rows: &rows, columns: &columns, values: &values };
    matrix::build(job.context(), numbering, materials, &entries)
}

pub fn compute_motion_forces(
    request: &v1::ComputeMotionForcesRequest,
    job: &Job,
) -> Result<ResultSet> {
    let transient = transient(job, request.kind(), &request.damping, &request.instants)?;
    let (damping, stiffness) = (job.input(&request.damping)?, job.optional(&request.stiffness)?);
    let (source, tolerance) =
        (job.input(&request.motion)?, tolerance(&request.tolerance)?.unwrap_or_default());
    motion::forces(job.context(), &transient, (&source, tolerance), &damping, stiffness.as_deref())
}

pub fn convert_transient(request: &v1::ConvertTransientRequest, job: &Job) -> Result<ResultSet> {
    let transient = transient(job, request.kind(), &request.numbering, &request.instants)?;
    let conversion = Conversion {
        source: &*job.input(&request.source)?,
        field_name: &request.field_name,
        tolerance: tolerance(&request.tolerance)?.unwrap_or_default(),
        coefficient: request.coefficient.unwrap_or(1.0),
        zeroed: &request.zeroed_components,
    };
    convert::convert(job.context(), &transient, &conversion)
}

pub fn assemble_loads(request: &v1::AssembleLoadsRequest, job: &Job) -> Result<ResultSet> {
    let transient = transient(job, request.kind(), &request.numbering, &request.instants)?;
    let loads = each("load", &request.loads, |load| job.input::<Load>(load))?;
    let materials = match (job.optional(&request.materials)?, job.concept(&request.numbering)?) {
        (None, Concept::Matrix(matrix)) => matrix.materials.clone(),
        (given, _) => given,
    };
    assemble::assemble(job.context(), &transient, &loads, materials.as_deref())
}

/// The mesh of a new numbering, and the quantity of its unknowns.
fn support(job: &Job, input: &Option<v1::Ref>) -> Result<(Arc<Mesh>, &'static Quantity)> {
    match job.concept(input)? {
        Concept::Model(model) => Ok((job.mesh_of(input)?, quantity_of(model.elements.phenomenon)?)),
        _ => Ok((job.input(input)?, quantity_of(Phenomenon::Mechanics)?)),
    }
}

fn numbering_of(job: &Job, input: &Option<v1::Ref>) -> Result<Arc<Numbering>> {
    match job.concept(input)? {
        Concept::Matrix(matrix) => Ok(matrix.numbering.clone()),
        _ => job.input(input),
    }
}

fn transient(
    job: &Job,
    kind: v1::ResultKind,
    numbering: &Option<v1::Ref>,
    instants: &Option<v1::Reals>,
) -> Result<Transient> {
    let instants = job.instants(instants)?;
    let instants =
        instants.ok_or_else(|| refusal!(InvalidArgument, "instants (INST) are required"))?;
    let kind = kind.try_into().unwrap_or(ResultKind::Transient);
    Transient::new(kind, numbering_of(job, numbering)?, &job.mesh_of(numbering)?, instants)
}
