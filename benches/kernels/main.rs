//! `cargo bench`: times operations through a real socket, each beside its yardstick in the same
//! run. `docs/performance.md` gives the method.
//!
//! `cargo bench -- kernels transfers calls` picks parts. `FIELDWRIGHT_BENCH_SIDE` sets the cells
//! along a side of the cube, and `FIELDWRIGHT_BENCH_JSON` names a file for the figures.

mod calls;
mod cube;
mod kernels;
mod server;
mod timing;
mod transfers;

use anyhow::Result;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let parts: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let wanted = |part: &str| parts.is_empty() || parts.iter().any(|word| word == part);
    let side = std::env::var("FIELDWRIGHT_BENCH_SIDE").map_or(Ok(100), |side| side.parse())?;
    let mut figures = serde_json::Map::new();
    if wanted("kernels") {
        figures.insert("kernels".into(), kernels::run(side).await?);
    }
    if wanted("transfers") {
        figures.insert("transfers".into(), transfers::run(side).await?);
    }
    if wanted("calls") {
        figures.insert("calls".into(), calls::run(side).await?);
    }
    if let Some(path) = std::env::var_os("FIELDWRIGHT_BENCH_JSON") {
        std::fs::write(path, serde_json::to_string_pretty(&figures)?)?;
    }
    Ok(())
}
