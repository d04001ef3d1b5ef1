//! Says what a field's components form, and their units.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use crate::compute::components::pick;
use crate::concept::meaning::{Axes, Form, Nature, Structure, Structures};
use crate::concept::{Field, Meaning};
use crate::context::Context;
use crate::error::{Result, first_few, refuse};

/// What it leaves out stays as it was.
#[derive(Default)]
pub struct Declaration {
    pub form: Option<Form>,
    /// In the order of the form's slots. Without any, it is about all that the field has.
    pub components: Vec<String>,
    pub nature: Option<Nature>,
    pub axes: Option<Axes>,
    pub unit: Option<String>,
}

/// The same values. A later declaration overrides an earlier one.
pub fn declare(
    context: &dyn Context,
    field: &Field,
    declarations: &[Declaration],
) -> Result<Field> {
    if declarations.is_empty() {
        refuse!(InvalidArgument, "give at least one declaration");
    }
    let Meaning { structures, mut units } = field.meaning();
    let mut structures: Structures = structures.into_iter().collect();
    for (rank, declaration) in declarations.iter().enumerate() {
        context.check()?;
        let applied = declaration.apply(context, field, &mut structures, &mut units);
        applied.map_err(|error| error.within(format_args!("declaration {}", rank + 1)))?;
    }
    let declared = Arc::new(Meaning::new(structures.into_vec(), units)?);
    Ok(Field { declared, ..field.clone() })
}

/// Some components alone, which share their values and are still parts of what they formed.
pub fn keep(field: &Field, components: &[String]) -> Result<Field> {
    let columns = pick(field, components)?.into_iter().cloned().collect();
    let part = Field::new(field.quantity, field.layout.clone(), columns)?;
    let functions = field.functions.clone();
    let part = Field { functions, declared: Arc::new(field.meaning()), ..part };
    Ok(Field { declared: Arc::new(part.meaning()), ..part })
}

impl Declaration {
    fn apply(
        &self,
        context: &dyn Context,
        field: &Field,
        structures: &mut Structures,
        units: &mut BTreeMap<String, String>,
    ) -> Result<()> {
        if self.form.is_none()
            && self.nature.is_none()
            && self.axes.is_none()
            && self.unit.is_none()
        {
            refuse!(InvalidArgument, "it says nothing: give a form, a nature, axes or a unit");
        }
        let listed: Vec<String> = match &self.components[..] {
            [] => field.component_names().map(str::to_owned).collect(),
            some => some.to_vec(),
        };
        let named = || listed.iter().filter(|name| !name.is_empty());
        named().try_for_each(|name| field.column(name).map(drop))?;
        let mut meant = structures.take_holding(named().map(String::as_str));
        if let Some(form) = self.form {
            let new = self.with_form(form, &listed, &meant)?;
            // What the new structure leaves of an old one stays, in part.
            let taken: HashSet<&str> = new.names().collect();
            let rest = |name| (!taken.contains(name)).then_some(name);
            meant.iter().filter_map(|old| old.renamed(rest)).for_each(|own| structures.push(own));
            meant = vec![new];
        }
        self.describe(&mut meant, &listed)?;
        let has_thin_cells =
            || field.mesh().cell_counts().keys().any(|kind| matches!(kind.dimension(), 1 | 2));
        if self.axes == Some(Axes::Element) && !has_thin_cells() {
            refuse!(
                InvalidArgument,
                "only shells and beams have axes of their own, and the mesh has none"
            );
        }

        // It refuses a component that is listed twice.
        let checked = Meaning::new(meant, BTreeMap::new())?;
        checked.structures.into_iter().for_each(|own| structures.push(own));
        if let Some(unit) = &self.unit {
            context.limits().check_name(unit)?;
            for name in named() {
                if unit.is_empty() {
                    units.remove(name);
                } else {
                    units.insert(name.clone(), unit.clone());
                }
            }
        }
        Ok(())
    }

    /// A structure that gets another form keeps its axes and its nature, and with no list its order.
    fn with_form(&self, form: Form, listed: &[String], old: &[Structure]) -> Result<Structure> {
        match old {
            [only] if only.form == form && self.components.is_empty() => Ok(only.clone()),
            [only] if only.form != Form::Scalars => {
                let new = Structure::new(form, listed)?;
                let axes = if new.axes == Axes::Element && only.form != form {
                    new.axes
                } else {
                    only.axes
                };
                let nature = if new.is_tensor() || form == Form::Shell {
                    only.nature
                } else {
                    Nature::Unknown
                };
                Ok(Structure {
                    axes,
                    nature,
                    is_guessed: only.is_guessed && nature.is_strain(),
                    ..new
                })
            }
            _ => Structure::new(form, listed),
        }
    }

    fn describe(&self, meant: &mut [Structure], listed: &[String]) -> Result<()> {
        let has_nature = |own: &Structure| own.is_tensor() || own.form == Form::Shell;
        if self.nature.is_some() && !meant.iter().any(has_nature) {
            refuse!(
                InvalidArgument,
                "{} form no tensor, so they have no nature: give their form",
                first_few(listed)
            );
        }
        if self.axes.is_some() && meant.iter().all(|own| own.form == Form::Scalars) {
            refuse!(
                InvalidArgument,
                "{} have no direction, so they have no axes: give their form",
                first_few(listed)
            );
        }
        for structure in meant {
            structure.axes = self.axes.unwrap_or(structure.axes);
            if let Some(nature) = self.nature.filter(|_| has_nature(structure)) {
                structure.nature = nature;
                structure.is_guessed = false;
            }
        }
        Ok(())
    }
}
