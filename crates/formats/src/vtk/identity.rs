//! The numbers of nodes and cells, which are VTK's global ids, and their names.

use itertools::Itertools;

use super::grid::Grid;
use super::piece::{Array, Piece};
use super::write::sheet::{Label, Sheet, Values};
use engine::concept::{Entity, Mesh, Names, Numbers};
use engine::context::Context;
use engine::error::Result;

/// Our array of global ids.
pub const NUMBERS: &str = "id:number";
/// A name's bytes, a component each, since many readers take no array of texts.
pub const NAMES: &str = "id:name";

/// A piece's array of global ids.
pub fn ids_of<'p, 'a>(piece: &'p Piece<'a>, entity: Entity) -> Option<&'p Array<'a>> {
    piece.scalars(entity, piece.global_ids[entity as usize].as_deref().unwrap_or(NUMBERS))
}

/// Of all the file's nodes or cells, ghosts too. `None` unless every piece has them.
pub fn global_ids(
    context: &dyn Context,
    pieces: &[Piece],
    entity: Entity,
) -> Result<Option<Vec<i64>>> {
    let mut all = Vec::new();
    for piece in pieces.iter().filter(|piece| piece.counts[entity as usize] > 0) {
        let ids =
            ids_of(piece, entity).map(|array| piece.read(context, entity, array)).transpose()?;
        let Some(ids) = ids.filter(|ids| ids.iter().all(|id| id.fract() == 0.0)) else {
            return Ok(None);
        };
        all.extend(ids.iter().map(|&id| id as i64));
    }
    Ok(Some(all))
}

pub fn read(grid: &Grid, mesh: &mut Mesh, entity: Entity) -> Result<()> {
    if let Some(ids) = global_ids(grid.context, &grid.pieces, entity)? {
        mesh.set_numbers(entity, Numbers::new(grid.real_rows(entity, ids)?));
    }
    let mut arrays = grid.pieces.iter().flat_map(|piece| &piece.arrays[entity as usize]);
    let width = arrays.find(|array| array.name == NAMES).map(|array| array.components);
    let Some(width) = width.filter(|width| (1..=1024).contains(width)) else { return Ok(()) };
    let fits = |array: &Array| array.components == width;
    let letters = grid.patch(entity, NAMES, fits, &(0..width).collect_vec())?.columns;
    if letters[0].len() < mesh.all(entity).len() {
        return Ok(());
    }
    let name = |at: usize| {
        let bytes = letters.iter().map(|column| column[at] as u8).take_while(|&byte| byte != 0);
        String::from_utf8_lossy(&bytes.collect_vec()).into_owned()
    };
    let mut names: Names = mesh.all(entity).iter().map(name).collect();
    names.hide_positions = true;
    if (0..names.len()).filter_map(|at| names.get(at)).all_unique() {
        mesh.set_names(entity, names);
    }
    Ok(())
}

/// What a mesh's nodes or cells are called, where that is not their position.
#[derive(Default)]
pub struct Identity {
    numbers: Vec<i64>,
    /// Shaped `[entity][byte]`, filled with zeros.
    letters: Vec<u8>,
    width: usize,
}

impl Identity {
    pub fn of(mesh: &Mesh, entity: Entity) -> Self {
        if mesh.names_are_positions(entity) {
            return Self::default();
        }
        let (names, count) = (mesh.names(entity), mesh.all(entity).len());
        let numbers =
            mesh.numbers_to_write(entity).map_or(Vec::new(), |numbers| numbers.iter().collect());
        let spells_number = |at: usize| {
            let is_spelt =
                |name| entity.number_in(name).is_some_and(|own| numbers.get(at) == Some(&own));
            names.get(at).is_none_or(is_spelt)
        };
        if (0..names.len()).all(spells_number) {
            return Self { numbers, ..Self::default() };
        }
        let width = (0..count).filter_map(|at| names.get(at)).map(str::len).max().unwrap_or(1);
        let slot = |at| names.get(at).unwrap_or_default().bytes().pad_using(width, |_| 0);
        Self { numbers, letters: (0..count).flat_map(slot).collect(), width }
    }

    pub fn has_numbers(&self) -> bool {
        !self.numbers.is_empty()
    }

    pub fn write(&self, sheet: &mut dyn Sheet) -> Result<()> {
        if self.has_numbers() {
            sheet.array(&Label::lasting(NUMBERS, 1), Values::Integers(&self.numbers))?;
        }
        if !self.letters.is_empty() {
            sheet.array(&Label::lasting(NAMES, self.width), Values::Bytes(&self.letters))?;
        }
        Ok(())
    }
}
