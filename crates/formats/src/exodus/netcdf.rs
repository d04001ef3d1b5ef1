//! The variables of a netCDF file, whichever way it is stored.

use indexmap::IndexSet;

use super::classic::{self, Classic};
use crate::Source;
use crate::hdf::{Array, Folder, unpadded};
use crate::packed::Packed;
use crate::text::Decoder;
use engine::concept::BufferMut;
use engine::context::Context;
use engine::error::{Error, Result, refusal, refuse};

pub struct NetCdf<'a> {
    pub context: &'a dyn Context,
    decoder: Decoder<'a>,
    storage: Storage<'a>,
    /// Those of its variables. In netCDF-4, its dimensions are among them.
    pub names: IndexSet<String>,
}

enum Storage<'a> {
    Classic(Classic<'a>),
    Hdf(Folder<'a>),
}

pub struct Variable<'a> {
    context: &'a dyn Context,
    name: String,
    data: Data<'a>,
}

enum Data<'a> {
    Classic(&'a Classic<'a>, &'a classic::Variable),
    Hdf(Box<Array<'a>>),
}

impl<'a> NetCdf<'a> {
    pub fn open(context: &'a dyn Context, source: Source<'a>) -> Result<Self> {
        let (names, storage) = if classic::is_signed(&source.head(4)?) {
            let file = Classic::open(context, source)?;
            (file.variables.keys().cloned().collect(), Storage::Classic(file))
        } else {
            let root = Folder::root(context, &source)?;
            (root.names()?.into_iter().collect(), Storage::Hdf(root))
        };
        Ok(Self { context, decoder: source.decoder(context), storage, names })
    }

    pub fn find(&self, name: &str) -> Result<Option<Variable<'_>>> {
        let data = match &self.storage {
            Storage::Classic(file) => file.variables.get(name).map(|own| Data::Classic(file, own)),
            Storage::Hdf(root) => root.find_dataset(name)?.map(Box::new).map(Data::Hdf),
        };
        Ok(data.map(|data| Variable { context: self.context, name: name.to_owned(), data }))
    }

    pub fn variable(&self, name: &str) -> Result<Variable<'_>> {
        self.find(name)?.ok_or_else(|| refusal!(BadFile, "its variable {name:?} is missing"))
    }

    /// All those of a variable; none if it is missing.
    pub fn integers(&self, name: &str) -> Result<Vec<i64>> {
        let Some(variable) = self.find(name)? else { return Ok(Vec::new()) };
        variable.integers()?.integers(self.context)
    }

    /// The nodes or elements that a variable lists, among `count`; none if it is missing. The file
    /// counts them from 1, whatever their numbers.
    pub fn positions(&self, name: &str, count: usize) -> Result<BufferMut<u32>> {
        let Some(variable) = self.find(name)? else { return Ok(Vec::new().into()) };
        let refuse = |wrong| {
            refusal!(BadFile, "its variable {name:?} holds {wrong}, which is not from 1 to {count}")
        };
        let listed = variable.integers()?;
        let mut positions = self.context.allocate(listed.len)?;
        listed.fill_positions(self.context, (1, count), &mut positions, refuse)?;
        Ok(positions)
    }

    /// The rows of a variable of characters; none if it is missing.
    pub fn texts(&self, name: &str) -> Result<Vec<String>> {
        let Some(variable) = self.find(name)? else { return Ok(Vec::new()) };
        let &[count, width @ (1..)] = variable.shape() else {
            return Err(variable.fault("it is no list of names"));
        };
        self.context.limits().check_instants(count as u64).map_err(|e| e.within(name))?;
        let bytes = match &variable.data {
            Data::Classic(file, own) => file.bytes(own, &[])?,
            Data::Hdf(array) => array.bytes()?,
        };
        let rows = bytes.chunks(width).take(count);
        rows.map(|row| self.decoder.name(unpadded(row).trim_ascii_start())).collect()
    }
}

impl Variable<'_> {
    pub fn fault(&self, what: impl std::fmt::Display) -> Error {
        refusal!(BadFile, "its variable {:?}: {what}", self.name)
    }

    pub fn shape(&self) -> &[usize] {
        match &self.data {
            Data::Classic(_, own) => &own.shape,
            Data::Hdf(array) => &array.shape,
        }
    }

    pub fn element_type(&self) -> Result<String> {
        let bytes = match &self.data {
            Data::Classic(_, own) => own.element_type.clone(),
            Data::Hdf(array) => array.text("elem_type")?.into_bytes(),
        };
        Ok(String::from_utf8_lossy(unpadded(&bytes)).trim().to_uppercase())
    }

    fn integers(&self) -> Result<Packed<'_>> {
        let numbers = self.numbers(&[])?;
        let is_integer = match &self.data {
            Data::Classic(..) => numbers.is_integer(),
            Data::Hdf(array) => array.is_integer(),
        };
        if !is_integer && numbers.len > 0 {
            return Err(self.fault("it holds reals, where integers belong"));
        }
        Ok(numbers)
    }

    /// Those at these positions along its first dimensions.
    fn numbers(&self, at: &[usize]) -> Result<Packed<'_>> {
        let shape = self.shape();
        if at.len() >= shape.len() || at.iter().zip(shape).any(|(position, size)| position >= size)
        {
            return Err(self.fault(format_args!("its shape is {shape:?}, which has no row {at:?}")));
        }
        match &self.data {
            Data::Classic(file, own) => file
                .numbers(own, at)
                .map_err(|e| e.within(format_args!("its variable {:?}", self.name))),
            Data::Hdf(array) => array.packed(at, 0..shape[at.len()]),
        }
    }

    /// A row that must have `count` reals. They are NaN at a step that was not written.
    pub fn reals(&self, at: &[usize], count: usize) -> Result<BufferMut<f64>> {
        if self.shape().get(at.len()..) != Some(&[count]) {
            let (name, shape) = (&self.name, self.shape());
            refuse!(BadFile, "its variable {name:?} has the shape {shape:?}, not rows of {count}");
        }
        // In netCDF-4, a variable ends with the last step at which it was written.
        if matches!((&self.data, at), (Data::Hdf(array), [step, ..]) if *step >= array.shape[0]) {
            return Ok(vec![f64::NAN; count].into());
        }
        self.numbers(at)?.reals(self.context)
    }
}
