//! Mends the thin triangles of a cut that a curved side folds over, whose area would count twice.
//!
//! The other sides are bent as if the whole triangle lay on that side's parabola. It is then as
//! sound as a straight one. A neighbour that this folds is mended in turn.

use std::collections::VecDeque;

use crate::context::Context;
use crate::error::Result;
use crate::geometry::vector::{Vector, add, cross, dot, scale, sub};
use crate::tasks::run_tasks;

/// Triangles in one task.
const TASK: usize = 1 << 12;
/// A corner may turn the wrong way by this share of the square of its sides.
const ROUNDING: f64 = 1e-12;
/// A side bulges by at most this share of its length.
const MOST_BULGE: f64 = 0.25;
const NONE: u32 = u32::MAX;

/// The TRIA6 of a cut, which look along `normal`.
pub struct Sheet<'a> {
    pub triangles: &'a [[u32; 6]],
    pub axes: [&'a [f64]; 3],
    pub normal: Vector,
}

/// A new place for a mid-side node.
pub struct Move {
    pub node: usize,
    pub to: Vector,
    /// The two that share it.
    pub triangles: [usize; 2],
}

/// Side `k` goes from corner `k` to the next.
#[derive(Clone, Copy)]
struct Triangle {
    chords: [Vector; 3],
    /// From the middle of each chord to its node.
    bulges: [Vector; 3],
}

impl Sheet<'_> {
    /// Only nodes between two triangles move, each at most once, and none that `stays`.
    pub fn unfold(
        &self,
        context: &dyn Context,
        stays: impl Fn(usize) -> bool,
    ) -> Result<Vec<Move>> {
        let starts = (0..self.triangles.len()).step_by(TASK).collect();
        let folded = run_tasks(context, starts, |start| {
            let ranks = start..self.triangles.len().min(start + TASK);
            let is_folded = |&rank: &usize| self.triangle(rank, |_| None).folds(self.normal);
            Ok(Vec::from_iter(ranks.filter(is_folded)))
        })?;
        let mut waiting = VecDeque::from(folded.concat());
        if waiting.is_empty() {
            return Ok(Vec::new());
        }
        let holders = self.holders();
        // The bulges that are settled.
        let (mut settled, mut moves) = (foldhash::HashMap::default(), Vec::new());
        while let Some(rank) = waiting.pop_front() {
            context.check()?;
            let nodes = self.triangles[rank].map(|node| node as usize);
            let old = self.triangle(rank, |node| settled.get(&node).copied());
            let is_free = [3, 4, 5].map(|position| {
                let node = nodes[position];
                holders[node][1] != NONE && !stays(node) && !settled.contains_key(&node)
            });
            let Some(new) = old.mended(is_free, self.normal) else { continue };
            for side in 0..3 {
                let node = nodes[3 + side];
                settled.insert(node, new.bulges[side]);
                if new.bulges[side] != old.bulges[side] {
                    let to = add(self.point(node), sub(new.bulges[side], old.bulges[side]));
                    let triangles = holders[node].map(|own| own as usize);
                    waiting.extend(triangles);
                    moves.push(Move { node, to, triangles });
                }
            }
        }
        Ok(moves)
    }

    /// For each mid-side node, its two triangles.
    fn holders(&self) -> Vec<[u32; 2]> {
        let mut holders = vec![[NONE; 2]; self.axes[0].len()];
        for (nodes, rank) in self.triangles.iter().zip(0..) {
            for &node in &nodes[3..] {
                let own = &mut holders[node as usize];
                own[usize::from(own[0] != NONE)] = rank;
            }
        }
        holders
    }

    #[inline]
    fn point(&self, node: usize) -> Vector {
        [self.axes[0][node], self.axes[1][node], self.axes[2][node]]
    }

    /// `settled` gives a node's bulge, if that is known.
    #[inline]
    fn triangle(&self, rank: usize, settled: impl Fn(usize) -> Option<Vector>) -> Triangle {
        let node = |position: usize| self.triangles[rank][position] as usize;
        let mut made = Triangle { chords: [[0.0; 3]; 3], bulges: [[0.0; 3]; 3] };
        for side in 0..3 {
            let (start, middle) = (self.point(node(side)), node(3 + side));
            let chord = sub(self.point(node((side + 1) % 3)), start);
            let bulge = sub(sub(self.point(middle), start), scale(chord, 0.5));
            (made.chords[side], made.bulges[side]) = (chord, settled(middle).unwrap_or(bulge));
        }
        made
    }
}

impl Triangle {
    /// The least Jacobian at a corner.
    #[inline]
    fn soundness(&self, normal: Vector) -> f64 {
        let at_corner = |side: usize| {
            let last = (side + 2) % 3;
            let onwards = add(self.chords[side], scale(self.bulges[side], 4.0));
            let back = sub(scale(self.bulges[last], 4.0), self.chords[last]);
            dot(cross(onwards, back), normal)
        };
        at_corner(0).min(at_corner(1)).min(at_corner(2))
    }

    #[inline]
    fn folds(&self, normal: Vector) -> bool {
        let squares: f64 = self.chords.iter().map(|&chord| dot(chord, chord)).sum();
        self.soundness(normal) < -ROUNDING * squares
    }

    /// The best that following one of its sides makes of it, if it folds and that helps.
    fn mended(&self, is_free: [bool; 3], normal: Vector) -> Option<Self> {
        let ways = (0..3).filter(|_| self.folds(normal));
        let ways = ways.filter_map(|side| self.following(side, is_free));
        let best = ways.max_by(|a, b| a.soundness(normal).total_cmp(&b.soundness(normal)))?;
        (best.soundness(normal) > self.soundness(normal)).then_some(best)
    }

    /// With the curvature of the side `leader` on all that are free.
    fn following(&self, leader: usize, is_free: [bool; 3]) -> Option<Self> {
        let (chord, mut made) = (self.chords[leader], *self);
        let share = |vector: Vector| dot(vector, chord) / dot(chord, chord);
        let across = sub(self.bulges[leader], scale(chord, share(self.bulges[leader])));
        for side in (0..3).filter(|&side| side != leader && is_free[side]) {
            let own = self.chords[side];
            let bulge = scale(across, share(own).powi(2));
            let is_slight = dot(bulge, bulge) <= MOST_BULGE * MOST_BULGE * dot(own, own);
            made.bulges[side] = is_slight.then_some(bulge)?;
        }
        Some(made)
    }
}
