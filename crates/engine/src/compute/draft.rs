//! A field in the making: values are written in order, then poured into the target's layout.

use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;

use super::compose::{Recipe, Value, Write, complex_product, compose};
use super::function_table::FunctionTable;
use super::plane_view::PlaneView;
use super::target::{Room, Target};
use crate::concept::numbering::Numbered;
use crate::concept::{Column, Entity, EntitySet, Field, Layout};
use crate::context::Context;
use crate::element::Scalar;
use crate::error::{Result, first_few, refuse};
use crate::warning::Code;

/// Nothing is computed before [`finish`](Self::finish), which passes once over each column.
pub struct Draft<'a> {
    target: &'a Target,
    strokes: IndexMap<String, Vec<Stroke<'a>>>,
}

/// Values for one component on some entities.
pub struct Stroke<'a> {
    pub entities: EntitySet,
    pub ink: Ink<'a>,
    /// Real and imaginary parts.
    pub factor: [f64; 2],
    /// Adds to what is there instead of replacing it.
    pub accumulate: bool,
}

#[derive(Clone, Copy)]
pub enum Ink<'a> {
    /// Real and imaginary parts.
    Constant([f64; 2]),
    Column(&'a Layout, &'a Column),
}

impl<'a> Stroke<'a> {
    pub fn new(entities: EntitySet, ink: Ink<'a>) -> Self {
        Self { entities, ink, factor: [1.0, 0.0], accumulate: false }
    }
}

/// Gives a field the target's layout, as the last step of every operation does: values that have
/// no room are dropped, and holes are refused or filled with zeros.
pub fn pour(context: &dyn Context, target: &Target, field: &Field) -> Result<Field> {
    let mut draft = Draft::new(target);
    let mut functions = FunctionTable::new()?;
    let columns = functions.adopt(context, field)?;
    for column in columns.iter() {
        let ink = Ink::Column(&field.layout, column);
        draft.write(&column.name, Stroke::new(column.present.clone(), ink))?;
    }
    Ok(draft.finish(context, functions)?.meaning_as(field))
}

impl<'a> Draft<'a> {
    pub fn new(target: &'a Target) -> Self {
        Self { target, strokes: IndexMap::new() }
    }

    pub fn write(&mut self, component: &str, stroke: Stroke<'a>) -> Result<()> {
        let quantity = self.target.field_type.quantity;
        quantity.check(component)?;
        if stroke.entities.is_empty() {
            return Ok(());
        }
        let strokes = self.strokes.entry(component.to_owned()).or_default();
        let functions = quantity.scalar() == Scalar::Function;
        let overlaps =
            |earlier: &Stroke| !earlier.entities.intersection(&stroke.entities).is_empty();
        if functions && stroke.accumulate && strokes.iter().any(overlaps) {
            refuse!(TypeMismatch, "functions cannot be added (CUMUL): {component} already has one");
        }
        strokes.push(stroke);
        Ok(())
    }

    pub fn finish(self, context: &dyn Context, functions: FunctionTable) -> Result<Field> {
        let (target, quantity) = (self.target, self.target.field_type.quantity);
        let mut room = target.room()?;
        self.add_sub_points(&mut room.layout)?;
        let held = self.held(&room);
        self.warn_of_dropped_values(context, &room, &held);

        let (mut recipes, mut holes, mut filled) = (Vec::new(), Vec::new(), Vec::new());
        for (name, present) in &held {
            let strokes = self.strokes.get(name).map_or(&[][..], Vec::as_slice);
            let (writes, complete) = self.plan(context, &room.layout, present, strokes)?;
            let hole = present.difference(&complete);
            filled.push(still_filled(strokes, present).union(&hole));
            if !hole.is_empty() {
                holes.push((name.as_str(), hole));
            }
            let parts =
                writes.into_iter().take(1 + usize::from(quantity.scalar() == Scalar::Complex));
            recipes.extend(parts.map(|writes| Recipe { name, present: present.clone(), writes }));
        }
        if !holes.is_empty() && !target.fill_with_zero {
            let (layout, entity) = (&room.layout, room.layout.entity());
            let lacking = EntitySet::union_of(holes.iter().map(|(_, hole)| hole));
            let (component, hole) = &holes[0];
            refuse!(
                IncompleteField {
                    Entity: layout.mesh.name_first(entity, hole),
                    Component: component
                },
                "the field ({}) has no {} on {} of {} {entity}s ({}). Assign them, or set \
                 fill_with_zero (PROL_ZERO='OUI').",
                target.field_type,
                first_few(holes.iter().map(|(name, _)| name)),
                lacking.len(),
                EntitySet::union_of(held.values()).len(),
                layout.mesh.name_some(entity, &lacking)
            );
        }

        let mut columns = compose(context, &room.layout, quantity.scalar(), recipes)?;
        columns.iter_mut().zip(filled).for_each(|(column, filled)| column.filled = filled);
        let mut field = Field::new(quantity, room.layout, columns)?;
        if quantity.scalar() == Scalar::Function {
            field.functions = functions.into_functions().collect();
        }
        field.numbered = target.like.as_ref().and_then(|like| like.numbering()).map(|numbering| {
            let zeros: crate::concept::Buffer<f64> = vec![0.0; numbering.lagrange.len()].into();
            let lagrange_imaginary = (quantity.scalar() == Scalar::Complex).then(|| zeros.clone());
            Numbered { numbering: numbering.clone(), lagrange: zeros, lagrange_imaginary }
        });
        Ok(field)
    }

    /// A cell takes the sub-points of what is written to it, or those that the target gives.
    fn add_sub_points(&self, layout: &mut Layout) -> Result<()> {
        let sources = || {
            self.strokes.values().flatten().filter_map(|stroke| match stroke.ink {
                Ink::Column(source, _) => Some((&stroke.entities, &source.places)),
                Ink::Constant(_) => None,
            })
        };
        let inherits = sources().any(|(_, places)| places.has_sub_points());
        let (mesh, topology) = (&layout.mesh, layout.mesh.topology());
        if let Some(characteristics) = &self.target.sub_points {
            if inherits {
                refuse!(FailedPrecondition, "the field has sub-points already (AFFE_SP)");
            }
            let count = |cell| characteristics.sub_points(cell);
            layout.places = Arc::new(layout.places.with_sub_points(topology, count));
        } else if inherits {
            if !self.target.is_on_elements() {
                refuse!(TypeMismatch, "a field {} has no sub-points", self.target.field_type);
            }
            let mut counts = vec![0; mesh.cell_count()];
            for tile in sources().flat_map(|(cells, places)| places.tiles_of(cells)) {
                let count = tile.block.shape.sub_points;
                if let Some(cell) =
                    tile.entities.clone().find(|&c| ![0, count].contains(&counts[c]))
                {
                    let (name, other) = (mesh.name(Entity::Cell, cell), counts[cell]);
                    refuse!(
                        TypeMismatch { Entity: name },
                        "cell {name} has {other} sub-points in one piece, {count} in another"
                    );
                }
                counts[tile.entities].fill(count);
            }
            let count = |cell: usize| counts[cell].max(1);
            layout.places = Arc::new(layout.places.with_sub_points(topology, count));
        }
        Ok(())
    }

    /// The entities that hold each component in the end.
    fn held(&self, room: &Room) -> IndexMap<String, EntitySet> {
        let mut held: IndexMap<String, EntitySet> = room.required.iter().cloned().collect();
        let mut add = |name: &str, set: &EntitySet| {
            let known = held.entry(name.to_owned()).or_default();
            *known = known.union(set);
        };
        let given = |name: &str| {
            EntitySet::union_of(self.strokes.get(name).into_iter().flatten().map(|s| &s.entities))
        };
        if !room.open.is_empty() {
            self.strokes.keys().for_each(|name| add(name, &given(name).intersection(&room.open)));
        }
        if !room.numbered.is_empty() {
            let quantity = self.target.field_type.quantity;
            let highest = self.strokes.keys().filter_map(|name| quantity.position(name)).max();
            let mut cells = EntitySet::default();
            for name in
                (2..=highest.map_or(0, |position| position + 1)).rev().map(|n| format!("V{n}"))
            {
                cells = cells.union(&given(&name).intersection(&room.numbered));
                add(&name, &cells);
            }
            add("V1", &room.numbered);
        }
        held.retain(|_, set| !set.is_empty());
        held
    }

    /// Cells that have no place at all are passed over in silence, as skin is when a stress is
    /// assigned everywhere, unless they were all that a value was meant for.
    fn warn_of_dropped_values(
        &self,
        context: &dyn Context,
        room: &Room,
        held: &IndexMap<String, EntitySet>,
    ) {
        let (nowhere, target) = (EntitySet::default(), self.target);
        let is_plane_z = |name: &str| {
            name == "Z"
                && target.field_type.quantity.name() == "GEOM_R"
                && target.mesh.dimension() == 2
        };
        let mut dropped = Vec::new();
        for (name, strokes) in self.strokes.iter().filter(|(name, _)| !is_plane_z(name)) {
            let held = held.get(name).unwrap_or(&nowhere);
            for stroke in strokes {
                let mut lost = stroke.entities.difference(held);
                if lost.len() < stroke.entities.len() {
                    lost = lost.intersection(room.layout.places.covered());
                }
                if let Ink::Column(_, column) = stroke.ink {
                    lost = lost.difference(&column.filled);
                }
                dropped.extend((!lost.is_empty()).then_some((name, lost)));
            }
        }
        if !dropped.is_empty() {
            let entity = room.layout.entity();
            let lost = EntitySet::union_of(dropped.iter().map(|(_, lost)| lost));
            let message = format!(
                "the field ({}) has no room for {} on {} {entity}s ({}): those values are dropped",
                target.field_type,
                first_few(dropped.iter().map(|(name, _)| name).dedup()),
                lost.len(),
                target.mesh.name_some(entity, &lost)
            );
            context.warn(Code::ValuesDropped, message);
        }
    }

    /// One component's real and imaginary writes, and the entities that get all their points.
    fn plan(
        &self,
        context: &dyn Context,
        layout: &Layout,
        present: &EntitySet,
        strokes: &[Stroke<'a>],
    ) -> Result<([Vec<Write<'a>>; 2], EntitySet)> {
        let (mut all, mut complete) = ([Vec::new(), Vec::new()], Vec::new());
        for stroke in strokes {
            let entities = stroke.entities.intersection(present);
            let (values, whole) = match stroke.ink {
                Ink::Constant(parts) => (parts.map(Value::Constant), entities.clone()),
                Ink::Column(from, column) => {
                    let source = PlaneView::new(from, &column.values, layout);
                    let misfit = source.misfit(layout, &entities)?;
                    let some = |cells| layout.mesh.name_some(Entity::Cell, cells);
                    if !misfit.more.is_empty() {
                        let cells = some(&misfit.more);
                        refuse!(
                            TypeMismatch {
                                Entity: layout.mesh.name_first(Entity::Cell, &misfit.more)
                            },
                            "a piece has more points than the new field on cells {cells}"
                        );
                    }
                    let mut value: fn(PlaneView<'a>) -> Value<'a> = Value::Whole;
                    if !misfit.fewer.is_empty() {
                        value = Value::Partial;
                        let message = format!(
                            "a piece has fewer points than the new field on cells {}: they are \
                             matched by number, and the rest get nothing from it",
                            some(&misfit.fewer)
                        );
                        context.warn(Code::FewerPoints, message);
                    }
                    let imaginary = column.imaginary.as_ref();
                    let imaginary = imaginary
                        .map_or(Value::Constant(0.0), |plane| value(PlaneView { plane, ..source }));
                    ([value(source), imaginary], entities.difference(&misfit.fewer))
                }
            };
            let write =
                Write { entities, value: values[0], scale: 1.0, accumulate: stroke.accumulate };
            for (all, writes) in all.iter_mut().zip(complex_product(&write, values, stroke.factor))
            {
                all.extend(writes);
            }
            complete.push(whole);
        }
        Ok((all, EntitySet::union_of(&complete)))
    }
}

/// Where the strokes leave nothing but zeros that filled holes in their own fields.
fn still_filled(strokes: &[Stroke], present: &EntitySet) -> EntitySet {
    let fill = |stroke: &Stroke| match stroke.ink {
        Ink::Column(_, column) => column.filled.intersection(&stroke.entities),
        Ink::Constant(_) => EntitySet::default(),
    };
    let (mut filled, mut given) = (EntitySet::default(), EntitySet::default());
    if strokes.iter().all(|stroke| fill(stroke).is_empty()) {
        return filled;
    }
    for stroke in strokes {
        let zeros = fill(stroke);
        given = if stroke.accumulate { given } else { given.difference(&zeros) };
        given = given.union(&stroke.entities.difference(&zeros));
        filled = filled.union(&zeros);
    }
    filled.difference(&given).intersection(present)
}
