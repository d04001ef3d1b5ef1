//! Numberings, sparse matrices, and the load transients of a dynamic analysis.

pub mod assemble;
pub mod convert;
pub mod matrix;
pub mod motion;
pub mod numbering;
mod quadrature;
mod term;
pub mod transient;
mod wave;
