//! Reads the cards that define a mesh, and passes over the others.

use indexmap::IndexSet;

use super::body::{Body, Member, SetCard, SurfaceCard};
use super::cards::{self, Card, key, words};
use super::parts::Parts;
use super::placement::{Coordinates, Placement, point_at};
use crate::calculix::elements::{ElementType, Kind, node_order};
use engine::checkpoint;
use engine::concept::Entity;
use engine::context::Context;
use engine::element::vector::norm;
use engine::error::{Result, first_few, refuse};
use engine::warning::Code;

/// These make or move nodes and elements, so a mesh that passed over them would be wrong.
const GENERATORS: [&str; 8] =
    ["NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT", "SYMMETRICMODELGENERATION"];

/// What the lines of data are. A block that has a set adds to the body's last.
enum Data {
    Other,
    Nodes { coordinates: Coordinates, has_set: bool },
    Elements { element: ElementType, has_set: bool },
    SkippedElements { has_set: bool, goes_on: bool },
    Set { generates: bool },
    Surface,
    System(Vec<Vec<f64>>),
    Instance(Vec<Vec<f64>>),
}

pub struct Deck<'a> {
    context: &'a dyn Context,
    /// That which the cards now add to.
    body: Body,
    parts: Parts,
    system: Placement,
    data: Data,
    /// The numbers so far of an element that goes on over lines.
    record: Vec<i64>,
    reals: Vec<f64>,
    /// Those of all files and copies of parts, as often as each is read.
    bytes: u64,
    skipped_types: IndexSet<String>,
    overlong: Vec<i64>,
}

impl<'a> Deck<'a> {
    pub fn new(context: &'a dyn Context) -> Self {
        Self {
            context,
            body: Body::default(),
            parts: Parts::default(),
            system: Placement::default(),
            data: Data::Other,
            record: Vec::new(),
            reals: Vec::new(),
            bytes: 0,
            skipped_types: IndexSet::new(),
            overlong: Vec::new(),
        }
    }

    /// A small deck may stand for a huge one, by its includes and instances.
    pub fn count_bytes(&mut self, bytes: u64) -> Result<()> {
        self.bytes += bytes;
        let what = "the size of the deck, with its includes and instances written out,";
        self.context.limits().check_upload_bytes(what, self.bytes)
    }

    pub fn card(&mut self, card: &Card) -> Result<()> {
        self.end_data()?;
        self.data = match card.keyword.as_str() {
            "NODE" => {
                let coordinates = Coordinates::named(&key(card.value("SYSTEM").unwrap_or("R")))?;
                Data::Nodes { coordinates, has_set: self.start_block_set(card, Entity::Node) }
            }
            "ELEMENT" => self.start_elements(card)?,
            "NSET" => self.start_set(card, Entity::Node)?,
            "ELSET" => self.start_set(card, Entity::Cell)?,
            "SURFACE" => self.start_surface(card)?,
            "SYSTEM" => Data::System(Vec::new()),
            "PART" | "INSTANCE" | "ENDPART" | "ENDINSTANCE" => self.change_body(card)?,
            keyword if GENERATORS.contains(&keyword) => refuse!(
                Unsupported,
                "*{keyword} is not read: write the deck with all its nodes and elements listed"
            ),
            _ => Data::Other,
        };
        Ok(())
    }

    pub fn data(&mut self, line: &str) -> Result<()> {
        match &mut self.data {
            Data::Other => {}
            &mut Data::Nodes { coordinates, has_set } => {
                self.add_node(line, coordinates, has_set)?
            }
            &mut Data::Elements { element, has_set } => self.add_element(line, element, has_set)?,
            Data::SkippedElements { has_set, goes_on } => {
                let has_set = *has_set;
                if !std::mem::replace(goes_on, line.ends_with(',')) {
                    let number = cards::number(words(line).next().unwrap_or_default())?;
                    self.body.skipped.push(number);
                    self.add_to_block_set(has_set, number);
                }
            }
            Data::Set { generates } => match self.body.sets.last_mut() {
                Some(set) if *generates => set.add_generated(line)?,
                Some(set) => set.add_listed(line),
                None => {}
            },
            Data::Surface => {
                let mut words = words(line);
                let (member, face) = (words.next().unwrap_or_default(), words.next());
                if let Some(surface) = self.body.surfaces.last_mut().filter(|_| !member.is_empty())
                {
                    surface.lines.push((member.to_owned(), key(face.unwrap_or_default())));
                }
            }
            Data::System(lines) | Data::Instance(lines) => {
                let mut values = Vec::new();
                cards::reals(words(line), &mut values)?;
                lines.push(values);
            }
        }
        Ok(())
    }

    fn end_data(&mut self) -> Result<()> {
        if let Some(number) = self.record.first() {
            refuse!(BadFile, "element {number} ends after {} nodes", self.record.len() - 1);
        }
        match std::mem::replace(&mut self.data, Data::Other) {
            Data::System(lines) => self.system = Placement::of_system(&lines)?,
            Data::Instance(lines) => self.body.placement = Placement::of_instance(&lines)?,
            _ => {}
        }
        Ok(())
    }

    fn add_node(&mut self, line: &str, coordinates: Coordinates, has_set: bool) -> Result<()> {
        let mut words = words(line);
        let number = cards::number(words.next().unwrap_or_default())?;
        self.reals.clear();
        cards::reals(words, &mut self.reals)?;
        // Only a shell's normal may follow. Anything else is likely to come from decimal commas.
        let length = norm(point_at(&self.reals, 3));
        if self.reals.len() > 6 || length != 0.0 && (length - 1.0).abs() > 0.01 {
            let count = self.reals.len();
            refuse!(BadFile, "node {number} has {count} reals, which are no point and unit normal");
        }
        let point = self.system.apply(coordinates.rectangular(point_at(&self.reals, 0)));
        checkpoint::before_growth(&self.body.nodes, 1);
        self.body.nodes.push((number, point));
        self.add_to_block_set(has_set, number);
        Ok(())
    }

    fn start_elements(&mut self, card: &Card) -> Result<Data> {
        let name = key(card.needed("TYPE")?);
        let has_set = self.start_block_set(card, Entity::Cell);
        Ok(match ElementType::named(&name) {
            Some(element) => Data::Elements { element, has_set },
            None => {
                self.skipped_types.insert(name);
                Data::SkippedElements { has_set, goes_on: false }
            }
        })
    }

    fn add_element(&mut self, line: &str, element: ElementType, has_set: bool) -> Result<()> {
        let is_sequel = !self.record.is_empty();
        for word in words(line).filter(|word| !word.is_empty()) {
            let is_foreign =
                !self.record.is_empty() && self.parts.has_instances() && word.contains('.');
            if is_foreign {
                self.body.foreign_nodes.push(word.to_owned());
                self.record.push(-(self.body.foreign_nodes.len() as i64));
            } else {
                self.record.push(cards::number(word)?);
            }
        }
        let Some((&number, nodes)) = self.record.split_first() else { return Ok(()) };
        let count = element.cell_type.node_count();
        if nodes.len() < count {
            return Ok(());
        } else if nodes.len() > count && is_sequel {
            refuse!(
                BadFile,
                "element {number}, which starts on an earlier line, has not {count} nodes"
            );
        } else if nodes.len() > count + usize::from(element.kind == Kind::Beam) {
            self.overlong.push(number);
        }
        checkpoint::before_growth(&self.body.connectivity, count);
        let order = node_order(element.cell_type).unwrap_or_default();
        self.body.connectivity.extend(order.iter().map(|&rank| nodes[rank]));
        self.body.elements.push((number, element));
        self.record.clear();
        self.add_to_block_set(has_set, number);
        Ok(())
    }

    fn new_set(&mut self, entity: Entity, name: &str, is_of_block: bool) -> &mut SetCard {
        let name = name.to_owned();
        self.body.sets.push_mut(SetCard {
            entity,
            name,
            instance: None,
            is_of_block,
            members: Vec::new(),
        })
    }

    /// Whether the card names one.
    fn start_block_set(&mut self, card: &Card, entity: Entity) -> bool {
        let name = card.value(if entity == Entity::Node { "NSET" } else { "ELSET" });
        name.map(|name| self.new_set(entity, name, true)).is_some()
    }

    fn add_to_block_set(&mut self, has_set: bool, number: i64) {
        if let Some(set) = self.body.sets.last_mut().filter(|_| has_set) {
            set.add_number(number);
        }
    }

    fn start_set(&mut self, card: &Card, entity: Entity) -> Result<Data> {
        let set = self.new_set(entity, card.needed(&card.keyword)?, false);
        set.instance = card.value("INSTANCE").map(str::to_owned);
        let elements = card.value("ELSET").filter(|_| entity == Entity::Node);
        set.members.extend(elements.map(|name| Member::NodesOf(name.to_owned())));
        Ok(Data::Set { generates: card.has("GENERATE") || card.has("GEN") })
    }

    fn start_surface(&mut self, card: &Card) -> Result<Data> {
        let name = card.needed("NAME")?.to_owned();
        let is_derived = card.has("COMBINE") || card.has("CROP");
        let entity = match key(card.value("TYPE").unwrap_or("ELEMENT")).as_str() {
            "ELEMENT" if !is_derived => Entity::Cell,
            "NODE" if !is_derived => Entity::Node,
            _ => {
                let message =
                    format!("the surface {name:?} lists no faces or nodes, and is left out");
                self.context.warn(Code::GroupIncomplete, message);
                return Ok(Data::Other);
            }
        };
        self.body.surfaces.push(SurfaceCard { name, entity, lines: Vec::new() });
        Ok(Data::Surface)
    }

    fn change_body(&mut self, card: &Card) -> Result<Data> {
        self.system = Placement::default();
        match card.keyword.as_str() {
            "PART" => self.parts.enter("PART", card, Body::default(), &mut self.body)?,
            "INSTANCE" => {
                let name = card.needed("PART")?;
                let bytes = self.parts.take_up(name)?.bytes();
                self.count_bytes(bytes)?;
                self.context.reserve(bytes)?;
                let copy = self.parts.take_up(name)?.clone();
                self.parts.enter("INSTANCE", card, copy, &mut self.body)?;
                return Ok(Data::Instance(Vec::new()));
            }
            end => self.parts.leave(end.trim_start_matches("END"), &mut self.body)?,
        }
        Ok(Data::Other)
    }

    pub fn finish(mut self) -> Result<Vec<Body>> {
        self.end_data().map_err(|error| error.within("at its end"))?;
        self.report();
        self.parts.bodies(self.body)
    }

    fn report(&self) {
        let warn = |code, what: &str, some: String| {
            if !some.is_empty() {
                self.context.warn(code, format!("{what}: {some}"));
            }
        };
        let unused = first_few(self.parts.unused());
        warn(Code::CellsSkipped, "parts that have no instance are left out", unused);
        let types = first_few(&self.skipped_types);
        warn(Code::CellsSkipped, "the elements of these types are left out", types);
        let what = "elements list more nodes than their type has, and keep the first";
        warn(Code::NodesDropped, what, first_few(&self.overlong));
    }
}
