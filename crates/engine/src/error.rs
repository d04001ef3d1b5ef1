//! Refusals, shared by every layer.

use std::fmt::Display;

use itertools::Itertools;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a request failed. The name travels to clients as `ErrorInfo.reason`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
pub enum Reason {
    /// A request that is wrong whatever the store holds.
    InvalidArgument,
    /// No such concept, version or workspace.
    UnknownName,
    UnknownGroup,
    /// No such node or cell.
    UnknownEntity,
    UnknownComponent,
    /// No such index, instant or field in a result or a file.
    UnknownStep,
    TypeMismatch,
    MeshMismatch,
    IncompleteField,
    BadFormula,
    /// A function or an operation gives no finite value.
    EvaluationFailed,
    BadGeometry,
    BadFile,
    /// Valid input that the product cannot represent or convert.
    Unsupported,
    /// The inputs do not allow the operation, for a cause that no other reason names.
    FailedPrecondition,
    NameTaken,
    VersionConflict,
    /// One of the stated [`Limits`](crate::limits::Limits) is exceeded.
    LimitExceeded,
    /// Memory, disk or the queue is full.
    ResourceExhausted,
    Cancelled,
    DeadlineExceeded,
    Unauthenticated,
    PermissionDenied,
    Unavailable,
    DataLoss,
    /// A bug of ours.
    Internal,
}

/// A refusal, with a message that names the cause and the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub reason: Reason,
    pub message: String,
    /// What it is about, for programs. It travels to clients as `ErrorInfo.metadata`.
    pub topics: Vec<(Topic, String)>,
}

/// A key of `ErrorInfo.metadata`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "snake_case")]
pub enum Topic {
    /// The name of a stored concept.
    Concept,
    /// The name of a node or a cell: the first, if the message lists several.
    Entity,
    /// Likewise, of a component.
    Component,
}

impl Error {
    pub fn new(reason: Reason, message: impl Into<String>) -> Self {
        Self { reason, message: message.into(), topics: Vec::new() }
    }

    /// Says what the refusal is about, unless code that was nearer to the cause already has.
    pub fn about(mut self, topic: Topic, name: impl Display) -> Self {
        if self.topics.iter().all(|(known, _)| *known != topic) {
            self.topics.push((topic, name.to_string()));
        }
        self
    }

    /// Puts the place in front of the message: `piece 2: ...`.
    pub fn within(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

/// Builds an [`Error`]: `refusal!(UnknownGroup, "no group {name:?}")`. Its [`Topic`]s may follow
/// the reason: `refusal!(BadGeometry { Entity: name }, "cell {name} is flat")`.
#[macro_export]
macro_rules! refusal {
    ($reason:ident $({ $($topic:ident: $name:expr),+ })?, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::Reason::$reason, format!($($message)+))
            $($(.about($crate::error::Topic::$topic, &$name))+)?
    };
}

/// Returns a [`refusal!`] from the enclosing function.
#[macro_export]
macro_rules! refuse {
    ($($refusal:tt)+) => {
        return Err($crate::error::refusal!($($refusal)+))
    };
}

pub use {refusal, refuse};

/// The first few items, for a message: `M3, M4, M7, ...`.
pub fn first_few(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(8).join(", ");
    if items.next().is_some() { shown + ", ..." } else { shown }
}

/// A sentence that follows "unknown name": the nearest known name, or else the first few.
pub fn suggest<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    /// Longer names are compared by their start, which bounds the cost of an absurd one.
    const COMPARED: usize = 64;
    let comparable = |name: &str| name.chars().take(COMPARED).collect::<String>().to_uppercase();
    let known: Vec<&str> = known.into_iter().collect();
    let unknown = comparable(unknown);
    let nearest = known
        .iter()
        .map(|name| (strsim::normalized_damerau_levenshtein(&unknown, &comparable(name)), name))
        .min_by(|a, b| b.0.total_cmp(&a.0));
    match nearest {
        None => "There is none.".to_owned(),
        Some((likeness, name)) if likeness >= 0.6 => format!("Did you mean {name:?}?"),
        Some(_) => format!("Known: {}.", first_few(&known)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_near_name_is_suggested_and_a_far_one_gets_the_list() {
        assert_eq!(suggest("bdoy", ["TOP", "BODY"]), "Did you mean \"BODY\"?");
        assert_eq!(suggest("flange", ["TOP", "BODY"]), "Known: TOP, BODY.");
    }
}
