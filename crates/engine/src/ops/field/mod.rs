//! Operations that make a field (code_aster: CREA_CHAMP), and the parts that they share.

pub mod assemble;
pub mod assign;
pub mod given;
pub mod model;
pub mod normals;
