//! Small calls: beside a health check, and beside large work.

use anyhow::Result;
use serde_json::{Value, json};
use tonic::transport::Channel;
use tonic_health::pb::HealthCheckRequest;
use tonic_health::pb::health_client::HealthClient;

use crate::cube::{self, on_nodes};
use crate::server::{Call, Server, named};
use crate::timing::{median, quantile, seconds};

const CALLS: usize = 5000;

pub async fn run(side: usize) -> Result<Value> {
    let threads = std::thread::available_parallelism()?.get();
    let server = Server::start(threads).await?;
    cube::create(&server, "HEXA8", 4).await?;
    let piece = json!({"field": named("xyz"), "components": ["X", "Y", "Z"], "rename_to": ["DX", "DY", "DZ"], "coefficient": 2.0});
    let small = Call::making(
        "small",
        "AssembleField",
        json!({"target": on_nodes("DEPL_R"), "pieces": [piece]}),
    )?;
    let mut health = HealthClient::new(server.channel.clone());
    let (mut checks, mut operations) = (Vec::new(), Vec::new());
    for _ in 0..CALLS {
        checks.push(
            seconds(async { Ok(health.check(HealthCheckRequest::default()).await.map(drop)?) })
                .await?,
        );
        operations.push(seconds(small.send(&server.channel)).await?);
    }
    let (check, operation) = (median(checks), median(operations));
    println!(
        "small operation {:.0} µs, health check {:.0} µs: {:.2} times",
        1e6 * operation,
        1e6 * check,
        operation / check
    );

    cube::create(&server, "HEXA8", side).await?;
    let transient = cube::transient(&server).await?;
    let idle = look(&server.channel).await?;
    let mut workers = tokio::task::JoinSet::new();
    for rank in 0..threads {
        let name = format!("large{rank}");
        let make = Call::making(&name, "AssignResult", transient.clone())?;
        let (delete, channel) = (
            Call::new("DeleteConcepts", json!({"concepts": [named(&name)]}))?,
            server.connect().await?,
        );
        make.send(&channel).await?;
        workers.spawn(async move {
            while delete.send(&channel).await.is_ok() && make.send(&channel).await.is_ok() {}
        });
    }
    let busy = look(&server.channel).await?;
    anyhow::ensure!(workers.try_join_next().is_none(), "the large work stopped early");
    println!(
        "p99 of Get and List: {:.0} µs busy, {:.0} µs idle: {:.1} times",
        1e6 * busy,
        1e6 * idle,
        busy / idle
    );
    Ok(json!({
        "health_check_seconds": check,
        "small_operation_seconds": operation,
        "idle_p99_seconds": idle,
        "busy_p99_seconds": busy,
    }))
}

/// The 99th percentile of Get and List, called in turn with a pause, as a GUI calls them.
async fn look(channel: &Channel) -> Result<f64> {
    let calls = [
        Call::new("GetConcept", json!({"concept": named("xyz")}))?,
        Call::new("ListConcepts", json!({}))?,
    ];
    let mut samples = Vec::new();
    for call in calls.iter().cycle().take(CALLS / 2) {
        samples.push(seconds(call.send(channel)).await?);
        tokio::time::sleep(std::time::Duration::from_micros(500)).await;
    }
    Ok(quantile(samples, 0.99))
}
