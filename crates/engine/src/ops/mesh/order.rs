//! Changes the order of cells (code_aster: LINE_QUAD, QUAD_LINE, HEXA20_27, PENTA15_18).

use super::derived::{Derived, node_weights};
use super::select::corners;
use super::shared_nodes::SharedNodes;
use crate::concept::{EntitySet, Mesh, Region};
use crate::context::Context;
use crate::element::CellType::{self, *};
use crate::element::MAX_NODES;
use crate::error::Result;
use crate::tasks::paced;
use crate::warning::Code;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Quadratic,
    Linear,
    Hexa27,
    Penta18,
}

impl Change {
    /// What a cell becomes: itself if the change is not for its type.
    fn of(self, cell_type: CellType) -> CellType {
        match (self, cell_type) {
            (Self::Linear, _) => cell_type.linear(),
            (Self::Quadratic, Seg2) => Seg3,
            (Self::Quadratic, Tria3) => Tria6,
            (Self::Quadratic, Quad4) => Quad8,
            (Self::Quadratic, Tetra4) => Tetra10,
            (Self::Quadratic, Pyram5) => Pyram13,
            (Self::Quadratic, Penta6) => Penta15,
            (Self::Quadratic, Hexa8) => Hexa20,
            (Self::Hexa27 | Self::Penta18, Quad8) => Quad9,
            (Self::Hexa27, Hexa20) => CellType::Hexa27,
            (Self::Penta18, Penta15) => CellType::Penta18,
            _ => cell_type,
        }
    }
}

pub fn change_order(
    context: &dyn Context,
    mesh: &Mesh,
    change: Change,
    region: &Region,
) -> Result<Mesh> {
    let convertible = mesh.topology().cells_where(|kind| change.of(kind) != kind);
    let chosen = region.cells(mesh)?.intersection(&convertible);
    if chosen.is_empty() {
        context.warn(Code::NothingChanged, "no chosen cell is of a type that this change converts");
    }
    let converted = with_sides(mesh, &chosen, &convertible);
    let new_type = |cell: usize| {
        let old = mesh.topology().cell_type(cell);
        if converted.contains(cell) { change.of(old) } else { old }
    };
    match change {
        Change::Linear => lower(context, mesh, new_type),
        Change::Quadratic => raise::<2>(context, mesh, new_type),
        Change::Hexa27 | Change::Penta18 => raise::<4>(context, mesh, new_type),
    }
}

/// Adds the candidates that are a face of a chosen solid, then those that are an edge of a chosen
/// or added face.
fn with_sides(mesh: &Mesh, chosen: &EntitySet, candidates: &EntitySet) -> EntitySet {
    let topology = mesh.topology();
    let mut converted = chosen.clone();
    for dimension in [2, 1] {
        let level = topology.cells_of_dimension(dimension);
        let others = level.intersection(candidates).difference(&converted);
        if others.is_empty() {
            continue;
        }
        let follows = |cell: usize| {
            let own = corners(mesh, cell);
            let is_side_of = |parent: usize| {
                let nodes = topology.cell_nodes(parent);
                topology.cell_type(parent).linear().sides().iter().any(|side| {
                    side.nodes.len() == own.len()
                        && side.nodes.iter().all(|&at| own.contains(&nodes[at]))
                })
            };
            let around = topology.incidence().cells_of(own[0] as usize).iter();
            around.map(|&parent| parent as usize).any(|at| converted.contains(at) && is_side_of(at))
        };
        let added = EntitySet::from_fn(mesh.cell_count(), |at| others.contains(at) && follows(at));
        converted = converted.union(&added);
    }
    converted
}

fn lower(context: &dyn Context, mesh: &Mesh, new_type: impl Fn(usize) -> CellType) -> Result<Mesh> {
    let topology = mesh.topology();
    let mut derived = Derived::new(context, mesh)?;
    for cell in paced(0..mesh.cell_count()) {
        let cell_type = new_type(cell);
        derived.push_cell(cell_type, &topology.cell_nodes(cell)[..cell_type.node_count()]);
    }
    let used = EntitySet::from_members(&derived.connectivity);
    derived
        .finish_without(context, &topology.nodes_of_cells(topology.all_cells()).difference(&used))
}

/// Adds a node to the edges (`CORNERS` is 2) or the quadrangular faces (4) of the converted cells.
fn raise<const CORNERS: usize>(
    context: &dyn Context,
    mesh: &Mesh,
    new_type: impl Fn(usize) -> CellType,
) -> Result<Mesh> {
    let topology = mesh.topology();
    let shared = SharedNodes::<CORNERS>::number(context, mesh, &new_type)?;
    let mut derived = Derived::new(context, mesh)?;
    let first_new = derived.add_nodes(context, shared.count())?;
    let mut recipes = CellType::ALL.map(|_| None);
    let mut placed = vec![false; shared.count()];
    for cell in paced(0..mesh.cell_count()) {
        let ((old, old_nodes), new) = (topology.cell(cell), new_type(cell));
        if new == old {
            derived.copy_cell(cell);
            continue;
        }
        let (sides, weights) = recipes[old as usize].get_or_insert_with(|| {
            let side = |position| SharedNodes::<CORNERS>::side_amid(old, new.between(position));
            (Vec::from_iter((0..new.node_count()).map(side)), node_weights(old, new))
        });
        let mut nodes = [0; MAX_NODES];
        nodes[..old_nodes.len()].copy_from_slice(old_nodes);
        for position in old_nodes.len()..sides.len() {
            let node = shared.node(cell, sides[position]);
            nodes[position] = node;
            if let Some(rank) = node.checked_sub(first_new)
                && !std::mem::replace(&mut placed[rank as usize], true)
            {
                derived.place(node, cell, &weights[position]);
            }
        }
        derived.push_cell(new, &nodes[..new.node_count()]);
    }
    derived.finish(context)
}
