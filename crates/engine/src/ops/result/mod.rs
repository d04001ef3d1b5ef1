//! Operations that make a result, or take a field out of one.

pub mod assign;
pub mod concatenate;
pub mod derivative;
pub mod envelope;
pub mod extract;
pub mod filter;
