//! The fit at a target that lies among its points, as nearly all do. No blend is needed there, and
//! so no principal axes.

use wide::f64x4;

use super::SAME_POINT;
use super::blend::{DOUBTED, RING};
use crate::compute::eigen::add_square;
use crate::geometry::point_tree::nearby::{Ball, COUNT};
use crate::geometry::vector::{Vector, dot, norm, scale};

/// The points go four at a time.
const FOURS: usize = COUNT / 4;
/// A variance whose determinant is above this share of its trace cubed has no axis that is flat.
const SOLID: f64 = 1e-11;
/// Points that are off the plane of a flat cloud by less than this share of the radius are on it.
const ON_PLANE: f64 = 1e-13;
/// A variance that is summed about the target, so many deviations away, has lost some digits.
const ASIDE: f64 = 30.0;

pub struct Fit {
    /// One for each point of the ball.
    pub weights: [f64; COUNT],
    /// The distance of the nearest.
    pub nearest: f64,
}

/// Weighted points, seen from the target.
struct Spread {
    /// The mean, divided by the variance.
    slope: Vector,
    /// The square of the way to the mean, in standard deviations.
    aside: f64,
}

/// `None` where a blend may differ. `normals` are the directions in which the cloud has no extent.
pub fn fit(ball: &Ball, normals: &[Vector]) -> Option<Fit> {
    let (mut tapers, mut weights) = ([f64x4::ZERO; FOURS], [f64x4::ZERO; FOURS]);
    let mut least = f64x4::ONE;
    for rank in 0..FOURS {
        let [x, y, z] = four(ball, rank);
        let squares = x * x + y * y + z * z;
        let distances = squares.sqrt();
        let rest = (f64x4::ONE - distances).fast_max(f64x4::ZERO);
        tapers[rank] = rest * rest;
        weights[rank] = tapers[rank] / squares;
        least = least.fast_min(distances);
    }
    let [a, b, c, d] = least.to_array();
    let least = a.min(b).min(c.min(d));
    let mut fit = Fit { weights: [0.0; COUNT], nearest: least * ball.radius };
    let [xs, ys, zs] = &ball.offsets;
    let point = |rank: usize| [xs[rank], ys[rank], zs[rank]];
    if least <= SAME_POINT {
        fit.weights[(0..ball.len).position(|rank| norm(point(rank)) == least)?] = 1.0;
        return Some(fit);
    }
    let is_on =
        |&normal: &Vector| (0..ball.len).all(|rank| dot(point(rank), normal).abs() < ON_PLANE);
    if 1.0 - least <= 2.0 * RING || !normals.iter().all(is_on) {
        return None;
    }
    let (tapered, own) = (spread(ball, &tapers, normals)?, spread(ball, &weights, normals)?);
    if !(tapered.aside < DOUBTED[0] * DOUBTED[0] && own.aside < ASIDE * ASIDE) {
        return None;
    }
    let mut total = f64x4::ZERO;
    for (rank, weights) in weights.iter_mut().enumerate() {
        let [x, y, z] = four(ball, rank);
        let along = x * own.slope[0] + y * own.slope[1] + z * own.slope[2];
        *weights *= f64x4::splat(1.0 + own.aside) - along;
        total += *weights;
    }
    let share = 1.0 / sum(total);
    for (out, &weights) in fit.weights.as_chunks_mut::<4>().0.iter_mut().zip(&weights) {
        *out = (weights * share).to_array();
    }
    Some(fit)
}

/// The offsets of four points along each axis.
#[inline(always)]
fn four(ball: &Ball, rank: usize) -> [f64x4; 3] {
    let along = |axis: usize| f64x4::from_array(ball.offsets[axis].as_chunks::<4>().0[rank]);
    [along(0), along(1), along(2)]
}

#[inline(always)]
fn sum(lanes: f64x4) -> f64 {
    let [a, b, c, d] = lanes.to_array();
    (a + c) + (b + d)
}

#[inline(always)]
fn spread(ball: &Ball, weights: &[f64x4; FOURS], normals: &[Vector]) -> Option<Spread> {
    let [mut total, mut xs, mut ys, mut zs] = [f64x4::ZERO; 4];
    let [mut xx, mut yy, mut zz, mut xy, mut xz, mut yz] = [f64x4::ZERO; 6];
    for (rank, &weight) in weights.iter().enumerate() {
        let [x, y, z] = four(ball, rank);
        let (a, b, c) = (weight * x, weight * y, weight * z);
        (total, xs, ys, zs) = (total + weight, xs + a, ys + b, zs + c);
        (xx, yy, zz) = (xx + a * x, yy + b * y, zz + c * z);
        (xy, xz, yz) = (xy + a * y, xz + a * z, yz + b * z);
    }
    let (total, x, y, z) = (sum(total), sum(xs), sum(ys), sum(zs));
    let mut variance = [sum(xx), sum(yy), sum(zz), sum(xy), sum(xz), sum(yz)];
    let mean = scale([x, y, z], 1.0 / total);
    // From here on the variance is not divided by the total.
    add_square(&mut variance, mean, -total);
    let trace = variance[0] + variance[1] + variance[2];
    for &normal in normals {
        add_square(&mut variance, normal, trace);
    }
    let slope = solve(variance, [x, y, z])?;
    Some(Spread { slope, aside: dot(slope, mean) })
}

/// By elimination, which a positive matrix needs no swaps for. It is XX YY ZZ XY XZ YZ.
#[inline(always)]
fn solve([xx, yy, zz, xy, xz, yz]: [f64; 6], [a, b, c]: Vector) -> Option<Vector> {
    let least = SOLID * (xx + yy + zz).powi(3);
    let (y_by_x, z_by_x) = (xy / xx, xz / xx);
    let (yy, yz, b) = (yy - y_by_x * xy, yz - y_by_x * xz, b - y_by_x * a);
    let z_by_y = yz / yy;
    let zz = zz - z_by_x * xz - z_by_y * yz;
    let z = (c - z_by_x * a - z_by_y * b) / zz;
    let y = b / yy - z_by_y * z;
    let x = a / xx - y_by_x * y - z_by_x * z;
    (xx > 0.0 && yy > 0.0 && zz > 0.0 && xx * yy * zz > least).then_some([x, y, z])
}
