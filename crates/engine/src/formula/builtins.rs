//! The names that every formula sees: Python's builtins, `math`, and numpy's scalar functions.

use std::f64::consts::{E, PI, TAU};

use super::graph::{Graph, Id};
use super::kernel::{Binary, Unary};
use super::parser::Name;
use super::value::Value;
use crate::error::{Result, refuse};

const UNARY: &[(&[&str], Unary)] = &[
    (&["abs", "fabs", "absolute"], Unary::Abs),
    (&["sqrt"], Unary::Sqrt),
    (&["exp"], Unary::Exp),
    (&["log"], Unary::Log),
    (&["sin"], Unary::Sin),
    (&["cos"], Unary::Cos),
    (&["tan"], Unary::Tan),
    (&["asin", "arcsin"], Unary::Asin),
    (&["acos", "arccos"], Unary::Acos),
    (&["atan", "arctan"], Unary::Atan),
    (&["sinh"], Unary::Sinh),
    (&["cosh"], Unary::Cosh),
    (&["tanh"], Unary::Tanh),
    (&["asinh", "arcsinh"], Unary::Asinh),
    (&["acosh", "arccosh"], Unary::Acosh),
    (&["atanh", "arctanh"], Unary::Atanh),
    (&["exp2"], Unary::Exp2),
    (&["expm1"], Unary::Expm1),
    (&["log2"], Unary::Log2),
    (&["log10"], Unary::Log10),
    (&["log1p"], Unary::Log1p),
    (&["cbrt"], Unary::Cbrt),
    (&["square"], Unary::Square),
    (&["erf"], Unary::Erf),
    (&["erfc"], Unary::Erfc),
    (&["gamma"], Unary::Gamma),
    (&["lgamma"], Unary::Lgamma),
    (&["factorial"], Unary::Factorial),
    (&["isqrt"], Unary::Isqrt),
    (&["ulp"], Unary::Ulp),
    (&["floor"], Unary::Floor),
    (&["ceil"], Unary::Ceil),
    (&["trunc", "int"], Unary::Trunc),
    (&["round", "rint", "around"], Unary::Round),
    (&["negative"], Unary::Negate),
];

const BINARY: &[(&[&str], Binary)] = &[
    (&["pow", "power"], Binary::Power),
    (&["atan2", "arctan2"], Binary::Atan2),
    (&["copysign"], Binary::Copysign),
    (&["fmod"], Binary::Fmod),
    (&["mod"], Binary::Modulo),
    (&["remainder"], Binary::Remainder),
    (&["minimum", "fmin"], Binary::Min),
    (&["maximum", "fmax"], Binary::Max),
    (&["ldexp"], Binary::Ldexp),
    (&["nextafter"], Binary::NextAfter),
    (&["round"], Binary::RoundTo),
    (&["comb"], Binary::Comb),
    (&["perm"], Binary::Perm),
    (&["gcd"], Binary::Gcd),
    (&["lcm"], Binary::Lcm),
];

/// The functions that [`composed`] and [`of_list`] know.
const OTHERS: &[&str] = &[
    "min",
    "max",
    "sum",
    "fsum",
    "prod",
    "any",
    "all",
    "len",
    "hypot",
    "dist",
    "range",
    "divmod",
    "modf",
    "float",
    "float64",
    "bool",
    "degrees",
    "rad2deg",
    "radians",
    "deg2rad",
    "sign",
    "heaviside",
    "clip",
    "where",
    "isclose",
    "isnan",
    "isinf",
    "isfinite",
    "fail",
];

fn function_names<'a>() -> impl Iterator<Item = &'a str> {
    let unary = UNARY.iter().flat_map(|row| row.0);
    unary.chain(BINARY.iter().flat_map(|row| row.0)).chain(OTHERS).copied()
}

/// What to suggest for an unknown name.
pub fn common_names<'a>() -> impl Iterator<Item = &'a str> {
    std::iter::once("pi").chain(function_names())
}

fn is_numpy(name: Name) -> Result<bool> {
    match name.module {
        None | Some("math") => Ok(false),
        Some("numpy" | "np") => Ok(true),
        Some(_) => refuse!(BadFormula, "only math and numpy may stand before a dot"),
    }
}

pub fn constant(graph: &mut Graph, name: Name) -> Result<Option<Id>> {
    is_numpy(name)?;
    let value = match name.name {
        "pi" => PI,
        "e" => E,
        "tau" => TAU,
        "inf" => f64::INFINITY,
        "True" => 1.0,
        "False" => 0.0,
        "nan" => return Ok(Some(graph.fail("nan is not a number"))),
        name if function_names().any(|known| known == name) => {
            refuse!(BadFormula, "{name} is a function: call it, as in {name}(X)")
        }
        _ => return Ok(None),
    };
    Ok(Some(graph.constant(value)))
}

pub fn constants(graph: &mut Graph, numbers: impl ExactSizeIterator<Item = f64>) -> Result<Value> {
    graph.spend(numbers.len())?;
    let items = numbers.map(|number| Value::Number(graph.constant(number))).collect();
    Value::list(graph, items)
}

/// None if there is no such function.
pub fn call(graph: &mut Graph, name: Name, arguments: &[Value]) -> Result<Option<Value>> {
    let numpy = is_numpy(name)?;
    let name = name.name;
    if !function_names().any(|known| known == name) {
        return Ok(None);
    }
    let value = match (name, arguments) {
        ("len", [Value::List(list)]) => {
            Some(Value::Number(graph.constant(list.items.len() as f64)).after(graph, list.witness))
        }
        (_, [Value::List(list)]) => {
            let items = list.numbers(graph)?;
            of_list(graph, name, &items).map(|id| Value::Number(graph.after(list.witness, id)))
        }
        ("sum", [Value::List(list), Value::Number(start)]) if !numpy => {
            let items = list.numbers(graph)?;
            let sum = items.iter().fold(*start, |sum, &item| graph.binary(Binary::Add, sum, item));
            Some(Value::Number(graph.after(list.witness, sum)))
        }
        ("dist", [Value::List(p), Value::List(q)]) if p.items.len() == q.items.len() => {
            let pairs = p.numbers(graph)?.into_iter().zip(q.numbers(graph)?);
            let sides: Vec<_> = pairs.map(|(p, q)| graph.binary(Binary::Subtract, p, q)).collect();
            let distance = fold(graph, Binary::Hypot, 0.0, &sides);
            Some(Value::Number(distance).after(graph, q.witness).after(graph, p.witness))
        }
        _ => {
            let numbers = arguments.iter().map(Value::number).collect::<Result<Vec<_>>>()?;
            of_numbers(graph, name, numpy, &numbers)?
        }
    };
    if value.is_none() {
        refuse!(BadFormula, "{name} does not take these {} argument(s)", arguments.len());
    }
    Ok(value)
}

fn of_numbers(graph: &mut Graph, name: &str, numpy: bool, ids: &[Id]) -> Result<Option<Value>> {
    let pair = match (name, ids) {
        ("range", _) => return range(graph, ids),
        ("divmod", &[a, b]) => {
            [Binary::FloorDivide, Binary::Modulo].map(|op| graph.binary(op, a, b))
        }
        ("modf", &[a]) => [graph.with_constant(Binary::Fmod, a, 1.0), graph.unary(Unary::Trunc, a)],
        _ => {
            let id = composed(graph, name, numpy, ids).or_else(|| primitive(graph, name, ids));
            return Ok(id.map(Value::Number));
        }
    };
    Value::list(graph, pair.map(Value::Number).into()).map(Some)
}

fn primitive(graph: &mut Graph, name: &str, arguments: &[Id]) -> Option<Id> {
    match *arguments {
        [a] => UNARY.iter().find(|row| row.0.contains(&name)).map(|row| graph.unary(row.1, a)),
        [a, b] => {
            BINARY.iter().find(|row| row.0.contains(&name)).map(|row| graph.binary(row.1, a, b))
        }
        _ => None,
    }
}

fn composed(graph: &mut Graph, name: &str, numpy: bool, arguments: &[Id]) -> Option<Id> {
    use Binary::*;
    Some(match (name, arguments) {
        ("fail", []) => graph.fail("the formula reaches fail(), or a failed assertion"),
        ("float" | "float64", &[a]) => a,
        ("bool", &[a]) => graph.with_constant(NotEqual, a, 0.0),
        ("degrees" | "rad2deg", &[a]) => graph.with_constant(Multiply, a, 180.0 / PI),
        ("radians" | "deg2rad", &[a]) => graph.with_constant(Multiply, a, PI / 180.0),
        ("isnan", &[a]) => graph.binary(NotEqual, a, a),
        ("isinf" | "isfinite", &[a]) => {
            let size = graph.unary(Unary::Abs, a);
            graph.with_constant(if name == "isinf" { Equal } else { Less }, size, f64::INFINITY)
        }
        ("sign", &[a]) => {
            let [above, below] = [Greater, Less].map(|op| graph.with_constant(op, a, 0.0));
            graph.binary(Subtract, above, below)
        }
        ("log", &[a, base]) if !numpy => {
            let [a, base] = [a, base].map(|id| graph.unary(Unary::Log, id));
            graph.binary(Divide, a, base)
        }
        ("remainder", &[a, b]) if numpy => graph.binary(Modulo, a, b),
        ("round" | "around", &[a, digits]) if numpy => {
            let ten = graph.constant(10.0);
            let scale = graph.binary(Power, ten, digits);
            let scaled = graph.binary(Multiply, a, scale);
            let whole = graph.unary(Unary::Round, scaled);
            graph.binary(Divide, whole, scale)
        }
        ("heaviside", &[a, at_zero]) => {
            let above = graph.with_constant(Greater, a, 0.0);
            let step = graph.select(a, above, at_zero);
            graph.after(at_zero, step)
        }
        ("isclose", &[a, b]) => is_close(graph, numpy, a, b),
        ("clip", &[a, low, high]) => {
            let raised = graph.binary(Max, a, low);
            graph.binary(Min, raised, high)
        }
        ("where", &[condition, a, b]) => graph.select(condition, a, b),
        ("hypot", &[a, b]) => graph.binary(Hypot, a, b),
        ("hypot", _) => fold(graph, Hypot, 0.0, arguments),
        ("min" | "max", [_, _, ..]) if !numpy => of_list(graph, name, arguments)?,
        _ => return None,
    })
}

fn of_list(graph: &mut Graph, name: &str, items: &[Id]) -> Option<Id> {
    use Binary::*;
    Some(match name {
        "min" => items.iter().copied().reduce(|a, b| graph.binary(Min, a, b))?,
        "max" => items.iter().copied().reduce(|a, b| graph.binary(Max, a, b))?,
        "sum" => fold(graph, Add, 0.0, items),
        "fsum" => compensated_sum(graph, items),
        "prod" => fold(graph, Multiply, 1.0, items),
        "any" | "all" => {
            let truths: Vec<_> =
                items.iter().map(|&item| graph.with_constant(NotEqual, item, 0.0)).collect();
            let (op, start) = if name == "any" { (Max, 0.0) } else { (Min, 1.0) };
            fold(graph, op, start, &truths)
        }
        _ => return None,
    })
}

fn fold(graph: &mut Graph, op: Binary, start: f64, items: &[Id]) -> Id {
    let start = graph.constant(start);
    items.iter().fold(start, |result, &item| graph.binary(op, result, item))
}

/// Adds up the rounding error of each addition as well.
fn compensated_sum(graph: &mut Graph, items: &[Id]) -> Id {
    let mut sum = graph.constant(0.0);
    let mut lost = sum;
    for &item in items {
        let error = graph.binary(Binary::SumError, sum, item);
        lost = graph.binary(Binary::Add, lost, error);
        sum = graph.binary(Binary::Add, sum, item);
    }
    graph.binary(Binary::Add, sum, lost)
}

/// With the default tolerances, which differ between `math` and numpy.
fn is_close(graph: &mut Graph, numpy: bool, a: Id, b: Id) -> Id {
    let difference = graph.binary(Binary::Subtract, a, b);
    let [gap, a, b] = [difference, a, b].map(|id| graph.unary(Unary::Abs, id));
    let allowed = if numpy {
        let relative = graph.with_constant(Binary::Multiply, b, 1e-5);
        graph.with_constant(Binary::Add, relative, 1e-8)
    } else {
        let larger = graph.binary(Binary::Max, a, b);
        graph.with_constant(Binary::Multiply, larger, 1e-9)
    };
    graph.binary(Binary::LessOrEqual, gap, allowed)
}

fn range(graph: &mut Graph, arguments: &[Id]) -> Result<Option<Value>> {
    let whole = |&id: &Id| graph.as_constant(id).filter(|bound| bound.fract() == 0.0);
    let Some(bounds) = arguments.iter().map(whole).collect::<Option<Vec<_>>>() else {
        refuse!(BadFormula, "range needs whole numbers that depend on no parameter");
    };
    let (start, stop, step) = match bounds[..] {
        [stop] => (0.0, stop, 1.0),
        [start, stop] => (start, stop, 1.0),
        [start, stop, step] if step != 0.0 => (start, stop, step),
        _ => return Ok(None),
    };
    let count = ((stop - start) / step).ceil() as usize;
    constants(graph, (0..count).map(|index| start + step * index as f64)).map(Some)
}
