//! The kernel of the numbers that are derived from a symmetric tensor.

use super::distinct_eigen::principal_of_batch;
use super::eigen::{BATCH, Principal};

/// What one output component is.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    /// A multiple of the von Mises stress, which takes the sign of the trace if `signed`.
    Equivalent {
        factor: f64,
        signed: bool,
    },
    Tresca,
    Trace,
    Triaxiality,
    Value(usize),
    Direction(usize, usize),
}

/// Fills one of `outs` for each measure. `parts` are XX YY ZZ XY XZ YZ.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn measure_all(parts: &[&[f64]], measures: &[Measure], outs: &mut [&mut [f64]]) {
    let with_directions = measures.iter().any(|measure| matches!(measure, Measure::Direction(..)));
    let is_principal = |own: &Measure| matches!(own, Measure::Tresca | Measure::Value(_));
    let with_values = with_directions || measures.iter().any(is_principal);
    let (mut tensor, mut principal) = ([[0.0; BATCH]; 6], Principal::default());
    for start in (0..parts[0].len()).step_by(BATCH) {
        // The lanes that a last, short batch leaves over keep earlier values, to no effect.
        let count = BATCH.min(parts[0].len() - start);
        for (lanes, values) in tensor.iter_mut().zip(parts) {
            copy(&values[start..], lanes, count);
        }
        let [xx, yy, zz, xy, xz, yz] = &tensor;
        let (mut trace, mut von_mises) = ([0.0; BATCH], [0.0; BATCH]);
        for at in 0..BATCH {
            trace[at] = xx[at] + yy[at] + zz[at];
            von_mises[at] = von_mises_of([xx[at], yy[at], zz[at], xy[at], xz[at], yz[at]]);
        }
        if with_values {
            principal_of_batch(&tensor, with_directions, &mut principal);
        }
        for (measure, out) in measures.iter().zip(outs.iter_mut()) {
            let out = &mut out[start..];
            macro_rules! each {
                (|$at:ident| $value:expr) => {{
                    let mut found = [0.0; BATCH];
                    for $at in 0..BATCH {
                        found[$at] = $value;
                    }
                    copy(&found, out, count)
                }};
            }
            match *measure {
                Measure::Equivalent { factor, signed } => each!(|at| {
                    (if signed && trace[at] < 0.0 { -factor } else { factor }) * von_mises[at]
                }),
                Measure::Trace => copy(&trace, out, count),
                Measure::Triaxiality => {
                    each!(|at| match von_mises[at] <= 1e-10 * trace[at].abs() {
                        true => 0.0,
                        false => trace[at] / (3.0 * von_mises[at]),
                    })
                }
                Measure::Tresca => each!(|at| principal.values[2][at] - principal.values[0][at]),
                Measure::Value(rank) => copy(&principal.values[rank], out, count),
                Measure::Direction(rank, axis) => {
                    copy(&principal.directions[rank][axis], out, count);
                }
            }
        }
    }
}

#[inline(always)]
pub fn von_mises_of([xx, yy, zz, xy, xz, yz]: [f64; 6]) -> f64 {
    let (a, b, c) = (xx - yy, yy - zz, zz - xx);
    ((a * a + b * b + c * c) / 2.0 + 3.0 * (xy * xy + xz * xz + yz * yz)).sqrt()
}

/// A whole batch is copied in line, with no call.
#[inline(always)]
fn copy(from: &[f64], to: &mut [f64], count: usize) {
    match (from.first_chunk::<BATCH>(), to.first_chunk_mut()) {
        (Some(from), Some(to)) => *to = *from,
        _ => to[..count].copy_from_slice(&from[..count]),
    }
}

/// The component that holds a [`Measure::Direction`].
pub fn direction_name(rank: usize, axis: usize) -> String {
    format!("VECT_{}_{}", rank + 1, ["X", "Y", "Z"][axis])
}
