//! Compiled functions, evaluated over batches that stay in the cache.

use std::ops::Range;

use super::function::{Definition, Function};
use super::graph::{Body, Id, Node, Op};
use super::kernel::{self, Operand};
use super::table::Caller;
use super::{diagnose, inline};
use crate::error::Error;

/// Values in a register. A handful of registers fit the first-level cache.
const BATCH: usize = 512;

/// Values in all registers together. A program with very many registers gets shorter batches.
const MOST_VALUES: usize = 1 << 20;

/// Values in a cache line. Registers start on one, so that no vector straddles two.
const LINE: usize = 8;

/// What a variable is over the positions of one run.
#[derive(Clone, Copy, Debug)]
pub enum Input<'a> {
    Scalar(f64),
    Values(&'a [f64]),
    /// A fault at the positions that need it.
    Missing,
}

/// The first position at which an output has no finite value.
#[derive(Clone, Debug)]
pub struct Fault {
    pub position: usize,
    pub output: usize,
    pub error: Error,
}

/// Working memory, to keep between runs. Any program may use it.
#[derive(Default)]
pub struct Scratch {
    registers: Vec<f64>,
    /// For each node, its value if that is the same at all positions.
    uniform: Vec<Option<f64>>,
    /// The operations to run on each batch.
    varying: Vec<Id>,
}

#[derive(Debug)]
pub struct Program {
    functions: Vec<Function>,
    body: Body,
    variables: Vec<String>,
    /// For each operation, the register of its result, which is never that of an argument.
    registers: Vec<usize>,
    register_count: usize,
}

impl Program {
    /// One output a function. Parameters of the same name are one variable.
    pub fn compile(functions: &[Function]) -> Result<Self, Error> {
        Self::compile_for(functions, Caller::Direct)
    }

    /// As [`Program::compile`], with each function as a formula would call it.
    pub fn compile_calls(functions: &[Function]) -> Result<Self, Error> {
        Self::compile_for(functions, Caller::Formula)
    }

    fn compile_for(functions: &[Function], caller: Caller) -> Result<Self, Error> {
        let (body, variables) = inline::merge(functions, caller)?;
        let (registers, register_count) = allocate_registers(&body);
        Ok(Self { functions: functions.to_vec(), body, variables, registers, register_count })
    }

    /// The variables that some output depends on, in the order of `run`'s inputs.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Roughly the operations at each position, to size the work between checks for cancellation.
    pub fn cost(&self) -> usize {
        self.body.nodes.len()
    }

    /// Fills the outputs, which have one length, as have all [`Input::Values`].
    pub fn run(
        &self,
        inputs: &[Input],
        outputs: &mut [&mut [f64]],
        scratch: &mut Scratch,
    ) -> Result<(), Fault> {
        assert_eq!(inputs.len(), self.variables.len(), "one input a variable");
        assert_eq!(outputs.len(), self.functions.len(), "one output a function");
        let length = outputs.first().map_or(0, |output| output.len());
        self.compute_uniform(inputs, scratch);
        let stride = (MOST_VALUES / self.register_count.max(1)).clamp(LINE, BATCH) / LINE * LINE;
        let needed = stride * self.register_count + LINE;
        if scratch.registers.len() < needed {
            scratch.registers.resize(needed, 0.0);
        }
        let aligned = scratch.registers.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
        let registers = &mut scratch.registers[aligned..];
        for start in (0..length).step_by(stride) {
            let positions = start..length.min(start + stride);
            let batch =
                Batch { program: self, inputs, uniform: &scratch.uniform, positions, stride };
            scratch.varying.iter().for_each(|&id| batch.compute(id, registers));
            if !batch.store(registers, outputs) {
                self.find_fault(inputs, outputs, batch.positions)?;
            }
        }
        Ok(())
    }

    fn compute_uniform(&self, inputs: &[Input], scratch: &mut Scratch) {
        let Scratch { uniform, varying, .. } = scratch;
        uniform.clear();
        varying.clear();
        for (id, node) in self.body.nodes.iter().enumerate() {
            let value = if let Op::Variable(index) = node.op {
                match inputs[index] {
                    Input::Scalar(value) => Some(value),
                    Input::Values(_) => None,
                    Input::Missing => Some(f64::NAN),
                }
            } else if node.arguments.iter().all(|&argument| uniform[argument].is_some()) {
                let mut value = [f64::NAN];
                let operand = |id: Id| Operand::Values(uniform[id].as_slice());
                self.apply(node, operand, &mut value);
                Some(value[0])
            } else {
                varying.push(id);
                None
            };
            uniform.push(value);
        }
    }

    #[inline]
    fn apply<'a>(&self, node: &Node, operand: impl Fn(Id) -> Operand<'a>, out: &mut [f64]) {
        let argument = |position: usize| operand(node.arguments[position]);
        // The only argument of an operation is as long as its result.
        let only = || match argument(0) {
            Operand::Values(values) => values,
            Operand::Scalar(_) => unreachable!("an operation on a uniform value is uniform"),
        };
        match node.op {
            Op::Constant(bits) => out.fill(f64::from_bits(bits)),
            Op::Variable(_) | Op::Fail(_) => out.fill(f64::NAN),
            Op::Unary(op) => kernel::unary(op, only(), out),
            Op::Binary(op) => kernel::binary(op, argument(0), argument(1), out),
            Op::Select => kernel::select(argument(0), argument(1), argument(2), out),
            Op::Call(callee, caller) => match self.body.callees[callee].definition() {
                Definition::Table(table) => table.values(only(), caller, out),
                Definition::Family(family) => {
                    let (parameter, abscissa) = (argument(0), argument(1));
                    for (at, out) in out.iter_mut().enumerate() {
                        *out = family.value(parameter.at(at), abscissa.at(at), caller);
                    }
                }
                _ => unreachable!("constants and formulas are written out"),
            },
        }
    }

    #[cold]
    fn find_fault(
        &self,
        inputs: &[Input],
        outputs: &[&mut [f64]],
        mut positions: Range<usize>,
    ) -> Result<(), Fault> {
        let failed = |at: usize| outputs.iter().position(|output| !output[at].is_finite());
        let Some((position, output)) = positions.find_map(|at| Some((at, failed(at)?))) else {
            return Ok(());
        };
        let here = |input: &Input<'_>| match *input {
            Input::Values(values) => Input::Scalar(values[position]),
            Input::Scalar(value) => Input::Scalar(value),
            Input::Missing => Input::Missing,
        };
        let inputs: Vec<Input> = inputs.iter().map(here).collect();
        let mut scratch = Scratch::default();
        self.compute_uniform(&inputs, &mut scratch);
        let values: Vec<f64> = scratch.uniform.into_iter().flatten().collect();
        let trace = diagnose::Trace {
            body: &self.body,
            variables: &self.variables,
            inputs: &inputs,
            values,
        };
        Err(Fault { position, output, error: trace.explain(&self.functions[output], output) })
    }
}

struct Batch<'a> {
    program: &'a Program,
    inputs: &'a [Input<'a>],
    uniform: &'a [Option<f64>],
    positions: Range<usize>,
    /// From one register's start to the next.
    stride: usize,
}

impl<'a> Batch<'a> {
    /// `register` gives the values from an offset among the registers onwards.
    #[inline(always)]
    fn operand<'r>(&self, id: Id, register: impl Fn(usize) -> &'r [f64]) -> Operand<'r>
    where
        'a: 'r,
    {
        if let Some(value) = self.uniform[id] {
            return Operand::Scalar(value);
        }
        if let Op::Variable(index) = self.program.body.nodes[id].op
            && let Input::Values(values) = self.inputs[index]
        {
            return Operand::Values(&values[self.positions.clone()]);
        }
        Operand::Values(&register(self.program.registers[id] * self.stride)[..self.positions.len()])
    }

    fn compute(&self, id: Id, registers: &mut [f64]) {
        let start = self.program.registers[id] * self.stride;
        let (before, rest) = registers.split_at_mut(start);
        let (out, after) = rest.split_at_mut(self.stride);
        let register =
            |at: usize| if at < start { &before[at..] } else { &after[at - start - self.stride..] };
        let node = &self.program.body.nodes[id];
        self.program.apply(node, |id| self.operand(id, register), &mut out[..self.positions.len()]);
    }

    /// Tells whether every value is finite.
    fn store(&self, registers: &[f64], outputs: &mut [&mut [f64]]) -> bool {
        let mut finite = true;
        for (&id, output) in self.program.body.outputs.iter().zip(outputs) {
            let output = &mut output[self.positions.clone()];
            finite &= match self.operand(id, |at| &registers[at..]) {
                Operand::Values(values) => kernel::copy_if_finite(values, output),
                Operand::Scalar(value) => {
                    output.fill(value);
                    value.is_finite()
                }
            };
        }
        finite
    }
}

/// Gives each operation a register, which is free again after its last use; and their count.
fn allocate_registers(body: &Body) -> (Vec<usize>, usize) {
    let mut last_use = vec![None; body.nodes.len()];
    for (id, node) in body.nodes.iter().enumerate() {
        node.arguments.iter().for_each(|&argument| last_use[argument] = Some(id));
    }
    body.outputs.iter().for_each(|&output| last_use[output] = None);
    let mut registers = vec![0; body.nodes.len()];
    let (mut free, mut count) = (Vec::new(), 0);
    for (id, node) in body.nodes.iter().enumerate().filter(|(_, node)| !node.arguments.is_empty()) {
        registers[id] = free.pop().unwrap_or(count);
        count = count.max(registers[id] + 1);
        for &argument in &node.arguments {
            let done = last_use[argument].take_if(|last| *last == id).is_some();
            if done && !body.nodes[argument].arguments.is_empty() {
                free.push(registers[argument]);
            }
        }
    }
    (registers, count)
}
