//! CSV, as spreadsheets and scripts write it.

use csv::{ReaderBuilder, StringRecord, Trim};

use super::delimiter;
use super::grid::Grid;
use crate::text::quote;
use engine::context::Context;
use engine::error::{Result, refusal, refuse};

/// The names are looked for among this many rows.
const FIRST_ROWS: usize = 60;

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
    let mut reader = (ReaderBuilder::new().has_headers(false).flexible(true).trim(Trim::All))
        .delimiter(delimiter)
        .comment(Some(b'#'))
        .from_reader(text.as_bytes());
    let rows = reader.records().map(|row| row.map_err(|cause| refusal!(BadFile, "{cause}")));
    let mut rows = rows.filter(|row| !row.as_ref().is_ok_and(|row| filled(row) == 0));
    let mut first: Vec<StringRecord> = rows.by_ref().take(FIRST_ROWS).collect::<Result<_>>()?;
    let Some(header) = header(&first) else { refuse!(BadFile, "it holds no table") };

    let mut grid = Grid::default();
    (grid.dash_is_empty, grid.delimiter) = (true, Some(delimiter));
    let title = |row: StringRecord| {
        row.iter().filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(" ")
    };
    grid.title = first.drain(..header).map(title).collect();
    grid.names = first.remove(0).iter().map(str::to_owned).collect();
    let width = grid.names.len();
    let needed = width - grid.names.iter().rev().take_while(|name| name.is_empty()).count();
    for row in first.into_iter().map(Ok).chain(rows) {
        let row = row?;
        let line = line_of(text, &row);
        if row.len() < needed || row.iter().skip(width).any(|cell| !cell.is_empty()) {
            let (count, start) = (row.len(), quote(row[0].as_bytes()));
            refuse!(
                BadFile,
                "line {line}, which starts with {start}, has {count} cells for {needed} names"
            );
        }
        grid.push(context, line, row.iter().chain(std::iter::repeat("")).take(width))?;
    }
    Ok(grid)
}

fn filled(row: &StringRecord) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

/// The first row that is about as full as most of those that follow. The first of the names may be
/// missing, as above the index that pandas writes.
fn header(rows: &[StringRecord]) -> Option<usize> {
    let mut counts: Vec<usize> = rows.iter().map(filled).collect();
    counts.sort_unstable();
    let usual = *counts.get(counts.len() / 2)?;
    // A title fills one cell, or a few; and rows of data may be sparse, but names are not.
    let is_title = |(position, row): &(usize, &StringRecord)| {
        let own = filled(row) + usize::from(row[0].is_empty());
        let names_follow = rows[position + 1..].iter().any(|later| {
            filled(later) > own && later.iter().all(|cell| super::columns::number(cell).is_none())
        });
        names_follow && (own < usual || own == 1)
    };
    Some(rows.iter().enumerate().take_while(is_title).count())
}

/// The library gives the line after the previous row, before any empty lines and comments.
fn line_of(text: &str, row: &StringRecord) -> u64 {
    row.position().map_or(0, |position| {
        let rest = text.get(position.byte() as usize..).unwrap_or("").lines();
        position.line()
            + rest.take_while(|line| line.is_empty() || line.starts_with('#')).count() as u64
    })
}
