//! The arrays of a legacy file, each with the line that announces it.

use super::scanner::{Item, Scanner};
use crate::packed::Number;
use crate::vtk::piece::Array;
use engine::error::Result;

const BYTE: Item = Item::Number(Number::Unsigned(1));

impl Scanner<'_> {
    /// The values of an array, and the names of its components.
    pub fn array(
        &mut self,
        name: &str,
        item: Item,
        (rows, components): (usize, usize),
    ) -> Result<Array<'static>> {
        let values = self.values(item, rows.saturating_mul(components));
        let values = values.map_err(|error| error.within(format_args!("array {name:?}")))?;
        let mut array = Array::new(name, components, values);
        array.is_integer = !matches!(item, Item::Number(Number::Real(_)));
        array.load.take_if(|_| item == Item::Text);
        if self.takes("METADATA") {
            array.component_names = self.metadata(components)?;
        }
        Ok(array)
    }

    /// An array whose line ends with its type.
    pub fn typed_array(&mut self, name: &str, shape: (usize, usize)) -> Result<Array<'static>> {
        let item = self.item()?;
        self.array(name, item, shape)
    }

    /// It ends with an empty line.
    fn metadata(&mut self, components: usize) -> Result<Vec<(usize, String)>> {
        let mut names = Vec::new();
        self.line();
        while let Some(line) = self.line().filter(|line| !line.is_empty()) {
            if line.eq_ignore_ascii_case(b"COMPONENT_NAMES") {
                for position in 0..components {
                    let Some(name) = self.line() else {
                        return Err(self.fault("it is cut off within the names of components"));
                    };
                    names.push((position, self.spelt(name)?));
                }
            }
        }
        Ok(names)
    }

    /// What follows the word `FIELD`. Each array comes with its number of rows.
    pub fn field(&mut self) -> Result<Vec<(Array<'static>, usize)>> {
        self.word();
        let mut arrays = Vec::new();
        for _ in 0..self.count()? {
            if !self.takes("NULL_ARRAY") {
                let (name, components, rows) = (self.name()?, self.count()?, self.count()?);
                arrays.push((self.typed_array(&name, (rows, components))?, rows));
            }
        }
        Ok(arrays)
    }

    /// The arrays that `keyword` starts among the data of `rows` nodes or cells.
    pub fn data(&mut self, keyword: &str, rows: usize) -> Result<Vec<Array<'static>>> {
        let colour = if self.is_binary { BYTE } else { Item::Number(Number::Real(4)) };
        let components = match keyword {
            "FIELD" => return Ok(self.field()?.into_iter().map(|(array, _)| array).collect()),
            "SCALARS" => return Ok(vec![self.scalars(rows)?]),
            "LOOKUP_TABLE" => {
                self.word();
                let count = self.count()?.saturating_mul(4);
                return self.values(colour, count).map(|_| Vec::new());
            }
            "COLOR_SCALARS" => {
                let (name, components) = (self.name()?, self.count()?);
                let mut values = self.values(colour, rows.saturating_mul(components))?;
                // VTK writes any array of bytes so, such as materials, and in text as parts of 255.
                if !self.is_binary {
                    values.iter_mut().for_each(|value| *value = (*value * 255.0).round());
                }
                if self.takes("METADATA") {
                    self.metadata(components)?;
                }
                let array = Array::new(&name, components, values);
                return Ok(vec![Array { is_integer: true, ..array }]);
            }
            "TEXTURE_COORDINATES" => None,
            "GLOBAL_IDS" | "PEDIGREE_IDS" | "EDGE_FLAGS" => Some(1),
            "VECTORS" | "NORMALS" => Some(3),
            "TENSORS6" => Some(6),
            "TENSORS" => Some(9),
            _ => return Err(self.unexpected(keyword.as_bytes(), "a keyword")),
        };
        let name = self.name()?;
        let components = components.map_or_else(|| self.count(), Ok)?;
        Ok(vec![self.typed_array(&name, (rows, components))?])
    }

    fn scalars(&mut self, rows: usize) -> Result<Array<'static>> {
        let (name, item) = (self.name()?, self.item()?);
        let components = if self.line_goes_on() { self.count()? } else { 1 };
        if self.takes("LOOKUP_TABLE") {
            self.word();
        }
        self.array(&name, item, (rows, components))
    }
}
