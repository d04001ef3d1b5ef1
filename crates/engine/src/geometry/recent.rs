//! Keeps what was built for the last few sets of cells of one mesh version.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::concept::{EntitySet, Mesh};
use crate::error::Result;

/// A GUI goes back and forth between a few groups; each entry is about the size of its cells.
const KEPT: usize = 4;

struct Recent<T>(Mutex<Vec<(EntitySet, Arc<T>)>>);

pub fn for_cells<T: Send + Sync + 'static>(
    mesh: &Mesh,
    cells: &EntitySet,
    build: impl FnOnce() -> Result<T>,
) -> Result<Arc<T>> {
    let recent = mesh.cached(|| Ok(Recent::<T>(Mutex::default())))?;
    let known =
        recent.0.lock().iter().find(|(own, _)| own == cells).map(|(_, built)| built.clone());
    if let Some(known) = known {
        return Ok(known);
    }
    let built = Arc::new(build()?);
    let mut entries = recent.0.lock();
    entries.insert(0, (cells.clone(), built.clone()));
    entries.truncate(KEPT);
    Ok(built)
}
