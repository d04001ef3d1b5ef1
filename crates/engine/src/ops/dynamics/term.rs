//! A part of a load that is one function, sampled at fixed points, times fixed weights.
//!
//! Every force and wave is a sum of such terms, so all that does not change with time is
//! computed once.

use std::sync::Arc;

use super::quadrature::Samples;
use crate::concept::Mesh;
use crate::error::Result;
use crate::formula::{Input, Program, Scratch};

pub struct Term {
    pub samples: Arc<Samples>,
    pub program: Arc<Program>,
    pub arguments: Arguments,
    /// For each unknown that it works on, the force that a unit value gives at each sample.
    pub weights: Vec<(String, Vec<f64>)>,
}

/// What the function reads at each sample.
#[derive(Clone)]
pub enum Arguments {
    /// INST, X, Y and Z.
    Position,
    /// INST, and this distance as X.
    Distance(Arc<[f64]>),
    /// INST less this delay. Before then, the function is not evaluated and counts as 0.
    Delay(Arc<[f64]>),
}

#[derive(Default)]
pub struct Buffers {
    scratch: Scratch,
    times: Vec<f64>,
    values: Vec<f64>,
}

impl Term {
    /// The function at each sample; `None` if a wave has reached none of them.
    pub fn values<'b>(
        &self,
        mesh: &Mesh,
        instant: f64,
        buffers: &'b mut Buffers,
    ) -> Result<Option<&'b [f64]>> {
        let Buffers { scratch, times, values } = buffers;
        let delays = if let Arguments::Delay(delays) = &self.arguments { &delays[..] } else { &[] };
        times.clear();
        times.extend(delays.iter().map(|delay| instant - delay).filter(|&time| time >= 0.0));
        let count = if delays.is_empty() { self.samples.len() } else { times.len() };
        if count == 0 {
            return Ok(None);
        }
        let input = |name: &String| match (name.as_str(), &self.arguments) {
            ("INST", Arguments::Delay(_)) => Input::Values(times),
            ("INST", _) => Input::Scalar(instant),
            ("X", Arguments::Distance(distances)) => Input::Values(distances),
            ("X", Arguments::Position) => Input::Values(&self.samples.coordinates[0]),
            ("Y", Arguments::Position) => Input::Values(&self.samples.coordinates[1]),
            ("Z", Arguments::Position) => Input::Values(&self.samples.coordinates[2]),
            _ => Input::Missing,
        };
        let inputs: Vec<Input> = self.program.variables().iter().map(input).collect();
        let is_reached =
            |sample: usize| delays.get(sample).is_none_or(|delay| instant - delay >= 0.0);
        values.resize(self.samples.len(), 0.0);
        self.program.run(&inputs, &mut [&mut values[..count]], scratch).map_err(|fault| {
            let sample = (0..self.samples.len()).filter(|&at| is_reached(at)).nth(fault.position);
            fault.error.within(self.samples.name(mesh, sample.unwrap_or(0)))
        })?;
        if count < values.len() {
            // The values are packed at the start: move each back to its sample, from the last.
            let mut packed = count;
            for sample in (0..values.len()).rev() {
                packed -= usize::from(is_reached(sample));
                values[sample] = if is_reached(sample) { values[packed] } else { 0.0 };
            }
        }
        Ok(Some(values))
    }
}
