//! Takes most cycles out of a part of a signal, ahead of the stack.
//!
//! A rough signal makes the processor guess wrong at most branches of the stack. Here a word of
//! comparisons is made at once, and its bits say which points to copy.

use wide::f64x4;

use super::rainflow::Cycle;

/// Below so many turning points, the stack is as quick as a sweep.
const FEW_POINTS: usize = 16;
/// The comparisons in a word.
const WORD: usize = 64;
/// How far past its first point a word's work reads or writes.
const SPAN: usize = WORD + 4;

/// Two buffers that take turns. Each has room past its points, with any values there.
#[derive(Default)]
pub struct Sweeps {
    points: Vec<f64>,
    spare: Vec<f64>,
}

impl Sweeps {
    /// Where the next part is to be written.
    pub fn part(&mut self, length: usize) -> &mut [f64] {
        for buffer in [&mut self.points, &mut self.spare] {
            if buffer.len() < length + 2 * SPAN {
                buffer.resize(length + 2 * SPAN, 0.0);
            }
        }
        &mut self.points[..length]
    }

    /// Adds cycles of that part, whose values are finite. Gives a signal that has the others.
    pub fn reduce(&mut self, length: usize, cycles: &mut Vec<Cycle>) -> &[f64] {
        if length < FEW_POINTS {
            return &self.points[..length];
        }
        let (mut points, mut spare) = (&mut self.spare[..], &mut self.points[..]);
        // A level stretch counts as falling. Amid a rise, that makes a cycle of no range.
        let starts_high = spare[1] <= spare[0];
        let mut count = turning_points(spare, length, points);
        while count >= FEW_POINTS {
            let before = count;
            count = sweep(points, count, starts_high, spare, cycles);
            (points, spare) = (spare, points);
            if 4 * count > 3 * before {
                break;
            }
        }
        &points[..count]
    }
}

#[inline(always)]
fn span(values: &[f64], first: usize) -> &[f64; SPAN] {
    values[first..].first_chunk().expect("the buffer has room past its points")
}

/// The lowest bits of a word, or all.
#[inline(always)]
fn lowest(count: usize) -> u64 {
    if count < WORD { (1 << count) - 1 } else { u64::MAX }
}

/// One bit for each value that is below the one `LAG` later.
#[inline(always)]
fn rises<const LAG: usize>(values: &[f64; SPAN]) -> u64 {
    let four =
        |at: usize| f64x4::from_array([values[at], values[at + 1], values[at + 2], values[at + 3]]);
    let mut word = 0;
    for quarter in 0..WORD / 4 {
        let at = 4 * quarter;
        word |= u64::from(four(at).simd_lt(four(at + LAG)).to_bitmask()) << at;
    }
    word
}

/// Copies the values that have a bit, and counts them.
#[inline(always)]
fn copy(values: &[f64; SPAN], mut bits: u64, out: &mut [f64]) -> usize {
    let (out, mut count) = (&mut out[..WORD], 0);
    while bits != 0 {
        out[count % WORD] = values[bits.trailing_zeros() as usize];
        count += 1;
        bits &= bits - 1;
    }
    count
}

/// Copies the turning points and both ends, and counts them.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1"))]
fn turning_points(values: &[f64], length: usize, out: &mut [f64]) -> usize {
    let (mut count, mut has_risen) = (0, u64::from(values[1] <= values[0]));
    for first in (0..length - 1).step_by(WORD) {
        let values = span(values, first);
        let rises = rises::<1>(values);
        let turns = rises ^ (rises << 1 | has_risen);
        count += copy(values, turns & lowest(length - 1 - first), &mut out[count..]);
        has_risen = rises >> (WORD - 1);
    }
    out[count] = values[length - 1];
    count + 1
}

/// Takes the cycles that lie between their own neighbours, copies the other points, and counts
/// those. The points are peaks and valleys in turn.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1"))]
fn sweep(
    points: &[f64],
    length: usize,
    starts_high: bool,
    out: &mut [f64],
    cycles: &mut Vec<Cycle>,
) -> usize {
    const EVEN: u64 = u64::MAX / 3;
    let valleys = if starts_high { !EVEN } else { EVEN };
    let (mut count, mut has_shrunk, mut is_taken) = (0, 0, 0);
    let mut found = [[0.0; 2]; WORD / 2];
    for first in (0..length).step_by(WORD) {
        let points = span(points, first);
        // Whether the next point of its kind is further out. Where it is level, either will do.
        let grows = rises::<2>(points) ^ valleys;
        let mut starts =
            grows & (!grows << 1 | has_shrunk) & lowest((length - first).saturating_sub(2));
        let taken = starts | starts << 1 | is_taken;
        (has_shrunk, is_taken) = (!grows >> (WORD - 1), starts >> (WORD - 1));
        count += copy(points, !taken & lowest(length - first), &mut out[count..]);
        let mut number = 0;
        while starts != 0 {
            let at = starts.trailing_zeros() as usize;
            found[number % (WORD / 2)] = [points[at], points[at + 1]];
            number += usize::from(points[at] != points[at + 1]);
            starts &= starts - 1;
        }
        cycles.extend_from_slice(&found[..number]);
    }
    count
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::super::rainflow::OpenPoints;
    use super::*;

    /// The lowest and the highest value of each cycle, sorted, and what stays open.
    fn outcome(signal: &[f64], mut cycles: Vec<Cycle>) -> (Vec<[i64; 2]>, Vec<f64>) {
        let mut open = OpenPoints::default();
        signal.iter().for_each(|&value| open.push(value, &mut cycles));
        let mut ends =
            Vec::from_iter(cycles.iter().map(|&[a, b]| [a.min(b) as i64, a.max(b) as i64]));
        ends.sort_unstable();
        (ends, open.values().to_vec())
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        /// Few levels make ties and level stretches.
        #[test]
        fn sweeps_leave_the_stack_the_same_cycles(
            draws in prop::collection::vec(0..1_000_000_i32, 0..400),
            levels in prop::sample::select(vec![2_i32, 3, 10, 1_000_000]),
        ) {
            let signal = Vec::from_iter(draws.iter().map(|draw| f64::from(draw % levels)));
            let (mut sweeps, mut cycles) = (Sweeps::default(), Vec::new());
            sweeps.part(signal.len()).copy_from_slice(&signal);
            let rest = sweeps.reduce(signal.len(), &mut cycles);
            prop_assert!(signal.len() < 200 || 2 * rest.len() < signal.len());
            prop_assert_eq!(outcome(rest, cycles), outcome(&signal, Vec::new()));
        }
    }
}
