//! Progress bars, drawn on standard error if it is a terminal.

use std::io::IsTerminal;
use std::time::Duration;

use anyhow::Result;
use futures::{StreamExt, stream};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use prost::Message;
use prost_reflect::{DynamicMessage, MethodDescriptor};

use super::channel::Channel;
use super::schema;
use crate::cli::print::printable;
use crate::v1;
use crate::v1::watch_response::Event;

/// Quicker work shows nothing.
const PATIENCE: Duration = Duration::from_millis(250);

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}

pub fn bytes_bar(name: &str, size: u64) -> ProgressBar {
    ProgressBar::new(size)
        .with_style(style("{msg} {wide_bar} {bytes}/{total_bytes} {bytes_per_sec}"))
        .with_message(format!("sending {}", printable(name)))
        .with_finish(ProgressFinish::AndClear)
}

/// Follows a request until the future is dropped, which clears the bar.
pub async fn show(channel: &Channel, method: &MethodDescriptor, request: &DynamicMessage) {
    let prints_as_it_goes = method.is_server_streaming() && !schema::exports(method);
    if !std::io::stderr().is_terminal() || prints_as_it_goes {
        return;
    }
    tokio::time::sleep(PATIENCE).await;
    let output = schema::part::<v1::Output>(request, "output").unwrap_or_default().name;
    let bar = ProgressBar::new_spinner()
        .with_style(style("{spinner} {msg} {elapsed}"))
        .with_message(format!("{} {}", method.name(), printable(&output)))
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(100));
    let ours = |it: &v1::OperationProgress| it.operation == method.name() && it.output == output;
    // Without the server's figures, the spinner still shows that the call is alive.
    let _ = follow(channel, schema::text(request, "workspace"), ours, &bar).await;
    std::future::pending().await
}

async fn follow(
    channel: &Channel,
    workspace: String,
    ours: impl Fn(&v1::OperationProgress) -> bool,
    bar: &ProgressBar,
) -> Result<()> {
    let request = v1::WatchRequest { workspace, existing: false, progress_only: true };
    let requests = stream::iter([request.encode_to_vec().into()]).boxed();
    let mut events = channel.open(&schema::method("Watch")?, requests).await?;
    while let Some(event) = events.message().await? {
        if let Some(Event::Progress(progress)) = v1::WatchResponse::decode(event)?.event
            && ours(&progress)
            && progress.total > 0
        {
            bar.set_length(progress.total);
            bar.set_position(progress.done);
            bar.set_style(style("{msg} {wide_bar} {percent}% {elapsed}"));
        }
    }
    Ok(())
}
