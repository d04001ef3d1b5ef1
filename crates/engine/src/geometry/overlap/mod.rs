//! What the cells of two meshes have in common: volumes, plane cells, or faces in space.

mod clip;
mod faces;
pub mod pieces;
mod recent;
pub mod simplices;
mod solids;
mod tetrahedra;
mod triangles;

use self::clip::Clipper;
use self::pieces::{Piece, Pieces};
use self::recent::Recent;
use super::boxes::{Bounds, BoxTree};
use super::cell_boxes::extent;
use super::vector::{Vector, add, norm, sub};
use crate::concept::{EntitySet, Mesh};
use crate::context::Context;
use crate::error::Result;

/// By default two faces meet if they are nearer than this share of the sum of their diagonals.
const REACH: f64 = 0.25;
/// Cells that share less than this part of the smaller one only touch.
const SLIVER: f64 = 1e-13;
/// A gap of this share of a cell's size is none.
const NO_GAP: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Manner {
    /// Of all the cells: 2 or 3.
    pub dimension: usize,
    /// How far apart two faces may be.
    pub reach: Option<f64>,
    /// Whether [`Meeting::products`] is only the measure.
    pub for_measures: bool,
    /// Whether the products are integrated over the target's face, and not the source's.
    pub on_target: bool,
}

/// Cells of the source, and those of the target that they may meet.
struct Zone<'a> {
    sources: &'a EntitySet,
    tree: BoxTree,
    targets: &'a EntitySet,
    /// Of the targets, if they are faces in space.
    screens: Option<BoxTree>,
}

pub struct Overlap<'a> {
    source: &'a Mesh,
    target: &'a Mesh,
    zones: Vec<Zone<'a>>,
    manner: Manner,
    is_in_space: bool,
    /// A node of the source. The trees' boxes, which have few digits, are taken from it.
    origin: Vector,
}

/// What one cell of the source has in common with a cell of the target.
#[derive(Default)]
pub struct Meeting {
    pub on_source: f64,
    pub on_target: f64,
    /// `on_source`, counted negative where the two normals point apart.
    pub facing: f64,
    /// Whether two faces are at an angle.
    pub is_tilted: bool,
    /// `[target vertex][source vertex]`: the integral of the product of their hat functions.
    pub products: Vec<f64>,
}

impl Meeting {
    #[inline]
    fn clear(&mut self) {
        self.products.clear();
        (self.on_source, self.on_target, self.facing, self.is_tilted) = (0.0, 0.0, 0.0, false);
    }

    #[inline]
    fn add_measure(&mut self, measure: f64) {
        match self.products.first_mut() {
            Some(sum) => *sum += measure,
            None => self.products.push(measure),
        }
    }
}

pub struct Scratch {
    sources: Recent,
    screens: Recent,
    clipper: Clipper,
    candidates: Vec<u32>,
    meeting: Meeting,
}

impl Default for Scratch {
    fn default() -> Self {
        let (sources, screens, clipper) = (Recent::new(), Recent::new(), Clipper::new());
        Self { sources, screens, clipper, candidates: Vec::new(), meeting: Meeting::default() }
    }
}

/// Two cells. `shift` takes a position of the source's to the target's origin.
#[derive(Clone, Copy)]
struct Couple<'a> {
    source: &'a Pieces,
    target: &'a Pieces,
    shift: Vector,
}

impl<'a> Overlap<'a> {
    /// Each zone is some cells of the source and some of the target. None is empty.
    pub fn new(
        context: &dyn Context,
        (source, target): (&'a Mesh, &'a Mesh),
        zones: &'a [[EntitySet; 2]],
        manner: Manner,
    ) -> Result<Self> {
        let is_in_space = manner.dimension == 2 && source.dimension().max(target.dimension()) == 3;
        let first = zones.iter().find_map(|[sources, _]| sources.iter().next());
        let origin = first
            .map_or([0.0; 3], |cell| source.point(source.topology().cell_nodes(cell)[0] as usize));
        let mut made = Self { source, target, zones: Vec::new(), manner, is_in_space, origin };
        for [sources, targets] in zones {
            let screens =
                is_in_space.then(|| made.tree(context, target, targets, |_| 0.0)).transpose()?;
            let tree = made.tree(context, source, sources, |size| made.reach(size))?;
            made.zones.push(Zone { sources, tree, targets, screens });
        }
        Ok(made)
    }

    /// `margin` widens a cell's box, given its diagonal.
    fn tree(
        &self,
        context: &dyn Context,
        mesh: &Mesh,
        cells: &EntitySet,
        margin: impl Fn(f64) -> f64 + Sync,
    ) -> Result<BoxTree> {
        let listed: Vec<u32> = cells.iter().map(|cell| cell as u32).collect();
        let [x, y, z] = mesh.axes();
        let point = |node: usize| sub([x[node], y[node], z[node]], self.origin);
        BoxTree::new(context, &listed, |cell| {
            let (cell_type, nodes) = mesh.topology().cell(cell);
            let (low, high) = extent(cell_type, |at| point(nodes[at] as usize));
            let margin = [margin(norm(sub(high, low))); 3];
            Bounds::new(sub(low, margin), add(high, margin))
        })
    }

    /// Whether the cells are faces that do not all lie in the plane Z = 0.
    pub fn is_in_space(&self) -> bool {
        self.is_in_space
    }

    /// One cell's part of the distance that two may be apart.
    fn reach(&self, size: f64) -> f64 {
        match self.is_in_space {
            true => self.manner.reach.map_or(REACH * size, |whole| whole / 2.0) + NO_GAP * size,
            false => 0.0,
        }
    }

    /// Offers each cell of the source that overlaps this one of the target, in a fixed order.
    pub fn visit(
        &self,
        context: &dyn Context,
        target: &Pieces,
        scratch: &mut Scratch,
        mut offer: impl FnMut(usize, &Pieces, &Meeting),
    ) -> Result<()> {
        let Scratch { sources, screens, clipper, candidates, meeting } = scratch;
        let reach = [self.reach(target.size); 3];
        let [low, high] = target.bounds.map(|corner| add(corner, sub(target.origin, self.origin)));
        let is_own = |zone: &&Zone| target.cell.is_some_and(|cell| zone.targets.contains(cell));
        for (rank, zone) in self.zones.iter().enumerate().filter(|(_, zone)| is_own(zone)) {
            candidates.clear();
            let around = Bounds::new(sub(low, reach), add(high, reach));
            zone.tree.meeting(around, &mut |cell| candidates.push(cell));
            // Two cells meet once, however many zones hold both.
            for earlier in self.zones[..rank].iter().filter(is_own) {
                candidates.retain(|&cell| !earlier.sources.contains(cell as usize));
            }
            sources.prefetch(self.source, candidates);
            for (rank, &cell) in candidates.iter().enumerate() {
                if rank % 256 == 255 {
                    context.check()?;
                }
                let source = sources.of(self.source, cell, self.manner.for_measures);
                let couple = Couple { source, target, shift: sub(source.origin, target.origin) };
                self.meet(couple, zone, (clipper, screens), meeting);
                let least = SLIVER * source.measure.min(target.measure);
                if meeting.on_source.max(meeting.on_target) > least {
                    offer(cell as usize, source, meeting);
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn meet(
        &self,
        couple: Couple,
        zone: &Zone,
        (clipper, screens): (&mut Clipper, &mut Recent),
        meeting: &mut Meeting,
    ) {
        let Couple { source, target, shift } = couple;
        meeting.clear();
        let has_pieces = source.list.len() > 1;
        for own in &source.list {
            let bounds = [add(own.bounds[0], shift), add(own.bounds[1], shift)];
            // One bit for each piece of the target that it may meet.
            let mut near = 0_u64;
            if self.is_in_space {
                for (rank, other) in target.list.iter().enumerate() {
                    near |= u64::from(faces::shadows_may_meet([own, other], shift)) << rank;
                }
            } else if !has_pieces && target.list.len() == 1 {
                near = 1;
            } else if !self.boxes_meet(&bounds, &target.bounds) {
                continue;
            } else if self.manner.for_measures && solids::lies_within(own, shift, target) {
                meeting.add_measure(own.measure);
                meeting.on_source += own.measure;
                meeting.on_target = meeting.on_source;
            } else {
                for (rank, other) in target.list.iter().enumerate() {
                    near |= u64::from(self.boxes_meet(&bounds, &other.bounds)) << rank;
                }
            }
            while near != 0 {
                let pair = [own, &target.list[near.trailing_zeros() as usize]];
                near &= near - 1;
                match self.manner.dimension {
                    2 => self.meet_faces(couple, pair, zone, (clipper, screens), meeting),
                    _ => self.meet_solids(couple, pair, clipper, meeting),
                }
            }
        }
    }

    #[inline(always)]
    fn boxes_meet(&self, [low, high]: &[Vector; 2], [start, end]: &[Vector; 2]) -> bool {
        let along = |axis: usize| (low[axis] < end[axis]) & (high[axis] > start[axis]);
        along(0) & along(1) & (along(2) | (self.manner.dimension == 2))
    }
}

#[inline]
fn sign(own: &Piece, other: &Piece) -> f64 {
    1.0_f64.copysign(own.measure) * 1.0_f64.copysign(other.measure)
}

#[inline]
fn corners<'a>(cell: &'a Pieces, piece: &'a Piece, shift: Vector) -> impl Iterator<Item = Vector> {
    piece.corners().iter().map(move |&corner| add(cell.vertices[usize::from(corner)], shift))
}

#[cfg(test)]
mod tests;
