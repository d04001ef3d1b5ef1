//! The inner loops of an envelope.

use super::kernel;

/// Steps that are read at once. Several streams keep the memory busier than one does.
pub const TOGETHER: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extreme {
    Maximum,
    Minimum,
    MaximumMagnitude,
    MinimumMagnitude,
    /// All of a node's components, at the step where DX² + DY² + DZ² is largest.
    MaximumTranslation,
}

impl Extreme {
    pub fn is_of_magnitude(self) -> bool {
        matches!(self, Self::MaximumMagnitude | Self::MinimumMagnitude)
    }
}

/// Brings `best` up to date with some steps, in order. Returns whether they are all finite.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn keep_best(extreme: Extreme, best: &mut [f64], steps: [&[f64]; TOGETHER]) -> bool {
    match extreme {
        Extreme::Maximum => keep_of(best, steps, |new, old| new > old),
        Extreme::Minimum => keep_of(best, steps, |new, old| new < old),
        Extreme::MaximumMagnitude => keep_of(best, steps, |new, old| new.abs() > old.abs()),
        Extreme::MinimumMagnitude => keep_of(best, steps, |new, old| new.abs() < old.abs()),
        Extreme::MaximumTranslation => unreachable!("it compares several columns"),
    }
}

#[inline(always)]
fn keep_of(best: &mut [f64], steps: [&[f64]; TOGETHER], better: impl Fn(f64, f64) -> bool) -> bool {
    let ([a, b, c, d], mut finiteness) = (steps, kernel::Finiteness::default());
    for ((((slot, &a), &b), &c), &d) in best.iter_mut().zip(a).zip(b).zip(c).zip(d) {
        let mut old = *slot;
        for new in [a, b, c, d] {
            old = if better(new, old) { new } else { old };
            finiteness.see(new);
        }
        *slot = old;
    }
    finiteness.holds()
}

/// Likewise for one step, whose stamp is noted where it wins. For the longest translation, the
/// squared lengths are this step's and the longest so far.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn keep_better(
    extreme: Extreme,
    best: &mut [f64],
    stamps: Option<(&mut [f64], f64)>,
    values: &[f64],
    [lengths, longest]: [&[f64]; 2],
) -> bool {
    match extreme {
        Extreme::Maximum => keep(best, stamps, values, |_, new, old| new > old),
        Extreme::Minimum => keep(best, stamps, values, |_, new, old| new < old),
        Extreme::MaximumMagnitude => {
            keep(best, stamps, values, |_, new, old| new.abs() > old.abs())
        }
        Extreme::MinimumMagnitude => {
            keep(best, stamps, values, |_, new, old| new.abs() < old.abs())
        }
        Extreme::MaximumTranslation => {
            keep(best, stamps, values, |at, _, _| lengths[at] > longest[at])
        }
    }
}

/// Every item is stored again, changed or not, so that the loops have no branch. Returns whether
/// all of `values` are finite.
#[inline(always)]
fn keep(
    best: &mut [f64],
    stamps: Option<(&mut [f64], f64)>,
    values: &[f64],
    better: impl Fn(usize, f64, f64) -> bool,
) -> bool {
    // Without a zero that it cannot see, the compiler stores through a mask, which is slow on AMD.
    let zero = std::hint::black_box(0);
    let blend = |take: bool, new: f64, old: f64| {
        f64::from_bits(if take { new } else { old }.to_bits() ^ zero)
    };
    if let Some((stamps, stamp)) = stamps {
        for (at, ((when, &old), &new)) in stamps.iter_mut().zip(&*best).zip(values).enumerate() {
            *when = blend(better(at, new, old), stamp, *when);
        }
    }
    let mut finiteness = kernel::Finiteness::default();
    for (at, (old, &new)) in best.iter_mut().zip(values).enumerate() {
        *old = blend(better(at, new, *old), new, *old);
        finiteness.see(new);
    }
    finiteness.holds()
}
