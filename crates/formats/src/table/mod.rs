//! Tables as CSV, and in code_aster's three formats.
//!
//! A reader cuts the text into a [`Grid`](grid::Grid) of cells, and `columns` gives them types.

mod columns;
mod csv_lines;
mod delimited;
mod grid;
mod header;
mod lines;
pub(crate) mod number;
mod plain_rows;
mod reals;
mod sniff;
#[cfg(test)]
mod tests;
mod write;

pub use write::{Rounding, Style, write};

use engine::concept::Table;
use engine::context::Context;
use engine::error::{Result, refuse};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Csv,
    /// Names, types and rows, between two marks.
    Aster,
    /// Names and rows, with comments and with `-` for an empty cell.
    Plain,
    /// Names and rows alone.
    Free,
}

#[derive(Default)]
pub struct Options<'a> {
    /// If it is not given, the text tells; and likewise for the separator.
    pub format: Option<Format>,
    /// A space stands for any blanks.
    pub separator: Option<&'a str>,
    /// Which of the text's tables to read, from 1.
    pub number: Option<usize>,
    pub text_columns: &'a [String],
    pub rename_duplicates: bool,
    /// Whether its numbers are known to be reals, though all may be whole.
    pub holds_reals: bool,
}

/// What makes a spreadsheet take a cell as a formula, or a reader take a line as a comment. In CSV,
/// a text that starts with one of these gets an apostrophe in front.
const GUARDED: [char; 8] = ['=', '+', '-', '@', '\t', '\r', '#', '\''];

pub fn read(context: &dyn Context, text: &str, options: &Options) -> Result<Table> {
    // A cell may be two bytes of text, and takes an offset besides its bytes.
    context.reserve(5 * text.len() as u64)?;
    let (declared, text) = sniff::declared_separator(text);
    let has_marks =
        || text.contains('#') && text.lines().any(|line| lines::is_mark(line, lines::START));
    let format = options.format.or_else(|| has_marks().then_some(Format::Aster));
    let separator = options.separator.or(declared).or_else(|| sniff::separator(text, format));
    let grid = match (format, separator) {
        (Some(Format::Aster), _) => lines::read_marked(context, text, separator, options.number)?,
        (Some(Format::Csv), _) => delimited::read(context, text, separator, options.number)?,
        // One who names a separator but no format may mean code_aster's rules, or a spreadsheet's.
        (None, Some(found)) if options.separator.is_none() || sniff::is_csv(text, found) => {
            delimited::read(context, text, separator, options.number)?
        }
        (None, None) if sniff::is_one_quoted_column(text) => {
            delimited::read(context, text, None, options.number)?
        }
        (format, _) => {
            let is_plain = format != Some(Format::Free);
            lines::read_unmarked(context, text, separator, options.number, is_plain)?
        }
    };
    columns::typed(context, &grid, options)
}

/// A separator as the CSV library takes it.
fn delimiter(separator: &str) -> Result<u8> {
    match separator.as_bytes() {
        &[byte] if !b"\"\n\r".contains(&byte) => Ok(byte),
        _ => refuse!(InvalidArgument, "{separator:?} cannot separate the cells of a CSV file"),
    }
}
