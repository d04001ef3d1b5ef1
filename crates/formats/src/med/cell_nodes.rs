//! Finds the values on cell nodes that have lost their sub-points.
//!
//! MED has one number for each node of a cell. Given a field with sub-points, code_aster 18 fills
//! an array with its first numbers, in the order `[cell][node][sub-point]`, and drops the rest.
//! Nothing marks such a field, and one that was extracted at one level (POST_CHAMP) is sound under
//! the same name.

use itertools::Itertools;

use super::MedFile;
use super::padding::are_zeros;
use crate::contents::{FieldEntry, Patch, Query};
use crate::import::naming::{PREFIX, short_name};
use engine::concept::{Entity, EntitySet};
use engine::element::Location;
use engine::error::{Result, refuse};
use engine::warning::Code;

/// Components that a shell, a pipe or a multifibre beam has at each sub-point. In an elastic shell,
/// the first list varies linearly through a layer.
const LINEAR: [&str; 7] = ["SIXX", "SIYY", "SIXY", "EPXX", "EPYY", "EPXY", "TRSIG"];
const OTHERS: [&str; 11] = [
    "SIXZ", "SIYZ", "EPXZ", "EPYZ", "VMIS", "TRESCA", "PRIN_1", "PRIN_2", "PRIN_3", "INVA_2", "V1",
];
/// Components that tell a flat shell from a plane model.
const OUT_OF_PLANE: [&str; 4] = ["DRX", "NXX", "SIXZ", "EPXZ"];
/// Room for rounding, against the largest number of an array.
const ROUNDING: f64 = 1e-10;

const CAUSE: &str = "code_aster has no room in MED for sub-points on the nodes of cells, and fills \
                     the nodes with the first cells' sub-points";
const REMEDY: &str = "Read the field on Gauss points, or print one level of it (POST_CHAMP).";

fn is_layered(component: &str) -> bool {
    LINEAR.contains(&component) || OTHERS.contains(&component)
}

/// What the numbers of one array show, taken in threes as a layer's sub-points would be.
#[derive(Default)]
struct Signs {
    has_values: bool,
    /// Whether some first and third numbers differ.
    has_slope: bool,
    /// Whether some second number is not halfway between them.
    has_bend: bool,
}

impl Signs {
    fn add(&mut self, component: &str, column: &[f64]) {
        self.has_values |= !are_zeros(column);
        if LINEAR.contains(&component) {
            let noise = ROUNDING * column.iter().fold(0.0, |most, value| value.abs().max(most));
            for &[bottom, middle, top] in column.as_chunks().0 {
                self.has_slope |= (top - bottom).abs() > noise;
                self.has_bend |= (top + bottom - 2.0 * middle).abs() > noise;
            }
        }
    }
}

impl MedFile<'_> {
    /// The cells whose numbers are not the values of their nodes. It warns of them, and of those
    /// that cannot be told.
    pub(super) fn find_cut_cells(&self, query: &Query, patches: &[Patch]) -> Result<EntitySet> {
        let (field, topology) = (query.field, query.mesh.topology());
        let is_thin = |patch: &Patch| {
            patch.entities.first().is_some_and(|run| topology.cell_type(run.start).dimension() < 3)
        };
        let layered = field.components.iter().positions(|name| is_layered(name)).collect_vec();
        if layered.is_empty() || !patches.iter().any(is_thin) || !self.is_code_asters()? {
            return Ok(EntitySet::default());
        }
        let fields = self.list_fields()?;
        let (with_sub_points, without) = self.gauss_cells_beside(query, &fields)?;
        let mut components = fields.iter().flat_map(|field| &field.components);
        let may_have_shells = query.mesh.dimension() == 3
            || components.any(|name| OUT_OF_PLANE.contains(&name.as_str()));

        let mut arrays: indexmap::IndexMap<EntitySet, Signs> = indexmap::IndexMap::new();
        self.sample(query, &layered, |patch| {
            if is_thin(&patch) {
                let cells = EntitySet::from_ranges(patch.entities.iter().cloned());
                let signs = arrays.entry(cells).or_default();
                for (&component, column) in layered.iter().zip(&patch.columns) {
                    signs.add(&field.components[component], column);
                }
            }
        })?;
        let solids = topology.cells_of_dimension(3);
        let in_solids = topology.nodes_of_cells(&solids);
        let (mut cut, mut doubtful) = (Vec::new(), Vec::new());
        for (cells, signs) in &arrays {
            let is_face = cells.iter().take(1).all(|at| topology.cell_type(at).dimension() == 2);
            let is_sound = !signs.has_values
                || cells.is_subset(&without)
                || is_face && !may_have_shells
                || topology.nodes_of_cells(cells).is_subset(&in_solids);
            let are_layers = is_face && signs.has_slope && !signs.has_bend;
            if cells.is_subset(&with_sub_points) || !is_sound && are_layers {
                cut.push(cells);
            } else if !is_sound {
                doubtful.push(cells);
            }
        }
        let cut = EntitySet::union_of(cut);
        self.report_cut_cells(query, patches, &cut, &EntitySet::union_of(doubtful))?;
        Ok(cut)
    }

    fn report_cut_cells(
        &self,
        query: &Query,
        patches: &[Patch],
        cut: &EntitySet,
        doubtful: &EntitySet,
    ) -> Result<()> {
        let name = &query.field.name;
        let some = |set: &EntitySet| {
            format!("{} cells ({})", set.len(), query.mesh.name_some(Entity::Cell, set))
        };
        if !cut.is_empty() {
            let fault =
                format!("its numbers on {} are not their nodes' values: {CAUSE}", some(cut));
            let mut runs = patches.iter().flat_map(|patch| &patch.entities);
            if query.is_required
                && !query.as_stored
                && runs.all(|run| cut.contains_all(run.clone()))
            {
                refuse!(Unsupported, "{fault}. {REMEDY}");
            }
            let fate = if query.as_stored { "kept, as asked" } else { "left out" };
            let message = format!("field {name:?}: {fault}. They are {fate}. {REMEDY}");
            self.context.warn(Code::SubPointsLost, message);
        }
        if !doubtful.is_empty() {
            let message = format!(
                "field {name:?} is taken to have had no sub-points on {}, as after POST_CHAMP. If \
                 it had, its values are wrong: {CAUSE}. {REMEDY}",
                some(doubtful)
            );
            self.context.warn(Code::SubPointsUnknown, message);
        }
        Ok(())
    }

    /// Values on cells are garbled in the same way. The one such field is that of PREP_VARC.
    pub(super) fn warn_of_layered_temperatures(&self, query: &Query) -> Result<()> {
        let name = &query.field.name;
        if short_name(name) == "TEMP" && self.is_code_asters()? {
            let message = format!(
                "field {name:?} is taken to have had no sub-points. If it is the temperature of \
                 layers (PREP_VARC), its values are wrong: code_aster fills all cells with the \
                 first cells' sub-points. Print it as a table."
            );
            self.context.warn(Code::SubPointsUnknown, message);
        }
        Ok(())
    }

    pub(super) fn is_code_asters(&self) -> Result<bool> {
        Ok(self.root.bytes("descripteur de fichier")?.starts_with(b"CODE_ASTER"))
    }

    /// The cells where the same result's Gauss points have sub-points, and those where they do not.
    fn gauss_cells_beside(
        &self,
        query: &Query,
        fields: &[FieldEntry],
    ) -> Result<(EntitySet, EntitySet)> {
        fn result_of(field: &FieldEntry) -> Option<(&str, &str)> {
            let prefix = field.name.get(..PREFIX).filter(|_| short_name(&field.name) != field.name);
            Some((prefix?, &field.mesh_name))
        }
        let is_sibling = |other: &&FieldEntry| {
            result_of(other).is_some_and(|result| Some(result) == result_of(query.field))
                && other.components.iter().any(|name| is_layered(name))
        };
        let (mut with, mut without) = (Vec::new(), Vec::new());
        for field in fields.iter().filter(is_sibling) {
            let steps = self.list_steps(field)?;
            let location = Location::GaussPoints;
            let Some(step) = steps.iter().find(|step| step.locations.contains(&location)) else {
                continue;
            };
            let query = Query { field, step, location, components: &[], ..*query };
            for patch in self.stored_patches(&query)? {
                let cells = if patch.sub_points > 1 { &mut with } else { &mut without };
                cells.extend(patch.entities);
            }
        }
        Ok((EntitySet::from_ranges(with), EntitySet::from_ranges(without)))
    }
}
