//! Materials, their assignment to cells, and the readable form of what a user declared.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use super::{Mesh, Region, Summary};
use crate::error::first_few;

/// One thing that was declared of a material, of element characteristics or of a load.
#[derive(Clone, Debug)]
pub struct Property {
    /// Such as `elasticity`, or any keyword of the user's solver: `DDL_IMPO`.
    pub name: String,
    pub region: Option<Region>,
    pub settings: BTreeMap<String, String>,
    /// Whether operations know what it means. If not, it only travels.
    pub understood: bool,
}

impl Property {
    /// The names of some properties, each once.
    pub fn names(properties: &[Self]) -> String {
        first_few(properties.iter().map(|property| &property.name).unique())
    }

    pub fn bytes(properties: &[Self]) -> u64 {
        let settings = properties.iter().flat_map(|property| &property.settings);
        let texts: usize = settings.map(|(name, value)| name.len() + value.len()).sum();
        (texts + size_of_val(properties)) as u64
    }
}

/// Isotropic linear elasticity (code_aster: ELAS).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Elasticity {
    pub young_modulus: f64,
    pub poisson_ratio: f64,
    pub density: Option<f64>,
    /// Scales the dashpots of an absorbing boundary.
    pub damping_factor: f64,
    /// Divides the springs of an absorbing boundary, which has none without it.
    pub characteristic_length: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Material {
    pub elasticity: Option<Elasticity>,
    pub properties: Vec<Property>,
}

impl Summary for Material {
    fn describe(&self) -> String {
        Property::names(&self.properties)
    }

    fn bytes(&self) -> u64 {
        Property::bytes(&self.properties)
    }
}

/// Which material each cell is made of.
#[derive(Clone, Debug)]
pub struct MaterialField {
    pub mesh: Arc<Mesh>,
    /// Each with the name that it had when it was assigned.
    pub materials: Vec<(String, Material)>,
    /// Consecutive cells, in ascending order, with a position in `materials`.
    pub runs: Vec<(Range<usize>, usize)>,
    pub properties: Vec<Property>,
}

impl MaterialField {
    /// Where a cell's material is in `materials`.
    pub fn position(&self, cell: usize) -> Option<usize> {
        run_of(&self.runs, cell).copied()
    }
}

/// What the run that holds `cell` carries. The runs are ascending and do not overlap.
pub(super) fn run_of<T>(runs: &[(Range<usize>, T)], cell: usize) -> Option<&T> {
    let (cells, item) = runs.get(runs.partition_point(|(cells, _)| cells.end <= cell))?;
    cells.contains(&cell).then_some(item)
}

impl Summary for MaterialField {
    fn describe(&self) -> String {
        let names = first_few(self.materials.iter().map(|(name, _)| name).unique());
        let cells: usize = self.runs.iter().map(|(cells, _)| cells.len()).sum();
        format!("{names} on {cells} cells")
    }

    fn bytes(&self) -> u64 {
        let materials: u64 = self.materials.iter().map(|(_, material)| material.bytes()).sum();
        materials + size_of_val(&self.runs[..]) as u64 + Property::bytes(&self.properties)
    }

    fn built_on(&self) -> Option<&Arc<Mesh>> {
        Some(&self.mesh)
    }
}
