//! Formulas of the components of fields, in one call.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::compute::evaluator::Evaluator;
use crate::compute::positions::positions;
use crate::concept::{Column, EntitySet, Field, Plane};
use crate::context::Context;
use crate::element::{Quantity, Scalar};
use crate::error::{Result, first_few, refuse};
use crate::formula::{Binding, Function};
use crate::warning::Code;

const AXES: [&str; 3] = ["X", "Y", "Z"];

pub struct Calculation<'a> {
    /// The name of each new component, and its expression.
    pub formulas: Vec<(&'a str, &'a str)>,
    pub quantity: &'static Quantity,
}

impl Calculation<'_> {
    /// A component is present wherever all that its formula reads is. `numbers` are further
    /// names that formulas may use, such as INST.
    pub fn run(
        &self,
        inputs: &[(&str, Arc<Field>)],
        numbers: &BTreeMap<String, Binding>,
        context: &dyn Context,
    ) -> Result<Field> {
        let Some((_, first)) = inputs.first() else {
            refuse!(InvalidArgument, "the calculator needs at least one input field");
        };
        if self.formulas.is_empty() || self.quantity.scalar() != Scalar::Real {
            refuse!(
                InvalidArgument,
                "the calculator needs at least one formula, and a real quantity"
            );
        }
        for (alias, field) in inputs {
            check_input(first, field)
                .map_err(|error| error.within(format_args!("input {alias:?}")))?;
        }
        let mut axes = None;
        let mut read: BTreeMap<String, Arc<Field>> = BTreeMap::new();
        let (mut functions, mut columns, mut used) =
            (Vec::new(), Vec::new(), vec![false; inputs.len()]);
        for &(name, expression) in &self.formulas {
            context.limits().check_name(name)?;
            context.limits().check_formula_length(expression.len())?;
            let (text, variables) =
                rewrite(expression, inputs).map_err(|error| error.within(name))?;
            let mut present = first.places().covered().clone();
            for (variable, source) in &variables {
                if !read.contains_key(variable) {
                    read.insert(
                        variable.clone(),
                        Arc::new(variable_field(
                            first, inputs, variable, *source, &mut axes, context,
                        )?),
                    );
                }
                source.inspect(|&(input, _)| used[input] = true);
                present = present.intersection(&read[variable].columns[0].present);
            }
            if variables.values().all(Option::is_none) {
                present = first.present();
            }
            if present.is_empty() {
                refuse!(
                    IncompleteField,
                    "{name}: no {} holds all that the formula reads",
                    first.layout.entity()
                );
            }
            let function = Function::formula(
                &text,
                variables.into_keys().collect(),
                numbers.clone(),
                context.limits(),
            );
            columns.push(Column::new(name, present, Plane::Uniform(functions.len() as f64)));
            functions.push(function.map_err(|error| error.within(name))?);
        }
        let unused: Vec<&str> =
            inputs.iter().zip(used).filter(|pair| !pair.1).map(|((alias, _), _)| *alias).collect();
        if inputs.len() > 1 && !unused.is_empty() {
            context.warn(Code::InputUnused, format!("no formula reads {}", first_few(unused)));
        }
        let mut layout = first.layout.clone();
        layout.option = layout.option.filter(|_| self.quantity == first.quantity);
        let field = Field {
            quantity: Quantity::named("NEUT_F")?,
            layout,
            columns,
            functions: functions.into(),
            numbered: None,
            declared: Arc::default(),
        };
        let parameters: Vec<Arc<Field>> = read.into_values().collect();
        Evaluator::new(&field, &parameters, None)?.giving(self.quantity).run(0.0, context)
    }
}

/// Inputs may hold different cells, but where two hold one, their points are the same.
fn check_input(first: &Field, field: &Field) -> Result<()> {
    field.check_scalar(&[Scalar::Real, Scalar::Integer], "the calculator")?;
    first.mesh().check_same(field.mesh(), "the field")?;
    let same_points = first.places().blocks().iter().all(|block| {
        field.places().tiles_in(block.entities.clone()).all(|tile| tile.block.shape == block.shape)
    });
    if field.location() != first.location() || !same_points {
        let (own, other) = (field.field_type(), first.field_type());
        refuse!(
            TypeMismatch,
            "this {own} is not on the points of the first input ({other}): convert it (DISC)"
        );
    }
    Ok(())
}

/// The ranks of an input and of its column, or `None` for a coordinate.
type Origin = Option<(usize, usize)>;

/// Turns each `u.DX` into a plain variable, and lists the variables with their origins.
fn rewrite(
    expression: &str,
    inputs: &[(&str, Arc<Field>)],
) -> Result<(String, BTreeMap<String, Origin>)> {
    let in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let word_at = |text: &str| text.find(|letter| !in_word(letter)).unwrap_or(text.len());
    let (mut text, mut variables, mut rest) = (String::new(), BTreeMap::new(), expression);
    while let Some(start) = rest.find(in_word) {
        text += &rest[..start];
        let mut word;
        (word, rest) = rest[start..].split_at(word_at(&rest[start..]));
        let mut variable;
        if let Some(input) =
            inputs.iter().position(|(alias, _)| *alias == word).filter(|_| !text.ends_with('.'))
        {
            let field = &inputs[input].1;
            let component = match (rest.strip_prefix('.'), &field.columns[..]) {
                (Some(after), _) => {
                    rest = &after[word_at(after)..];
                    &after[..word_at(after)]
                }
                (None, [only]) => &only.name,
                (None, _) => refuse!(
                    BadFormula,
                    "say which component of {word}: {}",
                    first_few(field.component_names())
                ),
            };
            field.column(component).map_err(|error| error.within(word))?;
            let origin = field
                .component_names()
                .position(|name| name == component)
                .map(|column| (input, column));
            // The input's rank keeps `a_b.c` and `a.b_c` apart.
            variable = format!("{word}_{}", component.replace(|letter| !in_word(letter), "_"));
            if inputs.iter().any(|(alias, _)| alias.contains('_')) {
                variable += &format!("_{input}");
            }
            variables.insert(variable.clone(), origin);
            word = &variable;
        } else if AXES.contains(&word) {
            variables.insert(word.to_owned(), None);
        }
        text += word;
    }
    Ok((text + rest, variables))
}

/// One variable as a field of its own, which shares the column that it reads. `axes` keeps the
/// coordinates for the next one.
fn variable_field(
    first: &Field,
    inputs: &[(&str, Arc<Field>)],
    variable: &str,
    origin: Origin,
    axes: &mut Option<[Plane; 3]>,
    context: &dyn Context,
) -> Result<Field> {
    let (layout, present, values): (_, &EntitySet, _) = match origin {
        Some((input, column)) => {
            let field = &inputs[input].1;
            (&field.layout, &field.columns[column].present, field.columns[column].values.clone())
        }
        None => {
            let axis = AXES.iter().position(|&axis| axis == variable).unwrap_or(0);
            let known = axes.take().map_or_else(|| positions(&first.layout, context), Ok)?;
            (&first.layout, first.places().covered(), axes.insert(known)[axis].clone())
        }
    };
    Field::new(
        Quantity::named("FREE_R")?,
        layout.clone(),
        vec![Column::new(variable, present.clone(), values)],
    )
}
