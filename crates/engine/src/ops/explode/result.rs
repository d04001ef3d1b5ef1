//! A result on the exploded mesh (code_aster: CREA_RESU, ECLA_PG).

use std::ops::Range;
use std::sync::Arc;

use super::pattern::mean;
use super::plan::{Plan, corners, gauss_field_names};
use crate::compute::kernel::{TILE, fill, run_tasks};
use crate::compute::target::Target;
use crate::concept::{Column, Entity, EntitySet, Field, Layout, Mesh, Plane, ResultSet};
use crate::context::Context;
use crate::element::Location;
use crate::element::vector::{norm, sub};
use crate::error::{Result, refuse};
use crate::steps::Carried;
use crate::steps::emit::Pace;
use crate::steps::select::Filter;
use crate::warning::Code;

/// Each field becomes a nodal field of the same name. Steps that have none of them are left out.
pub fn result(
    context: &dyn Context,
    plan: &Plan,
    mesh: &Arc<Mesh>,
    source: &ResultSet,
    names: &[String],
    filter: &Filter,
) -> Result<ResultSet> {
    source.mesh.check_same(&plan.source, "the model")?;
    let names = gauss_field_names(source, names)?;
    check_pieces(context, plan, mesh)?;
    let fields =
        source.steps().flat_map(|step| names.iter().filter_map(|&name| step.fields.get(name)));
    let widest = fields.map(|field| field.components.len()).max().unwrap_or(0);
    let pace = Pace::SideBySide((plan.node_count() * widest * size_of::<f64>()) as u64);
    let carried = Carried { result: source, names, steps: filter };
    carried.onto(context, mesh, pace, &|own| field(context, plan, mesh, own))
}

/// Shrinking and stretching leave a piece's centre in place, so the centres tell whether the mesh
/// was exploded from the same cells. Equal counts alone would put values on the wrong pieces.
fn check_pieces(context: &dyn Context, plan: &Plan, mesh: &Mesh) -> Result<()> {
    const ADVICE: &str = "Explode the mesh again, from the same source, fields and region.";
    let count = plan.node_count();
    if mesh.node_count() != count {
        let found = mesh.node_count();
        refuse!(
            MeshMismatch,
            "the exploded mesh has {found} nodes, but these cells give {count}. {ADVICE}"
        );
    }
    let tasks: Vec<Range<usize>> =
        (0..count).step_by(16 * TILE).map(|start| start..count.min(start + 16 * TILE)).collect();
    let checked = run_tasks(context, tasks, |nodes| {
        for (strip, cell, own) in plan.pieces_at(nodes) {
            let expected = &corners(&plan.source, strip, cell)[..own.len()];
            let found: [_; 8] =
                std::array::from_fn(|corner| mesh.point((own.start + corner).min(own.end - 1)));
            let centre = mean(expected);
            let tolerance = 1e-6 * norm(sub(expected[0], centre)) + 1e-12 * norm(centre);
            if norm(sub(mean(&found[..own.len()]), centre)) > tolerance {
                let name = plan.source.name(Entity::Cell, cell);
                refuse!(
                    MeshMismatch { Entity: name },
                    "the exploded mesh does not have the pieces of cell {name}. {ADVICE}"
                );
            }
        }
        Ok(())
    });
    checked.map(drop)
}

fn field(context: &dyn Context, plan: &Plan, mesh: &Arc<Mesh>, source: &Field) -> Result<Field> {
    let shown = shown_cells(context, plan, source)?;
    let layout = Layout::nodes(mesh);
    let planes: Vec<&Plane> = source.columns.iter().flat_map(Column::planes).collect();
    let values = fill(context, &layout.places, planes.len(), |(), tile, out| {
        let Range { start, end } = tile.places;
        for (strip, cell, own) in plan.pieces_at(start..end) {
            let offsets = own.start.max(start) - start..own.end.min(end) - start;
            let place =
                shown.contains(cell).then(|| source.places().of(cell).start + strip.piece.point);
            for (out, plane) in out.iter_mut().zip(&planes) {
                out[offsets.clone()].fill(place.map_or(0.0, |place| plane.at(cell, place)));
            }
        }
        Ok(())
    })?;
    let mut planes = values.into_iter().map(Plane::Dense);
    let columns = source.columns.iter().filter_map(|column| {
        let cells = column.present.intersection(&shown);
        let nodes = plan
            .strips
            .iter()
            .flat_map(|strip| cells.runs_in(strip.cells.clone()).map(|run| strip.nodes_of(run)));
        let real = Column::new(&column.name, EntitySet::from_ranges(nodes), planes.next()?);
        Some(Column { imaginary: column.imaginary.as_ref().and_then(|_| planes.next()), ..real })
    });
    let columns = columns.collect();
    let quantity = Target::quantity_at(Location::Nodes, source.quantity)?;
    Ok(Field::new(quantity, layout, columns)?.meaning_as(source))
}

/// The exploded cells on which the field has one value at each of the same points.
fn shown_cells(context: &dyn Context, plan: &Plan, field: &Field) -> Result<EntitySet> {
    let (mut shown, mut layered) = (Vec::new(), Vec::new());
    for (cells, family) in &plan.spans {
        for tile in field.places().tiles_in(cells.clone()) {
            let shape = &tile.block.shape;
            if shape.sub_points > 1 {
                layered.push(tile.entities);
            } else if shape.family.as_ref() == Some(family) {
                shown.push(tile.entities);
            } else {
                let (name, count) =
                    (plan.source.name(Entity::Cell, tile.entities.start), shape.points);
                refuse!(
                    TypeMismatch { Entity: name },
                    "on cell {name}, the field's {count} Gauss points are not those of the pieces, {family:?}. Explode the mesh from the result, not from the model."
                );
            }
        }
    }
    if !layered.is_empty() {
        let names = plan.source.name_some(Entity::Cell, &EntitySet::from_ranges(layered));
        context.warn(Code::ValuesDropped, format!("cells with sub-points show no values: {names}"));
    }
    Ok(EntitySet::from_ranges(shown))
}
