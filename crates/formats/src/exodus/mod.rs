//! Exodus II, which is a layout of netCDF. Each of its variables is one scalar.
//!
//! Nodes and elements keep the file's order. The cells that side sets stand for come after them.

mod cells;
mod classic;
mod mesh;
mod netcdf;
mod sides;
#[cfg(test)]
mod tests;

use indexmap::IndexMap;

use self::mesh::Block;
use self::netcdf::NetCdf;
use super::contents::{
    FieldEntry, FileStep, Patch, Points, Query, Reader, UNNUMBERED, usable_components,
};
use super::format::Reading;
use super::hdf::guarded;
use super::{Format, Source};
use engine::concept::{BufferMut, Mesh};
use engine::context::Context;
use engine::element::Location;
use engine::error::{Result, first_few, refuse};
use engine::tasks;
use engine::warning::Code;

/// What netCDF has where nothing was written.
const UNWRITTEN: f64 = 9.969_209_968_386_869e36;
/// Values in one task of the pool.
const TASK: usize = 1 << 16;

pub static FORMAT: Format = Format {
    key: "EXODUS",
    name: "Exodus",
    endings: &["exo", "e", "ex2", "g", "gen"],
    reading: Some(Reading {
        recognises: |head| classic::is_signed(head.bytes) || head.has_in_hdf_root("num_dim"),
        lists_files: None,
        open: |context, source, _| Ok(Box::new(guarded(|| ExodusFile::open(context, source))?)),
    }),
    writer: None,
};

struct ExodusFile<'a> {
    file: NetCdf<'a>,
    node_count: usize,
    blocks: Vec<Block>,
    times: Vec<f64>,
    fields: IndexMap<String, Stored>,
}

/// Where the values of one name are.
#[derive(Default)]
struct Stored {
    /// Its rank among the nodal variables, from 0.
    on_nodes: Option<usize>,
    /// Positions among the blocks, each with the name of its netCDF variable.
    on_blocks: Vec<(usize, String)>,
}

impl<'a> ExodusFile<'a> {
    fn open(context: &'a dyn Context, source: Source<'a>) -> Result<Self> {
        let file = NetCdf::open(context, source)?;
        let node_count = mesh::node_count(&file)?.0;
        let blocks = mesh::blocks(&file)?;
        let times = times(&file)?;
        let fields = if times.is_empty() { IndexMap::new() } else { variables(&file, &blocks)? };
        Ok(Self { file, node_count, blocks, times, fields })
    }

    fn patches(&self, query: &Query) -> Result<Vec<Patch>> {
        let (file, stored) = (&self.file, &self.fields[&query.field.key]);
        let step = query.step.numbers.0 as usize - 1;
        let patch = |entities, mut values: BufferMut<f64>| {
            tasks::map(values.chunks_mut(TASK).collect(), mark_unwritten);
            Patch::new(vec![entities], Points::One, vec![values.freeze(); query.components.len()])
        };
        let on_block = |(block, name): &(usize, String)| {
            let cells = self.blocks[*block].cells.clone();
            Ok(patch(cells.clone(), file.variable(name)?.reals(&[step], cells.len())?))
        };
        match (query.location, stored.on_nodes) {
            (Location::Nodes, Some(rank)) => {
                let values = match file.find(&format!("vals_nod_var{}", rank + 1))? {
                    Some(own) => own.reals(&[step], self.node_count)?,
                    None => file.variable("vals_nod_var")?.reals(&[step, rank], self.node_count)?,
                };
                Ok(vec![patch(0..self.node_count, values)])
            }
            (Location::Cells | Location::GaussPoints, _) => {
                stored.on_blocks.iter().map(on_block).collect()
            }
            _ => Ok(Vec::new()),
        }
    }

    fn warn_of_other_variables(&self) -> Result<()> {
        let kinds = [
            ("glo", "the whole model"),
            ("nset", "node sets"),
            ("sset", "side sets"),
            ("elset", "element sets"),
            ("edge", "edges"),
            ("face", "faces"),
        ];
        for (prefix, owner) in kinds {
            let names = first_few(self.file.texts(&format!("name_{prefix}_var"))?);
            if !names.is_empty() {
                let message = format!("the variables of {owner} are not read: {names}");
                self.file.context.warn(Code::FieldsSkipped, message);
            }
        }
        if self.file.names.iter().any(|name| name.starts_with("attrib")) {
            let message = "the attributes of its elements, such as a thickness, are not read";
            self.file.context.warn(Code::FieldsSkipped, message);
        }
        Ok(())
    }
}

fn mark_unwritten(values: &mut [f64]) {
    // With no early exit, the search vectorises.
    if values.iter().fold(false, |any, &value| any | (value == UNWRITTEN)) {
        for value in values.iter_mut().filter(|value| **value == UNWRITTEN) {
            *value = f64::NAN;
        }
    }
}

fn times(file: &NetCdf) -> Result<Vec<f64>> {
    let Some(stored) = file.find("time_whole")? else { return Ok(Vec::new()) };
    let count = stored.shape().first().copied().unwrap_or(0);
    file.context.limits().check_instants(count as u64)?;
    let times = stored.reals(&[], count)?;
    if let Some(step) = times.iter().position(|&time| !time.is_finite() || time == UNWRITTEN) {
        refuse!(BadFile, "step {} has no time", step + 1);
    }
    Ok(times.to_vec())
}

/// An element variable is on a block if the file stores it there, and its truth table agrees.
fn variables(file: &NetCdf, blocks: &[Block]) -> Result<IndexMap<String, Stored>> {
    let mut fields: IndexMap<String, Stored> = IndexMap::new();
    let in_one = file.find("vals_nod_var")?.and_then(|all| all.shape().get(1).copied());
    for (rank, name) in usable_components(file.texts("name_nod_var")?).into_iter().enumerate() {
        if rank >= in_one.unwrap_or(0) && !file.names.contains(&format!("vals_nod_var{}", rank + 1))
        {
            refuse!(BadFile, "its nodal variable {name:?} has no values");
        }
        fields.entry(name).or_default().on_nodes = Some(rank);
    }
    let names = usable_components(file.texts("name_elem_var")?);
    // Shaped `[block][variable]`.
    let truth_table = file.integers("elem_var_tab")?;
    let locate = |name: &String| {
        let (variable, block) = name.strip_prefix("vals_elem_var")?.split_once("eb")?;
        let variable = variable.parse::<usize>().ok()?.checked_sub(1)?;
        let block = blocks.binary_search_by_key(&block.parse().ok()?, |own| own.rank).ok()?;
        names.get(variable)?;
        let truth = truth_table.get((blocks[block].rank - 1) * names.len() + variable);
        (truth != Some(&0)).then(|| (variable, block, name.clone()))
    };
    let mut stored: Vec<_> = file.names.iter().filter_map(locate).collect();
    stored.sort_unstable();
    for (variable, block, name) in stored {
        fields.entry(names[variable].clone()).or_default().on_blocks.push((block, name));
    }
    Ok(fields)
}

impl Reader for ExodusFile<'_> {
    fn version(&self) -> String {
        String::new()
    }

    fn mesh(&self, _name: &str) -> Result<Mesh> {
        guarded(|| mesh::read(&self.file, &self.blocks))
    }

    fn fields(&self) -> Result<Vec<FieldEntry>> {
        guarded(|| self.warn_of_other_variables())?;
        let entry = |name: &String| FieldEntry {
            name: name.clone(),
            key: name.clone(),
            components: usable_components(vec![String::new()]),
            ..FieldEntry::default()
        };
        Ok(self.fields.keys().map(entry).collect())
    }

    fn steps(&self, field: &FieldEntry) -> Result<Vec<FileStep>> {
        let stored = &self.fields[&field.key];
        let mut locations = Vec::from_iter(stored.on_nodes.map(|_| Location::Nodes));
        locations.extend(stored.on_blocks.first().map(|_| Location::Cells));
        let step = |(number, &time): (i64, &f64)| FileStep {
            numbers: (number, UNNUMBERED),
            time,
            locations: locations.clone(),
            ..FileStep::default()
        };
        Ok((1..).zip(&self.times).map(step).collect())
    }

    fn values(&self, query: &Query) -> Result<Vec<Patch>> {
        guarded(|| self.patches(query))
    }
}
