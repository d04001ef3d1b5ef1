//! Loads.

use std::sync::Arc;

use super::{Mesh, Summary};

#[derive(Clone, Debug)]
pub struct Load {
    pub mesh: Arc<Mesh>,
}

impl Summary for Load {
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
