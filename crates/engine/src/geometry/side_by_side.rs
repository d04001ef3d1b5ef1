//! Cells of one type side by side, so that each step of their maps is one vector instruction.
//!
//! No cell's numbers depend on its neighbours in the batch.

use super::cell_map::Jacobian;
use super::node_rows::Rows;
use super::quadrature::Point;
use super::vector::Vector;
use crate::element::{Family, MAX_NODES};

/// Cells in a batch: one AVX2 register.
pub const WIDTH: usize = 4;

/// One number for each cell of a batch.
pub type Lanes = [f64; WIDTH];
/// `[axis][cell]`.
pub type Vectors = [Lanes; 3];
pub const ZEROS: Vectors = [[0.0; WIDTH]; 3];

pub struct Batch {
    origins: Vectors,
    /// Less each cell's first node, so that no digits are lost far from zero.
    nodes: [Vectors; MAX_NODES],
    node_count: usize,
}

impl Batch {
    pub fn new(family: &Family) -> Self {
        let node_count = family.cell_type.node_count();
        Self { origins: ZEROS, nodes: [ZEROS; MAX_NODES], node_count }
    }

    /// `cells` is `[cell][node]`, for up to [`WIDTH`] cells. The last one fills the lanes left over.
    /// `read` gives a node's position, or any other vector to differentiate.
    #[inline(always)]
    pub fn load(&mut self, cells: &[u32], read: impl Fn(u32) -> Vector) {
        let count = self.node_count;
        let own = |lane: usize| &cells[(lane * count).min(cells.len() - count)..][..count];
        let [a, b, c, d] = [own(0), own(1), own(2), own(3)];
        let origins = across([read(a[0]), read(b[0]), read(c[0]), read(d[0])]);
        self.origins = origins;
        for (node, slot) in self.nodes[..count].iter_mut().enumerate() {
            let found = across([read(a[node]), read(b[node]), read(c[node]), read(d[node])]);
            for axis in 0..3 {
                slot[axis] = lanes(|lane| found[axis][lane] - origins[axis][lane]);
            }
        }
    }

    /// Along each reference axis, where the shape functions have these gradients.
    #[inline(always)]
    pub fn tangents(&self, slopes: &[Vector]) -> [Vectors; 3] {
        let [mut u, mut v, mut w] = [ZEROS; 3];
        for (node, slope) in self.nodes.iter().zip(slopes) {
            add_multiple(&mut u, node, slope[0]);
            add_multiple(&mut v, node, slope[1]);
            add_multiple(&mut w, node, slope[2]);
        }
        [u, v, w]
    }

    /// Where the shape functions have these values.
    #[inline(always)]
    fn positions(&self, shapes: &[f64]) -> Vectors {
        let mut sums = ZEROS;
        for (node, &shape) in self.nodes.iter().zip(shapes) {
            add_multiple(&mut sums, node, shape);
        }
        add_multiple(&mut sums, &self.origins, 1.0);
        sums
    }
}

#[inline(always)]
pub fn lanes(of_lane: impl Fn(usize) -> f64) -> Lanes {
    [of_lane(0), of_lane(1), of_lane(2), of_lane(3)]
}

#[inline(always)]
fn across([a, b, c, d]: [Vector; WIDTH]) -> Vectors {
    [[a[0], b[0], c[0], d[0]], [a[1], b[1], c[1], d[1]], [a[2], b[2], c[2], d[2]]]
}

#[inline(always)]
pub fn add_multiple(sums: &mut Vectors, vectors: &Vectors, factor: f64) {
    for axis in 0..3 {
        sums[axis] = lanes(|lane| factor.mul_add(vectors[axis][lane], sums[axis][lane]));
    }
}

#[inline(always)]
pub fn dots(a: &Vectors, b: &Vectors) -> Lanes {
    lanes(|lane| a[0][lane] * b[0][lane] + a[1][lane] * b[1][lane] + a[2][lane] * b[2][lane])
}

#[inline(always)]
pub fn crosses(a: &Vectors, b: &Vectors) -> Vectors {
    let part = |i: usize, j: usize| lanes(|lane| a[i][lane] * b[j][lane] - a[j][lane] * b[i][lane]);
    [part(1, 2), part(2, 0), part(0, 1)]
}

/// Shows `visit` the family's points in many cells, cell by cell, each with its rank among them all.
/// `cells` is `[cell][node]`.
#[inline]
pub fn each_point(
    family: &Family,
    coordinates: &Rows<'_, 4>,
    cells: &[u32],
    mut visit: impl FnMut(usize, &Point),
) {
    let (count, dimension) = (family.cell_type.node_count(), family.cell_type.dimension());
    let (all_shapes, all_slopes) = (family.interpolation(), family.gradients());
    let (mut batch, mut maps) = (Batch::new(family), vec![[ZEROS; 4]; family.len()]);
    let mut place = 0;
    for (rank, own) in cells.chunks(WIDTH * count).enumerate() {
        coordinates.prefetch_ahead(cells, rank * WIDTH * count, own.len());
        map_points(&mut batch, family, coordinates, own, &mut maps);
        for lane in 0..(own.len() / count).min(WIDTH) {
            let own = |[x, y, z]: &Vectors| [x[lane], y[lane], z[lane]];
            for (rank, ([u, v, w, at], weight)) in maps.iter().zip(&family.weights).enumerate() {
                let jacobian = Jacobian::of_tangents(dimension, [own(u), own(v), own(w)]);
                let point = Point {
                    position: own(at),
                    weight: weight * jacobian.measure(),
                    shapes: &all_shapes[rank * count..][..count],
                    jacobian,
                    slopes: &all_slopes[rank * count..][..count],
                };
                visit(place, &point);
                place += 1;
            }
        }
    }
}

/// Writes the three tangents and the position at each point.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn map_points(
    batch: &mut Batch,
    family: &Family,
    coordinates: &Rows<'_, 4>,
    cells: &[u32],
    maps: &mut [[Vectors; 4]],
) {
    batch.load(
        cells,
        #[inline(always)]
        |node| coordinates.point(node),
    );
    let (count, shapes, slopes) = (batch.node_count, family.interpolation(), family.gradients());
    for (rank, map) in maps.iter_mut().enumerate() {
        let [u, v, w] = batch.tangents(&slopes[rank * count..][..count]);
        *map = [u, v, w, batch.positions(&shapes[rank * count..][..count])];
    }
}

/// Writes the tangents alone. Inlined beside their determinant, they would have their lanes shuffled.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn find_tangents(batch: &Batch, family: &Family, tangents: &mut [[Vectors; 3]]) {
    for (own, slopes) in tangents.iter_mut().zip(family.gradients().chunks_exact(batch.node_count))
    {
        *own = batch.tangents(slopes);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::concept::Buffer;
    use crate::element::CellType;
    use crate::geometry::node_rows::NodeRows;
    use crate::geometry::quadrature::points;

    #[test]
    fn a_batch_has_the_points_of_its_cells_taken_one_by_one() {
        for cell_type in CellType::ALL.into_iter().filter(|own| own.dimension() > 0) {
            let (family, reference) = (cell_type.family(), cell_type.reference_nodes());
            // A whole batch and a short one, each cell bent in its own way.
            let node_count = (WIDTH + 3) * reference.len();
            let axes = [0, 1, 2].map(|axis| {
                let bent = |node: usize| {
                    reference[node % reference.len()][axis]
                        + 0.05 * ((3 * node + axis) as f64).sin()
                };
                Vec::from_iter((0..node_count).map(|node| 40.0 + bent(node)))
            });
            let rows = NodeRows::new(axes.clone().map(Buffer::from));
            let axes = axes.each_ref().map(Vec::as_slice);
            let cells = Vec::from_iter(0..node_count as u32);
            let one_by_one = cells.chunks(reference.len());
            let mut expected =
                one_by_one.flat_map(|nodes| points(&family, axes, nodes)).enumerate();
            each_point(&family, &rows.view(), &cells, |place, found| {
                let (rank, point) = expected.next().unwrap();
                let numbers = |own: &Point| {
                    [own.jacobian.tangents.as_flattened(), &own.position, &[own.weight]].concat()
                };
                assert_eq!((place, found.shapes, found.slopes), (rank, point.shapes, point.slopes));
                for (a, b) in numbers(found).into_iter().zip(numbers(&point)) {
                    assert!((a - b).abs() < 1e-13, "{cell_type}: {a} and {b}");
                }
            });
            assert!(expected.next().is_none());
        }
    }
}
