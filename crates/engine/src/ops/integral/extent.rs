//! The cells that an integral of a field takes in each region, and the weights of their points.

use crate::compute::at_points::{AtPoints, Scratch, cells_holding};
use crate::compute::body::{Body, Idealization};
use crate::compute::domain::{Domain, Quadrature, Rule};
use crate::compute::element_axes::warn_of_sum;
use crate::compute::integrate::{Folds, weigh};
use crate::compute::kernel;
use crate::compute::matter::{CellValues, Matter};
use crate::concept::{Buffer, Column, Entity, EntitySet, Field, Layout, Region, Step, Tile};
use crate::context::Context;
use crate::element::{Location, Phenomenon};
use crate::error::{Result, refuse};
use crate::geometry::node_rows::NodeRows;
use crate::warning::Code;

pub struct Extent {
    pub regions: Vec<Region>,
    pub body: Body,
    pub dimension: Option<usize>,
    /// Only its thickness counts.
    pub matter: Matter,
    pub as_code_aster: bool,
}

/// What is asked of the columns.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub columns: &'a [&'a Column],
    /// Whether a cell must hold them all, and not only one.
    pub needs_all: bool,
    /// Whether their values are integrals already, which add up over cells of any dimension.
    pub is_sum: bool,
    /// Whether the edges of solids count, where all dimensions do.
    pub takes_edges: bool,
}

/// All that stays the same from one step to the next.
pub struct Weighed {
    pub regions: Vec<Selection>,
    quadrature: Quadrature,
    weights: Buffer<f64>,
    /// What it was made for.
    layout: Layout,
    present: Vec<(String, EntitySet)>,
    model: Option<uuid::Uuid>,
}

pub struct Selection {
    pub label: String,
    pub cells: EntitySet,
    /// The ranks of the columns that all the cells hold.
    pub held: Vec<usize>,
    /// Whether it adds volumes, areas and lengths together.
    pub is_mixed: bool,
}

impl Extent {
    /// `last` is that of the step before, and serves again if it can.
    pub fn weigh<'a>(
        &self,
        context: &dyn Context,
        last: &'a mut Option<Weighed>,
        (step, field): (Option<&Step>, &Field),
        reading: Reading,
    ) -> Result<&'a Weighed> {
        let body = self.body.of_field(field, step);
        let model = body.model.as_ref().map(|model| model.elements.identity);
        let present = reading.columns.iter().map(|own| (own.name.clone(), own.present.clone()));
        let present = Vec::from_iter(present);
        let known = last.take().filter(|last| {
            last.model == model
                && last.present == present
                && last.layout.location == field.location()
                && last.layout.places.blocks() == field.places().blocks()
        });
        if let Some(known) = known {
            return Ok(last.insert(known));
        }
        let domain = Domain::new(field.mesh(), body)?;
        domain.warn_of_doubts(context);
        let thickness = self.matter.thickness(context, &domain)?;
        let holding: Vec<EntitySet> =
            reading.columns.iter().map(|own| cells_holding(&field.layout, &own.present)).collect();
        let chooser = Chooser::new(self, &domain, reading, &holding, thickness.as_ref());
        let mut regions = Vec::new();
        for (rank, region) in self.regions.iter().enumerate() {
            context.check()?;
            let (label, cells) = (region.label(rank), region.cells(&domain.mesh)?);
            regions.push(chooser.select(context, &label, &cells).map_err(|e| e.within(&label))?);
        }
        let cells = EntitySet::union_of(regions.iter().map(|region| &region.cells));
        for column in reading.columns {
            warn_of_sum(context, field, &column.name, &cells)?;
        }
        let rule = match field.location() {
            Location::GaussPoints => Rule::Of(field.places()),
            _ if self.as_code_aster => Rule::OfElements,
            _ => Rule::OfTypes,
        };
        let quadrature = domain.quadrature(&cells, rule);
        let weights = self.weights(context, &domain, &quadrature, thickness.as_ref())?;
        let layout = field.layout.clone();
        Ok(last.insert(Weighed { regions, quadrature, weights, layout, present, model }))
    }

    fn weights(
        &self,
        context: &dyn Context,
        domain: &Domain,
        quadrature: &Quadrature,
        thickness: Option<&CellValues>,
    ) -> Result<Buffer<f64>> {
        let model = domain.body.model.as_ref();
        let has_plain_edges = self.as_code_aster
            && model.is_some_and(|model| model.elements.phenomenon == Phenomenon::Thermal);
        let (mesh, count) = (&*domain.mesh, quadrature.places.covered().len());
        let coordinates =
            NodeRows::of_coordinates(mesh).ready_for(context, mesh.topology(), count)?;
        let mut made = kernel::fill(context, &quadrature.places, 1, |scratch, tile, outs| {
            let (family, mut idealization) = quadrature.rule(tile);
            if has_plain_edges && family.cell_type.dimension() == 1 {
                idealization = Idealization::Solid;
            }
            let extent = |position| domain.body.extent(idealization, position);
            weigh((mesh, &coordinates), Location::GaussPoints, tile, Folds::Add, extent, outs[0]);
            thickness.map_or(Ok(()), |thickness| thickness.multiply(tile, scratch, outs[0]))
        })?;
        Ok(made.remove(0))
    }

    pub fn values(
        &self,
        context: &dyn Context,
        field: &Field,
        columns: &[&Column],
    ) -> Result<AtPoints> {
        let mut values = AtPoints::new(context, field, columns)?;
        values.takes_cell_means = self.as_code_aster;
        Ok(values)
    }
}

impl Weighed {
    /// Shows the kernel a tile, its weights, and its values as `[column][point]`.
    pub fn fold<T: Default + Send>(
        &self,
        context: &dyn Context,
        (cells, values): (&EntitySet, &AtPoints),
        kernel: impl Fn(&Tile, &[f64], &[Vec<f64>], &mut T) + Sync,
        merge: impl FnMut(T),
    ) -> Result<()> {
        let run = |scratch: &mut Scratch, tile: &Tile, tally: &mut T| {
            kernel(tile, &self.weights[tile.places.clone()], values.read(tile, scratch)?, tally);
            Ok(())
        };
        self.quadrature.fold(context, cells, run, merge)
    }
}

/// Sorts out the cells of one region after another.
struct Chooser<'a> {
    extent: &'a Extent,
    domain: &'a Domain,
    reading: Reading<'a>,
    /// For each column.
    holding: &'a [EntitySet],
    thickness: Option<&'a CellValues>,
    /// The cells that hold what is needed.
    usable: EntitySet,
    /// The continuum, and the shells that have a thickness.
    volumes: EntitySet,
    /// Joints and harmonics, whose integrals are not those of their cells.
    special: EntitySet,
}

impl<'a> Chooser<'a> {
    fn new(
        extent: &'a Extent,
        domain: &'a Domain,
        reading: Reading<'a>,
        holding: &'a [EntitySet],
        thickness: Option<&'a CellValues>,
    ) -> Self {
        let mut usable = EntitySet::union_of(holding);
        if reading.needs_all {
            usable = holding.iter().fold(usable, |all, own| all.intersection(own));
        }
        let mut volumes = domain.continuum.cells.clone();
        if let Some(thickness) = thickness {
            volumes = volumes.union(&domain.shells).union(&thickness.cells);
        }
        let filling = &domain.of_dimension[domain.mesh.dimension()];
        let special = domain.continuum.uncovered.intersection(filling).difference(&domain.shells);
        Self { extent, domain, reading, holding, thickness, usable, volumes, special }
    }

    fn select(&self, context: &dyn Context, label: &str, region: &EntitySet) -> Result<Selection> {
        let (domain, mesh) = (self.domain, &self.domain.mesh);
        let skip = |cells: &EntitySet, why: &str| {
            if !cells.is_empty() {
                let (count, some) = (cells.len(), mesh.name_some(Entity::Cell, cells));
                let message = format!("{label}: {count} cells ({some}) {why}");
                context.warn(Code::CellsSkipped, message);
            }
        };
        let region = region.intersection(&domain.cells);
        let mut usable = region.intersection(&self.usable);
        if !self.reading.is_sum {
            skip(&usable.intersection(&self.special), "are joints or harmonics, and are left out");
            usable = usable.difference(&self.special);
        }
        let kind = match self.extent.dimension {
            Some(3) if domain.idealization() == Idealization::Solid => &self.volumes,
            Some(dimension) => &domain.of_dimension[dimension],
            None if !usable.intersection(&self.volumes).is_empty() => &self.volumes,
            None => &domain.of_dimension[domain.thickest(&usable).1],
        };
        let mut cells = usable.intersection(kind);
        if cells.is_empty() {
            let dimension = self.extent.dimension.map(|own| format!(" of dimension {own}"));
            refuse!(
                IncompleteField,
                "none of its cells{} holds the field throughout",
                dimension.unwrap_or_default()
            );
        }
        skip(&region.intersection(kind).difference(&self.usable), "lack values, and are left out");
        if !self.reading.takes_edges && !cells.intersection(&domain.of_dimension[3]).is_empty() {
            let lines = usable.intersection(&domain.of_dimension[1]);
            usable = usable.difference(&lines.difference(&domain.continuum.uncovered));
        }
        let (others, is_free) = (usable.difference(kind), self.extent.dimension.is_none());
        let is_mixed =
            is_free && !others.is_empty() && (self.reading.is_sum || self.extent.as_code_aster);
        if is_mixed {
            cells = usable;
        } else if is_free {
            skip(
                &others.intersection(&domain.continuum.uncovered),
                "are shells or beams, and are left out beside thicker cells: take them alone, or give \
                 the shells a thickness",
            );
        }
        if is_mixed && !self.reading.is_sum {
            let message = format!(
                "{label}: volumes, areas and lengths are added together, as in code_aster. Give a \
                 dimension (TYPE_MAILLE)"
            );
            context.warn(Code::DimensionsMixed, message);
        }
        if let Some(thickness) = self.thickness {
            thickness.check_covers(mesh, &cells.intersection(&domain.shells), "thickness")?;
        }
        let mut held = Vec::new();
        for (rank, (column, holding)) in self.reading.columns.iter().zip(self.holding).enumerate() {
            if cells.is_subset(holding) {
                held.push(rank);
            } else if !cells.intersection(holding).is_empty() {
                let name = &column.name;
                let message = format!("{label}: only some cells hold {name}: list it alone");
                context.warn(Code::NoIntegral, message);
            }
        }
        Ok(Selection { label: label.to_owned(), cells, held, is_mixed })
    }
}
