//! Where a field lives and what it measures (code_aster: TYPE_CHAM).

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use super::{Quantity, data};
use crate::error::{Error, Result, refuse};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    Nodes,
    /// One value for each region of cells, whatever their elements.
    Regions,
    CellNodes,
    GaussPoints,
    Cells,
}

impl Location {
    pub const ALL: [Self; 5] =
        [Self::Nodes, Self::Regions, Self::CellNodes, Self::GaussPoints, Self::Cells];

    /// code_aster's name, which starts a TYPE_CHAM.
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Nodes => "NOEU",
            Self::Regions => "CART",
            Self::CellNodes => "ELNO",
            Self::GaussPoints => "ELGA",
            Self::Cells => "ELEM",
        }
    }

    pub fn from_prefix(prefix: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|location| location.prefix() == prefix)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.prefix())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FieldType {
    pub location: Location,
    pub quantity: &'static Quantity,
}

impl fmt::Display for FieldType {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}_{}", self.location, self.quantity)
    }
}

impl FromStr for FieldType {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (prefix, quantity) = text.split_once('_').unwrap_or_default();
        let Some(location) = Location::from_prefix(prefix) else {
            refuse!(
                InvalidArgument,
                "{text:?} is not a field type. Write NOEU, CART, ELNO, ELGA or ELEM, then a \
                 quantity: NOEU_DEPL_R."
            );
        };
        let within = |error: Error| error.within(format_args!("field type {text:?}"));
        Ok(Self { location, quantity: Quantity::named(quantity).map_err(within)? })
    }
}

static FIELD_NAMES: LazyLock<BTreeMap<&str, &str>> =
    LazyLock::new(|| data::parse(include_str!("data/field_names.json")));

/// The type that a result's field of this name usually has (code_aster: NOM_CHAM).
pub fn usual_field_type(field_name: &str) -> Option<FieldType> {
    FIELD_NAMES.get(field_name)?.parse().ok()
}

/// The names that have a usual type, in alphabetical order.
pub fn field_names() -> impl Iterator<Item = &'static str> + Clone {
    FIELD_NAMES.keys().copied()
}
