//! The handlers of `MeshService`.
