//! The integration points of a cell in space.

use super::cell_map::{CellMap, Jacobian};
use super::node_rows::Rows;
use super::vector::{Vector, add};
use crate::element::{Family, MAX_NODES};

/// So many cells fill a vector register.
pub const ABREAST: usize = 4;

type Lanes = [f64; ABREAST];

/// One point of a family, in one cell.
pub struct Point<'a> {
    pub position: Vector,
    /// The length, area or volume that it stands for.
    pub weight: f64,
    /// The value of each node's shape function.
    pub shapes: &'a [f64],
    pub jacobian: Jacobian,
    /// The shape functions' derivatives by the reference coordinates.
    pub slopes: &'a [Vector],
}

/// The family's points, in order, in the cell that has these nodes. `axes` are the mesh's.
#[inline]
pub fn points<'a>(
    family: &'a Family,
    axes: [&[f64]; 3],
    nodes: &[u32],
) -> impl Iterator<Item = Point<'a>> + use<'a> {
    let origin = axes.map(|axis| axis[nodes[0] as usize]);
    let map = CellMap::of_nodes(family.cell_type, axes, nodes);
    let shapes = family.interpolation().chunks_exact(nodes.len());
    let slopes = family.gradients().chunks_exact(nodes.len());
    itertools::izip!(&family.weights, shapes, slopes).map(move |(weight, shapes, slopes)| {
        let jacobian = map.jacobian_by(slopes);
        let position = add(origin, map.position_by(shapes));
        Point { position, weight: weight * jacobian.measure(), shapes, jacobian, slopes }
    })
}

impl Point<'_> {
    /// The gradient in space of each node's shape function. `None` where the cell is flat.
    #[inline]
    pub fn shape_gradients(&self) -> Option<impl Iterator<Item = Vector>> {
        let to_space = self.jacobian.gradient_map()?;
        Some(self.slopes.iter().map(move |&slopes| to_space(slopes)))
    }
}

/// A few solids of one type, one in each lane of a vector.
#[derive(Default)]
pub struct Solids {
    /// `[node][axis][cell]`, from each cell's first node.
    nodes: [[Lanes; 3]; MAX_NODES],
    /// `[point][reference axis][axis][cell]`.
    tangents: Vec<[[Lanes; 3]; 3]>,
}

impl Solids {
    /// Each cell has `count` of the nodes. If there are too few cells, the last fills the lanes.
    #[inline(always)]
    pub fn read(&mut self, coordinates: &Rows<'_, 4>, nodes: &[u32], count: usize) {
        let starts: [usize; ABREAST] = std::array::from_fn(|lane| lane * count);
        let cells = starts.map(|start| &nodes[start.min(nodes.len() - count)..][..count]);
        let origins = cells.map(|own| coordinates.row(own[0]));
        for (position, node) in self.nodes[..count].iter_mut().enumerate() {
            for lane in 0..ABREAST {
                let point = coordinates.row(cells[lane][position]);
                (0..3).for_each(|axis| node[axis][lane] = point[axis] - origins[lane][axis]);
            }
        }
    }

    /// The Jacobian's, `[point][cell]`.
    #[inline(always)]
    pub fn determinants(&mut self, family: &Family, out: &mut [Lanes]) {
        self.tangents.resize(family.len(), Default::default());
        let nodes = &self.nodes[..family.cell_type.node_count()];
        find_tangents(nodes, family.gradients(), &mut self.tangents);
        for ([u, v, w], out) in self.tangents.iter().zip(out) {
            for lane in 0..ABREAST {
                let minor = |a: usize, b: usize| v[a][lane] * w[b][lane] - v[b][lane] * w[a][lane];
                out[lane] =
                    u[0][lane] * minor(1, 2) + u[1][lane] * minor(2, 0) + u[2][lane] * minor(0, 1);
            }
        }
    }
}

/// A function of its own, since beside the determinant the compiler shuffles the lanes.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn find_tangents(nodes: &[[Lanes; 3]], slopes: &[Vector], out: &mut [[[Lanes; 3]; 3]]) {
    for (slopes, out) in slopes.chunks_exact(nodes.len()).zip(out) {
        let mut tangents = [[[0.0; ABREAST]; 3]; 3];
        for (node, slopes) in nodes.iter().zip(slopes) {
            for along in 0..3 {
                for axis in 0..3 {
                    for lane in 0..ABREAST {
                        let sum = &mut tangents[along][axis][lane];
                        *sum = slopes[along].mul_add(node[axis][lane], *sum);
                    }
                }
            }
        }
        *out = tangents;
    }
}
