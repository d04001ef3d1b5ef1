//! The lines and words of a `.mail` file.

use std::ops::Range;

/// Whatever a line holds beyond this column is not read.
pub const COLUMNS: usize = 80;

const SEPARATOR: u8 = 1;
const LINE_END: u8 = 2;

const CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    classes[b' ' as usize] = SEPARATOR;
    classes[b'\t' as usize] = SEPARATOR;
    classes[b',' as usize] = SEPARATOR;
    classes[b';' as usize] = SEPARATOR;
    classes[b'=' as usize] = SEPARATOR;
    // A form feed, and the mark that ends a file under DOS.
    classes[0x0C] = SEPARATOR;
    classes[0x1A] = SEPARATOR;
    classes[b'\n' as usize] = LINE_END;
    classes[b'%' as usize] = LINE_END;
    classes
};

#[inline]
pub fn is_separator(byte: u8) -> bool {
    CLASSES[byte as usize] == SEPARATOR
}

/// A name's first 8 bytes, which are all that count, as one number.
pub type Key = u64;

/// A 1 in each byte.
pub const ONES: u64 = u64::MAX / 0xFF;

/// Walks over whole lines of a text.
#[derive(Clone)]
pub struct Words<'a> {
    text: &'a [u8],
    /// Where the next word is looked for.
    pub at: usize,
    /// The end of what is read of the current line.
    limit: usize,
    /// The start of the next line.
    next: usize,
    /// The first line whose words went beyond the last column.
    pub first_cut: Option<usize>,
}

impl<'a> Words<'a> {
    /// Positions count from the start of `text`.
    pub fn new(text: &'a [u8], lines: Range<usize>) -> Self {
        let start = lines.start;
        Self { text: &text[..lines.end], at: start, limit: start, next: start, first_cut: None }
    }

    /// The start of the next line.
    pub fn line_end(&self) -> usize {
        self.next
    }

    /// What is left of the current line.
    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..self.limit]
    }

    /// Moves to the first word of the next line that has one.
    #[inline]
    pub fn next_line(&mut self) -> bool {
        while self.next < self.text.len() {
            let (start, rest) = (self.next, &self.text[self.next..]);
            let used = memchr::memchr2(b'\n', b'%', rest).unwrap_or(rest.len());
            let length = match rest.get(used) {
                Some(b'%') => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
                _ => used,
            };
            if used > COLUMNS && !rest[COLUMNS..used].iter().copied().all(is_separator) {
                self.first_cut.get_or_insert(start);
            }
            (self.at, self.limit) = (start, start + used.min(COLUMNS));
            self.next = self.text.len().min(start + length + 1);
            if self.has_word() {
                return true;
            }
        }
        false
    }

    /// Whether the current line has another word.
    #[inline(always)]
    pub fn has_word(&mut self) -> bool {
        let line = &self.text[..self.limit];
        while line.get(self.at).is_some_and(|&byte| is_separator(byte)) {
            self.at += 1;
        }
        self.at < self.limit
    }

    /// The next word of the current line.
    #[inline]
    pub fn word(&mut self) -> Option<&'a [u8]> {
        self.has_word().then(|| self.take_word())
    }

    /// The next word, on this line or a later one.
    #[inline(always)]
    pub fn any_word(&mut self) -> Option<&'a [u8]> {
        (self.has_word() || self.next_line()).then(|| self.take_word())
    }

    /// Looks at eight bytes at a time for one that may end a word: `;`, `=`, or any below `-`.
    #[inline(always)]
    fn take_word(&mut self) -> &'a [u8] {
        let below = |bytes: u64, bound: u8| {
            bytes.wrapping_sub(u64::from(bound) * ONES) & !bytes & (0x80 * ONES)
        };
        let (start, mut end) = (self.at, self.at);
        while end < self.limit {
            if let Some(&bytes) = self.text[end..].first_chunk() {
                let bytes = u64::from_le_bytes(bytes);
                let equal = |byte: u8| below(bytes ^ (u64::from(byte) * ONES), 1);
                let marks = below(bytes, b'-') | equal(b';') | equal(b'=');
                end += marks.trailing_zeros() as usize / 8;
                if marks == 0 {
                    continue;
                }
            }
            if CLASSES[self.text[end] as usize] != 0 {
                break;
            }
            end += 1;
        }
        self.at = end.min(self.limit);
        &self.text[start..self.at]
    }

    /// The key of `word`, which was the last one taken.
    #[inline]
    pub fn key(&self, word: &[u8]) -> Key {
        match self.text[self.at - word.len()..].first_chunk() {
            Some(&bytes) => Key::from_le_bytes(bytes) & Key::MAX >> (64 - 8 * word.len().min(8)),
            None => word.iter().rev().fold(0, |key, &byte| key << 8 | Key::from(byte)),
        }
    }
}

/// The name that a key stands for.
pub fn spell<T>(key: Key, read: impl FnOnce(&[u8]) -> T) -> T {
    read(&key.to_le_bytes()[..8 - key.leading_zeros() as usize / 8])
}
