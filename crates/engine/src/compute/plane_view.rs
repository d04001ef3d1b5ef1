//! Reads a plane of one layout at the places of another.

use std::ops::Range;

use crate::concept::{Entity, EntitySet, Layout, Plane, Tile};
use crate::element::Location;
use crate::error::{Result, refuse};

/// Points are matched by their number, with no interpolation. A value a cell goes to all of the
/// cell's points, and a value a point to all of its sub-points.
#[derive(Clone, Copy)]
pub struct PlaneView<'a> {
    pub layout: &'a Layout,
    pub plane: &'a Plane,
    /// Whether its places are those that it is read at.
    pub aligned: bool,
}

/// The cells where a source has fewer points than the layout that reads it, and more.
#[derive(Default)]
pub struct Misfit {
    pub fewer: EntitySet,
    pub more: EntitySet,
}

impl<'a> PlaneView<'a> {
    pub fn new(layout: &'a Layout, plane: &'a Plane, reader: &Layout) -> Self {
        Self { layout, plane, aligned: layout.places.matches(&reader.places) }
    }

    fn has_one_value_a_cell(&self) -> bool {
        matches!(self.layout.location, Location::Regions | Location::Cells)
    }

    /// Compares the two layouts on `cells`. Sub-points that cannot be matched are refused.
    pub fn misfit(&self, reader: &Layout, cells: &EntitySet) -> Result<Misfit> {
        if self.aligned {
            return Ok(Misfit::default());
        }
        let (mut fewer, mut more) = (Vec::new(), Vec::new());
        for block in reader.places.blocks() {
            for tile in self.layout.places.tiles_in(block.entities.clone()) {
                let (has, needs) = (&tile.block.shape, &block.shape);
                if has.sub_points != 1
                    && has.sub_points != needs.sub_points
                    && let Some(run) = cells.runs_in(tile.entities.clone()).next()
                {
                    let cell = reader.mesh.name(Entity::Cell, run.start);
                    let (has, needs) = (has.sub_points, needs.sub_points);
                    refuse!(
                        TypeMismatch { Entity: cell },
                        "cell {cell} has {has} sub-points in one field, {needs} in another"
                    );
                }
                if has.points > needs.points {
                    more.push(tile.entities);
                } else if has.points < needs.points && !self.has_one_value_a_cell() {
                    fewer.push(tile.entities);
                }
            }
        }
        let among = |ranges| EntitySet::from_ranges(ranges).intersection(cells);
        Ok(Misfit { fewer: among(fewer), more: among(more) })
    }

    /// Its values for a tile, if they are stored in just that order.
    #[inline]
    pub fn borrow(&self, tile: &Tile) -> Option<&'a [f64]> {
        match self.plane {
            Plane::Dense(values) if self.aligned => Some(&values[tile.places.clone()]),
            _ => None,
        }
    }

    /// Calls `store` with each item of `out` and its value. `out` has the places of `entities`,
    /// which lie in `tile`. Points that the source lacks are left alone.
    #[inline(always)]
    pub fn visit(
        &self,
        tile: &Tile,
        entities: Range<usize>,
        out: &mut [f64],
        store: impl Fn(&mut f64, f64),
    ) {
        let run = tile.block.tile(entities);
        if let Some(values) = self.borrow(&run) {
            return out.iter_mut().zip(values).for_each(|(slot, &value)| store(slot, value));
        }
        let (needs, spread) = (&run.block.shape, self.has_one_value_a_cell());
        for part in self.layout.places.tiles_in(run.entities.clone()) {
            let has = &part.block.shape;
            let cells = out[run.offsets(part.entities.clone())].chunks_exact_mut(run.block.width());
            let starts = part.places.clone().step_by(part.block.width());
            for ((entity, start), cell) in part.entities.zip(starts).zip(cells) {
                if spread && has.sub_points == 1 {
                    let value = self.plane.at(entity, start);
                    cell.iter_mut().for_each(|slot| store(slot, value));
                    continue;
                }
                let points = if spread { needs.points } else { needs.points.min(has.points) };
                for (point, slots) in
                    cell.chunks_exact_mut(needs.sub_points).take(points).enumerate()
                {
                    let first = if spread { start } else { start + point * has.sub_points };
                    for (sub_point, slot) in slots.iter_mut().enumerate() {
                        let place = if has.sub_points == 1 { first } else { first + sub_point };
                        store(slot, self.plane.at(entity, place));
                    }
                }
            }
        }
    }
}
