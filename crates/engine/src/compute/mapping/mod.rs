//! The arithmetic of conservative and smooth projections: finding their weights, and using them.

mod balance;
mod basis;
mod blocks;
pub mod conservative;
pub mod forces;
pub mod pressure;
mod scaling;
pub mod smooth;
pub mod sparse;
