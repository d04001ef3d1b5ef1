use anyhow::Result;
use clap::Args;
use itertools::Itertools;

use super::latest;
use crate::cli::client::{Client, Connection, schema};
use crate::cli::{Format, print};
use crate::v1;

#[derive(Args)]
pub struct Delete {
    /// If one does not exist, none is deleted
    #[arg(required = true)]
    names: Vec<String>,
    /// Pass over names that do not exist
    #[arg(long)]
    allow_missing: bool,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    connection: Connection,
}

impl Delete {
    pub fn run(self) -> Result<()> {
        let client = Client::connect(&self.connection)?;
        let request = v1::DeleteConceptsRequest {
            workspace: client.workspace.clone(),
            concepts: self.names.iter().unique().map(|name| latest(name)).collect(),
            allow_missing: self.allow_missing,
            ..Default::default()
        };
        let v1::DeleteConceptsResponse { deleted } = client.call("DeleteConcepts", &request)?;
        if self.format.json {
            return print::json(&schema::json_list("Ref", &deleted)?);
        }
        let shown = deleted.iter().map(|concept| print::reference(&client.workspace, concept));
        shown.into_iter().try_for_each(|concept| print::line(&format!("deleted {concept}")))
    }
}
