//! Compiles `proto/` with no system `protoc`, and derives from it the code that every RPC shares.

mod routes;
mod walk;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use prost::Message;

const PACKAGE: &str = "fieldwright.v1";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=proto");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut protos: Vec<PathBuf> = fs::read_dir("proto/fieldwright/v1")?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<_>>()?;
    protos.retain(|path| path.extension().is_some_and(|extension| extension == "proto"));
    protos.sort();
    let set = protox::compile(&protos, ["proto"]).map_err(|error| format!("{error:?}"))?;

    // `compile_fds` does not write the descriptor set, which reflection and pipelines need.
    fs::write(out.join("descriptors.bin"), set.encode_to_vec())?;
    let files: Vec<_> = set.file.iter().filter(|file| file.package() == PACKAGE).collect();
    fs::write(out.join("walk.rs"), walk::generate(&files)?)?;
    fs::write(out.join("routes.rs"), routes::generate(&files))?;

    // Ordered maps encode the same way every time, so that a retried request has the same hash.
    tonic_prost_build::configure().btree_map(".").bytes(".").compile_fds(set)?;
    Ok(())
}

/// `.fieldwright.v1.Ref` gives `Ref`.
fn short_name(full_name: &str) -> &str {
    full_name.rsplit('.').next().unwrap_or(full_name)
}

/// A message's or an enum's name as prost spells it.
fn rust_type(name: &str) -> String {
    heck::ToUpperCamelCase::to_upper_camel_case(short_name(name))
}
