//! The one table of usual spellings: what components form, by their names alone.

mod gather;
mod group;
mod stem;

use self::gather::{Groups, by_stem, join_shears};
use self::group::{Group, NO_PAIRS, owned};
use self::stem::{ALSO_VECTORS, Stem, split};
use super::{Axes, Form, Nature, Structure};
use crate::element::Quantity;

/// The stems of a shell's membrane, bending and shear parts: its forces, then its strains.
const SHELLS: [[&str; 3]; 2] = [["N", "M", "Q"], ["E", "K", "GA"]];
const BEAM: [&str; 6] = ["N", "VY", "VZ", "MT", "MFY", "MFZ"];

/// What the components of a field of this quantity form. A tensor may be incomplete.
///
/// `field_name`, which may be empty, tells a stress from a strain where the components do not.
/// The catalogue's names are read strictly, since it has numbered scalars such as X11 and V22.
pub fn structures(quantity: &Quantity, field_name: &str, components: &[&str]) -> Vec<Structure> {
    let is_open = quantity.is_open();
    let is_generalised = matches!(quantity.name().get(..4), Some("SIEF" | "STRX"));
    let mut groups = by_stem(components, is_open);
    if is_open {
        join_shears(&mut groups);
    }
    let mut found = Vec::from_iter(beam(components, is_generalised));
    for stems in SHELLS {
        found.extend(shell(&mut groups, stems, is_generalised));
    }
    for (stem, group) in &mut groups {
        // SX, SY and SZ are a stress that has lost its shears.
        if is_open
            && stem.is_of_a_tensor()
            && !stem.is_among(ALSO_VECTORS)
            && group.pairs == NO_PAIRS
        {
            group.take_singles_as_normals();
        }
        found.extend(group.tensor().map(|tensor| match is_open {
            true => group.with_nature(tensor, stem, field_name),
            false => catalogued(tensor, quantity),
        }));
        found.extend(group.vector());
    }
    found
}

/// What a format's tensor measures, by its field's name, where its components have no names.
pub fn with_nature_of(field_name: &str, tensor: Structure) -> Structure {
    Group::default().with_nature(tensor, &Stem::default(), field_name)
}

/// Whether a name ends as that of a vector's or a tensor's component may.
pub fn is_directed(quantity: &Quantity, name: &str) -> bool {
    split(name, 1, false).is_some() || quantity.is_open() && split(name, 1, true).is_some()
}

/// Among generalised forces one name is enough. Elsewhere N alone may be a count, and VY a speed.
fn beam(components: &[&str], is_generalised: bool) -> Option<Structure> {
    let slots = BEAM.map(|name| if components.contains(&name) { name } else { "" });
    let count = slots.iter().filter(|name| !name.is_empty()).count();
    let is_beam = if is_generalised { count > 0 } else { count > 1 && !components.contains(&"VX") };
    is_beam.then(|| owned(Form::Beam, &slots))
}

/// Takes the parts of a shell's forces or strains out of `groups`.
fn shell(groups: &mut Groups, stems: [&str; 3], is_generalised: bool) -> Option<Structure> {
    let [membrane, bending, shear] = stems.map(|own| {
        groups
            .keys()
            .copied()
            .find(|stem| stem.before.trim_end_matches('_').eq_ignore_ascii_case(own))
    });
    let is_plane = |stem: &Stem| {
        groups[stem].tensor().is_some_and(|own| {
            own.form == Form::SymmetricTensor
                && own.lies_in_the_plane()
                && own.components[2].is_empty()
        })
    };
    let tensors = [membrane, bending].map(|stem| stem.filter(is_plane));
    let is_strain = stems == SHELLS[1];
    let is_shell = match tensors {
        [_, Some(_)] => true,
        // EXX, EYY and EXY alone are a plane strain.
        _ if is_strain => false,
        [membrane, None] => {
            membrane.is_some()
                || is_generalised && shear.is_some_and(|stem| groups[&stem].singles != [""; 3])
        }
    };
    if !is_shell {
        return None;
    }
    let mut slots = Vec::new();
    for stem in tensors {
        let [x, y, _] = stem.map_or(NO_PAIRS, |stem| std::mem::take(&mut groups[&stem].pairs));
        slots.extend([x[0], y[1], if x[1].is_empty() { y[0] } else { x[1] }]);
    }
    slots.extend(shear.map_or([""; 2], |stem| groups[&stem].take_shell_shear()));
    let nature = if is_strain { Nature::Strain } else { Nature::Stress };
    Some(Structure { nature, ..owned(Form::Shell, &slots) })
}

fn catalogued(tensor: Structure, quantity: &Quantity) -> Structure {
    let nature = match quantity.name().get(..4) {
        Some("SIEF") => Nature::Stress,
        Some("EPSI") => Nature::Strain,
        _ if tensor.holds("SIXX") => Nature::Stress,
        _ if tensor.holds("EPXX") => Nature::Strain,
        _ => return tensor,
    };
    Structure { nature, axes: Axes::ByElementKind, ..tensor }
}
