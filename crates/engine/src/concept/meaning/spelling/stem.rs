//! Cuts a name into its stem and its axes, and lists the stems that solvers use.

pub const STRESSES: &[&str] =
    &["S", "SI", "SIG", "SIGM", "SIGMA", "SIEF", "T", "TAU", "Σ", "CAUCHY"];
pub const STRAINS: &[&str] = &["E", "EP", "EPS", "EPSI", "EPSILON", "EPSP", "ME", "Ε"];
/// Abaqus numbers the axes of these strains, and gives their shear as angles.
pub const ABAQUS_STRAINS: &[&str] = &["E", "LE", "NE", "PE", "EE", "IE", "CE", "THE", "ER"];
/// Ansys's strains, whose shear is always an angle.
pub const ANSYS_STRAINS: &[&str] = &["EPEL", "EPPL", "EPTO", "EPTH", "EPCR", "EPTT", "EPSW"];
/// Shears that go with normal components of another stem: SIGMA_X with TAU_XY.
pub const SHEAR_STRESSES: &[&str] = &["T", "TAU", "Τ"];
pub const SHEAR_ANGLES: &[&str] = &["G", "GAM", "GAMMA", "Γ"];
/// Stems of tensors that are also those of vectors: a traction, a wall's shear, an electric field.
pub const ALSO_VECTORS: &[&str] = &["T", "TAU", "E"];
/// The stems of a shell's tensors.
pub const SHELL_TENSORS: &[&str] = &["N", "M", "F", "K"];
/// Vectors whose axes are numbered. Other numbered names, such as PRIN_1 or V1, are scalars.
pub const NUMBERED_VECTORS: &[&str] = &["U", "UR", "UT", "D", "RF", "RM", "CF", "CM", "HFL", "Q"];

/// The text on either side of a component's axes: `S_` and ` [MPa]` in `S_xx [MPa]`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Stem<'a> {
    pub before: &'a str,
    pub after: &'a str,
}

impl Stem<'_> {
    pub fn is_among(&self, known: &[&str]) -> bool {
        words(self.before).last().is_some_and(|word| known.contains(&word.as_str()))
    }

    pub fn is_of_a_tensor(&self) -> bool {
        [STRESSES, STRAINS, ABAQUS_STRAINS, ANSYS_STRAINS].iter().any(|known| self.is_among(known))
    }

    /// Whether the two differ in their last word alone, as `top_sigma_` and `top_tau_` do.
    pub fn is_beside(&self, other: &Self) -> bool {
        self.after == other.after
            && words(self.before).rev().skip(1).eq(words(other.before).rev().skip(1))
    }
}

pub fn words(text: &str) -> impl DoubleEndedIterator<Item = String> {
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_uppercase)
}

/// A name's stem and its `count` axes, which end it or one of its words. Digits are as written.
pub fn split(name: &str, count: usize, numbered: bool) -> Option<(Stem<'_>, [usize; 2])> {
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
pub fn split_apart(name: &str) -> Option<(Stem<'_>, [usize; 2])> {
    let (Stem { before, after }, [column, _]) = split(name, 1, false)?;
    let (first, [row, _]) = split(before.strip_suffix('_')?, 1, false)?;
    (first.before.ends_with('_') && first.after.is_empty())
        .then_some((Stem { after, ..first }, [row, column]))
}
