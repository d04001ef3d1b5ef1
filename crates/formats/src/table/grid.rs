//! The cells of a table, still as text.

use engine::context::Context;
use engine::error::{Result, first_few, refuse};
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
    pages: Vec<Page>,
}

/// Consecutive rows.
#[derive(Default)]
pub struct Page {
    pub text: String,
    /// Where each cell starts and ends in the text, as `[row][column]`.
    pub cells: Vec<[u32; 2]>,
    /// Each row's line in the file, from 1.
    pub lines: Vec<u64>,
}

/// A page is full with so many bytes of text.
pub const PAGE_BYTES: usize = 128 << 10;

impl Page {
    /// Each row's line, and its cell in this column of `width`.
    pub fn column(&self, column: usize, width: usize) -> impl Iterator<Item = (u64, &str)> + Clone {
        self.lines.iter().zip(self.cells.chunks_exact(width)).map(move |(&line, row)| {
            let [start, end] = row[column];
            (line, &self.text[start as usize..end as usize])
        })
    }
}

impl Grid {
    /// The caller gives one cell for each name.
    pub fn push<'a>(
        &mut self,
        context: &dyn Context,
        line: u64,
        cells: impl IntoIterator<Item = &'a str>,
    ) -> Result<()> {
        let is_full = |page: &Page| page.text.len().max(page.cells.len()) >= PAGE_BYTES;
        if self.pages.last().is_none_or(is_full) {
            context.check()?;
            self.pages.push(Page::default());
        }
        let last = self.pages.len() - 1;
        let page = &mut self.pages[last];
        for cell in cells {
            let start = page.text.len() as u32;
            page.text.push_str(cell);
            let Ok(end) = u32::try_from(page.text.len()) else {
                refuse!(LimitExceeded, "line {line} has more than 4 GiB of text");
            };
            page.cells.push([start, end]);
        }
        page.lines.push(line);
        Ok(())
    }

    /// Their rows have one cell for each name.
    pub fn extend(&mut self, pages: Vec<Page>) {
        self.pages.extend(pages);
    }

    pub fn row_count(&self) -> usize {
        self.pages.iter().map(|page| page.lines.len()).sum()
    }

    /// Each row's line, and its cell unless that is empty.
    pub fn column(&self, column: usize) -> impl Iterator<Item = (u64, Option<&str>)> + Clone {
        let cells = self.pages.iter().flat_map(move |page| page.column(column, self.names.len()));
        let is_empty = |cell: &str| cell.is_empty() || self.dash_is_empty && cell == "-";
        cells.map(move |(line, cell)| (line, Some(cell).filter(|cell| !is_empty(cell))))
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
