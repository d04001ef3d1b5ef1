//! Reference cells, shape functions, quadrature and the catalogue of finite elements.

mod cell_type;
mod data;
mod dual;
mod extrapolation;
mod family;
mod field_type;
mod modelisation;
mod profile;
mod quantity;
mod shape;
mod side;
#[cfg(test)]
mod tests;
pub mod vector;

pub use cell_type::{CellType, MAX_NODES};
pub use family::Family;
pub use field_type::{FieldType, Location, field_names, usual_field_type};
pub use modelisation::{Element, Modelisation, Phenomenon};
pub use profile::{Components, check_option};
pub use quantity::{MAX_NUMBERED, Quantity, Scalar};
pub use side::Side;
