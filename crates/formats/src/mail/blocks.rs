//! Cuts a `.mail` file into its blocks, without reading their records.

use std::ops::Range;

use super::words::{Words, is_separator};
use super::{fault, header};
use crate::text;
use engine::concept::Entity;
use engine::context::Context;
use engine::element::CellType;
use engine::error::{Result, first_few, suggest};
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
    /// The start of the first line of its header that goes beyond the last column.
    pub first_cut: Option<usize>,
}

pub fn split(context: &dyn Context, text: &[u8]) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    // Offsets in the lines whose last words are not read.
    let mut stray = Vec::new();
    let mut has_end_mark = false;
    let mut words = Words::new(text, 0..text.len());
    while words.next_line() {
        let (start, keyword) = (words.at, words.word().unwrap_or_default());
        if keyword.eq_ignore_ascii_case(b"FIN") {
            has_end_mark = true;
            warn_of_hidden_block(context, text, words.line_end()..text.len(), "after FIN");
            break;
        } else if keyword.eq_ignore_ascii_case(b"FINSF") {
            stray.extend(words.has_word().then_some(start));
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
        let Some(end) = find_end(text, words.line_end(), is_upper_case) else {
            let block = String::from_utf8_lossy(keyword);
            return Err(fault(
                text,
                start,
                format!("the block {block} has no FINSF: the file is cut off"),
            ));
        };
        if kind == Kind::Title {
            warn_of_hidden_block(context, text, words.line_end()..end, "in a TITRE with no FINSF");
        } else {
            let line = memchr::memrchr(b'\n', &text[..start]).map_or(0, |end| end + 1);
            let header = header::read(text, line..end, kind);
            stray.extend(header.has_stray_words.then_some(start));
            let (name, first_cut) = (header.name, header.first_cut);
            blocks.push(Block { kind, name, body: header.end..end, first_cut });
        }
        words = Words::new(text, end..text.len());
    }
    if !stray.is_empty() {
        let message = format!(
            "line {}: the words after the keyword are not read, but for NOM=name. \
             A record starts a line of its own.",
            first_few(stray.iter().map(|&offset| text::line_number(text, offset)))
        );
        context.warn(Code::LinesSkipped, message);
    }
    if !has_end_mark {
        context
            .warn(Code::NoEndMark, "the file does not end with FIN: check that it is not cut off");
    }
    Ok(blocks)
}

/// Of a line that would open or close a block, among `lines` that are free text.
fn warn_of_hidden_block(context: &dyn Context, text: &[u8], lines: Range<usize>, place: &str) {
    let mut words = Words::new(text, lines);
    while words.next_line() {
        let (start, word) = (words.at, words.word().unwrap_or_default());
        let is_keyword = Kind::of(word).is_some() || word.eq_ignore_ascii_case(b"FINSF");
        if is_keyword && (words.rest().contains(&b'=') || !words.has_word()) {
            let (line, word) = (text::line_number(text, start), text::quote(word));
            let message = format!("line {line}: {word} stands {place}, where no record is read");
            return context.warn(Code::LinesSkipped, message);
        }
    }
}

/// The start of the first line from `start` that closes a block: FINSF, or else FIN.
/// Among keywords in capitals, `fin` is a name like any other.
fn find_end(text: &[u8], start: usize, is_upper_case: bool) -> Option<usize> {
    memchr::memchr2_iter(b'F', b'f', &text[start..]).find_map(|offset| {
        let at = start + offset;
        text.get(at..at + 3).filter(|word| word.eq_ignore_ascii_case(b"FIN"))?;
        let line =
            at - text[start..at].iter().rev().take_while(|&&byte| is_separator(byte)).count();
        (line == start || text[line - 1] == b'\n').then_some(())?;
        let mut words = Words::new(text, at..text.len());
        let word = words.any_word()?;
        let is_end = word.len() == 3 && !words.has_word() && (word == b"FIN" || !is_upper_case);
        (is_end || word.eq_ignore_ascii_case(b"FINSF")).then_some(line)
    })
}
