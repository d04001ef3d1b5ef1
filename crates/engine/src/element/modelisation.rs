//! Modelisations: the finite element that each gives to a cell type (code_aster: AFFE_MODELE).

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, LazyLock};

use serde::Deserialize;

use super::profile::{Profile, resolve_option};
use super::{CellType, Components, Family, FieldType, data};
use crate::error::{Result, refusal, refuse, suggest};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phenomenon {
    Mechanics,
    Thermal,
    Acoustics,
}

impl Phenomenon {
    pub const ALL: [Self; 3] = [Self::Mechanics, Self::Thermal, Self::Acoustics];

    /// code_aster's PHENOMENE.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mechanics => "MECANIQUE",
            Self::Thermal => "THERMIQUE",
            Self::Acoustics => "ACOUSTIQUE",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|phenomenon| phenomenon.name() == name)
    }
}

impl fmt::Display for Phenomenon {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

pub struct Modelisation {
    pub name: &'static str,
    pub phenomenon: Phenomenon,
    /// Of its main cells. Those of a lower dimension are its skin.
    pub dimension: usize,
    /// The number of coordinates: 2 or 3.
    pub space: usize,
    elements: Vec<Element>,
}

static MODELISATIONS: LazyLock<Vec<Modelisation>> = LazyLock::new(load);

impl Modelisation {
    pub fn all() -> &'static [Modelisation] {
        &MODELISATIONS
    }

    pub fn named(phenomenon: Phenomenon, name: &str) -> Result<&'static Modelisation> {
        let known = || Self::all().iter().filter(|known| known.phenomenon == phenomenon);
        known().find(|known| known.name == name).ok_or_else(|| {
            let hint = suggest(name, known().map(|known| known.name));
            refusal!(InvalidArgument, "{phenomenon} has no modelisation {name:?}. {hint}")
        })
    }

    pub fn elements(&self) -> &[Element] {
        &self.elements
    }

    pub fn element(&self, cell_type: CellType) -> Option<&Element> {
        self.elements.iter().find(|element| element.cell_type == cell_type)
    }
}

pub struct Element {
    pub cell_type: CellType,
    /// Its usual integration points.
    pub family: Arc<Family>,
    /// An index into `MODELISATIONS`.
    modelisation: usize,
    profile: &'static str,
    /// Runs of nodes that have the same unknowns, each with the node that follows it.
    dofs: Vec<(usize, Vec<String>)>,
}

/// What an element holds of one field type.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub components: Components,
    /// The points of a field at Gauss points.
    pub family: Arc<Family>,
}

impl Element {
    pub fn modelisation(&self) -> &'static Modelisation {
        &MODELISATIONS[self.modelisation]
    }

    /// Whether it is a shell, a beam or the like: a main cell that is thinner than its space.
    pub fn is_structural(&self) -> bool {
        let Modelisation { dimension, space, .. } = *self.modelisation();
        dimension < space && self.cell_type.dimension() == dimension
    }

    /// The unknowns at one of its nodes. Some nodes have none.
    pub fn dofs(&self, local_node: usize) -> &[String] {
        self.dofs.iter().find(|(end, _)| local_node < *end).map_or(&[], |(_, names)| names)
    }

    /// Each field type that it holds, after the option that it needs, if any.
    pub fn listed_fields(&self) -> impl Iterator<Item = (Option<&'static str>, &'static str)> {
        Profile::named(self.profile).listed_fields()
    }

    /// The layout of a cell field on this element, if it holds that field.
    pub fn entry(&self, field_type: FieldType, option: Option<&str>) -> Result<Option<Entry>> {
        let profile = Profile::named(self.profile);
        let option = resolve_option(option, field_type.location)?;
        let is_open = field_type.quantity.is_open();
        if profile.refuses(option) && !is_open {
            refuse!(
                FailedPrecondition,
                "the {self} does not allow {field_type} with the option {option}. Choose another \
                 option, or leave these cells out of the model."
            );
        }
        let listed_as = if is_open {
            format!("{}_NEUT_R", field_type.location)
        } else {
            field_type.to_string()
        };
        Ok(profile.layout(option, &listed_as).map(|layout| Entry {
            components: if is_open { Components::Any } else { layout.components() },
            family: (layout.family())
                .map_or_else(|| self.family.clone(), |name| listed_family(self.cell_type, name)),
        }))
    }
}

impl PartialEq for Modelisation {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Modelisation {}

impl fmt::Debug for Modelisation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} {}", self.phenomenon, self.name)
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Element {}

impl fmt::Display for Element {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} element of {:?}", self.cell_type, self.modelisation())
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

#[derive(Deserialize)]
struct ModelisationRow<'a> {
    dim: usize,
    space: usize,
    #[serde(borrow)]
    cells: BTreeMap<&'a str, ElementRow<'a>>,
}

#[derive(Deserialize)]
struct ElementRow<'a> {
    family: &'a str,
    profile: &'a str,
    dofs: DofsRow<'a>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum DofsRow<'a> {
    AtEveryNode(&'a str),
    Runs(Vec<(usize, &'a str)>),
}

impl ElementRow<'static> {
    fn element(&self, cell_type: CellType, modelisation: usize) -> Element {
        let runs = match &self.dofs {
            DofsRow::AtEveryNode(names) => &[(cell_type.node_count(), *names)],
            DofsRow::Runs(runs) => runs.as_slice(),
        };
        let dofs = runs.iter().scan(0, |end, (count, names)| {
            *end += count;
            Some((*end, data::expand(names)))
        });
        let family = listed_family(cell_type, self.family);
        Element { cell_type, family, modelisation, profile: self.profile, dofs: dofs.collect() }
    }
}

fn listed_family(cell_type: CellType, name: &str) -> Arc<Family> {
    Family::named(cell_type, name).expect("the catalogue has the families that it names")
}

fn load() -> Vec<Modelisation> {
    let table: BTreeMap<&str, BTreeMap<&str, ModelisationRow>> =
        data::parse(include_str!("data/modelisations.json"));
    let rows = Phenomenon::ALL
        .into_iter()
        .flat_map(|phenomenon| table[phenomenon.name()].iter().map(move |row| (phenomenon, row)));
    rows.enumerate()
        .map(|(index, (phenomenon, (name, row)))| {
            let elements = CellType::ALL.into_iter().filter_map(|cell_type| {
                Some(row.cells.get(cell_type.name())?.element(cell_type, index))
            });
            let elements = elements.collect();
            Modelisation { name, phenomenon, dimension: row.dim, space: row.space, elements }
        })
        .collect()
}
