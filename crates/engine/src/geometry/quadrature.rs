//! The integration points of a cell in space.

use super::cell_map::{CellMap, Jacobian};
use super::vector::{Vector, add};
use crate::element::Family;

/// One point of a family, in one cell.
pub struct Point<'a> {
    pub position: Vector,
    /// The length, area or volume that it stands for.
    pub weight: f64,
    /// The value of each node's shape function.
    pub shapes: &'a [f64],
    pub jacobian: Jacobian,
    /// The shape functions' derivatives by the reference coordinates.
    pub slopes: &'a [Vector],
}

/// The family's points, in order, in the cell that has these nodes. `axes` are the mesh's.
#[inline]
pub fn points<'a>(
    family: &'a Family,
    axes: [&[f64]; 3],
    nodes: &[u32],
) -> impl Iterator<Item = Point<'a>> + use<'a> {
    let origin = axes.map(|axis| axis[nodes[0] as usize]);
    let map = CellMap::of_nodes(family.cell_type, axes, nodes);
    let shapes = family.interpolation().chunks_exact(nodes.len());
    let slopes = family.gradients().chunks_exact(nodes.len());
    itertools::izip!(&family.weights, shapes, slopes).map(move |(weight, shapes, slopes)| {
        let jacobian = map.jacobian_by(slopes);
        let position = add(origin, map.position_by(shapes));
        Point { position, weight: weight * jacobian.measure(), shapes, jacobian, slopes }
    })
}

impl Point<'_> {
    /// The gradient in space of each node's shape function. `None` where the cell is flat.
    #[inline]
    pub fn shape_gradients(&self) -> Option<impl Iterator<Item = Vector>> {
        let to_space = self.jacobian.gradient_map()?;
        Some(self.slopes.iter().map(move |&slopes| to_space(slopes)))
    }
}
