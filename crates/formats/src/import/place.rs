//! Puts the values of one step of a file's field at their places.

use std::ops::Range;
use std::sync::Arc;

use itertools::{Itertools, izip};

use super::choice::Choice;
use super::layout::{match_points, room};
use super::{Destination, Gaps, Importer};
use crate::contents::{FieldEntry, FileStep, Patch, Points, Query, StepKind};
use engine::compute::kernel;
use engine::concept::field::LARGEST_INTEGER;
use engine::concept::layout::Shape;
use engine::concept::model::Slots;
use engine::concept::{Buffer, Column, EntitySet, Field, Layout, Mesh, Plane};
use engine::context::Context;
use engine::element::{Location, Scalar};
use engine::error::{Result, first_few, refuse};
use engine::warning::Code;

/// The values that one task looks through.
const SCREENED_AT_ONCE: usize = 1 << 17;

pub struct Placing<'a> {
    pub importer: &'a Importer<'a>,
    pub to: &'a Destination<'a>,
    pub mesh: &'a Arc<Mesh>,
    pub choice: &'a Choice,
}

/// Consecutive entities whose values go from a patch to a column.
struct Move {
    patch: usize,
    from: usize,
    to: Range<usize>,
    /// Where each of an entity's values goes among its places, unless they keep their order.
    order: Option<Arc<[usize]>>,
}

impl Placing<'_> {
    pub(super) fn context(&self) -> &dyn Context {
        self.importer.context
    }

    /// `None` if no value is left of it.
    pub fn read(&self, step: &FileStep, location: Location) -> Result<Option<Field>> {
        let choice = self.choice;
        let (patches, given) = self.patches(&choice.entry, &choice.picked, step, location)?;
        let (layout, slots) = self.layout(location, &patches, &given)?;
        let reals = self.planes(&layout, &patches)?;
        let mut padding = self.padding(&patches);
        drop(patches);
        let mut imaginary = Vec::new();
        let mut quantity = choice.quantity;
        if let Some((entry, picked)) = &choice.imaginary
            && let Some(twin) = self.imaginary_step(entry, step)?
        {
            let (patches, also_given) = self.patches(entry, picked, twin, location)?;
            if also_given != given {
                refuse!(
                    IncompleteField,
                    "its imaginary parts, {:?}, are on other {}s",
                    entry.name,
                    layout.entity()
                );
            }
            imaginary = self.planes(&layout, &patches)?;
            for (of_reals, own) in padding.iter_mut().zip(self.padding(&patches)) {
                *of_reals = of_reals.intersection(&own);
            }
        } else if choice.imaginary.is_some() {
            quantity = quantity.with_scalar(Scalar::Real)?;
        }
        let outside = given.difference(layout.places.covered());
        if !outside.is_empty() {
            let cells = self.some(&layout, &outside);
            self.context().warn(
                Code::ValuesDropped,
                format!("{choice}: the model has no room for it on {cells}"),
            );
        }
        let given = given.intersection(layout.places.covered());
        let mut imaginary = imaginary.into_iter().map(Plane::Dense);
        let mut columns = Vec::new();
        for (name, values, padding) in izip!(&choice.components, reals, padding) {
            let present =
                if padding.is_empty() { given.clone() } else { given.difference(&padding) };
            let column = Column::new(name, present, Plane::Dense(values));
            columns.push(Column { imaginary: imaginary.next(), ..column });
        }
        if let Some(slots) = slots.filter(|_| !given.is_empty()) {
            self.fit_to_model(&layout, &slots, &mut columns)?;
        }
        columns.iter_mut().try_for_each(|column| self.leave_out_non_finite(&layout, column))?;
        if columns.iter().all(|column| column.present.is_empty()) {
            return Ok(None);
        }
        let field = Field::new(quantity, layout, columns)?;
        Ok(Some(Field { declared: choice.declared.clone(), ..field }))
    }

    /// `None` for a real step, such as a mode, in a file that also has harmonic ones.
    fn imaginary_step(&self, entry: &FieldEntry, step: &FileStep) -> Result<Option<&FileStep>> {
        let steps = self.choice.imaginary_steps.get_or_init(|| self.importer.reader.steps(entry));
        let steps = steps.as_ref().map_err(Clone::clone)?;
        let later = &steps[steps.partition_point(|known| known.numbers < step.numbers)..];
        let mut twins = later.iter().take_while(|known| known.numbers == step.numbers);
        let twin = twins.find(|known| known.time == step.time);
        if twin.is_none() && matches!(step.kind, StepKind::Unknown | StepKind::Frequency) {
            refuse!(UnknownStep, "its imaginary parts, {:?}, lack this step", entry.name);
        }
        Ok(twin)
    }

    /// For each component, the entities whose numbers are no values.
    fn padding(&self, patches: &[Patch]) -> Vec<EntitySet> {
        let of = |rank| EntitySet::union_of(patches.iter().filter_map(|own| own.padding.get(rank)));
        (0..self.choice.components.len()).map(of).collect()
    }

    /// With the entities that they cover.
    fn patches(
        &self,
        field: &FieldEntry,
        components: &[usize],
        step: &FileStep,
        location: Location,
    ) -> Result<(Vec<Patch>, EntitySet)> {
        self.context().check()?;
        let stored = if location == Location::Regions { Location::Cells } else { location };
        let patches = self.importer.values(
            self.to,
            &Query {
                field,
                step,
                location: stored,
                components,
                mesh: self.mesh,
                model: self.to.model.as_deref(),
                as_stored: self.choice.as_stored,
                is_required: self.choice.is_required,
            },
        )?;
        if patches.is_empty() {
            refuse!(
                TypeMismatch,
                "it has no value at {location}, only at {}",
                first_few(&step.locations)
            );
        }
        let runs = patches.iter().flat_map(|patch| &patch.entities);
        let given = EntitySet::from_ranges(runs.clone().cloned());
        if given.len() != runs.map(Range::len).sum::<usize>() {
            refuse!(BadFile, "it gives some nodes or cells two values at one step");
        }
        Ok((patches, given))
    }

    /// One for each component, with zeros where the patches have nothing.
    fn planes(&self, layout: &Layout, patches: &[Patch]) -> Result<Vec<Buffer<f64>>> {
        let (context, size) = (self.context(), layout.places.len());
        let moves = self.moves(layout, patches)?;
        if let [Move { patch, to, order: None, .. }] = &moves[..]
            && to.len() == size
            && patches[*patch].columns.iter().all(|column| column.len() == size)
        {
            return Ok(patches[*patch].columns.clone());
        }
        let is_full = moves.iter().map(|one| one.to.len()).sum::<usize>() == size;
        kernel::run_tasks(context, (0..self.choice.components.len()).collect(), |component| {
            let mut values = context.allocate(size)?;
            if !is_full {
                values.fill(0.0);
            }
            for Move { patch, from, to, order } in &moves {
                let from = &patches[*patch].columns[component][*from..][..to.len()];
                let Some(order) = order else {
                    values[to.clone()].copy_from_slice(from);
                    continue;
                };
                for (to, from) in values[to.clone()]
                    .chunks_exact_mut(order.len())
                    .zip(from.chunks_exact(order.len()))
                {
                    order.iter().zip(from).for_each(|(&place, &value)| to[place] = value);
                }
            }
            Ok(values.freeze())
        })
    }

    fn moves(&self, layout: &Layout, patches: &[Patch]) -> Result<Vec<Move>> {
        let mut moves: Vec<Move> = Vec::new();
        for (rank, patch) in patches.iter().enumerate() {
            let (width, mut passed) = (patch.width(), 0);
            let mut known: Option<(&Shape, Option<Arc<[usize]>>)> = None;
            for run in &patch.entities {
                for tile in layout.places.tiles_in(run.clone()) {
                    let shape = &tile.block.shape;
                    let order = match known.take().filter(|(known, _)| *known == shape) {
                        Some((_, order)) => order,
                        None => self.point_order(patch, shape, tile.entities.start)?,
                    };
                    known = Some((shape, order.clone()));
                    let from = (passed + tile.entities.start - run.start) * width;
                    moves.push(Move { patch: rank, from, to: tile.places, order });
                }
                passed += run.len();
            }
        }
        Ok(moves)
    }

    fn point_order(
        &self,
        patch: &Patch,
        shape: &Shape,
        cell: usize,
    ) -> Result<Option<Arc<[usize]>>> {
        let Patch { points, sub_points, .. } = patch;
        if (points.count(), *sub_points) != (shape.points, shape.sub_points) {
            let (theirs, ours, cell_type) =
                (patch.width(), shape.points, self.mesh.topology().cell_type(cell));
            refuse!(
                TypeMismatch,
                "the file has {theirs} values on each {cell_type}, where the field has {ours} points"
            );
        }
        let order = match (points, &shape.family) {
            (Points::Nodes(order), None) => Some(order.clone()),
            (Points::Gauss(theirs), Some(ours)) => match_points(theirs, ours).or_else(|| {
                let message = format!("{}: the file's points ({theirs:?}) are not the model's ({ours:?}). Their values keep the file's order.", self.choice);
                self.context().warn(Code::GaussPointsDiffer, message);
                None
            }),
            _ => None,
        };
        let places = |point: usize| point * sub_points..(point + 1) * sub_points;
        let order = order.filter(|order| !order.is_sorted());
        Ok(order.map(|order| order.into_iter().flat_map(places).collect()))
    }

    /// Keeps each component to the cells that hold it, and deals with the gaps.
    fn fit_to_model(
        &self,
        layout: &Layout,
        slots: &Slots,
        columns: &mut Vec<Column>,
    ) -> Result<()> {
        let choice = self.choice;
        let is_complex = columns.iter().any(|column| column.imaginary.is_some());
        let highest =
            columns.iter().filter_map(|column| choice.quantity.position(&column.name)).max();
        let numbered = (1..=highest.filter(|_| !slots.numbered.is_empty()).unwrap_or(0))
            .map(|number| format!("V{number}"));
        for name in slots.listed.keys().map(ToString::to_string).chain(numbered) {
            if !choice.components.contains(&name) {
                let zeros = Column::new(name, EntitySet::default(), Plane::Uniform(0.0));
                columns
                    .push(Column { imaginary: is_complex.then_some(Plane::Uniform(0.0)), ..zeros });
            }
        }
        let (mut names, mut gaps) = (Vec::new(), Vec::new());
        for column in columns {
            let room = room(slots, &column.name);
            self.warn_of_lost_values(layout, column, &column.present.difference(&room));
            column.present = column.present.intersection(&room);
            let gap = room.difference(&column.present);
            if self.to.gaps == Gaps::Zero {
                (column.present, column.filled) = (room, gap.clone());
            }
            if !gap.is_empty() {
                names.push(column.name.clone());
                gaps.push(gap);
            }
        }
        if !names.is_empty() {
            let lack = format!(
                "has no {} on {}",
                first_few(names),
                self.some(layout, &EntitySet::union_of(&gaps))
            );
            match self.to.gaps {
                Gaps::Refuse => refuse!(
                    IncompleteField,
                    "the file {lack}. Fill the gaps with zeros (PROL_ZERO='OUI')."
                ),
                Gaps::Zero => self
                    .context()
                    .warn(Code::ZerosFilled, format!("{choice} {lack}: zeros are stored there")),
                Gaps::Absent => self.context().warn(Code::ValuesAbsent, format!("{choice} {lack}")),
            }
        }
        Ok(())
    }

    /// `outside` are cells of the model whose elements lack this component.
    fn warn_of_lost_values(&self, layout: &Layout, column: &Column, outside: &EntitySet) {
        let mut scratch = Vec::new();
        let has_values = layout.places.tiles_of(outside).any(|tile| {
            let is_zero = |plane: &Plane| plane.read(&tile, &mut scratch).iter().all(|&v| v == 0.0);
            !column.planes().all(is_zero)
        });
        if has_values {
            let (choice, name, cells) = (self.choice, &column.name, self.some(layout, outside));
            let message = format!("{choice}: the model's elements hold no {name} on {cells}");
            self.context().warn(Code::ValuesDropped, message);
        }
    }

    fn leave_out_non_finite(&self, layout: &Layout, column: &mut Column) -> Result<()> {
        let mut bad = Vec::new();
        for plane in column.planes() {
            let Plane::Dense(values) = plane else { continue };
            if self.choice.entry.is_integer
                && values.iter().any(|value| value.abs() > LARGEST_INTEGER)
            {
                refuse!(
                    Unsupported,
                    "{} has integers beyond 2^53, which a field cannot hold exactly",
                    column.name
                );
            }
            let blocks = values.chunks(SCREENED_AT_ONCE).collect();
            if engine::tasks::map(blocks, kernel::all_finite).contains(&false) {
                let places = values.iter().positions(|value| !value.is_finite());
                bad.extend(places.map(|place| layout.places.locate(place).0 as u32));
            }
        }
        let bad = EntitySet::from_members(&bad).intersection(&column.present);
        if !bad.is_empty() {
            let (name, entities) = (&column.name, self.some(layout, &bad));
            let message = format!(
                "{}: {name} is NaN or infinite on {entities}, where it is left absent",
                self.choice
            );
            self.context().warn(Code::NonFiniteValues, message);
            column.present = column.present.difference(&bad);
        }
        Ok(())
    }

    /// `3 cells (M1, M4, M5)`.
    fn some(&self, layout: &Layout, set: &EntitySet) -> String {
        let entity = layout.entity();
        format!("{} {entity}s ({})", set.len(), self.mesh.name_some(entity, set))
    }
}
