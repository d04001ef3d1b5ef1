//! Chooses nodes and cells by where they lie and which way they face.

use super::select::{self, corners};
use crate::concept::{EntitySet, Mesh, Region};
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::geometry::vector;
use crate::geometry::vector::{Vector, cross, dot, norm, sub};

pub struct Locus {
    pub origin: Origin,
    pub shape: Shape,
}

pub enum Origin {
    Point(Vector),
    Node(Region),
}

/// The directions have length 1.
#[derive(Clone, Copy)]
pub enum Shape {
    Point,
    Line(Vector),
    Plane(Vector),
}

/// Which of a cell's nodes must be chosen for the cell to be.
#[derive(Clone, Copy, Default)]
pub enum Quorum {
    #[default]
    Any,
    All,
    Majority,
    Vertices,
}

impl Locus {
    /// The nodes whose distance is within `tolerance` of `distance`.
    pub fn nodes_at(
        &self,
        context: &dyn Context,
        mesh: &Mesh,
        distance: f64,
        tolerance: f64,
    ) -> Result<EntitySet> {
        if distance < 0.0 || tolerance < 0.0 {
            refuse!(InvalidArgument, "a distance or a tolerance is negative");
        }
        let origin = match &self.origin {
            Origin::Point(point) => *point,
            Origin::Node(region) => {
                mesh.point(select::one_node(context, mesh, region, "the centre")? as usize)
            }
        };
        let [x, y, z] = mesh.axes();
        Ok(EntitySet::from_fn(mesh.node_count(), |node| {
            let offset = sub([x[node], y[node], z[node]], origin);
            let found = match self.shape {
                Shape::Point => norm(offset),
                Shape::Line(direction) => norm(cross(offset, direction)),
                Shape::Plane(normal) => dot(offset, normal).abs(),
            };
            (found - distance).abs() <= tolerance
        }))
    }
}

pub fn cells_on(mesh: &Mesh, nodes: &EntitySet, quorum: Quorum) -> EntitySet {
    let chosen = |node: &u32| nodes.contains(*node as usize);
    EntitySet::from_fn(mesh.cell_count(), |cell| {
        let own = mesh.topology().cell_nodes(cell);
        match quorum {
            Quorum::Any => own.iter().any(chosen),
            Quorum::All => own.iter().all(chosen),
            Quorum::Majority => 2 * own.iter().filter(|node| chosen(node)).count() >= own.len(),
            Quorum::Vertices => corners(mesh, cell).iter().all(chosen),
        }
    })
}

/// Of a face, from its first three vertices; of a segment, to its right. Not normalised.
pub fn normal(mesh: &Mesh, cell: usize) -> Vector {
    let corners = corners(mesh, cell);
    let edge = |to: usize| sub(mesh.point(corners[to] as usize), mesh.point(corners[0] as usize));
    cross(edge(1), if corners.len() == 2 { [0.0, 0.0, 1.0] } else { edge(2) })
}

/// The faces, or segments on a plane mesh, whose normal is less than `degrees` from `direction`.
pub fn cells_facing(
    mesh: &Mesh,
    direction: Vector,
    degrees: f64,
    either_way: bool,
) -> Result<EntitySet> {
    if degrees < 0.0 {
        refuse!(InvalidArgument, "the angle of tolerance (ANGL_PREC) is negative: {degrees}");
    }
    let faces = mesh.topology().cells_where(|kind| kind.dimension() + 1 == mesh.dimension());
    let faces_it = |cell| {
        let normal = normal(mesh, cell);
        let angle = vector::angle(normal, direction).to_degrees();
        normal != [0.0; 3] && (angle < degrees || either_way && 180.0 - angle < degrees)
    };
    Ok(EntitySet::from_fn(mesh.cell_count(), |cell| faces.contains(cell) && faces_it(cell)))
}
