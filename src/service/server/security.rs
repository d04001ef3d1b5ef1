//! The settings that say who may connect, checked before anything listens.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use http::{HeaderValue, Uri};

use super::Address;
use super::tls::Tls;
use crate::service::access::Tokens;

pub struct Security {
    /// The certificate chain and its key.
    pub identity: Option<(PathBuf, PathBuf)>,
    pub client_ca: Option<PathBuf>,
    pub tokens: Option<PathBuf>,
    pub allowed_origins: Vec<HeaderValue>,
    pub allow_insecure: bool,
    /// Under which files are opened in place.
    pub read_folders: Vec<PathBuf>,
    pub write_folders: Vec<PathBuf>,
}

impl Security {
    pub(super) fn check_exposure(&self, address: &Address) -> Result<()> {
        let mut missing = Vec::new();
        if self.identity.is_none() {
            missing.push("TLS (--tls-cert and --tls-key)");
        }
        if self.tokens.is_none() && self.client_ca.is_none() {
            missing.push("a check of its clients (--tokens or --tls-client-ca)");
        }
        if address.is_local() || missing.is_empty() {
            return Ok(());
        }
        let missing = missing.join(" and ");
        if !self.allow_insecure {
            bail!(
                "{address} is open to other machines, so the server needs {missing}. \
                 If the network protects it, say --allow-insecure"
            );
        }
        tracing::warn!("{address} is open to other machines without {missing}");
        Ok(())
    }

    pub(super) fn read_tokens(&self) -> Result<Option<Tokens>> {
        let Some(path) = &self.tokens else { return Ok(None) };
        let text = read("--tokens", path)?;
        Ok(Some(Tokens::parse(&text).with_context(|| format!("--tokens {}", path.display()))?))
    }

    pub(super) fn read_tls(&self) -> Result<Option<Tls>> {
        let Some((certificate, key)) = &self.identity else { return Ok(None) };
        let (chain, key) = (read("--tls-cert", certificate)?, read("--tls-key", key)?);
        let client_ca = self.client_ca.as_ref().map(|path| read("--tls-client-ca", path));
        Tls::new(&chain, &key, client_ca.transpose()?.as_deref()).map(Some).context(
            "cannot set up TLS: --tls-cert, --tls-key and --tls-client-ca must be PEM files, \
             and the key must be the certificate's",
        )
    }
}

/// The message leaves the path out: a secret given in place of its file's path would show.
fn read(flag: &str, path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read the file that {flag} names"))
}

/// Spells an origin as browsers send it.
pub fn parse_origin(text: &str) -> Result<HeaderValue, String> {
    let origin = text.trim().trim_end_matches('/').to_ascii_lowercase();
    let uri = origin.parse::<Uri>().ok().filter(|uri| {
        uri.scheme().is_some() && uri.path() == "/" && !origin.contains(['*', '?', '#', '@'])
    });
    let expected = "expected an origin such as https://gui.example.com, with no path or wildcard";
    let implied_port = match uri.ok_or(expected)?.scheme_str() {
        Some("http") => ":80",
        Some("https") => ":443",
        _ => "",
    };
    let origin = origin.strip_suffix(implied_port).unwrap_or(&origin);
    HeaderValue::from_str(origin).map_err(|_| expected.to_owned())
}
