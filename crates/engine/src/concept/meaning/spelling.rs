//! The one table of usual spellings: what components form, by their names alone.

use indexmap::IndexMap;

use super::{Axes, Form, Nature, SYMMETRIC_SLOTS, Structure};
use crate::element::Quantity;

const STRESSES: &[&str] = &["S", "SI", "SIG", "SIGM", "SIGMA", "SIEF", "T", "TAU", "Σ", "CAUCHY"];
const STRAINS: &[&str] = &["E", "EP", "EPS", "EPSI", "EPSILON", "EPSP", "ME", "Ε"];
/// Abaqus numbers the axes of these strains, and gives their shear as angles.
const ABAQUS_STRAINS: &[&str] = &["E", "LE", "NE", "PE", "EE", "IE", "CE", "THE"];
/// Ansys's strains, whose shear is always an angle.
const ANSYS_STRAINS: &[&str] = &["EPEL", "EPPL", "EPTO", "EPTH", "EPCR", "EPTT"];
/// Shears that go with normal components of another stem: SIGMA_X with TAU_XY.
const SHEAR_STRESSES: &[&str] = &["T", "TAU", "Τ"];
const SHEAR_ANGLES: &[&str] = &["G", "GAM", "GAMMA", "Γ"];
/// Vectors whose axes are numbered. Other numbered names, such as PRIN_1 or V1, are scalars.
const NUMBERED_VECTORS: &[&str] = &["U", "UR", "UT", "D", "RF", "RM", "CF", "CM", "HFL", "Q"];
/// The stems of a shell's membrane, bending and shear parts: its forces, then its strains.
const SHELLS: [[&str; 3]; 2] = [["N", "M", "Q"], ["E", "K", "GA"]];
const BEAM: [&str; 6] = ["N", "VY", "VZ", "MT", "MFY", "MFZ"];

/// What the components of a field of this quantity form. A tensor may be incomplete.
///
/// `field_name`, which may be empty, tells a stress from a strain where the components do not.
/// The catalogue's names are read strictly, since it has numbered scalars such as X11 and V22.
pub fn structures(quantity: &Quantity, field_name: &str, components: &[&str]) -> Vec<Structure> {
    let mut groups = group(components, quantity.is_open());
    if quantity.is_open() {
        join_shears(&mut groups);
    }
    let mut found = Vec::from_iter(beam(components));
    for stems in SHELLS {
        found.extend(shell(&mut groups, stems));
    }
    for (stem, group) in &groups {
        found.extend(group.tensor().map(|tensor| match quantity.is_open() {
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

/// Whether a name ends as that of a vector's or a tensor's component does.
pub fn is_directed(name: &str) -> bool {
    split(name, 1, false).is_some()
}

/// The text on either side of a component's axes: `S_` and ` [MPa]` in `S_xx [MPa]`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Stem<'a> {
    before: &'a str,
    after: &'a str,
}

impl Stem<'_> {
    fn is_among(&self, known: &[&str]) -> bool {
        words(self.before).last().is_some_and(|word| known.contains(&word.as_str()))
    }
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = String> {
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_uppercase)
}

/// The components of one stem.
#[derive(Default)]
struct Group<'a> {
    /// `[axis]`. Here and below, an empty name is a gap.
    singles: [&'a str; 3],
    /// `[row][column]`.
    pairs: [[&'a str; 3]; 3],
    is_numbered: bool,
    /// Whether its shears are named as angles.
    has_angles: bool,
}

/// A name's stem and its `count` axes, which end it or one of its words. Digits are as written.
fn split(name: &str, count: usize, numbered: bool) -> Option<(Stem<'_>, [usize; 2])> {
    let separators = name.match_indices(|letter: char| !letter.is_alphanumeric());
    let ends = separators.map(|(at, _)| at).chain([name.len()]);
    ends.rev().find_map(|end| {
        let start = end.checked_sub(count)?;
        let before = name.get(..start)?;
        let mut axes = [0; 2];
        for (axis, letter) in axes.iter_mut().zip(name[start..end].bytes()) {
            let known: &[u8] = if numbered { b"0123456789" } else { b"XYZ" };
            *axis = known.iter().position(|&own| own == letter.to_ascii_uppercase())?;
        }
        Some((Stem { before, after: &name[end..] }, axes))
    })
}

fn group<'a>(components: &[&'a str], with_numbers: bool) -> IndexMap<Stem<'a>, Group<'a>> {
    let mut groups: IndexMap<Stem, Group> = IndexMap::new();
    let mut lettered: IndexMap<Stem, Vec<(&str, [usize; 2])>> = IndexMap::new();
    let mut numbered = lettered.clone();
    let mut singles = Vec::new();
    for &name in components {
        if let Some((stem, axes)) = split(name, 2, false) {
            lettered.entry(stem).or_default().push((name, axes));
        } else if with_numbers && let Some((stem, axes)) = split(name, 2, true) {
            numbered.entry(stem).or_default().push((name, axes));
        } else {
            singles.push(name);
        }
    }
    for (stem, members) in lettered {
        // One row with its diagonal is a vector whose stem ends as an axis does: VELOCITYX.
        let row = members[0].1[0];
        let is_vector = members.len() > 1
            && members.iter().all(|(_, axes)| axes[0] == row)
            && members.iter().any(|(_, axes)| axes[1] == row);
        for (name, [row, column]) in members {
            match is_vector {
                true => singles.push(name),
                false => groups.entry(stem).or_default().pairs[row][column] = name,
            }
        }
    }
    for (stem, members) in numbered {
        // Axes count from 0 or from 1. Any other number makes a series of scalars: X10, X11, X12.
        let first = usize::from(members.iter().all(|(_, axes)| *axes != [0, 0]));
        let fits = |axis: &usize| (first..first + 3).contains(axis);
        let has = |axis| members.iter().any(|(_, axes)| *axes == [axis, axis]);
        if has(first) && has(first + 1) && members.iter().all(|(_, axes)| axes.iter().all(fits)) {
            let group = groups.entry(stem).or_default();
            group.is_numbered = true;
            for (name, [row, column]) in members {
                group.pairs[row - first][column - first] = name;
            }
        }
    }
    for name in singles {
        if let Some((stem, [axis, _])) = split(name, 1, false) {
            groups.entry(stem).or_default().singles[axis] = name;
        } else if let Some((stem, [number @ 1..=3, _])) = split(name, 1, true)
            && with_numbers
            && stem.is_among(NUMBERED_VECTORS)
        {
            groups.entry(stem).or_default().singles[number - 1] = name;
        }
    }
    groups
}

/// Gives shears the normal components that are spelt otherwise: SX with SXY, EPS_X with GAMMA_XY.
fn join_shears<'a>(groups: &mut IndexMap<Stem<'a>, Group<'a>>) {
    for rank in 0..groups.len() {
        let Some((&stem, group)) = groups.get_index(rank) else { continue };
        if group.has_normals() || !group.has_shears() {
            continue;
        }
        let is_angle = stem.is_among(SHEAR_ANGLES);
        let partners: &[&str] = match (is_angle, stem.is_among(SHEAR_STRESSES)) {
            (true, _) => STRAINS,
            (_, true) => STRESSES,
            _ => &[],
        };
        let is_partner = |(other, own): (&Stem, &Group)| {
            other.after == stem.after && other.is_among(partners) && !own.has_shears()
        };
        let partner = group.vector().map(|_| rank).or_else(|| groups.iter().position(is_partner));
        let Some(partner) = partner else { continue };
        let mut pairs = std::mem::take(&mut groups[rank].pairs);
        let partner = &mut groups[partner];
        let has_normals = partner.has_normals();
        for (axis, row) in pairs.iter_mut().enumerate() {
            row[axis] = match has_normals {
                true => partner.pairs[axis][axis],
                false => std::mem::take(&mut partner.singles[axis]),
            };
        }
        partner.pairs = pairs;
        partner.has_angles = is_angle;
    }
}

fn beam(components: &[&str]) -> Option<Structure> {
    let slots = BEAM.map(|name| if components.contains(&name) { name } else { "" });
    // N alone may be a count. With the others it is a force.
    let is_beam =
        slots.iter().filter(|name| !name.is_empty()).count() > 1 && !components.contains(&"VX");
    is_beam.then(|| owned(Form::Beam, &slots))
}

/// Takes the parts of a shell's forces or strains out of `groups`.
fn shell(groups: &mut IndexMap<Stem, Group>, stems: [&str; 3]) -> Option<Structure> {
    let [membrane, bending, shear] = stems.map(|own| {
        groups.keys().position(|stem| stem.before.trim_end_matches('_').eq_ignore_ascii_case(own))
    });
    let plane = |rank: Option<usize>| {
        let [x, y, z] = groups[rank?].pairs;
        let is_plane = z == [""; 3] && x[2].is_empty() && y[2].is_empty() && y[0].is_empty();
        (is_plane && x != [""; 3]).then_some([x[0], y[1], x[1]])
    };
    let parts = [plane(membrane), plane(bending)];
    // EXX, EYY and EXY alone are a plane strain.
    let is_strain = stems == SHELLS[1];
    if parts[1].is_none() && (is_strain || parts[0].is_none()) {
        return None;
    }
    let mut slots = parts.map(Option::unwrap_or_default).concat();
    let [x, y, _] = shear.map(|rank| std::mem::take(&mut groups[rank].singles)).unwrap_or_default();
    slots.extend([x, y]);
    for (rank, part) in [membrane, bending].into_iter().zip(parts) {
        if let Some((rank, _)) = rank.zip(part) {
            groups[rank].pairs = Default::default();
        }
    }
    let nature = if is_strain { Nature::Strain } else { Nature::Stress };
    Some(Structure { nature, ..owned(Form::Shell, &slots) })
}

fn owned(form: Form, slots: &[&str]) -> Structure {
    Structure::of_slots(form, slots.iter().map(|&name| name.to_owned()).collect())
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

impl Group<'_> {
    fn has_normals(&self) -> bool {
        (0..3).any(|axis| !self.pairs[axis][axis].is_empty())
    }

    fn has_shears(&self) -> bool {
        let mut slots = itertools::iproduct!(0..3, 0..3);
        slots.any(|(row, column)| row != column && !self.pairs[row][column].is_empty())
    }

    fn vector(&self) -> Option<Structure> {
        let [x, y, _] = self.singles;
        (!x.is_empty() && !y.is_empty()).then(|| owned(Form::Vector, &self.singles))
    }

    fn tensor(&self) -> Option<Structure> {
        if self.pairs == [[""; 3]; 3] {
            return None;
        }
        let sides = SYMMETRIC_SLOTS.map(|(i, j)| (self.pairs[i][j], self.pairs[j][i]));
        if sides[3..].iter().any(|(upper, lower)| !upper.is_empty() && !lower.is_empty()) {
            return Some(owned(Form::FullTensor, self.pairs.as_flattened()));
        }
        let slots = sides.map(|(upper, lower)| if upper.is_empty() { lower } else { upper });
        Some(owned(Form::SymmetricTensor, &slots))
    }

    /// The last word of the stem that tells decides, or else that of the field's name.
    fn with_nature(&self, tensor: Structure, stem: &Stem, field_name: &str) -> Structure {
        if self.has_angles {
            return Structure { nature: Nature::EngineeringStrain, ..tensor };
        }
        let tell = |word: String| {
            let is_among = |known: &[&str]| known.contains(&word.as_str());
            if is_among(ANSYS_STRAINS) || self.is_numbered && is_among(ABAQUS_STRAINS) {
                Some(Nature::EngineeringStrain)
            } else if is_among(STRESSES) || word.contains("STRESS") {
                Some(Nature::Stress)
            } else if is_among(STRAINS) || is_among(ABAQUS_STRAINS) || word.contains("STRAIN") {
                Some(Nature::Strain)
            } else {
                None
            }
        };
        let texts = [stem.before, stem.after, field_name];
        let nature = texts.iter().flat_map(|text| words(text).rev()).find_map(tell);
        let nature = nature.unwrap_or(Nature::Unknown);
        // Abaqus, which numbers axes, and code_aster both store a shell's tensors in its own axes.
        let may_be_local = self.is_numbered || stem.is_among(&["SI", "EP"]);
        let axes = if may_be_local { Axes::ByElementKind } else { Axes::Global };
        Structure { nature, axes, is_guessed: nature.is_strain(), ..tensor }
    }
}
