//! Leaves out of a grid the copies that its pieces hold of their neighbours, and what it hides.

use foldhash::HashMap;
use itertools::Itertools;

use super::grid::Grid;
use engine::concept::{Entity, Mesh, Topology};
use engine::context::Context;
use engine::error::{Result, refuse};
use engine::warning::Code;

pub const TYPES: &str = "vtkGhostType";
/// Before VTK 6.3: any level but 0 is a copy.
pub const LEVELS: &str = "vtkGhostLevels";

/// The bits of [`TYPES`]. The others describe real cells.
const COPY: u8 = 1;
const HIDDEN_POINT: u8 = 2;
const REFINED_CELL: u8 = 8;
const HIDDEN_CELL: u8 = 32;

/// The real part of a grid.
pub struct Real {
    /// Its nodes, then its cells, as positions in the file.
    pub positions: [Vec<usize>; 2],
    pub mesh: Mesh,
}

/// `None` if all of the grid is real.
pub fn real_part(context: &dyn Context, grid: &Grid) -> Result<Option<Real>> {
    let (node_marks, cell_marks) = (marks(grid, Entity::Node)?, marks(grid, Entity::Cell)?);
    let ids = if grid.piece_count() > 1 {
        super::identity::global_ids(grid, Entity::Node)?
    } else {
        None
    };
    if node_marks.is_empty() && cell_marks.is_empty() && ids.is_none() {
        return Ok(None);
    }
    let whole = grid.whole_mesh()?;
    let topology = whole.topology();
    let mark = |marks: &[u8], position: usize| marks.get(position).copied().unwrap_or(0);
    let owners = owners(grid, &whole, |node| mark(&node_marks, node) & COPY != 0, ids.as_deref());

    let is_hidden = |&cell: &usize| {
        let hides = |&node: &u32| mark(&node_marks, node as usize) & HIDDEN_POINT != 0;
        mark(&cell_marks, cell) & (HIDDEN_CELL | REFINED_CELL) != 0
            || topology.cell_nodes(cell).iter().any(hides)
    };
    let own = (0..whole.cell_count()).filter(|&cell| mark(&cell_marks, cell) & COPY == 0);
    let (hidden, cells): (Vec<usize>, Vec<usize>) = own.partition(is_hidden);
    if cells.is_empty() {
        refuse!(BadFile, "all its cells are ghosts, or hidden");
    } else if !hidden.is_empty() {
        let message =
            format!("{} cells that the file marks as hidden or refined are left out", hidden.len());
        context.warn(Code::CellsSkipped, message);
    }

    // A node that no cell at all uses stays, as in a file without ghosts.
    let used = topology.nodes_of_cells(topology.all_cells());
    let is_orphan =
        |node| !used.contains(node) && mark(&node_marks, node) == 0 && owners[node] == node;
    let mut is_kept = (0..whole.node_count()).map(is_orphan).collect_vec();
    let nodes_of_cells = || {
        cells.iter().flat_map(|&cell| topology.cell_nodes(cell)).map(|&node| owners[node as usize])
    };
    for node in nodes_of_cells() {
        is_kept[node] = true;
    }
    let nodes = is_kept.into_iter().positions(|is_kept| is_kept).collect_vec();
    let mut ranks = vec![0; whole.node_count()];
    for (&node, rank) in nodes.iter().zip(0..) {
        ranks[node] = rank;
    }
    let counts = cells.iter().map(|&cell| (topology.cell_type(cell), 1));
    let kept =
        Topology::new(nodes.len(), counts, nodes_of_cells().map(|node| ranks[node]).collect())?;
    let axes = whole.axes().map(|axis| nodes.iter().map(|&node| axis[node]).collect());
    Ok(Some(Real { mesh: Mesh::new(axes, kept)?, positions: [nodes, cells] }))
}

/// As [`TYPES`] has them. Empty if none is set.
fn marks(grid: &Grid, entity: Entity) -> Result<Vec<u8>> {
    let mut marks = match grid.in_any_piece(entity, TYPES)? {
        Some(types) => types.iter().map(|&bits| bits as u8).collect(),
        None => {
            let levels = grid.in_any_piece(entity, LEVELS)?.unwrap_or_default();
            levels.iter().map(|&level| if level > 0.0 { COPY } else { 0 }).collect_vec()
        }
    };
    if marks.iter().all(|&bits| bits == 0) {
        marks.clear();
    }
    Ok(marks)
}

/// For each node, the one of another piece that it is a copy of, or else itself. That one is at
/// the same place, and has the same global id or else is the only one there that is no copy.
fn owners(
    grid: &Grid,
    whole: &Mesh,
    is_copy: impl Fn(usize) -> bool,
    ids: Option<&[i64]>,
) -> Vec<usize> {
    let mut owners = (0..whole.node_count()).collect_vec();
    if grid.piece_count() < 2 {
        return owners;
    }
    // Adding 0 makes both zeros alike.
    let key =
        |node: usize| (whole.point(node).map(|x| (x + 0.0).to_bits()), ids.map(|ids| ids[node]));
    let mut found: HashMap<_, Option<usize>> = HashMap::default();
    for node in (0..whole.node_count()).sorted_by_key(|&node| is_copy(node)) {
        let owner = found.entry(key(node)).or_insert(Some(node));
        if ids.is_none() && !is_copy(node) && *owner != Some(node) {
            *owner = None;
        }
    }
    let pieces = grid.pieces_of_nodes();
    for (node, owner) in owners.iter_mut().enumerate() {
        if let Some(other) = found[&key(node)]
            && (ids.is_some() || is_copy(node))
            && pieces[other] != pieces[node]
        {
            *owner = other;
        }
    }
    owners
}
