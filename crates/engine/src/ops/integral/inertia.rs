//! The moments of a mass, and the inertias that follow from them.

use crate::compute::eigen::{BATCH, add_square, principal};
use crate::element::vector::{Vector, add, cross, scale, sub};
use crate::error::Result;
use crate::geometry::frame::angles_of;
use crate::steps::rows::Rows;

/// About some origin.
#[derive(Clone, Default)]
pub struct Moments {
    pub measure: f64,
    pub mass: f64,
    first: Vector,
    /// XX YY ZZ XY XZ YZ.
    second: [f64; 6],
}

impl Moments {
    #[inline]
    pub fn add_point(&mut self, position: Vector, measure: f64, mass: f64) {
        self.measure += measure;
        self.mass += mass;
        self.first = add(self.first, scale(position, mass));
        self.add_spread(position, mass);
    }

    /// Adds `amount` times the square of `direction` to the second moments alone.
    #[inline]
    pub fn add_spread(&mut self, direction: Vector, amount: f64) {
        add_square(&mut self.second, direction, amount);
    }

    pub fn merge(&mut self, other: &Self) {
        self.measure += other.measure;
        self.mass += other.mass;
        self.first = add(self.first, other.first);
        self.second.iter_mut().zip(other.second).for_each(|(all, own)| *all += own);
    }

    /// Fills a row's centre and inertias. The mass is not 0.
    pub fn put(mut self, rows: &mut Rows, origin: Vector, about: Option<Vector>) -> Result<()> {
        let shift = scale(self.first, 1.0 / self.mass);
        let centre = add(origin, shift);
        self.add_spread(shift, -self.mass);
        rows.put_vector("CENTRE_", centre)?;
        let tensor = self.put_inertias(rows, "")?;

        let found = principal(&tensor.map(|part| [part; BATCH]), true);
        let [first, second, _] = found.directions.map(|axis| axis.map(|lanes| lanes[0]));
        let axes = [first, second, cross(first, second)];
        for (number, lanes) in (1..).zip(found.values) {
            rows.put(&format!("PRINCIPAL_{number}"), lanes[0])?;
        }
        for (number, axis) in (1..).zip(axes) {
            rows.put_vector(&format!("AXIS_{number}_"), axis)?;
        }
        for (number, angle) in (1..).zip(angles_of(axes)) {
            rows.put(&format!("ANGLE_{number}"), angle)?;
        }
        if let Some(about) = about {
            self.add_spread(sub(centre, about), self.mass);
            self.put_inertias(rows, "ABOUT_")?;
        }
        Ok(())
    }

    /// It gives the tensor of inertia, whose shears are minus the products.
    fn put_inertias(&self, rows: &mut Rows, prefix: &str) -> Result<[f64; 6]> {
        let [xx, yy, zz, xy, xz, yz] = self.second;
        rows.put_vector(&format!("{prefix}INERTIA_"), [yy + zz, xx + zz, xx + yy])?;
        for (name, product) in [("XY", xy), ("XZ", xz), ("YZ", yz)] {
            rows.put(&format!("{prefix}PRODUCT_{name}"), product)?;
        }
        Ok([yy + zz, xx + zz, xx + yy, -xy, -xz, -yz])
    }
}
