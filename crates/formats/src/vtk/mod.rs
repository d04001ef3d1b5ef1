//! VTK's unstructured grids in XML (VTU), and lists of them by instant (PVD).

mod arrays;
mod cells;
mod document;
mod grid;
mod series;
mod write;
mod xml;

pub use series::Series;
pub use write::write;

/// VTK has no groups. An array whose name starts with this marks the members of one.
const GROUP_PREFIX: &str = "group:";
/// The array from which viewers take a grid's time.
const TIME: &str = "TimeValue";
