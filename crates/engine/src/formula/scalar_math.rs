//! Python's rules for the operations that neither `std` nor `libm` gives. NaN stands for an error.

fn is_whole(x: f64) -> bool {
    x.fract() == 0.0
}

fn is_count(x: f64) -> bool {
    is_whole(x) && x >= 0.0
}

/// `a % b`, which has the sign of `b`.
pub fn modulo(a: f64, b: f64) -> f64 {
    match a % b {
        0.0 => 0.0_f64.copysign(b),
        rest if (rest < 0.0) != (b < 0.0) => rest + b,
        rest => rest,
    }
}

/// `a // b`, consistent with [`modulo`]: `1 // 0.1` is 9, though `1 / 0.1` rounds to 10.
pub fn floor_divide(a: f64, b: f64) -> f64 {
    let rest = a % b;
    let below = rest != 0.0 && (rest < 0.0) != (b < 0.0);
    let quotient = (a - rest) / b - f64::from(below);
    if quotient == 0.0 {
        return 0.0_f64.copysign(a / b);
    }
    quotient.floor() + f64::from(quotient - quotient.floor() > 0.5)
}

/// `round(x, digits)`, which rounds the exact binary value: `round(2.675, 2)` is 2.67.
pub fn round_to(x: f64, digits: f64) -> f64 {
    /// Higher powers of ten are not exact.
    const EXACT_DIGITS: f64 = 22.0;
    if !is_whole(digits) {
        return f64::NAN;
    }
    if digits > EXACT_DIGITS {
        return format!("{x:.*}", digits.min(400.0) as usize).parse().unwrap_or(f64::NAN);
    }
    if digits < -308.0 {
        return 0.0 * x;
    }
    let scale = 10.0_f64.powf(digits.abs());
    let scaled = if digits < 0.0 { x / scale } else { x * scale };
    if scaled.abs() >= 2.0_f64.powi(53) {
        return x;
    }
    let lost = if digits < 0.0 { (-scaled).mul_add(scale, x) } else { x.mul_add(scale, -scaled) };
    let false_tie = scaled.fract().abs() == 0.5 && lost != 0.0;
    let whole = if false_tie { scaled + 0.5_f64.copysign(lost) } else { scaled.round_ties_even() };
    (if digits < 0.0 { whole * scale } else { whole / scale }).copysign(x)
}

/// A bitwise operation, which Python allows on integers and booleans.
pub fn bitwise(a: f64, b: f64, op: fn(i64, i64) -> i64) -> f64 {
    let fits = |x: f64| is_whole(x) && x.abs() <= 2.0_f64.powi(53);
    if fits(a) && fits(b) { op(a as i64, b as i64) as f64 } else { f64::NAN }
}

pub fn ldexp(x: f64, exponent: f64) -> f64 {
    if is_whole(exponent) { libm::ldexp(x, exponent as i32) } else { f64::NAN }
}

pub fn isqrt(n: f64) -> f64 {
    if is_count(n) && n < u128::MAX as f64 { (n as u128).isqrt() as f64 } else { f64::NAN }
}

pub fn gcd(mut a: f64, mut b: f64) -> f64 {
    if !is_whole(a) || !is_whole(b) {
        return f64::NAN;
    }
    while b != 0.0 {
        (a, b) = (b, a % b);
    }
    a.abs()
}

pub fn lcm(a: f64, b: f64) -> f64 {
    match gcd(a, b) {
        0.0 => 0.0,
        divisor => (a / divisor * b).abs(),
    }
}

pub fn perm(n: f64, k: f64) -> f64 {
    counting_product(n, k, |product, taken| product * (n - taken))
}

pub fn comb(n: f64, k: f64) -> f64 {
    let k = if is_count(k) && k <= n { k.min(n - k) } else { k };
    counting_product(n, k, |product, taken| (product * (n - taken) / (taken + 1.0)).round())
}

/// Applies `step` for each of `k` items taken among `n`. It overflows within about 1,000 steps.
fn counting_product(n: f64, k: f64, step: impl Fn(f64, f64) -> f64) -> f64 {
    if !is_count(n) || !is_count(k) {
        return f64::NAN;
    }
    let (mut product, mut taken) = (f64::from(k <= n), 0.0);
    while taken < k && product.is_normal() {
        product = step(product, taken);
        taken += 1.0;
    }
    product
}

/// What `a + b` loses to rounding.
pub fn sum_error(a: f64, b: f64) -> f64 {
    let (large, small) = if a.abs() >= b.abs() { (a, b) } else { (b, a) };
    (large - (a + b)) + small
}
