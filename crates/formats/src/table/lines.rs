//! code_aster's table files, which have one row a line and no quotes.

use super::grid::{Grid, Kind, warn_of_comments};
use super::number::{is_error_value, is_number};
use crate::text::quote;
use engine::context::Context;
use engine::error::{Result, refusal, refuse};
use engine::warning::Code;

pub const START: &str = "DEBUT_TABLE";
pub const END: &str = "FIN_TABLE";
pub const TITLE: &str = "TITRE";

/// What follows a mark on its line. code_aster itself sometimes doubles the `#`.
fn after_mark<'a>(line: &'a str, mark: &str) -> Option<&'a str> {
    let line = line.trim_start().strip_prefix('#')?.trim_start_matches('#');
    let (word, rest) = line.split_at_checked(mark.len())?;
    word.eq_ignore_ascii_case(mark).then(|| rest.trim())
}

pub fn is_mark(line: &str, mark: &str) -> bool {
    after_mark(line, mark).is_some()
}

/// A run of separators counts as one, unless the line has `width` cells only if each one counts.
fn split<'a>(line: &'a str, separator: Option<&str>, width: usize, cells: &mut Vec<&'a str>) {
    cells.clear();
    match separator.filter(|&separator| separator != " ") {
        None => {
            // A no-break space is inside a number if the line has its cells without it.
            cells.extend(line.split_ascii_whitespace().map(str::trim).filter(|it| !it.is_empty()));
            if cells.len() != width {
                cells.clear();
                cells.extend(line.split_whitespace());
            }
        }
        Some(separator) => {
            cells.extend(line.split(separator).map(str::trim));
            if cells.len() != width || cells.iter().all(|cell| cell.is_empty()) {
                cells.retain(|cell| !cell.is_empty());
            }
        }
    }
}

/// Whether a line, cut into `cells`, is a comment. A spreadsheet's `#N/A` may start a row.
fn is_comment(line: &str, cells: &[&str], width: usize) -> bool {
    let is_row = cells.len() == width && cells.first().is_some_and(|cell| is_error_value(cell));
    line.trim_start().starts_with('#') && !is_row
}

/// Whether a comment has the cells of a row, with or without its `#`.
fn resembles_row(cells: &[&str], width: usize) -> bool {
    let Some((first, others)) = cells.split_first() else { return false };
    let bare = first.trim_start_matches('#').trim_start();
    let has_width = cells.len() == width || bare.is_empty() && others.len() == width;
    let is_label = width == 1 && bare.contains(char::is_alphanumeric);
    has_width && (is_label || is_number(bare) || others.iter().any(|cell| is_number(cell)))
}

fn owned(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|&cell| cell.to_owned()).collect()
}

fn warn_of_other_tables(context: &dyn Context, asked: Option<usize>, count: usize) {
    if asked.is_none() && count > 1 {
        let message = format!("the file holds {count} tables: only the first is read (NUME_TABLE)");
        context.warn(Code::SeveralTables, message);
    }
}

/// A table between two marks, with a line of types under its names.
pub fn read_marked(
    context: &dyn Context,
    text: &str,
    separator: Option<&str>,
    asked: Option<usize>,
) -> Result<Grid> {
    let lines = || (1u64..).zip(text.lines());
    let starts: Vec<u64> =
        lines().filter(|(_, line)| is_mark(line, START)).map(|(number, _)| number).collect();
    let wanted = asked.unwrap_or(1);
    let Some(&start) = starts.get(wanted - 1) else {
        refuse!(BadFile, "it has {} lines #{START}, so there is no table {wanted}", starts.len());
    };
    warn_of_other_tables(context, asked, starts.len());
    let (mut grid, mut cells) = (Grid::default(), Vec::new());
    grid.dash_is_empty = true;
    let mut skipped = Vec::new();
    for (number, line) in lines().skip(start as usize).take_while(|(_, line)| !is_mark(line, START))
    {
        if is_mark(line, END) {
            warn_of_comments(context, &skipped);
            return Ok(grid);
        } else if let Some(title) = after_mark(line, TITLE) {
            grid.title.push(title.to_owned());
            continue;
        }
        split(line, separator, grid.names.len(), &mut cells);
        if cells.is_empty() || is_comment(line, &cells, grid.names.len()) {
            skipped.extend(resembles_row(&cells, grid.names.len()).then_some(number));
            continue;
        }
        if grid.names.is_empty() {
            grid.names = owned(&cells);
            continue;
        }
        if cells.len() != grid.names.len() {
            cells = split_padded(line, &grid.kinds).ok_or_else(|| {
                refusal!(
                    BadFile,
                    "line {number} has {} cells for {} names",
                    cells.len(),
                    grid.names.len()
                )
            })?;
        }
        if grid.kinds.is_empty() {
            let kinds = cells.iter().map(|cell| kind(cell)).collect::<Result<_>>();
            grid.kinds = kinds.map_err(|error| error.within(format_args!("line {number}")))?;
        } else {
            grid.push(context, number, cells.iter().copied())?;
        }
    }
    refuse!(BadFile, "the table that starts at line {start} has no #{END}: it may be cut off")
}

fn kind(word: &str) -> Result<Kind> {
    let width = word.strip_prefix(['K', 'k']).and_then(|width| width.parse().ok());
    match (word, width) {
        ("I" | "i", _) => Ok(Kind::Integer),
        ("R" | "r", _) => Ok(Kind::Real),
        (_, Some(width)) => Ok(Kind::Text(width)),
        _ => {
            refuse!(BadFile, "{} is not a type of column: I, R, K8, K16...", quote(word.as_bytes()))
        }
    }
}

/// The cells of a line whose texts hold blanks, which needs them padded to their width.
fn split_padded<'a>(mut line: &'a str, kinds: &[Kind]) -> Option<Vec<&'a str>> {
    let mut cells = Vec::new();
    for kind in kinds {
        line = line.trim_start();
        let end = match *kind {
            Kind::Text(width) => line.char_indices().nth(width).map(|(end, _)| end),
            _ => line.find(char::is_whitespace),
        };
        let cell;
        (cell, line) = line.split_at(end.unwrap_or(line.len()));
        if cell.is_empty() || line.starts_with(|next: char| !next.is_whitespace()) {
            return None;
        }
        cells.push(cell.trim_end());
    }
    (!cells.is_empty() && line.trim().is_empty()).then_some(cells)
}

/// Names and rows. A line with fewer cells than the one before starts the next table, and a line
/// that has no row under it is a title.
pub fn read_unmarked(
    context: &dyn Context,
    text: &str,
    separator: Option<&str>,
    asked: Option<usize>,
    is_plain: bool,
) -> Result<Grid> {
    let wanted = asked.unwrap_or(1);
    let (mut grid, mut cells) = (Grid::default(), Vec::new());
    grid.dash_is_empty = is_plain;
    grid.separator = separator.and_then(|separator| separator.trim_matches(' ').chars().next());
    let mut skipped = Vec::new();
    // Of the table being passed: its number, its width, and whether it has rows yet.
    let (mut table, mut width, mut has_rows) = (1, 0, false);
    for (number, line) in (1u64..).zip(text.lines()) {
        split(line, separator, width, &mut cells);
        if cells.is_empty() || is_plain && is_comment(line, &cells, width) {
            skipped.extend((table == wanted && resembles_row(&cells, width)).then_some(number));
            continue;
        }
        let count = cells.len();
        if count == width {
            has_rows = true;
            if table == wanted {
                grid.push(context, number, cells.iter().copied())?;
            }
            continue;
        }
        let has_numbers = cells.iter().any(|cell| is_number(cell));
        if table == wanted && (has_rows && count > width || !has_rows && width > 1 && has_numbers) {
            refuse!(BadFile, "line {number} has {count} cells for {width} names");
        }
        if table == wanted && has_rows && (has_numbers || asked.is_none()) {
            let message = format!(
                "line {number} has {count} cells, not {width}, so it starts another table \
                 (NUME_TABLE): nothing is read from there on"
            );
            context.warn(Code::SeveralTables, message);
        }
        table += usize::from(has_rows);
        if table > wanted {
            break;
        }
        if table == wanted {
            let above = std::mem::replace(&mut grid.names, owned(&cells));
            grid.title.extend((!above.is_empty()).then(|| above.join(" ")));
        }
        (width, has_rows) = (count, false);
    }
    if grid.names.is_empty() {
        refuse!(BadFile, "it holds no table {wanted}");
    }
    warn_of_comments(context, &skipped);
    grid.is_title_guessed = !grid.title.is_empty();
    Ok(grid)
}
