//! Models: which finite element each cell of a mesh carries.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;
use parking_lot::Mutex;
use uuid::Uuid;

use super::layout::Shape;
use super::{EntitySet, Mesh, Places, Summary};
use crate::element::{self, Components, Element, FieldType, Location, Phenomenon};
use crate::error::{Result, refuse};

/// Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Model {
    pub mesh: Arc<Mesh>,
    pub elements: Arc<Elements>,
}

/// The part of a model that is the same for every version of its mesh.
#[derive(Debug)]
pub struct Elements {
    pub identity: Uuid,
    pub phenomenon: Phenomenon,
    /// Consecutive cells with the same element, in ascending order.
    pub runs: Vec<(Range<usize>, &'static Element)>,
    /// The cells that have an element.
    pub cells: EntitySet,
    slots: Mutex<HashMap<SlotsKey, Arc<Slots>>>,
}

type SlotsKey = (FieldType, Option<String>);

/// Where a model has room for a field of one type.
#[derive(Debug)]
pub struct Slots {
    pub places: Arc<Places>,
    /// The cells that hold each listed component.
    pub listed: IndexMap<&'static str, EntitySet>,
    /// The cells that hold V1 to Vn, with an n of their own.
    pub numbered: EntitySet,
    /// The cells that hold whichever components they are given.
    pub open: EntitySet,
}

impl Elements {
    pub fn new(identity: Uuid, runs: Vec<(Range<usize>, &'static Element)>) -> Result<Self> {
        let Some((_, first)) = runs.first() else {
            refuse!(FailedPrecondition, "no selected cell has a type that its modelisation lists");
        };
        let phenomenon = first.modelisation().phenomenon;
        let cells = EntitySet::from_ranges(runs.iter().map(|(cells, _)| cells.clone()));
        Ok(Self { identity, phenomenon, runs, cells, slots: Mutex::default() })
    }
}

impl Model {
    /// `runs` are ascending and do not overlap.
    pub fn new(
        identity: Uuid,
        mesh: Arc<Mesh>,
        runs: Vec<(Range<usize>, &'static Element)>,
    ) -> Result<Self> {
        Ok(Self { mesh, elements: Arc::new(Elements::new(identity, runs)?) })
    }

    pub fn element(&self, cell: usize) -> Option<&'static Element> {
        let runs = &self.elements.runs;
        let (cells, element) = runs.get(runs.partition_point(|(cells, _)| cells.end <= cell))?;
        cells.contains(&cell).then_some(*element)
    }

    /// The names of its modelisations, each once.
    pub fn modelisations(&self) -> Vec<String> {
        let names = self.elements.runs.iter().map(|(_, element)| &element.modelisation().name);
        names.unique().map(ToString::to_string).collect()
    }

    /// The room for a field on cells, by the catalogue. Equal questions share one answer, so
    /// that fields can share their columns.
    pub fn slots(&self, field_type: FieldType, option: Option<&str>) -> Result<Arc<Slots>> {
        let key = (field_type, option.map(str::to_owned));
        let mut known = self.elements.slots.lock();
        if let Some(slots) = known.get(&key) {
            return Ok(slots.clone());
        }
        let slots = Arc::new(self.find_slots(field_type, option)?);
        known.insert(key, slots.clone());
        Ok(slots)
    }

    fn find_slots(&self, field_type: FieldType, option: Option<&str>) -> Result<Slots> {
        option.map(element::check_option).transpose()?;
        let mut shapes = Vec::new();
        let mut listed: IndexMap<&'static str, Vec<Range<usize>>> = IndexMap::new();
        let (mut numbered, mut open) = (Vec::new(), Vec::new());
        for (cells, element) in &self.elements.runs {
            let Some(entry) = element.entry(field_type, option)? else { continue };
            let shape = match field_type.location {
                Location::GaussPoints => Shape::gauss_points(entry.family),
                Location::CellNodes => Shape::points(element.cell_type.node_count()),
                _ => Shape::points(1),
            };
            shapes.push((cells.clone(), shape));
            match entry.components {
                Components::Listed(names) => names
                    .iter()
                    .for_each(|name| listed.entry(name).or_default().push(cells.clone())),
                Components::Numbered => numbered.push(cells.clone()),
                Components::Any => open.push(cells.clone()),
            }
        }
        if shapes.is_empty() {
            let how = option
                .map_or("by default: it may need an option (OPTION)".into(), |option| {
                    format!("with the option {option}")
                });
            let modelisations = self.modelisations().join(", ");
            refuse!(
                FailedPrecondition,
                "no element of the model ({modelisations}) holds a field {field_type} {how}"
            );
        }
        let places = Arc::new(Places::of_cells(self.mesh.topology(), shapes));
        let set = |ranges| places.covered().intersection(&EntitySet::from_ranges(ranges));
        Ok(Slots {
            listed: listed.into_iter().map(|(name, ranges)| (name, set(ranges))).collect(),
            numbered: set(numbered),
            open: set(open),
            places,
        })
    }
}

impl Summary for Model {
    fn describe(&self) -> String {
        let Elements { phenomenon, cells, .. } = &*self.elements;
        format!("{phenomenon} {} on {} cells", self.modelisations().join(", "), cells.len())
    }

    fn bytes(&self) -> u64 {
        size_of_val(&self.elements.runs[..]) as u64 + self.elements.cells.bytes()
    }

    fn built_on(&self) -> Option<&Arc<Mesh>> {
        Some(&self.mesh)
    }

    fn moved_to(&self, mesh: &Arc<Mesh>) -> Option<Self> {
        Some(Self { mesh: mesh.clone(), elements: self.elements.clone() })
    }
}
