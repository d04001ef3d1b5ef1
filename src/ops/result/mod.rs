//! Operations that make a result, or take a field out of one.

pub mod select;
