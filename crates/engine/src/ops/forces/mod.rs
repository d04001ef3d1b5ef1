//! Forces at nodes: those of a stress, of loads, their difference, and their resultant.

pub mod balance;
mod declared;
pub mod loads;
pub mod resultant;
mod solids;
mod stress;
mod sums;
