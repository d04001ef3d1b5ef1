//! Writes MED 3.3 to 4.2.

mod field;
mod folder;
mod identity;
mod mesh;
mod values;

use folder::Folder;

use super::NAME;
use crate::export::{NameFitter, Output, Plan, Writer};
use crate::sink::OutputFile;
use engine::context::Context;
use engine::error::{Result, refuse};

/// The first is the default, as most programs read it.
const VERSIONS: [(&str, [i32; 3]); 4] =
    [("3.3.1", [3, 3, 1]), ("4.0.0", [4, 0, 0]), ("4.1.0", [4, 1, 0]), ("4.2.0", [4, 2, 0])];

pub struct MedWriter;

impl Writer for MedWriter {
    fn write(&self, context: &dyn Context, plan: &Plan, output: &Output) -> Result<()> {
        write(context, plan, output.version, output.main_file())
    }

    fn holds_several_meshes(&self) -> bool {
        true
    }

    fn names_fields_after_result(&self) -> bool {
        true
    }

    fn takes_version_of(&self) -> Option<&'static str> {
        Some("MED")
    }
}

fn write(
    context: &dyn Context,
    plan: &Plan,
    version: Option<&str>,
    file: OutputFile,
) -> Result<()> {
    let asked = version.unwrap_or(VERSIONS[0].0);
    let Some((_, version)) = VERSIONS.into_iter().find(|(name, _)| *name == asked) else {
        refuse!(
            InvalidArgument,
            "MED {asked:?} cannot be written: choose {}",
            VERSIONS.map(|(name, _)| name).join(", ")
        );
    };
    let fill = |root: &Folder| {
        let [major, minor, release] = version;
        root.folder("INFOS_GENERALES")?.integers([
            ("MAJ", major),
            ("MIN", minor),
            ("REL", release),
        ])?;
        let mut names = link_names(context, "mesh", plan.meshes.iter().map(|mesh| &mesh.name));
        let mesh_names: Vec<String> =
            plan.meshes.iter().map(|mesh| names.fit(&mesh.name)).collect();
        for (name, planned) in mesh_names.iter().zip(&plan.meshes) {
            mesh::write(context, root, name, &planned.mesh)?;
        }
        let mut names = link_names(context, "field", plan.series.iter().map(|series| &series.name));
        let mut writer = field::Writer::new(context, root, version >= [4, 1, 0], plan);
        for series in &plan.series {
            writer.write(
                &mut names,
                series,
                (&mesh_names[series.mesh], &plan.meshes[series.mesh].mesh),
            )?;
        }
        Ok(())
    };
    file.write_by_path(|path| Folder::create_file(path, fill))
}

/// In HDF5, a slash would start a folder.
fn link_names<'a>(
    context: &'a dyn Context,
    what: &'static str,
    names: impl Iterator<Item = &'a String>,
) -> NameFitter<'a> {
    NameFitter::new(context, what, NAME, |letter| !['/', '\0'].contains(&letter), names)
}

/// Names in slots of `width` bytes, filled with blanks.
fn padded(names: impl IntoIterator<Item = impl AsRef<str>>, width: usize) -> Vec<u8> {
    let mut slots = Vec::new();
    for name in names {
        let end = slots.len() + width;
        slots.extend(name.as_ref().bytes());
        slots.resize(end, b' ');
    }
    slots
}

/// The folder of a step is named after its two numbers.
fn step_name(number: i32) -> String {
    format!("{number:020}{number:020}")
}

/// MED counts in 32 bits.
fn narrow(count: impl TryInto<i32> + std::fmt::Display + Copy) -> Result<i32> {
    count.try_into().or_else(|_| refuse!(Unsupported, "MED cannot hold the count or index {count}"))
}
