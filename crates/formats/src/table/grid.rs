//! The cells of a table, still as text.

use csv::StringRecord;

use engine::context::Context;
use engine::error::Result;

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
    /// The separator, if a spreadsheet may have written the cells.
    pub delimiter: Option<u8>,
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
