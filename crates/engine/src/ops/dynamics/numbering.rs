//! The numbering of a model's unknowns (code_aster: NUME_DDL).

use uuid::Uuid;

use crate::compute::unknowns::{quantity_of, unknowns};
use crate::concept::{EntitySet, Model, Numbering};
use crate::context::Context;
use crate::error::Result;

/// By ascending node, then by component in the quantity's order.
pub fn of_model(context: &dyn Context, model: &Model) -> Result<Numbering> {
    let (names, holders): (Vec<String>, Vec<EntitySet>) = unknowns(model)?.into_iter().unzip();
    let count = holders.iter().map(EntitySet::len).sum();
    let (mut nodes, mut components) = (context.allocate(count)?, context.allocate(count)?);
    let equations = (0..model.mesh.node_count()).flat_map(|node| {
        let held = (0..).zip(&holders).filter(move |(_, holders)| holders.contains(node));
        held.map(move |(component, _)| (node as u32, component))
    });
    for (slots, equation) in nodes.iter_mut().zip(components.iter_mut()).zip(equations) {
        (*slots.0, *slots.1) = equation;
    }
    let (mesh, quantity) = (model.mesh.clone(), quantity_of(model.elements.phenomenon)?);
    Numbering::new(Uuid::new_v4(), mesh, quantity, names, nodes.freeze(), components.freeze())
}
