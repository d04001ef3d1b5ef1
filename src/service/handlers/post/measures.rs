//! Statistics and probes: a stream of small answers, step by step.

use crate::service::convert::region;
use crate::service::convert::{vector, xyz};
use crate::service::{Job, Outgoing};
use crate::v1;
use engine::compute::components::pick;
use engine::compute::positions::position;
use engine::concept::{Layout, Plane, Step};
use engine::element::Scalar;
use engine::element::vector::{Vector, norm, sub};
use engine::error::{Result, refuse};
use engine::ops::post::probe::{Probe, line, only_node};
use engine::ops::post::statistics::Survey;

/// Reals in one message: 1 MiB of them.
const VALUES_A_MESSAGE: usize = 1 << 17;
const ONE_WAY: &str = "give exactly one of points, packed_points, line and node_groups";

pub fn label(step: Option<&Step>) -> Option<v1::StepLabel> {
    step.map(|step| v1::StepLabel {
        index: step.index,
        instant: step.access.instant,
        frequency: step.access.frequency,
        mode: step.access.mode,
    })
}

pub fn placed(layout: &Layout, value: f64, place: usize) -> v1::PlacedValue {
    let (entity, point, sub_point) = layout.places.locate(place);
    v1::PlacedValue {
        value,
        entity: entity as u32,
        entity_name: layout.mesh.name(layout.entity(), entity),
        point: point as u32,
        sub_point: sub_point as u32,
        position: Some(xyz(position(layout, entity, point))),
    }
}

pub fn compute_statistics(
    request: &v1::ComputeStatisticsRequest,
    replies: &Outgoing<v1::ComputeStatisticsResponse>,
    job: &Job,
) -> Result<()> {
    let region = region(&request.region)?;
    let mut survey = Survey::new(&region, request.integrate, request.bins as usize)?;
    let subject = job.subject(&request.source, &request.field_name)?;
    subject.fold(job, &job.filter(&request.steps)?, |step, field| {
        let load_case = step.and_then(|step| step.access.case.clone()).unwrap_or_default();
        let step = label(step);
        let placed = |(value, place)| Some(placed(&field.layout, value, place));
        let mut components = Vec::new();
        for column in pick(field, &request.components)? {
            components.extend(survey.measure(job, field, column)?.map(|found| {
                v1::ComponentStatistics {
                    name: column.name.clone(),
                    count: found.count,
                    minimum: placed(found.minimum),
                    maximum: placed(found.maximum),
                    sum: found.sum,
                    sum_of_magnitudes: found.sum_of_magnitudes,
                    mean: found.sum / found.count as f64,
                    integral: found.integral.map(|(integral, _)| integral),
                    measure: found.integral.map(|(_, measure)| measure),
                    weighted_mean: found
                        .integral
                        .map(|(integral, measure)| integral / measure)
                        .filter(|mean| mean.is_finite()),
                    histogram: found.histogram,
                }
            }));
        }
        if components.is_empty() {
            refuse!(IncompleteField, "the field has no value of those components in the region");
        }
        replies.send(v1::ComputeStatisticsResponse {
            step,
            load_case,
            is_integer: field.scalar() == Scalar::Integer,
            components,
            warnings: Vec::new(),
        })
    })
}

pub fn probe(
    request: &v1::ProbeRequest,
    replies: &Outgoing<v1::ProbeResponse>,
    job: &Job,
) -> Result<()> {
    let region = region(&request.region)?;
    let (points, nodes) = probed_places(request, job)?;
    let mut probe = Probe::new(&points, &region, request.reach)?.at_nodes(&nodes);
    let subject = job.subject(&request.source, &request.field_name)?;
    subject.fold(job, &job.filter(&request.steps)?, |step, field| {
        let step = label(step);
        let columns = probe.values(job, field, &pick(field, &request.components)?)?;
        let real: Vec<&Plane> = columns.iter().map(|column| &column.values).collect();
        let imaginary: Vec<&Plane> = columns.iter().flat_map(|column| &column.imaginary).collect();
        let count = (VALUES_A_MESSAGE / (real.len() + imaginary.len() + 5)).max(1);
        for (start, spots) in (0..).step_by(count).zip(probe.spots.chunks(count)) {
            let ranks = start..start + spots.len();
            let on_line = if request.line.is_some() { &points[ranks.clone()] } else { &[] };
            replies.send(v1::ProbeResponse {
                step,
                components: columns.iter().map(|column| column.name.clone()).collect(),
                first_point: start as u32,
                cells: spots
                    .iter()
                    .map(|spot| spot.map_or(-1, |spot| i64::from(spot.cell)))
                    .collect(),
                values: rows(&real, ranks.clone()),
                imaginary: rows(&imaginary, ranks),
                positions: on_line.iter().copied().map(xyz).collect(),
                distances: on_line.iter().map(|&point| norm(sub(point, points[0]))).collect(),
                warnings: Vec::new(),
            })?;
        }
        Ok(())
    })
}

/// `[point][plane]`.
fn rows(planes: &[&Plane], points: std::ops::Range<usize>) -> Vec<f64> {
    points.flat_map(|point| planes.iter().map(move |plane| plane.at(point, point))).collect()
}

/// The points, and their nodes if groups name them.
fn probed_places(request: &v1::ProbeRequest, job: &Job) -> Result<(Vec<Vector>, Vec<u32>)> {
    if request.node_groups.is_empty() {
        return Ok((probed_points(request, job)?, Vec::new()));
    }
    if !request.points.is_empty() || !request.packed_points.is_empty() || request.line.is_some() {
        refuse!(InvalidArgument, "{ONE_WAY}");
    }
    if request.reach != 0.0 {
        refuse!(InvalidArgument, "a reach is for points, and node_groups name nodes");
    }
    let mesh = job.mesh_of(&request.source)?;
    let nodes = request.node_groups.iter().map(|group| only_node(&mesh, group));
    let nodes: Vec<u32> = nodes.collect::<Result<_>>()?;
    Ok((nodes.iter().map(|&node| mesh.point(node as usize)).collect(), nodes))
}

fn probed_points(request: &v1::ProbeRequest, job: &Job) -> Result<Vec<Vector>> {
    match (&request.points[..], &request.packed_points[..], &request.line) {
        (points @ [_, ..], [], None) => Ok(points.iter().map(vector).collect()),
        ([], packed @ [_, ..], None) => {
            let (points, []) = packed.as_chunks::<24>() else {
                refuse!(
                    InvalidArgument,
                    "packed_points has {} bytes, not 24 for each point",
                    packed.len()
                );
            };
            let real =
                |bytes: &[u8; 24], axis: usize| f64::from_le_bytes(bytes.as_chunks().0[axis]);
            Ok(points.iter().map(|bytes| [0, 1, 2].map(|axis| real(bytes, axis))).collect())
        }
        ([], [], Some(v1::ProbeLine { start, end, point_count })) => {
            job.context()
                .limits()
                .check_entities("the number of points", u64::from(*point_count))?;
            job.context().reserve(u64::from(*point_count) * size_of::<Vector>() as u64)?;
            line(
                vector(&start.unwrap_or_default()),
                vector(&end.unwrap_or_default()),
                *point_count as usize,
            )
        }
        _ => refuse!(InvalidArgument, "{ONE_WAY}"),
    }
}
