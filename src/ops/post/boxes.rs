//! A tree of bounding boxes over cells, packed along a space-filling curve.
//!
//! It is built by one parallel sort, many times faster than a general R-tree's bulk load, and
//! adapts to graded meshes as a uniform grid does not.

use rayon::prelude::*;

use crate::element::vector::Vector;

const FAN: usize = 4;

/// Rounded outwards to `f32`, which halves the tree.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    low: [f32; 3],
    high: [f32; 3],
}

impl Bounds {
    pub fn new(low: Vector, high: Vector) -> Self {
        Self { low: low.map(|x| (x as f32).next_down()), high: high.map(|x| (x as f32).next_up()) }
    }

    fn join(self, other: Self) -> Self {
        Self {
            low: std::array::from_fn(|axis| self.low[axis].min(other.low[axis])),
            high: std::array::from_fn(|axis| self.high[axis].max(other.high[axis])),
        }
    }

    #[inline]
    fn squared_distance(&self, point: Vector) -> f64 {
        let gap = |axis: usize| {
            let (below, above) =
                (f64::from(self.low[axis]) - point[axis], point[axis] - f64::from(self.high[axis]));
            let gap = if below > above { below } else { above };
            if gap > 0.0 { gap * gap } else { 0.0 }
        };
        gap(0) + gap(1) + gap(2)
    }

    /// A point's rank along a Z-order curve through this box.
    pub fn rank(&self, point: Vector) -> u64 {
        let size = (0..3).map(|axis| self.high[axis] - self.low[axis]).fold(0.0, f32::max);
        let spread = |axis: usize| {
            let fraction = (point[axis] - f64::from(self.low[axis])) / f64::from(size);
            let mut bits = (fraction.clamp(0.0, 1.0) * f64::from((1 << 21) - 1)) as u64;
            for (shift, mask) in [
                (32, 0x001F_0000_0000_FFFF),
                (16, 0x001F_0000_FF00_00FF),
                (8, 0x100F_00F0_0F00_F00F),
                (4, 0x10C3_0C30_C30C_30C3),
                (2, 0x1249_2492_4924_9249),
            ] {
                bits = (bits | bits << shift) & mask;
            }
            bits << axis
        };
        spread(0) | spread(1) | spread(2)
    }
}

pub struct BoxTree {
    /// The leaves first. Box `b` of a level holds boxes `FAN * b..` of the level before it.
    levels: Vec<Vec<Bounds>>,
    cells: Vec<u32>,
    pub whole: Bounds,
}

impl BoxTree {
    /// `None` if there is no cell.
    pub fn new(cells: &[u32], bounds: &[Bounds]) -> Option<Self> {
        let whole = bounds.par_iter().copied().reduce_with(Bounds::join)?;
        let centre = |own: &Bounds| {
            std::array::from_fn(|axis| f64::from(own.low[axis] + own.high[axis]) / 2.0)
        };
        // The rank's high bits and the cell's position share one word, which sorts fastest.
        let position_mask = (cells.len() as u64).next_power_of_two() - 1;
        let key = |(position, own): (usize, &Bounds)| {
            whole.rank(centre(own)) << 1 & !position_mask | position as u64
        };
        let mut keys: Vec<u64> = bounds.par_iter().enumerate().map(key).collect();
        keys.par_sort_unstable();
        let sorted = || keys.par_iter().map(|key| (key & position_mask) as usize);
        let mut levels = vec![sorted().map(|position| bounds[position]).collect::<Vec<_>>()];
        while let Some(last) = levels.last().filter(|last| last.len() > 1) {
            let join =
                |children: &[Bounds]| children.iter().copied().fold(children[0], Bounds::join);
            levels.push(last.par_chunks(FAN).map(join).collect());
        }
        Some(Self { levels, cells: sorted().map(|position| cells[position]).collect(), whole })
    }

    /// Offers each cell whose box is within reach of the point, nearer boxes first. `visit` returns
    /// the squared reach from then on, which it may shrink; a negative one ends the search.
    pub fn search(
        &self,
        point: Vector,
        mut squared_reach: f64,
        visit: &mut impl FnMut(usize) -> f64,
    ) {
        self.descend(self.levels.len() - 1, 0, point, &mut squared_reach, visit);
    }

    fn descend(
        &self,
        level: usize,
        first: usize,
        point: Vector,
        reach: &mut f64,
        visit: &mut impl FnMut(usize) -> f64,
    ) {
        let (mut near, mut count) = ([(0.0, 0); FAN], 0);
        for (rank, bounds) in self.levels[level][first..].iter().take(FAN).enumerate() {
            near[count] = (bounds.squared_distance(point), first + rank);
            count += usize::from(near[count].0 <= *reach);
        }
        if *reach > 0.0 {
            near[..count].sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        }
        for &(distance, position) in &near[..count] {
            match level {
                _ if distance > *reach => return,
                0 => *reach = visit(self.cells[position] as usize),
                _ => self.descend(level - 1, FAN * position, point, reach, visit),
            }
        }
    }
}
