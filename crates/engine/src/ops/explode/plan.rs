//! Which cells are cut, into which pieces, and how the pieces and their nodes are numbered.

use std::ops::Range;
use std::sync::Arc;

use super::pattern::{Piece, pieces};
use super::pattern::{blend, is_inverted, mirror};
use crate::concept::{Entity, EntitySet, Mesh, Model, Region, ResultSet};
use crate::context::Context;
use crate::element::vector::Vector;
use crate::element::{self, Element, Family, Location, Scalar};
use crate::error::{Result, refuse};

/// Consecutive cells that have the same Gauss points.
type Span = (Range<usize>, Arc<Family>);

pub struct Plan {
    pub(super) source: Arc<Mesh>,
    pub(super) spans: Vec<Span>,
    /// By type of piece, so that the exploded mesh has one run of cells a type.
    pub(super) strips: Vec<Strip>,
}

/// The same piece of each of some consecutive cells.
pub(super) struct Strip {
    pub cells: Range<usize>,
    pub piece: Arc<Piece>,
    /// Of the exploded mesh: `[cell][corner]`.
    pub nodes: Range<usize>,
}

impl Strip {
    /// The exploded nodes of some of its cells.
    pub fn nodes_of(&self, cells: Range<usize>) -> Range<usize> {
        let first = |cell| self.nodes.start + (cell - self.cells.start) * self.piece.corners.len();
        first(cells.start)..first(cells.end)
    }
}

impl Plan {
    /// From the points that the catalogue gives to fields of these names.
    pub fn of_model(model: &Model, names: &[String], region: &Region) -> Result<Self> {
        let mut spans = Vec::new();
        for name in names {
            spans.extend(spans_in_model(model, name)?);
        }
        if names.is_empty() {
            spans = usual_spans(model);
        }
        Self::new(&model.mesh, spans, region)
    }

    /// From the points of the result's own fields, each at the first step that has it.
    pub fn of_result(
        context: &dyn Context,
        result: &ResultSet,
        names: &[String],
        region: &Region,
    ) -> Result<Self> {
        let mut spans = Vec::new();
        for name in gauss_field_names(result, names)? {
            let Some(step) = result.steps().find(|step| step.fields.contains_key(name)) else {
                continue;
            };
            context.check()?;
            let field = result.load(step, name)?;
            let present = field.present();
            let tiles =
                field.places().tiles_of(&present).filter(|tile| tile.block.shape.sub_points == 1);
            spans.extend(
                tiles.filter_map(|tile| Some((tile.entities, tile.block.shape.family.clone()?))),
            );
        }
        Self::new(&result.mesh, spans, region)
    }

    fn new(source: &Arc<Mesh>, spans: Vec<Span>, region: &Region) -> Result<Self> {
        let spans = merge(source, spans, &region.cells(source)?)?;
        if spans.is_empty() {
            refuse!(
                FailedPrecondition,
                "no selected plane or solid cell has the fields at Gauss points without sub-points"
            );
        }
        let mut patterns: Vec<(&Family, Vec<Arc<Piece>>)> = Vec::new();
        let mut strips = Vec::new();
        for (cells, family) in &spans {
            let known = patterns.iter().position(|(known, _)| *known == &**family);
            if known.is_none() {
                let name = source.name(Entity::Cell, cells.start);
                let pieces =
                    pieces(family).map_err(|error| error.within(format_args!("cell {name}")))?;
                patterns.push((family, pieces.into_iter().map(Arc::new).collect()));
            }
            let (_, pieces) = &patterns[known.unwrap_or(patterns.len() - 1)];
            strips.extend(pieces.iter().map(|piece| Strip {
                cells: cells.clone(),
                piece: piece.clone(),
                nodes: 0..0,
            }));
        }
        strips.sort_by_key(|strip| strip.piece.cell_type);
        let mut next = 0;
        for strip in &mut strips {
            strip.nodes = next..next + strip.cells.len() * strip.piece.corners.len();
            next = strip.nodes.end;
        }
        Ok(Self { source: source.clone(), spans, strips })
    }

    pub(super) fn node_count(&self) -> usize {
        self.strips.last().map_or(0, |last| last.nodes.end)
    }

    /// The pieces that have a node among `nodes`: each one's strip, parent cell and own nodes.
    pub(super) fn pieces_at(
        &self,
        nodes: Range<usize>,
    ) -> impl Iterator<Item = (&Strip, usize, Range<usize>)> {
        let Range { start, end } = nodes;
        let first = self.strips.partition_point(|strip| strip.nodes.end <= start);
        let strips = self.strips[first..].iter().take_while(move |strip| strip.nodes.start < end);
        strips.flat_map(move |strip| {
            let (width, origin) = (strip.piece.corners.len(), strip.nodes.start);
            let ranks = start.saturating_sub(origin) / width
                ..(end.min(strip.nodes.end) - origin).div_ceil(width);
            ranks.map(move |rank| {
                let cell = strip.cells.start + rank;
                (strip, cell, strip.nodes_of(cell..cell + 1))
            })
        })
    }
}

/// The names asked for, or else those of all real or complex fields at Gauss points.
pub(super) fn gauss_field_names<'a>(
    result: &'a ResultSet,
    asked: &'a [String],
) -> Result<Vec<&'a str>> {
    let misfit = |name: &str| {
        let mut types = result.steps().filter_map(|step| Some(step.fields.get(name)?.field_type));
        types.find(|found| {
            let is_number = matches!(found.quantity.scalar(), Scalar::Real | Scalar::Complex);
            found.location != Location::GaussPoints || !is_number
        })
    };
    for name in asked {
        result.check_field_name(name)?;
        if let Some(found) = misfit(name) {
            refuse!(
                TypeMismatch,
                "{name} is {found}: only real or complex fields at Gauss points can be exploded"
            );
        }
    }
    let is_wanted = |name: &&str| {
        if asked.is_empty() { misfit(name).is_none() } else { asked.iter().any(|own| own == name) }
    };
    let names: Vec<&str> = result.field_names().filter(is_wanted).collect();
    if names.is_empty() {
        refuse!(FailedPrecondition, "the result has no real field at Gauss points");
    }
    Ok(names)
}

fn spans_in_model(model: &Model, name: &str) -> Result<Vec<Span>> {
    let field_type = element::usual_field_type(name);
    let on_points =
        field_type.map_or(name.ends_with("_ELGA"), |usual| usual.location == Location::GaussPoints);
    if !on_points {
        refuse!(
            InvalidArgument,
            "{name:?} does not name a field at Gauss points, as SIEF_ELGA does"
        );
    }
    let mut spans = Vec::new();
    if let Some(field_type) = field_type {
        let option = element::check_option(name).is_ok().then_some(name);
        for (cells, element) in &model.elements.runs {
            // An element that cannot compute the field has none to show.
            let entry = element.entry(field_type, option).ok().flatten();
            spans.extend(entry.map(|entry| (cells.clone(), entry.family)));
        }
    }
    Ok(if spans.is_empty() { usual_spans(model) } else { spans })
}

fn usual_spans(model: &Model) -> Vec<Span> {
    let is_main =
        |element: &Element| element.cell_type.dimension() == element.modelisation().dimension;
    let runs = model.elements.runs.iter().filter(|(_, element)| is_main(element));
    runs.map(|(cells, element)| (cells.clone(), element.family.clone())).collect()
}

/// The selected plane and solid cells of the spans, in order and each once.
fn merge(mesh: &Mesh, spans: Vec<Span>, selected: &EntitySet) -> Result<Vec<Span>> {
    let mut parts: Vec<Span> = Vec::new();
    for (cells, family) in spans.into_iter().filter(|(_, family)| family.cell_type.dimension() >= 2)
    {
        parts.extend(selected.runs_in(cells).map(|run| (run, family.clone())));
    }
    parts.sort_by_key(|(cells, _)| cells.start);
    let mut merged: Vec<Span> = Vec::new();
    for (cells, family) in parts {
        match merged.last_mut() {
            Some((last, same)) if cells.start <= last.end && *same == family => {
                last.end = last.end.max(cells.end)
            }
            Some((last, other)) if cells.start < last.end => refuse!(
                TypeMismatch { Entity: mesh.name(Entity::Cell, cells.start) },
                "on cell {} the fields have different Gauss points, {other:?} and {family:?}. Explode them one at a time.",
                mesh.name(Entity::Cell, cells.start)
            ),
            _ => merged.push((cells, family)),
        }
    }
    Ok(merged)
}

/// The corners of one piece at full size, followed by padding. The piece is positively oriented
/// even if its parent is not; a piece of a shell keeps the shell's normal.
pub(super) fn corners(source: &Mesh, strip: &Strip, cell: usize) -> [Vector; 8] {
    let parent_type = source.topology().cell_type(cell).linear();
    let (mut parent, mut corners) = ([[0.0; 3]; 8], [[0.0; 3]; 8]);
    let parent = &mut parent[..parent_type.node_count()];
    for (corner, &node) in parent.iter_mut().zip(source.topology().cell_nodes(cell)) {
        *corner = source.point(node as usize);
    }
    for (corner, weights) in corners.iter_mut().zip(&strip.piece.corners) {
        *corner = blend(weights, parent);
    }
    if parent_type.dimension() == source.dimension() && is_inverted(parent_type, parent) {
        mirror(strip.piece.cell_type, &mut corners);
    }
    corners
}
