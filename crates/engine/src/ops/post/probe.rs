//! Values at any points.

use crate::compute::sample::{Rule, sample, searchable_cells};
use crate::concept::{Column, Entity, EntitySet, Field, Mesh, Places, Region};
use crate::context::Context;
use crate::element::Scalar;
use crate::element::vector::{Vector, add, scale};
use crate::error::{Result, refuse};
use crate::geometry::locate::{Locator, Outside, Spot};
use crate::warning::Code;

/// Probes the same points in one field after another, and locates them again only if the cells
/// that hold the field change.
pub struct Probe<'a> {
    points: &'a [Vector],
    /// The node that each point is, or none at all.
    nodes: &'a [u32],
    region: &'a Region,
    reach: f64,
    searched: EntitySet,
    pub spots: Vec<Option<Spot>>,
}

impl<'a> Probe<'a> {
    pub fn new(points: &'a [Vector], region: &'a Region, reach: f64) -> Result<Self> {
        if reach < 0.0 {
            refuse!(InvalidArgument, "the reach is negative: {reach}");
        }
        if let Some(rank) = points.iter().position(|point| !point.iter().all(|x| x.is_finite())) {
            refuse!(InvalidArgument, "point {rank} is not finite: {:?}", points[rank]);
        }
        let searched = EntitySet::default();
        Ok(Self { points, nodes: &[], region, reach, searched, spots: Vec::new() })
    }

    /// Says which nodes the points are. Coordinates alone do not tell the lips of a crack apart.
    pub fn at_nodes(self, nodes: &'a [u32]) -> Self {
        Self { nodes, ..self }
    }

    /// One value a point for each column: NaN outside, and where the cell lacks the component.
    pub fn values(
        &mut self,
        context: &dyn Context,
        field: &Field,
        columns: &[&Column],
    ) -> Result<Vec<Column>> {
        field.check_scalar(&[Scalar::Real, Scalar::Complex], "a probe")?;
        let (mesh, cells) = (field.mesh(), searchable_cells(field, self.region)?);
        if cells != self.searched {
            self.spots = if self.nodes.is_empty() {
                let outside = Outside { reach: self.reach, extrapolated: 0.0 };
                Locator::new(context, mesh, &cells)?.locate_all(context, self.points, outside)?
            } else {
                self.nodes.iter().map(|&node| spot_of_node(mesh, &cells, node)).collect()
            };
            self.searched = cells;
            if let Some(first) = self.spots.iter().position(Option::is_none) {
                let (outside, count) =
                    (self.spots.iter().filter(|spot| spot.is_none()).count(), self.spots.len());
                let message = format!(
                    "{outside} of {count} points are outside, the first at {:?}",
                    self.points[first]
                );
                context.warn(Code::PointsOutside, message);
            }
        }
        let places = Places::one_each(&EntitySet::full(self.points.len()));
        sample(context, field, columns, (&places, &self.spots), Rule::Probe)
    }
}

/// In the first of `cells` that has the node.
fn spot_of_node(mesh: &Mesh, cells: &EntitySet, node: u32) -> Option<Spot> {
    let around = mesh.topology().incidence().cells_of(node as usize);
    let cell = *around.iter().find(|&&cell| cells.contains(cell as usize))?;
    let (cell_type, nodes) = mesh.topology().cell(cell as usize);
    let rank = nodes.iter().position(|&own| own == node)?;
    Some(Spot { cell, at: cell_type.reference_nodes()[rank], distance: 0.0, is_far: false })
}

/// The node of a group that stands for a point.
pub fn only_node(mesh: &Mesh, group: &str) -> Result<u32> {
    let members = mesh.group(Entity::Node, group)?.members();
    let [node] = members[..] else {
        refuse!(
            InvalidArgument,
            "the node group {group:?} has {} nodes, so it is no point. For the values at all of \
             them, follow it as a path (`along`, SamplePath).",
            members.len()
        );
    };
    Ok(node)
}

/// Evenly spaced points, both ends included.
pub fn line(start: Vector, end: Vector, count: usize) -> Result<Vec<Vector>> {
    if count < 2 {
        refuse!(InvalidArgument, "a line needs at least 2 points, not {count}");
    }
    let fractions = (0..count).map(|rank| rank as f64 / (count - 1) as f64);
    Ok(fractions.map(|along| add(scale(start, 1.0 - along), scale(end, along))).collect())
}
