//! The kinds of number that binary data is made of, and the loops that convert them.

#[derive(Clone, Copy, PartialEq)]
pub enum Number {
    /// Each with its size in bytes: 1, 2, 4 or 8, and for a real 4 or 8.
    Signed(usize),
    Unsigned(usize),
    Real(usize),
}

impl Number {
    pub fn width(self) -> usize {
        let (Self::Signed(width) | Self::Unsigned(width) | Self::Real(width)) = self;
        width
    }

    pub fn is_integer(self) -> bool {
        !matches!(self, Self::Real(_))
    }
}

#[derive(Clone, Copy)]
pub struct Coding {
    pub number: Number,
    pub is_big_endian: bool,
}

impl Coding {
    /// In this machine's order of bytes.
    pub fn native(number: Number) -> Self {
        Self { number, is_big_endian: cfg!(target_endian = "big") }
    }
}

#[inline]
pub fn unsigned(bytes: &[u8], is_big_endian: bool) -> u64 {
    let add = |sum: u64, &byte: &u8| sum << 8 | u64::from(byte);
    if is_big_endian { bytes.iter().fold(0, add) } else { bytes.iter().rev().fold(0, add) }
}

trait Word: Copy {
    fn real(self) -> f64;

    /// NaN and unsigned ones from 2^63 on become negative, and a real is rounded down.
    fn integer(self) -> i64;
}

macro_rules! words {
    ($($kind:ty),* => |$word:ident| $integer:expr) => {$(
        impl Word for $kind {
            #[inline(always)]
            fn real(self) -> f64 {
                self as f64
            }

            #[inline(always)]
            fn integer(self) -> i64 {
                let $word = self;
                $integer
            }
        }
    )*};
}

words!(i8, i16, i32, i64, u8, u16, u32, u64 => |word| word as i64);
words!(f32, f64 => |word| if word.is_nan() { -1 } else { word.floor() as i64 });

/// Runs `$body` with `$read` as the function that makes a [`Word`] of its bytes, so that each
/// coding has a loop of its own.
macro_rules! with_reader {
    ($coding:expr, |$read:ident| $body:expr) => {
        match $coding.number {
            Number::Signed(1) => with_reader!(i8, $coding, $read, $body),
            Number::Signed(2) => with_reader!(i16, $coding, $read, $body),
            Number::Signed(4) => with_reader!(i32, $coding, $read, $body),
            Number::Signed(_) => with_reader!(i64, $coding, $read, $body),
            Number::Unsigned(1) => with_reader!(u8, $coding, $read, $body),
            Number::Unsigned(2) => with_reader!(u16, $coding, $read, $body),
            Number::Unsigned(4) => with_reader!(u32, $coding, $read, $body),
            Number::Unsigned(_) => with_reader!(u64, $coding, $read, $body),
            Number::Real(4) => with_reader!(f32, $coding, $read, $body),
            Number::Real(_) => with_reader!(f64, $coding, $read, $body),
        }
    };
    ($kind:ty, $coding:expr, $read:ident, $body:expr) => {
        if $coding.is_big_endian {
            let $read = <$kind>::from_be_bytes;
            $body
        } else {
            let $read = <$kind>::from_le_bytes;
            $body
        }
    };
}

/// Fills `out` with one column of a table whose rows have `width` numbers.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn reals(coding: Coding, bytes: &[u8], width: usize, column: usize, out: &mut [f64]) {
    with_reader!(coding, |read| {
        let words: &[_] = bytes.as_chunks().0;
        if width == 1 {
            for (slot, &word) in out.iter_mut().zip(words) {
                *slot = read(word).real();
            }
        } else {
            for (row, slot) in out.iter_mut().enumerate() {
                *slot = read(words[row * width + column]).real();
            }
        }
    })
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn integers(coding: Coding, bytes: &[u8], out: &mut [i64]) {
    with_reader!(coding, |read| {
        for (slot, &word) in out.iter_mut().zip(bytes.as_chunks().0) {
            *slot = read(word).integer();
        }
    })
}

/// Fills `out` with the numbers less `first`. Gives the rank of the first that is then not below
/// `count`, or is negative.
#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
pub fn positions(
    coding: Coding,
    bytes: &[u8],
    first: i64,
    count: u64,
    out: &mut [u32],
) -> Option<usize> {
    with_reader!(coding, |read| {
        let words = bytes.as_chunks().0;
        let position = |word| read(word).integer().wrapping_sub(first).cast_unsigned();
        // With no early exit, the loop vectorises.
        let mut faults = 0u64;
        for (slot, &word) in out.iter_mut().zip(words) {
            faults |= u64::from(position(word) >= count);
            *slot = position(word) as u32;
        }
        if faults == 0 { None } else { words.iter().position(|&word| position(word) >= count) }
    })
}
