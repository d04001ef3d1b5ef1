//! `fieldwright diff`: whether two files hold the same values.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::Args;
use itertools::Itertools;

use super::{info, latest};
use crate::cli::client::{Client, Connection, PrivateServer, Uploads, schema};
use crate::cli::{Format, print};
use crate::v1;

const DIFFERENT: u8 = 1;
const TROUBLE: u8 = 2;
/// After these warnings, a file holds values that were not read.
const UNREAD: [&str; 4] = ["CELLS_SKIPPED", "FIELDS_SKIPPED", "SUB_POINTS_LOST", "VALUES_DROPPED"];

#[derive(Args)]
#[command(
    after_help = "A value a agrees with the reference's b if |a - b| <= atol + rtol |b| + ftol F.\n\
    With no tolerance given, rtol is 1e-6 and ftol 1e-12; otherwise those left out are 0.\n\
    The exit status is 0 if the files agree, 1 if they differ and 2 on trouble."
)]
pub struct Diff {
    /// A mesh or a result, in any format that is read
    source: PathBuf,
    /// The file to compare it with, of any of those formats
    reference: PathBuf,
    /// A share of the reference's value
    #[arg(long, value_name = "R")]
    rtol: Option<f64>,
    /// In the values' own unit
    #[arg(long, value_name = "A")]
    atol: Option<f64>,
    /// A share of F, the largest magnitude of the reference's vector, tensor or scalar at that step
    #[arg(long, value_name = "SHARE")]
    ftol: Option<f64>,
    /// Only this field; with NAME=OTHER, the reference calls it OTHER. It may be repeated
    #[arg(long = "field", value_name = "NAME")]
    fields: Vec<String>,
    /// Only this component, likewise
    #[arg(long = "component", value_name = "NAME")]
    components: Vec<String>,
    /// All fields but this one. It may be repeated
    #[arg(long = "ignore", value_name = "NAME")]
    ignored: Vec<String>,
    /// Pair the steps in their order, whatever their instants
    #[arg(long)]
    steps_by_order: bool,
    /// Refuse different meshes, on which values are otherwise interpolated
    #[arg(long)]
    same_mesh: bool,
    /// Which mesh of a MED file, if its fields are on several
    #[arg(long, value_name = "NAME")]
    mesh_in_file: Option<String>,
    #[command(flatten)]
    format: Format,
}

/// A file that has been read.
struct Side {
    concept: v1::Ref,
    contents: v1::InspectFileResponse,
    warnings: Vec<v1::Warning>,
}

impl Diff {
    pub fn run(self) -> ExitCode {
        match self.agree() {
            Ok(true) => ExitCode::SUCCESS,
            Ok(false) => DIFFERENT.into(),
            Err(error) => {
                print::error(&error);
                TROUBLE.into()
            }
        }
    }

    fn agree(&self) -> Result<bool> {
        let server = PrivateServer::start_without_store()?;
        let client = Client::connect_to(&server.address, &Connection::default())?;
        let source = self.read(&client, &self.source, "source")?;
        let reference = self.read(&client, &self.reference, "reference")?;
        let sides = [&source, &reference];
        let request = v1::CompareRequest {
            workspace: client.workspace.clone(),
            source: Some(source.concept.clone()),
            reference: Some(reference.concept.clone()),
            rtol: self.rtol,
            atol: self.atol,
            ftol: self.ftol,
            pairing: Some(self.pairing(sides)),
        };
        let answer: v1::CompareResponse = client.call("Compare", &request)?;
        print::warnings("", &answer.warnings);
        let unread = sides.iter().flat_map(|side| &side.warnings).find(|own| self.is_unread(own));
        if let Some(warning) = unread.filter(|_| answer.agree) {
            bail!(
                "what was read agrees, but not all was read ({}). Choose what to compare with \
                 --field or --ignore",
                warning.code
            );
        }
        self.report(&answer)?;
        Ok(answer.agree)
    }

    /// As a result, or as a mesh if it has no field.
    fn read(&self, client: &Client, path: &Path, name: &str) -> Result<Side> {
        let mut uploads = Uploads::new(client);
        let (inspected, contents) = info::inspect(client, &mut uploads, path, None)?;
        let v1::InspectFileRequest { workspace, file, series, .. } = inspected;
        let output = Some(v1::Output { name: name.to_owned(), ..Default::default() });
        let is_med = contents.format() == v1::FileFormat::Med;
        let mesh_name = self.mesh_in_file.clone().filter(|_| is_med).unwrap_or_default();
        let warnings = if contents.fields.is_empty() {
            let request = v1::ImportMeshRequest {
                workspace,
                output,
                file,
                series,
                mesh_name,
                ..Default::default()
            };
            client.call::<v1::ImportMeshResponse>("ImportMesh", &request)?.warnings
        } else {
            let request = v1::ImportResultRequest {
                workspace,
                output,
                file,
                series,
                mesh_name,
                ..Default::default()
            };
            client.call::<v1::ImportResultResponse>("ImportResult", &request)?.warnings
        };
        print::warnings(&format!("{}: ", path.display()), &warnings);
        Ok(Side { concept: latest(name), contents, warnings })
    }

    fn pairing(&self, sides: [&Side; 2]) -> v1::Pairing {
        let both = |name: &String| {
            let (ours, theirs) = name.split_once('=').unwrap_or((name, name));
            (ours.to_owned(), theirs.to_owned())
        };
        let (field_names, reference_field_names) = self.fields.iter().map(both).unzip();
        let (components, reference_components) = self.components.iter().map(both).unzip();
        let mut dropped_field_names = self.ignored.clone();
        let mut steps_by_order = self.steps_by_order;
        for (own, other) in [(sides[0], sides[1]), (sides[1], sides[0])] {
            for name in own.copies().filter(|name| self.fields.is_empty() && !other.has(name)) {
                print::note(&format!("{name} is a copy for viewers, and is not compared"));
                dropped_field_names.push(name.to_owned());
            }
            if own.is_timeless(other) && other.steps().map(|step| step.index).all_equal() {
                if other.steps().any(|step| step.time != 0.0) {
                    print::note(
                        "one file gives no time, so it is compared with the other's only step",
                    );
                }
                steps_by_order = true;
            }
        }
        v1::Pairing {
            field_names,
            reference_field_names,
            dropped_field_names,
            components,
            reference_components,
            steps: None,
            steps_by_order,
            same_mesh: self.same_mesh,
        }
    }

    /// Whether a warning says that values which are to be compared were not read.
    fn is_unread(&self, warning: &v1::Warning) -> bool {
        let is_about = |name: &str| warning.message.contains(&format!("{name}\""));
        let is_chosen = self.fields.is_empty()
            || self.fields.iter().flat_map(|own| own.split('=')).any(is_about);
        UNREAD.contains(&warning.code.as_str())
            && is_chosen
            && !self.ignored.iter().any(|name| is_about(name))
    }

    fn report(&self, answer: &v1::CompareResponse) -> Result<()> {
        if self.format.json {
            return print::json(&schema::json(&schema::dynamic("CompareResponse", answer)?)?);
        }
        let differing = answer.differences.iter().filter(|own| own.differing > 0).collect_vec();
        if !differing.is_empty() {
            let heading = ["FIELD", "COMPONENT", "DIFFERING", "LARGEST", "RELATIVE RMS", "WORST"];
            print::table(
                std::iter::once(heading.map(String::from)).chain(differing.into_iter().map(row)),
            )?;
        }
        answer.unmatched.iter().try_for_each(|text| print::line(text))?;
        let (source, reference) = (self.source.display(), self.reference.display());
        let count: u64 = answer.differences.iter().map(|own| own.count).sum();
        let largest = answer.differences.iter().map(|own| own.largest).fold(0.0, f64::max);
        print::line(&match (answer.agree, count) {
            (false, _) => format!("{source} differs from the reference, {reference}"),
            (true, 0) => {
                format!("{source} and {reference} hold the same nodes and cells, and no field")
            }
            (true, _) => format!(
                "{source} agrees with {reference}: {count} values, at most {largest:.3e} apart"
            ),
        })
    }
}

impl Side {
    fn has(&self, name: &str) -> bool {
        self.contents.fields.iter().any(|field| field.name == name)
    }

    fn steps(&self) -> impl Iterator<Item = &v1::FileStep> {
        self.contents.fields.iter().flat_map(|field| &field.steps)
    }

    /// The arrays that an export to VTU adds beside a displacement, to warp by.
    fn copies(&self) -> impl Iterator<Item = &str> {
        let is_vtk = matches!(self.contents.format(), v1::FileFormat::Vtu | v1::FileFormat::Pvd);
        let is_copy = move |field: &&v1::FileField| {
            let original = field.name.strip_suffix("_vector");
            is_vtk
                && field.components == ["DX", "DY", "DZ"]
                && original.is_some_and(|name| self.has(name))
        };
        self.contents.fields.iter().filter(is_copy).map(|field| field.name.as_str())
    }

    /// Whether it has one step, whose time of 0 may only stand for none.
    fn is_timeless(&self, other: &Self) -> bool {
        let format = self.contents.format();
        let may_lack_time = |step: &v1::FileStep| match format {
            v1::FileFormat::Med => {
                step.numbers.is_some_and(|own| own.time_step == -1 && own.iteration == -1)
            }
            v1::FileFormat::Vtu => other.contents.format() != format,
            _ => false,
        };
        self.steps().next().is_some()
            && self.steps().all(|step| step.time == 0.0 && may_lack_time(step))
    }
}

fn row(found: &v1::ComponentDifference) -> [String; 6] {
    let worst = found.worst.clone().unwrap_or_default();
    let (place, step) = (worst.place.unwrap_or_default(), worst.step.unwrap_or_default());
    let v1::Xyz { x, y, z } = place.position.unwrap_or_default();
    let number = |real: f64, imaginary: Option<f64>| match imaginary {
        Some(imaginary) => format!("{real:?}{imaginary:+?}i"),
        None => format!("{real:?}"),
    };
    let when = match step.instant {
        Some(instant) => format!("instant {instant}"),
        None if !worst.load_case.is_empty() => format!("load case {}", worst.load_case),
        None => format!("index {}", step.index),
    };
    let owner = if worst.on_reference_mesh { "the reference's " } else { "" };
    [
        found.field_name.clone(),
        found.component.clone(),
        format!("{} of {}", found.differing, found.count),
        format!("{:.3e}", found.largest),
        found.relative.map_or("-".to_owned(), |ratio| format!("{ratio:.3e}")),
        format!(
            "{} for {} at {owner}{} ({:?}, {:?}, {:?}), {when}",
            number(place.value, worst.imaginary),
            number(worst.reference_value, worst.reference_imaginary),
            place.entity_name,
            x as f32,
            y as f32,
            z as f32
        ),
    ]
}
