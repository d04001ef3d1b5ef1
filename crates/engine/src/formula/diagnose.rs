//! Traces a failed output back to the operation that caused it.

use super::family::Family;
use super::function::{Definition, Function};
use super::graph::{Body, Id, Op};
use super::kernel::{Binary, Unary};
use super::program::Input;
use super::table::{Caller, Interpolation, Place};
use crate::error::{Error, first_few, refusal};

/// The value of every node at one position.
pub struct Trace<'a> {
    pub body: &'a Body,
    pub variables: &'a [String],
    pub inputs: &'a [Input<'a>],
    pub values: Vec<f64>,
}

impl Trace<'_> {
    pub fn explain(&self, function: &Function, output: usize) -> Error {
        let mut id = self.body.outputs[output];
        while let Some(argument) = self.failed_argument(id) {
            id = argument;
        }
        let known: Vec<String> = (self.variables.iter().zip(self.inputs))
            .filter(|(name, _)| function.parameters().contains(name))
            .filter_map(|(name, input)| match input {
                Input::Scalar(value) => Some(format!("{name} = {value:?}")),
                _ => None,
            })
            .collect();
        let place =
            if known.is_empty() { String::new() } else { format!(" at {}", first_few(known)) };
        refusal!(
            EvaluationFailed,
            "{} has no value{place}: {}",
            function.describe(),
            self.cause(id)
        )
    }

    /// The argument from which this node has its NaN, or its infinity.
    fn failed_argument(&self, id: Id) -> Option<Id> {
        let node = &self.body.nodes[id];
        let candidates = match (node.op, &node.arguments[..]) {
            (Op::Select, &[condition, then, otherwise]) => {
                return Some(match self.values[condition] {
                    value if value.is_nan() => condition,
                    0.0 => otherwise,
                    _ => then,
                });
            }
            (_, arguments) => arguments.iter().copied(),
        };
        let nan = candidates.clone().find(|&argument| self.values[argument].is_nan());
        nan.or_else(|| candidates.clone().find(|&argument| self.values[argument].is_infinite()))
    }

    fn cause(&self, id: Id) -> String {
        let node = &self.body.nodes[id];
        let argument = |position: usize| self.values[node.arguments[position]];
        match node.op {
            Op::Variable(index) => match self.inputs[index] {
                Input::Missing => format!("the variable {} is missing", self.variables[index]),
                _ => format!("the variable {} is not finite", self.variables[index]),
            },
            Op::Constant(_) | Op::Select => "overflow: a number is infinite".to_owned(),
            Op::Fail(cause) => cause.to_owned(),
            Op::Unary(op) => unary_cause(op, argument(0)),
            Op::Binary(op) => binary_cause(op, argument(0), argument(1)),
            Op::Call(callee, caller) => {
                let callee = &self.body.callees[callee];
                let names = callee.parameters();
                match callee.definition() {
                    Definition::Family(family) => {
                        family_cause(family, names, [argument(0), argument(1)], caller)
                    }
                    Definition::Table(table) => table_cause(
                        table.interpolation(),
                        table.abscissas(),
                        &names[0],
                        argument(0),
                    ),
                    _ => format!("{} fails", callee.describe()),
                }
            }
        }
    }
}

fn unary_cause(op: Unary, x: f64) -> String {
    use Unary::*;
    let call = format!("{}({x:?})", format!("{op:?}").to_lowercase());
    match op {
        Square | Finite => format!("overflow in a power of {x:?}"),
        HalfPower => binary_cause(Binary::Power, x, 0.5),
        Exp | Exp2 | Expm1 | Sinh | Cosh => format!("overflow in {call}"),
        Gamma | Lgamma | Factorial if x > 170.0 => format!("overflow in {call}"),
        _ => format!("{call} is outside the function's domain"),
    }
}

fn binary_cause(op: Binary, a: f64, b: f64) -> String {
    use Binary::*;
    match op {
        Divide | FloorDivide | Modulo if b == 0.0 => "division by zero".to_owned(),
        Power if a == 0.0 => format!("division by zero in 0 ** {b:?}"),
        Power if a < 0.0 && b.fract() != 0.0 => {
            format!("({a:?}) ** {b:?} is complex, outside the real domain")
        }
        Add | Subtract | Multiply | Divide | FloorDivide | Power | Hypot | SumError => {
            format!("overflow in an operation on {a:?} and {b:?}")
        }
        _ => {
            let name = format!("{op:?}").to_lowercase();
            format!("{name}({a:?}, {b:?}) overflows or is outside the function's domain")
        }
    }
}

fn table_cause(rule: Interpolation, abscissas: &[f64], name: &str, x: f64) -> String {
    let (first, last) = (abscissas[0], abscissas[abscissas.len() - 1]);
    match rule.locate(abscissas, x, Caller::Direct) {
        Place::Outside => format!(
            "{name} = {x:?} is outside the table, which runs from {first:?} to {last:?}. \
             Add points, or extend it ({})",
            if x < first { "left, PROL_GAUCHE" } else { "right, PROL_DROITE" }
        ),
        _ if rule.is_linear() => format!("overflow in the table at {name} = {x:?}"),
        _ => format!("at {name} = {x:?}, a logarithmic scale overflows or meets a value ≤ 0"),
    }
}

fn family_cause(family: &Family, names: &[String], at: [f64; 2], caller: Caller) -> String {
    let [parameter, x] = at;
    let mut consulted = match family.interpolation().locate(family.values(), parameter, caller) {
        Place::Outside => 0..0,
        Place::End(index) => index..index + 1,
        Place::Inside(index) | Place::Beyond(index) => index..index + 2,
    };
    match consulted.find(|&index| family.members()[index].value(x, caller).is_nan()) {
        Some(index) => {
            let member = &family.members()[index];
            let cause = table_cause(member.interpolation(), member.abscissas(), &names[1], x);
            format!("in the member for {} = {:?}, {cause}", names[0], family.values()[index])
        }
        None => table_cause(family.interpolation(), family.values(), &names[0], parameter),
    }
}
