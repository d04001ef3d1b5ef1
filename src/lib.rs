//! fieldwright: a gRPC service for finite-element fields.
#![allow(dead_code, unused_imports, unused_macros)]

mod element;
mod error;
mod formula;
mod limits;
