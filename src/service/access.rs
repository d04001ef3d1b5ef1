//! Who may read and write which workspace.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use engine::error::{Result, refusal, refuse};

/// The right to write includes the right to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Right {
    Read,
    Write,
}

/// A token's bearer. The name is for logs and messages, and is no secret.
#[derive(Debug)]
pub struct Bearer {
    name: String,
    /// Each workspace is a name, or a prefix followed by `*`.
    rights: Vec<(Right, String)>,
}

/// The tokens that the server accepts. Only their hashes are kept, so the time that a look-up
/// takes says nothing about a token.
pub struct Tokens(HashMap<blake3::Hash, Arc<Bearer>>);

impl Tokens {
    /// Reads lines of `NAME TOKEN RIGHT...`. A message never quotes the text: on a line that is
    /// wrong, any word may be the secret.
    pub fn parse(text: &str) -> Result<Self> {
        let mut bearers = HashMap::new();
        for (line, number) in text.trim_start_matches('\u{feff}').lines().zip(1..) {
            let words: Vec<_> =
                line.split_whitespace().take_while(|word| !word.starts_with('#')).collect();
            if words.is_empty() {
                continue;
            }
            let (hash, bearer) =
                parse_line(&words).map_err(|error| error.within(format!("line {number}")))?;
            if bearers.insert(hash, Arc::new(bearer)).is_some() {
                refuse!(InvalidArgument, "line {number}: an earlier line has the same token");
            }
        }
        if bearers.is_empty() {
            refuse!(InvalidArgument, "it lists no token");
        }
        Ok(Self(bearers))
    }

    /// Takes the value of the `authorization` header.
    pub fn bearer(&self, authorization: Option<&[u8]>) -> Result<Arc<Bearer>> {
        let token = (authorization.and_then(|value| value.split_at_checked("bearer ".len())))
            .filter(|(scheme, _)| scheme.eq_ignore_ascii_case(b"bearer "));
        let Some((_, token)) = token else {
            refuse!(Unauthenticated, "this server needs a token (authorization: Bearer TOKEN)");
        };
        let bearer = self.0.get(&blake3::hash(token.trim_ascii())).cloned();
        bearer.ok_or_else(|| refusal!(Unauthenticated, "this server does not know the token"))
    }
}

fn parse_line(words: &[&str]) -> Result<(blake3::Hash, Bearer)> {
    let [name, token, _, ..] = words else {
        refuse!(InvalidArgument, "expected a name, a token and rights such as write:study");
    };
    if !token.bytes().all(|byte| byte.is_ascii_graphic()) {
        refuse!(InvalidArgument, "a token must be printable ASCII");
    }
    if parse_right(token).is_some() {
        refuse!(InvalidArgument, "the second word is a right, where the token must be");
    }
    let rights = words.iter().zip(1..).skip(2).map(|(word, position)| {
        parse_right(word).ok_or_else(|| {
            refusal!(
                InvalidArgument,
                "word {position} is not read:WORKSPACE or write:WORKSPACE (a * may only come last)"
            )
        })
    });
    let bearer = Bearer { name: (*name).to_owned(), rights: rights.collect::<Result<_>>()? };
    Ok((blake3::hash(token.as_bytes()), bearer))
}

fn parse_right(word: &str) -> Option<(Right, String)> {
    let (right, workspace) = word.split_once(':')?;
    let prefix = workspace.strip_suffix('*').unwrap_or(workspace);
    let valid = !workspace.is_empty() && !prefix.contains('*');
    Some((right.parse().ok().filter(|_| valid)?, workspace.to_owned()))
}

/// The rights of a request's sender.
#[derive(Clone, Debug)]
pub struct Caller {
    /// None on a server without tokens, where anyone who can connect may do anything.
    bearer: Option<Arc<Bearer>>,
    first_checked: Arc<OnceLock<String>>,
}

impl Caller {
    pub fn new(bearer: Option<Arc<Bearer>>) -> Self {
        Self { bearer, first_checked: Arc::default() }
    }

    /// A request that has not been through the gate has no rights at all.
    pub fn of(extensions: &tonic::Extensions) -> Result<Self> {
        let caller = extensions.get::<Self>().cloned();
        caller.ok_or_else(|| refusal!(Internal, "the request's sender was not identified"))
    }

    pub fn may(&self, right: Right, workspace: &str) -> bool {
        let covers = |pattern: &str| match pattern.strip_suffix('*') {
            Some(prefix) => workspace.starts_with(prefix),
            None => workspace == pattern,
        };
        self.bearer.as_ref().is_none_or(|bearer| {
            bearer.rights.iter().any(|(held, pattern)| *held >= right && covers(pattern))
        })
    }

    pub fn check(&self, right: Right, workspace: &str) -> Result<()> {
        /// Keeps an absurd name out of the log.
        const LONGEST_SHOWN: usize = 256;
        let shown = &workspace[..workspace.floor_char_boundary(LONGEST_SHOWN)];
        self.first_checked.get_or_init(|| shown.to_owned());
        if !self.may(right, workspace) {
            let name = self.name().unwrap_or_default();
            refuse!(PermissionDenied, "the token of {name:?} may not {right} workspace {shown:?}");
        }
        Ok(())
    }

    pub fn name(&self) -> Option<&str> {
        self.bearer.as_ref().map(|bearer| bearer.name.as_str())
    }

    /// The request's own workspace, which is the first that it is checked for.
    pub fn workspace(&self) -> Option<&str> {
        self.first_checked.get().map(String::as_str)
    }
}
