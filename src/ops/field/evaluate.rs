//! code_aster: CREA_CHAMP, EVAL, and the evaluation of functions in CREA_RESU.

use std::sync::Arc;

use indexmap::IndexMap;

use super::source::Source;
use crate::concept::{Column, Entity, EntitySet, Field, Plane, Tile};
use crate::element::{Quantity, Scalar};
use crate::error::{Result, refuse};
use crate::formula::{Function, Input, Program, Scratch};
use crate::ops::{Context, kernel};

/// Turns a field of functions into reals. At each place, the variables are the components that
/// the parameter fields hold there.
pub fn evaluate(
    functions: &Field,
    parameters: &[Arc<Field>],
    context: &dyn Context,
) -> Result<Field> {
    Evaluator::new(functions, parameters, None)?.run(0.0, context)
}

/// A field of functions, compiled and bound to its parameters.
pub struct Evaluator<'a> {
    field: &'a Field,
    quantity: &'static Quantity,
    /// For each column, its plane if all its functions are constants.
    constants: Vec<Option<Plane>>,
    zones: Vec<Zone<'a>>,
}

/// Entities that have the same functions, and take each variable from the same column.
struct Zone<'a> {
    entities: EntitySet,
    program: Arc<Program>,
    /// For each of the program's outputs, its rank among the computed columns.
    outputs: Vec<usize>,
    variables: Vec<Variable<'a>>,
}

#[derive(Clone, Copy)]
enum Variable<'a> {
    /// The one that [`Evaluator::run`] is given.
    Swept,
    Column(Source<'a>),
    Missing,
}

#[derive(Default)]
struct Buffers {
    program: Scratch,
    inputs: Vec<Vec<f64>>,
    outputs: Vec<Vec<f64>>,
}

impl<'a> Evaluator<'a> {
    /// `swept` names a variable that has one value everywhere, given anew for each run.
    pub fn new(
        field: &'a Field,
        parameters: &'a [Arc<Field>],
        swept: Option<&str>,
    ) -> Result<Self> {
        field.check_scalar(&[Scalar::Function], "an evaluation")?;
        let holders = holders(field, parameters)?;
        let mut constants = Vec::new();
        let mut by_entities: IndexMap<EntitySet, Vec<(usize, Function)>> = IndexMap::new();
        for column in &field.columns {
            let parts = functions_of(field, column);
            let values: Option<Vec<_>> = parts
                .iter()
                .map(|(set, function)| Some((set.clone(), function.as_constant()?)))
                .collect();
            let plane =
                values.filter(|_| !matches!(column.values, Plane::Dense(_))).map(|values| {
                    match values[..] {
                        [(_, value)] => Plane::Uniform(value),
                        _ => Plane::Regions(values.into()),
                    }
                });
            if plane.is_none() {
                let output =
                    constants.iter().filter(|plane: &&Option<Plane>| plane.is_none()).count();
                for (entities, function) in parts {
                    by_entities.entry(entities).or_default().push((output, function.clone()));
                }
            }
            constants.push(plane);
        }

        let mut zones = Vec::new();
        for (entities, members) in by_entities {
            let (outputs, functions): (Vec<usize>, Vec<Function>) = members.into_iter().unzip();
            let program = Arc::new(Program::compile(&functions)?);
            let mut parts = vec![(entities, Vec::new())];
            for name in program.variables() {
                let holders = holders.get(name.as_str()).map_or(&[][..], Vec::as_slice);
                let mut finer = Vec::new();
                for (entities, bound) in parts {
                    let choices = match swept == Some(name) {
                        true => vec![(entities, Variable::Swept)],
                        false => split_by_holder(field, entities, holders)?,
                    };
                    finer.extend(
                        choices
                            .into_iter()
                            .map(|(set, variable)| (set, [&bound[..], &[variable]].concat())),
                    );
                }
                parts = finer;
            }
            zones.extend(parts.into_iter().map(|(entities, variables)| Zone {
                entities,
                program: program.clone(),
                outputs: outputs.clone(),
                variables,
            }));
        }
        Ok(Self { field, quantity: field.quantity.with_scalar(Scalar::Real)?, constants, zones })
    }

    /// Makes a field of this real quantity, not of the one that the functions' quantity pairs with.
    pub fn giving(self, quantity: &'static Quantity) -> Self {
        Self { quantity, ..self }
    }

    /// Whether runs can differ at all.
    pub fn uses_swept_variable(&self) -> bool {
        self.zones
            .iter()
            .flat_map(|zone| &zone.variables)
            .any(|variable| matches!(variable, Variable::Swept))
    }

    pub fn run(&self, swept: f64, context: &dyn Context) -> Result<Field> {
        let field = self.field;
        let names: Vec<&str> = field
            .component_names()
            .zip(&self.constants)
            .filter(|pair| pair.1.is_none())
            .map(|pair| pair.0)
            .collect();
        let computed =
            kernel::fill(context, field.places(), names.len(), |buffers, tile, outs| {
                let whole = |zone: &&Zone| zone.entities.contains_all(tile.entities.clone());
                if self.zones.iter().filter(whole).map(|zone| zone.outputs.len()).sum::<usize>()
                    < outs.len()
                {
                    outs.iter_mut().for_each(|out| out.fill(0.0));
                }
                self.zones.iter().try_for_each(|zone| {
                    zone.run(swept, buffers, tile, outs).map_err(|(output, offset, error)| {
                        let place = field.layout.name_place(tile.places.start + offset);
                        error.within(format_args!("{} at {place}", names[output]))
                    })
                })
            })?;
        let mut computed = computed.into_iter().map(Plane::Dense);
        let columns = field.columns.iter().zip(&self.constants).filter_map(|(column, constant)| {
            Some(Column { values: constant.clone().or_else(|| computed.next())?, ..column.clone() })
        });
        let real = Field::new(self.quantity, field.layout.clone(), columns.collect())?;
        Ok(Field { numbered: field.numbered.clone(), ..real })
    }
}

impl Zone<'_> {
    /// A zone that has only part of the tile is packed, so that its program still runs once.
    /// An error comes with its column and its offset in the tile.
    fn run(
        &self,
        swept: f64,
        buffers: &mut Buffers,
        tile: &Tile,
        outs: &mut [&mut [f64]],
    ) -> Result<(), (usize, usize, crate::error::Error)> {
        let runs = || self.entities.runs_in(tile.entities.clone());
        let count = runs().map(|run| run.len()).sum::<usize>() * tile.block.width();
        if count == 0 {
            return Ok(());
        }
        let whole = count == tile.places.len();
        buffers.inputs.resize_with(buffers.inputs.len().max(self.variables.len()), Vec::new);
        let inputs =
            self.variables.iter().zip(&mut buffers.inputs).map(
                |(variable, packed)| match variable {
                    Variable::Swept => Input::Scalar(swept),
                    Variable::Missing => Input::Missing,
                    Variable::Column(Source { plane: Plane::Uniform(value), .. }) => {
                        Input::Scalar(*value)
                    }
                    Variable::Column(source) => {
                        Input::Values(source.borrow(tile).filter(|_| whole).unwrap_or_else(|| {
                            packed.resize(count, 0.0);
                            let mut rest = &mut packed[..];
                            for run in runs() {
                                let slots;
                                (slots, rest) = rest.split_at_mut(run.len() * tile.block.width());
                                source.visit(tile, run, slots, |slot, value| *slot = value);
                            }
                            packed
                        }))
                    }
                },
            );
        let inputs: Vec<Input> = inputs.collect();

        buffers.outputs.resize_with(buffers.outputs.len().max(self.outputs.len()), Vec::new);
        let mut outputs: Vec<&mut [f64]> = if whole {
            let own = outs.iter_mut().enumerate().filter(|(rank, _)| self.outputs.contains(rank));
            own.map(|(_, out)| &mut **out).collect()
        } else {
            buffers.outputs.iter_mut().for_each(|packed| packed.resize(count, 0.0));
            buffers
                .outputs
                .iter_mut()
                .take(self.outputs.len())
                .map(|packed| &mut packed[..])
                .collect()
        };
        self.program.run(&inputs, &mut outputs, &mut buffers.program).map_err(|fault| {
            let offset = runs().flat_map(|run| tile.offsets(run)).nth(fault.position).unwrap_or(0);
            (self.outputs[fault.output], offset, fault.error)
        })?;
        if !whole {
            for (&output, packed) in self.outputs.iter().zip(&buffers.outputs) {
                let offsets = runs().flat_map(|run| tile.offsets(run));
                offsets.zip(packed).for_each(|(offset, &value)| outs[output][offset] = value);
            }
        }
        Ok(())
    }
}

type Holder<'a> = (&'a Field, &'a Column);

/// The columns that hold each variable. Two of them may not meet where there is a function.
fn holders<'a>(
    field: &Field,
    parameters: &'a [Arc<Field>],
) -> Result<IndexMap<&'a str, Vec<Holder<'a>>>> {
    let (entity, evaluated) = (field.layout.entity(), field.present());
    let mut holders: IndexMap<&str, Vec<Holder>> = IndexMap::new();
    for (rank, parameter) in parameters.iter().enumerate() {
        let what = format!("parameter field {}", rank + 1);
        field.mesh().check_same(parameter.mesh(), &what)?;
        parameter.check_scalar(&[Scalar::Real], &what)?;
        if parameter.location() != field.location() {
            let (has, needs) = (parameter.field_type(), field.field_type());
            refuse!(
                TypeMismatch,
                "{what} is {has}, but the functions are {needs}: convert it (DISC)"
            );
        }
        for column in &parameter.columns {
            let others = holders.entry(&column.name).or_default();
            for (_, other) in others.iter() {
                let both = other.present.intersection(&column.present).intersection(&evaluated);
                if !both.is_empty() {
                    let (name, some) = (&column.name, field.mesh().name_some(entity, &both));
                    refuse!(
                        FailedPrecondition,
                        "two parameter fields hold {name} on {entity}s {some}: assemble them into \
                         one field first (ASSE)"
                    );
                }
            }
            others.push((parameter, column));
        }
    }
    Ok(holders)
}

/// Parts `entities` by the column that gives them a variable.
fn split_by_holder<'a>(
    field: &Field,
    mut entities: EntitySet,
    holders: &[Holder<'a>],
) -> Result<Vec<(EntitySet, Variable<'a>)>> {
    let mut parts = Vec::new();
    for (parameter, column) in holders {
        let source = Source::new(&parameter.layout, &column.values, &field.layout);
        let held = entities.intersection(&column.present);
        let fewer = source.misfit(&field.layout, &held)?.fewer;
        if !fewer.is_empty() {
            let (name, some) = (&column.name, field.mesh().name_some(Entity::Cell, &fewer));
            refuse!(
                IncompleteField,
                "the variable {name} has fewer points than the functions on cells {some}"
            );
        }
        entities = entities.difference(&held);
        parts.push((held, Variable::Column(source)));
    }
    parts.push((entities, Variable::Missing));
    parts.retain(|(entities, _)| !entities.is_empty());
    Ok(parts)
}

/// Each function of a column, with the entities that have it.
fn functions_of<'f>(field: &'f Field, column: &Column) -> Vec<(EntitySet, &'f Function)> {
    let parts = column.values.constants(&column.present).unwrap_or_else(|| {
        let mut members: IndexMap<usize, Vec<u32>> = IndexMap::new();
        for tile in field.places().tiles_of(&column.present) {
            for (entity, place) in tile.entities.zip(tile.places.step_by(tile.block.width())) {
                members
                    .entry(column.values.at(entity, place) as usize)
                    .or_default()
                    .push(entity as u32);
            }
        }
        members
            .iter()
            .map(|(&position, members)| (EntitySet::from_members(members), position as f64))
            .collect()
    });
    parts
        .into_iter()
        .map(|(entities, position)| (entities, &field.functions[position as usize]))
        .collect()
}
