//! The lines of a universal file, and the numbers in them.

use std::fmt::Display;
use std::iter::Peekable;
use std::str::Lines;

use crate::text;
use engine::context::Context;
use engine::error::{Error, Result, refusal};

/// The widths of Fortran's formats for reals, in which a number that fills its columns touches the
/// one before.
const REAL_WIDTHS: [usize; 4] = [13, 25, 20, 12];
const INTEGER_WIDTH: usize = 10;

pub struct Scanner<'a> {
    pub context: &'a dyn Context,
    lines: Peekable<Lines<'a>>,
    /// The number of the last line that was taken.
    pub line: usize,
}

/// The `-1` that starts and ends a dataset. One in column 10 is a number.
pub fn is_delimiter(line: &str) -> bool {
    if !text::trim(line).starts_with("-1") {
        return false;
    }
    let used = without_comment(line).trim_end();
    used.len() < INTEGER_WIDTH && used.trim_start() == "-1"
}

pub fn without_comment(line: &str) -> &str {
    &line[..memchr::memchr(b'%', line.as_bytes()).unwrap_or(line.len())]
}

impl<'a> Scanner<'a> {
    pub fn new(context: &'a dyn Context, text: &'a str) -> Self {
        Self { context, lines: text.lines().peekable(), line: 0 }
    }

    pub fn fault(&self, what: impl Display) -> Error {
        refusal!(BadFile, "line {}: {what}", self.line)
    }

    fn take(&mut self) -> Result<&'a str> {
        if self.line.is_multiple_of(1 << 12) {
            self.context.check()?;
        }
        let line = self.lines.next().ok_or_else(|| self.fault("it is cut off inside a dataset"))?;
        self.line += 1;
        Ok(line)
    }

    /// The next line that has more than a comment, without taking it.
    fn peek(&mut self) -> Option<&'a str> {
        let is_idle = |line: &&str| matches!(text::trim(line).as_bytes(), [] | [b'%', ..]);
        while self.lines.next_if(is_idle).is_some() {
            self.line += 1;
        }
        self.lines.peek().copied()
    }

    /// Goes into the next dataset, and gives its number: `2411`, or `58b`.
    pub fn next_dataset(&mut self) -> Result<Option<&'a str>> {
        // DOS ended a file with this letter.
        if self.peek().is_none_or(|line| line.trim() == "\x1A") {
            return Ok(None);
        } else if !is_delimiter(self.take()?) {
            return Err(self.fault("a dataset must start with -1"));
        }
        self.peek();
        let number = self.take()?.split(['%', ' ', '\t']).find(|word| !word.is_empty());
        match number.filter(|word| word.starts_with(|letter: char| letter.is_ascii_digit())) {
            Some(number) => Ok(Some(number)),
            None => Err(self.fault("the number of a dataset is missing")),
        }
    }

    /// Whether the dataset goes on. If not, its end is taken.
    pub fn has_more(&mut self) -> Result<bool> {
        if self.peek().is_some_and(|line| !is_delimiter(line)) {
            return Ok(true);
        }
        self.take().map(|_| false)
    }

    /// Binary data run up to the end of their dataset, with no line end.
    pub fn skip_dataset(&mut self, is_binary: bool) -> Result<()> {
        loop {
            let line = self.take()?;
            if is_delimiter(line) || is_binary && line.trim_end().ends_with("    -1") {
                return Ok(());
            }
        }
    }

    /// It may be empty.
    pub fn text(&mut self) -> Result<&'a str> {
        match self.take()? {
            line if is_delimiter(line) => Err(self.fault("the dataset ends too soon")),
            line => Ok(text::trim(line)),
        }
    }

    /// Adds those of one line.
    pub fn numbers_of_line(&mut self, numbers: &mut Vec<f64>) -> Result<()> {
        self.peek();
        for word in without_comment(self.text()?).split_ascii_whitespace() {
            let touching = || REAL_WIDTHS.into_iter().find_map(|width| touching_reals(word, width));
            match real(word.as_bytes()) {
                Some(number) => numbers.push(number),
                None => numbers.extend(touching().ok_or_else(|| self.no_number(word, "a number"))?),
            }
        }
        Ok(())
    }

    /// Adds `count` of them, from as many lines as they take. Zeros may fill the last line.
    pub fn reals(&mut self, count: usize, numbers: &mut Vec<f64>) -> Result<()> {
        let end = numbers.len().saturating_add(count);
        while numbers.len() < end {
            self.numbers_of_line(numbers)?;
        }
        if numbers.drain(end..).any(|number| number != 0.0) {
            return Err(self.fault(format_args!("it has more than the {count} numbers expected")));
        }
        Ok(())
    }

    /// Those of one line, which has at least so many.
    pub fn record(&mut self, least: usize) -> Result<Vec<i64>> {
        self.peek();
        // A line has room for eight.
        let mut numbers = Vec::with_capacity(8);
        for word in without_comment(self.text()?).split_ascii_whitespace() {
            for digits in word.as_bytes().rchunks(INTEGER_WIDTH).rev() {
                numbers
                    .push(text::integer(digits).ok_or_else(|| self.no_number(word, "an integer"))?);
            }
        }
        if numbers.len() < least {
            return Err(self.fault(format_args!("it has {} integers, not {least}", numbers.len())));
        }
        Ok(numbers)
    }

    /// `count` of them, from as many lines as they take. Zeros may fill the last line.
    pub fn integers(&mut self, count: usize) -> Result<Vec<i64>> {
        let mut numbers = Vec::new();
        while numbers.len() < count {
            numbers.extend(self.record(1)?);
        }
        if numbers.drain(count..).any(|number| number != 0) {
            return Err(self.fault(format_args!("it has more than the {count} integers expected")));
        }
        Ok(numbers)
    }

    /// An announced count. Nothing is allocated by it: what it counts is read one by one.
    pub fn count(&self, count: i64) -> Result<usize> {
        u32::try_from(count)
            .map(|count| count as usize)
            .map_err(|_| self.fault(format_args!("{count} is no count")))
    }

    fn no_number(&self, word: &str, kind: &str) -> Error {
        self.fault(format_args!("{} is not {kind}", text::quote(word.as_bytes())))
    }
}

/// Fortran leaves the `E` out of an exponent of three digits: `1.00000-100`.
fn real(word: &[u8]) -> Option<f64> {
    text::real(word).or_else(|| {
        let (mantissa, exponent) = word.split_at_checked(word.len().checked_sub(4)?)?;
        let is_bare = matches!(exponent[0], b'+' | b'-') && mantissa.contains(&b'.');
        is_bare.then(|| text::real([mantissa, b"E", exponent].concat()))?
    })
}

/// All but the first fill their columns.
fn touching_reals(word: &str, width: usize) -> Option<Vec<f64>> {
    let pieces = word.as_bytes().rchunks(width).rev().enumerate();
    let number = |(rank, piece): (usize, &[u8])| {
        let has_its_point = piece.iter().take(3).any(|&byte| byte == b'.');
        real(piece).filter(|_| has_its_point || rank == 0 && !piece.contains(&b'.'))
    };
    pieces.map(number).collect()
}
