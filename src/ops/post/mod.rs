//! Post-processing: what a GUI asks of a field, and the fields that are derived from one.

pub mod average;
mod boxes;
pub mod calculate;
pub mod components;
pub mod derive;
mod eigen;
mod fetch;
pub mod frame;
mod integrate;
mod invariants;
mod inverse_map;
pub mod locate;
pub mod positions;
pub mod probe;
pub mod project;
mod recent;
pub mod sample;
pub mod statistics;
pub mod surface;
pub mod surface_values;
