//! Conversions in which each cell's values are a fixed matrix times its own input values:
//! interpolation at Gauss points, extrapolation to nodes, and the mean over nodes.

use std::ops::Range;

use super::target::Room;
use crate::concept::layout::Shape;
use crate::concept::{Buffer, Column, EntitySet, Field, Layout, Plane, Tile};
use crate::element::{CellType, Location};
use crate::error::{Result, refusal};
use crate::ops::{Context, kernel};

/// Outputs computed together: two AVX2 registers.
const LANES: usize = 8;

/// The field on the places of `room`, before holes are looked at. It may hold no column.
pub fn convert_cellwise(field: &Field, room: &Room, context: &dyn Context) -> Result<Field> {
    let mut layout = room.layout.clone();
    if field.places().has_sub_points() {
        let count = |cell| field.places().block_of(cell).map_or(1, |block| block.shape.sub_points);
        layout.places = layout.places.with_sub_points(layout.mesh.topology(), count).into();
    }
    let mut columns: Vec<Column> = Vec::new();
    let mut pending: Vec<(usize, Buffer<f64>)> = Vec::new();
    for (rank, column) in field.columns.iter().enumerate() {
        let present = match field.columns[..rank].iter().position(|c| c.present == column.present) {
            Some(twin) => columns[twin].present.clone(),
            None => cells_with_input(field, &column.present).intersection(layout.places.covered()),
        };
        let wanted = !room.of(&column.name).is_empty();
        let mut plane = |plane: &Plane| match plane {
            // The weights of each output add up to 1, so what is constant on a cell stays so.
            Plane::Uniform(_) => Ok(Some(plane.clone())),
            Plane::Regions(_) if field.location() != Location::Nodes => Ok(Some(plane.clone())),
            _ if !wanted => Ok(Some(Plane::Uniform(0.0))),
            _ => kernel::dense(context, field.places(), plane).map(|values| {
                pending.push((rank, values));
                None
            }),
        };
        let unset = || Plane::Dense(Vec::new().into());
        let values = plane(&column.values)?.unwrap_or_else(unset);
        let imaginary =
            column.imaginary.as_ref().map(&mut plane).transpose()?.map(|p| p.unwrap_or_else(unset));
        let filled = if field.location() == Location::Nodes {
            EntitySet::default()
        } else {
            column.filled.clone()
        };
        columns.push(Column { name: column.name.clone(), present, values, imaginary, filled });
    }

    let computed = kernel::fill(
        context,
        &layout.places,
        pending.len(),
        |weights: &mut Weights, tile, outs| {
            if !field.places().covered().contains_all(tile.entities.clone())
                && field.location() != Location::Nodes
            {
                outs.iter_mut().for_each(|out| out.fill(0.0));
            }
            let inputs = pending.iter().map(|(_, values)| &values[..]);
            convert_tile(field, &layout, weights, tile, inputs, outs)?;
            pending.iter().zip(outs).try_for_each(|((rank, _), out)| {
                kernel::check_finite(
                    &layout,
                    (&columns[*rank].name, &columns[*rank].present),
                    tile,
                    out,
                )
            })
        },
    )?;
    let planes =
        columns.iter_mut().flat_map(|c| std::iter::once(&mut c.values).chain(&mut c.imaginary));
    for (plane, values) in planes.filter(|plane| matches!(plane, Plane::Dense(_))).zip(computed) {
        *plane = Plane::Dense(values);
    }
    Ok(Field { layout, columns, numbered: None, ..field.clone() })
}

/// From nodes, a cell gets a component only if all its nodes have it.
fn cells_with_input(field: &Field, present: &EntitySet) -> EntitySet {
    match field.location() {
        Location::Nodes => field.mesh().topology().cells_within(present),
        _ => present.clone(),
    }
}

fn convert_tile<'a>(
    field: &Field,
    layout: &Layout,
    weights: &mut Weights,
    tile: &Tile,
    inputs: impl Iterator<Item = &'a [f64]> + Clone,
    outs: &mut [&mut [f64]],
) -> Result<()> {
    let topology = layout.mesh.topology();
    let cell_type = topology.cell_type(tile.entities.start);
    if field.location() == Location::Nodes {
        let nodes = topology.nodes_of_run(tile.entities.clone());
        if layout.location == Location::CellNodes {
            for (input, out) in inputs.zip(outs) {
                out.iter_mut().zip(nodes).for_each(|(slot, &node)| *slot = input[node as usize]);
            }
            return Ok(());
        }
        weights.prepare(cell_type, None, &tile.block.shape)?;
        inputs.zip(outs).for_each(|(input, out)| from_nodes(weights, nodes, input, out));
        return Ok(());
    }
    for part in field.places().tiles_in(tile.entities.clone()) {
        let from = &part.block.shape;
        weights.prepare(cell_type, from.family.as_ref().map(|_| from), &tile.block.shape)?;
        for (input, out) in inputs.clone().zip(outs.iter_mut()) {
            let (input, out) =
                (&input[part.places.clone()], &mut out[tile.offsets(part.entities.clone())]);
            match from.sub_points {
                1 => from_points(weights, input, out),
                count => from_sub_points(weights, count, input, out),
            }
        }
    }
    Ok(())
}

/// The matrix of one kind of cell, as `[group of LANES outputs][input][lane]`.
#[derive(Default)]
struct Weights {
    made_for: Option<(CellType, Option<Shape>, Shape)>,
    inputs: usize,
    outputs: usize,
    rows: Vec<[f64; LANES]>,
}

impl Weights {
    /// `gauss_points` is the input's shape, unless the input is at the cell's nodes.
    fn prepare(
        &mut self,
        cell_type: CellType,
        gauss_points: Option<&Shape>,
        to: &Shape,
    ) -> Result<()> {
        let same = |(kind, from, made): &(CellType, Option<Shape>, Shape)| {
            *kind == cell_type && from.as_ref() == gauss_points && made == to
        };
        if self.made_for.as_ref().is_some_and(same) {
            return Ok(());
        }
        let (inputs, outputs) =
            (gauss_points.map_or(cell_type.node_count(), |from| from.points), to.points);
        let mean = vec![1.0 / inputs as f64; inputs];
        let matrix = match (gauss_points.and_then(|from| from.family.as_ref()), &to.family) {
            (Some(family), _) => family.extrapolation()?,
            (None, Some(family)) => family.interpolation(),
            (None, None) => &mean,
        };
        if matrix.len() != inputs * outputs {
            return Err(refusal!(Internal, "the points of a {cell_type} do not fit its family"));
        }
        self.rows = vec![[0.0; LANES]; outputs.div_ceil(LANES) * inputs];
        for (at, &weight) in matrix.iter().enumerate() {
            let (output, input) = (at / inputs, at % inputs);
            self.rows[output / LANES * inputs + input][output % LANES] = weight;
        }
        (self.inputs, self.outputs) = (inputs, outputs);
        self.made_for = Some((cell_type, gauss_points.cloned(), to.clone()));
        Ok(())
    }

    /// Applies the matrix to each row of `items`, whose values `read` gives.
    #[inline(always)]
    fn apply<T: Copy>(&self, items: &[T], read: impl Fn(T) -> f64, out: &mut [f64]) {
        // The common cells get loops of a fixed length, with their matrix in registers.
        macro_rules! unrolled {
            ($($inputs:literal)+) => {
                $(if self.inputs == $inputs && let Ok(rows) = <[_; $inputs]>::try_from(&self.rows[..]) {
                    for (rank, cell) in items.as_chunks::<$inputs>().0.iter().enumerate() {
                        store(product(&rows, &cell.map(&read)), &mut out[rank * self.outputs..]);
                    }
                    return;
                })+
            };
        }
        unrolled!(4 5 8 10);
        let mut values = vec![0.0; self.inputs];
        for (rank, cell) in items.chunks_exact(self.inputs).enumerate() {
            values.iter_mut().zip(cell).for_each(|(slot, &item)| *slot = read(item));
            for (group, rows) in self.rows.chunks_exact(self.inputs).enumerate() {
                store(product(rows, &values), &mut out[rank * self.outputs + group * LANES..]);
            }
        }
    }
}

#[inline(always)]
fn product(rows: &[[f64; LANES]], values: &[f64]) -> [f64; LANES] {
    let mut sums = rows[0].map(|weight| weight * values[0]);
    for (row, value) in rows[1..].iter().zip(&values[1..]) {
        for lane in 0..LANES {
            sums[lane] += row[lane] * value;
        }
    }
    sums
}

/// Lanes past a cell's end land on the next cell, which overwrites them.
#[inline(always)]
fn store(sums: [f64; LANES], out: &mut [f64]) {
    match out.first_chunk_mut() {
        Some(slots) => *slots = sums,
        None => write_tail(out, sums),
    }
}

#[cold]
#[inline(never)]
fn write_tail(out: &mut [f64], sums: [f64; LANES]) {
    out.copy_from_slice(&sums[..out.len()]);
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn from_nodes(weights: &Weights, nodes: &[u32], input: &[f64], out: &mut [f64]) {
    weights.apply(nodes, |node| input[node as usize], out);
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn from_points(weights: &Weights, input: &[f64], out: &mut [f64]) {
    weights.apply(input, |value| value, out);
}

/// Each sub-point is converted by itself.
fn from_sub_points(weights: &Weights, count: usize, input: &[f64], out: &mut [f64]) {
    let cells = input
        .chunks_exact(weights.inputs * count)
        .zip(out.chunks_exact_mut(weights.outputs * count));
    let layer = |point: usize| -> Range<usize> { point * count..(point + 1) * count };
    for (input, out) in cells {
        out.fill(0.0);
        for (output, point) in itertools::iproduct!(0..weights.outputs, 0..weights.inputs) {
            let weight = weights.rows[output / LANES * weights.inputs + point][output % LANES];
            let pairs = out[layer(output)].iter_mut().zip(&input[layer(point)]);
            pairs.for_each(|(slot, value)| *slot += weight * value);
        }
    }
}
