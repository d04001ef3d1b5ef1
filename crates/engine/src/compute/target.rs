//! What field an operation is to make, and the room that this gives it.

use std::sync::Arc;

use super::element_axes::AtFolds;
use crate::concept::layout::Shape;
use crate::concept::model::Slots;
use crate::concept::{Characteristics, EntitySet, Field, Layout, Mesh, Model, Numbering, Places};
use crate::context::Context;
use crate::element::{FieldType, Location, Quantity, Scalar};
use crate::error::{Result, refuse};
use crate::warning::Code;

#[derive(Clone, Debug)]
pub struct Target {
    pub field_type: FieldType,
    pub mesh: Arc<Mesh>,
    pub model: Option<Model>,
    pub option: Option<String>,
    pub fill_with_zero: bool,
    pub at_folds: AtFolds,
    pub like: Option<Like>,
    pub sub_points: Option<Arc<Characteristics>>,
    /// The layout of the operation's input. It stands in for a model that neither of them has.
    pub source_layout: Option<Layout>,
}

/// What gives a nodal field exactly its places (code_aster: CHAM_NO, NUME_DDL).
#[derive(Clone, Debug)]
pub enum Like {
    Field(Arc<Field>),
    Numbering(Arc<Numbering>),
}

/// Which entities hold which components.
#[derive(Debug)]
pub struct Room {
    pub layout: Layout,
    /// These must all get a value, or else a zero.
    pub required: Vec<(String, EntitySet)>,
    /// These hold V1 up to the highest that they are given.
    pub numbered: EntitySet,
    /// These hold whatever they are given.
    pub open: EntitySet,
}

impl Like {
    pub fn numbering(&self) -> Option<&Arc<Numbering>> {
        match self {
            Self::Field(field) => Some(&field.numbered.as_ref()?.numbering),
            Self::Numbering(numbering) => Some(numbering),
        }
    }

    fn places(&self) -> Vec<(String, EntitySet)> {
        match self {
            Self::Field(field) => {
                field.columns.iter().map(|c| (c.name.clone(), c.present.clone())).collect()
            }
            Self::Numbering(numbering) => numbering.physical.clone(),
        }
    }

    fn check(&self, target: &Target) -> Result<()> {
        let (mesh, FieldType { location, quantity }) = match self {
            Self::Field(field) => (field.mesh(), field.field_type()),
            Self::Numbering(numbering) => (
                &numbering.mesh,
                FieldType { location: Location::Nodes, quantity: numbering.quantity },
            ),
        };
        target.mesh.check_same(mesh, "what gives the places (CHAM_NO, NUME_DDL)")?;
        let wanted = target.field_type;
        let real = |quantity: &'static Quantity| quantity.with_scalar(Scalar::Real).ok();
        let agree = quantity == wanted.quantity
            || real(quantity).is_some() && real(quantity) == real(wanted.quantity);
        if location != Location::Nodes || wanted.location != Location::Nodes || !agree {
            refuse!(
                TypeMismatch,
                "a field {wanted} cannot take the places of {location}_{quantity} (CHAM_NO, \
                 NUME_DDL): both must be nodal, and of one quantity"
            );
        }
        Ok(())
    }
}

impl Target {
    /// A target with no model and no option.
    pub fn new(location: Location, quantity: &'static Quantity, mesh: &Arc<Mesh>) -> Self {
        Self {
            field_type: FieldType { location, quantity },
            mesh: mesh.clone(),
            model: None,
            option: None,
            fill_with_zero: false,
            at_folds: AtFolds::default(),
            like: None,
            sub_points: None,
            source_layout: None,
        }
    }

    /// Internal variables are VARI_R on elements and VAR2_R elsewhere. Other quantities stay.
    pub fn quantity_at(
        location: Location,
        quantity: &'static Quantity,
    ) -> Result<&'static Quantity> {
        match quantity.name() {
            "VARI_R" | "VAR2_R" if on_elements(location) => Quantity::named("VARI_R"),
            "VARI_R" => Quantity::named("VAR2_R"),
            _ => Ok(quantity),
        }
    }

    pub fn is_on_elements(&self) -> bool {
        on_elements(self.field_type.location)
    }

    /// Refuses settings that contradict each other, and warns of one that has no effect.
    pub fn check(&self, context: &dyn Context) -> Result<()> {
        let field_type = self.field_type;
        if let Some(model) = &self.model {
            self.mesh.check_same(&model.mesh, "the model")?;
        }
        if let Some(like) = &self.like {
            like.check(self)?;
        }
        if let Some(characteristics) = &self.sub_points {
            let mesh = &characteristics.model.mesh;
            self.mesh.check_same(mesh, "what gives the sub-points (AFFE_SP)")?;
        }
        if self.is_on_elements() {
            return Ok(());
        }
        if field_type.quantity.name() == "VARI_R" {
            refuse!(TypeMismatch, "{field_type} does not exist: off elements, VARI_R is VAR2_R");
        }
        if self.sub_points.is_some() {
            refuse!(InvalidArgument, "a field {field_type} has no sub-points (AFFE_SP)");
        }
        if self.fill_with_zero && self.like.is_none() {
            refuse!(
                InvalidArgument,
                "a field {field_type} holds only what it is given, so fill_with_zero (PROL_ZERO) \
                 has nothing to fill. Assign zeros to the whole mesh first."
            );
        }
        if let Some(option) = &self.option {
            context
                .warn(Code::OptionIgnored, format!("a field {field_type} has no option: {option}"));
        }
        Ok(())
    }

    /// The room before any sub-points are added.
    pub fn room(&self) -> Result<Room> {
        let FieldType { location, .. } = self.field_type;
        let open = |layout: Layout| Room {
            open: layout.places.covered().clone(),
            layout,
            required: Vec::new(),
            numbered: EntitySet::default(),
        };
        Ok(match (location, &self.like, &self.model) {
            (Location::Nodes, None, _) => open(Layout::nodes(&self.mesh)),
            (Location::Nodes, Some(like), _) => Room {
                required: like.places(),
                open: EntitySet::default(),
                ..open(Layout::nodes(&self.mesh))
            },
            (Location::Regions, ..) => open(Layout::regions(&self.mesh)),
            (_, _, None) => open(self.layout_without_model()?),
            (_, _, Some(model)) => {
                let slots = model.slots(self.field_type, self.option.as_deref())?;
                let Slots { places, listed, numbered, open } = &*slots;
                let layout = Layout {
                    location,
                    mesh: self.mesh.clone(),
                    elements: Some(model.elements.clone()),
                    option: self.option.clone(),
                    places: places.clone(),
                };
                let required = listed.iter().map(|(name, set)| (name.to_string(), set.clone()));
                let (numbered, open) = (numbered.clone(), open.clone());
                Room { layout, required: required.collect(), numbered, open }
            }
        })
    }

    /// A field that was read without a model keeps its cells, and its Gauss points if it has any.
    fn layout_without_model(&self) -> Result<Layout> {
        let location = self.field_type.location;
        let source = self.source_layout.as_ref().filter(|source| {
            self.option.is_none()
                && on_elements(source.location)
                && (location != Location::GaussPoints || source.location == location)
        });
        let Some(source) = source else {
            refuse!(InvalidArgument, "a field {} needs a model (MODELE)", self.field_type);
        };
        let topology = self.mesh.topology();
        let shapes = source.places.blocks().iter().map(|block| {
            let shape = match location {
                Location::GaussPoints => Shape { sub_points: 1, ..block.shape.clone() },
                Location::CellNodes => {
                    Shape::points(topology.cell_type(block.entities.start).node_count())
                }
                _ => Shape::points(1),
            };
            (block.entities.clone(), shape)
        });
        Ok(Layout::without_model(location, &self.mesh, Places::of_cells(topology, shapes)))
    }
}

impl Room {
    /// The entities that can hold a component.
    pub fn of(&self, component: &str) -> EntitySet {
        let required = self.required.iter().find(|(name, _)| name == component).map(|(_, set)| set);
        EntitySet::union_of(required.into_iter().chain([&self.numbered, &self.open]))
    }
}

fn on_elements(location: Location) -> bool {
    !matches!(location, Location::Nodes | Location::Regions)
}
