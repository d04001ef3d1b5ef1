//! The flags that say where concepts are kept, and in how much memory.

use std::path::PathBuf;

use bytesize::ByteSize;
use clap::Args;
use clap::builder::NonEmptyStringValueParser;

use crate::service::server::{S3Options, StoreOptions};

#[derive(Args)]
pub struct StorageFlags {
    /// Keep workspaces in this folder, or in s3://BUCKET/PREFIX [default: keep nothing]
    #[arg(long, env = "FIELDWRIGHT_DATA", value_name = "LOCATION")]
    #[arg(value_parser = NonEmptyStringValueParser::new())]
    data: Option<String>,
    #[command(flatten)]
    s3: S3Flags,
    /// The memory budget [default: three quarters of the cgroup's limit or of the machine's]
    #[arg(long, env = "FIELDWRIGHT_MEMORY", value_name = "SIZE")]
    memory: Option<ByteSize>,
    /// How many requests may wait for memory
    #[arg(long, env = "FIELDWRIGHT_QUEUE_LENGTH", value_name = "N")]
    #[arg(default_value_t = StoreOptions::default().queue_length)]
    queue_length: usize,
    /// How long each may wait
    #[arg(long, env = "FIELDWRIGHT_QUEUE_WAIT", value_name = "TIME")]
    #[arg(default_value_t = StoreOptions::default().queue_wait.into())]
    queue_wait: humantime::Duration,
    /// How long garbage stays in the data location. All replicas must have the same
    #[arg(long, env = "FIELDWRIGHT_GRACE", value_name = "TIME")]
    #[arg(default_value_t = StoreOptions::default().grace.into())]
    grace: humantime::Duration,
    /// Versions kept of each name, in a workspace that has no setting of its own
    #[arg(long, env = "FIELDWRIGHT_VERSIONS_KEPT", value_name = "N")]
    #[arg(default_value_t = StoreOptions::default().versions_kept)]
    versions_kept: u32,
    /// Request ids remembered in each workspace
    #[arg(long, env = "FIELDWRIGHT_REQUEST_IDS_KEPT", value_name = "N")]
    #[arg(default_value_t = StoreOptions::default().request_ids_kept)]
    request_ids_kept: usize,
    /// The age at which request ids and tombstones expire
    #[arg(long, env = "FIELDWRIGHT_REQUEST_ID_AGE", value_name = "TIME")]
    #[arg(default_value_t = StoreOptions::default().request_id_age.into())]
    request_id_age: humantime::Duration,
}

impl From<StorageFlags> for StoreOptions {
    fn from(flags: StorageFlags) -> Self {
        Self {
            data: flags.data,
            s3: flags.s3.into(),
            memory: flags.memory.map(|size| size.as_u64()),
            spills: false,
            queue_length: flags.queue_length,
            queue_wait: flags.queue_wait.into(),
            grace: flags.grace.into(),
            versions_kept: flags.versions_kept,
            request_ids_kept: flags.request_ids_kept,
            request_id_age: flags.request_id_age.into(),
        }
    }
}

#[derive(Args)]
pub struct S3Flags {
    /// The object store, such as https://s3.eu-west-3.amazonaws.com
    #[arg(long, env = "FIELDWRIGHT_S3_ENDPOINT", value_name = "URL", hide_env_values = true)]
    s3_endpoint: Option<String>,
    /// The bucket's region
    #[arg(long, env = "FIELDWRIGHT_S3_REGION", value_name = "REGION")]
    s3_region: Option<String>,
    /// The access key's id
    #[arg(long, env = "FIELDWRIGHT_S3_ACCESS_KEY_ID", value_name = "ID", hide_env_values = true)]
    s3_access_key_id: Option<String>,
    /// Its secret. Prefer the variable: other users can see a command line
    #[arg(long, env = "FIELDWRIGHT_S3_SECRET_ACCESS_KEY", value_name = "SECRET")]
    #[arg(hide_env_values = true, allow_hyphen_values = true)]
    s3_secret_access_key: Option<String>,
    /// For temporary credentials
    #[arg(long, env = "FIELDWRIGHT_S3_SESSION_TOKEN", value_name = "SECRET")]
    #[arg(hide_env_values = true, allow_hyphen_values = true)]
    s3_session_token: Option<String>,
    /// Take the keys from this AWS credentials file, and again whenever it changes
    #[arg(long, env = "FIELDWRIGHT_S3_CREDENTIALS_FILE", value_name = "FILE")]
    #[arg(hide_env_values = true)]
    s3_credentials_file: Option<PathBuf>,
    /// Get temporary keys for the web identity token in this file
    #[arg(long, env = "FIELDWRIGHT_S3_WEB_IDENTITY_TOKEN_FILE", value_name = "FILE")]
    #[arg(hide_env_values = true)]
    s3_web_identity_token_file: Option<String>,
    /// The role that the web identity assumes
    #[arg(long, env = "FIELDWRIGHT_S3_ROLE_ARN", value_name = "ARN")]
    s3_role_arn: Option<String>,
    /// Where it does so, such as https://sts.eu-west-3.amazonaws.com
    #[arg(long, env = "FIELDWRIGHT_S3_STS_ENDPOINT", value_name = "URL", hide_env_values = true)]
    s3_sts_endpoint: Option<String>,
}

impl From<S3Flags> for S3Options {
    fn from(flags: S3Flags) -> Self {
        Self {
            endpoint: flags.s3_endpoint,
            region: flags.s3_region,
            access_key_id: flags.s3_access_key_id,
            secret_access_key: flags.s3_secret_access_key,
            session_token: flags.s3_session_token,
            credentials_file: flags.s3_credentials_file,
            web_identity_token_file: flags.s3_web_identity_token_file,
            role_arn: flags.s3_role_arn,
            sts_endpoint: flags.s3_sts_endpoint,
        }
    }
}
