//! Where one cell meets a level.
//!
//! The contour is traced over the faces of each linear part, so that neighbours agree on it. A
//! point at the level counts as below it, and a whole side at the level is taken as it is.

use super::lattice::Lattice;
use super::level::Heights;
use super::pieces::{Origin, Pieces, Point, hashed_name, vertex_name};
use super::polygon::{best_apex, triangles};
use super::rings::{Edge, MOST_VERTICES, chords, crossed_edges, each_ring};
use super::whole::{MIDDLES, WholeCells};
use crate::concept::Mesh;
use crate::element::{CellType, MAX_NODES};
use crate::geometry::cell_map::CellMap;
use crate::geometry::node_rows::prefetch_cell;
use crate::geometry::outer_faces::scramble;
use crate::geometry::vector::{Vector, add, scale, sub};

const MOST_ITERATIONS: usize = 60;
/// A root is found to this share of the rise along its edge.
const ROOT: f64 = 1e-14;
/// An edge is straight if its middle is off by less than this share of the cell's size.
const STRAIGHT: f64 = 1e-13;
/// So many cells tell how much room the others need.
const SAMPLE: usize = 32;

pub struct Marcher<'a> {
    pub mesh: &'a Mesh,
    pub heights: &'a Heights,
    pub level: f64,
    /// Whether the pieces of linear cells, and those of the others, have mid-side nodes.
    pub has_middles: [bool; 2],
    pub whole: WholeCells,
}

/// One cell, and what is known of it so far.
struct Cell<'a> {
    number: usize,
    cell_type: CellType,
    nodes: &'a [u32],
    lattice: &'static Lattice,
    /// Above the level, at each point of the lattice.
    heights: [f64; MAX_NODES],
    map: CellMap,
    is_inside_out: bool,
    /// One bit for each side that lies at the level.
    level_sides: u8,
    has_middles: bool,
    may_bend: bool,
    known: &'a mut Known,
}

/// The points that a cell has made, as positions among the batch's.
#[derive(Default)]
struct Known {
    vertices: Vec<(Edge, u32)>,
    /// Each with the ends of its chord, the earlier first.
    middles: Vec<((u32, u32), u32)>,
}

impl Marcher<'_> {
    pub fn march(&self, cells: &[u32]) -> Pieces {
        let (mut made, mut known) = (Pieces::default(), Known::default());
        let [x, y, z] = self.mesh.axes();
        for (rank, &number) in cells.iter().enumerate() {
            // A cell's nodes must have come before their values can be asked for.
            let later = |step: usize| *cells.get(rank + step).unwrap_or(&number) as usize;
            self.mesh.topology().prefetch(later(4));
            prefetch_cell(self.mesh.topology(), later(2), &[x, y, z, &self.heights.values]);
            if rank == SAMPLE {
                made.reserve_like(cells.len() / SAMPLE);
            }
            let (cell_type, nodes) = self.mesh.topology().cell(number as usize);
            let (lattice, mut heights) = (Lattice::of(cell_type), [0.0; MAX_NODES]);
            for (height, &node) in heights.iter_mut().zip(nodes) {
                *height = self.heights.above(self.heights.values[node as usize], self.level);
            }
            if heights.iter().all(|&height| height == 0.0) {
                made.level_cells.push(number);
                continue;
            }
            lattice.complete(nodes.len(), &mut heights);
            heights[nodes.len()..].iter_mut().for_each(|own| *own = self.heights.above(*own, 0.0));
            let map = CellMap::of_nodes(cell_type, self.mesh.axes(), nodes);
            known.vertices.clear();
            known.middles.clear();
            let has_middles = self.has_middles[usize::from(cell_type != cell_type.linear())];
            let mut cell = Cell {
                number: number as usize,
                cell_type,
                nodes,
                lattice,
                heights,
                is_inside_out: map.jacobian(cell_type.centre()).determinant() < 0.0,
                may_bend: has_middles && !map.is_straight_simplex(STRAIGHT),
                map,
                level_sides: 0,
                has_middles,
                known: &mut known,
            };
            if self.whole.contains(number) {
                cell.cut_whole(&self.whole, &mut made);
                continue;
            }
            cell.take_level_sides(&mut made);
            for (kind, corners) in &lattice.parts {
                cell.cut_part(*kind, corners, &mut made);
            }
        }
        made
    }
}

impl Cell<'_> {
    fn take_level_sides(&mut self, made: &mut Pieces) {
        let is_above = self.heights.iter().sum::<f64>() > 0.0;
        for (rank, side) in self.lattice.sides.iter().enumerate() {
            if side.nodes.iter().all(|&node| self.heights[node] == 0.0) {
                self.level_sides |= 1 << rank;
                let parent = (self.number, self.cell_type, self.nodes);
                made.push_side(
                    parent,
                    side,
                    Origin::Side { is_above },
                    is_above != self.is_inside_out,
                );
            }
        }
    }

    /// One triangle or two, and more where a face is halved.
    fn cut_whole(&mut self, whole: &WholeCells, made: &mut Pieces) {
        let edges = crossed_edges(&self.heights);
        let (mut ring, mut size) = ([0; MOST_VERTICES], 0);
        for (rank, &edge) in edges.iter().enumerate() {
            let next = *edges.get(rank + 1).unwrap_or(&edges[0]);
            let (near, far) = self.nearest_first(edge);
            ring[size] = self.vertex_between(near, MIDDLES[near][far], made);
            size += 1;
            let face = [edge.0, edge.1, if next.0 == edge.0 { next.1 } else { next.0 }];
            let next_near = self.nearest_first(next).0;
            if near != next_near && whole.is_halved(self.nodes, face) {
                // The level leaves the quarter of the face at one corner, and enters another.
                for corner in [near, next_near] {
                    let position = face.iter().position(|&own| own == corner).unwrap_or(0);
                    let middle = |step: usize| MIDDLES[corner][face[(position + step) % 3]];
                    ring[size] = self.vertex_between(middle(1), middle(2), made);
                    size += 1;
                }
            }
        }
        let ring = &mut ring[..size];
        if self.is_inside_out {
            ring.reverse();
        }
        if size == edges.len() {
            return self.push_fan(ring, made);
        }
        // Some of the vertices are in line, so no fan will do. No diagonal runs along a face.
        let sides = |rank: usize| made.points[ring[rank] as usize].sides;
        let places = self.places(ring, &made.points);
        for corners in triangles(&places[..size], |from, to| sides(from) & sides(to) == 0) {
            self.push([CellType::Tria3, CellType::Tria6], &corners.map(|rank| ring[rank]), made);
        }
    }

    /// The corner of the half of an edge that the level crosses, and the other one.
    fn nearest_first(&self, (low, high): Edge) -> (usize, usize) {
        if self.heights[MIDDLES[low][high]] > 0.0 { (low, high) } else { (high, low) }
    }

    fn vertex_between(&mut self, one: usize, other: usize, made: &mut Pieces) -> u32 {
        self.vertex(if self.heights[one] > 0.0 { (other, one) } else { (one, other) }, made)
    }

    fn cut_part(&mut self, kind: CellType, corners: &[usize], made: &mut Pieces) {
        let above = corners.iter().filter(|&&corner| self.heights[corner] > 0.0).count();
        if above == 0 || above == corners.len() {
            return;
        }
        if kind.dimension() == 1 {
            let upper = usize::from(self.heights[corners[1]] > 0.0);
            return self.emit(&[(corners[1 - upper], corners[upper])], made);
        }
        let (chords, count) = chords(kind, corners, &self.heights);
        if kind.dimension() == 2 {
            return chords[..count].iter().for_each(|&(from, to)| self.emit(&[to, from], made));
        }
        each_ring(chords, count, |ring| self.emit(ring, made));
    }

    /// Adds the point, the segment or the polygon whose vertices lie on these edges.
    fn emit(&mut self, edges: &[Edge], made: &mut Pieces) {
        let (mut ring, mut size) = ([0; MOST_VERTICES], 0);
        for &edge in edges {
            let vertex = self.vertex(edge, made);
            // In a collapsed cell, two edges of the lattice can be one of the mesh.
            let name = |vertex: u32| made.points[vertex as usize].key[0];
            if ring[..size].iter().all(|&known| name(known) != name(vertex)) {
                ring[size] = vertex;
                size += 1;
            }
        }
        let ring = &mut ring[..size];
        let sides = ring.iter().map(|&vertex| made.points[vertex as usize].sides);
        let shared_sides = sides.fold(self.level_sides, |all, own| all & own);
        if size < self.cell_type.dimension() || shared_sides != 0 {
            return;
        }
        if self.is_inside_out {
            ring.reverse();
        }
        match *ring {
            [only] => self.push([CellType::Poi1; 2], &[only], made),
            [a, b] => self.push([CellType::Seg2, CellType::Seg3], &[a, b], made),
            _ => self.push_fan(ring, made),
        }
    }

    fn push_fan(&mut self, ring: &[u32], made: &mut Pieces) {
        let size = ring.len();
        let apex = if size == 3 { 0 } else { best_apex(&self.places(ring, &made.points)[..size]) };
        let vertex = |step: usize| ring[apex + step - if apex + step < size { 0 } else { size }];
        for step in 1..size - 1 {
            let corners = [vertex(0), vertex(step), vertex(step + 1)];
            self.push([CellType::Tria3, CellType::Tria6], &corners, made);
        }
    }

    /// Where a ring's vertices are in space.
    fn places(&self, ring: &[u32], points: &[Point]) -> [Vector; MOST_VERTICES] {
        let mut places = [[0.0; 3]; MOST_VERTICES];
        for (place, &vertex) in places.iter_mut().zip(ring) {
            *place = self.map.position(points[vertex as usize].at);
        }
        places
    }

    fn push(&mut self, [linear, quadratic]: [CellType; 2], corners: &[u32], made: &mut Pieces) {
        let cell_type = if self.has_middles { quadratic } else { linear };
        made.begin(self.number, cell_type, Origin::Chords, self.may_bend);
        made.slots.extend(corners);
        for node in corners.len()..cell_type.node_count() {
            let ends = cell_type.between(node);
            let middle = self.middle(corners[ends[0]], corners[ends[1]], made);
            made.slots.push(middle);
        }
    }

    /// Midway in the reference cell, until it is moved onto the level.
    fn middle(&mut self, from: u32, to: u32, made: &mut Pieces) -> u32 {
        let chord = (from.min(to), from.max(to));
        if let Some(&(_, known)) = self.known.middles.iter().rfind(|(own, _)| *own == chord) {
            return known;
        }
        let (a, b) = (made.points[from as usize], made.points[to as usize]);
        let key = [a.key[0].min(b.key[0]), a.key[0].max(b.key[0])];
        let at = scale(add(a.at, b.at), 0.5);
        let middle = made.add_point(Point { key, at, sides: a.sides & b.sides });
        self.known.middles.push((chord, middle));
        middle
    }

    fn vertex(&mut self, (low, high): Edge, made: &mut Pieces) -> u32 {
        let high = if self.heights[low] == 0.0 { low } else { high };
        if let Some(&(_, known)) = self.known.vertices.iter().find(|own| own.0 == (low, high)) {
            return known;
        }
        let name = match (self.nodes.get(low), self.nodes.get(high)) {
            (Some(&low), Some(&high)) => vertex_name(low, high),
            _ => hashed_name(self.name(low), self.name(high)),
        };
        let (from, to) = (&self.lattice.points[low], &self.lattice.points[high]);
        let at = if low == high { from.at } else { self.root(low, high) };
        let vertex = made.add_point(Point { key: [name; 2], at, sides: from.sides & to.sides });
        self.known.vertices.push(((low, high), vertex));
        vertex
    }

    /// A hash of a point of the lattice: of its node, or else of the corners around it.
    fn name(&self, point: usize) -> u64 {
        match self.nodes.get(point) {
            Some(&node) => scramble(node),
            None => {
                let corners = self.lattice.points[point].corners.iter();
                corners.map(|&corner| scramble(self.nodes[corner])).fold(1, u64::wrapping_add)
            }
        }
    }

    /// Where the cell's own shape functions give the level, by the Illinois rule of false position.
    fn root(&self, low: usize, high: usize) -> Vector {
        let (start, end) = (self.lattice.points[low].at, self.lattice.points[high].at);
        let at = |share: f64| add(start, scale(sub(end, start), share));
        let (mut kept, mut last) = ((0.0, self.heights[low]), (1.0, self.heights[high]));
        let enough = ROOT * (last.1 - kept.1);
        let mut shapes = [0.0; MAX_NODES];
        if self.cell_type == self.cell_type.linear() {
            return at(kept.1 / (kept.1 - last.1));
        }
        let mut guess = None;
        for iteration in 0..MOST_ITERATIONS {
            let share =
                guess.take().unwrap_or(kept.0 + (last.0 - kept.0) * (kept.1 / (kept.1 - last.1)));
            self.cell_type.shape(at(share), &mut shapes);
            let terms = shapes[..self.nodes.len()].iter().zip(&self.heights);
            let height: f64 = terms.map(|(shape, height)| shape * height).sum();
            kept = if (height > 0.0) == (last.1 > 0.0) { (kept.0, kept.1 / 2.0) } else { last };
            last = (share, height);
            if height.abs() <= enough {
                break;
            }
            if iteration == 0 {
                let is_bracketed = |&own: &f64| (own - kept.0) * (own - last.0) < 0.0;
                let ends = (self.heights[low], self.heights[high]);
                guess = Some(root_of_parabola(ends, last)).filter(is_bracketed);
            }
        }
        at(last.0)
    }
}

/// Of the one that rises from `start` at 0 to `end` at 1, through a point between them. Along most
/// edges of a lattice, the heights are such a parabola.
fn root_of_parabola((start, end): (f64, f64), (share, height): (f64, f64)) -> f64 {
    let bend = (height - start - share * (end - start)) / (share * (share - 1.0));
    let slope = end - start - bend;
    -2.0 * start / (slope + (slope * slope - 4.0 * bend * start).sqrt())
}
