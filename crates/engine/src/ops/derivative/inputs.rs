//! Reads a scalar, a vector or a stress, and narrows the points to the cells that hold it.

use super::points::Points;
use super::slopes::Slopes;
use crate::compute::at_points::cells_holding;
use crate::compute::body::Idealization;
use crate::compute::complex::{Part, make_complex, take_part};
use crate::compute::components::{self, columns, first_tensor, first_vector};
use crate::compute::kernel;
use crate::compute::tensor::Tensor;
use crate::concept::meaning::{Axes, Form, Nature};
use crate::concept::{Column, Field};
use crate::context::Context;
use crate::element::{Location, Quantity, Scalar};
use crate::error::{Result, first_few, refuse};
use crate::warning::Code;

pub const STRESS: [&str; 6] = ["SIXX", "SIYY", "SIZZ", "SIXY", "SIXZ", "SIYZ"];

/// Applies a linear operation to a real field, or to each part of a complex one.
pub fn by_parts(
    context: &dyn Context,
    field: &Field,
    operation: impl Fn(&Field) -> Result<Field>,
) -> Result<Field> {
    field.check_scalar(&[Scalar::Real, Scalar::Complex], "a derivative")?;
    if field.scalar() == Scalar::Real {
        return operation(field);
    }
    let mut complex = make_complex(&operation(&take_part(context, field, Part::Real)?)?)?;
    let imaginary = operation(&take_part(context, field, Part::Imaginary)?)?;
    for (column, part) in complex.columns.iter_mut().zip(imaginary.columns) {
        column.imaginary = Some(part.values);
    }
    Ok(complex)
}

/// The component that is named, or else TEMP, or else the only one.
pub fn temperature_in<'a>(field: &'a Field, name: &str) -> Result<&'a Column> {
    field.check_scalar(&[Scalar::Real], "a temperature")?;
    match (name, field.find_column("TEMP"), &field.columns[..]) {
        ("", Some(column), _) | ("", None, [column]) => Ok(column),
        ("", ..) => refuse!(
            TypeMismatch,
            "none of {} is known to be the temperature, which is TEMP or a field's only component",
            first_few(field.component_names())
        ),
        _ => field.column(name),
    }
}

impl Points<'_> {
    pub fn scalar<'f>(&mut self, field: &'f Field, column: &Column) -> Result<Slopes<'f>> {
        self.check_differentiable(field)?;
        self.keep(&cells_holding(&field.layout, &column.present), &column.name)?;
        Slopes::new(self.task.context, (field, &[column]), 1, self.cells().len())
    }

    /// A vector whose Z also counts in plane cells, if they all have one.
    pub fn vector<'f>(&mut self, field: &'f Field, listed: &[String]) -> Result<Slopes<'f>> {
        let columns = self.vector_columns(field, listed)?;
        let is_whole =
            |z: &&Column| self.cells().is_subset(&cells_holding(&field.layout, &z.present));
        let in_the_plane = if columns.get(2).is_some_and(is_whole) { 3 } else { 2 };
        Slopes::new(self.task.context, (field, &columns), in_the_plane, self.cells().len())
    }

    /// A plane body moves in its plane, in a way that must be known.
    pub fn displacement<'f>(&mut self, field: &'f Field, listed: &[String]) -> Result<Slopes<'f>> {
        if !self.cells_of(Idealization::Plane).is_empty() {
            refuse!(
                InvalidArgument,
                "say what the plane mesh stands for: a mechanical model, or plane_strain, \
                 plane_stress or axisymmetric as the body's idealization"
            );
        }
        let (context, columns) = (self.task.context, self.vector_columns(field, listed)?);
        if let Some(z) = columns.get(2).filter(|_| self.cells_of(Idealization::Solid).is_empty()) {
            let values = kernel::dense(context, field.places(), &z.values)?;
            let mut tiles = field.places().tiles_of(&z.present);
            if tiles.any(|tile| values[tile.places].iter().any(|&value| value != 0.0)) {
                let message = format!("a plane body moves in its plane, so {} is left out", z.name);
                context.warn(Code::ValuesDropped, message);
            }
        }
        Slopes::new(context, (field, &columns), 2, self.cells().len())
    }

    fn vector_columns<'f>(
        &mut self,
        field: &'f Field,
        listed: &[String],
    ) -> Result<Vec<&'f Column>> {
        self.check_differentiable(field)?;
        let vector = match listed {
            [] => first_vector(self.task.context, field)?,
            _ => components::listed(self.task.context, field, Form::Vector, listed)?,
        };
        if vector.axes == Axes::Element {
            refuse!(
                Unsupported,
                "{vector} are in the elements' own axes, where a derivative needs the global ones"
            );
        }
        let columns: Vec<&Column> = columns(field, &vector).into_iter().flatten().collect();
        let in_the_plane =
            cells_holding(&field.layout, &columns[0].present.intersection(&columns[1].present));
        let in_depth =
            columns.get(2).map(|z| cells_holding(&field.layout, &z.present)).unwrap_or_default();
        let lacking = self.cells_of(Idealization::Solid).difference(&in_depth);
        let what = match columns.len() {
            2 if !lacking.is_empty() => format!("the Z that a solid needs beside {vector}"),
            _ => format!("some of {vector}"),
        };
        self.keep(&in_the_plane.difference(&lacking), &what)?;
        Ok(columns)
    }

    fn check_differentiable(&self, field: &Field) -> Result<()> {
        let has_layers =
            || field.places().tiles_of(self.cells()).any(|tile| tile.block.shape.sub_points > 1);
        match field.location() {
            Location::Nodes => Ok(()),
            Location::CellNodes if !has_layers() => Ok(()),
            _ => refuse!(
                TypeMismatch,
                "a derivative needs one value at each node of a cell, and the field is {}: convert it (DISC)",
                field.field_type()
            ),
        }
    }

    /// A stress as the six columns of [`STRESS`], where it was. The points become its own if it has
    /// Gauss points.
    pub fn stress(&mut self, field: &Field, listed: &[String]) -> Result<Field> {
        let context = self.task.context;
        field.check_scalar(&[Scalar::Real], "an elastic strain or energy")?;
        self.mesh().check_same(field.mesh(), "the stress")?;
        let structure = match listed {
            [] => first_tensor(context, field)?,
            _ => {
                components::listed(context, field, components::tensor_form(listed.len())?, listed)?
            }
        };
        if structure.nature.is_strain() {
            refuse!(TypeMismatch, "{structure} are a strain, where a stress is needed");
        }
        if structure.nature == Nature::Unknown {
            components::warn_of_guess(context, &structure);
        }
        let own = columns(field, &structure);
        let slots = if structure.form == Form::FullTensor {
            [0, 4, 8, 1, 2, 5]
        } else {
            [0, 1, 2, 3, 4, 5]
        };
        let holders = |wanted: &[usize]| {
            let present =
                |&slot: &usize| own[slots[slot]].map(|own| own.present.clone()).unwrap_or_default();
            cells_holding(
                &field.layout,
                &wanted.iter().map(present).reduce(|a, b| a.intersection(&b)).unwrap_or_default(),
            )
        };
        let (solids, sheets) =
            (self.cells_of(Idealization::Solid), self.cells_of(Idealization::PlaneStress));
        let held = holders(&[0, 1, 3])
            .intersection(&holders(&[2]).union(&sheets))
            .difference(&solids.difference(&holders(&[4, 5])));
        self.keep(&held, &format!("some of the stress {structure}: XX, YY, XY, and ZZ unless in plane stress, and XZ, YZ in a solid"))?;
        self.follow(field);

        let entities = match field.location() {
            Location::Nodes => field.mesh().topology().nodes_of_cells(self.cells()),
            _ => self.cells().clone(),
        };
        let field = field.restricted_to(&entities)?;
        let parts = Tensor::new(context, &field, &structure).planes(context, &entities)?;
        let column = |(name, plane)| Column::new(name, entities.clone(), plane);
        let columns = STRESS.into_iter().zip(parts).map(column).collect();
        self.carry(
            &Field::new(Quantity::named("SIEF_R")?, field.layout.clone(), columns)?,
            self.cells(),
        )
    }
}
