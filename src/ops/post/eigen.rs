//! Principal values and directions of a symmetric 3 by 3 tensor, by Jacobi's rotations, which
//! stay accurate when two values are nearly equal.

use crate::element::vector::{Vector, scale};

/// `tensor` is XX YY ZZ XY XZ YZ. The values ascend, and each direction has its largest part
/// positive.
pub fn principal([xx, yy, zz, xy, xz, yz]: [f64; 6]) -> (Vector, [Vector; 3]) {
    // `off[k]` couples the two axes other than k.
    let (mut values, mut off) = ([xx, yy, zz], [yz, xz, xy]);
    let mut directions = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let negligible =
        1e-18 * values.iter().chain(&off).fold(0.0_f64, |most, part| most.max(part.abs()));
    for (p, q, k) in [(0, 1, 2), (0, 2, 1), (1, 2, 0)].into_iter().cycle().take(60) {
        if off.iter().all(|part| part.abs() <= negligible) {
            break;
        }
        if off[k].abs() <= negligible {
            continue;
        }
        let ratio = (values[q] - values[p]) / (2.0 * off[k]);
        let tangent = 1.0_f64.copysign(ratio) / (ratio.abs() + (ratio * ratio + 1.0).sqrt());
        let cosine = 1.0 / (tangent * tangent + 1.0).sqrt();
        let turn = |a: f64, b: f64| (cosine * (a - tangent * b), cosine * (tangent * a + b));
        values[p] -= tangent * off[k];
        values[q] += tangent * off[k];
        off[k] = 0.0;
        (off[q], off[p]) = turn(off[q], off[p]);
        let turned = [0, 1, 2].map(|axis| turn(directions[p][axis], directions[q][axis]));
        (directions[p], directions[q]) = (turned.map(|pair| pair.0), turned.map(|pair| pair.1));
    }
    let mut order = [0, 1, 2];
    order.sort_unstable_by(|&a, &b| values[a].total_cmp(&values[b]));
    let signed = |direction: Vector| {
        let largest = direction
            .into_iter()
            .fold(0.0_f64, |most, part| if part.abs() > most.abs() { part } else { most });
        scale(direction, largest.signum())
    };
    (order.map(|rank| values[rank]), order.map(|rank| signed(directions[rank])))
}
