//! Writes meshes, fields and results, one step at a time (code_aster: IMPR_RESU).

mod frame;
mod names;
mod series;

pub use frame::Frame;
pub use names::NameFitter;
pub use series::{Content, Item, PART_ENDINGS, Plan, Series};

use super::sink::{OutputFile, Sink};
use super::{Format, mail, med, vtk};
use engine::context::Context;
use engine::error::{Result, refuse};

pub struct Export<'a> {
    pub file_name: &'a str,
    pub format: Option<Format>,
    pub med_version: Option<&'a str>,
    pub items: Vec<Item>,
}

impl Export<'_> {
    pub fn write(self, context: &dyn Context, sink: &Sink) -> Result<()> {
        let name = self.file_name;
        let Some(format) = self.format.or(Format::of_name(name)) else {
            refuse!(
                InvalidArgument,
                "{name:?} does not end with .med, .vtu, .pvd or .mail: say which format to write"
            );
        };
        if self.med_version.is_some() && format != Format::Med {
            refuse!(InvalidArgument, "a {format} file has no MED version");
        }
        let plan = Plan::new(context, self.items, format)?;
        if format != Format::Med && plan.meshes.len() > 1 {
            refuse!(
                MeshMismatch,
                "a {format} file holds one mesh, but the items are on {}",
                plan.meshes.len()
            );
        }
        let mesh = &plan.meshes[0].mesh;
        match format {
            Format::Med => {
                med::write(context, &plan, self.med_version, OutputFile::new(name, sink))
            }
            Format::Vtu | Format::Pvd => vtk::write(context, &plan, name, format, sink),
            Format::Mail if plan.series.is_empty() => {
                mail::write(context, mesh, OutputFile::new(name, sink))
            }
            Format::Mail => refuse!(Unsupported, "a .mail file holds no field: write MED or VTU"),
            Format::Gmsh => {
                refuse!(Unsupported, "Gmsh files are read only: write MED, which Gmsh opens")
            }
        }
    }
}
