//! What the commands print: results on standard output, warnings on standard error.

use std::io::{self, ErrorKind, Write};

use anyhow::{Context, Result};
use bytesize::ByteSize;
use itertools::Itertools;

use super::client::Download;
use crate::v1;

/// A name cannot break a line or drive the terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character.is_control() {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown
}

/// A reader that has had enough, as `head` does, is no error.
fn write(text: &str) -> Result<()> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}

pub fn line(text: &str) -> Result<()> {
    write(printable(text).trim_end())
}

pub fn json(value: &serde_json::Value) -> Result<()> {
    write(&format!("{value:#}"))
}

pub fn json_line(value: &serde_json::Value) -> Result<()> {
    write(&value.to_string())
}

pub fn note(text: &str) {
    let _ = writeln!(io::stderr(), "warning: {}", printable(text));
}

/// The place, if any, ends with a colon and a space.
pub fn warnings(place: &str, warnings: &[v1::Warning]) {
    for warning in warnings {
        note(&format!("{place}{}: {}", warning.code, warning.message));
    }
}

pub fn error(error: &anyhow::Error) {
    let text = format!("{error:#}");
    let _ = writeln!(io::stderr(), "error: {}", text.lines().map(printable).join("\n"));
}

/// Rows in aligned columns.
pub fn table<const N: usize>(rows: impl IntoIterator<Item = [String; N]>) -> Result<()> {
    let rows: Vec<_> = rows.into_iter().map(|row| row.map(|cell| printable(&cell))).collect();
    let widest = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    // An outlier shifts its own row only.
    let widths: [usize; N] = std::array::from_fn(|column| widest(column).unwrap_or(0).min(60));
    for row in &rows {
        line(&row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).join("  "))?;
    }
    Ok(())
}

pub fn handles(handles: &[v1::Handle]) -> Result<()> {
    let rows = handles.iter().map(|it| {
        let size = ByteSize(it.size_bytes).to_string();
        [it.name.clone(), it.version.to_string(), kind(it), size, it.description.clone()]
    });
    let heading = ["NAME", "VERSION", "KIND", "SIZE", "DESCRIPTION"].map(String::from);
    table(std::iter::once(heading).chain(rows))
}

/// `KIND_MATERIAL_FIELD` gives `material_field`.
pub fn kind(handle: &v1::Handle) -> String {
    handle.kind().as_str_name().trim_start_matches("KIND_").to_lowercase()
}

pub fn reference(workspace: &str, it: &v1::Ref) -> String {
    let elsewhere = !it.workspace.is_empty() && it.workspace != workspace;
    let home = if elsewhere { format!(" of workspace {}", it.workspace) } else { String::new() };
    format!("{} (version {}{home})", it.name, it.version)
}

/// `wrote out/weld.pvd and 61 more files (412 MiB)`. An index comes after the files that it lists.
pub fn written(download: &Download) -> String {
    let size = ByteSize(download.bytes);
    match download.files.as_slice() {
        [] => "wrote nothing".to_owned(),
        [file] => format!("wrote {} ({size})", file.display()),
        [other, file] => format!("wrote {} and {} ({size})", file.display(), other.display()),
        [others @ .., file] => {
            format!("wrote {} and {} more files ({size})", file.display(), others.len())
        }
    }
}
