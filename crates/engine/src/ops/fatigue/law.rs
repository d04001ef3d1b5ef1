//! The damage of one cycle: an S-N curve, and a correction for the mean.

use super::rainflow::Cycle;
use super::{Worst, check_positive};
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::formula::{Extension, Scale, Table, vector_math};
use crate::warning::Code;

/// Up to so many points, one vector pass a segment beats one search a cycle.
const FEW_POINTS: usize = 64;
/// A stress may pass the curve's last point by this share, as rounding makes it do.
const ROUNDING: f64 = 1e-12;
/// The logarithm of a damage that is as good as none, and that `vector_math::exp` still takes.
const NEGLIGIBLE: f64 = -700.0;

pub enum Lives {
    /// From the stress to the number of cycles.
    Points(Table),
    Basquin {
        coefficient: f64,
        exponent: f64,
    },
}

pub struct SnCurve {
    pub lives: Lives,
    pub by_range: bool,
    pub endurance_limit: f64,
    pub straight_extension: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MeanRule {
    Goodman,
    Gerber,
}

#[derive(Clone, Copy)]
pub struct MeanCorrection {
    pub rule: MeanRule,
    pub strength: f64,
    pub tension_only: bool,
}

pub struct Law {
    curve: SnCurve,
    correction: MeanCorrection,
    /// Lower stresses do no damage.
    floor: f64,
    /// The stress of the curve's last point.
    ceiling: f64,
    /// Of a curve that is straight in logarithms, by ascending stress. Else there is none.
    segments: Vec<Segment>,
}

/// From `start` on, the logarithm of the damage is a line in that of the stress.
struct Segment {
    start: f64,
    damage: f64,
    slope: f64,
}

/// The cycles that lay beyond the curve's points.
#[derive(Clone, Copy, Default)]
pub(super) struct Beyond {
    above: Worst,
    /// Only its place counts.
    below: Worst,
}

#[derive(Default)]
pub(super) struct Scratch {
    stresses: Vec<f64>,
    logarithms: Vec<f64>,
    damages: Vec<f64>,
}

impl Beyond {
    pub fn see(&mut self, other: Self) {
        self.above.see(other.above);
        self.below.see(other.below);
    }
}

impl MeanCorrection {
    const NONE: Self =
        Self { rule: MeanRule::Goodman, strength: f64::INFINITY, tension_only: false };

    /// The mean's share of the strength.
    #[inline(always)]
    fn share(&self, [first, second]: Cycle) -> f64 {
        let share = (first / 2.0 + second / 2.0) / self.strength;
        if self.tension_only & (share < 0.0) { 0.0 } else { share }
    }
}

impl Law {
    pub fn new(curve: SnCurve, correction: Option<MeanCorrection>) -> Result<Self> {
        let correction = correction.unwrap_or(MeanCorrection::NONE);
        check_positive("the strength (SU)", correction.strength)?;
        if curve.endurance_limit < 0.0 {
            refuse!(InvalidArgument, "the endurance limit is negative: {}", curve.endurance_limit);
        }
        let (mut floor, mut ceiling) = (curve.endurance_limit, f64::INFINITY);
        let segments = match curve.lives {
            Lives::Basquin { .. } if curve.straight_extension => {
                refuse!(InvalidArgument, "straight_extension is for a curve of points")
            }
            Lives::Basquin { coefficient, exponent } => {
                check_positive("Basquin's coefficient", coefficient)?;
                check_positive("Basquin's exponent, which is the damage's,", exponent)?;
                vec![Segment { start: 0.0, damage: coefficient.ln(), slope: exponent }]
            }
            Lives::Points(ref points) => {
                check_points(points)?;
                if points.interpolation().left != Extension::Linear {
                    floor = floor.max(points.abscissas()[0]);
                }
                ceiling = points.abscissas()[points.abscissas().len() - 1];
                segments(points)
            }
        };
        Ok(Self { curve, correction, floor, ceiling, segments })
    }

    /// The damage of each of these cycles of one place, as a whole cycle.
    pub(super) fn damages<'a>(
        &self,
        cycles: &[Cycle],
        place: usize,
        beyond: &mut Beyond,
        scratch: &'a mut Scratch,
    ) -> Result<&'a [f64]> {
        let Scratch { stresses, logarithms, damages } = scratch;
        for values in [&mut *stresses, &mut *logarithms, &mut *damages] {
            values.resize(cycles.len(), 0.0);
        }
        let outliers = corrected_stresses(self, cycles, stresses);
        if outliers.past_strength > 0 {
            self.check_means(cycles)?;
        }
        if outliers.above > 0 {
            let highest = stresses.iter().copied().fold(0.0, f64::max);
            self.check_extension(highest)?;
            beyond.above.see(Worst { value: highest, place });
        }
        if outliers.below > 0 {
            beyond.below.see(Worst { value: 1.0, place });
        }
        if !self.segments.is_empty() {
            along_segments(self, stresses, logarithms, damages);
        }
        if let Lives::Points(points) = &self.curve.lives
            && (self.segments.is_empty() || self.curve.straight_extension)
        {
            let inside = points.abscissas()[0]..=self.ceiling;
            for (damage, &stress) in damages.iter_mut().zip(&*stresses) {
                if self.segments.is_empty() || !inside.contains(&stress) {
                    *damage = self.look_up(points, stress)?;
                }
            }
        }
        Ok(damages)
    }

    fn check_means(&self, cycles: &[Cycle]) -> Result<()> {
        let strength = self.correction.strength;
        let is_past = |cycle: &&Cycle| self.correction.share(**cycle).abs() >= 1.0;
        match cycles.iter().find(is_past) {
            Some([first, second]) => refuse!(
                FailedPrecondition,
                "the cycle from {first:.6e} to {second:.6e} has its mean at or past the strength \
                 (SU), {strength}"
            ),
            None => Ok(()),
        }
    }

    fn check_extension(&self, stress: f64) -> Result<()> {
        if let Lives::Points(points) = &self.curve.lives
            && points.interpolation().right == Extension::Excluded
        {
            refuse!(FailedPrecondition, "{}, and the curve does not extend", self.above(stress));
        }
        Ok(())
    }

    fn look_up(&self, points: &Table, stress: f64) -> Result<f64> {
        let is_straight = self.curve.straight_extension;
        if stress < self.floor || (stress == 0.0 && !is_straight) {
            return Ok(0.0);
        }
        match if is_straight { points.at(stress) } else { points.at_along_scales(stress) } {
            Some(life) if life > 0.0 => Ok(1.0 / life),
            _ => refuse!(
                FailedPrecondition,
                "{}, and the curve's extension gives it no life",
                self.above(stress)
            ),
        }
    }

    fn above(&self, stress: f64) -> String {
        let what = if self.curve.by_range { "a range" } else { "an amplitude" };
        let ceiling = self.ceiling;
        format!("{what} of {stress:.6e} is above the S-N curve's last point, {ceiling}")
    }

    /// Once all cycles have been seen.
    pub(super) fn warn(
        &self,
        context: &dyn Context,
        beyond: Beyond,
        name: &dyn Fn(usize) -> String,
    ) {
        let Beyond { above, below } = beyond;
        if above.value > 0.0 {
            let (place, what) = (name(above.place), self.above(above.value));
            context
                .warn(Code::AboveCurve, format!("{place}: {what}: the curve's extension is used"));
        }
        if below.value > 0.0 {
            let (place, floor) = (name(below.place), self.floor);
            let message = format!(
                "cycles below the S-N curve's first point, {floor}, do no damage, as at {place}. \
                 Give that as the endurance limit, or let the curve extend linearly on the left"
            );
            context.warn(Code::BelowCurve, message);
        }
    }
}

fn check_points(points: &Table) -> Result<()> {
    let (stresses, lives) = (points.abscissas(), points.ordinates());
    if stresses.len() < 2 {
        refuse!(InvalidArgument, "an S-N curve needs at least two points");
    }
    if stresses[0] < 0.0 {
        refuse!(InvalidArgument, "the S-N curve starts at a negative stress, {}", stresses[0]);
    }
    if let Some(at) = lives.windows(2).position(|pair| pair[1] > pair[0]) {
        let (low, high) = (stresses[at], stresses[at + 1]);
        refuse!(InvalidArgument, "the S-N curve gives more cycles at {high} than at {low}");
    }
    check_positive("the S-N curve's last number of cycles", lives[lives.len() - 1])
}

fn segments(points: &Table) -> Vec<Segment> {
    let rule = points.interpolation();
    let is_logarithmic = rule.abscissa == Scale::Log && rule.ordinate == Scale::Log;
    if !is_logarithmic || points.abscissas().len() > FEW_POINTS {
        return Vec::new();
    }
    let level = |(stress, life): (&f64, &f64)| Segment {
        start: stress.ln(),
        damage: -life.ln(),
        slope: 0.0,
    };
    let mut segments: Vec<Segment> =
        points.abscissas().iter().zip(points.ordinates()).map(level).collect();
    for at in 1..segments.len() {
        let (own, next) = (&segments[at - 1], &segments[at]);
        segments[at - 1].slope = (next.damage - own.damage) / (next.start - own.start);
    }
    if rule.right == Extension::Linear {
        segments.pop();
    }
    segments
}

/// How many cycles there are of each kind.
#[derive(Default)]
struct Outliers {
    past_strength: usize,
    above: usize,
    below: usize,
}

/// The stress at which each cycle reads the curve.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn corrected_stresses(law: &Law, cycles: &[Cycle], stresses: &mut [f64]) -> Outliers {
    let correction = law.correction;
    let part = if law.curve.by_range { 1.0 } else { 0.5 };
    let (lowest, floor) = (law.curve.endurance_limit.max(f64::MIN_POSITIVE), law.floor);
    let ceiling = law.ceiling * (1.0 + ROUNDING);
    let mut outliers = Outliers::default();
    if correction.strength == f64::INFINITY {
        for (stress, &[first, second]) in stresses.iter_mut().zip(cycles) {
            *stress = part * (first - second).abs();
        }
    } else {
        for (stress, &cycle) in stresses.iter_mut().zip(cycles) {
            let share = correction.share(cycle);
            let loss = if correction.rule == MeanRule::Gerber { share * share } else { share };
            *stress = part * (cycle[0] - cycle[1]).abs() / (1.0 - loss);
            outliers.past_strength += usize::from(share.abs() >= 1.0);
        }
    }
    for stress in &*stresses {
        outliers.above += usize::from(*stress > ceiling);
        outliers.below += usize::from((*stress >= lowest) & (*stress < floor));
    }
    outliers
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn along_segments(law: &Law, stresses: &[f64], logarithms: &mut [f64], damages: &mut [f64]) {
    for (logarithm, &stress) in logarithms.iter_mut().zip(stresses) {
        *logarithm = vector_math::log(stress);
    }
    for (rank, &Segment { start, damage, slope }) in law.segments.iter().enumerate() {
        for (found, &logarithm) in damages.iter_mut().zip(&*logarithms) {
            let own = damage + slope * (logarithm - start);
            *found = if (rank == 0) | (logarithm >= start) { own } else { *found };
        }
    }
    let floor = law.floor.max(f64::MIN_POSITIVE);
    for (damage, &stress) in damages.iter_mut().zip(stresses) {
        let found = vector_math::exp(if *damage < NEGLIGIBLE { NEGLIGIBLE } else { *damage });
        *damage = if stress < floor { 0.0 } else { found };
    }
}
