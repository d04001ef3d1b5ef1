//! Cracks.
