//! Shared arrays of plain numbers.
//!
//! A streaming operation spends more time on fresh 4 KiB pages than on its arithmetic. So large
//! buffers are mapped in huge pages, and freed mappings wait in a small pool for the next column
//! of the same size.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use bytemuck::Pod;
use memmap2::MmapMut;
use parking_lot::Mutex;

use crate::error::{Result, refusal};
use crate::{checkpoint, tasks};

const HUGE_PAGE: usize = 2 << 20;
/// Below this size the allocator reuses memory well by itself.
const SMALLEST_MAPPED: usize = 256 << 10;
/// Sizes are rounded up to this, so that nearly equal columns reuse each other's mappings.
const GRAIN: usize = 16 << 10;

/// Threads that fill a longer column work far enough apart to meet its fresh pages one each.
const LARGEST_FAULTED_AHEAD: usize = 16 << 20;

static MAPPED_BYTES: AtomicU64 = AtomicU64::new(0);
static HEAP_BYTES: AtomicU64 = AtomicU64::new(0);
static POOL: Mutex<Pool> = Mutex::new(Pool { idle: Vec::new(), bytes: 0, limit: 2 << 30 });

/// The bytes held by all buffers of the process, without the idle ones of the pool.
pub fn live_bytes() -> u64 {
    MAPPED_BYTES.load(Relaxed) + heap_bytes()
}

/// Those of them that came from the allocator.
pub fn heap_bytes() -> u64 {
    HEAP_BYTES.load(Relaxed)
}

/// Bounds the memory that freed buffers keep for reuse.
pub fn limit_pool(bytes: usize) {
    let _unmapped_after_unlocking = {
        let mut pool = POOL.lock();
        pool.limit = bytes;
        pool.shed(|_| false)
    };
}

/// Gives back to the system the freed buffers that have waited for `age` or longer.
pub fn release_idle(age: Duration) {
    let _unmapped_after_unlocking = POOL.lock().shed(|since| since.elapsed() >= age);
}

struct Pool {
    /// Oldest first.
    idle: Vec<(Mapping, Instant)>,
    bytes: usize,
    limit: usize,
}

impl Pool {
    /// A mapping of this size, or else as many bytes of others to unmap: the system then hands
    /// their warm huge pages to the new mapping, and idle buffers do not raise the peak.
    fn take(&mut self, size: usize) -> Result<Mapping, Vec<(Mapping, Instant)>> {
        if let Some(position) = self.idle.iter().rposition(|(mapping, _)| mapping.size == size) {
            self.bytes -= size;
            return Ok(self.idle.remove(position).0);
        }
        let wanted = self.bytes.saturating_sub(size / HUGE_PAGE * HUGE_PAGE);
        let give_way = |(mapping, _): &mut (Mapping, Instant)| {
            let goes = self.bytes > wanted && mapping.size >= HUGE_PAGE;
            self.bytes -= if goes { mapping.size } else { 0 };
            goes
        };
        Err(self.idle.extract_if(.., give_way).collect())
    }

    fn give(&mut self, mapping: Mapping) -> Vec<(Mapping, Instant)> {
        self.bytes += mapping.size;
        self.idle.push((mapping, Instant::now()));
        self.shed(|_| false)
    }

    fn shed(&mut self, stale: impl Fn(Instant) -> bool) -> Vec<(Mapping, Instant)> {
        let mut count = 0;
        while let Some((mapping, since)) = self.idle.get(count)
            && (self.bytes > self.limit || stale(*since))
        {
            self.bytes -= mapping.size;
            count += 1;
        }
        self.idle.drain(..count).collect()
    }
}

/// Anonymous memory whose bytes `start..start + size` begin on a huge page.
struct Mapping {
    map: MmapMut,
    start: usize,
    size: usize,
    /// Whether the system has yet to give it its pages.
    is_fresh: bool,
}

impl Mapping {
    /// The last huge page is only worth having if it wastes little.
    fn size_for(bytes: usize) -> usize {
        let rounded = |unit| bytes.checked_next_multiple_of(unit).unwrap_or(usize::MAX);
        if rounded(HUGE_PAGE) - bytes <= bytes / 16 { rounded(HUGE_PAGE) } else { rounded(GRAIN) }
    }

    fn new(size: usize) -> std::io::Result<Self> {
        let map = MmapMut::map_anon(size.saturating_add(2 * HUGE_PAGE))?;
        let start = map.as_ptr().addr().next_multiple_of(HUGE_PAGE) - map.as_ptr().addr();
        #[cfg(target_os = "linux")]
        {
            let huge = size / HUGE_PAGE * HUGE_PAGE;
            // Advice that the kernel does not take costs speed only.
            let _ = map.advise_range(memmap2::Advice::HugePage, start, huge);
            let _ = map.advise_range(memmap2::Advice::NoHugePage, start + huge, HUGE_PAGE);
        }
        Ok(Self { map, start, size, is_fresh: true })
    }

    /// Asks at once for its pages from `offset` to the end of that huge page. Small ones then take
    /// half the time that they would one by one.
    #[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
    fn populate(&self, offset: usize) {
        #[cfg(target_os = "linux")]
        if offset < self.size {
            let length = HUGE_PAGE.min(self.size - offset);
            let _ =
                self.map.advise_range(memmap2::Advice::PopulateWrite, self.start + offset, length);
        }
    }

    /// Where its small pages begin.
    fn tail(&self) -> usize {
        self.size / HUGE_PAGE * HUGE_PAGE
    }
}

/// An array that is still being written. [`freeze`](Self::freeze) makes it shareable.
pub struct BufferMut<T: Pod> {
    heap: Vec<T>,
    mapping: Option<Mapping>,
    len: usize,
}

impl<T: Pod> BufferMut<T> {
    /// An array that may hold another column's old values: the caller writes every item.
    pub fn unfilled(len: usize) -> Result<Self> {
        let mut buffer = Self::reserved(len)?;
        if let Some(mapping) = &mut buffer.mapping
            && std::mem::take(&mut mapping.is_fresh)
        {
            mapping.populate(mapping.tail());
        }
        Ok(buffer)
    }

    /// As [`unfilled`](Self::unfilled), for columns that threads will fill together. Their fresh
    /// pages are fetched first, in parallel: two threads that met one together would both clear it.
    pub fn unfilled_together(
        len: usize,
        count: usize,
        admit: impl Fn() -> Result<()>,
    ) -> Result<Vec<Self>> {
        let reserve = |_| admit().and_then(|()| Self::reserved(len));
        let mut buffers: Vec<Self> = (0..count).map(reserve).collect::<Result<_>>()?;
        let mut pages = Vec::new();
        for mapping in buffers.iter_mut().filter_map(|buffer| buffer.mapping.as_mut()) {
            if std::mem::take(&mut mapping.is_fresh) {
                let mapping = &*mapping;
                let first = if mapping.size > LARGEST_FAULTED_AHEAD { mapping.tail() } else { 0 };
                pages.extend((first..mapping.size).step_by(HUGE_PAGE).map(|at| (mapping, at)));
            }
        }
        tasks::map(pages, |(mapping, offset)| mapping.populate(offset));
        Ok(buffers)
    }

    fn reserved(len: usize) -> Result<Self> {
        let bytes = len.saturating_mul(size_of::<T>());
        let mut buffer = if bytes < SMALLEST_MAPPED {
            Self::from(vec![T::zeroed(); len])
        } else {
            let size = Mapping::size_for(bytes);
            checkpoint::ask(size)?;
            let reused = POOL.lock().take(size);
            let mapping =
                reused.map_err(drop).or_else(|()| Mapping::new(size)).map_err(|cause| {
                    refusal!(ResourceExhausted, "the system has no room for {bytes} bytes: {cause}")
                })?;
            MAPPED_BYTES.fetch_add(size as u64, Relaxed);
            Self { heap: Vec::new(), mapping: Some(mapping), len }
        };
        if cfg!(debug_assertions) {
            // An item that is never written then reads as NaN.
            bytemuck::cast_slice_mut::<T, u8>(&mut buffer).fill(0xFF);
        }
        Ok(buffer)
    }

    pub fn freeze(self) -> Buffer<T> {
        Buffer(Arc::new(self))
    }
}

impl<T: Pod> From<Vec<T>> for BufferMut<T> {
    fn from(mut heap: Vec<T>) -> Self {
        heap.shrink_to_fit();
        checkpoint::pass(0);
        HEAP_BYTES.fetch_add(size_of_val(&heap[..]) as u64, Relaxed);
        Self { len: heap.len(), heap, mapping: None }
    }
}

impl<T: Pod> Drop for BufferMut<T> {
    fn drop(&mut self) {
        HEAP_BYTES.fetch_sub(size_of_val(&self.heap[..]) as u64, Relaxed);
        if let Some(mapping) = self.mapping.take() {
            MAPPED_BYTES.fetch_sub(mapping.size as u64, Relaxed);
            let _unmapped_after_unlocking = POOL.lock().give(mapping);
        }
    }
}

impl<T: Pod> Deref for BufferMut<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match &self.mapping {
            Some(mapping) => {
                bytemuck::cast_slice(&mapping.map[mapping.start..][..self.len * size_of::<T>()])
            }
            None => &self.heap,
        }
    }
}

impl<T: Pod> DerefMut for BufferMut<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.mapping {
            Some(mapping) => bytemuck::cast_slice_mut(
                &mut mapping.map[mapping.start..][..self.len * size_of::<T>()],
            ),
            None => &mut self.heap,
        }
    }
}

/// An immutable array. Cloning shares it. Take the slice once, outside an inner loop.
#[derive(Clone)]
pub struct Buffer<T: Pod>(Arc<BufferMut<T>>);

impl<T: Pod> Buffer<T> {
    /// Unlike any other, it passes no checkpoint.
    pub fn empty() -> Self {
        BufferMut { heap: Vec::new(), mapping: None, len: 0 }.freeze()
    }

    pub fn bytes(&self) -> u64 {
        size_of_val::<[T]>(self) as u64
    }

    /// For a cache that holds it weakly.
    pub fn shared(&self) -> &Arc<BufferMut<T>> {
        &self.0
    }

    /// Whether both are the very same array, and not just equal.
    pub fn same_as(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Pod> From<Vec<T>> for Buffer<T> {
    fn from(items: Vec<T>) -> Self {
        BufferMut::from(items).freeze()
    }
}

impl<T: Pod> From<Arc<BufferMut<T>>> for Buffer<T> {
    fn from(shared: Arc<BufferMut<T>>) -> Self {
        Self(shared)
    }
}

impl<T: Pod> FromIterator<T> for Buffer<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T: Pod> fmt::Debug for Buffer<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "[{}; {}]", std::any::type_name::<T>(), self.len())
    }
}
