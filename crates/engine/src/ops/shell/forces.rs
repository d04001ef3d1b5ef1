//! The forces of shells and beams, from a stress (code_aster: EFGE_ELGA and EFGE_ELNO).

use std::sync::Arc;

use super::sections::Sections;
use super::{
    Input, LEVELS, cells_where, layered_shells, linear_column, report_left_out, with_sub_points,
};
use crate::compute::beam_ends::{at_the_ends, three_point_beams};
use crate::compute::components::{columns, first_tensor};
use crate::compute::convert::convert;
use crate::compute::target::Target;
use crate::concept::characteristics::Shell;
use crate::concept::meaning::{Axes, Form};
use crate::concept::{
    Column, Concept, Entity, EntitySet, Field, Layout, Meaning, Region, StoredField,
};
use crate::context::Context;
use crate::element::{Location, Scalar};
use crate::error::{Result, refuse};
use crate::steps::{Destination, Subject};
use crate::warning::Code;

/// Each force of a shell, the slot of the stress that it sums, and whether it is a moment.
const SHELL_FORCES: [(&str, usize, bool); 8] = [
    ("NXX", 0, false),
    ("NYY", 1, false),
    ("NXY", 3, false),
    ("MXX", 0, true),
    ("MYY", 1, true),
    ("MXY", 3, true),
    ("QX", 4, false),
    ("QY", 5, false),
];
/// Simpson's rule on one layer. It is exact for a linear stress, its moment, and a parabolic shear.
const SIMPSON: [f64; LEVELS] = [1.0 / 6.0, 4.0 / 6.0, 1.0 / 6.0];
/// These beams store the forces at their ends and their middle as if at three Gauss points.
const STORED_AT_THE_ENDS: [&str; 2] = ["POU_D_E", "POU_D_T"];
const BIMOMENT: &str = "BX";

pub struct ElementForces {
    pub sections: Sections,
    pub at_cell_nodes: bool,
    pub region: Region,
}

impl ElementForces {
    pub fn run(
        &self,
        context: &dyn Context,
        subject: &Subject,
        to: &Destination,
    ) -> Result<Concept> {
        let usual_name = |_: &str, made: &StoredField| format!("EFGE_{}", made.field_type.location);
        subject.map_as(context, &usual_name, to, &|field| self.compute(context, field))
    }

    fn compute(&self, context: &dyn Context, field: &Field) -> Result<Field> {
        field.check_scalar(&[Scalar::Real, Scalar::Complex], "the forces of elements")?;
        if !matches!(field.location(), Location::GaussPoints | Location::CellNodes) {
            let found = field.field_type();
            refuse!(TypeMismatch, "the stress must be on Gauss points or cell nodes, not {found}");
        }
        self.sections.check(field.mesh())?;
        let chosen = self.region.cells(field.mesh())?.intersection(&field.present());
        let mut meaning = field.meaning();
        meaning.structures.retain(|own| matches!(own.form, Form::Beam | Form::Shell));
        let is_force =
            |name: &str| name == BIMOMENT || meaning.structures.iter().any(|own| own.holds(name));
        let kept: Vec<&Column> = field.columns.iter().filter(|own| is_force(&own.name)).collect();
        let plain = cells_where(field, |block| block.shape.sub_points == 1).intersection(&chosen);
        let beams = EntitySet::union_of(kept.iter().map(|own| &own.present)).intersection(&plain);
        let shells = layered_shells(field).intersection(&chosen);
        let lack = "are neither shells with three sub-points a layer, nor beams with forces";
        report_left_out(context, field, (&chosen, &shells.union(&beams)), lack)?;

        let layout = Layout { option: None, ..with_sub_points(&field.layout, 1) };
        let mut made = self.integrate(context, field, &shells, &layout)?;
        for column in kept.into_iter().filter(|own| !own.present.intersection(&beams).is_empty()) {
            let to = (&layout, column.name.as_str());
            made.push(linear_column(context, (field, column, &beams), to, |_, values, out| {
                out.copy_from_slice(values);
                Ok(())
            })?);
        }
        let declared = if field.declared.is_empty() { Meaning::default() } else { meaning };
        let forces =
            Field { declared: Arc::new(declared), ..Field::new(field.quantity, layout, made)? };
        if self.at_cell_nodes && field.location() == Location::GaussPoints {
            return at_cell_nodes(context, &forces);
        }
        Ok(forces)
    }

    fn integrate(
        &self,
        context: &dyn Context,
        field: &Field,
        shells: &EntitySet,
        layout: &Layout,
    ) -> Result<Vec<Column>> {
        if shells.is_empty() {
            return Ok(Vec::new());
        }
        let tensor = first_tensor(context, field)?;
        if tensor.form != Form::SymmetricTensor || tensor.nature.is_strain() {
            refuse!(
                TypeMismatch,
                "a shell's forces need a symmetric stress, and {tensor} are none"
            );
        }
        if tensor.axes == Axes::Global {
            refuse!(
                FailedPrecondition,
                "{tensor} are in the global axes, and a shell's forces need its own. If they are \
                 the shell's, say so (DeclareComponents)."
            );
        }
        let (slots, mut made) = (columns(field, &tensor), Vec::new());
        for (name, slot, is_moment) in SHELL_FORCES {
            let Some(column) = slots[slot] else { continue };
            let of_one = |input: &Input, values: &[f64], out: &mut [f64]| -> Result<()> {
                let shell = self.shell(field, input)?;
                for (values, sum) in values.chunks_exact(input.shape.sub_points).zip(out) {
                    for (sub_point, value) in values.iter().enumerate() {
                        let height =
                            shell.offset + shell.thickness * shell.relative_height(sub_point);
                        let arm = if is_moment { height } else { 1.0 };
                        *sum += SIMPSON[sub_point % LEVELS] * arm * value;
                    }
                    *sum *= shell.thickness / shell.layers as f64;
                }
                Ok(())
            };
            let sum = |run: &Input, values: &[f64], out: &mut [f64]| {
                let parts = values.chunks(run.width()).zip(out.chunks_mut(run.shape.points));
                let mut cells = run.one_by_one().zip(parts);
                cells.try_for_each(|(input, (values, out))| of_one(&input, values, out))
            };
            made.push(linear_column(context, (field, column, shells), (layout, name), sum)?);
        }
        Ok(made)
    }

    fn shell(&self, field: &Field, input: &Input) -> Result<Shell> {
        let wall = self.sections.wall(field.mesh(), input.entity)?;
        let layers = input.shape.sub_points / LEVELS;
        if let Some(given) = wall.layers.filter(|&given| given != layers) {
            let name = field.mesh().name(Entity::Cell, input.entity);
            refuse!(
                FailedPrecondition { Entity: &name },
                "the stress has {layers} layers on cell {name}, but its section has {given}"
            );
        }
        Ok(Shell { thickness: wall.thickness, layers, offset: wall.offset })
    }
}

fn at_cell_nodes(context: &dyn Context, forces: &Field) -> Result<Field> {
    let forces = at_the_ends(context, forces, &stored_at_the_ends(context, forces))?;
    let target = Target::new(Location::CellNodes, forces.quantity, forces.mesh());
    let target = Target { source_layout: Some(forces.layout.clone()), ..target };
    let mut made = convert(context, &target, &forces)?;
    made.layout.elements = forces.layout.elements.clone();
    Ok(made)
}

/// The beams whose first and last points hold the forces at their nodes.
fn stored_at_the_ends(context: &dyn Context, forces: &Field) -> EntitySet {
    let beams = three_point_beams(forces);
    if let Some(elements) = &forces.layout.elements {
        let runs = elements.runs.iter();
        let runs = runs.filter(|(_, own)| STORED_AT_THE_ENDS.contains(&own.modelisation().name));
        return EntitySet::from_ranges(runs.map(|(cells, _)| cells.clone())).intersection(&beams);
    }
    if !beams.is_empty() {
        let message = format!(
            "the first and last of the three points of beams {} are taken as their ends, as in \
             code_aster's POU_D_E and POU_D_T. For other elements, read the field on its model, or \
             extrapolate it (ConvertField)",
            forces.mesh().name_some(Entity::Cell, &beams)
        );
        context.warn(Code::GaussPointsDiffer, message);
    }
    beams
}
