//! The flags of `fieldwright serve`.

mod storage;

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use bytesize::ByteSize;
use clap::builder::BoolishValueParser;
use clap::{Args, value_parser};
use http::{HeaderValue, Uri};

pub use self::storage::S3Flags;
use crate::service::server::{
    self, Address, LogFormat, LogLevel, Security, Settings, Telemetry, parse_origin, socket_address,
};
use engine::limits::Limits;

pub const DEFAULT_ADDRESS: &str = "127.0.0.1:50051";

#[derive(Args)]
pub struct Serve {
    /// HOST:PORT or unix:PATH. Port 0 takes a free port
    #[arg(long, env = "FIELDWRIGHT_LISTEN", value_name = "ADDR", default_value = DEFAULT_ADDRESS)]
    listen: Address,
    /// The most threads that one request computes on [default: one a core]
    #[arg(long, env = "FIELDWRIGHT_THREADS", value_name = "N")]
    #[arg(value_parser = value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// End at once when standard input closes, and leave Ctrl-C to the parent process
    #[arg(long, env = "FIELDWRIGHT_EXIT_WITH_STDIN", value_parser = BoolishValueParser::new())]
    exit_with_stdin: bool,
    /// The folder of a private server's socket, which it removes when it ends
    #[arg(long, env = "FIELDWRIGHT_OWN_FOLDER", hide = true)]
    own_folder: Option<PathBuf>,
    #[command(flatten, next_help_heading = "Storage")]
    storage: storage::StorageFlags,
    #[command(flatten, next_help_heading = "Security")]
    security: SecurityFlags,
    #[command(flatten, next_help_heading = "Operations")]
    operations: OperationFlags,
    #[command(flatten, next_help_heading = "Limits")]
    limits: LimitFlags,
}

#[derive(Args)]
struct SecurityFlags {
    /// Serve TLS with this PEM certificate chain
    #[arg(long, env = "FIELDWRIGHT_TLS_CERT", value_name = "FILE", requires = "tls_key")]
    tls_cert: Option<PathBuf>,
    /// The certificate's PEM private key
    #[arg(long, env = "FIELDWRIGHT_TLS_KEY", value_name = "FILE", requires = "tls_cert")]
    #[arg(hide_env_values = true)]
    tls_key: Option<PathBuf>,
    /// Demand of every client a certificate from these PEM authorities (mutual TLS)
    #[arg(long, env = "FIELDWRIGHT_TLS_CLIENT_CA", value_name = "FILE", requires = "tls_cert")]
    tls_client_ca: Option<PathBuf>,
    /// Demand a bearer token. Each line of the file is like: NAME TOKEN write:study read:shared-*
    #[arg(long, env = "FIELDWRIGHT_TOKENS", value_name = "FILE", hide_env_values = true)]
    tokens: Option<PathBuf>,
    /// Let pages of these origins call the server by gRPC-Web [default: none]
    #[arg(long, env = "FIELDWRIGHT_ALLOW_ORIGIN", value_name = "ORIGIN,...")]
    #[arg(value_delimiter = ',', value_parser = parse_origin)]
    allow_origin: Vec<HeaderValue>,
    /// Listen beyond loopback without TLS, or without tokens or client certificates
    #[arg(long, env = "FIELDWRIGHT_ALLOW_INSECURE", value_parser = BoolishValueParser::new())]
    allow_insecure: bool,
    /// Read the files under these folders where they lie, with no upload [default: none]
    #[arg(long, env = "FIELDWRIGHT_READ_FOLDER", value_name = "DIR,...", value_delimiter = ',')]
    read_folder: Vec<PathBuf>,
    /// Likewise, and write exports under them too [default: none]
    #[arg(long, env = "FIELDWRIGHT_WRITE_FOLDER", value_name = "DIR,...", value_delimiter = ',')]
    write_folder: Vec<PathBuf>,
}

#[derive(Args)]
struct OperationFlags {
    /// How much to log on standard error; info is a line a request
    #[arg(long, env = "FIELDWRIGHT_LOG_LEVEL", value_name = "LEVEL", default_value = "info")]
    #[arg(ignore_case = true)]
    log_level: LogLevel,
    /// [default: text in a terminal, json elsewhere]
    #[arg(long, env = "FIELDWRIGHT_LOG_FORMAT", value_name = "FORMAT", ignore_case = true)]
    log_format: Option<LogFormat>,
    /// Send spans to this OTLP/gRPC collector, such as http://localhost:4317
    #[arg(long, env = "FIELDWRIGHT_OTLP_ENDPOINT", value_name = "URL", hide_env_values = true)]
    #[arg(value_parser = parse_url)]
    otlp_endpoint: Option<Uri>,
    /// Serve /metrics, /readyz and gRPC health here, with no TLS and no token
    #[arg(long, env = "FIELDWRIGHT_METRICS_LISTEN", value_name = "HOST:PORT")]
    #[arg(value_parser = socket_address)]
    metrics_listen: Option<SocketAddr>,
    /// How long requests may go on after SIGTERM
    #[arg(long, env = "FIELDWRIGHT_DRAIN_TIMEOUT", value_name = "TIME", default_value = "25s")]
    #[arg(value_parser = humantime::parse_duration)]
    drain_timeout: Duration,
    /// Ask clients to reconnect after this long, so that they find new replicas
    #[arg(long, env = "FIELDWRIGHT_MAX_CONNECTION_AGE", value_name = "TIME")]
    #[arg(value_parser = parse_at_least_a_second)]
    max_connection_age: Option<Duration>,
}

#[derive(Args)]
struct LimitFlags {
    /// Size of one uploaded file or stream, after decompression too
    #[arg(long, env = "FIELDWRIGHT_MAX_UPLOAD_BYTES", value_name = "SIZE")]
    #[arg(default_value_t = ByteSize(Limits::default().upload_bytes))]
    max_upload_bytes: ByteSize,
    /// Size of one request message
    #[arg(long, env = "FIELDWRIGHT_MAX_REQUEST_BYTES", value_name = "SIZE")]
    #[arg(default_value_t = ByteSize(Limits::default().request_bytes))]
    #[arg(value_parser = parse_request_size)]
    max_request_bytes: ByteSize,
    /// Nodes, cells, rows or any other count that a header or a request announces
    #[arg(long, env = "FIELDWRIGHT_MAX_ENTITIES", value_name = "N")]
    #[arg(default_value_t = Limits::default().entities)]
    #[arg(value_parser = value_parser!(u64).range(1..u64::from(u32::MAX)))]
    max_entities: u64,
    /// Bytes in a formula
    #[arg(long, env = "FIELDWRIGHT_MAX_FORMULA_LENGTH", value_name = "N")]
    #[arg(default_value_t = Limits::default().formula_length)]
    max_formula_length: u64,
    /// Nesting of a formula's syntax
    #[arg(long, env = "FIELDWRIGHT_MAX_FORMULA_DEPTH", value_name = "N")]
    #[arg(default_value_t = Limits::default().formula_depth)]
    #[arg(value_parser = value_parser!(u64).range(1..=1000))]
    max_formula_depth: u64,
    /// Functions that call each other in a chain
    #[arg(long, env = "FIELDWRIGHT_MAX_FUNCTION_CHAIN", value_name = "N")]
    #[arg(default_value_t = Limits::default().function_chain)]
    #[arg(value_parser = value_parser!(u64).range(1..=500))]
    max_function_chain: u64,
    /// Values in a list of reals, and steps in a result
    #[arg(long, env = "FIELDWRIGHT_MAX_INSTANTS", value_name = "N")]
    #[arg(default_value_t = Limits::default().instants)]
    max_instants: u64,
    /// Bytes in the name of a workspace, concept, group, field or component
    #[arg(long, env = "FIELDWRIGHT_MAX_NAME_LENGTH", value_name = "N")]
    #[arg(default_value_t = Limits::default().name_length)]
    max_name_length: u64,
    /// Requests being served at once
    #[arg(long, env = "FIELDWRIGHT_MAX_REQUESTS_IN_FLIGHT", value_name = "N")]
    #[arg(default_value_t = Limits::default().requests_in_flight)]
    #[arg(value_parser = value_parser!(u64).range(1..=1_000_000))]
    max_requests_in_flight: u64,
    /// How long a client may leave a stream unread, or a request unfinished
    #[arg(long, env = "FIELDWRIGHT_STREAM_TIMEOUT", value_name = "TIME", default_value = "5m")]
    #[arg(value_parser = parse_at_least_a_second)]
    stream_timeout: Duration,
}

impl Serve {
    pub fn run(self) -> anyhow::Result<()> {
        let Self { security, operations, limits, .. } = self;
        server::serve(Settings {
            listen: self.listen,
            metrics_listen: operations.metrics_listen,
            threads: self.threads.map(usize::from),
            exit_with_stdin: self.exit_with_stdin,
            own_folder: self.own_folder,
            drain_timeout: operations.drain_timeout,
            max_connection_age: operations.max_connection_age,
            stream_timeout: limits.stream_timeout,
            store: self.storage.into(),
            limits: Limits {
                upload_bytes: limits.max_upload_bytes.as_u64(),
                request_bytes: limits.max_request_bytes.as_u64(),
                entities: limits.max_entities,
                formula_length: limits.max_formula_length,
                formula_depth: limits.max_formula_depth,
                function_chain: limits.max_function_chain,
                instants: limits.max_instants,
                name_length: limits.max_name_length,
                requests_in_flight: limits.max_requests_in_flight,
            },
            security: Security {
                identity: security.tls_cert.zip(security.tls_key),
                client_ca: security.tls_client_ca,
                tokens: security.tokens,
                allowed_origins: security.allow_origin,
                allow_insecure: security.allow_insecure,
                read_folders: security.read_folder,
                write_folders: security.write_folder,
            },
            telemetry: Telemetry {
                level: operations.log_level,
                format: operations.log_format,
                otlp_endpoint: operations.otlp_endpoint,
            },
        })
    }
}

fn parse_url(text: &str) -> Result<Uri, &'static str> {
    let url = text.parse::<Uri>().ok();
    url.filter(|url| matches!(url.scheme_str(), Some("http" | "https")))
        .ok_or("expected a URL that starts with http:// or https://")
}

/// The chunks of a stream must fit, and protobuf ends at 2 GiB.
fn parse_request_size(text: &str) -> Result<ByteSize, String> {
    let size = Some(text.parse()?).filter(|it| (ByteSize::mib(4)..=ByteSize::gib(2)).contains(it));
    size.ok_or_else(|| "it must be from 4MiB to 2GiB".to_owned())
}

fn parse_at_least_a_second(text: &str) -> Result<Duration, String> {
    match humantime::parse_duration(text) {
        Ok(age) if age < Duration::from_secs(1) => Err("it must be at least 1s".to_owned()),
        age => age.map_err(|error| error.to_string()),
    }
}
