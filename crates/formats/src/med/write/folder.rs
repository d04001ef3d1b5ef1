//! The few kinds of HDF5 object that a MED file is made of.

use std::path::Path;

use rust_hdf5::{
    BitPad, ByteOrder, DatatypeMessage, FillTime, H5Dataset, H5File, H5Group, H5Type, Hdf5Error,
    LibverBound,
};

use super::narrow;
use engine::error::{Error, Result, refusal};

fn failure(cause: Hdf5Error) -> Error {
    refusal!(ResourceExhausted, "the server cannot write the MED file: {cause}")
}

pub struct Folder<'a> {
    file: &'a H5File,
    group: H5Group,
}

impl<'a> Folder<'a> {
    pub fn create_file(path: &Path, fill: impl FnOnce(&Folder) -> Result<()>) -> Result<()> {
        let file = H5File::options()
            .no_locking()
            .libver(LibverBound::V18)
            .create(path)
            .map_err(failure)?;
        fill(&Folder { file: &file, group: file.root_group() })?;
        file.close_no_sync().map_err(failure)
    }

    pub fn folder(&self, name: &str) -> Result<Self> {
        Ok(Self { file: self.file, group: self.group.create_group(name).map_err(failure)? })
    }

    /// The same, unless it is there already.
    pub fn shared_folder(&self, name: &str) -> Result<Self> {
        self.group
            .group(name)
            .map(|group| Self { file: self.file, group })
            .or_else(|_| self.folder(name))
    }

    /// One that remembers the order of its members, by which the MED library lists them.
    pub fn ordered_folder(&self, name: &str) -> Result<Self> {
        self.file.set_track_order(true).map_err(failure)?;
        let folder = self.folder(name);
        self.file.set_track_order(false).map_err(failure)?;
        folder
    }

    pub fn integers<const N: usize>(&self, values: [(&str, i32); N]) -> Result<()> {
        values
            .iter()
            .try_for_each(|(name, value)| self.group.set_attr_numeric(name, value).map_err(failure))
    }

    pub fn real(&self, name: &str, value: f64) -> Result<()> {
        self.group.set_attr_numeric(name, &value).map_err(failure)
    }

    pub fn text(&self, name: &str, text: impl AsRef<[u8]>) -> Result<()> {
        let ended = [text.as_ref(), b"\0"].concat();
        self.group
            .set_attr_typed(name, DatatypeMessage::fixed_string(ended.len() as u32), ended)
            .map_err(failure)
    }

    pub fn bits(&self, name: &str, bits: u32) -> Result<()> {
        let (lsb_pad, msb_pad, byte_order) = (BitPad::Zero, BitPad::Zero, ByteOrder::LittleEndian);
        let datatype = DatatypeMessage::BitField {
            size: 4,
            byte_order,
            bit_offset: 0,
            bit_precision: 32,
            lsb_pad,
            msb_pad,
        };
        self.group.set_attr_typed(name, datatype, bits.to_le_bytes().to_vec()).map_err(failure)
    }

    /// The caller writes all its items.
    pub fn array<T: H5Type>(&self, name: &str, len: usize) -> Result<Array> {
        let builder = self.group.new_dataset::<T>().shape([len as u64]).fill_time(FillTime::Never);
        builder.create(name).map(Array).map_err(failure)
    }

    pub fn filled<T: H5Type>(&self, name: &str, values: &[T]) -> Result<Array> {
        let array = self.array::<T>(name, values.len())?;
        array.write(0, values).map(|()| array)
    }

    /// The array NOM, in slots of `width` bytes.
    pub fn names(&self, slots: &[u8], width: usize) -> Result<Array> {
        let datatype = DatatypeMessage::array(vec![width as u32], DatatypeMessage::i8_type());
        let builder =
            self.group.new_dataset::<u8>().datatype(datatype).shape([(slots.len() / width) as u64]);
        let dataset = builder.create("NOM").map_err(failure)?;
        dataset.write_raw_bytes(slots).map_err(failure)?;
        Ok(Array(dataset))
    }
}

pub struct Array(H5Dataset);

impl Array {
    pub fn write<T: H5Type>(&self, start: usize, values: &[T]) -> Result<()> {
        match values.len() {
            0 => Ok(()),
            len => self.0.write_slice(&[start as u64], &[len as u64], values).map_err(failure),
        }
    }

    /// Marks an array of a mesh with the number of entities that it is about.
    pub fn count(&self, entities: usize) -> Result<()> {
        let set = |(name, value): (&str, i32)| {
            self.0.set_attr_typed(name, DatatypeMessage::i32_type(), value.to_le_bytes().to_vec())
        };
        [("CGT", 1), ("NBR", narrow(entities)?)].into_iter().try_for_each(set).map_err(failure)
    }
}
