//! The stated limits on input. Each is a flag of `serve`, and each is far above real use.

use crate::error::{Result, refuse};

#[derive(Clone, Debug)]
pub struct Limits {
    /// Bytes in one uploaded file or stream, after decompression too.
    pub upload_bytes: u64,
    /// Bytes in one request message. Bulk data is streamed, but a long list of instants is not.
    pub request_bytes: u64,
    /// Nodes, cells, rows, equations or any other count that a header or a request announces.
    pub entities: u64,
    /// Bytes in a formula's text.
    pub formula_length: u64,
    /// Nesting of a formula's syntax.
    pub formula_depth: u64,
    /// Functions that call each other in a chain.
    pub function_chain: u64,
    /// Values in a list of reals, and steps in a result.
    pub instants: u64,
    /// Bytes in the name of a workspace, concept, group, field or component.
    pub name_length: u64,
    /// Requests being served at once.
    pub requests_in_flight: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            upload_bytes: 64 << 30,
            request_bytes: 64 << 20,
            entities: 500_000_000,
            formula_length: 1 << 20,
            formula_depth: 200,
            function_chain: 64,
            instants: 1_000_000,
            name_length: 256,
            requests_in_flight: 1024,
        }
    }
}

impl Limits {
    pub fn check_upload_bytes(&self, what: &str, bytes: u64) -> Result<()> {
        check(what, bytes, self.upload_bytes, "--max-upload-bytes")
    }

    pub fn check_request_bytes(&self, bytes: u64) -> Result<()> {
        check("the request's size", bytes, self.request_bytes, "--max-request-bytes")
    }

    pub fn check_entities(&self, what: &str, count: u64) -> Result<()> {
        check(what, count, self.entities, "--max-entities")
    }

    pub fn check_formula_length(&self, bytes: usize) -> Result<()> {
        check("the formula's length", bytes as u64, self.formula_length, "--max-formula-length")
    }

    pub fn check_formula_depth(&self, depth: usize) -> Result<()> {
        check("the formula's nesting", depth as u64, self.formula_depth, "--max-formula-depth")
    }

    pub fn check_function_chain(&self, length: usize) -> Result<()> {
        check("the chain of functions", length as u64, self.function_chain, "--max-function-chain")
    }

    pub fn check_instants(&self, count: u64) -> Result<()> {
        check("the number of instants", count, self.instants, "--max-instants")
    }

    pub fn check_name(&self, name: &str) -> Result<()> {
        check("a name's length", name.len() as u64, self.name_length, "--max-name-length")
    }
}

fn check(what: &str, found: u64, limit: u64, flag: &str) -> Result<()> {
    if found > limit {
        refuse!(LimitExceeded, "{what} is {found}, above the server's limit of {limit} ({flag})");
    }
    Ok(())
}
