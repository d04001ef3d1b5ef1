//! Handles: what a client learns of a stored concept.

use std::time::{Duration, UNIX_EPOCH};

use super::call::Answer;
use crate::store::{Detail, Entry, Info, Notice, Outcome, VersionId};
use crate::v1;
use crate::v1::handle::Summary;
use engine::element::FieldType;
use engine::error::{Error, Result, refuse};
use engine::warning::Warning;

impl From<&Info> for v1::Handle {
    fn from(Info { id, card, title, .. }: &Info) -> Self {
        Self {
            workspace: id.key.workspace.clone(),
            name: id.key.name.clone(),
            version: id.version,
            kind: v1::Kind::from(card.kind).into(),
            description: card.description.clone(),
            title: title.clone(),
            mesh_id: card.mesh.map(|identity| identity.to_string()).unwrap_or_default(),
            size_bytes: card.bytes,
            summary: card.detail.clone().map(summary),
        }
    }
}

fn summary(detail: Detail) -> Summary {
    match detail {
        Detail::Mesh { dimension, nodes, cells } => {
            Summary::Mesh(v1::MeshSummary { dimension, node_count: nodes, cell_count: cells })
        }
        Detail::Field { field_type, components } => {
            Summary::Field(field_summary(field_type, components))
        }
        Detail::Result { kind, steps, fields, parameters } => Summary::Result(v1::ResultSummary {
            kind: v1::ResultKind::from(kind).into(),
            step_count: steps,
            field_names: fields,
            sensitivity_parameters: parameters,
        }),
    }
}

pub fn field_summary(field_type: FieldType, components: Vec<String>) -> v1::FieldSummary {
    v1::FieldSummary {
        location: v1::Location::from(field_type.location).into(),
        quantity: field_type.quantity.name().to_owned(),
        components,
        field_type: field_type.to_string(),
    }
}

impl From<&VersionId> for v1::Ref {
    fn from(VersionId { key, version }: &VersionId) -> Self {
        Self { name: key.name.clone(), version: *version, workspace: key.workspace.clone() }
    }
}

impl From<&Entry> for v1::ConceptVersion {
    fn from(Entry { info, pinned, .. }: &Entry) -> Self {
        let created = UNIX_EPOCH + Duration::from_millis(info.created);
        Self {
            handle: Some((&**info).into()),
            operation: info.lineage.operation.clone(),
            inputs: info.lineage.inputs.iter().map(Into::into).collect(),
            meshes: info.lineage.meshes.iter().map(Into::into).collect(),
            create_time: humantime::format_rfc3339_millis(created).to_string(),
            pinned: *pinned,
            request_id: info.lineage.request_id.clone(),
        }
    }
}

impl TryFrom<Outcome> for Answer {
    type Error = Error;

    fn try_from(outcome: Outcome) -> Result<Self> {
        let Outcome::Version { info, warnings } = outcome else {
            refuse!(Internal, "the answer is not a version");
        };
        let warnings =
            warnings.into_iter().map(|Notice { code, message }| v1::Warning { code, message });
        Ok(Self { handle: (&*info).into(), warnings: warnings.collect() })
    }
}

impl From<Warning> for v1::Warning {
    fn from(warning: Warning) -> Self {
        Self { code: warning.code.to_string(), message: warning.message }
    }
}

impl From<v1::Warning> for Notice {
    fn from(v1::Warning { code, message }: v1::Warning) -> Self {
        Self { code, message }
    }
}
