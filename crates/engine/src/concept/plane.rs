//! One real number for every place of a layout.

use std::sync::Arc;

use super::{Buffer, EntitySet, Places, Tile};

/// What it holds at a place where its column is absent is an arbitrary number with no meaning.
#[derive(Clone, Debug)]
pub enum Plane {
    Uniform(f64),
    /// One constant for each of a few sets of entities that do not overlap.
    Regions(Arc<[(EntitySet, f64)]>),
    Dense(Buffer<f64>),
}

impl Plane {
    /// The values of a tile: borrowed if they are stored one by one, else spread into `scratch`.
    #[inline]
    pub fn read<'a>(&'a self, tile: &Tile, scratch: &'a mut Vec<f64>) -> &'a [f64] {
        if let Self::Dense(values) = self {
            return &values[tile.places.clone()];
        }
        scratch.resize(tile.places.len(), 0.0);
        self.copy_to(tile, scratch);
        scratch
    }

    /// Writes the values of a tile to `out`, which has one item for each of its places.
    pub fn copy_to(&self, tile: &Tile, out: &mut [f64]) {
        match self {
            Self::Dense(values) => out.copy_from_slice(&values[tile.places.clone()]),
            Self::Uniform(value) => out.fill(*value),
            Self::Regions(regions) => {
                out.fill(0.0);
                for (set, value) in regions.iter() {
                    for run in set.runs_in(tile.entities.clone()) {
                        out[tile.offsets(run)].fill(*value);
                    }
                }
            }
        }
    }

    /// The value at one of an entity's places. Whole tiles are much faster to read.
    #[inline]
    pub fn at(&self, entity: usize, place: usize) -> f64 {
        match self {
            Self::Dense(values) => values[place],
            Self::Uniform(value) => *value,
            Self::Regions(regions) => {
                regions.iter().find(|(set, _)| set.contains(entity)).map_or(0.0, |region| region.1)
            }
        }
    }

    /// Its constants with the part of `within` that each covers. `None` for a dense plane.
    pub fn constants(&self, within: &EntitySet) -> Option<Vec<(EntitySet, f64)>> {
        match self {
            Self::Dense(_) => None,
            Self::Uniform(value) => Some(vec![(within.clone(), *value)]),
            Self::Regions(regions) => {
                let parts = regions.iter().map(|(set, value)| (set.intersection(within), *value));
                Some(parts.filter(|(set, _)| !set.is_empty()).collect())
            }
        }
    }

    pub fn fits(&self, places: &Places) -> bool {
        !matches!(self, Self::Dense(values) if values.len() != places.len())
    }

    pub fn bytes(&self) -> u64 {
        match self {
            Self::Dense(values) => values.bytes(),
            Self::Uniform(_) => 8,
            Self::Regions(regions) => regions.iter().map(|(set, _)| set.bytes() + 8).sum(),
        }
    }
}
