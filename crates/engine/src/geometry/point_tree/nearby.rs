//! The nearest points of many places that lie together.
//!
//! The tree is searched once, for the box of a few places. Each of them then tries all that was
//! found, in loops that have no branch.

use std::ops::ControlFlow;

use super::{Item, LEAF, PointTree};
use crate::geometry::vector::{Vector, dot, norm, sub};

/// The most points in a [`Ball`].
pub const COUNT: usize = 24;
/// With more points around a box, a search for each place is quicker.
const MOST: usize = 2048;
/// The most points among which a ball's rim is sought.
const RANKED: usize = 64;
/// The next ball is seldom so much wider than the last.
const SLACK: f64 = 1.12;
/// How often a guess of a radius is mended.
const GUESSES: usize = 6;

/// The points that are nearer to a centre than the one that follows the nearest [`COUNT`].
#[derive(Default)]
pub struct Ball {
    /// Fewer than [`COUNT`] where several lie on the rim.
    pub len: usize,
    /// `[axis][point]`, from the centre and in radii. Those past `len` lie outside.
    pub offsets: [[f64; COUNT]; 3],
    pub labels: [u32; COUNT],
    pub radius: f64,
}

pub struct Nearby<'a> {
    tree: &'a PointTree,
    corners: [Vector; 2],
    /// The points that are within `reach` of that box. It is 0 until they are sought.
    around: Box<Around>,
    reach: f64,
    is_crowded: bool,
    /// The largest radius in this box so far, and in the one before. 0 if there was none.
    widest: [f64; 2],
    ball: Ball,
}

struct Around {
    len: usize,
    axes: [[f64; MOST]; 3],
    labels: [u32; MOST],
    /// Of their distances to the last centre.
    squares: [f64; MOST],
    /// The positions of those that are near it.
    picked: [u16; MOST],
}

enum Outcome {
    Found,
    OutOfReach,
    /// Too many points are about as far.
    Undecided,
}

impl<'a> Nearby<'a> {
    pub fn new(tree: &'a PointTree) -> Self {
        let around = Box::new(Around {
            len: 0,
            axes: [[0.0; MOST]; 3],
            labels: [0; MOST],
            squares: [0.0; MOST],
            picked: [0; MOST],
        });
        let (corners, ball) = Default::default();
        Self { tree, corners, around, reach: 0.0, is_crowded: false, widest: [0.0; 2], ball }
    }

    /// The next centres lie in this box.
    pub fn enter(&mut self, corners: [Vector; 2]) {
        self.corners = corners;
        self.reach = 0.0;
        self.is_crowded = false;
        self.widest = [0.0, self.widest[0]];
    }

    /// `None` where there is no quick way: [`PointTree::nearest`] then serves.
    pub fn ball(&mut self, centre: Vector) -> Option<&Ball> {
        if self.is_crowded || self.tree.items.len() <= COUNT {
            return None;
        }
        if self.reach == 0.0 {
            if self.widest[1] == 0.0 {
                let mut found = Vec::new();
                self.tree.nearest(centre, COUNT + 1, &mut found);
                self.ball.radius = norm(sub(found.last()?.0, centre));
            }
            self.gather(SLACK * self.widest[1].max(self.ball.radius))?;
        }
        for _ in 0..GUESSES {
            match find(&mut self.around, centre, self.reach, &mut self.ball) {
                Outcome::Found => {
                    self.widest[0] = self.widest[0].max(self.ball.radius);
                    return Some(&self.ball);
                }
                Outcome::OutOfReach => self.gather(SLACK * SLACK * self.reach)?,
                Outcome::Undecided => break,
            }
        }
        None
    }

    /// `None` if there are too many.
    fn gather(&mut self, reach: f64) -> Option<()> {
        let (around, corners) = (&mut *self.around, &self.corners);
        around.len = 0;
        let mut keep = |items: &[Item]| around.keep(items, corners, reach);
        let walk = self.tree.whole().around((corners, reach), [0.0; 3], &mut keep);
        self.reach = reach;
        self.is_crowded = walk.is_break();
        walk.continue_value()
    }
}

impl Around {
    #[inline]
    fn keep(&mut self, items: &[Item], [low, high]: &[Vector; 2], reach: f64) -> ControlFlow<()> {
        if self.len + LEAF > MOST {
            return ControlFlow::Break(());
        }
        let mut len = self.len;
        for &(point, label) in items {
            let gap = |axis: usize| {
                higher(higher(low[axis] - point[axis], point[axis] - high[axis]), 0.0)
            };
            let gaps = [gap(0), gap(1), gap(2)];
            let [xs, ys, zs] = &mut self.axes;
            [xs[len % MOST], ys[len % MOST], zs[len % MOST]] = point;
            self.labels[len % MOST] = label;
            len += usize::from(dot(gaps, gaps) <= reach * reach);
        }
        self.len = len;
        ControlFlow::Continue(())
    }

    /// Lists the points whose squared distance is below a limit, and counts them.
    #[inline(always)]
    fn pick(&mut self, limit: f64) -> usize {
        let mut count = 0;
        for (position, &square) in self.squares[..self.len].iter().enumerate() {
            self.picked[count % MOST] = position as u16;
            count += usize::from(square < limit);
        }
        count
    }
}

#[inline(always)]
fn higher(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// `ball` holds the last one, whose radius is the first guess.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn find(around: &mut Around, centre: Vector, reach: f64, ball: &mut Ball) -> Outcome {
    let [xs, ys, zs] = &around.axes;
    for at in 0..around.len.min(MOST) {
        let offset = sub([xs[at], ys[at], zs[at]], centre);
        around.squares[at] = dot(offset, offset);
    }
    let mut limit = reach.min(SLACK * ball.radius).powi(2);
    for _ in 0..GUESSES {
        let count = around.pick(limit);
        if count > RANKED {
            limit *= 0.6;
        } else if count > COUNT {
            fill(around, (count, limit), centre, ball);
            return if ball.radius > 0.0 { Outcome::Found } else { Outcome::Undecided };
        } else if limit < reach * reach {
            limit = (1.4 * limit).min(reach * reach);
        } else {
            return Outcome::OutOfReach;
        }
    }
    Outcome::Undecided
}

/// From the `count` points that were picked below a limit.
#[inline(always)]
fn fill(around: &mut Around, (count, limit): (usize, f64), centre: Vector, ball: &mut Ball) {
    let mut keys = [i64::MAX; RANKED];
    for rank in 0..count {
        keys[rank % RANKED] = key(around.squares[usize::from(around.picked[rank]) % MOST]);
    }
    let rim = rim(&keys, count, limit);
    let mut len = 0;
    for rank in 0..count {
        around.picked[len % MOST] = around.picked[rank];
        len += usize::from(keys[rank % RANKED] < rim);
    }
    ball.len = len;
    ball.radius = f64::from_bits(rim as u64).sqrt();
    ball.offsets = [[1.0; COUNT]; 3];
    let inverse = 1.0 / ball.radius;
    for rank in 0..len.min(COUNT) {
        let position = usize::from(around.picked[rank]) % MOST;
        let offset = |axis: usize| (around.axes[axis][position] - centre[axis]) * inverse;
        let [xs, ys, zs] = &mut ball.offsets;
        (xs[rank], ys[rank], zs[rank]) = (offset(0), offset(1), offset(2));
        ball.labels[rank] = around.labels[position];
    }
}

/// Squares sort as their bits do, and the least of many integers is found in vectors.
#[inline(always)]
fn key(square: f64) -> i64 {
    square.to_bits() as i64
}

/// The key that follows the lowest [`COUNT`]. There are `count`, all of squares below the limit.
#[inline(always)]
fn rim(keys: &[i64; RANKED], count: usize, limit: f64) -> i64 {
    let count_below = |bound: i64| {
        let mut count = 0;
        for &own in keys {
            count += usize::from(own < bound);
        }
        count
    };
    // Squares on each side of it, with the numbers below them. Three secants leave few between.
    let (mut low, mut high) = ((0.0, 0), (limit, count));
    for _ in 0..3 {
        let share = ((COUNT - low.1) as f64 + 0.5) / (high.1 - low.1) as f64;
        let square = low.0 + share * (high.0 - low.0);
        let own = (square, count_below(key(square)));
        (low, high) = if own.1 <= COUNT { (own, high) } else { (low, own) };
    }
    let mut bound = key(low.0);
    loop {
        let mut next = i64::MAX;
        for &own in keys {
            next = next.min(if own < bound { i64::MAX } else { own });
        }
        bound = next.saturating_add(1);
        if next == i64::MAX || count_below(bound) > COUNT {
            return next;
        }
    }
}
