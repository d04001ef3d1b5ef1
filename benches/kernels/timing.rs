//! Medians, and the plain copy that operations are measured against.

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;
use itertools::izip;
use rayon::ThreadPoolBuilder;

use crate::server::{Call, Server};

/// The name that a timed operation publishes under.
pub const OUTPUT: &str = "timed";
const ROUNDS: usize = 5;
/// In a row, so that most find the caches as their own work leaves them.
const RUNS: usize = 3;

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

/// The median times of an operation on each server, RPC included, and of a copy on as many threads
/// that reads and writes `moved` bytes in all. They take turns, so that a change in the machine's
/// speed meets them all. The output is deleted between runs.
pub async fn beside_copy(servers: &[Server], call: &Call, moved: usize) -> Result<Vec<[f64; 2]>> {
    let (source, mut target) = (vec![1u8; moved / 2], vec![2u8; moved / 2]);
    let pool = |server: &Server| ThreadPoolBuilder::new().num_threads(server.threads).build();
    let pools = servers.iter().map(pool).collect::<Result<Vec<_>, _>>()?;
    let mut samples = vec![[Vec::new(), Vec::new()]; servers.len()];
    for _ in 0..ROUNDS {
        for (server, pool, [operations, copies]) in izip!(servers, &pools, &mut samples) {
            for _ in 0..RUNS {
                operations.push(seconds(call.send(&server.channel)).await?);
                server.delete(OUTPUT).await?;
            }
            copies.extend((0..RUNS).map(|_| pool.install(|| copy(&source, &mut target))));
        }
    }
    Ok(samples.into_iter().map(|both| both.map(median)).collect())
}

/// Each thread copies one piece, so that the C library picks its fastest way.
fn copy(source: &[u8], target: &mut [u8]) -> f64 {
    let (piece, start) = (source.len().div_ceil(rayon::current_num_threads()), Instant::now());
    rayon::scope(|scope| {
        for (from, to) in source.chunks(piece).zip(target.chunks_mut(piece)) {
            scope.spawn(|_| black_box(to).copy_from_slice(black_box(from)));
        }
    });
    start.elapsed().as_secs_f64()
}
