//! Miner's sum at each place of a field, whichever way its history comes.

use std::sync::Arc;

use super::law::{self, Beyond, Law};
use super::rainflow::{Cycle, OpenPoints, closed};
use super::stress::{Counted, Support};
use super::sweeps::Sweeps;
use super::{Worst, check_positive};
use crate::compute::kernel;
use crate::concept::{Column, Field, Layout, Plane, Region, Tile};
use crate::context::Context;
use crate::element::Quantity;
use crate::error::{Error, Result, Topic, refusal};
use crate::warning::Code;

const DAMAGE: &str = "DOMA";
/// A stress of doubtful sign is warned of once it is above this share of the largest stress.
const NOTABLE: f64 = 0.5;

pub struct Assessment<'a> {
    pub counted: Counted<'a>,
    pub law: Law,
    pub repeating: bool,
    pub region: Region,
}

/// Consecutive places, and what is known of them so far.
pub(super) struct Patch<'a> {
    pub tile: Tile<'a>,
    /// The places that get a value, counted from the tile's first.
    pub offsets: Vec<usize>,
    /// The damage at each place of the tile.
    sums: Vec<f64>,
    /// At each place of the tile, the largest stress whose sign is in doubt.
    pub doubts: Vec<f64>,
    /// The largest magnitude of a stress.
    peak: f64,
    beyond: Beyond,
}

/// Counts cycles and adds their damage to a patch. One serves one task.
pub(super) struct Miner<'a> {
    assessment: &'a Assessment<'a>,
    layout: &'a Layout,
    cycles: Vec<Cycle>,
    period: OpenPoints,
    sweeps: Sweeps,
    scratch: law::Scratch,
}

impl Assessment<'_> {
    pub(super) fn support(&self, context: &dyn Context, first: Arc<Field>) -> Result<Support> {
        check_positive("the factor", self.counted.factor)?;
        Support::new(context, &self.counted, first, &self.region)
    }

    pub(super) fn miner<'a>(&'a self, support: &'a Support) -> Miner<'a> {
        let (cycles, period, sweeps, scratch) = Default::default();
        Miner { assessment: self, layout: support.layout(), cycles, period, sweeps, scratch }
    }

    /// The field of the sums, with the warnings that all places call for together.
    pub(super) fn finish(
        &self,
        context: &dyn Context,
        support: &Support,
        patches: &[Patch],
    ) -> Result<Field> {
        let layout = support.layout();
        let mut values = context.allocate::<f64>(layout.places.len())?;
        values.fill(0.0);
        let (mut beyond, mut doubt, mut peak) = (Beyond::default(), Worst::default(), 0.0_f64);
        for patch in patches {
            values[patch.tile.places.clone()].copy_from_slice(&patch.sums);
            beyond.see(patch.beyond);
            peak = peak.max(patch.peak);
            for &offset in &patch.offsets {
                doubt.see(Worst { value: patch.doubts[offset], place: patch.place(offset) });
            }
        }
        kernel::check_column(layout, (DAMAGE, &support.present), &values)?;
        self.law.warn(context, beyond, &|place| layout.name_place(place));
        if doubt.value > NOTABLE * peak {
            let message = format!(
                "{}: a stress of {:.6e} is nearly a pure shear, where the equivalent's sign does not \
                 follow the load. Count a component in a frame that suits it (ChangeFrame)",
                layout.name_place(doubt.place),
                doubt.value
            );
            context.warn(Code::SignInDoubt, message);
        }
        let column = Column::new(DAMAGE, support.present.clone(), Plane::Dense(values.freeze()));
        let column = Column { filled: support.filled.clone(), ..column };
        Field::new(
            Quantity::named("DOMA_R")?,
            Layout { option: None, ..layout.clone() },
            vec![column],
        )
    }
}

impl<'a> Patch<'a> {
    /// Those that have a place with a value. Each has about `size` places.
    pub fn all(context: &dyn Context, support: &'a Support, size: usize) -> Result<Vec<Self>> {
        let places = &support.layout().places;
        context.reserve((3 * places.len() * size_of::<f64>()) as u64)?;
        let mut patches = Vec::new();
        for tile in places.tiles(size) {
            let runs = support.present.runs_in(tile.entities.clone());
            let offsets: Vec<usize> = runs.flat_map(|run| tile.offsets(run)).collect();
            if !offsets.is_empty() {
                let (sums, doubts) = (vec![0.0; tile.places.len()], vec![0.0; tile.places.len()]);
                patches.push(Self {
                    tile,
                    offsets,
                    sums,
                    doubts,
                    peak: 0.0,
                    beyond: Beyond::default(),
                });
            }
        }
        Ok(patches)
    }

    fn place(&self, offset: usize) -> usize {
        self.tile.places.start + offset
    }
}

impl Miner<'_> {
    /// Takes the next part of the history of one place, which `write` gives.
    pub fn advance(
        &mut self,
        patch: &mut Patch,
        offset: usize,
        open: &mut OpenPoints,
        length: usize,
        write: impl FnOnce(&mut [f64]),
    ) -> Result<()> {
        let part = self.sweeps.part(length);
        write(part);
        if !kernel::all_finite(part) {
            let error = refusal!(EvaluationFailed, "the counted stress is not finite");
            return Err(self.at(patch.place(offset), error));
        }
        for &value in self.sweeps.reduce(length, &mut self.cycles) {
            open.push(value, &mut self.cycles);
        }
        self.add(patch, offset, 1.0)
    }

    /// Counts what has stayed open at the end of the history of one place.
    pub fn close(&mut self, patch: &mut Patch, offset: usize, open: &OpenPoints) -> Result<()> {
        patch.peak = open.values().iter().fold(patch.peak, |peak, value| peak.max(value.abs()));
        if !self.assessment.repeating {
            self.cycles.extend(open.half_cycles());
            return self.add(patch, offset, 0.5);
        }
        self.period.clear();
        for value in closed(open.values()) {
            self.period.push(value, &mut self.cycles);
        }
        self.cycles.extend(self.period.last_cycle());
        self.add(patch, offset, 1.0)
    }

    /// Adds the damage of the cycles that were found, each `count` times, and forgets them.
    fn add(&mut self, patch: &mut Patch, offset: usize, count: f64) -> Result<()> {
        let (law, place) = (&self.assessment.law, patch.place(offset));
        let damages = law.damages(&self.cycles, place, &mut patch.beyond, &mut self.scratch);
        patch.sums[offset] += count * damages.map(sum).map_err(|error| self.at(place, error))?;
        self.cycles.clear();
        Ok(())
    }

    fn at(&self, place: usize, error: Error) -> Error {
        let layout = self.layout;
        error.within(layout.name_place(place)).about(Topic::Entity, layout.name_entity(place))
    }
}

/// In several lanes, so that no addition waits for the one before.
fn sum(values: &[f64]) -> f64 {
    let (whole, rest) = values.as_chunks::<8>();
    let mut lanes = [0.0; 8];
    for chunk in whole {
        for (lane, value) in lanes.iter_mut().zip(chunk) {
            *lane += value;
        }
    }
    lanes.iter().chain(rest).sum()
}
