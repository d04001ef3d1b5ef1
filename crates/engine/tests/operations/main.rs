//! The operations, with no server. Expected values come from mathematics.
#![allow(clippy::unwrap_used)]

mod cell_map;
mod rooms;
mod shells;
mod steps;
mod support;
mod tensors;
