//! `fieldwright decode`: lets `fieldwright-aster` read its own files as the server reads a mesh.

use std::io::{self, Read};

use anyhow::{Context, Result};
use clap::Args;
use serde_json::json;

use crate::cli::print;
use crate::v1;
use engine::context::Standalone;
use formats::text::{Decoder, Encoding};

#[derive(Args)]
pub struct Decode {
    /// Such as utf-8 or windows-1252 [default: guessed]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
}

impl Decode {
    pub fn run(self) -> Result<()> {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
        let encoding = self.encoding.as_deref().map(str::parse).transpose()?;
        let (text, warnings) = decode(&bytes, encoding)?;
        let pairs: Vec<_> = warnings.iter().map(|it| [&it.code, &it.message]).collect();
        print::json_line(&json!({"text": text, "warnings": pairs}))
    }
}

/// The text of a file that the command line reads itself.
pub fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Result<(String, Vec<v1::Warning>)> {
    let context = Standalone::default();
    let text = Decoder::new(&context, "", encoding).text(bytes)?.into_owned();
    let warnings = context.warnings.into_inner().into_iter();
    let warnings =
        warnings.map(|it| v1::Warning { code: it.code.to_string(), message: it.message });
    Ok((text, warnings.collect()))
}
