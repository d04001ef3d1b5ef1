//! Meshes with one piece a Gauss point, and results on them (code_aster: ECLA_PG).

mod mesh;
mod pattern;
mod plan;
mod result;

pub use mesh::mesh;
pub use plan::Plan;
pub use result::result;
