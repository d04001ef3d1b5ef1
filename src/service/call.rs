//! What all requests and answers have in common. The build script implements these traits.

use std::fmt::Write;

use crate::v1;
use engine::concept::Entity;
use engine::error::{Result, refusal, refuse};

pub const DEFAULT_WORKSPACE: &str = "default";

/// The request of an RPC.
pub trait Call: Walk + Send + Sync + 'static {
    fn method(&self) -> &'static str;

    fn encoded(&self) -> Vec<u8>;

    fn workspace(&self) -> &str {
        ""
    }

    fn request_id(&self) -> &str {
        ""
    }

    fn output(&self) -> Option<&v1::Output> {
        None
    }
}

impl dyn Call {
    pub fn workspace_or_default(&self) -> &str {
        if self.workspace().is_empty() { DEFAULT_WORKSPACE } else { self.workspace() }
    }

    /// Every concept that it names. On the way, it refuses what no request may hold: a missing
    /// input, a number that is not finite, and an enum value that this server does not know.
    pub fn checked_inputs(&self) -> Result<Vec<v1::Ref>> {
        let mut walker = Walker::default();
        self.walk(&mut walker)?;
        Ok(walker.inputs)
    }

    /// The nodes and cells that its regions name.
    pub fn named_entities(&self) -> Result<Vec<(Entity, String)>> {
        let mut walker = Walker { names: Some(Vec::new()), ..Walker::default() };
        self.walk(&mut walker)?;
        Ok(walker.names.unwrap_or_default())
    }
}

/// The response of an RPC.
pub trait Reply: Default + Send + 'static {
    fn warnings(&mut self) -> Option<&mut Vec<v1::Warning>> {
        None
    }
}

/// What every operation answers.
pub struct Answer {
    pub handle: v1::Handle,
    pub warnings: Vec<v1::Warning>,
}

/// Visits the fields of a message, and of those within it.
pub trait Walk {
    fn walk(&self, walker: &mut Walker) -> Result<()>;
}

#[derive(Default)]
pub struct Walker {
    path: Vec<(&'static str, Option<usize>)>,
    inputs: Vec<v1::Ref>,
    /// `None` if they are not wanted.
    names: Option<Vec<(Entity, String)>>,
}

impl Walker {
    fn region(&mut self, region: &v1::Region) {
        if let Some(names) = &mut self.names {
            names.extend(region.node_names.iter().map(|name| (Entity::Node, name.clone())));
            names.extend(region.cell_names.iter().map(|name| (Entity::Cell, name.clone())));
        }
    }

    fn enter(
        &mut self,
        name: &'static str,
        position: Option<usize>,
        item: &dyn Walk,
    ) -> Result<()> {
        self.path.push((name, position));
        item.walk(self)?;
        self.path.pop();
        Ok(())
    }

    fn required<'a>(
        &mut self,
        name: &'static str,
        input: &'a Option<v1::Ref>,
    ) -> Result<&'a v1::Ref> {
        input.as_ref().ok_or_else(|| {
            self.path.push((name, None));
            refusal!(InvalidArgument, "{} is required: name a stored concept", self.place())
        })
    }

    fn choice(&mut self, name: &'static str, value: i32, known: bool) -> Result<()> {
        if !known {
            self.path.push((name, None));
            refuse!(InvalidArgument, "{} is {value}, which is not one of its values", self.place());
        }
        Ok(())
    }

    /// Such as `pieces[2].field`.
    fn place(&self) -> String {
        let mut text = String::new();
        for (name, position) in &self.path {
            text += if text.is_empty() { "" } else { "." };
            text += name;
            position.map(|position| write!(text, "[{position}]"));
        }
        text
    }
}

impl Walk for f64 {
    fn walk(&self, walker: &mut Walker) -> Result<()> {
        if !self.is_finite() {
            refuse!(InvalidArgument, "{} is {self}: it must be finite", walker.place());
        }
        Ok(())
    }
}

impl Walk for v1::Ref {
    fn walk(&self, walker: &mut Walker) -> Result<()> {
        if self.name.is_empty() {
            refuse!(InvalidArgument, "{} has no name", walker.place());
        }
        walker.inputs.push(self.clone());
        Ok(())
    }
}

include!(concat!(env!("OUT_DIR"), "/walk.rs"));
