//! XML files, and those among them that list others: pieces (PVTU), blocks (VTM) and steps (PVD).

use std::hash::Hash;

use indexmap::IndexMap;
use itertools::Itertools;

use super::arrays::Storage;
use super::piece::Dataset;
use super::series::{Entry, Series};
use super::xml::{self, Tag};
use super::{Family, legacy, xml_pieces};
use crate::companions::{Companions, Kind, Named};
use crate::detect::Head;
use crate::{Format, Source, text};
use engine::context::Context;
use engine::error::{Result, refusal, refuse};

static MEMBER: Kind = Kind {
    what: "a VTU or other VTK file",
    recognises: |head| Family::of(head).is_some() || legacy::recognises(head),
    lists_files: Some(files),
    starts_at_main_file: false,
};

/// Only a list is read for this.
pub fn files(context: &dyn Context, source: &Source) -> Result<Vec<Named>> {
    if !Head::test(source, |head| Family::of(head).is_some_and(Family::lists_files))? {
        return Ok(Vec::new());
    }
    let named = |name: &str| {
        let ending = name.rsplit(['/', '\\']).next().and_then(|bare| bare.rsplit_once('.'));
        let is_ours = |format| super::MEMBERS.contains(&format);
        if ending.is_some() && !Format::of_name(name).is_some_and(is_ours) {
            refuse!(BadFile, "it names {name}, which is not {}", MEMBER.what);
        }
        Ok(Named { name: name.to_owned(), kind: &MEMBER })
    };
    xml::tags(&xml::load(context, source)?)?.iter().filter_map(file_of).map(named).collect()
}

/// An empty block has no file.
fn file_of(tag: &Tag) -> Option<&str> {
    let name = match tag.name.as_str() {
        "DataSet" => tag.get("file"),
        "Piece" => tag.get("Source"),
        _ => None,
    };
    name.filter(|name| !name.is_empty())
}

fn given<'t>(tag: &'t Tag, key: &str) -> Option<&'t str> {
    tag.get(key).map(str::trim).filter(|value| !value.is_empty())
}

/// Whether each of a PVD file's entries, a time and a part, is a step. A time may then come again, as
/// a load factor does. They are not if neighbours have one time, or if each time has the same parts.
fn are_steps<P: Hash + Eq>(entries: &[(u64, P)]) -> bool {
    let times = entries.iter().map(|(time, _)| time);
    let parts = entries.iter().map(|(_, part)| part).unique().count();
    let is_table =
        parts > 1 && entries.iter().unique().count() == parts * times.clone().unique().count();
    !is_table && times.tuple_windows().all(|(time, next)| time != next)
}

/// A file that a list names.
struct Member<'a> {
    source: Source<'a>,
    /// The names of the blocks that it is in.
    groups: Vec<String>,
}

#[derive(Clone)]
pub struct Files<'a> {
    pub context: &'a dyn Context,
    pub companions: Companions<'a>,
}

impl<'a> Files<'a> {
    /// Any XML file but a PVD file.
    pub fn single(self, source: Source<'a>) -> Result<Series<'a>> {
        Series::single(self.context, move || self.dataset(&source))
    }

    fn dataset(&self, source: &Source<'a>) -> Result<Dataset<'a>> {
        self.context.check()?;
        if Head::test(source, legacy::recognises)? {
            return legacy::read(self.context, source);
        }
        let file = xml::load(self.context, source)?;
        let tags = xml::tags(&file)?;
        let Some(root) = tags.iter().find(|tag| tag.name == "VTKFile") else {
            refuse!(BadFile, "it has no <VTKFile>");
        };
        let storage = Storage::of(self.context, file, root, &tags)?;
        let kind = root.get("type").unwrap_or("UnstructuredGrid");
        let mut dataset = match Family::of_type(kind) {
            Family::Steps => refuse!(Unsupported, "a list of steps cannot be within another list"),
            Family::Pieces => self.joined(&self.members(source, &tags)?, false)?,
            Family::Blocks => self.joined(&self.members(source, &tags)?, true)?,
            _ => {
                let pieces = xml_pieces::read(self.context, &storage, kind, &tags)?;
                Dataset { pieces, is_one_vtu: kind == "UnstructuredGrid", ..Dataset::default() }
            }
        };
        dataset.version = root.get("version").unwrap_or_default().to_owned();
        dataset.time = xml_pieces::time(self.context, &storage, &tags).or(dataset.time);
        Ok(dataset)
    }

    fn members(&self, list: &Source, tags: &[Tag]) -> Result<Vec<Member<'a>>> {
        let (mut members, mut path) = (Vec::new(), Vec::new());
        for tag in tags {
            path.truncate(tag.depth);
            path.push(given(tag, "name"));
            if let Some(name) = file_of(tag) {
                let groups = path.iter().flatten().map(|&name| name.to_owned()).collect_vec();
                groups.iter().try_for_each(|name| self.context.limits().check_name(name))?;
                members.push(Member { source: self.companions.named(list, name)?, groups });
            }
        }
        Ok(members)
    }

    fn joined(&self, members: &[Member<'a>], are_blocks: bool) -> Result<Dataset<'a>> {
        let (mut all, mut blocks) = (Dataset::default(), 0);
        for Member { source, groups } in members {
            let own = self.dataset(source).map_err(|error| source.blame(error))?;
            let first = if are_blocks { blocks } else { 0 };
            for mut piece in own.pieces {
                piece.block += first;
                blocks = blocks.max(piece.block + 1);
                piece.groups.splice(..0, groups.iter().cloned());
                piece.file.get_or_insert(*source);
                all.pieces.push(piece);
            }
            (all.version, all.time) = (own.version, all.time.or(own.time));
            all.is_one_vtu = own.is_one_vtu && members.len() == 1;
        }
        Ok(all)
    }

    /// A PVD file. A step is made of its parts, and a part that is listed again starts a further
    /// data set of that step.
    pub fn series(self, list: &Source) -> Result<Series<'a>> {
        let tags = xml::tags(&xml::load(self.context, list)?)?;
        let mut listed = Vec::new();
        for (tag, name) in tags.iter().filter_map(|tag| Some((tag, file_of(tag)?))) {
            let time = text::real(tag.get("timestep").unwrap_or("0").trim());
            let time = time.filter(|time| time.is_finite());
            let time =
                time.ok_or_else(|| refusal!(BadFile, "the time of {name:?} is not a number"))?;
            let part = ["part", "group", "name"].map(|key| given(tag, key));
            // In a list with no times, each file is a part.
            let part = (part, tag.get("timestep").is_none().then_some(name));
            listed.push(((time + 0.0).to_bits(), part, (tag, name)));
        }
        let are_steps =
            are_steps(&listed.iter().map(|&(time, part, _)| (time, part)).collect_vec());
        // By time, then by part.
        let mut steps: IndexMap<_, IndexMap<_, Vec<(&Tag, &str)>>> = IndexMap::new();
        for (rank, (time, part, file)) in listed.into_iter().enumerate() {
            let parts = steps.entry((time, are_steps.then_some(rank))).or_default();
            parts.entry(part).or_default().push(file);
        }
        let (mut entries, mut members) = (Vec::new(), Vec::new());
        for (((time, _), parts), number) in steps.iter().zip(1..) {
            let repeats = parts.values().map(Vec::len).max().unwrap_or(0);
            let size = (repeats * parts.len()) as u64;
            self.context.limits().check_instants(size)?;
            for repeat in 0..repeats {
                let member = |listed: &Vec<(&Tag, &str)>| {
                    let (tag, name) = listed[repeat.min(listed.len() - 1)];
                    let names = ["group", "name"].into_iter().filter_map(|key| given(tag, key));
                    let groups = names.filter(|_| parts.len() > 1).map(str::to_owned).collect();
                    Ok(Member { source: self.companions.named(list, name)?, groups })
                };
                members.push(parts.values().map(member).collect::<Result<Vec<_>>>()?);
                entries.push(Entry {
                    number,
                    time: Some(f64::from_bits(*time)),
                    mesh: entries.len(),
                });
            }
        }
        Series::new(self.context, entries, move |rank| self.joined(&members[rank], true))
    }
}
