//! Post-processing.
