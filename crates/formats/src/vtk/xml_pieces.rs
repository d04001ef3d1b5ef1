//! The pieces of one XML file: unstructured, polygonal or structured.

use std::rc::Rc;

use super::arrays::Storage;
use super::lattice::{Extent, Image};
use super::piece::{Array, CellList, Cells, Piece};
use super::xml::Tag;
use super::{TIME, cells};
use crate::text;
use engine::context::Context;
use engine::error::{Result, refusal, refuse};

/// The lists of polygonal data, in the order in which VTK numbers their cells.
const POLYGONAL: [(&str, u8); 4] = [
    ("Verts", cells::POINTS),
    ("Lines", cells::LINE),
    ("Polys", cells::POLYGON),
    ("Strips", cells::STRIP),
];

/// What a file's field data gives as its time.
pub fn time(context: &dyn Context, storage: &Rc<Storage>, tags: &[Tag]) -> Option<f64> {
    let is_time =
        |tag: &&Tag| tag.parent == "FieldData" && matches!(tag.get("Name"), Some(TIME | "TIME"));
    let values = storage.array(tags.iter().rfind(is_time)?).ok()?.read(context, 1).ok()?;
    values.first().copied().filter(|time| time.is_finite())
}

/// `kind` is the file's type.
pub fn read<'a>(
    context: &'a dyn Context,
    storage: &Rc<Storage<'a>>,
    kind: &str,
    tags: &[Tag],
) -> Result<Vec<Piece<'a>>> {
    let kinds = ["UnstructuredGrid", "PolyData", "StructuredGrid", "RectilinearGrid", "ImageData"];
    if !kinds.contains(&kind) {
        let kind = text::quote(kind.as_bytes());
        refuse!(Unsupported, "it is a VTK file of type {kind}: save it as an unstructured grid");
    }
    let Some(holder) = tags.iter().find(|tag| tag.name == kind) else {
        refuse!(BadFile, "it is of type {kind}, but has no <{kind}>");
    };
    if holder.get("TimeValues").is_some() {
        refuse!(Unsupported, "it holds several steps: save a file for each, and a PVD file");
    }
    let each = tags.chunk_by(|_, next| next.name != "Piece").filter(|own| own[0].name == "Piece");
    each.map(|tags| PieceTags { context, storage, tags }.piece(holder)).collect()
}

/// A `<Piece>`, and the tags up to the next.
struct PieceTags<'a, 'b> {
    context: &'a dyn Context,
    storage: &'b Rc<Storage<'a>>,
    tags: &'b [Tag],
}

impl<'a> PieceTags<'a, '_> {
    fn piece(&self, holder: &Tag) -> Result<Piece<'a>> {
        let mut piece = match holder.name.as_str() {
            "UnstructuredGrid" => self.listed(&[("Cells", None)])?,
            "PolyData" => self.listed(&POLYGONAL.map(|(tag, number)| (tag, Some(number))))?,
            _ => self.structured(holder)?,
        };
        if piece.points.is_none() {
            piece.points = self.arrays("Points")?.into_iter().next();
        }
        for (at, name) in ["PointData", "CellData"].into_iter().enumerate() {
            piece.arrays[at] = self.arrays(name)?;
            let holder = self.tags.iter().find(|tag| tag.name == name);
            piece.global_ids[at] = holder.and_then(|tag| tag.get("GlobalIds")).map(str::to_owned);
        }
        Ok(piece)
    }

    fn arrays(&self, parent: &str) -> Result<Vec<Array<'a>>> {
        let is_own =
            |tag: &&Tag| tag.parent == parent && matches!(&*tag.name, "DataArray" | "Array");
        self.tags.iter().filter(is_own).map(|tag| self.storage.array(tag)).collect()
    }

    /// `lists` are tags, each with the type of its cells if they have one.
    fn listed(&self, lists: &[(&str, Option<u8>)]) -> Result<Piece<'a>> {
        let count = |of: &str| Ok(self.tags[0].count(&format!("NumberOf{of}"))?.unwrap_or(0));
        let (mut counts, mut all) = ([count("Points")?, 0], Vec::new());
        for &(tag, number) in lists {
            let (count, arrays) = (count(tag)?, self.arrays(tag)?);
            if count == 0 {
                continue;
            }
            let find = |name: &str| {
                let found = arrays.iter().find(|array| array.name == name).cloned();
                found.ok_or_else(|| refusal!(BadFile, "a piece's <{tag}> has no array {name:?}"))
            };
            let types = number.map_or_else(|| find("types"), |it| Ok(Array::of_one_type(it)))?;
            all.push(CellList {
                count,
                types,
                ends: find("offsets")?,
                nodes: find("connectivity")?,
            });
            counts[1] = count.saturating_add(counts[1]);
        }
        Ok(Piece { counts, cells: Cells::Listed(all), ..Piece::default() })
    }

    fn structured(&self, holder: &Tag) -> Result<Piece<'a>> {
        let Some(ends) = self.tags[0].reals("Extent")? else {
            refuse!(BadFile, "a <Piece> has no Extent");
        };
        let extent = Extent::new(ends)?;
        let points = match holder.name.as_str() {
            "ImageData" => {
                let usual = Image::default();
                let image = Image {
                    origin: holder.reals("Origin")?.unwrap_or(usual.origin),
                    spacing: holder.reals("Spacing")?.unwrap_or(usual.spacing),
                    direction: holder.reals("Direction")?.unwrap_or(usual.direction),
                };
                Some(extent.image_points(self.context, &image))
            }
            "RectilinearGrid" => {
                let axes = self.arrays("Coordinates")?.try_into().ok();
                axes.map(|axes| extent.rectilinear_points(self.context, axes))
            }
            _ => None,
        };
        Ok(Piece { points, ..extent.piece() })
    }
}
