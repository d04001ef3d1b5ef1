//! What VTU and VTKHDF files are both written through.

use super::rows::all_rows;
use crate::vtk::wedges::Readers;
use engine::concept::{Entity, Topology};
use engine::context::Context;
use engine::error::Result;

/// The files of one export.
pub trait Files {
    /// Starts a step of the main file, or of the `companion` whose name has this stem.
    fn start(&mut self, companion: Option<&str>, step: &Step) -> Result<Box<dyn Sheet + '_>>;

    fn finish(self: Box<Self>) -> Result<()>;
}

pub struct Step<'a> {
    pub rank: usize,
    pub time: Option<f64>,
    /// These two are the same at all the steps of a file.
    pub axes: [&'a [f64]; 3],
    pub topology: &'a Topology,
}

/// Takes the arrays of one step: those on nodes, then those on cells.
pub trait Sheet {
    /// `has_numbers` tells that our global ids will be among the arrays.
    fn turn_to(&mut self, entity: Entity, has_numbers: bool) -> Result<()>;

    fn array(&mut self, label: &Label, values: Values) -> Result<()>;

    /// Likewise, of reals that are still apart: one column a component, and at least one.
    fn columns(&mut self, context: &dyn Context, label: &Label, columns: &[&[f64]]) -> Result<()> {
        self.array(label, Values::Reals(&all_rows(context, columns)?))
    }

    fn finish(self: Box<Self>) -> Result<()>;
}

#[derive(Default)]
pub struct Label<'a> {
    pub name: &'a str,
    pub components: usize,
    /// One for each component, or none.
    pub component_names: &'a [String],
    /// The text of our [attribute](crate::vtk::meaning::ATTRIBUTE).
    pub structures: Option<String>,
    /// Whether all steps have it, with the same values.
    pub is_lasting: bool,
}

impl<'a> Label<'a> {
    pub fn lasting(name: &'a str, components: usize) -> Self {
        Self { name, components, is_lasting: true, ..Self::default() }
    }
}

/// Shaped `[row][component]`.
#[derive(Clone, Copy)]
pub enum Values<'a> {
    Reals(&'a [f64]),
    Integers(&'a [i64]),
    Bytes(&'a [u8]),
}

/// The cells of a mesh as VTK lists them.
pub struct CellArrays {
    pub nodes: Vec<i64>,
    /// Where each starts in `nodes`, and where the last one ends.
    pub offsets: Vec<i64>,
    pub types: Vec<u8>,
}

impl CellArrays {
    pub fn of(topology: &Topology, readers: Readers) -> Self {
        let mut nodes = Vec::with_capacity(topology.connectivity().len());
        let (mut offsets, mut types) = (vec![0], Vec::new());
        for run in topology.runs() {
            let (number, order) = readers.cell(run.cell_type);
            for row in topology.nodes_of_run(run.cells.clone()).chunks_exact(order.len()) {
                nodes.extend(order.iter().map(|&position| i64::from(row[position])));
                offsets.push(nodes.len() as i64);
            }
            types.resize(run.cells.end, number);
        }
        Self { nodes, offsets, types }
    }
}

/// A viewer would show two modes of one frequency on top of each other.
pub fn distinct(times: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
    times.scan(f64::NEG_INFINITY, |previous, time| {
        *previous = time.max(previous.next_up());
        Some(*previous)
    })
}
