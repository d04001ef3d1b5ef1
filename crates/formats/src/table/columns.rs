//! Gives names and types to the cells of a grid.

use foldhash::{HashMap, HashSet};

use super::grid::{Grid, Kind};
use super::{GUARDED, Options};
use crate::text::{integer, quote, real};
use engine::compute::kernel;
use engine::concept::Table;
use engine::concept::table::{CELL, Cells, NODE, TableColumn};
use engine::context::Context;
use engine::error::{Error, Result, refusal, refuse, suggest};
use engine::ops::table;
use engine::warning::Code;

/// A finite real, with a decimal point or a decimal comma.
pub fn number(cell: &str) -> Option<f64> {
    let other_marks = || real(cell.replacen(',', ".", 1).replace('\u{2212}', "-"));
    let has_other_marks = || cell.contains([',', '\u{2212}']);
    real(cell).or_else(|| has_other_marks().then(other_marks)?).filter(|value| value.is_finite())
}

pub fn typed(context: &dyn Context, grid: &Grid, options: &Options) -> Result<Table> {
    if grid.names.is_empty() {
        refuse!(BadFile, "the table has no line of names");
    }
    table::admit(context, grid.row_count(), grid.names.len())?;
    let names = names(context, grid, options.rename_duplicates)?;
    let known = || names.iter().map(|(_, name)| name.as_str());
    if let Some(name) = options.text_columns.iter().find(|name| known().all(|own| own != *name)) {
        refuse!(UnknownComponent, "there is no column {name:?}. {}", suggest(name, known()));
    }
    let columns = kernel::run_tasks(context, names, |(position, name)| {
        let holds_names = [NODE, CELL].iter().any(|key| key.eq_ignore_ascii_case(&name));
        let kind = match grid.kinds.get(position) {
            _ if options.text_columns.contains(&name) => Some(Kind::Text(0)),
            None if holds_names => Some(Kind::Text(0)),
            given => given.copied(),
        };
        let cells =
            cells(grid, position, kind).map_err(|e| e.within(format_args!("column {name:?}")))?;
        Ok((position, TableColumn { name, cells }))
    })?;
    let reals = columns.iter().filter(|(_, column)| matches!(column.cells, Cells::Reals(_)));
    check_marks(grid, reals.clone().map(|&(position, _)| position))?;
    reals.for_each(|&(position, _)| warn_of_grouped_integers(context, grid, position));
    Table::new(grid.title.join("\n"), columns.into_iter().map(|(_, column)| column).collect())
}

/// The columns to keep, by position. One that has neither a name nor a cell is left out.
fn names(
    context: &dyn Context,
    grid: &Grid,
    rename_duplicates: bool,
) -> Result<Vec<(usize, String)>> {
    if grid.names.iter().all(|name| name.is_empty() || number(name).is_some()) {
        let first = quote(grid.names.join(" ").as_bytes());
        refuse!(BadFile, "its first line, {first}, holds numbers where the columns' names belong");
    }
    let (mut names, mut taken, mut copies) = (Vec::new(), HashSet::default(), HashMap::default());
    for (position, given) in grid.names.iter().enumerate() {
        context.limits().check_name(given)?;
        let mut name = unguarded(grid, given).to_owned();
        if name.is_empty() {
            if grid.column(position).all(|(_, cell)| cell.is_none()) {
                continue;
            }
            name = format!("COLUMN_{}", position + 1);
            context.warn(Code::ColumnRenamed, format!("a column has no name, and becomes {name}"));
        }
        while !taken.insert(name.clone()) {
            if !rename_duplicates {
                refuse!(
                    BadFile,
                    "two columns are named {name:?}. Have them renamed (RENOMME_PARA)."
                );
            }
            let copy: &mut usize = copies.entry(given).or_default();
            *copy += 1;
            name = format!("{given}_{copy}");
        }
        names.push((position, name));
    }
    Ok(names)
}

/// Without the apostrophe that keeps a spreadsheet from taking it as a formula.
fn unguarded<'a>(grid: &Grid, cell: &'a str) -> &'a str {
    let bare =
        cell.strip_prefix('\'').filter(|bare| bare.trim_start_matches(' ').starts_with(GUARDED));
    bare.filter(|_| grid.delimiter.is_some()).unwrap_or(cell)
}

fn cells(grid: &Grid, position: usize, kind: Option<Kind>) -> Result<Cells> {
    let column = || grid.column(position);
    let integers =
        || parse(column(), "an integer", |cell| integer(cell.as_bytes())).map(Cells::Integers);
    let reals = || parse(column(), "a finite number", number).map(Cells::Reals);
    let texts = || {
        Cells::Texts(column().map(|(_, cell)| Some(unguarded(grid, cell?).to_owned())).collect())
    };
    match kind {
        Some(Kind::Integer) => integers(),
        Some(Kind::Real) => reals(),
        Some(Kind::Text(_)) => Ok(texts()),
        None => integers().or_else(|_| reals()).or_else(|error| {
            // A stray word among numbers is more likely a mistake than a column of text.
            let filled = || column().filter_map(|(_, cell)| cell);
            if 2 * filled().filter_map(number).count() < filled().count() {
                return Ok(texts());
            }
            let advice = "like the other cells. If the column is text, list it in text_columns.";
            Err(Error { message: format!("{error}, {advice}"), ..error })
        }),
    }
}

fn parse<'a, T>(
    column: impl Iterator<Item = (u64, Option<&'a str>)>,
    expected: &str,
    read: impl Fn(&str) -> Option<T>,
) -> Result<Vec<Option<T>>> {
    let cell = |(line, cell): (u64, Option<&str>)| {
        let unread = |cell: &str| {
            refusal!(BadFile, "{} at line {line} is not {expected}", quote(cell.as_bytes()))
        };
        cell.map(|cell| read(cell).ok_or_else(|| unread(cell))).transpose()
    };
    column.map(cell).collect()
}

/// Refuses `1,234` or `1.234` where a spreadsheet may have meant a thousand and more: beside
/// numbers that have the other mark, or in quotes between commas.
fn check_marks(grid: &Grid, columns: impl Iterator<Item = usize> + Clone) -> Result<()> {
    let Some(delimiter) = grid.delimiter else { return Ok(()) };
    let cells = || {
        columns
            .clone()
            .flat_map(|at| grid.column(at))
            .filter_map(|(line, cell)| Some((line, cell?)))
    };
    if cells().all(|(_, cell)| !cell.contains(',')) {
        return Ok(());
    }
    for (mark, other) in [(',', '.'), ('.', ',')] {
        let may_group = |cell: &str| may_group(cell, mark);
        let is_decimal_elsewhere =
            || cells().any(|(_, cell)| cell.contains(mark) && !may_group(cell));
        let is_suspect = cells().any(|(_, cell)| cell.contains(other))
            || mark as u8 == delimiter && !is_decimal_elsewhere();
        if let Some((line, cell)) = cells().find(|(_, cell)| may_group(cell)).filter(|_| is_suspect)
        {
            refuse!(
                BadFile,
                "{cell:?} at line {line} is ambiguous: its {mark:?} may mark decimals or thousands. \
                 Save the file with one decimal mark and no thousands separator."
            );
        }
    }
    Ok(())
}

/// Whether `mark` stands where it would after the thousands of an integer.
fn may_group(cell: &str, mark: char) -> bool {
    cell.trim_start_matches(['-', '+']).split_once(mark).is_some_and(|(head, tail)| {
        let is_digits = tail.bytes().all(|byte| byte.is_ascii_digit());
        (1..=3).contains(&head.len()) && !head.starts_with('0') && tail.len() == 3 && is_digits
    })
}

/// Between commas, a point is a decimal mark. Elsewhere, `1.200` among integers may be 1200.
fn warn_of_grouped_integers(context: &dyn Context, grid: &Grid, position: usize) {
    let cells = || grid.column(position).filter_map(|(line, cell)| Some((line, cell?)));
    let is_integer = |cell: &str| integer(cell.as_bytes()).is_some();
    let is_grouped = |cell: &str| may_group(cell, '.') || may_group(cell, ',');
    if grid.delimiter.is_some_and(|delimiter| delimiter != b',')
        && cells().all(|(_, cell)| is_integer(cell) || is_grouped(cell))
        && cells().any(|(_, cell)| is_integer(cell))
        && let Some((line, cell)) = cells().find(|(_, cell)| is_grouped(cell))
    {
        let message = format!("{cell:?} at line {line} is read with decimals, not with thousands");
        context.warn(Code::AmbiguousNumber, message);
    }
}
