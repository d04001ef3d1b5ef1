//! The one number of a stress field whose cycles are counted.

use std::sync::Arc;

use crate::compute::invariants::{Measure, measure_all, von_mises_of};
use crate::compute::tensor::{self, Tensor, read_or_zero};
use crate::compute::{components, kernel, meanings};
use crate::concept::meaning::Structure;
use crate::concept::{Column, EntitySet, Field, Layout, Region, Tile};
use crate::context::Context;
use crate::element::Scalar;
use crate::error::{Result, first_few, refuse};
use crate::warning::Code;

/// Where the trace is below this share of the stress, the state is nearly a pure shear, and the
/// stress keeps its sign when the load is reversed.
const NEARLY_SHEAR: f64 = 0.05;
/// Components that are never negative.
const MAGNITUDES: [&str; 4] = ["VMIS", "TRESCA", "INVA_2", "NORM"];
/// Other components that are not linear in the load.
const NOT_LINEAR: [&str; 5] = ["VMIS_SG", "INVA_2SG", "PRIN_1", "PRIN_2", "PRIN_3"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equivalent {
    SignedVonMises,
    LargestPrincipal,
}

pub struct Counted<'a> {
    /// Without it, one component is counted.
    pub equivalent: Option<Equivalent>,
    pub components: &'a [String],
    pub factor: f64,
}

/// What is read of a field.
#[derive(Clone)]
pub(super) enum Reading {
    Component(String),
    Tensor(Structure),
}

/// The places of the sum, which the first field gives and the others must have too.
pub(super) struct Support {
    first: Arc<Field>,
    reading: Reading,
    region: EntitySet,
    pub present: EntitySet,
    /// Where the first field's zeros only fill holes.
    pub filled: EntitySet,
}

pub(super) enum Reader<'a> {
    Component(&'a Layout, &'a Column, EntitySet),
    Tensor(Tensor<'a>),
}

#[derive(Default)]
pub(super) struct ReadScratch {
    tensor: tensor::Scratch,
    values: Vec<f64>,
}

impl Counted<'_> {
    fn reading(&self, context: &dyn Context, field: &Field) -> Result<Reading> {
        field.check_scalar(&[Scalar::Real], "a count of cycles")?;
        if self.equivalent.is_some() {
            let tensor = components::one_tensor(context, field, self.components)?;
            if tensor.nature.is_strain() {
                refuse!(TypeMismatch, "{tensor} are a strain, where a stress is needed");
            }
            components::warn_of_guess(context, &tensor);
            components::warn_of_absent_parts(context, field, &tensor, self.components);
            return Ok(Reading::Tensor(tensor));
        }
        let [column] = components::pick(field, self.components)?[..] else {
            let names = first_few(field.component_names());
            refuse!(
                InvalidArgument,
                "say what to count of {names}: an equivalent, or one component"
            );
        };
        if MAGNITUDES.contains(&column.name.as_str()) {
            let message = format!(
                "{} has no sign, so a load that is reversed shows half its range. Count a signed \
                 equivalent of the tensor",
                column.name
            );
            context.warn(Code::SignInDoubt, message);
        }
        Ok(Reading::Component(column.name.clone()))
    }

    /// Writes the counted stress of each item of `parts`. Where its sign is in doubt, `doubts` rises
    /// to its magnitude. `others` is scratch.
    pub(super) fn compute(
        &self,
        parts: &[&[f64]],
        out: &mut [f64],
        doubts: &mut [f64],
        others: &mut [Vec<f64>; 2],
    ) {
        let Some(equivalent) = self.equivalent else {
            return out
                .iter_mut()
                .zip(parts[0])
                .for_each(|(out, value)| *out = self.factor * value);
        };
        if equivalent == Equivalent::SignedVonMises {
            return signed_von_mises(parts, self.factor, out, doubts);
        }
        others.iter_mut().for_each(|values| values.resize(out.len(), 0.0));
        let [traces, lowest] = others;
        let measures = [Measure::Value(2), Measure::Value(0), Measure::Trace];
        measure_all(parts, &measures, &mut [out, lowest, traces]);
        for (at, out) in out.iter_mut().enumerate() {
            let stress = if -lowest[at] > *out { lowest[at] } else { *out };
            *out = scale_and_doubt(stress, traces[at], self.factor, &mut doubts[at]);
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn signed_von_mises(parts: &[&[f64]], factor: f64, out: &mut [f64], doubts: &mut [f64]) {
    // One length for all, so that no bounds are checked in the loop.
    let count = out.len();
    let (xx, yy, zz) = (&parts[0][..count], &parts[1][..count], &parts[2][..count]);
    let (xy, xz, yz) = (&parts[3][..count], &parts[4][..count], &parts[5][..count]);
    let doubts = &mut doubts[..count];
    for at in 0..count {
        let trace = xx[at] + yy[at] + zz[at];
        let size = von_mises_of([xx[at], yy[at], zz[at], xy[at], xz[at], yz[at]]);
        let stress = if trace < 0.0 { -size } else { size };
        out[at] = scale_and_doubt(stress, trace, factor, &mut doubts[at]);
    }
}

#[inline(always)]
fn scale_and_doubt(stress: f64, trace: f64, factor: f64, doubt: &mut f64) -> f64 {
    let own = if trace.abs() < NEARLY_SHEAR * stress.abs() { factor * stress.abs() } else { 0.0 };
    // Their bits sort as they do, and no masked store is made of this.
    *doubt = f64::from_bits(own.to_bits().max(doubt.to_bits()));
    factor * stress
}

impl Support {
    pub fn new(
        context: &dyn Context,
        counted: &Counted,
        first: Arc<Field>,
        region: &Region,
    ) -> Result<Self> {
        let reading = counted.reading(context, &first)?;
        let (mesh, entity) = (first.mesh(), first.layout.entity());
        let region = region.select(mesh, entity)?;
        let reader = Reader::new(context, &first, &reading, &region)?;
        let present = reader.present().clone();
        if present.is_empty() {
            refuse!(IncompleteField, "the stress has no value in the region");
        }
        let others = first.present().intersection(&region).difference(&present);
        if !others.is_empty() {
            let some = mesh.name_some(entity, &others);
            let message =
                format!("{entity}s {some} do not hold the counted stress, and get no damage value");
            context.warn(Code::CellsIgnored, message);
        }
        let filled = match &reader {
            Reader::Component(_, column, _) => column.filled.intersection(&present),
            Reader::Tensor(tensor) => tensor.filled(),
        };
        Ok(Self { first, reading, region, present, filled })
    }

    pub fn layout(&self) -> &Layout {
        &self.first.layout
    }

    /// Refuses a component that several loads cannot be added up in.
    pub fn check_linear(&self) -> Result<()> {
        if let Reading::Component(name) = &self.reading
            && MAGNITUDES.iter().chain(&NOT_LINEAR).any(|known| known == name)
        {
            refuse!(
                InvalidArgument { Component: name },
                "{name} of a sum of loads is not the sum of theirs: give their tensors, and an equivalent"
            );
        }
        Ok(())
    }

    /// What to read of a later field.
    pub fn reading(
        &self,
        context: &dyn Context,
        counted: &Counted,
        field: &Field,
    ) -> Result<Reading> {
        let first = &*self.first;
        first.mesh().check_same(field.mesh(), "the stress")?;
        if field.location() != first.location()
            || field.places().blocks() != first.places().blocks()
        {
            let (own, firsts) = (field.field_type(), first.field_type());
            refuse!(TypeMismatch, "this {own} has other places than the first stress, a {firsts}");
        }
        let is_alike = field.quantity.name() == first.quantity.name()
            && field.component_names().eq(first.component_names())
            && field.declared == first.declared;
        if is_alike {
            return Ok(self.reading.clone());
        }
        meanings::of_sum(context, [first, field].into_iter())?;
        let reading = counted.reading(context, field)?;
        if let (Reading::Component(own), Reading::Component(firsts)) = (&reading, &self.reading)
            && own != firsts
        {
            refuse!(TypeMismatch, "this stress is {own}, and the first is {firsts}");
        }
        Ok(reading)
    }

    pub fn reader<'a>(
        &self,
        context: &dyn Context,
        field: &'a Field,
        reading: &'a Reading,
    ) -> Result<Reader<'a>> {
        let reader = Reader::new(context, field, reading, &self.region)?;
        let own = reader.present();
        let uneven = own.difference(&self.present).union(&self.present.difference(own));
        if !uneven.is_empty() {
            let entity = field.layout.entity();
            let some = field.mesh().name_some(entity, &uneven);
            refuse!(
                IncompleteField,
                "{entity}s {some} have a value in only one of this stress and the first. Give a \
                 region without them"
            );
        }
        Ok(reader)
    }
}

impl<'a> Reader<'a> {
    fn new(
        context: &dyn Context,
        field: &'a Field,
        reading: &'a Reading,
        region: &EntitySet,
    ) -> Result<Self> {
        Ok(match reading {
            Reading::Component(name) => {
                let column = field.column(name)?;
                Self::Component(&field.layout, column, column.present.intersection(region))
            }
            Reading::Tensor(structure) => {
                let mut tensor = Tensor::new(context, field, structure);
                tensor.present = tensor.present.intersection(region);
                Self::Tensor(tensor)
            }
        })
    }

    fn present(&self) -> &EntitySet {
        match self {
            Self::Component(_, _, present) => present,
            Self::Tensor(tensor) => &tensor.present,
        }
    }

    /// Shows `kernel` the one component on a tile, or the six of the tensor.
    pub fn read(
        &self,
        tile: &Tile,
        scratch: &mut ReadScratch,
        kernel: impl FnOnce(&[&[f64]]),
    ) -> Result<()> {
        match self {
            Self::Tensor(tensor) => tensor.read(tile, &mut scratch.tensor, kernel),
            Self::Component(layout, column, present) => {
                let values =
                    read_or_zero(&column.values, &column.present, tile, &mut scratch.values);
                kernel(&[values]);
                kernel::check_finite(layout, (&column.name, present), tile, values)
            }
        }
    }

    /// Once all is read.
    pub fn warn_of_asymmetry(&self, context: &dyn Context) {
        if let Self::Tensor(tensor) = self {
            tensor.warn_of_asymmetry(context);
        }
    }
}
