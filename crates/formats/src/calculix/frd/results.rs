//! The blocks of values, and the steps that they make.

use indexmap::IndexMap;

use super::records::{Coding, announced, column, keyed, next_record, read_reals};
use super::regular::Records;
use crate::calculix::lines::{Lines, cut_off, real, whole, words};
use crate::calculix::listing::{Heading, Listing};
use crate::calculix::rows::Rows;
use crate::contents::{Patch, Points, Query, StepKind, usable_components};
use crate::tags::TagMap;
use crate::text::{self, Decoder};
use engine::context::Context;
use engine::element::Location;
use engine::error::{Result, first_few, refuse};
use engine::warning::Code;

/// The columns of a block's name. A full one gives its last to the `I` of its imaginary twin.
const NAME_LENGTH: usize = 8;

/// Where the values of one field are, at one step.
pub struct Block {
    offset: usize,
    coding: Coding,
    count: Option<usize>,
}

/// What the blocks of one step have in common.
#[derive(Clone, Copy, Default, PartialEq)]
struct Stamp {
    /// 0 static, 1 in time, 2 of modes, 3 by load steps or of complex modes, 4 of buckling.
    analysis: i64,
    number: i64,
    time: f64,
    increment: Option<i64>,
    mode: Option<i64>,
}

#[derive(Default)]
pub struct Results {
    listing: Listing<Block>,
    /// What the parameters say of the next block.
    next: Stamp,
    /// The step that is being read, with its blocks by their heading and whether they are imaginary.
    stamp: Stamp,
    blocks: IndexMap<(Heading, bool), Block>,
    /// The modes that have just gone by.
    modes: i64,
}

impl Results {
    pub fn read_parameter(&mut self, line: &[u8]) {
        let mut words = words(column(line, 6..line.len()));
        match words.next() {
            Some(b"STEP") => self.next.increment = words.nth(1).and_then(text::integer),
            Some(b"MODE") => self.next.mode = words.next().and_then(text::integer),
            _ => {}
        }
    }

    /// Notes where the values are, and goes past them.
    pub fn read_block(
        &mut self,
        context: &dyn Context,
        decoder: Decoder,
        header: &[u8],
        lines: &mut Lines,
    ) -> Result<()> {
        let stamp = self.read_stamp(header)?;
        let (coding, count) = (Coding::of(header)?, announced(header, lines)?);
        let heading = read_heading(decoder, lines)?;
        let block = Block { offset: lines.offset, coding, count };
        match coding {
            Coding::Binary(size) => {
                lines.binary(count.unwrap_or(0), 4 + size * heading.components.len())?;
            }
            Coding::Text(_) => {
                if let Some(records) = block.regular(lines.rest(), heading.components.len())
                    && records.are_framed(context)?
                {
                    lines.offset += records.bytes.len();
                }
                skip_records(lines)?;
            }
        }
        if stamp != self.stamp {
            self.end_step(context)?;
        }
        let key = self.part_of(heading, stamp);
        if self.blocks.contains_key(&key) {
            self.end_step(context)?;
        }
        self.stamp = stamp;
        self.blocks.insert(key, block);
        Ok(())
    }

    fn read_stamp(&mut self, header: &[u8]) -> Result<Stamp> {
        let number = |columns, what| match column(header, columns) {
            // Fortran's stars stand for a number that has outgrown its columns.
            b"" | b"*****" => Ok(0),
            word => whole(word, what),
        };
        let time = match column(header, 12..24) {
            b"" => Some(0.0),
            word => real(word).filter(|time| time.is_finite()),
        };
        let Some(time) = time else {
            refuse!(BadFile, "{} is not a time", text::quote(column(header, 12..24)))
        };
        let analysis = number(56..58, "a kind of analysis")?;
        let number = number(58..63, "a step's number")?;
        Ok(Stamp { analysis, number, time, ..std::mem::take(&mut self.next) })
    }

    /// The field that a block is of, and whether it holds the imaginary parts: DISPI is of DISP.
    fn part_of(&self, heading: Heading, stamp: Stamp) -> (Heading, bool) {
        let is_held = |heading: &Heading| self.blocks.contains_key(&(heading.clone(), false));
        if let Some(stem) = heading.name.strip_suffix('I') {
            let endings = if heading.name.len() == NAME_LENGTH { &["", "N"][..] } else { &[""] };
            for ending in endings {
                let real = Heading { name: format!("{stem}{ending}"), ..heading.clone() };
                if is_held(&real) {
                    return (real, true);
                }
            }
        }
        // Older versions give both parts of a vibration one name.
        let is_second = (stamp.is_mode() || stamp.is_harmonic()) && is_held(&heading);
        (heading, is_second)
    }

    fn end_step(&mut self, context: &dyn Context) -> Result<()> {
        if self.blocks.is_empty() {
            return Ok(());
        }
        let stamp = self.stamp;
        self.modes = if stamp.is_mode() { self.modes + 1 } else { 0 };
        let is_complex = self.blocks.keys().any(|&(_, is_imaginary)| is_imaginary);
        let kind = match stamp.analysis {
            _ if stamp.is_mode() => StepKind::Mode(stamp.mode.unwrap_or(self.modes)),
            // The state under the load itself comes first, with no factor.
            4 if stamp.time != 0.0 => StepKind::Buckling,
            _ if is_complex || stamp.is_harmonic() => StepKind::Frequency,
            _ => StepKind::Instant,
        };
        self.listing.start_step(context, kind, stamp.time)?;
        for ((heading, is_imaginary), block) in std::mem::take(&mut self.blocks) {
            self.listing.add(heading, is_imaginary, false, block);
        }
        Ok(())
    }

    pub fn finish(mut self, context: &dyn Context) -> Result<Listing<Block>> {
        self.end_step(context)?;
        Ok(self.listing)
    }
}

impl Stamp {
    fn is_mode(self) -> bool {
        self.analysis == 2 || self.analysis == 3 && self.mode.is_some()
    }

    /// A steady-state response is marked as a step in time, but has no increment.
    fn is_harmonic(self) -> bool {
        self.analysis == 1 && self.increment == Some(0)
    }
}

fn read_heading(decoder: Decoder, lines: &mut Lines) -> Result<Heading> {
    let line = keyed(lines, "-4")?;
    let name = decoder.name(column(line, 5..5 + NAME_LENGTH))?;
    let count = whole(column(line, 13..18), "a number of components")?;
    if !matches!(column(line, 18..23), b"" | b"1") {
        refuse!(Unsupported, "the values of {name:?} are by material or by element, not by node");
    }
    let mut components = Vec::new();
    for _ in 0..count {
        let line = keyed(lines, "-5")?;
        // One that is marked so, such as ALL, is left for the viewer to compute.
        if column(line, 33..38) != b"1" {
            components.push(decoder.name(column(line, 5..5 + NAME_LENGTH))?);
        }
    }
    if components.is_empty() {
        refuse!(BadFile, "the block {name:?} has no component");
    }
    Ok(Heading { name, components: usable_components(components), location: Location::Nodes })
}

fn skip_records(lines: &mut Lines) -> Result<()> {
    loop {
        let before = lines.clone();
        let line = lines.next().ok_or_else(cut_off)?;
        if !line.starts_with(b" -1") && !line.starts_with(b" -2") {
            *lines = before;
            return next_record(lines).map(drop);
        }
    }
}

impl Block {
    /// `rest` starts with its first record.
    fn regular<'a>(&self, rest: &'a [u8], width: usize) -> Option<Records<'a>> {
        Records::find(rest, self.coding, self.count?, width)
    }

    pub fn values(
        &self,
        context: &dyn Context,
        content: &[u8],
        nodes: &TagMap,
        query: &Query,
    ) -> Result<Patch> {
        let width = query.field.components.len();
        if let Some(records) = self.regular(&content[self.offset..], width)
            && let Some(patch) = records.patch(context, nodes, query.components)?
        {
            return Ok(patch);
        }
        let (mut rows, mut unknown) = (Rows::new(Points::One, 1), Vec::new());
        let take = |number, values: &[f64]| {
            match nodes.get(number) {
                Some(node) => rows.push(node, values),
                None => unknown.push(number),
            }
            Ok(())
        };
        let mut lines = Lines::at(content, self.offset);
        let found = read_reals(&mut lines, self.coding, self.count.unwrap_or(0), width, take);
        let found = found.map_err(|error| lines.blame(error))?;
        let name = &query.field.name;
        if let Some(count) = self.count.filter(|&count| count > found) {
            let message =
                format!("field {name:?}: a block announces {count} nodes, but holds {found}");
            context.warn(Code::ValuesAbsent, message);
        }
        if !unknown.is_empty() {
            let some = first_few(unknown);
            let message = format!("field {name:?} has values on nodes that the file lacks: {some}");
            context.warn(Code::ValuesDropped, message);
        }
        rows.into_patch(context, query)
    }
}
