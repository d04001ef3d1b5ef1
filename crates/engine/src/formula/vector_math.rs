//! Elementary functions without branches or tables, so that loops over them vectorise.
//!
//! Each reduces its argument and sums a Taylor series with fused multiply-adds, which round alike
//! on every processor. Each gives NaN outside the range that it covers.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, FRAC_PI_2, LN_2, LOG2_E};

/// Adding it rounds to a whole number, which is then the low bits of the sum.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// ln 2 less its nearest double.
const LN_2_REST: f64 = 2.3190468138462996e-17;

/// π/2 as the sum of three doubles.
const HALF_PI: [f64; 3] = [FRAC_PI_2, 6.123233995736766e-17, -1.4973849048591698e-33];

/// `sign^i / (first + step * i)!` for each `i`.
const fn inverse_factorials<const N: usize>(first: usize, step: usize, sign: f64) -> [f64; N] {
    let mut terms = [0.0; N];
    let (mut factorial, mut n, mut i) = (1.0, 1, 0);
    while i < N {
        while n < first + step * i {
            n += 1;
            factorial *= n as f64;
        }
        terms[i] = 1.0 / factorial;
        factorial *= sign;
        i += 1;
    }
    terms
}

/// The polynomial with these coefficients, from the constant term up. Even and odd terms are
/// summed apart, which halves the chain of dependent operations.
#[inline(always)]
fn polynomial<const N: usize>(x: f64, coefficients: &[f64; N]) -> f64 {
    const { assert!(N.is_multiple_of(2)) };
    let square = x * x;
    let (mut even, mut odd) = (coefficients[N - 2], coefficients[N - 1]);
    let mut next = N - 2;
    while next > 0 {
        next -= 2;
        even = even.mul_add(square, coefficients[next]);
        odd = odd.mul_add(square, coefficients[next + 1]);
    }
    odd.mul_add(x, even)
}

/// Within 1 ulp for results in the normal range, 0 where the result underflows; NaN between the
/// two and above.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    const SERIES: [f64; 12] = inverse_factorials(2, 1, 1.0);
    let shifted = x.mul_add(LOG2_E, ROUNDER);
    let k = shifted - ROUNDER;
    let r = k.mul_add(-LN_2_REST, k.mul_add(-LN_2, x));
    let near_one = 1.0 + (r * r).mul_add(polynomial(r, &SERIES), r);
    let scaled = f64::from_bits(near_one.to_bits().wrapping_add(shifted.to_bits() << 52));
    let beyond = if x < -746.0 { 0.0 } else { f64::NAN };
    if x.abs() < 708.0 { scaled } else { beyond }
}

/// Within 1 ulp for positive normal numbers.
#[inline(always)]
pub fn log(x: f64) -> f64 {
    const SERIES: [f64; 10] = {
        let (mut terms, mut i) = ([0.0; 10], 0);
        while i < terms.len() {
            terms[i] = 2.0 / (2 * i + 3) as f64;
            i += 1;
        }
        terms
    };
    // x = 2^k (1 + f), with 1 + f between √½ and √2.
    let biased = x.to_bits().wrapping_add(1.0_f64.to_bits() - FRAC_1_SQRT_2.to_bits()) >> 52;
    let k = f64::from_bits(ROUNDER.to_bits() | biased) - (ROUNDER + 1023.0);
    let f = f64::from_bits(x.to_bits().wrapping_sub(biased.wrapping_sub(1023) << 52)) - 1.0;
    // log(1 + f) = 2 atanh(s), and 2s = f - fs.
    let s = f / (2.0 + f);
    let z = s * s;
    let correction = s.mul_add(z.mul_add(polynomial(z, &SERIES), -f), k * LN_2_REST);
    // The leading terms are added with their rounding error, so most results round correctly.
    let leading = k.mul_add(LN_2, f);
    let lost = k.mul_add(LN_2, -leading) + f;
    if (f64::MIN_POSITIVE..f64::INFINITY).contains(&x) {
        leading + (lost + correction)
    } else {
        f64::NAN
    }
}

/// The sine and the cosine of `x` less a whole number of quarter turns, and that number's low bits.
#[inline(always)]
fn quarter_turns(x: f64) -> (f64, f64, u64) {
    const SINE: [f64; 8] = inverse_factorials(3, 2, -1.0);
    const COSINE: [f64; 8] = inverse_factorials(2, 2, -1.0);
    let shifted = x.mul_add(FRAC_2_PI, ROUNDER);
    let k = shifted - ROUNDER;
    let r = k.mul_add(-HALF_PI[2], k.mul_add(-HALF_PI[1], k.mul_add(-HALF_PI[0], x)));
    let z = r * r;
    let sine = (r * z).mul_add(-polynomial(z, &SINE), r);
    (sine, z.mul_add(-polynomial(z, &COSINE), 1.0), shifted.to_bits())
}

/// Keeps `value` for the angles whose reduction is accurate.
#[inline(always)]
fn if_reducible(x: f64, value: f64) -> f64 {
    if x.abs() < 1e9 { value } else { f64::NAN }
}

#[inline(always)]
fn turned_sine(x: f64, extra_turns: u64) -> f64 {
    let (sine, cosine, turns) = quarter_turns(x);
    let turns = turns.wrapping_add(extra_turns);
    let size = if turns & 1 == 0 { sine } else { cosine };
    if_reducible(x, f64::from_bits(size.to_bits() ^ ((turns & 2) << 62)))
}

/// Within 2 ulps below 1e9.
#[inline(always)]
pub fn sin(x: f64) -> f64 {
    if x == 0.0 { x } else { turned_sine(x, 0) }
}

/// Within 2 ulps below 1e9.
#[inline(always)]
pub fn cos(x: f64) -> f64 {
    turned_sine(x, 1)
}

/// Within 4 ulps below 1e9.
#[inline(always)]
pub fn tan(x: f64) -> f64 {
    let (sine, cosine, turns) = quarter_turns(x);
    let (above, below) = if turns & 1 == 0 { (sine, cosine) } else { (-cosine, sine) };
    if x == 0.0 { x } else { if_reducible(x, above / below) }
}

/// Within 1 ulp where the squares neither overflow nor underflow.
#[inline(always)]
pub fn hypot(a: f64, b: f64) -> f64 {
    let squares = a.mul_add(a, b * b);
    let in_range = (1e-290..1e290).contains(&squares) | ((a == 0.0) & (b == 0.0));
    if in_range { squares.sqrt() } else { f64::NAN }
}
