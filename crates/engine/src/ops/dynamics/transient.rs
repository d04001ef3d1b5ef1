//! What the load transients share: their steps, their field, and how they read a result.

use std::sync::Arc;

use crate::compute::kernel;
use crate::concept::numbering::Numbered;
use crate::concept::result::{ResultKind, Tolerance};
use crate::concept::{
    Buffer, Column, Entity, EntitySet, Field, Layout, Mesh, Numbering, Plane, ResultSet, Step,
};
use crate::context::Context;
use crate::element::{Location, Scalar};
use crate::error::{Result, first_few, refuse};
use crate::steps::select::Selector;
use crate::steps::series::{Series, numbered};
use crate::warning::Code;

/// A result to make: one field over a whole numbering at each instant, in the order given.
pub struct Transient {
    pub numbering: Arc<Numbering>,
    /// Of all nodes, on the version of the numbering's mesh to use.
    pub layout: Layout,
    kind: ResultKind,
    field_name: &'static str,
    instants: Buffer<f64>,
    zero_lagrange: Buffer<f64>,
}

impl Transient {
    pub fn new(
        kind: ResultKind,
        numbering: Arc<Numbering>,
        mesh: &Arc<Mesh>,
        instants: Buffer<f64>,
    ) -> Result<Self> {
        let field_name = match kind {
            ResultKind::Transient => "DEPL",
            ResultKind::Loading => "FORC_NODA",
            _ => refuse!(InvalidArgument, "the result is a DYNA_TRANS or an EVOL_CHAR, not {kind}"),
        };
        if numbering.quantity.name() != "DEPL_R" {
            refuse!(TypeMismatch, "the numbering is of {}, not of DEPL_R", numbering.quantity);
        }
        let zero_lagrange = vec![0.0; numbering.lagrange.len()].into();
        Ok(Self {
            numbering,
            layout: Layout::nodes(mesh),
            kind,
            field_name,
            instants,
            zero_lagrange,
        })
    }

    /// As [`Series::build`].
    pub(super) fn build(
        &self,
        context: &dyn Context,
        inputs: &dyn Fn(usize) -> Vec<usize>,
        make: &(dyn Fn(usize, f64) -> Result<Field> + Sync),
    ) -> Result<ResultSet> {
        let result = ResultSet::new(self.kind, self.layout.mesh.clone());
        let size = self.layout.places.len() * self.numbering.physical.len();
        let steps = numbered(&self.instants);
        Series { result, field_name: self.field_name, steps, size }.build(context, inputs, make)
    }

    /// One plane for each physical component. Without Lagrange terms, they are 0.
    pub(super) fn field(&self, planes: Vec<Plane>, lagrange: Option<Buffer<f64>>) -> Result<Field> {
        let numbering = self.numbering.clone();
        let mut columns = Vec::new();
        for ((name, nodes), plane) in numbering.physical.iter().zip(planes) {
            if let Plane::Dense(values) = &plane {
                for tile in self.layout.places.tiles(usize::MAX) {
                    kernel::check_finite(&self.layout, (name, nodes), &tile, values)?;
                }
            }
            columns.push(Column::new(name, nodes.clone(), plane));
        }
        let lagrange = lagrange.unwrap_or_else(|| self.zero_lagrange.clone());
        if !kernel::all_finite(&lagrange) {
            refuse!(EvaluationFailed, "a Lagrange term overflows");
        }
        let field = Field::new(numbering.quantity, self.layout.clone(), columns)?;
        Ok(Field {
            numbered: Some(Numbered { numbering, lagrange, lagrange_imaginary: None }),
            ..field
        })
    }

    /// The step of the source at each instant, which must hold these fields. Of several that
    /// match, the first is taken, not the nearest.
    pub(super) fn find_steps<'a>(
        &self,
        context: &dyn Context,
        source: &'a ResultSet,
        names: &[&str],
        tolerance: Tolerance,
    ) -> Result<Vec<&'a Step>> {
        self.layout.mesh.check_same(&source.mesh, "the source result")?;
        let find = |&instant: &f64| {
            context.check()?;
            let selector = Selector::Instant(instant);
            let steps = selector.matches(source, tolerance)?;
            let Some(&step) = steps.first() else { return Err(selector.not_found(source)) };
            if steps.len() > 1 {
                let (count, first) = (steps.len(), source.name_step(step));
                let message =
                    format!("{selector} matches {count} steps: the first, {first}, is taken");
                context.warn(Code::SeveralStepsMatch, message);
            }
            for name in names {
                source.stored(step, name).map_err(|error| error.within(&selector))?;
            }
            Ok(step)
        };
        self.instants.iter().map(find).collect()
    }

    /// A field of the source, as one plane for each physical component, with 0 where it has no
    /// value. Its Lagrange terms and its other components are left out.
    pub(super) fn read(
        &self,
        context: &dyn Context,
        (source, step): (&ResultSet, &Step),
        name: &str,
    ) -> Result<Vec<Plane>> {
        let field = source.load(step, name)?;
        if field.location() != Location::Nodes || field.scalar() != Scalar::Real {
            refuse!(TypeMismatch, "{name} is {}, not a real nodal field", field.field_type());
        }
        self.warn_of_differences(context, &field, name);
        let plane = |(component, nodes): &(String, EntitySet)| {
            let Some(column) = field.find_column(component) else { return Ok(Plane::Uniform(0.0)) };
            if nodes.is_subset(&column.present) {
                return Ok(column.values.clone());
            }
            let mut planes =
                kernel::fill(context, &self.layout.places, 1, |scratch, tile, out| {
                    let values = column.values.read(tile, scratch);
                    out[0].fill(0.0);
                    for run in
                        column.present.runs_in(tile.entities.clone()).map(|run| tile.offsets(run))
                    {
                        out[0][run.clone()].copy_from_slice(&values[run]);
                    }
                    Ok(())
                })?;
            Ok(Plane::Dense(planes.remove(0)))
        };
        self.numbering.physical.iter().map(plane).collect()
    }

    fn warn_of_differences(&self, context: &dyn Context, field: &Field, name: &str) {
        let physical = &self.numbering.physical;
        let held: Vec<_> =
            field.columns.iter().map(|c| (c.name.clone(), c.present.clone())).collect();
        let surplus = |of: &[(String, EntitySet)], over: &[(String, EntitySet)]| {
            let rest =
                of.iter().map(|(name, nodes)| match over.iter().find(|other| other.0 == *name) {
                    Some((_, others)) => (name, nodes.difference(others)),
                    None => (name, nodes.clone()),
                });
            let rest: Vec<_> = rest.filter(|(_, nodes)| !nodes.is_empty()).collect();
            let nodes = EntitySet::union_of(rest.iter().map(|(_, nodes)| nodes));
            (!nodes.is_empty()).then(|| {
                let names = first_few(rest.iter().map(|(name, _)| name));
                let some = self.layout.mesh.name_some(Entity::Node, &nodes);
                format!("{names} at {} nodes ({some})", nodes.len())
            })
        };
        if let Some(lacking) = surplus(physical, &held) {
            context.warn(
                Code::MissingValuesAreZero,
                format!("{name} has no {lacking}: they count as 0"),
            );
        }
        if let Some(extra) = surplus(&held, physical) {
            context.warn(
                Code::ValuesDropped,
                format!("the numbering has no equation for {name}'s {extra}"),
            );
        }
    }
}
