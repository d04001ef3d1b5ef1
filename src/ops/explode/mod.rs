//! Exploded meshes.
