//! The pieces of a data set put end to end, with their ghosts. Cells keep the file's order.

use itertools::Itertools;

use super::piece::{Array, CellList, Cells, Piece};
use super::{cells, gather, lattice, polygons};
use crate::packed::joined;
use engine::concept::{BufferMut, Mesh, Topology};
use engine::context::Context;
use engine::element::CellType::{self, Poi1, Seg2, Tria3};
use engine::element::MAX_NODES;
use engine::error::{Result, refusal, refuse};
use engine::warning::Code;

pub struct Whole {
    pub mesh: Mesh,
    /// The file's cell that each cell is, or is a part of. `None` if each is that of its rank.
    pub origins: Option<Vec<usize>>,
}

pub fn read(context: &dyn Context, pieces: &[Piece]) -> Result<Whole> {
    let axes = gather::axes(context, pieces)?;
    let (mut made, mut first) = (Made::default(), 0);
    for piece in pieces {
        context.check()?;
        let own = axes.each_ref().map(|axis| &axis[first..][..piece.counts[0]]);
        let start = made.lists.len();
        piece.within(made.add_piece(context, piece, own))?;
        for list in made.lists[start..].iter_mut().filter(|_| first > 0) {
            list.iter_mut().for_each(|node| *node = node.saturating_add(first as u32));
        }
        first += piece.counts[0];
    }
    if made.counts.is_empty() {
        refuse!(BadFile, "it has no cell");
    }
    made.warn(context);
    let topology = Topology::new(first, made.counts, joined(context, made.lists)?)?;
    Ok(Whole { mesh: Mesh::new(axes, topology)?, origins: made.origins })
}

/// X, Y and Z of the nodes of one piece.
type Points<'a> = [&'a [f64]; 3];

#[derive(Default)]
struct Made {
    counts: Vec<(CellType, usize)>,
    /// The nodes of the cells, list by list.
    lists: Vec<BufferMut<u32>>,
    /// Those of the present list, once one of its cells has been cut up.
    rewritten: Vec<u32>,
    origins: Option<Vec<usize>>,
    /// So many of the file's cells are done.
    done: usize,
    /// How many of them were cut up: polygons, then strips, lines and sets of points.
    split: [usize; 2],
    empty: usize,
}

impl Made {
    fn add_piece(&mut self, context: &dyn Context, piece: &Piece, points: Points) -> Result<()> {
        let start = self.done;
        match &piece.cells {
            Cells::Listed(lists) => {
                for list in lists.iter().filter(|list| list.count > 0) {
                    self.add_list(context, list, points, start)?;
                }
            }
            Cells::Lattice(sizes) => {
                let point = |node: usize| points.map(|axis| axis[node]);
                let (cell_type, nodes) = lattice::cells(context, *sizes, point)?;
                self.lists.push(nodes.into());
                self.add_whole(cell_type, piece.counts[1]);
            }
        }
        Ok(())
    }

    /// `first` is the first cell of its piece.
    fn add_list(
        &mut self,
        context: &dyn Context,
        list: &CellList,
        points: Points,
        first: usize,
    ) -> Result<()> {
        if [&list.types, &list.ends, &list.nodes].iter().any(|array| array.components != 1) {
            refuse!(BadFile, "an array that describes its cells has several components");
        }
        let ends = list.ends.with_numbers(list.count, |ends| ends.reals(context))?;
        let types = list.types.with_numbers(list.count, |types| types.reals(context))?;
        let (ends, types) = (&ends[..], &types[..]);
        let size = ends.last().map_or(0, |&end| end as usize);
        let mut nodes = positions(context, &list.nodes, size, points[0].len())?;
        // The nodes before `copied` are among the rewritten ones.
        let (mut rank, mut start, mut copied) = (0, 0, None);
        while rank < list.count {
            let (cell, number) = (self.done - first, types[rank] as i64);
            let Some(row) = nodes.get(start..ends[rank] as usize) else {
                refuse!(BadFile, "the offsets go back at cell {cell}");
            };
            let width = row.len();
            let mut count = 1;
            if let Some((cell_type, order)) = cells::recognise(number, row, points) {
                if number != cells::LAGRANGE_HEXAHEDRON {
                    count += count_alike(&types[rank..], &ends[rank..], width, size as f64);
                }
                reorder(&mut nodes[start..][..count * width], order);
                self.add_whole(cell_type, count);
            } else {
                self.rewritten.extend(&nodes[copied.unwrap_or(0)..start]);
                self.cut_up(context, (cell, number), row, points)?;
                self.done += 1;
                copied = Some(start + width);
            }
            rank += count;
            start += count * width;
        }
        if let Some(copied) = copied {
            self.rewritten.extend(&nodes[copied..]);
            nodes = std::mem::take(&mut self.rewritten).into();
        }
        self.lists.push(nodes);
        Ok(())
    }

    /// Adds what stands for a cell of a type that a mesh does not have.
    fn cut_up(
        &mut self,
        context: &dyn Context,
        (cell, number): (usize, i64),
        row: &[u32],
        points: Points,
    ) -> Result<()> {
        let done = self.done;
        self.origins.get_or_insert_with(|| (0..done).collect());
        match (u8::try_from(number), row.len()) {
            (Ok(cells::EMPTY), _)
            | (Ok(cells::POINTS), 0)
            | (Ok(cells::LINE), 0..2)
            | (Ok(cells::STRIP | cells::POLYGON), 0..3) => {
                self.empty += 1;
                return Ok(());
            }
            (Ok(cells::POINTS), _) => row.chunks(1).for_each(|node| self.add(Poi1, node)),
            (Ok(cells::LINE), _) => row.windows(2).for_each(|ends| self.add(Seg2, ends)),
            (Ok(cells::STRIP), _) => {
                for (rank, (&a, &b, &c)) in row.iter().tuple_windows().enumerate() {
                    // A strip repeats a node to turn a corner.
                    if a != b && b != c && c != a {
                        self.add(Tria3, &if rank % 2 == 0 { [a, b, c] } else { [b, a, c] });
                    }
                }
            }
            (Ok(cells::POLYGON), _) => {
                let corners =
                    row.iter().map(|&node| points.map(|axis| axis[node as usize])).collect_vec();
                let triangles = polygons::triangles(context, &corners);
                for triangle in triangles.map_err(|error| error.within(format!("cell {cell}")))? {
                    self.add(Tria3, &triangle.map(|at| row[at]));
                }
            }
            _ => refuse!(
                Unsupported,
                "cell {cell} has VTK type {number} and {} nodes, which a mesh here cannot hold \
                 (polyhedra, high orders)",
                row.len()
            ),
        }
        self.split[usize::from(number != i64::from(cells::POLYGON))] += 1;
        Ok(())
    }

    /// One part of the present cell.
    fn add(&mut self, cell_type: CellType, nodes: &[u32]) {
        self.rewritten.extend(nodes);
        self.count(cell_type, 1);
        if let Some(origins) = &mut self.origins {
            origins.push(self.done);
        }
    }

    /// Counts cells that stay as the file has them.
    fn add_whole(&mut self, cell_type: CellType, count: usize) {
        self.count(cell_type, count);
        if let Some(origins) = &mut self.origins {
            origins.extend(self.done..self.done + count);
        }
        self.done += count;
    }

    fn count(&mut self, cell_type: CellType, count: usize) {
        match self.counts.last_mut() {
            Some((last, sum)) if *last == cell_type => *sum += count,
            _ => self.counts.push((cell_type, count)),
        }
    }

    fn warn(&self, context: &dyn Context) {
        let kinds = [
            "polygons of more than 4 nodes become triangles",
            "strips, lines or sets of points become triangles, segments or points",
        ];
        for (count, what) in self.split.into_iter().zip(kinds).filter(|(count, _)| *count > 0) {
            let message = format!(
                "{count} {what}. Each part has the values of the whole, which suits a pressure \
                 but not a force."
            );
            context.warn(Code::CellsSplit, message);
        }
        if self.empty > 0 {
            context.warn(Code::CellsSkipped, format!("{} empty cells are left out", self.empty));
        }
    }
}

/// The `size` nodes of a list of cells, in a piece that has `node_count`.
fn positions(
    context: &dyn Context,
    array: &Array,
    size: usize,
    node_count: usize,
) -> Result<BufferMut<u32>> {
    let refuse = |node| {
        refusal!(
            BadFile,
            "a cell has node {node}, but its piece has {node_count} nodes, counted from 0"
        )
    };
    array.with_numbers(size, |numbers| {
        let mut nodes = context.allocate(size)?;
        numbers.fill_positions(context, (0, node_count), &mut nodes, refuse)?;
        Ok(nodes)
    })
}

/// How many cells follow the first that have its type and `width` nodes, and end within `size`.
fn count_alike(types: &[f64], ends: &[f64], width: usize, size: f64) -> usize {
    let is_alike = |(number, ends): &(&f64, &[f64])| {
        **number == types[0] && ends[1] - ends[0] == width as f64 && ends[1] <= size
    };
    types[1..].iter().zip(ends.windows(2)).take_while(is_alike).count()
}

/// Node `k` of each cell goes to the position `order[k]`.
fn reorder(nodes: &mut [u32], order: &[usize]) {
    if order.is_sorted() {
        return;
    }
    let mut listed = [0; MAX_NODES];
    for row in nodes.chunks_exact_mut(order.len()) {
        listed[..row.len()].copy_from_slice(row);
        order.iter().zip(listed).for_each(|(&position, node)| row[position] = node);
    }
}
