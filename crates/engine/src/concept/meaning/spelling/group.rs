//! The vector and the tensor that the components of one stem form.

use super::stem::{ABAQUS_STRAINS, ANSYS_STRAINS, STRAINS, STRESSES, Stem, words};
use crate::concept::meaning::{Axes, Form, Nature, SYMMETRIC_SLOTS, Structure};

pub const NO_PAIRS: [[&str; 3]; 3] = [[""; 3]; 3];

/// The components of one stem.
#[derive(Default)]
pub struct Group<'a> {
    /// `[axis]`. Here and below, an empty name is a gap.
    pub singles: [&'a str; 3],
    /// `[row][column]`.
    pub pairs: [[&'a str; 3]; 3],
    pub is_numbered: bool,
    /// Whether its shears are named as angles.
    pub has_angles: bool,
}

impl<'a> Group<'a> {
    /// QX and QY, or else QXZ and QYZ.
    pub fn take_shell_shear(&mut self) -> [&'a str; 2] {
        if self.singles == [""; 3] {
            return [0, 1].map(|axis| std::mem::take(&mut self.pairs[axis][2]));
        }
        [0, 1].map(|axis| std::mem::take(&mut self.singles[axis]))
    }

    pub fn has_normals(&self) -> bool {
        (0..3).any(|axis| !self.pairs[axis][axis].is_empty())
    }

    pub fn has_shears(&self) -> bool {
        let mut slots = itertools::iproduct!(0..3, 0..3);
        slots.any(|(row, column)| row != column && !self.pairs[row][column].is_empty())
    }

    pub fn take_singles_as_normals(&mut self) {
        for (axis, name) in std::mem::take(&mut self.singles).into_iter().enumerate() {
            self.pairs[axis][axis] = name;
        }
    }

    pub fn vector(&self) -> Option<Structure> {
        let [x, y, _] = self.singles;
        (!x.is_empty() && !y.is_empty()).then(|| owned(Form::Vector, &self.singles))
    }

    pub fn tensor(&self) -> Option<Structure> {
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
    pub fn with_nature(&self, tensor: Structure, stem: &Stem, field_name: &str) -> Structure {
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

pub fn owned(form: Form, slots: &[&str]) -> Structure {
    Structure::of_slots(form, slots.iter().map(|&name| name.to_owned()).collect())
}
