//! Moves all nodes (code_aster: MODI_MAILLAGE).

use std::array::from_fn;

use crate::compute::kernel;
use crate::concept::{Buffer, Field, Mesh, Places};
use crate::context::Context;
use crate::element::Location;
use crate::error::{Result, refuse};
use crate::geometry::vector;
use crate::geometry::vector::{Vector, cross, dot, unit};
use crate::warning::Code;

/// The cosine between the vectors of a basis that still counts as a right angle.
const RIGHT_ANGLE_TOLERANCE: f64 = 1e-6;

const IDENTITY: [Vector; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// Takes `p` to `rows * (p - from) + to`.
pub struct Affine {
    rows: [Vector; 3],
    from: Vector,
    to: Vector,
}

impl Affine {
    fn about(point: Vector, rows: [Vector; 3]) -> Self {
        Self { rows, from: point, to: point }
    }

    pub fn translation(by: Vector) -> Self {
        Self { rows: IDENTITY, from: [0.0; 3], to: by }
    }

    pub fn basis(x: Vector, y: Vector) -> Result<Self> {
        let (x, y) = (unit("the basis's x (VECT_X)", x)?, unit("the basis's y (VECT_Y)", y)?);
        if dot(x, y).abs() > RIGHT_ANGLE_TOLERANCE {
            let degrees = vector::angle(x, y).to_degrees();
            refuse!(InvalidArgument, "the basis's x and y are {degrees}° apart, not 90°");
        }
        Ok(Self::about([0.0; 3], [x, y, cross(x, y)]))
    }

    pub fn rotation(point: Vector, axis: Vector, degrees: f64) -> Result<Self> {
        let (axis, (sin, cos)) = (unit("the axis", axis)?, vector::sin_cos(degrees));
        let row = |i: usize| {
            let across = cross(IDENTITY[i], axis);
            let along = |j: usize| axis[i] * axis[j];
            from_fn(|j| along(j) + cos * (IDENTITY[i][j] - along(j)) + sin * across[j])
        };
        Ok(Self::about(point, from_fn(row)))
    }

    pub fn mirror(point: Vector, first_axis: Vector, second_axis: Vector) -> Result<Self> {
        let normal = unit("the normal to the mirror's axes", cross(first_axis, second_axis))?;
        let row = |i: usize| from_fn(|j| IDENTITY[i][j] - 2.0 * normal[i] * normal[j]);
        Ok(Self::about(point, from_fn(row)))
    }

    pub fn scale(factor: f64) -> Result<Self> {
        if factor == 0.0 {
            refuse!(InvalidArgument, "a scale (ECHELLE) of 0 would put all nodes in one place");
        }
        Ok(Self::about([0.0; 3], IDENTITY.map(|row| vector::scale(row, factor))))
    }

    fn turns_inside_out(&self) -> bool {
        dot(self.rows[0], cross(self.rows[1], self.rows[2])) < 0.0
    }
}

/// Applies the maps one after another.
pub fn transform(context: &dyn Context, mesh: &mut Mesh, maps: &[Affine]) -> Result<()> {
    if maps.is_empty() {
        return Ok(());
    }
    let axes = mesh.axes();
    let places = Places::one_each(mesh.topology().all_nodes());
    let moved = kernel::fill(context, &places, 3, |(), tile, out| {
        for (offset, node) in tile.places.clone().enumerate() {
            let point = maps.iter().fold(axes.map(|axis| axis[node]), |point, map| {
                let relative = vector::sub(point, map.from);
                vector::add(map.rows.map(|row| dot(row, relative)), map.to)
            });
            out.iter_mut().zip(point).for_each(|(axis, value)| axis[offset] = value);
        }
        Ok(())
    })?;
    let solids = mesh.topology().runs().iter().any(|run| run.cell_type.dimension() == 3);
    if solids && maps.iter().filter(|map| map.turns_inside_out()).count() % 2 == 1 {
        context.warn(Code::CellsInverted, "the mirror image turns every solid cell inside out");
    }
    mesh.move_nodes(from_fn(|axis| moved[axis].clone()))
}

/// Adds DX, DY and DZ to the coordinates. An absent value counts as 0.
pub fn deform(context: &dyn Context, mesh: &mut Mesh, displacement: &Field) -> Result<()> {
    mesh.check_same(displacement.mesh(), "the displacement")?;
    if displacement.location() != Location::Nodes || displacement.quantity.name() != "DEPL_R" {
        refuse!(TypeMismatch, "the displacement is {}, not NOEU_DEPL_R", displacement.field_type());
    }
    let columns = ["DX", "DY", "DZ"].map(|name| displacement.find_column(name));
    if columns.iter().all(Option::is_none) {
        context.warn(Code::NothingChanged, "the displacement has no DX, DY or DZ: no node moves");
    }
    let mut coordinates: [Buffer<f64>; 3] = mesh.coordinates().clone();
    for (axis, column) in coordinates.iter_mut().zip(columns) {
        let Some(column) = column else { continue };
        let shifts = kernel::dense(context, displacement.places(), &column.values)?;
        let mut moved = context.allocate(axis.len())?;
        moved.copy_from_slice(axis);
        column.present.iter().for_each(|node| moved[node] += shifts[node]);
        *axis = moved.freeze();
    }
    mesh.move_nodes(coordinates)
}
