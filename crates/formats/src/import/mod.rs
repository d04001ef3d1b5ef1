//! Makes meshes, fields and results of a file, whatever its format.

mod apart;
mod choice;
mod kinds;
mod layout;
mod meaning;
mod meeting;
pub(crate) mod naming;
mod place;
mod rearrange;
mod result;
mod steps;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;

pub use choice::FieldRequest;
pub use naming::short_name;
pub use result::ResultRequest;
pub use steps::{StepChoice, indices};

use self::meeting::Meeting;
use super::contents::{FieldEntry, FileStep, Reader};
use super::{Format, Source, quality};
use engine::concept::{Entity, Field, Layout, Mesh, Model};
use engine::context::Context;
use engine::element::Location;
use engine::error::{Error, Result, first_few, refuse, suggest};
use engine::warning::Code;

/// What becomes of a model's places for which a file has no value (code_aster: PROL_ZERO).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Gaps {
    #[default]
    Absent,
    Zero,
    Refuse,
}

/// What imported values are put on.
#[derive(Default)]
pub struct Destination<'a> {
    /// By default the model's, or else the file's own.
    pub mesh: Option<Arc<Mesh>>,
    pub model: Option<Arc<Model>>,
    pub gaps: Gaps,
    /// Leaves out the fields of the file's other meshes.
    pub mesh_name: Option<&'a str>,
    /// Whether values go to nodes and cells by their rank, as in code_aster, wherever those are.
    pub by_rank: bool,
}

impl Destination<'_> {
    fn given_mesh(&self) -> Option<&Arc<Mesh>> {
        self.mesh.as_ref().or(self.model.as_ref().map(|model| &model.mesh))
    }
}

/// An open file.
pub struct Importer<'a> {
    context: &'a dyn Context,
    pub format: &'static Format,
    pub reader: Box<dyn Reader + 'a>,
    /// The latest of each mesh of the file, by its name.
    meetings: RefCell<HashMap<String, Rc<Meeting>>>,
    /// Those of components that are stored apart, by the name of their mesh and their key.
    steps_apart: RefCell<HashMap<(String, String), Vec<FileStep>>>,
    /// That of each field's last step, by its key, if no model gave it.
    layouts: RefCell<HashMap<(String, Location), Layout>>,
}

impl<'a> Importer<'a> {
    /// Opens a file for `work`, whose errors then name it. `series` are the files that it lists.
    pub fn with<T>(
        context: &'a dyn Context,
        source: Source<'a>,
        series: &[Source<'a>],
        work: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        let open = || {
            let format = Format::of_content(&source)?;
            let reader = format.open(context, source, series)?;
            Ok(Self {
                context,
                format,
                reader,
                meetings: RefCell::default(),
                steps_apart: RefCell::default(),
                layouts: RefCell::default(),
            })
        };
        open().and_then(|importer| work(&importer)).map_err(|error| source.blame(error))
    }

    /// Reads a mesh, by default the first, and warns of its faults (code_aster: LIRE_MAILLAGE).
    /// `by_rank` leaves out the file's numbers.
    pub fn mesh(&self, name: Option<&str>, by_rank: bool) -> Result<Mesh> {
        self.check_holds_mesh()?;
        let names = self.reader.mesh_names()?;
        let Some(chosen) = name.or(names.first().map(String::as_str)) else {
            refuse!(BadFile, "it holds no mesh");
        };
        self.check_mesh_name(chosen, &names)?;
        if name.is_none() && names.len() > 1 {
            let others = first_few(names[1..].iter().map(|name| format!("{name:?}")));
            let message = format!("the mesh {chosen:?} is read; the file also holds {others}");
            self.context.warn(Code::SeveralMeshes, message);
        }
        self.checked(self.reader.mesh(chosen)?, by_rank)
    }

    fn check_holds_mesh(&self) -> Result<()> {
        if self.reader.goes_by_numbers() {
            refuse!(
                InvalidArgument,
                "it holds no mesh: import the solver's mesh from another file, and give that as `mesh`"
            );
        }
        Ok(())
    }

    fn checked(&self, mut mesh: Mesh, by_rank: bool) -> Result<Mesh> {
        if by_rank {
            mesh.forget_numbers();
        }
        for entity in [Entity::Node, Entity::Cell] {
            mesh.groups(entity)
                .keys()
                .try_for_each(|name| self.context.limits().check_name(name))?;
        }
        quality::report(self.context, &mesh)?;
        Ok(mesh)
    }

    /// Reads one step of one field (code_aster: LIRE_CHAMP).
    pub fn field(
        &self,
        to: &Destination,
        request: &FieldRequest,
        step: &StepChoice,
    ) -> Result<Field> {
        let choice = request.resolve(&self.entries(to, std::slice::from_ref(request))?)?;
        let steps = self.reader.steps(&choice.entry)?;
        let within = |error: Error| error.within(&choice);
        let step = step.find(&steps).map_err(within)?;
        let location = choice.one_location(step).map_err(within)?;
        let mesh = self.mesh_for(to, &[&choice.entry], (&choice.entry, step))?;
        let field = place::Placing { importer: self, to, mesh: &mesh, choice: &choice };
        match field.read(step, location).map_err(within)? {
            Some(field) => Ok(field),
            None => {
                refuse!(IncompleteField, "{choice} has no finite value on the mesh or the model")
            }
        }
    }

    fn check_mesh_name(&self, name: &str, known: &[String]) -> Result<()> {
        if known == [""] && !name.is_empty() {
            refuse!(
                InvalidArgument,
                "a {} file does not name its mesh: leave {name:?} out",
                self.format
            );
        } else if !known.iter().any(|known| known == name) {
            let advice = suggest(name, known.iter().map(String::as_str));
            refuse!(UnknownName, "it holds no mesh {name:?}. {advice}");
        }
        Ok(())
    }

    fn entries(&self, to: &Destination, requests: &[FieldRequest]) -> Result<Vec<FieldEntry>> {
        let mut entries = self.fields()?;
        for name in requests.iter().filter_map(|request| request.name_in_file.as_ref()).unique() {
            entries.extend(self.reader.described(name)?);
        }
        if let Some(name) = to.mesh_name {
            if !entries.iter().any(|entry| entry.mesh_name == name) {
                self.check_mesh_name(name, &self.reader.mesh_names()?)?;
            }
            entries.retain(|entry| entry.mesh_name == name);
        }
        if entries.is_empty() {
            let place = to.mesh_name.map_or(String::new(), |name| format!(" on the mesh {name:?}"));
            refuse!(UnknownStep, "it holds no field{place}");
        }
        Ok(entries)
    }

    /// The mesh that these fields go on. The file's own is as it is at the `first` step to read.
    fn mesh_for(
        &self,
        to: &Destination,
        entries: &[&FieldEntry],
        first: (&FieldEntry, &FileStep),
    ) -> Result<Arc<Mesh>> {
        self.meetings.borrow_mut().clear();
        if let Some(mesh) = to.given_mesh() {
            to.model.as_ref().map(|model| mesh.check_same(&model.mesh, "the model")).transpose()?;
            return Ok(mesh.clone());
        }
        self.check_holds_mesh()?;
        let mut names: Vec<&str> = entries.iter().map(|entry| entry.mesh_name.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        let [name] = names[..] else {
            refuse!(
                InvalidArgument,
                "the fields are on several meshes ({}): name one",
                first_few(names)
            );
        };
        let known = self.reader.mesh_names()?;
        if known.is_empty() {
            refuse!(BadFile, "it holds no mesh: give the one that its values are on");
        }
        self.check_mesh_name(name, &known)?;
        let state = self.reader.state(first.0, first.1)?;
        let mesh = self.reader.mesh_at(name, state)?;
        self.meetings
            .borrow_mut()
            .insert(name.to_owned(), Rc::new(Meeting { state, other_order: None }));
        self.checked(mesh, to.by_rank).map(Arc::new)
    }
}
