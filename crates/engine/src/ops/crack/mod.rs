//! Cracks as pairs of level sets (code_aster: DEFI_FISS_XFEM).

mod basis;
mod define;
mod extract;
mod front;
mod gradient;
mod shape;
mod snap;
mod status;

pub use define::{Definition, define};
pub use extract::{CrackField, extract};
pub use shape::{Ellipse, Shape};
pub use status::TipReach;
