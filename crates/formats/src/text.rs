//! Text as people save it: its encoding, and its numbers.

mod decoder;

pub use decoder::{Decoder, Encoding, preview, refuse_unmarked_utf16};

/// A real, with an exponent in `E` or in Fortran's `D`. It may be infinite or NaN.
#[inline]
pub fn real(word: impl AsRef<[u8]>) -> Option<f64> {
    let word = word.as_ref();
    let (value, used) = fast_float2::parse_partial(word).ok()?;
    match word.get(used) {
        None => Some(value),
        Some(b'D' | b'd') => with_exponent_at(word, used),
        Some(_) => None,
    }
}

fn with_exponent_at(word: &[u8], letter: usize) -> Option<f64> {
    let mut copy = [0; 80];
    let copy = copy.get_mut(..word.len())?;
    copy.copy_from_slice(word);
    copy[letter] = b'e';
    fast_float2::parse(copy).ok()
}

/// A whole number, with or without a sign.
#[inline]
pub fn integer(word: &[u8]) -> Option<i64> {
    let digits = word.strip_prefix(b"-").or_else(|| word.strip_prefix(b"+")).unwrap_or(word);
    let size = digits.iter().try_fold(0i64, |size, byte| {
        let digit = byte.is_ascii_digit().then(|| i64::from(byte - b'0'))?;
        size.checked_mul(10)?.checked_add(digit)
    })?;
    (!digits.is_empty()).then(|| if word[0] == b'-' { -size } else { size })
}

/// The line, counting from 1, that holds the byte at `offset`.
pub fn line_number(text: &[u8], offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text[..offset.min(text.len())]).count()
}

/// A word of a file, in quotes and short enough for a message.
pub fn quote(word: &[u8]) -> String {
    const SHOWN: usize = 60;
    let ellipsis = if word.len() > SHOWN { "..." } else { "" };
    format!("{:?}{ellipsis}", String::from_utf8_lossy(&word[..word.len().min(SHOWN)]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_whole_or_not_at_all() {
        let words = ["+3", "-.5", "2.", "1.5D-1", "1.5d+00", "1E2"];
        assert_eq!(words.map(real), [3.0, -0.5, 2.0, 0.15, 1.5, 100.0].map(Some));
        assert_eq!(["", "1D", "1,5", "1.5x", "1e2d3", "-"].map(real), [None; 6]);
        assert_eq!(
            ["-12", "", "-", "1.0"].map(|word| integer(word.as_bytes())),
            [Some(-12), None, None, None]
        );
    }
}
