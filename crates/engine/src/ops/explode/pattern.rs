//! How a reference cell is cut into pieces, for each family of Gauss points.
//!
//! Only corners count. They are called a, b, c...; a word is the mean of its letters, so `aab`
//! lies a third of the way from a to b.

use itertools::{Itertools, iproduct};

use crate::element::CellType::{self, *};
use crate::element::Family;
use crate::element::vector::{Vector, add, norm, scale, sub};
use crate::error::{Result, refusal};
use crate::geometry::cell_map::CellMap;

/// A point of a cell, as a weight for each of its corners.
pub(super) type Weights = [f64; 8];

#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub cell_type: CellType,
    /// Oriented as the parent is.
    pub corners: Vec<Weights>,
    /// The Gauss point whose values it shows.
    pub point: usize,
}

type Outline = (CellType, Vec<Weights>);

pub(super) fn pieces(family: &Family) -> Result<Vec<Piece>> {
    let cell = family.cell_type.linear();
    let piece = |(cell_type, mut corners): Outline| {
        let places: Vec<Vector> =
            corners.iter().map(|at| blend(at, cell.reference_nodes())).collect();
        if is_inverted(cell_type, &places) {
            mirror(cell_type, &mut corners);
        }
        Some(Piece { cell_type, corners, point: nearest(&family.points, mean(&places))? })
    };
    let pieces: Option<Vec<Piece>> =
        outlines(family).and_then(|outlines| outlines.into_iter().map(piece).collect());
    let shows_every_point = |pieces: &Vec<Piece>| {
        pieces.iter().map(|piece| piece.point).unique().count() == family.len()
    };
    pieces.filter(shows_every_point).ok_or_else(|| {
        refusal!(Unsupported, "no pieces are defined for the Gauss family {family:?}")
    })
}

fn outlines(family: &Family) -> Option<Vec<Outline>> {
    let cell = family.cell_type.linear();
    let rows = |rows: &[(CellType, &str)]| symmetric_copies(cell, rows);
    let triangle = |rows: &[(CellType, &str)]| symmetric_copies(Tria3, rows);
    Some(match (cell, family.len()) {
        _ if family.name == "FPG9COQ" => return None,
        (_, 1) => grid(cell, 1),
        (Quad4, 4) | (Hexa8, 8) => grid(cell, 2),
        (Quad4, 9) | (Hexa8, 27) => grid(cell, 3),
        (Tria3, 3) => rows(&[(Quad4, "a ab abc ac")]),
        (Tria3, 6) => rows(&[(Tria3, "a ab ac"), (Quad4, "ab abbc abc aabc")]),
        (Tetra4, 4) => rows(&[(Hexa8, "a ab abc ac ad abd abcd acd")]),
        (Tetra4, 5) => {
            let core = ["ac ad bd bc ab", "ac ad bd bc cd"]
                .map(|text| (Pyram5, words(text, &[0, 1, 2, 3])));
            [rows(&[(Tetra4, "a ab ac ad")]), core.into()].concat()
        }
        (Tetra4, 15) => rows(&[
            (Tetra4, "aabcd abbcd abccd abcdd"),
            (Penta6, "aabcd abbcd abccd aabc abbc abcc"),
            (Hexa8, "a aab aabc aac aad aabd aabcd aacd"),
            (Hexa8, "aab aabc aabcd aabd abb abbc abbcd abbd"),
        ]),
        (Penta6, 6) => slabs(2, &triangle(&[(Tria3, "a b abc")])),
        (Penta6, 21) => slabs(
            3,
            &triangle(&[
                (Tria3, "aabc abbc abcc"),
                (Quad4, "a aab aabc aac"),
                (Quad4, "aab abb abbc aabc"),
            ]),
        ),
        (Pyram5, 5) => {
            rows(&[(Hexa8, "a ab abcd ad ae abe abcdeeee ade"), (Pyram5, "ae abe abcdeeee ade e")])
        }
        _ => return None,
    })
}

/// Letter n stands for the corner `corners[n]`.
fn words(text: &str, corners: &[usize]) -> Vec<Weights> {
    let point = |word: &str| {
        let mut counts = [0.0; 8];
        word.bytes().for_each(|letter| counts[corners[usize::from(letter - b'a')]] += 1.0);
        counts.map(|count| count / word.len() as f64)
    };
    text.split(' ').map(point).collect()
}

/// Each distinct image of the rows under the symmetries of a simplex, or the turns of a pyramid.
fn symmetric_copies(cell: CellType, rows: &[(CellType, &str)]) -> Vec<Outline> {
    let count = cell.corner_count();
    let symmetries: Vec<Vec<usize>> = match cell {
        Pyram5 => (0..4)
            .map(|turn| (0..4).map(|corner| (corner + turn) % 4).chain([4]).collect())
            .collect(),
        _ => (0..count).permutations(count).collect(),
    };
    iproduct!(rows, &symmetries)
        .map(|(&(cell_type, text), corners)| (cell_type, words(text, corners)))
        .unique_by(|(_, corners)| {
            corners.iter().map(|at| at.map(f64::to_bits)).sorted().collect_vec()
        })
        .collect()
}

/// A quadrangle or a hexahedron, cut evenly along each axis. With one cut, any cell itself.
fn grid(cell: CellType, cuts: i32) -> Vec<Outline> {
    let along = |axis| 0..if axis < cell.dimension() { cuts } else { 1 };
    let outline = |(i, j, k)| {
        let corner = |&node: &Vector| {
            let shift = [i, j, k].map(|step| f64::from(2 * step + 1 - cuts));
            let mut weights = [0.0; 8];
            cell.shape(add(node, shift).map(|sum| sum / f64::from(cuts)), &mut weights);
            weights
        };
        (cell, cell.reference_nodes().iter().map(corner).collect())
    };
    iproduct!(along(0), along(1), along(2)).map(outline).collect()
}

/// A prism cut into equal slabs, each of them cut as its triangle is.
fn slabs(count: i32, triangle: &[Outline]) -> Vec<Outline> {
    let lift = |level: i32, &[a, b, c, ..]: &Weights| {
        let [low, high] = [count - level, level].map(|share| f64::from(share) / f64::from(count));
        [a * low, b * low, c * low, a * high, b * high, c * high, 0.0, 0.0]
    };
    let outline = |(slab, (base, corners)): (i32, &Outline)| {
        let corners = iproduct!([slab, slab + 1], corners).map(|(level, at)| lift(level, at));
        (if *base == Tria3 { Penta6 } else { Hexa8 }, corners.collect())
    };
    iproduct!(0..count, triangle).map(outline).collect()
}

/// `None` if two points are equally near.
fn nearest(points: &[Vector], to: Vector) -> Option<usize> {
    let distances = points.iter().map(|&point| norm(sub(point, to)));
    let least = distances.clone().fold(f64::INFINITY, f64::min);
    distances.positions(|distance| distance < least + 1e-6).exactly_one().ok()
}

#[inline]
pub(super) fn blend(weights: &[f64], corners: &[Vector]) -> Vector {
    corners
        .iter()
        .zip(weights)
        .fold([0.0; 3], |sum, (&corner, &weight)| add(sum, scale(corner, weight)))
}

pub(super) fn mean(corners: &[Vector]) -> Vector {
    scale(corners.iter().copied().fold([0.0; 3], add), (corners.len() as f64).recip())
}

/// Whether a linear cell's Jacobian is negative at its centre. A plane cell lies in z = 0.
pub(super) fn is_inverted(cell_type: CellType, corners: &[Vector]) -> bool {
    let map = CellMap::new(cell_type, corners.iter().copied());
    map.jacobian(cell_type.centre()).determinant() < 0.0
}

/// Turns a linear cell inside out.
pub(super) fn mirror<T>(cell_type: CellType, corners: &mut [T]) {
    let swaps: &[(usize, usize)] = match cell_type {
        Quad4 | Pyram5 => &[(1, 3)],
        Hexa8 => &[(1, 3), (5, 7)],
        Penta6 => &[(1, 2), (4, 5)],
        _ => &[(1, 2)],
    };
    swaps.iter().for_each(|&(a, b)| corners.swap(a, b));
}
