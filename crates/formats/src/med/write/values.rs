//! Writes the values of one step, for the entities of one type at a time.

use std::ops::Range;

use itertools::Itertools;

use super::folder::Array;
use super::narrow;
use crate::med::cells::Ranks;
use engine::concept::layout::Shape;
use engine::concept::{Column, EntitySet, Field, Plane, Tile};
use engine::error::Result;

/// Values gathered before they are written.
const BLOCK: usize = 1 << 16;

/// Entities of one type and one shape that have values.
pub struct Part<'f> {
    pub shape: &'f Shape,
    tiles: Vec<Tile<'f>>,
    pub ranks: Vec<Range<usize>>,
}

pub fn parts<'f>(field: &'f Field, present: &EntitySet, ranks: &Ranks) -> Vec<Part<'f>> {
    let mut parts: Vec<Part> = Vec::new();
    for (first_rank, cells) in &ranks.runs {
        for tile in present.runs_in(cells.clone()).flat_map(|run| field.places().tiles_in(run)) {
            let shape = &tile.block.shape;
            let at = parts.iter().position(|part| part.shape == shape).unwrap_or_else(|| {
                parts.push(Part { shape, tiles: Vec::new(), ranks: Vec::new() });
                parts.len() - 1
            });
            let start = first_rank + tile.entities.start - cells.start;
            parts[at].ranks.push(start..start + tile.entities.len());
            let step = BLOCK.div_ceil(shape.points);
            let pieces = tile
                .entities
                .clone()
                .step_by(step)
                .map(|start| tile.block.tile(start..tile.entities.end.min(start + step)));
            parts[at].tiles.extend(pieces);
        }
    }
    parts
}

/// Where columns have no value in a part, as [`ABSENT`](crate::med::notes::ABSENT) lists it.
pub fn absent_rows(columns: &[Option<&Column>], part: &Part) -> Result<Vec<i32>> {
    let mut numbers = Vec::new();
    for (component, column) in columns.iter().enumerate() {
        let mut first_row = 0;
        for Tile { entities, .. } in &part.tiles {
            let held = column.iter().flat_map(|column| column.present.runs_in(entities.clone()));
            let mut next = entities.start;
            for run in held.chain(std::iter::once(entities.end..entities.end)) {
                if next < run.start {
                    let row = first_row + next - entities.start;
                    numbers.extend([narrow(component)?, narrow(row)?, narrow(run.start - next)?]);
                }
                next = run.end;
            }
            first_row += entities.len();
        }
    }
    Ok(numbers)
}

/// The next place to write in an array.
pub struct Cursor<'a> {
    pub array: &'a Array,
    pub at: usize,
    pub is_integer: bool,
}

impl Cursor<'_> {
    /// `order` is that of the nodes of a cell.
    pub fn write_column(
        &mut self,
        column: Option<&Column>,
        part: &Part,
        order: Option<&[usize]>,
    ) -> Result<()> {
        let (mut pending, mut row) = (Vec::new(), Vec::new());
        for tile in &part.tiles {
            if let Some(Column { values: Plane::Dense(values), present, .. }) = column
                && order.is_none()
                && pending.is_empty()
                && tile.places.len() >= BLOCK
                && present.contains_all(tile.entities.clone())
            {
                self.write(&values[tile.places.clone()])?;
                continue;
            }
            let start = pending.len();
            pending.resize(start + tile.places.len(), 0.0);
            let out = &mut pending[start..];
            for (column, run) in column.iter().flat_map(|column| {
                column.present.runs_in(tile.entities.clone()).map(move |run| (column, run))
            }) {
                column.values.copy_to(&tile.block.tile(run.clone()), &mut out[tile.offsets(run)]);
            }
            if let Some(order) = order {
                for cell in out.chunks_exact_mut(order.len()) {
                    cell.clone_into(&mut row);
                    cell.iter_mut().zip(order).for_each(|(value, &node)| *value = row[node]);
                }
            }
            if pending.len() >= BLOCK {
                self.write(&pending)?;
                pending.clear();
            }
        }
        self.write(&pending)
    }

    fn write(&mut self, values: &[f64]) -> Result<()> {
        match self.is_integer {
            true => self
                .array
                .write(self.at, &values.iter().map(|&value| value as i32).collect_vec())?,
            false => self.array.write(self.at, values)?,
        }
        self.at += values.len();
        Ok(())
    }
}
