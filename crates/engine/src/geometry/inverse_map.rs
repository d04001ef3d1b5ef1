//! From a point in space to reference coordinates in one cell, which may be curved or distorted.

use crate::concept::Mesh;
use crate::element::vector::{Vector, add, cross, dot, norm, scale, sub};
use crate::element::{CellType, MAX_NODES};

const MOST_ITERATIONS: usize = 40;
/// Newton's method doubles its digits at each step, so after one this short nothing is left.
const LAST_STEP: f64 = 1e-7;
/// Further outside than this, in reference coordinates, a cell's polynomials mean nothing.
const FURTHEST: f64 = 4.0;

/// A cell with its nodes taken relative to a point, so that no digits are lost far from the origin.
#[derive(Clone)]
pub struct LocalCell {
    pub cell_type: CellType,
    nodes: [Vector; MAX_NODES],
}

impl LocalCell {
    #[inline]
    pub fn new(mesh: &Mesh, axes: [&[f64]; 3], cell: usize, point: Vector) -> Self {
        let (mut nodes, (cell_type, numbers)) = ([[0.0; 3]; MAX_NODES], mesh.topology().cell(cell));
        for (slot, &node) in nodes.iter_mut().zip(numbers) {
            let node = node as usize;
            *slot = sub([axes[0][node], axes[1][node], axes[2][node]], point);
        }
        Self { cell_type, nodes }
    }

    fn nodes(&self) -> &[Vector] {
        &self.nodes[..self.cell_type.node_count()]
    }

    pub fn size(&self) -> f64 {
        let spans = self.nodes().iter().map(|&node| sub(node, self.nodes[0]));
        spans.map(|span| dot(span, span)).fold(0.0, f64::max).sqrt()
    }

    /// From the point to the place at these reference coordinates.
    pub fn offset(&self, at: Vector) -> Vector {
        let mut shape = [0.0; MAX_NODES];
        self.cell_type.shape(at, &mut shape[..self.cell_type.node_count()]);
        self.nodes()
            .iter()
            .zip(shape)
            .fold([0.0; 3], |sum, (&node, weight)| add(sum, scale(node, weight)))
    }

    /// The reference coordinates of the point, or of its foot on a line or a surface, without
    /// regard to the cell's limits. `None` if the iteration does not settle.
    pub fn solve(&self, at: Vector) -> Option<Vector> {
        self.iterate(at, |_| FURTHEST)
    }

    /// Likewise from the centre, but it gives up once the point is outside by more than the
    /// last step, which later steps seldom make up for.
    pub fn solve_if_inside(&self) -> Option<Vector> {
        self.iterate(self.cell_type.centre(), |step| step.clamp(LAST_STEP, FURTHEST))
    }

    /// `reach` tells from a step's length how far outside the iteration may be.
    #[inline]
    fn iterate(&self, mut at: Vector, reach: impl Fn(f64) -> f64) -> Option<Vector> {
        let mut gradients = [[0.0; 3]; MAX_NODES];
        for _ in 0..MOST_ITERATIONS {
            self.cell_type.shape_gradients(at, &mut gradients[..self.cell_type.node_count()]);
            let mut tangents = [[0.0; 3]; 3];
            for (&node, gradient) in self.nodes().iter().zip(&gradients) {
                (0..3).for_each(|along| {
                    tangents[along] = add(tangents[along], scale(node, gradient[along]))
                });
            }
            let ([u, v, w], gap) = (tangents, self.offset(at));
            let step = match self.cell_type.dimension() {
                0 => return Some(at),
                1 => [dot(u, gap) / dot(u, u), 0.0, 0.0],
                dimension => {
                    let w = if dimension == 2 { cross(u, v) } else { w };
                    let rows = [
                        cross(v, w),
                        cross(w, u),
                        if dimension == 2 { [0.0; 3] } else { cross(u, v) },
                    ];
                    scale(
                        [dot(rows[0], gap), dot(rows[1], gap), dot(rows[2], gap)],
                        1.0 / dot(u, rows[0]),
                    )
                }
            };
            let length = norm(step);
            at = sub(at, scale(step, (1.0 / length).min(1.0)));
            if !length.is_finite() || excess(self.cell_type, at) > reach(length) {
                return None;
            }
            if length < LAST_STEP {
                return Some(at);
            }
        }
        None
    }

    /// The reference coordinates of the cell's nearest point, and its distance.
    pub fn nearest(&self) -> (Vector, f64) {
        let cell_type = self.cell_type;
        let (centre, reference) = (cell_type.centre(), cell_type.reference_nodes());
        let closest = (0..cell_type.node_count())
            .min_by(|&a, &b| norm(self.nodes[a]).total_cmp(&norm(self.nodes[b])));
        let closest = closest.unwrap_or(0);
        let mut best = (reference[closest], norm(self.nodes[closest]));
        // A strongly distorted cell can lead the iteration astray from its centre.
        let starts = [centre, add(scale(reference[closest], 0.8), scale(centre, 0.2))];
        let inside = starts
            .into_iter()
            .filter_map(|start| self.solve(start))
            .find(|&at| excess(cell_type, at) <= 0.0);
        if let Some(at) = inside {
            let distance = norm(self.offset(at));
            if distance <= best.1 {
                return (at, distance);
            }
        }
        for side in cell_type.sides() {
            let mut local = Self { cell_type: side.cell_type, nodes: [[0.0; 3]; MAX_NODES] };
            local
                .nodes
                .iter_mut()
                .zip(side.nodes)
                .for_each(|(slot, &node)| *slot = self.nodes[node]);
            let (at, distance) = local.nearest();
            if distance < best.1 {
                // The side's own shape functions also place the point in the reference cell.
                local
                    .nodes
                    .iter_mut()
                    .zip(side.nodes)
                    .for_each(|(slot, &node)| *slot = reference[node]);
                best = (local.offset(at), distance);
            }
        }
        best
    }
}

/// How far reference coordinates lie outside the reference cell. It is negative inside.
#[inline]
pub fn excess(cell_type: CellType, [x, y, z]: Vector) -> f64 {
    let limits = match cell_type.linear() {
        CellType::Seg2 => [x.abs() - 1.0; 4],
        CellType::Tria3 => [-x, -y, x + y - 1.0, -x],
        CellType::Quad4 => [x.abs() - 1.0, y.abs() - 1.0, -1.0, -1.0],
        CellType::Tetra4 => [-x, -y, -z, x + y + z - 1.0],
        CellType::Penta6 => [x.abs() - 1.0, -y, -z, y + z - 1.0],
        CellType::Pyram5 => [-z, x.abs() + y.abs() + z - 1.0, -1.0, -1.0],
        CellType::Hexa8 => [x.abs() - 1.0, y.abs() - 1.0, z.abs() - 1.0, -1.0],
        _ => [0.0; 4],
    };
    limits.into_iter().fold(f64::MIN, |most, limit| if limit > most { limit } else { most })
}
