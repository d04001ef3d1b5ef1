//! Averages at nodes that the user controls, and the jumps that they smooth over.

use crate::compute::average::average;
use crate::compute::convert::convert;
use crate::compute::draft::{Draft, Ink, Stroke};
use crate::compute::element_axes::{AtFolds, mind_folds};
use crate::compute::function_table::FunctionTable;
use crate::compute::kernel;
use crate::compute::target::Target;
use crate::concept::layout::Shape;
use crate::concept::{
    Column, Concept, Entity, EntitySet, Field, Layout, Places, Plane, Region, StoredField,
};
use crate::context::Context;
use crate::element::{Location, Scalar};
use crate::error::{Result, refuse};
use crate::geometry::locate::of_dimension;
use crate::steps::{Destination, Subject, name_at};

pub struct Averaging<'a> {
    pub region: Region,
    pub skip_skin: bool,
    pub separate_groups: &'a [String],
    pub jump: bool,
    pub at_folds: AtFolds,
}

impl Averaging<'_> {
    pub fn run(
        &self,
        context: &dyn Context,
        subject: &Subject,
        to: &Destination,
    ) -> Result<Concept> {
        let ending = if self.jump { "_JUMP" } else { "" };
        let usual_name = |name: &str, made: &StoredField| name_at(name, made) + ending;
        subject.map_as(context, &usual_name, to, &|field| self.average(context, field))
    }

    /// On cell nodes if groups are kept apart, else on nodes.
    fn average(&self, context: &dyn Context, field: &Field) -> Result<Field> {
        let allowed: &[Scalar] =
            if self.jump { &[Scalar::Real] } else { &[Scalar::Real, Scalar::Complex] };
        field.check_scalar(allowed, "this average")?;
        if field.location() == Location::Nodes || field.places().has_sub_points() {
            refuse!(
                TypeMismatch,
                "an average needs a field on cells without sub-points, not this {}",
                field.field_type()
            );
        }
        let mesh = field.mesh();
        let mut cells = self.region.cells(mesh)?.intersection(&field.present());
        if self.skip_skin {
            cells = of_dimension(mesh, &cells, None);
        }
        let at_nodes = |cells: &EntitySet| {
            let part = field.restricted_to(cells)?;
            if self.jump {
                mind_folds(context, &part, jumps(context, &part)?, self.at_folds)
            } else {
                average(context, &part, self.at_folds)
            }
        };
        if self.separate_groups.is_empty() {
            return at_nodes(&cells);
        }

        let (target, mut parts) = (on_cell_nodes(field, &cells)?, Vec::new());
        for cells in self.parts(field, cells)?.into_iter().filter(|cells| !cells.is_empty()) {
            parts.push((convert(context, &target, &at_nodes(&cells)?)?, cells));
        }
        let mut draft = Draft::new(&target);
        for (part, cells) in &parts {
            for column in &part.columns {
                let held = column.present.intersection(&field.column(&column.name)?.present);
                let entities = cells.intersection(&held);
                draft.write(
                    &column.name,
                    Stroke::new(entities, Ink::Column(&part.layout, column)),
                )?;
            }
        }
        let mut joined = draft.finish(context, FunctionTable::new()?)?;
        joined.layout.elements.clone_from(&field.layout.elements);
        Ok(joined.meaning_as(field))
    }

    /// Each group's part of `cells`, then the rest.
    fn parts(&self, field: &Field, mut rest: EntitySet) -> Result<Vec<EntitySet>> {
        let (all, mut parts) = (rest.clone(), Vec::new());
        for name in self.separate_groups {
            let part = field.mesh().group(Entity::Cell, name)?.set().intersection(&all);
            let shared = part.difference(&rest);
            if !shared.is_empty() {
                let some = field.mesh().name_some(Entity::Cell, &shared);
                refuse!(
                    InvalidArgument { Entity: field.mesh().name_first(Entity::Cell, &shared) },
                    "the group {name:?} shares cells {some} with an earlier one"
                );
            }
            rest = rest.difference(&part);
            parts.push(part);
        }
        parts.push(rest);
        Ok(parts)
    }
}

/// The nodes of exactly these cells, whatever room the catalogue has for the quantity.
fn on_cell_nodes(field: &Field, cells: &EntitySet) -> Result<Target> {
    let places =
        Places::of_cells(field.mesh().topology(), cells.runs().map(|run| (run, Shape::points(1))));
    let source_layout = Some(Layout::without_model(Location::Cells, field.mesh(), places));
    let quantity = Target::quantity_at(Location::CellNodes, field.quantity)?;
    Ok(Target { source_layout, ..Target::new(Location::CellNodes, quantity, field.mesh()) })
}

/// At each node, the largest value that its cells have there less the smallest.
fn jumps(context: &dyn Context, field: &Field) -> Result<Field> {
    let field = match field.location() {
        Location::CellNodes => field.clone(),
        _ => convert(context, &on_cell_nodes(field, &field.present())?, field)?,
    };
    let (layout, topology) = (Layout::nodes(field.mesh()), field.mesh().topology());
    let mut tasks = Vec::new();
    for column in &field.columns {
        let values = kernel::dense(context, field.places(), &column.values)?;
        let [lowest, highest] = [(); 2].map(|()| context.allocate::<f64>(topology.node_count()));
        tasks.push((column, values, lowest?, highest?));
    }
    let columns = kernel::run_tasks(context, tasks, |(column, values, mut lowest, mut jumps)| {
        let (low, high) = (&mut lowest[..], &mut jumps[..]);
        low.fill(f64::INFINITY);
        high.fill(f64::NEG_INFINITY);
        for tile in field.places().tiles_of(&column.present) {
            for (&node, &value) in
                topology.nodes_of_run(tile.entities).iter().zip(&values[tile.places])
            {
                let (low, high) = (&mut low[node as usize], &mut high[node as usize]);
                (*low, *high) = (low.min(value), high.max(value));
            }
        }
        // A node that no cell touches gets 0.
        high.iter_mut().zip(low).for_each(|(high, low)| *high = (*high - *low).max(0.0));
        let nodes = field.places().nodes_of(topology, &column.present);
        kernel::check_column(&layout, (&column.name, &nodes), high)?;
        Ok(Column::new(&column.name, nodes, Plane::Dense(jumps.freeze())))
    })?;
    let quantity = Target::quantity_at(Location::Nodes, field.quantity)?;
    Ok(Field::new(quantity, layout, columns)?.meaning_as(&field))
}
