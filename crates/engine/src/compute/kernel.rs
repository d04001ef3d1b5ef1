//! Runs a kernel over all places, tile by tile, on the thread pool.
//!
//! Tiles depend on the places alone, so no result depends on the number of threads.

use crate::concept::{Buffer, BufferMut, EntitySet, Layout, Places, Plane, Tile};
use crate::context::Context;
use crate::error::{Result, refuse};
pub use crate::tasks::run_tasks;

/// Places in a tile: long enough for the prefetcher, and a dozen columns still fit the second-level
/// cache.
pub const TILE: usize = 4096;
/// Places in one task of the pool: enough to hide its cost, and few enough to share work evenly.
const TASK: usize = 4 * TILE;

/// Makes `count` columns. The kernel gets a scratch value of its own, a tile, and that tile's
/// part of each column, all of which it must write. Of several errors, the first place's wins.
pub fn fill<S: Default>(
    context: &dyn Context,
    places: &Places,
    count: usize,
    kernel: impl Fn(&mut S, &Tile, &mut [&mut [f64]]) -> Result<()> + Sync,
) -> Result<Vec<Buffer<f64>>> {
    let mut columns = unfilled(context, places, count)?;
    update(context, places, &mut columns, kernel)?;
    Ok(columns.into_iter().map(BufferMut::freeze).collect())
}

/// Columns for [`update`], whose first pass must write all of each.
pub fn unfilled(
    context: &dyn Context,
    places: &Places,
    count: usize,
) -> Result<Vec<BufferMut<f64>>> {
    context.allocate_columns(places.len(), count)
}

/// As [`fill`], over columns that are there already.
pub fn update<S: Default>(
    context: &dyn Context,
    places: &Places,
    columns: &mut [BufferMut<f64>],
    kernel: impl Fn(&mut S, &Tile, &mut [&mut [f64]]) -> Result<()> + Sync,
) -> Result<()> {
    let run = |tiles: &[Tile], mut rest: Vec<&mut [f64]>| {
        let mut scratch = S::default();
        let mut parts = Vec::with_capacity(rest.len());
        for tile in tiles {
            parts.clear();
            parts
                .extend(rest.iter_mut().filter_map(|rest| rest.split_off_mut(..tile.places.len())));
            kernel(&mut scratch, tile, &mut parts)?;
        }
        Ok(())
    };
    update_by_tasks(context, places, columns, &run)
}

type Task<'a> = dyn Fn(&[Tile], Vec<&mut [f64]>) -> Result<()> + Sync + 'a;

/// The part of [`update`] that is compiled once for all kernels.
fn update_by_tasks(
    context: &dyn Context,
    places: &Places,
    columns: &mut [BufferMut<f64>],
    run: &Task,
) -> Result<()> {
    if columns.is_empty() {
        return Ok(());
    }
    let tiles: Vec<Tile> = places.tiles(TILE).collect();
    let mut rest: Vec<&mut [f64]> = columns.iter_mut().map(|column| &mut column[..]).collect();
    let tasks: Vec<(&[Tile], Vec<&mut [f64]>)> = tiles
        .chunk_by(|a, b| a.places.start / TASK == b.places.start / TASK)
        .map(|tiles| {
            let size: usize = tiles.iter().map(|tile| tile.places.len()).sum();
            (tiles, rest.iter_mut().filter_map(|rest| rest.split_off_mut(..size)).collect())
        })
        .collect();
    run_tasks(context, tasks, |(tiles, parts)| run(tiles, parts)).map(drop)
}

/// A plane with one stored value a place, for kernels that gather.
pub fn dense(context: &dyn Context, places: &Places, plane: &Plane) -> Result<Buffer<f64>> {
    if let Plane::Dense(values) = plane {
        return Ok(values.clone());
    }
    let mut columns = fill(context, places, 1, |(), tile, out| {
        plane.copy_to(tile, out[0]);
        Ok(())
    })?;
    Ok(columns.remove(0))
}

/// Applies a function to each value of a plane. Constants stay constants.
pub fn map(
    context: &dyn Context,
    places: &Places,
    plane: &Plane,
    function: impl Fn(f64) -> f64 + Sync,
) -> Result<Plane> {
    Ok(match plane {
        Plane::Uniform(value) => Plane::Uniform(function(*value)),
        Plane::Regions(regions) => Plane::Regions(
            regions.iter().map(|(set, value)| (set.clone(), function(*value))).collect(),
        ),
        Plane::Dense(values) => {
            let mut columns = fill(context, places, 1, |(), tile, out| {
                let pairs = out[0].iter_mut().zip(&values[tile.places.clone()]);
                pairs.for_each(|(slot, &value)| *slot = function(value));
                Ok(())
            })?;
            Plane::Dense(columns.remove(0))
        }
    })
}

/// Notices a value that is infinite or NaN, with no branch, so that a loop that feeds it vectorises.
#[derive(Default)]
pub struct Finiteness(u64);

impl Finiteness {
    #[inline(always)]
    pub fn see(&mut self, value: f64) {
        // Adding one to an exponent that is all ones carries into the sign bit.
        self.0 |= (value.to_bits() & 0x7FF << 52) + (1 << 52);
    }

    pub fn holds(&self) -> bool {
        self.0 >> 63 == 0
    }
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn all_finite(values: &[f64]) -> bool {
    let mut finiteness = Finiteness::default();
    values.iter().for_each(|&value| finiteness.see(value));
    finiteness.holds()
}

/// Refuses a tile's `values` if one is not finite at an entity that holds the component.
#[inline]
pub fn check_finite(
    layout: &Layout,
    (name, present): (&str, &EntitySet),
    tile: &Tile,
    values: &[f64],
) -> Result<()> {
    if all_finite(values) {
        return Ok(());
    }
    let mut held = present.runs_in(tile.entities.clone()).flat_map(|run| tile.offsets(run));
    if let Some(offset) = held.find(|&offset| !values[offset].is_finite()) {
        let place = tile.places.start + offset;
        let (value, at) = (values[offset], layout.name_place(place));
        refuse!(
            EvaluationFailed { Entity: layout.name_entity(place), Component: name },
            "{name} is not finite ({value}) at {at}"
        );
    }
    Ok(())
}

/// [`check_finite`] for the values of all places.
pub fn check_column(layout: &Layout, column: (&str, &EntitySet), values: &[f64]) -> Result<()> {
    let mut blocks = layout.places.tiles_in(0..usize::MAX);
    blocks.try_for_each(|tile| check_finite(layout, column, &tile, &values[tile.places.clone()]))
}
