//! Isotropic linear elasticity at one point. Tensors are XX YY ZZ XY XZ YZ.

use super::slopes::Gradient;
use crate::compute::body::Idealization;

pub type Tensor = [f64; 6];

/// The small strain of a displacement's gradient, or its Green-Lagrange strain.
#[inline(always)]
pub fn strain(gradient: &Gradient, is_green: bool) -> Tensor {
    let [x, y, z] = gradient;
    let part = |i: usize, j: usize| {
        let square = if is_green { x[i] * x[j] + y[i] * y[j] + z[i] * z[j] } else { 0.0 };
        0.5 * (gradient[i][j] + gradient[j][i] + square)
    };
    // Spelt out, since the compiler leaves an array's `map` as a call for each item.
    [part(0, 0), part(1, 1), part(2, 2), part(0, 1), part(0, 2), part(1, 2)]
}

/// Adds the same to each normal component.
#[inline(always)]
pub fn swollen([xx, yy, zz, xy, xz, yz]: Tensor, by: f64) -> Tensor {
    [xx + by, yy + by, zz + by, xy, xz, yz]
}

/// The ZZ of a mechanical strain that leaves no stress along Z.
#[inline(always)]
pub fn thinning(strain: &Tensor, poisson: f64) -> f64 {
    -poisson / (1.0 - poisson) * (strain[0] + strain[1])
}

/// Hooke's law on a mechanical strain.
#[inline(always)]
pub fn stress(strain: Tensor, young: f64, poisson: f64, is_plane_stress: bool) -> Tensor {
    let twice_shear = young / (1.0 + poisson);
    let sheared = strain.map(|part| twice_shear * part);
    if is_plane_stress {
        let mut stress = swollen(sheared, -twice_shear * thinning(&strain, poisson));
        stress[2] = 0.0;
        return stress;
    }
    let trace = strain[0] + strain[1] + strain[2];
    swollen(sheared, twice_shear * poisson / (1.0 - 2.0 * poisson) * trace)
}

/// With no ZZ in plane stress, whatever a field holds there.
#[inline(always)]
pub fn borne([xx, yy, zz, xy, xz, yz]: Tensor, idealization: Idealization) -> Tensor {
    [xx, yy, if idealization == Idealization::PlaneStress { 0.0 } else { zz }, xy, xz, yz]
}

/// The elastic strain of a stress.
#[inline(always)]
pub fn compliance(stress: Tensor, young: f64, poisson: f64) -> Tensor {
    let trace = stress[0] + stress[1] + stress[2];
    swollen(stress.map(|part| (1.0 + poisson) / young * part), -poisson / young * trace)
}

/// For a unit of volume.
#[inline(always)]
pub fn energy(stress: Tensor, young: f64, poisson: f64) -> f64 {
    let strain = compliance(stress, young, poisson);
    let work = |slots: std::ops::Range<usize>| -> f64 {
        slots.map(|slot| stress[slot] * strain[slot]).sum()
    };
    0.5 * work(0..3) + work(3..6)
}
