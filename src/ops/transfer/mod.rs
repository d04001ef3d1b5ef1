//! Results made from results on other supports.
