//! VTK's cell types, and its order of their nodes.

use engine::element::CellType::{self, *};
use engine::element::vector::{add, norm, scale, sub};

/// The types that have any number of nodes.
pub const EMPTY: u8 = 0;
pub const POINTS: u8 = 2;
pub const LINE: u8 = 4;
pub const STRIP: u8 = 6;
pub const POLYGON: u8 = 7;

/// The only type whose order of nodes may differ from cell to cell.
pub const LAGRANGE_HEXAHEDRON: i64 = 72;

/// Up to VTK 8, a Lagrange hexahedron had its last two upright edges the other way round.
const OLD_LAGRANGE_HEXA27: [usize; 27] = [
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 15, 14, 24, 22, 21, 23, 20, 25,
    26,
];

const NUMBERS: [u8; CellType::ALL.len()] =
    [1, 3, 21, 35, 5, 22, 34, 9, 23, 28, 10, 24, 13, 26, 32, 14, 27, 12, 25, 29];

pub fn number(cell_type: CellType) -> u8 {
    NUMBERS[cell_type as usize]
}

/// The file's node `k` is our node `order[k]`.
pub fn node_order(cell_type: CellType) -> &'static [usize] {
    let richest: &[usize] = match cell_type.linear() {
        Penta6 => &[0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11, 15, 16, 17],
        Hexa8 => &[
            0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15, 24, 22, 21, 23,
            20, 25, 26,
        ],
        _ => &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
    };
    &richest[..cell_type.node_count()]
}

/// Programs write either order under any version of the format, so only the nodes' places tell.
fn is_old_hexahedron(row: &[u32], points: [&[f64]; 3]) -> bool {
    let point = |at: usize| points.map(|axis| axis[row[at] as usize]);
    let off = |node, edge| norm(sub(point(node), scale(add(point(edge), point(edge + 4)), 0.5)));
    off(18, 3) + off(19, 2) < off(18, 2) + off(19, 3)
}

/// Our type for a cell of the file that has these of the `points`, with the order of its nodes.
pub fn recognise(
    number: i64,
    row: &[u32],
    points: [&[f64]; 3],
) -> Option<(CellType, &'static [usize])> {
    let nodes = row.len();
    let own = NUMBERS
        .iter()
        .position(|&known| i64::from(known) == number)
        .map(|rank| &CellType::ALL[rank..=rank]);
    let candidates: &[CellType] = match (number, nodes) {
        // A pixel and a voxel list their corners axis by axis.
        (8, 4) => return Some((Quad4, &[0, 1, 3, 2])),
        (11, 8) => return Some((Hexa8, &[0, 1, 3, 2, 4, 5, 7, 6])),
        (LAGRANGE_HEXAHEDRON, 27) if is_old_hexahedron(row, points) => {
            return Some((Hexa27, &OLD_LAGRANGE_HEXA27));
        }
        // Small polygons, and Lagrange cells.
        (2, _) => &[Poi1],
        (4, _) => &[Seg2],
        (6, _) => &[Tria3],
        (7, _) => &[Tria3, Quad4],
        (68, _) => &[Seg2, Seg3, Seg4],
        (69, _) => &[Tria3, Tria6, Tria7],
        (70, _) => &[Quad4, Quad9],
        (71, _) => &[Tetra4, Tetra10],
        (LAGRANGE_HEXAHEDRON, _) => &[Hexa8, Hexa27],
        (73, _) => &[Penta6, Penta18],
        _ => own?,
    };
    let &cell_type = candidates.iter().find(|cell_type| cell_type.node_count() == nodes)?;
    Some((cell_type, node_order(cell_type)))
}
