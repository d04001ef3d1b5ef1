//! The crack's front: where both level sets are 0 on the faces of the cells.

use itertools::Itertools;

use super::status::Levels;
use crate::concept::crack::LevelSet;
use crate::concept::{Entity, EntitySet, Mesh};
use crate::context::Context;
use crate::element::CellType;
use crate::element::vector::{Vector, add, cross, dot, norm, scale, sub};
use crate::error::{Result, first_few, refuse};
use crate::warning::Code;

/// How far outside a face, in reference coordinates, a solution still belongs to it.
const MARGIN: f64 = 2e-12;
/// Points nearer than this share of their face's diagonal are one point, found twice.
const COINCIDENT: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub(super) struct FrontPoint {
    pub position: Vector,
    /// The gradient of the tangent level set; along the boundary where the front meets it.
    pub growth: Vector,
    /// The gradient of the normal level set.
    pub opening: Vector,
    on_boundary: bool,
    tolerance: f64,
}

impl FrontPoint {
    fn coincides(&self, other: &Self) -> bool {
        norm(sub(self.position, other.position)) <= self.tolerance
    }
}

/// The segments of the front. A tip in 2D is a segment whose two ends are the same.
pub(super) fn find(
    context: &dyn Context,
    levels: &Levels,
    cells: &EntitySet,
) -> Result<Vec<[FrontPoint; 2]>> {
    let mesh = levels.mesh;
    let (mut segments, mut crowded) = (Vec::new(), Vec::new());
    for cell in cells.iter() {
        context.check()?;
        let nodes = mesh.topology().cell_nodes(cell);
        let mut points: Vec<FrontPoint> = Vec::new();
        for face in faces(mesh.topology().cell_type(cell)) {
            let face: Vec<usize> = face.iter().map(|&local| nodes[local] as usize).collect();
            let Some(point) = on_face(levels, cell, &face) else { continue };
            match points.iter_mut().find(|known| known.coincides(&point)) {
                Some(known) if point.on_boundary && !known.on_boundary => *known = point,
                Some(_) => {}
                None => points.push(point),
            }
        }
        if points.len() > 2 {
            crowded.push(cell as u32);
        }
        join(points, &mut segments);
    }
    if !crowded.is_empty() {
        let names = mesh.name_some(Entity::Cell, &EntitySet::from_members(&crowded));
        let message = format!(
            "the front crosses more than two faces of some cells ({names}); it joins the nearest points there"
        );
        context.warn(Code::AmbiguousCrackFront, message);
    }
    if mesh.dimension() == 2 { distinct_tips(segments) } else { Ok(with_boundary_ends(segments)) }
}

/// Pairs a cell's points, nearest first. One that is left over makes a segment of no length.
fn join(mut points: Vec<FrontPoint>, segments: &mut Vec<[FrontPoint; 2]>) {
    while !points.is_empty() {
        let gap = |&(a, b): &(usize, usize)| norm(sub(points[a].position, points[b].position));
        let pairs = (0..points.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        let (a, b) = pairs.min_by(|one, other| gap(one).total_cmp(&gap(other))).unwrap_or_default();
        segments.push([points[a], points[b]]);
        points.remove(b);
        if a != b {
            points.remove(a);
        }
    }
}

fn distinct_tips(found: Vec<[FrontPoint; 2]>) -> Result<Vec<[FrontPoint; 2]>> {
    let mut tips: Vec<[FrontPoint; 2]> = Vec::new();
    for tip in found {
        if !tips.iter().any(|known| known[0].coincides(&tip[0])) {
            tips.push(tip);
        }
        if tips.len() > 2 {
            let [x, y] = [0, 1].map(|axis| move |tip: &[FrontPoint; 2]| tip[0].position[axis]);
            let places =
                first_few(tips.iter().map(|tip| format!("({:.6}, {:.6})", x(tip), y(tip))));
            refuse!(
                BadGeometry,
                "the crack has more than two tips: {places}. Define each crack alone."
            );
        }
    }
    Ok(tips)
}

/// A front that meets the boundary on an edge is found from inner faces too: the boundary's wins.
fn with_boundary_ends(mut segments: Vec<[FrontPoint; 2]>) -> Vec<[FrontPoint; 2]> {
    let ends: Vec<FrontPoint> =
        segments.iter().flatten().filter(|point| point.on_boundary).copied().collect();
    for point in segments.iter_mut().flatten() {
        *point = *ends.iter().find(|end| end.coincides(point)).unwrap_or(point);
    }
    segments
}

/// The first three corners of a warped face give its normal, so the order is code_aster's.
fn faces(cell_type: CellType) -> &'static [&'static [usize]] {
    match cell_type.linear() {
        CellType::Tria3 => &[&[0, 1, 2]],
        CellType::Quad4 => &[&[0, 1, 2, 3]],
        CellType::Tetra4 => &[&[0, 2, 1], &[1, 2, 3], &[0, 3, 2], &[0, 1, 3]],
        CellType::Pyram5 => &[&[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4], &[0, 1, 2, 3]],
        CellType::Penta6 => &[&[0, 1, 2], &[3, 4, 5], &[0, 2, 5, 3], &[1, 2, 5, 4], &[0, 1, 4, 3]],
        CellType::Hexa8 => &[
            &[0, 1, 2, 3],
            &[0, 1, 5, 4],
            &[2, 3, 7, 6],
            &[4, 5, 6, 7],
            &[0, 3, 7, 4],
            &[1, 2, 6, 5],
        ],
        _ => &[],
    }
}

fn on_face(levels: &Levels, cell: usize, face: &[usize]) -> Option<FrontPoint> {
    let edges = face.iter().copied().circular_tuple_windows().map(|(a, b)| [a, b]);
    edges.flat_map(|edge| levels.crossings(edge)).find(|&tangent| tangent <= 0.0)?;
    let weights = common_zero([&levels.normal.values, &levels.tangent.values], face)?;
    let mesh = levels.mesh;
    let blend = |at: &dyn Fn(usize) -> Vector| {
        face.iter()
            .zip(weights)
            .fold([0.0; 3], |sum, (&node, weight)| add(sum, scale(at(node), weight)))
    };
    let gradient = |set: &LevelSet| {
        blend(&|node| {
            [0, 1, 2].map(|axis| set.gradient.get(axis).map_or(0.0, |values| values[node]))
        })
    };
    let [first, second] = [1, 2].map(|corner| sub(mesh.point(face[corner]), mesh.point(face[0])));
    let mut point = FrontPoint {
        position: blend(&|node| mesh.point(node)),
        growth: gradient(levels.tangent),
        opening: gradient(levels.normal),
        on_boundary: mesh.dimension() == 3 && !is_shared(mesh, cell, face),
        tolerance: COINCIDENT * norm(second),
    };
    let along = cross(point.opening, cross(first, second));
    if point.on_boundary && norm(along).is_normal() {
        let side = if dot(along, point.growth) < 0.0 { -1.0 } else { 1.0 };
        point.growth = scale(along, side / norm(along));
    }
    Some(point)
}

fn is_shared(mesh: &Mesh, cell: usize, face: &[usize]) -> bool {
    let topology = mesh.topology();
    let neighbours = topology.incidence().cells_of(face[0]).iter().map(|&other| other as usize);
    neighbours
        .filter(|&other| other != cell && topology.cell_type(other).dimension() == 3)
        .any(|other| face.iter().all(|&node| topology.cell_nodes(other).contains(&(node as u32))))
}

/// The face's shape functions where both level sets are 0, if Newton's method finds that inside.
fn common_zero(level_sets: [&[f64]; 2], face: &[usize]) -> Option<[f64; 4]> {
    const STEPS: usize = 50;
    let cell_type = if face.len() == 3 { CellType::Tria3 } else { CellType::Quad4 };
    let (mut point, mut weights, mut slopes) = ([0.0; 3], [0.0; 4], [[0.0; 3]; 4]);
    for _ in 0..STEPS {
        cell_type.shape(point, &mut weights);
        cell_type.shape_gradients(point, &mut slopes);
        // Each level set's value and its two derivatives.
        let [[f, fx, fy], [g, gx, gy]] = level_sets.map(|values| {
            face.iter().enumerate().fold([0.0; 3], |sum, (local, &node)| {
                add(sum, scale([weights[local], slopes[local][0], slopes[local][1]], values[node]))
            })
        });
        let determinant = fx * gy - fy * gx;
        if determinant.abs() <= 1e-12 * fx.hypot(fy) * gx.hypot(gy) {
            return None;
        }
        let step = [(f * gy - g * fy) / determinant, (g * fx - f * gx) / determinant, 0.0];
        point = sub(point, step);
        // Convergence is quadratic: after so short a step, only rounding is left.
        if norm(step) < 1e-10 {
            let [x, y, _] = point;
            let beyond = if face.len() == 3 {
                (-x).max(-y).max(x + y - 1.0)
            } else {
                x.abs().max(y.abs()) - 1.0
            };
            cell_type.shape(point, &mut weights);
            return (beyond <= MARGIN).then_some(weights);
        }
    }
    None
}
