use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::RwLock;

use super::*;
use crate::checkpoint::guarded;
use crate::context::Standalone;
use crate::error::{Reason, refuse};

fn scrambled(count: u64) -> Vec<u64> {
    (0..count).map(|rank| rank.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 44).collect()
}

#[test]
fn answers_come_in_order_and_the_first_error_wins() {
    let (context, ranks) = (Standalone::default(), || (0..1000).collect::<Vec<usize>>());
    let nested = |rank| Ok(run_tasks(&context, vec![rank; 3], Ok)?[2]);
    assert_eq!(run_tasks(&context, ranks(), nested).unwrap(), ranks());
    let failing = |rank: usize| match rank % 400 {
        399 => refuse!(InvalidArgument, "task {rank}"),
        _ => Ok(()),
    };
    assert!(run_tasks(&context, ranks(), failing).unwrap_err().to_string().contains("task 399"));
}

#[test]
fn a_pipeline_gives_its_answers_in_order_up_to_the_first_error() {
    let context = Standalone::default();
    let outcome = |count: usize, bad_task: usize, bad_answer: usize| {
        let mut taken = Vec::new();
        let run = |rank: usize| match rank == bad_task {
            true => refuse!(InvalidArgument, "task {rank}"),
            false => Ok(rank),
        };
        let outcome = pipeline(&context, (0..count, 2), run, |rank| {
            if rank == bad_answer {
                refuse!(InvalidArgument, "answer {rank}");
            }
            taken.push(rank);
            Ok(())
        });
        assert!(taken.iter().copied().eq(0..taken.len()));
        outcome.map(|()| taken.len()).map_err(|error| error.to_string())
    };
    for count in [0, 1, 4, 5, 1000] {
        assert_eq!(outcome(count, count, count), Ok(count));
    }
    assert!(outcome(1000, 700, 900).unwrap_err().contains("task 700"));
    assert!(outcome(1000, 900, 300).unwrap_err().contains("answer 300"));
}

#[test]
fn a_request_ends_while_another_holds_every_thread() {
    let gate = RwLock::new(());
    let (closed, started) = (gate.write(), AtomicUsize::new(0));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            map(vec![(); 1000], |()| {
                started.fetch_add(1, Relaxed);
                drop(gate.read());
            })
        });
        while started.load(Relaxed) == 0 {
            std::thread::yield_now();
        }
        assert_eq!(map(vec![1; 1000], |one| one).iter().sum::<usize>(), 1000);
        drop(closed);
    });
}

#[test]
fn a_long_sort_agrees_with_the_standard_one() {
    let mut ours = scrambled(2 * SORTED_AT_ONCE as u64 + 9);
    let mut theirs = ours.clone();
    sort_by(&mut ours, u64::cmp);
    theirs.sort_unstable();
    assert!(ours == theirs);
}

#[test]
fn a_cancelled_sort_stops_within_a_pass_over_its_items() {
    let mut items = scrambled(4 * SORTED_AT_ONCE as u64);
    let comparisons = Arc::new(AtomicUsize::new(0));
    let seen = comparisons.clone();
    let guard = move |_| match seen.load(Relaxed) {
        0 => Ok(()),
        _ => refuse!(Cancelled, "the deadline passed"),
    };
    let outcome = guarded(guard, || {
        sort_by(&mut items, |a, b| {
            comparisons.fetch_add(1, Relaxed);
            a.cmp(b)
        });
        Ok(())
    });
    assert_eq!(outcome.unwrap_err().reason, Reason::Cancelled);
    // The whole sort takes twenty for each item.
    assert!(comparisons.load(Relaxed) < 5 * items.len());
}
