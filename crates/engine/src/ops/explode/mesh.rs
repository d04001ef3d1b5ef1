//! The exploded mesh (code_aster: CREA_MAILLAGE, ECLA_PG).

use super::pattern::{blend, mean};
use super::plan::{Plan, corners};
use crate::compute::kernel::fill;
use crate::concept::{EntitySet, Mesh, Places, Topology};
use crate::context::Context;
use crate::element::CellType;
use crate::element::vector::{Vector, add, cross, norm, scale, sub};
use crate::error::{Result, refuse};

/// Each piece is scaled by `shrink` about its centre, once a quadrangle has been stretched to
/// `minimum_size` along each median.
pub fn mesh(context: &dyn Context, plan: &Plan, shrink: f64, minimum_size: f64) -> Result<Mesh> {
    if shrink <= 0.0 || shrink > 1.0 {
        refuse!(
            InvalidArgument,
            "the shrink factor (SHRINK) must be above 0 and at most 1, not {shrink}"
        );
    }
    if minimum_size < 0.0 {
        refuse!(InvalidArgument, "the minimum size (TAILLE_MIN) is negative: {minimum_size}");
    }
    let count = plan.node_count();
    context.limits().check_entities("the exploded mesh's node count", count as u64)?;
    let nodes = Places::one_each(&EntitySet::full(count));
    let axes = fill(context, &nodes, 3, |(), tile, out| {
        for (strip, cell, own) in plan.pieces_at(tile.places.clone()) {
            let mut corners = corners(&plan.source, strip, cell);
            let corners = &mut corners[..own.len()];
            if strip.piece.cell_type == CellType::Quad4 && minimum_size > 0.0 {
                stretch(corners, minimum_size);
            }
            let centre = mean(corners);
            for (node, &corner) in own.zip(&*corners).filter(|(node, _)| tile.places.contains(node))
            {
                let shrunk = add(corner, scale(sub(centre, corner), 1.0 - shrink));
                (0..3).for_each(|axis| out[axis][node - tile.places.start] = shrunk[axis]);
            }
        }
        Ok(())
    })?;
    let mut connectivity = context.allocate::<u32>(count)?;
    connectivity.iter_mut().zip(0..).for_each(|(slot, node)| *slot = node);
    let counts = plan.strips.iter().map(|strip| (strip.piece.cell_type, strip.cells.len()));
    let topology = Topology::new(count, counts, connectivity.freeze())?;
    Mesh::new([0, 1, 2].map(|axis| axes[axis].clone()), topology)
}

/// Lengthens each median of a quadrangle that is shorter than `size`.
fn stretch(corners: &mut [Vector], size: f64) {
    let signs = CellType::Quad4.reference_nodes();
    let median =
        |axis: usize| blend(&[0, 1, 2, 3].map(|corner| signs[corner][axis] / 2.0), corners);
    let medians = [median(0), median(1)];
    for axis in 0..2 {
        let (length, other) = (norm(medians[axis]), medians[1 - axis]);
        // A flat piece has only rounding noise for a direction: open it across its other median.
        let across = cross(other, [0.0, 0.0, if axis == 0 { 1.0 } else { -1.0 }]);
        let direction = if length > 1e-9 * norm(other) { medians[axis] } else { across };
        if length < size && norm(direction).is_normal() {
            let shift = scale(direction, (size - length) / (2.0 * norm(direction)));
            for (corner, sign) in corners.iter_mut().zip(signs) {
                *corner = add(*corner, scale(shift, sign[axis]));
            }
        }
    }
}
