//! Moves middle nodes towards a crack front (code_aster: MODI_MAILLAGE, NOEUD_QUART).

use super::select::{self, corners};
use crate::concept::{Buffer, EntitySet, Mesh, Region};
use crate::element::CellType;
use crate::error::{Result, refuse};

/// A front of nodes moves every edge that leaves it. A front of segments moves only the edges of
/// the cells that hold a whole segment.
pub fn move_to_quarters(mesh: &mut Mesh, front: &Region) -> Result<()> {
    let nodes = front.nodes(mesh)?;
    if mesh.dimension() == 2 && nodes.len() != 1 {
        refuse!(InvalidArgument, "a plane crack has one tip, not {} nodes", nodes.len());
    }
    let (topology, incidence) = (mesh.topology(), mesh.topology().incidence());
    let mut cells: Vec<u32> = Vec::new();
    if front.cells.is_empty() {
        nodes.iter().for_each(|node| cells.extend(incidence.cells_of(node)));
    } else {
        let segments = front.cells(mesh)?;
        select::check_types(mesh, &segments, "SEG3 cells", |kind| kind == CellType::Seg3)?;
        for ends in segments.iter().map(|segment| corners(mesh, segment)) {
            let holds_both = |cell: &&u32| corners(mesh, **cell as usize).contains(&ends[1]);
            cells.extend(incidence.cells_of(ends[0] as usize).iter().filter(holds_both));
        }
    }
    let mut moved = mesh.axes().map(<[f64]>::to_vec);
    let mut any = false;
    for cell in EntitySet::from_members(&cells).iter() {
        let own = topology.cell_nodes(cell);
        for edge in topology.cell_type(cell).edges() {
            let &[a, b, middle] = edge.nodes else { continue };
            let [a, b, middle] = [a, b, middle].map(|at| own[at] as usize);
            let (tip, far) = match (nodes.contains(a), nodes.contains(b)) {
                (true, false) => (a, b),
                (false, true) => (b, a),
                _ => continue,
            };
            moved.iter_mut().for_each(|x| x[middle] = x[tip] + (x[far] - x[tip]) / 4.0);
            any = true;
        }
    }
    if !any {
        refuse!(FailedPrecondition, "no edge with a middle node leaves the crack front");
    }
    mesh.move_nodes(moved.map(Buffer::from))
}
