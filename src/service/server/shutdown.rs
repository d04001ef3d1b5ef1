//! What stops the server, and how it lets its requests finish.

use std::io;
use std::time::Duration;

use anyhow::Result;
use tokio::signal::unix::{Signal, SignalKind, signal};
use tokio::time::sleep;
use tokio_util::sync::CancellationToken;

use super::gate::Gate;

/// The time that the last answers get to leave. An idle client may never acknowledge the closing
/// of its connection, so the server does not wait for that.
const LINGER: Duration = Duration::from_secs(2);

#[derive(PartialEq, Eq)]
pub enum Stop {
    Drain,
    /// The process that owned this server has gone, so nobody waits for an answer.
    Now,
}

pub struct Stops {
    terminate: Signal,
    interrupt: Signal,
    stdin_closed: CancellationToken,
    has_owner: bool,
}

impl Stops {
    pub fn watch(exit_with_stdin: bool) -> io::Result<Self> {
        // Once caught, a file-size limit fails one write instead of ending the process.
        drop(signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw()))?);
        let stdin_closed = CancellationToken::new();
        if exit_with_stdin {
            let cancel_at_the_end = stdin_closed.clone().drop_guard();
            std::thread::spawn(move || {
                let _ = io::copy(&mut io::stdin(), &mut io::sink());
                drop(cancel_at_the_end);
            });
        }
        let (terminate, interrupt) =
            (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
        Ok(Self { terminate, interrupt, stdin_closed, has_owner: exit_with_stdin })
    }

    pub async fn next(&mut self) -> Stop {
        tokio::select! {
            _ = self.terminate.recv() => Stop::Drain,
            // Ctrl-C reaches a terminal's whole process group, and is then meant for the owner.
            _ = self.interrupt.recv(), if !self.has_owner => Stop::Drain,
            () = self.stdin_closed.cancelled() => Stop::Now,
        }
    }
}

/// Waits for the requests in flight, until the timeout or a second signal.
pub async fn drain(
    serving: impl Future<Output = Result<()>>,
    gate: &Gate,
    timeout: Duration,
    stops: &mut Stops,
) -> Result<()> {
    let answered = async {
        let _no_more = gate.emptied().await;
        sleep(LINGER).await;
    };
    tokio::select! {
        outcome = serving => return outcome,
        () = answered => return Ok(()),
        () = sleep(timeout) => {}
        _ = stops.next() => {}
    }
    tracing::warn!("the drain was cut short: the requests still in flight are cancelled");
    Ok(())
}
