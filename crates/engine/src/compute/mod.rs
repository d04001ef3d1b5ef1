//! Kernels, targets and drafts, averages, and what components form. It knows nothing of steps.

pub mod average;
pub mod cellwise;
pub mod combine;
pub mod complex;
pub mod components;
pub mod compose;
pub mod convert;
pub mod coordinates;
pub mod draft;
pub mod eigen;
pub mod evaluator;
pub mod extreme;
pub mod function_table;
pub mod integrate;
pub mod invariants;
pub mod kernel;
pub mod node_means;
pub mod positions;
pub mod sample;
pub mod source;
pub mod target;
pub mod weights;
pub mod zone;
