//! Materials, and their assignment to cells.

use std::sync::Arc;

use super::{Mesh, Summary};

#[derive(Clone, Debug)]
pub struct Material {
    pub mesh: Arc<Mesh>,
}

impl Summary for Material {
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

#[derive(Clone, Debug)]
pub struct MaterialField {
    pub mesh: Arc<Mesh>,
}

impl Summary for MaterialField {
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
