//! What fills a GUI's tree view.

use crate::service::Job;
use crate::service::convert::xyz;
use crate::service::handlers::field::NATURES;
use crate::service::handlers::result::list_steps;
use crate::v1;
use engine::concept::meaning::Structure;
use engine::concept::{Concept, Entity, Field, Mesh};
use engine::error::Result;
use engine::steps::select::Filter;

pub fn describe(request: &v1::DescribeRequest, job: &Job) -> Result<v1::DescribeResponse> {
    let concept = job.concept(&request.concept)?;
    let mut answer = v1::DescribeResponse {
        concept: job.entry(&request.concept).map(Into::into),
        mesh: concept.mesh().map(|mesh| describe_mesh(&job.current(mesh), job)),
        ..Default::default()
    };
    if !request.field_name.is_empty() {
        let subject = job.subject(&request.concept, &request.field_name)?;
        if let Some(history) = subject.history()
            && let Some(last) = history.steps(job, &Filter::default())?.last()
        {
            describe_field(&*history.load(last)?, &mut answer);
        }
        return Ok(answer);
    }
    match concept {
        Concept::Model(model) => answer.modelisations = model.modelisations(),
        Concept::Field(field) => describe_field(field, &mut answer),
        Concept::Result(_) => {
            let page = list_steps(
                &v1::ListStepsRequest { result: request.concept.clone(), ..Default::default() },
                job,
            )?;
            (answer.steps, answer.next_steps_page_token) = (page.steps, page.next_page_token);
        }
        _ => {}
    }
    Ok(answer)
}

fn describe_field(field: &Field, answer: &mut v1::DescribeResponse) {
    answer.modelisations =
        field.layout.model().map(|model| model.modelisations()).unwrap_or_default();
    answer.components.extend(field.columns.iter().map(|column| v1::ComponentDescription {
        name: column.name.clone(),
        entity_count: column.present.len() as u64,
        unit: field.declared.units.get(&column.name).cloned().unwrap_or_default(),
    }));
    answer.structures = field.structures().into_iter().map(describe_structure).collect();
}

fn describe_structure(structure: Structure) -> v1::StructureDescription {
    let nature = NATURES.iter().find(|(_, own)| *own == structure.nature);
    v1::StructureDescription {
        form: v1::Form::from(structure.form).into(),
        components: structure.components,
        nature: nature.map_or(v1::Nature::Unspecified, |(wire, _)| *wire).into(),
        axes: v1::Axes::from(structure.axes).into(),
        guessed: structure.is_guessed,
    }
}

fn describe_mesh(mesh: &Mesh, job: &Job) -> v1::MeshDescription {
    let groups = |entity| {
        let describe = |(name, group): (&String, &std::sync::Arc<engine::concept::Group>)| {
            let topology = mesh.topology();
            let runs = group.set().runs().filter(|_| entity == Entity::Cell);
            let cells = runs.flat_map(|run| topology.runs_in(run));
            let highest = cells.map(|run| topology.cell_type(run.start).dimension()).max();
            let position = match group.members()[..] {
                [node] if entity == Entity::Node => Some(xyz(mesh.point(node as usize))),
                _ => None,
            };
            v1::GroupDescription {
                name: name.clone(),
                size: group.set().len() as u64,
                dimension: highest.unwrap_or(0) as u32,
                position,
            }
        };
        mesh.groups(entity).iter().map(describe).collect()
    };
    let corner = |pick: fn(f64, f64) -> f64| {
        xyz(mesh.axes().map(|axis| axis.iter().copied().reduce(pick).unwrap_or(0.0)))
    };
    v1::MeshDescription {
        stored: job.mesh_used(mesh).and_then(|used| used.version.as_ref()).map(Into::into),
        summary: Some(v1::MeshSummary {
            dimension: mesh.dimension() as u32,
            node_count: mesh.node_count() as u64,
            cell_count: mesh.cell_count() as u64,
        }),
        cell_counts: mesh
            .cell_counts()
            .into_iter()
            .map(|(kind, count)| (kind.to_string(), count as u64))
            .collect(),
        cell_groups: groups(Entity::Cell),
        node_groups: groups(Entity::Node),
        lowest: Some(corner(f64::min)),
        highest: Some(corner(f64::max)),
    }
}
