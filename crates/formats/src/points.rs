//! A mesh's coordinates node by node, as viewers' files have them.

use itertools::izip;

use engine::concept::{BufferMut, Mesh};
use engine::context::Context;
use engine::element::vector::Vector;
use engine::error::Result;
use engine::tasks::run_tasks;

/// Nodes in one task of the pool.
const TASK: usize = 1 << 14;

pub fn points_of(context: &dyn Context, mesh: &Mesh) -> Result<BufferMut<Vector>> {
    let mut points = context.allocate(mesh.node_count())?;
    let tasks = points.chunks_mut(TASK).zip((0..).step_by(TASK)).collect();
    run_tasks(context, tasks, |(points, first): (&mut [Vector], usize)| {
        let [x, y, z] = mesh.axes().map(|axis| &axis[first..]);
        for (point, &x, &y, &z) in izip!(points, x, y, z) {
            *point = [x, y, z];
        }
        Ok(())
    })?;
    Ok(points)
}
