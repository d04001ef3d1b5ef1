//! Work on the thread pool, which stops at the deadline.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::context::Context;
use crate::error::Result;

/// Runs the tasks in parallel and gives their answers in order, or the first one's error.
/// A single task runs on the calling thread.
pub fn run_tasks<T: Send, A: Send>(
    context: &dyn Context,
    tasks: Vec<T>,
    run: impl Fn(T) -> Result<A> + Sync,
) -> Result<Vec<A>> {
    if tasks.len() <= 1 {
        return tasks.into_iter().map(run).collect();
    }
    let first_failed = AtomicUsize::new(usize::MAX);
    let answers: Vec<Option<Result<A>>> = (tasks.into_par_iter().enumerate())
        .map(|(rank, task)| {
            (rank < first_failed.load(Relaxed)).then(|| {
                context.check().and_then(|()| run(task)).inspect_err(|_| {
                    first_failed.fetch_min(rank, Relaxed);
                })
            })
        })
        .collect();
    answers.into_iter().flatten().collect()
}
