//! The direction that each cell has at each of its nodes, and their mean at a node.

use super::kernel;
use crate::concept::{Buffer, BufferMut, Entity, EntitySet, Mesh, Places, Tile};
use crate::context::Context;
use crate::element::{CellType, MAX_NODES};
use crate::error::{Result, refuse};
use crate::geometry::cell_map::{CellMap, Jacobian};
use crate::geometry::vector::{Vector, dot, norm};

/// A mean of unit vectors that is shorter than this has no direction to speak of.
const SHORTEST_MEAN: f64 = 0.01;

pub struct Directions<'a> {
    mesh: &'a Mesh,
    places: Places,
    /// Of unit length, or zero where the cell is flat: `[axis][cell][node]`.
    own: Vec<Buffer<f64>>,
    /// Of unit length: `[axis][node]`.
    pub means: Vec<BufferMut<f64>>,
    /// All nodes of the cells.
    pub nodes: EntitySet,
    /// The nodes where the cells' directions cancel out.
    pub cancelled: EntitySet,
}

impl<'a> Directions<'a> {
    pub fn new(
        context: &dyn Context,
        mesh: &'a Mesh,
        cells: &EntitySet,
        direction: fn(&Jacobian) -> Vector,
    ) -> Result<Self> {
        let places = Places::of_cell_nodes(mesh.topology(), cells);
        let own =
            kernel::fill(context, &places, 3, |gradients: &mut NodeGradients, tile, outs| {
                gradients.write_directions(mesh, direction, tile, outs);
                Ok(())
            })?;
        let mut directions = Self {
            mesh,
            places,
            own,
            means: Vec::new(),
            nodes: mesh.topology().nodes_of_cells(cells),
            cancelled: EntitySet::default(),
        };
        directions.average(context)?;
        Ok(directions)
    }

    /// Each place, with its node and the cell's direction there.
    fn visits(&self) -> impl Iterator<Item = (usize, usize, Vector)> {
        let own = [0, 1, 2].map(|axis| &self.own[axis][..]);
        let tiles = self.places.tiles(usize::MAX);
        let places = tiles
            .flat_map(|tile| tile.places.zip(self.mesh.topology().nodes_of_run(tile.entities)));
        places.map(move |(place, &node)| (place, node as usize, own.map(|axis| axis[place])))
    }

    fn average(&mut self, context: &dyn Context) -> Result<()> {
        let count = self.mesh.node_count();
        let mut means: Vec<BufferMut<f64>> = context.allocate_columns(count, 3)?;
        let mut sums: Vec<&mut [f64]> = means.iter_mut().map(|mean| &mut mean[..]).collect();
        sums.iter_mut().for_each(|sum| sum.fill(0.0));
        let mut counts = vec![0u32; count];
        for (_, node, direction) in self.visits() {
            for (sum, part) in sums.iter_mut().zip(direction) {
                sum[node] += part;
            }
            counts[node] += 1;
        }
        let mut cancelled = Vec::new();
        for node in self.nodes.iter() {
            let length = norm([0, 1, 2].map(|axis| sums[axis][node]));
            if length < SHORTEST_MEAN * f64::from(counts[node]) {
                cancelled.push(node as u32);
            } else {
                sums.iter_mut().for_each(|sum| sum[node] /= length);
            }
        }
        (self.means, self.cancelled) = (means, EntitySet::from_members(&cancelled));
        Ok(())
    }

    /// Refuses a cell that has no direction at one of its nodes.
    pub fn check_no_flat_cell(&self) -> Result<()> {
        let Some((place, node, _)) = self.visits().find(|(.., own)| *own == [0.0; 3]) else {
            return Ok(());
        };
        let cell = self.mesh.name(Entity::Cell, self.places.locate(place).0);
        let node = self.mesh.name(Entity::Node, node);
        refuse!(
            BadGeometry { Entity: cell },
            "cell {cell} is flat at node {node}, so it has no normal there"
        )
    }

    /// The cells that have this unit direction at all their nodes.
    pub fn cells_along(&self, direction: Vector) -> EntitySet {
        /// The cosine of a tenth of a degree.
        const SAME: f64 = 0.999_998_5;
        let astray = self.visits().filter(|&(.., own)| dot(own, direction) < SAME);
        let astray: Vec<u32> =
            astray.map(|(place, ..)| self.places.locate(place).0 as u32).collect();
        self.places.covered().difference(&EntitySet::from_members(&astray))
    }

    /// The nodes where some cell's direction is further than this from the mean.
    pub fn wider_than(&self, degrees: f64) -> EntitySet {
        let means = [0, 1, 2].map(|axis| &self.means[axis][..]);
        let least_cosine = degrees.to_radians().cos();
        let mut nodes = Vec::new();
        for (_, node, own) in self.visits() {
            if own != [0.0; 3] && dot(own, means.map(|axis| axis[node])) < least_cosine {
                nodes.push(node as u32);
            }
        }
        EntitySet::from_members(&nodes)
    }
}

/// The shape functions' gradients at each node of a cell type, `[node][function]`.
#[derive(Default)]
struct NodeGradients {
    cell_type: Option<CellType>,
    values: Vec<[Vector; MAX_NODES]>,
}

impl NodeGradients {
    fn write_directions(
        &mut self,
        mesh: &Mesh,
        direction: fn(&Jacobian) -> Vector,
        tile: &Tile,
        outs: &mut [&mut [f64]],
    ) {
        let cell_type = mesh.topology().cell_type(tile.entities.start);
        let (count, axes) = (cell_type.node_count(), mesh.axes());
        if self.cell_type.replace(cell_type) != Some(cell_type) {
            self.values = vec![[[0.0; 3]; MAX_NODES]; count];
            for (row, &point) in self.values.iter_mut().zip(cell_type.reference_nodes()) {
                cell_type.shape_gradients(point, &mut row[..count]);
            }
        }
        let cells = mesh.topology().nodes_of_run(tile.entities.clone()).chunks(count);
        for (rank, nodes) in cells.enumerate() {
            let map = CellMap::of_nodes(cell_type, axes, nodes);
            for (position, gradients) in self.values.iter().enumerate() {
                let found = direction(&map.jacobian_by(gradients));
                let length = norm(found);
                for (out, part) in outs.iter_mut().zip(found) {
                    out[rank * count + position] =
                        if length.is_normal() { part / length } else { 0.0 };
                }
            }
        }
    }
}
