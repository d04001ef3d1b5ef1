//! Handles: what a client learns of a stored concept.

use crate::concept::Concept;
use crate::element::FieldType;
use crate::error::Warning;
use crate::store::Entry;
use crate::v1;
use crate::v1::handle::Summary;

impl From<&Entry> for v1::Handle {
    fn from(entry: &Entry) -> Self {
        let concept = &entry.concept;
        Self {
            workspace: entry.key.workspace.clone(),
            name: entry.key.name.clone(),
            version: entry.version,
            kind: v1::Kind::from(concept.kind()).into(),
            description: concept.summary().describe(),
            title: entry.title.clone(),
            mesh_id: concept.mesh().map(|mesh| mesh.identity.to_string()).unwrap_or_default(),
            size_bytes: concept.summary().bytes(),
            summary: summary(concept),
        }
    }
}

fn summary(concept: &Concept) -> Option<Summary> {
    Some(match concept {
        Concept::Mesh(mesh) => Summary::Mesh(v1::MeshSummary {
            dimension: mesh.dimension() as u32,
            node_count: mesh.node_count() as u64,
            cell_count: mesh.cell_count() as u64,
        }),
        Concept::Field(field) => {
            let components = field.component_names().map(str::to_owned).collect();
            Summary::Field(field_summary(field.field_type(), components))
        }
        Concept::Result(result) => Summary::Result(v1::ResultSummary {
            kind: v1::ResultKind::from(result.kind).into(),
            step_count: result.len() as u64,
            field_names: result.field_names().map(str::to_owned).collect(),
            sensitivity_parameters: result.derivatives.keys().cloned().collect(),
        }),
        _ => return None,
    })
}

pub fn field_summary(field_type: FieldType, components: Vec<String>) -> v1::FieldSummary {
    v1::FieldSummary {
        location: v1::Location::from(field_type.location).into(),
        quantity: field_type.quantity.name().to_owned(),
        components,
        field_type: field_type.to_string(),
    }
}

impl From<Warning> for v1::Warning {
    fn from(warning: Warning) -> Self {
        Self { code: warning.code.to_owned(), message: warning.message }
    }
}
