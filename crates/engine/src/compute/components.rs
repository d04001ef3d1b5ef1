//! Picks components of a field: by name, or the vectors and tensors that their names show.

use itertools::Itertools;

use crate::concept::{Column, Field};
use crate::error::{Result, first_few, refuse};

const VECTOR: [&str; 3] = ["X", "Y", "Z"];
const TENSOR: [&str; 6] = ["XX", "YY", "ZZ", "XY", "XZ", "YZ"];

/// All of them if `names` is empty.
pub fn pick<'a>(field: &'a Field, names: &[String]) -> Result<Vec<&'a Column>> {
    if let Some(name) = names.iter().duplicates().next() {
        refuse!(InvalidArgument, "the component {name} is named twice");
    }
    match names {
        [] => Ok(field.columns.iter().collect()),
        _ => names.iter().map(|name| field.column(name)).collect(),
    }
}

/// Each set of components such as SIXX SIYY SIZZ SIXY, with SIXZ SIYZ if it has both.
pub fn tensors(field: &Field) -> Vec<Vec<&Column>> {
    sets(field, &TENSOR).into_iter().filter(|set| matches!(set.len(), 4 | 6)).collect()
}

/// Each set of components such as DX DY, with DZ if it has one.
pub fn vectors(field: &Field) -> Vec<Vec<&Column>> {
    let in_tensor =
        |column: &Column| TENSOR.iter().any(|suffix| stem(&column.name, suffix).is_some());
    sets(field, &VECTOR).into_iter().filter(|set| set.len() >= 2 && !in_tensor(set[0])).collect()
}

/// Whether a name ends as that of a vector's or a tensor's component does.
pub fn is_directed(name: &str) -> bool {
    VECTOR.iter().any(|suffix| stem(name, suffix).is_some())
}

/// The first of `sets`, or a refusal that says what the field lacks.
pub fn first<'a>(
    field: &Field,
    sets: Vec<Vec<&'a Column>>,
    wanted: &str,
) -> Result<Vec<&'a Column>> {
    let Some(set) = sets.into_iter().next() else {
        let names = first_few(field.component_names());
        refuse!(
            TypeMismatch,
            "the components {names} do not show a whole {wanted}: list those to read"
        );
    };
    Ok(set)
}

/// For each stem, its components as far as the field has them without a gap.
fn sets<'a>(field: &'a Field, suffixes: &[&str]) -> Vec<Vec<&'a Column>> {
    let stems = field.component_names().filter_map(|name| stem(name, suffixes[0]));
    let find = |own: &str, suffix| {
        field.columns.iter().find(|column| stem(&column.name, suffix) == Some(own))
    };
    stems.map(|own| suffixes.iter().map_while(|suffix| find(own, suffix)).collect()).collect()
}

fn stem<'a>(name: &'a str, suffix: &str) -> Option<&'a str> {
    let (stem, end) = name.split_at_checked(name.len().checked_sub(suffix.len())?)?;
    end.eq_ignore_ascii_case(suffix).then_some(stem)
}
