//! Characteristics of structural elements.

use std::ops::Range;
use std::sync::Arc;

use super::material::{Property, run_of};
use super::{Mesh, Model, Summary};

#[derive(Clone, Debug)]
pub struct Characteristics {
    pub model: Model,
    /// The consecutive cells whose elements have sub-points, in ascending order.
    pub runs: Vec<(Range<usize>, Section)>,
    pub properties: Vec<Property>,
}

/// What an element is made of, across its thickness or its cross-section.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    Shell(Shell),
    Pipe { layers: usize, sectors: usize },
    Fibres { count: usize },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shell {
    pub thickness: f64,
    pub layers: usize,
    /// From the mesh to the mid-surface, along the normal.
    pub offset: f64,
}

impl Section {
    pub fn sub_points(self) -> usize {
        match self {
            Self::Shell(shell) => 3 * shell.layers,
            // Simpson's rule, across the wall and around it.
            Self::Pipe { layers, sectors } => (2 * layers + 1) * (2 * sectors + 1),
            Self::Fibres { count } => count,
        }
    }
}

impl Shell {
    /// A sub-point's height above the mid-surface, as a fraction of the thickness. Each layer
    /// has three sub-points, at its bottom, middle and top.
    #[inline]
    pub fn relative_height(&self, sub_point: usize) -> f64 {
        let half_layers = 2 * (sub_point / 3) + sub_point % 3;
        (half_layers as f64 - self.layers as f64) / (2 * self.layers) as f64
    }
}

impl Characteristics {
    pub fn section(&self, cell: usize) -> Option<Section> {
        run_of(&self.runs, cell).copied()
    }

    /// The number of sub-points of each point of a cell.
    pub fn sub_points(&self, cell: usize) -> usize {
        self.section(cell).map_or(1, Section::sub_points)
    }
}

impl Summary for Characteristics {
    fn describe(&self) -> String {
        format!("{} for {}", Property::names(&self.properties), self.model.describe())
    }

    fn bytes(&self) -> u64 {
        size_of_val(&self.runs[..]) as u64 + Property::bytes(&self.properties)
    }

    fn built_on(&self) -> Option<&Arc<Mesh>> {
        Some(&self.model.mesh)
    }

    fn moved_to(&self, mesh: &Arc<Mesh>) -> Option<Self> {
        Some(Self { model: self.model.moved_to(mesh)?, ..self.clone() })
    }
}
