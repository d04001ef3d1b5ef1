//! Loads: the forces and waves that can be assembled, and the rest as it was declared.

use std::sync::Arc;

use super::material::Property;
use super::{EntitySet, Mesh, Model, Summary};
use crate::element::Phenomenon;
use crate::formula::Function;

#[derive(Clone, Debug)]
pub struct Load {
    pub model: Model,
    pub phenomenon: Phenomenon,
    /// Whether its unknowns are to be eliminated (code_aster: AFFE_CHAR_CINE).
    pub kinematic: bool,
    /// On nodes. Those of one component do not overlap.
    pub nodal_forces: Vec<Force>,
    /// Per unit length, on segments. Those of one component do not overlap.
    pub edge_forces: Vec<Force>,
    pub wave: Option<PlaneWave>,
    pub properties: Vec<Property>,
}

/// One component of a force, as a function of X, Y, Z and INST.
#[derive(Clone, Debug)]
pub struct Force {
    pub entities: EntitySet,
    /// The unknown that it works on: DX for FX.
    pub component: String,
    pub function: Function,
}

/// A wave that comes in through absorbing boundaries (code_aster: ONDE_PLANE).
#[derive(Clone, Debug)]
pub struct PlaneWave {
    /// Those of the chosen cells that are absorbing boundaries.
    pub cells: EntitySet,
    /// 2 or 3.
    pub dimension: usize,
    pub kind: WaveKind,
    /// Of unit length.
    pub direction: [f64; 3],
    pub velocity: Function,
    pub displacement: Option<Function>,
    /// A point that the wave passes at instant 0. Without one, the signal is not delayed.
    pub source: Option<[f64; 3]>,
    pub mirror: Option<Mirror>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
pub enum WaveKind {
    #[strum(serialize = "P")]
    Pressure,
    /// Also the only shear wave of a plane model.
    #[strum(serialize = "SV")]
    VerticalShear,
    #[strum(serialize = "SH")]
    HorizontalShear,
}

/// The plane that sends a wave back, by one of its points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mirror {
    /// A horizontal free surface.
    Surface([f64; 3]),
    /// A plane normal to the wave's direction.
    Facing([f64; 3]),
}

impl Summary for Load {
    fn describe(&self) -> String {
        let kinematic = if self.kinematic { ", kinematic" } else { "" };
        format!("{}{kinematic}: {}", self.phenomenon, Property::names(&self.properties))
    }

    fn bytes(&self) -> u64 {
        let forces = self.nodal_forces.iter().chain(&self.edge_forces);
        forces.map(|force| force.entities.bytes() + force.function.bytes()).sum::<u64>()
            + self.wave.as_ref().map_or(0, |wave| wave.cells.bytes() + wave.velocity.bytes())
            + Property::bytes(&self.properties)
    }

    fn built_on(&self) -> Option<&Arc<Mesh>> {
        Some(&self.model.mesh)
    }

    fn moved_to(&self, mesh: &Arc<Mesh>) -> Option<Self> {
        Some(Self { model: self.model.moved_to(mesh)?, ..self.clone() })
    }
}
