//! The points at which a new field is computed, and the loop that applies a law at each.

use std::collections::HashMap;
use std::sync::Arc;

use super::setting::Task;
use super::slopes::{Gradient, Rule, Slopes, ZERO};
use crate::compute::average::average;
use crate::compute::body::{Body, Continuum, Idealization, Part};
use crate::compute::convert::convert;
use crate::compute::draft::pour;
use crate::compute::element_axes::AtFolds;
use crate::compute::kernel;
use crate::compute::target::Target;
use crate::concept::layout::Shape;
use crate::concept::meaning::{Form, Nature, Structure};
use crate::concept::{
    Column, Entity, EntitySet, Field, Layout, Meaning, Mesh, Places, Plane, Tile,
};
use crate::element::{Family, Location, Quantity, check_option};
use crate::error::{Result, refuse};
use crate::warning::Code;

pub struct Points<'a> {
    pub task: Task<'a>,
    pub body: Body,
    pub continuum: Continuum,
    /// Always of Gauss points: a cell's nodes and its centre are families too.
    pub layout: Layout,
}

/// What a new field holds.
pub struct Outcome<'a, const SLOTS: usize> {
    pub quantity: &'a str,
    /// With the location, it names the option that lays such a field out.
    pub stem: &'a str,
    pub names: [&'a str; SLOTS],
    pub form: Form,
    pub nature: Nature,
    /// The slots that only the cells `deep` hold.
    pub across: &'a [usize],
    pub deep: &'a EntitySet,
}

#[derive(Default)]
struct Scratch {
    gradients: Vec<Gradient>,
    planes: Vec<Vec<f64>>,
    /// Room for the slots that the new field lacks.
    unwanted: Vec<Vec<f64>>,
}

impl<'a> Points<'a> {
    /// On all the region's continuum. `what` names the new field in messages: "a strain".
    pub fn new(task: Task<'a>, field: &Field, what: &str) -> Result<Self> {
        let (mesh, setting) = (field.mesh(), task.setting);
        let remembered = task.step.and_then(|(_, step)| step.model().cloned());
        let body = setting.body.or_model(field.layout.model().or(remembered));
        let continuum = body.continuum(mesh, &setting.region.cells(mesh)?)?;
        continuum.report_uncovered(task.context, mesh, what)?;
        let layout = lay_out(setting.location, mesh, &continuum.parts)?;
        Ok(Self { task, body, continuum, layout })
    }

    /// Leaves out the cells that are not among `holders`, and names them. They lack `what`.
    pub fn keep(&mut self, holders: &EntitySet, what: &str) -> Result<()> {
        let (mesh, lacking) = (self.layout.mesh.clone(), self.cells().difference(holders));
        if lacking.is_empty() {
            return Ok(());
        }
        let some = mesh.name_some(Entity::Cell, &lacking);
        if lacking.len() == self.cells().len() {
            let first = mesh.name_first(Entity::Cell, &lacking);
            refuse!(IncompleteField { Entity: first }, "cells {some} lack {what}");
        }
        let message = format!("{} cells ({some}) lack {what}, and get no value", lacking.len());
        self.task.context.warn(Code::ValuesDropped, message);
        self.continuum = self.body.continuum(&mesh, &self.cells().intersection(holders))?;
        self.layout = lay_out(self.task.setting.location, &mesh, &self.continuum.parts)?;
        Ok(())
    }

    /// Takes the Gauss points of a field that has its own on all the cells.
    pub fn follow(&mut self, field: &Field) {
        if self.task.setting.location == Location::GaussPoints
            && field.location() == Location::GaussPoints
        {
            let shape =
                |tile: Tile| (tile.entities, Shape { sub_points: 1, ..tile.block.shape.clone() });
            let shapes = field.places().tiles_of(self.cells()).map(shape);
            self.layout.places = Places::of_cells(self.mesh().topology(), shapes).into();
        }
    }

    pub fn mesh(&self) -> &Arc<Mesh> {
        &self.layout.mesh
    }

    pub fn cells(&self) -> &EntitySet {
        &self.continuum.cells
    }

    pub fn cells_of(&self, idealization: Idealization) -> EntitySet {
        let parts = self.continuum.parts.iter().filter(|part| part.idealization == idealization);
        EntitySet::from_ranges(parts.map(|part| part.cells.clone()))
    }

    /// A field's values at the points of some cells, which hold them. It has no other places.
    pub fn carry(&self, field: &Field, cells: &EntitySet) -> Result<Field> {
        let (context, is_nodal) = (self.task.context, field.location() == Location::Nodes);
        let field = if is_nodal { field.clone() } else { field.restricted_to(cells)? };
        let target = |location, source: &Layout| Target {
            source_layout: Some(source.clone()),
            ..Target::new(location, field.quantity, self.mesh())
        };
        let held = field.present();
        if let Some(tile) =
            field.places().tiles_of(&held).find(|tile| tile.block.shape.sub_points > 1)
        {
            let name = self.mesh().name(Entity::Cell, tile.entities.start);
            refuse!(
                Unsupported { Entity: name },
                "the field has sub-points in the solid cell {name}"
            );
        }
        let shapes = self
            .layout
            .places
            .tiles_of(cells)
            .map(|tile| (tile.entities, tile.block.shape.clone()));
        let part = Layout {
            places: Places::of_cells(self.mesh().topology(), shapes).into(),
            ..self.layout.clone()
        };
        let here = target(Location::GaussPoints, &part);
        if field.location() != Location::GaussPoints {
            return convert(context, &here, &field);
        }
        let is_alike = |tile: Tile| {
            let mut own = self.layout.places.tiles_in(tile.entities.clone());
            own.all(|own| own.block.shape == tile.block.shape)
        };
        if field.places().tiles_of(&held).all(is_alike) {
            return pour(context, &here, &field);
        }
        convert(context, &here, &convert(context, &target(Location::CellNodes, &part), &field)?)
    }

    /// Applies a law at each point, to the gradient there and to the values of some planes.
    pub fn apply<const INPUTS: usize, const SLOTS: usize>(
        &self,
        slopes: Option<&Slopes>,
        planes: [&Plane; INPUTS],
        outcome: &Outcome<SLOTS>,
        law: impl Fn(Idealization, &Gradient, [f64; INPUTS]) -> [f64; SLOTS] + Sync,
    ) -> Result<Field> {
        let present =
            |slot: usize| if outcome.across.contains(&slot) { outcome.deep } else { self.cells() };
        let slots: Vec<usize> = (0..SLOTS).filter(|&slot| !present(slot).is_empty()).collect();
        let kernel = |scratch: &mut Scratch, tile: &Tile, outs: &mut [&mut [f64]]| {
            scratch.planes.resize_with(INPUTS, Vec::new);
            scratch.unwanted.resize_with(SLOTS - slots.len(), Vec::new);
            for (part, own) in self.parts_in(tile) {
                self.differentiate(slopes, part, &own, &mut scratch.gradients)?;
                let mut buffers = planes.iter().zip(&mut scratch.planes);
                let inputs: [&[f64]; INPUTS] = std::array::from_fn(|_| {
                    buffers.next().map_or(&[][..], |(plane, buffer)| plane.read(&own, buffer))
                });
                let offsets = tile.offsets(own.entities.clone());
                let mut wanted = outs.iter_mut();
                let mut unwanted = scratch.unwanted.iter_mut();
                let outs: [&mut [f64]; SLOTS] = std::array::from_fn(|slot| {
                    let out = match slots.contains(&slot) {
                        true => wanted.next().map(|out| &mut out[offsets.clone()]),
                        false => unwanted.next().map(|room| {
                            room.resize(offsets.len(), 0.0);
                            &mut room[..]
                        }),
                    };
                    out.unwrap_or_default()
                });
                write_values(part.idealization, &scratch.gradients, inputs, outs, &law);
            }
            for (out, &slot) in outs.iter().zip(&slots) {
                kernel::check_finite(
                    &self.layout,
                    (outcome.names[slot], present(slot)),
                    tile,
                    out,
                )?;
            }
            Ok(())
        };
        let computed = kernel::fill(self.task.context, &self.layout.places, slots.len(), kernel)?;
        let columns = slots.iter().zip(computed).map(|(&slot, values)| {
            Column::new(outcome.names[slot], present(slot).clone(), Plane::Dense(values))
        });
        let structure = Structure::new(outcome.form, &outcome.names.map(str::to_owned))?;
        let structures = vec![Structure { nature: outcome.nature, ..structure }];
        let field =
            Field::new(Quantity::named(outcome.quantity)?, self.layout.clone(), columns.collect())?;
        Ok(Field { declared: Arc::new(Meaning { structures, ..Meaning::default() }), ..field })
    }

    /// Moves a field from these points to the location that they stand for.
    pub fn finish(&self, mut field: Field, stem: &str, location: Location) -> Result<Field> {
        let on_cells = if location == Location::Nodes { Location::CellNodes } else { location };
        let mut places = field.layout.places.clone();
        if on_cells != Location::GaussPoints {
            let mut blocks = places.blocks().to_vec();
            blocks.iter_mut().for_each(|block| block.shape.family = None);
            places = Places::from_blocks(blocks).into();
        }
        let mut shared = self.task.places.lock();
        let places =
            shared.take().filter(|known| known.blocks() == places.blocks()).unwrap_or(places);
        *shared = Some(places.clone());
        drop(shared);
        let elements = self.body.model.as_ref().map(|model| model.elements.clone());
        let option = Some(format!("{stem}_{on_cells}")).filter(|option| {
            elements.is_some() && location != Location::Cells && check_option(option).is_ok()
        });
        field.layout =
            Layout { location: on_cells, mesh: self.mesh().clone(), elements, option, places };
        match location {
            Location::Nodes => average(self.task.context, &field, AtFolds::Average),
            _ => Ok(field),
        }
    }

    /// [`apply`](Self::apply), then [`finish`](Self::finish) at the location that was asked for.
    pub fn compute<const INPUTS: usize, const SLOTS: usize>(
        &self,
        slopes: Option<&Slopes>,
        planes: [&Plane; INPUTS],
        outcome: &Outcome<SLOTS>,
        law: impl Fn(Idealization, &Gradient, [f64; INPUTS]) -> [f64; SLOTS] + Sync,
    ) -> Result<Field> {
        let field = self.apply(slopes, planes, outcome, law)?;
        self.finish(field, outcome.stem, self.task.setting.location)
    }

    /// A tile, cut where its cells are treated otherwise.
    pub fn parts_in<'t>(&'t self, tile: &'t Tile) -> impl Iterator<Item = (&'t Part, Tile<'t>)> {
        let (parts, cells) = (&self.continuum.parts, &tile.entities);
        let first = parts.partition_point(|part| part.cells.end <= cells.start);
        let parts = parts[first..].iter().take_while(|part| part.cells.start < cells.end);
        parts.map(|part| {
            (
                part,
                tile.block.tile(part.cells.start.max(cells.start)..part.cells.end.min(cells.end)),
            )
        })
    }

    fn differentiate(
        &self,
        slopes: Option<&Slopes>,
        part: &Part,
        tile: &Tile,
        out: &mut Vec<Gradient>,
    ) -> Result<()> {
        out.resize(tile.places.len(), ZERO);
        let Some(slopes) = slopes else { return Ok(()) };
        let at_nodes = matches!(self.task.setting.location, Location::Nodes | Location::CellNodes);
        let rule = Rule {
            points: tile.block.shape.family.as_ref().unwrap_or(&part.family),
            inner: at_nodes.then_some(&part.family),
            idealization: part.idealization,
        };
        slopes.on(tile, rule, out)
    }
}

fn write_values<const INPUTS: usize, const SLOTS: usize>(
    idealization: Idealization,
    gradients: &[Gradient],
    mut inputs: [&[f64]; INPUTS],
    mut outs: [&mut [f64]; SLOTS],
    law: &impl Fn(Idealization, &Gradient, [f64; INPUTS]) -> [f64; SLOTS],
) {
    // One length for all spares the checks. An array's `map` would not be inlined.
    for input in &mut inputs {
        *input = &input[..gradients.len()];
    }
    for out in &mut outs {
        *out = &mut std::mem::take(out)[..gradients.len()];
    }
    for (at, gradient) in gradients.iter().enumerate() {
        let mut own = [0.0; INPUTS];
        for slot in 0..INPUTS {
            own[slot] = inputs[slot][at];
        }
        let values = law(idealization, gradient, own);
        for slot in 0..SLOTS {
            outs[slot][at] = values[slot];
        }
    }
}

fn lay_out(location: Location, mesh: &Arc<Mesh>, parts: &[Part]) -> Result<Layout> {
    let (mut families, mut shapes) = (HashMap::new(), Vec::with_capacity(parts.len()));
    for part in parts {
        let cell_type = part.family.cell_type;
        let family = match (location, families.get(&cell_type)) {
            (Location::GaussPoints, _) => part.family.clone(),
            (_, Some(known)) => Arc::clone(known),
            (_, None) => {
                let points = match location {
                    Location::Cells => vec![cell_type.centre()],
                    _ => cell_type.reference_nodes().to_vec(),
                };
                let weights = vec![0.0; points.len()];
                let family = Family::custom(cell_type, location.prefix(), points, weights)?;
                families.entry(cell_type).or_insert(family).clone()
            }
        };
        shapes.push((part.cells.clone(), Shape::gauss_points(family)));
    }
    Ok(Layout::without_model(
        Location::GaussPoints,
        mesh,
        Places::of_cells(mesh.topology(), shapes),
    ))
}
