//! The edges and faces of the reference cells.

use std::sync::LazyLock;

use super::CellType::{self, *};

/// An edge or a face, as a cell of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Side {
    pub cell_type: CellType,
    /// Nodes of the parent cell, in the order of `cell_type`.
    pub nodes: &'static [usize],
}

type Table = LazyLock<[Vec<Side>; CellType::ALL.len()]>;

impl CellType {
    /// In the order of the mid-side nodes; a plane cell's go round it. A segment is its own edge.
    pub fn edges(self) -> &'static [Side] {
        static EDGES: Table = LazyLock::new(|| CellType::ALL.map(edges));
        &EDGES[self as usize]
    }

    /// Their normals point outwards. A plane cell is its own face.
    pub fn faces(self) -> &'static [Side] {
        static FACES: Table = LazyLock::new(|| CellType::ALL.map(faces));
        &FACES[self as usize]
    }

    /// The boundary: the faces of a solid, the edges of a plane cell, and nothing for the others.
    pub fn sides(self) -> &'static [Side] {
        match self.dimension() {
            3 => self.faces(),
            2 => self.edges(),
            _ => &[],
        }
    }
}

fn edges(cell: CellType) -> Vec<Side> {
    let quadratic = match cell.linear() {
        Poi1 => return Vec::new(),
        Seg2 => Seg3,
        Tria3 => Tria6,
        Quad4 => Quad8,
        Tetra4 => Tetra10,
        Penta6 => Penta15,
        Pyram5 => Pyram13,
        _ => Hexa20,
    };
    let mid_sides = quadratic.corner_count()..quadratic.node_count();
    let edge = |node| {
        let ends = quadratic.between(node);
        let nodes = ends.iter().copied().chain(nodes_amid(cell, ends));
        side(nodes.collect(), &[Seg2, Seg3, Seg4])
    };
    mid_sides.map(edge).collect()
}

fn faces(cell: CellType) -> Vec<Side> {
    let corners: &[&[usize]] = match cell.linear() {
        Tria3 => &[&[0, 1, 2]],
        Quad4 => &[&[0, 1, 2, 3]],
        Tetra4 => &[&[0, 2, 1], &[0, 1, 3], &[1, 2, 3], &[2, 0, 3]],
        Penta6 => &[&[0, 2, 1], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]],
        Pyram5 => &[&[0, 3, 2, 1], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]],
        Hexa8 => &[
            &[0, 3, 2, 1],
            &[0, 1, 5, 4],
            &[1, 2, 6, 5],
            &[2, 3, 7, 6],
            &[3, 0, 4, 7],
            &[4, 5, 6, 7],
        ],
        _ => &[],
    };
    let face = |corners: &&[usize]| {
        let mut nodes = corners.to_vec();
        for (index, &from) in corners.iter().enumerate() {
            nodes.extend(nodes_amid(cell, &[from, corners[(index + 1) % corners.len()]]));
        }
        nodes.extend(nodes_amid(cell, corners));
        side(nodes, &[Tria3, Tria6, Tria7, Quad4, Quad8, Quad9])
    };
    corners.iter().map(face).collect()
}

/// The nodes that lie between exactly these corners.
fn nodes_amid(cell: CellType, corners: &[usize]) -> impl Iterator<Item = usize> {
    (0..cell.node_count()).filter(move |&node| {
        let between = cell.between(node);
        between.len() == corners.len() && between.iter().all(|corner| corners.contains(corner))
    })
}

fn side(nodes: Vec<usize>, candidates: &[CellType]) -> Side {
    let cell_type = candidates.iter().find(|candidate| candidate.node_count() == nodes.len());
    Side { cell_type: *cell_type.expect("every side is a cell"), nodes: nodes.leak() }
}
