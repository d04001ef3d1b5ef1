//! Finds the cell that is nearest to a point. Of equally near ones, it takes the first.

use super::inside::Inside;
use super::{Outside, Spot, slack};
use crate::concept::Topology;
use crate::context::Context;
use crate::error::Result;
use crate::geometry::boxes::BoxTree;
use crate::geometry::cell_boxes::{ROUNDING, Rim};
use crate::geometry::cell_map::CellMap;
use crate::geometry::inverse_map::excess;
use crate::geometry::node_rows::Rows;
use crate::geometry::vector::{Vector, add, norm, sub};

/// However coarse the coordinates, a point further than this fraction of a cell is not in it.
const COARSEST: f64 = 1e-3;
const FAR: f64 = 0.1;
/// Within this fraction of a face's size, a point's foot on it is its nearest point.
const JUST_OFF: f64 = 0.01;
/// So many cells are remembered as tried for a point. More are seldom near it.
const REMEMBERED: usize = 64;

/// The search for one point after another.
pub struct Nearest<'a> {
    context: &'a dyn Context,
    topology: &'a Topology,
    nodes: Rows<'a, 4>,
    outside: Outside,
    point: Vector,
    /// How far the rounding of the mesh's coordinates may have moved it from the point.
    blur: f64,
    tried: Vec<usize>,
    best: Option<Best>,
    /// The leaves at which the last point was: among the cells, and on the rim.
    last: [usize; 2],
}

struct Best {
    local: CellMap,
    spot: Spot,
    /// If so, no other cell touches the nearest point.
    is_within_a_face: bool,
}

impl<'a> Nearest<'a> {
    pub fn new(context: &'a dyn Context, inside: &Inside<'a>, outside: Outside) -> Self {
        Self {
            context,
            topology: inside.topology,
            nodes: inside.nodes,
            outside,
            point: [0.0; 3],
            blur: 0.0,
            tried: Vec::new(),
            best: None,
            last: [0; 2],
        }
    }

    /// The rim only makes it faster.
    pub fn find(
        &mut self,
        (point, blur): (Vector, f64),
        cells: &BoxTree,
        rim: Option<&Rim>,
    ) -> Result<Option<Spot>> {
        (self.point, self.blur) = (point, blur);
        self.tried.clear();
        match rim {
            Some(rim) => self.search_rim(cells, rim)?,
            None => cells.search(point, self.squared_reach(), &mut |cell| self.consider(cell))?,
        }
        let Some(Best { local, mut spot, .. }) = self.best.take() else { return Ok(None) };
        if spot.distance > 0.0 {
            let own = local.solve(spot.at).map(|at| (at, excess(local.cell_type, at)));
            spot.is_far = own.is_none_or(|(_, excess)| excess > FAR);
            let extrapolated = own.filter(|&(_, excess)| excess <= self.outside.extrapolated);
            spot.at = extrapolated.map_or(spot.at, |(at, _)| at);
        }
        Ok(Some(spot))
    }

    fn search_rim(&mut self, cells: &BoxTree, rim: &Rim) -> Result<()> {
        let point = self.point;
        // The point may yet be in a solid so distorted or collapsed that the quick search gave up.
        let mut last = self.last[0];
        let held = cells.find(point, &mut last, |leaf| {
            self.last[0] = leaf;
            let cell = cells.cell_at(leaf);
            let local = self.local(cell);
            if local.cell_type.dimension() < 3 || !local.may_hold() {
                return None;
            }
            let outcome = self.consider(cell);
            let holds = self.best.as_ref().is_some_and(|best| best.spot.distance == 0.0);
            (holds || outcome.is_err()).then_some(outcome)
        });
        held.transpose()?;
        // A face right beside the point leaves little else to look at.
        let mut last = self.last[1];
        let beside = rim.tree.find(point, &mut last, |leaf| {
            let part = rim.tree.cell_at(leaf);
            self.take_if_just_off(rim, part).then_some(part)
        });
        self.last[1] = last;
        rim.tree.search(point, self.squared_reach(), &mut |part| match Some(part) == beside {
            true => Ok(self.squared_reach()),
            false => self.consider_part(rim, part),
        })?;
        // Cells that touch the rim only there are just as near.
        if let Some(best) = self.best.as_ref().filter(|best| !best.is_within_a_face) {
            let foot = add(point, best.local.position(best.spot.at));
            cells.search(foot, 0.0, &mut |cell| self.consider(cell).map(|_| 0.0))?;
        }
        Ok(())
    }

    fn local(&self, cell: usize) -> CellMap {
        let (cell_type, nodes) = self.topology.cell(cell);
        CellMap::new(cell_type, nodes.iter().map(|&node| sub(self.nodes.point(node), self.point)))
    }

    /// The distance within which a better cell may still lie.
    fn reach(&self) -> f64 {
        let best = self.best.as_ref().map_or(self.outside.reach, |best| best.spot.distance);
        best.max(self.blur)
    }

    fn squared_reach(&self) -> f64 {
        self.reach().powi(2)
    }

    /// Returns the squared reach that is left.
    fn consider(&mut self, cell: usize) -> Result<f64> {
        if !self.tried.contains(&cell) {
            self.context.check()?;
            self.tried.extend((self.tried.len() < REMEMBERED).then_some(cell));
            let local = self.local(cell);
            if !local.is_further_than(self.reach() + slack(&local, self.point)) {
                let (at, distance) = local.nearest();
                self.offer((cell, local), at, distance, false);
            }
        }
        Ok(self.squared_reach())
    }

    fn consider_part(&mut self, rim: &Rim, part: usize) -> Result<f64> {
        let (cell, side) = rim.parts[part];
        let Some(side) = side else { return self.consider(cell as usize) };
        self.context.check()?;
        let local = self.local(cell as usize);
        let face = local.side(side);
        if !face.is_further_than(self.reach() + slack(&local, self.point)) {
            let (on_face, distance) = face.nearest();
            let at = local.reference_side(side).position(on_face);
            let is_within = excess(face.cell_type, on_face) < -ROUNDING;
            self.offer((cell as usize, local), at, distance, is_within);
        }
        Ok(self.squared_reach())
    }

    fn take_if_just_off(&mut self, rim: &Rim, part: usize) -> bool {
        let (cell, Some(side)) = rim.parts[part] else { return false };
        let local = self.local(cell as usize);
        let face = local.side(side);
        let is_within = |&foot: &Vector| excess(face.cell_type, foot) < -ROUNDING;
        let Some(foot) = face.solve_if_inside().filter(is_within) else { return false };
        let distance = norm(face.position(foot));
        let is_just_off = distance <= JUST_OFF * face.size();
        if is_just_off {
            let at = local.reference_side(side).position(foot);
            self.offer((cell as usize, local), at, distance, true);
        }
        is_just_off
    }

    fn offer(
        &mut self,
        (cell, local): (usize, CellMap),
        at: Vector,
        distance: f64,
        is_within_a_face: bool,
    ) {
        let allowed = slack(&local, self.point) + self.blur.min(COARSEST * local.size());
        let distance = if distance <= allowed { 0.0 } else { distance };
        let spot = Spot { cell: cell as u32, at, distance, is_far: false };
        let beats = |best: &Best| (distance, spot.cell) < (best.spot.distance, best.spot.cell);
        if distance <= self.outside.reach && self.best.as_ref().is_none_or(beats) {
            self.best = Some(Best { local, spot, is_within_a_face });
        }
    }
}
