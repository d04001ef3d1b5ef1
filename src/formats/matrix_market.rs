//! The matrix_market format.
