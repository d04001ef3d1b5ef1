//! Python's expression grammar. Runs of operators stay flat, so only real nesting is deep.

use super::kernel::Binary;
use super::lexer::{self, Token};
use crate::error::{Error, Result, refuse};
use crate::limits::Limits;

/// The deepest nesting whatever the limits say, because it is followed on the stack.
pub const DEEPEST: usize = 2000;

pub struct Expression<'a> {
    pub offset: usize,
    pub kind: Kind<'a>,
}

#[derive(Clone, Copy)]
pub struct Name<'a> {
    /// `math` in `math.pi`.
    pub module: Option<&'a str>,
    pub name: &'a str,
}

pub enum Kind<'a> {
    Number(f64),
    Name(Name<'a>),
    Negate(Box<Expression<'a>>),
    Not(Box<Expression<'a>>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expression<'a>>, Vec<(Infix, Expression<'a>)>),
    /// Pairs of a condition and its value, then the value when none holds.
    Conditional(Vec<[Expression<'a>; 2]>, Box<Expression<'a>>),
    Assign(&'a str, Box<Expression<'a>>),
    List(Vec<Expression<'a>>),
    /// `item for name in list`, as the name and `[item, list]`.
    Comprehension(&'a str, Box<[Expression<'a>; 2]>),
    Index(Box<Expression<'a>>, Vec<Expression<'a>>),
    Call(Name<'a>, Vec<Expression<'a>>),
}

#[derive(Clone, Copy)]
pub enum Infix {
    Or,
    And,
    Compare(Binary),
    Arithmetic(Binary),
}

const NOT: u8 = 3;
const SIGN: u8 = 10;

/// An operator and its precedence.
fn infix(token: Token) -> Option<(Infix, u8)> {
    use Infix::{And, Arithmetic, Compare, Or};
    let Token::Symbol(symbol) = token else { return None };
    Some(match symbol {
        "or" => (Or, 1),
        "and" => (And, 2),
        "<" => (Compare(Binary::Less), 4),
        "<=" => (Compare(Binary::LessOrEqual), 4),
        ">" => (Compare(Binary::Greater), 4),
        ">=" => (Compare(Binary::GreaterOrEqual), 4),
        "==" => (Compare(Binary::Equal), 4),
        "!=" => (Compare(Binary::NotEqual), 4),
        "|" => (Arithmetic(Binary::BitOr), 5),
        "^" => (Arithmetic(Binary::BitXor), 6),
        "&" => (Arithmetic(Binary::BitAnd), 7),
        "+" => (Arithmetic(Binary::Add), 8),
        "-" => (Arithmetic(Binary::Subtract), 8),
        "*" => (Arithmetic(Binary::Multiply), 9),
        "/" => (Arithmetic(Binary::Divide), 9),
        "//" => (Arithmetic(Binary::FloorDivide), 9),
        "%" => (Arithmetic(Binary::Modulo), 9),
        "**" => (Arithmetic(Binary::Power), SIGN + 1),
        _ => return None,
    })
}

pub fn parse<'a>(text: &'a str, limits: &Limits) -> Result<Expression<'a>> {
    let mut parser = Parser { text, tokens: lexer::tokens(text)?, next: 0, depth: 0, limits };
    if parser.peek() == Token::End {
        refuse!(BadFormula, "the formula is empty");
    }
    let expression = parser.expression()?;
    if parser.peek() != Token::End {
        return Err(parser.expected("an operator"));
    }
    Ok(expression)
}

struct Parser<'a, 'l> {
    text: &'a str,
    tokens: Vec<(Token<'a>, usize)>,
    next: usize,
    depth: usize,
    limits: &'l Limits,
}

impl<'a> Parser<'a, '_> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.next].0
    }

    fn offset(&self) -> usize {
        self.tokens[self.next].1
    }

    fn take(&mut self, symbol: &'static str) -> bool {
        let found = self.peek() == Token::Symbol(symbol);
        self.next += usize::from(found);
        found
    }

    fn require(&mut self, symbol: &'static str) -> Result<()> {
        if self.take(symbol) { Ok(()) } else { Err(self.expected(&format!("{symbol:?}"))) }
    }

    fn name(&mut self) -> Result<&'a str> {
        let Token::Name(name) = self.peek() else { return Err(self.expected("a name")) };
        self.next += 1;
        Ok(name)
    }

    fn expected(&self, what: &str) -> Error {
        let found = match self.peek() {
            Token::Number(_) => "a number".to_owned(),
            Token::Name(_) => "a name".to_owned(),
            Token::Symbol(symbol) => format!("{symbol:?}"),
            Token::End => "the end".to_owned(),
        };
        lexer::error_at(self.text, self.offset(), &format!("expected {what}, found {found}"))
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        self.limits.check_formula_depth(self.depth)?;
        if self.depth > DEEPEST {
            refuse!(LimitExceeded, "a formula cannot nest deeper than {DEEPEST}");
        }
        let parsed = inner(self);
        self.depth -= 1;
        parsed
    }

    fn expression(&mut self) -> Result<Expression<'a>> {
        let offset = self.offset();
        if let [(Token::Name(name), _), (Token::Symbol(":="), _), ..] = self.tokens[self.next..] {
            self.next += 2;
            let kind = Kind::Assign(name, Box::new(self.conditional()?));
            return Ok(Expression { offset, kind });
        }
        self.conditional()
    }

    fn conditional(&mut self) -> Result<Expression<'a>> {
        let offset = self.offset();
        let mut branches = Vec::new();
        let mut value = self.operators(0)?;
        while self.take("if") {
            branches.push([self.operators(0)?, value]);
            self.require("else")?;
            value = self.operators(0)?;
        }
        if branches.is_empty() {
            return Ok(value);
        }
        Ok(Expression { offset, kind: Kind::Conditional(branches, Box::new(value)) })
    }

    /// An expression whose operators all have at least the precedence `lowest`.
    fn operators(&mut self, lowest: u8) -> Result<Expression<'a>> {
        let offset = self.offset();
        let mut left = self.prefixed(lowest)?;
        while let Some((_, level)) = infix(self.peek()).filter(|found| found.1 >= lowest) {
            let mut rest = Vec::new();
            while let Some((operator, _)) = infix(self.peek()).filter(|found| found.1 == level) {
                self.next += 1;
                // A power groups from the right, and its exponent may carry a sign.
                let right = if level > SIGN {
                    self.nested(|parser| parser.operators(SIGN))?
                } else {
                    self.operators(level + 1)?
                };
                rest.push((operator, right));
            }
            left = Expression { offset, kind: Kind::Chain(Box::new(left), rest) };
        }
        Ok(left)
    }

    fn prefixed(&mut self, lowest: u8) -> Result<Expression<'a>> {
        let offset = self.offset();
        let kind = if lowest <= NOT && self.take("not") {
            Kind::Not(Box::new(self.nested(|parser| parser.operators(NOT))?))
        } else if self.take("-") {
            Kind::Negate(Box::new(self.nested(|parser| parser.operators(SIGN))?))
        } else if self.take("+") {
            return self.nested(|parser| parser.operators(SIGN));
        } else {
            return self.indexed();
        };
        Ok(Expression { offset, kind })
    }

    fn indexed(&mut self) -> Result<Expression<'a>> {
        let offset = self.offset();
        let atom = Expression { offset, kind: self.atom()? };
        let mut indices = Vec::new();
        while self.take("[") {
            indices.push(self.nested(Self::expression)?);
            self.require("]")?;
        }
        if indices.is_empty() {
            return Ok(atom);
        }
        Ok(Expression { offset, kind: Kind::Index(Box::new(atom), indices) })
    }

    fn atom(&mut self) -> Result<Kind<'a>> {
        match self.peek() {
            Token::Number(value) => {
                self.next += 1;
                Ok(Kind::Number(value))
            }
            Token::Name(first) => {
                self.next += 1;
                let name = if self.take(".") {
                    Name { module: Some(first), name: self.name()? }
                } else {
                    Name { module: None, name: first }
                };
                if !self.take("(") {
                    return Ok(Kind::Name(name));
                }
                Ok(Kind::Call(name, self.nested(|parser| parser.items(")"))?.0))
            }
            Token::Symbol(open @ ("(" | "[")) => {
                self.next += 1;
                let close = if open == "(" { ")" } else { "]" };
                let (mut items, comma) = self.nested(|parser| parser.items(close))?;
                let alone = items.len() == 1
                    && !comma
                    && (open == "(" || self.is_bare_comprehension(&items[0]));
                Ok(if alone { items.swap_remove(0).kind } else { Kind::List(items) })
            }
            _ => Err(self.expected("a value")),
        }
    }

    /// Whether `item` is a comprehension with no brackets of its own: it then starts with its item.
    fn is_bare_comprehension(&self, item: &Expression) -> bool {
        matches!(&item.kind, Kind::Comprehension(_, parts) if parts[0].offset == item.offset)
    }

    /// The items up to `close`, and whether there was a comma.
    fn items(&mut self, close: &'static str) -> Result<(Vec<Expression<'a>>, bool)> {
        let mut items = Vec::new();
        while !self.take(close) {
            let mut item = self.expression()?;
            if items.is_empty() && self.take("for") {
                let (offset, name) = (item.offset, self.name()?);
                self.require("in")?;
                let kind = Kind::Comprehension(name, Box::new([item, self.operators(0)?]));
                item = Expression { offset, kind };
            } else if self.take(",") {
                items.push(item);
                continue;
            }
            self.require(close)?;
            let comma = !items.is_empty();
            items.push(item);
            return Ok((items, comma));
        }
        Ok((items, true))
    }
}
