//! Writes the log from a thread of its own, so that a slow reader never holds up a request.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use parking_lot::{Condvar, Mutex};

/// Lines are dropped, and counted, while this much is waiting.
const LARGEST_BACKLOG: usize = 8 << 20;
/// Lines gather for this long, so that a busy server does not wake the thread for each one.
const GATHERING: Duration = Duration::from_millis(20);

#[derive(Default)]
pub struct LogWriter {
    backlog: Mutex<Backlog>,
    changed: Condvar,
}

#[derive(Default)]
struct Backlog {
    lines: Vec<u8>,
    dropped: u64,
    writing: bool,
}

impl LogWriter {
    pub fn start() -> Arc<Self> {
        let writer = Arc::new(Self::default());
        let shared = writer.clone();
        std::thread::spawn(move || {
            loop {
                shared.write_backlog();
                std::thread::sleep(GATHERING);
            }
        });
        writer
    }

    fn write_backlog(&self) {
        let mut backlog = self.backlog.lock();
        self.changed.wait_while(&mut backlog, |backlog| backlog.lines.is_empty());
        let emptied = Backlog { writing: true, ..Backlog::default() };
        let Backlog { lines, dropped, .. } = std::mem::replace(&mut *backlog, emptied);
        drop(backlog);
        let _ = io::stderr().write_all(&lines);
        if dropped > 0 {
            tracing::warn!(lines = dropped, "standard error was read too slowly: lines are lost");
        }
        self.backlog.lock().writing = false;
        self.changed.notify_all();
    }

    /// Gives up after a second, in case nobody reads.
    pub fn finish(&self) {
        let pending = |backlog: &mut Backlog| backlog.writing || !backlog.lines.is_empty();
        self.changed.wait_while_for(&mut self.backlog.lock(), pending, Duration::from_secs(1));
    }
}

impl Write for &LogWriter {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        let mut backlog = self.backlog.lock();
        if backlog.lines.len() < LARGEST_BACKLOG {
            backlog.lines.extend_from_slice(line);
        } else {
            backlog.dropped += 1;
        }
        self.changed.notify_all();
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
