//! The kernel of all derivatives: the gradient of a scalar or a vector at the points of a tile.

use super::solids::write_gradients;
use crate::compute::body::Idealization;
use crate::compute::kernel;
use crate::concept::{Buffer, Column, Entity, Field, Mesh, Tile};
use crate::context::Context;
use crate::element::vector::{Vector, add, cross, dot, scale};
use crate::element::{Family, Location, MAX_NODES};
use crate::error::{Result, refuse};
use crate::geometry::node_rows::{NodeRows, Rows};

/// `[component][axis]`. A scalar has the first row only.
pub type Gradient = [Vector; 3];
pub const ZERO: Gradient = [[0.0; 3]; 3];

/// A cell is flat where its volume is below this share of the cube of its longest side.
const FLAT: f64 = 1e-13;
/// The map is singular at a node where its volume is below this share of the largest, as at the
/// collapsed edge of a wedge-shaped brick or the tip of a quarter-point cell.
const SINGULAR: f64 = 1e-3;
/// A point is on the axis if its radius is below this share of its cell's width.
const ON_THE_AXIS: f64 = 1e-7;

/// The values to differentiate.
pub struct Slopes<'a> {
    field: &'a Field,
    /// One for a scalar, and two or three for a vector.
    values: Vec<Buffer<f64>>,
    /// How many of them a plane cell reads.
    in_the_plane: usize,
    /// The coordinates and then those values, if they are on nodes.
    rows: Option<NodeRows>,
}

/// How the cells of a tile are differentiated.
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    pub points: &'a Family,
    /// If the points are the nodes: the Gauss points that stand in where the map is singular.
    pub inner: Option<&'a Family>,
    pub idealization: Idealization,
}

impl<'a> Slopes<'a> {
    /// For so many cells.
    pub fn new(
        context: &dyn Context,
        (field, columns): (&'a Field, &[&Column]),
        in_the_plane: usize,
        cells: usize,
    ) -> Result<Self> {
        let dense = |column: &&Column| kernel::dense(context, field.places(), &column.values);
        let values: Vec<Buffer<f64>> = columns.iter().map(dense).collect::<Result<_>>()?;
        let mut rows = None;
        if field.location() == Location::Nodes {
            let mesh = field.mesh();
            let all = NodeRows::new(mesh.coordinates().iter().chain(&values).cloned());
            rows = Some(all.ready_for(context, mesh.topology(), cells)?);
        }
        Ok(Self { field, values, in_the_plane, rows })
    }

    pub fn has_z_in_the_plane(&self) -> bool {
        self.in_the_plane == 3
    }

    /// Writes one gradient for each place of the tile.
    pub fn on(&self, tile: &Tile, rule: Rule, out: &mut [Gradient]) -> Result<()> {
        if self.on_solids(tile, rule, out) {
            return Ok(());
        }
        let flat = match self.values.len() {
            1 => differentiate::<4>(self, tile, rule, out)?,
            _ => differentiate::<8>(self, tile, rule, out)?,
        };
        if let Some(cell) = flat {
            let name = self.field.mesh().name(Entity::Cell, cell);
            refuse!(
                BadGeometry { Entity: name },
                "cell {name} is flat, so nothing has a derivative there. Mend it, or leave it out \
                 of the region."
            );
        }
        Ok(())
    }

    /// Returns whether it has written them: it takes nodal values to several points of sound solids.
    fn on_solids(&self, tile: &Tile, rule: Rule, out: &mut [Gradient]) -> bool {
        let is_solid = rule.points.cell_type.dimension() == 3;
        let least = rule.inner.map(|_| 2.0 * SINGULAR);
        let Some(rows) = self.rows.as_ref().filter(|_| is_solid && rule.points.len() > 1) else {
            return false;
        };
        let cells = self.field.mesh().topology().nodes_of_run(tile.entities.clone());
        match self.values.len() {
            1 => write_gradients::<4, 4>(rule.points, &rows.view(), cells, least, out),
            _ => write_gradients::<6, 8>(rule.points, &rows.view(), cells, least, out),
        }
    }
}

/// Gives the first cell that is flat, if one is.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn differentiate<const LANES: usize>(
    slopes: &Slopes<'_>,
    tile: &Tile<'_>,
    rule: Rule<'_>,
    out: &mut [Gradient],
) -> Result<Option<usize>> {
    let mesh: &Mesh = slopes.field.mesh();
    let (axes, count) = (mesh.axes(), rule.points.cell_type.node_count());
    let read = if rule.idealization == Idealization::Solid { 3 } else { slopes.in_the_plane };
    let columns: Vec<&[f64]> = slopes.values.iter().take(read).map(|values| &values[..]).collect();
    let is_axisymmetric = rule.idealization == Idealization::Axisymmetric;
    let nodal = slopes.rows.as_ref().map(NodeRows::view::<LANES>);
    let connectivity = mesh.topology().nodes_of_run(tile.entities.clone());
    let mut cell = Cell::<LANES> { rows: [[0.0; LANES]; MAX_NODES], first: [0.0; LANES], count };
    let mut volumes = [0.0; MAX_NODES];
    let cells = tile.entities.clone().zip(connectivity.chunks_exact(count));
    for ((number, nodes), out) in cells.zip(out.chunks_exact_mut(rule.points.len())) {
        if let Some(nodal) = &nodal {
            nodal.prefetch_ahead(connectivity, (number - tile.entities.start) * count, count);
            cell.read(nodal, nodes);
            if columns.len() < slopes.values.len() {
                cell.clear_lane(3 + columns.len());
            }
        } else {
            let places = slopes.field.places().of(number);
            for ((row, &node), place) in cell.rows.iter_mut().zip(nodes).zip(places) {
                row[..3].copy_from_slice(&axes.map(|axis| axis[node as usize]));
                row[3..].iter_mut().zip(&columns).for_each(|(slot, column)| *slot = column[place]);
            }
            cell.centre_on_first_node();
        }
        for (point, slot) in out.iter_mut().enumerate() {
            let (gradient, volume) = cell.gradient(rule.points, point, is_axisymmetric);
            *slot = gradient;
            match rule.inner {
                Some(_) => volumes[point] = volume,
                None if volume == 0.0 => return Ok(Some(number)),
                None => {}
            }
        }
        if let Some(inner) = rule.inner
            && !cell.mend(inner, is_axisymmetric, &volumes[..count], out)?
        {
            return Ok(Some(number));
        }
    }
    Ok(None)
}

/// A cell's nodes, each as X, Y, Z and then its values, so that one product serves them all.
struct Cell<const LANES: usize> {
    /// Less the first node's, so that no digits are lost far from zero.
    rows: [[f64; LANES]; MAX_NODES],
    first: [f64; LANES],
    count: usize,
}

impl<const LANES: usize> Cell<LANES> {
    #[inline(always)]
    fn read(&mut self, nodal: &Rows<'_, LANES>, nodes: &[u32]) {
        let first = nodal.row(nodes[0]);
        for (row, &node) in self.rows.iter_mut().zip(nodes) {
            let own = nodal.row(node);
            for lane in 0..LANES {
                row[lane] = own[lane] - first[lane];
            }
        }
        self.first = first;
    }

    fn clear_lane(&mut self, lane: usize) {
        self.first[lane] = 0.0;
        self.rows[..self.count].iter_mut().for_each(|row| row[lane] = 0.0);
    }

    #[inline(always)]
    fn centre_on_first_node(&mut self) {
        self.first = self.rows[0];
        for row in &mut self.rows[..self.count] {
            row.iter_mut().zip(self.first).for_each(|(slot, first)| *slot -= first);
        }
    }

    /// Also the Jacobian's determinant, which is 0 where the cell is flat.
    #[inline(always)]
    fn gradient(&self, family: &Family, point: usize, is_axisymmetric: bool) -> (Gradient, f64) {
        let mut sums = [[0.0; LANES]; 3];
        let shapes = &family.gradients()[point * self.count..][..self.count];
        for (row, shape) in self.rows.iter().zip(shapes) {
            for (sums, weight) in sums.iter_mut().zip(shape) {
                for lane in 0..LANES {
                    sums[lane] = weight.mul_add(row[lane], sums[lane]);
                }
            }
        }
        let [u, v, mut w] = sums.map(|sums| [sums[0], sums[1], sums[2]]);
        let longest = dot(u, u).max(dot(v, v)).max(dot(w, w)).sqrt();
        if family.cell_type.dimension() == 2 {
            w = [0.0, 0.0, longest];
        }
        let inverse = [cross(v, w), cross(w, u), cross(u, v)];
        let volume = dot(u, inverse[0]);
        if volume.abs() <= FLAT * longest * longest * longest {
            return (ZERO, 0.0);
        }
        let mut gradient = ZERO;
        for (row, lane) in gradient.iter_mut().zip(3..LANES) {
            let [a, b, c] = [0, 1, 2].map(|axis| scale(inverse[axis], sums[axis][lane]));
            *row = scale(add(add(a, b), c), 1.0 / volume);
        }
        if is_axisymmetric && LANES > 4 {
            self.add_hoop_terms(family, point, longest, &mut gradient);
        }
        (gradient, volume)
    }

    /// Along the hoop, a vector turns with the radial direction.
    fn add_hoop_terms(&self, family: &Family, point: usize, width: f64, gradient: &mut Gradient) {
        let shapes = &family.interpolation()[point * self.count..][..self.count];
        let value = |lane: usize| {
            let terms = self.rows.iter().zip(shapes).map(|(row, shape)| row[lane] * shape);
            self.first[lane] + terms.sum::<f64>()
        };
        let radius = value(0);
        // On the axis, a value over the radius tends to its radial derivative.
        let [radial, hoop] = [0, 2].map(|axis| match radius.abs() <= ON_THE_AXIS * width {
            true => gradient[axis][0],
            false => value(3 + axis) / radius,
        });
        gradient[0][2] = -hoop;
        gradient[2][2] = radial;
    }

    /// Extrapolates from the Gauss points to the nodes where the map is singular. Returns whether
    /// it is sound at those points.
    fn mend(
        &self,
        inner: &Family,
        is_axisymmetric: bool,
        volumes: &[f64],
        out: &mut [Gradient],
    ) -> Result<bool> {
        let largest = volumes.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()));
        let largest = largest.unwrap_or_default();
        for (node, slot) in out.iter_mut().enumerate() {
            if largest != 0.0 && volumes[node] / largest > SINGULAR {
                continue;
            }
            *slot = ZERO;
            let weights = &inner.extrapolation()?[node * inner.len()..][..inner.len()];
            for (point, &weight) in weights.iter().enumerate() {
                let (gradient, volume) = self.gradient(inner, point, is_axisymmetric);
                if volume == 0.0 {
                    return Ok(false);
                }
                for (sum, row) in slot.iter_mut().zip(gradient) {
                    *sum = add(*sum, scale(row, weight));
                }
            }
        }
        Ok(true)
    }
}
