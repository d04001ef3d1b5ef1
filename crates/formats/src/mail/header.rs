//! The `KEY=value` pairs after a block's keyword, which old converters continue on further lines.
//!
//! Their NBLIGE should count those lines, but may count comments too, so it is not read.

use std::ops::Range;

use super::blocks::Kind;
use super::words::{Words, is_separator};
use engine::element::CellType;

/// A line that starts with one of these and `=` is no record.
const KEYS: [&str; 6] = ["NUMIN", "NUMAX", "AUTEUR", "NBOBJ", "NBLIGE", "NBLIGT"];
/// These might also name a node or a cell.
const WORDS: [&str; 8] = ["NOM", "DATE", "XMIN", "XMAX", "YMIN", "YMAX", "ZMIN", "ZMAX"];

pub struct Header {
    /// What `NOM=` says.
    pub name: Option<String>,
    /// Where the records start.
    pub end: usize,
    /// Whether the keyword's line has words that are in no pair.
    pub has_stray_words: bool,
    /// The start of its first line that goes beyond the last column.
    pub first_cut: Option<usize>,
}

/// `lines` are those of the block, from its keyword's.
pub fn read(text: &[u8], lines: Range<usize>, kind: Kind) -> Header {
    let mut words = Words::new(text, lines);
    words.next_line();
    words.word();
    let mut header = Header { name: None, end: 0, has_stray_words: false, first_cut: None };
    let mut is_first = true;
    loop {
        let text = String::from_utf8_lossy(words.rest());
        let line = Pairs::of(&text);
        if is_first {
            header.has_stray_words = !line.is_whole;
        } else if !line.continues_header(kind) {
            break;
        }
        if let Some((_, name)) = line.pairs.iter().find(|(key, _)| key.eq_ignore_ascii_case("NOM"))
        {
            header.name = (*name != "INDEFINI").then(|| (*name).to_owned());
        }
        header.end = words.line_end();
        header.first_cut = words.first_cut;
        is_first = false;
        if !words.next_line() {
            break;
        }
    }
    header
}

/// A line, read as pairs.
struct Pairs<'a> {
    first_word: &'a str,
    pairs: Vec<(&'a str, &'a str)>,
    /// Whether it holds nothing else.
    is_whole: bool,
}

impl<'a> Pairs<'a> {
    fn of(line: &'a str) -> Self {
        let words = |part: &'a str| {
            let separates = |letter: char| u8::try_from(letter).is_ok_and(is_separator);
            part.split(separates).filter(|word| !word.is_empty())
        };
        let mut pairs = Vec::new();
        for (before, after) in line.split('=').zip(line.split('=').skip(1)) {
            pairs.extend(words(before).next_back().zip(words(after).next()));
        }
        let is_whole = words(line).count() == 2 * line.matches('=').count();
        Self { first_word: words(line).next().unwrap_or_default(), pairs, is_whole }
    }

    fn continues_header(&self, kind: Kind) -> bool {
        let is_among =
            |word: &str, keys: &[&str]| keys.iter().any(|key| key.eq_ignore_ascii_case(word));
        let Some(&(first_key, _)) = self.pairs.first() else { return false };
        // `XMIN = N1` is a whole record of this block alone.
        let may_be_record = !self.is_whole || kind == Kind::Cells(CellType::Poi1);
        let has_key = self.pairs.iter().any(|(key, _)| is_among(key, &KEYS));
        first_key == self.first_word && (has_key || is_among(first_key, &WORDS) && !may_be_record)
    }
}
