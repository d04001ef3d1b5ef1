//! Lists of reals.
