//! The handlers of `FileService`.

mod delivery;
mod export;
mod import;
mod upload;

pub use delivery::deliver;
pub use export::{check_file_name, export_file};
pub use import::{import_field, import_mesh, import_result, inspect_file};
pub use upload::{join_files, reach_file, upload_file};

use crate::v1;
use formats::Format;

const FORMAT_PREFIX: &str = "FILE_FORMAT_";

/// `None` if the request leaves it out.
fn format(given: v1::FileFormat) -> Option<&'static Format> {
    Format::with_key(given.as_str_name().strip_prefix(FORMAT_PREFIX)?)
}

fn wire_format(format: &Format) -> v1::FileFormat {
    v1::FileFormat::from_str_name(&format!("{FORMAT_PREFIX}{}", format.key)).unwrap_or_default()
}
