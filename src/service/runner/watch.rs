//! The stream of a workspace's changes and progress.

use std::collections::BTreeMap;
use std::time::Duration;

use tokio::sync::broadcast::Receiver;
use tokio::time::MissedTickBehavior;

use super::Service;
use crate::service::status::status;
use crate::service::streams::{Replies, Sender, replies};
use crate::store::{Event, Workspace};
use crate::v1;
use crate::v1::watch_response::Event as Wire;
use engine::error::{Result, refusal, refuse};

const PROGRESS_PERIOD: Duration = Duration::from_millis(100);

type Stream = Sender<v1::WatchResponse>;

impl Service {
    pub(in crate::service) fn watch_workspace(
        &self,
        workspace: &Workspace,
        request: &v1::WatchRequest,
    ) -> Replies<v1::WatchResponse> {
        let (existing, changes) = workspace.watch(request.existing);
        let (stream, replies) = replies();
        let (service, name, quiet) =
            (self.clone(), workspace.name().to_owned(), request.progress_only);
        tokio::spawn(async move {
            let relay = async {
                for info in existing {
                    send(&stream, Wire::Published((&*info).into())).await?;
                }
                send(&stream, Wire::Started(v1::WatchStarted {})).await?;
                service.relay(&name, changes, quiet, &stream).await
            };
            let outcome = tokio::select! {
                () = stream.closed() => Ok(()),
                () = service.store.closed() => Err(refusal!(Unavailable, "the server is stopping")),
                outcome = relay => outcome,
            };
            if let Err(error) = outcome {
                let _ = stream.send(Err(status(error))).await;
            }
        });
        replies
    }

    async fn relay(
        &self,
        workspace: &str,
        mut changes: Receiver<Event>,
        quiet: bool,
        stream: &Stream,
    ) -> Result<()> {
        let mut timer = tokio::time::interval(PROGRESS_PERIOD);
        timer.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let mut shown = BTreeMap::new();
        loop {
            tokio::select! {
                change = changes.recv(), if !quiet => match change {
                    Ok(Event::Published(info)) => send(stream, Wire::Published((&*info).into())).await?,
                    Ok(Event::Deleted(id)) => send(stream, Wire::Deleted((&id).into())).await?,
                    Err(_) => refuse!(
                        VersionConflict,
                        "this watcher has missed changes. Watch again, with `existing`."
                    ),
                },
                _ = timer.tick() => {
                    let running = self.operations.of(workspace);
                    for (id, report) in &running {
                        if shown.remove(id).as_ref() != Some(report) {
                            send(stream, Wire::Progress(report.clone())).await?;
                        }
                    }
                    for last in std::mem::replace(&mut shown, running).into_values() {
                        send(stream, Wire::Progress(v1::OperationProgress { finished: true, ..last })).await?;
                    }
                }
            }
        }
    }
}

async fn send(stream: &Stream, event: Wire) -> Result<()> {
    let sent = stream.send(Ok(v1::WatchResponse { event: Some(event) })).await;
    sent.map_err(|_| refusal!(Cancelled, "the client has gone"))
}
