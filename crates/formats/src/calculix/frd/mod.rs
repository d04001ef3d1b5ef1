//! CalculiX's result file, in text and in binary: a mesh, and values on its nodes.

mod fixed;
mod mesh;
mod records;
mod regular;
mod results;

use std::collections::BTreeMap;

use self::records::column;
use self::results::{Block, Results};
use super::lines::{Content, Lines, cut_off, whole};
use super::listing::Listing;
use crate::builder::MeshBuilder;
use crate::contents::{FieldEntry, FileStep, Patch, Query, Reader};
use crate::format::Reading;
use crate::tags::TagMap;
use crate::text::{self, Decoder};
use crate::{Format, Source};
use engine::concept::{Entity, Mesh};
use engine::context::Context;
use engine::error::{Result, refuse};
use engine::warning::Code;

pub static FORMAT: Format = Format {
    key: "FRD",
    name: "FRD",
    endings: &["frd"],
    reading: Some(Reading {
        recognises: |head| {
            let goes_on = head.text.contains("    1U") || head.text.contains("    2C");
            head.bytes.starts_with(b"    1C")
                || head.text.starts_with("1C") && goes_on
                || head.named == Some(&FORMAT)
        },
        lists_files: None,
        open: |context, source, _| Ok(Box::new(read(context, source)?)),
    }),
    writer: None,
};

struct FrdFile<'a> {
    context: &'a dyn Context,
    content: Content<'a>,
    version: String,
    mesh: Mesh,
    nodes: TagMap,
    listing: Listing<Block>,
}

/// What the blocks have given so far.
struct Found<'a> {
    context: &'a dyn Context,
    decoder: Decoder<'a>,
    version: String,
    builder: MeshBuilder,
    /// By the number of a material.
    material_names: BTreeMap<i64, String>,
    material_cells: BTreeMap<i64, Vec<u32>>,
    results: Results,
}

fn read<'a>(context: &'a dyn Context, source: Source<'a>) -> Result<FrdFile<'a>> {
    let (bytes, mut decoder) = (source.bytes(context)?, source.decoder(context));
    // Binary data is no text, so only a file that cannot be binary is decoded as a whole.
    let content = if decoder.is_all_text(&bytes) || memchr::memchr(b'\n', &bytes).is_none() {
        decoder = Decoder::new(context, source.name(), None);
        Content::decoded(context, &source, bytes)?
    } else {
        text::refuse_unmarked_utf16(&text::preview(&source.head(2)?, None))?;
        Content::AsSent(bytes)
    };
    let mut found = Found {
        context,
        decoder,
        version: String::new(),
        builder: MeshBuilder::new(content.len()),
        material_names: BTreeMap::new(),
        material_cells: BTreeMap::new(),
        results: Results::default(),
    };
    let mut lines = Lines::at(&content, 0);
    let has_end_mark = found.read_blocks(&mut lines).map_err(|error| lines.blame(error))?;
    let listing = found.results.finish(context)?;
    if !has_end_mark {
        if !content.ends_with(b"\n") && !content.ends_with(b"\n -3") && lines.ends_in_text() {
            return Err(lines.blame(cut_off()));
        }
        let message = "it does not end with 9999: the run has not finished, or the file is cut off";
        context.warn(Code::NoEndMark, message);
    }
    for (number, cells) in found.material_cells {
        if let Some(name) = found.material_names.get(&number).filter(|name| !name.is_empty()) {
            found.builder.group(Entity::Cell, name).extend(cells);
        }
    }
    let (mesh, [nodes, _]) = found.builder.finish(context)?;
    Ok(FrdFile { context, version: found.version, content, mesh, nodes, listing })
}

impl Found<'_> {
    /// Whether they end with the end mark.
    fn read_blocks(&mut self, lines: &mut Lines) -> Result<bool> {
        while let Some(line) = lines.next() {
            self.context.check()?;
            match column(line, 0..6) {
                b"1C" => {}
                b"1U" => self.read_note(line)?,
                b"1P" => self.results.read_parameter(line),
                b"2C" => mesh::read_nodes(&mut self.builder, line, lines)?,
                b"3C" => {
                    mesh::read_cells(&mut self.builder, &mut self.material_cells, line, lines)?
                }
                b"100C" => self.results.read_block(self.context, self.decoder, line, lines)?,
                b"9999" => match lines.next() {
                    Some(_) => refuse!(BadFile, "it goes on after its end mark, 9999"),
                    None => return Ok(true),
                },
                _ => refuse!(BadFile, "{} starts no block", text::quote(line)),
            }
        }
        Ok(false)
    }

    fn read_note(&mut self, line: &[u8]) -> Result<()> {
        let note = column(line, 6..line.len());
        if let Some(version) = note.strip_prefix(b"VERSION") {
            let version = self.decoder.name(version)?;
            self.version = version.trim().trim_start_matches("Version ").to_owned();
        } else if note.starts_with(b"MAT")
            // A deck's title is a note too, and may start with these letters.
            && let Ok(number) = whole(column(line, 9..14), "")
        {
            self.material_names.insert(number, self.decoder.name(column(line, 14..line.len()))?);
        }
        Ok(())
    }
}

impl Reader for FrdFile<'_> {
    fn version(&self) -> String {
        self.version.clone()
    }

    fn mesh(&self, _name: &str) -> Result<Mesh> {
        Ok(self.mesh.clone())
    }

    fn fields(&self) -> Result<Vec<FieldEntry>> {
        self.listing.fields()
    }

    fn steps(&self, field: &FieldEntry) -> Result<Vec<FileStep>> {
        self.listing.steps(field)
    }

    fn values(&self, query: &Query) -> Result<Vec<Patch>> {
        let read = |block: &Block| block.values(self.context, &self.content, &self.nodes, query);
        self.listing.blocks(query)?.iter().map(read).collect()
    }
}
