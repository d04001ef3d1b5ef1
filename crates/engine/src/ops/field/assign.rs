//! code_aster: CREA_CHAMP, AFFE.

use crate::compute::components::check_no_repeat;
use crate::compute::draft::{Draft, Ink, Stroke};
use crate::compute::function_table::FunctionTable;
use crate::compute::target::Target;
use crate::concept::field::LARGEST_INTEGER;
use crate::concept::{Entity, Field, Region};
use crate::context::Context;
use crate::element::{Location, Scalar};
use crate::error::{Result, refuse};
use crate::formula::Function;

pub struct Assignment {
    pub region: Region,
    pub components: Vec<String>,
    pub values: Vec<Given>,
}

pub enum Given {
    Real(f64),
    Integer(i64),
    Complex([f64; 2]),
    Function(Function),
}

/// Builds a field from constants or functions. A later assignment replaces only the components
/// that it names.
pub fn assign(context: &dyn Context, target: &Target, assignments: &[Assignment]) -> Result<Field> {
    if assignments.is_empty() {
        refuse!(InvalidArgument, "a field needs at least one assignment");
    }
    let (mut draft, mut functions) = (Draft::new(target), FunctionTable::new()?);
    for (rank, assignment) in assignments.iter().enumerate() {
        (assignment.write(target, &mut draft, &mut functions))
            .map_err(|error| error.within(format_args!("assignment {}", rank + 1)))?;
    }
    draft.finish(context, functions)
}

impl Assignment {
    fn write(
        &self,
        target: &Target,
        draft: &mut Draft,
        functions: &mut FunctionTable,
    ) -> Result<()> {
        let (names, values) = (self.components.len(), self.values.len());
        if names != values || names == 0 {
            refuse!(InvalidArgument, "{values} values for {names} components: give one for each");
        }
        check_no_repeat(&self.components)?;
        let nodal = target.field_type.location == Location::Nodes;
        let entities =
            self.region.select(&target.mesh, if nodal { Entity::Node } else { Entity::Cell })?;
        let quantity = target.field_type.quantity;
        for (name, value) in self.components.iter().zip(&self.values) {
            let parts = match (value, quantity.scalar()) {
                (&Given::Real(value), Scalar::Real) => [value, 0.0],
                (&Given::Complex(parts), Scalar::Complex) => parts,
                (&Given::Integer(value), Scalar::Integer)
                    if (value as f64).abs() > LARGEST_INTEGER =>
                {
                    refuse!(InvalidArgument, "the integer {value} is beyond 2^53")
                }
                (&Given::Integer(value), Scalar::Integer) => [value as f64, 0.0],
                (Given::Function(function), Scalar::Function) => {
                    [functions.position(function), 0.0]
                }
                (_, scalar) => {
                    let list = match scalar {
                        Scalar::Real => "values (VALE)",
                        Scalar::Integer => "integers (VALE_I)",
                        Scalar::Complex => "complexes (VALE_C)",
                        Scalar::Function => "functions (VALE_F)",
                    };
                    refuse!(TypeMismatch, "the quantity {quantity} takes {list}")
                }
            };
            draft.write(name, Stroke::new(entities.clone(), Ink::Constant(parts)))?;
        }
        Ok(())
    }
}
