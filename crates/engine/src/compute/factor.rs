//! What a field is multiplied by.

use crate::concept::Field;
use crate::context::Context;
use crate::element::Scalar;
use crate::error::{Result, refuse};
use crate::warning::Code;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Factor {
    Real(f64),
    Complex([f64; 2]),
}

impl Factor {
    /// Its real and imaginary parts, as they apply to a field. On integers it is rounded.
    pub fn parts(self, context: &dyn Context, field: &Field) -> Result<[f64; 2]> {
        match (self, field.scalar()) {
            (Self::Complex(parts), Scalar::Complex) => Ok(parts),
            (Self::Complex(_), _) => refuse!(
                TypeMismatch,
                "a complex coefficient (COEF_C) needs a complex field, not {}: convert it first (R2C)",
                field.field_type()
            ),
            (Self::Real(factor), Scalar::Function) if factor != 1.0 => {
                context.warn(
                    Code::CoefficientIgnored,
                    format!("functions are not multiplied by {factor}"),
                );
                Ok([1.0, 0.0])
            }
            (Self::Real(factor), Scalar::Integer) if factor.fract() != 0.0 => {
                let whole = factor.round();
                context.warn(
                    Code::CoefficientRounded,
                    format!("integers are multiplied by {whole}, not {factor}"),
                );
                Ok([whole, 0.0])
            }
            (Self::Real(factor), _) => Ok([factor, 0.0]),
        }
    }
}
