//! Lists of reals: instants or frequencies.

use super::{Buffer, Summary};

#[derive(Clone, Debug)]
pub struct RealList {
    pub values: Buffer<f64>,
}

impl Summary for RealList {
    fn describe(&self) -> String {
        match &self.values[..] {
            [first, .., last] => format!("{} values from {first} to {last}", self.values.len()),
            few => format!("{few:?}"),
        }
    }

    fn bytes(&self) -> u64 {
        self.values.bytes()
    }
}
