//! The cells of a mesh, without its coordinates.

use std::ops::Range;
use std::sync::OnceLock;

use super::{Buffer, EntitySet};
use crate::element::CellType;
use crate::error::{Result, refuse};
use crate::prefetch::prefetch;
use crate::tasks::{self, paced};

/// So many consecutive cells share one entry of [`Topology::bundle_spans`].
pub const BUNDLE: usize = 256;
/// Cells in one task.
const TASK: usize = 128 * BUNDLE;
/// The values of so many nodes stay in the cache, in whatever order they are read.
pub const NEARBY_NODES: usize = 1 << 17;

/// Consecutive cells of one type. Kernels work run by run, so their inner loops have fixed sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub cell_type: CellType,
    pub cells: Range<usize>,
    /// Where the first cell's nodes start in the connectivity.
    pub offset: usize,
}

/// Cells keep the numbers that they were given, from 0, whatever the order of their types.
#[derive(Debug)]
pub struct Topology {
    runs: Vec<Run>,
    connectivity: Buffer<u32>,
    bundle_spans: Vec<Range<u32>>,
    all_nodes: EntitySet,
    all_cells: EntitySet,
    incidence: OnceLock<Incidence>,
    /// The nodes that a cell has.
    used_nodes: OnceLock<EntitySet>,
}

/// For each node, the cells that hold it, in ascending order.
#[derive(Debug)]
pub struct Incidence {
    /// Node `n` owns `offsets[n]..offsets[n + 1]` of `cells` and of `positions`.
    pub offsets: Buffer<u32>,
    pub cells: Buffer<u32>,
    /// The node's position among the nodes of that cell.
    pub positions: Buffer<u8>,
}

impl Incidence {
    #[inline]
    pub fn of(&self, node: usize) -> Range<usize> {
        self.offsets[node] as usize..self.offsets[node + 1] as usize
    }

    pub fn cells_of(&self, node: usize) -> &[u32] {
        &self.cells[self.of(node)]
    }
}

impl Topology {
    /// `counts` lists, in order, how many cells of which type `connectivity` holds.
    pub fn new(
        node_count: usize,
        counts: impl IntoIterator<Item = (CellType, usize)>,
        connectivity: Buffer<u32>,
    ) -> Result<Self> {
        let mut runs: Vec<Run> = Vec::new();
        let (mut cell_count, mut offset) = (0usize, 0usize);
        for (cell_type, count) in counts.into_iter().filter(|&(_, count)| count > 0) {
            let end = cell_count.saturating_add(count);
            match runs.last_mut() {
                Some(run) if run.cell_type == cell_type => run.cells.end = end,
                _ => runs.push(Run { cell_type, cells: cell_count..end, offset }),
            }
            cell_count = end;
            offset = offset.saturating_add(count.saturating_mul(cell_type.node_count()));
        }
        if offset != connectivity.len() {
            let given = connectivity.len();
            refuse!(InvalidArgument, "{cell_count} cells need {offset} node numbers, not {given}");
        }
        if node_count.max(offset) >= u32::MAX as usize {
            refuse!(LimitExceeded, "a mesh holds fewer than 2^32 nodes and node numbers");
        }
        let start_of = |cell: usize| {
            let run = runs.get(runs.partition_point(|run| run.cells.end <= cell));
            run.map_or(offset, |run| {
                run.offset + (cell - run.cells.start) * run.cell_type.node_count()
            })
        };
        let bundle = |first| span(&connectivity[start_of(first)..start_of(first + BUNDLE)]);
        let of_task = |first: usize| {
            Vec::from_iter((first..cell_count.min(first + TASK)).step_by(BUNDLE).map(bundle))
        };
        let bundle_spans = tasks::map((0..cell_count).step_by(TASK).collect(), of_task).concat();
        if bundle_spans.iter().any(|span| span.end as usize > node_count) {
            let at = connectivity.iter().take_while(|&&node| (node as usize) < node_count).count();
            let run = &runs[runs.partition_point(|run| run.offset <= at) - 1];
            let cell = run.cells.start + (at - run.offset) / run.cell_type.node_count();
            refuse!(
                InvalidArgument,
                "cell {cell} ({}) has node {}, but there are {node_count} nodes (counting from 0)",
                run.cell_type,
                connectivity[at]
            );
        }
        let (all_nodes, all_cells) = (EntitySet::full(node_count), EntitySet::full(cell_count));
        Ok(Self {
            runs,
            connectivity,
            bundle_spans,
            all_nodes,
            all_cells,
            incidence: OnceLock::new(),
            used_nodes: OnceLock::new(),
        })
    }

    pub fn node_count(&self) -> usize {
        self.all_nodes.len()
    }

    pub fn cell_count(&self) -> usize {
        self.all_cells.len()
    }

    pub fn all_nodes(&self) -> &EntitySet {
        &self.all_nodes
    }

    pub fn all_cells(&self) -> &EntitySet {
        &self.all_cells
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// `cells`, cut where the type changes.
    pub fn runs_in(&self, cells: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let Range { start, end } = cells;
        let later = &self.runs[self.runs.partition_point(|run| run.cells.end <= start)..];
        let runs = later.iter().take_while(move |run| run.cells.start < end);
        runs.map(move |run| start.max(run.cells.start)..end.min(run.cells.end))
    }

    /// For each [`BUNDLE`] of cells, the shortest range that has all their nodes.
    pub fn bundle_spans(&self) -> &[Range<u32>] {
        &self.bundle_spans
    }

    /// The mean length of those: how far apart the nodes of consecutive cells are.
    pub fn usual_span(&self) -> usize {
        let total: usize = self.bundle_spans.iter().map(ExactSizeIterator::len).sum();
        total / self.bundle_spans.len().max(1)
    }

    /// Whether loops over its cells would wait for memory at most nodes.
    pub fn is_scattered(&self) -> bool {
        self.usual_span() > NEARBY_NODES
    }

    /// Asks for a cell's nodes, which a loop will soon read.
    #[inline(always)]
    pub fn prefetch(&self, cell: usize) {
        let nodes = self.cell(cell).1;
        prefetch(nodes, 0);
        prefetch(nodes, nodes.len() - 1);
    }

    /// The nodes of all cells, one cell after another.
    pub fn connectivity(&self) -> &Buffer<u32> {
        &self.connectivity
    }

    #[inline]
    pub fn run_of(&self, cell: usize) -> &Run {
        &self.runs[self.runs.partition_point(|run| run.cells.end <= cell)]
    }

    #[inline]
    pub fn cell_type(&self, cell: usize) -> CellType {
        self.run_of(cell).cell_type
    }

    #[inline]
    pub fn cell_nodes(&self, cell: usize) -> &[u32] {
        self.cell(cell).1
    }

    /// Both of the above, in one search.
    #[inline(always)]
    pub fn cell(&self, cell: usize) -> (CellType, &[u32]) {
        let run = self.run_of(cell);
        let width = run.cell_type.node_count();
        (
            run.cell_type,
            &self.connectivity[run.offset + (cell - run.cells.start) * width..][..width],
        )
    }

    /// The nodes of consecutive cells of one type, shaped `[cell][node]`.
    #[inline]
    pub fn nodes_of_run(&self, cells: Range<usize>) -> &[u32] {
        let run = self.run_of(cells.start);
        let width = run.cell_type.node_count();
        let start = run.offset + (cells.start - run.cells.start) * width;
        &self.connectivity[start..start + cells.len() * width]
    }

    pub fn cells_of_dimension(&self, dimension: usize) -> EntitySet {
        self.cells_where(|cell_type| cell_type.dimension() == dimension)
    }

    /// The cells whose type passes the test.
    pub fn cells_where(&self, test: impl Fn(CellType) -> bool) -> EntitySet {
        let runs = self.runs.iter().filter(|run| test(run.cell_type));
        EntitySet::from_ranges(runs.map(|run| run.cells.clone()))
    }

    /// All nodes of these cells.
    pub fn nodes_of_cells(&self, cells: &EntitySet) -> EntitySet {
        match *cells == self.all_cells {
            true => self.used_nodes.get_or_init(|| self.find_nodes(cells)).clone(),
            false => self.find_nodes(cells),
        }
    }

    fn find_nodes(&self, cells: &EntitySet) -> EntitySet {
        if cells.len() < self.node_count() / 512 {
            let nodes: Vec<u32> = cells.iter().flat_map(|c| self.cell_nodes(c)).copied().collect();
            return EntitySet::from_members(&nodes);
        }
        // A byte a node, since setting bits would make each store wait for the one before it.
        let mut held = vec![false; self.node_count()];
        for run in self.runs.iter().flat_map(|run| cells.runs_in(run.cells.clone())) {
            for &node in self.nodes_of_run(run) {
                held[node as usize] = true;
            }
        }
        EntitySet::from_fn(held.len(), |node| held[node])
    }

    /// The cells that have all their nodes among these.
    pub fn cells_within(&self, nodes: &EntitySet) -> EntitySet {
        let lacking = self.all_nodes.difference(nodes);
        let spoilt = lacking.iter().flat_map(|node| self.incidence().cells_of(node));
        self.all_cells.difference(&EntitySet::from_members(&spoilt.copied().collect::<Vec<_>>()))
    }

    /// Built on first use.
    pub fn incidence(&self) -> &Incidence {
        self.incidence.get_or_init(|| {
            let mut offsets = vec![0u32; self.node_count() + 1];
            self.connectivity.iter().for_each(|&node| offsets[node as usize + 1] += 1);
            (1..offsets.len()).for_each(|node| offsets[node] += offsets[node - 1]);
            let mut next = offsets.clone();
            let mut cells = vec![0; self.connectivity.len()];
            let mut positions = vec![0; self.connectivity.len()];
            for run in &self.runs {
                let rows = self.nodes_of_run(run.cells.clone()).chunks(run.cell_type.node_count());
                for (cell, nodes) in paced(run.cells.clone()).zip(rows) {
                    for (position, &node) in nodes.iter().enumerate() {
                        let slot = &mut next[node as usize];
                        cells[*slot as usize] = cell as u32;
                        positions[*slot as usize] = position as u8;
                        *slot += 1;
                    }
                }
            }
            Incidence { offsets: offsets.into(), cells: cells.into(), positions: positions.into() }
        })
    }
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn span(nodes: &[u32]) -> Range<u32> {
    let (mut lowest, mut highest) = (u32::MAX, 0);
    for &node in nodes {
        (lowest, highest) = (lowest.min(node), highest.max(node));
    }
    lowest..highest.saturating_add(1)
}
