//! The weights of a smooth projection: moving least squares, with a linear fit.
//!
//! A point's weight grows without bound as the target nears it, so the fit goes through the data. It
//! falls to 0 at the first point that is left out, so nothing jumps where the neighbours change.
//! Every other choice is a blend too, for the same reason.

mod blend;
mod plain;

use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use self::blend::{FLAT, Scratch, spread};
use super::sparse::Rows;
use crate::context::Context;
use crate::error::Result;
use crate::geometry::point_tree::nearby::{self, Nearby};
use crate::geometry::point_tree::{Item, PointTree};
use crate::geometry::vector::{Vector, add, bounds, dot, norm, scale, sub};
use crate::tasks::{self, run_tasks};

/// Leaves of the targets' tree in one task.
const LEAVES_A_TASK: usize = 128;
/// A target that is nearer to a point than this share of its fit's radius is that point.
const SAME_POINT: f64 = 1e-14;

pub struct Cloud {
    /// Of the distinct points.
    tree: PointTree,
    crowds: Crowds,
    /// The directions in which it has no extent, with a point of it.
    normals: Vec<Vector>,
    mean: Vector,
}

/// The points that have several places. Any other has its place as its label.
struct Crowds {
    /// Label `first + n` stands for `places[starts[n]..starts[n + 1]]`.
    first: u32,
    starts: Vec<u32>,
    places: Vec<u32>,
}

/// How a target lies to the cloud: its distance to the nearest point, and whether it is outside the
/// points by more than they are apart. `None` if no point is within reach.
pub type Standing = Option<(f64, bool)>;

/// The weights of some targets.
#[derive(Default)]
pub struct Weighed {
    /// One for each row.
    pub places: Vec<u32>,
    pub rows: Rows,
    pub strays: Vec<(u32, Standing)>,
}

impl Cloud {
    /// Each point has the place of its value. There is at least one. Those that coincide count as
    /// one, with their mean.
    pub fn new(mut points: Vec<Item>) -> Self {
        let first = points[0].0;
        let (mean, axes) = spread(points.iter().map(|&(point, _)| (sub(point, first), 1.0)));
        let flat = axes.iter().filter(|&&(size, _)| size < FLAT[0] * axes[2].0);
        let normals = flat.map(|&(_, axis)| axis).collect();
        let crowds = Crowds::take(&mut points);
        Self { tree: PointTree::new(points), crowds, normals, mean: add(first, mean) }
    }

    /// One row for each target, whose label is its place. That of one with no point within `reach`
    /// is empty.
    pub fn weigh(
        &self,
        context: &dyn Context,
        targets: &PointTree,
        reach: f64,
        is_stray: impl Fn(Standing) -> bool + Sync,
    ) -> Result<Vec<Weighed>> {
        let leaves: Vec<&[Item]> = targets.leaves().collect();
        run_tasks(context, leaves.chunks(LEAVES_A_TASK).collect(), |leaves| {
            let (mut nearby, mut scratch) = (Nearby::new(&self.tree), Scratch::default());
            let count: usize = leaves.iter().map(|leaf| leaf.len()).sum();
            let mut made = Weighed::default();
            made.rows.reserve(count * nearby::COUNT);
            for &leaf in leaves {
                context.check()?;
                nearby.enter(bounds(leaf.iter().map(|&(point, _)| self.foot(point).0)));
                for &(point, place) in leaf {
                    let standing =
                        self.weigh_one(point, reach, (&mut nearby, &mut scratch), &mut made.rows);
                    made.places.push(place);
                    if is_stray(standing) {
                        made.strays.push((place, standing));
                    }
                }
            }
            made.rows.shrink();
            Ok(made)
        })
    }

    /// Beside a plane or a line of points, the foot serves. It comes with the height above it.
    #[inline]
    fn foot(&self, target: Vector) -> (Vector, f64) {
        let part = |&normal: &Vector| scale(normal, dot(sub(target, self.mean), normal));
        let height = self.normals.iter().map(part).fold([0.0; 3], add);
        (sub(target, height), norm(height))
    }

    fn weigh_one(
        &self,
        target: Vector,
        reach: f64,
        (nearby, scratch): (&mut Nearby, &mut Scratch),
        rows: &mut Rows,
    ) -> Standing {
        let (target, height) = self.foot(target);
        let distance = |nearest: f64| if height == 0.0 { nearest } else { nearest.hypot(height) };
        if let Some(ball) = nearby.ball(target)
            && let Some(fit) = plain::fit(ball, &self.normals)
        {
            let distance = distance(fit.nearest);
            if distance <= reach {
                self.crowds.add_all(rows, &ball.labels[..ball.len], &fit.weights[..ball.len]);
            }
            rows.end_distinct_row();
            return (distance <= reach).then_some((distance, height > ball.radius));
        }
        let (label, nearest, radius) = scratch.start(&self.tree, target);
        let mut is_far = height > radius;
        let is_reached = distance(nearest) <= reach;
        if is_reached && nearest <= SAME_POINT * radius {
            self.crowds.add(rows, label, 1.0);
        } else if is_reached {
            let add = |label, weight| self.crowds.add(rows, label, weight);
            is_far |= scratch.blend(&self.tree, target, add);
        }
        rows.end_row();
        is_reached.then_some((distance(nearest), is_far))
    }
}

impl Crowds {
    /// Leaves one of the points that coincide.
    fn take(points: &mut Vec<Item>) -> Self {
        const TAKEN: u32 = u32::MAX;
        let first = points.iter().map(|&(_, place)| place + 1).max().unwrap_or(0);
        let mut crowds = Self { first, starts: vec![0], places: Vec::new() };
        // Adding zero turns -0 into 0.
        let bits = |(point, _): &Item| point.map(|own| (own + 0.0).to_bits());
        // A hash and a position share one word, which sorts fastest.
        let hash = |item| FixedState::default().hash_one(bits(item)) << 32;
        let mut keys: Vec<u64> = points.iter().zip(0..).map(|(item, at)| hash(item) | at).collect();
        tasks::sort_by(&mut keys, u64::cmp);
        let position = |key: &u64| *key as u32 as usize;
        for alike in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|own| own.len() > 1) {
            alike.sort_by_key(|key| bits(&points[position(key)]));
            let mut rest = &alike[..];
            while let Some(kept) = rest.first().map(position) {
                let count = rest.partition_point(|key| points[position(key)].0 == points[kept].0);
                let same;
                (same, rest) = rest.split_at(count.max(1));
                if count > 1 {
                    for key in same {
                        crowds.places.push(std::mem::replace(&mut points[position(key)].1, TAKEN));
                    }
                    points[kept].1 = first + crowds.starts.len() as u32 - 1;
                    crowds.starts.push(crowds.places.len() as u32);
                }
            }
        }
        points.retain(|&(_, label)| label != TAKEN);
        crowds
    }

    fn add(&self, rows: &mut Rows, label: u32, weight: f64) {
        let Some(crowd) = label.checked_sub(self.first) else {
            return rows.add(label as usize, weight);
        };
        let [start, end] = [0, 1].map(|next| self.starts[crowd as usize + next] as usize);
        for &place in &self.places[start..end] {
            rows.add(place as usize, weight / (end - start) as f64);
        }
    }

    /// Leaves out those of no weight.
    #[inline]
    fn add_all(&self, rows: &mut Rows, labels: &[u32], weights: &[f64]) {
        if self.places.is_empty() && weights.iter().fold(true, |all, &own| all & (own != 0.0)) {
            return rows.add_all(labels, weights);
        }
        for (&label, &weight) in labels.iter().zip(weights).filter(|&(_, &own)| own != 0.0) {
            self.add(rows, label, weight);
        }
    }
}

#[cfg(test)]
mod tests;
