//! Computes planes from ordered writes, each a multiple of a constant or of another plane.

use indexmap::IndexMap;

use super::kernel;
use super::plane_view::PlaneView;
use crate::concept::field::LARGEST_INTEGER;
use crate::concept::{Column, EntitySet, Layout, Plane, Tile};
use crate::context::Context;
use crate::element::Scalar;
use crate::error::{Result, refuse};

/// Past so many constants, their sets take more room than one value an entity would.
const MOST_REGIONS: usize = 16;
/// Sorting out constants costs a pass over all sets for each write.
const MOST_CONSTANT_WRITES: usize = 64;

#[derive(Clone)]
pub struct Write<'a> {
    pub entities: EntitySet,
    pub value: Value<'a>,
    pub scale: f64,
    /// Adds to what is there instead of replacing it.
    pub accumulate: bool,
}

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Constant(f64),
    /// One that has all the points of the entities that it is written to.
    Whole(PlaneView<'a>),
    Partial(PlaneView<'a>),
}

/// One plane to compute. It is zero wherever nothing is written.
pub struct Recipe<'a> {
    pub name: &'a str,
    pub present: EntitySet,
    pub writes: Vec<Write<'a>>,
}

/// The real and the imaginary writes that multiply a complex value by `factor`.
pub fn complex_product<'a>(
    write: &Write<'a>,
    [real, imaginary]: [Value<'a>; 2],
    [a, b]: [f64; 2],
) -> [Vec<Write<'a>>; 2] {
    [(real, imaginary, -b), (imaginary, real, b)].map(|(same, other, cross)| {
        let mut writes = vec![Write { value: same, scale: a, ..write.clone() }];
        if b != 0.0 {
            writes.push(Write { value: other, scale: cross, accumulate: true, ..write.clone() });
        }
        writes
    })
}

/// One column for each recipe, or for each two in a complex field: real part, imaginary part.
/// A plane that is only copied is shared, and constants stay constants.
pub fn compose(
    context: &dyn Context,
    layout: &Layout,
    scalar: Scalar,
    mut recipes: Vec<Recipe>,
) -> Result<Vec<Column>> {
    recipes.iter_mut().for_each(Recipe::simplify);
    let ready: Vec<Option<Plane>> = recipes
        .iter()
        .map(|recipe| recipe.as_shared().or_else(|| recipe.as_constants(scalar)))
        .collect();
    let pending: Vec<&Recipe> = recipes
        .iter()
        .zip(&ready)
        .filter(|(_, plane)| plane.is_none())
        .map(|pair| pair.0)
        .collect();
    let mut computed = Vec::new().into_iter();
    if !pending.is_empty() {
        computed = kernel::fill(context, &layout.places, pending.len(), |(), tile, outs| {
            for (recipe, out) in pending.iter().zip(outs) {
                recipe.compute(layout, scalar, tile, out)?;
            }
            Ok(())
        })?
        .into_iter();
    }
    let mut planes =
        ready.into_iter().filter_map(|plane| plane.or_else(|| computed.next().map(Plane::Dense)));
    let complex = scalar == Scalar::Complex;
    let columns = recipes.iter().step_by(1 + usize::from(complex)).filter_map(|recipe| {
        let column = Column::new(recipe.name, recipe.present.clone(), planes.next()?);
        Some(Column { imaginary: if complex { planes.next() } else { None }, ..column })
    });
    Ok(columns.collect())
}

impl<'a> Recipe<'a> {
    /// Drops the writes that a later one hides, and takes the constants out of their planes.
    fn simplify(&mut self) {
        let hides = |write: &Write| {
            !write.accumulate
                && !matches!(write.value, Value::Partial(_))
                && self.present.is_subset(&write.entities)
        };
        let first = self.writes.iter().rposition(hides).unwrap_or(0);
        let mut writes = Vec::with_capacity(self.writes.len() - first);
        for write in self.writes.drain(first..) {
            let accumulate = write.accumulate && !writes.is_empty();
            let constants = match write.value {
                Value::Whole(source) => source.plane.constants(&write.entities),
                _ => None,
            };
            match constants {
                Some(constants) => writes.extend(constants.into_iter().map(|(entities, value)| {
                    Write { entities, value: Value::Constant(value), accumulate, ..write }
                })),
                None => writes.push(Write { accumulate, ..write }),
            }
        }
        self.writes = writes;
    }

    fn as_shared(&self) -> Option<Plane> {
        let [Write { entities, value: Value::Whole(source), scale: 1.0, .. }] = &self.writes[..]
        else {
            return None;
        };
        (source.aligned && self.present.is_subset(entities)).then(|| source.plane.clone())
    }

    /// `None` also for a value that is out of range: the dense path then says where it is.
    fn as_constants(&self, scalar: Scalar) -> Option<Plane> {
        if self.writes.len() > MOST_CONSTANT_WRITES {
            return None;
        }
        let largest = if scalar == Scalar::Integer { LARGEST_INTEGER } else { f64::MAX };
        let mut regions = vec![(self.present.clone(), 0.0)];
        for write in &self.writes {
            let Value::Constant(value) = write.value else { return None };
            let mut by_value: IndexMap<u64, EntitySet> = IndexMap::new();
            for (set, old) in regions {
                let new: f64 = write.scale * value + if write.accumulate { old } else { -0.0 };
                let parts = [
                    (set.difference(&write.entities), old),
                    (set.intersection(&write.entities), new),
                ];
                for (part, value) in parts.into_iter().filter(|(part, _)| !part.is_empty()) {
                    let known = by_value.entry(value.to_bits()).or_default();
                    *known = known.union(&part);
                }
            }
            regions = by_value.into_iter().map(|(bits, set)| (set, f64::from_bits(bits))).collect();
            if regions.len() > MOST_REGIONS
                || !regions.iter().all(|(_, value)| value.abs() <= largest)
            {
                return None;
            }
        }
        Some(match regions[..] {
            [] => Plane::Uniform(0.0),
            [(_, value)] => Plane::Uniform(value),
            _ => Plane::Regions(regions.into()),
        })
    }

    fn compute(&self, layout: &Layout, scalar: Scalar, tile: &Tile, out: &mut [f64]) -> Result<()> {
        let covers = |write: &Write| {
            !matches!(write.value, Value::Partial(_))
                && write.entities.contains_all(tile.entities.clone())
        };
        let whole = |write: &Write<'a>| match write.value {
            Value::Whole(source) if covers(write) => Some((write.scale, source.borrow(tile)?)),
            _ => None,
        };
        let streams = match &self.writes[..] {
            [only] => whole(only).map(|first| (first, None)),
            [first, second] if second.accumulate => whole(first).zip(whole(second).map(Some)),
            _ => None,
        };
        if scalar != Scalar::Integer
            && streams.is_some_and(|(first, second)| stream(first, second, out))
        {
            return Ok(());
        }
        if !self.writes.first().is_some_and(covers) {
            out.fill(0.0);
        }
        for write in &self.writes {
            apply(write, tile, out);
            if scalar == Scalar::Integer {
                let mut held =
                    self.present.runs_in(tile.entities.clone()).flat_map(|run| tile.offsets(run));
                if let Some(offset) = held.find(|&offset| out[offset].abs() > LARGEST_INTEGER) {
                    let place = layout.name_place(tile.places.start + offset);
                    refuse!(
                        EvaluationFailed {
                            Entity: layout.name_entity(tile.places.start + offset),
                            Component: self.name
                        },
                        "the integer {} is beyond 2^53 at {place}",
                        self.name
                    );
                }
            }
        }
        kernel::check_finite(layout, (self.name, &self.present), tile, out)
    }
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn apply(write: &Write<'_>, tile: &Tile<'_>, out: &mut [f64]) {
    let scale = write.scale;
    for run in write.entities.runs_in(tile.entities.clone()) {
        let out = &mut out[tile.offsets(run.clone())];
        match (write.value, write.accumulate) {
            (Value::Constant(value), false) => out.fill(scale * value),
            (Value::Constant(value), true) => {
                out.iter_mut().for_each(|slot| *slot += scale * value)
            }
            (Value::Whole(source) | Value::Partial(source), false) => {
                source.visit(tile, run, out, |slot, value| *slot = scale * value);
            }
            (Value::Whole(source) | Value::Partial(source), true) => {
                source.visit(tile, run, out, |slot, value| *slot += scale * value);
            }
        }
    }
}

/// A multiple of one column, or a sum of two, in a single pass: reading both at once keeps more of
/// the memory's channels busy. Returns whether all is finite.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn stream(first: (f64, &[f64]), second: Option<(f64, &[f64])>, out: &mut [f64]) -> bool {
    let mut finiteness = kernel::Finiteness::default();
    let mut store = |slot: &mut f64, value| {
        *slot = value;
        finiteness.see(value);
    };
    let (a, pairs) = (first.0, out.iter_mut().zip(first.1));
    match second {
        None => pairs.for_each(|(slot, x)| store(slot, a * x)),
        Some((b, others)) => {
            pairs.zip(others).for_each(|((slot, x), y)| store(slot, a * x + b * y))
        }
    }
    finiteness.holds()
}
