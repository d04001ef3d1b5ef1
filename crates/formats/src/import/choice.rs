//! Which field of a file to read, and what it becomes.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::naming;
use crate::contents::{FieldEntry, FileStep};
use crate::export::PART_ENDINGS;
use engine::concept::Meaning;
use engine::element::{self, Location, Quantity, Scalar};
use engine::error::{Result, first_few, refusal, refuse, suggest};

/// What a user says of one field. All of it may be left out.
#[derive(Clone, Debug, Default)]
pub struct FieldRequest {
    pub name_in_file: Option<String>,
    pub name: Option<String>,
    pub location: Option<Location>,
    pub quantity: Option<&'static Quantity>,
    pub components_in_file: Vec<String>,
    pub components: Vec<String>,
    pub imaginary_name_in_file: Option<String>,
    /// See [`Query::as_stored`](crate::contents::Query::as_stored).
    pub as_stored: bool,
}

pub struct Choice {
    pub entry: FieldEntry,
    /// Positions among the entry's components.
    pub picked: Vec<usize>,
    /// The same for the imaginary parts.
    pub imaginary: Option<(FieldEntry, Vec<usize>)>,
    /// Their steps, once they are listed.
    pub imaginary_steps: OnceLock<Result<Vec<FileStep>>>,
    /// In a result.
    pub name: String,
    /// code_aster's name for it, if it has one.
    pub short_name: String,
    pub location: Option<Location>,
    pub quantity: &'static Quantity,
    pub components: Vec<String>,
    /// Whether the user said what it is.
    pub is_typed: bool,
    pub as_stored: bool,
    /// Whether it is asked for itself, and is not merely one of a file's fields.
    pub is_required: bool,
    /// Its [meaning](Self::meaning), which all its steps share.
    pub declared: Arc<Meaning>,
}

impl fmt::Display for Choice {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "field {:?}", self.entry.name)
    }
}

/// A field of the file, or a pair that holds the two parts of a complex one.
#[derive(Clone, Copy)]
struct Offer<'a> {
    name: &'a str,
    real: &'a FieldEntry,
    imaginary: Option<&'a FieldEntry>,
}

fn offers(entries: &[FieldEntry]) -> Vec<Offer<'_>> {
    let by_name: HashMap<_, _> = entries
        .iter()
        .map(|entry| ((entry.mesh_name.clone(), entry.name.clone()), entry))
        .collect();
    let twin = |entry: &FieldEntry, part: usize| {
        let name =
            format!("{}{}", entry.name.strip_suffix(PART_ENDINGS[part])?, PART_ENDINGS[1 - part]);
        let twin = *by_name.get(&(entry.mesh_name.clone(), name))?;
        (twin.components == entry.components).then_some(twin)
    };
    let pieces: HashSet<&String> = entries.iter().flat_map(|entry| &entry.pieces).collect();
    let is_whole = |entry: &&FieldEntry| twin(entry, 1).is_none() && !pieces.contains(&entry.key);
    let mut offers = Vec::new();
    for real in entries.iter().filter(is_whole) {
        let imaginary = twin(real, 0);
        let ending = imaginary.map_or(0, |_| PART_ENDINGS[0].len());
        offers.push(Offer { name: &real.name[..real.name.len() - ending], real, imaginary });
    }
    offers
}

/// Every field of a file, under code_aster's short name for it unless two would share that.
pub fn all(entries: &[FieldEntry]) -> Result<Vec<Choice>> {
    let offers = offers(entries);
    let counts = offers.iter().counts_by(|offer| naming::short_name(offer.name));
    let choose = |offer: &Offer| {
        let mut choice = FieldRequest::default().choose(*offer)?;
        choice.is_required = offers.len() == 1;
        if counts[choice.name.as_str()] > 1 {
            choice.name = offer.name.to_owned();
        }
        Ok(choice)
    };
    offers.iter().map(choose).collect()
}

impl FieldRequest {
    pub fn resolve(&self, entries: &[FieldEntry]) -> Result<Choice> {
        let offers = offers(entries);
        let alone = entries.iter().map(|real| Offer { name: &real.name, real, imaginary: None });
        let pick = |found: Vec<_>, name: &str| match found[..] {
            [offer] => Ok(offer),
            [] => {
                let advice = suggest(name, entries.iter().map(|entry| entry.name.as_str()));
                Err(refusal!(UnknownStep, "it holds no field {name:?}. {advice}"))
            }
            _ => {
                let place =
                    |offer: &Offer| format!("{:?} on mesh {:?}", offer.name, offer.real.mesh_name);
                let names = first_few(found.iter().map(place));
                Err(refusal!(InvalidArgument, "say which of its fields to read: {names}"))
            }
        };
        // Old versions of code_aster padded a name with `_`.
        let named = |name: &str| {
            let all = alone
                .clone()
                .chain(offers.iter().copied().filter(|offer| offer.imaginary.is_some()));
            let exact = all.clone().filter(|offer| offer.name == name).collect_vec();
            let padded = all.filter(|offer| offer.name.trim_end_matches('_') == name);
            pick(if exact.is_empty() { padded.collect() } else { exact }, name)
        };
        let mut offer = match (&self.name_in_file, &self.name) {
            (Some(name), _) => named(name)?,
            (None, Some(name)) if entries.iter().any(|entry| entry.name == *name) => named(name)?,
            (None, Some(name)) => {
                let standing_for = offers
                    .iter()
                    .filter(|offer| offer.name == name || naming::short_name(offer.name) == name);
                pick(standing_for.copied().collect(), name)?
            }
            (None, None) => pick(offers.clone(), "")?,
        };
        if let Some(name) = &self.imaginary_name_in_file {
            offer.imaginary = Some(named(name)?.real);
        }
        self.choose(offer).map_err(|error| error.within(format_args!("field {:?}", offer.name)))
    }

    fn choose(&self, offer: Offer) -> Result<Choice> {
        let in_file = [&self.components_in_file, &self.components, &offer.real.components];
        let in_file =
            in_file.into_iter().find(|names| !names.is_empty()).cloned().unwrap_or_default();
        let components =
            if self.components.is_empty() { in_file.clone() } else { self.components.clone() };
        if components.len() != in_file.len() {
            let (new, old) = (components.len(), in_file.len());
            refuse!(
                InvalidArgument,
                "{new} names (NOM_CMP) are given to {old} components (NOM_CMP_MED)"
            );
        }
        let pick = |entry: &FieldEntry| -> Result<Vec<usize>> {
            let known: HashMap<&str, usize> =
                entry.components.iter().map(String::as_str).zip(0..).collect();
            let position = |name: &String| {
                known.get(name.as_str()).copied().ok_or_else(|| {
                    let advice = suggest(name, entry.components.iter().map(String::as_str));
                    refusal!(UnknownComponent, "the file has no component {name:?} of it. {advice}")
                })
            };
            in_file.iter().map(position).collect()
        };
        let picked = pick(offer.real)?;
        let imaginary =
            offer.imaginary.map(|entry| pick(entry).map(|at| (entry.clone(), at))).transpose()?;

        let name = self.name.as_deref().unwrap_or(naming::short_name(offer.name));
        let scalar = match () {
            () if imaginary.is_some() => Scalar::Complex,
            () if offer.real.is_integer => Scalar::Integer,
            () => Scalar::Real,
        };
        let usual = self.name.as_ref().and_then(|name| {
            naming::usual_quantity(name, if imaginary.is_some() { scalar } else { Scalar::Real })
        });
        let quantity = match self
            .quantity
            .or(usual)
            .or_else(|| naming::known_quantity(name, &components, scalar))
        {
            Some(quantity) => quantity,
            None => Quantity::named("FREE_R")?.with_scalar(scalar)?,
        };
        if ![scalar, if scalar == Scalar::Integer { Scalar::Real } else { scalar }]
            .contains(&quantity.scalar())
        {
            refuse!(
                TypeMismatch,
                "its values are {scalar}, so it cannot become a field of {quantity}"
            );
        }
        let renaming = "rename the file's components (NOM_CMP with NOM_CMP_MED)";
        components
            .iter()
            .try_for_each(|name| quantity.check(name))
            .map_err(|error| error.within(renaming))?;
        let choice = Choice {
            entry: offer.real.clone(),
            picked,
            imaginary,
            imaginary_steps: OnceLock::new(),
            name: name.to_owned(),
            short_name: name.to_owned(),
            location: self.location,
            quantity,
            components,
            is_typed: self.quantity.or(usual).is_some(),
            as_stored: self.as_stored,
            is_required: true,
            declared: Arc::default(),
        };
        Ok(Choice { declared: Arc::new(choice.meaning()?), ..choice })
    }
}

impl Choice {
    /// Where to read it at one step: each place that the file has, unless the user chose.
    pub fn locations(&self, step: &FileStep) -> Vec<Location> {
        let usual = element::usual_field_type(&self.short_name).map(|usual| usual.location);
        let is_held = |location: &Location| {
            // A file may write one Gauss point a cell as a value on the cell.
            step.locations.contains(location)
                || self.is_typed
                    && *location == Location::GaussPoints
                    && step.locations == [Location::Cells]
        };
        let usual =
            usual.filter(|usual| is_held(usual) && (self.is_typed || step.locations.len() == 1));
        self.location.or(usual).map_or_else(|| step.locations.clone(), |location| vec![location])
    }

    pub fn one_location(&self, step: &FileStep) -> Result<Location> {
        match self.locations(step)[..] {
            [location] => Ok(location),
            [] => refuse!(IncompleteField, "it has no value that can be read at this step"),
            ref several => refuse!(
                InvalidArgument,
                "it has values at {}: say which location to read",
                first_few(several)
            ),
        }
    }
}
