//! A table that is made row by row, with the columns that name each row's step.

use indexmap::IndexMap;

use crate::compute::positions::position;
use crate::concept::table::{CELL, Cells, NODE, POINT, SUB_POINT, TableColumn};
use crate::concept::{Layout, Step, Table};
use crate::context::Context;
use crate::element::Location;
use crate::error::{Result, refuse};

/// Memory is asked for this many cells at a time.
const CELLS_A_REQUEST: u64 = 1 << 12;

#[derive(Clone, Debug)]
pub enum Value {
    Integer(i64),
    Real(f64),
    Text(String),
}

/// Columns come in the order of their first value. A row has holes where it is given none.
pub struct Rows<'a> {
    context: &'a dyn Context,
    columns: IndexMap<String, Cells>,
    count: usize,
    /// The column after the last that was filled, which is most often the next to be.
    next: usize,
    admitted: u64,
}

impl<'a> Rows<'a> {
    pub fn new(context: &'a dyn Context) -> Self {
        Self { context, columns: IndexMap::new(), count: 0, next: 0, admitted: 0 }
    }

    /// Begins the next row. One that belongs to a result's step begins with that step's labels.
    pub fn start(&mut self, step: Option<&Step>) -> Result<()> {
        self.count += 1;
        self.next = 0;
        step.into_iter().flat_map(labels).try_for_each(|(name, value)| self.put(name, value))
    }

    /// Fills a cell of the row that was begun last. A real must be finite.
    pub fn put(&mut self, column: &str, value: impl Into<Value>) -> Result<()> {
        let (row, value) = (self.count - 1, value.into());
        if let Value::Real(real) = value
            && !real.is_finite()
        {
            refuse!(EvaluationFailed, "{column} is not finite ({real}) in row {}", self.count);
        }
        let is_next = self.columns.get_index(self.next).is_some_and(|(name, _)| name == column);
        let known = if is_next { Some(self.next) } else { self.columns.get_index_of(column) };
        let rank = known.unwrap_or_else(|| {
            self.columns.insert_full(column.to_owned(), value.clone().repeated(0)).0
        });
        // The table grows with its first cell of a row, or of a column.
        if self.next == 0 || known.is_none() {
            self.admit()?;
        }
        self.next = rank + 1;
        let cells = &mut self.columns[rank];
        if cells.len() > row {
            refuse!(InvalidArgument, "two columns of the table would be named {column:?}");
        }
        let follows = cells.len() == row;
        match (cells, value) {
            (Cells::Integers(cells), Value::Integer(value)) if follows => cells.push(Some(value)),
            (Cells::Reals(cells), Value::Real(value)) if follows => cells.push(Some(value)),
            (Cells::Texts(cells), Value::Text(value)) if follows => cells.push(Some(value)),
            (cells, value) => cells.append_at(row, value.repeated(1))?,
        }
        Ok(())
    }

    /// Gives a column of reals its place, even if no row should fill it.
    pub fn leave_empty(&mut self, column: &str) -> Result<()> {
        if !self.columns.contains_key(column) {
            self.columns.insert(column.to_owned(), Cells::Reals(Vec::new()));
        }
        self.admit()
    }

    /// Fills the columns `{stem}X`, `{stem}Y` and `{stem}Z`.
    pub fn put_vector(&mut self, stem: &str, vector: [f64; 3]) -> Result<()> {
        let mut parts = ["X", "Y", "Z"].into_iter().zip(vector);
        parts.try_for_each(|(axis, part)| match stem {
            "" => self.put(axis, part),
            _ => self.put(&[stem, axis].concat(), part),
        })
    }

    /// Fills the columns that name a place, and X, Y and Z.
    pub fn put_place(&mut self, layout: &Layout, place: usize) -> Result<()> {
        let (entity, point, sub_point) = layout.places.locate(place);
        let column = if layout.location == Location::Nodes { NODE } else { CELL };
        self.put(column, layout.mesh.name(layout.entity(), entity))?;
        if matches!(layout.location, Location::GaussPoints | Location::CellNodes) {
            self.put(POINT, point as i64 + 1)?;
        }
        if layout.places.block_of(entity).is_some_and(|block| block.shape.sub_points > 1) {
            self.put(SUB_POINT, sub_point as i64 + 1)?;
        }
        self.put_vector("", position(layout, entity, point))
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn finish(self) -> Result<Table> {
        let columns = self.columns.into_iter().map(|(name, cells)| TableColumn { name, cells });
        Table::new(String::new(), columns.collect())
    }

    fn admit(&mut self) -> Result<()> {
        let cells = (self.count * self.columns.len()) as u64;
        self.context.limits().check_entities("the number of the table's cells", cells)?;
        if cells > self.admitted {
            let more = cells - self.admitted + CELLS_A_REQUEST;
            self.context.check()?;
            self.context.reserve(more * Table::CELL_BYTES)?;
            self.admitted += more;
        }
        Ok(())
    }
}

/// The columns that name a step, under code_aster's names.
pub fn labels(step: &Step) -> impl Iterator<Item = (&'static str, Value)> + use<> {
    let access = &step.access;
    let labels = [
        ("NUME_ORDRE", Some(Value::Integer(step.index))),
        ("INST", access.instant.map(Value::Real)),
        ("FREQ", access.frequency.map(Value::Real)),
        ("NUME_MODE", access.mode.map(Value::Integer)),
        ("NOM_CAS", access.case.clone().map(Value::Text)),
    ];
    labels.into_iter().filter_map(|(name, value)| Some((name, value?)))
}

impl Value {
    pub fn repeated(self, rows: usize) -> Cells {
        match self {
            Self::Integer(value) => Cells::Integers(vec![Some(value); rows]),
            Self::Real(value) => Cells::Reals(vec![Some(value); rows]),
            Self::Text(value) => Cells::Texts(vec![Some(value); rows]),
        }
    }
}

impl From<i64> for Value {
    fn from(value: i64) -> Self {
        Self::Integer(value)
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Self::Real(value)
    }
}

impl From<String> for Value {
    fn from(value: String) -> Self {
        Self::Text(value)
    }
}

impl From<&str> for Value {
    fn from(value: &str) -> Self {
        Self::Text(value.to_owned())
    }
}
