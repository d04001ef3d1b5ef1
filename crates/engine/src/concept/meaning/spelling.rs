//! The one table of usual spellings: what components form, by their names alone.

use indexmap::IndexMap;
use itertools::Itertools;

use super::{Axes, Form, Nature, SYMMETRIC_SLOTS, Structure};
use crate::element::Quantity;

const STRESSES: &[&str] = &["S", "SI", "SIG", "SIGM", "SIGMA", "SIEF", "T", "TAU", "Σ", "CAUCHY"];
const STRAINS: &[&str] = &["E", "EP", "EPS", "EPSI", "EPSILON", "EPSP", "ME", "Ε"];
/// Abaqus numbers the axes of these strains, and gives their shear as angles.
const ABAQUS_STRAINS: &[&str] = &["E", "LE", "NE", "PE", "EE", "IE", "CE", "THE", "ER"];
/// Ansys's strains, whose shear is always an angle.
const ANSYS_STRAINS: &[&str] = &["EPEL", "EPPL", "EPTO", "EPTH", "EPCR", "EPTT", "EPSW"];
/// Shears that go with normal components of another stem: SIGMA_X with TAU_XY.
const SHEAR_STRESSES: &[&str] = &["T", "TAU", "Τ"];
const SHEAR_ANGLES: &[&str] = &["G", "GAM", "GAMMA", "Γ"];
/// Stems of tensors that are also those of vectors: a traction, a wall's shear, an electric field.
const ALSO_VECTORS: &[&str] = &["T", "TAU", "E"];
/// The stems of a shell's tensors.
const SHELL_TENSORS: &[&str] = &["N", "M", "F", "K"];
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
    let is_open = quantity.is_open();
    let is_generalised = matches!(quantity.name().get(..4), Some("SIEF" | "STRX"));
    let mut groups = group(components, is_open);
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

    fn is_of_a_tensor(&self) -> bool {
        [STRESSES, STRAINS, ABAQUS_STRAINS, ANSYS_STRAINS].iter().any(|known| self.is_among(known))
    }

    /// Whether the two differ in their last word alone, as `top_sigma_` and `top_tau_` do.
    fn is_beside(&self, other: &Self) -> bool {
        self.after == other.after
            && words(self.before).rev().skip(1).eq(words(other.before).rev().skip(1))
    }
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = String> {
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_uppercase)
}

const NO_PAIRS: [[&str; 3]; 3] = [[""; 3]; 3];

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

/// Likewise for two letters that are words of their own: `sigma_x_y`.
fn split_apart(name: &str) -> Option<(Stem<'_>, [usize; 2])> {
    let (Stem { before, after }, [column, _]) = split(name, 1, false)?;
    let (first, [row, _]) = split(before.strip_suffix('_')?, 1, false)?;
    (first.before.ends_with('_') && first.after.is_empty())
        .then_some((Stem { after, ..first }, [row, column]))
}

type Groups<'a> = IndexMap<Stem<'a>, Group<'a>>;
/// For each stem, its names with their axes.
type Members<'a> = IndexMap<Stem<'a>, Vec<(&'a str, [usize; 2])>>;

fn group<'a>(components: &[&'a str], is_open: bool) -> Groups<'a> {
    let (mut lettered, mut numbered, mut singles) = (Members::new(), Members::new(), Vec::new());
    for &name in components {
        if let Some((stem, axes)) =
            split(name, 2, false).or_else(|| split_apart(name).filter(|_| is_open))
        {
            lettered.entry(stem).or_default().push((name, axes));
        } else if is_open && let Some((stem, axes)) = split(name, 2, true) {
            numbered.entry(stem).or_default().push((name, axes));
        } else {
            singles.push(name);
        }
    }
    let mut groups = Groups::new();
    for (stem, members) in lettered {
        // One row with its diagonal is a vector whose stem ends as an axis does: VELOCITYX.
        let row = members[0].1[0];
        let is_one_row = members.len() > 1
            && members.iter().all(|(_, axes)| axes[0] == row)
            && members.iter().any(|(_, axes)| axes[1] == row);
        let is_known = !is_open
            || stem.before.is_empty()
            || stem.is_of_a_tensor()
            || stem.is_among(SHELL_TENSORS);
        for (name, [row, column]) in members {
            if is_one_row && !is_known {
                singles.push(name);
            } else {
                groups.entry(stem).or_default().pairs[row][column] = name;
            }
        }
    }
    add_numbered_tensors(&mut groups, numbered);
    add_vectors(&mut groups, &singles, is_open);
    groups
}

/// Axes count from 0 or from 1. Any other number makes a series of scalars: X10, X11, X12.
fn add_numbered_tensors<'a>(groups: &mut Groups<'a>, numbered: Members<'a>) {
    for (stem, members) in numbered {
        let has = |axes| members.iter().any(|member| member.1 == axes);
        let first = usize::from(!has([0, 0]));
        let fits = members
            .iter()
            .flat_map(|member| member.1)
            .all(|axis| (first..first + 3).contains(&axis));
        let is_shell_shear = stem.is_among(&["Q"]) && has([1, 3]) && has([2, 3]);
        if fits && (has([first; 2]) && has([first + 1; 2]) || is_shell_shear) {
            let group = groups.entry(stem).or_default();
            group.is_numbered = true;
            for (name, [row, column]) in members {
                group.pairs[row - first][column - first] = name;
            }
        }
    }
}

fn add_vectors<'a>(groups: &mut Groups<'a>, names: &[&'a str], is_open: bool) {
    let mut numbered = Members::new();
    for &name in names {
        if let Some((stem, [axis, _])) = split(name, 1, false) {
            groups.entry(stem).or_default().singles[axis] = name;
        } else if is_open && let Some((stem, number)) = split(name, 1, true) {
            numbered.entry(stem).or_default().push((name, number));
        }
    }
    for (stem, members) in numbered.into_iter().filter(|(stem, _)| stem.is_among(NUMBERED_VECTORS))
    {
        let first = usize::from(members.iter().all(|(_, [number, _])| *number > 0));
        if members.iter().all(|(_, [number, _])| number - first < 3) {
            for (name, [number, _]) in members {
                groups.entry(stem).or_default().singles[number - first] = name;
            }
        }
    }
}

/// Gives shears the normal components that are spelt otherwise: SX with SXY, EPS_X with GAMMA_XY.
fn join_shears(groups: &mut Groups) {
    let lone_shears = groups.iter().filter(|(_, group)| group.has_shears() && !group.has_normals());
    let stems: Vec<Stem> = lone_shears.map(|(&stem, _)| stem).collect();
    for stem in stems {
        let Some(owner) = owner_of_shears(groups, &stem) else { continue };
        let shears = std::mem::take(&mut groups[&stem].pairs);
        let owner = &mut groups[&owner];
        if !owner.has_normals() {
            owner.take_singles_as_normals();
        }
        for (row, column) in itertools::iproduct!(0..3, 0..3).filter(|(row, column)| row != column)
        {
            owner.pairs[row][column] = shears[row][column];
        }
        owner.has_angles = stem.is_among(SHEAR_ANGLES);
    }
}

/// The one stem whose normal components go with the shears of `stem`.
fn owner_of_shears<'a>(groups: &Groups<'a>, stem: &Stem<'a>) -> Option<Stem<'a>> {
    let is_telling = stem.is_of_a_tensor()
        || words(stem.before).any(|word| word.contains("STRESS") || word.contains("STRAIN"));
    if groups[stem].vector().is_some() && (is_telling || stem.is_among(SHELL_TENSORS)) {
        return Some(*stem);
    }
    let partners = match (stem.is_among(SHEAR_ANGLES), stem.is_among(SHEAR_STRESSES)) {
        (true, _) => STRAINS,
        (_, true) => STRESSES,
        _ => return None,
    };
    let is_owner = |(other, own): &(&Stem, &Group)| {
        other.is_beside(stem)
            && other.is_among(partners)
            && !own.has_shears()
            && (own.has_normals() || own.vector().is_some())
    };
    groups.iter().filter(is_owner).map(|(&other, _)| other).exactly_one().ok()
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

impl<'a> Group<'a> {
    /// QX and QY, or else QXZ and QYZ.
    fn take_shell_shear(&mut self) -> [&'a str; 2] {
        if self.singles == [""; 3] {
            return [0, 1].map(|axis| std::mem::take(&mut self.pairs[axis][2]));
        }
        [0, 1].map(|axis| std::mem::take(&mut self.singles[axis]))
    }

    fn has_normals(&self) -> bool {
        (0..3).any(|axis| !self.pairs[axis][axis].is_empty())
    }

    fn has_shears(&self) -> bool {
        let mut slots = itertools::iproduct!(0..3, 0..3);
        slots.any(|(row, column)| row != column && !self.pairs[row][column].is_empty())
    }

    fn take_singles_as_normals(&mut self) {
        for (axis, name) in std::mem::take(&mut self.singles).into_iter().enumerate() {
            self.pairs[axis][axis] = name;
        }
    }

    fn vector(&self) -> Option<Structure> {
        let [x, y, _] = self.singles;
        (!x.is_empty() && !y.is_empty()).then(|| owned(Form::Vector, &self.singles))
    }

    fn tensor(&self) -> Option<Structure> {
        if self.pairs == NO_PAIRS {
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
        // So does any solver that gives it in the plane.
        let may_be_local =
            self.is_numbered || stem.is_among(&["SI", "EP"]) || tensor.lies_in_the_plane();
        let axes = if may_be_local { Axes::ByElementKind } else { Axes::Global };
        Structure { nature, axes, is_guessed: nature.is_strain(), ..tensor }
    }
}
