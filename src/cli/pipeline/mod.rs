//! `fieldwright run`: a YAML list of steps, each of which is one RPC.

mod assertion;
mod check;
mod expand;
mod parameters;
mod report;
mod request;
mod scalar;
mod shorthand;
mod step;
mod yaml;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Context, Result};
use clap::Args;
use prost_reflect::DynamicMessage;
use serde_json::json;

use self::parameters::Assignment;
use self::report::{Outcome, Report};
use self::request::Files;
use self::step::{Call, PipelineStep, Setting};
use super::client::{Client, Connection, PrivateServer, Uploads};
use super::commands::decode;
use super::{Format, print};
use crate::v1;
use formats::text::Encoding;

const CHECK_FAILED: u8 = 3;

#[derive(Args)]
#[command(
    after_help = "The exit status is 3 if a check fails on a value, and 1 on other failures."
)]
pub struct Run {
    /// The YAML file. Its paths start from its own folder
    pipeline: PathBuf,
    /// Give a parameter of the pipeline this value. It may be repeated
    #[arg(long = "set", value_name = "NAME=VALUE")]
    assignments: Vec<Assignment>,
    /// Check the pipeline, and run nothing
    #[arg(long)]
    check: bool,
    /// Let steps replace names that the server already has
    #[arg(long)]
    replace: bool,
    /// That of the YAML file, such as windows-1252. A step that reads a file has its own key
    #[arg(long, value_name = "LABEL")]
    encoding: Option<Encoding>,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    connection: Connection,
}

impl Run {
    pub fn run(self) -> ExitCode {
        let mut report = Report::new(self.format.json);
        self.run_steps(&mut report).unwrap_or_else(|error| {
            report.failure(&error);
            ExitCode::FAILURE
        })
    }

    fn run_steps(&self, report: &mut Report) -> Result<ExitCode> {
        let (file, workspace) = (self.pipeline.as_path(), self.connection.workspace());
        let setting = Setting { file, workspace, replace: self.replace };
        let bytes = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
        let locate = |error| setting.locate(None, error);
        let (text, warnings) = decode(&bytes, self.encoding).map_err(locate)?;
        print::warnings(&format!("{}: ", file.display()), &warnings);
        report.early_warnings = warnings;
        let root = yaml::parse(&text).map_err(locate)?;
        let steps = expand::steps(root, &self.assignments).map_err(locate)?;

        let private = self.connection.server().is_none().then(PrivateServer::start).transpose()?;
        let client = match &private {
            Some(server) => Client::connect_to(&server.address, &self.connection)?,
            None => Client::connect(&self.connection)?,
        };
        check::check(&steps, &setting, &client)?;
        if self.check {
            match self.format.json {
                true => print::json_line(&json!({"checked_steps": steps.len()}))?,
                false => print::line(&format!("{}: no mistake found", file.display()))?,
            }
            return Ok(ExitCode::SUCCESS);
        }
        let width = steps.iter().map(|step| step.label().chars().count().min(32)).max();
        report.width = width.unwrap_or(0);
        let uploads = Uploads::new(&client);
        let mut runner =
            Runner { setting: &setting, client: &client, uploads, report, check_failed: false };
        for step in &steps {
            // The checks that follow a failed one still tell what else is wrong.
            if runner.check_failed && !step.is_check() {
                break;
            }
            runner.run(step).map_err(|error| setting.locate(Some(step), error))?;
        }
        Ok(if runner.check_failed { CHECK_FAILED.into() } else { ExitCode::SUCCESS })
    }
}

impl Files for Uploads<'_> {
    fn source(&mut self, path: &Path) -> Result<v1::FileSource> {
        Uploads::source(self, path)
    }

    fn series(&mut self, path: &Path, encoding: &str) -> Result<Vec<v1::FileSource>> {
        Uploads::series(self, path, encoding)
    }
}

struct Runner<'a> {
    setting: &'a Setting<'a>,
    client: &'a Client,
    uploads: Uploads<'a>,
    report: &'a mut Report,
    check_failed: bool,
}

impl Runner<'_> {
    fn run(&mut self, step: &PipelineStep) -> Result<()> {
        let started = Instant::now();
        let Call { method, request, destination, output, assertion, .. } =
            step.call(self.setting, &mut self.uploads)?;
        let place = self.setting.place(Some(step), None);
        let publishes = output.is_some() || method.name() == "RestoreVersion";
        let mut report = |outcome: Outcome| {
            self.report.answer(&place, started.elapsed().as_secs_f64(), &outcome)
        };
        if let Some(assertion) = assertion {
            let verdict = assertion.judge(self.client, &request)?;
            self.check_failed |= !verdict.passed;
            report(Outcome::of_check(verdict, &place))
        } else if let Some(path) = destination {
            let download = self.client.download(&method, request, &path)?;
            self.uploads.forget();
            report(Outcome::of_download(download)?)
        } else if method.is_server_streaming() {
            self.client.send(&method, &request, &mut |reply| {
                report(Outcome::of(&DynamicMessage::decode(method.output(), reply)?, publishes)?)
            })
        } else {
            report(Outcome::of(&self.client.ask(&method, request)?, publishes)?)
        }
    }
}
