//! VTK 9.7 turned its wedges inside out, and reads the files of every version alike. So no one
//! file is sound both there and in earlier versions, and only its geometry tells which it is for.

use itertools::Itertools;

use super::cells;
use engine::concept::Mesh;
use engine::context::Context;
use engine::element::CellType::{self, Penta6, Penta15, Penta18};
use engine::element::vector::{cross, dot, sub};
use engine::error::{Result, refuse};
use engine::warning::Code;

/// Turns a wedge inside out, in our order of its nodes.
const MIRRORED: [usize; 18] = [0, 2, 1, 3, 5, 4, 8, 7, 6, 9, 11, 10, 14, 13, 12, 17, 16, 15];
const LAGRANGE_WEDGE: u8 = 73;

/// Which versions of VTK a file is written for.
#[derive(Clone, Copy, PartialEq)]
pub enum Readers {
    UpTo96,
    From97,
}

impl Readers {
    pub fn of(version: Option<&str>) -> Result<Self> {
        let Some(version) = version else { return Ok(Self::From97) };
        let mut numbers = version.split('.').map(|number| number.parse::<u32>());
        let (Some(Ok(major)), Some(Ok(minor))) = (numbers.next(), numbers.next()) else {
            refuse!(InvalidArgument, "{version:?} is no version of VTK: give one such as \"9.5\"");
        };
        Ok(if (major, minor) < (9, 7) { Self::UpTo96 } else { Self::From97 })
    }

    /// VTK's number for a type, and which of our nodes each of the file's is.
    pub fn cell(self, cell_type: CellType) -> (u8, Vec<usize>) {
        let (number, order) = (cells::number(cell_type), cells::node_order(cell_type));
        match (self, cell_type) {
            (Self::UpTo96, Penta6 | Penta15) => {
                (number, order.iter().map(|&node| MIRRORED[node]).collect())
            }
            // Their own wedge of 18 nodes has a sixth of its volume, in either order.
            (Self::UpTo96, Penta18) => (LAGRANGE_WEDGE, order.to_vec()),
            _ => (number, order.to_vec()),
        }
    }
}

/// Turns the wedges of each type if most of them are inside out.
pub fn mend(context: &dyn Context, mesh: &mut Mesh) -> Result<()> {
    let topology = mesh.topology().clone();
    // The sign of the volume, from all six corners, as some may coincide.
    let sign = |cell| {
        let point = |corner: usize| mesh.point(topology.cell_nodes(cell)[corner] as usize);
        let corners =
            [[0, 1, 2, 3], [1, 2, 0, 4], [2, 0, 1, 5], [3, 5, 4, 0], [4, 3, 5, 1], [5, 4, 3, 2]];
        let volume = |[a, b, c, d]: [[f64; 3]; 4]| dot(cross(sub(b, a), sub(c, a)), sub(d, a));
        corners
            .map(|ends| volume(ends.map(point)))
            .iter()
            .sum::<f64>()
            .partial_cmp(&0.0)
            .map_or(0, |order| order as i64)
    };
    let is_old = |wedge: &CellType| {
        topology.cells_where(|own| own == *wedge).iter().map(sign).sum::<i64>() < 0
    };
    let old = [Penta6, Penta15, Penta18].into_iter().filter(is_old).collect_vec();
    if old.is_empty() {
        return Ok(());
    }
    let mut connectivity = topology.connectivity().to_vec();
    for run in topology.runs().iter().filter(|run| old.contains(&run.cell_type)) {
        let width = run.cell_type.node_count();
        let rows = topology.nodes_of_run(run.cells.clone()).chunks_exact(width);
        let mirrored = rows.flat_map(|row| MIRRORED[..width].iter().map(|&position| row[position]));
        for (slot, node) in connectivity[run.offset..].iter_mut().zip(mirrored) {
            *slot = node;
        }
    }
    let message = "the wedges are inside out, as VTK had them up to version 9.6: they are turned";
    context.warn(Code::WedgesTurned, message);
    mesh.reorder_cell_nodes(connectivity.into())
}
