//! From cells to nodes: the plain mean over the cells that hold a component at each node.
//!
//! Each node gathers from its cells in a fixed order, so the sums do not depend on the threads.
//! Gauss points are extrapolated on the way, with no field on cell nodes in between.

use std::ops::Range;

use indexmap::IndexMap;

use crate::concept::topology::Incidence;
use crate::concept::{Block, Buffer, Column, Entity, EntitySet, Field, Layout, Plane, Tile};
use crate::element::{Location, Quantity};
use crate::error::{Result, first_few, refuse};
use crate::ops::{Context, kernel};

const ABSENT: u32 = u32::MAX;
/// One AVX2 register.
const LANES: usize = 4;

/// No weights, and cells of every dimension count alike. Nodes that no such cell touches get
/// nothing. To average over some cells only, narrow the columns' presence first.
pub fn average(field: &Field, quantity: &'static Quantity, context: &dyn Context) -> Result<Field> {
    if field.places().has_sub_points() {
        refuse!(Unsupported, "a field with sub-points has no single value at a node");
    }
    warn_of_filled_zeros(field, context);
    let layout = Layout::nodes(field.mesh());
    let mut alike: Vec<Vec<&Column>> = Vec::new();
    for column in &field.columns {
        match alike.iter_mut().find(|group| group[0].present == column.present) {
            Some(group) => group.push(column),
            None => alike.push(vec![column]),
        }
    }
    let mut columns = Vec::new();
    for group in alike {
        let nodes = field.places().nodes_of(field.mesh().topology(), &group[0].present);
        let (mut names, mut inputs) = (Vec::new(), Vec::new());
        for column in &group {
            for plane in column.planes().filter(|plane| !matches!(plane, Plane::Uniform(_))) {
                names.push(column.name.as_str());
                inputs.push(kernel::dense(context, field.places(), plane)?);
            }
        }
        let mut means = Vec::new().into_iter();
        if !inputs.is_empty() {
            let stencils = stencils(field, &group[0].present, context)?;
            let incidence = field.mesh().topology().incidence();
            let inputs: Vec<&[f64]> = inputs.iter().map(|input| &input[..]).collect();
            means = kernel::fill(context, &layout.places, inputs.len(), |counts, tile, outs| {
                average_tile(&stencils, incidence, &inputs, counts, tile, outs);
                let mut named = names.iter().zip(outs);
                named.try_for_each(|(name, out)| {
                    kernel::check_finite(&layout, (name, &nodes), tile, out)
                })
            })?
            .into_iter();
        }
        let mut mean = |plane: &Plane| match plane {
            Plane::Uniform(_) => plane.clone(),
            _ => means.next().map_or(Plane::Uniform(f64::NAN), Plane::Dense),
        };
        for column in group {
            let real = Column::new(&column.name, nodes.clone(), mean(&column.values));
            columns.push(Column { imaginary: column.imaginary.as_ref().map(&mut mean), ..real });
        }
    }
    if quantity.is_open() {
        columns.sort_by_key(|column| field.component_names().position(|name| name == column.name));
    }
    Field::new(quantity, layout, columns)
}

fn warn_of_filled_zeros(field: &Field, context: &dyn Context) {
    let topology = field.mesh().topology();
    let meeting = |column: &Column| {
        let given = column.present.difference(&column.filled);
        let filled = column.filled.intersection(&column.present);
        // Walking the smaller side is enough to find a node that both sides touch.
        let (few, many) =
            if filled.len() < given.len() { (filled, given) } else { (given, filled) };
        let mut nodes =
            few.iter().flat_map(|cell| topology.cell_nodes(cell)).map(|&node| node as usize);
        nodes.find(|&node| {
            topology.incidence().cells_of(node).iter().any(|&c| many.contains(c as usize))
        })
    };
    let found: Vec<(&str, usize)> = field
        .columns
        .iter()
        .filter_map(|column| Some((&column.name[..], meeting(column)?)))
        .collect();
    if let Some(&(_, node)) = found.first() {
        let message = format!(
            "zeros that only fill holes (PROL_ZERO) enter the average of {}, at node {} for one. \
             Skin elements in the model are the usual cause.",
            first_few(found.iter().map(|(name, _)| name)),
            field.mesh().name(Entity::Node, node)
        );
        context.warn("FILLED_ZEROS_AVERAGED", message);
    }
}

/// How all cells of one shape give a value at each of their nodes.
struct Stencil {
    starts: Starts,
    /// How far the values move on with the node's position in the cell: 1 on cell nodes, else 0.
    stride: usize,
    points: usize,
    /// `[position of the node][window of points]`. Empty for a single point.
    weights: Vec<[f64; LANES]>,
}

/// Where the values of each cell start.
enum Starts {
    /// The usual case of consecutive cells, which needs no look-up.
    Run { first_cell: u32, count: u32, first_place: u32, width: u32 },
    /// For every cell of the mesh, or [`ABSENT`].
    Table(Buffer<u32>),
}

impl Starts {
    fn of(tiles: &[Tile], cell_count: usize, context: &dyn Context) -> Result<Self> {
        let spacing = |tile: &Tile| (tile.places.start as u32, tile.block.width() as u32);
        if let [only] = tiles {
            let ((first_place, width), cells) = (spacing(only), &only.entities);
            return Ok(Self::Run {
                first_cell: cells.start as u32,
                count: cells.len() as u32,
                first_place,
                width,
            });
        }
        let mut table = context.allocate(cell_count)?;
        table.fill(ABSENT);
        for tile in tiles {
            let (first, width) = spacing(tile);
            table[tile.entities.clone()]
                .iter_mut()
                .zip(0..)
                .for_each(|(start, rank)| *start = first + rank * width);
        }
        Ok(Self::Table(table.freeze()))
    }
}

fn stencils(field: &Field, cells: &EntitySet, context: &dyn Context) -> Result<Vec<Stencil>> {
    if field.places().len() >= ABSENT as usize {
        refuse!(LimitExceeded, "a field to average holds fewer than 2^32 values a component");
    }
    // From a single point, extrapolation is a copy, whatever the cell type.
    let family = |block: &'_ Block| block.shape.family.clone().filter(|family| family.len() > 1);
    let mut by_family: IndexMap<Option<usize>, Vec<Tile>> = IndexMap::new();
    for tile in field.places().tiles_of(cells) {
        let key = family(tile.block).map(|family| std::sync::Arc::as_ptr(&family).addr());
        by_family.entry(key).or_default().push(tile);
    }
    let stencil = |tiles: Vec<Tile>| {
        let (points, weights) = match family(tiles[0].block) {
            Some(family) => (
                family.len(),
                family.extrapolation()?.chunks(family.len()).flat_map(by_window).collect(),
            ),
            None => (1, Vec::new()),
        };
        let stride = usize::from(field.location() == Location::CellNodes);
        Ok(Stencil {
            starts: Starts::of(&tiles, field.mesh().cell_count(), context)?,
            stride,
            points,
            weights,
        })
    };
    by_family.into_values().map(stencil).collect()
}

fn average_tile(
    stencils: &[Stencil],
    incidence: &Incidence,
    mut inputs: &[&[f64]],
    counts: &mut Vec<f64>,
    tile: &Tile,
    mut outs: &mut [&mut [f64]],
) {
    while !inputs.is_empty() {
        // Three columns share a walk over the cells; more would not fit the registers.
        let width = if inputs.len() >= 3 { 3 } else { 1 };
        let (Some(some), Some(sums)) = (inputs.split_off(..width), outs.split_off_mut(..width))
        else {
            return;
        };
        counts.clear();
        counts.resize(tile.entities.len(), 0.0);
        sums.iter_mut().for_each(|sum| sum.fill(0.0));
        for stencil in stencils {
            let walk = Walk { stencil, incidence, nodes: tile.entities.clone() };
            add_cells(&walk, some, counts, sums);
        }
        for sum in sums {
            sum.iter_mut().zip(counts.iter()).for_each(|(sum, count)| *sum /= count.max(1.0));
        }
    }
}

/// Some nodes, and their cells of one shape.
struct Walk<'a> {
    stencil: &'a Stencil,
    incidence: &'a Incidence,
    nodes: Range<usize>,
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn add_cells(walk: &Walk<'_>, inputs: &[&[f64]], counts: &mut [f64], sums: &mut [&mut [f64]]) {
    match walk.stencil.starts {
        Starts::Run { first_cell, count, first_place, width } => {
            let start_of = |cell: u32| {
                let rank = cell.wrapping_sub(first_cell);
                (rank < count).then(|| first_place + rank * width)
            };
            walk.unrolled(start_of, inputs, counts, sums);
        }
        Starts::Table(ref table) => {
            let table = &table[..];
            let start_of = |cell: u32| Some(table[cell as usize]).filter(|&start| start != ABSENT);
            walk.unrolled(start_of, inputs, counts, sums);
        }
    }
}

impl Walk<'_> {
    /// The common numbers of points get loops of a fixed length.
    #[inline(always)]
    fn unrolled(
        &self,
        start_of: impl Fn(u32) -> Option<u32>,
        inputs: &[&[f64]],
        counts: &mut [f64],
        sums: &mut [&mut [f64]],
    ) {
        macro_rules! unrolled {
            ($columns:literal: $($points:literal)+) => {
                match self.stencil.points {
                    1 => self.gather_single::<$columns>(start_of, inputs, counts, sums),
$($points => self.gather::<$columns>($points, start_of, inputs, counts, sums),)+
                    points => self.gather::<$columns>(points, start_of, inputs, counts, sums),
                }
            };
        }
        match inputs.len() {
            3 => unrolled!(3: 4 5 8),
            _ => unrolled!(1: 4 5 8),
        }
    }

    /// For cells that have one value for the node, with nothing to extrapolate.
    #[inline(always)]
    fn gather_single<const COLUMNS: usize>(
        &self,
        start_of: impl Fn(u32) -> Option<u32>,
        inputs: &[&[f64]],
        counts: &mut [f64],
        sums: &mut [&mut [f64]],
    ) {
        let Self { stencil, incidence, nodes } = self;
        let inputs: [&[f64]; COLUMNS] = std::array::from_fn(|column| inputs[column]);
        let (cells, positions, stride) =
            (&incidence.cells[..], &incidence.positions[..], stencil.stride);
        for (rank, bounds) in incidence.offsets[nodes.start..=nodes.end].windows(2).enumerate() {
            let own = bounds[0] as usize..bounds[1] as usize;
            let (mut totals, mut count) = ([0.0; COLUMNS], 0u32);
            for (&cell, &position) in cells[own.clone()].iter().zip(&positions[own]) {
                let Some(start) = start_of(cell) else { continue };
                let place = start as usize + stride * usize::from(position);
                totals.iter_mut().zip(&inputs).for_each(|(total, input)| *total += input[place]);
                count += 1;
            }
            counts[rank] += f64::from(count);
            (0..COLUMNS).for_each(|column| sums[column][rank] += totals[column]);
        }
    }

    /// A cell's points are read in windows of [`LANES`], the last of which may overlap the one
    /// before it. The lanes are added up in a second pass, or the compiler would vectorise across
    /// columns instead, which takes nearly twice as long.
    #[inline(always)]
    fn gather<const COLUMNS: usize>(
        &self,
        points: usize,
        start_of: impl Fn(u32) -> Option<u32>,
        inputs: &[&[f64]],
        counts: &mut [f64],
        sums: &mut [&mut [f64]],
    ) {
        const BATCH: usize = 128;
        let Self { stencil, incidence, nodes } = self;
        // One length for all, so that one bounds check serves all.
        let length = inputs[0].len();
        let inputs: [&[f64]; COLUMNS] = std::array::from_fn(|column| &inputs[column][..length]);
        let (cells, positions) = (&incidence.cells[..], &incidence.positions[..]);
        let weights = &stencil.weights[..];
        let (offsets, windows) =
            (&incidence.offsets[nodes.start..=nodes.end], points.div_ceil(LANES));
        let mut batch = [[[0.0; LANES]; COLUMNS]; BATCH];
        for (first, counts) in (0..).step_by(BATCH).zip(counts.chunks_mut(BATCH)) {
            for ((bounds, slot), total) in offsets[first..].windows(2).zip(&mut batch).zip(counts) {
                let own = bounds[0] as usize..bounds[1] as usize;
                let (mut lanes, mut count) = ([[0.0; LANES]; COLUMNS], 0u32);
                for (&cell, &position) in cells[own.clone()].iter().zip(&positions[own]) {
                    let (Some(start), position) = (start_of(cell), usize::from(position)) else {
                        continue;
                    };
                    count += 1;
                    let weights = &weights[position * windows..][..windows];
                    for column in 0..COLUMNS {
                        let values = &inputs[column][start as usize..start as usize + points];
                        for (window, weights) in weights.iter().enumerate() {
                            let values = &values[window_start(window, points)..];
                            for lane in 0..LANES.min(points) {
                                lanes[column][lane] += weights[lane] * values[lane];
                            }
                        }
                    }
                }
                (*slot, *total) = (lanes, *total + f64::from(count));
            }
            for column in 0..COLUMNS {
                for (sum, lanes) in sums[column][first..].iter_mut().zip(&batch) {
                    let [a, b, c, d] = lanes[column];
                    *sum += (a + c) + (b + d);
                }
            }
        }
    }
}

#[inline(always)]
fn window_start(window: usize, points: usize) -> usize {
    (window * LANES).min(points.saturating_sub(LANES))
}

/// One node's weights by window, with zeros for the points that an earlier window has.
fn by_window(weights: &[f64]) -> impl Iterator<Item = [f64; LANES]> {
    (0..weights.len().div_ceil(LANES)).map(move |window| {
        let points = (window_start(window, weights.len())..).take(LANES);
        let mut own = points.map(|point| weights.get(point).filter(|_| point >= window * LANES));
        std::array::from_fn(|_| own.next().flatten().copied().unwrap_or(0.0))
    })
}
