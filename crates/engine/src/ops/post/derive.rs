//! Norms, invariants and principal values (code_aster: CALC_CHAMP, CRITERES).

use crate::compute::components::{first, pick, tensors, vectors};
use crate::compute::invariants::{Measure, measure_all};
use crate::compute::kernel;
use crate::concept::{Column, EntitySet, Field, Layout, Plane, Tile};
use crate::context::Context;
use crate::element::{Location, Quantity, Scalar};
use crate::error::{Result, refuse};
use crate::warning::Code;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derived {
    Norm,
    VonMises,
    Tresca,
    Trace,
    PrincipalValues,
    PrincipalDirections,
    Equivalents,
}

impl Derived {
    /// The usual name of the new field in a result, such as `SIEQ_ELGA`.
    pub fn field_name(self, quantity: &Quantity, location: Location) -> String {
        let strain = is_strain(quantity);
        let stem = match self {
            Self::Norm => "NORM",
            Self::VonMises if strain => "INVA_2",
            Self::VonMises => "VMIS",
            Self::Tresca => "TRESCA",
            Self::Trace => "TRACE",
            Self::PrincipalValues => "PRIN",
            Self::PrincipalDirections => "VECT",
            Self::Equivalents if strain => "EPEQ",
            Self::Equivalents => "SIEQ",
        };
        format!("{stem}_{location}")
    }

    fn measures(self, quantity: &Quantity) -> Vec<(String, Measure)> {
        let (strain, stress) = (is_strain(quantity), quantity.name() == "SIEF_R");
        let factor = if strain { 2.0 / 3.0 } else { 1.0 };
        let one = |name: &str, measure| vec![(name.to_owned(), measure)];
        let part = |kind: Self| kind.measures(quantity);
        match self {
            Self::Norm => Vec::new(),
            Self::VonMises => one(
                if strain { "INVA_2" } else { "VMIS" },
                Measure::Equivalent { factor, signed: false },
            ),
            Self::Tresca => one("TRESCA", Measure::Tresca),
            Self::Trace => one(if stress { "TRSIG" } else { "TRACE" }, Measure::Trace),
            Self::PrincipalValues => {
                (0..3).map(|rank| (format!("PRIN_{}", rank + 1), Measure::Value(rank))).collect()
            }
            Self::PrincipalDirections => itertools::iproduct!(0..3, 0..3)
                .map(|(rank, axis)| {
                    (
                        format!("VECT_{}_{}", rank + 1, &"XYZ"[axis..=axis]),
                        Measure::Direction(rank, axis),
                    )
                })
                .collect(),
            Self::Equivalents => {
                let signed = one(
                    if strain { "INVA_2SG" } else { "VMIS_SG" },
                    Measure::Equivalent { factor, signed: true },
                );
                let mut all = [
                    part(Self::VonMises),
                    part(Self::PrincipalValues),
                    signed,
                    part(Self::PrincipalDirections),
                ]
                .concat();
                if !strain {
                    all.extend(
                        [part(Self::Tresca), part(Self::Trace), one("TRIAX", Measure::Triaxiality)]
                            .concat(),
                    );
                }
                all
            }
        }
    }
}

fn is_strain(quantity: &Quantity) -> bool {
    quantity.name() == "EPSI_R"
}

/// The new field keeps the quantity if that has its components, and is FREE_R otherwise.
pub fn derive(
    field: &Field,
    derived: Derived,
    components: &[String],
    context: &dyn Context,
) -> Result<Field> {
    field.check_scalar(&[Scalar::Real], "a derived field")?;
    let inputs = match (components, derived) {
        ([], Derived::Norm) => first(field, vectors(field), "vector")?,
        ([], _) => first(field, tensors(field), "tensor")?,
        _ => pick(field, components)?,
    };
    let columns = match derived {
        Derived::Norm => vec![norm(&field.layout, &inputs, context)?],
        _ => of_tensor(field, &inputs, &derived.measures(field.quantity), context)?,
    };
    let own = columns.iter().all(|column| field.quantity.position(&column.name).is_some());
    let quantity = if own { field.quantity } else { Quantity::named("FREE_R")? };
    let option = (derived == Derived::Equivalents && own && field.layout.elements.is_some())
        .then(|| derived.field_name(quantity, field.location()))
        .filter(|option| crate::element::check_option(option).is_ok());
    Field::new(quantity, Layout { option, ..field.layout.clone() }, columns)
}

/// Where a column is absent, as DZ is on the plane part of a model, it counts as 0.
fn read<'a>(inputs: &[&'a Column], tile: &Tile, buffers: &'a mut Vec<Vec<f64>>) -> Vec<&'a [f64]> {
    buffers.resize_with(inputs.len(), Vec::new);
    let values = |(column, buffer): (&&'a Column, &'a mut Vec<f64>)| {
        if column.present.contains_all(tile.entities.clone()) {
            return column.values.read(tile, buffer);
        }
        buffer.clear();
        buffer.resize(tile.places.len(), 0.0);
        for run in column.present.runs_in(tile.entities.clone()) {
            column.values.copy_to(&tile.block.tile(run.clone()), &mut buffer[tile.offsets(run)]);
        }
        &buffer[..]
    };
    inputs.iter().zip(buffers).map(values).collect()
}

/// The entities that have the first `needed` inputs. A warning names those that lack a later one.
fn support(layout: &Layout, inputs: &[&Column], needed: usize, context: &dyn Context) -> EntitySet {
    let present = inputs
        .iter()
        .take(needed)
        .fold(inputs[0].present.clone(), |all, c| all.intersection(&c.present));
    for column in inputs.iter().skip(needed) {
        let (lacking, entity) = (present.difference(&column.present), layout.entity());
        if !lacking.is_empty() {
            let some = layout.mesh.name_some(entity, &lacking);
            context.warn(
                Code::AbsentAsZero,
                format!("{} counts as 0 on {entity}s {some}, which lack it", column.name),
            );
        }
    }
    present
}

pub fn norm(layout: &Layout, inputs: &[&Column], context: &dyn Context) -> Result<Column> {
    let present = support(layout, inputs, 2, context);
    let mut norms = kernel::fill(context, &layout.places, 1, |buffers, tile, out| {
        out[0].fill(0.0);
        for values in read(inputs, tile, buffers) {
            out[0].iter_mut().zip(values).for_each(|(sum, value)| *sum += value * value);
        }
        out[0].iter_mut().for_each(|sum| *sum = sum.sqrt());
        kernel::check_finite(layout, ("NORM", &present), tile, out[0])
    })?;
    Ok(Column::new("NORM", present, Plane::Dense(norms.remove(0))))
}

fn of_tensor(
    field: &Field,
    inputs: &[&Column],
    measures: &[(String, Measure)],
    context: &dyn Context,
) -> Result<Vec<Column>> {
    if !matches!(inputs.len(), 4 | 6) {
        refuse!(InvalidArgument, "a tensor has 4 or 6 components, not {}", inputs.len());
    }
    let present = support(&field.layout, inputs, 4, context);
    let kinds: Vec<Measure> = measures.iter().map(|(_, measure)| *measure).collect();
    let computed = kernel::fill(context, field.places(), measures.len(), |buffers, tile, outs| {
        let parts = read(inputs, tile, buffers);
        measure_all(&parts, &kinds, outs);
        let read = inputs.iter().map(|column| &column.name).zip(parts);
        let mut all =
            read.chain(measures.iter().zip(outs.iter()).map(|((name, _), out)| (name, &out[..])));
        all.try_for_each(|(name, values)| {
            kernel::check_finite(&field.layout, (name, &present), tile, values)
        })
    })?;
    let filled =
        inputs.iter().fold(present.clone(), |all, column| all.intersection(&column.filled));
    let column = |((name, _), values): (&(String, Measure), _)| Column {
        filled: filled.clone(),
        ..Column::new(name, present.clone(), Plane::Dense(values))
    };
    Ok(measures.iter().zip(computed).map(column).collect())
}
