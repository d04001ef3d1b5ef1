//! Keeps some rows and columns of a table (code_aster: FILTRE, TRI and NOM_PARA).

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use regex_lite::Regex;

use super::admit;
use super::create::List;
use crate::concept::result::Tolerance;
use crate::concept::table::{Cells, TableColumn};
use crate::concept::{ByName, Table};
use crate::context::Context;
use crate::error::{Result, refusal, refuse};
use crate::tasks;
use crate::warning::Code;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Empty,
    Filled,
    Maximum,
    Minimum,
    MaximumMagnitude,
    MinimumMagnitude,
    Matches,
}

#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Number(f64),
    Text(&'a str),
}

pub struct Condition<'a> {
    pub column: &'a str,
    pub test: Test,
    pub operand: Option<Operand<'a>>,
    /// For the equality of reals.
    pub tolerance: Tolerance,
}

pub struct View<'a> {
    pub conditions: Vec<Condition<'a>>,
    pub sort_by: &'a [String],
    pub descending: bool,
    pub empty_first: bool,
    /// All of them if it is empty.
    pub columns: &'a [String],
    /// Old and new.
    pub new_names: Vec<(&'a str, &'a str)>,
    pub drop_empty: bool,
    /// New columns, with one value or none.
    pub constants: Vec<List<'a>>,
}

pub fn filter(context: &dyn Context, table: &Table, view: &View) -> Result<Table> {
    let named = |names: &[String]| -> Result<Vec<&TableColumn>> {
        names.iter().map(|name| table.column(name)).collect()
    };
    let mut rows: Vec<usize> = (0..table.row_count()).collect();
    for condition in &view.conditions {
        context.check()?;
        let kept = condition.apply(context, table.column(condition.column)?, &mut rows);
        kept.map_err(|error| error.within(format_args!("the condition on {}", condition.column)))?;
    }
    if rows.is_empty() && table.row_count() > 0 {
        context.warn(Code::EmptyTable, "no row of the table meets the conditions");
    }
    if view.descending && view.sort_by.is_empty() {
        refuse!(InvalidArgument, "a descending order needs columns to sort by");
    }
    if view.empty_first && view.sort_by.is_empty() {
        refuse!(InvalidArgument, "empty_first needs columns to sort by");
    }
    let keys = named(view.sort_by)?;
    tasks::sort_by(&mut rows, |&a, &b| {
        let mut orders = keys.iter().map(|key| compare(&key.cells, a, b, view));
        orders.find(|order| order.is_ne()).unwrap_or(a.cmp(&b))
    });
    let constants = constants(context, table, &view.constants)?;
    let listed = |name: &String| constants.find(name).map_or_else(|| table.column(name), Ok);
    let mut kept: Vec<&TableColumn> = match view.columns {
        [] => table.columns.iter().chain(constants.iter()).collect(),
        names => names.iter().map(listed).collect::<Result<_>>()?,
    };
    let shown: HashSet<&str> = kept.iter().map(|column| column.name.as_str()).collect();
    if let Some(idle) = constants.iter().find(|own| !shown.contains(own.name.as_str())) {
        refuse!(InvalidArgument, "the constant {} is not a kept column", idle.name);
    }
    let new_names = new_names(context, table, &kept, &view.new_names)?;
    if view.drop_empty {
        rows.retain(|&row| kept.iter().any(|column| column.cells.is_filled(row)));
    }
    if view.drop_empty && !rows.is_empty() {
        kept.retain(|column| rows.iter().any(|&row| column.cells.is_filled(row)));
    }
    admit(context, rows.len(), kept.len())?;
    let pick = |from: &TableColumn| {
        let name = new_names.get(from.name.as_str()).copied().unwrap_or(&from.name);
        TableColumn { name: name.to_owned(), cells: from.cells.pick(&rows) }
    };
    Table::new(table.title.clone(), kept.into_iter().map(pick).collect())
}

/// Each has as many rows as the table.
fn constants(context: &dyn Context, table: &Table, lists: &[List]) -> Result<ByName<TableColumn>> {
    admit(context, table.row_count(), lists.len())?;
    let (first_row, mut columns) = (vec![0; table.row_count()], Vec::new());
    let mut taken: HashSet<&str> = table.columns.iter().map(|own| own.name.as_str()).collect();
    for list in lists {
        let name = list.name;
        context.limits().check_name(name)?;
        if !taken.insert(name) {
            refuse!(InvalidArgument { Component: name }, "the table already has a column {name:?}");
        }
        if list.height() > 1 || !list.rows.is_empty() {
            refuse!(InvalidArgument, "the constant {name} takes one value or none, and no rows");
        }
        let cells = match list.cells()? {
            none if none.is_empty() => Cells::Reals(vec![None; table.row_count()]),
            one => one.pick(&first_row),
        };
        columns.push(TableColumn { name: name.to_owned(), cells });
    }
    Ok(columns.into())
}

/// The name that each kept column gets, by the one that it has.
fn new_names<'a>(
    context: &dyn Context,
    table: &Table,
    kept: &[&'a TableColumn],
    renamed: &[(&str, &'a str)],
) -> Result<HashMap<&'a str, &'a str>> {
    let mut names: HashMap<&str, &str> =
        kept.iter().map(|column| (&column.name[..], &column.name[..])).collect();
    for &(old, new) in renamed {
        context.check()?;
        context.limits().check_name(new)?;
        let Some(name) = names.get_mut(table.column(old)?.name.as_str()) else {
            refuse!(InvalidArgument, "{old} is given a new name, but is not a kept column");
        };
        *name = new;
    }
    Ok(names)
}

/// Where empty cells go does not depend on the order.
fn compare(cells: &Cells, a: usize, b: usize, view: &View) -> Ordering {
    let order = match cells {
        Cells::Integers(cells) => cells[a].cmp(&cells[b]),
        Cells::Reals(cells) => cells[a].partial_cmp(&cells[b]).unwrap_or(Ordering::Equal),
        Cells::Texts(cells) => cells[a].cmp(&cells[b]),
    };
    let comes_later = |row: usize| cells.is_filled(row) == view.empty_first;
    comes_later(a).cmp(&comes_later(b)).then(if view.descending { order.reverse() } else { order })
}

fn keep_matches(
    context: &dyn Context,
    cells: &Cells,
    pattern: &str,
    rows: &mut Vec<usize>,
) -> Result<()> {
    let Cells::Texts(texts) = cells else {
        refuse!(TypeMismatch, "the column holds numbers, not text");
    };
    let regex = Regex::new(pattern)
        .map_err(|error| refusal!(InvalidArgument, "bad regular expression: {error}"))?;
    for row in std::mem::take(rows) {
        context.check()?;
        if texts[row].as_ref().is_some_and(|text| regex.is_match(text)) {
            rows.push(row);
        }
    }
    Ok(())
}

impl Condition<'_> {
    fn apply(
        &self,
        context: &dyn Context,
        column: &TableColumn,
        rows: &mut Vec<usize>,
    ) -> Result<()> {
        let cells = &column.cells;
        let score: fn(f64) -> f64 = match (self.test, self.operand) {
            (Test::Empty | Test::Filled, None) => {
                rows.retain(|&row| cells.is_filled(row) == (self.test == Test::Filled));
                return Ok(());
            }
            (Test::Matches, Some(Operand::Text(pattern))) => {
                return keep_matches(context, cells, pattern, rows);
            }
            (Test::Matches, _) => refuse!(InvalidArgument, "a match needs a regular expression"),
            (Test::Maximum, None) => |value| value,
            (Test::Minimum, None) => |value| -value,
            (Test::MaximumMagnitude, None) => f64::abs,
            (Test::MinimumMagnitude, None) => |value| -value.abs(),
            (_, None) => refuse!(InvalidArgument, "a comparison needs a number or a text"),
            (_, Some(operand)) => return self.compare(column, operand, rows),
        };
        let cells = column.numbers()?;
        let best = rows.iter().filter_map(|&row| cells.number(row)).map(score).reduce(f64::max);
        rows.retain(|&row| best.is_some() && cells.number(row).map(score) == best);
        Ok(())
    }

    fn compare(&self, column: &TableColumn, operand: Operand, rows: &mut Vec<usize>) -> Result<()> {
        let passes: fn(Ordering) -> bool = match self.test {
            Test::Equal => Ordering::is_eq,
            Test::NotEqual => Ordering::is_ne,
            Test::Less => Ordering::is_lt,
            Test::AtMost => Ordering::is_le,
            Test::Greater => Ordering::is_gt,
            Test::AtLeast => Ordering::is_ge,
            _ => refuse!(InvalidArgument, "only a comparison takes a number or a text"),
        };
        let cells = match (operand, &column.cells) {
            (Operand::Number(_), _) => column.numbers()?,
            (Operand::Text(_), cells @ Cells::Texts(_)) => cells,
            (Operand::Text(_), _) => refuse!(TypeMismatch, "the column holds numbers, not text"),
        };
        let nearly = matches!((self.test, cells), (Test::Equal | Test::NotEqual, Cells::Reals(_)));
        let order = |row: usize| match operand {
            Operand::Text(text) => Some(cells.text(row)?.cmp(text)),
            Operand::Number(number) => match cells.number(row)? {
                own if nearly && self.tolerance.matches(own, number) => Some(Ordering::Equal),
                own => own.partial_cmp(&number),
            },
        };
        rows.retain(|&row| order(row).map_or(self.test == Test::NotEqual, passes));
        Ok(())
    }
}
