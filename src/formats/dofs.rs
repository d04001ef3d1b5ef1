//! The dofs format.
