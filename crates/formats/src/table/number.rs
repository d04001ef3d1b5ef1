//! One cell as a number, in the spellings of spreadsheets.

use crate::text::real;

/// What may stand between the thousands: both decimal marks, blanks and apostrophes.
const THOUSANDS: [char; 8] = [',', '.', ' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];

/// What a spreadsheet's formats put around a number.
const ORNAMENTS: &str = "%‰$€£¥°()+-−=~<>'\"";

/// A finite number, and what its spelling tells of its file's habits.
#[derive(Clone, Copy, Default)]
pub struct Number {
    /// A doubtful mark is taken as a decimal one.
    pub value: f64,
    /// The mark that is surely a decimal one, as in `0,5`.
    pub decimal: Option<char>,
    /// The mark that surely separates thousands, as in `1,200.5`.
    pub thousands: Option<char>,
    /// The mark that may be either, as in `1,200`.
    pub doubtful: Option<char>,
}

impl Number {
    pub fn parse(cell: &str) -> Option<Self> {
        let number = match real(cell) {
            Some(value) => Self::with_one_mark(value, cell, '.'),
            None => {
                let cell = cell.replace('\u{2212}', "-");
                let mark = if cell.contains(',') { ',' } else { '.' };
                match real(cell.replacen(',', ".", 1)) {
                    Some(value) => Self::with_one_mark(value, &cell, mark),
                    None => Self::with_thousands(&cell)?,
                }
            }
        };
        number.value.is_finite().then_some(number)
    }

    fn with_one_mark(value: f64, cell: &str, mark: char) -> Self {
        let digits = unsigned(cell);
        // Both marks are ASCII, and come early: a plain loop finds them soonest.
        let at = digits.bytes().position(|byte| char::from(byte) == mark);
        match at.map(|at| (&digits[..at], &digits[at + 1..])) {
            None => Self { value, ..Self::default() },
            Some((head, tail)) if is_group(tail) && is_leading_group(head) => {
                Self { value, doubtful: Some(mark), ..Self::default() }
            }
            Some(_) => Self { value, decimal: Some(mark), ..Self::default() },
        }
    }

    fn with_thousands(cell: &str) -> Option<Self> {
        let digits = unsigned(cell);
        let (head, mut rest) = digits.split_at(digits.find(THOUSANDS)?);
        let separator = rest.chars().next()?;
        while let Some(groups) = rest.strip_prefix(separator) {
            let (group, after) = groups.split_at_checked(3)?;
            if !is_group(group) {
                return None;
            }
            rest = after;
        }
        let decimal = rest.chars().next();
        if !is_leading_group(head) || !matches!(decimal, None | Some('.' | ',')) {
            return None;
        }
        let value = real(cell.replace(separator, "").replacen(',', ".", 1))?;
        Some(Self { value, decimal, thousands: Some(separator), doubtful: None })
    }
}

fn unsigned(cell: &str) -> &str {
    &cell[usize::from(matches!(cell.as_bytes().first(), Some(b'-' | b'+')))..]
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_group(text: &str) -> bool {
    text.len() == 3 && is_digits(text)
}

fn is_leading_group(text: &str) -> bool {
    (1..=3).contains(&text.len()) && !text.starts_with('0') && is_digits(text)
}

pub fn is_number(cell: &str) -> bool {
    Number::parse(cell).is_some()
}

/// Whether `value` has lost something of its cell: an integer's last digits, or all of a tiny real.
pub fn loses_digits(cell: &str, value: f64) -> bool {
    /// Up to here, a real holds every integer.
    const EXACT: f64 = (1u64 << 53) as f64;
    let digits = unsigned(cell);
    if value == 0.0 {
        let mut mantissa = digits.chars().take_while(|letter| !letter.is_ascii_alphabetic());
        return mantissa.any(|letter| matches!(letter, '1'..='9'));
    }
    if value.abs() < EXACT {
        return false;
    }
    let digits = digits.replace(THOUSANDS, "");
    let has_decimals = Number::parse(cell).is_some_and(|number| number.decimal.is_some());
    !has_decimals && is_digits(&digits) && digits != format!("{:.0}", value.abs())
}

/// What a spreadsheet writes for a formula with no value, in any language: `#N/A`, `#DIV/0!`, `#NOM?`.
pub fn is_error_value(cell: &str) -> bool {
    let Some(word) = cell.strip_prefix('#') else { return false };
    let is_shouted = !word.contains(|letter: char| letter.is_lowercase() || letter.is_whitespace());
    let is_not_available = ["N/A", "N/D", "N/B", "NV", "Н/Д"].contains(&word);
    is_not_available || is_shouted && word.len() > 3 && word.ends_with(['!', '?'])
}

/// What programs write for a real that has no value, as at a point outside a mesh.
pub fn is_nan(cell: &str) -> bool {
    ["nan", "nan(ind)"].iter().any(|word| unsigned(cell).eq_ignore_ascii_case(word))
}

/// Whether a reader would see a number in it: `12%`, `$5`, `(300)`, `3 mm`, `12,34,567`, `nan`.
pub fn resembles_number(cell: &str) -> bool {
    let bare =
        cell.trim_matches(|letter: char| letter.is_whitespace() || ORNAMENTS.contains(letter));
    let first_word = bare.split_whitespace().next().unwrap_or_default();
    let is_date = first_word.matches('.').count() == 2;
    is_number(first_word) || !is_date && real(first_word.replace(THOUSANDS, "")).is_some()
}
