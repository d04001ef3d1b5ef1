//! Each reference cell as triangles or tetrahedra.
//!
//! The cuts depend on no numbering, and two cells cut the face between them alike. So the simplices
//! of a mesh fill it with no gap, and those of a warped HEXA8 have its very volume.

use std::sync::LazyLock;

use crate::element::CellType::{self, Tetra4, Tria3, Tria6};
use crate::element::Side;
use crate::geometry::vector::{Vector, add, gap, scale};

/// Half as many pieces of a TETRA10, with the same outer faces. Their inner ones depend on the
/// numbering, so they serve for measures alone.
pub const EIGHT_OF_TETRA10: [[u8; 4]; 8] = [
    [0, 4, 6, 7],
    [4, 1, 5, 8],
    [6, 5, 2, 9],
    [7, 8, 9, 3],
    [4, 9, 5, 6],
    [4, 9, 6, 7],
    [4, 9, 7, 8],
    [4, 9, 8, 5],
];

pub struct Simplices {
    /// Reference coordinates: the nodes, then the centres of some faces and of the cell.
    pub vertices: Vec<Vector>,
    /// The cell's shape functions, `[vertex][node]`.
    pub shapes: Vec<f64>,
    /// All turn the same way. A triangle has the first three.
    pub corners: Vec<[u8; 4]>,
}

impl Simplices {
    /// A point or a segment has none.
    pub fn of(cell_type: CellType) -> &'static Self {
        static ALL: LazyLock<[Simplices; CellType::ALL.len()]> =
            LazyLock::new(|| CellType::ALL.map(Simplices::cut));
        &ALL[cell_type as usize]
    }

    fn cut(cell_type: CellType) -> Self {
        let vertices = cell_type.reference_nodes().to_vec();
        let mut made = Self { vertices, shapes: Vec::new(), corners: Vec::new() };
        if cell_type == Tetra4 {
            made.corners.push([0, 1, 2, 3]);
        } else {
            let apex = if cell_type.dimension() == 3 { made.vertex(cell_type.centre()) } else { 0 };
            for face in cell_type.faces() {
                let triangles = made.triangles(face);
                made.corners.extend(triangles.into_iter().map(|[a, b, c]| [a, b, c, apex]));
            }
        }
        made.shapes = vec![0.0; made.vertices.len() * cell_type.node_count()];
        for (row, &vertex) in made.shapes.chunks_mut(cell_type.node_count()).zip(&made.vertices) {
            cell_type.shape(vertex, row);
        }
        made
    }

    fn triangles(&mut self, face: &Side) -> Vec<[u8; 3]> {
        let node = |position: usize| face.nodes[position] as u8;
        match face.cell_type {
            Tria3 => return vec![[0, 1, 2].map(node)],
            Tria6 => {
                return [[0, 3, 5], [1, 4, 3], [2, 5, 4], [3, 4, 5]]
                    .map(|own| own.map(node))
                    .into();
            }
            _ => {}
        }
        let count = face.cell_type.corner_count();
        let mut rim = Vec::new();
        for corner in 0..count {
            rim.push(node(corner));
            rim.extend((face.nodes.len() > count).then(|| node(count + corner)));
        }
        let sum = face.nodes[..count].iter().map(|&node| self.vertices[node]).fold([0.0; 3], add);
        let centre = self.vertex(scale(sum, 1.0 / count as f64));
        (0..rim.len()).map(|at| [rim[at], rim[(at + 1) % rim.len()], centre]).collect()
    }

    fn vertex(&mut self, point: Vector) -> u8 {
        let known = self.vertices.iter().position(|&own| gap(own, point) < 1e-9);
        known.unwrap_or_else(|| {
            self.vertices.push(point);
            self.vertices.len() - 1
        }) as u8
    }
}
