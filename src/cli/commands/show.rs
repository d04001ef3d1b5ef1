use anyhow::Result;
use bytesize::ByteSize;
use clap::Args;
use itertools::Itertools;

use super::latest;
use crate::cli::client::{Client, Connection, schema};
use crate::cli::{Format, print};
use crate::v1;
use crate::v1::handle::Summary;

/// Of a longer result, the first and the last steps are shown.
const STEPS_AT_EACH_END: usize = 10;

#[derive(Args)]
pub struct Show {
    name: String,
    /// An earlier version
    #[arg(long, value_name = "N")]
    version: Option<u64>,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    connection: Connection,
}

impl Show {
    pub fn run(self) -> Result<()> {
        let client = Client::connect(&self.connection)?;
        let workspace = client.workspace.clone();
        let asked = v1::Ref { version: self.version.unwrap_or(0), ..latest(&self.name) };
        let request = v1::GetConceptRequest { workspace: workspace.clone(), concept: Some(asked) };
        let answer: v1::GetConceptResponse = client.call("GetConcept", &request)?;
        let concept = answer.concept.unwrap_or_default();
        let handle = concept.handle.clone().unwrap_or_default();
        let mut steps = Vec::new();
        if handle.kind() == v1::Kind::Result {
            let result = Some(v1::Ref { version: handle.version, ..latest(&self.name) });
            let request = v1::ListStepsRequest { workspace, result, ..Default::default() };
            steps = client.call::<v1::ListStepsResponse>("ListSteps", &request)?.steps;
        }
        if self.format.json {
            let mut json = schema::json(&schema::dynamic("ConceptVersion", &concept)?)?;
            json["steps"] = schema::json_list("StepInfo", &steps)?;
            return print::json(&json);
        }
        let facts = facts(&concept, &handle).into_iter().filter(|(_, value)| !value.is_empty());
        print::table(facts.map(|(label, value)| [label.to_owned(), value]))?;
        print_steps(&steps)
    }
}

fn facts(concept: &v1::ConceptVersion, handle: &v1::Handle) -> Vec<(&'static str, String)> {
    let names = |concepts: &[v1::Ref]| {
        concepts.iter().map(|concept| print::reference(&handle.workspace, concept)).join(", ")
    };
    let mut facts = vec![
        ("name", handle.name.clone()),
        ("workspace", handle.workspace.clone()),
        ("version", format!("{}{}", handle.version, if concept.pinned { " (pinned)" } else { "" })),
        ("kind", print::kind(handle)),
        ("description", handle.description.clone()),
        ("title", handle.title.clone()),
    ];
    match &handle.summary {
        Some(Summary::Field(field)) => facts.push(("components", field.components.join(" "))),
        Some(Summary::Result(result)) => facts.push(("fields", result.field_names.join(" "))),
        _ => {}
    }
    facts.extend([
        ("size", ByteSize(handle.size_bytes).to_string()),
        ("made", format!("{} by {}", concept.create_time, concept.operation)),
        ("from", names(&concept.inputs)),
        ("on mesh", names(&concept.meshes)),
    ]);
    facts
}

fn print_steps(steps: &[v1::StepInfo]) -> Result<()> {
    if steps.is_empty() {
        return Ok(());
    }
    let row = |step: &v1::StepInfo| {
        let access = [
            step.instant.map(|instant| format!("instant {instant:?}")),
            step.mode.map(|mode| format!("mode {mode}")),
            step.frequency.map(|frequency| format!("frequency {frequency:?}")),
            step.load_case.as_ref().map(|case| format!("load case {case}")),
            step.node_component.as_ref().map(|it| format!("{} {}", it.node, it.component)),
            step.angle.map(|angle| format!("angle {angle:?}")),
        ];
        [step.index.to_string(), access.iter().flatten().join(", "), step.fields.keys().join(" ")]
    };
    let mut rows = vec![["INDEX", "AT", "FIELDS"].map(String::from)];
    if steps.len() > 2 * STEPS_AT_EACH_END + 1 {
        rows.extend(steps[..STEPS_AT_EACH_END].iter().map(row));
        rows.push(["...", "", ""].map(String::from));
        rows.extend(steps[steps.len() - STEPS_AT_EACH_END..].iter().map(row));
    } else {
        rows.extend(steps.iter().map(row));
    }
    print::line("")?;
    print::table(rows)
}
