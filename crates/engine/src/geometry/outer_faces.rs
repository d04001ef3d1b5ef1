//! The faces that only one of some solids has.

use std::ops::Range;

use crate::concept::{BufferMut, EntitySet, Topology};
use crate::context::Context;
use crate::element::{CellType, Side};
use crate::error::Result;
use crate::prefetch::{AHEAD, prefetch};
use crate::tasks::{self, run_tasks};

/// Each part has an array of its own over all nodes, so there are few.
const MOST_PARTS: usize = 4;
/// More than a solid has corners, and a power of two, so that a remainder replaces a bounds check.
const SLOTS: usize = 16;
/// It stands for a triangle's missing corner.
const NO_SLOT: usize = SLOTS - 1;
const CELLS_A_TASK: usize = 1 << 14;

/// A face of a solid, or a plane cell.
#[derive(Clone, Copy)]
pub struct Face {
    /// Its corners in ascending order, 32 bits each, padded with the largest number.
    pub key: u128,
    pub cell: u32,
    pub side: &'static Side,
}

impl Face {
    pub fn new(nodes: &[u32], cell: usize, side: &'static Side) -> Self {
        let mut corners = [u32::MAX; 4];
        let own = side.nodes.iter().take(side.cell_type.corner_count());
        corners.iter_mut().zip(own).for_each(|(slot, &position)| *slot = nodes[position]);
        corners.sort_unstable();
        let key = corners.iter().fold(0, |key, &corner| key << 32 | u128::from(corner));
        Self { key, cell: cell as u32, side }
    }
}

/// The faces that bound solids, or the edges that bound plane cells, each with its cell.
/// Cells on the same corners count as one.
pub fn bounding_faces(
    context: &dyn Context,
    topology: &Topology,
    solids: &EntitySet,
) -> Result<impl Iterator<Item = (u32, &'static Side)> + use<>> {
    let distinct = solids.difference(&copies(context, topology, solids)?);
    Ok(outer_faces(context, topology, &distinct)?.into_iter().map(|face| (face.cell, face.side)))
}

/// The cells that have the corners of an earlier one.
fn copies(context: &dyn Context, topology: &Topology, solids: &EntitySet) -> Result<EntitySet> {
    context.reserve((3 * solids.len() * size_of::<u64>()) as u64)?;
    let hashed = |part: Range<usize>| {
        let mut hashes = Vec::with_capacity(part.len());
        for (cell_type, cells) in solid_runs(topology, solids, part) {
            let rows = topology.nodes_of_run(cells).chunks_exact(cell_type.node_count());
            let corners = rows.map(|nodes| nodes[..cell_type.corner_count()].iter().copied());
            hashes.extend(corners.map(|own| own.map(scramble).fold(0, u64::wrapping_add)));
        }
        hashes
    };
    let hashes = tasks::map(parts(topology, CELLS_A_TASK), hashed);
    // Sorting them all would take longer than the search for the faces. Most are alone on their bit.
    let words = (solids.len() / 4).next_power_of_two();
    let bit = |hash: u64| ((hash >> 6) as usize & (words - 1), 1_u64 << (hash % 64));
    let mut bits = tasks::table(context, words, |_| [0_u64; 2])?;
    let bits = &mut bits[..];
    let later_word = |hashes: &[u64], rank: usize| bit(*hashes.get(rank + AHEAD).unwrap_or(&0)).0;
    for hashes in &hashes {
        context.check()?;
        for (rank, (word, bit)) in hashes.iter().copied().map(bit).enumerate() {
            prefetch(bits, later_word(hashes, rank));
            let [once, twice] = &mut bits[word];
            *twice |= *once & bit;
            *once |= bit;
        }
    }
    let shared = |(part, hashes): (Range<usize>, Vec<u64>)| {
        let mut found = Vec::new();
        for (rank, (&hash, cell)) in hashes.iter().zip(solids.runs_in(part).flatten()).enumerate() {
            prefetch(bits, later_word(&hashes, rank));
            let (word, bit) = bit(hash);
            if bits[word][1] & bit != 0 {
                found.push((hash, cell));
            }
        }
        found
    };
    let hashed_parts = parts(topology, CELLS_A_TASK).into_iter().zip(hashes);
    let mut suspects = tasks::map(hashed_parts.collect(), shared).concat();
    tasks::sort_by(&mut suspects, Ord::cmp);
    let pairs = suspects.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    Ok(EntitySet::from_members(&Vec::from_iter(pairs.map(|pair| pair[1].1 as u32))))
}

/// In the order of their corners.
///
/// A triangle leaves a hash of its corners at each of them, by exclusive or, and any other side at
/// its lowest. Shared ones cancel. So only the few sides are compared whose corners keep a hash.
pub fn outer_faces(
    context: &dyn Context,
    topology: &Topology,
    solids: &EntitySet,
) -> Result<Vec<Face>> {
    let share = topology.cell_count().div_ceil(rayon::current_num_threads().min(MOST_PARTS));
    let hashes = run_tasks(context, parts(topology, share.max(CELLS_A_TASK)), |part| {
        let mut hashes = context.allocate::<u64>(topology.node_count())?;
        hashes.fill(0);
        for (cell_type, cells) in solid_runs(topology, solids, part) {
            let (all, count) = (topology.nodes_of_run(cells), cell_type.node_count());
            match cell_type.linear() {
                CellType::Tetra4 => hash_tetrahedra(all, count, &mut hashes),
                _ => hash_any(all.chunks_exact(count), &corner_table(cell_type), &mut hashes),
            }
        }
        Ok(hashes)
    })?;
    let hashes: Vec<&[u64]> = hashes.iter().map(|part| &part[..]).collect();
    let open: BufferMut<u8> = tasks::table(context, topology.node_count(), |node| {
        u8::from(hashes.iter().fold(0, |all, part| all ^ part[node]) != 0)
    })?;
    let candidates = run_tasks(context, parts(topology, CELLS_A_TASK), |part| {
        let mut faces = Vec::new();
        for (cell_type, cells) in solid_runs(topology, solids, part) {
            add_open_faces(topology, (cell_type, cells), &open, &mut faces);
        }
        Ok(faces)
    })?;
    let mut faces = candidates.concat();
    tasks::sort_by(&mut faces, |a, b| a.key.cmp(&b.key));
    let single = faces.chunk_by(|a, b| a.key == b.key).filter(|same| same.len() == 1);
    Ok(single.map(|same| same[0]).collect())
}

/// Asks for the items at the first four nodes of a later cell. `cells` have `count` nodes each.
#[inline(always)]
fn prefetch_corners<T>(items: &[T], (cells, count): (&[u32], usize), rank: usize) {
    let later = cells.get((rank + AHEAD / 4) * count..).and_then(<[u32]>::first_chunk::<4>);
    later.into_iter().flatten().for_each(|&node| prefetch(items, node as usize));
}

fn hash_tetrahedra(cells: &[u32], count: usize, hashes: &mut [u64]) {
    let rows = cells.chunks_exact(count).filter_map(<[u32]>::first_chunk::<4>);
    for (rank, nodes) in rows.enumerate() {
        prefetch_corners(hashes, (cells, count), rank);
        let own = nodes.map(scramble);
        let sum = own.into_iter().fold(0, u64::wrapping_add);
        let opposite = own.map(|own| stir(sum.wrapping_sub(own)));
        let all = opposite.into_iter().fold(0, |all, face| all ^ face);
        for (&node, opposite) in nodes.iter().zip(opposite) {
            hashes[node as usize] ^= all ^ opposite;
        }
    }
}

fn hash_any<'a>(rows: impl Iterator<Item = &'a [u32]>, faces: &[[usize; 4]], hashes: &mut [u64]) {
    for nodes in rows {
        let (mut corners, mut own) = ([u32::MAX; SLOTS], [0; SLOTS]);
        for (slot, &node) in nodes.iter().take(8).enumerate() {
            (corners[slot], own[slot]) = (node, scramble(node));
        }
        for face in faces {
            let [a, b, c, d] = face.map(|slot| slot % SLOTS);
            let hash = stir(own[a].wrapping_add(own[b]).wrapping_add(own[c].wrapping_add(own[d])));
            if d == NO_SLOT && c != NO_SLOT {
                [a, b, c].into_iter().for_each(|slot| hashes[corners[slot] as usize] ^= hash);
            } else {
                let lowest = corners[a].min(corners[b]).min(corners[c].min(corners[d]));
                hashes[lowest as usize] ^= hash;
            }
        }
    }
}

fn add_open_faces(
    topology: &Topology,
    (cell_type, cells): (CellType, Range<usize>),
    open: &[u8],
    faces: &mut Vec<Face>,
) {
    let is_open = |node: u32| open[node as usize] != 0;
    let (all, node_count) = (topology.nodes_of_run(cells.clone()), cell_type.node_count());
    let (corner_count, sides) = (cell_type.corner_count(), cell_type.sides());
    let is_tetrahedron = cell_type.linear() == CellType::Tetra4;
    for (rank, (nodes, cell)) in all.chunks_exact(node_count).zip(cells).enumerate() {
        prefetch_corners(open, (all, node_count), rank);
        let open_corners: u8 = nodes[..corner_count].iter().map(|&node| open[node as usize]).sum();
        let needs_three = is_tetrahedron && nodes.first_chunk().copied().is_some_and(all_differ);
        if open_corners < if needs_three { 3 } else { 1 } {
            continue;
        }
        for side in sides {
            let count = side.cell_type.corner_count();
            let corners = side.nodes[..count].iter().map(|&position| nodes[position]);
            let is_candidate = match side.nodes[..count] {
                [a, b, c] => is_open_triangle([nodes[a], nodes[b], nodes[c]], is_open),
                _ => corners.min().is_some_and(is_open),
            };
            if is_candidate {
                faces.push(Face::new(nodes, cell, side));
            }
        }
    }
}

#[inline(always)]
fn all_differ([a, b, c, d]: [u32; 4]) -> bool {
    (a != b) & (a != c) & (a != d) & (b != c) & (b != d) & (c != d)
}

/// In a collapsed cell a triangle has a node twice, where its hash cancels itself.
#[inline(always)]
fn is_open_triangle([a, b, c]: [u32; 3], is_open: impl Fn(u32) -> bool) -> bool {
    match a == b || b == c || c == a {
        true => is_open(a ^ b ^ c),
        false => is_open(a) && is_open(b) && is_open(c),
    }
}

#[inline(always)]
pub fn scramble(node: u32) -> u64 {
    let product =
        (u128::from(node) + 0x2545_F491_4F6C_DD1D) * (u128::from(node) ^ 0x9E37_79B9_7F4A_7C15);
    product as u64 ^ (product >> 64) as u64
}

/// A side's hash, from the sum over its corners. Around a node each neighbour is in two sums, so
/// the sums themselves would cancel but for their carries: wholly at one node in 10⁸.
#[inline(always)]
fn stir(sum: u64) -> u64 {
    let product = u128::from(sum) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

fn parts(topology: &Topology, size: usize) -> Vec<Range<usize>> {
    let count = topology.cell_count();
    (0..count).step_by(size).map(|start| start..count.min(start + size)).collect()
}

/// The runs of `solids` within a part of the cells.
fn solid_runs<'a>(
    topology: &'a Topology,
    solids: &'a EntitySet,
    part: Range<usize>,
) -> impl Iterator<Item = (CellType, Range<usize>)> + 'a {
    let runs = topology.runs_in(part).flat_map(|run| solids.runs_in(run));
    runs.map(|cells| (topology.cell_type(cells.start), cells))
}

/// The positions of each face's corners.
fn corner_table(cell_type: CellType) -> Vec<[usize; 4]> {
    let corner = |side: &Side, rank| {
        if rank < side.cell_type.corner_count() { side.nodes[rank] } else { NO_SLOT }
    };
    cell_type.sides().iter().map(|side| [0, 1, 2, 3].map(|rank| corner(side, rank))).collect()
}
