//! Reads one field after another at a path's points.

use std::collections::HashMap;

use itertools::Itertools;

use super::course::{Course, Station, warn_of_reversal};
use super::place;
use super::samples::Samples;
use super::survey::Survey;
use crate::compute::average::average;
use crate::compute::element_axes::AtFolds;
use crate::compute::sample::searchable_cells;
use crate::concept::{Column, EntitySet, Field, Mesh, Plane};
use crate::context::Context;
use crate::element::Location;
use crate::element::vector::Vector;
use crate::error::Result;
use crate::geometry::crossing::{Material, Segment, facet_reach};
use crate::geometry::locate::{EXTRAPOLATED, Locator, Outside, Spot};
use crate::warning::Code;

/// A point that is further outside than this share of the path is warned of, if no reach is given.
const FAR: f64 = 0.01;

pub struct Gatherer<'a> {
    survey: &'a Survey<'a>,
    stations: Vec<Station>,
    searched: EntitySet,
    spots: Vec<Option<Spot>>,
    /// Where a line leaves the material between two of its points.
    pub gap: Option<Vector>,
}

impl<'a> Gatherer<'a> {
    pub fn new(context: &dyn Context, survey: &'a Survey, mesh: &Mesh) -> Result<Self> {
        let stations = survey.course.stations(context, mesh, survey.as_code_aster)?;
        if survey.needs_order() {
            warn_of_reversal(context, mesh, &stations);
        }
        Ok(Self { survey, stations, searched: EntitySet::default(), spots: Vec::new(), gap: None })
    }

    pub fn read(
        &mut self,
        context: &dyn Context,
        field: &Field,
    ) -> Result<(Vec<Station>, Samples)> {
        context.reserve(size_of_val(&self.stations[..]) as u64)?;
        let Course::Nodes(nodes) = &self.survey.course else {
            self.locate(context, field)?;
            let in_cell = |(station, spot): (&Station, &Option<Spot>)| Station {
                cell: spot.map(|spot| spot.cell),
                ..*station
            };
            let stations = self.stations.iter().zip(&self.spots).map(in_cell).collect();
            return Ok((stations, Samples::at_spots(context, field, &self.spots)?));
        };
        if field.location() == Location::Nodes {
            return Ok((self.stations.clone(), Samples::at_nodes(context, &field.columns, nodes)?));
        }
        let cells = self.survey.region.cells(field.mesh())?.intersection(&field.present());
        if self.survey.each_cell {
            return self.cell_by_cell(context, field, &cells);
        }
        let (topology, listed) = (field.mesh().topology(), EntitySet::from_members(nodes));
        let is_listed = |&node: &u32| listed.contains(node as usize);
        let near = cells.filter(|cell| topology.cell_nodes(cell).iter().any(is_listed));
        let at_folds = if self.survey.as_code_aster { AtFolds::Average } else { AtFolds::LeaveOut };
        let nodal = average(context, &field.restricted_to(&near)?, at_folds)?;
        // A component that none of those cells has is still a column.
        let means: HashMap<&str, &Column> = nodal.component_names().zip(&nodal.columns).collect();
        let mean = |own: &Column| match means.get(own.name.as_str()) {
            Some(&mean) => mean.clone(),
            None => Column::new(&own.name, EntitySet::default(), Plane::Uniform(0.0)),
        };
        let columns: Vec<Column> = field.columns.iter().map(mean).collect();
        Ok((self.stations.clone(), Samples::at_nodes(context, &columns, nodes)?))
    }

    /// A node that is in none of `cells` keeps one station, with no value.
    fn cell_by_cell(
        &self,
        context: &dyn Context,
        field: &Field,
        cells: &EntitySet,
    ) -> Result<(Vec<Station>, Samples)> {
        let topology = field.mesh().topology();
        let around = |station: &Station| {
            let all =
                station.node.map_or(&[][..], |node| topology.incidence().cells_of(node as usize));
            all.iter().copied().filter(|&cell| cells.contains(cell as usize)).dedup()
        };
        let count: usize = self.stations.iter().map(|station| around(station).count().max(1)).sum();
        context.reserve((count * size_of::<(Station, Option<Spot>)>()) as u64)?;
        let (mut stations, mut spots) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for station in &self.stations {
            context.check()?;
            let before = stations.len();
            for cell in around(station) {
                let (cell_type, nodes) = topology.cell(cell as usize);
                let rank = nodes.iter().position(|&node| Some(node) == station.node).unwrap_or(0);
                let at = cell_type.reference_nodes()[rank];
                stations.push(Station { cell: Some(cell), ..*station });
                spots.push(Some(Spot { cell, at, distance: 0.0, is_far: false }));
            }
            if stations.len() == before {
                stations.push(*station);
                spots.push(None);
            }
        }
        Ok((stations, Samples::at_spots(context, field, &spots)?))
    }

    /// The points are located again only if the cells that hold the field change.
    fn locate(&mut self, context: &dyn Context, field: &Field) -> Result<()> {
        let (mesh, cells) = (field.mesh(), searchable_cells(field, &self.survey.region)?);
        if cells == self.searched {
            return Ok(());
        }
        let points: Vec<Vector> = self.stations.iter().map(|station| station.position).collect();
        let outside = Outside {
            reach: self.survey.reach.unwrap_or(f64::INFINITY),
            extrapolated: if self.survey.as_code_aster { EXTRAPOLATED } else { 0.0 },
        };
        self.spots = Locator::new(context, mesh, &cells)?.locate_all(context, &points, outside)?;
        for spot in &mut self.spots {
            *spot = spot.filter(|spot| reaches(self.survey, mesh, spot));
        }
        if self.survey.reach.is_none() {
            self.warn_of_far_points(context);
        }
        self.gap = self.find_gap(context, mesh, &cells)?;
        if let Some(gap) = self.gap {
            let message = format!(
                "the line leaves the material between two of its points, at {}",
                place(gap)
            );
            context.warn(Code::PointsOutside, message);
        }
        self.searched = cells;
        Ok(())
    }

    fn warn_of_far_points(&self, context: &dyn Context) {
        let length = self.stations.last().map_or(0.0, |last| last.distance);
        let found =
            self.stations.iter().zip(&self.spots).filter_map(|(at, spot)| Some((at, (*spot)?)));
        let far = found.filter(|(_, spot)| spot.is_far || spot.distance > FAR * length);
        if let Some((station, spot)) = far.max_by(|a, b| a.1.distance.total_cmp(&b.1.distance)) {
            let message = format!(
                "points are outside the mesh, by up to {:.3e} at {}: they take its nearest value. \
                 Give a reach to settle which count",
                spot.distance,
                place(station.position)
            );
            context.warn(Code::PointsFar, message);
        }
    }

    /// Of a line through a body, all of whose points have a cell.
    fn find_gap(
        &self,
        context: &dyn Context,
        mesh: &Mesh,
        cells: &EntitySet,
    ) -> Result<Option<Vector>> {
        let Course::Line { start, end, .. } = self.survey.course else { return Ok(None) };
        let fills_space = |spot: &Option<Spot>| {
            spot.is_some_and(|spot| {
                mesh.topology().cell_type(spot.cell as usize).dimension() == mesh.dimension()
            })
        };
        if !self.spots.iter().all(fills_space) {
            return Ok(None);
        }
        let (line, material) = (Segment::new(start, end)?, Material::new(context, mesh, cells)?);
        let pieces = material.pieces(context, &line, [0.0, line.length])?;
        for (before, after) in pieces.iter().tuple_windows().filter(|(a, b)| a.to < b.from) {
            let middle = line.point((before.to + after.from) / 2.0);
            if !reaches(self.survey, mesh, &material.nearest(context, middle)?) {
                return Ok(Some(middle));
            }
        }
        Ok(None)
    }
}

fn reaches(survey: &Survey, mesh: &Mesh, spot: &Spot) -> bool {
    spot.distance == 0.0
        || spot.distance <= survey.reach.unwrap_or_else(|| facet_reach(mesh, spot.cell))
}
