//! Dual numbers: one formula gives a value or its gradient.

use std::ops::{Add, Mul, Sub};

pub(super) trait Number:
    Copy
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    fn value(self) -> f64;

    fn inverse(self) -> Self;

    /// 1 - x.
    #[inline(always)]
    fn complement(self) -> Self {
        Self::from(1.0) - self
    }
}

impl Number for f64 {
    fn value(self) -> f64 {
        self
    }

    fn inverse(self) -> Self {
        self.recip()
    }
}

/// A value with its derivatives by the three reference coordinates.
#[derive(Clone, Copy)]
pub(super) struct Dual {
    pub value: f64,
    pub gradient: [f64; 3],
}

impl Dual {
    #[inline(always)]
    fn new(value: f64, derivative: impl Fn(usize) -> f64) -> Self {
        Self { value, gradient: [derivative(0), derivative(1), derivative(2)] }
    }
}

impl Number for Dual {
    fn value(self) -> f64 {
        self.value
    }

    fn inverse(self) -> Self {
        let inverse = self.value.recip();
        Self::new(inverse, |axis| -self.gradient[axis] * inverse * inverse)
    }
}

impl From<f64> for Dual {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self::new(value, |_| 0.0)
    }
}

impl Add for Dual {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.value + other.value, |axis| self.gradient[axis] + other.gradient[axis])
    }
}

impl Sub for Dual {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.value - other.value, |axis| self.gradient[axis] - other.gradient[axis])
    }
}

impl Mul for Dual {
    type Output = Self;

    #[inline(always)]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule")]
    fn mul(self, other: Self) -> Self {
        Self::new(self.value * other.value, |axis| {
            self.gradient[axis] * other.value + self.value * other.gradient[axis]
        })
    }
}

impl Add<f64> for Dual {
    type Output = Self;

    #[inline(always)]
    fn add(self, constant: f64) -> Self {
        Self { value: self.value + constant, ..self }
    }
}

impl Mul<f64> for Dual {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.value * factor, |axis| self.gradient[axis] * factor)
    }
}
