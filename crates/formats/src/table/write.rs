//! Writes a table as CSV, or as code_aster reads it.

use std::borrow::Cow;
use std::fmt::Write;

use itertools::Itertools;

use super::lines::{END, START, TITLE};
use super::{Format, GUARDED, delimiter};
use crate::text::quote;
use engine::concept::Table;
use engine::concept::table::Cells;
use engine::context::Context;
use engine::error::{Result, refusal, refuse};
use engine::tasks::run_tasks;
use engine::warning::Code;

/// The widths that code_aster has for a column of text.
const TEXT_WIDTHS: [usize; 5] = [8, 16, 24, 32, 80];
const MOST_DECIMALS: usize = 30;
const CELLS_A_TASK: usize = 1 << 14;

#[derive(Clone, Copy)]
pub enum Rounding {
    /// As many digits as it takes to read a real back.
    Exact,
    Scientific {
        decimals: usize,
    },
    Fixed {
        decimals: usize,
    },
}

pub struct Style<'a> {
    pub format: Format,
    pub separator: &'a str,
    pub rounding: Rounding,
}

pub fn write(context: &dyn Context, table: &Table, style: &Style) -> Result<Vec<u8>> {
    if let Rounding::Scientific { decimals } | Rounding::Fixed { decimals } = style.rounding
        && decimals > MOST_DECIMALS
    {
        refuse!(InvalidArgument, "a real is written with at most {MOST_DECIMALS} decimals");
    }
    if style.separator.contains(|c: char| c.is_alphanumeric() || ".+-#\n\r".contains(c)) {
        refuse!(InvalidArgument, "{:?} cannot separate cells that hold numbers", style.separator);
    }
    context.reserve(engine::concept::Summary::bytes(table))?;
    match style.format {
        Format::Csv => write_csv(context, table, style),
        Format::Aster | Format::Plain => write_lines(context, table, style).map(String::into_bytes),
        Format::Free => {
            refuse!(InvalidArgument, "the free format has no empty cell, and is only read")
        }
    }
}

/// Appends a cell that holds a number, and tells whether it does.
fn push_number(cells: &Cells, row: usize, rounding: Rounding, out: &mut String) -> bool {
    let written = match (cells, cells.number(row), rounding) {
        (_, None, _) => return false,
        (Cells::Integers(cells), ..) => write!(out, "{}", cells[row].unwrap_or_default()),
        // Within this range both spell a real alike, and the library is several times as fast.
        (_, Some(real), Rounding::Exact) if (1e-4..1e15).contains(&real.abs()) => {
            out.write_str(zmij::Buffer::new().format_finite(real))
        }
        (_, Some(real), Rounding::Exact) => write!(out, "{real:?}"),
        (_, Some(real), Rounding::Fixed { decimals }) => write!(out, "{real:.decimals$}"),
        (_, Some(real), Rounding::Scientific { decimals }) => {
            let text = format!("{real:.decimals$E}");
            let (digits, exponent) = text.split_once('E').unwrap_or((&text, "0"));
            write!(out, "{digits}E{:+03}", exponent.parse::<i32>().unwrap_or_default())
        }
    };
    written.is_ok()
}

/// An apostrophe keeps a spreadsheet from taking a text as a formula.
fn guarded(text: &str) -> Cow<'_, str> {
    if text.trim_start_matches(' ').starts_with(GUARDED) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

fn write_csv(context: &dyn Context, table: &Table, style: &Style) -> Result<Vec<u8>> {
    let failure = |cause: csv::Error| refusal!(Internal, "a CSV row cannot be written: {cause}");
    let delimiter = delimiter(style.separator)?;
    let new_writer = || csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
    let finish = |writer: csv::Writer<Vec<u8>>| {
        writer.into_inner().map_err(|cause| failure(cause.into_error().into()))
    };
    let mut head = new_writer();
    let names = table.columns.iter().map(|column| guarded(&column.name).into_owned());
    head.write_record(names).map_err(failure)?;
    let is_empty = |&row: &usize| table.columns.iter().all(|column| !column.cells.is_filled(row));
    if table.columns.len() > 1
        && let Some(row) = (0..table.row_count()).find(is_empty)
    {
        let message = format!("row {} is empty, and reading CSV skips such rows", row + 1);
        context.warn(Code::TextChanged, message);
    }
    let (count, step) = (table.row_count(), CELLS_A_TASK.div_ceil(table.columns.len().max(1)));
    let mut parts = run_tasks(context, (0..count).step_by(step).collect(), |first: usize| {
        let (mut writer, mut cell) = (new_writer(), String::new());
        for row in first..count.min(first + step) {
            for column in &table.columns {
                cell.clear();
                push_number(&column.cells, row, style.rounding, &mut cell);
                if let Some(text) = column.cells.text(row) {
                    cell.push_str(&guarded(text));
                }
                writer.write_field(&cell).map_err(failure)?;
            }
            writer.write_record(None::<&[u8]>).map_err(failure)?;
        }
        finish(writer)
    })?;
    parts.insert(0, finish(head)?);
    context.reserve(parts.iter().map(|part| part.len() as u64).sum())?;
    Ok(parts.concat())
}

fn write_lines(context: &dyn Context, table: &Table, style: &Style) -> Result<String> {
    let (is_marked, separator) = (style.format == Format::Aster, style.separator);
    let widths = text_widths(context, table, style)?;
    let mut out = if is_marked { format!("#{START}\n") } else { String::new() };
    for line in table.title.split(['\n', '\r']).filter(|line| !line.trim().is_empty()) {
        out += &format!("#{} {line}\n", if is_marked { TITLE } else { "" });
    }
    out += &table.columns.iter().map(|column| &column.name).join(separator);
    out.push('\n');
    if is_marked {
        let mut kinds =
            table.columns.iter().zip(&widths).map(|(column, width)| match column.cells {
                Cells::Integers(_) => "I".to_owned(),
                Cells::Reals(_) => "R".to_owned(),
                Cells::Texts(_) => format!("K{width}"),
            });
        out += &kinds.join(separator);
        out.push('\n');
    }
    for row in 0..table.row_count() {
        context.check()?;
        for (position, (column, &width)) in table.columns.iter().zip(&widths).enumerate() {
            out += if position == 0 { "" } else { separator };
            if !push_number(&column.cells, row, style.rounding, &mut out) {
                let text =
                    column.cells.text(row).filter(|text| !text.trim().is_empty()).unwrap_or("-");
                out += text;
                out.extend(std::iter::repeat_n(' ', width.saturating_sub(text.chars().count())));
            }
        }
        out.push('\n');
    }
    Ok(if is_marked { out + "#" + END + "\n" } else { out })
}

/// What the texts of each column are padded to. These formats have no quotes, so what would
/// break a line apart is refused.
fn text_widths(context: &dyn Context, table: &Table, style: &Style) -> Result<Vec<usize>> {
    let is_marked = style.format == Format::Aster;
    let splits = |text: &str| match style.separator {
        " " => text.trim().contains(char::is_whitespace),
        separator => text.contains(separator),
    };
    let mut widths = Vec::new();
    for (position, column) in table.columns.iter().enumerate() {
        let texts = || (0..table.row_count()).filter_map(|row| column.cells.text(row));
        let breaks = |text: &&str| {
            text.contains(['\n', '\r']) || position == 0 && text.trim_start().starts_with('#')
        };
        let padding_helps = is_marked && style.separator == " ";
        let name = Some(column.name.as_str()).filter(|name| splits(name) || breaks(name));
        if let Some(text) = name.or_else(|| {
            texts().find(|text| breaks(text) || is_marked && !padding_helps && splits(text))
        }) {
            refuse!(
                Unsupported,
                "this format cannot hold the text {}: write CSV",
                quote(text.as_bytes())
            );
        }
        if let Some(text) = texts().find(|&text| text == "-" || !is_marked && splits(text)) {
            let message = format!(
                "the text {} will not read back as it is: CSV keeps it",
                quote(text.as_bytes())
            );
            context.warn(Code::TextChanged, message);
        }
        let longest = texts().map(|text| text.chars().count()).max().unwrap_or(0);
        let width = TEXT_WIDTHS.into_iter().find(|&width| width >= longest).unwrap_or(longest);
        widths.push(if is_marked && matches!(column.cells, Cells::Texts(_)) { width } else { 0 });
    }
    Ok(widths)
}
