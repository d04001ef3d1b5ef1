//! Operations that make a field (code_aster: CREA_CHAMP), and the parts that they share.

pub mod assemble;
pub mod assign;
pub mod average;
mod cellwise;
pub mod combine;
pub mod complex;
mod compose;
pub mod convert;
pub mod draft;
pub mod evaluate;
pub mod function_table;
pub mod geometry;
pub mod given;
pub mod model;
mod node_means;
pub mod normals;
mod source;
pub mod target;
pub mod weights;
mod zone;
