//! Fatigue: the cycles of a stress history, and Miner's sum of their damage.

pub mod count;
pub mod law;
mod miner;
mod rainflow;
pub mod signal;
pub mod stress;
mod sweeps;
pub mod transient;
pub mod unit_loads;

pub use miner::Assessment;

use crate::error::{Result, refuse};

/// The largest value that was seen, and the first place that has it. Nothing was seen if it is 0.
#[derive(Clone, Copy, Default)]
struct Worst {
    value: f64,
    place: usize,
}

impl Worst {
    fn see(&mut self, other: Self) {
        if other.value > self.value || (other.value == self.value && other.place < self.place) {
            *self = other;
        }
    }
}

fn check_positive(what: &str, value: f64) -> Result<()> {
    if value <= 0.0 {
        refuse!(InvalidArgument, "{what} must be positive, not {value}");
    }
    Ok(())
}
