//! CSV, as spreadsheets and scripts write it.

use super::csv_lines::{Line, Lines};
use super::grid::{Grid, warn_of_comments};
use super::number::{is_error_value, is_number};
use super::{delimiter, header, plain_rows};
use crate::text::quote;
use engine::context::Context;
use engine::error::{Result, first_few, refuse};
use engine::warning::Code;

/// The names are looked for among this many rows, and they show which columns hold numbers.
const FIRST_ROWS: usize = 60;
/// Likewise, with the comments among them.
const FIRST_LINES: usize = 100_000;

/// Comments and empty rows are skipped, and short rows above the names are the title.
pub fn read(
    context: &dyn Context,
    text: &str,
    separator: Option<&str>,
    number: Option<usize>,
) -> Result<Grid> {
    if let Some(number) = number.filter(|&number| number > 1) {
        refuse!(BadFile, "a CSV file holds one table, so there is no table {number}");
    }
    // With one column, a comma can only be a decimal mark.
    let delimiter = separator.map_or(Ok(b';'), delimiter)?;
    // `""` is how a table of one column has an empty cell.
    let is_empty = |line: &Line| line.filled() == 0 && (separator.is_some() || line.text != "\"\"");
    let is_kept = |line: &Result<Line>| !line.as_ref().is_ok_and(is_empty);
    let mut lines = Lines::new(text, delimiter);
    let mut first = first_lines(lines.by_ref().filter(is_kept))?;

    let mut grid = Grid::default();
    grid.dash_is_empty = true;
    grid.is_csv = true;
    grid.separator = separator.map(|_| char::from(delimiter));
    let header_length = header::read(context, &first, &mut grid)?;
    first.drain(..header_length);
    let shape = Shape::new(&grid.names, &first);
    let (mut skipped, mut kept, mut merged) = (Vec::new(), Vec::new(), Vec::new());
    let plain = plain_rows::read(context, lines.rest(), delimiter, grid.names.len())?;
    let others = plain.is_none().then(|| lines.filter(is_kept));
    for line in first.into_iter().map(Ok).chain(others.into_iter().flatten()) {
        let line = line?;
        let cells = || line.cells.iter();
        if line.has_hash() {
            context.check()?;
            match shape.classify(&line) {
                Hashed::Row => {}
                Hashed::LikelyRow => kept.push(line.number),
                Hashed::LikelyComment => {
                    skipped.push(line.number);
                    continue;
                }
                Hashed::Comment => continue,
            }
        }
        if !shape.has_width(cells()) {
            let (count, start) = (line.cells.len(), quote(line.cells[0].as_bytes()));
            let (number, needed) = (line.number, shape.needed);
            refuse!(
                BadFile,
                "line {number}, which starts with {start}, has {count} cells for {needed} names"
            );
        }
        let is_row = |part: &str| shape.fits(part.split(char::from(delimiter)).map(str::trim));
        if line.text.contains('\n') && line.text.lines().all(is_row) {
            merged.push(line.number);
        }
        let width = grid.names.len();
        grid.push(context, line.number, cells().chain(std::iter::repeat("")).take(width))?;
    }
    grid.extend(plain.unwrap_or_default());
    warn_of_comments(context, &skipped);
    let warn = |lines: &[u64], what: &str| {
        if !lines.is_empty() {
            context.warn(Code::AmbiguousRow, format!("line {}: {what}", first_few(lines)));
        }
    };
    warn(&kept, "it starts with #, but is read as a row. In a comment, put a blank after the #.");
    warn(&merged, "a quote joins it with the next lines into one row, though each looks like one.");
    Ok(grid)
}

fn first_lines<'a>(lines: impl Iterator<Item = Result<Line<'a>>>) -> Result<Vec<Line<'a>>> {
    let (mut first, mut rows) = (Vec::new(), 0);
    for line in lines.take(FIRST_LINES) {
        let line = line?;
        rows += usize::from(!line.has_hash());
        first.push(line);
        if rows == FIRST_ROWS {
            break;
        }
    }
    Ok(first)
}

/// What a line that starts with `#` is, under the names.
enum Hashed {
    Row,
    LikelyRow,
    LikelyComment,
    Comment,
}

/// What the rows of a table look like.
struct Shape {
    /// The columns up to the last that has a name.
    needed: usize,
    /// One a column.
    holds_numbers: Vec<bool>,
}

impl Shape {
    fn new(names: &[String], lines: &[Line]) -> Self {
        let rows: Vec<&Line> = lines.iter().filter(|line| !line.has_hash()).collect();
        let holds_numbers = |column: usize| {
            let cells = || rows.iter().filter_map(move |row| row.cells.get(column));
            cells().any(is_number) && cells().all(suits_numbers)
        };
        Self {
            needed: names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1),
            holds_numbers: (0..names.len()).map(holds_numbers).collect(),
        }
    }

    fn has_width<'a>(&self, cells: impl Iterator<Item = &'a str>) -> bool {
        let mut count = 0;
        for cell in cells {
            count += 1;
            if count > self.holds_numbers.len() && !cell.is_empty() {
                return false;
            }
        }
        count >= self.needed
    }

    /// Whether the cells would make a row, with numbers where the other rows have them.
    fn fits<'a>(&self, cells: impl Iterator<Item = &'a str> + Clone) -> bool {
        let mut pairs = cells.clone().zip(&self.holds_numbers);
        self.has_width(cells) && pairs.all(|(cell, numbers)| !numbers || suits_numbers(cell))
    }

    fn classify(&self, line: &Line) -> Hashed {
        let cells: Vec<&str> = line.cells.iter().collect();
        // A spreadsheet pads a comment with empty cells.
        let is_alone = line.filled() == 1 && self.needed > 1;
        let fits = self.fits(cells.iter().copied());
        if is_error_value(cells[0]) && self.has_width(cells.iter().copied()) {
            return Hashed::Row;
        } else if fits && !is_alone && line.has_tight_hash() {
            return Hashed::LikelyRow;
        }
        let mut bare = cells;
        bare[0] = bare[0].trim_start_matches('#').trim_start();
        let has_values = bare.iter().any(|cell| is_number(cell)) || is_error_value(&line.cells[0]);
        let is_full = line.filled() > 1 && self.fits(bare.iter().copied());
        if has_values || is_full { Hashed::LikelyComment } else { Hashed::Comment }
    }
}

fn suits_numbers(cell: &str) -> bool {
    cell.is_empty() || cell == "-" || is_number(cell) || is_error_value(cell)
}
