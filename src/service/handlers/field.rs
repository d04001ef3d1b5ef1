//! The handlers of `FieldService`.

use std::sync::Arc;

use crate::service::Job;
use crate::service::convert::{each, region, same_variants};
use crate::service::per_step::per_step;
use crate::v1;
use engine::compute::complex;
use engine::compute::complex::Part;
use engine::compute::{combine, convert, coordinates as geometry, evaluator as evaluate};
use engine::concept::{Concept, Field, Model};
use engine::element::Modelisation;
use engine::error::Result;
use engine::formula::Function;
use engine::ops::field::assemble::{Factor, Piece, assemble};
use engine::ops::field::assign::{Assignment, Given, assign};
use engine::ops::field::{model, normals};
use engine::steps::map as steps;

same_variants!(v1::ComplexPart, Part, "the part to take": Real, Imaginary, Modulus, Phase);

pub fn create_model(request: &v1::CreateModelRequest, job: &Job) -> Result<Model> {
    let assignments = each("assignment", &request.assignments, |row| {
        Ok((
            region(&row.region)?,
            Modelisation::named(row.phenomenon().try_into()?, &row.modelisation)?,
        ))
    })?;
    model::create_model(&job.input(&request.mesh)?, &assignments, job)
}

pub fn assign_field(request: &v1::AssignFieldRequest, job: &Job) -> Result<Field> {
    let assignments = each("assignment", &request.assignments, |row| {
        let mut values: Vec<Given> = row.values.iter().copied().map(Given::Real).collect();
        values.extend(row.integers.iter().copied().map(Given::Integer));
        values.extend(
            row.complexes.iter().map(|value| Given::Complex([value.real, value.imaginary])),
        );
        for function in &row.functions {
            values.push(Given::Function(Arc::unwrap_or_clone(job.input::<Function>(function)?)));
        }
        Ok(Assignment { region: region(&row.region)?, components: row.components.clone(), values })
    })?;
    assign(&job.target(&request.target, None)?, &assignments, job)
}

pub fn assemble_field(request: &v1::AssembleFieldRequest, job: &Job) -> Result<Field> {
    let pieces = each("piece", &request.pieces, |piece| {
        Ok(Piece {
            field: job.input(&piece.field)?,
            region: region(&piece.region)?,
            components: piece.components.clone(),
            rename_to: piece.rename_to.clone(),
            accumulate: piece.accumulate,
            factor: match piece.factor {
                None => Factor::Real(1.0),
                Some(v1::piece::Factor::Coefficient(real)) => Factor::Real(real),
                Some(v1::piece::Factor::ComplexCoefficient(z)) => {
                    Factor::Complex([z.real, z.imaginary])
                }
            },
        })
    })?;
    let first = Piece::first(&pieces)?;
    assemble(job.target(&request.target, Some(&first.field))?, &pieces, job)
}

pub fn combine_fields(request: &v1::CombineFieldsRequest, job: &Job) -> Result<Field> {
    let terms = each("term", &request.terms, |term| {
        let factor = match term.factor {
            None => Factor::Real(1.0),
            Some(v1::term::Factor::Coefficient(real)) => Factor::Real(real),
            Some(v1::term::Factor::ComplexCoefficient(z)) => Factor::Complex([z.real, z.imaginary]),
        };
        Ok((job.input(&term.field)?, factor))
    })?;
    combine::combine(&terms, job)
}

pub fn evaluate_field(request: &v1::EvaluateFieldRequest, job: &Job) -> Result<Field> {
    let parameters = each("parameter field", &request.parameters, |field| job.input(field))?;
    evaluate::evaluate(&*job.input(&request.functions)?, &parameters, job)
}

pub fn convert_field(request: &v1::ConvertFieldRequest, job: &Job) -> Result<Concept> {
    let convert =
        |field: &Field| convert::convert(&job.target(&request.target, Some(field))?, field, job);
    let location = request.target.as_ref().map(v1::Target::location).unwrap_or_default();
    let location = location.try_into()?;
    per_step!(request).run(job, &|name, _| steps::name_at(name, location), &convert)
}

pub fn compute_normals(request: &v1::ComputeNormalsRequest, job: &Job) -> Result<Field> {
    normals::normals(&job.mesh_of(&request.mesh)?, &region(&request.region)?, job)
}

pub fn make_complex(request: &v1::MakeComplexRequest, job: &Job) -> Result<Field> {
    complex::make_complex(&*job.input(&request.field)?)
}

pub fn take_complex_part(request: &v1::TakeComplexPartRequest, job: &Job) -> Result<Field> {
    complex::take_part(&*job.input(&request.field)?, request.part().try_into()?, job)
}

pub fn extract_geometry(request: &v1::ExtractGeometryRequest, job: &Job) -> Result<Field> {
    geometry::geometry(&job.mesh_of(&request.mesh)?)
}
