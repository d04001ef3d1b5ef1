//! `fieldwright check`: verifies every file of a store, and repairs it.
//!
//! A check and a repair make the same survey. A repair then carries out what the survey planned,
//! in an order that lets it be cut short and run again.

mod logs;
mod objects;
mod versions;

use std::sync::Arc;

use bytes::Bytes;
use serde::Serialize;

use self::logs::Salvage;
use self::objects::Objects;
use super::bucket::Bucket;
use super::object::{Links, seal_json, sound_json, unseal};
use super::presence::{HEARTBEAT, Presence, Role};
use super::start::{FORMAT_FILE, format_marker};
use super::{Archive, Log};
use crate::store::{Budget, Shared, StoreOptions};
use engine::error::{Result, refuse};

#[derive(Default, Serialize)]
pub struct Report {
    /// How many files were read.
    pub files: u64,
    pub damaged: Vec<Damaged>,
    /// What a repair cannot keep.
    pub lost: Vec<Lost>,
    pub repaired: bool,
    /// Whether a server was running, which only a check that does not repair allows.
    pub in_use: bool,
}

#[derive(Serialize)]
pub struct Damaged {
    pub path: String,
    /// An object belongs to none.
    pub workspace: Option<String>,
    pub problem: String,
}

#[derive(Serialize)]
pub struct Lost {
    pub workspace: String,
    /// They are not known for a damaged file of a log.
    pub name: Option<String>,
    pub version: Option<u64>,
    pub what: String,
}

pub async fn check(location: &str, options: StoreOptions, repair: bool) -> Result<Report> {
    let bucket = Bucket::open(location, &options.s3)?;
    let marker = bucket.read_marker().await?;
    if marker.is_none() && bucket.list(super::log_files::LOGS).await?.is_empty() {
        refuse!(InvalidArgument, "there is no store at {location}");
    }
    let in_use = !repair && Presence::of_anyone(&bucket).await?;
    let presence = if repair { Some(Presence::enter(&bucket, Role::Repair).await?) } else { None };
    let budget = Arc::new(Budget::new(&options));
    let archive = Archive::new(bucket, presence, &options, budget.clone());
    let (heads, watchers) = Default::default();
    let shared =
        Shared { options, budget, heads, watchers, archive: Some(archive.clone()), spill: None };
    let survey = Survey {
        archive: archive.clone(),
        shared,
        report: Report { in_use, ..Report::default() },
        rewritten: Vec::new(),
        discarded: Vec::new(),
    };
    let heartbeat = async {
        loop {
            tokio::time::sleep(HEARTBEAT).await;
            archive.show_presence().await?;
        }
    };
    let outcome = tokio::select! {
        outcome = survey.run(marker, repair) => outcome,
        failure = heartbeat => failure,
    };
    archive.leave().await;
    outcome
}

struct Survey {
    archive: Arc<Archive>,
    shared: Shared,
    report: Report,
    /// The small files that a repair writes anew, with their content.
    rewritten: Vec<(String, Bytes)>,
    /// Those that it deletes once nothing needs them.
    discarded: Vec<String>,
}

impl Survey {
    async fn run(mut self, marker: Option<Bytes>, repair: bool) -> Result<Report> {
        let archive = self.archive.clone();
        let mut salvages = self.read_logs().await?;
        self.read_holds().await?;
        let infos = salvages.iter().flat_map(|salvage| salvage.state.infos());
        let roots = infos.filter_map(|info| info.object).collect();
        let objects = Arc::new(Objects::verify(&archive, roots, &mut self.report).await?);
        self.report.files += 1;
        if marker != Some(format_marker()) {
            self.found(FORMAT_FILE, None, "it does not give the format; nothing is lost");
            self.rewritten.push((FORMAT_FILE.to_owned(), format_marker()));
        }
        if repair {
            objects.mend(&archive).await?;
        }
        for salvage in &mut salvages {
            self.drop_lost_versions(salvage, &objects, repair).await?;
        }
        if repair {
            self.repair(salvages).await?;
        }
        Ok(self.report)
    }

    async fn repair(&mut self, salvages: Vec<Salvage>) -> Result<()> {
        for salvage in salvages.into_iter().filter(|salvage| salvage.has_losses) {
            Log::at(salvage.key, self.archive.clone()).restart_from(salvage.state).await?;
        }
        let bucket = &self.archive.bucket;
        bucket.delete(std::mem::take(&mut self.discarded)).await?;
        for (path, bytes) in self.rewritten.drain(..) {
            bucket.put(&path, bytes).await?;
        }
        self.report.repaired = !self.report.damaged.is_empty();
        Ok(())
    }

    async fn read_holds(&mut self) -> Result<()> {
        for file in self.archive.hold_files().await? {
            let Some(bytes) = self.archive.bucket.get(&file.path).await? else { continue };
            if unseal::<Links>(&file.path, &bytes).is_ok() {
                self.verify_copies(&file.path, None, &bytes);
            } else {
                self.discard(&file.path, None, "it cannot be read; nothing is lost");
            }
        }
        Ok(())
    }

    /// For a sealed file that can be read.
    fn verify_copies(&mut self, path: &str, workspace: Option<&str>, bytes: &[u8]) {
        self.report.files += 1;
        if let Some(whole) = sound_json(bytes).map(seal_json).filter(|whole| whole != bytes) {
            self.found(path, workspace, "one of its two copies is damaged; nothing is lost");
            self.rewritten.push((path.to_owned(), whole));
        }
    }

    /// For a sealed file that cannot.
    fn discard(&mut self, path: &str, workspace: Option<&str>, problem: &str) {
        self.report.files += 1;
        self.found(path, workspace, problem);
        self.discarded.push(path.to_owned());
    }

    fn found(&mut self, path: &str, workspace: Option<&str>, problem: &str) {
        self.report.damaged.push(Damaged {
            path: path.to_owned(),
            workspace: workspace.map(str::to_owned),
            problem: problem.to_owned(),
        });
    }
}
