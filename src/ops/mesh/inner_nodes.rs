//! Gives cells one more node of their own (code_aster: QUAD8_9, TRIA6_7, SEG3_4).

use super::derived::{Derived, node_weights};
use super::select::corners;
use crate::concept::{Entity, EntitySet, Mesh, Region};
use crate::element::{CellType, MAX_NODES};
use crate::error::{Result, refuse};
use crate::ops::Context;
use crate::ops::vector::{centroid, norm, sub};

/// How far from halfway the middle node of a straight segment may be, as a share of its length.
const MIDDLE_TOLERANCE: f64 = 1e-6;

/// Each type that can be made, after the type that it is made from.
const CONVERSIONS: [(CellType, CellType); 3] = [
    (CellType::Quad8, CellType::Quad9),
    (CellType::Tria6, CellType::Tria7),
    (CellType::Seg3, CellType::Seg4),
];

/// Each addition is a region and the name of the type to make. New nodes are numbered addition by
/// addition, then by cell.
pub fn add_inner_nodes(
    context: &dyn Context,
    mesh: &Mesh,
    additions: &[(Region, &str)],
) -> Result<Mesh> {
    let topology = mesh.topology();
    let mut derived = Derived::new(context, mesh)?;
    let mut gained = vec![None; mesh.cell_count()];
    let mut done = EntitySet::default();
    for (region, name) in additions {
        let Some(&(old, new)) = CONVERSIONS.iter().find(|(_, new)| new.name() == *name) else {
            refuse!(InvalidArgument, "an inner node makes QUAD9, TRIA7 or SEG4, not {name:?}");
        };
        let cells = region.cells(mesh)?.intersection(&topology.cells_where(|kind| kind == old));
        if cells.is_empty() {
            context.warn("NOTHING_CHANGED", format!("no chosen cell is a {old}"));
        }
        let cells = cells.difference(&done);
        let weights = node_weights(if old == CellType::Seg3 { old.linear() } else { old }, new);
        for (cell, node) in cells.iter().zip(derived.add_nodes(context, cells.len())?..) {
            if old == CellType::Seg3 {
                check_straight(mesh, cell)?;
                derived.place(topology.cell_nodes(cell)[2], cell, &weights[2]);
            }
            derived.place(node, cell, &weights[old.node_count()]);
            gained[cell] = Some((new, node));
        }
        done = done.union(&cells);
    }
    for (cell, gained) in gained.into_iter().enumerate() {
        let Some((cell_type, node)) = gained else {
            derived.copy_cell(cell);
            continue;
        };
        let mut nodes = [node; MAX_NODES];
        nodes[..cell_type.node_count() - 1].copy_from_slice(topology.cell_nodes(cell));
        derived.push_cell(cell_type, &nodes[..cell_type.node_count()]);
    }
    derived.finish(context)
}

fn check_straight(mesh: &Mesh, segment: usize) -> Result<()> {
    let point = |at: usize| mesh.point(mesh.topology().cell_nodes(segment)[at] as usize);
    let gap = norm(sub(point(2), centroid(mesh, corners(mesh, segment))));
    if gap > MIDDLE_TOLERANCE * norm(sub(point(1), point(0))) {
        let name = mesh.name(Entity::Cell, segment);
        refuse!(BadGeometry, "the middle node of {name} is {gap:e} off its midpoint");
    }
    Ok(())
}
