//! The settings of a store.

use std::fmt;
use std::time::Duration;

use engine::error::{Result, refuse};

#[derive(Clone, Debug)]
pub struct StoreOptions {
    /// A folder, or `s3://bucket/prefix`. Without it, every workspace is scratch.
    pub data: Option<String>,
    pub s3: S3Options,
    /// Bytes. By default, three quarters of the cgroup's limit or of the machine's memory.
    pub memory: Option<u64>,
    /// Whether the fields of scratch results go to temporary files when memory runs short.
    pub spills: bool,
    /// How many requests may wait for memory.
    pub queue_length: usize,
    /// How long each may wait.
    pub queue_wait: Duration,
    /// How long garbage stays in the bucket. All replicas must have the same.
    pub grace: Duration,
    /// For a workspace that has no setting of its own.
    pub versions_kept: u32,
    /// In each workspace.
    pub request_ids_kept: usize,
    /// The age at which request ids and tombstones expire.
    pub request_id_age: Duration,
}

#[derive(Clone, Default)]
pub struct S3Options {
    pub endpoint: Option<String>,
    pub region: Option<String>,
    pub access_key_id: Option<String>,
    pub secret_access_key: Option<String>,
    pub session_token: Option<String>,
    pub credentials_file: Option<std::path::PathBuf>,
    pub web_identity_token_file: Option<String>,
    pub role_arn: Option<String>,
    pub sts_endpoint: Option<String>,
}

impl Default for StoreOptions {
    fn default() -> Self {
        Self {
            data: None,
            s3: S3Options::default(),
            memory: None,
            spills: false,
            queue_length: 64,
            queue_wait: Duration::from_secs(60),
            grace: Duration::from_secs(3600),
            versions_kept: 10,
            request_ids_kept: 10_000,
            request_id_age: Duration::from_secs(7 * 24 * 3600),
        }
    }
}

impl StoreOptions {
    pub(super) fn check(&self) -> Result<()> {
        if self.memory.is_some_and(|bytes| bytes < 16 << 20) {
            refuse!(InvalidArgument, "--memory must be at least 16 MiB");
        }
        if self.grace < Duration::from_secs(2) {
            refuse!(InvalidArgument, "--grace must be at least 2 seconds");
        }
        if self.versions_kept == 0 {
            refuse!(InvalidArgument, "--versions-kept must be at least 1");
        }
        if self.request_ids_kept == 0 || self.request_id_age.is_zero() {
            refuse!(InvalidArgument, "--request-ids-kept and --request-id-age must be above 0");
        }
        Ok(())
    }

    pub(super) fn memory_bytes(&self) -> u64 {
        /// For a system that tells nothing of its memory.
        const ASSUMED: u64 = 8 << 30;
        let available = || cgroup_limits().chain(physical_memory()).min().unwrap_or(ASSUMED);
        self.memory.unwrap_or_else(|| available() / 4 * 3)
    }
}

impl fmt::Debug for S3Options {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("S3Options").field("region", &self.region).finish_non_exhaustive()
    }
}

/// The limits of this process's cgroup and of those above it, in either version of cgroups.
fn cgroup_limits() -> impl Iterator<Item = u64> {
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let mut files = Vec::new();
    for line in groups.lines() {
        let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => continue,
        };
        let above = std::path::Path::new(group).ancestors();
        files.extend(above.map(|group| format!("{root}{}/{file}", group.display())));
    }
    files.into_iter().filter_map(|file| std::fs::read_to_string(file).ok()?.trim().parse().ok())
}

fn physical_memory() -> Option<u64> {
    let figures = std::fs::read_to_string("/proc/meminfo").ok()?;
    let total = figures.lines().find_map(|line| line.strip_prefix("MemTotal:"))?;
    Some(total.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
