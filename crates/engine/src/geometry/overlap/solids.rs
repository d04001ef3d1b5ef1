//! What the pieces of two solids have in common.

use super::clip::Clipper;
use super::pieces::{Piece, Pieces};
use super::{Couple, Meeting, Overlap, corners, sign, tetrahedra};
use crate::element::CellType::Tetra4;
use crate::geometry::vector::{Vector, add};

/// Whether a piece is inside every face of a cell, and so needs no cutting. `shift` moves it.
#[inline]
pub(super) fn lies_within(piece: &Piece, shift: Vector, cell: &Pieces) -> bool {
    if !cell.is_star || piece.shape != Tetra4 {
        return false;
    }
    let corner = |rank: usize| add(piece.point(rank), shift);
    let (a, b, c, d) = (corner(0), corner(1), corner(2), corner(3));
    cell.list.iter().all(|own| {
        // The wall that is opposite the centre.
        let face = &own.walls()[3];
        (face.at(a) >= 0.0) & (face.at(b) >= 0.0) & (face.at(c) >= 0.0) & (face.at(d) >= 0.0)
    })
}

impl Overlap<'_> {
    #[inline]
    pub(super) fn meet_solids(
        &self,
        couple: Couple,
        [own, other]: [&Piece; 2],
        clipper: &mut Clipper,
        meeting: &mut Meeting,
    ) {
        let shift = couple.shift;
        let volume = if self.manner.for_measures {
            let found = match (own.shape, other.shape) {
                (Tetra4, Tetra4) => tetrahedra::volume([own, other], shift),
                _ => clipper
                    .polyhedron((own.shape, corners(couple.source, own, shift)), other.walls()),
            };
            let Some(volume) = found else { return };
            meeting.add_measure(sign(own, other) * volume);
            volume
        } else {
            let Some((volume, products)) = tetrahedra::products([own, other], shift) else {
                return;
            };
            let (width, sign) = (couple.source.vertices.len(), sign(own, other));
            meeting.products.resize(couple.target.vertices.len() * width, 0.0);
            let (rows, columns) = (other.corners(), own.corners());
            for at in 0..16 {
                let slot = usize::from(rows[at / 4]) * width + usize::from(columns[at % 4]);
                meeting.products[slot] += sign * products[at / 4][at % 4];
            }
            volume
        };
        meeting.on_source += sign(own, other) * volume;
        meeting.on_target = meeting.on_source;
    }
}
