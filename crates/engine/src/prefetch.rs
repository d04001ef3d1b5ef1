//! Asks the processor for memory that a loop will soon read. This is the only `unsafe` code.
//!
//! In a mesher's order, a cell's nodes are anywhere in memory. A loop that works on one cell after
//! another then waits for each node, unless it asks a few cells ahead: that is about three times
//! as fast on a million cells. Stable Rust has no safe way to ask.

/// So many reads ahead: enough to cover a wait for memory.
pub const AHEAD: usize = 64;

/// It does nothing past the end of `items`.
#[inline(always)]
#[allow(unsafe_code)]
pub fn prefetch<T>(items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(item) = items.get(index) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 processor has the instruction, and it changes no memory.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast()) }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (items, index);
}
