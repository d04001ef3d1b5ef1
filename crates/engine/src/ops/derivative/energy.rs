//! The elastic energy of a stress: for a unit of volume, or for each cell.

use super::elastic;
use super::medium::Medium;
use super::points::{Outcome, Points};
use super::setting::{Setting, Task};
use crate::compute::kernel;
use crate::concept::layout::Shape;
use crate::concept::material::Coefficient::{PoissonRatio, YoungModulus};
use crate::concept::meaning::{Form, Nature};
use crate::concept::{Column, Concept, Field, Layout, Places, Plane};
use crate::context::Context;
use crate::element::Location;
use crate::error::{Result, refuse};
use crate::geometry::node_rows::NodeRows;
use crate::geometry::side_by_side::each_point;
use crate::steps::{Destination, Subject};

/// Without `listed` components, it reads the field's first tensor.
pub fn energy(
    context: &dyn Context,
    setting: &Setting,
    subject: Subject,
    (listed, per_cell): (&[String], bool),
    to: &Destination,
) -> Result<Concept> {
    if per_cell && setting.location != Location::GaussPoints {
        refuse!(
            InvalidArgument,
            "per_cell integrates over the Gauss points, so it takes no location"
        );
    }
    setting.run(context, &[subject], "ENEL", to, &|task, fields| {
        of_stress(task, &fields[0], listed, per_cell)
    })
}

fn of_stress(task: Task, field: &Field, listed: &[String], per_cell: bool) -> Result<Field> {
    let mut points = Points::new(task, field, "an elastic energy")?;
    let stress = points.stress(field, listed)?;
    let medium = Medium::new(&points)?;
    let (young, poisson) = (medium.coefficient(YoungModulus)?, medium.coefficient(PoissonRatio)?);
    let outcome = Outcome {
        quantity: "ENER_R",
        stem: "ENEL",
        names: ["TOTALE"],
        form: Form::Scalars,
        nature: Nature::Unknown,
        across: &[],
        deep: points.cells(),
    };
    let [xx, yy, zz, xy, xz, yz] = std::array::from_fn(|slot| &stress.columns[slot].values);
    let planes = [&young, &poisson, xx, yy, zz, xy, xz, yz];
    let density =
        points.apply(None, planes, &outcome, |kind, _, [young, poisson, stress @ ..]| {
            [elastic::energy(elastic::borne(stress, kind), young, poisson)]
        })?;
    if !per_cell {
        points.body.warn_of_idle_extent(task.context, "the energy in a unit of volume");
        return points.finish(density, outcome.stem, task.setting.location);
    }
    points.continuum.warn_if_assumed(task.context);
    if let Some(part) = points.continuum.parts.first() {
        points.body.warn_of_misfits(task.context, part.idealization, false);
    }
    let mut energy = points.finish(integrate(&points, &density)?, outcome.stem, Location::Cells)?;
    energy.layout.option = energy.layout.elements.is_some().then(|| "ENEL_ELEM".to_owned());
    Ok(energy)
}

fn integrate(points: &Points, density: &Field) -> Result<Field> {
    let (context, mesh, column) = (points.task.context, points.mesh(), &density.columns[0]);
    let values = kernel::dense(context, density.places(), &column.values)?;
    let shapes =
        density.places().blocks().iter().map(|block| (block.entities.clone(), Shape::points(1)));
    let layout =
        Layout::without_model(Location::Cells, mesh, Places::of_cells(mesh.topology(), shapes));
    let coordinates =
        NodeRows::of_coordinates(mesh).ready_for(context, mesh.topology(), points.cells().len())?;
    let mut sums =
        kernel::fill(context, &layout.places, 1, |energies: &mut Vec<f64>, tile, outs| {
            for (part, own) in points.parts_in(tile) {
                for gauss in density.places().tiles_in(own.entities) {
                    let family = gauss.block.shape.family.as_ref().unwrap_or(&part.family);
                    let (values, width) = (&values[gauss.places.clone()], family.len());
                    let cells = mesh.topology().nodes_of_run(gauss.entities.clone());
                    energies.resize(values.len(), 0.0);
                    each_point(family, &coordinates.view(), cells, |place, point| {
                        let extent = points.body.extent(part.idealization, point.position);
                        energies[place] = values[place] * point.weight * extent;
                    });
                    let sums = &mut outs[0][tile.offsets(gauss.entities)];
                    for (sum, energies) in sums.iter_mut().zip(energies.chunks_exact(width)) {
                        *sum = energies.iter().sum();
                    }
                }
            }
            kernel::check_finite(&layout, (&column.name, &column.present), tile, outs[0])
        })?;
    let column = Column { values: Plane::Dense(sums.remove(0)), ..column.clone() };
    Field::new(density.quantity, layout, vec![column])
}
