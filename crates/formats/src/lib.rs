//! Files: bytes to concepts and back.

pub mod builder;
pub mod calculix;
mod calculix_write;
pub mod companions;
pub mod contents;
mod detect;
pub mod dofs;
mod exodus;
pub mod export;
mod format;
mod gmsh;
mod hdf;
pub mod import;
mod mail;
pub mod matrix_market;
mod med;
mod packed;
mod quality;
pub mod sink;
pub mod source;
pub mod spool;
mod stl;
mod structures;
pub mod table;
pub mod tags;
#[cfg(test)]
mod testing;
pub mod text;
mod unv;
mod vtk;
mod xdmf;

pub use format::Format;
pub use source::Source;
