//! Looks for each cell at its centre. The cells that are found tell which node is which, and the
//! nodes then decide between cells that lie at one place.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::nearness::Nearness;
use super::{Matching, NONE, Symmetry};
use crate::concept::{Entity, EntitySet, Mesh};
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::geometry::point_tree::PointTree;
use crate::geometry::vector::{centroid, gap};
use crate::tasks::run_tasks;

/// Cells that one task of the pool looks for.
const TASK: usize = 2048;
/// More cells or nodes at one place would take quadratic time to tell apart.
const CROWD: usize = 256;
/// For each node and cell: its place in the tree, its twin and its marks.
const BYTES_EACH: usize = 80;

/// A cell of the target whose nodes are where those of a cell of the source are.
#[derive(Clone, Copy)]
struct Candidate {
    twin: u32,
    turn: u8,
    gap: f64,
}

struct Search<'a> {
    context: &'a dyn Context,
    source: &'a Mesh,
    target: &'a Mesh,
    nearness: Nearness,
    centres: PointTree,
    nodes: Pairs,
    cells: Pairs,
    turns: Vec<u8>,
    /// The cells that still have several candidates, the best first.
    waiting: BTreeMap<usize, Vec<Candidate>>,
}

/// Of nodes or of cells.
struct Pairs {
    twins: Vec<u32>,
    /// By position in the target.
    is_taken: Vec<bool>,
    guessed: Vec<u32>,
}

impl Pairs {
    fn new(entity: Entity, source: &Mesh, target: &Mesh) -> Self {
        let twins = vec![NONE; source.all(entity).len()];
        Self { twins, is_taken: vec![false; target.all(entity).len()], guessed: Vec::new() }
    }

    fn allows(&self, position: usize, twin: u32) -> bool {
        self.twins[position] == twin
            || self.twins[position] == NONE && !self.is_taken[twin as usize]
    }

    /// Whether the pair is new.
    fn join(&mut self, position: usize, twin: u32) -> bool {
        self.is_taken[twin as usize] = true;
        std::mem::replace(&mut self.twins[position], twin) == NONE
    }
}

/// Whatever has no twin is left without one.
pub fn run(
    context: &dyn Context,
    source: &Mesh,
    target: &Mesh,
    nearness: Nearness,
) -> Result<Matching> {
    context.reserve((BYTES_EACH * (target.node_count() + target.cell_count())) as u64)?;
    let centre = |cell: usize| (centroid(target, target.topology().cell_nodes(cell)), cell as u32);
    let mut search = Search {
        context,
        source,
        target,
        nearness,
        centres: PointTree::new((0..target.cell_count()).map(centre)),
        nodes: Pairs::new(Entity::Node, source, target),
        cells: Pairs::new(Entity::Cell, source, target),
        turns: vec![0; source.cell_count()],
        waiting: BTreeMap::new(),
    };
    search.take_plain_cells()?;
    search.settle_waiting_cells()?;
    search.take_other_nodes()?;
    let Search { nodes, cells, turns, .. } = search;
    let guessed = [&nodes.guessed, &cells.guessed].map(|members| EntitySet::from_members(members));
    Ok(Matching { twins: [nodes.twins, cells.twins], turns, guessed })
}

impl Search<'_> {
    /// Those that have one candidate. Solids come first, as only one mesh may have their skin.
    fn take_plain_cells(&mut self) -> Result<()> {
        let dimension = |&cell: &usize| Reverse(self.source.topology().cell_type(cell).dimension());
        let cells = (0..self.source.cell_count()).sorted_by_cached_key(dimension).collect_vec();
        let found = run_tasks(self.context, cells.chunks(TASK).collect(), |cells| {
            let only = |&cell: &usize| Ok(self.candidates(cell)?.into_iter().exactly_one().ok());
            cells.iter().map(only).collect::<Result<Vec<_>>>()
        })?;
        for (cell, only) in cells.into_iter().zip(found.into_iter().flatten()) {
            match only {
                Some(only) if self.allows(cell, only) => self.take(cell, only, &mut Vec::new()),
                Some(_) => {}
                None => {
                    self.context.check()?;
                    let candidates = self.candidates(cell)?;
                    self.context.reserve(size_of_val(&candidates[..]) as u64)?;
                    self.waiting.insert(cell, candidates);
                }
            }
        }
        Ok(())
    }

    fn settle_waiting_cells(&mut self) -> Result<()> {
        self.waiting.retain(|_, candidates| !candidates.is_empty());
        self.narrow(self.waiting.keys().copied().collect())?;
        while let Some((cell, mut candidates)) = self.waiting.pop_first() {
            candidates.retain(|&candidate| self.allows(cell, candidate));
            let Some((&best, others)) = candidates.split_first() else { continue };
            // Of two cells on the same nodes, the one that lists them in the same order is meant.
            let nodes = self.source.topology().cell_nodes(cell);
            let is_exact =
                best.turn == 0 && nodes.iter().all(|&node| self.nodes.twins[node as usize] != NONE);
            let is_rival =
                |other: &Candidate| other.gap <= 2.0 * best.gap && !(is_exact && other.turn != 0);
            if others.iter().any(is_rival) {
                self.cells.guessed.push(cell as u32);
            }
            let mut neighbours = Vec::new();
            self.take(cell, best, &mut neighbours);
            self.narrow(self.waiting_at(&neighbours))?;
        }
        Ok(())
    }

    /// Takes those of these waiting cells that have one candidate left, and goes on from them.
    fn narrow(&mut self, mut pending: Vec<usize>) -> Result<()> {
        while let Some(cell) = pending.pop() {
            let Some(mut candidates) = self.waiting.remove(&cell) else { continue };
            self.context.check()?;
            candidates.retain(|&candidate| self.allows(cell, candidate));
            if let [only] = candidates[..] {
                let mut new_nodes = Vec::new();
                self.take(cell, only, &mut new_nodes);
                pending.extend(self.waiting_at(&new_nodes));
            } else {
                self.waiting.insert(cell, candidates);
            }
        }
        Ok(())
    }

    fn waiting_at(&self, nodes: &[u32]) -> Vec<usize> {
        let incidence = self.source.topology().incidence();
        let cells = nodes.iter().flat_map(|&node| incidence.cells_of(node as usize));
        cells.map(|&cell| cell as usize).filter(|cell| self.waiting.contains_key(cell)).collect()
    }

    /// The nodes that no matched cell holds go by their position alone.
    fn take_other_nodes(&mut self) -> Result<()> {
        let free = self.nodes.is_taken.iter().positions(|is_taken| !is_taken);
        let tree = PointTree::new(free.map(|node| (self.target.point(node), node as u32)));
        for node in self.nodes.twins.iter().positions(|&twin| twin == NONE).collect_vec() {
            self.context.check()?;
            let point = self.source.point(node);
            let near = tree.near(point, self.nearness.reach).take(CROWD);
            let mut twins = (near.filter(|&twin| self.nodes.allows(node, twin)))
                .map(|twin| (gap(point, self.target.point(twin as usize)), twin))
                .sorted_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            let Some((least, twin)) = twins.next() else { continue };
            if twins.next().is_some_and(|(next, _)| next <= 2.0 * least) {
                self.nodes.guessed.push(node as u32);
            }
            self.nodes.join(node, twin);
        }
        Ok(())
    }

    /// The best first.
    fn candidates(&self, cell: usize) -> Result<Vec<Candidate>> {
        let (cell_type, nodes) = self.source.topology().cell(cell);
        let allowed = self.nearness.in_cell(self.source, nodes);
        let mut found: Vec<Candidate> = Vec::new();
        for (rank, twin) in self.centres.near(centroid(self.source, nodes), allowed).enumerate() {
            if rank == CROWD {
                let name = self.source.name(Entity::Cell, cell);
                refuse!(
                    MeshMismatch,
                    "more than {CROWD} cells lie where {name} does, and cannot be told apart"
                );
            }
            if self.target.topology().cell_type(twin as usize) != cell_type {
                continue;
            }
            let first = found.len();
            for turn in 0..Symmetry::all(cell_type).len() as u8 {
                let candidate = Candidate { twin, turn, gap: 0.0 };
                let Some(gap) = self.gap(cell, candidate, allowed) else { continue };
                // A cell that repeats a node lies on its twin in several ways, which are one.
                let is_same =
                    |&known: &Candidate| self.pairs(cell, known).eq(self.pairs(cell, candidate));
                if !found[first..].iter().any(is_same) {
                    found.push(Candidate { gap, ..candidate });
                }
            }
        }
        let rank = |candidate: &Candidate| (candidate.turn != 0, candidate.twin);
        found.sort_by(|a, b| a.gap.total_cmp(&b.gap).then(rank(a).cmp(&rank(b))));
        Ok(found)
    }

    /// Each node of a cell, with its twin if the candidate is right.
    fn pairs(&self, cell: usize, candidate: Candidate) -> impl Iterator<Item = (u32, u32)> + Clone {
        let (cell_type, nodes) = self.source.topology().cell(cell);
        let theirs = self.target.topology().cell_nodes(candidate.twin as usize);
        let order = &Symmetry::all(cell_type)[usize::from(candidate.turn)].nodes;
        nodes.iter().zip(order).map(|(&node, &position)| (node, theirs[position]))
    }

    /// The largest between a node and its twin, unless the candidate is not that cell.
    fn gap(&self, cell: usize, candidate: Candidate, allowed: f64) -> Option<f64> {
        let pairs = self.pairs(cell, candidate);
        let mut largest: f64 = 0.0;
        for (node, twin) in pairs.clone() {
            largest = largest
                .max(gap(self.source.point(node as usize), self.target.point(twin as usize)));
            if largest > allowed {
                return None;
            }
        }
        let repeat_alike = pairs.array_combinations().all(|[a, b]| (a.0 == b.0) == (a.1 == b.1));
        repeat_alike.then_some(largest)
    }

    /// Whether a candidate agrees with all that is settled.
    fn allows(&self, cell: usize, candidate: Candidate) -> bool {
        self.cells.allows(cell, candidate.twin)
            && self
                .pairs(cell, candidate)
                .all(|(node, twin)| self.nodes.allows(node as usize, twin))
    }

    /// Adds the nodes that this settles to `new_nodes`.
    fn take(&mut self, cell: usize, candidate: Candidate, new_nodes: &mut Vec<u32>) {
        self.cells.join(cell, candidate.twin);
        self.turns[cell] = candidate.turn;
        for (node, twin) in self.pairs(cell, candidate).collect_vec() {
            if self.nodes.join(node as usize, twin) {
                new_nodes.push(node);
            }
        }
    }
}
