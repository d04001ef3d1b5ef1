//! The nodal forces of loads.

use std::sync::Arc;

use super::sums::{Factor, Formula, Sums, UNKNOWNS};
use crate::compute::at_points::{AtPoints, cells_holding};
use crate::compute::body::{Body, Idealization};
use crate::compute::components::{columns, first_vector, moments_beside};
use crate::compute::domain::Domain;
use crate::compute::matter::{CellValues, Matter};
use crate::concept::load::Acceleration;
use crate::concept::{Column, Entity, EntitySet, Field, Load, Region, Summary};
use crate::element::vector::{Vector, cross, norm, scale, sub};
use crate::element::{Location, Scalar};
use crate::error::{Result, first_few, refuse};
use crate::formula::Function;
use crate::geometry::outward::{inward, outer_sides};
use crate::geometry::quadrature::Point;
use crate::warning::Code;

#[derive(Clone)]
pub struct Loading {
    pub action: Action,
    pub region: Region,
    /// A function of INST.
    pub multiplier: Option<Function>,
}

/// A field is given by its rank among those of the step.
#[derive(Clone)]
pub enum Action {
    Declared(Arc<Load>),
    Pressure(f64),
    PressureField(usize),
    Traction(Vector),
    TractionField(usize),
    BodyForce(Vector),
    Acceleration(Acceleration),
    NodalForces(usize),
}

/// What loads act on, at one step.
pub struct Loaded<'a> {
    pub domain: &'a Domain,
    /// Spread loads count on these cells only.
    pub within: &'a EntitySet,
    pub matter: &'a Matter,
    pub instant: Option<f64>,
    pub fields: &'a [Arc<Field>],
}

impl Loaded<'_> {
    /// Adds `sign` times a load.
    pub fn add(&self, sums: &mut Sums, loading: &Loading, sign: f64) -> Result<()> {
        let Loading { action, region, multiplier } = loading;
        let mut factor = [1.0];
        if let Some(function) = multiplier {
            Formula::new(function, self.instant)?
                .run(None, &mut factor, &mut Default::default())
                .map_err(|(_, error)| error.within("its multiplier (FONC_MULT)"))?;
        }
        let factor = sign * factor[0];
        match action {
            Action::Declared(load) => self.add_declared(sums, load, factor),
            Action::BodyForce(force) => {
                let cells = self.massive(region)?;
                self.add_by_volume(sums, &cells, None, &|_| scale(*force, factor))
            }
            Action::Acceleration(own) => self.accelerate(sums, &self.massive(region)?, own, factor),
            Action::NodalForces(rank) => self.add_nodal(sums, region, &self.fields[*rank], factor),
            _ => self.add_on_skin(sums, region, action, factor),
        }
    }

    fn add_nodal(
        &self,
        sums: &mut Sums,
        region: &Region,
        field: &Field,
        factor: f64,
    ) -> Result<()> {
        self.domain.mesh.check_same(field.mesh(), "its field")?;
        field.check_scalar(&[Scalar::Real], "a load")?;
        if field.location() != Location::Nodes {
            refuse!(TypeMismatch, "nodal forces are on nodes, and this is {}", field.field_type());
        }
        let (vector, nodes) = (first_vector(sums.context, field)?, region.nodes(field.mesh())?);
        let all = columns(field, &vector).into_iter().chain(moments_beside(field, &vector));
        for (unknown, column) in (0..UNKNOWNS.len()).zip(all) {
            let Some(Column { present, values, .. }) = column else { continue };
            let nodes = nodes.intersection(present);
            let forces = nodes.iter().map(|node| (node, factor * values.at(node, node)));
            sums.add_at_nodes(unknown, forces)?;
        }
        Ok(())
    }

    /// The cells of a region that are not skin: at least one.
    fn massive(&self, region: &Region) -> Result<EntitySet> {
        let (mesh, continuum) = (&self.domain.mesh, &self.domain.continuum);
        let cells = region.cells(mesh)?.intersection(&continuum.cells.union(&continuum.uncovered));
        if cells.is_empty() {
            refuse!(FailedPrecondition, "its region has only skin, or cells outside the model");
        }
        Ok(cells)
    }

    /// Weight and centrifugal force.
    pub(super) fn accelerate(
        &self,
        sums: &mut Sums,
        cells: &EntitySet,
        acceleration: &Acceleration,
        factor: f64,
    ) -> Result<()> {
        let Acceleration { mut gravity, spin, centre } = *acceleration;
        if self.domain.idealization() == Idealization::Axisymmetric {
            if spin != [0.0; 3] && [spin[0], spin[2], centre[0], centre[2]] != [0.0; 4] {
                refuse!(InvalidArgument, "an axisymmetric body can only turn about the axis Y");
            }
            if std::mem::take(&mut gravity[0]) != 0.0 {
                let message = "gravity along X is not axisymmetric, and is left out";
                sums.context.warn(Code::ValuesDropped, message);
            }
        }
        let density = self.matter.density(sums.context, &self.domain.mesh, &self.counted(cells))?;
        let weight = (spin == [0.0; 3]).then(|| scale(gravity, factor));
        self.add_by_volume(sums, cells, Some(Factor::Field(&density)), &|point| {
            weight.unwrap_or_else(|| {
                scale(sub(gravity, cross(spin, cross(spin, sub(point.position, centre)))), factor)
            })
        })
    }

    /// Those of `cells` that count, and are not skin.
    fn counted(&self, cells: &EntitySet) -> EntitySet {
        let (cells, continuum) = (cells.intersection(self.within), &self.domain.continuum);
        cells.intersection(&continuum.cells).union(&cells.intersection(&continuum.uncovered))
    }

    /// A force per unit volume: `direction` times the factor.
    pub(super) fn add_by_volume(
        &self,
        sums: &mut Sums,
        cells: &EntitySet,
        factor: Option<Factor>,
        direction: &(dyn Fn(&Point) -> Vector + Sync),
    ) -> Result<()> {
        let (domain, cells) = (self.domain, self.counted(cells));
        let filling = cells.intersection(&domain.continuum.cells);
        sums.spread(domain, &filling, factor.as_slice(), direction)?;
        let shells = cells.difference(&filling);
        if shells.is_empty() {
            return Ok(());
        }
        let thickness = self.matter.thickness_of(sums.context, domain, &shells)?;
        let factors = Vec::from_iter(factor.into_iter().chain([Factor::Field(&thickness.values)]));
        sums.spread(domain, &shells, &factors, direction)
    }

    fn add_on_skin(
        &self,
        sums: &mut Sums,
        region: &Region,
        action: &Action,
        factor: f64,
    ) -> Result<()> {
        let (context, domain) = (sums.context, self.domain);
        let (mesh, body) = (&domain.mesh, &domain.continuum.cells);
        if region.nodes.is_empty() {
            let cells = region.cells(mesh)?;
            let mut faces = cells.intersection(domain.faces());
            if let Action::PressureField(rank) | Action::TractionField(rank) = *action
                && region.all
            {
                let field = &self.fields[rank];
                mesh.check_same(field.mesh(), "its field")?;
                faces = faces.intersection(&cells_holding(&field.layout, &field.present()));
            }
            if faces.is_empty() || !region.all && faces.len() < cells.len() {
                let some = mesh.name_some(Entity::Cell, &cells.difference(&faces));
                refuse!(
                    FailedPrecondition,
                    "it acts on faces, or on the edges of a plane mesh, and not on cells {some}. \
                     If the mesh has no skin, give the nodes of the loaded sides"
                );
            }
            let faces = self.counted_skin(sums, &faces);
            let turned = inward(context, mesh, body, &faces.difference(&domain.shells))?;
            return self.push(sums, (domain, &faces, &turned), action, factor);
        }
        let nodes = region.nodes(mesh)?;
        let Some(sides) = outer_sides(context, mesh, (body, self.within), &nodes)? else {
            if outer_sides(context, mesh, (body, body), &nodes)?.is_some() {
                return Ok(());
            }
            let some = mesh.name_some(Entity::Node, &nodes);
            refuse!(FailedPrecondition, "no outer side of the body has all its nodes among {some}");
        };
        let idealization = Some(domain.idealization());
        let skin = Domain::new(&sides.mesh, Body { model: None, idealization, ..domain.body })?;
        self.push(sums, (&skin, &skin.cells, &sides.inward), action, factor)
    }

    /// Those of some loaded skin cells that count. It warns of those that seem forgotten.
    pub(super) fn counted_skin(&self, sums: &Sums, skin: &EntitySet) -> EntitySet {
        let (mesh, continuum) = (&self.domain.mesh, &self.domain.continuum);
        let topology = mesh.topology();
        let outside = skin.difference(self.within).difference(&continuum.uncovered);
        let forgotten = outside.filter(|cell| {
            let nodes = topology.cell_nodes(cell);
            topology.incidence().cells_of(nodes[0] as usize).iter().any(|&other| {
                let other = other as usize;
                self.within.contains(other)
                    && continuum.cells.contains(other)
                    && nodes.iter().all(|node| topology.cell_nodes(other).contains(node))
            })
        });
        if !forgotten.is_empty() {
            let some = mesh.name_some(Entity::Cell, &forgotten);
            let message = format!(
                "the loads on cells {some} do not count: they bound the region, but are not in it"
            );
            sums.context.warn(Code::CellsIgnored, message);
        }
        skin.intersection(self.within)
    }

    /// A pressure or a traction on `faces`, of which `turned` have their normal inwards.
    fn push(
        &self,
        sums: &mut Sums,
        (skin, faces, turned): (&Domain, &EntitySet, &EntitySet),
        action: &Action,
        factor: f64,
    ) -> Result<()> {
        let read = |field: &Field, column: &Column| -> Result<AtPoints> {
            self.domain.mesh.check_same(field.mesh(), "its field")?;
            let mut field = field.clone();
            if skin.mesh.identity != field.mesh().identity {
                if field.location() != Location::Nodes {
                    refuse!(TypeMismatch, "on a region of nodes, its field must be nodal");
                }
                field = field.moved_to(&skin.mesh).unwrap_or(field);
            }
            let values = AtPoints::new(sums.context, &field, &[column])?;
            let found = CellValues { cells: cells_holding(&field.layout, &column.present), values };
            found.check_covers(&skin.mesh, faces, &column.name)?;
            Ok(found.values)
        };
        let pressure = match *action {
            Action::Traction(traction) => {
                return sums.spread(skin, faces, &[], &|_| scale(traction, factor));
            }
            Action::TractionField(rank) => {
                let field = &self.fields[rank];
                let own = columns(field, &first_vector(sums.context, field)?);
                let own = own.into_iter().flatten().map(|column| read(field, column));
                for (axis, values) in own.collect::<Result<Vec<_>>>()?.iter().enumerate() {
                    sums.spread(skin, faces, &[Factor::Field(values)], &|_| along(axis, factor))?;
                }
                return Ok(());
            }
            Action::PressureField(rank) => {
                let field = &self.fields[rank];
                &read(field, pressure_of(field)?)?
            }
            Action::Pressure(value) => {
                return press(sums, (skin, faces, turned), &[], factor * value);
            }
            _ => return Ok(()),
        };
        press(sums, (skin, faces, turned), &[Factor::Field(pressure)], factor)
    }
}

fn press(
    sums: &mut Sums,
    (skin, faces, turned): (&Domain, &EntitySet, &EntitySet),
    factors: &[Factor],
    pressure: f64,
) -> Result<()> {
    sums.spread(skin, &faces.difference(turned), factors, &|point| normal(point, -pressure))?;
    sums.spread(skin, turned, factors, &|point| normal(point, pressure))
}

fn pressure_of(field: &Field) -> Result<&Column> {
    match (&field.columns[..], field.find_column("PRES")) {
        ([only], _) | (_, Some(only)) => Ok(only),
        _ => {
            let names = first_few(field.component_names());
            refuse!(TypeMismatch, "a field of pressure has one component, or PRES, but not {names}")
        }
    }
}

/// The cell's normal, with this length.
pub(super) fn normal(point: &Point, length: f64) -> Vector {
    let normal = point.jacobian.normal();
    scale(normal, length / norm(normal))
}

pub(super) fn along(axis: usize, length: f64) -> Vector {
    std::array::from_fn(|own| if own == axis { length } else { 0.0 })
}
