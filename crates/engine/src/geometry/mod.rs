//! The cell map, the locator, skins, and the matching of meshes. It knows nothing of fields.

mod boxes;
mod cell_boxes;
pub mod cell_map;
pub mod crossing;
mod curve;
pub mod frame;
mod inverse_map;
pub mod locate;
pub mod matching;
pub mod node_rows;
mod oriented;
mod outer_faces;
pub mod outward;
pub mod overlap;
pub mod point_tree;
pub mod quadrature;
pub mod recent;
pub mod side_by_side;
pub mod slice;
pub mod split;
pub mod surface;
mod tetrahedron;
pub mod twins;
pub mod vector;
