//! Finds the separator of a table from its first lines.

use itertools::Itertools;

use super::Format;
use super::lines::{END, START, is_mark};
use super::number::is_number;

const SAMPLED_LINES: usize = 60;
const CANDIDATES: [&str; 4] = [";", "\t", ",", "|"];

/// The separator that a first line `sep=;` gives, as Excel takes it, and the text from that line's end.
pub fn declared_separator(text: &str) -> (Option<&str>, &str) {
    let first = text.lines().next().unwrap_or("");
    let declared = || {
        let (key, rest) = first.trim_matches('"').split_once('=')?;
        let (separator, padding) = rest.split_at_checked(1)?;
        // A spreadsheet that saves the file again pads the line with empty cells.
        let is_padding = padding.chars().all(|letter| letter == ' ' || separator.contains(letter));
        (key.eq_ignore_ascii_case("sep") && is_padding).then_some(separator)
    };
    match declared() {
        Some(separator) => (Some(separator), &text[first.len()..]),
        None => (None, text),
    }
}

/// `None` if blanks separate the cells, or if there is one column.
pub fn separator(text: &str, format: Option<Format>) -> Option<&'static str> {
    let is_marked = format == Some(Format::Aster);
    let lines = text.lines().skip_while(|line| is_marked && !is_mark(line, START));
    let lines = sample(lines.take_while(|line| !is_mark(line, END)));
    // Even columns of words, under names with no separator, have it only inside their cells.
    let words = lines.iter().map(|line| line.split_whitespace().count()).all_equal_value();
    let is_even = words.is_ok_and(|count| count > 1);
    let is_inside_cells = |separator: &str| is_even && !lines[0].contains(separator);
    CANDIDATES
        .into_iter()
        .find(|&separator| !is_inside_cells(separator) && separates(&lines, separator))
}

/// Whether the text has what only a spreadsheet's rules explain: quotes, an empty cell, or a row
/// that starts with `#`.
pub fn is_csv(text: &str, separator: &str) -> bool {
    let lines = sample(text.lines());
    let filled = |line: &&str| line.split(separator).filter(|cell| !cell.trim().is_empty()).count();
    let separators =
        lines.iter().map(|line| line.matches(separator).count()).all_equal_value().ok();
    let is_ragged_unless_empty_cells_count =
        !lines.iter().map(filled).all_equal() && separators.is_some();
    let is_hashed_row = |line: &str| {
        let is_tight = line.starts_with('#') && !line.starts_with("# ");
        is_tight && Some(line.matches(separator).count()) == separators
    };
    CANDIDATES.contains(&separator)
        && (is_ragged_unless_empty_cells_count
            || lines.iter().any(|line| line.contains('"'))
            || text.lines().take(SAMPLED_LINES).any(is_hashed_row))
}

/// Whether each line is one word or one cell in quotes, and some are in quotes.
pub fn is_one_quoted_column(text: &str) -> bool {
    let lines = sample(text.lines());
    lines.iter().any(|line| line.starts_with('"'))
        && lines.iter().all(|line| cells(line.trim(), " ").count() == 1 && !line.contains('\t'))
}

fn sample<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let is_content = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with('#');
    lines.filter(is_content).take(SAMPLED_LINES).collect()
}

/// The cells of a line, leaving out what is in quotes.
fn cells<'a>(line: &'a str, separator: &'a str) -> impl Iterator<Item = &'a str> {
    let mut is_quoted = false;
    line.split(move |character| {
        is_quoted ^= character == '"';
        !is_quoted && separator.starts_with(character)
    })
}

fn separates(lines: &[&str], separator: &str) -> bool {
    let widths: Vec<usize> = lines.iter().map(|line| cells(line, separator).count()).collect();
    let usual = widths
        .iter()
        .filter(|&&width| width > 1)
        .counts()
        .into_iter()
        .map(|(&width, count)| (count, width))
        .max();
    let Some((count, width)) = usual else { return false };
    let header = widths.iter().take_while(|&&own| own != width).count();
    let starts_with_number = |cell: &str| cell.split_whitespace().next().is_some_and(is_number);
    match separator {
        // Tabs also line up columns that blanks separate.
        "\t" => {
            let is_gap = |cell: &str| cell.trim().is_empty();
            let gaps = |line: &str| cells(line.trim(), separator).any(is_gap);
            count == widths.len() - header && !gaps(lines[header])
        }
        // A comma is also a decimal mark, which no line of names has.
        "," => {
            let all_numbers = cells(lines[header], separator).all(|cell| is_number(cell.trim()));
            let has_names = !cells(lines[header], separator).skip(1).any(starts_with_number);
            let next = widths.get(header + 1).is_none_or(|&next| next > 1);
            let is_first = header == 0 && !all_numbers;
            (has_names || is_first) && next || header == 0 && all_numbers
        }
        _ => {
            2 * count > widths.len() - header
                || widths.get(header + 1).is_some_and(|&next| next > 1)
        }
    }
}
