//! The cells of a table, still as text.

use csv::StringRecord;

use engine::context::Context;
use engine::error::{Result, first_few};
use engine::warning::Code;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Integer,
    Real,
    /// With the width that its cells may be padded to.
    Text(usize),
}

#[derive(Default)]
pub struct Grid {
    pub title: Vec<String>,
    pub names: Vec<String>,
    /// One a column if the file gives them, and else none.
    pub kinds: Vec<Kind>,
    /// Whether a lone `-` is an empty cell.
    pub dash_is_empty: bool,
    pub is_csv: bool,
    /// `None` for blanks, and where there is one column.
    pub separator: Option<char>,
    /// Whether lines became the title only for having another width than the rows.
    pub is_title_guessed: bool,
    /// `[row][column]`.
    cells: StringRecord,
    /// Each row's line in the file, from 1.
    lines: Vec<u64>,
}

impl Grid {
    /// The caller gives one cell for each name.
    pub fn push<'a>(
        &mut self,
        context: &dyn Context,
        line: u64,
        cells: impl IntoIterator<Item = &'a str>,
    ) -> Result<()> {
        cells.into_iter().for_each(|cell| self.cells.push_field(cell));
        self.lines.push(line);
        if self.lines.len().is_multiple_of(16_384) {
            context.check()?;
        }
        Ok(())
    }

    pub fn row_count(&self) -> usize {
        self.lines.len()
    }

    /// Each row's line, and its cell unless that is empty.
    pub fn column(&self, column: usize) -> impl Iterator<Item = (u64, Option<&str>)> + Clone {
        self.lines.iter().enumerate().map(move |(row, &line)| {
            let cell = &self.cells[row * self.names.len() + column];
            (
                line,
                Some(cell).filter(|&cell| !(cell.is_empty() || self.dash_is_empty && cell == "-")),
            )
        })
    }
}

/// `lines` are the comments that could be rows or names.
pub fn warn_of_comments(context: &dyn Context, lines: &[u64]) {
    if !lines.is_empty() {
        let message = format!(
            "line {}: it looks like a row, but starts with #, and is skipped as a comment. \
             To keep it, remove the # or, in CSV, put its first cell in quotes.",
            first_few(lines)
        );
        context.warn(Code::LinesSkipped, message);
    }
}
