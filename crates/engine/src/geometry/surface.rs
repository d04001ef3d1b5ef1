//! The skin of a set of cells, as triangles to draw.

use std::sync::Arc;

use super::locate::of_dimension;
use super::outer_faces::{Face, bounding_faces, outer_faces};
use super::recent;
use crate::concept::{EntitySet, Mesh, Topology};
use crate::context::Context;
use crate::element::CellType;
use crate::error::Result;
use crate::prefetch::AHEAD;
use crate::tasks;

const FACES_A_TASK: usize = 1 << 12;

#[derive(Default)]
pub struct Surface {
    /// Each vertex's node, in ascending order.
    pub nodes: Vec<u32>,
    /// Three vertices a triangle.
    pub triangles: Vec<u32>,
    /// Two vertices a segment.
    pub segments: Vec<u32>,
    /// The cell of each triangle, then of each segment.
    pub cells: Vec<u32>,
}

/// The faces that only one of the solids has, the plane cells that are no such face, and the
/// lines that are off those.
pub fn surface(context: &dyn Context, mesh: &Mesh, cells: &EntitySet) -> Result<Arc<Surface>> {
    recent::for_cells(mesh, cells, || {
        let topology = mesh.topology();
        let [lines, planes, solids] =
            [1, 2, 3].map(|dimension| of_dimension(mesh, cells, Some(dimension)));
        let mut faces = outer_faces(context, topology, &solids)?;
        let outer = faces.len();
        for cell in planes.iter() {
            let face =
                Face::new(topology.cell_nodes(cell), cell, &topology.cell_type(cell).faces()[0]);
            if faces[..outer].binary_search_by_key(&face.key, |own| own.key).is_err() {
                faces.push(face);
            }
        }

        let parts = tasks::map(faces.chunks(FACES_A_TASK).collect(), |some| draw(topology, some));
        let (triangles, owners): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let mut surface =
            Surface { triangles: triangles.concat(), cells: owners.concat(), ..Surface::default() };
        let drawn = EntitySet::from_members(&surface.triangles);
        for cell in lines.iter() {
            let nodes = topology.cell_nodes(cell);
            if !nodes.iter().all(|&node| drawn.contains(node as usize)) {
                let along: Vec<u32> = [&nodes[..1], &nodes[2..], &nodes[1..2]].concat();
                surface.segments.extend(along.windows(2).flatten());
                surface.cells.extend(std::iter::repeat_n(cell as u32, nodes.len() - 1));
            }
        }
        surface.nodes = drawn
            .union(&EntitySet::from_members(&surface.segments))
            .iter()
            .map(|node| node as u32)
            .collect();
        // Only the items of the surface's nodes are written, and read.
        let mut buffer = context.allocate::<u32>(topology.node_count())?;
        let vertex_of = &mut buffer[..];
        surface.nodes.iter().zip(0..).for_each(|(&node, vertex)| vertex_of[node as usize] = vertex);
        for nodes in [&mut surface.triangles, &mut surface.segments] {
            nodes.iter_mut().for_each(|node| *node = vertex_of[*node as usize]);
        }
        Ok(surface)
    })
}

/// The nodes of the faces' triangles, and the cell of each triangle.
fn draw(topology: &Topology, faces: &[Face]) -> (Vec<u32>, Vec<u32>) {
    let count = faces.iter().map(|face| triangles(face.side.cell_type).len()).sum();
    let (mut drawn, mut cells) = (Vec::with_capacity(count), Vec::with_capacity(count / 3));
    for (rank, face) in faces.iter().enumerate() {
        topology.prefetch(faces.get(rank + AHEAD / 4).unwrap_or(face).cell as usize);
        let nodes = topology.cell_nodes(face.cell as usize);
        let corners = triangles(face.side.cell_type);
        drawn.extend(corners.iter().map(|&corner| nodes[face.side.nodes[corner]]));
        cells.extend(std::iter::repeat_n(face.cell, corners.len() / 3));
    }
    (drawn, cells)
}

/// The triangles that draw a plane cell, by the positions of its nodes.
fn triangles(cell_type: CellType) -> &'static [usize] {
    match cell_type {
        CellType::Tria6 => &[0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5],
        CellType::Tria7 => &[0, 3, 6, 3, 1, 6, 1, 4, 6, 4, 2, 6, 2, 5, 6, 5, 0, 6],
        CellType::Quad4 => &[0, 1, 2, 0, 2, 3],
        CellType::Quad8 => &[0, 4, 7, 4, 1, 5, 5, 2, 6, 6, 3, 7, 4, 5, 6, 4, 6, 7],
        CellType::Quad9 => {
            &[0, 4, 8, 4, 1, 8, 1, 5, 8, 5, 2, 8, 2, 6, 8, 6, 3, 8, 3, 7, 8, 7, 0, 8]
        }
        _ => &[0, 1, 2],
    }
}

/// A mesh with the same nodes, whose cells are the outer faces of some solids.
pub fn skin_mesh(context: &dyn Context, mesh: &Mesh, solids: &EntitySet) -> Result<Mesh> {
    let mut faces: Vec<_> = bounding_faces(context, mesh.topology(), solids)?.collect();
    faces.sort_by_key(|&(cell, side)| (side.cell_type, cell, side.nodes));
    let nodes = faces.iter().flat_map(|&(cell, side)| {
        let nodes = mesh.topology().cell_nodes(cell as usize);
        side.nodes.iter().map(move |&position| nodes[position])
    });
    let counts = faces.iter().map(|(_, side)| (side.cell_type, 1));
    Mesh::new(
        mesh.coordinates().clone(),
        Topology::new(mesh.node_count(), counts, nodes.collect())?,
    )
}
