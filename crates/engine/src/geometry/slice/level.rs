//! A value at each node, and the cells in which it takes given levels.

use super::lattice::Lattice;
use crate::concept::{Buffer, BufferMut, EntitySet, Mesh};
use crate::context::Context;
use crate::element::MAX_NODES;
use crate::error::Result;
use crate::geometry::vector::{Vector, dot, sub};
use crate::tasks::{run_tasks, table};

/// Nodes or cells in one task.
const TASK: usize = 1 << 14;
/// A node is on a plane if it is within this share of the mesh's size.
const ON_THE_PLANE: f64 = 1e-10;
/// Or within this share of its coordinates, which is a few roundings.
const ROUNDING: f64 = 1e-14;
/// Both bits of [`Heights::sides`].
const BOTH: u8 = 0b11;

#[derive(Clone)]
pub struct Heights {
    /// One for each node. Only those of the cells that are cut mean anything.
    pub values: Buffer<f64>,
    /// A value this near to a level is at that level.
    pub tolerance: f64,
    /// If they are distances from a plane: its unit normal.
    pub normal: Option<Vector>,
}

impl Heights {
    /// The distances from a plane, along its unit normal.
    pub fn above_plane(
        context: &dyn Context,
        mesh: &Mesh,
        origin: Vector,
        normal: Vector,
    ) -> Result<Self> {
        let mut values = context.allocate::<f64>(mesh.node_count())?;
        let tasks = values.chunks_mut(TASK).zip((0..).step_by(TASK)).collect();
        let sizes = run_tasks(context, tasks, |(values, start): (&mut [f64], usize)| {
            let axes = mesh.axes().map(|axis| &axis[start..]);
            Ok(measure(axes, [mesh.point(0), origin, normal], values))
        })?;
        let tolerance = sizes.into_iter().fold(0.0, f64::max);
        Ok(Self { values: values.freeze(), tolerance, normal: Some(normal) })
    }

    /// How far a value is above a level: exactly 0 if it is at that level.
    #[inline]
    pub fn above(&self, value: f64, level: f64) -> f64 {
        if (value - level).abs() <= self.tolerance { 0.0 } else { value - level }
    }

    /// The lowest and the highest value at the nodes of these cells.
    pub fn range(&self, mesh: &Mesh, cells: &EntitySet) -> (f64, f64) {
        let nodes = mesh.topology().nodes_of_cells(cells);
        span(nodes.iter().map(|node| self.values[node]))
    }

    /// For each of the ascending `levels`, the cells that reach it, in ascending order.
    pub fn crossed(
        &self,
        context: &dyn Context,
        mesh: &Mesh,
        cells: &EntitySet,
        levels: &[f64],
    ) -> Result<Vec<Vec<u32>>> {
        let (topology, heights) = (mesh.topology(), &self.values[..]);
        let sides = match *levels {
            [level] if 16 * cells.len() >= mesh.cell_count() => Some(self.sides(context, level)?),
            _ => None,
        };
        let starts = (0..mesh.cell_count()).step_by(TASK).collect();
        let found = run_tasks(context, starts, |start| {
            let mut found = Vec::new();
            let mut values = [0.0; MAX_NODES];
            for run in topology.runs_in(start..start + TASK).flat_map(|run| cells.runs_in(run)) {
                let cell_type = topology.cell_type(run.start);
                let (lattice, count) = (Lattice::of(cell_type), cell_type.node_count());
                let all = topology.nodes_of_run(run.clone());
                if let Some(sides) = sides.as_deref().filter(|_| lattice.points.len() == count) {
                    let add = |rank: usize| found.push(((run.start + rank) as u32, 0..1));
                    // Where the count is a constant, the loop unrolls.
                    match count {
                        4 => each_on_both_sides(all, 4, sides, add),
                        8 => each_on_both_sides(all, 8, sides, add),
                        10 => each_on_both_sides(all, 10, sides, add),
                        _ => each_on_both_sides(all, count, sides, add),
                    }
                    continue;
                }
                for (cell, nodes) in run.zip(all.chunks_exact(count)) {
                    values
                        .iter_mut()
                        .zip(nodes)
                        .for_each(|(own, &node)| *own = heights[node as usize]);
                    lattice.complete(count, &mut values);
                    let (low, high) = span(values[..lattice.points.len()].iter().copied());
                    let first = levels.partition_point(|&level| self.above(low, level) > 0.0);
                    let end = levels.partition_point(|&level| self.above(high, level) >= 0.0);
                    if first < end {
                        found.push((cell as u32, first..end));
                    }
                }
            }
            context.reserve(size_of_val(&found[..]) as u64)?;
            Ok(found)
        })?;
        let mut lists = vec![Vec::new(); levels.len()];
        for found in found {
            let count: usize = found.iter().map(|(_, levels)| levels.len()).sum();
            context.check()?;
            context.reserve((count * size_of::<u32>()) as u64)?;
            for (cell, levels) in found {
                lists[levels].iter_mut().for_each(|list| list.push(cell));
            }
        }
        Ok(lists)
    }

    /// For each node, one bit if it is not above the level and one if it is not below. A byte a
    /// node stays in the cache, in whatever order the cells read them.
    fn sides(&self, context: &dyn Context, level: f64) -> Result<BufferMut<u8>> {
        let values = &self.values[..];
        table(context, values.len(), |node| {
            let height = values[node] - level;
            u8::from(height <= self.tolerance) | u8::from(height >= -self.tolerance) << 1
        })
    }
}

/// `cells` have `count` nodes each. `see` gets their ranks.
#[inline(always)]
fn each_on_both_sides(cells: &[u32], count: usize, sides: &[u8], mut see: impl FnMut(usize)) {
    for (rank, nodes) in cells.chunks_exact(count).enumerate() {
        if nodes.iter().fold(0, |all, &node| all | sides[node as usize]) == BOTH {
            see(rank);
        }
    }
}

/// Writes the distances of some nodes from a plane, and gives the tolerance that they need.
/// `points` are the mesh's first node, and the plane's origin and normal.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn measure(axes: [&[f64]; 3], points: [Vector; 3], values: &mut [f64]) -> f64 {
    let [first, origin, normal] = points;
    let [x, y, z] = axes.map(|axis| &axis[..values.len()]);
    // Reals that are not negative are in the order of their bits, whose maximum vectorises.
    let (mut size, mut reach) = (0_i64, 0_i64);
    for (node, value) in values.iter_mut().enumerate() {
        let point = [x[node], y[node], z[node]];
        *value = dot(sub(point, origin), normal);
        let [a, b, c] = sub(point, first);
        size = size.max((a.abs() + b.abs() + c.abs()).to_bits() as i64);
        let terms = (0..3).map(|axis| (point[axis] * normal[axis]).abs());
        reach = reach.max((value.abs() + terms.sum::<f64>()).to_bits() as i64);
    }
    ON_THE_PLANE * f64::from_bits(size as u64) + ROUNDING * f64::from_bits(reach as u64)
}

#[inline]
fn span(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
        (if value < low { value } else { low }, if value > high { value } else { high })
    })
}
