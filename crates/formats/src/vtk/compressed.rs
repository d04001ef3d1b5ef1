//! An XML file's array in compressed blocks.

use std::io::Read;
use std::ops::Range;

use super::encoded::{Encoded, cut_off};
use crate::packed::{Coding, Packed};
use engine::context::Context;
use engine::error::{Error, Result, refusal, refuse};

#[derive(Clone, Copy)]
pub enum Compressor {
    Zlib,
    Lz4,
    Lzma,
}

pub fn wrong_size(found: usize, needed: usize) -> Error {
    refusal!(BadFile, "it has {found} bytes, where {needed} are needed")
}

pub struct Blocks<'a> {
    pub compressor: Compressor,
    pub stored: Encoded<'a>,
    /// Where each starts among the stored bytes, and where the last one ends.
    pub bounds: Vec<usize>,
    /// What the header gives as the size of a block once it is unpacked, and of the last one.
    pub full: usize,
    pub last: usize,
}

impl<'a> Blocks<'a> {
    /// They must unpack to `size` bytes.
    pub fn numbers(self, context: &dyn Context, coding: Coding, size: usize) -> Result<Packed<'a>> {
        let (count, width) = (self.bounds.len() - 1, coding.number.width());
        let stored_bytes = self.stored.len().saturating_sub(self.bounds[0]);
        if size / self.compressor.best_ratio() > stored_bytes {
            return Err(cut_off());
        }
        let (full, last) = (self.full, if self.last == 0 { self.full } else { self.last });
        let announced = count.saturating_sub(1).saturating_mul(full).saturating_add(last);
        if count == 0 || announced != size || last > full || !full.is_multiple_of(width) {
            return Ok(Packed::of_bytes(coding, self.one_by_one(context, size)?));
        }
        let packed = Packed::fetched(coding, size / width, move |range, scratch| {
            let (bytes, staged) = scratch.both(range.len());
            for (out, rank) in bytes.chunks_mut(full).zip(range.start / full..) {
                let block = self.stored.get(self.place(rank), staged)?;
                if self.compressor.unpack(block, out) != Some(out.len()) {
                    return Err(cut_off());
                }
            }
            Ok(&*bytes)
        });
        Ok(packed.in_blocks(full / width, 0))
    }

    fn place(&self, rank: usize) -> Range<usize> {
        self.bounds[rank]..self.bounds[rank + 1]
    }

    /// For a header that does not tell where the bytes of each block belong.
    fn one_by_one(&self, context: &dyn Context, size: usize) -> Result<Vec<u8>> {
        context.reserve(size as u64)?;
        let (mut bytes, mut filled, mut staged) = (vec![0; size], 0, Vec::new());
        for rank in 0..self.bounds.len() - 1 {
            context.check()?;
            let block = self.stored.get(self.place(rank), &mut staged)?;
            let Some(found) = self.compressor.unpack(block, &mut bytes[filled..]) else {
                refuse!(
                    BadFile,
                    "it is damaged, or has more bytes than the {size} that are needed"
                );
            };
            filled += found;
        }
        if filled == size { Ok(bytes) } else { Err(wrong_size(filled, size)) }
    }
}

impl Compressor {
    /// In KiB: what LZMA's highest level needs.
    const MOST_LZMA_MEMORY: u32 = 80 << 10;

    pub fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "vtkZLibDataCompressor" => Self::Zlib,
            "vtkLZ4DataCompressor" => Self::Lz4,
            "vtkLZMADataCompressor" => Self::Lzma,
            _ => refuse!(
                Unsupported,
                "it is compressed by {name}: save it with zlib, LZ4 or LZMA, or uncompressed"
            ),
        })
    }

    /// The most that it can shrink data by.
    fn best_ratio(self) -> usize {
        match self {
            Self::Zlib => 1100,
            Self::Lz4 => 256,
            Self::Lzma => 7200,
        }
    }

    /// Gives the number of bytes that it has put in `out`. `None` if the block is damaged, or if
    /// it holds more.
    fn unpack(self, block: &[u8], out: &mut [u8]) -> Option<usize> {
        match self {
            Self::Zlib => {
                let (bytes, code) = zlib_rs::decompress_slice(out, block, Default::default());
                (code == zlib_rs::ReturnCode::Ok).then_some(bytes.len())
            }
            Self::Lz4 => lz4_flex::block::decompress_into(block, out).ok(),
            Self::Lzma => {
                let stream =
                    lzma_rust2::XzReader::new_mem_limit(block, false, Self::MOST_LZMA_MEMORY);
                let most = out.len() as u64 + 1;
                std::io::copy(&mut stream.take(most), &mut &mut *out).ok().map(|size| size as usize)
            }
        }
    }
}
