//! For each cell of the target and each of the source's that it overlaps, the integrals of the
//! products of their functions.

use std::ops::Range;

use super::basis::{Basis, Functions};
use crate::concept::EntitySet;
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::geometry::node_rows::prefetch_cell;
use crate::geometry::overlap::pieces::Pieces;
use crate::geometry::overlap::{Overlap, Scratch};
use crate::geometry::point_tree::PointTree;
use crate::tasks::{paced, run_tasks};

/// Cells of the target in one task.
const PATCH: usize = 512;
/// A cell that lacks no more than this share is covered.
pub const ROUNDING: f64 = 1e-9;
/// Flat pieces miss the bulge of a curved cell, but never so much of it.
const MOST_BULGE: f64 = 0.1;

pub struct Link {
    /// Of the source.
    pub cell: u32,
    start: u32,
    length: u32,
    /// The share of that cell by which the flat pieces of the two may miss each other.
    doubt: f32,
    /// The share of that cell that the two have in common.
    share: f64,
    /// The same, but negative where their normals point apart.
    pub facing: f64,
}

/// Cells of the target that lie together, and so meet the same few of the source.
#[derive(Default)]
pub struct Patch {
    cells: Vec<Own>,
    links: Vec<Link>,
    values: Vec<f64>,
    is_curved: bool,
    has_bulges: bool,
}

struct Own {
    cell: u32,
    /// Of its links.
    end: usize,
    /// The share of it that they cover.
    covered: f64,
}

pub struct Blocks {
    patches: Vec<Patch>,
    /// For each cell of the target's mesh, its rank in the patches. It is past them if it has none.
    ranks: Vec<u32>,
}

impl Blocks {
    /// A pressure is integrated over the target's pieces, and a density over the source's true cells.
    pub fn of_overlap(
        context: &dyn Context,
        overlap: &Overlap,
        [source, target]: [&Basis; 2],
        cells: &EntitySet,
        is_pressure: bool,
    ) -> Result<Self> {
        let mesh = &target.layout.mesh;
        let corner = |cell: usize| mesh.point(mesh.topology().cell_nodes(cell)[0] as usize);
        let tree =
            PointTree::new(cells.runs().flat_map(paced).map(|cell| (corner(cell), cell as u32)));
        let order = Vec::from_iter(tree.leaves().flatten().map(|&(_, cell)| cell));
        drop(tree);
        type Kept = (Scratch, Functions);
        Self::build(context, target, &order, |(scratch, theirs): &mut Kept, pieces, own, patch| {
            let mut covered = 0.0;
            overlap.visit(context, pieces, scratch, |cell, other, meeting| {
                source.functions(cell, other, theirs);
                let start = patch.values.len();
                let factor = if is_pressure { 1.0 } else { theirs.density };
                own.integrate(&meeting.products, theirs, factor, &mut patch.values);
                let share = meeting.on_source / other.measure;
                let bulge = (own.density - 1.0).abs() * pieces.measure / other.measure;
                let doubt = 2.0 * (bulge + (theirs.density - 1.0).abs() * share);
                patch.has_bulges |= doubt > ROUNDING;
                patch.links.push(Link {
                    cell: cell as u32,
                    start: start as u32,
                    length: (patch.values.len() - start) as u32,
                    doubt: doubt as f32,
                    share,
                    facing: meeting.facing / other.measure,
                });
                patch.is_curved |= meeting.is_tilted;
                covered += meeting.on_target / pieces.measure;
            })?;
            let has_bulge = (1.0 - covered) <= MOST_BULGE.min(4.0 * (own.density - 1.0).abs());
            Ok(if has_bulge { covered.max(1.0) } else { covered })
        })
    }

    /// Links each cell to itself.
    pub fn of_mass(
        context: &dyn Context,
        basis: &Basis,
        cells: &EntitySet,
        is_pressure: bool,
    ) -> Result<Self> {
        let order = Vec::from_iter(cells.iter().map(|cell| cell as u32));
        Self::build(context, basis, &order, |(): &mut (), pieces, own, patch| {
            let start = patch.values.len();
            own.mass(pieces, if is_pressure { 1.0 } else { own.density }, &mut patch.values);
            let (cell, length) = (pieces.cell.unwrap_or(0) as u32, patch.values.len() - start);
            let (start, length) = (start as u32, length as u32);
            patch.links.push(Link { cell, start, length, doubt: 0.0, share: 1.0, facing: 1.0 });
            Ok(1.0)
        })
    }

    /// `link` adds the links of one cell, and tells how much of it they cover.
    fn build<S: Default>(
        context: &dyn Context,
        basis: &Basis,
        order: &[u32],
        link: impl Fn(&mut S, &Pieces, &Functions, &mut Patch) -> Result<f64> + Sync,
    ) -> Result<Self> {
        let mesh = &*basis.layout.mesh;
        let patches = run_tasks(context, order.chunks(PATCH).collect(), |cells| {
            let (mut patch, mut scratch) = (Patch::default(), S::default());
            let (mut pieces, mut functions) = (Pieces::default(), Functions::default());
            for (rank, &cell) in cells.iter().enumerate() {
                let later = |step: usize| *cells.get(rank + step).unwrap_or(&cell) as usize;
                mesh.topology().prefetch(later(2));
                prefetch_cell(mesh.topology(), later(1), &mesh.axes());
                let mut covered = 0.0;
                pieces.cut(mesh, cell as usize, basis.is_constant());
                if pieces.measure > 0.0 {
                    basis.functions(cell as usize, &pieces, &mut functions);
                    covered = link(&mut scratch, &pieces, &functions, &mut patch)?;
                }
                patch.cells.push(Own { cell, end: patch.links.len(), covered });
                if rank % 32 == 0 {
                    context.check()?;
                }
            }
            if patch.values.len() > u32::MAX as usize {
                refuse!(LimitExceeded, "a few cells of the target overlap too many of the source");
            }
            patch.links.shrink_to_fit();
            patch.values.shrink_to_fit();
            Ok(patch)
        })?;
        let mut ranks = vec![u32::MAX; mesh.cell_count()];
        for (&cell, rank) in order.iter().zip(0..) {
            ranks[cell as usize] = rank;
        }
        Ok(Self { patches, ranks })
    }

    #[inline]
    fn patch_of(&self, cell: usize) -> Option<(&Patch, usize)> {
        let rank = self.ranks[cell] as usize;
        Some((self.patches.get(rank / PATCH)?, rank % PATCH))
    }

    /// Each link of a target cell, with its `[target function][source function]`.
    #[inline]
    pub fn of(&self, cell: usize) -> impl ExactSizeIterator<Item = (&Link, &[f64])> {
        let own = self.patch_of(cell).map(|(patch, at)| (patch.links_of(at), &patch.values[..]));
        let (links, values) = own.unwrap_or_default();
        links.iter().map(move |link| (link, &values[link.range()]))
    }

    pub fn all(&self) -> impl Iterator<Item = (&Link, &[f64])> {
        self.patches.iter().flat_map(|patch| {
            crate::checkpoint::pass(0);
            patch.links.iter().map(|link| (link, &patch.values[link.range()]))
        })
    }

    pub fn patches(&self) -> &[Patch] {
        &self.patches
    }

    /// The share of a target cell that the source covers: more than 1 if it does so twice.
    pub fn covered(&self, cell: usize) -> f64 {
        self.patch_of(cell).map_or(0.0, |(patch, at)| patch.cells[at].covered)
    }

    pub fn is_curved(&self) -> bool {
        self.patches.iter().any(|patch| patch.is_curved)
    }

    /// For each cell of the source, the share that the target covers. That of a whole one is just 1.
    pub fn shares(&self, cell_count: usize) -> Vec<f64> {
        let mut sums = vec![(0.0, 0.0); cell_count];
        for (link, _) in self.all() {
            let (share, doubt) = &mut sums[link.cell as usize];
            *share += link.share;
            *doubt += f64::from(link.doubt);
        }
        let is_whole = |share: f64, doubt: f64| share >= 1.0 - ROUNDING - doubt.min(MOST_BULGE);
        sums.iter()
            .map(|&(share, doubt)| if is_whole(share, doubt) { 1.0 } else { share })
            .collect()
    }

    /// Whether the flat pieces of some cells miss their measure.
    pub fn has_bulges(&self) -> bool {
        self.patches.iter().any(|patch| patch.has_bulges)
    }

    /// Offers each target cell that has links, with those and the values that their ranges are of.
    pub fn change(
        &mut self,
        context: &dyn Context,
        work: impl Fn(usize, &[Link], &mut [f64]) + Sync,
    ) -> Result<()> {
        run_tasks(context, self.patches.iter_mut().collect(), |patch| {
            let mut start = 0;
            for &Own { cell, end, .. } in &patch.cells {
                if start < end {
                    work(cell as usize, &patch.links[start..end], &mut patch.values);
                }
                start = end;
            }
            Ok(())
        })?;
        Ok(())
    }
}

impl Link {
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.length as usize
    }
}

impl Patch {
    /// Its cells of the target, in the order of their links.
    pub fn cells(&self) -> impl Iterator<Item = usize> {
        self.cells.iter().map(|own| own.cell as usize)
    }

    #[inline]
    fn links_of(&self, at: usize) -> &[Link] {
        let start = at.checked_sub(1).map_or(0, |before| self.cells[before].end);
        &self.links[start..self.cells[at].end]
    }
}
