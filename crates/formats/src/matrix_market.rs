//! Real matrices in the Matrix Market format, as coordinates or as an array.

use std::sync::Arc;

use super::table::number::Number;
use super::text::{integer, quote, real};
use engine::concept::{MaterialField, Matrix, Numbering};
use engine::context::Context;
use engine::error::{Error, Result, refusal, refuse};
use engine::ops::dynamics::matrix::{self, Entries, Symmetry};
use engine::warning::Code;

const BANNER: &str = "%%MatrixMarket matrix coordinate real general";

/// Rows and columns are in the numbering's order.
pub fn read(
    context: &dyn Context,
    text: &str,
    numbering: Arc<Numbering>,
    materials: Option<Arc<MaterialField>>,
) -> Result<Matrix> {
    let lines = (1u64..).zip(text.lines().map(str::trim));
    let mut lines = lines.filter(|(_, line)| !line.is_empty());
    let (is_array, symmetry) = banner(lines.next().map_or("", |(_, line)| line))?;
    let mut lines = lines.filter(|(_, line)| !line.starts_with('%'));
    let Some((number, line)) = lines.next() else {
        refuse!(BadFile, "it ends before the matrix's size")
    };
    let (size, count) = sizes(line, is_array, symmetry).map_err(at_line(number))?;
    matrix::admit(context, &numbering, size, count)?;

    // No entry takes less than two bytes, whatever the header says.
    let expected = count.min(text.len() as u64 / 2) as usize;
    context.reserve(16 * expected as u64)?;
    let (mut rows, mut columns) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
    let mut values = Vec::with_capacity(expected);
    let (size, mut found) = (size[0] as u32, 0);
    let mut positions = (0..size).flat_map(|column| {
        (first_listed_row(symmetry, column)..size).map(move |row| (row, column))
    });
    let (mut first_doubtful, mut has_decimal_comma) = (None, false);
    for (number, line) in lines {
        if found % 65_536 == 0 {
            context.check()?;
        }
        found += 1;
        if found > count {
            refuse!(
                BadFile,
                "line {number}: it goes on after the {count} entries that it announces"
            );
        }
        let entry = match is_array {
            true => value(line).map(|value| (positions.next().unwrap_or_default(), value)),
            false => entry(line, size),
        };
        let ((row, column), value) = entry.map_err(at_line(number))?;
        if !has_decimal_comma && line.contains(',') {
            let word = line.split_ascii_whitespace().next_back().unwrap_or(line);
            has_decimal_comma = Number::parse(word).is_some_and(|it| it.decimal.is_some());
            first_doubtful.get_or_insert((number, word));
        }
        if value != 0.0 || !is_array {
            rows.push(row);
            columns.push(column);
            values.push(value);
        }
    }
    if found < count {
        refuse!(BadFile, "it ends after {found} of the {count} entries that it announces");
    }
    if let Some((line, word)) = first_doubtful.filter(|_| !has_decimal_comma) {
        let message = format!(
            "{word:?} at line {line} is read with decimals, not with thousands. \
             If it has thousands, save the file without their separator."
        );
        context.warn(Code::AmbiguousNumber, message);
    }
    let entries = Entries { symmetry, rows: &rows, columns: &columns, values: &values };
    matrix::build(context, numbering, materials, &entries)
}

fn at_line(number: u64) -> impl Fn(Error) -> Error {
    move |error| error.within(format_args!("line {number}"))
}

/// Whether the matrix is a dense array, and its symmetry.
fn banner(line: &str) -> Result<(bool, Symmetry)> {
    let lower = line.chars().take(200).collect::<String>().to_ascii_lowercase();
    let words: Vec<&str> = lower.trim_start_matches('%').split_whitespace().collect();
    let ["matrixmarket", "matrix", storage @ ("coordinate" | "array"), scalar, symmetry] =
        words[..]
    else {
        refuse!(
            BadFile,
            "it starts with {}, not with a line like {BANNER:?}",
            quote(line.as_bytes())
        );
    };
    if !["real", "double", "integer"].contains(&scalar) {
        refuse!(Unsupported, "the matrix is {scalar}, but only real ones are taken");
    }
    let symmetry = match symmetry {
        "general" => Symmetry::General,
        "symmetric" => Symmetry::Symmetric,
        "skew-symmetric" => Symmetry::Skew,
        _ => refuse!(BadFile, "the matrix is {symmetry}, not general, symmetric or skew-symmetric"),
    };
    Ok((storage == "array", symmetry))
}

/// The numbers of rows and of columns, and that of the entries to come.
fn sizes(line: &str, is_array: bool, symmetry: Symmetry) -> Result<([u64; 2], u64)> {
    let count = |word: &str| u64::try_from(integer(word.as_bytes())?).ok();
    let numbers: Option<Vec<u64>> = line.split_whitespace().take(4).map(count).collect();
    match (numbers.as_deref(), is_array) {
        (Some(&[rows, columns, count]), false) => Ok(([rows, columns], count)),
        (Some(&[rows, columns]), true) => {
            let square = rows.saturating_mul(columns);
            let count = match symmetry {
                Symmetry::General => square,
                Symmetry::Symmetric => square.saturating_add(rows) / 2,
                Symmetry::Skew => square.saturating_sub(rows) / 2,
            };
            Ok(([rows, columns], count))
        }
        _ => {
            let expected = if is_array { "rows and columns" } else { "rows, columns and entries" };
            refuse!(BadFile, "{} is not the numbers of {expected}", quote(line.as_bytes()))
        }
    }
}

/// An array goes column by column, and lists the lower triangle of a symmetric matrix.
fn first_listed_row(symmetry: Symmetry, column: u32) -> u32 {
    match symmetry {
        Symmetry::General => 0,
        Symmetry::Symmetric => column,
        Symmetry::Skew => column + 1,
    }
}

fn entry(line: &str, size: u32) -> Result<((u32, u32), f64)> {
    let mut words = line.split_ascii_whitespace();
    let (Some(row), Some(column), Some(number), None) =
        (words.next(), words.next(), words.next(), words.next())
    else {
        refuse!(BadFile, "{} is not a row, a column and a value", quote(line.as_bytes()));
    };
    let index = |word: &str| match integer(word.as_bytes()) {
        Some(index) if (1..=i64::from(size)).contains(&index) => Ok(index as u32 - 1),
        _ => Err(refusal!(
            BadFile,
            "{} is not a row or a column from 1 to {size}",
            quote(word.as_bytes())
        )),
    };
    Ok(((index(row)?, index(column)?), value(number)?))
}

fn value(word: &str) -> Result<f64> {
    let value = real(word).or_else(|| real(word.replacen(',', ".", 1)));
    (value.filter(|value| value.is_finite()))
        .ok_or_else(|| refusal!(BadFile, "{} is not a finite number", quote(word.as_bytes())))
}
