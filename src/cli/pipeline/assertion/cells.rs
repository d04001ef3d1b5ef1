//! The cells of a table that a check judges.

use anyhow::{Result, bail};
use itertools::Itertools;

use super::limits::{Expected, Found};
use super::{Keys, Reading, scalar_of};
use crate::cli::client::Client;
use crate::cli::pipeline::yaml::{Data, Entry, mistake};
use crate::v1;
use engine::error::suggest;

pub struct Cells {
    column: String,
    /// From 0.
    row: Option<u64>,
    /// Other columns, with what the chosen rows hold there.
    conditions: Vec<(String, Expected)>,
}

impl Cells {
    pub(super) fn parse(keys: &mut Keys) -> Result<Self> {
        let Some(column) = keys.scalar("column", "text", |text| Some(text.to_owned()))? else {
            return Err(mistake!(keys.line, "check needs the key \"column\""));
        };
        let row = keys.scalar("row", "a whole number from 0 up", |text| text.parse().ok())?;
        let mut conditions = Vec::new();
        if let Some(Entry { line, value, .. }) = keys.take("where") {
            if row.is_some() {
                return Err(mistake!(line, "check takes \"row\" or \"where\", not both"));
            }
            let Data::Mapping(entries) = &value.data else {
                let found = value.describe();
                return Err(mistake!(
                    line,
                    "check.where: expected columns with their values; found {found}"
                ));
            };
            for Entry { key, value, .. } in entries {
                let parse = |text: &str| Some(Expected::new(text));
                let expected = scalar_of(value, "where", "a number or text", parse)?;
                conditions.push((key.clone(), expected));
            }
        }
        Ok(Self { column, row, conditions })
    }

    pub(super) fn read(
        &self,
        client: &Client,
        mut request: v1::ReadTableRequest,
        visit: &mut dyn FnMut(Reading),
    ) -> Result<()> {
        let table = request.table.take().unwrap_or_default();
        let subject = format!("{} of {:?}", self.column, table.name);
        // All pages come from one version, even if another client replaces the table.
        let version = client.find(table.clone())?.map_or(table.version, |handle| handle.version);
        request.table = Some(v1::Ref { version, ..table });
        let mut has_row = false;
        loop {
            let page: v1::ReadTableResponse = client.call("ReadTable", &request)?;
            let rows = request.first_row..page.next_row;
            let length = rows.clone().count();
            let mut is_chosen =
                rows.clone().map(|row| self.row.is_none_or(|it| it == row)).collect_vec();
            for (name, expected) in &self.conditions {
                for (is_chosen, cell) in is_chosen.iter_mut().zip(cells(&page, name, length)?) {
                    *is_chosen &= expected.matches(&cell);
                }
            }
            for ((row, found), is_chosen) in
                rows.zip(cells(&page, &self.column, length)?).zip(is_chosen)
            {
                if is_chosen {
                    has_row = true;
                    visit(Reading { what: format!("{subject} in row {row}"), found });
                }
            }
            if length == 0 || page.next_row >= page.row_count {
                break;
            }
            request.first_row = page.next_row;
        }
        if !has_row {
            let what = format!("{subject}, which has no {},", self.describe_rows());
            visit(Reading { what, found: Found::Missing });
        }
        Ok(())
    }

    fn describe_rows(&self) -> String {
        let mut conditions =
            self.conditions.iter().map(|(name, expected)| format!("{name} = {}", expected.text));
        match self.row {
            Some(row) => format!("row {row}"),
            None if self.conditions.is_empty() => "row".to_owned(),
            None => format!("row with {}", conditions.join(" and ")),
        }
    }
}

/// One for each row of the page. As for the server, a name in another letter case will do.
fn cells(page: &v1::ReadTableResponse, name: &str, length: usize) -> Result<Vec<Found>> {
    let exact = page.columns.iter().find(|column| column.name == name);
    let alike = page.columns.iter().filter(|column| column.name.eq_ignore_ascii_case(name));
    let Some(column) = exact.or(alike.exactly_one().ok()) else {
        let advice = suggest(name, page.columns.iter().map(|column| column.name.as_str()));
        bail!("the table has no column {name:?}. {advice}");
    };
    let integers = column.integers.iter().copied().map(Found::Integer);
    let reals = column.reals.iter().copied().map(Found::Real);
    let texts = column.texts.iter().cloned().map(Found::Text);
    let mut cells = vec![Found::Missing; length];
    for (rank, found) in integers.chain(reals).chain(texts).enumerate() {
        let row = column.rows.get(rank).map_or(rank, |&row| row as usize);
        if let Some(cell) = cells.get_mut(row) {
            *cell = found;
        }
    }
    Ok(cells)
}
