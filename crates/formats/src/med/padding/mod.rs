//! Tells padding from values.
//!
//! In MED, a node or a cell has all the components of its field. So a beam gets zeros for a
//! shell's forces, and a solid's node for the rotations. A zero is padding if no element that can
//! be there holds its component. Which elements can be there follows from the cell's type and from
//! the components that it has values of. Both are settled once for a field, not step by step.

mod holders;

use std::cell::OnceCell;
use std::ops::Range;

use indexmap::IndexSet;
use itertools::Itertools;

use super::MedFile;
use crate::contents::{Patch, Query};
use engine::concept::{Entity, EntitySet};
use engine::element::Location;
use engine::error::Result;
use engine::warning::Code;
use holders::{Bits, Holders, Options, Run};

/// A bar lacks at least three of a beam's components, and a grid of a shell's. Fewer are often zero
/// by symmetry.
const LACKED: u32 = 3;

/// What is known of one field at one location.
pub struct Padding {
    holders: Holders,
    /// For each of the file's components. It is found when a step first needs it.
    entities: OnceCell<Vec<EntitySet>>,
}

/// What a field's numbers show.
struct Evidence {
    /// For each entity, the known components that are not zero there at some step.
    seen: Vec<Bits>,
    /// The same for the whole field.
    anywhere: Bits,
    /// The entities of each of the file's arrays.
    arrays: IndexSet<Vec<Range<usize>>>,
}

/// The components that each entity may hold, and the entities that may well hold fewer.
struct Verdict {
    held: Vec<Bits>,
    doubtful: Vec<u32>,
}

impl Padding {
    pub fn of(query: &Query) -> Option<Self> {
        Some(Self { holders: Holders::of(query)?, entities: OnceCell::new() })
    }

    /// Marks the padding of one step. A number other than zero is a value, wherever it is.
    pub fn mark(&self, file: &MedFile, query: &Query, patches: &mut [Patch]) -> Result<()> {
        // With no zero there is nothing to settle, and so no other step to read.
        let mut columns = patches.iter().flat_map(|patch| &patch.columns);
        if !self.is_possible(query, patches) || !columns.any(|column| has_zero(column)) {
            return Ok(());
        }
        let entities = match self.entities.get() {
            Some(known) => known,
            None => {
                let found = self.find(file, query)?;
                self.entities.get_or_init(|| found)
            }
        };
        for patch in &mut *patches {
            let rows = patch.entities.iter().cloned().flatten();
            let padding = |(&component, column): (&usize, &[f64])| {
                if entities[component].is_empty() {
                    return EntitySet::default();
                }
                let rows = rows.clone().zip(column.chunks_exact(patch.width()));
                let zeros = rows.filter(|(entity, values)| {
                    entities[component].contains(*entity) && are_zeros(values)
                });
                EntitySet::from_members(&zeros.map(|(entity, _)| entity as u32).collect_vec())
            };
            let columns = patch.columns.iter().map(|column| &column[..]);
            patch.padding = query.components.iter().zip(columns).map(padding).collect();
        }
        let has_padding =
            patches.iter().flat_map(|patch| &patch.padding).any(|set| !set.is_empty());
        if has_padding && !file.is_code_asters()? {
            let message = format!(
                "field {:?}: zeros are left out as padding where no element holds their component, \
                 as in code_aster's files. If they are values, set as_stored.",
                query.field.name
            );
            file.context.warn(Code::PaddingAssumed, message);
        }
        Ok(())
    }

    /// It is not where one element may hold everything, which spares most files a second reading.
    fn is_possible(&self, query: &Query, patches: &[Patch]) -> bool {
        // Reinforcement grids come with layered shells.
        if patches.iter().any(|patch| patch.sub_points > 1) {
            return true;
        }
        let Holders { runs, known, .. } = &self.holders;
        let may_lack = |run: &&Run| {
            run.options.iter().any(|options| {
                options.all() != 0 && options.given(*known).is_none()
                    || run.dimension == 1 && is_doubtful(options, 0, *known)
            })
        };
        let mut lacking = runs.iter().filter(may_lack).peekable();
        if query.location == Location::Nodes || lacking.peek().is_none() {
            return lacking.peek().is_some();
        }
        let given = EntitySet::from_ranges(patches.iter().flat_map(|own| own.entities.clone()));
        lacking.any(|run| given.runs_in(run.cells.clone()).next().is_some())
    }

    fn find(&self, file: &MedFile, query: &Query) -> Result<Vec<EntitySet>> {
        let entity = if query.location == Location::Nodes { Entity::Node } else { Entity::Cell };
        let count = query.mesh.all(entity).len();
        file.context.reserve((3 * count * size_of::<Bits>()) as u64)?;
        let evidence = self.gather(file, query, count)?;
        let Verdict { held, doubtful } = match entity {
            Entity::Node => self.judge_nodes(query, &evidence),
            Entity::Cell => self.judge_cells(&evidence),
        };
        if !doubtful.is_empty() {
            let doubtful = EntitySet::from_members(&doubtful);
            let message = format!(
                "field {:?} has only the components of a bar or a grid on {} {entity}s ({}). The \
                 zeros of the others are kept as values there, though they may be padding. Give \
                 the model to settle it.",
                query.field.name,
                doubtful.len(),
                query.mesh.name_some(entity, &doubtful)
            );
            file.context.warn(Code::PaddingKept, message);
        }
        let lacking = |component: usize| match self.holders.known >> component & 1 {
            0 => EntitySet::default(),
            _ => EntitySet::from_fn(count, |entity| held[entity] >> component & 1 == 0),
        };
        Ok((0..query.field.components.len()).map(lacking).collect())
    }

    fn gather(&self, file: &MedFile, query: &Query, count: usize) -> Result<Evidence> {
        let (mut seen, mut arrays) = (vec![0; count], IndexSet::new());
        let known = self.holders.known;
        let components = (0..query.field.components.len()).filter(|at| known >> at & 1 == 1);
        let components = components.collect_vec();
        file.sample(query, &components, |patch| {
            for (component, column) in components.iter().zip(&patch.columns) {
                let rows = patch.entities.iter().cloned().flatten();
                for (entity, values) in rows.zip(column.chunks_exact(patch.width())) {
                    seen[entity] |= Bits::from(!are_zeros(values)) << component;
                }
            }
            arrays.insert(patch.entities);
        })?;
        let anywhere = seen.iter().fold(0, |all, bits| all | bits);
        Ok(Evidence { seen, anywhere, arrays })
    }

    fn judge_cells(&self, Evidence { seen, anywhere, arrays }: &Evidence) -> Verdict {
        let runs = &self.holders.runs;
        let of_any_type = Options::new(runs.iter().flat_map(|run| run.options[0].iter()));
        let mut verdict = Verdict { held: vec![Bits::MAX; seen.len()], doubtful: Vec::new() };
        for array in arrays {
            let cells = array.iter().cloned().flatten();
            let in_array = cells.clone().fold(0, |all, cell| all | seen[cell]);
            for cell in cells {
                let next = runs.get(runs.partition_point(|run| run.cells.end <= cell));
                let Some(run) = next.filter(|run| run.cells.contains(&cell)) else { continue };
                let options = &run.options[0];
                if options.all() == 0 {
                    continue;
                }
                // An unloaded cell is like the others of its array. If they all are unloaded,
                // they are why the file lists components that have no value anywhere.
                let clues = [seen[cell], in_array, options.all() & !anywhere];
                let clue = clues.into_iter().find(|&bits| bits != 0).unwrap_or(0);
                let held = options.given(clue).or_else(|| of_any_type.given(clue));
                verdict.held[cell] = held.unwrap_or(Bits::MAX);
                if seen[cell] != 0 && is_doubtful(options, seen[cell], *anywhere) {
                    verdict.doubtful.push(cell as u32);
                }
            }
        }
        verdict
    }

    fn judge_nodes(&self, query: &Query, Evidence { seen, anywhere, .. }: &Evidence) -> Verdict {
        let (topology, runs) = (query.mesh.topology(), &self.holders.runs);
        let mut highest = vec![0_u8; seen.len()];
        for run in runs {
            for &node in run.cells.clone().flat_map(|cell| topology.cell_nodes(cell)) {
                highest[node as usize] = highest[node as usize].max(run.dimension as u8);
            }
        }
        let is_covered = |run: &Run, node: usize| usize::from(highest[node]) > run.dimension;

        let (mut held, mut doubtful, mut skins) = (vec![0; seen.len()], Vec::new(), Vec::new());
        for run in runs {
            for cell in run.cells.clone() {
                let nodes = topology.cell_nodes(cell).iter().map(|&node| node as usize);
                if !self.holders.has_model && nodes.clone().all(|node| is_covered(run, node)) {
                    skins.push((run, cell));
                    continue;
                }
                for (node, options) in nodes.zip(run.options.iter()) {
                    // At a joint, no one element has all that the node has.
                    held[node] |= options.given(seen[node]).unwrap_or(options.all());
                    let is_alone = run.dimension == 1 && seen[node] != 0 && !is_covered(run, node);
                    if is_alone && is_doubtful(options, seen[node], *anywhere) {
                        doubtful.push(node as u32);
                    }
                }
            }
        }
        // A cell that lies on others is an element where it has values of its own: a stiffener.
        let mut added = vec![0; seen.len()];
        for (run, cell) in skins {
            for (&node, options) in topology.cell_nodes(cell).iter().zip(run.options.iter()) {
                let own = seen[node as usize] & !held[node as usize];
                if own != 0 {
                    added[node as usize] |= options.given(own).unwrap_or(0);
                }
            }
        }
        // The file lists a component because something holds it, if only as zeros.
        let unplaced = !held.iter().chain(&added).fold(0, |all, bits| all | bits);
        for (node, held) in held.iter_mut().enumerate() {
            *held |= added[node];
            let is_understood = *held != 0 && seen[node] & !*held == 0;
            *held |= if is_understood { unplaced } else { Bits::MAX };
        }
        Verdict { held, doubtful }
    }
}

/// Whether a cell with values of `seen` may be a lesser element, among some with those of `anywhere`.
fn is_doubtful(options: &Options, seen: Bits, anywhere: Bits) -> bool {
    let of_others = options.given(seen).unwrap_or(0) & anywhere;
    options.fitting(seen).any(|bits| (of_others & !bits).count_ones() >= LACKED)
}

fn has_zero(values: &[f64]) -> bool {
    /// A block has no early exit, so it vectorises.
    const BLOCK: usize = 1 << 10;
    values.chunks(BLOCK).any(|block| block.iter().fold(false, |any, &value| any | (value == 0.0)))
}

pub fn are_zeros(values: &[f64]) -> bool {
    values.iter().all(|&value| value == 0.0)
}
