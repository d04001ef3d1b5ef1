//! code_aster: CREA_CHAMP, COMB.

use crate::compute::combine;
use crate::compute::factor::Factor;
use crate::compute::linearity::{self, Linearity};
use crate::compute::offset;
use crate::concept::{Concept, Field};
use crate::context::Context;
use crate::error::{Error, Result, first_few};
use crate::steps::{Destination, Subject, Zip};
use crate::warning::Code;

/// Sums multiples of fields, or of results step by step, and adds `offset` to every value.
pub fn combine(
    context: &dyn Context,
    terms: Vec<(Subject, Factor)>,
    offset: f64,
    to: &Destination,
) -> Result<Concept> {
    let (subjects, factors): (Vec<Subject>, Vec<Factor>) = terms.into_iter().unzip();
    let blame =
        |rank: usize, error: Error| subjects[rank].blame(format_args!("term {}", rank + 1), error);
    let combines = factors != [Factor::Real(1.0)] || offset != 0.0;
    // A limit less a von Mises stress is a margin, and no combination of loads.
    let is_margin = factors.len() == 1 && offset != 0.0;
    Zip { combines, ..Zip::new(&subjects, &blame) }.run(context, to, &|fields, _| {
        let terms: Vec<_> = fields.iter().cloned().zip(factors.iter().copied()).collect();
        let sum = combine::combine(context, &terms, &blame)?;
        if !is_margin && !matches!(factors[..], [Factor::Real(0.0..)]) {
            warn_if_not_linear(context, &subjects[0], &sum);
        }
        if offset == 0.0 {
            return Ok(sum);
        }
        // A multiple has lost its units, so the terms are asked.
        fields.iter().try_for_each(|field| offset::check(field, offset))?;
        offset::add(context, &sum, offset)
    })
}

fn warn_if_not_linear(context: &dyn Context, first: &Subject, sum: &Field) {
    let name = first.history().map_or("", |history| &history.name);
    let components = first_few(linearity::components(sum, name, Linearity::NotLinear));
    if !components.is_empty() {
        let message = format!(
            "{components} of a field {} are summed, but are not linear in the load: to combine \
             loads, derive them from the sum",
            sum.field_type()
        );
        context.warn(Code::NotLinear, message);
    }
}
