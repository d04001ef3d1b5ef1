//! fieldwright: a gRPC service for finite-element fields.
//!
//! Programs talk to it through the generated clients of [`v1`].

#[doc(hidden)]
pub mod cli;
mod service;
mod store;

/// The messages and clients of the proto package `fieldwright.v1`.
#[allow(clippy::all, clippy::unwrap_used)]
pub mod v1 {
    tonic::include_proto!("fieldwright.v1");

    /// The encoded `FileDescriptorSet` of the package, with its comments.
    pub const DESCRIPTORS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/descriptors.bin"));
}
