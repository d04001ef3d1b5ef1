//! The forms of fields and of their layouts.

use std::sync::Arc;

use serde_json::Value;

use super::arrays::{Runs, take_runs};
use super::{Form, Reader, Shared, Writer, by_fields, malformed, object, take};
use engine::concept::layout::Shape;
use engine::concept::meaning::Structure;
use engine::concept::numbering::Numbered;
use engine::concept::{Block, Column, EntitySet, Field, Layout, Meaning, Places, Plane};
use engine::element::Family;
use engine::error::Result;

impl Shared for Field {}
impl Shared for Places {}

by_fields!(Layout: location, mesh, elements, option, places);
by_fields!(Numbered: numbering, lagrange, lagrange_imaginary);
by_fields!(Meaning: structures, units);
by_fields!(Structure: form, components, nature, axes, is_guessed);
by_fields!(StoredColumn: name, present, values, imaginary, filled);

struct StoredColumn {
    name: String,
    /// `None` stands for all entities that have places.
    present: Option<EntitySet>,
    values: Plane,
    imaginary: Option<Plane>,
    filled: EntitySet,
}

impl Form for Field {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        let Self { quantity, layout, columns, functions, numbered, declared } = self;
        let stored = |Column { name, present, values, imaginary, filled }| {
            let present = Some(present)
                .filter(|present: &EntitySet| present.len() < layout.places.covered().len());
            StoredColumn { name, present, values, imaginary, filled }
        };
        let columns: Vec<_> = columns.iter().cloned().map(stored).collect();
        let mut stored = object!(writer; quantity: quantity, layout: layout, columns: columns, functions: functions, numbered: numbered);
        if !declared.is_empty() {
            stored["declared"] = Meaning::save(declared, writer)?;
        }
        Ok(stored)
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        let layout: Layout = take(value, "layout", reader)?;
        let column = |StoredColumn { name, present, values, imaginary, filled }| {
            let present = present.unwrap_or_else(|| layout.places.covered().clone());
            Column { name, present, values, imaginary, filled }
        };
        Ok(Self {
            columns: take::<Vec<_>>(value, "columns", reader)?.into_iter().map(column).collect(),
            quantity: take(value, "quantity", reader)?,
            functions: take(value, "functions", reader)?,
            numbered: take(value, "numbered", reader)?,
            declared: Arc::new(take::<Option<_>>(value, "declared", reader)?.unwrap_or_default()),
            layout,
        })
    }
}

impl Form for Plane {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        Ok(match self {
            Self::Uniform(value) => object!(writer; uniform: value),
            Self::Regions(regions) => object!(writer; regions: regions),
            Self::Dense(values) => object!(writer; dense: values),
        })
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        match super::variant(value)? {
            ("uniform", inner) => Form::load(inner, reader).map(Self::Uniform),
            ("regions", inner) => Form::load(inner, reader).map(Self::Regions),
            ("dense", inner) => Form::load(inner, reader).map(Self::Dense),
            _ => Err(malformed()),
        }
    }
}

impl Form for Places {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        let blocks =
            self.blocks().iter().map(|block| (block.entities.clone(), block.shape.clone()));
        Ok(object!(writer; blocks: Runs(blocks.collect())))
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        let mut start = 0;
        let block = |(entities, shape)| {
            let block = Block { entities, start, shape };
            start += block.entities.len() * block.width();
            block
        };
        Ok(Self::from_blocks(take_runs(value, "blocks", reader)?.into_iter().map(block).collect()))
    }
}

by_fields!(Shape: points, sub_points, family);

/// With its points, so that stored values keep their meaning whatever becomes of the catalogue.
impl Form for Arc<Family> {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        Ok(
            object!(writer; name: self.name, cell_type: self.cell_type, points: self.points, weights: self.weights),
        )
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        let (name, cell_type): (String, _) =
            (take(value, "name", reader)?, take(value, "cell_type", reader)?);
        let (points, weights): (Vec<_>, Vec<_>) =
            (take(value, "points", reader)?, take(value, "weights", reader)?);
        match Family::named(cell_type, &name) {
            Some(known) if known.points == points && known.weights == weights => Ok(known),
            _ => Family::custom(cell_type, name, points, weights),
        }
    }
}
