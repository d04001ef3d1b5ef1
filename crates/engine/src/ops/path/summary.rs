//! The rows that a path gives for one step.

use itertools::Itertools;

use super::course::Station;
use super::place;
use super::samples::Samples;
use crate::concept::table::{CELL, NODE};
use crate::concept::{Entity, Mesh, Step};
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::steps::rows::Rows;
use crate::warning::Code;

/// A component of one of these names has its column under `VALUE_` and that name.
const PLACE_COLUMNS: [&str; 5] = ["X", "Y", "Z", "DISTANCE", "ANGLE"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Summary {
    LinearFit,
    Mean,
    Extremes,
}

pub(super) struct Report<'a> {
    pub mesh: &'a Mesh,
    pub step: Option<&'a Step>,
    /// At least one, but for a mean, which reads none.
    pub stations: &'a [Station],
    pub samples: &'a Samples,
    /// How many points the path has, with those that have no value and no station any more.
    pub count: usize,
    pub as_code_aster: bool,
}

impl Report<'_> {
    pub fn write(
        &self,
        context: &dyn Context,
        summary: Option<Summary>,
        rows: &mut Rows,
    ) -> Result<()> {
        match summary {
            None => self.points(rows),
            Some(Summary::LinearFit) => self.linear_fit(rows),
            Some(Summary::Mean) => self.means(context, rows),
            Some(Summary::Extremes) => self.extremes(rows),
        }
    }

    fn columns(&self) -> impl Iterator<Item = (&String, &Vec<f64>)> {
        self.samples.names.iter().zip(&self.samples.values)
    }

    fn points(&self, rows: &mut Rows) -> Result<()> {
        let heading = |name: &String| match PLACE_COLUMNS.contains(&name.as_str()) {
            true => format!("VALUE_{name}"),
            false => name.clone(),
        };
        let headings: Vec<String> = self.samples.names.iter().map(heading).collect();
        for (point, station) in self.stations.iter().enumerate() {
            rows.start(self.step)?;
            self.put_place(station, rows)?;
            for (heading, values) in headings.iter().zip(&self.samples.values) {
                match values[point] {
                    hole if hole.is_nan() => rows.leave_empty(heading)?,
                    value => rows.put(heading, value)?,
                }
            }
        }
        Ok(())
    }

    fn put_place(&self, station: &Station, rows: &mut Rows) -> Result<()> {
        for (column, entity, member) in
            [(NODE, Entity::Node, station.node), (CELL, Entity::Cell, station.cell)]
        {
            match member {
                Some(member) if self.as_code_aster => rows.put(column, (member + 1).to_string())?,
                Some(member) => rows.put(column, self.mesh.name(entity, member as usize))?,
                None => {}
            }
        }
        rows.put("DISTANCE", station.distance)?;
        station.degrees.map(|degrees| rows.put("ANGLE", degrees)).transpose()?;
        rows.put_vector("", station.position)
    }

    fn linear_fit(&self, rows: &mut Rows) -> Result<()> {
        let (first, last) = (&self.stations[0], &self.stations[self.stations.len() - 1]);
        let (length, middle) =
            (last.distance - first.distance, (first.distance + last.distance) / 2.0);
        if length <= 0.0 {
            let at = place(first.position);
            refuse!(
                InvalidArgument,
                "a mean along a path needs a length, and all its values are at {at}"
            );
        }
        let mut fits = Vec::new();
        for (name, values) in self.columns() {
            if let Some(hole) = values.iter().position(|value| value.is_nan()) {
                let at = place(self.stations[hole].position);
                refuse!(IncompleteField { Component: name }, "the path has no {name} at {at}");
            }
            let points =
                self.stations.iter().map(|own| (own.distance - middle) / length).zip(values);
            let (mut mean, mut rise) = (0.0, 0.0);
            for ((s, u), (t, v)) in points.tuple_windows() {
                mean += (t - s) * (u + v) / 2.0;
                rise += 2.0 * (t - s) * (u * (2.0 * s + t) + v * (s + 2.0 * t));
            }
            let least = values.iter().copied().fold(f64::INFINITY, f64::min);
            let most = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            fits.push([mean, rise, least, most, mean - rise / 2.0, mean + rise / 2.0]);
        }
        let quantities = ["MEAN", "RISE", "MINIMUM", "MAXIMUM", "FIT_START", "FIT_END"];
        for (rank, quantity) in quantities.into_iter().enumerate() {
            rows.start(self.step)?;
            rows.put("QUANTITY", quantity)?;
            let mut cells = self.samples.names.iter().zip(&fits);
            cells.try_for_each(|(name, fit)| rows.put(name, fit[rank]))?;
        }
        Ok(())
    }

    fn means(&self, context: &dyn Context, rows: &mut Rows) -> Result<()> {
        let all = self.count;
        for (name, values) in self.columns() {
            let held = values.iter().filter(|value| !value.is_nan());
            let (mut count, sum) = held.fold((0, 0.0), |(count, sum), own| (count + 1, sum + own));
            if self.as_code_aster && count < all {
                let message =
                    format!("{name} counts as 0 at {} of {all} nodes, which lack it", all - count);
                context.warn(Code::AbsentAsZero, message);
                count = all;
            }
            rows.start(self.step)?;
            rows.put("COMPONENT", name.as_str())?;
            match count {
                0 => rows.leave_empty("MEAN")?,
                _ => rows.put("MEAN", sum / count as f64)?,
            }
        }
        Ok(())
    }

    /// Of equal values, the first in the order of a field: by cell and its nodes, or else by point.
    fn extremes(&self, rows: &mut Rows) -> Result<()> {
        let order = |point: usize| {
            let Station { node: Some(node), cell: Some(cell), .. } = self.stations[point] else {
                return (point, None);
            };
            let nodes = self.mesh.topology().cell_nodes(cell as usize);
            (cell as usize, nodes.iter().position(|&own| own == node))
        };
        let kinds = [
            ("MAXIMUM", -1.0, false),
            ("MINIMUM", 1.0, false),
            ("MAXIMUM_MAGNITUDE", -1.0, true),
            ("MINIMUM_MAGNITUDE", 1.0, true),
        ];
        for (kind, sign, by_magnitude) in kinds {
            let all = self.columns().flat_map(|(name, values)| {
                let held = values.iter().enumerate().filter(|(_, value)| !value.is_nan());
                held.map(move |(point, &own)| {
                    (if by_magnitude { own.abs() } else { own }, point, name)
                })
            });
            let found = all.min_by(|a, b| {
                let by_value = (sign * a.0 + 0.0).total_cmp(&(sign * b.0 + 0.0));
                by_value.then_with(|| order(a.1).cmp(&order(b.1)))
            });
            let Some((value, point, name)) = found else { continue };
            rows.start(self.step)?;
            rows.put("EXTREME", kind)?;
            self.put_place(&self.stations[point], rows)?;
            rows.put("COMPONENT", name.as_str())?;
            rows.put("VALUE", value)?;
        }
        Ok(())
    }
}
