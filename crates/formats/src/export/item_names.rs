//! Names the items of an export, so that distinct ones stay distinct and no name is random.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use itertools::Itertools;

use super::{Content, Item};
use crate::import::naming::PREFIX;
use engine::context::Context;
use engine::warning::Code;

/// What the names of a result's fields start with: its own, cut or padded as code_aster does.
pub fn prefix(name: &str) -> String {
    let start = &name[..name.floor_char_boundary(PREFIX)];
    format!("{start}{}", "_".repeat(PREFIX - start.len()))
}

/// The items of one name and kind, which add to the same fields of the file.
#[derive(Default)]
struct Namesakes {
    /// Positions among the items.
    items: Vec<usize>,
    /// What follows its name, in the names of its fields.
    endings: HashSet<String>,
}

#[derive(PartialEq, Eq, Hash)]
struct Label {
    /// The caller's name for it, or else the store's.
    name: String,
    is_made_up: bool,
    is_result: bool,
}

impl Label {
    /// What it is called if nothing is in the way.
    fn wish(&self) -> &str {
        match (self.is_made_up, self.is_result) {
            (false, _) => &self.name,
            (true, true) => "result",
            (true, false) => "field",
        }
    }

    fn numbered(&self, number: usize) -> String {
        let (wish, ending) = (self.wish(), format!("_{number}"));
        let room = if self.is_result { PREFIX.saturating_sub(ending.len()) } else { wish.len() };
        format!("{}{ending}", &wish[..wish.floor_char_boundary(room)])
    }

    fn fields(&self, name: &str, source: &Namesakes) -> Vec<String> {
        let start = if self.is_result { prefix(name) } else { name.to_owned() };
        source.endings.iter().map(|ending| format!("{start}{ending}")).collect()
    }
}

/// Sets the name of each item whose own cannot serve. `prefixes_results` is whether a result's
/// fields start with its name, though the caller gave none.
pub fn settle(context: &dyn Context, items: &mut [Item], prefixes_results: bool) {
    let (mut sources, mut taken) = (IndexMap::<Label, Namesakes>::new(), HashSet::new());
    for (rank, item) in items.iter_mut().enumerate() {
        let is_made_up = item.name.is_none() && item.has_made_up_name;
        let name = item.name.as_ref().unwrap_or(&item.stored_name).clone();
        let endings = match &item.content {
            Content::Mesh(_) => {
                item.name = Some(if is_made_up { "mesh".to_owned() } else { name });
                continue;
            }
            Content::Field(_) if is_made_up => vec![String::new()],
            Content::Field(_) => {
                taken.insert(name);
                continue;
            }
            Content::Result(_) if !item.names_in_file.is_empty() => {
                taken.extend(item.names_in_file.iter().cloned());
                continue;
            }
            Content::Result(_) if !item.field_names.is_empty() => item.field_names.clone(),
            Content::Result(result) => result.field_names().map(str::to_owned).collect(),
        };
        let is_result = matches!(item.content, Content::Result(_));
        if is_result && item.name.is_none() && !prefixes_results {
            taken.extend(endings);
            continue;
        }
        let source = sources.entry(Label { name, is_made_up, is_result }).or_default();
        source.items.push(rank);
        source.endings.extend(endings);
    }

    let mut claim = |label: &Label, name: &str, source: &Namesakes| {
        let fields = label.fields(name, source);
        let is_free = fields.iter().all(|field| !taken.contains(field));
        if is_free {
            taken.extend(fields);
        }
        is_free
    };
    // All the names that can stay are claimed before any is numbered, and a user's come first.
    let sources = sources.iter().sorted_by_key(|(label, _)| label.is_made_up).collect_vec();
    let stays = sources.iter().map(|(label, own)| claim(label, label.wish(), own)).collect_vec();
    let mut last_numbers: HashMap<String, usize> = HashMap::new();
    for ((label, source), stays) in sources.into_iter().zip(stays) {
        let mut name = label.wish().to_owned();
        if !stays {
            let number = last_numbers.entry(prefix(&name)).or_insert(1);
            loop {
                *number += 1;
                name = label.numbered(*number);
                if claim(label, &name, source) {
                    break;
                }
            }
        }
        if !stays && !label.is_made_up {
            let message = format!(
                "the fields of {:?} would have the names of others, as only {PREFIX} bytes of a \
                 result's name count: theirs start with {:?}",
                label.name,
                prefix(&name)
            );
            context.warn(Code::NameChanged, message);
        }
        for &rank in &source.items {
            items[rank].name = Some(name.clone());
        }
    }
}
