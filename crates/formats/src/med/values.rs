//! Reads the values of one step of a MED field.

use std::ops::Range;
use std::rc::Rc;

use itertools::Itertools;

use super::MedFile;
use super::cells::{self, Ranks};
use super::fields::Part;
use crate::contents::{Patch, Points, Query, runs_of};
use engine::element::Location;
use engine::error::{Result, refuse};
use engine::warning::Code;

impl MedFile<'_> {
    pub(super) fn read_values(&self, query: &Query) -> Result<Vec<Patch>> {
        let parts = self.parts(query.field, &self.field_folder(query.field)?, &query.step.key)?;
        let has_cell_values = query.step.locations.contains(&Location::Cells);
        let is_listed = query.step.locations.contains(&query.location);
        let is_asked = |part: &&Part| match (query.location, part.location) {
            (Location::GaussPoints, Location::Cells) => !(is_listed && has_cell_values),
            (Location::GaussPoints, Location::CellNodes) => {
                !is_listed && !part.localisation.is_empty()
            }
            (Location::Cells, Location::GaussPoints) => !is_listed && part.points == 1,
            (asked, stored) => asked == stored,
        };
        parts.iter().filter(is_asked).map(|part| self.read_part(query, part)).collect()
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
        let points = match part.cells {
            Some((_, cell_type)) if query.location == Location::CellNodes => {
                Points::Nodes(cells::node_order(cell_type).to_vec())
            }
            Some((_, cell_type))
                if query.location == Location::GaussPoints && !part.localisation.is_empty() =>
            {
                Points::Gauss(self.family(&part.localisation, cell_type, part.points)?)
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
        Ok(Patch::new(entities, points, columns))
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
