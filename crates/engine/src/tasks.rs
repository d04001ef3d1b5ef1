//! Parallel work, which stops at the deadline and shares the threads with other requests.

mod share;

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;

use self::share::share;
use crate::checkpoint;
use crate::concept::BufferMut;
use crate::context::Context;
use crate::error::Result;

/// So many items are sorted in one piece, in about ten milliseconds.
const SORTED_AT_ONCE: usize = 1 << 18;
/// From so many on, a sort is worth a second thread.
const SHARED_FROM: usize = 1 << 15;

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
    run_beside(context, tasks, run, None)
}

/// As [`run_tasks`], for more answers than are worth holding. `take` gets them in order, on this
/// thread, while others work on the next tasks. Each thread is `ahead` by so many at most.
pub fn pipeline<T: Send, A: Send>(
    context: &dyn Context,
    (mut tasks, ahead): (impl Iterator<Item = T>, usize),
    run: impl Fn(T) -> Result<A> + Sync,
    mut take: impl FnMut(A) -> Result<()>,
) -> Result<()> {
    let size = ahead * rayon::current_num_threads();
    let mut next_batch = || Vec::from_iter(tasks.by_ref().take(size));
    context.check()?;
    let mut answers = run_tasks(context, next_batch(), &run)?;
    loop {
        let batch = next_batch();
        if batch.is_empty() {
            return answers.into_iter().try_for_each(take);
        }
        let mut taken = Ok(());
        let mut take_all = || taken = answers.drain(..).try_for_each(&mut take);
        let next = run_beside(context, batch, &run, Some(&mut take_all));
        answers = taken.and(next)?;
    }
}

fn run_beside<T: Send, A: Send>(
    context: &dyn Context,
    tasks: Vec<T>,
    run: impl Fn(T) -> Result<A> + Sync,
    meanwhile: Option<&mut dyn FnMut()>,
) -> Result<Vec<A>> {
    let first_failed = AtomicUsize::new(usize::MAX);
    let run = |(rank, task)| {
        if rank > first_failed.load(Relaxed) {
            return None;
        }
        let answer = context.check().and_then(|()| run(task));
        if answer.is_err() {
            first_failed.fetch_min(rank, Relaxed);
        }
        Some(answer)
    };
    let answers = map_beside(tasks.into_iter().enumerate().collect(), run, meanwhile);
    answers.into_iter().flatten().collect()
}

/// As [`run_tasks`], for work that cannot fail. Between tasks it passes a checkpoint.
pub fn map<T: Send, A: Send>(tasks: Vec<T>, run: impl Fn(T) -> A + Sync) -> Vec<A> {
    map_beside(tasks, run, None)
}

fn map_beside<T: Send, A: Send>(
    tasks: Vec<T>,
    run: impl Fn(T) -> A + Sync,
    meanwhile: Option<&mut dyn FnMut()>,
) -> Vec<A> {
    let tasks: Vec<Mutex<Option<T>>> = tasks.into_iter().map(Some).map(Mutex::new).collect();
    let answers: Vec<Mutex<Option<A>>> = tasks.iter().map(|_| Mutex::new(None)).collect();
    let run = |rank: usize| {
        let task = tasks[rank].lock().take();
        *answers[rank].lock() = task.map(&run);
    };
    share(tasks.len(), &run, meanwhile);
    answers.into_iter().filter_map(Mutex::into_inner).collect()
}

/// An array in huge pages, computed in parallel.
pub fn table<T: bytemuck::Pod + Send>(
    context: &dyn Context,
    len: usize,
    item: impl Fn(usize) -> T + Sync,
) -> Result<BufferMut<T>> {
    const TASK: usize = 1 << 13;
    let mut items = context.allocate(len)?;
    let parts = items.chunks_mut(TASK).zip((0..).step_by(TASK)).collect();
    run_tasks(context, parts, |(slots, first)| {
        slots.iter_mut().zip(first..).for_each(|(slot, position)| *slot = item(position));
        Ok(())
    })?;
    Ok(items)
}

/// Two pieces of work, side by side if a thread is free.
pub fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut one, mut other) = (None, None);
    let both: Vec<Box<dyn FnOnce() + Send>> =
        vec![Box::new(|| one = Some(first())), Box::new(|| other = Some(second()))];
    map(both, |work| work());
    one.zip(other).expect("both have run")
}

/// The numbers of a range, for a loop that is to stop at the deadline with no code of its own.
pub fn paced(range: Range<usize>) -> impl Iterator<Item = usize> + Clone {
    stretches(range).flatten()
}

/// A range in short stretches, with a checkpoint between each two.
pub(crate) fn stretches(range: Range<usize>) -> impl Iterator<Item = Range<usize>> + Clone {
    const STRETCH: usize = 1 << 14;
    range.clone().step_by(STRETCH).map(move |start| {
        if start > range.start {
            checkpoint::pass(0);
        }
        start..range.end.min(start + STRETCH)
    })
}

/// Sorts in parallel, in pieces that can be cancelled. Equal items may change places.
pub fn sort_by<T: Send>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering + Sync) {
    if items.is_sorted_by(|a, b| compare(a, b).is_le()) {
        return;
    }
    let mut parts = vec![items];
    while parts[0].len() > if parts.len() == 1 { SHARED_FROM } else { SORTED_AT_ONCE } {
        let halves = map(parts, |part| {
            let (low, _, high) = part.select_nth_unstable_by(part.len() / 2, &compare);
            [low, high]
        });
        parts = halves.into_iter().flatten().collect();
    }
    map(parts, |part| part.sort_unstable_by(&compare));
}

#[cfg(test)]
mod tests;
