//! What elements hold: the components of each field type, by option. Many elements share one.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{LazyLock, OnceLock};

use serde::Deserialize;

use super::{Location, MAX_NUMBERED, data};
use crate::error::{Result, refusal, suggest};

/// The options that stand for an element's default layouts.
const DEFAULT_OPTIONS: [&str; 3] = ["TOU_INI_ELGA", "TOU_INI_ELNO", "TOU_INI_ELEM"];

/// Older versions of code_aster ended an option's name with its input: SIEF_ELNO_DEPL.
const OLDER_ENDINGS: [&str; 3] = ["_DEPL", "_TEMP", "_ELGA"];

/// Names that command files give as options, and the option that has the field that they mean.
const STAND_INS: [(&str, &str); 2] =
    [("RESI_RIGI_MASS", "HYDR_ELNO"), ("VARI_ELGA", "TOU_INI_ELGA")];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Components {
    /// These, in storage order.
    Listed(&'static [String]),
    /// V1, V2, ...: as many as each cell needs.
    Numbered,
    /// Whatever the field names.
    Any,
}

impl Components {
    /// Called once for each list of the catalogue, which then lives as long as the program.
    pub(super) fn parse(list: &str) -> Self {
        match list {
            "V*" => Self::Numbered,
            "*" => Self::Any,
            _ => Self::Listed(data::expand(list).leak()),
        }
    }

    /// A component's place in storage order. Under `Any`, every name is at 0.
    pub fn position(self, component: &str) -> Option<usize> {
        match self {
            Self::Listed(names) => names.iter().position(|name| name == component),
            Self::Numbered => {
                let digits = component.strip_prefix('V').filter(|n| !n.starts_with(['0', '+']))?;
                digits.parse::<usize>().ok().filter(|&n| n <= MAX_NUMBERED).map(|n| n - 1)
            }
            Self::Any => (!component.is_empty()).then_some(0),
        }
    }
}

/// One field type of one profile: `X{1..30}`, or `X{1..30} @FPG4` on unusual points.
#[derive(Deserialize)]
#[serde(transparent)]
pub(super) struct Layout<'a> {
    text: &'a str,
    #[serde(skip)]
    components: OnceLock<Components>,
}

impl Layout<'_> {
    pub fn components(&self) -> Components {
        let list = self.text.split_once(" @").map_or(self.text, |(list, _)| list);
        *self.components.get_or_init(|| Components::parse(list))
    }

    pub fn family(&self) -> Option<&str> {
        self.text.split_once(" @").map(|(_, family)| family)
    }
}

#[derive(Deserialize)]
pub(super) struct Profile<'a> {
    #[serde(borrow)]
    default: BTreeMap<&'a str, Layout<'a>>,
    options: BTreeMap<&'a str, BTreeMap<&'a str, Layout<'a>>>,
    refuses: Vec<&'a str>,
}

static PROFILES: LazyLock<BTreeMap<&str, Profile>> =
    LazyLock::new(|| data::parse(include_str!("data/profiles.json")));

static OPTIONS: LazyLock<BTreeSet<&str>> = LazyLock::new(|| {
    let listed = PROFILES.values().flat_map(|profile| profile.options.keys().copied());
    listed.chain(DEFAULT_OPTIONS).collect()
});

impl<'a> Profile<'a> {
    pub fn named(name: &str) -> &'static Profile<'static> {
        &PROFILES[name]
    }

    pub fn refuses(&self, option: &str) -> bool {
        self.refuses.contains(&option)
    }

    pub fn listed_fields(&self) -> impl Iterator<Item = (Option<&'a str>, &'a str)> {
        let options = self.options.iter().map(|(&option, layouts)| (Some(option), layouts));
        std::iter::once((None, &self.default))
            .chain(options)
            .flat_map(|(option, layouts)| layouts.keys().map(move |&name| (option, name)))
    }

    pub fn layout(&self, option: &str, field_type: &str) -> Option<&Layout<'a>> {
        let is_default = DEFAULT_OPTIONS.contains(&option);
        if is_default { &self.default } else { self.options.get(option)? }.get(field_type)
    }
}

/// Refuses an option that no element knows.
pub fn check_option(option: &str) -> Result<()> {
    current_name(option).map(drop)
}

/// The option under which a profile lists a field at this location.
pub(super) fn resolve_option(option: Option<&str>, location: Location) -> Result<&'static str> {
    let [gauss_points, cell_nodes, cells] = DEFAULT_OPTIONS;
    let named = option.map(current_name).transpose()?;
    Ok(named.filter(|option| !DEFAULT_OPTIONS.contains(option)).unwrap_or(match location {
        Location::GaussPoints => gauss_points,
        Location::CellNodes => cell_nodes,
        _ => cells,
    }))
}

fn current_name(option: &str) -> Result<&'static str> {
    if let Some((_, meant)) = STAND_INS.iter().find(|(written, _)| *written == option) {
        return Ok(meant);
    }
    let shortened = OLDER_ENDINGS.iter().filter_map(|ending| option.strip_suffix(ending));
    let found = std::iter::once(option).chain(shortened).find_map(|name| OPTIONS.get(name));
    found.copied().ok_or_else(|| {
        let hint = suggest(option, OPTIONS.iter().copied());
        refusal!(InvalidArgument, "no element has the option {option:?}. {hint}")
    })
}
