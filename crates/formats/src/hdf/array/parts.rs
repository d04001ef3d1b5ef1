//! Reads an array part by part, on several threads.

use std::ops::Range;

use bytemuck::cast_slice_mut;
use rust_hdf5::DatatypeMessage::{FixedPoint, FloatingPoint};

use super::Array;
use crate::hdf::guarded;
use crate::packed::Number::{self, Real, Signed, Unsigned};
use crate::packed::{Coding, Packed};
use engine::error::Result;

impl Array<'_> {
    /// The numbers at the positions `at` of its first dimensions, and within `rows` of the next.
    pub fn packed(&self, at: &[usize], rows: Range<usize>) -> Result<Packed<'_>> {
        let mut ranges: Vec<_> = at.iter().map(|&position| position..position + 1).collect();
        ranges.push(rows.clone());
        ranges.extend(self.shape.iter().skip(at.len() + 1).map(|&size| 0..size));
        self.check_slab(&ranges)?;
        let Some(number) = self.plain_number().filter(|_| !ranges.iter().any(Range::is_empty))
        else {
            return self.slab(&ranges).map(Packed::of_reals);
        };
        let along = at.len();
        let row_size: usize = self.shape[along + 1..].iter().product();
        let row_bytes = row_size * number.width();
        let chunk = self.dataset.chunk_dims().filter(|_| self.is_compressed);
        let chunk_rows = chunk.and_then(|sizes| sizes.get(along).copied()).unwrap_or(1).max(1);
        let grain = row_size.saturating_mul(chunk_rows as usize);
        let lead = rows.start % chunk_rows as usize * row_size;
        let len = rows.len() * row_size;
        let packed = Packed::fetched(Coding::native(number), len, move |range, scratch| {
            let mut starts: Vec<u64> = ranges.iter().map(|range| range.start as u64).collect();
            let mut counts: Vec<u64> = ranges.iter().map(|range| range.len() as u64).collect();
            starts[along] += (range.start / row_bytes) as u64;
            counts[along] = (range.len() / row_bytes) as u64;
            let bytes = scratch.bytes(range.len());
            guarded(|| self.read_words(number.width(), &starts, &counts, bytes))?;
            Ok(&*bytes)
        });
        Ok(packed.in_blocks(grain, lead))
    }

    /// `None` for a type that only the library can convert.
    pub(super) fn plain_number(&self) -> Option<Number> {
        match self.datatype {
            FixedPoint {
                size: size @ (1 | 2 | 4 | 8),
                signed,
                bit_offset: 0,
                bit_precision,
                ..
            } if u32::from(bit_precision) == 8 * size => {
                Some(if signed { Signed(size as usize) } else { Unsigned(size as usize) })
            }
            FloatingPoint { size: 4, mantissa_size: 23, exponent_bias: 127, .. } => Some(Real(4)),
            FloatingPoint { size: 8, mantissa_size: 52, exponent_bias: 1023, .. } => Some(Real(8)),
            _ => None,
        }
    }

    /// `out` is aligned for numbers of `width` bytes, and gets them in this machine's order.
    fn read_words(
        &self,
        width: usize,
        starts: &[u64],
        counts: &[u64],
        out: &mut [u8],
    ) -> Result<()> {
        match width {
            1 => self.dataset.read_slice_into(out, starts, counts),
            2 => self.dataset.read_slice_into::<u16>(cast_slice_mut(out), starts, counts),
            4 => self.dataset.read_slice_into::<u32>(cast_slice_mut(out), starts, counts),
            _ => self.dataset.read_slice_into::<u64>(cast_slice_mut(out), starts, counts),
        }
        .map_err(|cause| self.fault(cause))
    }
}
