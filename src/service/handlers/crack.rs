//! `CrackService`.

use crate::service::Job;
use crate::service::convert::{region, same_variants};
use crate::v1;
use crate::v1::define_crack_request as wire;
use engine::concept::{Crack, Field};
use engine::error::{Result, refuse};
use engine::formula::Function;
use engine::ops::crack::{self, CrackField, Ellipse, Shape, TipReach};

same_variants!(v1::CrackField, CrackField, "the crack's field (NOM_CHAM)":
    Normal, Tangent, NormalGradient, TangentGradient, Status, RealStatus, FrontBasis);

pub fn define_crack(request: &v1::DefineCrackRequest, job: &Job) -> Result<Crack> {
    let definition = crack::Definition {
        shape: shape(request.shape.as_ref(), job)?,
        is_interface: request.is_interface,
        zone: region(&request.zone)?,
        tip_reach: request.tip_reach.map(|reach| match reach {
            wire::TipReach::TipRadius(radius) => TipReach::Radius(radius),
            wire::TipReach::TipLayers(layers) => TipReach::Layers(layers),
        }),
    };
    crack::define(job.context(), &job.input(&request.mesh)?, &definition)
}

pub fn extract_crack_field(request: &v1::ExtractCrackFieldRequest, job: &Job) -> Result<Field> {
    let source = job.input::<Crack>(&request.crack)?;
    crack::extract(&source, &job.current(&source.mesh), request.field().try_into()?)
}

fn shape(shape: Option<&wire::Shape>, job: &Job) -> Result<Shape> {
    Ok(match shape {
        None => refuse!(InvalidArgument, "a crack needs a shape or level sets (DEFI_FISS)"),
        Some(wire::Shape::LevelSets(functions)) => Shape::LevelSets {
            normal: Function::clone(&*job.input(&functions.normal)?),
            tangent: job.optional::<Function>(&functions.tangent)?.as_deref().cloned(),
        },
        Some(wire::Shape::HalfLine(line)) => Shape::HalfLine {
            tip: vector("point", &line.point)?,
            direction: vector("direction", &line.direction)?,
        },
        Some(wire::Shape::Line(line)) => Shape::Line {
            point: vector("point", &line.point)?,
            direction: vector("direction", &line.direction)?,
        },
        Some(wire::Shape::Segment(segment)) => Shape::Segment {
            start: vector("start", &segment.start)?,
            end: vector("end", &segment.end)?,
        },
        Some(wire::Shape::HalfPlane(plane)) => Shape::HalfPlane {
            point: vector("point", &plane.point)?,
            normal: vector("normal", &plane.normal)?,
            direction: vector("direction", &plane.direction)?,
        },
        Some(wire::Shape::Ellipse(ellipse)) => Shape::Ellipse(Ellipse {
            centre: vector("centre", &ellipse.centre)?,
            axes: [vector("x_axis", &ellipse.x_axis)?, vector("y_axis", &ellipse.y_axis)?],
            radii: [ellipse.x_radius, ellipse.y_radius],
            outside: ellipse.outside,
        }),
    })
}

fn vector(name: &str, coordinates: &[f64]) -> Result<[f64; 3]> {
    match *coordinates {
        [x, y] => Ok([x, y, 0.0]),
        [x, y, z] => Ok([x, y, z]),
        _ => refuse!(InvalidArgument, "{name} has {} coordinates, not 2 or 3", coordinates.len()),
    }
}
