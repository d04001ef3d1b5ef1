//! The stored form of concepts.

pub mod text;
