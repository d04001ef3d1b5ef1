//! The declaration of a plane wave (code_aster: ONDE_PLANE).

use super::{record, shown};
use crate::concept::load::{Mirror, PlaneWave, WaveKind};
use crate::concept::material::Property;
use crate::concept::{Entity, EntitySet, Model, Region};
use crate::context::Context;
use crate::element::vector::scale;
use crate::error::{Result, refuse};
use crate::formula::Function;
use crate::geometry::vector::unit;
use crate::warning::Code;

const ABSORBING: [&str; 2] = ["D_PLAN_ABSO", "3D_ABSO"];

pub struct Wave {
    pub region: Region,
    /// `None` for the shear wave of a plane model, which has no polarisation to choose.
    pub kind: Option<WaveKind>,
    pub direction: Vec<f64>,
    pub velocity: Function,
    pub displacement: Option<Function>,
    /// Empty if it is not given, as is `surface`.
    pub source: Vec<f64>,
    pub surface: Vec<f64>,
    pub source_distance: Option<f64>,
    pub mirror_distance: Option<f64>,
}

impl Wave {
    pub(super) fn resolve(&self, context: &dyn Context, model: &Model) -> Result<PlaneWave> {
        let (cells, dimension) = self.boundary(context, model)?;
        let kind = match (self.kind, dimension) {
            (Some(WaveKind::Pressure), _) => WaveKind::Pressure,
            (Some(kind), 2) => {
                context.warn(Code::WaveKind, format!("in 2D, a wave {kind} is taken as a wave S"));
                WaveKind::VerticalShear
            }
            (None, 2) => WaveKind::VerticalShear,
            (Some(kind), _) => kind,
            (None, _) => refuse!(InvalidArgument, "in 3D, a shear wave is SV or SH, not S"),
        };
        let point = |what: &str, values: &[f64]| match (values, dimension) {
            (&[x, y], 2) => Ok([x, y, 0.0]),
            (&[x, y, z], 2) => {
                if z != 0.0 {
                    context
                        .warn(Code::ValuesDropped, format!("in 2D, {what} loses its third value"));
                }
                Ok([x, y, 0.0])
            }
            (&[x, y, z], _) => Ok([x, y, z]),
            _ => refuse!(InvalidArgument, "{what} needs {dimension} values, not {}", values.len()),
        };
        let direction = unit("DIRECTION", point("the direction (DIRECTION)", &self.direction)?)?;
        let optional = |what: &str, values: &[f64]| {
            (!values.is_empty()).then(|| point(what, values)).transpose()
        };
        let source = optional("the source (COOR_SOURCE)", &self.source)?;
        let surface = optional("the surface (COOR_REFLECHI)", &self.surface)?;
        let along = |distance: f64| scale(direction, distance);
        let (source, mirror) = match (source, surface, self.source_distance, self.mirror_distance) {
            (None, None, None, None) => (None, None),
            (Some(source), surface, None, None) => (Some(source), surface.map(Mirror::Surface)),
            (None, None, Some(source), mirror) => {
                (Some(along(source)), mirror.map(along).map(Mirror::Facing))
            }
            (None, _, None, _) => {
                refuse!(InvalidArgument, "a reflection needs a source (COOR_SOURCE or DIST)")
            }
            _ => refuse!(
                InvalidArgument,
                "place it by points (COOR_SOURCE, COOR_REFLECHI) or by distances (DIST, \
                 DIST_REFLECHI), not by both"
            ),
        };
        let (velocity, displacement) = (self.velocity.clone(), self.displacement.clone());
        Ok(PlaneWave { cells, dimension, kind, direction, velocity, displacement, source, mirror })
    }

    /// The absorbing cells of the region, and the dimension of their space.
    fn boundary(&self, context: &dyn Context, model: &Model) -> Result<(EntitySet, usize)> {
        let chosen = self.region.cells(&model.mesh)?;
        let runs = model.elements.runs.iter();
        let runs = runs.filter(|(_, element)| ABSORBING.contains(&element.modelisation().name));
        let absorbing = EntitySet::from_ranges(runs.clone().map(|(cells, _)| cells.clone()));
        let others = chosen.difference(&absorbing);
        let some = model.mesh.name_some(Entity::Cell, &others);
        let mut spaces = runs.map(|(_, element)| element.modelisation().space);
        let Some(dimension) = spaces.next() else {
            refuse!(
                FailedPrecondition,
                "the model has no absorbing boundary: give D_PLAN_ABSO or 3D_ABSO to the cells \
                 that the wave comes in by ({some})"
            );
        };
        if spaces.any(|space| space != dimension) {
            refuse!(FailedPrecondition, "the model has both 2D and 3D absorbing boundaries");
        }
        if !self.region.all && !others.is_empty() {
            let count = others.len();
            let message = format!("the wave gives 0 on {count} cells that do not absorb: {some}");
            context.warn(Code::CellsIgnored, message);
        }
        Ok((chosen.intersection(&absorbing), dimension))
    }

    pub(super) fn record(&self) -> Property {
        let point = |values: &[f64]| shown(values).filter(|_| !values.is_empty());
        let settings = [
            ("kind", Some(self.kind.map_or("S".to_owned(), |kind| kind.to_string()))),
            ("direction", point(&self.direction)),
            ("velocity", Some(self.velocity.describe())),
            ("displacement", self.displacement.as_ref().map(Function::describe)),
            ("source", point(&self.source)),
            ("surface", point(&self.surface)),
            ("source_distance", self.source_distance.and_then(shown)),
            ("mirror_distance", self.mirror_distance.and_then(shown)),
        ];
        record("wave", Some(&self.region), settings)
    }
}
