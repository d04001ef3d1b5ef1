//! PathService.

use engine::concept::{Entity, Mesh, Table};
use engine::error::{Result, refuse};
use engine::ops::mesh::select::in_order;
use engine::ops::path::course::Course;
use engine::ops::path::frames::PathFrame;
use engine::ops::path::linearize::{Line, Linearization};
use engine::ops::path::measures::Measures;
use engine::ops::path::summary::Summary;
use engine::ops::path::survey::Survey;
use itertools::Itertools;

use super::mesh::nodes_along;
use crate::service::Job;
use crate::service::convert::{
    cylindrical_frame, region, rotated_frame, same_variants, text, vector,
};
use crate::v1;

same_variants!(v1::PathMeasures, Measures, "measures": Invariants, Principal);
same_variants!(v1::PathSummary, Summary, "a summary": LinearFit, Mean, Extremes);

pub fn sample_path(request: &v1::SamplePathRequest, job: &Job) -> Result<Table> {
    use v1::sample_path_request::Frame::{Cylindrical, Local, Rotated};
    let subject = job.subject(&request.source, &request.field_name)?;
    let mesh = job.mesh_of(&request.source)?;
    let frame = match &request.frame {
        None => None,
        Some(Rotated(frame)) => Some(PathFrame::Fixed(rotated_frame(frame)?)),
        Some(Cylindrical(frame)) => Some(PathFrame::Fixed(cylindrical_frame(frame)?)),
        Some(Local(frame)) => Some(PathFrame::Local { y_axis: frame.y_axis.as_ref().map(vector) }),
    };
    let survey = Survey {
        course: course(request, job, &mesh)?,
        components: &request.components,
        region: region(&request.region)?,
        reach: request.reach,
        frame,
        measures: request.measures().try_into().ok(),
        summary: request.summary().try_into().ok(),
        each_cell: request.each_cell,
        as_code_aster: request.as_code_aster,
    };
    survey.run(job, (&subject, &mesh), &job.filter(&request.steps)?)
}

fn course(request: &v1::SamplePathRequest, job: &Job, mesh: &Mesh) -> Result<Course> {
    use v1::sample_path_request::Path;
    let point = |given: Option<v1::Xyz>| vector(&given.unwrap_or_default());
    let nodes = match &request.path {
        None => refuse!(InvalidArgument, "give the path: a line, an arc, nodes or along"),
        Some(Path::Line(line)) => {
            let (start, end) = (point(line.start), point(line.end));
            return Ok(Course::Line { start, end, count: line.point_count as usize });
        }
        Some(Path::Arc(arc)) => {
            return Ok(Course::Arc {
                start: point(arc.start),
                centre: point(arc.centre),
                axis: arc.axis.as_ref().map_or([0.0, 0.0, 1.0], vector),
                degrees: arc.angle,
                count: arc.point_count as usize,
            });
        }
        Some(Path::Along(along)) => nodes_along(along)?.nodes(job, mesh)?,
        Some(Path::Nodes(nodes)) => {
            let nodes = region(&Some(nodes.clone()))?;
            // code_aster takes NOEUD before GROUP_NO.
            let first = request.as_code_aster.then(|| nodes.nodes.listed(mesh, Entity::Node));
            let first = first.transpose()?.unwrap_or_default();
            let all = in_order(mesh, &nodes, Entity::Node)?;
            if first.is_empty() {
                return Ok(Course::Nodes(all));
            }
            [first, all].concat()
        }
    };
    Ok(Course::Nodes(if request.as_code_aster {
        nodes.into_iter().unique().collect()
    } else {
        nodes
    }))
}

pub fn linearize_stress(request: &v1::LinearizeStressRequest, job: &Job) -> Result<Table> {
    let line = |(line, number): (&v1::ClassificationLine, usize)| Line {
        name: text(&line.name).map_or_else(|| number.to_string(), str::to_owned),
        start: vector(&line.start.unwrap_or_default()),
        end: vector(&line.end.unwrap_or_default()),
        y_axis: line.y_axis.as_ref().map(vector),
        meridian_radius: line.meridian_radius,
    };
    request.lines.iter().try_for_each(|line| job.context().limits().check_name(&line.name))?;
    let linearization = Linearization {
        lines: request.lines.iter().zip(1..).map(line).collect(),
        components: &request.components,
        region: region(&request.region)?,
        body: job.body(&request.body)?,
        reach: request.reach,
        bend_all: request.bend_all,
        unweighted: request.unweighted,
    };
    let subject = job.subject(&request.source, &request.field_name)?;
    linearization.run(job, &subject, &job.filter(&request.steps)?)
}
