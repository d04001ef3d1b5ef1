//! The fit at any target, also where its points lie on a sheet or a line that misses it.

use crate::compute::eigen::{add_square, axes};
use crate::geometry::point_tree::{PointTree, nearby};
use crate::geometry::vector::{Vector, add, dot, norm, scale, sub};

/// The points of a fit. More are taken where the first lie on one line or layer of several.
const NEIGHBOURS: [usize; 3] = [nearby::COUNT, 128, 640];
/// Points are thin along an axis where their variance is below these shares of the largest.
const THIN: [f64; 2] = [0.02, 0.08];
/// A slope across thin points says more of their curvature or noise than of the field. It is
/// followed for so many standard deviations, and has faded out at the second number.
const FOLLOWED: [f64; 2] = [6.0, 12.0];
/// Just before, a fit gives way to a wider one, unless it misses by only rounding of its radius.
pub(super) const DOUBTED: [f64; 2] = [4.0, 6.0];
const ROUNDING: [f64; 2] = [1e-12, 1e-10];
/// That takes these shares of its weight on the other side. A target beside a wall has none there.
const BEYOND: [f64; 2] = [0.0, 5e-4];
/// A variance below these shares of the largest is rounding.
pub(super) const FLAT: [f64; 2] = [1e-14, 1e-12];
/// Points whose distances differ by less than this share are all as far, as round a centre. None
/// could be told from the one that is left out.
pub(super) const RING: f64 = 1e-9;

#[derive(Default)]
pub(super) struct Scratch {
    /// From the target. The nearest is first, and the furthest last.
    near: Vec<(Vector, u32)>,
    /// One for each of the first of those: 1 at the target and 0 at `radius`.
    tapers: Vec<f64>,
    radius: f64,
    weights: Vec<f64>,
}

/// How a fit's points fall short of its target.
struct Miss {
    /// The way from them to the target, across what is thin.
    across: Vector,
    /// From 0 to 1. It is 1 before the fit stops being exact.
    doubt: f64,
    is_far: bool,
}

/// One of the fits whose blend is the answer.
struct Fit {
    terms: Vec<(u32, f64)>,
    /// Its share of the answer: what it keeps, and what a wider fit may take since it misses.
    settled: f64,
    open: f64,
}

impl Fit {
    fn of(scratch: &Scratch, miss: &Miss, share: f64) -> Self {
        let open = share * miss.doubt;
        Self { terms: scratch.terms().collect(), settled: share - open, open }
    }
}

/// From 0 below the first bound to 1 above the second, with no kink.
fn ramp(value: f64, [low, high]: [f64; 2]) -> f64 {
    let part = ((value - low) / (high - low)).clamp(0.0, 1.0);
    part * part * (3.0 - 2.0 * part)
}

/// The mean of weighted points, and their variances along their principal axes.
pub(super) fn spread(
    points: impl Iterator<Item = (Vector, f64)> + Clone,
) -> (Vector, [(f64, Vector); 3]) {
    let total: f64 = points.clone().map(|(_, weight)| weight).sum();
    let terms = points.clone().map(|(point, weight)| scale(point, weight / total));
    let (mean, mut variance) = (terms.fold([0.0; 3], add), [0.0; 6]);
    points.for_each(|(point, weight)| add_square(&mut variance, sub(point, mean), weight / total));
    (mean, axes(variance).map(|(size, axis)| (size.max(f64::MIN_POSITIVE), axis)))
}

impl Scratch {
    /// Seeks the points of the first fit. Gives the nearest one's label and distance, and the radius.
    pub fn start(&mut self, tree: &PointTree, target: Vector) -> (u32, f64, f64) {
        self.gather(tree, target, NEIGHBOURS[0]);
        (self.near[0].1, norm(self.near[0].0), self.radius)
    }

    /// Then gives labels with their weights, some more than once. Tells whether the target is far.
    pub fn blend(
        &mut self,
        tree: &PointTree,
        target: Vector,
        mut add: impl FnMut(u32, f64),
    ) -> bool {
        let mut miss = self.fit();
        let across = miss.across;
        let mut fits = vec![Fit::of(self, &miss, 1.0)];
        for count in NEIGHBOURS.into_iter().skip(1) {
            let open: f64 = fits.iter().map(|fit| fit.open).sum();
            let has_all = self.near.len() == self.tapers.len();
            if open == 0.0 || has_all {
                break;
            }
            self.gather(tree, target, count);
            let taken = ramp(self.share_towards(across), BEYOND);
            if taken > 0.0 {
                let wider = self.fit();
                fits.iter_mut().for_each(|fit| fit.open *= 1.0 - taken);
                fits.push(Fit::of(self, &wider, taken * open));
                if taken * open > 0.5 {
                    miss = wider;
                }
            }
        }
        for Fit { terms, settled, open } in fits {
            for (label, weight) in terms {
                let weight = (settled + open) * weight;
                if weight != 0.0 {
                    add(label, weight);
                }
            }
        }
        miss.is_far
    }

    fn gather(&mut self, tree: &PointTree, target: Vector, count: usize) {
        tree.nearest(target, count + 1, &mut self.near);
        self.near.iter_mut().for_each(|(point, _)| *point = sub(*point, target));
        let [nearest, furthest] = [0, self.near.len() - 1].map(|rank| norm(self.near[rank].0));
        let is_ring = furthest - nearest <= RING * furthest;
        let radius = if self.near.len() > count && !is_ring { furthest } else { 2.0 * furthest };
        let taper = |&(point, _): &(Vector, u32)| (1.0 - norm(point) / radius).max(0.0).powi(2);
        self.tapers.clear();
        self.tapers.extend(self.near.iter().take(count).map(taper));
        self.radius = radius;
    }

    fn tapered(&self) -> impl Iterator<Item = (Vector, f64)> + Clone {
        self.near.iter().zip(&self.tapers).map(|(&(point, _), &taper)| (point, taper))
    }

    fn terms(&self) -> impl Iterator<Item = (u32, f64)> {
        self.near.iter().zip(&self.weights).map(|(&(_, label), &weight)| (label, weight))
    }

    /// How much of the points' weight lies beyond the target, within 60° of a direction.
    fn share_towards(&self, direction: Vector) -> f64 {
        let ahead = |(point, taper): (Vector, f64)| {
            taper * (dot(point, direction) / (norm(point) * norm(direction)) - 0.5).max(0.0)
        };
        self.tapered().map(ahead).sum::<f64>() / self.tapers.iter().sum::<f64>()
    }

    /// Fills `weights`. A target that lies well off a sheet or a line of points is taken at its foot.
    fn fit(&mut self) -> Miss {
        let (mean, axes) = spread(self.tapered());
        let (mut squared, mut deviations) = (0.0, 0.0);
        let thinness = |size: f64| 1.0 - ramp(size / axes[2].0, THIN);
        for (size, axis) in axes {
            squared += thinness(size) * dot(mean, axis).powi(2);
            deviations += thinness(size) * dot(mean, axis).powi(2) / size;
        }
        // Each share depends on the axis by its variance alone, so equal ones need no telling apart.
        let thin_part = |bounds| {
            let part = |&(size, axis): &(f64, Vector)| {
                let share = thinness(size) * ramp((squared / size).sqrt(), bounds);
                scale(axis, -share * dot(mean, axis))
            };
            axes.iter().map(part).fold([0.0; 3], add)
        };
        let offset = scale(thin_part(FOLLOWED), ramp(deviations.sqrt(), FOLLOWED));
        let across = thin_part(DOUBTED);
        let doubt = ramp(deviations.sqrt(), DOUBTED) * ramp(norm(across) / self.radius, ROUNDING);
        let width = axes[2].0.sqrt();
        let is_far = norm(offset) > 2.0 * width || norm(mean) > 6.0 * width;

        self.weights.clear();
        for (&(point, _), taper) in self.near.iter().zip(&self.tapers) {
            self.weights.push(taper * (self.radius / norm(point)).powi(2));
        }
        let points = self.near.iter().map(|&(point, _)| point);
        let (mean, axes) = spread(points.clone().zip(self.weights.iter().copied()));
        let mut slope = [0.0; 3];
        for (size, axis) in axes.into_iter().filter(|&(size, _)| size > f64::MIN_POSITIVE) {
            let along = -dot(add(mean, offset), axis);
            slope = add(slope, scale(axis, ramp(size / axes[2].0, FLAT) * along / size));
        }
        for (weight, point) in self.weights.iter_mut().zip(points) {
            *weight *= 1.0 + dot(slope, sub(point, mean));
        }
        let total: f64 = self.weights.iter().sum();
        self.weights.iter_mut().for_each(|weight| *weight /= total);
        Miss { across, doubt, is_far }
    }
}
