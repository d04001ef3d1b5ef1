//! Users' names, within what a format can hold.

use std::collections::HashSet;

use engine::context::Context;
use engine::warning::Code;

/// Gives distinct names distinct spellings, and warns of each that it has to change.
pub struct NameFitter<'a> {
    context: &'a dyn Context,
    what: &'static str,
    bytes: usize,
    is_allowed: fn(char) -> bool,
    taken: HashSet<String>,
    /// Never goes back, so that many names with one start cost no more than others.
    last_number: usize,
}

impl<'a> NameFitter<'a> {
    /// `names` are all that it will be given. Those that fit stay as they are.
    pub fn new(
        context: &'a dyn Context,
        what: &'static str,
        bytes: usize,
        is_allowed: fn(char) -> bool,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let taken = names.into_iter().map(Into::into).collect();
        Self { context, what, bytes, is_allowed, taken, last_number: 1 }
    }

    /// For one of the names that it was made with.
    pub fn fit(&mut self, name: &str) -> String {
        self.spell(name, true)
    }

    /// For any other, which gives way to them.
    pub fn fit_another(&mut self, name: &str) -> String {
        let is_free = self.taken.insert(name.to_owned());
        self.spell(name, is_free)
    }

    fn spell(&mut self, name: &str, is_free: bool) -> String {
        let mut plain = name.replace(|letter| !(self.is_allowed)(letter), "_");
        // Readers trim the blanks that pad a name, and `.` is the folder itself in HDF5.
        if plain.ends_with(' ') || plain.is_empty() || plain == "." {
            plain.pop();
            plain.push('_');
        }
        if is_free && plain == name && name.len() <= self.bytes {
            return plain;
        }
        let cut = |bytes: usize| &plain[..plain.floor_char_boundary(bytes)];
        let mut fitted = cut(self.bytes).trim_end_matches(' ').to_owned();
        while fitted.is_empty() || !self.taken.insert(fitted.clone()) {
            self.last_number += 1;
            let ending = format!("_{}", self.last_number);
            fitted = format!("{}{ending}", cut(self.bytes - ending.len()));
        }
        let message = format!(
            "the format cannot hold the {} name {name:?}: it is written as {fitted:?}",
            self.what
        );
        self.context.warn(Code::NameChanged, message);
        fitted
    }
}
