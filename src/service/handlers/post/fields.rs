//! The RPCs that make a field, or a result.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::vector;
use crate::service::Job;
use crate::service::convert::{each, region, same_variants, text};
use crate::service::per_step::per_step;
use crate::v1;
use engine::concept::result::{Axis, Tolerance};
use engine::concept::{Concept, Entity, Field, Model, Region, ResultSet, Step, Variant};
use engine::element::Quantity;
use engine::error::{Result, refuse};
use engine::formula::Binding;
use engine::ops::post::average::Averaging;
use engine::ops::post::calculate::Calculation;
use engine::ops::post::derive::{Derived, derive};
use engine::ops::post::frame::{self, Frame};
use engine::ops::post::project::{Pair, Projector, Settings};
use engine::steps::map as steps;
use engine::steps::map::name_at;
use engine::steps::select::Selector;

same_variants!(v1::Derived, Derived, "what to derive":
    Norm, VonMises, Tresca, Trace, PrincipalValues, PrincipalDirections, Equivalents);

pub fn derive_field(request: &v1::DeriveFieldRequest, job: &Job) -> Result<Concept> {
    let derived: Derived = request.derived().try_into()?;
    per_step!(request).run(
        job,
        &|_, from| derived.field_name(from.quantity, from.location),
        &|field| derive(field, derived, &request.components, job),
    )
}

pub fn change_frame(request: &v1::ChangeFrameRequest, job: &Job) -> Result<Concept> {
    use v1::change_frame_request::Frame::{Cylindrical, Rotated};
    let frame = match &request.frame {
        Some(Rotated(v1::RotatedFrame { angles, x_axis: None, y_axis: None })) => {
            Frame::from_angles(angles)?
        }
        Some(Rotated(v1::RotatedFrame { angles, x_axis: Some(x), y_axis: Some(y) }))
            if angles.is_empty() =>
        {
            Frame::from_axes(vector(x), vector(y))?
        }
        Some(Cylindrical(frame)) => {
            let axis = frame.axis.as_ref().map_or([0.0, 0.0, 1.0], vector);
            Frame::cylindrical(vector(&frame.origin.unwrap_or_default()), axis, frame.axial_second)?
        }
        _ => refuse!(
            InvalidArgument,
            "give a cylindrical frame, or a rotated one by its angles or by both axes"
        ),
    };
    let sets: Vec<Vec<String>> = request.sets.iter().map(|set| set.components.clone()).collect();
    let region = region(&request.region)?;
    per_step!(request).run(job, &|name, _| name.to_owned(), &|field| {
        frame::change_frame(field, &frame, &sets, &region, job)
    })
}

pub fn average_field(request: &v1::AverageFieldRequest, job: &Job) -> Result<Concept> {
    let averaging = Averaging {
        region: region(&request.region)?,
        skip_skin: request.skip_skin,
        separate_groups: &request.separate_groups,
        jump: request.jump,
    };
    let usual = |name: &str, _| {
        name_at(name, averaging.location()) + if request.jump { "_JUMP" } else { "" }
    };
    per_step!(request).run(job, &usual, &|field| averaging.run(field, job))
}

pub fn project_field(request: &v1::ProjectFieldRequest, job: &Job) -> Result<Concept> {
    let source = job.mesh_of(&request.source)?;
    let model_in = |input: &Option<v1::Ref>| match input
        .as_ref()
        .map(|input| job.concept(input))
        .transpose()?
    {
        None | Some(Concept::Mesh(_)) => Ok(None),
        Some(_) => job.optional::<Model>(input).map(|model| model.map(Arc::unwrap_or_clone)),
    };
    if let Some(support) = &request.source_support {
        source.check_same(
            &*job.mesh_of(support)?,
            "the source's mesh or model (MAILLAGE_1, MODELE_1)",
        )?;
    }
    let dimension =
        |own: Option<u32>| own.or(request.dimension).map(|dimension| dimension as usize);
    let mut pairs = each("pair", &request.pairs, |pair| {
        Ok(Pair {
            source: region(&pair.source)?,
            target: region(&pair.target)?,
            dimension: dimension(pair.dimension),
        })
    })?;
    if pairs.is_empty() {
        pairs.push(Pair {
            source: Region::all(),
            target: Region::all(),
            dimension: dimension(None),
        });
    }
    let source_model = model_in(&request.source_support)?;
    let mut projector = Projector::new(Settings {
        mesh: job.mesh_of(&request.onto)?,
        model: model_in(&request.onto)?,
        source_cells: source_model
            .as_ref()
            .map_or(source.all(Entity::Cell), |model| &model.elements.cells)
            .clone(),
        pairs,
        max_distance: request.max_distance,
        warning_distance: request.warning_distance,
        fill_value: request.fill_value,
    })?;
    if let Concept::Result(_) = job.concept(&request.source)? {
        let (result, steps) = (job.input(&request.source)?, job.filter(&request.steps)?);
        return Ok(projector.project_result(&result, &request.field_names, &steps, job)?.into());
    }
    if !request.field_names.is_empty() || request.steps.is_some() {
        refuse!(InvalidArgument, "field_names and steps are for a result, not a field");
    }
    Ok(projector.project(&*job.input(&request.source)?, job)?.into())
}

pub fn calculate(request: &v1::CalculateRequest, job: &Job) -> Result<Concept> {
    let formulas = request
        .formulas
        .iter()
        .map(|own| (text(&own.component).unwrap_or("VALUE"), own.expression.as_str()));
    let quantity = Quantity::named(text(&request.quantity).unwrap_or("FREE_R"))?;
    let calculation = Calculation { formulas: formulas.collect(), quantity };
    let is_result = |input: &v1::CalculatorInput| {
        job.concept(&input.source).ok().and_then(ResultSet::of).is_some()
    };
    // A result's field is taken at the instant or frequency of the leading step, or else at its index.
    let fields_at = |step: Option<(&ResultSet, &Step)>| -> Result<Vec<(&str, Arc<Field>)>> {
        let field = |input: &v1::CalculatorInput| match step.filter(|_| is_result(input)) {
            None if !input.field_name.is_empty() => {
                refuse!(InvalidArgument, "field_name is for a result, not a field")
            }
            None => job.input(&input.source),
            Some((leader, step)) => {
                let result = job.input::<ResultSet>(&input.source)?;
                let twin = result.find_step(step.index).filter(|twin| twin.access == step.access);
                let twin = match (twin, leader.kind.axis().zip(leader.value(step))) {
                    (Some(twin), _) => twin,
                    (None, Some((axis, value))) => {
                        Selector::at(axis, value).find(&result, Tolerance::default())?
                    }
                    (None, None) => {
                        refuse!(UnknownStep, "it has no step like {}", leader.name_step(step))
                    }
                };
                result.load(twin, result.field_or_only(&input.field_name)?)
            }
        };
        let inputs = request.inputs.iter();
        inputs
            .map(|(alias, input)| {
                Ok((
                    &alias[..],
                    field(input).map_err(|e| e.within(format_args!("input {alias:?}")))?,
                ))
            })
            .collect()
    };
    let Some(leading) = request.inputs.values().find(|input| is_result(input)) else {
        if !request.new_field_name.is_empty() || request.steps.is_some() || request.base.is_some() {
            refuse!(InvalidArgument, "new_field_name, steps and base are for results, not fields");
        }
        return Ok(calculation.run(&fields_at(None)?, &BTreeMap::new(), job)?.into());
    };
    let leader = job.input::<ResultSet>(&leading.source)?;
    let name = text(&request.new_field_name)
        .or(calculation.formulas.first().map(|(name, _)| *name))
        .unwrap_or_default();
    let chosen = steps::holding(
        &leader,
        leader.field_or_only(&leading.field_name)?,
        &job.filter(&request.steps)?,
        job,
    )?;
    let base = job.optional::<ResultSet>(&request.base)?;
    let made = steps::add_field(&leader, &chosen, base.as_deref(), name, job, |step| {
        let variable = if leader.kind.axis() == Some(Axis::Frequency) { "FREQ" } else { "INST" };
        let numbers = leader.value(step).map(|value| (variable.to_owned(), Binding::Number(value)));
        job.context().emit(Arc::new(calculation.run(
            &fields_at(Some((&leader, step)))?,
            &numbers.into_iter().collect(),
            job,
        )?))
    });
    Ok(made?.into())
}
