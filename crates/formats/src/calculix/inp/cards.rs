//! The lines of a deck: cards with their parameters, and lines of data.

use crate::text;
use engine::error::{Result, refusal};

/// No solver takes a number of more than ten digits.
const HIGHEST_NUMBER: i64 = 9_999_999_999;

/// `*ELEMENT, TYPE=C3D8`.
pub struct Card {
    /// As a [`key`].
    pub keyword: String,
    /// Each as a key, with its value as it is spelt.
    parameters: Vec<(String, String)>,
}

impl Card {
    fn add_parameters<'a>(&mut self, words: impl Iterator<Item = &'a str>) {
        for word in words.filter(|word| !word.is_empty()) {
            let (name, value) = word.split_once('=').unwrap_or((word, ""));
            self.parameters.push((key(name), value.trim().replace('"', "")));
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.parameters.iter().any(|(own, _)| own == name)
    }

    pub fn value(&self, name: &str) -> Option<&str> {
        let found = self.parameters.iter().find(|(own, value)| own == name && !value.is_empty());
        found.map(|(_, value)| value.as_str())
    }

    pub fn needed(&self, name: &str) -> Result<&str> {
        self.value(name).ok_or_else(|| refusal!(BadFile, "*{} lacks {name}=", self.keyword))
    }
}

pub enum Line<'a> {
    Card(Card),
    Data(&'a str),
}

/// Each with its number. Comments and blank lines are left out.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, Line<'_>)> {
    let numbered = (1..).zip(text.lines().map(text::trim));
    let mut lines =
        numbered.filter(|(_, line)| !line.is_empty() && !line.starts_with("**")).peekable();
    std::iter::from_fn(move || {
        let (number, mut line) = lines.next()?;
        let Some(rest) = line.strip_prefix('*') else { return Some((number, Line::Data(line))) };
        let mut parts = words(rest);
        let mut card =
            Card { keyword: key(parts.next().unwrap_or_default()), parameters: Vec::new() };
        card.add_parameters(parts);
        while line.ends_with(',')
            && let Some((_, next)) = lines.next_if(|(_, next)| holds_parameters(next))
        {
            card.add_parameters(words(next));
            line = next;
        }
        Some((number, Line::Card(card)))
    })
}

/// A comma at a card's end may be a stray one, so the next line must look like its sequel.
fn holds_parameters(line: &str) -> bool {
    let first = key(words(line).next().unwrap_or_default());
    let is_flag = ["GENERATE", "INTERNAL", "UNSORTED"].contains(&first.as_str());
    is_flag || first.contains('=') && !first.starts_with('*')
}

/// What stands between the commas that are not in quotes.
pub fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let (line, mut is_quoted) = (rest?, false);
        let comma = line.bytes().position(|byte| {
            is_quoted ^= byte == b'"';
            byte == b',' && !is_quoted
        });
        rest = comma.map(|at| &line[at + 1..]);
        Some(text::trim(&line[..comma.unwrap_or(line.len())]))
    })
}

/// What is compared of a keyword or a name: case, blanks and quotes do not count.
pub fn key(name: &str) -> String {
    let letters = name.chars().filter(|&letter| !letter.is_whitespace() && letter != '"');
    letters.flat_map(char::to_uppercase).collect()
}

/// That of a node or an element.
pub fn number(word: &str) -> Result<i64> {
    let number = text::integer(word.as_bytes()).filter(|own| (0..=HIGHEST_NUMBER).contains(own));
    number.ok_or_else(|| {
        refusal!(
            BadFile,
            "{} is not the number of a node or an element",
            text::quote(word.as_bytes())
        )
    })
}

/// One that is left out is 0. Those at the line's end are dropped.
pub fn reals<'a>(words: impl Iterator<Item = &'a str>, values: &mut Vec<f64>) -> Result<()> {
    let mut given = values.len();
    for word in words {
        if word.is_empty() {
            values.push(0.0);
            continue;
        }
        let value = crate::calculix::lines::real(word.as_bytes()).filter(|own| own.is_finite());
        let wrong = || refusal!(BadFile, "{} is not a real", text::quote(word.as_bytes()));
        values.push(value.ok_or_else(wrong)?);
        given = values.len();
    }
    values.truncate(given);
    Ok(())
}
