//! A table of values along a path (code_aster: POST_RELEVE_T, MACR_LIGN_COUPE).

use std::collections::HashSet;

use super::course::{Course, Station, measure_by_chords};
use super::frames::{PathFrame, Turning};
use super::gather::Gatherer;
use super::measures::Measures;
use super::over_nodes::{self, Candidates};
use super::place;
use super::samples::Samples;
use super::summary::{Report, Summary};
use crate::compute::components::{self, columns, pick, turnable, warn_of_guess};
use crate::compute::tensor::Tensor;
use crate::concept::meaning::Structure;
use crate::concept::{Column, Entity, EntitySet, Field, Mesh, Region, Table};
use crate::context::Context;
use crate::element::{Location, Scalar};
use crate::error::{Result, refuse};
use crate::steps::Subject;
use crate::steps::rows::Rows;
use crate::steps::select::Filter;
use crate::warning::Code;

pub struct Survey<'a> {
    pub course: Course,
    pub components: &'a [String],
    pub region: Region,
    pub reach: Option<f64>,
    pub frame: Option<PathFrame>,
    pub measures: Option<Measures>,
    pub summary: Option<Summary>,
    pub each_cell: bool,
    pub as_code_aster: bool,
}

impl Survey<'_> {
    pub fn run(
        &self,
        context: &dyn Context,
        (subject, mesh): (&Subject, &Mesh),
        steps: &Filter,
    ) -> Result<Table> {
        self.check()?;
        let set = self.as_set();
        let mut gatherer = set.is_none().then(|| Gatherer::new(context, self, mesh)).transpose()?;
        let mut rows = Rows::new(context);
        subject.fold(context, steps, |step, field| {
            field.check_scalar(&[Scalar::Real], "a path")?;
            self.warn_of_idle_arguments(context, field);
            let (field, structures) = self.narrow(context, field)?;
            if let Some(nodes) = set
                && let Some((stations, samples)) = self.shortcut(context, &field, nodes)?
            {
                let (stations, samples) = (&stations[..], &samples.pick(self.components));
                let (count, as_code_aster) = (nodes.len(), self.as_code_aster);
                let report = Report { mesh, step, stations, samples, count, as_code_aster };
                return report.write(context, self.summary, &mut rows);
            }
            let gatherer = match &mut gatherer {
                Some(gatherer) => gatherer,
                None => gatherer.insert(Gatherer::new(context, self, mesh)?),
            };
            let (mut stations, mut samples) = gatherer.read(context, &field)?;
            if let Some(gap) = gatherer.gap.filter(|_| self.needs_whole_path()) {
                refuse!(FailedPrecondition, "the path leaves the material at {}", place(gap));
            }
            let dropped = self.drop_empty(context, &field, &mut stations, &mut samples)?;
            if let Some(frame) = &self.frame {
                let as_code_aster = self.as_code_aster;
                let turning = Turning { frame, field: &field, stations: &stations, as_code_aster };
                structures.iter().try_for_each(|own| turning.apply(context, own, &mut samples))?;
            }
            let samples = &match self.measures {
                None => samples.pick(self.components),
                Some(measures) => {
                    let positions = stations.iter().map(|station| station.position);
                    measures.of(
                        context,
                        (&structures[0], self.as_code_aster),
                        &samples,
                        positions,
                    )?
                }
            };
            let (stations, as_code_aster) = (&stations[..], self.as_code_aster);
            let count = stations.len() + dropped;
            let report = Report { mesh, step, stations, samples, count, as_code_aster };
            report.write(context, self.summary, &mut rows)
        })?;
        rows.finish()
    }

    /// Its nodes, if only their means or their extremes are wanted.
    fn as_set(&self) -> Option<&[u32]> {
        let Course::Nodes(nodes) = &self.course else { return None };
        let is_plain = self.frame.is_none() && self.measures.is_none() && !nodes.is_empty();
        let is_summed_up = matches!(self.summary, Some(Summary::Mean | Summary::Extremes));
        (is_plain && is_summed_up).then_some(&nodes[..])
    }

    /// All that the means or the extremes need, if the field has no holes to account for.
    fn shortcut(
        &self,
        context: &dyn Context,
        field: &Field,
        nodes: &[u32],
    ) -> Result<Option<Candidates>> {
        let (mesh, listed) = (field.mesh(), || EntitySet::from_members(nodes));
        let are_held =
            |held: EntitySet| held.len() == mesh.node_count() || listed().is_subset(&held);
        if field.location() == Location::Nodes && are_held(field.present()) {
            let all = Samples::at_nodes(context, &field.columns, nodes)?;
            return Ok(Some(match self.summary {
                Some(Summary::Extremes) => over_nodes::at_nodes(mesh, nodes, all),
                _ => (Vec::new(), all),
            }));
        }
        let is_by_cell = self.each_cell && field.location() == Location::CellNodes;
        if !is_by_cell || field.places().has_sub_points() {
            return Ok(None);
        }
        let cells = self.region.cells(mesh)?.intersection(&field.present());
        let is_whole = field.columns.iter().all(|column| cells.is_subset(&column.present));
        if cells.is_empty() || !is_whole {
            return Ok(None);
        }
        if field.places().nodes_of(mesh.topology(), &cells) != listed() {
            return Ok(None);
        }
        over_nodes::in_cells(context, field, &cells, nodes)
    }

    fn is_on_nodes(&self) -> bool {
        matches!(self.course, Course::Nodes(_))
    }

    pub(super) fn needs_order(&self) -> bool {
        self.summary == Some(Summary::LinearFit)
            || matches!(self.frame, Some(PathFrame::Local { .. }))
    }

    fn needs_whole_path(&self) -> bool {
        self.summary == Some(Summary::LinearFit) && !self.as_code_aster
    }

    fn check(&self) -> Result<()> {
        if let Some(reach) = self.reach.filter(|&reach| reach < 0.0) {
            refuse!(InvalidArgument, "the reach is negative: {reach}");
        }
        if self.reach.is_some() && self.is_on_nodes() {
            refuse!(InvalidArgument, "a reach is for a line or an arc, and this path is of nodes");
        }
        if self.each_cell && !self.is_on_nodes() {
            refuse!(InvalidArgument, "each_cell is for a path of nodes");
        }
        if self.each_cell && matches!(self.summary, Some(Summary::LinearFit | Summary::Mean)) {
            refuse!(InvalidArgument, "a mean needs one value a node, so it excludes each_cell");
        }
        Ok(())
    }

    fn warn_of_idle_arguments(&self, context: &dyn Context, field: &Field) {
        let is_nodal = self.is_on_nodes() && field.location() == Location::Nodes;
        if is_nodal && (self.each_cell || !self.region.all) {
            let message = "a nodal field has one value a node, so a choice of cells has no effect";
            context.warn(Code::ArgumentIgnored, message);
        }
    }

    /// The part of the field that is read, with the tensor to measure or all that is to be turned.
    fn narrow(&self, context: &dyn Context, field: &Field) -> Result<(Field, Vec<Structure>)> {
        if self.measures.is_some() {
            let tensor = components::one_tensor(context, field, self.components)?;
            warn_of_guess(context, &tensor);
            components::warn_of_absent_parts(context, field, &tensor, self.components);
            return Ok((tensor_alone(context, field, &tensor)?, vec![tensor]));
        }
        let mut read = pick(field, self.components)?;
        if self.frame.is_none() {
            return Ok((with_columns(field, read)?, Vec::new()));
        }
        let asked: HashSet<&str> = read.iter().map(|own| own.name.as_str()).collect();
        for structure in field.structures() {
            if structure.names().any(|name| asked.contains(name)) {
                let others = columns(field, &structure).into_iter().flatten();
                read.extend(others.filter(|other| !asked.contains(other.name.as_str())));
            }
        }
        let narrowed = with_columns(field, read)?;
        let structures = turnable(context, &narrowed)?;
        Ok((narrowed, structures))
    }

    /// Takes out the points that have no value, and gives their number.
    fn drop_empty(
        &self,
        context: &dyn Context,
        field: &Field,
        stations: &mut Vec<Station>,
        samples: &mut Samples,
    ) -> Result<usize> {
        let has_value = |point: usize| samples.values.iter().any(|values| !values[point].is_nan());
        let kept: Vec<bool> = (0..stations.len()).map(has_value).collect();
        let dropped = kept.iter().filter(|&&is_kept| !is_kept).count();
        if dropped > 0 {
            self.report_empty(context, field, stations, &kept)?;
            retain(stations, &kept);
            samples.values.iter_mut().for_each(|values| retain(values, &kept));
        }
        if self.as_code_aster {
            measure_by_chords(stations);
            if dropped > 0 {
                stations.iter_mut().for_each(|station| station.degrees = None);
            }
        }
        Ok(dropped)
    }

    fn report_empty(
        &self,
        context: &dyn Context,
        field: &Field,
        stations: &[Station],
        kept: &[bool],
    ) -> Result<()> {
        let name = |point: usize| match stations[point] {
            Station { node: Some(node), position, .. } => {
                format!(
                    "node {} {}",
                    field.mesh().name(Entity::Node, node as usize),
                    place(position)
                )
            }
            Station { position, .. } => place(position),
        };
        let empty = || (0..kept.len()).filter(|&point| !kept[point]);
        let (count, first) = (empty().count(), name(empty().next().unwrap_or(0)));
        let cause = if self.is_on_nodes() { "have no value" } else { "are outside the material" };
        let message = format!("{count} of {} points {cause}, the first at {first}", kept.len());
        let is_a_set = self.is_on_nodes() && self.summary == Some(Summary::Extremes);
        let lacks_cells = self.is_on_nodes() && field.location() != Location::Nodes;
        if count == kept.len() || self.as_code_aster && lacks_cells && !is_a_set {
            refuse!(IncompleteField, "{message}");
        }
        let inner = kept.iter().position(|&is| is).unwrap_or(0)
            ..kept.iter().rposition(|&is| is).unwrap_or(0);
        if let Some(point) = empty().find(|point| inner.contains(point) && self.needs_whole_path())
        {
            refuse!(FailedPrecondition, "the path leaves the material at {}", name(point));
        }
        if !is_a_set {
            context.warn(Code::PointsOutside, format!("{message}: they are left out"));
        }
        Ok(())
    }
}

fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}

fn with_columns(field: &Field, columns: Vec<&Column>) -> Result<Field> {
    let columns = columns.into_iter().cloned().collect();
    Ok(Field::new(field.quantity, field.layout.clone(), columns)?.meaning_as(field))
}

/// A field's tensor, where it has all that lies in the plane.
pub(super) fn tensor_alone(
    context: &dyn Context,
    field: &Field,
    tensor: &Structure,
) -> Result<Field> {
    let own = with_columns(field, columns(field, tensor).into_iter().flatten().collect())?;
    own.restricted_to(&Tensor::new(context, field, tensor).present)
}
