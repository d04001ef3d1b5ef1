//! VTK's formats: XML files and the lists of them, the legacy format, and VTKHDF.

mod arrays;
pub mod cells;
mod compressed;
mod encoded;
mod gather;
mod ghosts;
mod grid;
mod hdf;
mod identity;
mod lattice;
mod legacy;
mod lists;
mod meaning;
mod piece;
mod polygons;
mod seams;
mod series;
#[cfg(test)]
mod tests;
mod wedges;
mod whole;
mod write;
mod xml;
mod xml_pieces;

use lists::Files;
use series::Series;
use write::VtkWriter;

use crate::Format;
use crate::detect::Head;
use crate::format::{Open, Reading};

pub static VTU: Format = Format {
    key: "VTU",
    name: "VTU",
    endings: &["vtu"],
    reading: Some(Reading {
        recognises: |head| Family::of(head) == Some(Family::Unstructured),
        lists_files: None,
        open: OPEN_XML,
    }),
    writer: Some(&VtkWriter::Vtu),
};

pub static PVD: Format = Format {
    key: "PVD",
    name: "PVD",
    endings: &["pvd"],
    reading: Some(Reading {
        recognises: |head| Family::of(head) == Some(Family::Steps),
        lists_files: Some(lists::files),
        open: |context, source, companions| {
            Ok(Box::new(Files { context, companions: companions.clone() }.series(&source)?))
        },
    }),
    writer: Some(&VtkWriter::Pvd),
};

pub static LEGACY: Format = Format {
    key: "VTK",
    name: "legacy VTK",
    endings: &["vtk"],
    reading: Some(Reading {
        recognises: legacy::recognises,
        lists_files: None,
        open: |context, source, _| {
            Ok(Box::new(Series::single(context, move || legacy::read(context, &source))?))
        },
    }),
    writer: None,
};

pub static VTP: Format = Format {
    key: "VTP",
    name: "VTP",
    endings: &["vtp"],
    reading: Some(Reading {
        recognises: |head| Family::of(head) == Some(Family::Polygonal),
        lists_files: None,
        open: OPEN_XML,
    }),
    writer: None,
};

pub static VTS: Format = Format {
    key: "VTS",
    name: "structured VTK",
    endings: &["vts", "vtr", "vti"],
    reading: Some(Reading {
        recognises: |head| Family::of(head) == Some(Family::Structured),
        lists_files: None,
        open: OPEN_XML,
    }),
    writer: None,
};

pub static PVTU: Format = Format {
    key: "PVTU",
    name: "PVTU",
    endings: &["pvtu", "pvtp", "pvts", "pvtr", "pvti"],
    reading: Some(Reading {
        recognises: |head| Family::of(head) == Some(Family::Pieces),
        lists_files: Some(lists::files),
        open: OPEN_XML,
    }),
    writer: None,
};

pub static VTM: Format = Format {
    key: "VTM",
    name: "VTM",
    endings: &["vtm", "vtmb", "vtpd", "vtpc"],
    reading: Some(Reading {
        recognises: |head| Family::of(head) == Some(Family::Blocks),
        lists_files: Some(lists::files),
        open: OPEN_XML,
    }),
    writer: None,
};

pub static HDF: Format = Format {
    key: "VTKHDF",
    name: "VTKHDF",
    endings: &["vtkhdf", "hdf"],
    reading: Some(Reading {
        recognises: |head| head.has_in_hdf_root(hdf::ROOT),
        lists_files: None,
        open: |context, source, _| Ok(Box::new(hdf::open(context, &source)?)),
    }),
    writer: Some(&VtkWriter::Hdf),
};

/// What the names in a list may end with.
static MEMBERS: [&Format; 7] = [&VTU, &PVD, &LEGACY, &VTP, &VTS, &PVTU, &VTM];

const OPEN_XML: Open = |context, source, companions| {
    Ok(Box::new(Files { context, companions: companions.clone() }.single(source)?))
};

/// VTK has no groups. An array whose name starts with this marks the members of one.
const GROUP_PREFIX: &str = "group:";
/// The array from which viewers take a grid's time.
const TIME: &str = "TimeValue";

/// The kinds of XML file.
#[derive(Clone, Copy, PartialEq)]
enum Family {
    /// Or of a type that its reader refuses.
    Unstructured,
    Polygonal,
    Structured,
    Pieces,
    Blocks,
    Steps,
}

impl Family {
    fn of(head: &Head) -> Option<Self> {
        if !head.text.starts_with('<') {
            return None;
        }
        if head.text.contains("<Collection") {
            return Some(Self::Steps);
        }
        let root = head.text.split_once("<VTKFile")?.1.split('>').next()?;
        // The values of attributes stand between quotes.
        let mut parts = root.split(['"', '\'']);
        let is_key = |part: &str| part.trim().trim_end_matches('=').trim_end() == "type";
        Some(match parts.find(|part| is_key(part)).and_then(|_| parts.next()) {
            Some(kind) => Self::of_type(kind),
            None if head.text.contains("<DataSet") => Self::Steps,
            None => Self::Unstructured,
        })
    }

    fn of_type(kind: &str) -> Self {
        match kind {
            "PolyData" => Self::Polygonal,
            "StructuredGrid" | "RectilinearGrid" | "ImageData" => Self::Structured,
            "PUnstructuredGrid" | "PPolyData" | "PStructuredGrid" | "PRectilinearGrid"
            | "PImageData" => Self::Pieces,
            "vtkMultiBlockDataSet"
            | "vtkMultiPieceDataSet"
            | "vtkPartitionedDataSet"
            | "vtkPartitionedDataSetCollection" => Self::Blocks,
            "Collection" => Self::Steps,
            _ => Self::Unstructured,
        }
    }

    fn lists_files(self) -> bool {
        matches!(self, Self::Pieces | Self::Blocks | Self::Steps)
    }
}
