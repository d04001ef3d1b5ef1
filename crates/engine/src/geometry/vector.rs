//! Angles, directions and centroids, beside the plain arithmetic of vectors.

use crate::concept::Mesh;
pub use crate::element::vector::*;
use crate::error::{Result, refuse};

/// Between 0 and π; 0 if either is null.
pub fn angle(a: Vector, b: Vector) -> f64 {
    norm(cross(a, b)).atan2(dot(a, b) + 0.0)
}

/// A user's direction, of length 1. `what` names it if it is null.
pub fn unit(what: &str, a: Vector) -> Result<Vector> {
    let length = a[0].hypot(a[1]).hypot(a[2]);
    if length == 0.0 || !length.is_finite() {
        refuse!(InvalidArgument, "{what} has no direction: its length is {length}");
    }
    Ok(a.map(|coordinate| coordinate / length))
}

/// The mean of some nodes.
pub fn centroid(mesh: &Mesh, nodes: &[u32]) -> Vector {
    let sum = nodes.iter().fold([0.0; 3], |sum, &node| add(sum, mesh.point(node as usize)));
    scale(sum, 1.0 / nodes.len() as f64)
}

/// The sine and the cosine of an angle in degrees, exact at quarter turns.
pub fn sin_cos(degrees: f64) -> (f64, f64) {
    let (sin, cos) = (degrees % 360.0).to_radians().sin_cos();
    if degrees % 90.0 == 0.0 { (sin.round(), cos.round()) } else { (sin, cos) }
}

/// A matrix, by its rows, times a vector.
#[inline(always)]
pub fn apply([a, b, c]: &[Vector; 3], vector: Vector) -> Vector {
    [dot(*a, vector), dot(*b, vector), dot(*c, vector)]
}

/// The largest distance along an axis.
#[inline]
pub fn gap(a: Vector, b: Vector) -> f64 {
    sub(a, b).into_iter().fold(0.0, |most, along| along.abs().max(most))
}

/// The lowest and the highest corner of the box around some points.
#[inline]
pub fn bounds(points: impl IntoIterator<Item = Vector>) -> [Vector; 2] {
    let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
    for point in points {
        for axis in 0..3 {
            low[axis] = if point[axis] < low[axis] { point[axis] } else { low[axis] };
            high[axis] = if point[axis] > high[axis] { point[axis] } else { high[axis] };
        }
    }
    [low, high]
}
