//! Moves the mid-side nodes of a plane's pieces onto that plane.
//!
//! A chord is straight where it can be, since a thin piece with curved chords folds over. It
//! follows its cell on the outline, where it would leave the cell, and where a piece beside such a
//! chord would fold: so a thin curved wall keeps its shape.

use super::numbering::{Numbering, Owner};
use super::pieces::{Piece, Pieces, Point};
use crate::concept::Mesh;
use crate::context::Context;
use crate::element::CellType;
use crate::error::Result;
use crate::geometry::cell_map::CellMap;
use crate::geometry::inverse_map::excess;
use crate::geometry::vector::{Vector, add, cross, dot, norm, scale, sub};
use crate::tasks::run_tasks;

const MOST_ITERATIONS: usize = 12;
/// Newton's method doubles its digits at each step, so after one this short nothing is left.
const LAST_STEP: f64 = 1e-8;
/// A middle that follows its cell moves by at most this share of its chord.
const LONGEST_MOVE: f64 = 0.25;
/// A straight chord may leave its cell by this much, in reference coordinates.
const FURTHEST: f64 = 0.1;
/// A point is where it should be if it is within this share of the cell's size.
const ROUNDING: f64 = 1e-13;
/// Each round bends one more layer of pieces through a wall.
const MOST_ROUNDS: usize = 64;

/// Where the middle of a chord can be, in the reference cell.
#[derive(Clone, Copy)]
struct Middle {
    straight: Vector,
    curved: Vector,
    /// From the one to the other, in space.
    bulge: Vector,
    /// How far the straight one is outside the cell.
    excess: f64,
}

/// A triangle whose chords are not all straight in its reference cell too.
struct Bow {
    batch: usize,
    parent: u32,
    /// Its three middles, among the batch's points.
    points: [u32; 3],
    corners: [Vector; 3],
    middles: [Middle; 3],
}

struct Parent {
    map: CellMap,
    size: f64,
}

pub(super) fn settle(
    context: &dyn Context,
    (source, normal): (&Mesh, Vector),
    batches: &mut [Pieces],
    numbering: &mut Numbering,
) -> Result<()> {
    let tasks = batches.iter_mut().enumerate().collect();
    let bows = run_tasks(context, tasks, |(rank, batch)| {
        let bows = find_bows(source, (rank, batch), normal);
        context.reserve(size_of_val(&bows[..]) as u64)?;
        Ok(bows)
    })?;
    let Numbering { numbers, owners, uses } = numbering;
    let nodes = |bow: &Bow| bow.points.map(|point| numbers[bow.batch][point as usize] as usize);
    let mut is_curved = vec![false; uses.len()];
    for bow in bows.iter().flatten() {
        for (node, middle) in nodes(bow).into_iter().zip(&bow.middles) {
            is_curved[node] |= uses[node] == 1 || middle.excess > FURTHEST;
        }
    }
    for _ in 0..MOST_ROUNDS {
        context.check()?;
        // All are judged before any is changed, so that their order does not count.
        let folded = bows.iter().flatten().filter(|bow| {
            let own = nodes(bow).map(|node| is_curved[node]);
            own.contains(&true) && own.contains(&false) && bow.folds(own, normal)
        });
        let folded: Vec<usize> = folded.flat_map(nodes).collect();
        if folded.is_empty() {
            break;
        }
        folded.into_iter().for_each(|node| is_curved[node] = true);
    }
    for bow in bows.iter().flatten() {
        for (point, node, middle) in itertools::izip!(bow.points, nodes(bow), &bow.middles) {
            let at = if is_curved[node] { middle.curved } else { middle.straight };
            batches[bow.batch].points[point as usize].at = at;
            // Of two cells, the one that holds the node gives its values.
            if !is_curved[node] && middle.excess <= 0.0 {
                owners[node] = Owner { batch: bow.batch as u32, point, parent: bow.parent };
            }
        }
    }
    Ok(())
}

/// A segment's middle is settled at once: it stays on its face.
fn find_bows(source: &Mesh, (rank, batch): (usize, &mut Pieces), normal: Vector) -> Vec<Bow> {
    let Pieces { pieces, points, slots, .. } = batch;
    let (mut bows, mut known) = (Vec::new(), Vec::<(u32, Middle)>::new());
    for pieces in pieces.chunk_by(|a, b| a.parent == b.parent) {
        let bends = |piece: &&Piece| piece.may_bend && piece.cell_type != CellType::Poi1;
        let Some(first) = pieces.iter().find(bends) else { continue };
        let parent = Parent::new(source, first.parent);
        known.clear();
        for piece in pieces.iter().filter(bends) {
            let own = &slots[piece.slots()];
            let at = |node: usize| points[own[node] as usize].at;
            let corners = [0, 1, 2].map(|corner| parent.map.position(at(corner)));
            let mut middle = |node: usize, from: usize, to: usize| {
                if let Some(&(_, middle)) = known.iter().find(|(point, _)| *point == own[node]) {
                    return middle;
                }
                let reach = LONGEST_MOVE * norm(sub(at(to), at(from)));
                let point = &points[own[node] as usize];
                let middle = parent.middle(point, [corners[from], corners[to]], reach, normal);
                known.push((own[node], middle));
                middle
            };
            if piece.cell_type == CellType::Seg3 {
                let curved = middle(2, 0, 1).curved;
                points[own[2] as usize].at = curved;
                continue;
            }
            let middles = [middle(3, 0, 1), middle(4, 1, 2), middle(5, 2, 0)];
            if middles.iter().zip(3..).any(|(middle, node)| middle.straight != at(node)) {
                let points = [own[3], own[4], own[5]];
                bows.push(Bow { batch: rank, parent: piece.parent, points, corners, middles });
            }
        }
    }
    bows
}

impl Bow {
    /// Whether it turns the wrong way at a corner, if these of its chords are curved.
    fn folds(&self, is_curved: [bool; 3], normal: Vector) -> bool {
        let tangent = |corner: usize, other: usize, chord: usize| {
            let bulge = scale(self.middles[chord].bulge, if is_curved[chord] { 4.0 } else { 0.0 });
            add(sub(self.corners[other], self.corners[corner]), bulge)
        };
        (0..3).any(|corner| {
            let (next, last) = ((corner + 1) % 3, (corner + 2) % 3);
            dot(cross(tangent(corner, next, corner), tangent(corner, last, last)), normal) < 0.0
        })
    }
}

impl Parent {
    fn new(mesh: &Mesh, number: u32) -> Self {
        let (cell_type, nodes) = mesh.topology().cell(number as usize);
        let map = CellMap::of_nodes(cell_type, mesh.axes(), nodes);
        Self { size: map.size(), map }
    }

    /// `point` is midway in the reference cell, between ends that are given in space.
    fn middle(
        &self,
        point: &Point,
        [start, end]: [Vector; 2],
        reach: f64,
        normal: Vector,
    ) -> Middle {
        let (cell_type, centre) = (self.map.cell_type, scale(add(start, end), 0.5));
        if norm(sub(self.map.position(point.at), centre)) <= ROUNDING * self.size {
            return Middle { straight: point.at, curved: point.at, bulge: [0.0; 3], excess: 0.0 };
        }
        let across = match cell_type.sides().get(point.sides.trailing_zeros() as usize) {
            _ if cell_type.dimension() == 2 => Some([0.0, 0.0, 1.0]),
            side => side.map(|side| reference_normal(cell_type, side.nodes)),
        };
        let held = across.map(|across| (sub(end, start), across));
        let curved = self.on_the_plane(point.at, centre, normal, held);
        let curved = curved.filter(|&at| norm(sub(at, point.at)) <= reach);
        let around = self.map.nodes().iter().map(|&node| sub(node, centre));
        let straight = CellMap::new(cell_type, around).solve(point.at);
        let excess = straight.map_or(f64::INFINITY, |at| excess(cell_type, at));
        let curved = curved.or(straight).unwrap_or(point.at);
        let bulge = sub(self.map.position(curved), centre);
        Middle { straight: straight.unwrap_or(curved), curved, bulge, excess }
    }

    /// A point of the plane through `centre`, near `at`. With a chord and a direction of the
    /// reference cell, it is as far from both of the chord's ends, and has not moved along that
    /// direction. Without, it is the nearest in the reference cell.
    fn on_the_plane(
        &self,
        mut at: Vector,
        centre: Vector,
        normal: Vector,
        held: Option<(Vector, Vector)>,
    ) -> Option<Vector> {
        for _ in 0..MOST_ITERATIONS {
            let (tangents, gap) =
                (self.map.jacobian(at).tangents, sub(self.map.position(at), centre));
            let slopes = |direction| tangents.map(|tangent| dot(tangent, direction));
            let rise = slopes(normal);
            let step = match held {
                Some((chord, across)) => {
                    let (up, along) = (cross(slopes(chord), across), cross(across, rise));
                    let sum = add(scale(up, dot(gap, normal)), scale(along, dot(gap, chord)));
                    scale(sum, 1.0 / dot(rise, up))
                }
                None => scale(rise, dot(gap, normal) / dot(rise, rise)),
            };
            at = sub(at, step);
            if norm(step) < LAST_STEP {
                return Some(at);
            }
        }
        None
    }
}

fn reference_normal(cell_type: CellType, face: &[usize]) -> Vector {
    let corner = |rank: usize| cell_type.reference_nodes()[face[rank]];
    cross(sub(corner(1), corner(0)), sub(corner(2), corner(0)))
}
