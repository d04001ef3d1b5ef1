//! Recognises a file by its content.

use super::contents::Reader;
use super::{Source, gmsh, mail, med, text, vtk};
use engine::context::Context;
use engine::error::{Result, refuse};

/// Room for a long comment above the first keyword.
const HEAD: usize = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "UPPERCASE")]
pub enum Format {
    Med,
    #[strum(serialize = ".mail")]
    Mail,
    #[strum(serialize = "Gmsh")]
    Gmsh,
    Vtu,
    Pvd,
}

impl Format {
    /// The format that a file's name stands for.
    pub fn of_name(name: &str) -> Option<Self> {
        match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "med" | "rmed" | "mmed" => Some(Self::Med),
            "mail" => Some(Self::Mail),
            "msh" => Some(Self::Gmsh),
            "vtu" => Some(Self::Vtu),
            "pvd" => Some(Self::Pvd),
            _ => None,
        }
    }

    pub fn of_content(source: &Source) -> Result<Self> {
        const SIGNATURE: &[u8] = b"\x89HDF\r\n\x1A\n";
        let head = source.head(HEAD)?;
        // An HDF5 file may start with a block of its user's.
        let signed =
            |start: usize| head.get(start..).is_some_and(|rest| rest.starts_with(SIGNATURE));
        if [0, 512, 1024, 2048, 4096].into_iter().any(signed) {
            return Ok(Self::Med);
        }
        let decoded = text::decode(&head)?;
        let start = decoded.trim_start();
        let starts = |prefix: &[u8]| head.starts_with(prefix);
        let cause = match () {
            () if start.starts_with('$') || start.contains("\n$MeshFormat") => {
                return Ok(Self::Gmsh);
            }
            () if start.starts_with('<') && start.contains("<Collection") => return Ok(Self::Pvd),
            () if start.starts_with('<') && start.contains("<VTKFile") => return Ok(Self::Vtu),
            () if mail::recognises(start) => return Ok(Self::Mail),
            () if start.is_empty() && head.len() < HEAD => "it is empty",
            () if starts(b"\x1F\x8B") || starts(b"PK\x03\x04") => {
                "it is compressed: unpack it first"
            }
            () if start.starts_with("# vtk DataFile") => "it is a legacy VTK file: save it as VTU",
            () if start.starts_with("version https://git-lfs") => {
                "it is a Git LFS pointer, not the file itself: run `git lfs pull`"
            }
            () if Self::of_name(source.name()) == Some(Self::Mail) => return Ok(Self::Mail),
            () => "its content is not MED, .mail, Gmsh, VTU or PVD",
        };
        refuse!(BadFile, "{cause}")
    }

    /// `series` are the files that a PVD file lists.
    pub(super) fn open<'a>(
        self,
        context: &'a dyn Context,
        source: Source<'a>,
        series: &[Source<'a>],
    ) -> Result<Box<dyn Reader + 'a>> {
        if self != Self::Pvd && !series.is_empty() {
            refuse!(InvalidArgument, "it is a {self} file, but only a PVD file takes a series");
        }
        Ok(match self {
            Self::Med => Box::new(med::MedFile::open(context, &source)?),
            Self::Mail => Box::new(mail::read(context, &text::decode(&source.bytes(context)?)?)?),
            Self::Gmsh => Box::new(gmsh::read(context, &source.bytes(context)?)?),
            Self::Vtu => Box::new(vtk::Series::single(context, source)?),
            Self::Pvd => Box::new(vtk::Series::listed(context, &source, series)?),
        })
    }
}
