//! The handlers of `FileService`.

mod export;
mod import;
mod upload;

pub use export::{check_file_name, export_file, send_file};
pub use import::{import_field, import_mesh, import_result, inspect_file};
pub use upload::{join_files, upload_file};

use crate::service::convert::same_variants;
use crate::v1;
use formats::Format;

same_variants!(v1::FileFormat, Format, "a format": Med, Mail, Gmsh, Vtu, Pvd);
