//! Files: bytes to concepts and back.

pub mod dofs;
pub mod matrix_market;
pub mod table;
