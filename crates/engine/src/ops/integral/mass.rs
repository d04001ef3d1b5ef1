//! Volume, mass, centre and inertia (code_aster: MASS_INER).

use std::borrow::Cow;
use std::sync::Arc;

use super::inertia::Moments;
use crate::compute::at_points::{AtPoints, Scratch};
use crate::compute::body::Idealization;
use crate::compute::domain::{Domain, Quadrature, Rule};
use crate::compute::matter::{CellValues, Matter};
use crate::concept::{Entity, EntitySet, Region, Table, Tile};
use crate::context::Context;
use crate::element::vector::{Vector, add, norm, scale, sub};
use crate::element::{CellType, Family};
use crate::error::{Result, refuse};
use crate::geometry::node_rows::NodeRows;
use crate::geometry::side_by_side::each_point;
use crate::steps::rows::Rows;
use crate::warning::Code;

pub struct Weighing<'a> {
    pub domain: &'a Domain,
    pub regions: &'a [Region],
    pub matter: &'a Matter,
    pub about: Option<Vector>,
    pub as_code_aster: bool,
}

/// What is read at the points.
struct Sources {
    coordinates: NodeRows,
    density: Option<AtPoints>,
    thickness: Option<CellValues>,
    offsets: Option<AtPoints>,
}

#[derive(Default)]
struct Buffers {
    fields: [Scratch; 3],
    thicknesses: Vec<f64>,
}

pub fn mass(context: &dyn Context, weighing: &Weighing) -> Result<Table> {
    let Weighing { domain, matter, .. } = *weighing;
    let mesh = &domain.mesh;
    domain.warn_of_doubts(context);
    let thickness = matter.thickness(context, domain)?;
    let mut chosen = Vec::new();
    for (rank, region) in weighing.regions.iter().enumerate() {
        context.check()?;
        let (label, cells) = (region.label(rank), region.cells(mesh)?.intersection(&domain.cells));
        let found = weighing.select(context, &cells, thickness.as_ref());
        chosen.push((found.map_err(|error| error.within(&label))?, label));
    }
    let all = EntitySet::union_of(chosen.iter().map(|((cells, _), _)| cells));
    let density = matter.density.as_ref().map(|_| matter.density(context, mesh, &all));
    let mut offsets = matter.offsets(context, mesh)?;
    if offsets.take_if(|_| weighing.as_code_aster).is_some() {
        let message = "the shells' offsets (EXCENTREMENT) are left out, as in code_aster";
        context.warn(Code::OptionIgnored, message);
    }
    let coordinates =
        NodeRows::of_coordinates(mesh).ready_for(context, mesh.topology(), all.len())?;
    let sources = Sources { coordinates, density: density.transpose()?, thickness, offsets };

    let mut rows = Rows::new(context);
    for ((cells, measure_name), label) in chosen {
        let quadrature = weighing.quadrature(&cells, &sources);
        let origin = weighing.origin(&cells);
        let mut moments = Moments::default();
        let of_tile = |buffers: &mut Buffers, tile: &Tile, moments: &mut Moments| {
            weighing.add_tile((&quadrature, tile), &sources, origin, buffers, moments)
        };
        quadrature.fold(context, &cells, of_tile, |part| moments.merge(&part))?;
        rows.start(None)?;
        rows.put("REGION", label.as_str())?;
        rows.put(measure_name, moments.measure)?;
        if sources.density.is_some() {
            rows.put("MASS", moments.mass)?;
        }
        if moments.mass == 0.0 {
            context.warn(Code::NoIntegral, format!("{label} weighs nothing, so it has no centre"));
            continue;
        }
        moments.put(&mut rows, origin, weighing.about)?;
    }
    rows.finish()
}

impl Weighing<'_> {
    /// The cells that count, and the name of their measure.
    fn select(
        &self,
        context: &dyn Context,
        cells: &EntitySet,
        thickness: Option<&CellValues>,
    ) -> Result<(EntitySet, &'static str)> {
        let (domain, mesh) = (self.domain, &self.domain.mesh);
        let thick = thickness.map(|own| cells.intersection(&own.cells)).unwrap_or_default();
        let volumes = cells.intersection(&domain.continuum.cells).union(&thick);
        let others = cells.intersection(&domain.continuum.uncovered).difference(&thick);
        if self.matter.density.is_some() {
            domain.check_weighable(&others)?;
            if volumes.is_empty() {
                refuse!(FailedPrecondition, "it has only skin, or cells outside the model");
            }
        }
        let (counted, dimension) = match volumes.is_empty() {
            true => domain.thickest(cells),
            false => (volumes, 3),
        };
        let others = others.difference(&counted);
        if !others.is_empty() {
            let (count, some) = (others.len(), mesh.name_some(Entity::Cell, &others));
            let message = format!("{count} cells ({some}) have no known volume, and are left out");
            context.warn(Code::CellsSkipped, message);
        }
        let is_swept = domain.idealization() != Idealization::Solid;
        match dimension + usize::from(is_swept) {
            _ if dimension == 0 => refuse!(FailedPrecondition, "it has no cell to measure"),
            1 => Ok((counted, "LENGTH")),
            2 => Ok((counted, "AREA")),
            _ => Ok((counted, "VOLUME")),
        }
    }

    fn quadrature(&self, cells: &EntitySet, sources: &Sources) -> Quadrature {
        let is_solid = self.domain.idealization() == Idealization::Solid;
        let usual = if self.as_code_aster && is_solid { Rule::OfElements } else { Rule::OfTypes };
        let own = sources.density.as_ref().and_then(AtPoints::own_points);
        self.domain.quadrature(cells, own.map_or(usual, Rule::Of))
    }

    /// A point near the cells, so that no digits are lost far from zero.
    fn origin(&self, cells: &EntitySet) -> Vector {
        let mesh = &self.domain.mesh;
        let first = cells.iter().next().map(|cell| mesh.topology().cell_nodes(cell)[0] as usize);
        let point = first.map_or([0.0; 3], |node| mesh.point(node));
        match self.domain.idealization() {
            Idealization::Axisymmetric => scale(self.ring_axes()[0], point[1]),
            _ => point,
        }
    }

    /// The axis of an axisymmetric body, and two directions across it.
    fn ring_axes(&self) -> [Vector; 3] {
        let [x, y, z] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        if self.as_code_aster { [z, x, y] } else { [y, x, z] }
    }

    /// The same points on a shell that lacks its centre node, as code_aster takes it.
    fn without_centre(&self, family: &Family, own: Idealization) -> Result<Option<Arc<Family>>> {
        let cell_type = match family.cell_type {
            _ if !self.as_code_aster || own != Idealization::Solid => return Ok(None),
            CellType::Tria7 => CellType::Tria6,
            CellType::Quad9 => CellType::Quad8,
            _ => return Ok(None),
        };
        let Family { name, points, weights, .. } = family;
        Family::custom(cell_type, name, points.clone(), weights.clone()).map(Some)
    }

    fn add_tile(
        &self,
        (quadrature, tile): (&Quadrature, &Tile),
        sources: &Sources,
        origin: Vector,
        buffers: &mut Buffers,
        moments: &mut Moments,
    ) -> Result<()> {
        let Buffers { fields: [for_density, for_thickness, for_offsets], thicknesses } = buffers;
        let (mesh, body) = (&self.domain.mesh, &self.domain.body);
        let (family, idealization) = quadrature.rule(tile);
        let reduced = self.without_centre(family, idealization)?;
        let family = reduced.as_deref().unwrap_or(family);
        let densities = sources.density.as_ref().map(|own| own.read(tile, for_density));
        let offsets = sources.offsets.as_ref().map(|own| own.read(tile, for_offsets));
        let (densities, offsets) = (densities.transpose()?, offsets.transpose()?);
        thicknesses.clear();
        thicknesses.resize(tile.places.len(), 1.0);
        if let Some(thickness) = &sources.thickness {
            thickness.multiply(tile, for_thickness, thicknesses)?;
        }
        let mut own = Moments::default();
        let mut cells = Cow::Borrowed(mesh.topology().nodes_of_run(tile.entities.clone()));
        if reduced.is_some() {
            let whole = cells.chunks_exact(family.cell_type.node_count() + 1);
            let outer = whole.flat_map(|nodes| &nodes[..nodes.len() - 1]);
            cells = Cow::Owned(outer.copied().collect());
        }
        each_point(family, &sources.coordinates.view(), &cells, |place, point| {
            let is_thick = (sources.thickness.as_ref())
                .is_some_and(|own| own.cells.contains(tile.entities.start + place / family.len()));
            let thickness = thicknesses[place];
            let measure = point.weight * thickness * body.extent(idealization, point.position);
            let mass = measure * densities.map_or(1.0, |own| own[0][place]);
            let mut position = point.position;
            if idealization == Idealization::Axisymmetric {
                let [axis, across @ ..] = self.ring_axes();
                let spread = mass * position[0] * position[0] / 2.0;
                across.into_iter().for_each(|direction| own.add_spread(direction, spread));
                position = scale(axis, position[1]);
            } else if is_thick && point.weight != 0.0 {
                let normal = point.jacobian.normal();
                let normal = scale(normal, 1.0 / norm(normal));
                own.add_spread(normal, mass * thickness * thickness / 12.0);
                position = add(position, scale(normal, offsets.map_or(0.0, |own| own[0][place])));
            } else if let Some(slab) = body.thickness.filter(|_| idealization.dimension() == 2) {
                own.add_spread([0.0, 0.0, 1.0], mass * slab * slab / 12.0);
            }
            own.add_point(sub(position, origin), measure, mass);
        });
        moments.merge(&own);
        Ok(())
    }
}
