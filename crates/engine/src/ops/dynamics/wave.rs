//! The forces that a plane wave puts on an absorbing boundary.

use std::sync::Arc;

use super::quadrature::Samples;
use super::term::{Arguments, Term};
use crate::concept::load::{Mirror, PlaneWave, WaveKind};
use crate::concept::material::Elasticity;
use crate::element::vector::{Vector, add, dot, norm, scale, sub};
use crate::error::{Result, refuse};
use crate::formula::Program;

/// An elastic medium, and the dashpots and springs that stand for the rest of it.
pub struct Medium {
    lambda: f64,
    mu: f64,
    density: f64,
    pressure_speed: f64,
    shear_speed: f64,
    damping_factor: f64,
    /// The inverse of the characteristic length.
    spring_factor: f64,
}

/// One plane wave among those that make up the motion.
#[derive(Clone, Copy)]
struct Ray {
    direction: Vector,
    polarisation: Vector,
    speed: f64,
    /// It passes this point at the instant `start`.
    point: Vector,
    start: f64,
}

/// A wave's direction is `sin * horizontal + cos * vertical`.
struct Frame {
    horizontal: Vector,
    vertical: Vector,
    sin: f64,
    cos: f64,
    /// code_aster's shear waves have opposite signs in 2D and in 3D.
    shear_sign: f64,
}

impl Medium {
    pub fn new(elasticity: Option<Elasticity>) -> Result<Self> {
        let Some(Elasticity {
            young_modulus: young,
            poisson_ratio: nu,
            density: Some(density),
            damping_factor,
            characteristic_length,
        }) = elasticity
        else {
            refuse!(
                FailedPrecondition,
                "a wave needs an elasticity with a density (ELAS with RHO)"
            );
        };
        if young <= 0.0 || density <= 0.0 || nu <= -1.0 || nu >= 0.5 {
            refuse!(
                FailedPrecondition,
                "no wave travels where E is {young}, NU {nu} and RHO {density}"
            );
        }
        if let Some(length) = characteristic_length.filter(|&length| length <= 0.0) {
            refuse!(FailedPrecondition, "its length (LONG_CARA) must be positive, not {length}");
        }
        let mu = young / (2.0 * (1.0 + nu));
        let lambda = young * nu / ((1.0 + nu) * (1.0 - 2.0 * nu));
        Ok(Self {
            lambda,
            mu,
            density,
            pressure_speed: ((lambda + 2.0 * mu) / density).sqrt(),
            shear_speed: (mu / density).sqrt(),
            damping_factor,
            spring_factor: characteristic_length.map_or(0.0, f64::recip),
        })
    }

    /// The traction of the dashpots for a velocity. Here and below, `normal` has unit length.
    fn dashpots(&self, velocity: Vector, normal: Vector) -> Vector {
        let resisted = weigh(velocity, normal, self.pressure_speed, self.shear_speed);
        scale(resisted, self.damping_factor * self.density)
    }

    fn springs(&self, displacement: Vector, normal: Vector) -> Vector {
        scale(weigh(displacement, normal, self.lambda + 2.0 * self.mu, self.mu), self.spring_factor)
    }

    /// The traction of a ray's own stress, for a unit signal.
    fn stress(&self, ray: &Ray, normal: Vector) -> Vector {
        let Ray { direction, polarisation, .. } = *ray;
        let shear = add(
            scale(polarisation, dot(direction, normal)),
            scale(direction, dot(polarisation, normal)),
        );
        let traction =
            add(scale(normal, self.lambda * dot(polarisation, direction)), scale(shear, self.mu));
        scale(traction, -1.0 / ray.speed)
    }
}

/// A vector's normal part times `across`, plus its tangential part times `along`.
fn weigh(vector: Vector, normal: Vector, across: f64, along: f64) -> Vector {
    let normal_part = scale(normal, dot(vector, normal));
    add(scale(normal_part, across), scale(sub(vector, normal_part), along))
}

impl Frame {
    fn new(wave: &PlaneWave) -> Self {
        let [x, y, _] = wave.direction;
        let (vertical, shear_sign) =
            if wave.dimension == 2 { ([0.0, 1.0, 0.0], 1.0) } else { ([0.0, 0.0, 1.0], -1.0) };
        let horizontal = if wave.dimension == 2 || y == 0.0 {
            [1.0, 0.0, 0.0]
        } else if x == 0.0 {
            [0.0, 1.0, 0.0]
        } else {
            scale([x, y, 0.0], x.signum() / x.hypot(y))
        };
        let (sin, cos) = (dot(wave.direction, horizontal), dot(wave.direction, vertical));
        Self { horizontal, vertical, sin, cos, shear_sign }
    }

    fn vector(&self, horizontal: f64, vertical: f64) -> Vector {
        add(scale(self.horizontal, horizontal), scale(self.vertical, vertical))
    }

    fn incident(&self, wave: &PlaneWave, medium: &Medium) -> Ray {
        let (speed, polarisation) = match wave.kind {
            WaveKind::Pressure => (medium.pressure_speed, wave.direction),
            WaveKind::VerticalShear => {
                (medium.shear_speed, scale(self.vector(-self.cos, self.sin), self.shear_sign))
            }
            WaveKind::HorizontalShear => {
                (medium.shear_speed, [self.horizontal[1], -self.horizontal[0], 0.0])
            }
        };
        let point = wave.source.unwrap_or_default();
        Ray { direction: wave.direction, polarisation, speed, point, start: 0.0 }
    }

    /// The rays that a free surface through `surface` sends back down.
    fn reflect(
        &self,
        kind: WaveKind,
        medium: &Medium,
        incident: &Ray,
        surface: Vector,
    ) -> Result<Vec<Ray>> {
        let Self { sin, cos, shear_sign, .. } = *self;
        if cos < 0.0 {
            refuse!(
                BadGeometry,
                "it points down, so it never meets the free surface (COOR_REFLECHI)"
            );
        }
        let path = dot(sub(surface, incident.point), self.vertical) / cos;
        let point = add(incident.point, scale(incident.direction, path));
        let same = Ray {
            direction: self.vector(sin, -cos),
            point,
            start: path / incident.speed,
            ..*incident
        };
        let other_speed = match kind {
            WaveKind::HorizontalShear => return Ok(vec![same]),
            WaveKind::Pressure => medium.shear_speed,
            WaveKind::VerticalShear => medium.pressure_speed,
        };
        let other_sin = sin * other_speed / incident.speed;
        if other_sin.abs() > 1.0 {
            let [angle, critical] =
                [sin.abs(), incident.speed / other_speed].map(|sin| sin.asin().to_degrees());
            refuse!(
                BadGeometry,
                "it is {angle:.2} degrees from the vertical, beyond the critical angle of {critical:.2}"
            );
        }
        let other_cos = (1.0 - other_sin * other_sin).sqrt();
        let other =
            Ray { direction: self.vector(other_sin, -other_cos), speed: other_speed, ..same };

        let ratio = medium.shear_speed / medium.pressure_speed;
        let shear_sin = if kind == WaveKind::Pressure { other_sin } else { sin };
        let (sin_double, shear_cos_double) = (2.0 * sin * cos, 1.0 - 2.0 * shear_sin * shear_sin);
        let coupling = ratio * ratio * sin_double * 2.0 * other_sin * other_cos;
        let direct = shear_cos_double * shear_cos_double;
        let kept = (coupling - direct) / (coupling + direct);
        let converted = 2.0 * ratio * sin_double * shear_cos_double / (coupling + direct);
        let (first, second) = match kind {
            WaveKind::Pressure => {
                (scale(same.direction, kept), scale(self.vector(other_cos, other_sin), converted))
            }
            _ => (
                scale(self.vector(cos, sin), shear_sign * kept),
                scale(other.direction, -shear_sign * converted),
            ),
        };
        Ok(vec![Ray { polarisation: first, ..same }, Ray { polarisation: second, ..other }])
    }
}

/// The incident ray and its reflections.
fn rays(wave: &PlaneWave, medium: &Medium) -> Result<Vec<Ray>> {
    let frame = Frame::new(wave);
    let mut incident = frame.incident(wave, medium);
    if wave.source.is_none() && wave.kind != WaveKind::Pressure {
        incident.polarisation = scale(incident.polarisation, -1.0);
    }
    let mut rays = vec![incident];
    match wave.mirror {
        Some(Mirror::Surface(surface)) if frame.cos != 0.0 => {
            rays.extend(frame.reflect(wave.kind, medium, &incident, surface)?);
        }
        Some(Mirror::Surface(mirror) | Mirror::Facing(mirror)) => {
            let distance = dot(wave.direction, sub(mirror, incident.point));
            let point = add(incident.point, scale(wave.direction, 2.0 * distance));
            rays.push(Ray { direction: scale(wave.direction, -1.0), point, ..incident });
        }
        None => {}
    }
    rays.retain(|ray| norm(ray.polarisation) != 0.0);
    Ok(rays)
}

/// For each ray, a term of the velocity and maybe one of the displacement.
pub fn terms(wave: &PlaneWave, medium: &Medium, samples: &Arc<Samples>) -> Result<Vec<Term>> {
    let compile = |function| Program::compile(std::slice::from_ref(function)).map(Arc::new);
    let velocity = compile(&wave.velocity)?;
    let displacement = wave.displacement.as_ref().filter(|_| medium.spring_factor != 0.0);
    let displacement = displacement.map(compile).transpose()?;
    let mut terms = Vec::new();
    for ray in rays(wave, medium)? {
        let distances =
            (0..samples.len()).map(|at| dot(ray.direction, sub(samples.point(at), ray.point)));
        let arguments = match wave.source {
            Some(_) => Arguments::Delay(distances.map(|way| ray.start + way / ray.speed).collect()),
            None => Arguments::Distance(distances.collect()),
        };
        let mut push = |program: &Arc<Program>, traction: &dyn Fn(Vector) -> Vector| {
            let force = |(&normal, &measure): (&Vector, &f64)| match measure {
                0.0 => [0.0; 3],
                _ => scale(traction(scale(normal, 1.0 / measure)), measure),
            };
            let forces: Vec<Vector> =
                samples.normals.iter().zip(&samples.measures).map(force).collect();
            let axes = ["DX", "DY", "DZ"].into_iter().take(wave.dimension).enumerate();
            let weights = axes
                .map(|(axis, name)| (name.to_owned(), forces.iter().map(|f| f[axis]).collect()));
            let (samples, program, arguments) =
                (samples.clone(), program.clone(), arguments.clone());
            terms.push(Term { samples, program, arguments, weights: weights.collect() });
        };
        push(&velocity, &|normal| {
            let dashpots = medium.dashpots(ray.polarisation, normal);
            if wave.source.is_some() {
                add(dashpots, medium.stress(&ray, normal))
            } else {
                dashpots
            }
        });
        if let Some(displacement) = &displacement {
            push(displacement, &|normal| medium.springs(ray.polarisation, normal));
        }
    }
    Ok(terms)
}
