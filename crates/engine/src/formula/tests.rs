//! What the wire cannot show. The language itself is compared with CPython in `tests/python`.

use std::collections::BTreeMap;

use super::kernel::{self, Binary, Operand, Unary};
use super::program::Fault;
use super::table::Caller;
use super::*;
use crate::error::{Reason, Result};
use crate::limits::Limits;

fn calling(text: &str, callee: Option<&Function>, limits: &Limits) -> Result<Function> {
    let bindings = callee.map(|callee| ("f".to_owned(), Binding::Function(callee.clone())));
    Function::formula(text, vec!["X".into(), "Y".into()], BTreeMap::from_iter(bindings), limits)
}

fn formula(text: &str) -> Function {
    calling(text, None, &Limits::default()).unwrap()
}

fn chain(text: &str, length: usize) -> Function {
    let link = |callee, _| calling(text, Some(&callee), &Limits::default()).unwrap();
    (0..length).fold(formula("X + Y"), link)
}

fn run(function: &Function, inputs: &[Input], length: usize) -> Result<Vec<f64>, Fault> {
    let mut values = vec![0.0; length];
    let program = Program::compile(std::slice::from_ref(function)).unwrap();
    program.run(inputs, &mut [&mut values], &mut Scratch::default()).map(|()| values)
}

/// Numbers of every size and sign, everyday ones, and the neighbours of multiples of π/2 and of 1.
fn samples() -> Vec<f64> {
    let mut values = vec![0.0, -0.0, f64::MAX, f64::MIN_POSITIVE, f64::INFINITY, f64::NAN];
    for step in 1..100_000_u64 {
        let bits = step.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let unit = bits as i64 as f64 / i64::MAX as f64;
        let quarter_turns = (step * (step % 7000)) as f64 * std::f64::consts::FRAC_PI_2;
        values.extend([f64::from_bits(bits), 4.0 * unit, 760.0 * unit, 2e9 * unit]);
        values.extend([quarter_turns, 1.0 + unit.powi(9)]);
    }
    values
}

fn assert_within(ulps: u64, found: f64, exact: f64, what: impl std::fmt::Debug) {
    if exact.is_finite() {
        assert!(found.to_bits().abs_diff(exact.to_bits()) <= ulps, "{what:?}: {found} {exact}");
    } else {
        assert!(found.is_nan(), "{what:?}: {found}");
    }
}

#[test]
fn vector_functions_are_within_their_stated_ulps_of_std() {
    let xs = samples();
    let mut out = vec![0.0; xs.len()];
    for (op, exact, ulps) in [
        (Unary::Exp, f64::exp as fn(f64) -> f64, 1),
        (Unary::Log, f64::ln, 1),
        (Unary::Sin, f64::sin, 2),
        (Unary::Cos, f64::cos, 2),
        (Unary::Tan, f64::tan, 4),
    ] {
        kernel::unary(op, &xs, &mut out);
        xs.iter().zip(&out).for_each(|(&x, &found)| assert_within(ulps, found, exact(x), (op, x)));
    }
    let ys: Vec<f64> = xs.iter().cycle().skip(6).take(xs.len()).copied().collect();
    kernel::binary(Binary::Hypot, Operand::Values(&xs), Operand::Values(&ys), &mut out);
    for ((&x, &y), &found) in xs.iter().zip(&ys).zip(&out) {
        assert_within(1, found, x.hypot(y), (x, y));
    }
}

#[test]
fn a_value_depends_neither_on_its_position_nor_on_how_it_is_given() {
    let function = formula("exp(-X*Y) + sin(1e8*X)**3 + (log(X) if X > Y else hypot(X, Y)) % 0.3");
    let xs: Vec<f64> = (0..1500).map(|step| f64::from(step) * 0.37 - 20.0).collect();
    let ys = vec![1.5; xs.len()];
    let together = run(&function, &[Input::Values(&xs), Input::Values(&ys)], xs.len()).unwrap();
    let mixed = run(&function, &[Input::Values(&xs), Input::Scalar(1.5)], xs.len()).unwrap();
    assert_eq!(together, mixed);
    for (&x, value) in xs.iter().zip(together) {
        assert_eq!(run(&function, &[Input::Scalar(x), Input::Scalar(1.5)], 1).unwrap(), [value]);
    }
}

#[test]
fn a_sweep_gives_the_bits_of_separate_runs() {
    let many = "sum(sin(X + i) * cos(Y * i) for i in range(300))";
    let texts = [
        "atan2(X, 2) * Y + exp(-(X * X - Y)**2) * (X * X) + sqrt(Y) - cos(X) / (1 + X * X)",
        "(log(X) if X > Y else sin(X) * Y) + sin(X)",
        "X * X + 1",
        "Y + 1",
        "Y",
    ];
    let xs: Vec<f64> = (0..1100).map(|step| f64::from(step) * 0.01 - 3.0).collect();
    let ys = [0.5, 2.0, 0.0, 7.0];
    let groups = texts.iter().chain([&many]).map(std::slice::from_ref).chain([&texts[..]]);
    for functions in groups.map(|texts| texts.iter().map(|text| formula(text)).collect::<Vec<_>>())
    {
        let inputs = |program: &Program, y| -> Vec<Input> {
            let input = |name: &String| if name == "X" { Input::Values(&xs) } else { y };
            program.variables().iter().map(input).collect()
        };
        let program = Program::compile(&functions).unwrap().sweeping(Some("Y"));
        let mut found = vec![0.0; ys.len() * functions.len() * xs.len()];
        let mut outputs: Vec<_> = found.chunks_mut(xs.len()).collect();
        let given = inputs(&program, Input::Missing);
        program.sweep(&given, &ys, &mut outputs, &mut Scratch::default()).unwrap();
        for ((y, function), found) in itertools::iproduct!(ys, &functions).zip(outputs) {
            let alone = Program::compile(std::slice::from_ref(function)).unwrap();
            assert_eq!(run(function, &inputs(&alone, Input::Scalar(y)), xs.len()).unwrap(), found);
        }
    }
}

#[test]
fn a_table_gives_the_same_bits_in_a_batch_as_alone() {
    let rule = Interpolation { right: Extension::Linear, ..Interpolation::default() };
    let xs: Vec<f64> = (-30..400).map(|step| f64::from(step) / 20.0).collect();
    let mut out = vec![0.0; xs.len()];
    for points in [1, 4, 40] {
        let abscissas: Vec<f64> = (0..points).map(|point| f64::from(point) * 0.3).collect();
        let ordinates = abscissas.iter().map(|x| x.cos()).collect();
        let table = Table::new(abscissas, ordinates, rule).unwrap();
        table.values(&xs, Caller::Direct, &mut out);
        for (&x, &value) in xs.iter().zip(&out) {
            assert_eq!(table.at(x), Some(value).filter(|value| !value.is_nan()), "{x}");
        }
    }
}

#[test]
fn the_first_failing_position_is_reported_among_all_outputs() {
    let program = Program::compile(&[formula("1 / (X - 700)"), formula("Y if X > 650 else X")]);
    let xs: Vec<f64> = (0..1000).map(f64::from).collect();
    let (mut first, mut second) = (xs.clone(), xs.clone());
    let inputs = [Input::Values(&xs), Input::Missing];
    let outputs = &mut [&mut first[..], &mut second[..]];
    let fault = program.unwrap().run(&inputs, outputs, &mut Scratch::default()).unwrap_err();
    assert_eq!((fault.position, fault.output), (651, 1));
    assert!(fault.error.message.ends_with("at X = 651.0: the variable Y is missing"));
}

#[test]
fn doubling_chains_are_shared_or_refused() {
    let shared = chain("f(X, Y) + f(X, Y)", 60);
    let inputs = [Input::Scalar(1.0), Input::Scalar(2.0)];
    assert_eq!(run(&shared, &inputs, 1).unwrap(), [3.0 * 2.0_f64.powi(60)]);
    let distinct = chain("f(sin(X), Y) + f(cos(X), Y)", 60);
    assert_eq!(Program::compile(&[distinct]).unwrap_err().reason, Reason::LimitExceeded);
}

#[test]
fn a_saved_function_comes_back_with_its_callee_written_once() {
    let rule = Interpolation { ordinate: Scale::Log, ..Interpolation::default() };
    let member = |top| Table::new(vec![0.0, 9.0], vec![0.5, top], rule).unwrap();
    let family = Family::new(vec![0.0, 4.0], vec![member(2.0), member(7.0)], rule).unwrap();
    let mut function = Function::family("T".into(), "X".into(), family).unwrap();
    for _ in 0..40 {
        let twice = ["f", "g"].map(|name| (name.into(), Binding::Function(function.clone())));
        let parameters = vec!["X".into(), "Y".into()];
        function =
            Function::formula("f(X, Y) + g(X, Y)", parameters, twice.into(), &Limits::default())
                .unwrap();
    }
    let saved = serde_json::to_string(&function).unwrap();
    assert_eq!(saved.matches("members").count(), 1);
    let inputs = [Input::Scalar(1.0), Input::Scalar(2.0)];
    let back: Function = serde_json::from_str(&saved).unwrap();
    assert_eq!(run(&back, &inputs, 1).unwrap(), run(&function, &inputs, 1).unwrap());
}

#[test]
fn no_setting_of_the_limits_lets_a_formula_overflow_the_stack() {
    let limits = Limits { formula_depth: u64::MAX, function_chain: u64::MAX, ..Limits::default() };
    let nested = |depth| "X or X and X<X|X^X&X+X*abs(".repeat(depth) + "X" + &")".repeat(depth);
    assert!(calling(&nested(1990), None, &limits).is_ok());
    assert_eq!(calling(&nested(30_000), None, &limits).unwrap_err().reason, Reason::LimitExceeded);
    let mut function = formula("X");
    while let Ok(caller) = calling("f(X, Y) + 1", Some(&function), &limits) {
        function = caller;
    }
    assert_eq!(run(&function, &[Input::Scalar(1.0)], 1).unwrap(), [500.0]);
}
