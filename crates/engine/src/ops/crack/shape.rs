//! The level sets of each shape of crack, at the nodes.

use crate::compute::kernel::fill;
use crate::concept::{Buffer, Entity, Mesh, Places};
use crate::context::Context;
use crate::error::{Result, refusal, refuse};
use crate::formula::{Function, Input, Program};
use crate::geometry::vector::{Vector, cross, dot, norm, scale, sub, unit};

pub enum Shape {
    LevelSets { normal: Function, tangent: Option<Function> },
    HalfLine { tip: Vector, direction: Vector },
    Segment { start: Vector, end: Vector },
    Line { point: Vector, direction: Vector },
    HalfPlane { point: Vector, normal: Vector, direction: Vector },
    Ellipse(Ellipse),
}

pub struct Ellipse {
    pub centre: Vector,
    pub axes: [Vector; 2],
    pub radii: [f64; 2],
    pub outside: bool,
}

/// The tangent level set of an interface: every point is behind the front.
const NO_FRONT: f64 = -1.0;

impl Shape {
    /// The normal level set, then the tangent one.
    pub(super) fn level_sets(
        &self,
        context: &dyn Context,
        mesh: &Mesh,
        is_interface: bool,
    ) -> Result<[Buffer<f64>; 2]> {
        self.check_use(mesh.dimension(), is_interface)?;
        let sample = |levels: &(dyn Fn(Vector) -> [f64; 2] + Sync)| sample(context, mesh, levels);
        match *self {
            Self::LevelSets { ref normal, ref tangent } => {
                let tangent = tangent.clone().map_or_else(|| Function::constant(NO_FRONT), Ok)?;
                evaluate(context, mesh, [normal.clone(), tangent])
            }
            Self::HalfLine { tip, direction } => {
                let [along, across] = plane_frame(direction, "the direction (DTAN)")?;
                sample(&|x| [dot(sub(x, tip), across), dot(sub(x, tip), along)])
            }
            Self::Line { point, direction } => {
                let [_, across] = plane_frame(direction, "the direction (DTAN)")?;
                sample(&|x| [dot(sub(x, point), across), NO_FRONT])
            }
            Self::Segment { start, end } => {
                let half = scale(sub(end, start), 0.5);
                let [along, across] = plane_frame(half, "the segment (PFON_ORIG to PFON_EXTR)")?;
                let (middle, reach) = (sub(end, half), dot(half, along));
                sample(&|x| [dot(sub(x, middle), across), dot(sub(x, middle), along).abs() - reach])
            }
            Self::HalfPlane { point, normal, direction } => {
                let axes =
                    frame([normal, direction], ["the normal (NORMALE)", "the direction (DTAN)"])?;
                sample(&|x| axes.map(|axis| dot(sub(x, point), axis)))
            }
            Self::Ellipse(Ellipse { centre, axes, radii, outside }) => {
                if let Some(radius) = radii.into_iter().find(|&radius| radius <= 0.0) {
                    refuse!(InvalidArgument, "an ellipse needs positive radii, not {radius}");
                }
                let axes = frame(axes, ["the x axis (VECT_X)", "the y axis (VECT_Y)"])?;
                let normal = cross(axes[0], axes[1]);
                sample(&|x| {
                    let x = sub(x, centre);
                    let distance = distance_to_ellipse(radii, axes.map(|axis| dot(x, axis)));
                    match (is_interface, outside) {
                        (true, _) => [distance, NO_FRONT],
                        (false, true) => [dot(x, normal), -distance],
                        (false, false) => [dot(x, normal), distance],
                    }
                })
            }
        }
    }

    fn check_use(&self, dimension: usize, is_interface: bool) -> Result<()> {
        let (name, suits, needs) = match self {
            Self::LevelSets { tangent: None, .. } => {
                ("a normal level set alone (FONC_LN without FONC_LT)", is_interface, "an interface")
            }
            Self::LevelSets { .. } => ("a tangent level set (FONC_LT)", !is_interface, "a crack"),
            Self::HalfLine { .. } => {
                ("a half line (DEMI_DROITE)", !is_interface && dimension == 2, "a 2D crack")
            }
            Self::Segment { .. } => {
                ("a segment (SEGMENT)", !is_interface && dimension == 2, "a 2D crack")
            }
            Self::Line { .. } => {
                ("a line (DROITE)", is_interface && dimension == 2, "a 2D interface")
            }
            Self::HalfPlane { .. } => {
                ("a half plane (DEMI_PLAN)", !is_interface && dimension == 3, "a 3D crack")
            }
            Self::Ellipse(Ellipse { outside: true, .. }) => {
                ("the outside of an ellipse", !is_interface && dimension == 3, "a 3D crack")
            }
            Self::Ellipse(_) => (
                "an ellipse (ELLIPSE)",
                is_interface || dimension == 3,
                "an interface or a 3D crack",
            ),
        };
        if !suits {
            let asked = if is_interface { "interface" } else { "crack" };
            refuse!(InvalidArgument, "{name} describes {needs}, not a {dimension}D {asked}");
        }
        Ok(())
    }
}

/// The unit vector along a direction of the plane, and the one a quarter turn to its left.
fn plane_frame([x, y, _]: Vector, name: &str) -> Result<[Vector; 2]> {
    let [x, y, _] = unit(name, [x, y, 0.0])?;
    Ok([[x, y, 0.0], [-y, x, 0.0]])
}

/// Two unit vectors that need not be orthogonal.
fn frame(axes: [Vector; 2], [first, second]: [&str; 2]) -> Result<[Vector; 2]> {
    let axes = [unit(first, axes[0])?, unit(second, axes[1])?];
    if norm(cross(axes[0], axes[1])) < 1e-12 {
        refuse!(InvalidArgument, "{first} and {second} are parallel");
    }
    Ok(axes)
}

/// The distance from a point to the outline of an ellipse, negative inside.
fn distance_to_ellipse(radii: [f64; 2], point: [f64; 2]) -> f64 {
    /// Far below the root a step multiplies `s` by 1.5, and it starts at most 1e16 times too low.
    const STEPS: usize = 200;
    let (long, short) = if radii[0] >= radii[1] { (0, 1) } else { (1, 0) };
    let (a, b, x, y) = (radii[long], radii[short], point[long].abs(), point[short].abs());
    let focal = (a - b) * (a + b);
    if y <= f64::EPSILON * b {
        if a * x >= focal {
            return x - a;
        }
        let cosine = a * x / focal;
        return -(a * cosine - x).hypot(b * (1.0 - cosine * cosine).sqrt());
    }
    // The nearest point is (a²x / (s + focal), b²y / s) for the s > 0 that puts it on the outline.
    // That condition is convex and decreasing in s, so Newton's method climbs to it from below.
    let mut s = (b * y).max(a * x - focal);
    for _ in 0..STEPS {
        let (u, v) = ((a * x / (s + focal)).powi(2), (b * y / s).powi(2));
        let next = s + (u + v - 1.0) / (2.0 * (u / (s + focal) + v / s));
        if next <= s {
            break;
        }
        s = next;
    }
    (s - b * b) * (x / (s + focal)).hypot(y / s)
}

fn sample(
    context: &dyn Context,
    mesh: &Mesh,
    levels: &(dyn Fn(Vector) -> [f64; 2] + Sync),
) -> Result<[Buffer<f64>; 2]> {
    let nodes = Places::one_each(mesh.all(Entity::Node));
    let columns = fill(context, &nodes, 2, |(), tile, out| {
        for (offset, node) in tile.entities.clone().enumerate() {
            let values = levels(mesh.point(node));
            if !values.iter().all(|value| value.is_finite()) {
                let name = mesh.name(Entity::Node, node);
                refuse!(
                    EvaluationFailed { Entity: name },
                    "the level sets are not finite at node {name}"
                );
            }
            [out[0][offset], out[1][offset]] = values;
        }
        Ok(())
    })?;
    Ok([0, 1].map(|rank| columns[rank].clone()))
}

fn evaluate(
    context: &dyn Context,
    mesh: &Mesh,
    functions: [Function; 2],
) -> Result<[Buffer<f64>; 2]> {
    let program = Program::compile(&functions)?;
    let axis = |variable: &String| {
        let rank = ["X", "Y", "Z"].iter().position(|name| name == variable);
        rank.map(|rank| mesh.axes()[rank]).ok_or_else(|| {
            refusal!(BadFormula, "a level set depends on {variable}, but only X, Y and Z are known")
        })
    };
    let axes: Vec<&[f64]> = program.variables().iter().map(axis).collect::<Result<_>>()?;
    let nodes = Places::one_each(mesh.all(Entity::Node));
    let columns = fill(context, &nodes, 2, |scratch, tile, out| {
        let inputs: Vec<Input> =
            axes.iter().map(|axis| Input::Values(&axis[tile.entities.clone()])).collect();
        program.run(&inputs, out, scratch).map_err(|fault| {
            let node = mesh.name(Entity::Node, tile.entities.start + fault.position);
            let which = ["normal", "tangent"][fault.output];
            fault.error.within(format_args!("the {which} level set at node {node}"))
        })
    })?;
    Ok([0, 1].map(|rank| columns[rank].clone()))
}
