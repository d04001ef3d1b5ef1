//! The store's requests and answers, to and from its own types.

use std::time::Duration;

use crate::service::Job;
use crate::store::{Outcome, Settings};
use crate::v1;
use engine::concept::{Concept, Field, Mesh, Model, ResultSet};
use engine::error::{Result, refusal, refuse};

pub fn lease(seconds: f64) -> Result<Duration> {
    Duration::try_from_secs_f64(seconds).map_err(|_| {
        refusal!(InvalidArgument, "lease_seconds is {seconds}, which is not a duration")
    })
}

pub fn workspace(name: &str, durable: bool, settings: Settings) -> v1::Workspace {
    let durability = if durable { v1::Durability::Durable } else { v1::Durability::Scratch };
    v1::Workspace {
        name: name.to_owned(),
        durability: durability.into(),
        versions_kept: settings.versions_kept,
        lease_seconds: settings.lease.unwrap_or_default().as_secs_f64(),
    }
}

pub fn workspace_of(name: &str, outcome: Outcome) -> Result<Option<v1::Workspace>> {
    let Outcome::Workspace { durable, settings } = outcome else {
        refuse!(Internal, "the answer is not a workspace");
    };
    Ok(Some(workspace(name, durable, settings)))
}

/// The concept that `CopyConcept` publishes.
pub fn copy(request: &v1::CopyConceptRequest, job: &Job) -> Result<Concept> {
    let source = &request.source;
    if request.only_mesh {
        return Ok(Concept::Mesh(job.mesh_of(source)?));
    }
    job.inherit_title(source);
    Ok(match job.concept(source)? {
        Concept::Mesh(mesh) if request.same_mesh => Concept::Mesh(mesh.clone()),
        Concept::Mesh(mesh) => {
            let mut copy = Mesh::clone(mesh);
            copy.identity = uuid::Uuid::new_v4();
            copy.into()
        }
        other if request.same_mesh => {
            refuse!(
                InvalidArgument,
                "same_mesh is for a mesh, and the source is a {}",
                other.kind()
            )
        }
        // These take the latest version of their mesh along, which the copy may not see later.
        Concept::Model(_) => Concept::Model(job.input::<Model>(source)?),
        Concept::Field(_) => Concept::Field(job.input::<Field>(source)?),
        Concept::Result(_) => Concept::Result(job.input::<ResultSet>(source)?),
        Concept::Crack(_) => Concept::Crack(job.input(source)?),
        Concept::MaterialField(_) => Concept::MaterialField(job.input(source)?),
        Concept::Characteristics(_) => Concept::Characteristics(job.input(source)?),
        Concept::Load(_) => Concept::Load(job.input(source)?),
        Concept::Numbering(_) => Concept::Numbering(job.input(source)?),
        Concept::Matrix(_) => Concept::Matrix(job.input(source)?),
        other => other.clone(),
    })
}
