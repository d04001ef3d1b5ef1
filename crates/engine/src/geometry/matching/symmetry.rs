//! The ways in which one cell can list its nodes.

use std::sync::OnceLock;

use crate::element::vector::{Vector, add, cross, dot, scale};
use crate::element::{CellType, MAX_NODES};
use crate::geometry::vector::gap;

/// A map of a reference cell onto itself.
#[derive(Debug)]
pub struct Symmetry {
    cell_type: CellType,
    /// Node `k` goes to node `nodes[k]`.
    pub nodes: Vec<usize>,
    /// Whether it reverses a segment, turns a face over, or turns a solid inside out.
    pub is_mirror: bool,
}

impl Symmetry {
    /// The identity comes first.
    pub fn all(cell_type: CellType) -> &'static [Self] {
        static ALL: [OnceLock<Vec<Symmetry>>; CellType::ALL.len()] =
            [const { OnceLock::new() }; CellType::ALL.len()];
        ALL[cell_type as usize].get_or_init(|| {
            let orders = corner_orders(cell_type);
            orders.iter().map(|corners| Self::of_corners(cell_type, corners)).collect()
        })
    }

    /// Where a point of the reference cell goes.
    pub fn carry(&self, point: Vector) -> Vector {
        carry(self.cell_type, &self.nodes, point)
    }

    fn of_corners(cell_type: CellType, corners: &[usize]) -> Self {
        let reference = cell_type.reference_nodes();
        let node_at = |&point: &Vector| {
            let image = carry(cell_type, corners, point);
            let distance = |node: &usize| gap(reference[*node], image);
            (0..reference.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
        };
        let mut gradients = [[0.0; 3]; MAX_NODES];
        cell_type.linear().shape_gradients(cell_type.centre(), &mut gradients);
        let mut axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        for (rank, axis) in axes.iter_mut().enumerate().take(cell_type.dimension()) {
            let terms =
                corners.iter().zip(gradients).map(|(&to, slope)| scale(reference[to], slope[rank]));
            *axis = terms.fold([0.0; 3], add);
        }
        let is_mirror = dot(cross(axes[0], axes[1]), axes[2]) < 0.0;
        Self { cell_type, nodes: reference.iter().map(node_at).collect(), is_mirror }
    }
}

fn carry(cell_type: CellType, order: &[usize], point: Vector) -> Vector {
    let mut weights = [0.0; MAX_NODES];
    cell_type.linear().shape(point, &mut weights);
    let corners =
        order[..cell_type.corner_count()].iter().map(|&to| cell_type.reference_nodes()[to]);
    corners.zip(weights).map(|(corner, weight)| scale(corner, weight)).fold([0.0; 3], add)
}

/// The orders of the corners that take edges to edges, in ascending order.
fn corner_orders(cell_type: CellType) -> Vec<Vec<usize>> {
    let mut is_edge = [[false; 8]; 8];
    for richer in CellType::ALL.into_iter().filter(|other| other.linear() == cell_type.linear()) {
        for node in 0..richer.node_count() {
            if let &[a, b] = richer.between(node) {
                is_edge[a][b] = true;
                is_edge[b][a] = true;
            }
        }
    }
    let count = cell_type.corner_count();
    let mut orders: Vec<Vec<usize>> = vec![Vec::new()];
    for corner in 0..count {
        let mut longer = Vec::new();
        for order in &orders {
            for image in (0..count).filter(|image| !order.contains(image)) {
                if (0..corner)
                    .all(|earlier| is_edge[earlier][corner] == is_edge[order[earlier]][image])
                {
                    longer.push([&order[..], &[image]].concat());
                }
            }
        }
        orders = longer;
    }
    orders
}
