//! The cycles of one signal, as a table (code_aster: POST_FATIGUE).

use super::check_positive;
use super::law::{Beyond, Law, Scratch};
use super::rainflow::{Cycle, OpenPoints, closed};
use super::signal::Signal;
use crate::concept::Table;
use crate::concept::table::{Cells, TableColumn};
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::warning::Code;

const VALUES_BETWEEN_CHECKS: usize = 1 << 16;
const COLUMNS: u64 = 6;

pub struct Counting {
    pub repeating: bool,
    pub factor: f64,
    /// Swings up to this size are taken out.
    pub gate: f64,
    /// The gate keeps the first value in place of the first turning point.
    pub as_code_aster: bool,
    pub law: Option<Law>,
}

impl Counting {
    /// One row a cycle, in the order in which they close. Half cycles come last.
    pub fn run(&self, context: &dyn Context, signal: &Signal) -> Result<Table> {
        let values = self.prepare(context, &signal.values)?;
        let (mut open, mut cycles) = (OpenPoints::default(), Vec::new());
        let history: Box<dyn Iterator<Item = f64>> = match self.repeating {
            true => Box::new(closed(&values)),
            false => Box::new(values.iter().copied()),
        };
        for (at, value) in history.enumerate() {
            if at % VALUES_BETWEEN_CHECKS == 0 {
                context.check()?;
            }
            open.push(value, &mut cycles);
        }
        if self.repeating {
            cycles.extend(open.last_cycle());
            open.clear();
        }
        let mut counts = vec![1.0; cycles.len()];
        cycles.extend(open.half_cycles());
        counts.resize(cycles.len(), 0.5);
        self.tabulate(context, &cycles, &counts)
    }

    fn prepare(&self, context: &dyn Context, values: &[f64]) -> Result<Vec<f64>> {
        check_positive("the factor (KT)", self.factor)?;
        if self.gate < 0.0 {
            refuse!(InvalidArgument, "the gate (DELTA_OSCI) is negative: {}", self.gate);
        }
        // The signal, its open points, and at worst one cycle and its count for each value.
        context.reserve(5 * size_of_val(values) as u64)?;
        let scaled: Vec<f64> = values.iter().map(|value| self.factor * value).collect();
        Ok(if self.gate > 0.0 { self.gated(context, &scaled) } else { scaled })
    }

    fn gated(&self, context: &dyn Context, values: &[f64]) -> Vec<f64> {
        // A swing may lie across the end of a period.
        let mut kept = match self.repeating && !self.as_code_aster {
            true => without_small_swings(closed(values), self.gate),
            false => without_small_swings(values.iter().copied(), self.gate),
        };
        if kept.is_empty() {
            kept.push(values[0]);
        } else if self.as_code_aster && kept[0] != values[0] {
            let message = format!(
                "as in code_aster, the gate (DELTA_OSCI) keeps the first value, {}, in place of the \
                 first turning point, {}. That shortens a range",
                values[0], kept[0]
            );
            context.warn(Code::ValuesDropped, message);
            kept[0] = values[0];
        }
        kept
    }

    fn tabulate(&self, context: &dyn Context, cycles: &[Cycle], counts: &[f64]) -> Result<Table> {
        let cells = COLUMNS * cycles.len() as u64;
        context.limits().check_entities("the number of the table's cells", cells)?;
        context.reserve(cells * Table::CELL_BYTES)?;
        let of_cycles = |name, measure: fn(f64, f64) -> f64| {
            column(name, cycles.iter().map(|&[first, second]| measure(first, second)))
        };
        let mut columns = vec![
            of_cycles("MINIMUM", f64::min)?,
            of_cycles("MAXIMUM", f64::max)?,
            of_cycles("RANGE", |first, second| (first - second).abs())?,
            of_cycles("MEAN", f64::midpoint)?,
            column("COUNT", counts.iter().copied())?,
        ];
        if let Some(law) = &self.law {
            let (mut beyond, mut scratch) = (Beyond::default(), Scratch::default());
            let name = |row: usize| format!("cycle {}", row + 1);
            let mut damages = Vec::with_capacity(cycles.len());
            for (row, count) in counts.iter().enumerate() {
                if row % VALUES_BETWEEN_CHECKS == 0 {
                    context.check()?;
                }
                let found = law.damages(&cycles[row..=row], row, &mut beyond, &mut scratch);
                damages.push(count * found.map_err(|error| error.within(name(row)))?[0]);
            }
            law.warn(context, beyond, &name);
            columns.push(column("DAMAGE", damages.into_iter())?);
        }
        Table::new(String::new(), columns)
    }
}

fn column(name: &str, values: impl Iterator<Item = f64>) -> Result<TableColumn> {
    let cells: Vec<Option<f64>> = values.map(Some).collect();
    if let Some(row) = cells.iter().flatten().position(|value| !value.is_finite()) {
        refuse!(EvaluationFailed, "the {name} of cycle {} is not finite", row + 1);
    }
    Ok(TableColumn { name: name.to_owned(), cells: Cells::Reals(cells) })
}

/// The ends of the swings that are larger than the gate. The last one moves on with the signal.
fn without_small_swings(values: impl Iterator<Item = f64>, gate: f64) -> Vec<f64> {
    let (mut lowest, mut highest) = (f64::INFINITY, f64::NEG_INFINITY);
    let mut kept: Vec<f64> = Vec::new();
    for value in values {
        if let [.., before, last] = kept[..] {
            if (before < last) == (last < value) {
                kept.pop();
                kept.push(value);
            } else if (value - last).abs() > gate {
                kept.push(value);
            }
        } else {
            (lowest, highest) = (lowest.min(value), highest.max(value));
            if highest - lowest > gate {
                kept.extend([if value == highest { lowest } else { highest }, value]);
            }
        }
    }
    kept
}
