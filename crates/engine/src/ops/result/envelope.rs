//! code_aster: CREA_CHAMP, EXTR with TYPE_MAXI.

use std::sync::Arc;

use crate::compute::complex::{Part, take_part};
pub use crate::compute::extreme::Extreme;
use crate::compute::extreme::{TOGETHER, keep_best, keep_better};
use crate::compute::kernel;
use crate::concept::{BufferMut, Column, EntitySet, Field, Plane, ResultSet, Step, Tile};
use crate::context::Context;
use crate::element::{Location, Scalar};
use crate::error::{Error, Result, first_few, refuse};
use crate::steps::select::{Filter, Selector};
use crate::steps::{History, fold_in_batches};
use crate::warning::Code;

const TRANSLATIONS: [&str; 3] = ["DX", "DY", "DZ"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    Value,
    Magnitude,
    Instant,
    Index,
}

/// The extreme of a field, place by place and component by component. The first step gives the
/// places, and of equal values the one at the lowest index wins.
/// Of a complex field, the extremes of magnitude are those of its moduli.
pub fn envelope(
    context: &dyn Context,
    history: &History,
    steps: &Filter,
    (extreme, report): (Extreme, Report),
) -> Result<Field> {
    let History { result, name } = history;
    let steps = steps.apply(context, result)?;
    steps.iter().try_for_each(|step| result.stored(step, name).map(drop))?;
    let as_reals = |field: &Arc<Field>| match field.scalar() {
        Scalar::Complex if extreme.is_of_magnitude() => {
            take_part(context, field, Part::Modulus).map(Arc::new)
        }
        _ => Ok(field.clone()),
    };
    // Its values come with the first batch, and need not stay in memory to the end.
    let (first, scalar) = {
        let stored = history.load(steps[0])?;
        let mut first = Field::clone(&*as_reals(&stored)?);
        first.columns.iter_mut().for_each(|column| column.values = Plane::Uniform(0.0));
        (first, stored.scalar())
    };
    check(result, &first, extreme, report)?;
    let stamped = matches!(report, Report::Instant | Report::Index);
    let mut search = Search { first: &first, extreme, stamped, found: Vec::new() };
    // Moduli are new columns, so they are not gathered by the batch.
    let bytes = if scalar == Scalar::Complex { 0 } else { context.batch_bytes() };
    fold_in_batches(context, history, &steps, bytes, |batch| {
        let mut visits = Vec::new();
        for (step, field) in batch {
            let field = as_reals(field)?;
            let within =
                |error: Error| error.within(format_args!("{name} at {}", result.name_step(step)));
            check_places(context, &first, &field).map_err(within)?;
            let instant = step.access.instant.filter(|_| report == Report::Instant);
            visits.push(Visit { field, step, stamp: instant.unwrap_or(step.index as f64) });
        }
        search.advance(context, result, &visits)
    })?;
    let reported = search.found.into_iter().skip(if stamped { first.columns.len() } else { 0 });
    let columns = first.columns.iter().zip(reported).map(|(column, values)| {
        let mut values = Plane::Dense(values.freeze());
        if report == Report::Magnitude {
            values = kernel::map(context, first.places(), &values, f64::abs)?;
        }
        Ok(Column::new(&column.name, column.present.clone(), values))
    });
    let field = Field::new(first.quantity, first.layout.clone(), columns.collect::<Result<_>>()?)?;
    Ok(if stamped { field } else { field.meaning_as(&first) })
}

fn check(result: &ResultSet, first: &Field, extreme: Extreme, report: Report) -> Result<()> {
    first.check_scalar(&[Scalar::Real], "an envelope")?;
    if report == Report::Instant {
        Selector::Instant(0.0).check(result.kind)?;
    }
    if report == Report::Magnitude && !extreme.is_of_magnitude() {
        refuse!(
            InvalidArgument,
            "a magnitude (VALE_ABS) is reported only for an extreme of magnitude"
        );
    }
    if extreme == Extreme::MaximumTranslation {
        if first.location() != Location::Nodes || first.quantity.name() != "DEPL_R" {
            refuse!(
                TypeMismatch,
                "the longest translation (NORM_TRAN) needs NOEU_DEPL_R, not {}",
                first.field_type()
            );
        }
        if !TRANSLATIONS.iter().any(|name| first.find_column(name).is_some()) {
            refuse!(IncompleteField, "the longest translation (NORM_TRAN) needs DX, DY or DZ");
        }
    }
    Ok(())
}

/// A later nodal field may lack nodes, but the nodes that it has hold the same components.
fn check_places(context: &dyn Context, first: &Field, field: &Field) -> Result<()> {
    if field.field_type() != first.field_type()
        || field.places().blocks() != first.places().blocks()
    {
        refuse!(
            TypeMismatch,
            "this {} has other places than the first step's {}",
            field.field_type(),
            first.field_type()
        );
    }
    fn presence(field: &Field) -> impl Iterator<Item = (&String, &EntitySet)> {
        field.columns.iter().map(|column| (&column.name, &column.present))
    }
    if presence(first).eq(presence(field)) {
        return Ok(());
    }
    let (entity, shared) = (first.layout.entity(), first.present().intersection(&field.present()));
    let held = |field: &Field, name: &str| {
        field.find_column(name).map(|c| c.present.intersection(&shared)).unwrap_or_default()
    };
    let mut names = first.component_names().chain(field.component_names());
    if let Some(name) = names.find(|name| held(first, name) != held(field, name)) {
        let known = first_few(first.component_names());
        refuse!(
            TypeMismatch,
            "it does not hold {name} on the same {entity}s as the first step, which has {known}"
        );
    }
    let message = format!(
        "the steps do not hold values on the same {entity}s: the envelope has those of the first"
    );
    context.warn(Code::UnevenSteps, message);
    Ok(())
}

struct Visit<'a> {
    field: Arc<Field>,
    step: &'a Step,
    /// Its instant or its index.
    stamp: f64,
}

struct Search<'a> {
    first: &'a Field,
    extreme: Extreme,
    stamped: bool,
    /// So far: the extreme of each column, then if `stamped` the stamp of each.
    found: Vec<BufferMut<f64>>,
}

#[derive(Default)]
struct Scratch {
    values: Vec<f64>,
    longest: Vec<f64>,
    lengths: Vec<f64>,
}

impl Search<'_> {
    /// Each tile goes through the whole batch while its extremes stay in the cache.
    fn advance(
        &mut self,
        context: &dyn Context,
        result: &ResultSet,
        batch: &[Visit],
    ) -> Result<()> {
        let (first, count) = (self.first, self.first.columns.len());
        let total = if self.stamped { 2 * count } else { count };
        let mut found = std::mem::take(&mut self.found);
        let is_first = found.is_empty();
        if is_first {
            found = kernel::unfilled(context, first.places(), total)?;
        }
        kernel::update(
            context,
            first.places(),
            &mut found,
            |scratch: &mut Scratch, tile, outs| {
                for (rank, out) in outs.iter_mut().enumerate().filter(|_| is_first) {
                    match batch[0].field.columns.get(rank) {
                        Some(column) => column.values.copy_to(tile, out),
                        None => out.fill(batch[0].stamp),
                    }
                }
                let (best, stamps) = outs.split_at_mut(count);
                for visits in batch.chunks(TOGETHER) {
                    if self.visit_together(visits, tile, best) {
                        continue;
                    }
                    for visit in visits {
                        (self.visit(visit, scratch, tile, best, stamps))
                            .map_err(|e| e.within(result.name_step(visit.step)))?;
                    }
                }
                Ok(())
            },
        )?;
        self.found = found;
        Ok(())
    }

    /// The quick way for plain extremes of steps that hold the whole tile. If it returns false,
    /// each step still needs its own visit, which what was done here does not disturb.
    fn visit_together(&self, visits: &[Visit], tile: &Tile, best: &mut [&mut [f64]]) -> bool {
        let is_plain = !self.stamped && self.extreme != Extreme::MaximumTranslation;
        is_plain
            && self.first.component_names().zip(best).all(|(name, best)| {
                let mut steps: [&[f64]; TOGETHER] = [&[]; TOGETHER];
                for (values, visit) in steps.iter_mut().zip(visits.iter().cycle()) {
                    match visit.field.find_column(name) {
                        Some(Column { values: Plane::Dense(all), present, .. })
                            if present.contains_all(tile.entities.clone()) =>
                        {
                            *values = &all[tile.places.clone()];
                        }
                        _ => return false,
                    }
                }
                keep_best(self.extreme, best, steps)
            })
    }

    fn visit(
        &self,
        visit: &Visit,
        scratch: &mut Scratch,
        tile: &Tile,
        best: &mut [&mut [f64]],
        stamps: &mut [&mut [f64]],
    ) -> Result<()> {
        if self.extreme == Extreme::MaximumTranslation {
            self.measure_translations(&visit.field, scratch, tile, best);
        }
        for (rank, name) in self.first.component_names().enumerate() {
            let Some(column) = visit.field.find_column(name) else { continue };
            let (values, mut finite) = (column.values.read(tile, &mut scratch.values), true);
            for run in column.present.runs_in(tile.entities.clone()).map(|run| tile.offsets(run)) {
                let stamps =
                    stamps.get_mut(rank).map(|stamps| (&mut stamps[run.clone()], visit.stamp));
                let (best, values) = (&mut best[rank][run.clone()], &values[run.clone()]);
                let lengths = [&scratch.lengths, &scratch.longest]
                    .map(|all| all.get(run.clone()).unwrap_or(&[]));
                finite &= keep_better(self.extreme, best, stamps, values, lengths);
            }
            if !finite {
                kernel::check_finite(&self.first.layout, (name, &column.present), tile, values)?;
            }
        }
        Ok(())
    }

    /// The squared translation of each node: the longest so far, and that of `field`.
    fn measure_translations(
        &self,
        field: &Field,
        scratch: &mut Scratch,
        tile: &Tile,
        best: &[&mut [f64]],
    ) {
        for lengths in [&mut scratch.longest, &mut scratch.lengths] {
            lengths.clear();
            lengths.resize(tile.places.len(), 0.0);
        }
        let add = |lengths: &mut [f64], column: &Column, values: &[f64]| {
            let held =
                column.present.runs_in(tile.entities.clone()).flat_map(|run| tile.offsets(run));
            held.for_each(|at| lengths[at] += values[at] * values[at]);
        };
        for (column, best) in self.first.columns.iter().zip(best) {
            if TRANSLATIONS.contains(&column.name.as_str()) {
                add(&mut scratch.longest, column, best);
                if let Some(own) = field.find_column(&column.name) {
                    add(&mut scratch.lengths, own, own.values.read(tile, &mut scratch.values));
                }
            }
        }
    }
}
