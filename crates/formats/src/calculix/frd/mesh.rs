//! The blocks of nodes and of elements.

use std::collections::BTreeMap;

use super::records::{
    Coding, announced, binary_integer, column, keyed, next_record, read_reals, whole_at,
};
use crate::builder::MeshBuilder;
use crate::calculix::lines::{Lines, whole};
use engine::element::CellType::{self, *};
use engine::error::{Result, refusal, refuse};

/// By the file's number for them, from 1. Their nodes are in our order, unlike a deck's.
const CELL_TYPES: [CellType; 12] =
    [Hexa8, Penta6, Tetra4, Hexa20, Penta15, Tetra10, Tria3, Tria6, Quad4, Quad8, Seg2, Seg3];

pub fn read_nodes(builder: &mut MeshBuilder, header: &[u8], lines: &mut Lines) -> Result<()> {
    let count = announced(header, lines)?;
    let add = |number, at: &[f64]| builder.add_node(number, [at[0], at[1], at[2]]).map(drop);
    let found = read_reals(lines, Coding::of(header)?, count.unwrap_or(0), 3, add)?;
    check_count(count, found, "nodes")
}

/// `materials` gets the cells of each material's number.
pub fn read_cells(
    builder: &mut MeshBuilder,
    materials: &mut BTreeMap<i64, Vec<u32>>,
    header: &[u8],
    lines: &mut Lines,
) -> Result<()> {
    let count = announced(header, lines)?;
    let mut nodes = Vec::new();
    let mut add = |number, cell_type, material, nodes: &[i64]| {
        let cell = builder.add_cell(number, cell_type, nodes)?;
        materials.entry(material).or_default().push(cell);
        Ok(())
    };
    let Coding::Text(digits) = Coding::of(header)? else {
        for _ in 0..count.unwrap_or(0) {
            let head = lines.binary(4, 4)?;
            let [number, kind, _, material] = [0, 4, 8, 12].map(|at| binary_integer(&head[at..]));
            let cell_type = cell_type(kind)?;
            nodes.clear();
            nodes.extend(
                lines.binary(cell_type.node_count(), 4)?.chunks_exact(4).map(binary_integer),
            );
            add(number, cell_type, material, &nodes)?;
        }
        return Ok(());
    };
    let mut found = 0;
    while let Some(line) = next_record(lines)? {
        let number = whole_at(line, 3..3 + digits, "an element's number")?;
        let cell_type =
            cell_type(whole(column(line, 3 + digits..8 + digits), "an element's type")?)?;
        let material = whole(column(line, 13 + digits..18 + digits), "").unwrap_or(0);
        nodes.clear();
        while nodes.len() < cell_type.node_count() {
            for word in keyed(lines, "-2")?.get(3..).unwrap_or_default().chunks(digits) {
                nodes.push(whole_at(word, 0..digits, "a node's number")?);
            }
        }
        add(number, cell_type, material, &nodes)?;
        found += 1;
    }
    check_count(count, found, "elements")
}

fn cell_type(number: i64) -> Result<CellType> {
    let known = usize::try_from(number).ok().and_then(|own| CELL_TYPES.get(own.checked_sub(1)?));
    known
        .copied()
        .ok_or_else(|| refusal!(BadFile, "{number} is no element's type: they are 1 to 12"))
}

fn check_count(announced: Option<usize>, found: usize, what: &str) -> Result<()> {
    match announced {
        Some(count) if count != found => {
            refuse!(BadFile, "the block announces {count} {what}, but holds {found}")
        }
        _ => Ok(()),
    }
}
