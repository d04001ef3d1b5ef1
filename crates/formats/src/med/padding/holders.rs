//! Which of a field's components the elements on each cell may hold, by the catalogue.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;

use crate::contents::Query;
use engine::element::{
    CellType, Components, Element, FieldType, Location, Modelisation, Phenomenon, Quantity,
};

/// Some of a field's components: one bit for each, by its position in the file.
pub type Bits = u128;

/// The quantities whose components depend on the kind of element, and whether nodes hold them as
/// the elements' unknowns.
const QUANTITIES: [(&str, Phenomenon, bool); 5] = [
    ("DEPL_R", Phenomenon::Mechanics, true),
    ("SIEF_R", Phenomenon::Mechanics, false),
    ("EPSI_R", Phenomenon::Mechanics, false),
    ("TEMP_R", Phenomenon::Thermal, true),
    ("FLUX_R", Phenomenon::Thermal, false),
];

/// What each element that may be on a cell holds. None of them is empty.
#[derive(Default)]
pub struct Options(Vec<Bits>);

impl Options {
    pub fn new(all: impl IntoIterator<Item = Bits>) -> Self {
        Self(all.into_iter().filter(|&bits| bits != 0).unique().collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = Bits> {
        self.0.iter().copied()
    }

    pub fn all(&self) -> Bits {
        self.iter().fold(0, |all, bits| all | bits)
    }

    /// What each element holds that has all the components which were `seen` to have values.
    pub fn fitting(&self, seen: Bits) -> impl Iterator<Item = Bits> {
        self.iter().filter(move |bits| seen & !bits == 0)
    }

    /// All that any of those holds.
    pub fn given(&self, seen: Bits) -> Option<Bits> {
        self.fitting(seen).reduce(|all, bits| all | bits)
    }
}

/// Consecutive cells that may hold the same.
pub struct Run {
    pub cells: Range<usize>,
    pub dimension: usize,
    /// For a nodal field, one for each node of a cell. Otherwise one.
    pub options: Rc<[Options]>,
}

pub struct Holders {
    /// In ascending order.
    pub runs: Vec<Run>,
    /// The components that any of them may hold. Nothing is known of the others.
    pub known: Bits,
    /// Whether a model says which cells have an element. Otherwise any cell may be a mere skin.
    pub has_model: bool,
}

impl Holders {
    /// `None` if the components are not those of one of [`QUANTITIES`].
    pub fn of(query: &Query) -> Option<Self> {
        let catalogue = Catalogue::new(&query.field.components, query.location)?;
        let topology = query.mesh.topology();
        let model = query.model.filter(|model| {
            Arc::ptr_eq(model.mesh.topology(), topology)
                && model.elements.phenomenon == catalogue.phenomenon
        });
        let mut known_options = HashMap::new();
        let mut run = |cells: &Range<usize>, cell_type: CellType, element: Option<&Element>| {
            let key = (cell_type, element.map(|element| element.modelisation().name));
            let options = known_options.entry(key).or_insert_with(|| match element {
                Some(element) => catalogue.options(cell_type, &[element]),
                None => {
                    let elements = catalogue.main_elements(cell_type, query.mesh.dimension());
                    catalogue.options(cell_type, &elements)
                }
            });
            Run { cells: cells.clone(), dimension: cell_type.dimension(), options: options.clone() }
        };
        let runs = match model {
            Some(model) => {
                let runs = model.elements.runs.iter();
                runs.map(|(cells, own)| run(cells, own.cell_type, Some(own))).collect_vec()
            }
            None => {
                topology.runs().iter().map(|own| run(&own.cells, own.cell_type, None)).collect()
            }
        };
        let options = known_options.values().flat_map(|options| options.iter());
        let known = options.fold(0, |known, options| known | options.all());
        Some(Self { runs, known, has_model: model.is_some() })
    }
}

/// The catalogue, seen through the components of one field.
struct Catalogue<'a> {
    components: &'a [String],
    location: Location,
    quantity: &'static Quantity,
    phenomenon: Phenomenon,
    are_unknowns: bool,
}

impl<'a> Catalogue<'a> {
    fn new(components: &'a [String], location: Location) -> Option<Self> {
        if !(2..=Bits::BITS as usize).contains(&components.len()) {
            return None;
        }
        // A name such as SIXX is in several quantities. It is at home where it comes earliest.
        let ranked = QUANTITIES.into_iter().filter_map(|(name, phenomenon, are_unknowns)| {
            let quantity = Quantity::named(name).ok()?;
            let positions = components.iter().map(|name| quantity.position(name));
            let rank = positions.collect::<Option<Vec<_>>>()?.into_iter().min()?;
            Some((rank, Self { components, location, quantity, phenomenon, are_unknowns }))
        });
        ranked.min_by_key(|(rank, _)| *rank).map(|(_, catalogue)| catalogue)
    }

    /// The elements that such a cell may carry, other than as the boundary of another cell.
    fn main_elements(&self, cell_type: CellType, space: usize) -> Vec<&'static Element> {
        let is_main = |own: &&Modelisation| {
            let is_boundary = own.name.contains("ABSO") || own.name.contains("FLUI_");
            own.phenomenon == self.phenomenon
                && own.space >= space
                && (own.dimension == cell_type.dimension() || cell_type == CellType::Poi1)
                && !is_boundary
        };
        Modelisation::all()
            .iter()
            .filter(is_main)
            .filter_map(|own| own.element(cell_type))
            .collect()
    }

    fn options(&self, cell_type: CellType, elements: &[&Element]) -> Rc<[Options]> {
        let is_nodal = self.location == Location::Nodes;
        if is_nodal && self.are_unknowns {
            let at_node = |node| Options::new(elements.iter().map(|own| self.bits(own.dofs(node))));
            return (0..cell_type.node_count()).map(at_node).collect();
        }
        let listed = Options::new(elements.iter().flat_map(|element| self.listed(element)));
        let count = if is_nodal { cell_type.node_count() } else { 1 };
        (0..count).map(|_| Options::new(listed.iter())).collect()
    }

    /// What an element holds of the quantity, for each field that it can compute.
    fn listed(&self, element: &Element) -> Vec<Bits> {
        let mut all = Vec::new();
        for (option, name) in element.listed_fields() {
            if name.ends_with(self.quantity.name())
                && let Ok(field_type) = name.parse::<FieldType>()
                // Nodes get their values from the nodes of cells.
                && (self.location != Location::Nodes || field_type.location == Location::CellNodes)
                && let Ok(Some(entry)) = element.entry(field_type, option)
                && let Components::Listed(names) = entry.components
            {
                all.push(self.bits(names));
            }
        }
        all
    }

    fn bits(&self, names: &[String]) -> Bits {
        self.components.iter().positions(|own| names.contains(own)).map(|at| 1 << at).sum()
    }
}
