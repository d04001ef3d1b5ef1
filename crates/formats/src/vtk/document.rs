//! Writes one VTU file. Its arrays are in base64, so that it is well-formed XML.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use bytemuck::Pod;
use itertools::Itertools;

use super::wedges::Readers;
use super::{TIME, xml};
use crate::sink::OutputFile;
use engine::concept::Topology;
use engine::error::Result;

/// Bytes encoded at a time. A multiple of 3 needs no padding.
const BLOCK: usize = 3 << 16;

const BYTE_ORDER: &str = if cfg!(target_endian = "big") { "BigEndian" } else { "LittleEndian" };

pub trait Number: Pod {
    const NAME: &str;
}

impl Number for f64 {
    const NAME: &str = "Float64";
}

impl Number for i64 {
    const NAME: &str = "Int64";
}

impl Number for u8 {
    const NAME: &str = "UInt8";
}

pub struct Document<'a>(OutputFile<'a>);

impl<'a> Document<'a> {
    /// Writes all of a grid but its fields.
    pub fn start(
        file: OutputFile<'a>,
        time: Option<f64>,
        points: &[[f64; 3]],
        topology: &Topology,
        readers: Readers,
    ) -> Result<Self> {
        let mut document = Self(file);
        document.0.write(format!(
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"{BYTE_ORDER}\" \
             header_type=\"UInt64\">\n<UnstructuredGrid>\n"
        ))?;
        if let Some(time) = time {
            document.section("FieldData", |document| {
                document.encode(&format!("Name=\"{TIME}\" NumberOfTuples=\"1\""), &[time])
            })?;
        }
        document.0.write(format!(
            "<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n",
            points.len(),
            topology.cell_count()
        ))?;
        document.section("Points", |document| {
            document.encode("NumberOfComponents=\"3\"", points.as_flattened())
        })?;
        let (mut nodes, mut ends, mut types) =
            (Vec::with_capacity(topology.connectivity().len()), Vec::new(), Vec::new());
        for run in topology.runs() {
            let (number, order) = readers.cell(run.cell_type);
            for row in topology.nodes_of_run(run.cells.clone()).chunks_exact(order.len()) {
                nodes.extend(order.iter().map(|&position| i64::from(row[position])));
                ends.push(nodes.len() as i64);
            }
            types.resize(ends.len(), number);
        }
        document.section("Cells", |document| {
            document.array("connectivity", &[], "", &nodes)?;
            document.array("offsets", &[], "", &ends)?;
            document.array("types", &[], "", &types)
        })?;
        Ok(document)
    }

    pub fn section(&mut self, tag: &str, fill: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.section_with(tag, "", fill)
    }

    /// Each of the `attributes` starts with a blank, here and in [`array`](Self::array).
    pub fn section_with(
        &mut self,
        tag: &str,
        attributes: &str,
        fill: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.0.write(format!("<{tag}{attributes}>\n"))?;
        fill(self)?;
        self.0.write(format!("</{tag}>\n"))
    }

    /// `values` are shaped `[row][component]`. Without names, there is one component.
    pub fn array<T: Number>(
        &mut self,
        name: &str,
        components: &[&str],
        attributes: &str,
        values: &[T],
    ) -> Result<()> {
        let named = |(rank, name): (usize, &&str)| {
            format!(" ComponentName{rank}=\"{}\"", xml::escape(name))
        };
        let names = components.iter().enumerate().map(named).join("");
        let count = if components.len() > 1 {
            format!(" NumberOfComponents=\"{}\"", components.len())
        } else {
            String::new()
        };
        self.encode(&format!("Name=\"{}\"{count}{names}{attributes}", xml::escape(name)), values)
    }

    pub fn encode<T: Number>(&mut self, attributes: &str, values: &[T]) -> Result<()> {
        self.0
            .write(format!("<DataArray type=\"{}\" {attributes} format=\"binary\">\n", T::NAME))?;
        let bytes: &[u8] = bytemuck::cast_slice(values);
        // The header and the data are one stream, and the header's 8 bytes need a ninth.
        let (first, rest) = bytes.split_at(bytes.len().min(1));
        let mut text =
            BASE64_STANDARD.encode([&(bytes.len() as u64).to_ne_bytes(), first].concat());
        self.0.write(&text)?;
        for block in rest.chunks(BLOCK) {
            text.clear();
            BASE64_STANDARD.encode_string(block, &mut text);
            self.0.write(&text)?;
        }
        self.0.write("\n</DataArray>\n")
    }

    pub fn finish(mut self) -> Result<()> {
        self.0.write("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")?;
        self.0.finish()
    }
}

/// Writes a PVD file, from the time and the name of each VTU file.
pub fn write_list(mut file: OutputFile, entries: &[(f64, String)]) -> Result<()> {
    file.write(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n",
    )?;
    let mut previous = f64::NEG_INFINITY;
    for (time, name) in entries {
        // A viewer would show two modes of one frequency on top of each other.
        previous = time.max(previous.next_up());
        file.write(format!(
            "<DataSet timestep=\"{previous:?}\" part=\"0\" file=\"{}\"/>\n",
            xml::escape(name)
        ))?;
    }
    file.write("</Collection>\n</VTKFile>\n")?;
    file.finish()
}
