//! The edges of a linear part that a level crosses, in the order in which it meets them.

use std::sync::LazyLock;

use crate::element::{CellType, MAX_NODES};

/// A hexahedron has so many edges.
pub const MOST_VERTICES: usize = 12;

/// An edge of the lattice, from its end that is not above the level to the one that is.
pub type Edge = (usize, usize);
type Chords = [(Edge, Edge); MOST_VERTICES];

/// The chords across the faces of a part, each with what is above the level on its left, and their
/// number. `corners` are positions among the `heights`.
#[inline]
pub fn chords(kind: CellType, corners: &[usize], heights: &[f64; MAX_NODES]) -> (Chords, usize) {
    let (mut chords, mut count) = ([((0, 0), (0, 0)); MOST_VERTICES], 0);
    for face in kind.faces().iter().map(|face| face.nodes) {
        let corner = |rank: usize| corners[face[rank % face.len()]];
        let height = |rank: usize| heights[corner(rank)];
        let enters = |&rank: &usize| height(rank) <= 0.0 && height(rank + 1) > 0.0;
        for rank in (0..face.len()).filter(|&rank| height(rank) > 0.0 && height(rank + 1) <= 0.0) {
            // Where opposite corners are alike, the saddle between them tells which are joined.
            let mut later = (rank + 1..rank + face.len()).filter(enters);
            let is_joined = height(rank) * height(rank + 2) > height(rank + 1) * height(rank + 3);
            if let Some(entry) = if is_joined { later.next() } else { later.next_back() } {
                chords[count] =
                    ((corner(rank + 1), corner(rank)), (corner(entry), corner(entry + 1)));
                count += 1;
            }
        }
    }
    (chords, count)
}

/// In a solid each chord ends where one other starts, so they close into rings.
#[inline]
pub fn each_ring(mut chords: Chords, mut count: usize, mut see: impl FnMut(&[Edge])) {
    while count > 0 {
        let (mut ring, mut size) = ([(0, 0); MOST_VERTICES], 0);
        let mut next = chords[0].0;
        while let Some(found) = chords[..count].iter().position(|chord| chord.0 == next) {
            (ring[size], next) = chords[found];
            (size, count) = (size + 1, count - 1);
            chords.swap(found, count);
        }
        see(&ring[..size]);
    }
}

/// The only ring of a tetrahedron, whose corners have the first four heights.
pub fn crossed_edges(heights: &[f64; MAX_NODES]) -> &'static [Edge] {
    static RINGS: LazyLock<[Vec<Edge>; 16]> = LazyLock::new(|| {
        std::array::from_fn(|signs| {
            let heights = std::array::from_fn(|corner| (signs >> corner & 1) as f64);
            let (chords, count) = chords(CellType::Tetra4, &[0, 1, 2, 3], &heights);
            let mut edges = Vec::new();
            each_ring(chords, count, |ring| edges.extend(ring));
            edges
        })
    });
    &RINGS[(0..4).map(|corner| usize::from(heights[corner] > 0.0) << corner).sum::<usize>()]
}
