//! code_aster: SENSIBILITE. A solver computes derivatives; a result stores them by parameter.

use std::sync::Arc;

use crate::concept::{ResultSet, Summary};
use crate::error::{Result, refusal, refuse, suggest};

/// A new version of `result` that holds `derivative`, in place of any earlier one.
pub fn attach(result: &ResultSet, parameter: &str, derivative: &ResultSet) -> Result<ResultSet> {
    if parameter.is_empty() {
        refuse!(InvalidArgument, "the sensitivity parameter needs a name");
    }
    result.mesh.check_same(&derivative.mesh, "the derivative")?;
    if derivative.kind != result.kind {
        refuse!(
            TypeMismatch,
            "the derivative is {}, but the result is {}",
            derivative.kind,
            result.kind
        );
    }
    if !derivative.derivatives.is_empty() {
        refuse!(
            Unsupported,
            "the derivative holds derivatives itself, which nothing could read back"
        );
    }
    let mut enriched = result.clone();
    enriched.derivatives.insert(parameter.to_owned(), Arc::new(derivative.clone()));
    Ok(enriched)
}

/// The result's derivative by a parameter, or the result itself if there is no parameter.
pub fn derived(result: Arc<ResultSet>, parameter: Option<&str>) -> Result<Arc<ResultSet>> {
    let Some(parameter) = parameter else { return Ok(result) };
    let derivative = result.derivatives.get(parameter).ok_or_else(|| {
        let advice = suggest(parameter, result.derivatives.keys().map(String::as_str));
        refusal!(UnknownStep, "the result holds no derivative by {parameter:?}. {advice}")
    })?;
    Ok(derivative.moved_to(&result.mesh).map_or_else(|| derivative.clone(), Arc::new))
}
