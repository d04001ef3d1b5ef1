//! Principal values and directions of symmetric 3 by 3 tensors, by Jacobi's rotations, which stay
//! accurate when two values are nearly equal.
//!
//! A batch of tensors lies side by side, so that each step is a vector instruction. One that has
//! converged is left as it is, so no answer depends on the rest of the batch.

/// Tensors in a batch.
pub const BATCH: usize = 32;
/// Each sweep about squares what is left off the diagonal, so five are usual.
const MOST_SWEEPS: usize = 20;

/// One number for each tensor of a batch.
pub type Lanes = [f64; BATCH];

#[repr(align(32))]
pub struct Principal<const N: usize = BATCH> {
    /// Ascending.
    pub values: [[f64; N]; 3],
    /// `[value][axis]`, each with its largest part positive. They hold only if they were asked for.
    pub directions: [[[f64; N]; 3]; 3],
}

impl Default for Principal {
    fn default() -> Self {
        Self { values: Default::default(), directions: Default::default() }
    }
}

/// `tensor` is XX YY ZZ XY XZ YZ.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn principal<const N: usize>(tensor: &[[f64; N]; 6], with_directions: bool) -> Principal<N> {
    let [xx, yy, zz, xy, xz, yz] = *tensor;
    let (zero, one) = ([0.0; N], [1.0; N]);
    let directions = [[one, zero, zero], [zero, one, zero], [zero, zero, one]];
    // `off[k]` couples the two axes other than k.
    let (mut found, mut off) = (Principal { values: [xx, yy, zz], directions }, [yz, xz, xy]);
    let mut negligible = zero;
    for part in tensor {
        for (most, value) in negligible.iter_mut().zip(part) {
            *most = most.max(1e-18 * value.abs());
        }
    }
    for _ in 0..MOST_SWEEPS {
        let mut has_turned = false;
        for (p, q) in [(0, 1), (0, 2), (1, 2)] {
            has_turned |= found.rotate((p, q), &mut off, &negligible, with_directions);
        }
        if !has_turned {
            break;
        }
    }
    found.put_in_order(with_directions);
    found
}

/// The principal values of one tensor, in ascending order, each with its direction.
pub fn axes(tensor: [f64; 6]) -> [(f64, [f64; 3]); 3] {
    let found = principal(&tensor.map(|part| [part]), true);
    [0, 1, 2].map(|rank| (found.values[rank][0], found.directions[rank].map(|[part]| part)))
}

/// Adds `weight` times the product of a vector with itself to a tensor.
#[inline]
pub fn add_square(tensor: &mut [f64; 6], [x, y, z]: [f64; 3], weight: f64) {
    for (sum, part) in tensor.iter_mut().zip([x * x, y * y, z * z, x * y, x * z, y * z]) {
        *sum += weight * part;
    }
}

impl<const N: usize> Principal<N> {
    /// Sorts the values, and chooses the signs of the directions.
    #[inline(always)]
    pub(super) fn put_in_order(&mut self, with_directions: bool) {
        for lower in [0, 1, 0] {
            self.order(lower, with_directions);
        }
        if with_directions {
            self.choose_signs();
        }
    }

    pub(super) fn copy_lane(&mut self, from: &Self, lane: usize) {
        let own = self.values.iter_mut().chain(self.directions.as_flattened_mut());
        for (own, from) in own.zip(from.values.iter().chain(from.directions.as_flattened())) {
            own[lane] = from[lane];
        }
    }

    /// Clears what couples the axes `p < q`. Returns whether any tensor needed it.
    #[inline(always)]
    fn rotate(
        &mut self,
        (p, q): (usize, usize),
        off: &mut [[f64; N]; 3],
        negligible: &[f64; N],
        with_directions: bool,
    ) -> bool {
        let coupling = off[3 - p - q];
        let counts = |lane: usize| coupling[lane].abs() > negligible[lane];
        if !(0..N).fold(false, |any, lane| any | counts(lane)) {
            return false;
        }
        let ([mut tangents, mut cosines, mut left], (at_p, at_q)) =
            ([[0.0; N]; 3], both(&mut self.values, p, q));
        for lane in 0..N {
            let ratio = (at_q[lane] - at_p[lane]) / (2.0 * coupling[lane]);
            let tangent = 1.0_f64.copysign(ratio) / (ratio.abs() + (ratio * ratio + 1.0).sqrt());
            // A turn by no angle changes nothing.
            let (tangent, rest) = if counts(lane) { (tangent, 0.0) } else { (0.0, coupling[lane]) };
            at_p[lane] -= tangent * coupling[lane];
            at_q[lane] += tangent * coupling[lane];
            (tangents[lane], left[lane]) = (tangent, rest);
            cosines[lane] = 1.0 / (tangent * tangent + 1.0).sqrt();
        }
        off[3 - p - q] = left;
        let (off_p, off_q) = both(off, p, q);
        turn(off_q, off_p, &tangents, &cosines);
        if with_directions {
            let (along_p, along_q) = both(&mut self.directions, p, q);
            for (a, b) in along_p.iter_mut().zip(along_q) {
                turn(a, b, &tangents, &cosines);
            }
        }
        true
    }

    /// Puts the value `lower` and the next one in order.
    #[inline(always)]
    fn order(&mut self, lower: usize, with_directions: bool) {
        let (a, b) = both(&mut self.values, lower, lower + 1);
        let keys = [*a, *b];
        exchange(a, b, &keys);
        if with_directions {
            let (first, second) = both(&mut self.directions, lower, lower + 1);
            for (a, b) in first.iter_mut().zip(second) {
                exchange(a, b, &keys);
            }
        }
    }

    #[inline(always)]
    fn choose_signs(&mut self) {
        let larger = |most: f64, part: f64| if part.abs() > most.abs() { part } else { most };
        for [x, y, z] in &mut self.directions {
            for lane in 0..N {
                let sign = 1.0_f64.copysign(larger(larger(x[lane], y[lane]), z[lane]));
                // Adding zero turns -0 into 0.
                x[lane] = sign * x[lane] + 0.0;
                y[lane] = sign * y[lane] + 0.0;
                z[lane] = sign * z[lane] + 0.0;
            }
        }
    }
}

#[inline(always)]
fn both<T>(items: &mut [T; 3], lower: usize, higher: usize) -> (&mut T, &mut T) {
    let (before, rest) = items.split_at_mut(higher);
    (&mut before[lower], &mut rest[0])
}

#[inline(always)]
fn turn<const N: usize>(
    a: &mut [f64; N],
    b: &mut [f64; N],
    tangents: &[f64; N],
    cosines: &[f64; N],
) {
    for lane in 0..N {
        let (tangent, cosine) = (tangents[lane], cosines[lane]);
        (a[lane], b[lane]) =
            (cosine * (a[lane] - tangent * b[lane]), cosine * (tangent * a[lane] + b[lane]));
    }
}

/// Swaps the lanes in which the first key is the larger.
#[inline(always)]
fn exchange<const N: usize>(a: &mut [f64; N], b: &mut [f64; N], [first, second]: &[[f64; N]; 2]) {
    for lane in 0..N {
        // A blend of bits, which does not turn into a slow masked store.
        let swapped = u64::from(first[lane] > second[lane]).wrapping_neg();
        let change = (a[lane].to_bits() ^ b[lane].to_bits()) & swapped;
        a[lane] = f64::from_bits(a[lane].to_bits() ^ change);
        b[lane] = f64::from_bits(b[lane].to_bits() ^ change);
    }
}
