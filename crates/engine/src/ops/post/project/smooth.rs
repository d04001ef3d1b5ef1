//! Chooses the points of a smooth projection.

use std::sync::Arc;

use super::Finder;
use super::PointMap;
use super::far::{self, Boxes, Outliers};
use crate::compute::kernel;
use crate::compute::mapping::smooth::{Cloud, Standing};
use crate::compute::mapping::sparse;
use crate::compute::positions::positions;
use crate::concept::weights::{Cover, Linear, Rule};
use crate::concept::{Buffer, Entity, EntitySet, Layout};
use crate::element::Location;
use crate::error::{Result, refuse};
use crate::geometry::locate::of_dimension;
use crate::geometry::point_tree::{Item, PointTree};
use crate::geometry::vector::{Vector, bounds};
use crate::tasks;

/// The points of one pair's source, and where its targets are.
struct Zone {
    points: Vec<Item>,
    targets: EntitySet,
    positions: [Buffer<f64>; 3],
}

impl Finder<'_> {
    pub(super) fn smooth(
        &self,
        source: &Layout,
        held: &EntitySet,
        room: &Layout,
    ) -> Result<(Rule, Cover)> {
        if source.location == Location::CellNodes {
            refuse!(
                Unsupported,
                "a smooth projection needs one value at each point: average the field at the nodes first"
            );
        }
        let (entity, mut used) = (source.entity(), EntitySet::default());
        let all = self.targets(entity).intersection(room.places.covered());
        let zones = self.each_pair(|pair| {
            let sources = self.sources(pair, entity, held)?;
            let Some(first) = sources.iter().next() else {
                refuse!(IncompleteField, "no chosen {entity} of the source holds the field");
            };
            let mut targets = pair.target.select(&room.mesh, entity)?.intersection(&all);
            if entity == Entity::Cell && room.elements.is_none() {
                // Values on faces go to faces, if there are any.
                let dimension = source.mesh.topology().cell_type(first).dimension();
                let alike = of_dimension(&room.mesh, &targets, Some(dimension));
                targets =
                    if alike.is_empty() { of_dimension(&room.mesh, &targets, None) } else { alike };
            }
            used = used.union(&sources);
            let from = self.mapped(source, &sources, &pair.source_map)?;
            let positions = self.mapped(room, &targets, &pair.target_map)?;
            let points = Vec::from_iter(points_of(source, &sources, &from));
            let boxes = Boxes {
                source: bounds(points.iter().map(|&(point, _)| point)),
                target: bounds(points_of(room, &targets, &positions).map(|(point, _)| point)),
                is_cloud: true,
            };
            boxes.warn_if_far_off(self.context, self.search);
            Ok(Zone { points, targets, positions })
        })?;
        let reach = self.search.max_distance.unwrap_or(f64::INFINITY);
        let is_stray = |standing: Standing| standing.is_none_or(|own| self.search.is_far(own));
        let (mut asked, mut parts) = (EntitySet::default(), Vec::new());
        // A later pair overrides an earlier one.
        for Zone { points, targets, positions } in zones.into_iter().rev() {
            let own = targets.difference(&asked);
            let (cloud, tree) = tasks::join(
                || Cloud::new(points),
                || PointTree::new(points_of(room, &own, &positions)),
            );
            parts.extend(cloud.weigh(self.context, &tree, reach, is_stray)?);
            asked = asked.union(&own);
        }
        let rows = Vec::from_iter(parts.iter().map(|part| &part.rows));
        let numbers = parts.iter().flat_map(|part| &part.places).map(|&place| place as usize);
        let matrix = sparse::assemble(self.context, room.places.len(), &rows, numbers)?;
        let mut strays = Vec::from_iter(parts.into_iter().flat_map(|part| part.strays));
        strays.sort_unstable_by_key(|&(place, _)| place);
        let missed = strays.iter().filter(|(_, standing)| standing.is_none());
        let missed = missed.map(|&(place, _)| room.places.locate(place as usize).0 as u32);
        let missed = EntitySet::from_members(&missed.collect::<Vec<_>>());
        let (mut outliers, mut strays) =
            (Outliers::new(self.search), strays.into_iter().peekable());
        for place in room.places.tiles_of(&asked).flat_map(|tile| tile.places) {
            let stray = strays.next_if(|&(own, _)| own as usize == place);
            outliers
                .see(|| room.places.locate(place).0, stray.map_or(Some((0.0, false)), |own| own.1));
        }
        outliers.warn(self.context, room, far::OF_TARGET, "their values are extrapolated");
        let reached = asked.difference(&missed);
        let source_cells = match entity {
            Entity::Node => source.mesh.topology().cells_within(&used),
            Entity::Cell => used,
        };
        let cover = Cover {
            source_cells: source_cells.intersection(&self.setting.source_cells),
            support: room.mesh.clone(),
            target_cells: self.targets(Entity::Cell),
            of_source: None,
            of_target: outliers.share_within(),
        };
        let places = Arc::clone(&room.places);
        let linear = Linear { places, reached, matrix, mass: None, areas: None, is_curved: false };
        Ok((Rule::Linear(linear), cover))
    }

    fn mapped(
        &self,
        layout: &Layout,
        entities: &EntitySet,
        map: &PointMap,
    ) -> Result<[Buffer<f64>; 3]> {
        let context = self.context;
        let [x, y, z] =
            positions(context, layout)?.map(|axis| kernel::dense(context, &layout.places, &axis));
        map.apply(context, (layout, entities), &[x?, y?, z?])
    }
}

fn point(positions: &[Buffer<f64>; 3], place: usize) -> Vector {
    positions.each_ref().map(|axis| axis[place])
}

fn points_of<'a>(
    layout: &'a Layout,
    entities: &'a EntitySet,
    positions: &'a [Buffer<f64>; 3],
) -> impl Iterator<Item = Item> {
    let places = layout.places.tiles_of(entities).flat_map(|tile| tile.places);
    places.map(|place| (point(positions, place), place as u32))
}
