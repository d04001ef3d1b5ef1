//! Characteristics of structural elements.

use std::sync::Arc;

use super::{Mesh, Summary};

#[derive(Clone, Debug)]
pub struct Characteristics {
    pub mesh: Arc<Mesh>,
}

impl Summary for Characteristics {
    fn describe(&self) -> String {
        self.mesh.describe()
    }

    fn bytes(&self) -> u64 {
        0
    }

    fn built_on(&self) -> Option<&Arc<Mesh>> {
        Some(&self.mesh)
    }
}

impl Characteristics {
    /// The number of sub-points of each point of a cell.
    pub fn sub_points(&self, _cell: usize) -> usize {
        1
    }
}
