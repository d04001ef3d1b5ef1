//! The `fieldwright` command.

use std::net::SocketAddr;
use std::process::ExitCode;

use clap::Parser;
use tonic::transport::server::{Server, TcpIncoming};

use crate::limits::Limits;
use crate::service::{Service, routes};
use crate::store::Store;

#[derive(Parser)]
enum Command {
    /// Serves until it is stopped.
    Serve {
        #[arg(long, default_value = "127.0.0.1:50051")]
        listen: SocketAddr,
    },
}

#[tokio::main]
async fn serve(listen: SocketAddr) -> anyhow::Result<()> {
    let incoming = TcpIncoming::bind(listen)?.with_nodelay(Some(true));
    println!("listening on {}", incoming.local_addr()?);
    let service = Service::new(Store::default(), Limits::default());
    Ok(Server::builder().add_routes(routes(&service)).serve_with_incoming(incoming).await?)
}

pub fn main() -> ExitCode {
    let Command::Serve { listen } = Command::parse();
    match serve(listen) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
