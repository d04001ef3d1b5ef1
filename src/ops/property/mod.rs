//! Materials, loads and element characteristics.
