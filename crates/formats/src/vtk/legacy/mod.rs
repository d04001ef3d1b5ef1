//! VTK's legacy format, up to version 5.1: text, or big-endian blocks between lines of text.

mod arrays;
mod scanner;

use scanner::{INT, Scanner};

use super::lattice::{Extent, Image};
use super::piece::{Array, CellList, Cells, Dataset, Piece};
use super::{TIME, cells};
use crate::Source;
use crate::detect::Head;
use crate::text::Decoder;
use engine::context::Context;
use engine::error::{Result, refuse};

const START: &str = "# vtk datafile";

/// The lists of cells, in the order in which VTK numbers them, with the type that each gives them.
const LISTS: [(&str, Option<u8>); 5] = [
    ("CELLS", None),
    ("VERTICES", Some(cells::POINTS)),
    ("LINES", Some(cells::LINE)),
    ("POLYGONS", Some(cells::POLYGON)),
    ("TRIANGLE_STRIPS", Some(cells::STRIP)),
];

pub fn recognises(head: &Head) -> bool {
    head.text.get(..START.len()).is_some_and(|start| start.eq_ignore_ascii_case(START))
}

pub fn read<'a>(context: &'a dyn Context, source: &Source) -> Result<Dataset<'a>> {
    let (bytes, decoder) = (source.bytes(context)?, source.decoder(context));
    let mut scanner = Scanner::new(context, decoder, &bytes);
    if header(&mut scanner).is_ok() && (scanner.is_binary || !decoder.is_all_text(&bytes)) {
        return Sections::default().read(context, Scanner::new(context, decoder, &bytes));
    }
    // Only now is it known to be no binary file, and to have a mark or the line ends of an old Mac.
    let text = decoder.text(&bytes)?;
    let decoder = Decoder::new(context, source.name(), None);
    Sections::default().read(context, Scanner::new(context, decoder, text.as_bytes()))
}

/// Reads up to the word `DATASET`, and gives the version.
fn header(scanner: &mut Scanner) -> Result<String> {
    let first = std::iter::from_fn(|| scanner.line()).find(|line| !line.is_empty());
    let version = first.unwrap_or_default().rsplit(u8::is_ascii_whitespace).next();
    let version = version.filter(|word| word.first().is_some_and(u8::is_ascii_digit));
    // The title may be empty, or be any word.
    for _ in 0..8 {
        let line = scanner.line().unwrap_or_default();
        let mode = line.split(u8::is_ascii_whitespace).next().unwrap_or_default();
        let is_binary = mode.eq_ignore_ascii_case(b"BINARY");
        if (is_binary || mode.eq_ignore_ascii_case(b"ASCII")) && scanner.takes("DATASET") {
            scanner.is_binary = is_binary;
            return Ok(String::from_utf8_lossy(version.unwrap_or_default()).into_owned());
        }
    }
    refuse!(BadFile, "its title is not followed by ASCII or BINARY, and then DATASET");
}

#[derive(Default)]
struct Sections {
    points: Option<(Array<'static>, usize)>,
    /// As in [`LISTS`].
    lists: [Option<CellList<'static>>; 5],
    types: Option<Array<'static>>,
    extent: Option<Extent>,
    image: Image,
    axes: [Option<Array<'static>>; 3],
    time: Option<f64>,
    /// These three are for nodes, then for cells.
    rows: [Option<usize>; 2],
    arrays: [Vec<Array<'static>>; 2],
    global_ids: [Option<String>; 2],
}

impl Sections {
    fn read<'a>(mut self, context: &'a dyn Context, mut scanner: Scanner) -> Result<Dataset<'a>> {
        let version = header(&mut scanner)?;
        let kind = scanner.keyword();
        let structured = ["STRUCTURED_GRID", "STRUCTURED_POINTS", "RECTILINEAR_GRID"];
        if !structured.contains(&&*kind) && !["UNSTRUCTURED_GRID", "POLYDATA"].contains(&&*kind) {
            refuse!(
                Unsupported,
                "it is a VTK file of type {kind:?}: save it as an unstructured grid"
            );
        }
        let mut holder = None;
        loop {
            let keyword = scanner.keyword();
            match (keyword.as_str(), holder) {
                ("", _) => break,
                ("POINT_DATA" | "CELL_DATA", _) => {
                    let at = usize::from(keyword == "CELL_DATA");
                    let rows = scanner.count()?;
                    self.rows[at] = Some(rows);
                    holder = Some((at, rows));
                }
                (_, Some((at, rows))) => {
                    let arrays = scanner.data(&keyword, rows)?;
                    if keyword == "GLOBAL_IDS" {
                        self.global_ids[at] = Some(arrays[0].name.clone());
                    }
                    self.arrays[at].extend(arrays);
                }
                (_, None) => self.geometry(&mut scanner, &keyword)?,
            }
        }
        let time = self.time;
        let piece = self.piece(context, &kind, structured.contains(&&*kind))?;
        Ok(Dataset { version, time, pieces: vec![piece], is_one_vtu: false })
    }

    fn geometry(&mut self, scanner: &mut Scanner, keyword: &str) -> Result<()> {
        match keyword {
            "POINTS" => {
                let count = scanner.count()?;
                self.points = Some((scanner.typed_array(keyword, (count, 3))?, count));
            }
            "CELL_TYPES" => {
                let count = scanner.count()?;
                self.types = Some(scanner.array(keyword, INT, (count, 1))?);
            }
            "DIMENSIONS" => self.extent = Some(Extent::of_sizes(scanner.reals()?)?),
            "EXTENT" => self.extent = Some(Extent::new(scanner.reals()?)?),
            "ORIGIN" => self.image.origin = scanner.reals()?,
            "SPACING" | "ASPECT_RATIO" => self.image.spacing = scanner.reals()?,
            "DIRECTION" => self.image.direction = scanner.reals()?,
            "X_COORDINATES" | "Y_COORDINATES" | "Z_COORDINATES" => {
                let (axis, count) = (usize::from(keyword.as_bytes()[0] - b'X'), scanner.count()?);
                self.axes[axis] = Some(scanner.typed_array(keyword, (count, 1))?);
            }
            "FIELD" => {
                let arrays = scanner.field()?;
                let time = arrays.iter().find(|(array, _)| matches!(&*array.name, TIME | "TIME"));
                let time = time
                    .and_then(|(array, _)| array.read(scanner.context, 1).ok()?.first().copied());
                self.time = time.filter(|time| time.is_finite()).or(self.time);
            }
            _ => {
                let Some(at) = LISTS.iter().position(|(name, _)| *name == keyword) else {
                    return Err(scanner.unexpected(keyword.as_bytes(), "a keyword"));
                };
                let list =
                    cell_list(scanner, LISTS[at].1).map_err(|error| error.within(keyword))?;
                if self.lists[at].replace(list).is_some() {
                    return Err(scanner.fault(format_args!("{keyword} comes twice")));
                }
            }
        }
        Ok(())
    }

    fn piece<'a>(
        mut self,
        context: &'a dyn Context,
        kind: &str,
        is_structured: bool,
    ) -> Result<Piece<'a>> {
        let (points, count) = self.points.unzip();
        let mut piece = match self.extent {
            Some(extent) if is_structured => {
                let points = match (kind, self.axes) {
                    ("STRUCTURED_POINTS", _) => Some(extent.image_points(context, &self.image)),
                    ("RECTILINEAR_GRID", [Some(x), Some(y), Some(z)]) => {
                        Some(extent.rectilinear_points(context, [x, y, z]))
                    }
                    _ => points,
                };
                Piece { points, ..extent.piece() }
            }
            None if is_structured => refuse!(BadFile, "it has no DIMENSIONS"),
            _ => {
                if let Some(list) = self.lists[0].as_mut().filter(|list| list.count > 0) {
                    let Some(types) = self.types else { refuse!(BadFile, "it has no CELL_TYPES") };
                    list.types = types;
                }
                let lists: Vec<_> = self.lists.into_iter().flatten().collect();
                let counts = [count.unwrap_or(0), lists.iter().map(|list| list.count).sum()];
                Piece { counts, points, cells: Cells::Listed(lists), ..Piece::default() }
            }
        };
        for (at, name) in ["POINT_DATA", "CELL_DATA"].into_iter().enumerate() {
            let needed = piece.counts[at];
            if let Some(rows) =
                self.rows[at].filter(|&it| it != needed && !self.arrays[at].is_empty())
            {
                refuse!(BadFile, "its {name} is for {rows}, but it has {needed}");
            }
        }
        (piece.arrays, piece.global_ids) = (self.arrays, self.global_ids);
        Ok(piece)
    }
}

/// From version 5 on, offsets and nodes are two arrays. Before, each cell starts with its size.
fn cell_list(scanner: &mut Scanner, number: Option<u8>) -> Result<CellList<'static>> {
    let (count, size) = (scanner.count()?, scanner.count()?);
    let (ends, nodes) = if scanner.takes("OFFSETS") {
        let mut offsets =
            scanner.typed_array("OFFSETS", (count, 1))?.read(scanner.context, count)?;
        if !offsets.is_empty() && offsets.remove(0) != 0.0 || !scanner.takes("CONNECTIVITY") {
            return Err(scanner.fault("OFFSETS must start with 0, and CONNECTIVITY must follow"));
        }
        (offsets, scanner.typed_array("CONNECTIVITY", (size, 1))?)
    } else {
        let values = scanner.values(INT, size)?;
        let (mut rest, mut ends, mut nodes) = (&values[..], Vec::new(), Vec::new());
        while let Some(&length) = rest.split_off_first() {
            let Some(row) = rest.split_off(..length as usize).filter(|_| length >= 0.0) else {
                return Err(scanner.fault(format_args!("cell {} goes beyond the list", ends.len())));
            };
            nodes.extend(row);
            ends.push(nodes.len() as f64);
        }
        if ends.len() != count {
            return Err(scanner.fault(format_args!("it has {} cells, not {count}", ends.len())));
        }
        (ends, Array::new("CONNECTIVITY", 1, nodes))
    };
    let types = number.map(Array::of_one_type).unwrap_or_default();
    Ok(CellList { count: ends.len(), types, ends: Array::new("OFFSETS", 1, ends), nodes })
}
