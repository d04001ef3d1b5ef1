//! Gives names and types to the cells of a grid.

use foldhash::{HashMap, HashSet};

use super::grid::{Grid, Kind};
use super::number::{is_error_value, is_nan, is_number, resembles_number};
use super::reals::{self, Survey};
use super::{GUARDED, Options};
use crate::text::{integer, quote};
use engine::compute::kernel;
use engine::concept::Table;
use engine::concept::table::{CELL, Cells, NODE, TableColumn};
use engine::context::Context;
use engine::error::{Error, Result, refusal, refuse, suggest};
use engine::ops::table;
use engine::warning::Code;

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
    // `nan` is how programs write a real that is missing. Where there is no real, it is a stray word.
    let is_real = |cell: &str| integer(cell.as_bytes()).is_none() && is_number(cell);
    let has_reals = |position| grid.column(position).any(|(_, cell)| cell.is_some_and(is_real));
    let is_gap: fn(&str) -> bool = match options.holds_reals || (0..grid.names.len()).any(has_reals)
    {
        true => |cell| is_error_value(cell) || is_nan(cell),
        false => is_error_value,
    };
    let columns = kernel::run_tasks(context, names, |(position, name)| {
        let holds_names = [NODE, CELL].iter().any(|key| key.eq_ignore_ascii_case(&name));
        let kind = match grid.kinds.get(position) {
            _ if options.text_columns.contains(&name) => Some(Kind::Text(0)),
            None if holds_names => Some(Kind::Text(0)),
            given => given.copied(),
        };
        let read = cells(grid, position, kind, is_gap);
        let (cells, survey) =
            read.map_err(|error| error.within(format_args!("column {name:?}")))?;
        Ok(Column { position, name, cells, survey, is_inferred: kind.is_none() })
    })?;
    let surveys: Vec<_> = columns.iter().map(|it| (it.name.as_str(), &it.survey)).collect();
    reals::judge(context, grid, &surveys)?;
    for column in &columns {
        column.warn_of_losses(context, grid);
    }
    if grid.kinds.is_empty() {
        warn_of_lost_rows(context, grid, &columns);
    }
    let columns = columns.into_iter().map(|it| TableColumn { name: it.name, cells: it.cells });
    Table::new(grid.title.join("\n"), columns.collect())
}

struct Column<'a> {
    /// Among the grid's columns.
    position: usize,
    name: String,
    cells: Cells,
    /// Empty unless it holds reals.
    survey: Survey<'a>,
    /// Whether its cells gave its type.
    is_inferred: bool,
}

impl Column<'_> {
    fn holds_numbers(&self) -> bool {
        !matches!(self.cells, Cells::Texts(_))
            && (0..self.cells.len()).any(|row| self.cells.is_filled(row))
    }

    /// Of what its type keeps out of it.
    fn warn_of_losses(&self, context: &dyn Context, grid: &Grid) {
        let filled = || grid.column(self.position).filter_map(|(line, cell)| Some((line, cell?)));
        let warn_of_first = |code: Code, test: fn(&str) -> bool, what: &str| {
            if let Some((line, cell)) = filled().find(|(_, cell)| test(cell)) {
                let (name, cell) = (&self.name, quote(cell.as_bytes()));
                context.warn(code, format!("column {name:?}: {cell} at line {line} {what}"));
            }
        };
        if let Cells::Texts(_) = self.cells {
            let resembling = || filled().filter(|(_, cell)| resembles_number(cell)).count();
            if self.is_inferred && 2 * resembling() >= filled().count() {
                let what = "is no plain number, so the column is text. \
                            Save it as plain numbers, or list it in text_columns.";
                warn_of_first(Code::NumbersAsText, |cell| !is_number(cell), what);
            }
            return;
        }
        if !(0..self.cells.len()).all(|row| self.cells.is_filled(row)) {
            let what = "is a spreadsheet's error: it is left empty, like any others";
            warn_of_first(Code::NonFiniteValues, is_error_value, what);
            let what = "is no number: it is left empty, like any others";
            warn_of_first(Code::NonFiniteValues, is_nan, what);
        }
        if self.is_inferred && matches!(self.cells, Cells::Integers(_)) {
            let what = "loses its leading zeros. If the column is text, list it in text_columns.";
            warn_of_first(Code::DigitsLost, |cell| cell.len() > 1 && cell.starts_with('0'), what);
        }
    }
}

/// Only numbers tell the rows from the names and the title.
fn warn_of_lost_rows(context: &dyn Context, grid: &Grid, columns: &[Column]) {
    let numeric = columns.iter().filter(|column| column.holds_numbers());
    let names: Vec<&str> = numeric.map(|column| grid.names[column.position].as_str()).collect();
    let is_value = |name: &&str| name.is_empty() || *name == "-" || is_number(name);
    let first = quote(grid.names.join(" ").as_bytes());
    if names.iter().any(|name| is_number(name)) && names.iter().all(is_value) {
        let message = format!(
            "{first} gives the names, though it looks like a row. If it is one, put names above it."
        );
        context.warn(Code::AmbiguousRow, message);
    } else if names.is_empty() && grid.is_title_guessed {
        let message = format!(
            "{first} gives the names, and what is above it is the title, as it has another number \
             of cells. If not, give the separator."
        );
        context.warn(Code::AmbiguousRow, message);
    }
}

/// The columns to keep, by position. One that has neither a name nor a cell is left out.
fn names(
    context: &dyn Context,
    grid: &Grid,
    rename_duplicates: bool,
) -> Result<Vec<(usize, String)>> {
    if grid.names.iter().all(|name| name.is_empty() || is_number(name)) {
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
    bare.filter(|_| grid.is_csv).unwrap_or(cell)
}

fn cells(
    grid: &Grid,
    position: usize,
    kind: Option<Kind>,
    is_gap: fn(&str) -> bool,
) -> Result<(Cells, Survey<'_>)> {
    let integers = || integers(grid, position, is_gap).map(|cells| (cells, Survey::default()));
    let reals =
        || reals::read(grid, position, is_gap).map(|(reals, survey)| (Cells::Reals(reals), survey));
    let texts = || {
        let texts = grid.column(position).map(|(_, cell)| Some(unguarded(grid, cell?).to_owned()));
        (Cells::Texts(texts.collect()), Survey::default())
    };
    match kind {
        Some(Kind::Integer) => integers(),
        Some(Kind::Real) => reals(),
        Some(Kind::Text(_)) => Ok(texts()),
        None => integers().or_else(|_| reals()).or_else(|error| {
            // A stray word among numbers is more likely a mistake than a column of text.
            let filled = || grid.column(position).filter_map(|(_, cell)| cell);
            if 2 * filled().filter(|cell| is_number(cell)).count() < filled().count() {
                return Ok(texts());
            }
            let advice = "like the other cells. If the column is text, list it in text_columns.";
            Err(Error { message: format!("{error}, {advice}"), ..error })
        }),
    }
}

/// The cells that `is_gap` picks are left empty.
fn integers(grid: &Grid, position: usize, is_gap: fn(&str) -> bool) -> Result<Cells> {
    let read = |(line, cell): (u64, Option<&str>)| {
        let Some(cell) = cell.filter(|cell| !is_gap(cell)) else { return Ok(None) };
        integer(cell.as_bytes()).map(Some).ok_or_else(|| {
            refusal!(BadFile, "{} at line {line} is not an integer", quote(cell.as_bytes()))
        })
    };
    grid.column(position).map(read).collect::<Result<_>>().map(Cells::Integers)
}
