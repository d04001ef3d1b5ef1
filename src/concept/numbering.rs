//! Numberings: the order of a system's equations.

use std::sync::Arc;

use uuid::Uuid;

use super::{Buffer, EntitySet, Mesh, Summary};
use crate::element::Quantity;

/// In [`Numbering::nodes`], for the multiplier of a linear relation.
pub const NO_NODE: u32 = u32::MAX;
/// What the name of a Lagrange term starts with: `LAGR:DX`, `LAGR:MPC`.
pub const LAGRANGE_PREFIX: &str = "LAGR:";

/// An ordered list of equations, each a component at a node, or a Lagrange term.
#[derive(Debug)]
pub struct Numbering {
    pub identity: Uuid,
    pub mesh: Arc<Mesh>,
    pub quantity: &'static Quantity,
    /// The names that equations have: components, and those of Lagrange terms.
    pub names: Vec<String>,
    /// For each equation, its node, or [`NO_NODE`].
    pub nodes: Buffer<u32>,
    /// For each equation, its position in `names`.
    pub components: Buffer<u32>,
    /// The nodes that have an equation for each component, Lagrange terms apart.
    pub physical: Vec<(String, EntitySet)>,
    /// The equations that are Lagrange terms, in ascending order.
    pub lagrange: Buffer<u32>,
}

/// What a nodal field holds beside its columns when it is laid out in a numbering.
#[derive(Clone, Debug)]
pub struct Numbered {
    pub numbering: Arc<Numbering>,
    /// One value for each of [`Numbering::lagrange`].
    pub lagrange: Buffer<f64>,
    /// Likewise, in a complex field.
    pub lagrange_imaginary: Option<Buffer<f64>>,
}

impl Summary for Numbering {
    fn describe(&self) -> String {
        let (equations, terms) = (self.nodes.len(), self.lagrange.len());
        format!("{equations} equations of {}, of which {terms} Lagrange terms", self.quantity)
    }

    fn bytes(&self) -> u64 {
        self.nodes.bytes() + self.components.bytes() + self.lagrange.bytes()
    }

    fn built_on(&self) -> Option<&Arc<Mesh>> {
        Some(&self.mesh)
    }
}
