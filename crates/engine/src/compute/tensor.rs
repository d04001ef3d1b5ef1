//! Reads a tensor of any form as the six components of a symmetric one.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::components::columns;
use super::kernel;
use crate::concept::meaning::{Form, SYMMETRIC_SLOTS, Structure};
use crate::concept::{Column, EntitySet, Field, Layout, Plane, Tile};
use crate::context::Context;
use crate::error::{Result, first_few};
use crate::warning::Code;

/// The two sides of a full tensor may differ by this share of its size, as in a 32-bit file.
pub const ASYMMETRY: f64 = 1e-5;

pub struct Tensor<'a> {
    layout: &'a Layout,
    structure: &'a Structure,
    /// The column of each slot of the structure.
    columns: Vec<Option<&'a Column>>,
    /// The entities that have the components in the plane.
    pub present: EntitySet,
    /// The first place at which a full tensor is not symmetric.
    asymmetric: AtomicUsize,
}

#[derive(Default)]
pub struct Scratch {
    slots: Vec<Vec<f64>>,
    shears: [Vec<f64>; 3],
}

impl<'a> Tensor<'a> {
    /// The structure is a whole tensor.
    pub fn new(context: &dyn Context, field: &'a Field, structure: &'a Structure) -> Self {
        let columns = columns(field, structure);
        let needed: Vec<&Column> =
            structure.form.plane_slots().iter().filter_map(|&slot| columns[slot]).collect();
        let all: Vec<&Column> = columns.iter().flatten().copied().collect();
        let present = support(context, &field.layout, &needed, &all);
        Self { layout: &field.layout, structure, columns, present, asymmetric: usize::MAX.into() }
    }

    /// The entities where all its zeros only fill holes.
    pub fn filled(&self) -> EntitySet {
        let columns = self.columns.iter().flatten();
        columns.fold(self.present.clone(), |all, column| all.intersection(&column.filled))
    }

    /// Shows `kernel` XX YY ZZ XY XZ YZ on a tile. Values that are not finite are refused after
    /// that, when they are in the cache.
    pub fn read(
        &self,
        tile: &Tile,
        scratch: &mut Scratch,
        kernel: impl FnOnce(&[&[f64]]),
    ) -> Result<()> {
        scratch.slots.resize_with(self.columns.len(), Vec::new);
        let mut slots = Vec::with_capacity(self.columns.len());
        for (column, buffer) in self.columns.iter().zip(&mut scratch.slots) {
            let Some(column) = column else {
                buffer.resize(tile.places.len(), 0.0);
                slots.push(&buffer[..]);
                continue;
            };
            slots.push(read_or_zero(&column.values, &column.present, tile, buffer));
        }
        let is_full = self.structure.form == Form::FullTensor;
        let sides: [[&[f64]; 2]; 6] = std::array::from_fn(|slot| {
            let (row, column) = SYMMETRIC_SLOTS[slot];
            if is_full {
                [slots[3 * row + column], slots[3 * column + row]]
            } else {
                [slots[slot]; 2]
            }
        });
        let mut parts = sides.map(|[upper, _]| upper);
        let factor = self.structure.shear_factor();
        if is_full {
            self.note_asymmetry(tile, &sides);
        }
        if is_full || factor != 1.0 {
            for (slot, shear) in (3..).zip(&mut scratch.shears) {
                let [upper, lower] = sides[slot];
                shear.clear();
                shear.extend(upper.iter().zip(lower).map(|(a, b)| factor * (a / 2.0 + b / 2.0)));
                parts[slot] = shear;
            }
        }
        kernel(&parts);
        for (column, values) in self.columns.iter().zip(slots) {
            let Some(column) = column else { continue };
            kernel::check_finite(self.layout, (&column.name, &self.present), tile, values)?;
        }
        Ok(())
    }

    /// XX YY ZZ XY XZ YZ on `entities`, with zeros for what they lack. They are the field's own
    /// planes if those will do, and then not yet known to be finite.
    pub fn planes(&self, context: &dyn Context, entities: &EntitySet) -> Result<Vec<Plane>> {
        let is_whole = self.columns.iter().flatten().all(|own| entities.is_subset(&own.present));
        let is_plain =
            self.structure.form == Form::SymmetricTensor && self.structure.shear_factor() == 1.0;
        if is_whole && is_plain {
            let plane = |own: &Option<&Column>| own.map(|own| own.values.clone());
            return Ok(self
                .columns
                .iter()
                .map(|own| plane(own).unwrap_or(Plane::Uniform(0.0)))
                .collect());
        }
        let made = kernel::fill(context, &self.layout.places, 6, |scratch, tile, outs| {
            self.read(tile, scratch, |parts| {
                outs.iter_mut().zip(parts).for_each(|(out, part)| out.copy_from_slice(part));
            })
        })?;
        self.warn_of_asymmetry(context);
        Ok(made.into_iter().map(Plane::Dense).collect())
    }

    fn note_asymmetry(&self, tile: &Tile, sides: &[[&[f64]; 2]; 6]) {
        let differs = |&at: &usize| {
            let size: f64 = sides.iter().map(|[upper, _]| upper[at].abs()).sum();
            sides[3..].iter().any(|[upper, lower]| (upper[at] - lower[at]).abs() > ASYMMETRY * size)
        };
        let mut held =
            self.present.runs_in(tile.entities.clone()).flat_map(|run| tile.offsets(run));
        if let Some(offset) = held.find(differs) {
            self.asymmetric.fetch_min(tile.places.start + offset, Relaxed);
        }
    }

    /// Once all is read.
    pub fn warn_of_asymmetry(&self, context: &dyn Context) {
        if let place @ ..usize::MAX = self.asymmetric.load(Relaxed) {
            let (tensor, place) = (self.structure, self.layout.name_place(place));
            let message = format!(
                "{tensor} are not symmetric, at {place} for one: their symmetric part is taken"
            );
            context.warn(Code::NotSymmetric, message);
        }
    }
}

/// The entities that have the `needed` columns. Warnings name those among them that lack another
/// of `all`, which counts as 0 there, and those that are left out though they hold a part.
pub fn support(
    context: &dyn Context,
    layout: &Layout,
    needed: &[&Column],
    all: &[&Column],
) -> EntitySet {
    let held = EntitySet::union_of(all.iter().map(|column| &column.present));
    let present = needed.iter().fold(held.clone(), |all, column| all.intersection(&column.present));
    let entity = layout.entity();
    for column in all {
        let lacking = present.difference(&column.present);
        if !lacking.is_empty() {
            let some = layout.mesh.name_some(entity, &lacking);
            let message = format!("{} counts as 0 on {entity}s {some}, which lack it", column.name);
            context.warn(Code::AbsentAsZero, message);
        }
    }
    let partial = held.difference(&present);
    if !partial.is_empty() {
        let names = first_few(needed.iter().map(|column| &column.name));
        let some = layout.mesh.name_some(entity, &partial);
        context.warn(
            Code::ValuesDropped,
            format!("{entity}s {some} lack some of {names}, and get no value"),
        );
    }
    present
}

/// A plane's values on a tile, with 0 where it is absent, as DZ is on the plane part of a model.
pub fn read_or_zero<'a>(
    plane: &'a Plane,
    present: &EntitySet,
    tile: &Tile,
    buffer: &'a mut Vec<f64>,
) -> &'a [f64] {
    if present.contains_all(tile.entities.clone()) {
        return plane.read(tile, buffer);
    }
    buffer.clear();
    buffer.resize(tile.places.len(), 0.0);
    for run in present.runs_in(tile.entities.clone()) {
        plane.copy_to(&tile.block.tile(run.clone()), &mut buffer[tile.offsets(run)]);
    }
    buffer
}
