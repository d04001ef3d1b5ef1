//! For each node, the nearest place on the front and the two vectors there (code_aster: BASLOC).

use super::front::FrontPoint;
use crate::compute::kernel::fill;
use crate::concept::{Buffer, Entity, Mesh, Places};
use crate::context::Context;
use crate::element::vector::{Vector, add, dot, norm, scale, sub};
use crate::error::Result;

/// Segments under one bounding sphere. Fronts have hundreds, so one level of spheres is enough.
const CLUSTER: usize = 8;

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
    let mut clusters = Vec::new();
    add_clusters(front, &mut Vec::from_iter(0..front.len()), &mut clusters);
    fill(context, &nodes, 3 * dimension, |gaps: &mut Vec<f64>, tile, out| {
        for (offset, node) in tile.entities.clone().enumerate() {
            let point = mesh.point(node);
            let best = nearest_segment(point, front, &clusters, gaps);
            let ([a, b], (_, share)) = (&front[best], project(point, &front[best]));
            let vectors = [(a.position, b.position), (a.growth, b.growth), (a.opening, b.opening)]
                .map(|(from, to)| add(from, scale(sub(to, from), share)));
            let values = vectors.iter().flat_map(|vector| &vector[..dimension]);
            out.iter_mut().zip(values).for_each(|(column, &value)| column[offset] = value);
        }
        Ok(())
    })
}

/// Neighbouring segments, within a sphere.
struct Cluster {
    ranks: Vec<usize>,
    centre: Vector,
    radius: f64,
}

/// Halves the segments across their longest extent, since they come in the order of their cells.
fn add_clusters(front: &[[FrontPoint; 2]], ranks: &mut [usize], clusters: &mut Vec<Cluster>) {
    if ranks.len() <= CLUSTER {
        let ends = ranks.iter().flat_map(|&rank| &front[rank]).map(|end| end.position);
        let centre = scale(ends.clone().fold([0.0; 3], add), 0.5 / ranks.len() as f64);
        let radius = ends.map(|end| norm(sub(end, centre))).fold(0.0, f64::max);
        clusters.push(Cluster { ranks: ranks.to_vec(), centre, radius });
        return;
    }
    let along = |rank: usize, axis: usize| front[rank][0].position[axis];
    let extent = |axis: usize| {
        let all = ranks.iter().map(|&rank| along(rank, axis));
        all.clone().fold(f64::MIN, f64::max) - all.fold(f64::MAX, f64::min)
    };
    let axis = (0..3).max_by(|&a, &b| extent(a).total_cmp(&extent(b))).unwrap_or(0);
    ranks.sort_by(|&a, &b| along(a, axis).total_cmp(&along(b, axis)));
    let (low, high) = ranks.split_at_mut(ranks.len() / 2);
    add_clusters(front, low, clusters);
    add_clusters(front, high, clusters);
}

/// The first of those that are nearest. `gaps` is room for the distance to each cluster's centre.
fn nearest_segment(
    point: Vector,
    front: &[[FrontPoint; 2]],
    clusters: &[Cluster],
    gaps: &mut Vec<f64>,
) -> usize {
    /// So that rounding never rules out a segment that is as near as the best.
    const MARGIN: f64 = 1.0 + 1e-12;
    gaps.clear();
    gaps.extend(clusters.iter().map(|cluster| norm(sub(point, cluster.centre))));
    // The nearest cluster rules out most others.
    let first = (0..gaps.len()).min_by(|&a, &b| gaps[a].total_cmp(&gaps[b])).unwrap_or(0);
    let (mut least, mut best) = (f64::INFINITY, 0);
    for own in std::iter::once(first).chain((0..gaps.len()).filter(|&own| own != first)) {
        if gaps[own] > MARGIN * (least + clusters[own].radius) {
            continue;
        }
        for &rank in &clusters[own].ranks {
            let distance = project(point, &front[rank]).0;
            if (distance, rank) < (least, best) {
                (least, best) = (distance, rank);
            }
        }
    }
    best
}

/// The distance to a segment, and how far along it the nearest point lies, from 0 to 1.
#[inline]
fn project(point: Vector, [from, to]: &[FrontPoint; 2]) -> (f64, f64) {
    let (along, away) = (sub(to.position, from.position), sub(point, from.position));
    let square = dot(along, along);
    let share = if square > 0.0 { (dot(away, along) / square).clamp(0.0, 1.0) } else { 0.0 };
    (norm(sub(away, scale(along, share))), share)
}
