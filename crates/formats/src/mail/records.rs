//! Reads the records of a `.mail` block, a long one in parallel.

use std::ops::Range;

use super::fault;
use super::words::{Key, Words};
use crate::text;
use engine::compute::kernel;
use engine::context::Context;
use engine::error::{Reason, Result};

/// Bytes in one task of the pool.
const TASK: usize = 256 << 10;

/// Consecutive records: a name and `width` items each.
pub struct Records<T> {
    pub names: Vec<Key>,
    pub items: Vec<T>,
    pub first_cut: Option<usize>,
}

/// How to read the records of one block.
pub struct Layout<'a, F> {
    pub text: &'a [u8],
    pub width: usize,
    /// Such as "node", for messages.
    pub record: &'a str,
    /// Such as "coordinates".
    pub items: &'a str,
    /// Says what is wrong with a word that `read_item` does not take.
    pub bad_item: &'a str,
    pub read_item: F,
}

impl<T: Send, F: Fn(&Words, &[u8]) -> Option<T> + Sync> Layout<'_, F> {
    pub fn read(&self, context: &dyn Context, body: Range<usize>) -> Result<Vec<Records<T>>> {
        let parts = guess_parts(self.text, body.clone());
        let is_split = parts.len() > 1;
        match kernel::run_tasks(context, parts, |part| self.read_part(part)) {
            // A part that ends inside a record fails, so parts that all succeed were cut right.
            Err(error) if is_split && error.reason == Reason::BadFile => {
                Ok(vec![self.read_part(body)?])
            }
            outcome => outcome,
        }
    }

    fn read_part(&self, lines: Range<usize>) -> Result<Records<T>> {
        let Self { text, width, record, items: plural, bad_item, .. } = *self;
        // A guess, at about six bytes a word.
        let (mut names, mut items) = (Vec::new(), Vec::with_capacity(lines.len().min(TASK) / 6));
        let mut words = Words::new(text, lines);
        while let Some(name) = words.any_word() {
            let start = words.at;
            let wrong = |at, what: String| {
                fault(text, at, format!("{record} {} {what}", text::quote(name)))
            };
            if !name[0].is_ascii_alphabetic() && text::real(name).is_some() {
                let what = format!("is a number, where a name and {width} {plural} should start");
                return Err(wrong(start, what));
            }
            names.push(words.key(name));
            for given in 0..width {
                let line = words.line_end();
                let word = words.any_word();
                match word.and_then(|word| (self.read_item)(&words, word)) {
                    Some(item) => items.push(item),
                    None => {
                        let short = format!("has {given} of its {width} {plural}");
                        return Err(match word.map(text::quote) {
                            None => wrong(start, short),
                            Some(word) if words.line_end() == line => {
                                wrong(words.at, format!("has {word}, which {bad_item}"))
                            }
                            Some(word) => {
                                wrong(start, format!("{short}, then {word}, which {bad_item}"))
                            }
                        });
                    }
                }
            }
            if words.has_word() {
                let hint = if text[start..words.line_end()].contains(&b',') {
                    " (a comma separates words)"
                } else {
                    ""
                };
                return Err(wrong(start, format!("does not end after {width} {plural}{hint}")));
            }
        }
        Ok(Records { names, items, first_cut: words.first_cut })
    }
}

/// Cuts at lines that are indented like the first and have as many words, as those likely start
/// a record.
fn guess_parts(text: &[u8], body: Range<usize>) -> Vec<Range<usize>> {
    /// More than the lines of any record.
    const TRIED: usize = 32;
    let looks = |start: usize| {
        let mut words = Words::new(text, start..body.end);
        std::iter::from_fn(move || {
            let line = words.line_end();
            let indent = words.next_line().then(|| words.at - line)?;
            Some((line, (indent, std::iter::from_fn(|| words.word()).count())))
        })
    };
    let first = looks(body.start).next().map(|(_, look)| look);
    let (mut parts, mut start) = (Vec::new(), body.start);
    while let Some(rest) = text.get(start + TASK..body.end)
        && let Some(line) = memchr::memchr(b'\n', rest).map(|end| start + TASK + end + 1)
    {
        let alike = looks(line).take(TRIED).find(|(_, look)| Some(*look) == first);
        let end = alike.map_or(line, |(line, _)| line);
        parts.push(start..end);
        start = end;
    }
    parts.push(start..body.end);
    parts
}
