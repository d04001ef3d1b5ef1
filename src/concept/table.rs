//! Tables: named columns of integers, reals or text, with empty cells.

use super::Summary;
use crate::error::first_few;

#[derive(Clone, Debug)]
pub struct Table {
    pub title: String,
    /// All have the same number of rows.
    pub columns: Vec<TableColumn>,
}

#[derive(Clone, Debug)]
pub struct TableColumn {
    pub name: String,
    pub cells: Cells,
}

#[derive(Clone, Debug)]
pub enum Cells {
    Integers(Vec<Option<i64>>),
    Reals(Vec<Option<f64>>),
    Texts(Vec<Option<String>>),
}

impl Cells {
    pub fn len(&self) -> usize {
        match self {
            Self::Integers(cells) => cells.len(),
            Self::Reals(cells) => cells.len(),
            Self::Texts(cells) => cells.len(),
        }
    }
}

impl Table {
    pub fn row_count(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }
}

impl Summary for Table {
    fn describe(&self) -> String {
        let names = first_few(self.columns.iter().map(|column| &column.name));
        format!("{} rows of {names}", self.row_count())
    }

    fn bytes(&self) -> u64 {
        24 * (self.row_count() * self.columns.len()) as u64
    }
}
