//! VTK's cell types, and its order of their nodes.

use engine::element::CellType::{self, *};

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

/// Our type for a cell of the file, with the order of its nodes.
pub fn recognise(number: i64, nodes: usize) -> Option<(CellType, &'static [usize])> {
    let own = NUMBERS
        .iter()
        .position(|&known| i64::from(known) == number)
        .map(|rank| &CellType::ALL[rank..=rank]);
    let candidates: &[CellType] = match (number, nodes) {
        // A pixel and a voxel list their corners axis by axis.
        (8, 4) => return Some((Quad4, &[0, 1, 3, 2])),
        (11, 8) => return Some((Hexa8, &[0, 1, 3, 2, 4, 5, 7, 6])),
        // Small polygons, and the Lagrange cells whose node order is the same in every version.
        (2, _) => &[Poi1],
        (4, _) => &[Seg2],
        (7, _) => &[Tria3, Quad4],
        (68, _) => &[Seg2, Seg3, Seg4],
        (69, _) => &[Tria3, Tria6, Tria7],
        (70, _) => &[Quad4, Quad9],
        (71, _) => &[Tetra4, Tetra10],
        (72, _) => &[Hexa8],
        (73, _) => &[Penta6, Penta18],
        _ => own?,
    };
    let &cell_type = candidates.iter().find(|cell_type| cell_type.node_count() == nodes)?;
    Some((cell_type, node_order(cell_type)))
}
