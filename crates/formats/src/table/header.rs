//! Finds the names among the first lines of a CSV file.

use itertools::Itertools;

use super::csv_lines::Line;
use super::grid::{Grid, warn_of_comments};
use super::number::{is_number, resembles_number};
use engine::context::Context;
use engine::error::{Result, first_few, refuse};
use engine::warning::Code;

/// Gives the grid its title and names, and tells how many of the lines those take.
pub fn read(context: &dyn Context, lines: &[Line], grid: &mut Grid) -> Result<usize> {
    let rows: Vec<&Line> = lines.iter().filter(|line| !line.has_hash()).collect();
    let (title, rest) = rows.split_at(title_length(&rows));
    let Some(first) = rest.first() else { refuse!(BadFile, "it holds no table") };
    let first_rank = lines.partition_point(|line| line.number < first.number);
    let comments = (0..first_rank).rev().take_while(|&rank| lines[rank].has_hash());
    let rank = comments.clone().find(|&rank| names_columns_of(&lines[rank], rest));
    let rank = rank.unwrap_or(first_rank);
    let names = &lines[rank];

    grid.names = names.cells.iter().map(str::to_owned).collect();
    if names.has_hash() && &names.cells[0] != "#" {
        if let Some(name) = names.cells[0].strip_prefix("# ") {
            grid.names[0] = name.trim_start().to_owned();
        }
        let message = format!(
            "line {} starts with #, but gives the names, as line {} holds numbers. \
             If it is a comment, remove it.",
            names.number, first.number
        );
        context.warn(Code::AmbiguousRow, message);
    }
    let is_as_full = |line: &&Line| line.filled() > 1 && line.filled() == names.filled();
    let passed = lines[..rank].iter().filter(|line| line.has_tight_hash()).filter(is_as_full);
    warn_of_comments(context, &passed.map(|line| line.number).collect_vec());

    let sentence = |line: &&Line| line.cells.iter().filter(|cell| !cell.is_empty()).join(" ");
    grid.title = title.iter().map(sentence).collect();
    if title.iter().any(|line| line.filled() > 1 || has_number(line)) {
        let message = format!(
            "line {} gives the names. The shorter lines above it ({}) are the title, not rows.",
            names.number,
            first_few(title.iter().map(|line| line.number))
        );
        context.warn(Code::AmbiguousRow, message);
    } else {
        grid.is_title_guessed = !title.is_empty();
    }
    Ok(rank + 1)
}

fn has_number(line: &Line) -> bool {
    line.cells.iter().any(is_number)
}

/// Whether a line that starts with `#` holds the names for `rows`: a spreadsheet's `#,NAME,T`, or
/// numpy's `# x,y` above numbers.
fn names_columns_of(line: &Line, rows: &[&Line]) -> bool {
    let row = rows[0];
    let is_full = line.cells.len() == row.cells.len() && line.filled() >= row.filled();
    let counts_rows = &line.cells[0] == "#" && line.filled() > 1;
    let has_words = line.text.contains(char::is_alphabetic) && !has_number(line);
    // Names may hold a number too, as a year. They show by a word above a number, or below a sentence.
    let below = rows.get(1).into_iter().flat_map(|next| next.cells.iter());
    let is_word = |cell: &str| cell.starts_with(char::is_alphabetic) && !resembles_number(cell);
    let has_own_names =
        row.cells.iter().zip(below).any(|(own, next)| is_word(own) && is_number(next));
    let is_sentence = line.cells.iter().any(|cell| cell.split_whitespace().count() > 3);
    let is_comment = has_own_names || is_sentence && row.cells.iter().any(is_word);
    is_full && (counts_rows || has_words && has_number(row) && !is_comment)
}

/// The rows before the first that is about as full as most of those that follow. The first of the
/// names may be missing, as above the index that pandas writes.
fn title_length(rows: &[&Line]) -> usize {
    let counts: Vec<usize> = rows.iter().map(|row| row.filled()).sorted_unstable().collect();
    let usual = counts.get(counts.len() / 2).copied().unwrap_or(0);
    // A title fills one cell, or a few; and rows of data may be sparse, but names are not.
    let is_title = |&(position, row): &(usize, &&Line)| {
        let own = row.filled() + usize::from(row.cells[0].is_empty());
        let names_follow =
            rows[position + 1..].iter().any(|later| later.filled() > own && !has_number(later));
        names_follow && (own < usual || own == 1)
    };
    rows.iter().enumerate().take_while(is_title).count()
}
