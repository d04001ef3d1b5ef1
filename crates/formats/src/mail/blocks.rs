//! Cuts a `.mail` file into its blocks, without reading their records.

use std::ops::Range;

use super::fault;
use super::words::{Words, is_separator};
use crate::text;
use engine::concept::Entity;
use engine::context::Context;
use engine::element::CellType;
use engine::error::{Result, suggest};
use engine::warning::Code;

const KEYWORDS: [(&str, Kind); 5] = [
    ("TITRE", Kind::Title),
    ("COOR_2D", Kind::Coordinates(2)),
    ("COOR_3D", Kind::Coordinates(3)),
    ("GROUP_NO", Kind::Group(Entity::Node)),
    ("GROUP_MA", Kind::Group(Entity::Cell)),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Title,
    Coordinates(usize),
    Cells(CellType),
    Group(Entity),
}

impl Kind {
    pub fn of(keyword: &[u8]) -> Option<Self> {
        let mut known = keywords();
        known.find(|(name, _)| name.as_bytes().eq_ignore_ascii_case(keyword)).map(|(_, kind)| kind)
    }
}

fn keywords() -> impl Iterator<Item = (&'static str, Kind)> {
    KEYWORDS.into_iter().chain(CellType::ALL.map(|kind| (kind.name(), Kind::Cells(kind))))
}

pub struct Block {
    pub kind: Kind,
    /// What `NOM=` says.
    pub name: Option<String>,
    /// The lines of its records.
    pub body: Range<usize>,
}

pub fn split(context: &dyn Context, text: &[u8]) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    let mut words = Words::new(text, 0..text.len());
    while words.next_line() {
        let (start, keyword) = (words.at, words.word().unwrap_or_default());
        if keyword.eq_ignore_ascii_case(b"FIN") {
            return Ok(blocks);
        } else if keyword.eq_ignore_ascii_case(b"FINSF") {
            continue;
        }
        let kind = Kind::of(keyword).ok_or_else(|| {
            let advice =
                suggest(&String::from_utf8_lossy(keyword), keywords().map(|(name, _)| name));
            let word = text::quote(keyword);
            fault(
                text,
                start,
                format!("{word} starts no block, and a comment starts with %. {advice}"),
            )
        })?;
        let is_upper_case = !keyword.iter().any(u8::is_ascii_lowercase);
        let Some((end, closes_file)) = find_end(text, words.line_end(), is_upper_case) else {
            let block = String::from_utf8_lossy(keyword);
            return Err(fault(
                text,
                start,
                format!("the block {block} has no FINSF: the file is cut off"),
            ));
        };
        let (name, first) = match kind {
            Kind::Title => (None, end),
            _ => read_header(text, words.at..end)?,
        };
        blocks.push(Block { kind, name, body: first..end });
        if closes_file {
            return Ok(blocks);
        }
        words = Words::new(text, end..text.len());
    }
    context.warn(Code::NoEndMark, "the file does not end with FIN: check that it is not cut off");
    Ok(blocks)
}

/// The start of the first line from `start` that closes a block, and whether it is FIN.
/// Among keywords in capitals, `fin` is a name like any other.
fn find_end(text: &[u8], start: usize, is_upper_case: bool) -> Option<(usize, bool)> {
    memchr::memchr2_iter(b'F', b'f', &text[start..]).find_map(|offset| {
        let at = start + offset;
        text.get(at..at + 3).filter(|word| word.eq_ignore_ascii_case(b"FIN"))?;
        let line =
            at - text[start..at].iter().rev().take_while(|&&byte| is_separator(byte)).count();
        (line == start || text[line - 1] == b'\n').then_some(())?;
        let mut words = Words::new(text, at..text.len());
        let word = words.any_word()?;
        let is_end = word.len() == 3 && !words.has_word() && (word == b"FIN" || !is_upper_case);
        (is_end || word.eq_ignore_ascii_case(b"FINSF")).then_some((line, is_end))
    })
}

/// The block's name, and where its records start. `lines` starts right after the keyword.
fn read_header(text: &[u8], lines: Range<usize>) -> Result<(Option<String>, usize)> {
    let keyword_line = memchr::memrchr(b'\n', &text[..lines.start]).map_or(0, |end| end + 1);
    let mut words = Words::new(text, keyword_line..lines.end);
    let (mut name, mut announced, mut count, mut end) = (None, 1, 0, lines.end);
    while words.next_line() && (count < announced || words.rest().contains(&b'=')) {
        let line = String::from_utf8_lossy(words.rest());
        let blank = |letter: char| u8::try_from(letter).is_ok_and(is_separator);
        let parts = line.split('=').map(|part| part.split(blank).filter(|word| !word.is_empty()));
        for (mut before, mut after) in parts.clone().zip(parts.skip(1)) {
            let (key, value) = (before.next_back().unwrap_or_default(), after.next());
            if key.eq_ignore_ascii_case("NOM") {
                name = value.filter(|&value| value != "INDEFINI").map(str::to_owned);
            } else if key.eq_ignore_ascii_case("NBLIGE") {
                let lines = value.and_then(|value| value.parse().ok());
                announced = lines.ok_or_else(|| fault(text, words.at, "NBLIGE is not a count"))?;
            }
        }
        (count, end) = (count + 1, words.line_end());
    }
    Ok((name, end))
}
