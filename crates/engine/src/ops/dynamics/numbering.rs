//! The numbering of a model's unknowns (code_aster: NUME_DDL).

use indexmap::IndexMap;
use uuid::Uuid;

use crate::concept::{EntitySet, Model, Numbering};
use crate::context::Context;
use crate::element::{Phenomenon, Quantity};
use crate::error::Result;

/// What the unknowns of a phenomenon are components of.
pub fn quantity_of(phenomenon: Phenomenon) -> Result<&'static Quantity> {
    Quantity::named(match phenomenon {
        Phenomenon::Mechanics => "DEPL_R",
        Phenomenon::Thermal => "TEMP_R",
        Phenomenon::Acoustics => "PRES_C",
    })
}

/// The nodes that have each unknown, in the quantity's order.
pub fn unknowns(model: &Model) -> Result<Vec<(String, EntitySet)>> {
    let topology = model.mesh.topology();
    let mut holders: IndexMap<&str, Vec<u64>> = IndexMap::new();
    for (cells, element) in &model.elements.runs {
        let (nodes, width) = (topology.nodes_of_run(cells.clone()), element.cell_type.node_count());
        for (local, name) in (0..width).flat_map(|at| element.dofs(at).iter().map(move |n| (at, n)))
        {
            let no_nodes = || vec![0; topology.node_count().div_ceil(64)];
            let words = holders.entry(name).or_insert_with(no_nodes);
            for &node in nodes.iter().skip(local).step_by(width) {
                words[node as usize / 64] |= 1 << (node % 64);
            }
        }
    }
    let quantity = quantity_of(model.elements.phenomenon)?;
    holders.sort_by_cached_key(|name, _| quantity.position(name));
    let sets = holders
        .into_iter()
        .map(|(name, words)| (name.to_owned(), EntitySet::from_words(0, &words)));
    Ok(sets.collect())
}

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
