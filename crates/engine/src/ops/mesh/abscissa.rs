//! Distances along a line of segments (code_aster: ABSC_CURV).

use std::sync::Arc;

use foldhash::HashMap;
use itertools::Itertools;

use super::line::Line;
use super::select;
use crate::concept::{Column, Entity, EntitySet, Field, Layout, Mesh, Plane, Region};
use crate::context::Context;
use crate::element::Quantity;
use crate::error::{Result, refuse};
use crate::geometry::vector::{Vector, angle, norm, sub};
use crate::warning::Code;

/// Two chords that bend by less than this many degrees stand for their arc.
const STRAIGHT: f64 = 1.0;

/// Keeps with the mesh the distance from `origin` to each node of each segment, and to each point
/// cell on the line.
pub fn measure(
    context: &dyn Context,
    mesh: &mut Mesh,
    region: &Region,
    origin: &Region,
) -> Result<()> {
    let cells = region.cells(mesh)?;
    let point_cells = cells.intersection(&mesh.topology().cells_of_dimension(0));
    let segments = cells.difference(&point_cells);
    if segments.is_empty() {
        refuse!(BadGeometry, "the line to measure has no segments");
    }
    let line = Line::new(mesh, segments.clone())?;
    if line.free_end().is_none() {
        refuse!(BadGeometry, "the line is closed: only an open one can be measured");
    }
    let links = line.follow(select::one_node(context, mesh, origin, "the origin")?, None)?;
    context.reserve((4 * mesh.cell_count() * size_of::<f64>()) as u64)?;
    let mut distances = [(); 4].map(|()| vec![0.0; mesh.cell_count()]);
    let mut distance = 0.0;
    let mut of_node = HashMap::default();
    for link in links {
        let nodes = mesh.topology().cell_nodes(link.cell);
        let mut points = [[0.0; 3]; 4];
        for (rank, position) in link.positions(mesh).enumerate() {
            points[rank] = mesh.point(nodes[position] as usize);
        }
        for (rank, position) in link.positions(mesh).enumerate() {
            distance += length_to(&points[..nodes.len()], rank);
            distances[position][link.cell] = distance;
            if !point_cells.is_empty() {
                of_node.insert(nodes[position], distance);
            }
        }
    }
    let mut apart = Vec::new();
    for cell in point_cells.iter() {
        match of_node.get(&mesh.topology().cell_nodes(cell)[0]) {
            Some(&distance) => distances[0][cell] = distance,
            None => apart.push(cell as u32),
        }
    }
    let apart = EntitySet::from_members(&apart);
    if !apart.is_empty() {
        let apart = mesh.name_some(Entity::Cell, &apart);
        let message = format!("point cells that are not on the line get no distance: {apart}");
        context.warn(Code::CellsIgnored, message);
    }
    mesh.abscissa = Some((distances.map(Into::into), cells.difference(&apart)));
    Ok(())
}

/// From the previous point to point `rank`, on the circle through both and a neighbour.
fn length_to(points: &[Vector], rank: usize) -> f64 {
    let Some(previous) = rank.checked_sub(1) else { return 0.0 };
    let chord = norm(sub(points[rank], points[previous]));
    let Some(&[a, b, c]) = points[rank.saturating_sub(2)..].first_chunk() else { return chord };
    let third = if rank == 1 { c } else { a };
    // An arc subtends, at any other point of its circle, half of its own angle.
    let half = angle(sub(points[previous], third), sub(points[rank], third));
    let bend = angle(sub(b, a), sub(c, b)).to_degrees();
    if bend < STRAIGHT || half == 0.0 { chord } else { chord * half / half.sin() }
}

/// ABSC1, ABSC2 and so on, one for each node of a measured segment.
pub fn extract(mesh: &Arc<Mesh>) -> Result<Field> {
    let Some((distances, segments)) = &mesh.abscissa else {
        refuse!(
            FailedPrecondition,
            "no line of the mesh has been measured: use ModifyMesh (MODI_MAILLAGE, ABSC_CURV)"
        );
    };
    let columns = (1..).zip(distances).map(|(number, values)| {
        let long_enough = mesh.topology().cells_where(|kind| kind.node_count() >= number);
        let present = segments.intersection(&long_enough);
        Column::new(format!("ABSC{number}"), present, Plane::Dense(values.clone()))
    });
    Field::new(Quantity::named("ABSC_R")?, Layout::regions(mesh), columns.collect_vec())
}
