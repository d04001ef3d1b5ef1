//! Hilbert's curve through a box. Points that are near along it are near in space.

/// Each level halves the box along all three axes.
const LEVELS: u32 = 16;
/// The ways in which the curve can lie in a cube: its first corner, and the axis of its last.
const POSES: usize = 8 * 3;

#[derive(Clone, Copy)]
pub struct Curve {
    origin: [f32; 3],
    scale: f32,
}

impl Curve {
    pub fn through(low: [f32; 3], high: [f32; 3]) -> Self {
        let size = (0..3).map(|axis| high[axis] - low[axis]).fold(0.0, f32::max);
        Self { origin: low, scale: (1 << LEVELS) as f32 / size }
    }

    /// A point's rank along it, in the high bits.
    #[inline]
    pub fn rank(&self, point: [f32; 3]) -> u64 {
        let steps = |axis: usize| ((point[axis] - self.origin[axis]) * self.scale) as u16;
        let [x, y, z] = [steps(0), steps(1), steps(2)].map(usize::from);
        let (mut rank, mut pose) = (0, 0);
        for shift in (0..LEVELS).step_by(2).rev() {
            let part = (x >> shift & 3) | (y >> shift & 3) << 2 | (z >> shift & 3) << 4;
            let (digits, next) = TWO_LEVELS[pose][part];
            rank = rank << 6 | u64::from(digits);
            pose = usize::from(next);
        }
        rank << (64 - 3 * LEVELS)
    }
}

/// For each pose and each of a cube's 4 by 4 by 4 parts: the part's rank, and its own pose.
static TWO_LEVELS: [[(u8, u8); 64]; POSES] = {
    let mut table = [[(0, 0); 64]; POSES];
    let mut entry = 0;
    while entry < 64 * POSES {
        let (pose, part) = (entry / 64, entry % 64);
        let (coarse, inner) = descend(pose, octant(part >> 1));
        let (fine, next) = descend(inner, octant(part));
        table[pose][part] = ((8 * coarse + fine) as u8, next as u8);
        entry += 1;
    }
    table
};

/// Bits 0, 2 and 4.
const fn octant(part: usize) -> usize {
    (part & 1) | (part >> 1 & 2) | (part >> 2 & 4)
}

/// An octant's rank and pose, by the rule of Hamilton's "Compact Hilbert indices".
const fn descend(pose: usize, octant: usize) -> (usize, usize) {
    const FIRST_CORNERS: [usize; 8] = [0, 0, 0, 3, 3, 6, 6, 5];
    const AXES: [usize; 8] = [0, 1, 1, 2, 2, 1, 1, 0];
    let (corner, axis) = (pose % 8, pose / 8);
    let turn = (axis + 1) % 3;
    let gray = rotated(octant ^ corner, 3 - turn);
    let rank = gray ^ gray >> 1 ^ gray >> 2;
    let next_corner = corner ^ rotated(FIRST_CORNERS[rank], turn);
    (rank, next_corner + 8 * ((turn + AXES[rank]) % 3))
}

/// Three bits, rotated to the left.
const fn rotated(bits: usize, by: usize) -> usize {
    (bits << by | bits >> (3 - by)) & 7
}

#[cfg(test)]
mod tests {
    use itertools::{Itertools, iproduct};

    use super::Curve;

    #[test]
    fn the_curve_steps_from_each_cube_of_a_grid_to_a_neighbour() {
        let curve = Curve::through([0.0; 3], [32.0; 3]);
        let cubes = iproduct!(0..32_u8, 0..32_u8, 0..32_u8).map(|(x, y, z)| [x, y, z]);
        let along = cubes.sorted_by_key(|cube| curve.rank(cube.map(|own| f32::from(own) + 0.5)));
        for (from, to) in along.tuple_windows() {
            assert_eq!((0..3).map(|axis| from[axis].abs_diff(to[axis])).sum::<u8>(), 1);
        }
    }
}
