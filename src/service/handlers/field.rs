//! The handlers of `FieldService`.

use std::sync::Arc;

use engine::compute::beam_ends::{at_the_ends, three_point_beams};
use engine::compute::complex::{self, Part};
use engine::compute::convert::{convert, convert_part};
use engine::compute::coordinates::coordinates;
use engine::compute::factor::Factor;
use engine::compute::target::Target;
use engine::concept::meaning::{Axes, Form, Nature};
use engine::concept::{Concept, Field, Model};
use engine::element::{Location, Modelisation};
use engine::error::Result;
use engine::formula::Function;
use engine::ops::field::assemble::{Piece, assemble};
use engine::ops::field::assign::{Assignment, Given, assign};
use engine::ops::field::combine::combine;
use engine::ops::field::declare::{Declaration, declare, keep};
use engine::ops::field::evaluate::evaluate;
use engine::ops::field::{model, normals};
use engine::steps::name_at;

use crate::service::Job;
use crate::service::convert::{at_folds, each, region, same_variants};
use crate::service::per_step::destination;
use crate::v1;

same_variants!(v1::ComplexPart, Part, "the part to take": Real, Imaginary, Modulus, Phase);
same_variants!(v1::Form, Form, "a form": Scalars, Vector, SymmetricTensor, FullTensor, Shell, Beam);
same_variants!(v1::Axes, Axes, "a choice of axes": Global, Element, ByElementKind);

/// Each nature as requests and answers spell it.
pub const NATURES: [(v1::Nature, Nature); 3] = [
    (v1::Nature::Stress, Nature::Stress),
    (v1::Nature::Strain, Nature::Strain),
    (v1::Nature::EngineeringStrain, Nature::EngineeringStrain),
];

pub fn create_model(request: &v1::CreateModelRequest, job: &Job) -> Result<Model> {
    let assignments = each("assignment", &request.assignments, |row| {
        Ok((
            region(&row.region)?,
            Modelisation::named(row.phenomenon().try_into()?, &row.modelisation)?,
        ))
    })?;
    model::create_model(job, &job.input(&request.mesh)?, &assignments)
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
    assign(job, &job.target(&request.target, None)?, &assignments)
}

pub fn assemble_field(request: &v1::AssembleFieldRequest, job: &Job) -> Result<Concept> {
    let inputs: Vec<_> = request.pieces.iter().map(|piece| piece.field.as_ref()).collect();
    let sources = job.subjects("piece", &inputs, &request.field_names)?;
    let pieces = each("piece", &request.pieces, |piece| {
        Ok(Piece {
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
    let target = |first: &Field| job.target(&request.target, Some(first));
    assemble(job, &sources, &pieces, &target, &destination!(request, job))
}

pub fn combine_fields(request: &v1::CombineFieldsRequest, job: &Job) -> Result<Concept> {
    let inputs: Vec<_> = request.terms.iter().map(|term| term.field.as_ref()).collect();
    let sources = job.subjects("term", &inputs, &request.field_names)?;
    let factors = request.terms.iter().map(|term| match term.factor {
        None => Factor::Real(1.0),
        Some(v1::term::Factor::Coefficient(real)) => Factor::Real(real),
        Some(v1::term::Factor::ComplexCoefficient(z)) => Factor::Complex([z.real, z.imaginary]),
    });
    let terms = sources.into_iter().zip(factors).collect();
    combine(job, terms, request.offset, &destination!(request, job))
}

pub fn evaluate_field(request: &v1::EvaluateFieldRequest, job: &Job) -> Result<Concept> {
    let inputs: Vec<_> = request.parameters.iter().map(Some).collect();
    let parameters = job.subjects("parameter field", &inputs, &request.field_names)?;
    evaluate(job, &*job.input(&request.functions)?, &parameters, &destination!(request, job))
}

pub fn convert_field(request: &v1::ConvertFieldRequest, job: &Job) -> Result<Concept> {
    // Unlike other targets, this one does not take its source's location.
    if request.region.is_none() {
        Location::try_from(request.target.as_ref().map(v1::Target::location).unwrap_or_default())?;
    }
    let part = request.region.is_some().then(|| region(&request.region)).transpose()?;
    let subject = job.subject(&request.source, &request.field_name)?;
    subject.map_as(job, &name_at, &destination!(request, job), &|field| {
        let target = job.target(&request.target, Some(field))?;
        let target = Target { at_folds: at_folds(request.across_folds), ..target };
        let beams = if request.beam_ends { three_point_beams(field) } else { Default::default() };
        let field = &at_the_ends(job, field, &beams)?;
        match &part {
            Some(part) => convert_part(job, &target, field, part),
            None => convert(job, &target, field),
        }
    })
}

pub fn compute_normals(request: &v1::ComputeNormalsRequest, job: &Job) -> Result<Field> {
    normals::normals(job, &job.mesh_of(&request.mesh)?, &region(&request.region)?)
}

pub fn make_complex(request: &v1::MakeComplexRequest, job: &Job) -> Result<Concept> {
    let subject = job.subject(&request.field, &request.field_name)?;
    subject.map(job, &destination!(request, job), &complex::make_complex)
}

pub fn take_complex_part(request: &v1::TakeComplexPartRequest, job: &Job) -> Result<Concept> {
    let subject = job.subject(&request.field, &request.field_name)?;
    let part = request.part().try_into()?;
    subject.map(job, &destination!(request, job), &|field| complex::take_part(job, field, part))
}

pub fn declare_components(request: &v1::DeclareComponentsRequest, job: &Job) -> Result<Concept> {
    let declarations = each("declaration", &request.declarations, |row| {
        Ok(Declaration {
            form: row.form().try_into().ok(),
            components: row.components.clone(),
            nature: NATURES
                .iter()
                .find(|(wire, _)| *wire == row.nature())
                .map(|(_, nature)| *nature),
            axes: row.axes().try_into().ok(),
            unit: row.unit.clone(),
        })
    })?;
    let subject = job.subject(&request.source, &request.field_name)?;
    let kept = &request.kept_components;
    subject.map(job, &destination!(request, job), &|field| {
        if declarations.is_empty() && !kept.is_empty() {
            return keep(field, kept);
        }
        let declared = declare(job, field, &declarations)?;
        if kept.is_empty() { Ok(declared) } else { keep(&declared, kept) }
    })
}

pub fn extract_geometry(request: &v1::ExtractGeometryRequest, job: &Job) -> Result<Field> {
    coordinates(&job.mesh_of(&request.mesh)?)
}
