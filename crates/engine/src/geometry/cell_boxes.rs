//! The trees of boxes that the locator searches: one over cells, and one over their rim.

use std::sync::Arc;

use super::boxes::{Bounds, BoxTree};
use super::cell_map::CellMap;
use super::node_rows::NodeRows;
use super::oriented::{self, OrientedBox};
use super::outer_faces::bounding_faces;
use super::recent;
use super::vector::{Vector, add, apply, scale, sub};
use crate::concept::{BufferMut, EntitySet, Mesh};
use crate::context::Context;
use crate::element::{CellType, Side};
use crate::error::{Result, refuse};
use crate::prefetch::{AHEAD, prefetch};
use crate::tasks::{run_tasks, table};

/// A point this near to a cell, as a fraction of its size, is in it.
pub const ROUNDING: f64 = 1e-9;

const PARTS_A_TASK: usize = 1 << 12;

/// The corners of a cell that is no tetrahedron.
pub const NO_CORNERS: [u32; 4] = [u32::MAX; 4];

pub struct CellTree {
    pub boxes: BoxTree,
    /// Those of each leaf's tetrahedron, which fills only a sixth of its box. Here they are at
    /// hand, while its row of the connectivity may be anywhere. Empty if no cell is one.
    pub corners: BufferMut<[u32; 4]>,
}

impl CellTree {
    pub fn of(context: &dyn Context, mesh: &Mesh, cells: &EntitySet) -> Result<Arc<Self>> {
        recent::for_cells(mesh, cells, || {
            if cells.is_empty() {
                refuse!(FailedPrecondition, "there is no cell to search");
            }
            let topology = &**mesh.topology();
            let boxes = boxes_of_cells(context, mesh, cells)?;
            let is_tetrahedron = |cell_type: CellType| cell_type.linear() == CellType::Tetra4;
            let has_any = !cells.intersection(&topology.cells_where(is_tetrahedron)).is_empty();
            let corners = table(context, if has_any { cells.len() } else { 0 }, |leaf| {
                topology.prefetch(boxes.cell_at((leaf + AHEAD / 2).min(cells.len() - 1)));
                let (cell_type, nodes) = topology.cell(boxes.cell_at(leaf));
                let own = nodes.first_chunk().filter(|_| is_tetrahedron(cell_type));
                own.copied().unwrap_or(NO_CORNERS)
            })?;
            Ok(Self { boxes, corners })
        })
    }
}

fn boxes_of_cells(context: &dyn Context, mesh: &Mesh, cells: &EntitySet) -> Result<BoxTree> {
    let mut listed = context.allocate::<u32>(cells.len())?;
    listed.iter_mut().zip(cells.runs().flatten()).for_each(|(slot, cell)| *slot = cell as u32);
    let topology = &**mesh.topology();
    let coordinates = NodeRows::of_coordinates(mesh).ready_for(context, topology, cells.len())?;
    let (rows, connectivity) = (coordinates.view::<4>(), &topology.connectivity()[..]);
    let mut tree = BoxTree::new(context, &listed, |cell| {
        let run = topology.run_of(cell);
        let (cell_type, count) = (run.cell_type, run.cell_type.node_count());
        let start = run.offset + (cell - run.cells.start) * count;
        rows.prefetch_ahead(connectivity, start, count);
        let nodes = &connectivity[start..start + count];
        let point = |position: usize| rows.point(nodes[position]);
        // Where the type is a constant, its loops unroll and its tables fold away.
        match cell_type {
            CellType::Tetra4 => upright(CellType::Tetra4, point),
            CellType::Tetra10 => upright(CellType::Tetra10, point),
            CellType::Hexa8 => upright(CellType::Hexa8, point),
            _ => upright(cell_type, point),
        }
    })?;
    if tree.is_crowded() {
        tree.orient(context, |cell| {
            let (cell_type, nodes) = topology.cell(cell);
            tilted(cell_type, |position| rows.point(nodes[position]))
        })?;
    }
    Ok(tree)
}

/// Where the nearest point of some cells can lie, seen from outside: the outer faces of solids,
/// and all of the thinner cells. Boxes fit those closely, as they cannot fit a solid.
pub struct Rim {
    /// Its cells are positions in `parts`.
    pub tree: BoxTree,
    /// A cell, and its face if it is a solid.
    pub parts: Vec<(u32, Option<&'static Side>)>,
}

impl Rim {
    pub fn of(context: &dyn Context, mesh: &Mesh, cells: &EntitySet) -> Result<Arc<Self>> {
        recent::for_cells(mesh, cells, || {
            let topology = mesh.topology();
            let solids = cells.intersection(&topology.cells_of_dimension(3));
            let faces = bounding_faces(context, topology, &solids)?;
            let mut parts = Vec::from_iter(faces.map(|(cell, side)| (cell, Some(side))));
            parts.extend(cells.difference(&solids).iter().map(|cell| (cell as u32, None)));
            if parts.is_empty() {
                // Solids that fold over each other can share every face.
                parts.extend(cells.iter().map(|cell| (cell as u32, None)));
            }
            let [x, y, z] = mesh.axes();
            let node_of = |part: usize, nodes: &[u32], position: usize| {
                nodes[parts[part].1.map_or(position, |side: &Side| side.nodes[position])] as usize
            };
            let type_of = |part: usize| {
                let (cell, side) = parts[part];
                side.map_or_else(|| topology.cell_type(cell as usize), |side| side.cell_type)
            };
            // Parts come in order, so those that follow are asked for meanwhile.
            let points_of = |part: usize| {
                let later = |step: usize| (part + step).min(parts.len() - 1);
                topology.prefetch(parts[later(8)].0 as usize);
                let soon = topology.cell_nodes(parts[later(4)].0 as usize);
                for position in 0..type_of(later(4)).node_count() {
                    let node = node_of(later(4), soon, position);
                    [x, y, z].into_iter().for_each(|axis| prefetch(axis, node));
                }
                let nodes = topology.cell_nodes(parts[part].0 as usize);
                let own = (0..type_of(part).node_count()).map(|at| node_of(part, nodes, at));
                CellMap::new(type_of(part), own.map(|node| [x[node], y[node], z[node]]))
            };
            context.reserve((parts.len() * size_of::<(Bounds, OrientedBox)>()) as u64)?;
            let starts = (0..parts.len()).step_by(PARTS_A_TASK).collect();
            let boxes = run_tasks(context, starts, |start| {
                let both = |part: usize| {
                    let own = points_of(part);
                    let (cell_type, points) = (own.cell_type, own.nodes());
                    let point = |position: usize| points[position];
                    (upright(cell_type, point), tilted(cell_type, point))
                };
                Ok(Vec::from_iter((start..parts.len().min(start + PARTS_A_TASK)).map(both)))
            })?;
            let boxes_of = |part: usize| &boxes[part / PARTS_A_TASK][part % PARTS_A_TASK];
            let positions: Vec<u32> = (0..parts.len() as u32).collect();
            let mut tree = BoxTree::new(context, &positions, |part| boxes_of(part).0)?;
            tree.orient(context, |part| boxes_of(part).1)?;
            Ok(Self { tree, parts })
        })
    }
}

#[inline(always)]
fn upright(cell_type: CellType, point: impl Fn(usize) -> Vector) -> Bounds {
    let (low, high) = extent(cell_type, point);
    Bounds::new(low, high)
}

fn tilted(cell_type: CellType, point: impl Fn(usize) -> Vector) -> OrientedBox {
    let axes = oriented::axes_of((0..cell_type.corner_count()).map(&point));
    let (low, high) = extent(cell_type, |position| apply(&axes, point(position)));
    OrientedBox { axes, low, high }.widened()
}

/// The corners of a box that holds all of a cell, however curved. `point` gives its nodes.
#[inline(always)]
pub fn extent(cell_type: CellType, point: impl Fn(usize) -> Vector) -> (Vector, Vector) {
    /// The magnitudes of the shape functions of the later nodes add up to no more than this.
    const SWELL: f64 = 3.0;
    let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
    for position in 0..cell_type.corner_count() {
        let corner = point(position);
        for axis in 0..3 {
            low[axis] = if corner[axis] < low[axis] { corner[axis] } else { low[axis] };
            high[axis] = if corner[axis] > high[axis] { corner[axis] } else { high[axis] };
        }
    }
    let mut margin = [ROUNDING * sub(high, low).iter().sum::<f64>(); 3];
    for position in cell_type.corner_count()..cell_type.node_count() {
        let straight = match *cell_type.between(position) {
            [from, to] => scale(add(point(from), point(to)), 0.5),
            ref corners => {
                let sum = corners.iter().map(|&corner| point(corner)).fold([0.0; 3], add);
                scale(sum, 1.0 / corners.len() as f64)
            }
        };
        let bulge = sub(point(position), straight);
        for axis in 0..3 {
            let swollen = SWELL * bulge[axis].abs();
            margin[axis] = if swollen > margin[axis] { swollen } else { margin[axis] };
        }
    }
    (sub(low, margin), add(high, margin))
}
