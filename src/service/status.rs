//! The one place where a refusal gets its gRPC code.

use std::collections::HashMap;

use tonic::{Code, Status};
use tonic_types::{ErrorDetails, StatusExt};

use engine::error::{Error, Reason};

const DOMAIN: &str = "fieldwright";
/// A status travels twice in headers, percent-encoded once, and stock clients take 8 KiB of them.
const LONGEST_MESSAGE: usize = 1500;
const LONGEST_NAME: usize = 256;

pub fn code(reason: Reason) -> Code {
    use Reason::*;
    match reason {
        InvalidArgument | UnknownComponent | TypeMismatch | BadFormula | BadFile => {
            Code::InvalidArgument
        }
        UnknownName | UnknownGroup | UnknownEntity | UnknownStep => Code::NotFound,
        MeshMismatch | IncompleteField | EvaluationFailed | BadGeometry | Unsupported
        | FailedPrecondition => Code::FailedPrecondition,
        NameTaken => Code::AlreadyExists,
        VersionConflict => Code::Aborted,
        LimitExceeded | ResourceExhausted => Code::ResourceExhausted,
        Cancelled => Code::Cancelled,
        DeadlineExceeded => Code::DeadlineExceeded,
        Unauthenticated => Code::Unauthenticated,
        PermissionDenied => Code::PermissionDenied,
        Unavailable => Code::Unavailable,
        DataLoss => Code::DataLoss,
        Internal => Code::Internal,
    }
}

/// A refusal of ours, or one of the transport.
pub struct Failure(Status);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(status(error))
    }
}

impl From<Status> for Failure {
    fn from(status: Status) -> Self {
        Self(status)
    }
}

impl From<Failure> for Status {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

pub fn status(Error { reason, mut message, topics }: Error) -> Status {
    if message.len() > LONGEST_MESSAGE {
        let head = message.floor_char_boundary(LONGEST_MESSAGE / 2);
        let tail = message.ceil_char_boundary(message.len() - LONGEST_MESSAGE / 2);
        message.replace_range(head..tail, " ... ");
    }
    let mut metadata = HashMap::new();
    for (topic, mut name) in topics {
        name.truncate(name.floor_char_boundary(LONGEST_NAME));
        metadata.insert(topic.to_string(), name);
    }
    let info = ErrorDetails::with_error_info(<&str>::from(reason), DOMAIN, metadata);
    Status::with_error_details(code(reason), message, info)
}
