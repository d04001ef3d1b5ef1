//! Text as people save it.

use std::borrow::Cow;

use engine::error::{Result, refusal};

/// The characters 0x80 to 0x9F of Windows-1252, which is what "Latin-1" files really are.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

/// UTF-8, UTF-16 or Latin-1, with or without a byte-order mark. Every line then ends with `\n`.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let text = match utf16_order(bytes) {
        Some(unit) => Cow::Owned(from_utf16(bytes, unit)?),
        None => from_bytes(without_mark(bytes)),
    };
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return Ok(text);
    }
    // A file that went through two conversions has `\r\r\n`.
    Ok(Cow::Owned(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")))
}

pub fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes)
}

pub fn is_utf16(bytes: &[u8]) -> bool {
    utf16_order(bytes).is_some()
}

/// UTF-8 if it is valid, and else Latin-1.
pub fn from_bytes(bytes: &[u8]) -> Cow<'_, str> {
    let latin = |&byte: &u8| {
        let special = byte.checked_sub(0x80).and_then(|rank| WINDOWS_1252.chars().nth(rank.into()));
        special.unwrap_or(char::from(byte))
    };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(latin).collect(), Cow::Borrowed)
}

fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd) = bytes.as_chunks();
    let units = pairs.iter().map(|&pair| unit(pair)).skip_while(|&unit| unit == 0xFEFF);
    let text = char::decode_utf16(units).collect::<Result<String, _>>();
    (text.ok().filter(|_| odd.is_empty()))
        .ok_or_else(|| refusal!(BadFile, "it starts as UTF-16 text, but is cut off or damaged"))
}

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
    format!("{:?}{ellipsis}", from_bytes(&word[..word.len().min(SHOWN)]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let wide = |order: fn(u16) -> [u8; 2], text: &str| -> Vec<u8> {
            text.encode_utf16().flat_map(order).collect()
        };
        let files = [
            "\u{FEFF}cœur é\r\n2\r".as_bytes().to_vec(),
            b"c\x9Cur \xE9\n2\n".to_vec(),
            wide(u16::to_le_bytes, "\u{FEFF}cœur é\r\n2\r\n"),
            wide(u16::to_be_bytes, "\u{FEFF}cœur é\n2\n"),
        ];
        for file in files {
            assert_eq!(decode(&file).as_deref(), Ok("cœur é\n2\n"));
        }
    }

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
