//! code_aster: AFFE_MODELE.

use std::ops::Range;
use std::sync::Arc;

use uuid::Uuid;

use crate::concept::{EntitySet, Mesh, Model, Region};
use crate::context::Context;
use crate::element::{Element, Modelisation};
use crate::error::{Result, refuse};
use crate::warning::Code;

/// Each assignment gives an element to the cells whose type its modelisation lists, and leaves
/// the others as they were.
pub fn create_model(
    context: &dyn Context,
    mesh: &Arc<Mesh>,
    assignments: &[(Region, &'static Modelisation)],
) -> Result<Model> {
    let Some((_, first)) = assignments.first() else {
        refuse!(InvalidArgument, "a model needs at least one assignment");
    };
    let mut runs: Vec<(Range<usize>, &'static Element)> = Vec::new();
    let mut taken = EntitySet::default();
    for (rank, (region, modelisation)) in assignments.iter().enumerate().rev() {
        if modelisation.phenomenon != first.phenomenon {
            let (one, other) = (first.phenomenon, modelisation.phenomenon);
            refuse!(InvalidArgument, "a model has one phenomenon, not both {one} and {other}");
        }
        let place = format!("assignment {}", rank + 1);
        let known =
            mesh.topology().cells_where(|cell_type| modelisation.element(cell_type).is_some());
        let cells = region.cells(mesh).map_err(|error| error.within(&place))?.intersection(&known);
        if cells.is_empty() {
            let name = &modelisation.name;
            context.warn(
                Code::NoElement,
                format!("{place}: {name} has no element for any of its cells"),
            );
        }
        let free = cells.difference(&taken);
        for run in mesh.topology().runs() {
            if let Some(element) = modelisation.element(run.cell_type) {
                runs.extend(free.runs_in(run.cells.clone()).map(|cells| (cells, element)));
            }
        }
        taken = taken.union(&cells);
    }
    runs.sort_by_key(|(cells, _)| cells.start);
    Model::new(Uuid::new_v4(), mesh.clone(), runs)
}
