//! Finds the nodes that several pieces repeat where they meet.

use foldhash::HashMap;
use indexmap::IndexMap;
use itertools::Itertools;

use super::piece::Piece;
use super::{gather, ghosts, identity};
use engine::concept::{Entity, Topology};
use engine::context::Context;
use engine::element::vector::Vector;
use engine::error::Result;
use engine::warning::Code;

/// Of an array's largest value: what 32-bit reals and another order of a sum may leave.
const ROUNDING: f64 = 1e-6;

pub struct Seams {
    /// For each node, the one that stands for it.
    pub owners: Vec<usize>,
    /// The rank of each node's piece.
    pub pieces: Vec<u32>,
    /// So many nodes are joined to one of another block only for lying at its place.
    between_blocks: usize,
    /// So many lie where a piece has several nodes.
    ambiguous: usize,
}

/// The nodes that are at one place, and have one global id if there are any.
struct Place {
    first: usize,
    last_piece: u32,
    /// Whether several of them are no ghosts, and whether two of those are in one piece.
    is_shared: bool,
    is_ambiguous: bool,
}

impl Seams {
    /// `marks` are those of the ghosts. Without `by_position`, only marks and ids join nodes.
    pub fn find(
        context: &dyn Context,
        all: &[Piece],
        point: impl Fn(usize) -> Vector,
        marks: &[u8],
        by_position: bool,
    ) -> Result<Self> {
        let ranks = all.iter().zip(0..);
        let pieces = ranks
            .flat_map(|(piece, rank)| std::iter::repeat_n(rank, piece.counts[0]))
            .collect_vec();
        let nodes = 0..pieces.len();
        let mut seams =
            Self { owners: nodes.clone().collect(), pieces, between_blocks: 0, ambiguous: 0 };
        if all.len() < 2 {
            return Ok(seams);
        }
        let ids = identity::global_ids(context, all, Entity::Node)?;
        let is_copy = |node: usize| marks.get(node).is_some_and(|mark| mark & ghosts::COPY != 0);
        // Adding 0 makes both zeros alike.
        let key = |node: usize| {
            (point(node).map(|x| (x + 0.0).to_bits()), ids.as_ref().map(|ids| ids[node]))
        };
        context.reserve(80 * nodes.len() as u64)?;
        let mut places: HashMap<_, Place> = HashMap::default();
        let copies = nodes.clone().filter(|&node| is_copy(node));
        for node in nodes.clone().filter(|&node| !is_copy(node)).chain(copies) {
            let piece = seams.pieces[node];
            let new =
                Place { first: node, last_piece: piece, is_shared: false, is_ambiguous: false };
            let place = places.entry(key(node)).or_insert(new);
            if place.first != node && !is_copy(node) {
                place.is_shared = true;
                place.is_ambiguous |= place.last_piece == piece;
                place.last_piece = piece;
            }
        }
        context.check()?;
        for node in nodes {
            let place = &places[&key(node)];
            let [own, other] = [node, place.first].map(|at| seams.pieces[at] as usize);
            if own == other {
                continue;
            }
            if ids.is_some() || !place.is_shared {
                seams.owners[node] = place.first;
            } else if place.is_ambiguous {
                seams.ambiguous += 1;
            } else if by_position {
                seams.owners[node] = place.first;
                seams.between_blocks += usize::from(all[own].block != all[other].block);
            }
        }
        Ok(seams)
    }

    /// Pieces may overlap and not mark their ghosts, and blocks may repeat one mesh.
    pub fn warn_of_overlap(&self, context: &dyn Context, topology: &Topology, cells: &[usize]) {
        let mut is_joined = vec![false; self.owners.len()];
        for (_, &owner) in self.owners.iter().enumerate().filter(|(node, owner)| node != *owner) {
            is_joined[owner] = true;
        }
        let (mut first_pieces, mut repeats) = (HashMap::default(), 0);
        for &cell in cells {
            let (cell_type, nodes) = topology.cell(cell);
            let owners = nodes.iter().map(|&node| self.owners[node as usize]);
            if owners.clone().all(|owner| is_joined[owner]) {
                let piece = self.pieces[nodes[0] as usize];
                let first = first_pieces.entry((cell_type, owners.sorted().collect_vec()));
                repeats += usize::from(*first.or_insert(piece) != piece);
            }
        }
        if repeats > 0 {
            let message = format!(
                "{repeats} cells have the nodes of a cell of another piece, and are not marked as \
                 ghosts. They are kept, so an integral counts them again."
            );
            context.warn(Code::SeamsJoined, message);
        }
    }

    pub fn warn(&self, context: &dyn Context) {
        if self.between_blocks > 0 {
            let message = format!(
                "{} nodes are joined to those of another block that have the same place and values. \
                 If the blocks are bodies that only touch, import their files one by one.",
                self.between_blocks
            );
            context.warn(Code::SeamsJoined, message);
        }
        if self.ambiguous > 0 {
            let message = format!(
                "{} nodes are not joined to those of another piece, as one piece has several nodes \
                 at their place, and no global ids tell them apart",
                self.ambiguous
            );
            context.warn(Code::SeamsOpen, message);
        }
    }
}

/// Whether two values of one node differ by more than rounding. `largest` is that of their array.
pub fn differ(a: f64, b: f64, largest: f64) -> bool {
    (a - b).abs() > ROUNDING * largest
}

pub fn largest(values: &[f64]) -> f64 {
    values.iter().filter(|value| value.is_finite()).fold(0.0, |most, value| value.abs().max(most))
}

/// Whether some nodes would be joined for their position alone.
pub fn has_unmarked(context: &dyn Context, pieces: &[Piece]) -> Result<bool> {
    if pieces.len() < 2 {
        return Ok(false);
    }
    let axes = gather::axes(context, pieces)?;
    let marks = ghosts::marks(context, pieces, Entity::Node)?;
    let find = |by_position| {
        Seams::find(context, pieces, |node| gather::point(&axes, node), &marks, by_position)
    };
    Ok(find(true)?.owners != find(false)?.owners)
}

/// What one array does along the seams.
#[derive(Default)]
struct Jumps {
    /// Its largest value, and its largest jump.
    most: f64,
    jump: f64,
    /// The first values that each node on a seam has got.
    rows: HashMap<usize, Vec<f64>>,
}

/// The name of an array of reals that would lose values if the pieces were joined by position.
/// Integers do not count: those on nodes are mostly ranks and numbers within a piece.
pub fn first_jump(context: &dyn Context, pieces: &[Piece]) -> Result<Option<String>> {
    if pieces.len() < 2
        || pieces.iter().all(|piece| identity::ids_of(piece, Entity::Node).is_some())
    {
        return Ok(None);
    }
    let axes = gather::axes(context, pieces)?;
    // Only the shares of one mesh hold copies of each other's cells.
    if ghosts::has_copied_cells(context, pieces)? {
        return Ok(None);
    }
    let marks = ghosts::marks(context, pieces, Entity::Node)?;
    let seams = Seams::find(context, pieces, |node| gather::point(&axes, node), &marks, true)?;
    let is_real = |node: usize| marks.get(node).is_none_or(|mark| mark & ghosts::COPY == 0);
    let joined = seams.owners.iter().enumerate();
    let joined = joined.filter(|&(node, &owner)| node != owner && is_real(node));
    let on_seam: foldhash::HashSet<usize> =
        joined.flat_map(|(node, &owner)| [node, owner]).collect();
    if on_seam.is_empty() {
        return Ok(None);
    }
    let mut arrays: IndexMap<&str, Jumps> = IndexMap::new();
    let mut first = 0;
    for piece in pieces {
        let own =
            (first..first + piece.counts[0]).filter(|node| on_seam.contains(node)).collect_vec();
        for array in piece.arrays[0].iter().filter(|array| array.has_numbers() && !array.is_integer)
        {
            context.check()?;
            let values = piece.read(context, Entity::Node, array)?;
            let Jumps { most, jump, rows } = arrays.entry(&array.name).or_default();
            *most = most.max(largest(&values));
            for &node in &own {
                let row = &values[(node - first) * array.components..][..array.components];
                let known = rows.entry(seams.owners[node]).or_insert_with(|| row.to_vec());
                *jump = known.iter().zip(row).fold(*jump, |jump, (a, b)| jump.max((a - b).abs()));
            }
        }
        first += piece.counts[0];
    }
    let jumps = arrays.iter().find(|(_, found)| differ(found.jump, 0.0, found.most));
    Ok(jumps.map(|(name, _)| (*name).to_owned()))
}
