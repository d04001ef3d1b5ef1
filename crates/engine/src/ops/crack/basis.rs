//! For each node, the nearest place on the front and the two vectors there (code_aster: BASLOC).

use super::front::FrontPoint;
use crate::compute::kernel::fill;
use crate::concept::{Buffer, Entity, Mesh, Places};
use crate::context::Context;
use crate::element::vector::{Vector, add, dot, norm, scale, sub};
use crate::error::Result;

/// Segments under one bounding sphere. Fronts have hundreds, so one level of spheres is enough.
const CLUSTER: usize = 16;

/// Position, growth and opening, each with a buffer an axis. All zeros without a front.
pub(super) fn nearest(
    context: &dyn Context,
    mesh: &Mesh,
    front: &[[FrontPoint; 2]],
) -> Result<Vec<Buffer<f64>>> {
    let dimension = mesh.dimension();
    let nodes = Places::one_each(mesh.all(Entity::Node));
    if front.is_empty() {
        let mut zeros = context.allocate(nodes.len())?;
        zeros.fill(0.0);
        return Ok(vec![zeros.freeze(); 3 * dimension]);
    }
    let spheres: Vec<(Vector, f64)> = front.chunks(CLUSTER).map(bounding_sphere).collect();
    fill(context, &nodes, 3 * dimension, |(), tile, out| {
        let mut best = 0;
        for (offset, node) in tile.entities.clone().enumerate() {
            let point = mesh.point(node);
            // The last node's segment is usually near, which rules out most spheres at once.
            let mut least = project(point, &front[best]).0;
            for (cluster, &(centre, radius)) in spheres.iter().enumerate() {
                if norm(sub(point, centre)) - radius > least {
                    continue;
                }
                for (rank, segment) in
                    front.iter().enumerate().skip(cluster * CLUSTER).take(CLUSTER)
                {
                    let distance = project(point, segment).0;
                    if (distance, rank) < (least, best) {
                        (least, best) = (distance, rank);
                    }
                }
            }
            let ([a, b], (_, share)) = (&front[best], project(point, &front[best]));
            let vectors = [(a.position, b.position), (a.growth, b.growth), (a.opening, b.opening)]
                .map(|(from, to)| add(from, scale(sub(to, from), share)));
            let values = vectors.iter().flat_map(|vector| &vector[..dimension]);
            out.iter_mut().zip(values).for_each(|(column, &value)| column[offset] = value);
        }
        Ok(())
    })
}

/// The distance to a segment, and how far along it the nearest point lies, from 0 to 1.
fn project(point: Vector, [from, to]: &[FrontPoint; 2]) -> (f64, f64) {
    let (along, away) = (sub(to.position, from.position), sub(point, from.position));
    let square = dot(along, along);
    let share = if square > 0.0 { (dot(away, along) / square).clamp(0.0, 1.0) } else { 0.0 };
    (norm(sub(away, scale(along, share))), share)
}

fn bounding_sphere(segments: &[[FrontPoint; 2]]) -> (Vector, f64) {
    let ends = segments.iter().flatten().map(|end| end.position);
    let centre = scale(ends.clone().fold([0.0; 3], add), 0.5 / segments.len() as f64);
    (centre, ends.map(|end| norm(sub(end, centre))).fold(0.0, f64::max))
}
