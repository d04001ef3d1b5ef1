//! Operations on whole results.

use std::sync::Arc;

use fieldwright_engine::compute::factor::Factor;
use fieldwright_engine::concept::{Concept, Field, Layout, ResultSet, Variant};
use fieldwright_engine::context::Standalone;
use fieldwright_engine::element::Quantity;
use fieldwright_engine::error::{Reason, Topic};
use fieldwright_engine::ops::field::combine::combine;
use fieldwright_engine::ops::post::calculate::Calculation;
use fieldwright_engine::steps::{Destination, Subject};
use fieldwright_engine::warning::Code;
use itertools::Itertools;

use crate::support::{codes, first_values, history, tetrahedron, uniform};

/// Fields on one mesh.
fn fields<const COUNT: usize>(values: [f64; COUNT]) -> [Arc<Field>; COUNT] {
    let layout = Layout::nodes(&tetrahedron());
    values.map(|value| Arc::new(uniform(layout.clone(), "FREE_R", "T", &[value])))
}

/// The value at each step, and how many fields hold them.
fn outline(made: Concept) -> (Vec<f64>, usize) {
    let stored =
        ResultSet::of(&made).unwrap().steps().flat_map(|step| step.fields.values()).collect_vec();
    let values = stored.iter().map(|field| first_values(&field.load().unwrap())[0]).collect();
    (values, stored.iter().map(|field| field.identity()).unique().count())
}

#[test]
fn steps_that_share_their_inputs_share_what_is_made_unless_it_reads_their_instant() {
    let [cold, hot] = fields([10.0, 30.0]);
    let subjects = [history(&[(1.0, &cold), (2.0, &hot), (3.0, &cold)])];
    let calculate = |expression| {
        let calculation = Calculation {
            formulas: vec![("V", expression)],
            quantity: Quantity::named("FREE_R").unwrap(),
            functions: Default::default(),
        };
        outline(
            calculation
                .run(&Standalone::default(), &["t"], &subjects, &Destination::default())
                .unwrap(),
        )
    };
    assert_eq!(calculate("2 * t"), (vec![20.0, 60.0, 20.0], 2));
    assert_eq!(calculate("t * INST"), (vec![10.0, 60.0, 30.0], 3));
}

#[test]
fn results_pair_up_by_instant_and_a_field_serves_at_every_step() {
    let (context, [a, b, c, d]) = (Standalone::default(), fields([1.0, 2.0, 100.0, 200.0]));
    let sum = |terms: [&Subject; 3]| {
        combine(
            &context,
            terms.map(|term| (term.clone(), Factor::Real(1.0))).into(),
            0.0,
            &Destination::default(),
        )
    };
    let short = history(&[(0.5, &a), (1.0, &b)]);
    let long = history(&[(1.0, &d), (7.0, &d), (0.5, &c)]);
    let steady = Subject::from(Field::clone(&a));
    assert_eq!(outline(sum([&steady, &short, &long]).unwrap()).0, [102.0, 203.0]);
    assert_eq!(codes(&context), [Code::StepsSkipped]);
    let error = sum([&steady, &long, &short]).unwrap_err();
    assert_eq!(error.reason, Reason::UnknownStep);
    assert!(error.message.contains("term 3") && error.message.contains("instant 7"), "{error}");
    assert_eq!(error.topics, [(Topic::Concept, "history".to_owned())]);
}
