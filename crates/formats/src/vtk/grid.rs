//! A data set as one mesh, and its arrays as values on that.

use std::cell::OnceCell;
use std::rc::Rc;

use indexmap::IndexMap;
use itertools::Itertools;
use uuid::Uuid;

use super::ghosts::{self, Real};
use super::piece::{Array, Piece};
use super::{gather, identity, seams, wedges};
use crate::contents::{Patch, Points, runs_of};
use engine::concept::{Buffer, Entity, Mesh};
use engine::context::Context;
use engine::error::Result;
use engine::warning::Code;

pub struct Grid<'a> {
    pub context: &'a dyn Context,
    pub pieces: Vec<Piece<'a>>,
    joins_by_position: bool,
    /// Steps that have one mesh hand it on.
    pub real: Rc<OnceCell<Result<Real>>>,
}

impl<'a> Grid<'a> {
    pub fn new(context: &'a dyn Context, pieces: Vec<Piece<'a>>, joins_by_position: bool) -> Self {
        Self { context, pieces, joins_by_position, real: Rc::default() }
    }

    fn real(&self) -> Result<&Real> {
        let find = || ghosts::real_part(self.context, &self.pieces, self.joins_by_position);
        self.real.get_or_init(find).as_ref().map_err(Clone::clone)
    }

    /// Of the items for all the file's nodes or cells, those for the mesh's.
    pub fn real_rows<T: Copy>(&self, entity: Entity, items: Vec<T>) -> Result<Vec<T>> {
        Ok(match &self.real()?.positions[entity as usize] {
            Some(positions) => positions.iter().map(|&at| items[at]).collect(),
            None => items,
        })
    }

    /// Some components of an array, on the pieces that have one of that name which `fits`.
    pub fn patch(
        &self,
        entity: Entity,
        name: &str,
        fits: impl Fn(&Array) -> bool,
        picked: &[usize],
    ) -> Result<Patch> {
        let real = self.real()?;
        let arrays =
            self.pieces.iter().map(|piece| piece.array(entity, name).filter(|it| fits(it)));
        let arrays = arrays.collect_vec();
        let whole = gather::columns(self.context, &self.pieces, entity, &arrays, picked)?;
        let count = real.mesh.all(entity).len();
        let positions = &real.positions[entity as usize];
        if positions.is_none() && arrays[0].is_some() {
            return Ok(Patch::new(std::iter::once(0..count).collect(), Points::One, whole));
        }
        let counts = self.pieces.iter().map(|piece| piece.counts[entity as usize]);
        let has =
            counts.zip(&arrays).flat_map(|(count, it)| std::iter::repeat_n(it.is_some(), count));
        let has = has.collect_vec();
        let mut rows = positions.clone().unwrap_or_else(|| (0..count).collect());
        let mut lost = 0;
        if entity == Entity::Node && !real.twins.is_empty() {
            let largest = whole.iter().map(|column| seams::largest(column)).fold(0.0, f64::max);
            for &(node, twin) in real.twins.iter().filter(|&&(_, twin)| has[twin]) {
                if !has[rows[node]] {
                    rows[node] = twin;
                }
                let differs = |it: &Buffer<f64>| seams::differ(it[rows[node]], it[twin], largest);
                lost += usize::from(whole.iter().any(differs));
            }
        }
        if lost > 0 && arrays.iter().flatten().any(|array| array.is_field()) {
            let message = format!(
                "pieces give {name:?} different values at nodes that they share: those of the first \
                 piece are taken"
            );
            self.context.warn(Code::SeamsJoined, message);
        }
        let entities = runs_of(rows.iter().positions(|&row| has[row]));
        rows.retain(|&row| has[row]);
        let column = |whole: &Buffer<f64>| rows.iter().map(|&row| whole[row]).collect();
        Ok(Patch::new(entities, Points::One, whole.iter().map(column).collect()))
    }

    /// Its mesh, without groups.
    pub fn geometry(&self) -> Result<Mesh> {
        let mut mesh = self.real()?.mesh.clone();
        mesh.identity = Uuid::new_v4();
        wedges::mend(self.context, &mut mesh)?;
        identity::read(self, &mut mesh, Entity::Node)?;
        identity::read(self, &mut mesh, Entity::Cell)?;
        Ok(mesh)
    }

    pub fn mesh(&self) -> Result<Mesh> {
        let mut mesh = self.geometry()?;
        for entity in [Entity::Node, Entity::Cell] {
            for (name, members) in self.groups(entity)? {
                mesh.add_group(entity, name, members)?;
            }
        }
        Ok(mesh)
    }

    /// Those that arrays mark, and the named blocks.
    fn groups(&self, entity: Entity) -> Result<IndexMap<&str, Vec<u32>>> {
        let has_groups = |piece: &Piece| {
            let mut arrays = piece.arrays[entity as usize].iter();
            !piece.groups.is_empty() || arrays.any(|array| array.group_name().is_some())
        };
        if !self.pieces.iter().any(has_groups) {
            return Ok(IndexMap::new());
        }
        // The mesh's nodes or cells, by their position in the file.
        let real = self.real()?;
        let mut members = match &real.positions[entity as usize] {
            Some(positions) => positions.iter().copied().zip(0..).collect_vec(),
            None => (0..real.mesh.all(entity).len()).zip(0u32..).collect_vec(),
        };
        if entity == Entity::Node {
            members.extend(real.twins.iter().map(|&(node, twin)| (twin, node as u32)));
            members.sort();
        }
        let mut groups: IndexMap<&str, Vec<u32>> = IndexMap::new();
        let (mut rest, mut first) = (&members[..], 0);
        for piece in &self.pieces {
            let end = first + piece.counts[entity as usize];
            let (own, later) = rest.split_at(rest.partition_point(|&(at, _)| at < end));
            for array in &piece.arrays[entity as usize] {
                let Some(name) = array.group_name() else { continue };
                let marks = piece.read(self.context, entity, array)?;
                let marked = own.iter().filter(|(at, _)| marks[at - first] != 0.0);
                groups.entry(name).or_default().extend(marked.map(|(_, member)| member));
            }
            for name in piece.groups.iter().filter(|_| entity == Entity::Cell) {
                groups.entry(name).or_default().extend(own.iter().map(|(_, member)| member));
            }
            (rest, first) = (later, end);
        }
        Ok(groups)
    }
}
