//! The generated Rust clients against the real binary, through a socket. This is one test binary
//! because each costs a link of the whole crate.

mod concurrency;
mod server;
mod zzzz126;
