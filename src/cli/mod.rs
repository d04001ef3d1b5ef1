//! The `fieldwright` command.

mod serve;

use std::process::ExitCode;

use clap::Parser;

/// Builds, stores and converts finite-element fields, as a gRPC service.
#[derive(Parser)]
#[command(name = "fieldwright", version)]
enum Command {
    /// Serve gRPC until SIGTERM or Ctrl-C
    Serve(Box<serve::Serve>),
}

pub fn main() -> ExitCode {
    // It fails only if a provider is installed already.
    #[expect(deprecated, reason = "ring has no post-quantum key exchange, but builds anywhere")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let Command::Serve(serve) = Command::parse();
    match serve.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
