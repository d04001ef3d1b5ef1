//! Cuts a convex polygon or polyhedron by walls, and measures what is left.

use std::sync::LazyLock;

use super::pieces::Wall;
use crate::element::CellType;
use crate::geometry::vector::{Vector, add, cross, dot, scale, sub};

/// Two hexahedra share at most 20 vertices, and a cut adds at most 12 before it drops any.
const ROOM: usize = 64;

/// The integrals of 1, of the position and of its square over a polygon, taken from `origin`.
#[derive(Clone, Copy, Default)]
pub struct Moments {
    pub origin: Vector,
    pub measure: f64,
    first: Vector,
    second: [Vector; 3],
}

impl Moments {
    /// Adds the triangle that has the origin and these corners.
    #[inline]
    fn add(&mut self, corners: [Vector; 2], measure: f64, with_second: bool) {
        let sum = corners.into_iter().fold([0.0; 3], add);
        self.measure += measure;
        self.first = add(self.first, scale(sum, measure / 3.0));
        if with_second {
            let share = measure / 12.0;
            for point in corners.into_iter().chain([sum]) {
                for (row, part) in self.second.iter_mut().zip(point) {
                    *row = add(*row, scale(point, part * share));
                }
            }
        }
    }

    pub fn centroid(&self) -> Vector {
        add(self.origin, scale(self.first, 1.0 / self.measure))
    }

    /// For a linear function with this value at the origin: the integral of its product with another.
    #[inline]
    pub fn times(&self, value: f64, slope: Vector) -> impl Fn(f64, Vector) -> f64 + use<> {
        let alone = value * self.measure + dot(slope, self.first);
        let by_position = add(scale(self.first, value), self.second.map(|row| dot(row, slope)));
        move |value, slope| value * alone + dot(slope, by_position)
    }
}

#[inline]
fn crossing((kept, inside): (Vector, f64), (lost, outside): (Vector, f64)) -> Vector {
    add(kept, scale(sub(lost, kept), inside / (inside - outside)))
}

/// One bit for each wall that passes through the points' hull. `None` if one has them all behind it.
#[inline]
fn cutting(points: &[Vector], walls: &[Wall]) -> Option<u32> {
    let mut cuts = 0;
    for (rank, wall) in walls.iter().enumerate() {
        let (mut has_inside, mut has_outside) = (false, false);
        for &point in points {
            let side = wall.side_of(point);
            has_inside |= side > 0.0;
            has_outside |= side < 0.0;
        }
        if !has_inside {
            return None;
        }
        cuts |= u32::from(has_outside) << rank;
    }
    Some(cuts)
}

pub struct Clipper {
    points: [Vector; ROOM],
    /// Of a polyhedron: each vertex's three neighbours. A face that comes by one leaves by the next.
    links: [[u8; 3]; ROOM],
    sides: [f64; ROOM],
    count: usize,
}

impl Clipper {
    pub fn new() -> Self {
        Self { points: [[0.0; 3]; ROOM], links: [[0; 3]; ROOM], sides: [0.0; ROOM], count: 0 }
    }

    /// What lies within the walls of a polygon. Its area is that of its shadow along `direction`.
    pub fn polygon(
        &mut self,
        corners: impl Iterator<Item = Vector>,
        walls: &[Wall],
        direction: Vector,
        with_second: bool,
    ) -> Option<Moments> {
        self.keep(corners, walls, Self::cut_polygon)?;
        let origin = self.points[0];
        let mut moments = Moments { origin, ..Moments::default() };
        for pair in self.points[1..self.count].windows(2) {
            let corners = [sub(pair[0], origin), sub(pair[1], origin)];
            let area = dot(cross(corners[0], corners[1]), direction).abs() / 2.0;
            moments.add(corners, area, with_second);
        }
        (moments.measure > 0.0).then_some(moments)
    }

    /// The volume that lies within the walls, of a tetrahedron, a wedge or a hexahedron.
    pub fn polyhedron(
        &mut self,
        (shape, corners): (CellType, impl Iterator<Item = Vector>),
        walls: &[Wall],
    ) -> Option<f64> {
        static LINKS: LazyLock<[[[u8; 3]; 8]; CellType::ALL.len()]> =
            LazyLock::new(|| CellType::ALL.map(links));
        self.links[..8].copy_from_slice(&LINKS[shape as usize]);
        self.keep(corners, walls, Self::cut_polyhedron)?;
        let origin = self.points[0];
        let mut volume = 0.0;
        let mut is_walked = [[false; 3]; ROOM];
        for (start, way) in itertools::iproduct!(0..self.count, 0..3) {
            if is_walked[start][way] {
                continue;
            }
            is_walked[start][way] = true;
            let first = sub(self.points[start], origin);
            let (mut from, mut at) = (start, usize::from(self.links[start][way]));
            while at != start {
                let way = self.way_on(from, at);
                if std::mem::replace(&mut is_walked[at][way], true) {
                    break;
                }
                (from, at) = (at, usize::from(self.links[at][way]));
                // The faces that hold the origin bound no volume.
                if at != start && start != 0 {
                    let [second, third] = [from, at].map(|own| sub(self.points[own], origin));
                    volume += dot(cross(first, second), third).abs();
                }
            }
        }
        Some(volume / 6.0)
    }

    /// `None` if nothing is left.
    #[inline]
    fn keep(
        &mut self,
        corners: impl Iterator<Item = Vector>,
        walls: &[Wall],
        cut: impl Fn(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.count = 0;
        for corner in corners {
            self.points[self.count] = corner;
            self.count += 1;
        }
        let mut cuts = cutting(&self.points[..self.count], walls)?;
        while cuts != 0 {
            let wall = &walls[cuts.trailing_zeros() as usize];
            cuts &= cuts - 1;
            let (mut has_inside, mut has_outside) = (false, false);
            for (side, &point) in self.sides.iter_mut().zip(&self.points[..self.count]) {
                *side = wall.side_of(point);
                has_inside |= *side > 0.0;
                has_outside |= *side < 0.0;
            }
            if !has_inside {
                return None;
            }
            if has_outside {
                cut(self)?;
            }
        }
        Some(())
    }

    fn cut_polygon(&mut self) -> Option<()> {
        let (old, mut end) = (self.count, self.count);
        for from in 0..old {
            let to = if from + 1 == old { 0 } else { from + 1 };
            let [here, next] = [from, to].map(|own| (self.points[own], self.sides[own]));
            if here.1 >= 0.0 {
                *self.points.get_mut(end)? = here.0;
                end += 1;
            }
            if here.1 * next.1 < 0.0 {
                *self.points.get_mut(end)? = crossing(here, next);
                end += 1;
            }
        }
        self.points.copy_within(old..end, 0);
        self.count = end - old;
        Some(())
    }

    fn cut_polyhedron(&mut self) -> Option<()> {
        let (old, mut end) = (self.count, self.count);
        for kept in (0..old).filter(|&own| self.sides[own] >= 0.0) {
            for way in 0..3 {
                let other = usize::from(self.links[kept][way]);
                if self.sides[other] < 0.0 {
                    let [inner, outer] =
                        [kept, other].map(|own| (self.points[own], self.sides[own]));
                    *self.points.get_mut(end)? = crossing(inner, outer);
                    self.links[end] = [kept as u8; 3];
                    self.links[kept][way] = end as u8;
                    end += 1;
                }
            }
        }
        // Each face that is cut leads from one new vertex to another, and the cut joins the two.
        for start in old..end {
            let (mut from, mut at) = (start, usize::from(self.links[start][0]));
            for _ in 0..old {
                if at >= old {
                    break;
                }
                (from, at) = (at, usize::from(self.links[at][self.way_on(from, at)]));
            }
            if at < old {
                // Only a sliver that rounding has tangled has no way out.
                return None;
            }
            (self.links[start][2], self.links[at][1]) = (at as u8, start as u8);
        }
        let mut numbers = [0; ROOM];
        self.count = 0;
        for vertex in (0..end).filter(|&own| own >= old || self.sides[own] >= 0.0) {
            numbers[vertex] = self.count as u8;
            self.points[self.count] = self.points[vertex];
            self.links[self.count] = self.links[vertex];
            self.count += 1;
        }
        for link in self.links[..self.count].as_flattened_mut() {
            *link = numbers[usize::from(*link)];
        }
        Some(())
    }

    /// The link by which a face leaves `at`.
    #[inline]
    fn way_on(&self, from: usize, at: usize) -> usize {
        let [first, second, _] = self.links[at].map(usize::from);
        usize::from(first == from) + 2 * usize::from(second == from && first != from)
    }
}

/// Sound where three faces meet at each corner.
fn links(shape: CellType) -> [[u8; 3]; 8] {
    let mut turns: [Vec<(usize, usize)>; 8] = Default::default();
    for face in shape.linear().faces() {
        let node = |position: usize| face.nodes[position % face.nodes.len()];
        (0..face.nodes.len()).for_each(|at| turns[node(at + 1)].push((node(at), node(at + 2))));
    }
    turns.map(|turns| {
        let after = |from| turns.iter().find(|turn| turn.0 == from).map_or(0, |turn| turn.1);
        let first = turns.first().map_or(0, |turn| turn.0);
        [first, after(first), after(after(first))].map(|vertex| vertex as u8)
    })
}
