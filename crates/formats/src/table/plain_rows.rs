//! The rows of a CSV file that has neither quotes nor comments. Each line is then a row, so that
//! threads can each cut a share of them into cells.

use super::grid::{PAGE_BYTES, Page};
use engine::context::Context;
use engine::error::Result;
use engine::tasks::run_tasks;

/// `text` starts at the line `number`. `None` unless each line is empty, or has `width` plain cells.
pub fn read(
    context: &dyn Context,
    (mut text, mut number): (&str, u64),
    delimiter: u8,
    width: usize,
) -> Result<Option<Vec<Page>>> {
    if width < 2 {
        return Ok(None);
    }
    let mut shares = Vec::new();
    while !text.is_empty() {
        let later = text.as_bytes().get(PAGE_BYTES..).unwrap_or_default();
        let end = memchr::memchr(b'\n', later).map_or(text.len(), |at| PAGE_BYTES + at + 1);
        let (share, rest) = text.split_at(end);
        shares.push(share);
        text = rest;
    }
    let cut = run_tasks(context, shares, |share| Ok(cut(share, delimiter, width)))?;
    let mut pages = Vec::new();
    for own in cut {
        let Some((mut page, line_count)) = own else { return Ok(None) };
        page.lines.iter_mut().for_each(|line| *line += number);
        number += line_count;
        pages.push(page);
    }
    Ok(Some(pages))
}

/// The page, in which lines count from 0, and the number of its lines.
fn cut(text: &str, delimiter: u8, width: usize) -> Option<(Page, u64)> {
    let bytes = text.as_bytes();
    if u32::try_from(text.len()).is_err() || memchr::memchr3(b'"', b'#', b'\r', bytes).is_some() {
        return None;
    }
    let (mut page, mut line, mut start) = (Page::default(), 0, 0);
    let open_end = (!text.ends_with('\n')).then_some(text.len());
    for end in memchr::memchr2_iter(delimiter, b'\n', bytes).chain(open_end) {
        page.cells.push(trimmed(text, start, end));
        start = end + 1;
        if bytes.get(end) == Some(&delimiter) {
            continue;
        }
        let first = page.lines.len() * width;
        if page.cells[first..].iter().all(|[start, end]| start == end) {
            page.cells.truncate(first);
        } else if page.cells.len() - first == width {
            page.lines.push(line);
        } else {
            return None;
        }
        line += 1;
    }
    page.text = text.to_owned();
    Some((page, line))
}

/// Where a cell is without the blanks around it.
#[inline]
fn trimmed(text: &str, start: usize, end: usize) -> [u32; 2] {
    if let [first, .., last] = text.as_bytes()[start..end]
        && first.is_ascii_graphic()
        && last.is_ascii_graphic()
    {
        return [start as u32, end as u32];
    }
    let cell = text[start..end].trim_start();
    let start = end - cell.len();
    [start as u32, (start + cell.trim_end().len()) as u32]
}
