//! Leaves out of a grid the copies that its pieces hold of their neighbours, and what it hides.

use itertools::Itertools;

use super::piece::Piece;
use super::seams::Seams;
use super::whole::{self, Whole};
use engine::concept::{Entity, Mesh, Topology};
use engine::context::Context;
use engine::error::{Result, refuse};
use engine::warning::Code;

pub const TYPES: &str = "vtkGhostType";
/// Before VTK 6.3: any level but 0 is a copy.
pub const LEVELS: &str = "vtkGhostLevels";

/// The bits of [`TYPES`]. The others describe real cells.
pub const COPY: u8 = 1;
const HIDDEN_POINT: u8 = 2;
const REFINED_CELL: u8 = 8;
const HIDDEN_CELL: u8 = 32;

/// The real part of a grid.
pub struct Real {
    pub mesh: Mesh,
    /// Its nodes, then its cells, as positions in the file. `None` where they are the file's own.
    pub positions: [Option<Vec<usize>>; 2],
    /// A node, and the position of one in the file that is no ghost and was joined to it.
    pub twins: Vec<(usize, usize)>,
}

pub fn real_part(context: &dyn Context, pieces: &[Piece], joins_by_position: bool) -> Result<Real> {
    let Whole { mesh: whole, origins } = whole::read(context, pieces)?;
    let (node_marks, cell_marks) =
        (marks(context, pieces, Entity::Node)?, marks(context, pieces, Entity::Cell)?);
    if node_marks.is_empty() && cell_marks.is_empty() && pieces.len() == 1 {
        return Ok(Real { mesh: whole, positions: [None, origins], twins: Vec::new() });
    }
    let topology = whole.topology();
    let seams =
        Seams::find(context, pieces, |node| whole.point(node), &node_marks, joins_by_position)?;
    seams.warn(context);
    let owners = &seams.owners;

    let origin = |cell: usize| origins.as_ref().map_or(cell, |origins| origins[cell]);
    let node_mark = |node: usize| node_marks.get(node).copied().unwrap_or(0);
    let cell_mark = |cell: usize| cell_marks.get(origin(cell)).copied().unwrap_or(0);
    let is_hidden = |&cell: &usize| {
        let hides = |&node: &u32| node_mark(node as usize) & HIDDEN_POINT != 0;
        cell_mark(cell) & (HIDDEN_CELL | REFINED_CELL) != 0
            || topology.cell_nodes(cell).iter().any(hides)
    };
    let own = (0..whole.cell_count()).filter(|&cell| cell_mark(cell) & COPY == 0);
    let (hidden, cells): (Vec<usize>, Vec<usize>) = own.partition(is_hidden);
    if cells.is_empty() {
        refuse!(BadFile, "all its cells are ghosts, or hidden");
    } else if !hidden.is_empty() {
        let message =
            format!("{} cells that the file marks as hidden or refined are left out", hidden.len());
        context.warn(Code::CellsSkipped, message);
    }

    seams.warn_of_overlap(context, topology, &cells);

    // A node that no cell at all uses stays, as in a file without ghosts.
    let used = topology.nodes_of_cells(topology.all_cells());
    let is_orphan = |node| !used.contains(node) && node_mark(node) == 0 && owners[node] == node;
    let mut is_kept = (0..whole.node_count()).map(is_orphan).collect_vec();
    let nodes_of_cells = || {
        cells.iter().flat_map(|&cell| topology.cell_nodes(cell)).map(|&node| owners[node as usize])
    };
    for node in nodes_of_cells() {
        is_kept[node] = true;
    }
    let nodes = is_kept.iter().positions(|&is_kept| is_kept).collect_vec();
    let mut ranks = vec![0; whole.node_count()];
    for (&node, rank) in nodes.iter().zip(0..) {
        ranks[node] = rank;
    }
    let joined = owners
        .iter()
        .enumerate()
        .filter(|&(node, &owner)| node != owner && is_kept[owner] && node_mark(node) & COPY == 0);
    let twins = joined.map(|(node, &owner)| (ranks[owner] as usize, node)).collect();
    let counts = cells.iter().map(|&cell| (topology.cell_type(cell), 1));
    let kept =
        Topology::new(nodes.len(), counts, nodes_of_cells().map(|node| ranks[node]).collect())?;
    let axes = whole.axes().map(|axis| nodes.iter().map(|&node| axis[node]).collect());
    let positions = [Some(nodes), Some(cells.into_iter().map(origin).collect())];
    Ok(Real { mesh: Mesh::new(axes, kept)?, positions, twins })
}

pub fn has_copied_cells(context: &dyn Context, pieces: &[Piece]) -> Result<bool> {
    for piece in pieces {
        let is_marked =
            [TYPES, LEVELS].iter().any(|name| piece.scalars(Entity::Cell, name).is_some());
        if is_marked
            && marks(context, std::slice::from_ref(piece), Entity::Cell)?
                .iter()
                .any(|mark| mark & COPY != 0)
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// As [`TYPES`] has them. Empty if none is set. The pieces' counts must be known to be true.
pub fn marks(context: &dyn Context, pieces: &[Piece], entity: Entity) -> Result<Vec<u8>> {
    let mut marks = Vec::new();
    for piece in pieces {
        if let Some(types) = piece.scalars(entity, TYPES) {
            marks.extend(piece.read(context, entity, types)?.iter().map(|&bits| bits as u8));
        } else if let Some(levels) = piece.scalars(entity, LEVELS) {
            let levels = piece.read(context, entity, levels)?;
            marks.extend(levels.iter().map(|&level| if level > 0.0 { COPY } else { 0 }));
        } else {
            marks.resize(marks.len() + piece.counts[entity as usize], 0);
        }
    }
    if marks.iter().fold(0, |all, bits| all | bits) == 0 {
        marks.clear();
    }
    Ok(marks)
}
