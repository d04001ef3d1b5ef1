//! Merges several functions, and all that they call, into one graph.

use foldhash::HashMap;
use indexmap::IndexSet;

use super::function::{Definition, Function};
use super::graph::{Body, Graph, Id, Op};
use super::table::Caller;
use crate::error::Result;

/// One output a function, and the names of the variables that the outputs depend on.
pub fn merge(functions: &[Function], caller: Caller) -> Result<(Body, Vec<String>)> {
    let mut inliner = Inliner::default();
    let mut declared = IndexSet::new();
    let mut outputs = Vec::new();
    for function in functions {
        let variable = |name| inliner.graph.insert(Op::Variable(declared.insert_full(name).0), &[]);
        let arguments: Vec<Id> = function.parameters().iter().map(variable).collect();
        outputs.push(inliner.call(function, arguments, caller)?);
    }
    let mut body = inliner.graph.finish(&outputs);
    let mut used = Vec::new();
    for node in &mut body.nodes {
        if let Op::Variable(index) = &mut node.op {
            used.push(declared[*index].clone());
            *index = used.len() - 1;
        }
    }
    Ok((body, used))
}

#[derive(Default)]
struct Inliner {
    graph: Graph,
    /// The calls of formulas written out so far, by the formula's identity and its arguments.
    written: HashMap<(usize, Vec<Id>), Id>,
}

impl Inliner {
    fn call(&mut self, function: &Function, arguments: Vec<Id>, caller: Caller) -> Result<Id> {
        let result = match function.definition() {
            Definition::Table(_) | Definition::Family(_) => {
                return Ok(self.graph.call(function, &arguments, caller));
            }
            Definition::Constant(value) => self.graph.constant(*value),
            Definition::Formula(formula) => {
                let key = (function.identity(), arguments.clone());
                match self.written.get(&key) {
                    Some(&result) => result,
                    None => {
                        let result = self.write_out(&formula.body, &arguments)?;
                        *self.written.entry(key).or_insert(result)
                    }
                }
            }
        };
        Ok(arguments.iter().rfold(result, |result, &argument| self.graph.after(argument, result)))
    }

    fn write_out(&mut self, body: &Body, parameters: &[Id]) -> Result<Id> {
        let mut ids: Vec<Id> = Vec::with_capacity(body.nodes.len());
        for node in &body.nodes {
            self.graph.spend(1 + node.arguments.len() / 4)?;
            let argument = |position: usize| ids[node.arguments[position]];
            let id = match node.op {
                Op::Variable(position) => parameters[position],
                Op::Constant(_) | Op::Fail(_) => self.graph.insert(node.op, &[]),
                Op::Unary(op) => self.graph.unary(op, argument(0)),
                Op::Binary(op) => self.graph.binary(op, argument(0), argument(1)),
                Op::Select => self.graph.select(argument(0), argument(1), argument(2)),
                Op::Call(callee, caller) => {
                    let arguments = (0..node.arguments.len()).map(argument).collect();
                    self.call(&body.callees[callee], arguments, caller)?
                }
            };
            ids.push(id);
        }
        Ok(ids[body.outputs[0]])
    }
}
