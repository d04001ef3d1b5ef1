//! Carries a MED file's Gauss points from its reference cell to ours.

use std::sync::Arc;

use itertools::Itertools;

use super::{MedFile, cells};
use engine::element::vector::{Vector, add, cross, dot, norm, scale, sub};
use engine::element::{CellType, Family};
use engine::error::Result;
use engine::warning::Code;

/// How code_aster starts the name of a family of points on this type: `T10_____`.
pub fn name_prefix(cell_type: CellType) -> String {
    format!("{:_<8}", cells::name(cell_type))
}

impl MedFile<'_> {
    pub(super) fn family(
        &self,
        name: &str,
        cell_type: CellType,
        count: usize,
    ) -> Result<Arc<Family>> {
        let key = (name.to_owned(), cell_type);
        if let Some(known) = self.families.borrow().get(&key).filter(|known| known.len() == count) {
            return Ok(known.clone());
        }
        let folder = self.root.folder("GAUSS")?.folder(name)?;
        let vectors = |name: &str, count: usize| -> Result<Vec<Vector>> {
            let array = folder.array(name)?;
            array.check_len(count, (array.len / count).clamp(cell_type.dimension(), 3))?;
            let values = array.reals(0..array.len)?;
            let vector = |row: usize| {
                std::array::from_fn(|axis| values.get(axis * count + row).copied().unwrap_or(0.0))
            };
            Ok((0..count).map(vector).collect())
        };
        let weights = folder.array("VAL")?;
        weights.check_len(count, 1)?;
        let (mut weights, mut points) = (weights.reals(0..count)?.to_vec(), vectors("GAU", count)?);

        // code_aster's points are in our reference cell, whatever order it lists the nodes in:
        // its versions differ in that.
        let own_name =
            name.strip_prefix(&name_prefix(cell_type)).map(|rest| rest.trim_end_matches('_'));
        if own_name.is_none() && cell_type.dimension() > 0 {
            if let Some(map) = Map::onto_ours(cell_type, &vectors("COO", cell_type.node_count())?) {
                points.iter_mut().for_each(|point| *point = map.apply(*point));
                weights.iter_mut().for_each(|weight| *weight *= map.volume_ratio);
            } else {
                let message = format!(
                    "the reference cell of the Gauss points {name:?} is not a {cell_type}, so their positions mean little"
                );
                self.context.warn(Code::GaussPointsDiffer, message);
            }
        }
        let family = Family::custom(cell_type, own_name.unwrap_or(name), points, weights)
            .map_err(|error| folder.fault(error))?;
        self.families.borrow_mut().insert(key, family.clone());
        Ok(family)
    }
}

/// An affine map.
struct Map {
    from: Vector,
    to: Vector,
    /// Each pair gives a point's share of an edge, and that edge's image.
    edges: [(Vector, Vector); 3],
    volume_ratio: f64,
}

impl Map {
    /// The one that takes the corners among `theirs`, which are in MED's order, to ours.
    fn onto_ours(cell_type: CellType, theirs: &[Vector]) -> Option<Self> {
        const AXES: [Vector; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        let corners = &cells::node_order(cell_type)[..cell_type.corner_count()];
        let ours = corners.iter().map(|&node| cell_type.reference_nodes()[node]).collect_vec();
        let edges = |nodes: &[Vector], ends: &[usize]| -> [Vector; 3] {
            std::array::from_fn(|axis| {
                ends.get(axis).map_or(AXES[axis], |&end| sub(nodes[end], nodes[0]))
            })
        };
        let volume = |[u, v, w]: [Vector; 3]| dot(cross(u, v), w);
        let ends = (1..ours.len())
            .combinations(cell_type.dimension())
            .find(|ends| volume(edges(&ours, ends)) != 0.0)?;
        let (source, image) = (edges(theirs, &ends), edges(&ours, &ends));
        let share = |edge: usize| {
            scale(cross(source[(edge + 1) % 3], source[(edge + 2) % 3]), 1.0 / volume(source))
        };
        let edges = std::array::from_fn(|edge| (share(edge), image[edge]));
        let map = Self {
            from: theirs[0],
            to: ours[0],
            edges,
            volume_ratio: (volume(image) / volume(source)).abs(),
        };
        theirs
            .iter()
            .zip(ours)
            .all(|(&corner, ours)| norm(sub(map.apply(corner), ours)) < 1e-3)
            .then_some(map)
    }

    fn apply(&self, point: Vector) -> Vector {
        let offset = sub(point, self.from);
        self.edges
            .iter()
            .fold(self.to, |sum, &(share, image)| add(sum, scale(image, dot(share, offset))))
    }
}
