//! What each cell of a mesh is to a body, and the points at which cells are integrated.

use std::sync::Arc;

use super::body::{Body, Continuum, Idealization};
use super::kernel::TILE;
use crate::concept::layout::Shape;
use crate::concept::{Block, Entity, EntitySet, Field, Mesh, Places, Step, Tile};
use crate::context::Context;
use crate::element::{Element, Family};
use crate::error::{Result, refuse};
use crate::tasks::pipeline;

/// Points in one task of the pool.
const TASK: usize = 4 * TILE;
/// The tasks that a thread runs while earlier tallies are merged.
const TASKS_A_THREAD: usize = 4;

/// A body on its mesh.
pub struct Domain {
    pub mesh: Arc<Mesh>,
    pub body: Body,
    /// Of the whole mesh.
    pub continuum: Continuum,
    /// Those of the continuum's `uncovered` that are faces in space.
    pub shells: EntitySet,
    /// The model's cells, or without one all of them.
    pub cells: EntitySet,
    /// All cells of the mesh, by their dimension.
    pub of_dimension: [EntitySet; 4],
}

/// Which Gauss points a cell is given.
#[derive(Clone, Copy)]
pub enum Rule<'a> {
    /// Its type's, which are enough for the square of a nodal field.
    OfTypes,
    /// Its element's, if it has one.
    OfElements,
    /// Those of a field on Gauss points. One point alone stands for a constant, and gives way.
    Of(&'a Places),
}

/// The Gauss points of some cells.
pub struct Quadrature {
    pub places: Arc<Places>,
    /// For each block. A shell or a beam counts as solid, since nothing stretches it.
    rules: Vec<(Arc<Family>, Idealization)>,
}

impl Body {
    /// With the field's own model, or else the one that its step remembers.
    pub fn of_field(&self, field: &Field, step: Option<&Step>) -> Self {
        self.or_model(field.layout.model().or_else(|| step?.model().cloned()))
    }
}

impl Domain {
    pub fn new(mesh: &Arc<Mesh>, body: Body) -> Result<Self> {
        let all = mesh.all(Entity::Cell);
        let continuum = body.continuum(mesh, all)?;
        let of_dimension = [0, 1, 2, 3].map(|own| mesh.topology().cells_of_dimension(own));
        let mut shells = continuum.uncovered.intersection(&of_dimension[2]);
        let mut cells = all.clone();
        if let Some(model) = &body.model {
            let structural = model.elements.runs.iter().filter(|(_, own)| own.is_structural());
            let structural = EntitySet::from_ranges(structural.map(|(cells, _)| cells.clone()));
            shells = shells.intersection(&structural);
            cells = model.elements.cells.clone();
        }
        Ok(Self { mesh: mesh.clone(), body, continuum, shells, cells, of_dimension })
    }

    /// Says what was assumed of the body, or given in vain.
    pub fn warn_of_doubts(&self, context: &dyn Context) {
        self.continuum.warn_if_assumed(context);
        self.body.warn_of_misfits(context, self.idealization(), !self.shells.is_empty());
    }

    /// Refuses cells whose volume is not known, which a mass or a weight would lack.
    pub fn check_weighable(&self, unknown: &EntitySet) -> Result<()> {
        let shells = unknown.intersection(&self.shells);
        let (cells, why) = match shells.is_empty() {
            true => {
                (unknown, "are beams or the like, whose sections are not known: leave them out")
            }
            false => (&shells, "are shells with no thickness: give their sections (CARA_ELEM)"),
        };
        if !cells.is_empty() {
            let (count, some) = (cells.len(), self.mesh.name_some(Entity::Cell, cells));
            refuse!(
                FailedPrecondition { Entity: self.mesh.name_first(Entity::Cell, cells) },
                "{count} cells ({some}) {why}"
            );
        }
        Ok(())
    }

    /// The cells that a pressure can act on.
    pub fn faces(&self) -> &EntitySet {
        &self.of_dimension[self.idealization().dimension() - 1]
    }

    /// What the continuum is, and so its skin too.
    pub fn idealization(&self) -> Idealization {
        match self.continuum.parts.first() {
            Some(part) => part.idealization,
            None if self.body.model.is_some() || self.mesh.dimension() == 3 => Idealization::Solid,
            None => self.body.idealization.unwrap_or(Idealization::Plane),
        }
    }

    /// Those of `cells` that have the highest dimension among them, and that dimension.
    pub fn thickest(&self, cells: &EntitySet) -> (EntitySet, usize) {
        let sets = self.of_dimension.iter().map(|own| cells.intersection(own));
        let found = sets.enumerate().rfind(|(_, cells)| !cells.is_empty());
        found.map(|(dimension, cells)| (cells, dimension)).unwrap_or_default()
    }

    /// With `Rule::Of`, the field has places on all the cells.
    pub fn quadrature(&self, cells: &EntitySet, rule: Rule) -> Quadrature {
        let (mut blocks, mut rules) = (Vec::new(), Vec::new());
        let mut start = 0;
        for mut rest in cells.runs() {
            while !rest.is_empty() {
                let (end, family, idealization) = self.alike_from(rest.start, rule);
                let entities = rest.start..end.min(rest.end);
                rest.start = entities.end;
                let size = entities.len() * family.len();
                blocks.push(Block { entities, start, shape: Shape::gauss_points(family.clone()) });
                rules.push((family, idealization));
                start += size;
            }
        }
        Quadrature { places: Arc::new(Places::from_blocks(blocks)), rules }
    }

    /// Where the cells that are integrated like this one end, and how they are.
    fn alike_from(&self, cell: usize, rule: Rule) -> (usize, Arc<Family>, Idealization) {
        let run = self.mesh.topology().run_of(cell);
        let mut end = run.cells.end;
        let mut element: Option<&Element> = None;
        if let Some(model) = &self.body.model {
            let runs = &model.elements.runs;
            match runs.get(runs.partition_point(|(cells, _)| cells.end <= cell)) {
                Some((cells, own)) if cells.contains(&cell) => {
                    end = end.min(cells.end);
                    element = Some(own);
                }
                Some((later, _)) => end = end.min(later.start),
                None => {}
            }
        }
        let of_element = || element.map(|element| element.family.clone());
        let family = match rule {
            Rule::OfTypes => None,
            Rule::OfElements => of_element(),
            Rule::Of(places) => {
                let block = places.block_of(cell);
                end = block.map_or(end, |block| end.min(block.entities.end));
                let own = block.and_then(|block| block.shape.family.clone());
                own.filter(|own| own.len() > 1).or_else(of_element)
            }
        };
        let idealization = match element {
            Some(element) => Idealization::of(element).unwrap_or(Idealization::Solid),
            None => self.idealization(),
        };
        (end, family.unwrap_or_else(|| run.cell_type.exact_family()), idealization)
    }
}

impl Quadrature {
    /// How the cells of one of its tiles are integrated.
    pub fn rule(&self, tile: &Tile) -> (&Family, Idealization) {
        let blocks = self.places.blocks();
        let rank = blocks.partition_point(|block| block.entities.end <= tile.entities.start);
        let (family, idealization) = &self.rules[rank];
        (family, *idealization)
    }

    /// Runs a kernel over the points of `cells`, tile by tile, on the thread pool. Each task has a
    /// scratch value and a tally of its own, and `merge` gets the tallies in the order of the cells.
    pub fn fold<S: Default, T: Default + Send>(
        &self,
        context: &dyn Context,
        cells: &EntitySet,
        kernel: impl Fn(&mut S, &Tile, &mut T) -> Result<()> + Sync,
        mut merge: impl FnMut(T),
    ) -> Result<()> {
        let mut tiles = cells.runs().flat_map(|run| self.places.tiles_in(run)).flat_map(|whole| {
            let step = (TILE / whole.block.width()).max(1);
            let starts = whole.entities.clone().step_by(step);
            starts.map(move |start| whole.block.tile(start..whole.entities.end.min(start + step)))
        });
        let next_task = || {
            let (mut task, mut size) = (Vec::new(), 0);
            while size < TASK
                && let Some(tile) = tiles.next()
            {
                size += tile.places.len();
                task.push(tile);
            }
            (!task.is_empty()).then_some(task)
        };
        let run = |tiles: Vec<Tile>| {
            let (mut scratch, mut tally) = (S::default(), T::default());
            tiles.iter().try_for_each(|tile| kernel(&mut scratch, tile, &mut tally))?;
            Ok(tally)
        };
        pipeline(context, (std::iter::from_fn(next_task), TASKS_A_THREAD), run, |tally| {
            merge(tally);
            Ok(())
        })
    }
}
