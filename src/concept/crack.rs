//! Cracks, described by level sets.

use std::sync::Arc;

use super::{Mesh, Summary};

#[derive(Clone, Debug)]
pub struct Crack {
    pub mesh: Arc<Mesh>,
}

impl Summary for Crack {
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
