//! Runs one program on its part of a tile.

use std::sync::Arc;

use super::plane_view::PlaneView;
use crate::concept::{EntitySet, Plane, Tile};
use crate::error::Error;
use crate::formula::{Input, Program, Scratch};

/// Entities that have the same functions, and take each variable from the same column.
pub struct Zone<'a> {
    pub entities: EntitySet,
    pub program: Arc<Program>,
    /// For each of the program's outputs, its rank among the computed columns.
    pub outputs: Vec<usize>,
    pub variables: Vec<Variable<'a>>,
}

#[derive(Clone, Copy)]
pub enum Variable<'a> {
    Column(PlaneView<'a>),
    /// No column holds it. If it is the swept one, the program gives it its values.
    Missing,
}

#[derive(Default)]
pub struct Buffers {
    program: Scratch,
    inputs: Vec<Vec<f64>>,
    outputs: Vec<f64>,
}

impl Zone<'_> {
    /// A zone that has only part of the tile is packed, so that its program still runs once.
    /// `outs` is `[step][column]`, with a step for each of `swept`. An error comes with its column
    /// and its offset in the tile.
    pub fn run(
        &self,
        swept: &[f64],
        buffers: &mut Buffers,
        tile: &Tile,
        outs: &mut [&mut [f64]],
    ) -> Result<(), (usize, usize, Error)> {
        let runs = || self.entities.runs_in(tile.entities.clone());
        let count = runs().map(|run| run.len()).sum::<usize>() * tile.block.width();
        if count == 0 {
            return Ok(());
        }
        let whole = count == tile.places.len();
        buffers.inputs.resize_with(buffers.inputs.len().max(self.variables.len()), Vec::new);
        let inputs =
            self.variables.iter().zip(&mut buffers.inputs).map(
                |(variable, packed)| match variable {
                    Variable::Missing => Input::Missing,
                    Variable::Column(PlaneView { plane: Plane::Uniform(value), .. }) => {
                        Input::Scalar(*value)
                    }
                    Variable::Column(source) => {
                        Input::Values(source.borrow(tile).filter(|_| whole).unwrap_or_else(|| {
                            packed.resize(count, 0.0);
                            let mut rest = &mut packed[..];
                            for run in runs() {
                                let slots;
                                (slots, rest) = rest.split_at_mut(run.len() * tile.block.width());
                                source.visit(tile, run, slots, |slot, value| *slot = value);
                            }
                            packed
                        }))
                    }
                },
            );
        let inputs: Vec<Input> = inputs.collect();

        let (columns, own_count) = (outs.len() / swept.len(), swept.len() * self.outputs.len());
        let own = outs
            .iter_mut()
            .enumerate()
            .filter(|(rank, _)| self.outputs.contains(&(rank % columns)));
        let mut own: Vec<&mut [f64]> = own.map(|(_, out)| &mut **out).collect();
        let mut run = |outputs: &mut [&mut [f64]]| {
            self.program.sweep(&inputs, swept, outputs, &mut buffers.program).map_err(|fault| {
                let offset =
                    runs().flat_map(|run| tile.offsets(run)).nth(fault.position).unwrap_or(0);
                (self.outputs[fault.output], offset, fault.error)
            })
        };
        if whole {
            return run(&mut own);
        }
        buffers.outputs.resize(own_count * count, 0.0);
        run(&mut buffers.outputs.chunks_mut(count).collect::<Vec<_>>())?;
        for (out, packed) in own.into_iter().zip(buffers.outputs.chunks(count)) {
            let offsets = runs().flat_map(|run| tile.offsets(run));
            offsets.zip(packed).for_each(|(offset, &value)| out[offset] = value);
        }
        Ok(())
    }
}
