//! Sparse matrices, imported from a solver.

use std::sync::Arc;

use super::{Buffer, MaterialField, Mesh, Numbering, Summary};

/// A square real matrix in its numbering's order, by compressed rows, with both triangles.
#[derive(Debug)]
pub struct Matrix {
    pub numbering: Arc<Numbering>,
    /// Row `r` owns `offsets[r]..offsets[r + 1]` of `columns` and of `values`.
    pub offsets: Buffer<u64>,
    pub columns: Buffer<u32>,
    pub values: Buffer<f64>,
    /// The materials that it was assembled with.
    pub materials: Option<Arc<MaterialField>>,
}

impl Summary for Matrix {
    fn describe(&self) -> String {
        format!("{} rows, {} entries", self.numbering.nodes.len(), self.values.len())
    }

    fn bytes(&self) -> u64 {
        self.offsets.bytes() + self.columns.bytes() + self.values.bytes()
    }

    fn built_on(&self) -> Option<&Arc<Mesh>> {
        Some(&self.numbering.mesh)
    }
}
