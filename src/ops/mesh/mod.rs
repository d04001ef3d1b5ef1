//! Groups and changes of a mesh.
