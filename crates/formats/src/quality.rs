//! What an imported mesh is checked for: inverted and flat cells, and orphan nodes.

mod screen;

use std::ops::Range;

use self::screen::Screen;
use engine::compute::kernel;
use engine::concept::{Entity, EntitySet, Mesh};
use engine::context::Context;
use engine::element::vector::{Vector, add, cross, dot, sub};
use engine::element::{CellType, MAX_NODES};
use engine::error::Result;
use engine::warning::Code;

/// Cells in one task of the pool.
const TASK: usize = 8192;
/// A corner is flat if its edges span less than this fraction of the cube or square of their length.
const FLAT: f64 = 1e-12;

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    Flat,
    Inverted,
    /// In a plane mesh, where it is a fault only among cells that turn the other way.
    Clockwise,
    MisplacedNode,
}

pub fn report(context: &dyn Context, mesh: &Mesh) -> Result<()> {
    let topology = mesh.topology();
    let shapes = CellType::ALL.map(|_| std::sync::OnceLock::new());
    let mut tasks: Vec<Range<usize>> = Vec::new();
    for cells in topology.runs().iter().map(|run| &run.cells) {
        tasks.extend(cells.clone().step_by(TASK).map(|start| start..cells.end.min(start + TASK)));
    }
    let has_solids = topology.runs().iter().any(|run| run.cell_type.dimension() == 3);
    let screen = has_solids.then(|| Screen::new(context, mesh)).transpose()?;
    let examine = |cells: Range<usize>| {
        let cell_type = topology.cell_type(cells.start);
        let shape = shapes[cell_type as usize].get_or_init(|| Shape::of(cell_type));
        let ([x, y, z], is_plane) = (mesh.axes(), mesh.dimension() == 2);
        let (mut points, mut found) = ([[0.0; 3]; MAX_NODES], Vec::new());
        let (all, count) = (topology.nodes_of_run(cells.clone()), cell_type.node_count());
        let doubtful = match screen.as_ref().filter(|_| shape.dimension == 3) {
            Some(screen) => screen.doubtful(shape, all, count),
            None => Vec::from_iter(0..cells.len()),
        };
        for rank in doubtful {
            let (cell, nodes) = (cells.start + rank, &all[rank * count..][..count]);
            for (point, &node) in points.iter_mut().zip(nodes) {
                *point = [x[node as usize], y[node as usize], z[node as usize]];
            }
            if let Some(fault) = shape.corner_fault(&points, is_plane) {
                found.push((fault, cell as u32));
            }
            if shape.has_misplaced_node(&points) {
                found.push((Fault::MisplacedNode, cell as u32));
            }
        }
        Ok(found)
    };
    // In this order, the thread that has found the nodes then helps with the cells.
    let (faults, used) = engine::tasks::join(
        || kernel::run_tasks(context, tasks, examine),
        || topology.nodes_of_cells(topology.all_cells()),
    );
    let faults = faults?;
    let having = |wanted: Fault| {
        let cells = faults.iter().flatten().filter(|(fault, _)| *fault == wanted);
        EntitySet::from_members(&cells.map(|&(_, cell)| cell).collect::<Vec<_>>())
    };
    let clockwise = having(Fault::Clockwise);
    let faces = topology.cells_of_dimension(2);
    let others = faces.difference(&clockwise).difference(&having(Fault::Flat));
    let against_the_rest = if clockwise.len() <= others.len() { clockwise } else { others };

    let warn = |code, entity: Entity, set: EntitySet, what: &str| {
        if !set.is_empty() {
            let (count, all, some) =
                (set.len(), mesh.all(entity).len(), mesh.name_some(entity, &set));
            context.warn(code, format!("{what}: {count} of {all} {entity}s ({some})"));
        }
    };
    let inverted = having(Fault::Inverted).union(&against_the_rest);
    warn(Code::InvertedCells, Entity::Cell, inverted, "inverted, as a whole or at a corner");
    warn(
        Code::FlatCells,
        Entity::Cell,
        having(Fault::Flat),
        "flat, with no length, area or volume",
    );
    let misplaced = having(Fault::MisplacedNode);
    warn(Code::MisplacedNodes, Entity::Cell, misplaced, "a mid-side node is far from its edge");
    let orphans = topology.all_nodes().difference(&used);
    warn(Code::OrphanNodes, Entity::Node, orphans, "orphans, which no cell uses");
    Ok(())
}

/// The edges of one cell type.
struct Shape {
    dimension: usize,
    /// Each corner, then the ends of its edges, in an order that turns the right way.
    corners: Vec<[usize; 4]>,
    /// Each mid-side node, then the ends of its edge.
    middles: Vec<[usize; 3]>,
}

impl Shape {
    fn of(cell_type: CellType) -> Self {
        let middles = |cell_type: CellType| -> Vec<[usize; 3]> {
            let middle = |node| Some((node, <[usize; 2]>::try_from(cell_type.between(node)).ok()?));
            (0..cell_type.node_count())
                .filter_map(middle)
                .map(|(node, [a, b])| [node, a, b])
                .collect()
        };
        let same_shape =
            CellType::ALL.into_iter().filter(|other| other.linear() == cell_type.linear());
        let edges = same_shape.map(middles).find(|edges| !edges.is_empty()).unwrap_or_default();
        let (dimension, reference) = (cell_type.dimension(), cell_type.reference_nodes());
        let corner = |corner: usize| {
            let touching = edges.iter().filter(|edge| edge[1..].contains(&corner));
            let mut ends: Vec<usize> = touching.map(|[_, a, b]| a + b - corner).collect();
            // The apex of a pyramid has four edges, and says nothing that the base does not.
            (ends.len() == dimension).then_some(())?;
            ends.resize(3, corner);
            let [u, v, w] = [0, 1, 2].map(|end| sub(reference[ends[end]], reference[corner]));
            if dot(cross(u, v), if dimension == 3 { w } else { [0.0, 0.0, 1.0] }) < 0.0 {
                ends.swap(0, 1);
            }
            Some([corner, ends[0], ends[1], ends[2]])
        };
        let corners = (0..cell_type.corner_count()).filter_map(corner).collect();
        Self { dimension, corners, middles: middles(cell_type) }
    }

    #[inline]
    fn corner_fault(&self, points: &[Vector; MAX_NODES], is_plane: bool) -> Option<Fault> {
        if self.dimension < 2 {
            return (self.dimension == 1 && points[0] == points[1]).then_some(Fault::Flat);
        }
        let edges = |&[corner, a, b, c]: &[usize; 4]| {
            let corner = points[corner];
            [sub(points[a], corner), sub(points[b], corner), sub(points[c], corner)]
        };
        let (mut lowest, mut highest) = (0.0, 0.0);
        let mut note = |measure: f64| {
            lowest = if measure < lowest { measure } else { lowest };
            highest = if measure > highest { measure } else { highest };
        };
        let mut normal = [0.0; 3];
        let [u, v, w] = edges(self.corners.first()?);
        let squared_scale = if self.dimension == 3 {
            self.corners.iter().map(edges).for_each(|[u, v, w]| note(dot(cross(u, v), w)));
            dot(u, u) * dot(v, v) * dot(w, w)
        } else {
            let normals = self.corners.iter().map(edges).map(|[u, v, _]| cross(u, v));
            normal = normals.clone().max_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b)))?;
            normals.for_each(|other| note(dot(other, normal)));
            dot(u, u) * dot(v, v) * dot(normal, normal)
        };
        let counts =
            |measure: f64| measure * measure > FLAT * FLAT * squared_scale.max(highest * highest);
        match (counts(highest), counts(lowest)) {
            (_, true) => Some(Fault::Inverted),
            (false, false) => Some(Fault::Flat),
            (true, false) => (is_plane && normal[2] < 0.0).then_some(Fault::Clockwise),
        }
    }

    /// A node that is 0.4 lengths from the middle belongs to another edge: a quarter point is 0.25
    /// away, and the middle of a neighbouring edge about 0.5.
    #[inline]
    fn has_misplaced_node(&self, points: &[Vector; MAX_NODES]) -> bool {
        let is_far = |&[node, a, b]: &[usize; 3]| {
            let (to_a, to_b) = (sub(points[a], points[node]), sub(points[b], points[node]));
            let (twice_away, edge) = (add(to_a, to_b), sub(to_a, to_b));
            dot(twice_away, twice_away) > 0.8 * 0.8 * dot(edge, edge) && points[a] != points[b]
        };
        self.middles.iter().any(is_far)
    }
}
