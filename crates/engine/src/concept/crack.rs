//! Cracks, described by level sets.

use std::sync::Arc;

use super::{Buffer, Mesh, Summary};

/// Every buffer has one value for each node of the mesh. A crack keeps the version of the mesh
/// that it was defined on: its values do not follow nodes that move later.
#[derive(Clone, Debug)]
pub struct Crack {
    pub mesh: Arc<Mesh>,
    /// An interface cuts the body through, and has no front.
    pub is_interface: bool,
    /// 0 on the crack's surface and its extension.
    pub normal: LevelSet,
    /// Negative on the crack, and 0 at its front.
    pub tangent: LevelSet,
    /// How each node is enriched: 0 not, 1 by the jump, ±2 by the tip, 3 by both.
    pub status: Buffer<f64>,
    /// The nearest point of the front, then two vectors there, each with a buffer an axis.
    pub front_basis: Vec<Buffer<f64>>,
}

#[derive(Clone, Debug)]
pub struct LevelSet {
    pub values: Buffer<f64>,
    /// A buffer for each axis of the mesh.
    pub gradient: Vec<Buffer<f64>>,
}

impl Summary for Crack {
    fn describe(&self) -> String {
        let kind = if self.is_interface { "interface" } else { "crack" };
        let enriched = self.status.iter().filter(|&&status| status != 0.0).count();
        format!("{}D {kind}, {enriched} enriched nodes", self.normal.gradient.len())
    }

    fn bytes(&self) -> u64 {
        let buffers = 3 + 2 * self.normal.gradient.len() + self.front_basis.len();
        buffers as u64 * self.status.bytes()
    }

    fn built_on(&self) -> Option<&Arc<Mesh>> {
        Some(&self.mesh)
    }
}
