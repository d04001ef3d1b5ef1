//! Puts together a field that we wrote as one field for each sub-point.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use indexmap::IndexMap;
use itertools::Itertools;

use super::{MedFile, notes};
use crate::contents::{FieldEntry, Patch, Query, runs_of};
use engine::error::{Result, refuse};

/// The values at one sub-point.
struct Piece {
    patches: Vec<Patch>,
    /// In ascending order: cells, their patch, and the row of the first.
    runs: Vec<(Range<usize>, usize, usize)>,
}

impl Piece {
    fn new(patches: Vec<Patch>) -> Self {
        let mut runs = Vec::new();
        for (rank, patch) in patches.iter().enumerate() {
            let mut row = 0;
            for run in &patch.entities {
                runs.push((run.clone(), rank, row));
                row += run.len();
            }
        }
        runs.sort_by_key(|(run, ..)| run.start);
        Self { patches, runs }
    }

    /// A cell's patch, and its row there.
    fn find(&self, cell: usize) -> Option<(&Patch, usize)> {
        let next = self.runs.partition_point(|(run, ..)| run.end <= cell);
        let (run, rank, row) = self.runs.get(next).filter(|(run, ..)| run.contains(&cell))?;
        Some((&self.patches[*rank], row + cell - run.start))
    }
}

impl MedFile<'_> {
    /// The fields whose every sub-point is among `entries`.
    pub(super) fn whole_fields(&self, entries: &[FieldEntry]) -> Result<Vec<FieldEntry>> {
        let mut wholes: IndexMap<String, Vec<(i64, &FieldEntry)>> = IndexMap::new();
        for entry in entries {
            let folder = self.field_folder(entry)?;
            if let Some(number) = folder.find_integer(notes::SUB_POINT)? {
                wholes.entry(folder.text(notes::WHOLE)?).or_default().push((number, entry));
            }
        }
        let taken: HashSet<&String> = entries.iter().map(|entry| &entry.name).collect();
        let mut found = Vec::new();
        for (name, mut pieces) in wholes {
            pieces.sort_by_key(|(number, _)| *number);
            let first = pieces[0].1;
            let fits = |(&(number, piece), expected): (&(i64, &FieldEntry), i64)| {
                number == expected
                    && piece.components == first.components
                    && piece.mesh_name == first.mesh_name
            };
            if pieces.iter().zip(1..).all(fits) && !taken.contains(&name) {
                // No name in HDF5 has a slash, so this key is that of no other field.
                let key = format!("/{name}");
                let pieces = pieces.iter().map(|(_, piece)| piece.key.clone()).collect();
                found.push(FieldEntry { name, key, pieces, ..first.clone() });
            }
        }
        Ok(found)
    }

    pub(super) fn join_pieces(&self, query: &Query) -> Result<Vec<Patch>> {
        let mut pieces = Vec::new();
        for key in &query.field.pieces {
            let field = FieldEntry { key: key.clone(), pieces: Vec::new(), ..query.field.clone() };
            if self.field_folder(&field)?.find_folder(&query.step.key)?.is_none() {
                break;
            }
            pieces.push(Piece::new(self.stored_patches(&Query { field: &field, ..*query })?));
        }
        let mut joined = Vec::new();
        for first in pieces.first().into_iter().flat_map(|piece| &piece.patches) {
            let mut by_count: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            for cell in first.entities.iter().cloned().flatten() {
                let count = pieces.iter().map_while(|piece| piece.find(cell)).count();
                by_count.entry(count.max(1)).or_default().push(cell);
            }
            for (count, cells) in by_count {
                joined.push(self.interleave(first, &pieces[..count], &cells)?);
            }
        }
        Ok(joined)
    }

    /// `first` is the patch of the first piece that has these cells.
    fn interleave(&self, first: &Patch, pieces: &[Piece], cells: &[usize]) -> Result<Patch> {
        let (points, sub_points) = (first.points.count(), pieces.len());
        let width = points * sub_points;
        let allocate = |_| self.context.allocate::<f64>(cells.len() * width);
        let mut columns: Vec<_> = first.columns.iter().map(allocate).try_collect()?;
        for (sub_point, piece) in pieces.iter().enumerate() {
            self.context.check()?;
            for (rank, &cell) in cells.iter().enumerate() {
                let found = piece.find(cell).filter(|(patch, _)| patch.width() == points);
                let Some((patch, row)) = found else {
                    refuse!(BadFile, "its sub-point {} has other points", sub_point + 1);
                };
                for (column, stored) in columns.iter_mut().zip(&patch.columns) {
                    let places = column[rank * width + sub_point..].iter_mut().step_by(sub_points);
                    for (place, value) in places.zip(&stored[row * points..][..points]) {
                        *place = *value;
                    }
                }
            }
        }
        Ok(Patch {
            entities: runs_of(cells.iter().copied()),
            points: first.points.clone(),
            sub_points,
            columns: columns.into_iter().map(|column| column.freeze()).collect(),
            padding: first.padding.clone(),
        })
    }
}
