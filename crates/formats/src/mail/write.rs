//! Writes a mesh as `.mail`, within the limits of code_aster's reader.

use std::collections::HashSet;

use super::words::COLUMNS;
use crate::export::NameFitter;
use crate::sink::OutputFile;
use engine::concept::{Entity, Mesh};
use engine::context::Context;
use engine::error::Result;
use engine::warning::Code;

const NAME_LENGTH: usize = 8;
const GROUP_NAME_LENGTH: usize = 24;

pub fn write(context: &dyn Context, mesh: &Mesh, mut file: OutputFile) -> Result<()> {
    let names = [Entity::Node, Entity::Cell].map(|entity| entity_names(context, mesh, entity));
    let [node_name, cell_name] = &names;
    let dimension = mesh.dimension();
    file.write(format!("COOR_{dimension}D\n"))?;
    for node in 0..mesh.node_count() {
        let values = mesh.point(node).into_iter().take(dimension).map(real);
        write_record(&mut file, std::iter::once(node_name(node)).chain(values))?;
    }
    for run in mesh.topology().runs() {
        file.write(format!("FINSF\n{}\n", run.cell_type))?;
        for cell in run.cells.clone() {
            let nodes =
                mesh.topology().cell_nodes(cell).iter().map(|&node| node_name(node as usize));
            write_record(&mut file, std::iter::once(cell_name(cell)).chain(nodes))?;
        }
    }
    for (entity, keyword) in [(Entity::Node, "GROUP_NO"), (Entity::Cell, "GROUP_MA")] {
        let groups = mesh.groups(entity);
        let mut fitter =
            NameFitter::new(context, "group", GROUP_NAME_LENGTH, is_name_letter, groups.keys());
        for (name, group) in groups {
            let name = fitter.fit(name);
            // After NOM=, this name would mean that the group has none.
            let lead = if name == "INDEFINI" { "\n " } else { " NOM=" };
            file.write(format!("FINSF\n{keyword}{lead}{name}\n"))?;
            write_record(
                &mut file,
                group.members().iter().map(|&at| names[entity as usize](at as usize)),
            )?;
        }
    }
    file.write("FINSF\nFIN\n")?;
    file.finish()
}

fn is_name_letter(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// The mesh's own names if the format can hold them all, and else numbers.
fn entity_names<'a>(
    context: &dyn Context,
    mesh: &'a Mesh,
    entity: Entity,
) -> Box<dyn Fn(usize) -> String + 'a> {
    let mut seen = HashSet::new();
    let fits = |name: String| {
        name.len() <= NAME_LENGTH
            && name.starts_with(|letter: char| letter.is_ascii_alphabetic())
            && name.chars().all(is_name_letter)
            && !["FIN", "FINSF"].contains(&name.to_uppercase().as_str())
            && (mesh.names(entity).is_empty() || seen.insert(name))
    };
    if mesh.all(entity).iter().map(|position| mesh.name(entity, position)).all(fits) {
        return Box::new(move |position| mesh.name(entity, position));
    }
    context.warn(
        Code::NameChanged,
        format!("the names of the {entity}s do not fit the format: they are numbered afresh"),
    );
    Box::new(|position| format!("X{:X}", position + 1))
}

/// The fewest digits that read back the same. code_aster needs the decimal point.
fn real(value: f64) -> String {
    let text = format!("{value:E}");
    if text.contains('.') { text } else { text.replace('E', ".E") }
}

fn write_record(file: &mut OutputFile, words: impl Iterator<Item = String>) -> Result<()> {
    let mut column = 0;
    for word in words {
        if column + 1 + word.len() >= COLUMNS {
            file.write("\n  ")?;
            column = 2;
        }
        file.write(" ")?;
        file.write(&word)?;
        column += 1 + word.len();
    }
    file.write("\n")
}
