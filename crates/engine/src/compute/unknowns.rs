//! The unknowns that a model's elements give to its nodes.

use indexmap::IndexMap;

use crate::concept::{EntitySet, Model};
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
