//! Triangles that fill a ring of points. The smallest is made as large as it can be, so that none
//! is flat or turned over. A ring may not be convex.

use super::rings::MOST_VERTICES;
use crate::geometry::vector::{Vector, add, cross, dot, sub};

struct Ring<'a> {
    places: &'a [Vector],
    normal: Vector,
    /// Rounding must not choose between ways that are as good.
    margin: f64,
}

impl<'a> Ring<'a> {
    fn new(places: &'a [Vector]) -> Self {
        let fan = (2..places.len()).map(|last| span(places, [0, last - 1, last]));
        let normal = fan.fold([0.0; 3], add);
        Self { places, normal, margin: 1e-9 * dot(normal, normal) }
    }

    /// In step with a triangle's area, and negative if it is turned over.
    fn size(&self, corners: [usize; 3]) -> f64 {
        dot(span(self.places, corners), self.normal)
    }

    /// The first of the ways whose smallest triangle is the largest.
    fn best(&self, ways: impl Iterator<Item = (usize, f64)>) -> (usize, f64) {
        let better = |best: (usize, f64), way: (usize, f64)| {
            if way.1 > best.1 + self.margin { way } else { best }
        };
        ways.reduce(better).unwrap_or_default()
    }
}

fn span(places: &[Vector], [a, b, c]: [usize; 3]) -> Vector {
    cross(sub(places[b], places[a]), sub(places[c], places[a]))
}

/// The vertex from which a fan of triangles is best.
pub fn best_apex(places: &[Vector]) -> usize {
    let (ring, count) = (Ring::new(places), places.len());
    let around = |rank: usize| if rank < count { rank } else { rank - count };
    let smallest = |apex: usize| {
        let size = |step| ring.size([apex, around(apex + step), around(apex + step + 1)]);
        (1..count - 1).map(size).fold(f64::MAX, f64::min)
    };
    ring.best((0..count).map(|apex| (apex, smallest(apex)))).0
}

/// The best of all ways whose diagonals are allowed, as ranks in the ring.
pub fn triangles(places: &[Vector], is_allowed: impl Fn(usize, usize) -> bool) -> Vec<[usize; 3]> {
    let (ring, last) = (Ring::new(places), places.len() - 1);
    // For the vertices from one to another: the apex over those two, and the smallest triangle.
    let mut best = [[(0, f64::INFINITY); MOST_VERTICES]; MOST_VERTICES];
    for length in 2..=last {
        for (from, to) in (0..).zip(length..=last) {
            let smallest = |apex: usize| {
                ring.size([from, apex, to]).min(best[from][apex].1).min(best[apex][to].1)
            };
            best[from][to] = match length == last || is_allowed(from, to) {
                true => ring.best((from + 1..to).map(|apex| (apex, smallest(apex)))),
                false => (from + 1, f64::NEG_INFINITY),
            };
        }
    }
    let (mut found, mut left) = (Vec::with_capacity(last - 1), vec![(0, last)]);
    while let Some((from, to)) = left.pop() {
        if to > from + 1 {
            let apex = best[from][to].0;
            found.push([from, apex, to]);
            left.extend([(from, apex), (apex, to)]);
        }
    }
    found
}
