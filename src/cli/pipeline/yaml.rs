//! A YAML tree that keeps each node's line and each scalar's text. The proto gives the types, so
//! a group named `007` or `no` stays what it is.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, anyhow};
use saphyr_parser::{Event, Parser, ScalarStyle, ScanError};

/// Far above any request's nesting.
pub const DEEPEST: usize = 64;
/// Aliases of aliases grow a tree exponentially.
const MOST_ALIASED_BYTES: usize = 64 << 20;

#[derive(Clone, Debug)]
pub struct Node {
    pub line: usize,
    pub data: Data,
    /// Whether the file says that a scalar is text, even if it looks like a number.
    pub is_quoted: bool,
}

#[derive(Clone, Debug)]
pub enum Data {
    Null,
    Scalar(String),
    List(Vec<Node>),
    Mapping(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: String,
    pub line: usize,
    pub value: Node,
}

/// A mistake in the file.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Mistake {
    pub line: usize,
    pub message: String,
}

macro_rules! mistake {
    ($line:expr, $($message:tt)+) => {
        anyhow::Error::from($crate::cli::pipeline::yaml::Mistake {
            line: $line,
            message: format!($($message)+),
        })
    };
}
pub(super) use mistake;

impl Node {
    pub fn new(line: usize, data: Data) -> Self {
        Self { line, data, is_quoted: false }
    }

    pub fn text(line: usize, text: &str) -> Self {
        Self::new(line, Data::Scalar(text.to_owned()))
    }

    /// Puts it on one line, with all that it holds.
    pub fn move_to(&mut self, line: usize) {
        self.line = line;
        match &mut self.data {
            Data::Null | Data::Scalar(_) => {}
            Data::List(items) => items.iter_mut().for_each(|item| item.move_to(line)),
            Data::Mapping(entries) => {
                for entry in entries {
                    entry.line = line;
                    entry.value.move_to(line);
                }
            }
        }
    }

    /// For messages: "expected a number, found a list".
    pub fn describe(&self) -> String {
        match &self.data {
            Data::Null => "nothing".to_owned(),
            Data::Scalar(text) => format!("{:?}", &text[..text.floor_char_boundary(80)]),
            Data::List(_) => "a list".to_owned(),
            Data::Mapping(_) => "keys with values".to_owned(),
        }
    }

    /// About how many bytes it holds, and how deep it goes.
    pub fn measure(&self) -> (usize, usize) {
        let add = |(bytes, depth): (usize, usize), (more, below): (usize, usize)| {
            (bytes + more, depth.max(below + 1))
        };
        let own = size_of::<Entry>();
        match &self.data {
            Data::Null => (own, 0),
            Data::Scalar(text) => (own + text.len(), 0),
            Data::List(items) => items.iter().map(Self::measure).fold((own, 0), add),
            Data::Mapping(entries) => {
                let keys: usize = entries.iter().map(|entry| entry.key.len()).sum();
                entries.iter().map(|entry| entry.value.measure()).fold((own + keys, 0), add)
            }
        }
    }
}

pub fn parse(text: &str) -> Result<Node> {
    let mut reader = Reader {
        text,
        events: Parser::new_from_str(text),
        anchors: HashMap::new(),
        aliased_bytes: 0,
    };
    let root = reader.node(0)?.ok_or_else(|| mistake!(1, "the file is empty"))?;
    while let Some(extra) = reader.node(0)? {
        if !matches!(extra.data, Data::Null) {
            return Err(mistake!(extra.line, "a second document starts here: keep only one"));
        }
    }
    Ok(root)
}

struct Reader<'a> {
    text: &'a str,
    events: Parser<'a, saphyr_parser::StrInput<'a>>,
    anchors: HashMap<usize, Node>,
    aliased_bytes: usize,
}

impl Reader<'_> {
    /// The next node, or none at the end of a list, a mapping or the file.
    fn node(&mut self, depth: usize) -> Result<Option<Node>> {
        let (event, line) = loop {
            match self.events.next_event().transpose().map_err(|error| self.explain(&error))? {
                Some((Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd, _)) => {}
                Some((event, span)) => break (event, span.start.line()),
                None => return Ok(None),
            }
        };
        if depth > DEEPEST {
            return Err(mistake!(line, "values are nested more than {DEEPEST} deep"));
        }
        if let Event::Scalar(.., Some(tag))
        | Event::SequenceStart(_, Some(tag))
        | Event::MappingStart(_, Some(tag)) = &event
            && !tag.is_yaml_core_schema()
        {
            return Err(mistake!(line, "the tag {tag} means nothing here: quote the text"));
        }
        let is_quoted =
            matches!(&event, Event::Scalar(_, style, ..) if *style != ScalarStyle::Plain);
        let (data, anchor) = match event {
            Event::Scalar(text, ScalarStyle::Plain, anchor, None)
                if matches!(&*text, "" | "~" | "null") =>
            {
                (Data::Null, anchor)
            }
            Event::Scalar(text, _, anchor, _) => (Data::Scalar(text.into_owned()), anchor),
            Event::SequenceStart(anchor, _) => {
                let items = std::iter::from_fn(|| self.node(depth + 1).transpose());
                (Data::List(items.collect::<Result<_>>()?), anchor)
            }
            Event::MappingStart(anchor, _) => (Data::Mapping(self.entries(depth + 1)?), anchor),
            Event::Alias(anchor) => (self.alias(anchor, line, depth)?, 0),
            _ => return Ok(None),
        };
        let node = Node { line, data, is_quoted };
        if anchor > 0 {
            self.anchors.insert(anchor, node.clone());
        }
        Ok(Some(node))
    }

    /// `<<: *anchor` brings in the keys that the mapping does not have itself. Of `<<: [*a, *b]`,
    /// the first that has a key gives it.
    fn entries(&mut self, depth: usize) -> Result<Vec<Entry>> {
        let (mut entries, mut merged) = (Vec::new(), Vec::new());
        while let Some(key) = self.node(depth)? {
            let line = key.line;
            let Data::Scalar(key) = key.data else {
                return Err(mistake!(line, "expected a key, found {}", key.describe()));
            };
            match self.node(depth)?.ok_or_else(|| anyhow!("a key has no value"))? {
                Node { data: Data::Mapping(more), .. } if key == "<<" => merged.extend(more),
                Node { data: Data::List(items), .. } if key == "<<" => merged.extend(merge(items)?),
                Node { data: Data::Null, .. } => {
                    entries.push(Entry { key, line, value: Node::new(line, Data::Null) });
                }
                value => entries.push(Entry { key, line, value }),
            }
        }
        let own: HashSet<&str> = entries.iter().map(|entry| entry.key.as_str()).collect();
        merged.retain(|other| !own.contains(other.key.as_str()));
        entries.append(&mut merged);
        Ok(entries)
    }

    fn alias(&mut self, anchor: usize, line: usize, depth: usize) -> Result<Data> {
        let node = self.anchors.get(&anchor);
        let node = node.ok_or_else(|| mistake!(line, "an alias stands inside its own anchor"))?;
        let (bytes, height) = node.measure();
        self.aliased_bytes += bytes;
        if self.aliased_bytes > MOST_ALIASED_BYTES || depth + height > DEEPEST {
            return Err(mistake!(line, "aliases make the pipeline too large"));
        }
        Ok(node.data.clone())
    }

    fn explain(&self, error: &ScanError) -> anyhow::Error {
        let (line, cause) = (error.marker().line(), error.info());
        let near = self.text.lines().zip(1..).skip(line.saturating_sub(2)).take(3);
        match near.into_iter().find(|(text, _)| text.contains('\t')) {
            Some((_, line)) => mistake!(line, "YAML takes no tab here: use spaces ({cause})"),
            None => mistake!(line, "this is not valid YAML: {cause}"),
        }
    }
}

fn merge(items: Vec<Node>) -> Result<Vec<Entry>> {
    let mut merged = Vec::new();
    let mut taken = HashSet::new();
    for item in items {
        let Data::Mapping(mut entries) = item.data else {
            return Err(mistake!(item.line, "<<: expected keys, found {}", item.describe()));
        };
        entries.retain(|entry| !taken.contains(&entry.key));
        taken.extend(entries.iter().map(|entry| entry.key.clone()));
        merged.append(&mut entries);
    }
    Ok(merged)
}
