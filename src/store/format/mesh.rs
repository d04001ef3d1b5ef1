//! The forms of meshes and models.

use std::ops::Range;
use std::sync::Arc;

use serde_json::Value;

use super::arrays::{Runs, take_runs};
use super::{Form, Reader, Shared, Writer, by_fields, malformed, object, take};
use engine::concept::model::Elements;
use engine::concept::{Buffer, Entity, Group, Mesh, Model, Names, Numbers, Topology};
use engine::element::{CellType, Element, Modelisation};
use engine::error::Result;

const ENTITIES: [Entity; 2] = [Entity::Node, Entity::Cell];

impl Shared for Mesh {}
impl Shared for Topology {}
impl Shared for Names {}
impl Shared for Numbers {}
impl Shared for Model {}
impl Shared for Elements {}

type Groups = Vec<(String, Buffer<u32>)>;

impl Form for Mesh {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        let names = ENTITIES
            .map(|entity| Some(self.names(entity).clone()).filter(|names| !names.is_empty()));
        let groups: [Groups; 2] = ENTITIES.map(|entity| {
            self.groups(entity)
                .iter()
                .map(|(name, group)| (name.clone(), group.members().clone()))
                .collect()
        });
        let mut value = object!(writer;
            identity: self.identity,
            coordinates: self.coordinates(),
            topology: self.topology(),
            names: names,
            groups: groups,
            abscissa: self.abscissa,
        );
        let numbers = ENTITIES.map(|entity| self.numbers(entity).cloned());
        if numbers.iter().any(Option::is_some) {
            value["numbers"] = numbers.save(writer)?;
        }
        Ok(value)
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        let topology: Arc<Topology> = take(value, "topology", reader)?;
        let mut mesh = Self::new(take(value, "coordinates", reader)?, topology)?;
        mesh.identity = take(value, "identity", reader)?;
        let names: [Option<Arc<Names>>; 2] = take(value, "names", reader)?;
        let groups: [Groups; 2] = take(value, "groups", reader)?;
        for ((entity, names), groups) in ENTITIES.into_iter().zip(names).zip(groups) {
            mesh.set_names(entity, names.unwrap_or_default());
            for (name, members) in groups {
                mesh.insert_group(entity, name, Arc::new(Group::new(members)));
            }
        }
        let numbers: Option<[Option<Arc<Numbers>>; 2]> = take(value, "numbers", reader)?;
        for (entity, numbers) in ENTITIES.into_iter().zip(numbers.unwrap_or_default()) {
            mesh.set_numbers(entity, numbers);
        }
        mesh.abscissa = take(value, "abscissa", reader)?;
        Ok(mesh)
    }
}

impl Form for Topology {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        let cells =
            Runs(self.runs().iter().map(|run| (run.cells.clone(), run.cell_type)).collect());
        Ok(
            object!(writer; nodes: self.node_count(), cells: cells, connectivity: self.connectivity()),
        )
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        let runs: Vec<(Range<usize>, CellType)> = take_runs(value, "cells", reader)?;
        let counts = runs.into_iter().map(|(cells, cell_type)| (cell_type, cells.len()));
        Self::new(take(value, "nodes", reader)?, counts, take(value, "connectivity", reader)?)
    }
}

impl Form for Names {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        let names = (0..self.len()).map(|position| self.get(position).unwrap_or_default());
        let lengths: Buffer<u32> = names.clone().map(|name| name.len() as u32).collect();
        let text: Buffer<u8> = names.flat_map(str::bytes).collect();
        let mut value = object!(writer; lengths: lengths, text: text);
        if self.hide_positions {
            value["hide_positions"] = true.into();
        }
        Ok(value)
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        let (lengths, text): (Buffer<u32>, Buffer<u8>) =
            (take(value, "lengths", reader)?, take(value, "text", reader)?);
        let mut rest = &text[..];
        let name = |length: &u32| str::from_utf8(rest.split_off(..*length as usize)?).ok();
        let mut names: Self =
            lengths.iter().map(name).collect::<Option<_>>().ok_or_else(malformed)?;
        names.hide_positions = value["hide_positions"] == true;
        Ok(names)
    }
}

impl Form for Numbers {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        Ok(object!(writer; first: self.first, count: self.count, listed: self.listed))
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        let (count, listed): (usize, Buffer<i64>) =
            (take(value, "count", reader)?, take(value, "listed", reader)?);
        if ![0, count].contains(&listed.len()) {
            return Err(malformed());
        }
        Ok(Self::of_parts(take(value, "first", reader)?, count, listed))
    }
}

by_fields!(Model: mesh, elements);

impl Form for Elements {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        Ok(object!(writer; identity: self.identity, runs: Runs(self.runs.clone())))
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        Self::new(take(value, "identity", reader)?, take_runs(value, "runs", reader)?)
    }
}

impl Form for &'static Element {
    fn save(&self, writer: &mut Writer) -> Result<Value> {
        let Modelisation { name, phenomenon, .. } = self.modelisation();
        Ok(
            object!(writer; phenomenon: phenomenon, modelisation: name.to_string(), cell_type: self.cell_type),
        )
    }

    fn load(value: &Value, reader: &Reader) -> Result<Self> {
        let name: String = take(value, "modelisation", reader)?;
        let modelisation = Modelisation::named(take(value, "phenomenon", reader)?, &name)?;
        modelisation.element(take(value, "cell_type", reader)?).ok_or_else(malformed)
    }
}
