//! Gradients at the Gauss points or the nodes of solid cells, several cells side by side.

use itertools::izip;

use super::slopes::Gradient;
use crate::element::Family;
use crate::element::vector::{cross, dot};
use crate::geometry::node_rows::Rows;
use crate::geometry::side_by_side::{
    Batch, Lanes, Vectors, WIDTH, ZEROS, add_multiple, each_batch, of_lane,
};

/// A cell is left to the general path where its volume is below this share of the cube of its
/// longest tangent, squared.
const NEARLY_FLAT: f64 = 1e-22;

/// Writes the gradients `[cell][point]`. Each of the `nodal` rows is a position, and then a scalar
/// (4 columns), which has the first row only, or a vector (6).
/// Returns false, with the gradients half written, if a cell may be flat,
/// or if its volume at one point is not above the share `least` of that at another.
pub fn write_gradients<const COLUMNS: usize, const LANES: usize>(
    family: &Family,
    nodal: &Rows<'_, LANES>,
    cells: &[u32],
    least: Option<f64>,
    out: &mut [Gradient],
) -> bool {
    let points = family.len();
    let (mut gradients, mut volumes) = (vec![[ZEROS; 3]; points], vec![[0.0; WIDTH]; points]);
    each_batch(family, nodal, cells, |batch: &Batch<COLUMNS>| {
        for (slopes, gradients, volumes) in izip!(&batch.slopes, &mut gradients, &mut volumes) {
            in_space(slopes, gradients, volumes);
        }
        let out = &mut out[batch.cells.start * points..batch.cells.end * points];
        for (lane, out) in (0..WIDTH).zip(out.chunks_exact_mut(points)) {
            for (slot, gradients) in out.iter_mut().zip(&gradients) {
                for row in 0..COLUMNS - 3 {
                    slot[row] = of_lane(&gradients[row], lane);
                }
            }
        }
        are_sound(&volumes, least)[..batch.cells.len()].iter().all(|&margin| margin > 0.0)
    })
}

/// Positive for each cell that is.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn are_sound(volumes: &[Lanes], least: Option<f64>) -> Lanes {
    let (mut lowest, mut highest) = ([f64::INFINITY; WIDTH], [0.0; WIDTH]);
    for own in volumes {
        for lane in 0..WIDTH {
            let upright = own[lane] * 1.0_f64.copysign(volumes[0][lane]);
            let size = if least.is_some() { upright } else { upright.abs() };
            lowest[lane] = if size < lowest[lane] { size } else { lowest[lane] };
            highest[lane] = if size > highest[lane] { size } else { highest[lane] };
        }
    }
    add_multiple(&mut lowest, &highest, -least.unwrap_or(0.0));
    lowest
}

/// From the derivatives by the reference coordinates, at one point. The `volumes` are the Jacobian's
/// determinants, or 0 where a cell may be flat.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn in_space<const COLUMNS: usize>(
    slopes: &[Vectors; COLUMNS],
    gradients: &mut [Vectors; 3],
    volumes: &mut Lanes,
) {
    for lane in 0..WIDTH {
        let slope = |column: usize| of_lane(&slopes[column], lane);
        let (x, y, z) = (slope(0), slope(1), slope(2));
        let cofactors = [cross(y, z), cross(z, x), cross(x, y)];
        let (volume, square) = (dot(x, cofactors[0]), dot(x, x) + dot(y, y) + dot(z, z));
        let is_sound = volume * volume > NEARLY_FLAT * square * square * square;
        volumes[lane] = if is_sound { volume } else { 0.0 };
        let inverse = 1.0 / volume;
        for column in 3..COLUMNS {
            for axis in 0..3 {
                gradients[column - 3][axis][lane] = dot(slope(column), cofactors[axis]) * inverse;
            }
        }
    }
}
