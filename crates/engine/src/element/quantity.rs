//! Physical quantities (code_aster: grandeurs) and the names of their components.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, OnceLock};

use super::{Components, data};
use crate::error::{Result, refusal, refuse, suggest};

/// The highest numbered component: V9999.
pub const MAX_NUMBERED: usize = 9999;

/// Spellings of older versions of code_aster that are more than a missing `_R`.
const OLDER_NAMES: [(&str, &str); 2] = [("ERREUR", "ERRE_R"), ("DOMMAG", "DOMA_R")];

/// What a component's values are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Scalar {
    Real,
    Complex,
    Integer,
    Function,
}

impl Scalar {
    pub const ALL: [Self; 4] = [Self::Real, Self::Complex, Self::Integer, Self::Function];

    /// How a quantity's name ends.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Real => "_R",
            Self::Complex => "_C",
            Self::Integer => "_I",
            Self::Function => "_F",
        }
    }
}

pub struct Quantity {
    name: &'static str,
    scalar: Scalar,
    /// As the catalogue writes it; expanded on first use.
    list: &'static str,
    components: OnceLock<Components>,
}

static QUANTITIES: LazyLock<BTreeMap<&str, Quantity>> = LazyLock::new(|| {
    let lists: BTreeMap<&str, &str> = data::parse(include_str!("data/quantities.json"));
    let quantity = |name: &'static str, list: &'static str| Quantity {
        name,
        scalar: (Scalar::ALL.into_iter().find(|scalar| name.ends_with(scalar.suffix())))
            .expect("a quantity's name ends with its scalar type"),
        list: list.strip_prefix('=').map_or(list, |other| lists[other]),
        components: OnceLock::new(),
    };
    lists.iter().map(|(&name, &list)| (name, quantity(name, list))).collect()
});

impl Quantity {
    pub fn all() -> impl Iterator<Item = &'static Quantity> {
        QUANTITIES.values()
    }

    /// Older spellings are accepted too: CACOQU is CACOQU_R, and ERREUR is ERRE_R.
    pub fn named(name: &str) -> Result<&'static Quantity> {
        let renamed = OLDER_NAMES.iter().find(|(older, _)| *older == name);
        let found = QUANTITIES.get(renamed.map_or(name, |(_, current)| current));
        // Names had six letters before they all took a suffix.
        let older = || QUANTITIES.get(format!("{name}_R").as_str()).filter(|_| name.len() == 6);
        found.or_else(older).ok_or_else(|| {
            let hint = suggest(name, QUANTITIES.keys().copied());
            refusal!(InvalidArgument, "there is no quantity {name:?}. {hint}")
        })
    }

    /// `DEPL_R`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    pub fn scalar(&self) -> Scalar {
        self.scalar
    }

    /// All that a field of this quantity may hold, in storage order.
    pub fn components(&self) -> Components {
        *self.components.get_or_init(|| Components::parse(self.list))
    }

    /// Whether any name is a component: FREE_R, FREE_C and FREE_I.
    pub fn is_open(&self) -> bool {
        self.components() == Components::Any
    }

    /// A component's place in storage order. All those of an open quantity are at 0.
    pub fn position(&self, component: &str) -> Option<usize> {
        self.components().position(component)
    }

    pub fn check(&self, component: &str) -> Result<()> {
        if self.position(component).is_some() {
            return Ok(());
        }
        let hint = match self.components() {
            Components::Listed(names) => suggest(component, names.iter().map(String::as_str)),
            Components::Numbered => format!("It has V1 to V{MAX_NUMBERED}."),
            Components::Any => "A component needs a name.".to_owned(),
        };
        refuse!(
            UnknownComponent { Component: component },
            "quantity {self} has no component {component:?}. {hint}"
        )
    }

    /// The same quantity with other values: DEPL_C for DEPL_R.
    pub fn with_scalar(&self, scalar: Scalar) -> Result<&'static Quantity> {
        let stem = self.name.trim_end_matches(self.scalar.suffix());
        let name = format!("{stem}{}", scalar.suffix());
        QUANTITIES.get(name.as_str()).ok_or_else(|| {
            refusal!(TypeMismatch, "quantity {self} has no {scalar} form: there is no {name}.")
        })
    }
}

impl PartialEq for Quantity {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Quantity {}

impl Hash for Quantity {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name)
    }
}

impl fmt::Debug for Quantity {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name)
    }
}
