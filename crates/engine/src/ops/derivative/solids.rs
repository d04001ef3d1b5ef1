//! Gradients at the Gauss points of solid cells, several cells side by side.

use super::slopes::Gradient;
use crate::element::Family;
use crate::geometry::node_rows::Rows;
use crate::geometry::side_by_side::{Batch, Vectors, WIDTH, ZEROS, crosses, dots, lanes};

/// A cell is left to the general path where its volume is below this share of the cube of its
/// longest tangent, squared.
const NEARLY_FLAT: f64 = 1e-22;

/// Writes the gradients `[cell][point]`. Each of the `nodal` rows is a position, and then a scalar
/// (4 lanes) or a vector (8). Returns false, with the gradients half written, if a cell may be flat.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn write_gradients<const LANES: usize>(
    family: &Family,
    nodal: &Rows<'_, LANES>,
    cells: &[u32],
    out: &mut [Gradient],
) -> bool {
    let (count, points) = (family.cell_type.node_count(), family.len());
    let (mut places, mut rises) = (Batch::new(family), Batch::new(family));
    let all_slopes = family.gradients();
    let batches = cells.chunks(WIDTH * count).zip(out.chunks_mut(WIDTH * points));
    for (rank, (own, out)) in batches.enumerate() {
        nodal.prefetch_ahead(cells, rank * WIDTH * count, own.len());
        places.load(
            own,
            #[inline(always)]
            |node| nodal.point(node),
        );
        rises.load(
            own,
            #[inline(always)]
            |node| {
                let row = nodal.row(node);
                let value = |lane: usize| row.get(lane).copied().unwrap_or(0.0);
                [value(3), value(4), value(5)]
            },
        );
        for point in 0..points {
            let slopes = &all_slopes[point * count..][..count];
            let Some([a, b, c]) = inverse(places.tangents(slopes)) else { return false };
            let [u, v, w] = rises.tangents(slopes);
            let mut gradients = [ZEROS; 3];
            for (row, gradient) in gradients.iter_mut().enumerate().take(LANES - 3) {
                let along = [u[row], v[row], w[row]];
                for (axis, part) in gradient.iter_mut().enumerate() {
                    *part = dots(&along, &[a[axis], b[axis], c[axis]]);
                }
            }
            for lane in 0..WIDTH {
                if let Some(slot) = out.get_mut(lane * points + point) {
                    let own = |[x, y, z]: &Vectors| [x[lane], y[lane], z[lane]];
                    *slot = [own(&gradients[0]), own(&gradients[1]), own(&gradients[2])];
                }
            }
        }
    }
    true
}

/// The gradient in space of each reference coordinate.
#[inline(always)]
fn inverse([u, v, w]: [Vectors; 3]) -> Option<[Vectors; 3]> {
    let mut rows = [crosses(&v, &w), crosses(&w, &u), crosses(&u, &v)];
    let volumes = dots(&u, &rows[0]);
    let (uu, vv, ww) = (dots(&u, &u), dots(&v, &v), dots(&w, &w));
    let margins = lanes(|lane| {
        let square = uu[lane] + vv[lane] + ww[lane];
        volumes[lane] * volumes[lane] - NEARLY_FLAT * square * square * square
    });
    let inverses = lanes(|lane| 1.0 / volumes[lane]);
    for part in rows.as_flattened_mut() {
        let own = *part;
        *part = lanes(|lane| own[lane] * inverses[lane]);
    }
    margins.iter().fold(true, |all, &margin| all & (margin > 0.0)).then_some(rows)
}
