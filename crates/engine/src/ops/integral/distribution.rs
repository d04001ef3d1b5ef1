//! How much of a volume lies in each range of values (code_aster: VOLUMOGRAMME).

use super::extent::{Extent, Reading, Weighed};
use crate::compute::at_points::AtPoints;
use crate::compute::integrate::check_bins;
use crate::concept::{Column, EntitySet, Field, Places, Plane, Table, Tile};
use crate::context::Context;
use crate::element::Location;
use crate::error::{Result, first_few, refuse};
use crate::steps::Subject;
use crate::steps::rows::Rows;
use crate::steps::select::Filter;

pub struct Ranges<'a> {
    /// Empty for a field's only one.
    pub component: &'a str,
    pub split: Split,
    pub bounds: Option<[f64; 2]>,
}

#[derive(Clone, Copy)]
pub enum Split {
    Evenly(usize),
    At(f64),
}

pub fn distribution(
    context: &dyn Context,
    subject: &Subject,
    steps: &Filter,
    extent: &Extent,
    ranges: &Ranges,
) -> Result<Table> {
    ranges.check()?;
    let (mut rows, mut last) = (Rows::new(context), None);
    subject.fold(context, steps, |step, field| {
        let columns = [ranges.column(field)?];
        let reading =
            Reading { columns: &columns, needs_all: true, is_sum: false, takes_edges: true };
        let weighed = extent.weigh(context, &mut last, (step, field), reading)?;
        let values = extent.values(context, field, &columns)?;
        let is_by_nodes = extent.as_code_aster && field.location() == Location::CellNodes;
        let at_cell_nodes = is_by_nodes.then_some((field.places(), &columns[0].values));
        for selection in &weighed.regions {
            let samples =
                Samples { weighed, cells: &selection.cells, values: &values, at_cell_nodes };
            let ends = ranges.ends(match ranges.bounds {
                Some(bounds) => bounds,
                None => samples.extremes(context)?,
            });
            let measures = samples.share(context, &ends)?;
            let total: f64 = measures.iter().sum();
            for (rank, measure) in measures.into_iter().enumerate() {
                rows.start(step)?;
                rows.put("REGION", selection.label.as_str())?;
                rows.put("RANGE", rank as i64 + 1)?;
                rows.put("LOWER", ends[rank])?;
                rows.put("UPPER", ends[rank + 1])?;
                rows.put("MEASURE", measure)?;
                rows.put("PERCENT", if total == 0.0 { 0.0 } else { 100.0 * measure / total })?;
            }
        }
        Ok(())
    })?;
    rows.finish()
}

impl Ranges<'_> {
    fn check(&self) -> Result<()> {
        match (self.split, self.bounds) {
            (_, Some([low, high])) if low >= high => {
                refuse!(InvalidArgument, "the bounds (BORNES) must ascend: {low}, {high}")
            }
            (Split::At(at), Some([low, high])) if !(low..=high).contains(&at) => {
                refuse!(InvalidArgument, "the threshold {at} is outside the bounds {low} to {high}")
            }
            (Split::At(_), _) => Ok(()),
            (Split::Evenly(0), _) => refuse!(InvalidArgument, "at least one range is needed"),
            (Split::Evenly(count), _) => check_bins(count),
        }
    }

    fn column<'f>(&self, field: &'f Field) -> Result<&'f Column> {
        match (self.component, &field.columns[..]) {
            ("", [only]) => Ok(only),
            ("", _) => {
                refuse!(
                    InvalidArgument,
                    "say which component: {}",
                    first_few(field.component_names())
                )
            }
            (name, _) => field.column(name),
        }
    }

    /// One more than there are ranges. A threshold may lie beyond the extremes.
    fn ends(&self, [low, high]: [f64; 2]) -> Vec<f64> {
        match self.split {
            Split::At(threshold) => vec![low, threshold, high],
            Split::Evenly(count) => {
                let inner = (0..count).map(|rank| low + (high - low) * rank as f64 / count as f64);
                inner.chain([high]).collect()
            }
        }
    }
}

/// The values of one region, each with the measure that it stands for.
struct Samples<'a> {
    weighed: &'a Weighed,
    cells: &'a EntitySet,
    values: &'a AtPoints,
    /// A column whose values at a cell's nodes share the cell equally, as in code_aster.
    at_cell_nodes: Option<(&'a Places, &'a Plane)>,
}

impl Samples<'_> {
    /// `see` gets a task's tally, a value and its measure.
    fn fold<T: Default + Send>(
        &self,
        context: &dyn Context,
        see: impl Fn(&mut T, f64, f64) + Sync,
        merge: impl FnMut(T),
    ) -> Result<()> {
        let of_tile = |tile: &Tile, weights: &[f64], values: &[Vec<f64>], tally: &mut T| {
            let Some((places, plane)) = self.at_cell_nodes else {
                let pairs = values[0].iter().zip(weights);
                return pairs.for_each(|(&value, &weight)| see(tally, value, weight));
            };
            for (cell, weights) in tile.entities.clone().zip(weights.chunks(tile.block.width())) {
                let own = places.of(cell);
                let share = weights.iter().sum::<f64>() / own.len() as f64;
                own.for_each(|place| see(tally, plane.at(cell, place), share));
            }
        };
        self.weighed.fold(context, (self.cells, self.values), of_tile, merge)
    }

    fn extremes(&self, context: &dyn Context) -> Result<[f64; 2]> {
        let widen = |found: &mut Option<[f64; 2]>, value: f64| {
            let [low, high] = found.unwrap_or([value; 2]);
            *found = Some([low.min(value), high.max(value)]);
        };
        let mut all = None;
        let merge = |own: Option<[f64; 2]>| {
            own.into_iter().flatten().for_each(|value| widen(&mut all, value));
        };
        self.fold(context, |found, value, _| widen(found, value), merge)?;
        Ok(all.unwrap_or_default())
    }

    /// The measure in each range.
    fn share(&self, context: &dyn Context, ends: &[f64]) -> Result<Vec<f64>> {
        let count = ends.len() - 1;
        let (within, inner) = (ends[0]..=ends[count], &ends[1..count]);
        let see = |measures: &mut Vec<f64>, value: f64, measure: f64| {
            if within.contains(&value) {
                if measures.is_empty() {
                    *measures = vec![0.0; count];
                }
                measures[inner.partition_point(|&end| end < value)] += measure;
            }
        };
        let mut all = vec![0.0; count];
        self.fold(context, see, |measures| {
            all.iter_mut().zip(measures).for_each(|(all, own)| *all += own);
        })?;
        Ok(all)
    }
}
