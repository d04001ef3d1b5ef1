//! Reads the tables under `data/`. They are part of the program, so a fault in one is a bug.

use serde::Deserialize;

pub(super) fn parse<T: Deserialize<'static>>(json: &'static str) -> T {
    serde_json::from_str(json).expect("the built-in catalogue is well formed")
}

/// The names in a list such as `DX DY X{1..30}`.
pub(super) fn expand(list: &str) -> Vec<String> {
    let mut names = Vec::new();
    for word in list.split_whitespace() {
        match numbered_run(word) {
            Some((stem, first, last)) => names.extend((first..=last).map(|n| format!("{stem}{n}"))),
            None => names.push(word.to_owned()),
        }
    }
    names
}

fn numbered_run(word: &str) -> Option<(&str, usize, usize)> {
    let (stem, range) = word.strip_suffix('}')?.split_once('{')?;
    let (first, last) = range.split_once("..")?;
    Some((stem, first.parse().ok()?, last.parse().ok()?))
}
