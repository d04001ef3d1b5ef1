//! Where imported values sit: at a model's places, or at the file's own.

use std::sync::Arc;

use itertools::Itertools;

use super::place::Placing;
use crate::contents::{Patch, Points};
use engine::concept::layout::Shape;
use engine::concept::model::Slots;
use engine::concept::{EntitySet, Layout, Places};
use engine::element::{Family, FieldType, Location};
use engine::error::{Result, first_few, refuse};
use engine::warning::Code;

/// How near, in the reference cell, a file's Gauss point must be to one of ours to be it.
const SAME_POINT: f64 = 1e-3;

impl Placing<'_> {
    /// With the model's room for each component, if the model gave the layout.
    pub(super) fn layout(
        &self,
        location: Location,
        patches: &[Patch],
        given: &EntitySet,
    ) -> Result<(Layout, Option<Arc<Slots>>)> {
        let (mesh, choice) = (self.mesh, self.choice);
        let model = match (location, &self.to.model) {
            (Location::Nodes, _) => return Ok((Layout::nodes(mesh), None)),
            (Location::Regions, _) if patches.iter().any(|patch| patch.sub_points > 1) => {
                refuse!(TypeMismatch, "it has sub-points, which a field on regions cannot hold")
            }
            (Location::Regions, _) => return Ok((Layout::regions(mesh), None)),
            (_, None) => return Ok((self.own_layout(location, patches)?, None)),
            (_, Some(model)) => model,
        };
        // Equivalent stresses, for one, are laid out by the option that bears their name.
        let field_type = FieldType { location, quantity: choice.quantity };
        let tried = [None, Some(choice.short_name.as_str())]
            .map(|option| Ok((option, model.slots(field_type, option)?)));
        let lacking = |slots: &Slots| {
            choice.components.iter().filter(|name| room(slots, name).is_empty()).collect_vec()
        };
        let unserved = |slots: &Slots| {
            let rooms = choice.components.iter().map(|name| room(slots, name)).collect_vec();
            given.difference(&EntitySet::union_of(&rooms)).len()
        };
        let best =
            tried.iter().flatten().min_by_key(|(_, slots)| (lacking(slots).len(), unserved(slots)));
        let (option, slots) = match best {
            Some((option, slots)) if choice.is_typed || lacking(slots).is_empty() => {
                (*option, slots.clone())
            }
            None if choice.is_typed => tried[0].clone()?,
            _ => {
                let message = format!(
                    "the model has no room for {choice} ({field_type}), which keeps the file's points"
                );
                self.context().warn(Code::ModelNotUsed, message);
                return Ok((self.own_layout(location, patches)?, None));
            }
        };
        let lacking = lacking(&slots);
        let message =
            format!("the model's elements hold no {} in a field {field_type}", first_few(&lacking));
        if lacking.len() == choice.components.len() {
            refuse!(UnknownComponent, "{message}");
        } else if !lacking.is_empty() {
            self.context().warn(Code::ValuesDropped, format!("{choice}: {message}"));
        }
        let (elements, option) = (Some(model.elements.clone()), option.map(str::to_owned));
        let places = self.with_sub_points(&slots.places, patches);
        Ok((Layout { location, mesh: mesh.clone(), elements, option, places }, Some(slots)))
    }

    /// A model does not know its sub-points, so they are the file's.
    fn with_sub_points(&self, places: &Arc<Places>, patches: &[Patch]) -> Arc<Places> {
        let mut runs = Vec::new();
        for patch in patches.iter().filter(|patch| patch.sub_points > 1) {
            runs.extend(patch.entities.iter().map(|run| (run, patch.sub_points)));
        }
        if runs.is_empty() {
            return places.clone();
        }
        runs.sort_by_key(|(run, _)| run.start);
        let count = |cell: usize| {
            let next = runs.get(runs.partition_point(|(run, _)| run.end <= cell));
            next.filter(|(run, _)| run.contains(&cell)).map_or(1, |(_, count)| *count)
        };
        Arc::new(places.with_sub_points(self.mesh.topology(), count))
    }

    fn own_layout(&self, location: Location, patches: &[Patch]) -> Result<Layout> {
        let topology = self.mesh.topology();
        let mut shapes = Vec::new();
        for patch in patches {
            let Some(first) = patch.entities.first() else { continue };
            let shape = match (&patch.points, location) {
                (Points::Gauss(family), Location::GaussPoints) => {
                    Shape::gauss_points(catalogued(family))
                }
                (_, Location::GaussPoints) => {
                    let cell_type = topology.cell_type(first.start);
                    if patch.points.count() > 1 {
                        refuse!(
                            Unsupported,
                            "the file does not say where its Gauss points are: give a model, or read it at another location"
                        );
                    }
                    let volume = cell_type.family().weights.iter().sum();
                    Shape::gauss_points(catalogued(&Family::custom(
                        cell_type,
                        "CENTRE",
                        vec![cell_type.centre()],
                        vec![volume],
                    )?))
                }
                (points, _) => Shape::points(points.count()),
            };
            let shape = Shape { sub_points: patch.sub_points, ..shape };
            shapes.extend(patch.entities.iter().map(|run| (run.clone(), shape.clone())));
        }
        shapes.sort_by_key(|(run, _)| run.start);
        Ok(self.shared(Layout::without_model(
            location,
            self.mesh,
            Places::of_cells(topology, shapes),
        )))
    }

    /// Steps share equal places, and so what an operation finds out about those.
    fn shared(&self, layout: Layout) -> Layout {
        let mut layouts = self.importer.layouts.borrow_mut();
        let key = (self.choice.entry.key.clone(), layout.location);
        let last = layouts.entry(key).or_insert_with(|| layout.clone());
        if !Arc::ptr_eq(&last.mesh, &layout.mesh) || last.places.blocks() != layout.places.blocks()
        {
            *last = layout;
        }
        last.clone()
    }
}

/// The cells where a model has room for a component.
pub fn room(slots: &Slots, component: &str) -> EntitySet {
    EntitySet::union_of(
        [&slots.numbered, &slots.open].into_iter().chain(slots.listed.get(component)),
    )
}

/// The catalogue's family that has the same points, in any order, or else the file's own.
fn catalogued(family: &Arc<Family>) -> Arc<Family> {
    let same =
        Family::all(family.cell_type).iter().filter(|known| match_points(family, known).is_some());
    same.min_by_key(|known| known.name != family.name).unwrap_or(family).clone()
}

/// For each of the points of `theirs`, the one of `ours` that it is.
pub fn match_points(theirs: &Family, ours: &Family) -> Option<Vec<usize>> {
    if theirs == ours {
        return Some((0..ours.len()).collect());
    }
    (theirs.len() == ours.len()).then_some(())?;
    let is_near =
        |a: &[f64; 3], b: &[f64; 3]| a.iter().zip(b).all(|(a, b)| (a - b).abs() <= SAME_POINT);
    let order = theirs
        .points
        .iter()
        .map(|point| ours.points.iter().position(|known| is_near(point, known)));
    order.collect::<Option<Vec<_>>>().filter(|order| order.iter().all_unique())
}
