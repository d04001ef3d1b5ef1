//! The files that a file names: its pieces, its includes, its heavy data.
//!
//! One walk finds them: in a client among the user's files, and in the server among those sent.
//! Either way, a file is taken only if its content is of the [`Kind`] that the format expects.

mod local;
mod names;
mod sent;
#[cfg(test)]
mod tests;
mod walk;

pub use local::{LocalFile, beside};
pub use sent::Companions;

use crate::detect::Head;
use crate::{Format, Source};
use engine::context::Context;
use engine::error::Result;

/// Gives the files that one file names itself, as often as it will read each.
pub type ListFiles = fn(&dyn Context, &Source) -> Result<Vec<Named>>;

/// Whether it is of a format that names other files.
pub fn may_have(source: &Source) -> Result<bool> {
    Ok(Format::listing(source)?.is_some())
}

/// A file that another names.
pub struct Named {
    /// As the other spells it: with folders, and `/` or `\` between them.
    pub name: String,
    pub kind: &'static Kind,
}

/// What a companion may be.
pub struct Kind {
    /// For messages: `an HDF5 file`.
    pub what: &'static str,
    /// A file that fails this is neither sent nor read.
    pub recognises: fn(&Head) -> bool,
    /// The files that such a file names in turn.
    pub lists_files: Option<ListFiles>,
    /// Whether its name starts from the main file's folder, as a solver's include does. The folder of
    /// the file that names it is then only tried second. Otherwise that is the only one.
    pub starts_at_main_file: bool,
}
