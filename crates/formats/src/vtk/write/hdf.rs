//! Writes VTKHDF. The mesh is stored once, and each array grows by a step at a time.

use indexmap::IndexMap;
use itertools::Itertools;
use rust_hdf5::{
    DatatypeMessage, H5Dataset, H5File, H5Group, H5Type, Hdf5Error, LibverBound, VarLenUnicode,
};
use tempfile::NamedTempFile;

use super::rows::all_rows;
use super::sheet::{CellArrays, Files, Label, Sheet, Step, Values, distinct};
use crate::export::Output;
use crate::sink::OutputFile;
use crate::source::{new_spool, spool_failure};
use crate::vtk::hdf::{COMPONENT_NAMES, FILLING, INTEGERS, ROOT};
use crate::vtk::wedges::Readers;
use crate::vtk::{identity, meaning, xml};
use engine::concept::Entity;
use engine::context::Context;
use engine::error::{Error, Result, refusal, refuse};

type Written<T> = rust_hdf5::Result<T>;

/// The most values in a chunk of an array that grows.
const CHUNK: usize = 1 << 17;
const FOLDERS: [&str; 2] = ["PointData", "CellData"];

fn failure(cause: Hdf5Error) -> Error {
    refusal!(
        ResourceExhausted,
        "the server cannot write the VTKHDF file in its temporary folder: {cause}"
    )
}

pub struct HdfFiles<'a> {
    pub context: &'a dyn Context,
    pub output: &'a Output<'a>,
    pub readers: Readers,
    pub has_several_steps: bool,
    /// By name.
    pub files: IndexMap<String, HdfFile>,
}

impl Files for HdfFiles<'_> {
    fn start(&mut self, companion: Option<&str>, step: &Step) -> Result<Box<dyn Sheet + '_>> {
        let name = companion.map_or(self.output.name.to_owned(), |stem| format!("{stem}.vtkhdf"));
        if !self.files.contains_key(&name) {
            let (spool, points) = (new_spool()?, all_rows(self.context, &step.axes)?);
            let file =
                HdfFile::create(spool, (step, &points), self.readers, self.has_several_steps);
            self.files.insert(name.clone(), file.map_err(failure)?);
        }
        let file = &mut self.files[&name];
        file.times.push(step.time);
        Ok(Box::new(file))
    }

    /// The main file comes last, as a list does.
    fn finish(self: Box<Self>) -> Result<()> {
        for (name, file) in self.files.into_iter().rev() {
            let spool = file.close().map_err(failure)?;
            let mut output = OutputFile::new(&name, self.output.sink);
            output.copy(spool.reopen().map_err(spool_failure)?)?;
            output.finish()?;
        }
        Ok(())
    }
}

pub struct HdfFile {
    spool: NamedTempFile,
    file: H5File,
    root: H5Group,
    /// These three are for nodes, then for cells.
    folders: [H5Group; 2],
    counts: [usize; 2],
    arrays: [IndexMap<String, Growing>; 2],
    /// Which of them arrays now go to.
    at: usize,
    has_several_steps: bool,
    times: Vec<Option<f64>>,
}

/// An array, with the rows of its steps one after the other.
struct Growing {
    dataset: H5Dataset,
    components: usize,
    component_names: Vec<String>,
    rows: usize,
    /// The first row of each step that has it.
    offsets: Vec<Option<usize>>,
    /// Whether it holds reals that have all been integers.
    is_integer: bool,
}

fn shape(rows: usize, components: usize) -> Vec<u64> {
    [rows, components][..components.clamp(1, 2)].iter().map(|&size| size as u64).collect()
}

fn whole<T: H5Type>(group: &H5Group, name: &str, values: &[T], width: usize) -> Written<H5Dataset> {
    let shape = shape(values.len() / width, width);
    let dataset = group.new_dataset::<T>().shape(&shape).create(name)?;
    if !values.is_empty() {
        dataset.write_slice(&[0, 0][..shape.len()], &shape, values)?;
    }
    Ok(dataset)
}

fn note(dataset: &H5Dataset, name: &str, text: &str) -> Written<()> {
    dataset.new_attr::<VarLenUnicode>().shape(()).create(name)?.write_string(text)
}

/// The only kind of text that all versions of VTK read.
fn fixed(text: &str) -> (DatatypeMessage, Vec<u8>) {
    (DatatypeMessage::fixed_string(text.len() as u32), text.into())
}

impl HdfFile {
    fn create(
        spool: NamedTempFile,
        (step, points): (&Step, &[f64]),
        readers: Readers,
        has_several_steps: bool,
    ) -> Written<Self> {
        let file = H5File::options().no_locking().libver(LibverBound::V18).create(spool.path())?;
        let root = file.root_group().create_group(ROOT)?;
        // Steps came with version 2.
        root.set_attr_array_numeric("Version", &[1 + i64::from(step.time.is_some()), 0])?;
        let (datatype, text) = fixed("UnstructuredGrid");
        root.set_attr_typed("Type", datatype, text)?;
        let CellArrays { nodes, offsets, types } = CellArrays::of(step.topology, readers);
        let counts = [step.topology.node_count(), types.len()];
        for (of, count) in
            [("Points", counts[0]), ("Cells", counts[1]), ("ConnectivityIds", nodes.len())]
        {
            whole(&root, &format!("NumberOf{of}"), &[count as i64], 1)?;
        }
        whole(&root, "Points", points, 3)?;
        whole(&root, "Connectivity", &nodes, 1)?;
        whole(&root, "Offsets", &offsets, 1)?;
        whole(&root, "Types", &types, 1)?;
        let folders = [root.create_group(FOLDERS[0])?, root.create_group(FOLDERS[1])?];
        let (arrays, times) = Default::default();
        Ok(Self { spool, file, root, folders, counts, arrays, at: 0, has_several_steps, times })
    }

    fn write(&mut self, label: &Label, values: Values) -> Written<()> {
        let grows = self.has_several_steps && !label.is_lasting;
        if !self.arrays[self.at].contains_key(label.name) {
            let array = self.start_array(label, values, grows)?;
            self.arrays[self.at].insert(label.name.to_owned(), array);
        }
        let array = &mut self.arrays[self.at][label.name];
        array.offsets.resize(self.times.len() - 1, None);
        array.offsets.push(Some(array.rows));
        // A later step may need NaN, so what grows is made of reals.
        match values {
            _ if !grows => Ok(()),
            Values::Reals(values) => {
                array.is_integer = false;
                array.append(values)
            }
            Values::Integers(values) => {
                array.append(&values.iter().map(|&it| it as f64).collect_vec())
            }
            Values::Bytes(values) => {
                array.append(&values.iter().map(|&it| it.into()).collect_vec())
            }
        }
    }

    fn start_array(&self, label: &Label, values: Values, grows: bool) -> Written<Growing> {
        let (folder, components) = (&self.folders[self.at], label.components);
        let dataset = match values {
            _ if grows => {
                let rows = self.counts[self.at].max(1);
                let chunk = rows.div_ceil((rows * components).div_ceil(CHUNK));
                let builder = folder.new_dataset::<f64>().shape(shape(0, components));
                let most = [None, Some(components as u64)];
                let builder = builder.max_shape(&most[..components.min(2)]);
                builder.chunk(&shape(chunk, components)).create(label.name)?
            }
            Values::Reals(values) => whole(folder, label.name, values, components)?,
            Values::Integers(values) => whole(folder, label.name, values, components)?,
            Values::Bytes(values) => whole(folder, label.name, values, components)?,
        };
        if !label.component_names.is_empty() {
            let names = label.component_names.iter().map(|name| xml::escape(name)).join("\n");
            note(&dataset, COMPONENT_NAMES, &names)?;
        }
        if let Some(text) = &label.structures {
            note(&dataset, meaning::ATTRIBUTE, text)?;
        }
        if label.name == identity::NUMBERS {
            let (datatype, text) = fixed("GlobalIds");
            dataset.set_attr_typed("Attribute", datatype, text)?;
        }
        let component_names = label.component_names.to_vec();
        Ok(Growing {
            dataset,
            components,
            component_names,
            rows: 0,
            offsets: Vec::new(),
            is_integer: grows,
        })
    }

    fn close(mut self) -> Written<NamedTempFile> {
        if self.times.iter().all(Option::is_some) {
            self.write_steps()?;
        }
        let Self { spool, file, .. } = self;
        file.close_no_sync().map(|()| spool)
    }

    fn write_steps(&mut self) -> Written<()> {
        let (steps, count) = (self.root.create_group("Steps")?, self.times.len());
        steps.set_attr_numeric("NSteps", &(count as i64))?;
        whole(&steps, "Values", &distinct(self.times.iter().flatten().copied()).collect_vec(), 1)?;
        whole(&steps, "NumberOfParts", &vec![1_i64; count], 1)?;
        for name in ["PartOffsets", "PointOffsets", "CellOffsets", "ConnectivityIdOffsets"] {
            whole(&steps, name, &vec![0_i64; count], 1)?;
        }
        for (at, arrays) in self.arrays.iter_mut().enumerate() {
            let folder = steps.create_group(&format!("{}Offsets", FOLDERS[at]))?;
            for (name, array) in arrays {
                array.offsets.resize(count, None);
                // VTK wants every array at every step.
                let filling = array.rows;
                if array.offsets.contains(&None) {
                    array.append(&vec![f64::NAN; self.counts[at] * array.components])?;
                    note(&array.dataset, FILLING, &filling.to_string())?;
                }
                if array.is_integer {
                    note(&array.dataset, INTEGERS, "yes")?;
                }
                let offsets = array.offsets.iter().map(|offset| offset.unwrap_or(filling) as i64);
                whole(&folder, name, &offsets.collect_vec(), 1)?;
            }
        }
        Ok(())
    }
}

impl Growing {
    fn append(&mut self, values: &[f64]) -> Written<()> {
        let (first, rows) = (self.rows, values.len() / self.components);
        self.rows += rows;
        self.dataset.extend(&shape(self.rows, self.components))?;
        let counts = shape(rows, self.components);
        self.dataset.write_slice(&[first as u64, 0][..counts.len()], &counts, values)
    }
}

impl Sheet for &mut HdfFile {
    fn turn_to(&mut self, entity: Entity, _has_numbers: bool) -> Result<()> {
        self.at = entity as usize;
        Ok(())
    }

    fn array(&mut self, label: &Label, values: Values) -> Result<()> {
        let known = self.arrays[self.at].get(label.name);
        if known.is_some_and(|array| array.component_names != label.component_names) {
            refuse!(
                Unsupported,
                "the components of {:?}, or what they form, change from step to step, which a VTKHDF \
                 file cannot hold: write a PVD file",
                label.name
            );
        }
        self.write(label, values).map_err(failure)
    }

    fn finish(self: Box<Self>) -> Result<()> {
        Ok(())
    }
}
