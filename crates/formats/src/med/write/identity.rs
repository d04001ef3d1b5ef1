//! Writes the numbers and the names that a mesh has from its own file.

use std::ops::Range;
use std::sync::Arc;

use super::{Folder, padded};
use crate::med::COMPONENT_NAME;
use engine::concept::{Entity, Mesh, Names, Numbers};
use engine::context::Context;
use engine::error::Result;
use engine::warning::Code;

/// Those of the nodes or of the cells, where they say more than the order in the file does.
pub struct Identity {
    numbers: Option<Arc<Numbers>>,
    names: Option<Arc<Names>>,
}

impl Identity {
    pub fn of(context: &dyn Context, mesh: &Mesh, entity: Entity) -> Self {
        let keeps_order =
            entity == Entity::Node || mesh.topology().runs().is_sorted_by_key(|run| run.cell_type);
        if keeps_order && mesh.names_are_positions(entity) {
            return Self { numbers: None, names: None };
        }
        let mut numbers = mesh.numbers_to_write(entity);
        let mut names = Some(mesh.names(entity).clone()).filter(|names| !names.is_empty());
        if numbers
            .take_if(|numbers| numbers.iter().any(|number| number > i32::MAX.into()))
            .is_some()
        {
            let message = format!("MED cannot hold the {entity}s' numbers, which are left out");
            context.warn(Code::NameChanged, message);
        }
        let is_long =
            |names: &Names, at| names.get(at).is_some_and(|name| name.len() > COMPONENT_NAME);
        if names.take_if(|names| (0..names.len()).any(|at| is_long(names, at))).is_some() {
            let message = format!(
                "the {entity}s' names are left out: MED holds {COMPONENT_NAME} bytes of each"
            );
            context.warn(Code::NameChanged, message);
        }
        Self { numbers, names }
    }

    /// `runs` are the positions of the folder's entities.
    pub fn write(&self, folder: &Folder, runs: &[Range<usize>]) -> Result<()> {
        let positions = || runs.iter().cloned().flatten();
        let count = runs.iter().map(Range::len).sum();
        if let Some(numbers) = &self.numbers {
            let numbers: Vec<i32> = positions().map(|at| numbers.get(at) as i32).collect();
            folder.filled("NUM", &numbers)?.count(count)?;
        }
        if let Some(names) = &self.names {
            let slots =
                padded(positions().map(|at| names.get(at).unwrap_or_default()), COMPONENT_NAME);
            folder.names(&slots, COMPONENT_NAME)?.count(count)?;
        }
        Ok(())
    }
}
