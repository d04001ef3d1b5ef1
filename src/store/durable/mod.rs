//! Durable workspaces, in a folder or an S3 bucket. `docs/store-format.md` describes the files.
//!
//! The bucket offers one atomic step, "create if absent", and no conditional delete. Names need
//! only the first: a workspace is a numbered log. Sweeping is safe without the second, because
//! no writer can come to need an object that a sweep may delete: a new object has the current
//! period in its name, and an old one is reused only while the logs or a replica's holds lead to
//! it.

mod archive;
mod bucket;
mod holds;
mod log;
mod object;
mod reader;
mod registry;
mod slot;
mod snapshot;
mod sweep;
mod writer;

pub use archive::Archive;
pub use log::Log;
pub use object::ObjectId;
pub use reader::{Reader, no_copy};
pub use slot::Slot;
pub use writer::Writer;
