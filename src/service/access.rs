//! Who may read and write which workspace.

use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Right {
    Read,
    Write,
}

/// The rights of a request's sender.
#[derive(Clone, Debug)]
pub struct Caller;

impl Caller {
    pub fn of(_extensions: &tonic::Extensions) -> Result<Self> {
        Ok(Self)
    }

    pub fn check(&self, _right: Right, _workspace: &str) -> Result<()> {
        Ok(())
    }
}
