//! The points at which a load is sampled, and how they share it among nodes.

use std::sync::Arc;

use crate::concept::{Entity, EntitySet, Mesh};
use crate::element::Family;
use crate::element::vector::{Vector, scale};
use crate::geometry::cell_map::CellMap;

/// Nodes that are their own sample, or cells of one type with their Gauss points.
pub struct Samples {
    /// `None` for nodes.
    family: Option<Arc<Family>>,
    entities: Vec<u32>,
    /// `[entity][node]`.
    pub nodes: Vec<u32>,
    /// X, Y and Z, each `[entity][point]`.
    pub coordinates: [Vec<f64>; 3],
    /// The length or area that each point stands for; 1 for a node.
    pub measures: Vec<f64>,
    /// The normal of a face, or of a segment in the plane, as long as the measure.
    pub normals: Vec<Vector>,
}

impl Samples {
    pub fn at_nodes(mesh: &Mesh, nodes: &EntitySet) -> Self {
        let entities: Vec<u32> = nodes.iter().map(|node| node as u32).collect();
        Self {
            family: None,
            nodes: entities.clone(),
            coordinates: mesh.axes().map(|axis| nodes.iter().map(|node| axis[node]).collect()),
            measures: vec![1.0; entities.len()],
            normals: Vec::new(),
            entities,
        }
    }

    /// The cells are segments or faces, of the family's type.
    pub fn at_gauss_points(mesh: &Mesh, cells: Vec<u32>, family: Arc<Family>) -> Self {
        let width = family.cell_type.node_count();
        let nodes = cells.iter().flat_map(|&cell| mesh.topology().cell_nodes(cell as usize));
        let nodes: Vec<u32> = nodes.copied().collect();
        let (mut coordinates, mut measures, mut normals) =
            (<[Vec<f64>; 3]>::default(), vec![], vec![]);
        for nodes in nodes.chunks_exact(width) {
            let map =
                CellMap::new(family.cell_type, nodes.iter().map(|&node| mesh.point(node as usize)));
            let shapes = family.interpolation().chunks(width).zip(family.gradients().chunks(width));
            for ((shapes, gradients), &weight) in shapes.zip(&family.weights) {
                for (axis, value) in coordinates.iter_mut().zip(map.position_by(shapes)) {
                    axis.push(value);
                }
                let jacobian = map.jacobian_by(gradients);
                measures.push(weight * jacobian.measure());
                normals.push(scale(jacobian.normal(), weight));
            }
        }
        Self { family: Some(family), entities: cells, nodes, coordinates, measures, normals }
    }

    pub fn len(&self) -> usize {
        self.measures.len()
    }

    pub fn point(&self, sample: usize) -> Vector {
        self.coordinates.each_ref().map(|axis| axis[sample])
    }

    /// The node or the cell of a sample, for a message.
    pub fn name(&self, mesh: &Mesh, sample: usize) -> String {
        let (entity, points) =
            self.family.as_ref().map_or((Entity::Node, 1), |f| (Entity::Cell, f.len()));
        format!("{entity} {}", mesh.name(entity, self.entities[sample / points] as usize))
    }

    /// Adds to each node its share of `weights` times `values`, which have one item a sample.
    pub fn spread(&self, weights: &[f64], values: &[f64], out: &mut [f64]) {
        let Some(family) = &self.family else {
            for (&node, weight, value) in itertools::izip!(&self.nodes, weights, values) {
                out[node as usize] += weight * value;
            }
            return;
        };
        let (width, points) = (family.cell_type.node_count(), family.len());
        let (shapes, mut shares) = (family.interpolation(), vec![0.0; width]);
        let samples = weights.chunks_exact(points).zip(values.chunks_exact(points));
        for (nodes, (weights, values)) in self.nodes.chunks_exact(width).zip(samples) {
            shares.fill(0.0);
            for (shapes, weight, value) in
                itertools::izip!(shapes.chunks_exact(width), weights, values)
            {
                let force = weight * value;
                shares.iter_mut().zip(shapes).for_each(|(share, shape)| *share += shape * force);
            }
            nodes.iter().zip(&shares).for_each(|(&node, share)| out[node as usize] += share);
        }
    }
}
