//! What one request changes in a workspace, all at once.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Body, Info, Notice, Settings, VersionId};

#[derive(Serialize, Deserialize)]
pub struct Record {
    /// Milliseconds since 1970.
    pub time: u64,
    pub changes: Vec<Change>,
    pub receipt: Option<Receipt>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Change {
    /// Creates the workspace, or changes its settings.
    Configure(Settings),
    Publish {
        info: Arc<Info>,
        /// A record that is read back finds it through the info.
        #[serde(skip)]
        body: Option<Body>,
    },
    Pin {
        name: String,
        version: u64,
        pinned: bool,
    },
    Delete {
        name: String,
    },
    /// Deletes the workspace.
    Clear,
}

/// A client's id for a request, and what tells that request from any other.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RequestId {
    pub id: String,
    #[serde(with = "super::format::text")]
    pub hash: blake3::Hash,
}

/// What a retry is answered with. It holds no concept.
#[derive(Clone, Serialize, Deserialize)]
pub struct Receipt {
    pub request: RequestId,
    pub time: u64,
    pub outcome: Outcome,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Version { info: Arc<Info>, warnings: Vec<Notice> },
    Deleted(Vec<VersionId>),
    Workspace { durable: bool, settings: Settings },
    Done,
}
