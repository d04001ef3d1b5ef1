//! code_aster: MODI_REPERE.

use crate::compute::components::{first, is_directed, pick, tensors, vectors};
use crate::compute::kernel;
use crate::compute::positions::positions;
use crate::concept::{Column, EntitySet, Field, Plane, Region};
use crate::context::Context;
use crate::element::Scalar;
use crate::element::vector::{Vector, cross, dot, norm, scale, sub};
use crate::error::{Result, first_few, refuse};
use crate::geometry::vector::{sin_cos, unit};
use crate::warning::Code;

/// The row and column of each component of a tensor.
const PARTS: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)];

#[derive(Clone, Copy, Debug)]
pub enum Frame {
    /// Its three unit axes.
    Rotated([Vector; 3]),
    Cylindrical {
        origin: Vector,
        axis: Vector,
        axial_second: bool,
    },
}

impl Frame {
    /// Turns about Z, then about the new Y, then about the new X, in degrees.
    pub fn from_angles(angles: &[f64]) -> Result<Self> {
        if !(1..=3).contains(&angles.len()) {
            refuse!(InvalidArgument, "a frame takes 1 to 3 angles, not {}", angles.len());
        }
        let [(sa, ca), (sb, cb), (sc, cc)] =
            [0, 1, 2].map(|rank| sin_cos(angles.get(rank).copied().unwrap_or(0.0)));
        let (x, y) =
            ([ca * cb, sa * cb, -sb], [sc * sb * ca - cc * sa, sc * sb * sa + cc * ca, sc * cb]);
        Ok(Self::Rotated([x, y, cross(x, y)]))
    }

    pub fn from_axes(x: Vector, y: Vector) -> Result<Self> {
        let z = cross(x, y);
        if norm(z) <= 1e-12 * norm(x) * norm(y) {
            refuse!(InvalidArgument, "the frame's axes {x:?} and {y:?} do not span a plane");
        }
        let (x, z) = (scale(x, 1.0 / norm(x)), scale(z, 1.0 / norm(z)));
        Ok(Self::Rotated([x, cross(z, x), z]))
    }

    pub fn cylindrical(origin: Vector, axis: Vector, axial_second: bool) -> Result<Self> {
        Ok(Self::Cylindrical { origin, axis: unit("the frame's axis", axis)?, axial_second })
    }

    /// Whether plane vectors stay in their plane.
    fn turns_about_z(&self) -> bool {
        let (Self::Rotated([_, _, z]) | Self::Cylindrical { axis: z, .. }) = self;
        z[0].hypot(z[1]) < 1e-14
    }

    /// Radial, tangential and axial for a cylindrical frame. `None` on its axis.
    fn axes(&self, point: Vector) -> Option<[Vector; 3]> {
        match *self {
            Self::Rotated(axes) => Some(axes),
            Self::Cylindrical { origin, axis, .. } => {
                let offset = sub(point, origin);
                let tangent = cross(axis, offset);
                let length = norm(tangent);
                let tangent = (length > 1e-12 * (norm(point) + norm(origin)))
                    .then(|| scale(tangent, 1.0 / length))?;
                Some([cross(tangent, axis), tangent, axis])
            }
        }
    }
}

/// Turns each vector and tensor of `sets`, or all that the field's names show, within a region.
pub fn change_frame(
    field: &Field,
    frame: &Frame,
    sets: &[Vec<String>],
    region: &Region,
    context: &dyn Context,
) -> Result<Field> {
    field.check_scalar(&[Scalar::Real, Scalar::Complex], "a change of frame")?;
    let mut chosen: Vec<Vec<&Column>> =
        sets.iter().map(|names| pick(field, names)).collect::<Result<_>>()?;
    if chosen.is_empty() {
        chosen = [tensors(field), vectors(field)].concat();
        first(field, chosen.clone(), "vector or tensor")?;
        let turned = |name: &&str| chosen.iter().flatten().any(|column| column.name == *name);
        let left: Vec<&str> =
            field.component_names().filter(|name| is_directed(name) && !turned(name)).collect();
        if !left.is_empty() {
            context.warn(
                Code::NotTurned,
                format!("{} are no whole vector or tensor, and stay as they are", first_few(left)),
            );
        }
    } else {
        pick(field, &sets.concat())?;
    }
    let selected = region.select(field.mesh(), field.layout.entity())?;
    let points = match frame {
        Frame::Rotated(_) => [(); 3].map(|()| Plane::Uniform(0.0)),
        Frame::Cylindrical { .. } => positions(&field.layout, context)?,
    };
    let mut columns = field.columns.clone();
    for set in chosen {
        for column in turn(field, frame, &set, &selected, &points, context)? {
            match columns.iter_mut().find(|old| old.name == column.name) {
                Some(old) => *old = column,
                None => columns.push(column),
            }
        }
    }
    Field::new(field.quantity, field.layout.clone(), columns)
}

fn turn(
    field: &Field,
    frame: &Frame,
    set: &[&Column],
    selected: &EntitySet,
    points: &[Plane; 3],
    context: &dyn Context,
) -> Result<Vec<Column>> {
    let (layout, names) = (&field.layout, first_few(set.iter().map(|column| &column.name)));
    if !matches!(set.len(), 2 | 3 | 4 | 6) {
        refuse!(InvalidArgument, "{names} are neither a vector nor a tensor");
    }
    if matches!(set.len(), 2 | 4) && !frame.turns_about_z() {
        refuse!(
            FailedPrecondition,
            "{names} lie in the plane, so their frame can only turn about Z"
        );
    }
    let held = |column: &&Column| column.present.intersection(selected);
    let turned = held(&set[0]);
    if let Some(other) = set.iter().map(held).find(|other| *other != turned) {
        let partial = other.union(&turned).difference(&other.intersection(&turned));
        let (entity, some) = (layout.entity(), layout.mesh.name_some(layout.entity(), &partial));
        refuse!(IncompleteField, "{entity}s {some} hold only some of {names}");
    }
    let mut outputs: Vec<Column> = set.iter().map(|&column| column.clone()).collect();
    // Which part in the frame's own order each output takes.
    let order: &[usize] = match (frame, set.len()) {
        (Frame::Cylindrical { axial_second: true, .. }, 2 | 3) => &[0, 2, 1],
        (Frame::Cylindrical { axial_second: true, .. }, 4) => &[0, 2, 1, 3],
        (Frame::Cylindrical { axial_second: true, .. }, _) => &[0, 2, 1, 4, 3, 5],
        (_, count) => &[0, 1, 2, 3, 4, 5][..count],
    };
    if order.len() > outputs.len() {
        // A plane vector's tangential part comes third, so it needs a component of its own.
        let name = format!("{}Z", set[0].name.trim_end_matches(['X', 'x']));
        if field.find_column(&name).is_some() {
            refuse!(InvalidArgument, "the tangential part of {names} would overwrite {name}");
        }
        outputs.push(Column { name, present: turned.clone(), ..set[0].clone() });
    }

    let on_axis = std::sync::atomic::AtomicUsize::new(usize::MAX);
    for part in 0..set[0].planes().count() {
        let inputs: Vec<&Plane> =
            set.iter().filter_map(|column| column.planes().nth(part)).collect();
        let computed = kernel::fill(
            context,
            field.places(),
            order.len(),
            |buffers: &mut [Vec<f64>; 3], tile, outs| {
                for (rank, out) in outs.iter_mut().enumerate() {
                    inputs.get(rank).unwrap_or(&&Plane::Uniform(0.0)).copy_to(tile, out);
                }
                let [x, y, z] = buffers;
                let points =
                    [points[0].read(tile, x), points[1].read(tile, y), points[2].read(tile, z)];
                for offset in
                    turned.runs_in(tile.entities.clone()).flat_map(|run| tile.offsets(run))
                {
                    let axes = frame.axes(points.map(|axis| axis[offset])).unwrap_or_else(|| {
                        on_axis.fetch_min(
                            tile.places.start + offset,
                            std::sync::atomic::Ordering::Relaxed,
                        );
                        axes_on_the_axis(frame)
                    });
                    let old: [f64; 6] =
                        std::array::from_fn(|rank| outs.get(rank).map_or(0.0, |out| out[offset]));
                    let rows = [
                        [old[0], old[3], old[4]],
                        [old[3], old[1], old[5]],
                        [old[4], old[5], old[2]],
                    ];
                    for (out, &rank) in outs.iter_mut().zip(order) {
                        out[offset] = match set.len() {
                            2 | 3 => dot(axes[rank], [old[0], old[1], old[2]]),
                            _ => dot(
                                axes[PARTS[rank].0],
                                rows.map(|row| dot(row, axes[PARTS[rank].1])),
                            ),
                        };
                    }
                }
                outputs.iter().zip(outs).try_for_each(|(c, out)| {
                    kernel::check_finite(layout, (&c.name, &turned), tile, out)
                })
            },
        )?;
        for (column, values) in outputs.iter_mut().zip(computed) {
            *column.imaginary.as_mut().filter(|_| part == 1).unwrap_or(&mut column.values) =
                Plane::Dense(values);
        }
    }
    if let place @ ..usize::MAX = on_axis.into_inner() {
        let [radial, ..] = axes_on_the_axis(frame);
        let message = format!(
            "{} is on the axis, where the radial direction is taken as {radial:?}",
            layout.name_place(place)
        );
        context.warn(Code::OnTheAxis, message);
    }
    let filled =
        set.iter().fold(set[0].filled.clone(), |all, column| all.intersection(&column.filled));
    outputs.iter_mut().for_each(|column| column.filled = filled.clone());
    Ok(outputs)
}

/// Any direction is radial there: the one nearest to X is taken, or to Y if X is the axis.
fn axes_on_the_axis(frame: &Frame) -> [Vector; 3] {
    let (Frame::Rotated([_, _, axis]) | Frame::Cylindrical { axis, .. }) = *frame;
    let tangent = cross(axis, if axis[0].abs() < 0.9 { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] });
    let tangent = scale(tangent, 1.0 / norm(tangent));
    [cross(tangent, axis), tangent, axis]
}
