//! Text as people save it: its encoding, and its numbers.

mod decoder;

pub use decoder::{Decoder, Encoding, preview, refuse_unmarked_utf16};

/// A real, with an exponent in `E` or in Fortran's `D`. It may be infinite or NaN.
#[inline]
pub fn real(word: impl AsRef<[u8]>) -> Option<f64> {
    let word = word.as_ref();
    // Fortran's usual place for it is looked at first, so that the digits are parsed only once.
    if let [.., b'D', _, _, _] = word {
        return with_exponent_at(word, word.len() - 4);
    }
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
    let mut size = 0i64;
    for (rank, byte) in digits.iter().enumerate() {
        let digit = byte.is_ascii_digit().then(|| i64::from(byte - b'0'))?;
        // Eighteen digits cannot overflow.
        size =
            if rank < 18 { size * 10 + digit } else { size.checked_mul(10)?.checked_add(digit)? };
    }
    (!digits.is_empty()).then(|| if word[0] == b'-' { -size } else { size })
}

/// As `str::trim`, which is slow to find that there is nothing to do.
#[inline]
pub fn trim(word: &str) -> &str {
    let word = word.trim_ascii();
    let is_bare = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
    if is_bare(word.as_bytes().first()) && is_bare(word.as_bytes().last()) {
        word
    } else {
        word.trim()
    }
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
        assert_eq!(integer(b"9223372036854775807"), Some(i64::MAX));
        assert_eq!(integer(b"9223372036854775808"), None);
    }
}
