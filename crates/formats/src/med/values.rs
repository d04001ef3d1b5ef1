//! Reads the values of one step of a MED field.

use std::ops::Range;
use std::rc::Rc;

use itertools::Itertools;

use super::cells::{self, Ranks};
use super::fields::Part;
use super::padding::Padding;
use super::{MedFile, notes};
use crate::contents::{Patch, Points, Query, runs_of};
use engine::concept::EntitySet;
use engine::element::Location;
use engine::error::{Result, refuse};
use engine::warning::Code;

/// The most steps that are read to learn what holds for all of a field's. They are the same
/// whichever step is asked for, and few enough for one step of a long transient to stay cheap.
const SAMPLED_STEPS: usize = 16;

/// Which numbers of another program's field are no values.
pub struct Survey {
    padding: Option<Padding>,
    /// The cells whose nodes have lost their sub-points.
    cut: EntitySet,
}

impl<'a> MedFile<'a> {
    pub(super) fn read_values(&self, query: &Query) -> Result<Vec<Patch>> {
        if !query.field.pieces.is_empty() {
            return self.join_pieces(query);
        }
        let mut patches = self.stored_patches(query)?;
        if patches.is_empty() {
            return Ok(patches);
        }
        let survey = self.survey(query, &patches)?;
        if let Some(padding) = survey.padding.as_ref().filter(|_| !query.as_stored) {
            padding.mark(self, query, &mut patches)?;
        }
        if !survey.cut.is_empty() && !query.as_stored {
            for patch in &mut patches {
                patch.padding.resize(patch.columns.len(), EntitySet::default());
                patch.padding.iter_mut().for_each(|own| *own = own.union(&survey.cut));
            }
        }
        Ok(patches)
    }

    /// `patches` are those of any one step.
    fn survey(&self, query: &Query, patches: &[Patch]) -> Result<Rc<Survey>> {
        let key = (query.field.key.clone(), query.field.mesh_name.clone(), query.location);
        if let Some(known) = self.surveys.borrow().get(&key) {
            return Ok(known.clone());
        }
        let mut survey = Survey { padding: None, cut: EntitySet::default() };
        if !notes::is_ours(&self.field_folder(query.field)?)? {
            survey.padding = Padding::of(query);
            match query.location {
                Location::CellNodes => survey.cut = self.find_cut_cells(query, patches)?,
                Location::Cells => self.warn_of_layered_temperatures(query)?,
                _ => {}
            }
        }
        let survey = Rc::new(survey);
        self.surveys.borrow_mut().insert(key, survey.clone());
        Ok(survey)
    }

    /// Shows `components` of the field at some of its steps, spread evenly back from the last.
    pub(super) fn sample(
        &self,
        query: &Query,
        components: &[usize],
        mut see: impl FnMut(Patch),
    ) -> Result<()> {
        let steps = self.list_steps(query.field)?;
        for step in steps.iter().rev().step_by(steps.len().div_ceil(SAMPLED_STEPS).max(1)) {
            let query = Query { step, components, ..*query };
            for part in self.asked_parts(&query)? {
                see(self.read_part(&query, &part)?);
            }
        }
        Ok(())
    }

    pub(super) fn stored_patches(&self, query: &Query) -> Result<Vec<Patch>> {
        self.asked_parts(query)?.iter().map(|part| self.read_part(query, part)).collect()
    }

    fn asked_parts(&self, query: &Query) -> Result<Vec<Part<'a>>> {
        let parts = self.parts(query.field, &self.field_folder(query.field)?, &query.step.key)?;
        let has_cell_values = query.step.locations.contains(&Location::Cells);
        let is_listed = query.step.locations.contains(&query.location);
        let is_asked = |part: &Part| match (query.location, part.location) {
            (Location::GaussPoints, Location::Cells) => !(is_listed && has_cell_values),
            (Location::GaussPoints, Location::CellNodes) => {
                !is_listed && !part.localisation.is_empty()
            }
            (Location::Cells, Location::GaussPoints) => !is_listed && part.points == 1,
            (Location::CellNodes, Location::GaussPoints) => {
                let nodes = part.cells.map(|(_, cell_type)| cell_type.node_count());
                !is_listed && part.localisation.is_empty() && nodes == Some(part.points)
            }
            (asked, stored) => asked == stored,
        };
        Ok(parts.into_iter().filter(is_asked).collect())
    }

    fn read_part(&self, query: &Query, part: &Part) -> Result<Patch> {
        let entities = self.entities(query, part)?;
        let array = part.folder.array("CO")?;
        let size = entities.iter().map(Range::len).sum::<usize>().saturating_mul(part.points);
        if size.checked_mul(query.field.components.len()) != Some(array.len) {
            let what = part
                .cells
                .map_or("nodes".to_owned(), |(_, cell_type)| format!("{cell_type} cells"));
            let stored = array.len / query.field.components.len();
            refuse!(
                MeshMismatch,
                "it has {stored} values of each component on the {what}, where the mesh needs {size}"
            );
        }
        let mut sub_points = 1;
        let points = match part.cells {
            Some((_, cell_type)) if query.location == Location::CellNodes => {
                Points::Nodes(cells::node_order(cell_type).to_vec())
            }
            Some((_, cell_type))
                if query.location == Location::GaussPoints && !part.localisation.is_empty() =>
            {
                let localisation = self.localisation(part, cell_type)?;
                sub_points = localisation.sub_points;
                Points::Gauss(localisation.family)
            }
            _ if part.points == 1 => Points::One,
            _ => {
                let message = format!(
                    "field {:?}: the file does not say where its points are, so their values keep its order",
                    query.field.name
                );
                self.context.warn(Code::GaussPointsDiffer, message);
                Points::Unknown(part.points)
            }
        };
        let column = |&component: &usize| {
            Ok(array.reals(component * size..(component + 1) * size)?.freeze())
        };
        let columns = query.components.iter().map(column).collect::<Result<_>>()?;
        let padding = match query.as_stored {
            true => Vec::new(),
            false => notes::absent(&part.folder, &entities, query.components)?,
        };
        Ok(Patch { entities, points, sub_points, columns, padding })
    }

    fn entities(&self, query: &Query, part: &Part) -> Result<Vec<Range<usize>>> {
        let topology = query.mesh.topology();
        let ranks = part.cells.map_or_else(
            || Ranks::of_nodes(topology),
            |(_, cell_type)| Ranks::of(topology, cell_type),
        );
        // The ranks, among all the cells of the type, of those in the part's folder.
        let mut within = 0..ranks.count;
        if let Some((folder_name, cell_type)) = part.cells
            && let Some(stored) = self.find_mesh(&query.field.mesh_name)?
        {
            let blocks = stored
                .blocks()?
                .into_iter()
                .filter(|block| block.cell_type == Ok(cell_type))
                .collect_vec();
            let (theirs, ours) =
                (blocks.iter().map(|block| block.count).sum::<usize>(), ranks.count);
            if theirs != ours {
                refuse!(
                    MeshMismatch,
                    "the file has {theirs} {cell_type} cells, but the given mesh has {ours}"
                );
            }
            if let Some(at) = blocks.iter().position(|block| block.folder_name == folder_name) {
                let start = blocks[..at].iter().map(|block| block.count).sum();
                within = start..start + blocks[at].count;
            }
        }
        if part.is_structural && part.folder.integer("NBR")? != within.len() as i64 {
            refuse!(Unsupported, "its structural elements are not the cells of their type");
        }
        if part.profile.is_empty() {
            return Ok(ranks.cells(within).collect());
        }
        let profile = self.profile(&part.profile)?;
        if let Some(beyond) = profile.iter().find(|run| run.end > within.len()) {
            let (name, count) = (&part.profile, within.len());
            refuse!(
                MeshMismatch,
                "its profile {name:?} lists number {}, but the mesh has {count} of that kind",
                beyond.end
            );
        }
        Ok(profile
            .iter()
            .flat_map(|run| ranks.cells(within.start + run.start..within.start + run.end))
            .collect())
    }

    fn profile(&self, name: &str) -> Result<Rc<[Range<usize>]>> {
        if let Some(known) = self.profiles.borrow().get(name) {
            return Ok(known.clone());
        }
        let array = self.root.folder("PROFILS")?.folder(name)?.array("PFL")?;
        let numbers = array.integers()?;
        if let Some(number) = numbers.iter().find(|&&number| number < 1) {
            return Err(array.fault(format_args!("it lists the number {number}")));
        }
        let runs: Rc<[_]> = runs_of(numbers.iter().map(|&number| number as usize - 1)).into();
        self.profiles.borrow_mut().insert(name.to_owned(), runs.clone());
        Ok(runs)
    }
}
