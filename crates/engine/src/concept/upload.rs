//! Files that a client sent, to be inspected and imported.

use tempfile::TempPath;

use super::Summary;

#[derive(Debug)]
pub struct Upload {
    /// The client's name for it: shown in messages, never opened.
    pub name: String,
    pub size: u64,
    /// The server's own copy, which is removed with the concept.
    pub spool: TempPath,
}

impl Summary for Upload {
    fn describe(&self) -> String {
        format!("{:?}, {} bytes", self.name, self.size)
    }

    fn bytes(&self) -> u64 {
        self.size
    }
}
