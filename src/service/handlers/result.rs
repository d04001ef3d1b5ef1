//! The handlers of `ResultService`.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::service::Job;
use crate::service::convert::{self, each, same_variants, text};
use crate::service::handle::field_summary;
use crate::v1;
use engine::concept::result::{Access, Attachment, Axis, ResultKind, Role, Symmetry, Tolerance};
use engine::concept::{
    Characteristics, Concept, Field, Load, MaterialField, Matrix, Model, ResultSet, Step, Variant,
};
use engine::error::{Result, refusal, refuse};
use engine::formula::Function;
use engine::ops::result::assign::{StepAssignment, assign, check_no_repeat, part_of_list};
use engine::ops::result::envelope::{Extreme, Report, envelope};
use engine::ops::result::{concatenate, derivative, extract, filter};
use engine::steps::History;
use engine::steps::interpolate::interpolate;
use engine::warning::Code;

const LARGEST_PAGE: usize = 1000;

same_variants!(v1::Symmetry, Symmetry, "a symmetry": Symmetric, Antisymmetric, Both);
same_variants!(v1::EnvelopeReport, Report, "a report": Value, Magnitude, Instant, Index);
same_variants!(v1::Extreme, Extreme, "the extreme to find":
    Maximum, Minimum, MaximumMagnitude, MinimumMagnitude, MaximumTranslation);

pub fn assign_result(request: &v1::AssignResultRequest, job: &Job) -> Result<ResultSet> {
    let shared = shared_attachments(request, job)?;
    let assignments =
        each("assignment", &request.assignments, |row| step_assignment(row, &shared, job))?;
    let Some(first) = assignments.first() else {
        refuse!(InvalidArgument, "a result needs at least one assignment");
    };
    let kind = ResultKind::try_from(request.kind());
    let result = match (job.optional::<ResultSet>(&request.base)?, kind) {
        (Some(base), Ok(kind)) if kind != base.kind => {
            refuse!(TypeMismatch, "the result to enrich is {}, not {kind}", base.kind)
        }
        (Some(base), _) => Arc::unwrap_or_clone(base),
        (None, kind) => ResultSet::new(kind?, first.field.mesh().clone()),
    };
    assign(job, result, &assignments)
}

fn step_assignment(
    row: &v1::StepAssignment,
    shared: &[Attachment],
    job: &Job,
) -> Result<StepAssignment> {
    let (axis, reals) = match (&row.instants, &row.frequencies) {
        (Some(_), Some(_)) => refuse!(InvalidArgument, "give instants or frequencies, not both"),
        (None, frequencies) => (Axis::Frequency, frequencies),
        (instants, None) => (Axis::Instant, instants),
    };
    let from_list = reals.as_ref().is_some_and(|reals| reals.list.is_some());
    if !from_list && row.first.or(row.last).is_some() {
        let message =
            "first and last (NUME_INIT, NUME_FIN) only cut a stored list: all values are taken";
        job.context().warn(Code::PositionsIgnored, message);
    }
    let values = match job.reals(reals)? {
        Some(values) if from_list => {
            Some((axis, part_of_list(&values, row.first, row.last)?.to_vec()))
        }
        Some(values) => Some(check_no_repeat(axis, &values).map(|()| (axis, values.to_vec()))?),
        None => None,
    };
    let mut attachments = shared.to_vec();
    attachments.extend(attach::<Model>(Role::Model, &row.model, job)?);
    attachments.extend(attach::<MaterialField>(Role::Materials, &row.materials, job)?);
    attachments.extend(attach::<Characteristics>(
        Role::Characteristics,
        &row.characteristics,
        job,
    )?);
    attachments.extend(attach::<Load>(Role::Load, &row.loads, job)?);
    Ok(StepAssignment {
        name: row.field_name.clone(),
        field: job.input(&row.field)?,
        values,
        tolerance: convert::tolerance(&row.tolerance)?.unwrap_or(Tolerance::EXACT),
        index: row.index,
        access: Access {
            mode: row.mode,
            case: text(&row.load_case).map(str::to_owned),
            node_component: row.node_component.as_ref().map(convert::node_component),
            angle: row.angle,
            damping: row.damping,
            symmetry: row.symmetry().try_into().ok(),
            ..Access::default()
        },
        attachments,
    })
}

fn shared_attachments(request: &v1::AssignResultRequest, job: &Job) -> Result<Vec<Attachment>> {
    let mut shared = attach::<Matrix>(Role::Stiffness, &request.stiffness, job)?;
    shared.extend(attach::<Matrix>(Role::Mass, &request.mass, job)?);
    shared.extend(excitations(&request.excitations, job)?);
    for behaviour in &request.behaviours {
        shared.push(Attachment {
            role: Role::Behaviour,
            concept: None,
            settings: behaviour.settings.clone(),
            multiplier: None,
        });
    }
    Ok(shared)
}

pub(super) fn excitations(given: &[v1::Excitation], job: &Job) -> Result<Vec<Attachment>> {
    let mut found = Vec::new();
    for excitation in given {
        let mut settings = excitation.settings.clone();
        for (role, function) in &excitation.functions {
            let description = job.input::<Function>(function)?.describe();
            settings.insert(role.clone(), format!("{} ({description})", function.name));
        }
        let multiplier = job.optional(&excitation.functions.get("FONC_MULT").cloned())?;
        let multiplier = multiplier.map(Arc::unwrap_or_clone);
        let load = attach::<Load>(Role::Load, &excitation.load, job)?.pop();
        found.extend(load.map(|load| Attachment { settings, multiplier, ..load }));
    }
    Ok(found)
}

pub(super) fn attach<'a, T: Variant>(
    role: Role,
    inputs: impl IntoIterator<Item = &'a v1::Ref>,
    job: &Job,
) -> Result<Vec<Attachment>> {
    let attachment = |input: &v1::Ref| {
        job.input::<T>(input)?;
        let concept = Some((input.name.clone(), job.concept(input)?.clone()));
        Ok(Attachment { role, concept, settings: BTreeMap::new(), multiplier: None })
    };
    inputs.into_iter().map(attachment).collect()
}

pub fn concatenate_results(
    request: &v1::ConcatenateResultsRequest,
    job: &Job,
) -> Result<ResultSet> {
    let parts = each("result", &request.parts, |part| Ok((job.input(&part.result)?, part.shift)))?;
    concatenate::concatenate(job, &parts)
}

pub fn filter_result(request: &v1::FilterResultRequest, job: &Job) -> Result<ResultSet> {
    let kept = filter::Kept {
        steps: job.filter(&request.steps)?,
        every: request.every as usize,
        dropped_steps: request
            .dropped_steps
            .is_some()
            .then(|| job.filter(&request.dropped_steps))
            .transpose()?,
        fields: &request.field_names,
        dropped_fields: &request.dropped_field_names,
        drops_empty_steps: request.drop_empty_steps,
    };
    filter::filter(job, &*job.input(&request.result)?, &kept)
}

pub fn attach_derivative(request: &v1::AttachDerivativeRequest, job: &Job) -> Result<ResultSet> {
    job.context().limits().check_name(&request.parameter)?;
    derivative::attach(
        &*job.input(&request.result)?,
        &request.parameter,
        &*job.input(&request.derivative)?,
    )
}

pub fn extract_field(request: &v1::ExtractFieldRequest, job: &Job) -> Result<Concept> {
    let result = derivative::derived(job.input(&request.result)?, text(&request.sensitivity))?;
    let (step, tolerance) = convert::selector(&request.step)?;
    let name = result.field_or_only(&request.field_name)?;
    let field = match request.interpolate {
        true => interpolate(job, &result, name, &step, tolerance)?,
        false => extract::extract(&result, name, &step, tolerance)?,
    };
    Ok(Concept::Field(match job.like(&request.like)? {
        Some(like) => extract::renumber(job, field, like, request.fill_with_zero)?,
        None if request.fill_with_zero => {
            refuse!(InvalidArgument, "fill_with_zero (PROL_ZERO) needs `like` (CHAM_NO, NUME_DDL)")
        }
        None => field,
    }))
}

pub fn compute_envelope(request: &v1::ComputeEnvelopeRequest, job: &Job) -> Result<Field> {
    let result = derivative::derived(job.input(&request.result)?, text(&request.sensitivity))?;
    let what =
        (request.extreme().try_into()?, request.report().try_into().unwrap_or(Report::Value));
    envelope(job, &History::new(result, &request.field_name)?, &job.filter(&request.steps)?, what)
}

pub fn list_steps(request: &v1::ListStepsRequest, job: &Job) -> Result<v1::ListStepsResponse> {
    let result = job.input::<ResultSet>(&request.result)?;
    let from = text(&request.page_token).map_or(Ok(i64::MIN), str::parse);
    let from = from
        .map_err(|_| refusal!(InvalidArgument, "the page token is not one that ListSteps gave"))?;
    let size = if request.page_size == 0 {
        LARGEST_PAGE
    } else {
        LARGEST_PAGE.min(request.page_size as usize)
    };
    let chosen = job.filter(&request.steps)?.apply(job, &result)?;
    let mut rest = chosen.into_iter().skip_while(|step| step.index < from);
    // A page also ends well below the 4 MiB that stock clients accept.
    let (mut steps, mut bytes) = (Vec::new(), 0);
    while steps.len() < size
        && bytes < 2 << 20
        && let Some(step) = rest.next()
    {
        let info = step_info(step);
        bytes += prost::Message::encoded_len(&info);
        steps.push(info);
    }
    let next_page_token = rest.next().map(|step| step.index.to_string()).unwrap_or_default();
    Ok(v1::ListStepsResponse { steps, next_page_token, warnings: Vec::new() })
}

fn step_info(step: &Step) -> v1::StepInfo {
    let access = step.access.clone();
    let fields = step.fields.iter().map(|(name, field)| {
        (name.clone(), field_summary(field.field_type, field.components.to_vec()))
    });
    let attachments = step.attachments.iter().map(|attachment| {
        let described =
            attachment.concept.as_ref().map(|(name, own)| (name.clone(), own.summary().describe()));
        let (name, description) = described.unwrap_or_default();
        v1::AttachmentInfo {
            role: attachment.role.to_string(),
            name,
            description,
            settings: attachment.given_settings(),
        }
    });
    v1::StepInfo {
        index: step.index,
        instant: access.instant,
        frequency: access.frequency,
        mode: access.mode,
        load_case: access.case,
        node_component: access
            .node_component
            .map(|(node, component)| v1::NodeComponent { node, component }),
        angle: access.angle,
        damping: access.damping,
        symmetry: access.symmetry.map(v1::Symmetry::from).unwrap_or_default().into(),
        fields: fields.collect(),
        attachments: attachments.collect(),
    }
}
