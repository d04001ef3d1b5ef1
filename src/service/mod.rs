//! The gRPC layer: decodes a request, resolves its handles, computes, publishes, answers.

mod access;
mod call;
mod convert;
mod folders;
mod handle;
mod handlers;
mod job;
mod materials;
mod per_step;
mod routes;
mod runner;
pub mod server;
mod status;
mod streams;

pub use job::Job;
pub use routes::{SERVICE_NAMES, routes};
pub use runner::Service;
pub use streams::{Incoming, Outgoing};
