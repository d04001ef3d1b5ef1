//! Rainflow counting by four points: two turning points make a cycle, and go, if they lie between
//! the one before and the one after.
//!
//! What stays open counts as half cycles, which gives the totals of ASTM E1049. The cycles do not
//! depend on the order in which they go, so a signal may come in parts.

/// Its two turning points, in the order of time.
pub type Cycle = [f64; 2];

/// The turning points that no cycle has taken yet. The last one moves on with the signal.
#[derive(Default)]
pub struct OpenPoints(Vec<f64>);

impl OpenPoints {
    pub fn values(&self) -> &[f64] {
        &self.0
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Takes the next value of the signal, and adds the cycles that it closes.
    #[inline]
    pub fn push(&mut self, value: f64, cycles: &mut Vec<Cycle>) {
        let points = &mut self.0;
        match points[..] {
            [.., last] if last == value => return,
            [.., before, last] if (before < last) == (last < value) => drop(points.pop()),
            _ => {}
        }
        while let [.., before, first, second] = points[..]
            && closes([before, first, second, value])
        {
            cycles.push([first, second]);
            points.truncate(points.len() - 2);
        }
        points.push(value);
    }

    pub fn half_cycles(&self) -> impl Iterator<Item = Cycle> {
        self.0.windows(2).map(|pair| [pair[0], pair[1]])
    }

    /// The one cycle that stays open once a [`closed`] signal has been pushed.
    pub fn last_cycle(&self) -> Option<Cycle> {
        let first = *self.0.first()?;
        Some([first, self.0.get(1).copied().unwrap_or(first)])
    }
}

/// One period of a signal that repeats, from its first value of the largest magnitude back to it.
pub fn closed(signal: &[f64]) -> impl Iterator<Item = f64> {
    let mut start = 0;
    for (at, value) in signal.iter().enumerate() {
        if value.abs() > signal[start].abs() {
            start = at;
        }
    }
    signal[start..].iter().chain(signal.iter().take(start + 1)).copied()
}

/// Values are compared, not ranges, so no rounding enters.
#[inline(always)]
fn closes([before, first, second, after]: [f64; 4]) -> bool {
    let lower = |a: f64, b: f64| if a < b { a } else { b };
    let higher = |a: f64, b: f64| if a > b { a } else { b };
    (lower(first, second) >= lower(before, after))
        & (higher(first, second) <= higher(before, after))
}
