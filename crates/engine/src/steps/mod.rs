//! The steps of results: how they are chosen, and work that is repeated at each.

pub mod map;
pub mod select;
pub mod series;
