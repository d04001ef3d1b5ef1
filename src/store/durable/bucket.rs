//! The few things that the store asks of a folder or of an S3 bucket.

use std::io::{ErrorKind, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use bytes::Bytes;
use futures::{StreamExt, TryStreamExt};
use object_store::aws::AmazonS3Builder;
use object_store::local::LocalFileSystem;
use object_store::path::Path;
use object_store::prefix::PrefixStore;
use object_store::{
    ClientOptions, GetResultPayload, ObjectStore, ObjectStoreExt, PutMode, RetryConfig,
};
use serde::Deserialize;

use crate::store::S3Options;
use engine::error::{Error, Result, refusal, refuse};

const FORMAT: u64 = 1;
const FORMAT_FILE: &str = "fieldwright.json";
/// Columns leave this much of a disk free, so that names can still be deleted and swept.
const DISK_RESERVE: u64 = 2 << 20;

pub struct Bucket {
    store: Arc<dyn ObjectStore>,
    pub folder: Option<PathBuf>,
    pub bytes_written: AtomicU64,
    pub bytes_read: AtomicU64,
    pub objects_swept: AtomicU64,
}

pub struct Listed {
    pub path: String,
    /// Milliseconds since 1970, by the bucket's clock.
    pub written: u64,
}

impl Listed {
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }
}

impl Bucket {
    /// Refuses a store of a newer format before it writes anything.
    pub async fn open(location: &str, s3: &S3Options) -> Result<Self> {
        let (store, folder) = match location.split_once("://") {
            None => open_folder(location)?,
            Some(("s3", place)) => (open_s3(place, s3)?, None),
            Some(_) => refuse!(InvalidArgument, "--data is a folder or s3://bucket/prefix"),
        };
        let (bytes_written, bytes_read, objects_swept) = Default::default();
        let bucket = Self { store, folder, bytes_written, bytes_read, objects_swept };
        let marker = Bytes::from(format!("{{\"format\": {FORMAT}}}\n"));
        if bucket.get(FORMAT_FILE).await?.is_none() {
            bucket.create(FORMAT_FILE, marker.clone()).await?;
        }
        bucket.check_format().await?;
        match bucket.create(FORMAT_FILE, marker).await {
            Ok(true) => refuse!(
                FailedPrecondition,
                "{location} does not honour conditional writes (If-None-Match): it overwrote an \
                 object that exists. Replicas and retries would lose updates there."
            ),
            // A full disk can still be read and emptied.
            Err(error) if error.reason != engine::error::Reason::ResourceExhausted => Err(error),
            _ => Ok(bucket),
        }
    }

    pub async fn check_format(&self) -> Result<()> {
        #[derive(Deserialize)]
        struct Marker {
            format: u64,
        }
        let marker = self.get(FORMAT_FILE).await?.unwrap_or_default();
        match serde_json::from_slice(&marker) {
            Ok(Marker { format: FORMAT }) => Ok(()),
            Ok(Marker { format }) => refuse!(
                FailedPrecondition,
                "the store has format {format}, and this version of fieldwright knows format \
                 {FORMAT}. It is left untouched: open it with a newer version."
            ),
            Err(_) => refuse!(DataLoss, "the store's {FORMAT_FILE} is missing or damaged"),
        }
    }

    pub async fn get(&self, path: &str) -> Result<Option<Bytes>> {
        let read = async { self.store.get(&Path::from(path)).await?.bytes().await };
        let bytes = found(read.await)?;
        self.bytes_read.fetch_add(bytes.as_ref().map_or(0, Bytes::len) as u64, Relaxed);
        Ok(bytes)
    }

    /// Fills `room` with no copy in between, and says whether there is an object of that size.
    /// It blocks on a folder's file.
    pub async fn get_into(&self, path: &str, mut room: &mut [u8]) -> Result<bool> {
        let object = found(self.store.get(&Path::from(path)).await)?;
        let Some(object) = object.filter(|object| object.meta.size == room.len() as u64) else {
            return Ok(false);
        };
        self.bytes_read.fetch_add(object.meta.size, Relaxed);
        match object.payload {
            GetResultPayload::File(mut file, _) => Ok(file.read_exact(room).is_ok()),
            GetResultPayload::Stream(mut pieces) => {
                while let Some(piece) = pieces.try_next().await.map_err(failure)? {
                    let Some(part) = room.split_off_mut(..piece.len()) else { return Ok(false) };
                    part.copy_from_slice(&piece);
                }
                Ok(room.is_empty())
            }
        }
    }

    pub async fn put(&self, path: &str, bytes: Bytes) -> Result<()> {
        self.write(path, bytes, PutMode::Overwrite).await.map_err(failure)
    }

    /// Writes only if there is no such object, and says whether it did.
    pub async fn create(&self, path: &str, bytes: Bytes) -> Result<bool> {
        match self.write(path, bytes, PutMode::Create).await {
            Ok(()) => Ok(true),
            Err(object_store::Error::AlreadyExists { .. }) => Ok(false),
            Err(error) => Err(failure(error)),
        }
    }

    async fn write(&self, path: &str, bytes: Bytes, mode: PutMode) -> object_store::Result<()> {
        let length = bytes.len() as u64;
        self.store.put_opts(&Path::from(path), bytes.into(), mode.into()).await?;
        self.bytes_written.fetch_add(length, Relaxed);
        Ok(())
    }

    /// Everything under a folder, at any depth, in order of path.
    pub async fn list(&self, folder: &str) -> Result<Vec<Listed>> {
        let listed = self.store.list(Some(&Path::from(folder))).map_ok(|object| Listed {
            path: object.location.into(),
            written: object.last_modified.timestamp_millis().max(0) as u64,
        });
        let mut listed: Vec<Listed> = listed.try_collect().await.map_err(failure)?;
        listed.sort_unstable_by(|a, b| a.path.cmp(&b.path));
        Ok(listed)
    }

    pub async fn delete(&self, paths: Vec<String>) -> Result<()> {
        let paths = futures::stream::iter(paths).map(|path| Ok(Path::from(path)));
        let mut outcomes = self.store.delete_stream(paths.boxed());
        while let Some(outcome) = outcomes.next().await {
            self.objects_swept.fetch_add(found(outcome)?.is_some().into(), Relaxed);
        }
        Ok(())
    }

    /// Refuses columns that would fill a folder's disk.
    pub fn check_room(&self, bytes: u64) -> Result<()> {
        let disk = self.folder.as_ref().and_then(|folder| rustix::fs::statvfs(folder).ok());
        let free = disk
            .filter(|disk| disk.f_blocks > 0)
            .map(|disk| disk.f_bavail.saturating_mul(disk.f_frsize));
        if let Some(free) = free.filter(|&free| free < bytes.saturating_add(DISK_RESERVE)) {
            let (free, bytes) = (bytesize::ByteSize(free), bytesize::ByteSize(bytes));
            refuse!(
                ResourceExhausted,
                "the server's disk is full: {free} are free, and the request needs {bytes} more"
            );
        }
        Ok(())
    }
}

fn open_folder(location: &str) -> Result<(Arc<dyn ObjectStore>, Option<PathBuf>)> {
    let unusable =
        |cause: &dyn std::fmt::Display| refusal!(InvalidArgument, "--data {location:?}: {cause}");
    std::fs::create_dir_all(location).map_err(|cause| unusable(&cause))?;
    let folder = std::fs::canonicalize(location).map_err(|cause| unusable(&cause))?;
    // A new folder's own name must survive a power cut too. Not every parent can be opened.
    for parent in folder.ancestors().skip(1) {
        let _ = std::fs::File::open(parent).and_then(|parent| parent.sync_all());
    }
    let store = LocalFileSystem::new_with_prefix(&folder).map_err(|cause| unusable(&cause))?;
    Ok((Arc::new(store.with_fsync(true)), Some(folder)))
}

fn open_s3(place: &str, s3: &S3Options) -> Result<Arc<dyn ObjectStore>> {
    // Without them the library would look for a cloud's metadata service.
    let (Some(endpoint), Some(key), Some(secret)) =
        (&s3.endpoint, &s3.access_key_id, &s3.secret_access_key)
    else {
        refuse!(
            InvalidArgument,
            "--data s3:// needs --s3-endpoint, --s3-access-key-id and --s3-secret-access-key"
        );
    };
    let uri = endpoint.parse::<http::Uri>().ok();
    if !uri.is_some_and(|uri| {
        matches!(uri.scheme_str(), Some("http" | "https")) && uri.host().is_some()
    }) {
        refuse!(
            InvalidArgument,
            "--s3-endpoint must be a URL that starts with https:// or http://"
        );
    }
    let (bucket, prefix) = place.split_once('/').unwrap_or((place, ""));
    let allowed = |letter: char| letter.is_ascii_alphanumeric() || "-._".contains(letter);
    if bucket.is_empty() || !bucket.chars().all(allowed) {
        refuse!(InvalidArgument, "--data s3://{place} does not start with the name of a bucket");
    }
    let client = (ClientOptions::new().with_allow_http(true))
        .with_connect_timeout(Duration::from_secs(5))
        .with_timeout(Duration::from_secs(30));
    // A request fails soon, as UNAVAILABLE, and its sender decides how long to go on trying.
    let retry = RetryConfig {
        max_retries: 3,
        retry_timeout: Duration::from_secs(10),
        ..Default::default()
    };
    let mut builder = (AmazonS3Builder::new().with_bucket_name(bucket).with_endpoint(endpoint))
        .with_region(s3.region.as_deref().unwrap_or("us-east-1"))
        .with_access_key_id(key)
        .with_secret_access_key(secret)
        .with_client_options(client)
        .with_retry(retry);
    if let Some(token) = &s3.session_token {
        builder = builder.with_token(token);
    }
    let store = builder.build().map_err(|cause| refusal!(InvalidArgument, "--data: {cause}"))?;
    Ok(Arc::new(PrefixStore::new(store, prefix)))
}

fn found<T>(outcome: object_store::Result<T>) -> Result<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(object_store::Error::NotFound { .. }) => Ok(None),
        Err(error) => Err(failure(error)),
    }
}

fn failure(error: object_store::Error) -> Error {
    use ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    let first: &dyn std::error::Error = &error;
    let mut causes = std::iter::successors(Some(first), |cause| cause.source());
    let system = causes.find_map(|cause| cause.downcast_ref::<std::io::Error>());
    if let Some(full) =
        system.filter(|cause| matches!(cause.kind(), StorageFull | QuotaExceeded | FileTooLarge))
    {
        return refusal!(ResourceExhausted, "the server's disk is full: {full}");
    }
    // A bucket's refusal can quote the signed request, with its session token.
    let text = error.to_string();
    let (head, body) = text.split_once('<').unwrap_or((&text, ""));
    let code = body.split_once("Code>").and_then(|(_, rest)| rest.split('<').next());
    refusal!(Unavailable, "the data location fails: {head}{}", code.unwrap_or_default())
}
