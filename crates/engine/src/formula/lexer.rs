//! Cuts a formula's text into Python's tokens.

use crate::error::{Error, Result, refusal, refuse};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Number(f64),
    Name(&'a str),
    /// An operator, a delimiter or a keyword.
    Symbol(&'static str),
    End,
}

/// Those of two characters come first.
const OPERATORS: &[&str] = &[
    "**", "//", "<=", ">=", "==", "!=", ":=", "+", "-", "*", "/", "%", "<", ">", "(", ")", "[",
    "]", ",", ".", "&", "|", "^",
];

const KEYWORDS: &[&str] = &["and", "or", "not", "if", "else", "for", "in", "is", "lambda"];

/// The text without its line breaks and its final comment.
pub fn one_line(text: &str) -> Result<String> {
    let (code, comment) = text.split_once('#').unwrap_or((text, ""));
    if comment.trim_end().contains(['\n', '\r']) {
        refuse!(
            BadFormula,
            "a formula's lines are joined, so a # comment would hide the next ones"
        );
    }
    Ok(code.replace(['\n', '\r'], ""))
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name) && !KEYWORDS.contains(&text)
}

fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// A refusal that shows the text around the byte `offset`.
pub fn error_at(text: &str, offset: usize, message: &str) -> Error {
    const AROUND: usize = 20;
    let column = text[..offset].chars().count();
    let near: String = text.chars().skip(column.saturating_sub(AROUND)).take(2 * AROUND).collect();
    refusal!(
        BadFormula,
        "at character {} of the formula, in {:?}: {message}",
        column + 1,
        near.trim()
    )
}

/// Each token with its byte offset. The last is [`Token::End`].
pub fn tokens(text: &str) -> Result<Vec<(Token<'_>, usize)>> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let offset = text.len() - rest.len();
        let (token, length) = first_token(rest).map_err(|why| error_at(text, offset, &why))?;
        tokens.push((token, offset));
        rest = rest[length..].trim_start();
    }
    tokens.push((Token::End, text.len()));
    Ok(tokens)
}

fn first_token(text: &str) -> Result<(Token<'_>, usize), String> {
    if text.strip_prefix('.').unwrap_or(text).starts_with(|c: char| c.is_ascii_digit()) {
        return number(text);
    }
    if text.starts_with(starts_name) {
        let word = first_word(text);
        let keyword = KEYWORDS.iter().find(|keyword| **keyword == word);
        return Ok((keyword.map_or(Token::Name(word), |word| Token::Symbol(word)), word.len()));
    }
    match OPERATORS.iter().find(|operator| text.starts_with(**operator)) {
        Some(operator) => Ok((Token::Symbol(operator), operator.len())),
        None => Err(format!("{:?} has no meaning here", text.chars().next().unwrap_or_default())),
    }
}

fn first_word(text: &str) -> &str {
    text.split(|character| !continues_name(character)).next().unwrap_or_default()
}

fn number(text: &str) -> Result<(Token<'_>, usize), String> {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let after_digits = |mut at: usize| {
        while is_digit(at) {
            at += if bytes.get(at + 1) == Some(&b'_') && is_digit(at + 2) { 2 } else { 1 };
        }
        at
    };
    let mut end = after_digits(0);
    if bytes.get(end) == Some(&b'.') {
        end = after_digits(end + 1);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let exponent = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if is_digit(exponent) {
            end = after_digits(exponent);
        }
    }
    match first_word(&text[end..]) {
        "j" | "J" => return Err("a formula is real and cannot hold a complex number".into()),
        word if word.is_empty() || KEYWORDS.contains(&word) => {}
        _ => return Err("this number is malformed; write 2*X for a product, 1e3 for 1000".into()),
    }
    let value = text[..end].replace('_', "").parse().map_err(|_| "this number is malformed")?;
    Ok((Token::Number(value), end))
}
