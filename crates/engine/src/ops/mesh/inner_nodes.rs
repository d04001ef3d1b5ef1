//! Gives cells one more node of their own (code_aster: QUAD8_9, TRIA6_7, SEG3_4).

use super::derived::{Derived, node_weights};
use crate::concept::{Entity, EntitySet, Mesh, Region};
use crate::context::Context;
use crate::element::{CellType, MAX_NODES};
use crate::error::{Result, refuse};
use crate::geometry::vector::{Vector, add, angle, centroid, norm, scale, sub};
use crate::warning::Code;

/// Between a SEG3's two chords: the share by which their lengths may differ, and the angle in
/// radians below which they count as straight.
const TOLERANCE: f64 = 1e-4;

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
            context.warn(Code::NothingChanged, format!("no chosen cell is a {old}"));
        }
        let cells = cells.difference(&done);
        let weights = node_weights(old, new);
        for (cell, node) in cells.iter().zip(derived.add_nodes(context, cells.len())?..) {
            if old == CellType::Seg3 {
                let [first, second] = thirds(mesh, cell)?;
                derived.move_node(topology.cell_nodes(cell)[2], first);
                derived.move_node(node, second);
            } else {
                derived.place(node, cell, &weights[old.node_count()]);
            }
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

/// The points at a third and at two thirds of the circular arc through a SEG3's nodes.
fn thirds(mesh: &Mesh, segment: usize) -> Result<[Vector; 2]> {
    let nodes = mesh.topology().cell_nodes(segment);
    let [start, end, middle] = [0, 1, 2].map(|at| mesh.point(nodes[at] as usize));
    let (first, second, chord) = (sub(middle, start), sub(end, middle), sub(end, start));
    if (norm(first) - norm(second)).abs() > TOLERANCE * norm(first) {
        let name = mesh.name(Entity::Cell, segment);
        refuse!(
            BadGeometry { Entity: name },
            "the middle node of {name} is not halfway between its ends"
        );
    }
    let centre = centroid(mesh, &nodes[..2]);
    // The chords bend by half the arc's angle. `across` is a share of the middle node's height.
    let half = angle(first, second);
    let (along, across) = if half < TOLERANCE {
        (1.0 / 6.0, 0.0)
    } else {
        let height = (2.0 * half / 3.0).sin() * (half / 3.0).sin() / (half / 2.0).sin().powi(2);
        ((half / 3.0).sin() / half.sin() / 2.0, height)
    };
    let between = add(centre, scale(sub(middle, centre), across));
    Ok([-along, along].map(|share| add(between, scale(chord, share))))
}
