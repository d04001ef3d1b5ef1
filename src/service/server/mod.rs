//! Listening, and all that surrounds the handlers.

mod gate;
mod health;
mod large_requests;
mod listener;
mod log_writer;
mod metrics;
mod patience;
mod record;
mod security;
mod shutdown;
mod telemetry;
mod tls;
mod transport;
mod weight;

use std::io::Write;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use tokio_util::sync::CancellationToken;
use tonic::service::Routes;

use self::gate::Gate;
use self::health::Health;
use self::listener::Listener;
pub use self::listener::{Address, socket_address};
use self::metrics::Metrics;
use self::patience::Patience;
pub use self::record::code_name;
pub use self::security::{Security, parse_origin};
use self::shutdown::{Stop, Stops};
pub use self::telemetry::{LogFormat, LogLevel, Telemetry};
use super::access::Right;
use super::folders::Folders;
use super::{Service, routes};
use crate::store::Store;
pub use crate::store::{S3Options, StoreOptions};
use crate::v1;
use engine::limits::Limits;
use formats::spool;

/// Formulas are parsed by recursion. Pages that are never touched cost nothing.
const STACK_BYTES: usize = 16 << 20;

pub struct Settings {
    pub listen: Address,
    pub metrics_listen: Option<SocketAddr>,
    /// None is one a core.
    pub threads: Option<usize>,
    pub exit_with_stdin: bool,
    /// The folder that a client has made for its private server's socket.
    pub own_folder: Option<PathBuf>,
    pub drain_timeout: Duration,
    pub max_connection_age: Option<Duration>,
    pub stream_timeout: Duration,
    pub store: StoreOptions,
    pub limits: Limits,
    pub security: Security,
    pub telemetry: Telemetry,
}

impl Settings {
    /// Whether it listens in a folder that a client has made for it, and so only for its own user.
    fn is_private(&self) -> bool {
        let Address::Unix(socket) = &self.listen else { return false };
        self.own_folder.as_ref().is_some_and(|folder| socket.starts_with(folder))
    }

    fn folders(&self) -> Result<Folders> {
        let Self { security, store, .. } = self;
        let mut folders = if self.is_private() { Folders::all() } else { Folders::default() };
        for folder in &security.read_folders {
            folders.list(Right::Read, folder)?;
        }
        for folder in &security.write_folders {
            folders.list(Right::Write, folder)?;
        }
        let own = [
            store.data.as_deref().map(Path::new),
            store.s3.credentials_file.as_deref(),
            store.s3.web_identity_token_file.as_deref().map(Path::new),
            security.tokens.as_deref(),
            security.identity.as_ref().map(|(_, key)| key.as_path()),
        ];
        own.into_iter().flatten().for_each(|path| folders.close(path));
        Ok(folders)
    }
}

/// Serves until a signal, or the end of standard input, stops it.
pub fn serve(mut settings: Settings) -> Result<()> {
    settings.store.spills = settings.is_private();
    if settings.store.spills && is_temporary_folder_in_memory() {
        spool::prefer_disk();
    }
    let own_folder = settings.own_folder.clone().map(spool::Folder::claim).transpose();
    let own_folder = own_folder.context("cannot open the private server's folder")?;
    let _own_folder = own_folder.and_then(spool::Folder::use_for_spool);
    spool::clear_abandoned(rustix::process::geteuid().as_raw());
    let outcome = serve_on_runtime(settings);
    spool::remove();
    outcome
}

/// Several systems have `/tmp` in memory, where spilling frees none. A user's own choice stands.
fn is_temporary_folder_in_memory() -> bool {
    const TMPFS: u32 = 0x0102_1994;
    let is_in_memory = |path| rustix::fs::statfs(path).is_ok_and(|it| it.f_type as u32 == TMPFS);
    let is_usable = |path| rustix::fs::access(path, rustix::fs::Access::WRITE_OK).is_ok();
    std::env::var_os("TMPDIR").is_none() && is_in_memory("/tmp") && is_usable(spool::ON_DISK)
}

fn serve_on_runtime(settings: Settings) -> Result<()> {
    /// Storage and name look-ups need blocking threads too, beside the one that a request holds.
    const SPARE_THREADS: usize = 256;
    start_compute_pool(settings.threads)?;
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .max_blocking_threads(settings.limits.requests_in_flight as usize + SPARE_THREADS)
        .thread_stack_size(STACK_BYTES)
        .enable_all()
        .build()?;
    let _entered = runtime.enter();
    let telemetry = settings.telemetry.start()?;
    let outcome = runtime.block_on(run(settings));
    telemetry.flush();
    // Work that is still running is cancelled, and gets a moment to remove its temporary files.
    runtime.shutdown_timeout(Duration::from_secs(2));
    outcome
}

fn start_compute_pool(threads: Option<usize>) -> Result<()> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or_else(cores))
        .thread_name(|index| format!("compute-{index}"))
        .stack_size(STACK_BYTES)
        .start_handler(|_| {
            // Long work gives way to the threads that answer small calls. Only Linux keeps a
            // priority for each thread, and a sandbox that forbids the call loses only latency.
            if cfg!(target_os = "linux") {
                let _ = rustix::process::nice(5);
            }
        })
        .build_global()
        .context("cannot start the compute threads")
}

async fn run(settings: Settings) -> Result<()> {
    let Settings { listen, security, limits, .. } = &settings;
    security.check_exposure(listen)?;
    let (tokens, tls) = (security.read_tokens()?, security.read_tls()?);
    let mut stops = Stops::watch(settings.exit_with_stdin)?;
    let store = tokio::select! {
        store = Store::open(settings.store.clone()) => store?,
        _ = stops.next() => return Ok(()),
    };
    if !store.is_durable() {
        tracing::warn!("without --data the server keeps nothing: concepts are lost when it stops");
    }
    let service = Service::new(store.clone(), limits.clone(), settings.folders()?);

    let (health, metrics) = (Health::ready().await, Arc::new(Metrics::new(store.clone())));
    let routes = routes(&service, limits.request_bytes as usize);
    let routes = with_reflection(routes.add_service(health.server()))?;
    let origins = security.allowed_origins.clone();
    let patience = Patience { timeout: settings.stream_timeout, budget: store.budget().clone() };
    let gate = Gate::new(routes, tokens, origins, limits, patience, metrics.clone())?;
    let closing = CancellationToken::new();

    let listener = Listener::bind(listen)?;
    let address = listener.address()?;
    let mut announcement = format!("listening on {address}\n");
    if let Some(address) = settings.metrics_listen {
        let routes = Routes::from(metrics.clone().router(health.clone()));
        let address = transport::serve_plain(routes.add_service(health.server()), address)?;
        announcement += &format!("metrics on {address}\n");
    }
    // A server whose output nobody reads serves all the same.
    let _ = std::io::stdout().write_all(announcement.as_bytes());
    let (version, threads) = (env!("CARGO_PKG_VERSION"), rayon::current_num_threads());
    tracing::info!(version, address = address.to_string(), threads, "ready");

    let age = settings.max_connection_age;
    let mut serving = std::pin::pin!(transport::serve(tls, age, &gate, listener, closing.clone()));
    let stop = tokio::select! {
        outcome = &mut serving => return outcome,
        stop = stops.next() => stop,
        never = health.follow(&store) => match never {},
    };
    if stop == Stop::Drain {
        tracing::info!(requests = metrics.in_flight(), "draining");
        closing.cancel();
        health.drain().await;
        store.close();
        shutdown::drain(serving, &gate, settings.drain_timeout, &mut stops).await?;
    }
    store.leave().await;
    tracing::info!("stopped");
    Ok(())
}

fn with_reflection(routes: Routes) -> Result<Routes> {
    let reflection = || {
        tonic_reflection::server::Builder::configure()
            .register_encoded_file_descriptor_set(v1::DESCRIPTORS)
            .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
            .register_encoded_file_descriptor_set(tonic_types::pb::FILE_DESCRIPTOR_SET)
    };
    Ok(routes.add_service(reflection().build_v1()?).add_service(reflection().build_v1alpha()?))
}
