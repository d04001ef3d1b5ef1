//! The arrays of a data set's pieces, put end to end as columns.

use super::piece::{Array, Piece};
use crate::packed::Packed;
use engine::concept::{Buffer, BufferMut, Entity};
use engine::context::Context;
use engine::element::vector::Vector;
use engine::error::{Result, refusal};

/// Some components of one array a piece, for all the file's nodes or cells. What a piece or an
/// array lacks is zero.
pub fn columns(
    context: &dyn Context,
    pieces: &[Piece],
    entity: Entity,
    arrays: &[Option<&Array>],
    picked: &[usize],
) -> Result<Vec<Buffer<f64>>> {
    let count = pieces.iter().map(|piece| piece.counts[entity as usize]).sum();
    let mut columns: Vec<BufferMut<f64>> = Vec::new();
    let mut first = 0;
    for (piece, array) in pieces.iter().zip(arrays) {
        let rows = first..first + piece.counts[entity as usize];
        let mut fill = |numbers: Option<Packed>, width: usize| {
            // Only now is the number of components known to be true.
            while columns.len() < picked.len() {
                columns.push(context.allocate(count)?);
            }
            let slots = columns.iter_mut().map(|column| &mut column[rows.clone()]);
            let (held, lacking): (Vec<_>, Vec<_>) =
                picked.iter().copied().zip(slots).partition(|(component, _)| *component < width);
            lacking.into_iter().for_each(|(_, slots)| slots.fill(0.0));
            numbers.map_or(Ok(()), |numbers| numbers.fill_columns(context, width, held))
        };
        piece.within(match array {
            Some(array) => array.with_numbers(rows.len(), |it| fill(Some(it), array.components)),
            None => fill(None, 0),
        })?;
        first = rows.end;
    }
    columns.resize_with(picked.len(), || Vec::new().into());
    Ok(columns.into_iter().map(BufferMut::freeze).collect())
}

/// The coordinates of the nodes of all pieces.
pub fn axes(context: &dyn Context, pieces: &[Piece]) -> Result<[Buffer<f64>; 3]> {
    let mut arrays = Vec::new();
    for piece in pieces {
        let found = piece.points.as_ref().filter(|array| (2..=3).contains(&array.components));
        let missing = || refusal!(BadFile, "a piece has no points of 2 or 3 coordinates");
        let needed = (piece.counts[0] > 0).then(|| piece.within(found.ok_or_else(missing)));
        arrays.push(needed.transpose()?);
    }
    let count = pieces.iter().map(|piece| piece.counts[0] as u64).sum();
    context.limits().check_entities("the number of nodes", count)?;
    let axes = columns(context, pieces, Entity::Node, &arrays, &[0, 1, 2])?;
    Ok([0, 1, 2].map(|axis| axes[axis].clone()))
}

pub fn point(axes: &[Buffer<f64>; 3], node: usize) -> Vector {
    axes.each_ref().map(|axis| axis[node])
}
