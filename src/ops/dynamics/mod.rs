//! Load transients.
