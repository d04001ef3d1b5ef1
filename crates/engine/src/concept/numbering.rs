//! Numberings: the order of a system's equations.

use std::sync::Arc;

use itertools::Itertools;
use uuid::Uuid;

use super::{Buffer, Entity, EntitySet, Mesh, Summary};
use crate::element::Quantity;
use crate::error::{Result, refuse};

/// In [`Numbering::nodes`], for the multiplier of a linear relation.
pub const NO_NODE: u32 = u32::MAX;
/// What the name of a Lagrange term starts with: `LAGR:DX`, `LAGR:MPC`.
pub const LAGRANGE_PREFIX: &str = "LAGR:";
/// The name of the multiplier of a linear relation.
pub const RELATION: &str = "LAGR:MPC";

/// An ordered list of equations, each a component at a node, or a Lagrange term.
#[derive(Debug)]
pub struct Numbering {
    pub identity: Uuid,
    pub mesh: Arc<Mesh>,
    pub quantity: &'static Quantity,
    /// The names that equations have: components, and those of Lagrange terms.
    pub names: Vec<String>,
    /// For each equation, its node, or [`NO_NODE`].
    pub nodes: Buffer<u32>,
    /// For each equation, its position in `names`.
    pub components: Buffer<u32>,
    /// The nodes that have an equation for each component, Lagrange terms apart.
    pub physical: Vec<(String, EntitySet)>,
    /// The equations that are Lagrange terms, in ascending order.
    pub lagrange: Buffer<u32>,
}

/// What a nodal field holds beside its columns when it is laid out in a numbering.
#[derive(Clone, Debug)]
pub struct Numbered {
    pub numbering: Arc<Numbering>,
    /// One value for each of [`Numbering::lagrange`].
    pub lagrange: Buffer<f64>,
    /// Likewise, in a complex field.
    pub lagrange_imaginary: Option<Buffer<f64>>,
}

impl Numbering {
    /// Refuses an unknown node or component, and a component that a node has twice.
    /// Equations count from 1 in its messages, as the rows of a matrix file do.
    pub fn new(
        identity: Uuid,
        mesh: Arc<Mesh>,
        quantity: &'static Quantity,
        names: Vec<String>,
        nodes: Buffer<u32>,
        components: Buffer<u32>,
    ) -> Result<Self> {
        if nodes.len() != components.len() {
            let (nodes, components) = (nodes.len(), components.len());
            refuse!(
                InvalidArgument,
                "the equations have {nodes} nodes but {components} components"
            );
        }
        if nodes.len() >= u32::MAX as usize {
            refuse!(LimitExceeded, "a numbering holds fewer than 2^32 equations");
        }
        if let Some(name) = names.iter().duplicates().next() {
            refuse!(InvalidArgument, "the component {name} is named twice");
        }
        names.iter().try_for_each(|name| check_name(quantity, name))?;

        let is_relation: Vec<bool> = names.iter().map(|name| name == RELATION).collect();
        let words = |name: &String| {
            (!name.starts_with(LAGRANGE_PREFIX)).then(|| vec![0u64; mesh.node_count().div_ceil(64)])
        };
        let mut seen: Vec<Option<Vec<u64>>> = names.iter().map(words).collect();
        let mut lagrange = Vec::new();
        for (equation, (&node, &component)) in nodes.iter().zip(&*components).enumerate() {
            let (number, position) = (equation + 1, component as usize);
            let Some(name) = names.get(position) else {
                let count = names.len();
                refuse!(
                    UnknownComponent,
                    "equation {number} has component {position}, but {count} are named, from 0"
                );
            };
            if is_relation[position] != (node == NO_NODE) {
                let rule = if is_relation[position] { "takes no node" } else { "needs a node" };
                refuse!(InvalidArgument, "equation {number}: {name} {rule}");
            }
            if node != NO_NODE && node as usize >= mesh.node_count() {
                let known = mesh.check_positions(Entity::Node, &[node]);
                known.map_err(|error| error.within(format_args!("equation {number}")))?;
            }
            let Some(words) = &mut seen[position] else {
                lagrange.push(equation as u32);
                continue;
            };
            let (word, bit) = (&mut words[node as usize / 64], 1 << (node % 64));
            if *word & bit != 0 {
                let node = mesh.name(Entity::Node, node as usize);
                refuse!(
                    InvalidArgument { Entity: node, Component: name },
                    "equation {number} repeats {name} of node {node}"
                );
            }
            *word |= bit;
        }

        let mut physical: Vec<(String, EntitySet)> = (names.iter().zip(seen))
            .filter_map(|(name, words)| Some((name.clone(), EntitySet::from_words(0, &words?))))
            .filter(|(_, nodes)| !nodes.is_empty())
            .collect();
        if physical.is_empty() {
            refuse!(InvalidArgument, "a numbering needs at least one component at a node");
        }
        physical.sort_by_cached_key(|(name, _)| quantity.position(name));
        let lagrange = lagrange.into();
        Ok(Self { identity, mesh, quantity, names, nodes, components, physical, lagrange })
    }

    /// An equation in words, for a message: `DX of node N3`.
    pub fn name_equation(&self, equation: usize) -> String {
        let name = &self.names[self.components[equation] as usize];
        match self.nodes[equation] {
            NO_NODE => format!("{name} (equation {})", equation + 1),
            node => format!("{name} of node {}", self.mesh.name(Entity::Node, node as usize)),
        }
    }

    /// Whether both have the same equations in the same order.
    pub fn same_equations(&self, other: &Self) -> bool {
        let name = |numbering: &Self, position: &u32| numbering.names[*position as usize].clone();
        let pairs = || self.components.iter().zip(&*other.components).unique();
        self.identity == other.identity
            || self.mesh.identity == other.mesh.identity
                && self.nodes[..] == other.nodes[..]
                && pairs().all(|(ours, theirs)| name(self, ours) == name(other, theirs))
    }
}

/// Refuses a name that is neither a component of the quantity nor a Lagrange term of one.
pub fn check_name(quantity: &Quantity, name: &str) -> Result<()> {
    match name {
        RELATION => Ok(()),
        _ => quantity.check(name.strip_prefix(LAGRANGE_PREFIX).unwrap_or(name)),
    }
}

impl Summary for Numbering {
    fn describe(&self) -> String {
        let (equations, terms) = (self.nodes.len(), self.lagrange.len());
        format!("{equations} equations of {}, of which {terms} Lagrange terms", self.quantity)
    }

    fn bytes(&self) -> u64 {
        self.nodes.bytes() + self.components.bytes() + self.lagrange.bytes()
    }

    fn built_on(&self) -> Option<&Arc<Mesh>> {
        Some(&self.mesh)
    }
}
