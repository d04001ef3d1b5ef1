//! Nodal fields as vectors, in the order of a system's equations.

use std::sync::Arc;

use super::wire::{Reader, Writer};
use crate::service::{Incoming, Job, Outgoing};
use crate::v1;
use engine::compute::kernel::TILE;
use engine::concept::numbering::Numbered;
use engine::concept::{Buffer, BufferMut, Column, Concept, Field, Layout, Numbering, Plane};
use engine::element::{Location, Scalar};
use engine::error::{Result, refusal, refuse};

type Replies = Outgoing<v1::DownloadEquationsResponse>;

pub fn download_equations(
    request: &v1::DownloadEquationsRequest,
    replies: &Replies,
    job: &Job,
) -> Result<()> {
    if let Concept::Numbering(numbering) = job.concept(&request.source)? {
        if !request.field_name.is_empty() || request.step.is_some() {
            refuse!(InvalidArgument, "field_name and step are for a result, not for a numbering");
        }
        return write_numbering(numbering, "", replies)?.finish();
    }
    let field = job.field_at(&request.source, &request.field_name, &request.step)?;
    if field.location() != Location::Nodes || field.scalar() == Scalar::Function {
        refuse!(TypeMismatch, "only nodal numbers have equations, not {}", field.field_type());
    }
    match &field.numbered {
        Some(numbered) => write_numbered(&field, numbered, replies),
        None => write_by_node(&field, replies),
    }
}

fn start<'a>(count: usize, names: Vec<String>, quantity: &str, replies: &'a Replies) -> Writer<'a> {
    let header =
        v1::EquationsHeader { count: count as u64, components: names, quantity: quantity.into() };
    let first = v1::DownloadEquationsResponse { header: Some(header), ..Default::default() };
    Writer::new(replies, first, |message| &mut message.data)
}

fn write_numbering<'a>(
    numbering: &Numbering,
    quantity: &str,
    replies: &'a Replies,
) -> Result<Writer<'a>> {
    let mut writer = start(numbering.nodes.len(), numbering.names.clone(), quantity, replies);
    writer.share_all(&numbering.nodes)?;
    writer.share_all(&numbering.components)?;
    Ok(writer)
}

fn write_numbered(field: &Field, numbered: &Numbered, replies: &Replies) -> Result<()> {
    let numbering = &numbered.numbering;
    for (name, nodes) in &numbering.physical {
        if !nodes.is_subset(&field.column(name)?.present) {
            refuse!(IncompleteField, "the field lacks {name} at some equations of its numbering");
        }
    }
    let mut writer = write_numbering(numbering, field.quantity.name(), replies)?;
    let terms = std::iter::once(&numbered.lagrange).chain(&numbered.lagrange_imaginary);
    for (part, terms) in terms.enumerate() {
        let plane = |name: &String| field.find_column(name)?.planes().nth(part);
        let planes: Vec<Option<&Plane>> = numbering.names.iter().map(plane).collect();
        let mut terms = terms.iter();
        for (&node, &component) in numbering.nodes.iter().zip(&*numbering.components) {
            let value = match planes[component as usize] {
                Some(plane) => Some(plane.at(node as usize, node as usize)),
                None => terms.next().copied(),
            };
            writer
                .copy(&[value.ok_or_else(|| refusal!(Internal, "a Lagrange term is missing"))?])?;
        }
    }
    writer.finish()
}

fn write_by_node(field: &Field, replies: &Replies) -> Result<()> {
    let nodes = field.present();
    let equations = || {
        nodes.iter().flat_map(|node| {
            let columns = field.columns.iter().enumerate();
            columns.filter(move |(_, c)| c.present.contains(node)).map(move |(at, c)| (node, at, c))
        })
    };
    let count = field.columns.iter().map(|column| column.present.len()).sum();
    let names = field.component_names().map(str::to_owned).collect();
    let mut writer = start(count, names, field.quantity.name(), replies);
    writer.each(equations().map(|(node, ..)| node as u32))?;
    writer.each(equations().map(|(_, position, _)| position as u32))?;
    writer.each(equations().map(|(node, _, column)| column.values.at(node, node)))?;
    writer
        .each(equations().filter_map(|(node, _, c)| Some(c.imaginary.as_ref()?.at(node, node))))?;
    writer.finish()
}

pub fn upload_equations(
    request: &v1::UploadEquationsRequest,
    rest: Incoming<v1::UploadEquationsRequest>,
    job: &Job,
) -> Result<Field> {
    let like = job.like(&request.numbering)?;
    let Some(numbering) = like.as_ref().and_then(|like| like.numbering()) else {
        refuse!(FailedPrecondition, "the field that is to give the equations has no numbering");
    };
    let (given, count) = (request.count, numbering.nodes.len());
    if given != count as u64 {
        refuse!(InvalidArgument, "{given} values for {count} equations");
    }
    let scalar = if request.is_complex { Scalar::Complex } else { Scalar::Real };
    let quantity = numbering.quantity.with_scalar(scalar)?;
    let mut reader = Reader::of_stream(job, request, rest, |message| &mut message.data);
    reader.announce([(given, if request.is_complex { 16 } else { 8 })])?;
    let (planes, lagrange) = scatter(numbering, &mut reader, job)?;
    let imaginary = request.is_complex.then(|| scatter(numbering, &mut reader, job)).transpose()?;
    reader.finish()?;

    let (imaginary, lagrange_imaginary) = imaginary.unzip();
    let mut imaginary = imaginary.into_iter().flatten();
    let columns = numbering.physical.iter().zip(planes).map(|((name, nodes), values)| Column {
        imaginary: imaginary.next(),
        ..Column::new(name, nodes.clone(), values)
    });
    let layout = Layout::nodes(&job.current(&numbering.mesh));
    let mut field = Field::new(quantity, layout, columns.collect())?;
    field.numbered =
        Some(Numbered { numbering: Arc::clone(numbering), lagrange, lagrange_imaginary });
    Ok(field)
}

/// Reads one value an equation into a plane for each physical component, and the Lagrange terms.
fn scatter(
    numbering: &Numbering,
    reader: &mut Reader,
    job: &Job,
) -> Result<(Vec<Plane>, Buffer<f64>)> {
    let plane_of = |name| numbering.physical.iter().position(|(other, _)| other == name);
    let plane_of: Vec<Option<usize>> = numbering.names.iter().map(plane_of).collect();
    let mut planes: Vec<BufferMut<f64>> = Vec::new();
    for _ in &numbering.physical {
        let mut plane = job.context().allocate(numbering.mesh.node_count())?;
        plane.fill(0.0);
        planes.push(plane);
    }
    let (mut lagrange, mut batch) = (Vec::new(), [0.0f64; TILE]);
    let (nodes, components) = (&numbering.nodes[..], &numbering.components[..]);
    for start in (0..nodes.len()).step_by(TILE) {
        let batch = &mut batch[..TILE.min(nodes.len() - start)];
        reader.fill(batch)?;
        for (equation, &value) in (start..).zip(&*batch) {
            if !value.is_finite() {
                let name = numbering.name_equation(equation);
                refuse!(InvalidArgument, "{name} is {value}: it must be finite");
            }
            match plane_of[components[equation] as usize] {
                Some(plane) => planes[plane][nodes[equation] as usize] = value,
                None => lagrange.push(value),
            }
        }
    }
    Ok((planes.into_iter().map(|plane| Plane::Dense(plane.freeze())).collect(), lagrange.into()))
}
