//! Moves fields between translated groups of two meshes (code_aster: CREA_RESU, PERM_CHAM).

use std::sync::Arc;

use itertools::Itertools;

use crate::compute::kernel;
use crate::concept::{Column, Entity, EntitySet, Field, Plane, ResultSet, Step};
use crate::context::Context;
use crate::element::Scalar;
use crate::error::{Result, first_few, refuse};
pub use crate::geometry::twins::Move;
use crate::geometry::twins::pair;
use crate::warning::Code;

pub const USUAL_FIELDS: [&str; 3] = ["DEPL", "SIEF_ELGA", "VARI_ELGA"];

/// Copies values from one step of the source to the only step of the target, for the components
/// that both have. Later moves win, and all else stays.
pub fn permute(
    context: &dyn Context,
    (source, step): (&ResultSet, &Step),
    target: &ResultSet,
    moves: &[Move],
    field_names: &[&str],
) -> Result<ResultSet> {
    let Ok(only) = target.steps().exactly_one() else {
        let count = target.len();
        refuse!(FailedPrecondition, "the target (RESU_FINAL) must have one step, not {count}");
    };
    if moves.is_empty() {
        refuse!(InvalidArgument, "at least one pair of groups is needed");
    }
    let mut cells = Vec::new();
    for (number, motion) in (1..).zip(moves) {
        let pairs = pair(context, (&source.mesh, &target.mesh), motion);
        cells.extend(pairs.map_err(|error| error.within(format_args!("move {number}")))?);
    }
    let (from, to) = (source.mesh.topology(), target.mesh.topology());
    let nodes = cells.iter().flat_map(|&(cell, twin)| {
        let (own, twins) = (from.cell_nodes(cell as usize), to.cell_nodes(twin as usize));
        own.iter().copied().zip(twins.iter().copied())
    });
    let nodes = last_of_each(nodes, to.node_count());
    let cells = last_of_each(cells.into_iter(), to.cell_count());

    let mut changed = only.clone();
    for &name in field_names {
        let given = source.load(step, name).map_err(|error| error.within("the source"))?;
        let old = target.load(only, name).map_err(|error| error.within("the target"))?;
        let pairs = if old.layout.entity() == Entity::Node { &nodes } else { &cells };
        let new = copy(context, &given, &old, pairs).map_err(|error| error.within(name))?;
        changed.fields.insert(name.to_owned(), context.emit(Arc::new(new))?);
    }
    let mut result = target.clone();
    result.derivatives.clear();
    result.set_step(changed);
    Ok(result)
}

/// The last pair of each target, by ascending target.
fn last_of_each(pairs: impl Iterator<Item = (u32, u32)>, targets: usize) -> Vec<(usize, usize)> {
    let mut sources = vec![None; targets];
    pairs.for_each(|(source, target)| sources[target as usize] = Some(source));
    let pairs = sources.into_iter().enumerate();
    pairs.filter_map(|(target, source)| Some((source? as usize, target))).collect()
}

fn copy(
    context: &dyn Context,
    given: &Field,
    old: &Field,
    pairs: &[(usize, usize)],
) -> Result<Field> {
    if given.field_type() != old.field_type() {
        let (given, old) = (given.field_type(), old.field_type());
        refuse!(TypeMismatch, "it is {given} in the source, but {old} in the target");
    }
    given.check_scalar(&[Scalar::Real, Scalar::Complex, Scalar::Integer], "a move")?;
    let mut field = old.clone();
    let mut dropped = Vec::new();
    for from in &given.columns {
        let into = field.columns.iter_mut().find(|column| column.name == from.name);
        let offered = pairs.iter().copied().filter(|&(source, _)| from.present.contains(source));
        let has_room = |target| into.as_ref().is_some_and(|into| into.present.contains(target));
        let (moved, lost): (Vec<_>, Vec<_>) = offered.partition(|&(_, target)| has_room(target));
        if !lost.is_empty() {
            dropped.push(&from.name);
        }
        if let Some(into) = into.filter(|_| !moved.is_empty()) {
            check_shapes(given, old, &moved)?;
            *into = overwritten(context, (given, from), (old, into), &moved)?;
        }
    }
    if !dropped.is_empty() {
        let (field_type, names) = (old.field_type(), first_few(dropped));
        let message = format!("the target's {field_type} has no room for some values of {names}");
        context.warn(Code::ValuesDropped, message);
    }
    Ok(field)
}

fn check_shapes(given: &Field, old: &Field, pairs: &[(usize, usize)]) -> Result<()> {
    let shape = |field: &Field, entity: usize| {
        field.places().block_of(entity).map_or((0, 0), |b| (b.shape.points, b.shape.sub_points))
    };
    let Some(&(cell, twin)) = pairs.iter().find(|&&(a, b)| shape(given, a) != shape(old, b)) else {
        return Ok(());
    };
    let describe = |field: &Field, cell: usize| {
        let (name, (points, sub_points)) =
            (field.mesh().name(Entity::Cell, cell), shape(field, cell));
        format!("{name} has {points} points of {sub_points} sub-points")
    };
    refuse!(TypeMismatch, "cell {}, but its twin {}", describe(given, cell), describe(old, twin))
}

fn overwritten(
    context: &dyn Context,
    (given, from): (&Field, &Column),
    (old, into): (&Field, &Column),
    pairs: &[(usize, usize)],
) -> Result<Column> {
    let plane = |from: &Plane, into: &Plane| -> Result<Plane> {
        let mut values = kernel::fill(context, old.places(), 1, |(), tile, out| {
            into.copy_to(tile, out[0]);
            let first = pairs.partition_point(|&(_, target)| target < tile.entities.start);
            for &(source, target) in pairs[first..].iter().take_while(|p| p.1 < tile.entities.end) {
                let slots = out[0][tile.offsets(target..target + 1)].iter_mut();
                let places = given.places().of(source);
                slots.zip(places).for_each(|(slot, place)| *slot = from.at(source, place));
            }
            Ok(())
        })?;
        Ok(Plane::Dense(values.remove(0)))
    };
    let imaginary = from.imaginary.as_ref().zip(into.imaginary.as_ref());
    let targets: Vec<u32> = pairs.iter().map(|&(_, target)| target as u32).collect();
    Ok(Column {
        values: plane(&from.values, &into.values)?,
        imaginary: imaginary.map(|(from, into)| plane(from, into)).transpose()?,
        filled: into.filled.difference(&EntitySet::from_members(&targets)),
        ..into.clone()
    })
}
