//! A factor for each cell of both meshes, with which what they share adds up to their measures
//! (Sinkhorn's iteration).

use foldhash::HashMap;

use super::blocks::{Blocks, Patch};
use crate::context::Context;
use crate::error::Result;
use crate::tasks::run_tasks;

/// The errors of neighbours mostly cancel, so these many sweeps leave about a hundredth of them.
const SWEEPS: usize = 60;

/// What a sweep reads and writes of one patch, which has its own numbers for the source's cells.
#[derive(Default)]
struct Part {
    targets: Vec<Target>,
    /// For each link, its source and the measure that it shares.
    columns: Vec<u32>,
    measures: Vec<f64>,
    /// For each source, its number among all, and what the patch takes of it.
    sources: Vec<u32>,
    taken: Vec<f64>,
}

struct Target {
    cell: u32,
    links: u32,
    due: Option<f64>,
    factor: f64,
}

/// `dues` are the measures of the source's cells and of the target's, where those are asked.
pub fn factors(
    context: &dyn Context,
    blocks: &Blocks,
    dues: &[Vec<Option<f64>>; 2],
) -> Result<[Vec<f64>; 2]> {
    let patches = blocks.patches().iter().collect();
    let mut parts = run_tasks(context, patches, |patch| Ok(Part::new(blocks, patch, &dues[1])))?;
    // The sources are numbered as they are met, so that a sweep keeps the cache.
    let (mut cells, mut numbers) = (Vec::new(), vec![u32::MAX; dues[0].len()]);
    for part in &mut parts {
        context.check()?;
        for source in &mut part.sources {
            let cell = *source as usize;
            if numbers[cell] == u32::MAX {
                numbers[cell] = cells.len() as u32;
                cells.push((cell, dues[0][cell]));
            }
            *source = numbers[cell];
        }
    }
    let mut of_sources = vec![1.0; cells.len()];
    for _ in 0..SWEEPS {
        context.check()?;
        run_tasks(context, parts.iter_mut().collect(), |part| {
            part.sweep(&of_sources);
            Ok(())
        })?;
        of_sources.fill(0.0);
        for part in &parts {
            for (&source, taken) in part.sources.iter().zip(&part.taken) {
                of_sources[source as usize] += taken;
            }
        }
        for (sum, &(_, due)) in of_sources.iter_mut().zip(&cells) {
            *sum = factor(due, *sum);
        }
    }
    let mut factors = dues.each_ref().map(|own| vec![1.0; own.len()]);
    for (&(cell, _), own) in cells.iter().zip(of_sources) {
        factors[0][cell] = own;
    }
    for target in parts.iter().flat_map(|part| &part.targets) {
        factors[1][target.cell as usize] = target.factor;
    }
    Ok(factors)
}

#[inline]
fn factor(due: Option<f64>, sum: f64) -> f64 {
    due.filter(|_| sum > 0.0).map_or(1.0, |due| (due / sum).clamp(0.5, 2.0))
}

impl Part {
    fn new(blocks: &Blocks, patch: &Patch, dues: &[Option<f64>]) -> Self {
        let (mut part, mut numbers) = (Self::default(), HashMap::default());
        let count = patch.cells().map(|cell| blocks.of(cell).len()).sum();
        part.columns.reserve_exact(count);
        part.measures.reserve_exact(count);
        for cell in patch.cells() {
            let links = blocks.of(cell);
            let due = dues[cell];
            part.targets.push(Target {
                cell: cell as u32,
                links: links.len() as u32,
                due,
                factor: 1.0,
            });
            for (link, block) in links {
                let number = numbers.entry(link.cell).or_insert_with(|| {
                    part.sources.push(link.cell);
                    part.sources.len() as u32 - 1
                });
                part.columns.push(*number);
                part.measures.push(block.iter().sum());
            }
        }
        part.taken = vec![0.0; part.sources.len()];
        part
    }

    /// Settles its targets' factors, and what they then take of each source.
    fn sweep(&mut self, of_sources: &[f64]) {
        let own = Vec::from_iter(self.sources.iter().map(|&source| of_sources[source as usize]));
        self.taken.fill(0.0);
        let mut start = 0;
        for target in &mut self.targets {
            let range = start..start + target.links as usize;
            start = range.end;
            let links = self.columns[range.clone()].iter().zip(&self.measures[range]);
            let terms = links.clone().map(|(&column, measure)| measure * own[column as usize]);
            target.factor = factor(target.due, terms.sum());
            for (&column, measure) in links {
                self.taken[column as usize] += measure * target.factor;
            }
        }
    }
}
