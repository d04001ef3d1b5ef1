use anyhow::Result;
use clap::Args;

use crate::cli::client::{Client, Connection, schema};
use crate::cli::{Format, print};
use crate::v1;

#[derive(Args)]
pub struct List {
    /// Only the names that start with this
    prefix: Option<String>,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    connection: Connection,
}

impl List {
    pub fn run(self) -> Result<()> {
        let client = Client::connect(&self.connection)?;
        let (workspace, prefix) = (client.workspace.clone(), self.prefix.unwrap_or_default());
        let request = v1::ListConceptsRequest { workspace, prefix, ..Default::default() };
        let v1::ListConceptsResponse { handles, .. } = client.call("ListConcepts", &request)?;
        match (self.format.json, handles.is_empty()) {
            (true, _) => print::json(&schema::json_list("Handle", &handles)?),
            (false, true) => print::line(&format!("nothing in workspace {:?}", client.workspace)),
            (false, false) => print::handles(&handles),
        }
    }
}
