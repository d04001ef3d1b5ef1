//! A result on the exploded mesh (code_aster: CREA_RESU, ECLA_PG).

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use itertools::{Itertools, iproduct};

use super::mesh::corners;
use super::pattern::mean;
use super::plan::{Plan, gauss_field_names};
use crate::compute::kernel::{TILE, fill, run_tasks};
use crate::compute::target::Target;
use crate::concept::{
    Column, Entity, EntitySet, Field, Layout, Mesh, Plane, ResultSet, Step, StoredField,
};
use crate::context::Context;
use crate::element::Location;
use crate::element::vector::{norm, sub};
use crate::error::{Result, refuse};
use crate::steps::map::emit_each;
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
    let steps = filter.apply(source, context)?;
    let held = iproduct!(steps, &names).filter(|(step, name)| step.fields.contains_key(**name));
    let held: Vec<(&Step, &str)> = held.map(|(step, &name)| (step, name)).collect();
    // A field that several steps share is exploded once.
    let identity = |&(step, name): &(&Step, &str)| Arc::as_ptr(&step.fields[name].source).addr();
    let distinct: Vec<(&Step, &str)> = held.iter().copied().unique_by(identity).collect();
    let widest = distinct.iter().map(|&(step, name)| step.fields[name].components.len()).max();
    let bytes = (plan.node_count() * widest.unwrap_or(0) * size_of::<f64>()) as u64;
    let made = emit_each(&distinct, bytes, context, |&(step, name)| {
        field(context, plan, mesh, &*source.load(step, name)?)
            .map_err(|error| error.within(format_args!("{name} at {}", source.name_step(step))))
    })?;
    let made: HashMap<usize, StoredField> = distinct.iter().map(identity).zip(made).collect();
    let mut exploded = ResultSet::new(source.kind, mesh.clone());
    for own in held.chunk_by(|a, b| a.0.index == b.0.index) {
        let Step { index, access, .. } = own[0].0;
        let fields =
            own.iter().map(|one| (one.1.to_owned(), made[&identity(one)].clone())).collect();
        exploded.set_step(Step {
            index: *index,
            access: access.clone(),
            fields,
            ..Step::default()
        });
    }
    if exploded.len() == 0 {
        refuse!(UnknownStep, "none of the chosen steps has {}", names.join(" or "));
    }
    Ok(exploded)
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
                    MeshMismatch,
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
    let planes: Vec<&Plane> = source.columns.iter().map(|column| &column.values).collect();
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
    let columns = source.columns.iter().zip(values).map(|(column, values)| {
        let cells = column.present.intersection(&shown);
        let nodes = plan
            .strips
            .iter()
            .flat_map(|strip| cells.runs_in(strip.cells.clone()).map(|run| strip.nodes_of(run)));
        Column::new(column.name.clone(), EntitySet::from_ranges(nodes), Plane::Dense(values))
    });
    let columns = columns.collect();
    Field::new(Target::quantity_at(Location::Nodes, source.quantity)?, layout, columns)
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
                    TypeMismatch,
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
