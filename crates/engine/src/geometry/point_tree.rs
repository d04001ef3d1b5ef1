//! Finds the points that lie near a place, however unevenly they are spread.

pub mod nearby;

use std::ops::ControlFlow;

use super::vector::{Vector, bounds, dot, sub};
use crate::tasks;

/// Fewer points than this are arranged in one task.
const ALONE: usize = 1 << 14;
/// So few points are tried faster than they are parted.
const LEAF: usize = 16;
/// About so many points tell along which axis a part is longest.
const SAMPLES: usize = 64;

/// A point and its label.
pub type Item = (Vector, u32);

/// A k-d tree in two arrays: the middle plane of each range of planes halves a range of items.
pub struct PointTree {
    items: Vec<Item>,
    planes: Vec<Plane>,
}

#[derive(Clone, Copy, Default)]
struct Plane {
    axis: usize,
    at: f64,
}

#[derive(Clone, Copy)]
struct Part<'a> {
    items: &'a [Item],
    planes: &'a [Plane],
}

impl PointTree {
    pub fn new(points: impl IntoIterator<Item = Item>) -> Self {
        let mut items: Vec<Item> = points.into_iter().collect();
        let leaves = items.len().div_ceil(LEAF).next_power_of_two();
        let mut planes = vec![Plane::default(); leaves - 1];
        let mut parts = vec![(&mut items[..], &mut planes[..])];
        while parts[0].0.len() >= ALONE {
            parts = tasks::map(parts, split).into_iter().flatten().collect();
        }
        tasks::map(parts, arrange);
        Self { items, planes }
    }

    fn whole(&self) -> Part<'_> {
        Part { items: &self.items, planes: &self.planes }
    }

    /// All points, a few neighbours at a time. Work in this order finds its data in the cache.
    pub fn leaves(&self) -> impl Iterator<Item = &[Item]> {
        self.leaves_near([0.0; 3], f64::INFINITY)
    }

    /// The labels of the points within `reach` of `centre` along each axis, in no order.
    pub fn near(&self, centre: Vector, reach: f64) -> impl Iterator<Item = u32> {
        let is_near = move |(point, _): &&Item| {
            sub(centre, *point).iter().fold(true, |all, along| all & (along.abs() <= reach))
        };
        self.leaves_near(centre, reach).flatten().filter(is_near).map(|&(_, label)| label)
    }

    fn leaves_near(&self, centre: Vector, reach: f64) -> impl Iterator<Item = &[Item]> {
        let mut pending = Vec::with_capacity(32);
        pending.push(self.whole());
        std::iter::from_fn(move || {
            while let Some(part) = pending.pop() {
                let Some((plane, [below, above])) = part.halves() else { return Some(part.items) };
                let offset = centre[plane.axis] - plane.at;
                if offset >= -reach {
                    pending.push(above);
                }
                if offset <= reach {
                    pending.push(below);
                }
            }
            None
        })
    }

    /// Fills `found` with the `count` nearest points. The nearest is first and the furthest last.
    pub fn nearest(&self, centre: Vector, count: usize, found: &mut Vec<Item>) {
        let best = Vec::with_capacity(2 * count + LEAF);
        let mut search = Nearest { centre, count, best, bound: u64::MAX };
        search.descend(self.whole(), [0.0; 3]);
        search.drop_the_furthest();
        let mut best = search.best;
        if let Some(nearest) = (0..best.len()).min_by_key(|&rank| best[rank].0) {
            best.swap(0, nearest);
        }
        found.clear();
        found.extend(best.iter().map(|&(_, item)| *item));
    }
}

impl Part<'_> {
    /// A leaf has none.
    #[inline]
    fn halves(self) -> Option<(Plane, [Self; 2])> {
        let (before, rest) = self.planes.split_at(self.planes.len() / 2);
        let (&plane, after) = rest.split_first()?;
        let (below, above) = self.items.split_at(self.items.len() / 2);
        Some((plane, [Self { items: below, planes: before }, Self { items: above, planes: after }]))
    }

    /// Offers the leaves that may be within `reach` of a box. It is `gaps` from the box, or more.
    fn around(
        self,
        (corners, reach): (&[Vector; 2], f64),
        gaps: Vector,
        visit: &mut impl FnMut(&[Item]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some((Plane { axis, at }, halves)) = self.halves() else { return visit(self.items) };
        let sides = [corners[0][axis] - at, at - corners[1][axis]];
        for side in 0..2 {
            let gap = sides[side];
            let along = |own: usize| if own == axis && gap > 0.0 { gap } else { gaps[own] };
            let gaps = [along(0), along(1), along(2)];
            if dot(gaps, gaps) <= reach * reach {
                halves[side].around((corners, reach), gaps, visit)?;
            }
        }
        ControlFlow::Continue(())
    }
}

struct Nearest<'a> {
    centre: Vector,
    count: usize,
    /// With the bits of their squared distances, which sort as those do.
    best: Vec<(u64, &'a Item)>,
    /// No point that is so far is needed.
    bound: u64,
}

impl<'a> Nearest<'a> {
    /// The part is at least `gaps` from the centre along each axis.
    fn descend(&mut self, part: Part<'a>, mut gaps: Vector) {
        let Some((plane, mut halves)) = part.halves() else { return self.consider(part.items) };
        let offset = self.centre[plane.axis] - plane.at;
        if offset > 0.0 {
            halves.reverse();
        }
        self.descend(halves[0], gaps);
        gaps[plane.axis] = offset;
        if dot(gaps, gaps).to_bits() < self.bound {
            self.descend(halves[1], gaps);
        }
    }

    fn consider(&mut self, items: &'a [Item]) {
        for item in items {
            let gap = sub(item.0, self.centre);
            let square = dot(gap, gap).to_bits();
            if square < self.bound {
                self.best.push((square, item));
            }
        }
        let spare = if self.bound == u64::MAX { 0 } else { self.count / 2 };
        if self.best.len() >= self.count + spare {
            self.drop_the_furthest();
        }
    }

    fn drop_the_furthest(&mut self) {
        if let Some(last) = self.best.len().min(self.count).checked_sub(1) {
            self.bound = self.best.select_nth_unstable_by_key(last, |&(square, _)| square).1.0;
            self.best.truncate(self.count);
        }
    }
}

type Unsettled<'a> = (&'a mut [Item], &'a mut [Plane]);

fn arrange(part: Unsettled) {
    if !part.1.is_empty() {
        split(part).into_iter().for_each(arrange);
    }
}

/// Settles the middle plane, and gives what is on each side of it.
fn split<'a>((items, planes): Unsettled<'a>) -> [Unsettled<'a>; 2] {
    let (half, middle) = (items.len() / 2, planes.len() / 2);
    let samples = items.iter().step_by((items.len() / SAMPLES) | 1);
    let [low, high] = bounds(samples.map(|&(point, _)| point));
    let width = |axis: &usize| high[*axis] - low[*axis];
    let axis = (0..3).max_by(|a, b| width(a).total_cmp(&width(b))).unwrap_or(0);
    items.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    planes[middle] = Plane { axis, at: items[half].0[axis] };
    let (below, above) = items.split_at_mut(half);
    let (before, rest) = planes.split_at_mut(middle);
    [(below, before), (above, &mut rest[1..])]
}

#[cfg(test)]
mod tests;
