//! Adds a group that an operation has worked out.

use crate::concept::{Entity, EntitySet, Mesh};
use crate::context::Context;
use crate::error::Result;
use crate::warning::Code;

/// Adds a group, or warns that it would be empty.
pub(super) fn add(
    context: &dyn Context,
    mesh: &mut Mesh,
    entity: Entity,
    name: &str,
    members: Vec<u32>,
) -> Result<()> {
    context.check()?;
    context.limits().check_name(name)?;
    context.reserve(size_of_val(&members[..]) as u64)?;
    let empty = members.is_empty();
    mesh.add_group(entity, name, members)?;
    if empty {
        mesh.remove_group(entity, name);
        context.warn(
            Code::EmptyGroup,
            format!("the {entity} group {name:?} is empty, and is not made"),
        );
    }
    Ok(())
}

pub(super) fn ascending(set: &EntitySet) -> Vec<u32> {
    set.iter().map(|member| member as u32).collect()
}
