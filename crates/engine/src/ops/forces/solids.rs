//! The integral of B' σ over solid cells, several side by side.

use itertools::izip;

use crate::element::Family;
use crate::element::vector::{Vector, cross, dot};
use crate::geometry::node_rows::Rows;
use crate::geometry::side_by_side::{
    Lanes, Vectors, WIDTH, ZEROS, add_multiple, each_batch, of_lane,
};

/// A cell is left to the general path where its tangents span less than this share of the product
/// of their lengths, squared.
const NEARLY_FLAT: f64 = 1e-20;

/// Writes the forces `[cell][node]` of `cells`, whose stress is XX YY ZZ XY XZ YZ, each
/// `[cell][point]`. Returns false, with the forces half written, if a cell may be flat.
pub fn write_forces(
    family: &Family,
    coordinates: &Rows<'_, 4>,
    cells: &[u32],
    stress: &[Vec<f64>],
    forces: &mut [Vector],
) -> bool {
    let (count, points) = (family.cell_type.node_count(), family.len());
    let mut tensors = vec![[[0.0; WIDTH]; 6]; points];
    let (mut tractions, mut sums) = (vec![[ZEROS; 3]; points], vec![ZEROS; count]);
    each_batch(family, coordinates, cells, |batch| {
        let (start, end) = (batch.cells.start, batch.cells.end);
        for (slot, values) in (0..6).zip(stress) {
            let cells = values[start * points..end * points].chunks_exact(points);
            for (lane, values) in (0..WIDTH).zip(cells) {
                for (tensor, &value) in tensors.iter_mut().zip(values) {
                    tensor[slot][lane] = value;
                }
            }
        }
        let mut doubts = [0.0; WIDTH];
        for (slopes, tensor, &weight, tractions) in
            izip!(&batch.slopes, &tensors, &family.weights, &mut tractions)
        {
            find_tractions(slopes, tensor, weight, tractions, &mut doubts);
        }
        add_up(&tractions, family.gradients(), &mut sums);
        let cells = forces[start * count..end * count].chunks_exact_mut(count);
        for (lane, forces) in (0..WIDTH).zip(cells) {
            for (force, sum) in forces.iter_mut().zip(&sums) {
                *force = of_lane(sum, lane);
            }
        }
        doubts[..end - start].iter().all(|&doubt| doubt == 0.0)
    })
}

/// At one point, the force for a unit slope along each reference axis. It raises the `doubts` of
/// the cells that may be flat there.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn find_tractions(
    slopes: &[Vectors; 3],
    tensor: &[Lanes; 6],
    weight: f64,
    tractions: &mut [Vectors; 3],
    doubts: &mut Lanes,
) {
    let ([x, y, z], [xx, yy, zz, xy, xz, yz]) = (slopes, tensor);
    for lane in 0..WIDTH {
        let tangent = |axis: usize| [x[axis][lane], y[axis][lane], z[axis][lane]];
        let (u, v, w) = (tangent(0), tangent(1), tangent(2));
        let normals = [cross(v, w), cross(w, u), cross(u, v)];
        let volume = dot(u, normals[0]);
        let is_sound = volume * volume > NEARLY_FLAT * dot(u, u) * dot(v, v) * dot(w, w);
        doubts[lane] += if is_sound { 0.0 } else { 1.0 };
        // The volume of the weight cancels that of the inverse map, but for its sign.
        let weight = weight * 1.0_f64.copysign(volume);
        let rows = [
            [xx[lane], xy[lane], xz[lane]],
            [xy[lane], yy[lane], yz[lane]],
            [xz[lane], yz[lane], zz[lane]],
        ];
        for along in 0..3 {
            for axis in 0..3 {
                tractions[along][axis][lane] = weight * dot(rows[axis], normals[along]);
            }
        }
    }
}

/// Each node's force, by the `gradients` `[point][node]` of its shape function.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn add_up(tractions: &[[Vectors; 3]], gradients: &[Vector], forces: &mut [Vectors]) {
    let count = forces.len();
    for (node, force) in forces.iter_mut().enumerate() {
        let mut sums = ZEROS;
        for (point, tractions) in tractions.iter().enumerate() {
            for (traction, slope) in tractions.iter().zip(gradients[point * count + node]) {
                for axis in 0..3 {
                    add_multiple(&mut sums[axis], &traction[axis], slope);
                }
            }
        }
        *force = sums;
    }
}
