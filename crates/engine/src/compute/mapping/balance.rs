//! Makes up for what flat pieces miss of curved cells, and for rounding.

use super::basis::{Basis, add_times};
use super::blocks::{Blocks, ROUNDING};
use super::scaling;
use crate::context::Context;
use crate::error::Result;

/// Has each source cell that is covered give just its integral, however many times it is covered.
/// `shares` has 1 for those.
pub fn settle(
    context: &dyn Context,
    blocks: &mut Blocks,
    source: &Basis,
    shares: &[f64],
) -> Result<()> {
    let mut given = vec![0.0; source.measures.len()];
    for (link, block) in blocks.all() {
        let given = &mut given[source.by_cell.of(link.cell as usize)];
        block.chunks(given.len()).for_each(|row| add_times(given, row, 1.0));
    }
    blocks.change(context, |_, links, values| {
        for link in links.iter().filter(|link| shares[link.cell as usize] == 1.0) {
            let places = source.by_cell.of(link.cell as usize);
            let (given, due) = (&given[places.clone()], &source.measures[places]);
            let total: f64 = given.iter().sum();
            let ratio = due.iter().sum::<f64>() / total;
            for row in values[link.range()].chunks_mut(due.len()) {
                let part = row.iter().sum::<f64>() / total;
                for (value, (due, given)) in row.iter_mut().zip(due.iter().zip(given)) {
                    *value = ratio * *value + part * (due - ratio * given);
                }
            }
        }
    })
}

/// Scales what curved cells share until it adds up to the true measures of both sides, so that a
/// constant stays one. Cells that are not covered just once are not asked.
pub fn even_out(
    context: &dyn Context,
    blocks: &mut Blocks,
    [source, target]: [&Basis; 2],
    shares: &[f64],
) -> Result<()> {
    let due = |basis: &Basis, is_whole: &dyn Fn(usize) -> bool| -> Vec<Option<f64>> {
        let cells = 0..basis.layout.mesh.cell_count();
        cells.map(|cell| is_whole(cell).then(|| basis.measures_of(cell).iter().sum())).collect()
    };
    let dues = [
        due(source, &|cell| shares[cell] == 1.0),
        due(target, &|cell| (blocks.covered(cell) - 1.0).abs() <= ROUNDING),
    ];
    let factors = scaling::factors(context, blocks, &dues)?;
    blocks.change(context, |cell, links, values| {
        for link in links {
            let factor = factors[0][link.cell as usize] * factors[1][cell];
            values[link.range()].iter_mut().for_each(|value| *value *= factor);
        }
        // Within the cell, each function gets its share.
        let due = target.measures_of(cell);
        let Some(whole) = dues[1][cell].filter(|_| due.len() > 1 && target.family(cell).is_none())
        else {
            return;
        };
        let mut got = vec![0.0; due.len()];
        for block in links.iter().map(|link| &values[link.range()]) {
            let rows = block.chunks(block.len() / due.len());
            got.iter_mut().zip(rows).for_each(|(sum, row)| *sum += row.iter().sum::<f64>());
        }
        let total: f64 = got.iter().sum();
        for link in links {
            let block = &mut values[link.range()];
            let mut sums = vec![0.0; block.len() / due.len()];
            block.chunks(sums.len()).for_each(|row| add_times(&mut sums, row, 1.0));
            for (row, (due, got)) in block.chunks_mut(sums.len()).zip(due.iter().zip(&got)) {
                add_times(row, &sums, due / whole - got / total);
            }
        }
    })
}
