//! A server for this process alone, on a socket in a folder that no other user can enter.

use std::env;
use std::fs::Permissions;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};
use formats::spool;
use tempfile::TempDir;

/// A socket's whole path must fit in about 100 bytes.
const LONGEST_FOLDER: usize = 60;
/// These are meant for a shared server. The others, such as limits, apply to this one too.
const NOT_INHERITED: [&str; 7] = [
    "FIELDWRIGHT_READ_FOLDER",
    "FIELDWRIGHT_WRITE_FOLDER",
    "FIELDWRIGHT_TOKENS",
    "FIELDWRIGHT_TLS_CERT",
    "FIELDWRIGHT_TLS_KEY",
    "FIELDWRIGHT_TLS_CLIENT_CA",
    "FIELDWRIGHT_METRICS_LISTEN",
];

/// It ends with its standard input, and so with this process however that dies.
pub struct PrivateServer {
    pub address: String,
    process: Child,
    _folder: TempDir,
}

impl PrivateServer {
    pub fn start() -> Result<Self> {
        Self::start_without(&[])
    }

    /// One that leaves nothing in the store that the environment names.
    pub fn start_without_store() -> Result<Self> {
        Self::start_without(&["FIELDWRIGHT_DATA"])
    }

    fn start_without(variables: &[&str]) -> Result<Self> {
        let short = Some(env::temp_dir()).filter(|path| path.as_os_str().len() <= LONGEST_FOLDER);
        let folder = tempfile::Builder::new()
            .prefix(spool::FOLDER_PREFIX)
            .permissions(Permissions::from_mode(0o700))
            .tempdir_in(short.unwrap_or(PathBuf::from("/tmp")))
            .context("cannot make a folder for the private server")?;
        let address = format!("unix:{}", folder.path().join(spool::SOCKET).display());
        let mut command = Command::new(env::current_exe()?);
        command.args(["serve", "--exit-with-stdin", "--log-level=error", "--listen", &address]);
        command.env("FIELDWRIGHT_OWN_FOLDER", folder.path());
        for name in NOT_INHERITED.iter().chain(variables) {
            command.env_remove(name);
        }
        let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let process = started.context("cannot start the private server")?;
        let mut server = Self { address, process, _folder: folder };
        let mut line = String::new();
        if let Some(output) = server.process.stdout.take() {
            BufReader::new(output).read_line(&mut line)?;
        }
        ensure!(line.starts_with("listening on"), "the private server did not start");
        Ok(server)
    }
}

impl Drop for PrivateServer {
    fn drop(&mut self) {
        // Waiting closes its standard input first.
        let _ = self.process.wait();
    }
}
