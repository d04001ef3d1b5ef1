//! A multiple of a result's field, in a numbering (code_aster: CREA_RESU, CONV_RESU).

use super::transient::Transient;
use crate::compute::kernel;
use crate::concept::result::Tolerance;
use crate::concept::{EntitySet, Plane, ResultSet};
use crate::context::Context;
use crate::error::{Result, refuse};
use crate::warning::Code;

pub struct Conversion<'a> {
    pub source: &'a ResultSet,
    pub field_name: &'a str,
    pub tolerance: Tolerance,
    pub coefficient: f64,
    /// They are 0, and still present.
    pub zeroed: &'a [String],
}

pub fn convert(
    context: &dyn Context,
    transient: &Transient,
    conversion: &Conversion,
) -> Result<ResultSet> {
    let &Conversion { source, field_name, coefficient, zeroed, .. } = conversion;
    let numbering = &transient.numbering;
    for name in zeroed {
        numbering.quantity.check(name)?;
        if numbering.physical.iter().all(|(held, _)| held != name) {
            context.warn(Code::OptionIgnored, format!("no node has {name}, so none is set to 0"));
        }
    }
    let steps = transient.find_steps(context, source, &[field_name], conversion.tolerance)?;
    let scale = |((name, nodes), plane): (&(String, EntitySet), Plane)| {
        if zeroed.contains(name) {
            return Ok(Plane::Uniform(0.0));
        }
        if coefficient == 1.0 {
            return Ok(plane);
        }
        let plane =
            kernel::map(context, &transient.layout.places, &plane, |value| coefficient * value)?;
        if plane.constants(nodes).is_some_and(|parts| parts.iter().any(|part| !part.1.is_finite()))
        {
            refuse!(EvaluationFailed, "{name} times {coefficient} overflows");
        }
        Ok(plane)
    };
    let inputs = |position: usize| vec![steps[position].fields[field_name].identity()];
    transient.build(context, &inputs, &|position, _| {
        let planes = transient.read(context, (source, steps[position]), field_name)?;
        transient
            .field(numbering.physical.iter().zip(planes).map(scale).collect::<Result<_>>()?, None)
    })
}
