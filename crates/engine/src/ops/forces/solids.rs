//! The integral of B' σ over solid cells, several side by side.

use crate::element::vector::Vector;
use crate::element::{Family, MAX_NODES};
use crate::geometry::node_rows::Rows;
use crate::geometry::side_by_side::{
    Batch, Lanes, Vectors, WIDTH, ZEROS, add_multiple, crosses, dots, lanes,
};

/// A cell is left to the general path where its tangents span less than this share of the product
/// of their lengths, squared.
const NEARLY_FLAT: f64 = 1e-20;

/// Writes the forces `[cell][node]` of `cells`, whose stress is XX YY ZZ XY XZ YZ, each
/// `[cell][point]`. Returns false, with the forces half written, if a cell may be flat.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn write_forces(
    family: &Family,
    coordinates: &Rows<'_, 4>,
    cells: &[u32],
    stress: &[Vec<f64>],
    forces: &mut [Vector],
) -> bool {
    let (count, points) = (family.cell_type.node_count(), family.len());
    let (mut batch, mut all_sums) = (Batch::new(family), [ZEROS; MAX_NODES]);
    let (sums, all_slopes) = (&mut all_sums[..count], family.gradients());
    let batches = cells.chunks(WIDTH * count).zip(forces.chunks_mut(WIDTH * count));
    for (rank, (own, forces)) in batches.enumerate() {
        coordinates.prefetch_ahead(cells, rank * WIDTH * count, own.len());
        batch.load(
            own,
            #[inline(always)]
            |node| coordinates.point(node),
        );
        sums.fill(ZEROS);
        let last = own.len() / count - 1;
        for (point, weight) in family.weights.iter().enumerate() {
            let slopes = &all_slopes[point * count..][..count];
            let [u, v, w] = batch.tangents(slopes);
            let normals = [crosses(&v, &w), crosses(&w, &u), crosses(&u, &v)];
            let volumes = dots(&u, &normals[0]);
            if !are_sound(volumes, [dots(&u, &u), dots(&v, &v), dots(&w, &w)]) {
                return false;
            }
            // The volume of the weight cancels that of the inverse map, but for its sign.
            let weights = lanes(|lane| weight * 1.0_f64.copysign(volumes[lane]));
            let mut tensor = [[0.0; WIDTH]; 6];
            for (part, values) in tensor.iter_mut().zip(stress) {
                let found = lanes(|lane| values[(rank * WIDTH + lane.min(last)) * points + point]);
                *part = lanes(|lane| weights[lane] * found[lane]);
            }
            let along_u = tractions(&tensor, &normals[0]);
            let along_v = tractions(&tensor, &normals[1]);
            let along_w = tractions(&tensor, &normals[2]);
            for (sum, slope) in sums.iter_mut().zip(slopes) {
                add_multiple(sum, &along_u, slope[0]);
                add_multiple(sum, &along_v, slope[1]);
                add_multiple(sum, &along_w, slope[2]);
            }
        }
        for (lane, forces) in (0..WIDTH).zip(forces.chunks_exact_mut(count)) {
            for (force, [x, y, z]) in forces.iter_mut().zip(&*sums) {
                *force = [x[lane], y[lane], z[lane]];
            }
        }
    }
    true
}

/// The others are the squares of the tangents' lengths.
#[inline(always)]
fn are_sound(volumes: Lanes, [u, v, w]: [Lanes; 3]) -> bool {
    let margins =
        lanes(|lane| volumes[lane] * volumes[lane] - NEARLY_FLAT * u[lane] * v[lane] * w[lane]);
    margins.iter().fold(true, |all, &margin| all & (margin > 0.0))
}

#[inline(always)]
fn tractions(&[xx, yy, zz, xy, xz, yz]: &[Lanes; 6], normals: &Vectors) -> Vectors {
    [dots(&[xx, xy, xz], normals), dots(&[xy, yy, yz], normals), dots(&[xz, yz, zz], normals)]
}
