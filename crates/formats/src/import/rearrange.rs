//! Carries values from a file's mesh to one that lists its nodes and cells in another order.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use itertools::Itertools;

use super::layout::match_points;
use crate::contents::{Patch, Points, runs_of};
use engine::concept::{Buffer, Entity, EntitySet};
use engine::context::Context;
use engine::element::Family;
use engine::error::{Result, refuse};
use engine::geometry::matching::{Matching, Side, Symmetry, lacking};
use engine::warning::Code;

pub struct Rearrangement<'a> {
    pub context: &'a dyn Context,
    pub field_name: &'a str,
    pub entity: Entity,
    /// The file's mesh, and the one that the values go on.
    pub sides: (Side<'a>, Side<'a>),
    pub matching: &'a Matching,
}

/// The values of one node or cell.
#[derive(Clone, Copy)]
struct Row {
    twin: u32,
    /// Among the rows of its patch.
    rank: u32,
    /// That of its cell, where its points have places in it, and else 0.
    turn: u8,
}

/// What a symmetry of a cell makes of a patch's points.
enum Turned {
    /// Point `k` becomes point `order[k]` of the same ones.
    Order(Vec<usize>),
    /// They keep their order, in other places.
    Elsewhere(Points),
}

impl Rearrangement<'_> {
    pub fn apply(&self, patch: Patch) -> Result<Vec<Patch>> {
        let mut rows = self.rows(&patch)?;
        let twin = |position| Some(self.matching.twin(self.entity, position)? as u32);
        let carry =
            |set: &EntitySet| EntitySet::from_members(&set.iter().filter_map(twin).collect_vec());
        let padding = patch.padding.iter().map(carry).collect_vec();
        rows.sort_unstable_by_key(|row| row.twin);

        let mut turned = BTreeMap::new();
        let mut parts: BTreeMap<u8, Vec<Row>> = BTreeMap::new();
        for row in rows {
            if let Entry::Vacant(slot) = turned.entry(row.turn) {
                slot.insert(self.turn(&patch.points, row)?);
            }
            let part = if matches!(turned[&row.turn], Turned::Order(_)) { 0 } else { row.turn };
            parts.entry(part).or_default().push(row);
        }
        let mut patches = Vec::new();
        for (part, rows) in parts {
            let points = match turned.get(&part) {
                Some(Turned::Elsewhere(points)) => points.clone(),
                _ => patch.points.clone(),
            };
            let entities = runs_of(rows.iter().map(|row| row.twin as usize));
            let held = EntitySet::from_ranges(entities.iter().cloned());
            let padding = padding.iter().map(|set| set.intersection(&held)).collect();
            let columns =
                patch.columns.iter().map(|column| self.gather(&patch, column, &rows, &turned));
            patches.push(Patch {
                entities,
                points,
                columns: columns.try_collect()?,
                padding,
                ..patch.clone()
            });
        }
        Ok(patches)
    }

    /// Only a node that no cell uses may lose its values.
    fn rows(&self, patch: &Patch) -> Result<Vec<Row>> {
        let (source, target) = self.sides;
        let has_places = !matches!(patch.points, Points::One);
        let (mut rows, mut dropped, mut turned_over) = (Vec::new(), Vec::new(), Vec::new());
        for (position, rank) in patch.entities.iter().cloned().flatten().zip(0..) {
            let twin = match (self.matching.twin(self.entity, position), self.entity) {
                (Some(twin), _) => twin as u32,
                (None, Entity::Cell) => {
                    return Err(lacking(Entity::Cell, position, source, target));
                }
                (None, Entity::Node) => {
                    dropped.push(position as u32);
                    continue;
                }
            };
            let turn = if self.entity == Entity::Cell { self.matching.turn(position) } else { 0 };
            if turn != 0 {
                let cell_type = source.mesh.topology().cell_type(position);
                // A face in a plane mesh may be a flat shell.
                let has_sides = cell_type.dimension() < 3 || patch.sub_points > 1;
                if has_sides && Symmetry::all(cell_type)[turn].is_mirror {
                    turned_over.push(twin);
                }
            }
            rows.push(Row { twin, rank, turn: if has_places { turn as u8 } else { 0 } });
        }
        let (field, name) = (self.field_name, target.name);
        if !dropped.is_empty() {
            let some = source.mesh.name_some(Entity::Node, &EntitySet::from_members(&dropped));
            let message = format!("field {field:?}: {name} lacks the file's unused nodes {some}");
            self.context.warn(Code::ValuesDropped, message);
        }
        if !turned_over.is_empty() {
            let some = target.mesh.name_some(Entity::Cell, &EntitySet::from_members(&turned_over));
            let message = format!(
                "field {field:?}: the cells {some} of {name} are turned over in the file. What depends \
                 on a cell's own axes (a pressure, shell or beam forces, the order of layers) stays \
                 as the file has it. Orient the mesh as the file does, or use the file's own."
            );
            self.context.warn(Code::CellsTurnedOver, message);
        }
        Ok(rows)
    }

    fn turn(&self, points: &Points, row: Row) -> Result<Turned> {
        if row.turn == 0 {
            return Ok(Turned::Order((0..points.count()).collect()));
        }
        let target = self.sides.1;
        let cell_type = target.mesh.topology().cell_type(row.twin as usize);
        let symmetry = &Symmetry::all(cell_type)[usize::from(row.turn)];
        Ok(match points {
            Points::Nodes(order) => {
                let rank =
                    |&node: &usize| order.iter().position(|&own| own == symmetry.nodes[node]);
                let moved =
                    || Points::Nodes(order.iter().map(|&node| symmetry.nodes[node]).collect());
                let order = order.iter().map(rank).collect::<Option<_>>();
                order.map_or_else(|| Turned::Elsewhere(moved()), Turned::Order)
            }
            Points::Gauss(family) => {
                let places = family.points.iter().map(|&point| symmetry.carry(point)).collect();
                let name = format!("{}_{}", family.name, row.turn);
                let moved = Family::custom(cell_type, name, places, family.weights.clone())?;
                match_points(&moved, family)
                    .map_or(Turned::Elsewhere(Points::Gauss(moved)), Turned::Order)
            }
            _ => refuse!(
                MeshMismatch,
                "the file does not say where its points are, and cell {} of {} starts at another node. \
                 Import it on the file's own mesh.",
                target.mesh.name(Entity::Cell, row.twin as usize),
                target.name
            ),
        })
    }

    fn gather(
        &self,
        patch: &Patch,
        column: &Buffer<f64>,
        rows: &[Row],
        turned: &BTreeMap<u8, Turned>,
    ) -> Result<Buffer<f64>> {
        let (width, depth) = (patch.width(), patch.sub_points);
        let stays = |(row, rank): (&Row, u32)| row.rank == rank && row.turn == 0;
        if rows.len() * width == column.len() && rows.iter().zip(0..).all(stays) {
            return Ok(column.clone());
        }
        let mut values = self.context.allocate(rows.len() * width)?;
        for (to, row) in values.chunks_exact_mut(width).zip(rows) {
            let from = &column[row.rank as usize * width..][..width];
            match turned.get(&row.turn) {
                Some(Turned::Order(order)) if row.turn != 0 => {
                    for (&point, from) in order.iter().zip(from.chunks_exact(depth)) {
                        to[point * depth..][..depth].copy_from_slice(from);
                    }
                }
                _ => to.copy_from_slice(from),
            }
        }
        Ok(values.freeze())
    }
}
