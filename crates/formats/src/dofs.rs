//! A numbering as text: one equation a line, `N12 DX`, `N1 LAGR:DX` or `- LAGR:MPC`.

use std::sync::Arc;

use indexmap::IndexSet;
use uuid::Uuid;

use super::text::quote;
use engine::concept::numbering::{NO_NODE, check_name};
use engine::concept::{Entity, Mesh, Numbering};
use engine::context::Context;
use engine::element::Quantity;
use engine::error::{Result, refuse};

pub fn read(
    context: &dyn Context,
    text: &str,
    mesh: Arc<Mesh>,
    quantity: &'static Quantity,
) -> Result<Numbering> {
    let mut names: IndexSet<String, foldhash::fast::RandomState> = IndexSet::default();
    let (mut nodes, mut components) = (Vec::new(), Vec::new());
    let mut doubt = None;
    let mut equation = |line: &str| {
        let mut words =
            line.split(|c: char| c.is_whitespace() || ",;".contains(c)).filter(|w| !w.is_empty());
        let (node, name) = match (words.next(), words.next(), words.next()) {
            (None, ..) => return Ok(()),
            (Some(node), Some(name), None) => (node, name),
            _ => refuse!(BadFile, "{} is not a node and a component", quote(line.as_bytes())),
        };
        let position = match names.get_index_of(name) {
            Some(position) => position,
            None => {
                let name = name.to_ascii_uppercase();
                check_name(quantity, &name)?;
                names.insert_full(name).0
            }
        };
        let mut find = |name: &str| {
            if doubt.is_none() {
                doubt = mesh.doubt(Entity::Node, name);
            }
            mesh.find(Entity::Node, name).map(|node| node as u32)
        };
        nodes.push(match node {
            "-" => NO_NODE,
            _ => find(node).or_else(|error| find(&node.to_uppercase()).map_err(|_| error))?,
        });
        components.push(position as u32);
        context.limits().check_entities("the number of equations", nodes.len() as u64)
    };
    for (number, line) in (1u64..).zip(text.lines()) {
        if number % 65_536 == 0 {
            context.check()?;
        }
        let line = line.split_once('%').map_or(line, |(before, _)| before);
        equation(line).map_err(|error| error.within(format_args!("line {number}")))?;
    }
    if let Some(warning) = doubt {
        context.report(warning);
    }
    let names = names.into_iter().collect();
    Numbering::new(Uuid::new_v4(), mesh, quantity, names, nodes.into(), components.into())
}
