//! The results of shells and beams: through the thickness, and out of the elements' own axes.

pub mod axes;
pub mod extreme;
pub mod forces;
pub mod layer;
mod layer_stress;
pub mod sections;
pub mod turn;

use std::ops::Range;

use crate::compute::kernel;
use crate::concept::layout::Shape;
use crate::concept::{Block, Buffer, Column, Entity, EntitySet, Field, Layout, Places, Plane};
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::warning::Code;

/// Bottom, middle and top.
const LEVELS: usize = 3;

/// Consecutive entities of one shape, of the field that is read.
struct Input<'a> {
    /// The first.
    entity: usize,
    shape: &'a Shape,
    places: Range<usize>,
}

impl Input<'_> {
    fn width(&self) -> usize {
        self.shape.points * self.shape.sub_points
    }

    fn one_by_one(&self) -> impl ExactSizeIterator<Item = Self> {
        let starts = self.places.clone().step_by(self.width()).enumerate();
        starts.map(|(rank, start)| Self {
            entity: self.entity + rank,
            shape: self.shape,
            places: start..start + self.width(),
        })
    }
}

/// Makes `names.len()` planes on `layout`. The kernel writes the places of one of `entities`, which
/// it gets as a range of each output.
fn by_entity(
    context: &dyn Context,
    (field, entities): (&Field, &EntitySet),
    (layout, names): (&Layout, &[&str]),
    kernel: impl Fn(&Input, &mut [&mut [f64]], Range<usize>) -> Result<()> + Sync,
) -> Result<Vec<Buffer<f64>>> {
    by_run(context, (field, entities), (layout, names), |run, outs, to| {
        let width = to.len() / run.one_by_one().len();
        for (input, start) in run.one_by_one().zip(to.step_by(width)) {
            kernel(&input, outs, start..start + width)?;
        }
        Ok(())
    })
}

/// As [`by_entity`], for a kernel that takes several entities at once.
fn by_run(
    context: &dyn Context,
    (field, entities): (&Field, &EntitySet),
    (layout, names): (&Layout, &[&str]),
    kernel: impl Fn(&Input, &mut [&mut [f64]], Range<usize>) -> Result<()> + Sync,
) -> Result<Vec<Buffer<f64>>> {
    kernel::fill(context, &layout.places, names.len(), |(), tile, outs| {
        outs.iter_mut().for_each(|out| out.fill(0.0));
        for part in field.places().tiles_in(tile.entities.clone()) {
            for own in entities.runs_in(part.entities.clone()) {
                let places = part.block.places(own.clone());
                let input = Input { entity: own.start, shape: &part.block.shape, places };
                kernel(&input, outs, tile.offsets(own))?;
            }
        }
        for (name, out) in names.iter().zip(outs) {
            kernel::check_finite(layout, (name, entities), tile, out)?;
        }
        Ok(())
    })
}

/// A column that is linear in `column`, so that both parts of a complex one are treated alike.
/// The kernel gets some entities, their values, and their new ones, which start as zeros.
fn linear_column(
    context: &dyn Context,
    (field, column, entities): (&Field, &Column, &EntitySet),
    (layout, name): (&Layout, &str),
    kernel: impl Fn(&Input, &[f64], &mut [f64]) -> Result<()> + Sync,
) -> Result<Column> {
    let present = column.present.intersection(entities);
    let make = |plane: &Plane| -> Result<Plane> {
        if present.is_empty() {
            return Ok(Plane::Uniform(0.0));
        }
        let values = kernel::dense(context, field.places(), plane)?;
        let mut made = by_run(context, (field, &present), (layout, &[name]), |input, outs, to| {
            kernel(input, &values[input.places.clone()], &mut outs[0][to])
        })?;
        Ok(Plane::Dense(made.remove(0)))
    };
    let values = make(&column.values)?;
    let imaginary = column.imaginary.as_ref().map(make).transpose()?;
    let filled = column.filled.intersection(&present);
    Ok(Column { name: name.to_owned(), present, values, imaginary, filled })
}

/// The same points, with so many sub-points each.
fn with_sub_points(layout: &Layout, sub_points: usize) -> Layout {
    let shape = |own: &Block| (own.entities.clone(), Shape { sub_points, ..own.shape.clone() });
    let shapes = layout.places.blocks().iter().map(shape);
    Layout { places: Places::of_cells(layout.mesh.topology(), shapes).into(), ..layout.clone() }
}

/// The cells of the field's blocks that pass the test.
fn cells_where(field: &Field, test: impl Fn(&Block) -> bool) -> EntitySet {
    let blocks = field.places().blocks().iter().filter(|block| test(block));
    EntitySet::from_ranges(blocks.map(|block| block.entities.clone()))
}

/// The faces that have three sub-points a layer.
fn layered_shells(field: &Field) -> EntitySet {
    let layered = cells_where(field, |block| block.shape.sub_points % LEVELS == 0);
    layered.intersection(&field.mesh().topology().cells_of_dimension(2))
}

/// Names the `chosen` entities that hold a value and are not `covered`. Refuses if none is covered.
/// `lack` ends the sentence: "have no sub-points".
fn report_left_out(
    context: &dyn Context,
    field: &Field,
    (chosen, covered): (&EntitySet, &EntitySet),
    lack: &str,
) -> Result<()> {
    let given: Vec<EntitySet> =
        field.columns.iter().map(|own| own.present.difference(&own.filled)).collect();
    let left = EntitySet::union_of(&given).intersection(chosen).difference(covered);
    let (mesh, entity): (_, Entity) = (field.mesh(), field.layout.entity());
    let some = mesh.name_some(entity, &left);
    if covered.is_empty() && left.is_empty() {
        refuse!(IncompleteField, "the field has no value in the region");
    }
    if covered.is_empty() {
        refuse!(
            FailedPrecondition { Entity: mesh.name_first(entity, &left) },
            "the {entity}s {some} {lack}"
        );
    }
    if !left.is_empty() {
        let message = format!("{} {entity}s ({some}) get no value, since they {lack}", left.len());
        context.warn(Code::CellsSkipped, message);
    }
    Ok(())
}
