//! What components form, as the text that our own files note it in: one structure a line.

use itertools::Itertools;

use engine::concept::meaning::Structure;
use engine::context::Context;
use engine::warning::Code;

/// Such as `vector unknown global false 0 1 -`: slots hold positions among `components`.
pub fn describe(structures: &[Structure], components: &[String]) -> String {
    let positions: std::collections::HashMap<&String, usize> = components.iter().zip(0..).collect();
    let line = |Structure { form, components, nature, axes, is_guessed }: &Structure| {
        let slot = |name| positions.get(name).map_or("-".to_owned(), usize::to_string);
        format!("{form} {nature} {axes} {is_guessed} {}", components.iter().map(slot).join(" "))
    };
    structures.iter().map(line).join("\n")
}

/// One line.
pub fn parse(line: &str, components: &[String]) -> Option<Structure> {
    let mut words = line.split(' ');
    let (form, nature, axes, is_guessed) = words.next_tuple()?;
    let name = |slot: &str| match slot {
        "-" => Some(String::new()),
        _ => components.get(slot.parse::<usize>().ok()?).cloned(),
    };
    let names: Vec<String> = words.map(name).collect::<Option<_>>()?;
    Some(Structure {
        nature: nature.parse().ok()?,
        axes: axes.parse().ok()?,
        is_guessed: is_guessed.parse().ok()?,
        ..Structure::new(form.parse().ok()?, &names).ok()?
    })
}

/// A field of a file has one meaning. `kept` tells the step whose meaning that is.
pub fn warn_of_change(context: &dyn Context, field_name: &str, kept: &str) {
    let message = format!(
        "the steps of {field_name:?} differ in what their components form: all are taken like the \
         {kept}. To keep them apart, use a field for each."
    );
    context.warn(Code::StructuresDiffer, message);
}
