//! Values along a path, and the stresses of a wall by their kind.

pub mod course;
pub mod frames;
mod gather;
pub mod linearize;
pub mod measures;
mod over_nodes;
mod samples;
pub mod summary;
pub mod survey;
mod wall;

use crate::element::vector::Vector;

/// A point for a message, with the digits that a user would type.
fn place(point: Vector) -> String {
    let size = point.iter().fold(f64::MIN_POSITIVE, |most, x| x.abs().max(most));
    let decimals = (5.0 - size.log10().floor()).clamp(0.0, 15.0) as usize;
    let [x, y, z] = point.map(|x| format!("{x:.decimals$}").parse().unwrap_or(x) + 0.0);
    format!("({x}, {y}, {z})")
}
