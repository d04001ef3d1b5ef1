//! What every kind of VTK file comes down to: pieces, whose arrays are decoded when they are needed.

use std::rc::Rc;

use foldhash::HashMap;

use super::GROUP_PREFIX;
use super::{ghosts, identity};
use crate::Source;
use crate::contents::usable_components;
use crate::packed::Packed;
use engine::concept::Entity;
use engine::context::Context;
use engine::element::MAX_NUMBERED;
use engine::error::{Result, refusal, refuse};
use engine::warning::Code;

/// A file at one time, with the files that it lists.
#[derive(Default)]
pub struct Dataset<'a> {
    pub version: String,
    pub time: Option<f64>,
    pub pieces: Vec<Piece<'a>>,
    /// Whether they are those of one VTU file, which only ghosts and global ids join.
    pub is_one_vtu: bool,
}

#[derive(Default)]
pub struct Piece<'a> {
    /// Of nodes, then of cells. So are `arrays` and `global_ids`.
    pub counts: [usize; 2],
    pub points: Option<Array<'a>>,
    pub cells: Cells<'a>,
    pub arrays: [Vec<Array<'a>>; 2],
    /// The names of the arrays that hold them.
    pub global_ids: [Option<String>; 2],
    /// Pieces of one block are the shares of one mesh. Other blocks may be other bodies.
    pub block: usize,
    /// The names of the blocks that it is in.
    pub groups: Vec<String>,
    /// For errors, if another file lists this one.
    pub file: Option<Source<'a>>,
    /// Where each name is among `arrays`, once the piece is [settled](Self::settle).
    pub ranks: [HashMap<String, usize>; 2],
}

pub enum Cells<'a> {
    /// One list after the other.
    Listed(Vec<CellList<'a>>),
    /// A structured grid, with so many nodes along each axis.
    Lattice([usize; 3]),
}

impl Default for Cells<'_> {
    fn default() -> Self {
        Self::Listed(Vec::new())
    }
}

pub struct CellList<'a> {
    pub count: usize,
    /// VTK's number for the type of each.
    pub types: Array<'a>,
    /// Where each ends in `nodes`.
    pub ends: Array<'a>,
    pub nodes: Array<'a>,
}

/// Where the numbers of an array come from.
pub trait Load {
    /// Gives so many, or refuses if the array has more or fewer.
    fn open(&self, count: usize) -> Result<Packed<'_>>;
}

impl Load for Vec<f64> {
    fn open(&self, count: usize) -> Result<Packed<'_>> {
        check_count(self.len(), count)?;
        Ok(Packed::of_reals(&self[..]))
    }
}

/// Computes them.
struct Maker<F>(F);

impl<F: Fn(usize) -> Result<Vec<f64>>> Load for Maker<F> {
    fn open(&self, count: usize) -> Result<Packed<'_>> {
        self.0(count).map(Packed::of_reals)
    }
}

#[derive(Clone, Default)]
pub struct Array<'a> {
    pub name: String,
    pub components: usize,
    /// Those that have one, by position.
    pub component_names: Vec<(usize, String)>,
    /// The text of our [attribute](super::meaning::ATTRIBUTE).
    pub structures: Option<String>,
    pub is_integer: bool,
    /// `None` for texts and bits.
    pub load: Option<Rc<dyn Load + 'a>>,
}

impl<'a> Array<'a> {
    pub fn new(name: &str, components: usize, load: impl Load + 'a) -> Self {
        Self { name: name.to_owned(), components, load: Some(Rc::new(load)), ..Self::default() }
    }

    pub fn made(
        name: &str,
        components: usize,
        make: impl Fn(usize) -> Result<Vec<f64>> + 'a,
    ) -> Self {
        Self::new(name, components, Maker(make))
    }

    /// The `types` of a list whose cells all have one.
    pub fn of_one_type(number: u8) -> Self {
        Self::made("types", 1, move |count| Ok(vec![number.into(); count]))
    }

    pub fn has_numbers(&self) -> bool {
        self.load.is_some() && (1..=MAX_NUMBERED).contains(&self.components)
    }

    /// Its values, shaped `[row][component]`. Integers are exact up to 2^53.
    pub fn read(&self, context: &dyn Context, rows: usize) -> Result<Vec<f64>> {
        self.with_numbers(rows, |numbers| numbers.to_vec(context))
    }

    /// Runs `work` on its numbers, once they are known to make so many rows. Errors then name it.
    pub fn with_numbers<T>(
        &self,
        rows: usize,
        work: impl FnOnce(Packed) -> Result<T>,
    ) -> Result<T> {
        let numbers = match &self.load {
            Some(load) => load.open(rows.saturating_mul(self.components)),
            None => Err(refusal!(Unsupported, "it does not hold numbers")),
        };
        let name = || crate::text::quote(self.name.as_bytes());
        numbers.and_then(work).map_err(|error| error.within(format_args!("array {}", name())))
    }

    /// The names that the components of an array that [has numbers](Self::has_numbers) take.
    pub fn usable_names(&self) -> Vec<String> {
        let mut names = vec![String::new(); self.components];
        for (position, name) in &self.component_names {
            if let Some(slot) = names.get_mut(*position) {
                slot.clone_from(name);
            }
        }
        usable_components(names)
    }

    /// Whether it is a field, and does not only describe the mesh.
    pub fn is_field(&self) -> bool {
        let of_mesh = [ghosts::TYPES, ghosts::LEVELS, identity::NUMBERS, identity::NAMES];
        self.group_name().is_none() && !of_mesh.contains(&self.name.as_str())
    }

    /// The group whose members it marks.
    pub fn group_name(&self) -> Option<&str> {
        let name = self.name.strip_prefix(GROUP_PREFIX)?;
        (!name.is_empty() && self.is_integer && self.has_numbers() && self.components == 1)
            .then_some(name)
    }
}

pub fn check_count(found: usize, needed: usize) -> Result<()> {
    if found != needed {
        refuse!(BadFile, "it has {found} values, where {needed} are needed");
    }
    Ok(())
}

impl<'a> Piece<'a> {
    /// Checks its counts, and gives each array a name of its own.
    pub fn settle(&mut self, context: &dyn Context) -> Result<()> {
        for count in self.counts {
            context.limits().check_entities("a piece's count", count as u64)?;
        }
        for (arrays, ranks) in self.arrays.iter_mut().zip(&mut self.ranks) {
            let mut taken: HashMap<String, usize> =
                arrays.iter().map(|array| (array.name.clone(), 0)).collect();
            for array in arrays.iter_mut().filter(|array| !array.name.is_empty()) {
                let old = array.name.clone();
                let mut rank = taken[&old] + 1;
                while rank > 1 && taken.contains_key(&format!("{old}_{rank}")) {
                    rank += 1;
                }
                if rank > 1 {
                    array.name = format!("{old}_{rank}");
                    taken.insert(array.name.clone(), 1);
                    let what = format!("another array named {old:?} is read as {:?}", array.name);
                    context.warn(Code::NameChanged, what);
                }
                taken.insert(old, rank);
            }
            *ranks = arrays.iter().map(|array| array.name.clone()).zip(0..).collect();
        }
        Ok(())
    }

    /// Puts the name of its file in front of an error.
    pub fn within<T>(&self, outcome: Result<T>) -> Result<T> {
        outcome.map_err(|error| match &self.file {
            Some(file) => file.blame(error),
            None => error,
        })
    }

    /// One of its arrays on nodes or on cells.
    pub fn read(&self, context: &dyn Context, entity: Entity, array: &Array) -> Result<Vec<f64>> {
        self.within(array.read(context, self.counts[entity as usize]))
    }

    /// An array of numbers on nodes or on cells.
    pub fn array(&self, entity: Entity, name: &str) -> Option<&Array<'a>> {
        let rank = *self.ranks[entity as usize].get(name)?;
        Some(&self.arrays[entity as usize][rank]).filter(|array| array.has_numbers())
    }

    /// The same, if it has one component.
    pub fn scalars(&self, entity: Entity, name: &str) -> Option<&Array<'a>> {
        self.array(entity, name).filter(|array| array.components == 1)
    }
}
