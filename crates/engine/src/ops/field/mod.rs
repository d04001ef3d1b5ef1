//! Operations that make a field (code_aster: CREA_CHAMP).

pub mod assemble;
pub mod assign;
pub mod combine;
pub mod declare;
pub mod evaluate;
pub mod given;
pub mod model;
pub mod normals;
