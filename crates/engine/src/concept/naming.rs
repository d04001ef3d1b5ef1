//! What nodes and cells are called.
//!
//! `N12` and `M12` go by the file's names, then by its numbers, then by position from 1. A bare
//! `12` is a position first, so that it reads the same in code_aster.

use std::sync::Arc;

use super::{Entity, EntitySet, Mesh, Names, Numbers};
use crate::error::{Result, first_few, refusal};
use crate::warning::{Code, Warning};

impl Entity {
    fn prefix(self) -> char {
        if self == Self::Node { 'N' } else { 'M' }
    }

    /// The number that a name spells, if it is written just as [`Mesh::name`] would write that.
    pub fn number_in(self, name: &str) -> Option<i64> {
        let digits = name.strip_prefix(self.prefix())?;
        let is_plain = digits == "0" || digits.starts_with(|first| ('1'..='9').contains(&first));
        digits.parse().ok().filter(|_| is_plain)
    }
}

impl Mesh {
    /// The file's name for it, or else `N12` or `M12` with the file's number or its position.
    pub fn name(&self, entity: Entity, position: usize) -> String {
        match self.names(entity).get(position) {
            Some(name) => name.to_owned(),
            None => format!("{}{}", entity.prefix(), self.number(entity, position)),
        }
    }

    fn number(&self, entity: Entity, position: usize) -> i64 {
        self.numbers(entity).map_or(position as i64 + 1, |numbers| numbers.get(position))
    }

    /// A set's first few names, for a message.
    pub fn name_some(&self, entity: Entity, set: &EntitySet) -> String {
        first_few(set.iter().map(|position| self.name(entity, position)))
    }

    /// The first of those, for programs.
    pub fn name_first(&self, entity: Entity, set: &EntitySet) -> String {
        set.iter().next().map(|first| self.name(entity, first)).unwrap_or_default()
    }

    /// The inverse of [`name`](Self::name). A user's names also go to [`doubt`](Self::doubt).
    pub fn find(&self, entity: Entity, name: &str) -> Result<usize> {
        let names = self.names(entity);
        let by_position = || {
            self.position_in(entity, name)
                .filter(|&at| names.hide_positions || names.get(at).is_none())
        };
        let found = names.find(name).or_else(|| match name.starts_with(entity.prefix()) {
            true => self.numbered(entity, name).or_else(by_position),
            false => by_position().or_else(|| self.numbered(entity, name)),
        });
        found.ok_or_else(|| {
            refusal!(UnknownEntity { Entity: name }, "the mesh has no {entity} named {name:?}")
        })
    }

    /// The position that `N12`, `M12` or `12` spells, if the mesh has it.
    pub fn position_in(&self, entity: Entity, name: &str) -> Option<usize> {
        let number: usize = name.strip_prefix(entity.prefix()).unwrap_or(name).parse().ok()?;
        number.checked_sub(1).filter(|&position| position < self.all(entity).len())
    }

    /// The entity to which the file gives the number that `N12`, `M12` or `12` spells.
    pub fn numbered(&self, entity: Entity, name: &str) -> Option<usize> {
        self.numbers(entity)?.find(name.strip_prefix(entity.prefix()).unwrap_or(name).parse().ok()?)
    }

    /// Whether any name can be in [doubt](Self::doubt).
    pub fn has_file_numbers(&self) -> bool {
        let has = |entity| self.numbers(entity).is_some() || self.names(entity).hide_positions;
        has(Entity::Node) || has(Entity::Cell)
    }

    /// Tells how a name is taken, if it is one entity by position and another or none in the file.
    pub fn doubt(&self, entity: Entity, name: &str) -> Option<Warning> {
        if self.numbers(entity).is_none() && !self.names(entity).hide_positions {
            return None;
        }
        let (found, position) = (self.find(entity, name).ok()?, self.position_in(entity, name)?);
        let (rank, other) = (position + 1, self.name(entity, position));
        if found != position {
            let message = format!(
                "{name} is taken as the {entity} that the mesh file calls so. For the one at \
                 position {rank}, which is {other}, write \"{rank}\"."
            );
            return Some(Warning { code: Code::NameTakenFromFile, message });
        }
        let is_doubtful = match self.numbered(entity, name) {
            Some(numbered) => numbered != position,
            None => self.numbers(entity).is_some() && name.starts_with(entity.prefix()),
        };
        (is_doubtful && other != name).then(|| Warning {
            code: Code::NameTakenAsPosition,
            message: format!(
                "{name} is taken as the {entity} at position {rank}, which the mesh file calls \
                 {other}. A number of the file is written as in {other}, and must exist there."
            ),
        })
    }

    /// Whether each is called after its position.
    pub fn names_are_positions(&self, entity: Entity) -> bool {
        let names = self.names(entity);
        let spells_position =
            |at| names.get(at).is_none_or(|name| self.position_in(entity, name) == Some(at));
        self.numbers(entity).is_none_or(|numbers| numbers.are_ranks())
            && (0..names.len()).all(spells_position)
    }

    /// For a format that has numbers: the file's, or else those that all its names spell.
    pub fn numbers_to_write(&self, entity: Entity) -> Option<Arc<Numbers>> {
        let (names, count) = (self.names(entity), self.all(entity).len());
        let spelt = |at| entity.number_in(names.get(at)?);
        let of_names = || Numbers::new((0..count).map(spelt).collect::<Option<_>>()?).map(Arc::new);
        self.numbers(entity).cloned().or_else(of_names)
    }

    /// Calls nodes and cells after their position, as code_aster does in all formats but its own.
    pub fn forget_numbers(&mut self) {
        for entity in [Entity::Node, Entity::Cell] {
            self.set_numbers(entity, None::<Numbers>);
            if self.names(entity).hide_positions {
                self.set_names(entity, Names::default());
            }
        }
    }
}
