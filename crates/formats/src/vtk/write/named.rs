//! One field of a step, as the arrays that stand for it.

use itertools::Itertools;

use super::sheet::{Label, Sheet, Values};
use crate::vtk::{meaning, xml};
use engine::concept::{BufferMut, Column, Field, Plane};
use engine::context::Context;
use engine::element::{Location, Scalar};
use engine::error::Result;
use engine::tasks::run_tasks;

/// Places in one task of the pool.
const TASK: usize = 8192;

pub struct Named {
    pub name: String,
    pub components: Vec<String>,
    pub field: Field,
    /// Whether it is the same at all steps.
    pub is_lasting: bool,
}

impl Named {
    pub fn has_points(&self) -> bool {
        matches!(self.field.location(), Location::GaussPoints | Location::CellNodes)
    }

    pub fn name_on_grid(&self) -> String {
        if self.has_points() { format!("{}_mean", self.name) } else { self.name.clone() }
    }

    /// One row for each of `entities`, or else for each place.
    pub fn write(
        &self,
        context: &dyn Context,
        sheet: &mut dyn Sheet,
        entities: Option<usize>,
    ) -> Result<()> {
        let name = if entities.is_some() { self.name_on_grid() } else { self.name.clone() };
        context.limits().check_name(&name).map_err(|error| error.within("an array of the file"))?;
        let spell = |name: &String| name.replace(|letter| !xml::is_letter(letter), "_");
        let label = Label {
            name: &name,
            components: self.components.len(),
            component_names: &self.components.iter().map(spell).collect_vec(),
            structures: meaning::attribute(&self.field, &self.components),
            is_lasting: self.is_lasting,
        };
        if let Some(columns) = self.as_they_are(entities) {
            return sheet.columns(context, &label, &columns);
        }
        let table = self.table(context, &self.components, entities)?;
        if self.field.scalar() == Scalar::Integer && table.iter().all(|value| value.fract() == 0.0)
        {
            let integers = table.iter().map(|&value| value as i64).collect_vec();
            return sheet.array(&label, Values::Integers(&integers));
        }
        sheet.array(&label, Values::Reals(&table))
    }

    /// Its columns, if each has a real for each row.
    fn as_they_are(&self, entities: Option<usize>) -> Option<Vec<&[f64]>> {
        let places = self.field.places();
        let covered = places.covered().len();
        let has_rows = entities.is_none_or(|count| count == places.len() && count == covered);
        if !has_rows || self.field.scalar() == Scalar::Integer || self.components.is_empty() {
            return None;
        }
        let whole = |name: &String| match self.field.find_column(name)? {
            Column { values: Plane::Dense(values), present, .. } if present.len() == covered => {
                Some(&values[..])
            }
            _ => None,
        };
        self.components.iter().map(whole).collect()
    }

    /// To warp a mesh, a viewer needs exactly three components.
    pub fn write_vector(
        &self,
        context: &dyn Context,
        sheet: &mut dyn Sheet,
        name: &str,
        nodes: usize,
    ) -> Result<()> {
        let axes = ["DX", "DY", "DZ"].map(str::to_owned);
        let is_motion = self.field.location() == Location::Nodes
            && axes.iter().any(|axis| self.field.find_column(axis).is_some());
        if !is_motion || self.components == axes {
            return Ok(());
        }
        let mut table = self.table(context, &axes, Some(nodes))?;
        table.iter_mut().filter(|value| value.is_nan()).for_each(|value| *value = 0.0);
        let is_lasting = self.is_lasting;
        let label = Label { component_names: &axes, is_lasting, ..Label::lasting(name, 3) };
        sheet.array(&label, Values::Reals(&table))
    }

    /// Shaped `[row][component]`, with NaN for what is absent.
    fn table(
        &self,
        context: &dyn Context,
        components: &[String],
        entities: Option<usize>,
    ) -> Result<BufferMut<f64>> {
        let (places, width) = (self.field.places(), components.len());
        let mut table = context.allocate(entities.unwrap_or(places.len()) * width)?;
        let columns = components
            .iter()
            .enumerate()
            .filter_map(|(rank, name)| Some((rank, self.field.find_column(name)?)))
            .collect_vec();
        // Each tile gets its own rows, with those before it that have no place.
        let (mut tasks, mut rest, mut start) = (Vec::new(), &mut table[..], 0);
        for tile in places.tiles(TASK) {
            let end = if entities.is_some() { tile.entities.end } else { tile.places.end };
            let (own, later) = rest.split_at_mut((end - start) * width);
            tasks.push((tile, start, own));
            (rest, start) = (later, end);
        }
        rest.fill(f64::NAN);
        run_tasks(context, tasks, |(tile, start, own)| {
            own.fill(f64::NAN);
            let mut scratch = Vec::new();
            for &(rank, column) in &columns {
                for run in column.present.runs_in(tile.entities.clone()) {
                    let part = tile.block.tile(run);
                    let (first, points) = match entities {
                        Some(_) => (part.entities.start, tile.block.width()),
                        None => (part.places.start, 1),
                    };
                    let rows = own[(first - start) * width..].chunks_exact_mut(width);
                    let values = column.values.read(&part, &mut scratch);
                    if points == 1 {
                        rows.zip(values).for_each(|(row, &value)| row[rank] = value);
                        continue;
                    }
                    for (row, values) in rows.zip(values.chunks_exact(points)) {
                        row[rank] = values.iter().sum::<f64>() / points as f64;
                    }
                }
            }
            Ok(())
        })?;
        Ok(table)
    }
}
