//! The cell map, the locator, skins, and the matching of meshes. It knows nothing of fields.

pub mod boxes;
pub mod fetch;
pub mod inverse_map;
pub mod locate;
pub mod recent;
pub mod surface;
pub mod twins;
pub mod vector;
