//! The Rust client's rate for a field of about 1 GiB, each way.

use anyhow::{Result, ensure};
use bytes::Bytes;
use fieldwright::v1::data_service_client::DataServiceClient;
use fieldwright::v1::{self, UploadFieldRequest};
use serde_json::{Value, json};

use crate::cube::{self, CHUNK};
use crate::server::Server;
use crate::timing::{median, seconds};

/// With eight Gauss points on each of a million cells, this many columns pass 1 GiB.
const COLUMNS: usize = 17;
const RUNS: usize = 5;

pub async fn run(side: usize) -> Result<Value> {
    let server = Server::start(std::thread::available_parallelism()?.get()).await?;
    let count = cube::create(&server, "HEXA8", side).await?.gauss_points;
    let sent: Bytes =
        (0..COLUMNS * count).flat_map(|at| (at as f64).to_le_bytes()).collect::<Vec<u8>>().into();
    let reference = |name: &str| Some(v1::Ref { name: name.into(), ..Default::default() });
    let column = |rank| v1::ColumnHeader {
        component: format!("C{rank}"),
        partial: false,
        value_count: count as u64,
    };
    let first = UploadFieldRequest {
        output: Some(v1::Output { name: "large".into(), ..Default::default() }),
        target: Some(v1::Target {
            location: v1::Location::GaussPoints.into(),
            quantity: "FREE_R".into(),
            model: reference("model"),
            ..Default::default()
        }),
        header: Some(v1::FieldHeader {
            columns: (0..COLUMNS).map(column).collect(),
            ..Default::default()
        }),
        ..Default::default()
    };

    let mut client = DataServiceClient::new(server.channel.clone());
    let (mut uploads, mut downloads, mut received) =
        (Vec::new(), Vec::new(), Vec::with_capacity(sent.len()));
    for _ in 0..RUNS {
        let chunks = sent
            .chunks(CHUNK)
            .map(|chunk| UploadFieldRequest { data: sent.slice_ref(chunk), ..Default::default() });
        let messages: Vec<_> = std::iter::once(first.clone()).chain(chunks).collect();
        uploads.push(
            seconds(async {
                Ok(client.upload_field(tokio_stream::iter(messages)).await.map(drop)?)
            })
            .await?,
        );
        received.clear();
        let download = async {
            let request =
                v1::DownloadFieldRequest { source: reference("large"), ..Default::default() };
            let mut stream = client.download_field(request).await?.into_inner();
            while let Some(message) = stream.message().await? {
                received.extend_from_slice(&message.data);
            }
            Ok(())
        };
        downloads.push(seconds(download).await?);
        ensure!(received == sent, "the field came back changed");
        server.delete("large").await?;
    }
    let [upload, download] =
        [uploads, downloads].map(|samples| sent.len() as f64 / median(samples));
    println!(
        "Rust client, {} bytes: upload {:.2} GB/s, download {:.2} GB/s",
        sent.len(),
        upload / 1e9,
        download / 1e9
    );
    Ok(
        json!({"bytes": sent.len(), "upload_bytes_per_second": upload, "download_bytes_per_second": download}),
    )
}
