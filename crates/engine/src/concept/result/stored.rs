//! A result's reference to one field, which may be out of memory.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use crate::concept::{Field, Summary};
use crate::element::FieldType;
use crate::error::Result;

/// Where a field waits until an operation needs it.
pub trait FieldSource: Any + Debug + Send + Sync {
    /// May block, so it is never called on the async runtime.
    fn load(&self) -> Result<Arc<Field>>;

    /// Whether it is in memory, and would stay there if no operation held it.
    fn is_resident(&self) -> bool {
        false
    }
}

impl FieldSource for Arc<Field> {
    fn load(&self) -> Result<Arc<Field>> {
        Ok(self.clone())
    }

    fn is_resident(&self) -> bool {
        true
    }
}

/// Cloning shares the field, so one given at a thousand instants is stored once.
#[derive(Clone, Debug)]
pub struct StoredField {
    pub field_type: FieldType,
    pub components: Arc<[String]>,
    pub size: u64,
    pub source: Arc<dyn FieldSource>,
}

impl StoredField {
    /// A field that stays in memory.
    pub fn resident(field: Arc<Field>) -> Self {
        Self {
            field_type: field.field_type(),
            components: field.component_names().map(str::to_owned).collect(),
            size: field.bytes(),
            source: Arc::new(field),
        }
    }

    pub fn load(&self) -> Result<Arc<Field>> {
        self.source.load()
    }

    /// The same for all references to one field, as long as one of them lives.
    pub fn identity(&self) -> usize {
        match (&*self.source as &dyn Any).downcast_ref::<Arc<Field>>() {
            Some(field) => Arc::as_ptr(field).addr(),
            None => Arc::as_ptr(&self.source).addr(),
        }
    }

    /// Whether it is in memory whatever an operation does.
    pub fn is_resident(&self) -> bool {
        self.source.is_resident()
    }

    pub fn bytes(&self) -> u64 {
        self.size
    }
}
