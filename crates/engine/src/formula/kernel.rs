//! One loop an operation, compiled for each instruction set and chosen at run time.
//!
//! A result is NaN where Python would raise and wherever an operand is NaN.

use multiversion::multiversion;

use super::{scalar_math, vector_math};

const NAN: f64 = f64::NAN;

#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Scalar(f64),
    Values(&'a [f64]),
}

impl Operand<'_> {
    #[inline(always)]
    pub fn at(self, position: usize) -> f64 {
        match self {
            Self::Scalar(value) => value,
            Self::Values(values) => values[position],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[rustfmt::skip]
pub enum Unary {
    Negate, Abs, Finite, Square, HalfPower, Sqrt, Cbrt,
    Floor, Ceil, Trunc, Round,
    Exp, Exp2, Expm1, Log, Log2, Log10, Log1p,
    Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
    Erf, Erfc, Gamma, Lgamma, Factorial, Isqrt, Ulp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[rustfmt::skip]
pub enum Binary {
    Add, Subtract, Multiply, Divide, FloorDivide, Modulo, Power,
    Less, LessOrEqual, Greater, GreaterOrEqual, Equal, NotEqual, BitAnd, BitOr, BitXor,
    Min, Max, Hypot, Atan2, Copysign, Fmod, Remainder, Ldexp, NextAfter, RoundTo,
    Comb, Perm, Gcd, Lcm, SumError,
    /// The second operand, unless the first fails.
    After,
}

/// Python's functions raise where their result would be infinite.
#[inline(always)]
pub fn finite(value: f64) -> f64 {
    if value.abs() < f64::INFINITY { value } else { NAN }
}

/// For an operation that would not pass NaN on by itself.
#[inline(always)]
fn strict(a: f64, b: f64, value: f64) -> f64 {
    if a.is_nan() | b.is_nan() { NAN } else { value }
}

#[inline(always)]
fn truth(a: f64, b: f64, holds: bool) -> f64 {
    strict(a, b, if holds { 1.0 } else { 0.0 })
}

/// A Python integer: finite, and with no negative zero.
#[inline(always)]
fn integer(whole: f64) -> f64 {
    finite(whole) + 0.0
}

/// These are macros because a closure passed to a helper may be compiled without the instruction
/// set of its caller.
macro_rules! map {
    ($xs:ident, $out:ident, |$x:ident| $value:expr) => {
        for (out, &$x) in $out.iter_mut().zip($xs) {
            *out = $value;
        }
    };
}

/// Runs `$fast` on all values, then `$exact` on those that it did not cover.
macro_rules! map_or_else {
    ($xs:ident, $out:ident, $fast:path, $exact:path) => {{
        let mut uncovered = 0_u64;
        for (out, &x) in $out.iter_mut().zip($xs) {
            *out = $fast(x);
            uncovered += u64::from(out.is_nan());
        }
        if uncovered > 0 {
            complete($xs, $out, $exact);
        }
    }};
}

macro_rules! zip {
    ($left:ident, $right:ident, $out:ident, |$a:ident, $b:ident| $value:expr) => {
        zip!($left, $right, $out, |$a, $b, _earlier| $value)
    };
    ($left:ident, $right:ident, $out:ident, |$a:ident, $b:ident, $earlier:ident| $value:expr) => {
        match ($left, $right) {
            (Operand::Values(left), Operand::Values(right)) => {
                for ((out, &$a), &$b) in $out.iter_mut().zip(left).zip(right) {
                    let $earlier = *out;
                    *out = $value;
                }
            }
            (Operand::Values(left), Operand::Scalar($b)) => {
                for (out, &$a) in $out.iter_mut().zip(left) {
                    let $earlier = *out;
                    *out = $value;
                }
            }
            (Operand::Scalar($a), Operand::Values(right)) => {
                for (out, &$b) in $out.iter_mut().zip(right) {
                    let $earlier = *out;
                    *out = $value;
                }
            }
            (Operand::Scalar($a), Operand::Scalar($b)) => {
                for out in $out.iter_mut() {
                    let $earlier = *out;
                    *out = $value;
                }
            }
        }
    };
}

fn complete(xs: &[f64], out: &mut [f64], exact: fn(f64) -> f64) {
    for (out, &x) in out.iter_mut().zip(xs).filter(|(out, _)| out.is_nan()) {
        *out = finite(exact(x));
    }
}

#[inline(never)]
fn one_by_one(xs: &[f64], out: &mut [f64], function: fn(f64) -> f64) {
    map!(xs, out, |x| finite(function(x)));
}

#[inline(never)]
fn pair_by_pair(a: Operand, b: Operand, out: &mut [f64], function: fn(f64, f64) -> f64) {
    zip!(a, b, out, |a, b| strict(a, b, finite(function(a, b))));
}

#[multiversion(targets("x86_64+avx2+fma"))]
pub fn unary(op: Unary, xs: &[f64], out: &mut [f64]) {
    match op {
        Unary::Negate => map!(xs, out, |x| -x),
        Unary::Abs => map!(xs, out, |x| x.abs()),
        Unary::Square => map!(xs, out, |x| finite(x * x)),
        Unary::Finite => map!(xs, out, |x| finite(x)),
        Unary::HalfPower => map!(xs, out, |x| x.sqrt() + 0.0),
        Unary::Sqrt => map!(xs, out, |x| x.sqrt()),
        Unary::Floor => map!(xs, out, |x| integer(x.floor())),
        Unary::Ceil => map!(xs, out, |x| integer(x.ceil())),
        Unary::Trunc => map!(xs, out, |x| integer(x.trunc())),
        Unary::Round => map!(xs, out, |x| integer(x.round_ties_even())),
        Unary::Exp => map_or_else!(xs, out, vector_math::exp, f64::exp),
        Unary::Log => map_or_else!(xs, out, vector_math::log, f64::ln),
        Unary::Sin => map_or_else!(xs, out, vector_math::sin, f64::sin),
        Unary::Cos => map_or_else!(xs, out, vector_math::cos, f64::cos),
        Unary::Tan => map_or_else!(xs, out, vector_math::tan, f64::tan),
        Unary::Cbrt => one_by_one(xs, out, f64::cbrt),
        Unary::Exp2 => one_by_one(xs, out, f64::exp2),
        Unary::Expm1 => one_by_one(xs, out, f64::exp_m1),
        Unary::Log2 => one_by_one(xs, out, f64::log2),
        Unary::Log10 => one_by_one(xs, out, f64::log10),
        Unary::Log1p => one_by_one(xs, out, f64::ln_1p),
        Unary::Asin => one_by_one(xs, out, f64::asin),
        Unary::Acos => one_by_one(xs, out, f64::acos),
        Unary::Atan => one_by_one(xs, out, f64::atan),
        Unary::Sinh => one_by_one(xs, out, f64::sinh),
        Unary::Cosh => one_by_one(xs, out, f64::cosh),
        Unary::Tanh => one_by_one(xs, out, f64::tanh),
        Unary::Asinh => one_by_one(xs, out, libm::asinh),
        Unary::Acosh => one_by_one(xs, out, |x| if x < 1.0 { NAN } else { libm::acosh(x) }),
        Unary::Atanh => one_by_one(xs, out, libm::atanh),
        Unary::Erf => one_by_one(xs, out, libm::erf),
        Unary::Erfc => one_by_one(xs, out, libm::erfc),
        Unary::Gamma => one_by_one(xs, out, libm::tgamma),
        Unary::Lgamma => one_by_one(xs, out, libm::lgamma),
        Unary::Factorial => one_by_one(xs, out, |n| scalar_math::perm(n, n)),
        Unary::Isqrt => one_by_one(xs, out, scalar_math::isqrt),
        Unary::Ulp => one_by_one(xs, out, |x| x.abs().next_up() - x.abs()),
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
pub fn binary(op: Binary, a: Operand<'_>, b: Operand<'_>, out: &mut [f64]) {
    use scalar_math::bitwise;
    match op {
        Binary::Add => zip!(a, b, out, |a, b| a + b),
        Binary::Subtract => zip!(a, b, out, |a, b| a - b),
        Binary::Multiply => zip!(a, b, out, |a, b| a * b),
        Binary::Divide => zip!(a, b, out, |a, b| a / if b == 0.0 { NAN } else { b }),
        Binary::Less => zip!(a, b, out, |a, b| truth(a, b, a < b)),
        Binary::LessOrEqual => zip!(a, b, out, |a, b| truth(a, b, a <= b)),
        Binary::Greater => zip!(a, b, out, |a, b| truth(a, b, a > b)),
        Binary::GreaterOrEqual => zip!(a, b, out, |a, b| truth(a, b, a >= b)),
        Binary::Equal => zip!(a, b, out, |a, b| truth(a, b, a == b)),
        Binary::NotEqual => zip!(a, b, out, |a, b| truth(a, b, a != b)),
        Binary::Min => zip!(a, b, out, |a, b| strict(a, b, if b < a { b } else { a })),
        Binary::Max => zip!(a, b, out, |a, b| strict(a, b, if b > a { b } else { a })),
        Binary::Copysign => zip!(a, b, out, |a, b| strict(a, b, a.copysign(b))),
        Binary::After => zip!(a, b, out, |a, b| strict(a, b, b)),
        Binary::Hypot => {
            zip!(a, b, out, |a, b| vector_math::hypot(a, b));
            for (at, out) in out.iter_mut().enumerate().filter(|(_, out)| out.is_nan()) {
                *out = finite(a.at(at).hypot(b.at(at)));
            }
        }
        Binary::FloorDivide => pair_by_pair(a, b, out, scalar_math::floor_divide),
        Binary::Modulo => pair_by_pair(a, b, out, scalar_math::modulo),
        Binary::Power => pair_by_pair(a, b, out, f64::powf),
        Binary::BitAnd => pair_by_pair(a, b, out, |a, b| bitwise(a, b, |a, b| a & b)),
        Binary::BitOr => pair_by_pair(a, b, out, |a, b| bitwise(a, b, |a, b| a | b)),
        Binary::BitXor => pair_by_pair(a, b, out, |a, b| bitwise(a, b, |a, b| a ^ b)),
        Binary::Atan2 => pair_by_pair(a, b, out, f64::atan2),
        Binary::Fmod => pair_by_pair(a, b, out, |a, b| a % b),
        Binary::Remainder => pair_by_pair(a, b, out, libm::remainder),
        Binary::Ldexp => pair_by_pair(a, b, out, scalar_math::ldexp),
        Binary::NextAfter => pair_by_pair(a, b, out, libm::nextafter),
        Binary::RoundTo => pair_by_pair(a, b, out, scalar_math::round_to),
        Binary::Comb => pair_by_pair(a, b, out, scalar_math::comb),
        Binary::Perm => pair_by_pair(a, b, out, scalar_math::perm),
        Binary::Gcd => pair_by_pair(a, b, out, scalar_math::gcd),
        Binary::Lcm => pair_by_pair(a, b, out, scalar_math::lcm),
        Binary::SumError => pair_by_pair(a, b, out, scalar_math::sum_error),
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
pub fn select(condition: Operand<'_>, then: Operand<'_>, otherwise: Operand<'_>, out: &mut [f64]) {
    match otherwise {
        Operand::Scalar(value) => out.fill(value),
        Operand::Values(values) => out.copy_from_slice(values),
    }
    zip!(condition, then, out, |condition, then, otherwise| {
        strict(condition, condition, if condition == 0.0 { otherwise } else { then })
    });
}

/// Interpolates linearly strictly between the end points; NaN elsewhere.
/// Tells whether every value is a number.
#[multiversion(targets("x86_64+avx2+fma"))]
pub fn polyline(abscissas: &[f64], ordinates: &[f64], xs: &[f64], out: &mut [f64]) -> bool {
    out.fill(NAN);
    for (x, y) in abscissas.windows(2).zip(ordinates.windows(2)) {
        let (start, base, slope) = (x[0], y[0], (y[1] - y[0]) / (x[1] - x[0]));
        for (out, &x) in out.iter_mut().zip(xs) {
            // A blend of bits, which does not turn into a slow masked store.
            let reached = u64::from(x >= start).wrapping_neg();
            let value = base + slope * (x - start);
            *out = f64::from_bits((value.to_bits() & reached) | (out.to_bits() & !reached));
        }
    }
    let (first, last) = (abscissas[0], abscissas[abscissas.len() - 1]);
    let mut uncovered = 0_u64;
    for (out, &x) in out.iter_mut().zip(xs) {
        *out = if (x > first) & (x < last) { finite(*out) } else { NAN };
        uncovered += u64::from(out.is_nan());
    }
    uncovered == 0
}

/// Copies the values and tells whether all are finite.
#[multiversion(targets("x86_64+avx2+fma"))]
pub fn copy_if_finite(values: &[f64], out: &mut [f64]) -> bool {
    let mut finite = 0_u64;
    for (out, &value) in out.iter_mut().zip(values) {
        *out = value;
        finite += u64::from(value.abs() < f64::INFINITY);
    }
    finite == values.len() as u64
}
