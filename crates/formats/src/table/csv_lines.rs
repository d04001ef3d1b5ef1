//! The lines of a CSV file, with those that start with `#`: they may be comments, names or rows.

use csv::{Reader, ReaderBuilder, StringRecord, Trim};

use engine::error::{Result, refusal, refuse};

/// A record, which spans several lines if a quoted cell does.
pub struct Line<'a> {
    /// From 1.
    pub number: u64,
    pub text: &'a str,
    pub cells: StringRecord,
}

impl Line<'_> {
    pub fn has_hash(&self) -> bool {
        self.text.starts_with('#')
    }

    /// Whether it starts as `#2` or `#,` does, and not as a sentence after `# `.
    pub fn has_tight_hash(&self) -> bool {
        self.has_hash() && !self.text.starts_with("# ")
    }

    /// How many of its cells are not empty.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

pub struct Lines<'a> {
    text: &'a str,
    delimiter: u8,
    /// It skips what starts with `#`, so that a quote in a comment opens no cell.
    reader: Reader<&'a [u8]>,
    /// The offset and the number of the next line.
    at: usize,
    number: u64,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        let reader = builder(delimiter).comment(Some(b'#')).from_reader(text.as_bytes());
        Self { text, delimiter, reader, at: 0, number: 1 }
    }

    /// The text that has not been read, and the number of its first line.
    pub fn rest(&self) -> (&'a str, u64) {
        (self.text.get(self.at..).unwrap_or_default(), self.number)
    }

    fn read(&mut self, rest: &'a str) -> Result<Line<'a>> {
        let number = self.number;
        let unreadable = |cause: csv::Error| refusal!(BadFile, "line {number}: {cause}");
        let mut cells = StringRecord::new();
        let text = if rest.starts_with('#') {
            let text = rest.split('\n').next().unwrap_or(rest);
            if text.contains('"') {
                let mut reader = builder(self.delimiter).from_reader(text.as_bytes());
                reader.read_record(&mut cells).map_err(unreadable)?;
            } else {
                cells.extend(text.split(char::from(self.delimiter)).map(str::trim));
            }
            text
        } else {
            self.reader.read_record(&mut cells).map_err(unreadable)?;
            self.text.get(self.at..self.reader.position().byte() as usize).unwrap_or(rest)
        };
        self.at += text.len().max(1);
        self.number += memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64;
        let text = text.trim_end_matches('\n');
        if text.contains('\n') && text.matches('"').count() % 2 == 1 {
            refuse!(BadFile, "line {number} opens a quote that it does not close");
        }
        Ok(Line { number, text, cells })
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Result<Line<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        let rest = self.text.get(self.at..)?;
        let line = rest.trim_start_matches('\n');
        let empty_lines = rest.len() - line.len();
        self.at += empty_lines;
        self.number += empty_lines as u64;
        (!line.is_empty()).then(|| self.read(line))
    }
}

fn builder(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).trim(Trim::All).delimiter(delimiter);
    builder
}
