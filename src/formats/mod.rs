//! Files: bytes to concepts and back.

pub mod contents;
mod detect;
pub mod dofs;
pub mod export;
pub mod import;
mod mail;
pub mod matrix_market;
mod quality;
pub mod sink;
pub mod source;
pub mod table;
pub mod text;

pub use detect::Format;
pub use source::Source;
