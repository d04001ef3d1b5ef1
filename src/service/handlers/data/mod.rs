//! `DataService`: meshes and fields as arrays of numbers.

mod equations;
mod field_in;
pub mod field_out;
mod mesh_in;
mod mesh_out;
pub(super) mod wire;

pub use equations::{download_equations, upload_equations};
pub use field_in::{create_field, upload_field};
pub use field_out::{download_field, read_field};
pub use mesh_in::{create_mesh, upload_mesh};
pub use mesh_out::{download_mesh, read_mesh};
