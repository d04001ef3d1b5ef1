//! Results made by carrying values to other cells, to a 3D mesh, or into the layers of shells.

pub mod layers;
pub mod permute;
pub mod revolve;
