//! The concepts of fieldwright and the operations on them, with no file, store, runtime or proto.
//!
//! Each room uses only those that are listed after it: `ops`, `steps`, `compute`, `geometry`, and
//! then the rest. This crate is internal: programs go through gRPC.

pub mod checkpoint;
pub mod compute;
pub mod concept;
pub mod context;
pub mod element;
pub mod error;
pub mod formula;
pub mod geometry;
pub mod limits;
pub mod ops;
pub mod prefetch;
pub mod steps;
pub mod tasks;
pub mod warning;
