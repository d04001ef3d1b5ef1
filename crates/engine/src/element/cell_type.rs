//! The reference cells. Nodes are in code_aster's order, corners first.

use std::fmt;

/// The most nodes that a cell has.
pub const MAX_NODES: usize = 27;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, strum::IntoStaticStr)]
#[strum(serialize_all = "UPPERCASE")]
#[repr(u8)]
pub enum CellType {
    Poi1,
    Seg2,
    Seg3,
    Seg4,
    Tria3,
    Tria6,
    Tria7,
    Quad4,
    Quad8,
    Quad9,
    Tetra4,
    Tetra10,
    Penta6,
    Penta15,
    Penta18,
    Pyram5,
    Pyram13,
    Hexa8,
    Hexa20,
    Hexa27,
}

use CellType::*;

impl CellType {
    /// Every type, so that `ALL[cell_type as usize] == cell_type`.
    pub const ALL: [Self; 20] = [
        Poi1, Seg2, Seg3, Seg4, Tria3, Tria6, Tria7, Quad4, Quad8, Quad9, Tetra4, Tetra10, Penta6,
        Penta15, Penta18, Pyram5, Pyram13, Hexa8, Hexa20, Hexa27,
    ];

    /// `HEXA8`.
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|cell_type| cell_type.name() == name)
    }

    pub const fn dimension(self) -> usize {
        match self.linear() {
            Poi1 => 0,
            Seg2 => 1,
            Tria3 | Quad4 => 2,
            _ => 3,
        }
    }

    pub const fn node_count(self) -> usize {
        match self {
            Poi1 => 1,
            Seg2 => 2,
            Seg3 | Tria3 => 3,
            Seg4 | Quad4 | Tetra4 => 4,
            Pyram5 => 5,
            Tria6 | Penta6 => 6,
            Tria7 => 7,
            Quad8 | Hexa8 => 8,
            Quad9 => 9,
            Tetra10 => 10,
            Pyram13 => 13,
            Penta15 => 15,
            Penta18 => 18,
            Hexa20 => 20,
            Hexa27 => 27,
        }
    }

    pub const fn corner_count(self) -> usize {
        self.linear().node_count()
    }

    /// The cell of the same shape that has corners only.
    pub const fn linear(self) -> Self {
        match self {
            Poi1 => Poi1,
            Seg2 | Seg3 | Seg4 => Seg2,
            Tria3 | Tria6 | Tria7 => Tria3,
            Quad4 | Quad8 | Quad9 => Quad4,
            Tetra4 | Tetra10 => Tetra4,
            Penta6 | Penta15 | Penta18 => Penta6,
            Pyram5 | Pyram13 => Pyram5,
            Hexa8 | Hexa20 | Hexa27 => Hexa8,
        }
    }

    /// Reference coordinates of the nodes; 0 beyond the cell's dimension.
    #[inline]
    pub fn reference_nodes(self) -> &'static [[f64; 3]] {
        &self.outline().nodes[..self.node_count()]
    }

    /// The corners whose mean a later node is; none for a corner.
    ///
    /// The two inner nodes of a SEG4 are the exception: both answer `[0, 1]`, but lie at a third
    /// and at two thirds of the way. `linear().shape(..)` at a node gives true weights for all.
    #[inline]
    pub fn between(self, node: usize) -> &'static [usize] {
        node.checked_sub(self.corner_count()).map_or(&[], |later| self.outline().between[later])
    }

    /// The mean of the reference corners.
    pub fn centre(self) -> [f64; 3] {
        let corners = self.linear().reference_nodes();
        std::array::from_fn(|axis| {
            corners.iter().map(|corner| corner[axis]).sum::<f64>() / corners.len() as f64
        })
    }

    #[inline]
    fn outline(self) -> &'static Outline {
        match self {
            Poi1 => &POINT,
            Seg2 | Seg3 => &SEGMENT,
            Seg4 => &CUBIC_SEGMENT,
            Tria3 | Tria6 | Tria7 => &TRIANGLE,
            Quad4 | Quad8 | Quad9 => &QUADRANGLE,
            Tetra4 | Tetra10 => &TETRAHEDRON,
            Penta6 | Penta15 | Penta18 => &PRISM,
            Pyram5 | Pyram13 => &PYRAMID,
            Hexa8 | Hexa20 | Hexa27 => &HEXAHEDRON,
        }
    }
}

impl fmt::Display for CellType {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// The nodes of the richest cell of a shape. The others have the first few.
struct Outline {
    nodes: &'static [[f64; 3]],
    between: &'static [&'static [usize]],
}

const THIRD: f64 = 1.0 / 3.0;

#[rustfmt::skip]
const POINT: Outline = Outline {
    nodes: &[[0.0, 0.0, 0.0]],
    between: &[],
};

#[rustfmt::skip]
const SEGMENT: Outline = Outline {
    nodes: &[[-1.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 0.0]],
    between: &[&[0, 1]],
};

#[rustfmt::skip]
const CUBIC_SEGMENT: Outline = Outline {
    nodes: &[[-1.0, 0.0, 0.0], [1.0, 0.0, 0.0], [-THIRD, 0.0, 0.0], [THIRD, 0.0, 0.0]],
    between: &[&[0, 1], &[0, 1]],
};

#[rustfmt::skip]
const TRIANGLE: Outline = Outline {
    nodes: &[
        [0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.5, 0.0, 0.0], [0.5, 0.5, 0.0],
        [0.0, 0.5, 0.0], [THIRD, THIRD, 0.0],
    ],
    between: &[&[0, 1], &[1, 2], &[2, 0], &[0, 1, 2]],
};

#[rustfmt::skip]
const QUADRANGLE: Outline = Outline {
    nodes: &[
        [-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [1.0, 1.0, 0.0], [-1.0, 1.0, 0.0], [0.0, -1.0, 0.0],
        [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 0.0, 0.0],
    ],
    between: &[&[0, 1], &[1, 2], &[2, 3], &[3, 0], &[0, 1, 2, 3]],
};

#[rustfmt::skip]
const TETRAHEDRON: Outline = Outline {
    nodes: &[
        [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.5, 0.5],
        [0.0, 0.0, 0.5], [0.0, 0.5, 0.0], [0.5, 0.5, 0.0], [0.5, 0.0, 0.5], [0.5, 0.0, 0.0],
    ],
    between: &[&[0, 1], &[1, 2], &[2, 0], &[0, 3], &[1, 3], &[2, 3]],
};

#[rustfmt::skip]
const PRISM: Outline = Outline {
    nodes: &[
        [-1.0, 1.0, 0.0], [-1.0, 0.0, 1.0], [-1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0, 0.0, 1.0],
        [1.0, 0.0, 0.0], [-1.0, 0.5, 0.5], [-1.0, 0.0, 0.5], [-1.0, 0.5, 0.0], [0.0, 1.0, 0.0],
        [0.0, 0.0, 1.0], [0.0, 0.0, 0.0], [1.0, 0.5, 0.5], [1.0, 0.0, 0.5], [1.0, 0.5, 0.0],
        [0.0, 0.5, 0.5], [0.0, 0.0, 0.5], [0.0, 0.5, 0.0],
    ],
    between: &[
        &[0, 1], &[1, 2], &[2, 0], &[0, 3], &[1, 4], &[2, 5], &[3, 4], &[4, 5], &[5, 3],
        &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5],
    ],
};

#[rustfmt::skip]
const PYRAMID: Outline = Outline {
    nodes: &[
        [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, -1.0, 0.0], [0.0, 0.0, 1.0],
        [0.5, 0.5, 0.0], [-0.5, 0.5, 0.0], [-0.5, -0.5, 0.0], [0.5, -0.5, 0.0], [0.5, 0.0, 0.5],
        [0.0, 0.5, 0.5], [-0.5, 0.0, 0.5], [0.0, -0.5, 0.5],
    ],
    between: &[&[0, 1], &[1, 2], &[2, 3], &[3, 0], &[0, 4], &[1, 4], &[2, 4], &[3, 4]],
};

#[rustfmt::skip]
const HEXAHEDRON: Outline = Outline {
    nodes: &[
        [-1.0, -1.0, -1.0], [1.0, -1.0, -1.0], [1.0, 1.0, -1.0], [-1.0, 1.0, -1.0],
        [-1.0, -1.0, 1.0], [1.0, -1.0, 1.0], [1.0, 1.0, 1.0], [-1.0, 1.0, 1.0], [0.0, -1.0, -1.0],
        [1.0, 0.0, -1.0], [0.0, 1.0, -1.0], [-1.0, 0.0, -1.0], [-1.0, -1.0, 0.0], [1.0, -1.0, 0.0],
        [1.0, 1.0, 0.0], [-1.0, 1.0, 0.0], [0.0, -1.0, 1.0], [1.0, 0.0, 1.0], [0.0, 1.0, 1.0],
        [-1.0, 0.0, 1.0], [0.0, 0.0, -1.0], [0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0],
        [-1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, 0.0],
    ],
    between: &[
        &[0, 1], &[1, 2], &[2, 3], &[3, 0], &[0, 4], &[1, 5], &[2, 6], &[3, 7], &[4, 5], &[5, 6],
        &[6, 7], &[7, 4], &[0, 1, 2, 3], &[0, 1, 5, 4], &[1, 2, 6, 5], &[2, 3, 7, 6],
        &[3, 0, 4, 7], &[4, 5, 6, 7], &[0, 1, 2, 3, 4, 5, 6, 7],
    ],
};
