//! The `fieldwright` command. All but `serve` and `check` work through gRPC alone.

mod check;
mod client;
mod commands;
mod pipeline;
mod print;
mod serve;

use std::process::ExitCode;

use clap::{Args, Parser};

/// Builds, stores and converts finite-element fields, as a gRPC service.
#[derive(Parser)]
#[command(name = "fieldwright", version)]
enum Command {
    /// Serve gRPC until SIGTERM or Ctrl-C
    Serve(Box<serve::Serve>),
    /// Run a pipeline of steps, on a private server or on --server
    Run(pipeline::Run),
    /// List the concepts of a workspace
    List(commands::List),
    /// Describe a concept, and say how it was made
    Show(commands::Show),
    /// Read a mesh, a result or a table from a file
    Import(commands::Import),
    /// Write a concept to a file, in the format that its extension names
    Export(commands::Export),
    /// Delete concepts, with all their versions
    Delete(commands::Delete),
    /// Write a file in another format, on a private server
    Convert(commands::Convert),
    /// List the meshes, fields and steps of a file, on a private server
    Info(commands::Info),
    /// Compare the values of two files, on a private server
    Diff(commands::Diff),
    /// Verify the files of a store, and repair it
    Check(Box<check::Check>),
    /// Print the text of standard input as JSON, for fieldwright-aster
    #[command(hide = true)]
    Decode(commands::Decode),
    /// Print the files that a file names as JSON, for the Python client
    #[command(hide = true)]
    Companions(commands::Companions),
}

#[derive(Args)]
struct Format {
    /// Print JSON, for programs
    #[arg(long, env = "FIELDWRIGHT_JSON", value_parser = clap::builder::BoolishValueParser::new())]
    json: bool,
}

pub fn main() -> ExitCode {
    // It fails only if a provider is installed already.
    #[expect(deprecated, reason = "ring has no post-quantum key exchange, but builds anywhere")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let outcome = match Command::parse() {
        Command::Serve(command) => command.run(),
        Command::Run(command) => return command.run(),
        Command::List(command) => command.run(),
        Command::Show(command) => command.run(),
        Command::Import(command) => command.run(),
        Command::Export(command) => command.run(),
        Command::Delete(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Info(command) => command.run(),
        Command::Diff(command) => return command.run(),
        Command::Check(command) => command.run(),
        Command::Decode(command) => command.run(),
        Command::Companions(command) => command.run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            print::error(&error);
            ExitCode::FAILURE
        }
    }
}
