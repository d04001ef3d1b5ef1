//! Sorts components by their stem.

use indexmap::IndexMap;
use itertools::Itertools;

use super::group::Group;
use super::stem::{
    NUMBERED_VECTORS, SHEAR_ANGLES, SHEAR_STRESSES, SHELL_TENSORS, STRAINS, STRESSES, Stem, split,
    split_apart, words,
};

pub type Groups<'a> = IndexMap<Stem<'a>, Group<'a>>;
/// For each stem, its names with their axes.
type Members<'a> = IndexMap<Stem<'a>, Vec<(&'a str, [usize; 2])>>;

pub fn by_stem<'a>(components: &[&'a str], is_open: bool) -> Groups<'a> {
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
pub fn join_shears(groups: &mut Groups) {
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
