//! Between real and complex fields.

use super::kernel;
use crate::concept::numbering::Numbered;
use crate::concept::{Column, Field, Plane};
use crate::context::Context;
use crate::element::Scalar;
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Real,
    Imaginary,
    Modulus,
    /// In degrees: 180 for a negative real, 0 for 0.
    Phase,
}

/// The same places, with no imaginary part. It copies nothing.
pub fn make_complex(field: &Field) -> Result<Field> {
    field.check_scalar(&[Scalar::Real], "making it complex (R2C)")?;
    let mut complex =
        Field { quantity: field.quantity.with_scalar(Scalar::Complex)?, ..field.clone() };
    for column in &mut complex.columns {
        complex.quantity.check(&column.name)?;
        column.imaginary = Some(Plane::Uniform(0.0));
    }
    if let Some(numbered) = &mut complex.numbered {
        numbered.lagrange_imaginary = Some(vec![0.0; numbered.lagrange.len()].into());
    }
    Ok(complex)
}

pub fn take_part(context: &dyn Context, field: &Field, part: Part) -> Result<Field> {
    field.check_scalar(&[Scalar::Complex], "taking a part (C2R)")?;
    let pairs: Vec<(&Column, &Plane)> = field
        .columns
        .iter()
        .filter_map(|column| Some((column, column.imaginary.as_ref()?)))
        .collect();
    let at_hand = |&(column, imaginary): &(&Column, &Plane)| match (part, &column.values, imaginary)
    {
        (Part::Real, plane, _) | (Part::Imaginary, _, plane) => Some(plane.clone()),
        (_, &Plane::Uniform(real), &Plane::Uniform(imaginary)) => {
            Some(part.of(real, imaginary)).filter(|value| value.is_finite()).map(Plane::Uniform)
        }
        _ => None,
    };
    let pending: Vec<_> = pairs.iter().filter(|pair| at_hand(pair).is_none()).collect();
    let compute = |[first, second]: &mut [Vec<f64>; 2],
                   tile: &crate::concept::Tile,
                   outs: &mut [&mut [f64]]| {
        for ((column, imaginary), out) in pending.iter().zip(outs) {
            let (real, imaginary) = (column.values.read(tile, first), imaginary.read(tile, second));
            if part != Part::Modulus || !moduli_by_squares(real, imaginary, out) {
                let pairs = real.iter().zip(imaginary);
                out.iter_mut().zip(pairs).for_each(|(slot, (&a, &b))| *slot = part.of(a, b));
                kernel::check_finite(&field.layout, (&column.name, &column.present), tile, out)?;
            }
        }
        Ok(())
    };
    let mut computed = kernel::fill(context, field.places(), pending.len(), compute)?.into_iter();
    let columns = pairs.iter().filter_map(|pair| {
        let values = at_hand(pair).or_else(|| computed.next().map(Plane::Dense))?;
        Some(Column { values, imaginary: None, ..pair.0.clone() })
    });
    let mut real = Field::new(
        field.quantity.with_scalar(Scalar::Real)?,
        field.layout.clone(),
        columns.collect(),
    )?;
    // A phase is an angle, whatever the unit of the values.
    if part != Part::Phase {
        real.declared = field.declared.clone();
    }
    real.numbered = field.numbered.as_ref().map(|numbered| {
        let terms =
            numbered.lagrange.iter().zip(numbered.lagrange_imaginary.iter().flat_map(|b| b.iter()));
        let lagrange = terms.map(|(&real, &imaginary)| part.of(real, imaginary)).collect();
        Numbered { numbering: numbered.numbering.clone(), lagrange, lagrange_imaginary: None }
    });
    Ok(real)
}

impl Part {
    fn of(self, real: f64, imaginary: f64) -> f64 {
        match self {
            Self::Real => real,
            Self::Imaginary => imaginary,
            Self::Modulus => real.hypot(imaginary),
            // Adding zero turns -0 into 0, which would otherwise give -180 or 180.
            Self::Phase => (imaginary + 0.0).atan2(real + 0.0).to_degrees(),
        }
    }
}

/// Returns whether every square is a number that neither overflowed nor underflowed.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn moduli_by_squares(real: &[f64], imaginary: &[f64], out: &mut [f64]) -> bool {
    let mut out_of_range = 0u64;
    for (slot, (&a, &b)) in out.iter_mut().zip(real.iter().zip(imaginary)) {
        let square = a * a + b * b;
        out_of_range |= u64::from(
            square.is_nan() | (square > 1e290) | (square < 1e-290) & ((a != 0.0) | (b != 0.0)),
        );
        *slot = square.sqrt();
    }
    out_of_range == 0
}
