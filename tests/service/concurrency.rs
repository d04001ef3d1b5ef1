//! Clients that update one name at once.

use std::sync::Arc;

use anyhow::{Context, Result};
use fieldwright::v1::field_service_client::FieldServiceClient;
use fieldwright::v1::{self, Location};
use tokio::sync::Barrier;
use tokio::task::JoinSet;
use tonic::Code;
use tonic::transport::Channel;

use crate::server::{Server, create_mesh, named, output, read, strings};

const CLIENTS: u32 = 16;
const UPDATES: u32 = 25;

#[tokio::test(flavor = "multi_thread")]
async fn sixteen_clients_on_one_name_lose_no_update() -> Result<()> {
    let server = Server::start()?;
    let channel = server.connect().await?;
    create_mesh(&channel).await?;
    assign(&channel, "total", 0.0).await?;

    let (mut clients, start) = (JoinSet::new(), Arc::new(Barrier::new(CLIENTS as usize)));
    for client in 1..=CLIENTS {
        let (channel, start) = (server.connect().await?, start.clone());
        let increment = format!("increment{client}");
        assign(&channel, &increment, f64::from(client)).await?;
        clients.spawn(async move {
            start.wait().await;
            let mut versions = Vec::new();
            for _ in 0..UPDATES {
                versions.push(accumulate(&channel, &increment).await?);
            }
            anyhow::Ok(versions)
        });
    }
    let versions: Result<Vec<_>> = clients.join_all().await.into_iter().collect();
    let mut versions = versions?.concat();
    versions.sort_unstable();
    assert_eq!(versions, (2..=u64::from(1 + CLIENTS * UPDATES)).collect::<Vec<_>>());
    let sum = f64::from(UPDATES * (1..=CLIENTS).sum::<u32>());
    assert_eq!(read(&channel, "total").await?[0].values, [sum; 12]);
    Ok(())
}

/// `total = total + increment`, again for as long as another client comes first.
async fn accumulate(channel: &Channel, increment: &str) -> Result<u64> {
    let terms = ["total", increment].map(|name| v1::Term { field: named(name), factor: None });
    let (output, terms) = (output("total"), terms.to_vec());
    let request = v1::CombineFieldsRequest { output, terms, ..Default::default() };
    loop {
        match FieldServiceClient::new(channel.clone()).combine_fields(request.clone()).await {
            Err(status) if status.code() == Code::Aborted => {}
            answer => return Ok(answer?.into_inner().handle.context("no handle")?.version),
        }
    }
}

async fn assign(channel: &Channel, name: &str, value: f64) -> Result<()> {
    let target = v1::Target {
        location: Location::Nodes.into(),
        quantity: "TEMP_R".to_owned(),
        mesh: named("mesh"),
        ..Default::default()
    };
    let (components, values) = (strings(&["TEMP"]), vec![value]);
    let request = v1::AssignFieldRequest {
        output: output(name),
        target: Some(target),
        assignments: vec![v1::Assignment { components, values, ..Default::default() }],
        ..Default::default()
    };
    FieldServiceClient::new(channel.clone()).assign_field(request).await?;
    Ok(())
}
