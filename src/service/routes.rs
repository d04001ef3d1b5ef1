//! The glue between tonic and the handlers, generated from the proto by `build/routes.rs`.

use tonic::service::Routes;
use tonic::{Request, Response, Status, Streaming};

use super::call::{Answer, Call, Reply};
use super::status::status;
use super::streams::Replies;
use super::{Service, handlers};
use crate::v1;

include!(concat!(env!("OUT_DIR"), "/routes.rs"));
