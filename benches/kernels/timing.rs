//! Medians, and the plain copy that operations are measured against.

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;

use crate::server::{Call, Server};

pub const RUNS: usize = 9;

/// The value that this fraction of the samples does not exceed.
pub fn quantile(mut samples: Vec<f64>, fraction: f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[((samples.len() - 1) as f64 * fraction).round() as usize]
}

pub fn median(samples: Vec<f64>) -> f64 {
    quantile(samples, 0.5)
}

pub async fn seconds(work: impl Future<Output = Result<()>>) -> Result<f64> {
    let start = Instant::now();
    work.await?;
    Ok(start.elapsed().as_secs_f64())
}

/// The median time of an operation, RPC included. Its output is deleted between runs.
pub async fn operation(server: &Server, rpc: &str, request: serde_json::Value) -> Result<f64> {
    let (call, mut samples) = (Call::making("timed", rpc, request)?, Vec::new());
    for _ in 0..RUNS {
        samples.push(seconds(call.send(&server.channel)).await?);
        server.delete("timed").await?;
    }
    Ok(median(samples))
}

/// The median time of a copy between touched buffers that reads and writes `moved` bytes in all.
/// Each thread copies one piece, so that the C library picks its fastest way.
pub fn copy(moved: usize, threads: usize) -> Result<f64> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let (source, mut target) = (vec![1u8; moved / 2], vec![2u8; moved / 2]);
    let piece = source.len().div_ceil(threads);
    let mut run = || {
        let start = Instant::now();
        rayon::scope(|scope| {
            for (from, to) in source.chunks(piece).zip(target.chunks_mut(piece)) {
                scope.spawn(|_| black_box(to).copy_from_slice(black_box(from)));
            }
        });
        start.elapsed().as_secs_f64()
    };
    Ok(median(pool.install(|| (0..RUNS).map(|_| run()).collect())))
}
