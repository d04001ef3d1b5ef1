//! MED's cell types, and its order of their nodes.

use std::ops::Range;

use engine::concept::Topology;
use engine::element::CellType::{self, *};
use engine::element::MAX_NODES;

/// The name of each type, and its bit in the attributes that list a field's types.
const TYPES: [(&str, u32); CellType::ALL.len()] = [
    ("PO1", 0),
    ("SE2", 1),
    ("SE3", 2),
    ("SE4", 3),
    ("TR3", 4),
    ("TR6", 6),
    ("TR7", 7),
    ("QU4", 5),
    ("QU8", 8),
    ("QU9", 9),
    ("TE4", 10),
    ("T10", 14),
    ("PE6", 12),
    ("P15", 17),
    ("P18", 18),
    ("PY5", 11),
    ("P13", 16),
    ("HE8", 13),
    ("H20", 19),
    ("H27", 20),
];

pub fn name(cell_type: CellType) -> &'static str {
    TYPES[cell_type as usize].0
}

pub fn named(name: &str) -> Option<CellType> {
    CellType::ALL.into_iter().find(|&cell_type| self::name(cell_type) == name)
}

pub fn bit(cell_type: CellType) -> u32 {
    1 << TYPES[cell_type as usize].1
}

pub fn code(cell_type: CellType) -> usize {
    100 * cell_type.dimension() + cell_type.node_count()
}

/// The file's node `k` is our node `order[k]`.
pub fn node_order(cell_type: CellType) -> &'static [usize] {
    const SAME: [usize; 9] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
    const HEXAHEDRON: [usize; MAX_NODES] = [
        0, 3, 2, 1, 4, 7, 6, 5, 11, 10, 9, 8, 19, 18, 17, 16, 12, 15, 14, 13, 20, 24, 23, 22, 21,
        25, 26,
    ];
    let richest: &[usize] = match cell_type.linear() {
        Tetra4 => &[0, 2, 1, 3, 6, 5, 4, 7, 9, 8],
        Penta6 => &[0, 2, 1, 3, 5, 4, 8, 7, 6, 14, 13, 12, 9, 11, 10, 17, 16, 15],
        Pyram5 => &[0, 3, 2, 1, 4, 8, 7, 6, 5, 9, 12, 11, 10],
        Hexa8 => &HEXAHEDRON,
        _ => &SAME,
    };
    &richest[..cell_type.node_count()]
}

/// The cells of one type, which MED numbers among themselves.
pub struct Ranks {
    /// Runs of cells, each after the rank of its first.
    pub runs: Vec<(usize, Range<usize>)>,
    pub count: usize,
}

impl Ranks {
    pub fn of(topology: &Topology, cell_type: CellType) -> Self {
        let mut ranks = Self { runs: Vec::new(), count: 0 };
        for run in topology.runs().iter().filter(|run| run.cell_type == cell_type) {
            ranks.runs.push((ranks.count, run.cells.clone()));
            ranks.count += run.cells.len();
        }
        ranks
    }

    pub fn of_nodes(topology: &Topology) -> Self {
        Self { runs: vec![(0, 0..topology.node_count())], count: topology.node_count() }
    }

    /// The cells that have these ranks.
    pub fn cells(&self, ranks: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first = self.runs.partition_point(|(rank, cells)| rank + cells.len() <= ranks.start);
        let Range { start, end } = ranks;
        self.runs[first..].iter().take_while(move |(rank, _)| *rank < end).map(
            move |(rank, cells)| {
                cells.start + start.saturating_sub(*rank)..cells.end.min(cells.start + end - rank)
            },
        )
    }
}
