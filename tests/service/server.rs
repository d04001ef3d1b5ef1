//! A server for one test, and the calls that all tests need.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result};
use fieldwright::v1::data_service_client::DataServiceClient;
use fieldwright::v1::{self, ComponentRows, Output, Ref};
use tonic::transport::Channel;

pub struct Server {
    process: Child,
    url: String,
}

impl Server {
    pub fn start() -> Result<Self> {
        let mut process = Command::new(env!("CARGO_BIN_EXE_fieldwright"))
            .args(["serve", "--listen=127.0.0.1:0", "--exit-with-stdin", "--log-level=error"])
            .env_clear()
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut line = String::new();
        BufReader::new(process.stdout.take().context("no output")?).read_line(&mut line)?;
        let address = line.trim().strip_prefix("listening on ").context("it did not start")?;
        Ok(Self { process, url: format!("http://{address}") })
    }

    /// Each call opens a connection of its own.
    pub async fn connect(&self) -> Result<Channel> {
        Ok(Channel::from_shared(self.url.clone())?.connect().await?)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Waiting closes its standard input first, which ends it.
        let _ = self.process.wait();
    }
}

pub fn named(name: &str) -> Option<Ref> {
    Some(Ref { name: name.to_owned(), ..Default::default() })
}

pub fn output(name: &str) -> Option<Output> {
    Some(Output { name: name.to_owned(), ..Default::default() })
}

pub fn strings(words: &[&str]) -> Vec<String> {
    words.iter().map(|word| (*word).to_owned()).collect()
}

/// Publishes "mesh": the tetrahedra M1, M2 and M3, apart, whose first nodes are A1, A2 and A3.
pub async fn create_mesh(channel: &Channel) -> Result<()> {
    let corners = |x: f64| [x, 0.0, 0.0, x + 1.0, 0.0, 0.0, x, 1.0, 0.0, x, 0.0, 1.0];
    let node_names = |cell: u32| ["A", "B", "C", "D"].map(|corner| format!("{corner}{cell}"));
    let request = v1::CreateMeshRequest {
        output: output("mesh"),
        coordinates: [0.0, 2.0, 4.0].into_iter().flat_map(corners).collect(),
        cells: vec![v1::CellBlock { cell_type: "TETRA4".to_owned(), nodes: (0..12).collect() }],
        node_names: (1..=3).flat_map(node_names).collect(),
        cell_names: strings(&["M1", "M2", "M3"]),
        ..Default::default()
    };
    DataServiceClient::new(channel.clone()).create_mesh(request).await?;
    Ok(())
}

pub async fn read(channel: &Channel, field: &str) -> Result<Vec<ComponentRows>> {
    let request = v1::ReadFieldRequest { source: named(field), ..Default::default() };
    Ok(DataServiceClient::new(channel.clone()).read_field(request).await?.into_inner().columns)
}
