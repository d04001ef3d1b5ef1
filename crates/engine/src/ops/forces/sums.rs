//! Forces that add up at the nodes, in the order of the cells whatever the number of threads.

use std::ops::Range;

use crate::compute::at_points::{self, AtPoints};
use crate::compute::body::Idealization;
use crate::compute::domain::{Domain, Quadrature, Rule};
use crate::compute::kernel;
use crate::concept::{
    BufferMut, Column, Entity, EntitySet, Field, Layout, Mesh, Plane, Tile, Topology,
};
use crate::context::Context;
use crate::element::vector::{Vector, add, scale};
use crate::element::{Family, Quantity};
use crate::error::{Error, Result};
use crate::formula::{self, Function, Input, Program};
use crate::geometry::node_rows::NodeRows;
use crate::geometry::quadrature::Point;
use crate::geometry::side_by_side::each_point;
use crate::prefetch::{AHEAD, prefetch};
use crate::tasks::table;
use crate::warning::Code;

/// The unknowns that forces, then moments, work on.
pub const UNKNOWNS: [&str; 6] = ["DX", "DY", "DZ", "DRX", "DRY", "DRZ"];

pub struct Sums<'a> {
    pub context: &'a dyn Context,
    /// Each node's force, and its moment once one has come.
    vectors: Vec<BufferMut<Vector>>,
    node_count: usize,
}

/// What a spread force is multiplied by at each point.
pub enum Factor<'a> {
    Constant(f64),
    Formula(Formula),
    Field(&'a AtPoints),
}

/// A function of X, Y, Z and INST, at one instant.
pub struct Formula {
    program: Program,
    instant: Option<f64>,
}

/// Runs of cells, each with its forces as `[cell][node]`.
type Shares = Vec<(Range<usize>, Vec<Vector>)>;

#[derive(Default)]
struct Scratch {
    positions: [Vec<f64>; 3],
    forces: Vec<Vector>,
    values: Vec<f64>,
    fields: at_points::Scratch,
    formulas: formula::Scratch,
}

impl<'a> Sums<'a> {
    pub fn new(context: &'a dyn Context, mesh: &Mesh) -> Result<Self> {
        let mut sums = Self { context, vectors: Vec::new(), node_count: mesh.node_count() };
        sums.add_at_nodes(0, std::iter::empty())?;
        Ok(sums)
    }

    /// Adds values to one of [`UNKNOWNS`], each at its node.
    pub fn add_at_nodes(
        &mut self,
        unknown: usize,
        values: impl Iterator<Item = (usize, f64)>,
    ) -> Result<()> {
        while self.vectors.len() <= unknown / 3 {
            self.vectors.push(table(self.context, self.node_count, |_| [0.0; 3])?);
        }
        let sums = &mut self.vectors[unknown / 3][..];
        values.for_each(|(node, value)| sums[node][unknown % 3] += value);
        Ok(())
    }

    /// The kernel adds the forces of a tile's cells to zeros that are shaped `[cell][node]`.
    pub fn add_cells<S: Default>(
        &mut self,
        topology: &Topology,
        quadrature: &Quadrature,
        kernel: impl Fn(&mut S, &Tile, &mut [Vector]) -> Result<()> + Sync,
    ) -> Result<()> {
        let compute = |scratch: &mut S, tile: &Tile, shares: &mut Shares| {
            let mut forces = vec![[0.0; 3]; topology.nodes_of_run(tile.entities.clone()).len()];
            kernel(scratch, tile, &mut forces)?;
            shares.push((tile.entities.clone(), forces));
            Ok(())
        };
        quadrature.fold(self.context, quadrature.places.covered(), compute, |shares| {
            let sums = &mut self.vectors[0][..];
            for (cells, forces) in shares {
                let nodes = topology.nodes_of_run(cells);
                for (rank, (&node, force)) in nodes.iter().zip(forces).enumerate() {
                    prefetch(sums, *nodes.get(rank + AHEAD).unwrap_or(&node) as usize);
                    sums[node as usize] = add(sums[node as usize], force);
                }
            }
        })
    }

    /// Adds a force per unit volume, area or length: `direction` times all the factors.
    pub fn spread(
        &mut self,
        domain: &Domain,
        cells: &EntitySet,
        factors: &[Factor],
        direction: &(dyn Fn(&Point) -> Vector + Sync),
    ) -> Result<()> {
        let (mesh, topology) = (&domain.mesh, domain.mesh.topology());
        let own_points = factors.iter().find_map(|factor| match factor {
            Factor::Field(field) => field.own_points(),
            _ => None,
        });
        let quadrature = domain.quadrature(cells, own_points.map_or(Rule::OfElements, Rule::Of));
        let coordinates =
            NodeRows::of_coordinates(mesh).ready_for(self.context, topology, cells.len())?;
        let has_formula = factors.iter().any(|factor| matches!(factor, Factor::Formula(_)));
        self.add_cells(topology, &quadrature, |scratch: &mut Scratch, tile, shares| {
            let (family, idealization) = quadrature.rule(tile);
            scratch.forces.clear();
            scratch.positions.iter_mut().for_each(Vec::clear);
            let cells = topology.nodes_of_run(tile.entities.clone());
            each_point(family, &coordinates.view(), cells, |_, point| {
                let weight = point.weight * domain.body.extent(idealization, point.position);
                let force = if weight == 0.0 { [0.0; 3] } else { direction(point) };
                scratch.forces.push(scale(force, weight));
                if has_formula {
                    for (axis, along) in scratch.positions.iter_mut().zip(point.position) {
                        axis.push(along);
                    }
                }
            });
            factors.iter().try_for_each(|factor| factor.apply(mesh, tile, scratch))?;
            share_out(family, &scratch.forces, shares);
            Ok(())
        })
    }

    /// Those of `nodes` that have a force or a moment.
    pub fn loaded(&self, nodes: &EntitySet) -> EntitySet {
        nodes.filter(|node| self.vectors.iter().any(|own| own[node] != [0.0; 3]))
    }

    /// The field of the forces on `nodes`.
    pub fn finish(self, domain: &Domain, nodes: &EntitySet) -> Result<Field> {
        let (layout, mut columns) = (Layout::nodes(&domain.mesh), Vec::new());
        let is_plane = domain.idealization() != Idealization::Solid;
        for (unknown, name) in UNKNOWNS.into_iter().enumerate().take(3 * self.vectors.len()) {
            let sums = &self.vectors[unknown / 3][..];
            let values = table(self.context, self.node_count, |node| sums[node][unknown % 3])?;
            kernel::check_column(&layout, (name, nodes), &values)?;
            if is_plane && name == "DZ" {
                let pushed = nodes.filter(|node| values[node] != 0.0);
                if !pushed.is_empty() {
                    let some = domain.mesh.name_some(Entity::Node, &pushed);
                    let message =
                        format!("a plane body takes no force along Z, as at nodes {some}");
                    self.context.warn(Code::ValuesDropped, message);
                }
            } else if !name.starts_with("DR") || nodes.iter().any(|node| values[node] != 0.0) {
                columns.push(Column::new(name, nodes.clone(), Plane::Dense(values.freeze())));
            }
        }
        Field::new(Quantity::named("DEPL_R")?, layout, columns)
    }
}

/// Shares the forces `[cell][point]` among the nodes, by their shape functions.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn share_out(family: &Family, forces: &[Vector], shares: &mut [Vector]) {
    let (width, shapes) = (family.cell_type.node_count(), family.interpolation());
    for (forces, shares) in forces.chunks_exact(family.len()).zip(shares.chunks_exact_mut(width)) {
        for (point, force) in forces.iter().enumerate() {
            for (share, shape) in shares.iter_mut().zip(&shapes[point * width..][..width]) {
                for axis in 0..3 {
                    share[axis] = shape.mul_add(force[axis], share[axis]);
                }
            }
        }
    }
}

impl Factor<'_> {
    pub fn of(function: &Function, instant: Option<f64>) -> Result<Self> {
        Ok(match function.as_constant() {
            Some(value) => Self::Constant(value),
            None => Self::Formula(Formula::new(function, instant)?),
        })
    }

    fn apply(&self, mesh: &Mesh, tile: &Tile, scratch: &mut Scratch) -> Result<()> {
        let Scratch { positions, forces, values, fields, formulas } = scratch;
        values.resize(forces.len(), 0.0);
        match self {
            Self::Constant(value) => values.fill(*value),
            Self::Field(field) => values.copy_from_slice(&field.read(tile, fields)?[0]),
            Self::Formula(formula) => {
                formula.run(Some(positions), values, formulas).map_err(|(point, error)| {
                    let cell = tile.entities.start + point / tile.block.width();
                    error.within(format_args!("cell {}", mesh.name(Entity::Cell, cell)))
                })?;
            }
        }
        forces.iter_mut().zip(values).for_each(|(force, value)| *force = scale(*force, *value));
        Ok(())
    }
}

impl Formula {
    pub fn new(function: &Function, instant: Option<f64>) -> Result<Self> {
        Ok(Self { program: Program::compile(std::slice::from_ref(function))?, instant })
    }

    /// A refusal comes with the rank of its position.
    pub fn run(
        &self,
        positions: Option<&[Vec<f64>; 3]>,
        values: &mut [f64],
        scratch: &mut formula::Scratch,
    ) -> Result<(), (usize, Error)> {
        let input = |name: &String| match (name.as_str(), positions) {
            ("INST", _) => self.instant.map_or(Input::Missing, Input::Scalar),
            ("X", Some([axis, _, _])) | ("Y", Some([_, axis, _])) | ("Z", Some([_, _, axis])) => {
                Input::Values(axis)
            }
            _ => Input::Missing,
        };
        let inputs: Vec<Input> = self.program.variables().iter().map(input).collect();
        let outcome = self.program.run(&inputs, &mut [values], scratch);
        outcome.map_err(|fault| (fault.position, fault.error))
    }
}
