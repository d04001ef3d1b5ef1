//! ModifyMesh.

use super::{optional_region, vector};
use crate::service::Job;
use crate::service::convert::{each, region};
use crate::v1;
use engine::concept::{Field, Mesh};
use engine::context::Context;
use engine::error::{Result, refuse};
use engine::geometry::vector::{Vector, cross, sub, unit};
use engine::ops::mesh::motion::{self, Affine};
use engine::ops::mesh::orient::{self, Heading, Seed};
use engine::ops::mesh::{abscissa, quarter_points};
use engine::warning::Code;

const Z: Vector = [0.0, 0.0, 1.0];

pub fn modify_mesh(request: &v1::ModifyMeshRequest, job: &Job) -> Result<Mesh> {
    let context = job.context();
    let mut mesh = Mesh::clone(&*job.input(&request.mesh)?);
    let maps = affine_maps(context, request)?;
    let reshaped = request.quarter_points.is_some() || request.displacement.is_some();
    let turned = request.skins.len() + request.shells.len() + request.lines.len();
    if !reshaped && maps.len() + turned == 0 && request.abscissa.is_none() {
        refuse!(InvalidArgument, "the request changes nothing");
    }
    if let Some(front) = optional_region(&request.quarter_points)? {
        quarter_points::move_to_quarters(&mut mesh, &front)?;
    }
    if let Some(displacement) = job.optional::<Field>(&request.displacement)? {
        motion::deform(context, &mut mesh, &displacement)?;
    }
    motion::transform(context, &mut mesh, &maps)?;
    each("skin", &request.skins, |row| {
        orient::orient_skin(context, &mut mesh, &region(&row.skin)?, &region(&row.inside)?)
    })?;
    each("shell", &request.shells, |row| orient_alike(context, &mut mesh, Heading::Normal, row))?;
    each("line", &request.lines, |row| orient_alike(context, &mut mesh, Heading::Tangent, row))?;
    if let Some(line) = &request.abscissa {
        let Some(origin) = optional_region(&line.origin)? else {
            refuse!(InvalidArgument, "the line to measure needs an origin (GROUP_NO_ORIG)");
        };
        abscissa::measure(context, &mut mesh, &region(&line.segments)?, &origin)?;
    } else if mesh.abscissa.is_some() && (reshaped || request.scale.is_some()) {
        context
            .warn(Code::StaleAbscissa, "the line measured earlier (ABSC_CURV) keeps its distances");
    }
    Ok(mesh)
}

fn affine_maps(context: &dyn Context, request: &v1::ModifyMeshRequest) -> Result<Vec<Affine>> {
    let mut maps = Vec::new();
    if !request.translation.is_empty() {
        maps.push(Affine::translation(vector("the translation", &request.translation)?));
    }
    maps.extend(request.basis.as_ref().map(|wire| basis(context, wire)).transpose()?);
    maps.extend(each("rotation", &request.rotations, |wire| rotation(context, wire))?);
    maps.extend(each("mirror", &request.mirrors, mirror)?);
    maps.extend(request.scale.map(Affine::scale).transpose()?);
    Ok(maps)
}

fn basis(context: &dyn Context, wire: &v1::MeshBasis) -> Result<Affine> {
    let x = vector("the basis's x (VECT_X)", &wire.x)?;
    if wire.x.len() == 3 {
        return Affine::basis(x, vector("the basis's y (VECT_Y)", &wire.y)?);
    }
    if !wire.y.is_empty() {
        context
            .warn(Code::ArgumentIgnored, "x has two coordinates, so y (VECT_Y) is x turned by 90°");
    }
    Affine::basis(x, cross(Z, x))
}

fn rotation(context: &dyn Context, wire: &v1::MeshRotation) -> Result<Affine> {
    let point = vector("the point (POIN_1)", &wire.point)?;
    let axis = match (wire.point.len(), &wire.direction[..], &wire.second_point[..]) {
        (2, [], []) => Z,
        (2, ..) => {
            let message = "the point has two coordinates, so the axis is Z, whatever DIR or POIN_2";
            context.warn(Code::ArgumentIgnored, message);
            Z
        }
        (_, [_, ..], []) => vector("the direction (DIR)", &wire.direction)?,
        (_, [], [_, ..]) => sub(vector("the second point (POIN_2)", &wire.second_point)?, point),
        _ => refuse!(InvalidArgument, "give either a direction (DIR) or a second point (POIN_2)"),
    };
    Affine::rotation(point, axis, wire.angle)
}

fn mirror(wire: &v1::MeshMirror) -> Result<Affine> {
    let second_axis = match [&wire.point, &wire.first_axis, &wire.second_axis].map(Vec::len) {
        [2, 2, 0] => Z,
        [3, 3, 3] => vector("the second axis", &wire.second_axis)?,
        _ => refuse!(
            InvalidArgument,
            "a mirror needs a point and two axes of 3 coordinates, or a point and one axis of 2"
        ),
    };
    let (point, axis) = (vector("the point", &wire.point)?, vector("the axis", &wire.first_axis)?);
    Affine::mirror(point, axis, second_axis)
}

fn orient_alike(
    context: &dyn Context,
    mesh: &mut Mesh,
    heading: Heading,
    row: &v1::CellOrientation,
) -> Result<()> {
    let seed = match (optional_region(&row.node)?, &row.direction[..]) {
        (None, []) => None,
        (Some(node), given @ [_, ..]) => {
            Some(Seed { node, direction: unit("the direction", vector("the direction", given)?)? })
        }
        _ => refuse!(InvalidArgument, "a direction and its node go together"),
    };
    orient::orient_alike(context, mesh, heading, &region(&row.cells)?, seed.as_ref())
}
