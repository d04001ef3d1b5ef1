//! Cells of one type side by side, so that each step of their maps is a few vector instructions.
//!
//! No cell's numbers depend on its neighbours in the batch. Each step is a function of its own,
//! from arrays to arrays: inlined together, they are compiled one number at a time.

use std::ops::Range;

use super::cell_map::Jacobian;
use super::node_rows::Rows;
use super::quadrature::Point;
use super::vector::Vector;
use crate::element::Family;

/// Cells in a batch. The sums of three rows of them fill twelve of AVX2's sixteen registers.
pub const WIDTH: usize = 16;

/// One number for each cell of a batch.
pub type Lanes = [f64; WIDTH];
/// `[axis][cell]`.
pub type Vectors = [Lanes; 3];
pub const ZEROS: Vectors = [[0.0; WIDTH]; 3];

/// The nodal columns of some cells: X, Y, Z, and then any to differentiate. Lanes past the last cell
/// hold numbers with no meaning.
pub struct Batch<const COLUMNS: usize> {
    /// Their ranks among all the cells.
    pub cells: Range<usize>,
    /// `[point][column]`: the derivatives by the three reference coordinates.
    pub slopes: Vec<[Vectors; COLUMNS]>,
    /// Each cell's first node.
    origins: [Lanes; COLUMNS],
    /// `[node][column]`, less the origins, so that no digits are lost far from zero.
    nodes: Vec<[Lanes; COLUMNS]>,
}

/// Shows `visit` the batches of `cells`, which is `[cell][node]`, for as long as it returns true.
/// Returns whether it has seen them all.
#[inline]
pub fn each_batch<const COLUMNS: usize, const LANES: usize>(
    family: &Family,
    nodal: &Rows<'_, LANES>,
    cells: &[u32],
    mut visit: impl FnMut(&Batch<COLUMNS>) -> bool,
) -> bool {
    let count = family.cell_type.node_count();
    let mut batch = Batch {
        cells: 0..0,
        slopes: vec![[ZEROS; COLUMNS]; family.len()],
        origins: [[0.0; WIDTH]; COLUMNS],
        nodes: vec![[[0.0; WIDTH]; COLUMNS]; count],
    };
    let mut batches = cells.chunks(WIDTH * count).peekable();
    while let Some(own) = batches.next() {
        batch.cells = batch.cells.end..batch.cells.end + own.len() / count;
        load(nodal, own, &mut batch.origins, &mut batch.nodes);
        let next = batches.peek().filter(|_| nodal.is_packed()).copied().unwrap_or_default();
        differentiate(&batch.nodes, family.gradients(), &mut batch.slopes, (nodal, next));
        if !visit(&batch) {
            return false;
        }
    }
    true
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn load<const COLUMNS: usize, const LANES: usize>(
    nodal: &Rows<'_, LANES>,
    cells: &[u32],
    origins: &mut [Lanes; COLUMNS],
    nodes: &mut [[Lanes; COLUMNS]],
) {
    for (lane, own) in (0..WIDTH).zip(cells.chunks_exact(nodes.len())) {
        let first = nodal.row(own[0]);
        for column in 0..COLUMNS {
            origins[column][lane] = first[column];
        }
        for (slots, &node) in nodes[1..].iter_mut().zip(&own[1..]) {
            let row = nodal.row(node);
            for column in 0..COLUMNS {
                slots[column][lane] = row[column] - first[column];
            }
        }
    }
}

/// `gradients` is `[point][node]`. Meanwhile it asks for the nodes of the `next` batch.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn differentiate<const COLUMNS: usize, const LANES: usize>(
    nodes: &[[Lanes; COLUMNS]],
    gradients: &[Vector],
    slopes: &mut [[Vectors; COLUMNS]],
    next: (&Rows<'_, LANES>, &[u32]),
) {
    let (nodal, next) = next;
    let mut later = next.chunks(next.len().div_ceil(3 * slopes.len()).max(1));
    let together = if COLUMNS.is_multiple_of(3) { 3 } else { 2 };
    for (slopes, gradients) in slopes.iter_mut().zip(gradients.chunks_exact(nodes.len())) {
        for axis in 0..3 {
            nodal.prefetch(later.next().unwrap_or_default());
            for first in (0..COLUMNS).step_by(together) {
                let mut sums = ZEROS;
                for (node, gradient) in nodes[1..].iter().zip(&gradients[1..]) {
                    for column in 0..together {
                        add_multiple(&mut sums[column], &node[first + column], gradient[axis]);
                    }
                }
                for column in 0..together {
                    slopes[first + column][axis] = sums[column];
                }
            }
        }
    }
}

#[inline(always)]
pub fn add_multiple(sums: &mut Lanes, values: &Lanes, factor: f64) {
    for lane in 0..WIDTH {
        sums[lane] = factor.mul_add(values[lane], sums[lane]);
    }
}

/// One cell's vector.
#[inline(always)]
pub fn of_lane([x, y, z]: &Vectors, lane: usize) -> Vector {
    [x[lane], y[lane], z[lane]]
}

/// `shapes` is `[point][node]`.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn find_positions(batch: &Batch<3>, shapes: &[f64], positions: &mut [Vectors]) {
    for (position, shapes) in positions.iter_mut().zip(shapes.chunks_exact(batch.nodes.len())) {
        let mut sums = ZEROS;
        for (node, &shape) in batch.nodes[1..].iter().zip(&shapes[1..]) {
            for axis in 0..3 {
                add_multiple(&mut sums[axis], &node[axis], shape);
            }
        }
        for (sums, origins) in sums.iter_mut().zip(&batch.origins) {
            add_multiple(sums, origins, 1.0);
        }
        *position = sums;
    }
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
    let mut positions = vec![ZEROS; family.len()];
    each_batch(family, coordinates, cells, |batch| {
        find_positions(batch, all_shapes, &mut positions);
        for (lane, cell) in (0..WIDTH).zip(batch.cells.clone()) {
            let points = itertools::izip!(&batch.slopes, &positions, &family.weights);
            for (rank, ([x, y, z], position, weight)) in points.enumerate() {
                let tangent = |axis: usize| [x[axis][lane], y[axis][lane], z[axis][lane]];
                let jacobian =
                    Jacobian::of_tangents(dimension, [tangent(0), tangent(1), tangent(2)]);
                let point = Point {
                    position: of_lane(position, lane),
                    weight: weight * jacobian.measure(),
                    shapes: &all_shapes[rank * count..][..count],
                    jacobian,
                    slopes: &all_slopes[rank * count..][..count],
                };
                visit(cell * family.len() + rank, &point);
            }
        }
        true
    });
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
