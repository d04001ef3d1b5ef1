//! Principal values and directions in closed form, for tensors whose three values are well apart.
//!
//! The value that stands farthest from the two others is a simple root of the characteristic cubic,
//! and so is found to full accuracy, with its direction. One rotation across that direction then
//! gives the others. It takes a quarter of the time of Jacobi's sweeps, which the rest are left to.

use super::eigen::{BATCH, Lanes, Principal, principal};

/// Values count as apart if they differ by this share of the tensor's size.
const APART: f64 = 1e-6;

type Vector = [f64; 3];

/// As [`principal`]. Which way a tensor goes depends on that tensor alone.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn principal_of_batch(tensor: &[Lanes; 6], with_directions: bool, found: &mut Principal) {
    let [.., xy, xz, yz] = tensor;
    // With an axis that is principal, Jacobi's rotations are quick, and keep it exactly.
    let is_full = |lane: usize| (xy[lane] != 0.0) & (xz[lane] != 0.0) & (yz[lane] != 0.0);
    if !(0..BATCH).any(is_full) {
        *found = principal(tensor, with_directions);
        return;
    }
    let gaps = closed_form(tensor, found);
    found.put_in_order(with_directions);
    let holds = |lane: usize| is_full(lane) & (gaps[lane] > APART);
    if !(0..BATCH).fold(true, |all, lane| all & holds(lane)) {
        let swept = principal(tensor, with_directions);
        for lane in (0..BATCH).filter(|&lane| !holds(lane)) {
            found.copy_lane(&swept, lane);
        }
    }
}

/// In no order. It gives the gap between the two nearest values, as a share of the tensor's size.
/// Each step is a loop of its own, so that the processor overlaps the waits of several tensors.
#[inline(always)]
fn closed_form(tensor: &[Lanes; 6], found: &mut Principal) -> Lanes {
    let zero = [0.0; BATCH];
    // The deviator, divided by `sizes` so that its values are the roots of x³ - 3x = determinant.
    let (mut means, mut sizes, mut unit) = (zero, zero, [zero; 6]);
    for lane in 0..BATCH {
        let [xx, yy, zz, xy, xz, yz] = of_lane(tensor, lane);
        let (a, b) = ((xx - zz) * (1.0 / 3.0), (yy - zz) * (1.0 / 3.0));
        let (x, y, z) = (2.0 * a - b, 2.0 * b - a, -a - b);
        let squares = x * x + y * y + z * z + 2.0 * (xy * xy + xz * xz + yz * yz);
        // Squares that are subnormal have lost digits.
        let size = if squares > 1e-280 { (squares * (1.0 / 6.0)).sqrt() } else { f64::NAN };
        let inverse = 1.0 / size;
        (means[lane], sizes[lane]) = (zz - z, size);
        for (part, value) in unit.iter_mut().zip([x, y, z, xy, xz, yz]) {
            part[lane] = value * inverse;
        }
    }
    let mut roots = zero;
    for (lane, root) in roots.iter_mut().enumerate() {
        *root = outermost_root(of_lane(&unit, lane));
    }
    for (lane, &root) in roots.iter().enumerate() {
        let direction = direction_of(of_lane(&unit, lane), root);
        set_lane(&mut found.directions[0], lane, direction);
    }
    let mut gaps = zero;
    for lane in 0..BATCH {
        let [x, y, z] = &found.directions[0];
        let (half_gap, lower, upper) = across(of_lane(&unit, lane), [x[lane], y[lane], z[lane]]);
        set_lane(&mut found.directions[1], lane, lower);
        set_lane(&mut found.directions[2], lane, upper);
        let (root, mean, size) = (roots[lane], means[lane], sizes[lane]);
        let values = [root, -0.5 * root - half_gap, -0.5 * root + half_gap];
        let scaled = |value: f64| value.mul_add(size, mean);
        set_lane(
            &mut found.values,
            lane,
            [scaled(values[0]), scaled(values[1]), scaled(values[2])],
        );
        gaps[lane] = 2.0 * half_gap * size / (size + mean.abs());
    }
    gaps
}

#[inline(always)]
fn of_lane([xx, yy, zz, xy, xz, yz]: &[Lanes; 6], lane: usize) -> [f64; 6] {
    [xx[lane], yy[lane], zz[lane], xy[lane], xz[lane], yz[lane]]
}

#[inline(always)]
fn set_lane([x, y, z]: &mut [Lanes; 3], lane: usize, vector: Vector) {
    [x[lane], y[lane], z[lane]] = vector;
}

/// It is between √3 and 2 in size. A fitted cubic gives three digits, and Newton's method the rest.
#[inline(always)]
fn outermost_root([xx, yy, zz, xy, xz, yz]: [f64; 6]) -> f64 {
    let determinant =
        xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    let d = determinant.abs();
    let excess = |root: f64| root.mul_add(root, -3.0).mul_add(root, -d);
    let inverse_slope = |root: f64| 1.0 / (3.0 * root.mul_add(root, -1.0));
    let mut root = 1.732_05 + d * (0.165_9 + d * (-0.021_0 + d * 0.002_52));
    root -= excess(root) * inverse_slope(root);
    let inverse = inverse_slope(root);
    root -= excess(root) * inverse;
    root -= excess(root) * inverse;
    root.copysign(determinant)
}

/// Each column of the adjugate of the tensor less a simple root lies along that root's direction.
#[inline(always)]
fn direction_of([xx, yy, zz, xy, xz, yz]: [f64; 6], root: f64) -> Vector {
    let (x, y, z) = (xx - root, yy - root, zz - root);
    let (a, b, c) = (y * z - yz * yz, x * z - xz * xz, x * y - xy * xy);
    let (ab, ac, bc) = (xz * yz - xy * z, xy * yz - xz * y, xy * xz - yz * x);
    let longest = |of_a: f64, of_b: f64, of_c: f64| {
        let first = if a > b { of_a } else { of_b };
        if (c > a) & (c > b) { of_c } else { first }
    };
    let [x, y, z] = [longest(a, ab, ac), longest(ab, b, bc), longest(ac, bc, c)];
    let inverse = 1.0 / (x * x + y * y + z * z).sqrt();
    [x * inverse, y * inverse, z * inverse]
}

/// In the plane across a principal direction: half the gap between the two values, and the
/// directions of the lower and of the upper one.
#[inline(always)]
fn across([xx, yy, zz, xy, xz, yz]: [f64; 6], [x, y, z]: Vector) -> (f64, Vector, Vector) {
    let sign = 1.0_f64.copysign(z);
    let bend = -1.0 / (sign + z);
    let u = [1.0 + sign * x * x * bend, sign * x * y * bend, -sign * x];
    let v = [x * y * bend, sign + y * y * bend, -y];
    let dot = |a: Vector, b: Vector| a[0].mul_add(b[0], a[1].mul_add(b[1], a[2] * b[2]));
    let times = |a: Vector| [dot([xx, xy, xz], a), dot([xy, yy, yz], a), dot([xz, yz, zz], a)];
    let (on_u, on_v) = (times(u), times(v));
    let (half, coupling) = (0.5 * (dot(u, on_u) - dot(v, on_v)), dot(u, on_v));
    let half_gap = (half * half + coupling * coupling).sqrt();
    let long = half.abs() + half_gap;
    let inverse = 1.0 / (long * long + coupling * coupling).sqrt();
    let cosine = inverse * if half > 0.0 { long } else { coupling };
    let sine = inverse * if half > 0.0 { coupling } else { long };
    let mix = |a: f64, b: f64| [a * u[0] + b * v[0], a * u[1] + b * v[1], a * u[2] + b * v[2]];
    (half_gap, mix(-sine, cosine), mix(cosine, sine))
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;
    use crate::compute::eigen::add_square;
    use crate::geometry::frame::Frame;

    fn turned(values: Vector, seed: usize) -> [f64; 6] {
        let angles = [37.1, 53.3, 71.9].map(|step| step * (seed + 1) as f64);
        let axes = Frame::from_angles(&angles).unwrap().axes([0.0; 3]).unwrap();
        let mut tensor = [0.0; 6];
        for (axis, value) in axes.into_iter().zip(values) {
            add_square(&mut tensor, axis, value);
        }
        tensor
    }

    fn decomposed(tensors: &[[f64; 6]; BATCH]) -> Principal {
        let mut found = Principal::default();
        principal_of_batch(&from_fn(|slot| tensors.map(|tensor| tensor[slot])), true, &mut found);
        found
    }

    #[test]
    fn a_turned_diagonal_tensor_gives_back_its_values_and_axes() {
        let gaps = [0.0, 1e-12, 1e-7, 2e-6, 1e-4, 0.01, 0.3, 0.5, 0.8, 1.0 - 1e-5, 1.0];
        let scales = [1.0, -3e8, 1e-9, 1e-158, 1e160];
        for (gap, scale, mean) in itertools::iproduct!(gaps, scales, [0.0, -0.4, 1e4]) {
            let mut values = [0.0, gap, 1.0].map(|value| scale * (mean + value));
            let tensors: [[f64; 6]; BATCH] = from_fn(|lane| turned(values, lane));
            let found = decomposed(&tensors);
            values.sort_by(f64::total_cmp);
            let bound = 4e-15 * values[0].abs().max(values[2].abs());
            for (lane, tensor) in tensors.iter().enumerate() {
                let mut rebuilt = [0.0; 6];
                for (rank, value) in values.into_iter().enumerate() {
                    assert!((found.values[rank][lane] - value).abs() <= bound, "{values:?}");
                    add_square(&mut rebuilt, found.directions[rank].map(|own| own[lane]), value);
                }
                let is_near = |slot: usize| (rebuilt[slot] - tensor[slot]).abs() <= 2.0 * bound;
                assert!((0..6).all(is_near), "{values:?}: {rebuilt:?} for {tensor:?}");
            }
        }
    }

    #[test]
    fn no_answer_depends_on_the_rest_of_the_batch() {
        let odd = [[0.0; 6], [1.0, 2.0, 3.0, 0.5, 0.0, 0.0], turned([1.0, 1.0, 2.0], 0)];
        let tensors: [[f64; 6]; BATCH] =
            from_fn(|lane| odd.get(lane).copied().unwrap_or(turned([-1.0, 0.2, 3.0], lane)));
        let together = decomposed(&tensors);
        let numbers = |found: &Principal, lane: usize| {
            let all = found.values.iter().chain(found.directions.as_flattened());
            Vec::from_iter(all.map(|own| own[lane]))
        };
        for (lane, &tensor) in tensors.iter().enumerate() {
            let alone = decomposed(&[tensor; BATCH]);
            assert_eq!(numbers(&together, lane), numbers(&alone, 0));
        }
    }
}
