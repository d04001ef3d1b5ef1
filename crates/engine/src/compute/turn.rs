//! Expresses one vector or tensor in another frame.

mod matrix;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use self::matrix::{BATCH, Matrix, batches, mix, write_axes};
use super::components::columns;
use super::kernel;
use crate::concept::meaning::{Form, SYMMETRIC_SLOTS, Structure};
use crate::concept::{Buffer, Column, EntitySet, Field, Plane, Tile};
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::geometry::frame::Frame;
use crate::warning::Code;

/// Where radial, tangential and axial go when the axial direction comes second.
const AXIAL_SECOND: [usize; 3] = [0, 2, 1];

pub struct Turn<'a> {
    pub field: &'a Field,
    pub frame: &'a Frame,
    /// X, Y and Z of the field's places. Only a cylindrical frame reads them.
    pub points: [Plane; 3],
    pub selected: EntitySet,
}

/// One component. A vector's are in the first column of a matrix.
struct Entry<'a> {
    column: &'a Column,
    /// The row and the column that it holds before, and after.
    old: (usize, usize),
    new: (usize, usize),
    /// What turns its values into the tensor's own.
    factor: f64,
    /// What turns them back.
    inverse: f64,
}

impl Turn<'_> {
    /// The turned columns of a whole vector or tensor.
    pub fn apply(&self, context: &dyn Context, structure: &Structure) -> Result<Vec<Column>> {
        self.apply_with(context, structure, None)
    }

    /// Likewise. `own_axes` stand in for the frame's: x, y and z, as nine values a place.
    pub fn apply_with(
        &self,
        context: &dyn Context,
        structure: &Structure,
        own_axes: Option<&[Buffer<f64>]>,
    ) -> Result<Vec<Column>> {
        let entries = self.entries(structure)?;
        let turned = self.entities(structure, &entries)?;
        let matrix = Matrix::new(structure.form, &entries);
        let weights = match *self.frame {
            Frame::Rotated(axes) => Some(matrix.weights(axes)),
            Frame::Cylindrical { .. } => None,
        };
        let on_axis = AtomicUsize::new(usize::MAX);
        let mut computed = Vec::new();
        for part in 0..entries[0].column.planes().count() {
            let planes: Vec<&Plane> =
                entries.iter().filter_map(|entry| entry.column.planes().nth(part)).collect();
            let turn_tile = |buffers: &mut [Vec<f64>; 3], tile: &Tile, outs: &mut [&mut [f64]]| {
                for (plane, out) in planes.iter().zip(outs.iter_mut()) {
                    plane.copy_to(tile, out);
                }
                let runs = turned.runs_in(tile.entities.clone()).map(|run| tile.offsets(run));
                let mut axes = [[[0.0; BATCH]; 3]; 3];
                if let Some(own) = own_axes {
                    for batch in runs.flat_map(batches) {
                        for (part, values) in axes.as_flattened_mut().iter_mut().zip(own) {
                            let values = &values[tile.places.clone()][batch.clone()];
                            part[..batch.len()].copy_from_slice(values);
                        }
                        matrix.turn(&axes, outs, batch);
                    }
                } else if let Some(weights) = &weights {
                    mix(weights, outs, runs);
                } else {
                    let [x, y, z] = buffers;
                    let points = [
                        self.points[0].read(tile, x),
                        self.points[1].read(tile, y),
                        self.points[2].read(tile, z),
                    ];
                    for batch in runs.flat_map(batches) {
                        let points = points.map(|axis| &axis[batch.clone()]);
                        if let Some(lane) = write_axes(self.frame, points, &mut axes) {
                            on_axis.fetch_min(tile.places.start + batch.start + lane, Relaxed);
                        }
                        matrix.turn(&axes, outs, batch);
                    }
                }
                for (entry, out) in entries.iter().zip(outs) {
                    kernel::check_finite(
                        &self.field.layout,
                        (&entry.column.name, &turned),
                        tile,
                        out,
                    )?;
                }
                Ok(())
            };
            computed.push(kernel::fill(context, self.field.places(), entries.len(), turn_tile)?);
        }
        if let place @ ..usize::MAX = on_axis.into_inner() {
            let [radial, ..] = self.frame.axes_on_the_axis();
            let place = self.field.layout.name_place(place);
            let message = format!(
                "{place} is on the axis, where the radial direction is taken as {radial:?}"
            );
            context.warn(Code::OnTheAxis, message);
        }
        let filled = entries.iter().fold(entries[0].column.filled.clone(), |all, entry| {
            all.intersection(&entry.column.filled)
        });
        let column = |(rank, entry): (usize, &Entry)| {
            let plane = |part: &Vec<Buffer<f64>>| Plane::Dense(part[rank].clone());
            Column {
                values: plane(&computed[0]),
                imaginary: computed.get(1).map(plane),
                filled: filled.clone(),
                ..entry.column.clone()
            }
        };
        Ok(entries.iter().enumerate().map(column).collect())
    }

    fn entries(&self, structure: &Structure) -> Result<Vec<Entry<'_>>> {
        let columns = columns(self.field, structure);
        let is_plane = columns.iter().any(Option::is_none);
        if is_plane && !self.frame.turns_about_z() {
            refuse!(
                FailedPrecondition,
                "{structure} lie in the plane, so their frame can only turn about Z"
            );
        }
        let mut entries = Vec::new();
        for (slot, column) in columns.into_iter().enumerate() {
            let Some(column) = column else { continue };
            let old = match structure.form {
                Form::SymmetricTensor => SYMMETRIC_SLOTS[slot],
                Form::FullTensor => (slot / 3, slot % 3),
                _ => (slot, 0),
            };
            let is_shear = structure.is_tensor() && old.0 != old.1;
            // A plane tensor's only shear is the radial-tangential one, whatever the order.
            let keeps_its_place = !self.frame.has_axial_second() || is_plane && is_shear;
            let new =
                if keeps_its_place { old } else { (AXIAL_SECOND[old.0], AXIAL_SECOND[old.1]) };
            let factor = if is_shear { structure.shear_factor() } else { 1.0 };
            entries.push(Entry { column, old, new, factor, inverse: 1.0 / factor });
        }
        if self.frame.has_axial_second()
            && structure.is_tensor()
            && entries.iter().all(|entry| entry.old != (2, 2))
        {
            refuse!(
                InvalidArgument,
                "{structure} have no ZZ to take the tangential part, as axial_second needs"
            );
        }
        Ok(entries)
    }

    /// The selected entities that hold it. None may hold only a part.
    fn entities(&self, structure: &Structure, entries: &[Entry]) -> Result<EntitySet> {
        let held: Vec<EntitySet> =
            entries.iter().map(|entry| entry.column.present.intersection(&self.selected)).collect();
        let any = EntitySet::union_of(&held);
        if let Some(own) = held.iter().find(|own| own.len() < any.len()) {
            let (mesh, entity) = (self.field.mesh(), self.field.layout.entity());
            let partial = any.difference(own);
            let some = mesh.name_some(entity, &partial);
            refuse!(
                IncompleteField { Entity: mesh.name_first(entity, &partial) },
                "{entity}s {some} hold only some of {structure}"
            );
        }
        Ok(any)
    }
}
