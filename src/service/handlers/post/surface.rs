//! Surfaces to draw, and values to colour them with.

use bytes::Bytes;
use itertools::Itertools;

use crate::service::convert::region;
use crate::service::{Job, Outgoing};
use crate::v1;
use crate::v1::{DownloadSurfaceResponse as Part, DownloadSurfaceValuesResponse};
use engine::compute::components::pick;
use engine::error::Result;
use engine::geometry::surface::surface;
use engine::ops::post::surface_values::surface_values;

/// 32-bit numbers in one message: a multiple of 2 and 3, and about 1.5 MiB.
const WORDS_A_MESSAGE: usize = 3 << 17;

fn chunks<T>(items: &[T], word: impl Fn(&T) -> [u8; 4]) -> impl Iterator<Item = Bytes> {
    items
        .chunks(WORDS_A_MESSAGE)
        .map(move |some| some.iter().map(&word).collect::<Vec<_>>().into_flattened().into())
}

fn single(value: &f64) -> [u8; 4] {
    (*value as f32).to_le_bytes()
}

pub fn download_surface(
    request: &v1::DownloadSurfaceRequest,
    replies: &Outgoing<Part>,
    job: &Job,
) -> Result<()> {
    let mesh = job.mesh_of(&request.mesh)?;
    let surface = surface(job, &mesh, &region(&request.region)?.cells(&mesh)?)?;
    replies.send(Part {
        vertex_count: surface.nodes.len() as u64,
        triangle_count: surface.triangles.len() as u64 / 3,
        segment_count: surface.segments.len() as u64 / 2,
        ..Part::default()
    })?;
    let positions: Vec<f64> =
        surface.nodes.iter().flat_map(|&node| mesh.point(node as usize)).collect();
    let whole = |number: &u32| number.to_le_bytes();
    (chunks(&positions, single).map(|positions| Part { positions, ..Part::default() }))
        .chain(chunks(&surface.nodes, whole).map(|nodes| Part { nodes, ..Part::default() }))
        .chain(
            chunks(&surface.triangles, whole)
                .map(|triangles| Part { triangles, ..Part::default() }),
        )
        .chain(
            chunks(&surface.segments, whole).map(|segments| Part { segments, ..Part::default() }),
        )
        .chain(chunks(&surface.cells, whole).map(|cells| Part { cells, ..Part::default() }))
        .try_for_each(|part| replies.send(part))
}

pub fn download_surface_values(
    request: &v1::DownloadSurfaceValuesRequest,
    replies: &Outgoing<DownloadSurfaceValuesResponse>,
    job: &Job,
) -> Result<()> {
    let field = job.field_at(&request.source, &request.field_name, &request.step)?;
    let cells = region(&request.region)?.cells(field.mesh())?;
    let surface = surface(job, field.mesh(), &cells)?;
    let drawn = surface_values(
        job,
        &field,
        &pick(&field, &request.components)?,
        (&surface, &cells),
        request.with_norm,
    )?;
    for (component, values) in &drawn.components {
        let (minimum, maximum) =
            values.iter().copied().filter(|value| !value.is_nan()).minmax().into_option().unzip();
        for values in chunks(values, single) {
            let (component, per_cell) = (component.clone(), drawn.per_cell);
            replies.send(DownloadSurfaceValuesResponse {
                component,
                per_cell,
                values,
                minimum,
                maximum,
                warnings: Vec::new(),
            })?;
        }
    }
    Ok(())
}
