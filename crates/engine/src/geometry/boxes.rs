//! A tree of bounding boxes over cells, packed along a space-filling curve.
//!
//! It is built by one parallel sort, many times faster than a general R-tree's bulk load, and
//! adapts to graded meshes as a uniform grid does not.

use wide::f32x8;

use super::curve::Curve;
use super::oriented::OrientedBox;
use crate::concept::BufferMut;
use crate::context::Context;
use crate::element::vector::Vector;
use crate::error::Result;
use crate::prefetch::{AHEAD, prefetch};
use crate::tasks::{self, run_tasks, table};

/// So many boxes are tested against a point in a few vector instructions.
const FAN: usize = 8;
const TASK: usize = 1 << 13;

/// Rounded outwards to `f32`, which halves the tree.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    low: [f32; 3],
    high: [f32; 3],
}

impl Bounds {
    const EMPTY: Self = Self { low: [f32::INFINITY; 3], high: [f32::NEG_INFINITY; 3] };

    #[inline]
    pub fn new(low: Vector, high: Vector) -> Self {
        let widened = |x: f64, way: f64| (x + way * x.abs() * f64::from(f32::EPSILON)) as f32;
        Self { low: low.map(|x| widened(x, -1.0)), high: high.map(|x| widened(x, 1.0)) }
    }

    #[inline]
    fn join(self, other: Self) -> Self {
        let pick = |first: bool, a: f32, b: f32| if first { a } else { b };
        let Self { low, high } = other;
        Self {
            low: [0, 1, 2].map(|axis| pick(low[axis] < self.low[axis], low[axis], self.low[axis])),
            high: [0, 1, 2]
                .map(|axis| pick(high[axis] > self.high[axis], high[axis], self.high[axis])),
        }
    }

    fn squared_distance(&self, point: Vector) -> f64 {
        let gap = |axis: usize| {
            (f64::from(self.low[axis]) - point[axis]).max(point[axis] - f64::from(self.high[axis]))
        };
        (0..3).map(|axis| gap(axis).max(0.0).powi(2)).sum()
    }
}

/// Sibling boxes, as `[low or high][axis][box]`. A level's last branch is padded with empty ones.
type Siblings = [[[f32; FAN]; 3]; 2];

#[inline(always)]
fn siblings(boxes: impl Iterator<Item = Bounds>) -> Siblings {
    let [mut low, mut high] =
        [Bounds::EMPTY.low, Bounds::EMPTY.high].map(|side| side.map(|x| [x; FAN]));
    for (rank, bounds) in boxes.enumerate().take(FAN) {
        for axis in 0..3 {
            (low[axis][rank], high[axis][rank]) = (bounds.low[axis], bounds.high[axis]);
        }
    }
    [low, high]
}

struct Branch<'a>(&'a Siblings);

impl Branch<'_> {
    #[inline]
    fn child(&self, rank: usize) -> Bounds {
        let side = |[x, y, z]: &[[f32; FAN]; 3]| [x[rank], y[rank], z[rank]];
        Bounds { low: side(&self.0[0]), high: side(&self.0[1]) }
    }

    fn whole(&self) -> Bounds {
        (0..FAN).map(|rank| self.child(rank)).fold(Bounds::EMPTY, Bounds::join)
    }

    /// One bit for each box that holds the point.
    #[inline(always)]
    fn holding(&self, point: [f32; 3]) -> u32 {
        let between = |axis: usize| {
            let (at, [low, high]) = (f32x8::splat(point[axis]), self.0);
            f32x8::from(low[axis]).simd_le(at) & at.simd_le(f32x8::from(high[axis]))
        };
        (between(0) & between(1) & between(2)).to_bitmask()
    }

    /// One bit for each box that meets another.
    #[inline(always)]
    fn meeting(&self, other: Bounds) -> u32 {
        let along = |axis: usize| {
            let [low, high] = self.0;
            f32x8::from(low[axis]).simd_le(f32x8::splat(other.high[axis]))
                & f32x8::splat(other.low[axis]).simd_le(f32x8::from(high[axis]))
        };
        (along(0) & along(1) & along(2)).to_bitmask()
    }
}

pub struct BoxTree {
    /// The leaves first, the root alone last. Box `b` of a level is branch `b` of the one before.
    levels: Vec<BufferMut<Siblings>>,
    /// For each box of each level a second one, which fits it better. It may be empty.
    oriented: Vec<Vec<OrientedBox>>,
    cells: BufferMut<u32>,
    pub curve: Curve,
}

impl BoxTree {
    /// There is at least one cell. The boxes are made in the cells' own order and then moved,
    /// which misses the cache far less than making them along the curve would.
    pub fn new(
        context: &dyn Context,
        cells: &[u32],
        bounds_of: impl Fn(usize) -> Bounds + Sync,
    ) -> Result<Self> {
        let boxes = table(context, cells.len(), |position| {
            let Bounds { low, high } = bounds_of(cells[position] as usize);
            [low, high]
        })?;
        let (boxes, unpack) = (&boxes[..], |&[low, high]: &[[f32; 3]; 2]| Bounds { low, high });
        let join =
            |some: &[[[f32; 3]; 2]]| some.iter().map(unpack).fold(Bounds::EMPTY, Bounds::join);
        let parts = tasks::map(boxes.chunks(TASK).collect(), join);
        let whole = parts.into_iter().fold(Bounds::EMPTY, Bounds::join);
        let curve = Curve::through(whole.low, whole.high);
        // The rank's high bits and the cell's position share one word, which sorts fastest.
        let position_mask = (cells.len() as u64).next_power_of_two() - 1;
        let mut keys = table(context, cells.len(), |position| {
            let [low, high] = boxes[position];
            curve.rank([0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0)) & !position_mask
                | position as u64
        })?;
        tasks::sort_by(&mut keys, u64::cmp);
        let (keys, position) = (&keys[..], |key: &u64| (key & position_mask) as usize);
        let leaves = table(context, keys.len().div_ceil(FAN), |branch| {
            let later = keys.iter().skip(FAN * branch + AHEAD).take(FAN);
            later.for_each(|key| prefetch(boxes, position(key)));
            siblings(keys[FAN * branch..].iter().map(|key| unpack(&boxes[position(key)])))
        })?;
        let cells = table(context, keys.len(), |rank| cells[position(&keys[rank])])?;
        let mut levels = vec![leaves];
        while let Some(last) = levels.last().map(|last| &last[..]).filter(|last| last.len() > 1) {
            levels.push(table(context, last.len().div_ceil(FAN), |branch| {
                siblings(last[FAN * branch..].iter().map(|child| Branch(child).whole()))
            })?);
        }
        Ok(Self { levels, oriented: Vec::new(), cells, curve })
    }

    /// Whether a point lies in the boxes of many cells, as in thin layers that are tilted.
    pub fn is_crowded(&self) -> bool {
        const SAMPLES: usize = 256;
        const MOST_BOXES_A_POINT: usize = 32;
        let count = self.cell_count();
        let leaves = (0..count).step_by(count.div_ceil(SAMPLES));
        let mut allowed = MOST_BOXES_A_POINT * leaves.len();
        leaves.into_iter().any(|mut leaf| {
            let Bounds { low, high } = self.branch(0, leaf / FAN).child(leaf % FAN);
            let centre = [0, 1, 2].map(|axis| f64::from(low[axis] + high[axis]) / 2.0);
            let count_box = |_| {
                allowed -= 1;
                (allowed == 0).then_some(())
            };
            self.find(centre, &mut leaf, count_box).is_some()
        })
    }

    /// Gives each box a second one, so that searches pass over more of the cells.
    pub fn orient(
        &mut self,
        context: &dyn Context,
        box_of: impl Fn(usize) -> OrientedBox + Sync,
    ) -> Result<()> {
        context.reserve((2 * self.cell_count() * size_of::<OrientedBox>()) as u64)?;
        let mut parts = run_tasks(context, self.cells.chunks(TASK).collect(), |cells| {
            Ok(Vec::from_iter(cells.iter().map(|&cell| box_of(cell as usize))))
        })?;
        for _ in &self.levels {
            let level = parts.concat();
            parts = run_tasks(context, level.chunks(TASK).collect(), |boxes| {
                Ok(Vec::from_iter(boxes.chunks(FAN).map(OrientedBox::around)))
            })?;
            self.oriented.push(level);
        }
        Ok(())
    }

    /// To a box's second one; 0 if it has none.
    #[inline]
    fn oriented_distance(&self, level: usize, position: usize, point: Vector) -> f64 {
        let own = self.oriented.get(level).and_then(|boxes| boxes.get(position));
        own.map_or(0.0, |own| own.squared_distance(point))
    }

    /// The lowest and the highest corner of all.
    pub fn bounds(&self) -> [Vector; 2] {
        let Bounds { low, high } = self.branch(self.levels.len() - 1, 0).whole();
        [low, high].map(|corner| corner.map(f64::from))
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    pub fn cell_at(&self, leaf: usize) -> usize {
        self.cells[leaf] as usize
    }

    #[inline]
    fn branch(&self, level: usize, position: usize) -> Branch<'_> {
        Branch(&self.levels[level][position])
    }

    /// The first answer that `test` gives for a leaf whose box holds the point. The search starts
    /// near the leaf `last`, which it updates, since the next point is seldom far from there.
    pub fn find<T>(
        &self,
        point: Vector,
        last: &mut usize,
        mut test: impl FnMut(usize) -> Option<T>,
    ) -> Option<T> {
        let rounded = point.map(|x| x as f32);
        let (mut branch, mut searched) = (*last / FAN, 0);
        for level in 0..self.levels.len() {
            let boxes = self.branch(level, branch).holding(rounded) & !searched;
            if let Some((leaf, found)) = self.find_under(level, (branch, boxes), point, &mut test) {
                *last = leaf;
                return Some(found);
            }
            (branch, searched) = (branch / FAN, 1 << (branch % FAN));
        }
        None
    }

    #[inline]
    fn find_under<T>(
        &self,
        root: usize,
        start: (usize, u32),
        point: Vector,
        test: &mut impl FnMut(usize) -> Option<T>,
    ) -> Option<(usize, T)> {
        // For each level on the way down: its branch, and the boxes that are still to be tried.
        let (mut path, mut level) = ([(0, 0); 12], root);
        path[root] = start;
        let is_oriented = !self.oriented.is_empty();
        let rounded = point.map(|x| x as f32);
        while level <= root {
            let (branch, left) = path[level];
            if left == 0 {
                level += 1;
                continue;
            }
            path[level].1 = left & (left - 1);
            let child = FAN * branch + left.trailing_zeros() as usize;
            if is_oriented && self.oriented_distance(level, child, point) > 0.0 {
                continue;
            }
            if level > 0 {
                level -= 1;
                path[level] = (child, self.branch(level, child).holding(rounded));
            } else if let Some(found) = test(child) {
                return Some((child, found));
            }
        }
        None
    }

    /// Offers each cell whose box meets another.
    pub fn meeting(&self, other: Bounds, visit: &mut impl FnMut(u32)) {
        self.meeting_under(self.levels.len() - 1, 0, other, visit);
    }

    fn meeting_under(
        &self,
        level: usize,
        branch: usize,
        other: Bounds,
        visit: &mut impl FnMut(u32),
    ) {
        let mut left = self.branch(level, branch).meeting(other);
        while left != 0 {
            let child = FAN * branch + left.trailing_zeros() as usize;
            left &= left - 1;
            // A box without bounds also meets the empty ones that pad a level.
            match level.checked_sub(1) {
                None => self.cells.get(child).into_iter().for_each(|&cell| visit(cell)),
                Some(below) if child < self.levels[below].len() => {
                    self.meeting_under(below, child, other, visit);
                }
                Some(_) => {}
            }
        }
    }

    /// Offers each cell whose box is within reach of the point, nearer boxes first. `visit` returns
    /// the squared reach from then on, which it may shrink.
    pub fn search(
        &self,
        point: Vector,
        mut squared_reach: f64,
        visit: &mut dyn FnMut(usize) -> Result<f64>,
    ) -> Result<()> {
        self.descend(self.levels.len() - 1, 0, point, &mut squared_reach, visit)
    }

    fn descend(
        &self,
        level: usize,
        branch: usize,
        point: Vector,
        reach: &mut f64,
        visit: &mut dyn FnMut(usize) -> Result<f64>,
    ) -> Result<()> {
        let own = self.branch(level, branch);
        let (mut near, mut count) = ([(0.0, 0); FAN], 0);
        for rank in 0..FAN {
            let upright = own.child(rank).squared_distance(point);
            if upright <= *reach {
                let child = FAN * branch + rank;
                near[count] = (upright.max(self.oriented_distance(level, child, point)), child);
                count += 1;
            }
        }
        near[..count].sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for &(distance, child) in &near[..count] {
            match level {
                _ if distance > *reach || distance == f64::INFINITY => break,
                0 => *reach = visit(self.cells[child] as usize)?,
                _ => self.descend(level - 1, child, point, reach, visit)?,
            }
        }
        Ok(())
    }
}
