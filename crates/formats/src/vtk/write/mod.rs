//! Writes fields for a viewer.
//!
//! VTK has values on nodes and on cells only. A field on Gauss points or on cell nodes gives its
//! mean to each cell, and its own values to a companion file: a cloud of points, or the cells
//! taken apart.

mod document;
mod hdf;
mod named;
mod rows;
pub mod sheet;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;

use document::XmlFiles;
use hdf::HdfFiles;
use named::Named;
use sheet::{Files, Label, Sheet, Step, Values};

use super::identity::{self, Identity};
use super::wedges::Readers;
use super::{GROUP_PREFIX, meaning, xml};
use crate::Format;
use crate::contents::UNNUMBERED;
use crate::export::{Frame, NameFitter, Output, Plan, Series, Writer};
use engine::concept::{Entity, Mesh, Places, Topology};
use engine::context::Context;
use engine::element::{CellType, Location};
use engine::error::{Result, refuse};

type Snapshot<'a> = (Option<f64>, Vec<(usize, &'a Frame)>);

#[derive(PartialEq)]
pub enum VtkWriter {
    /// Several steps get a PVD file too.
    Vtu,
    Pvd,
    Hdf,
}

impl Writer for VtkWriter {
    fn write(&self, context: &dyn Context, plan: &Plan, output: &Output) -> Result<()> {
        let (readers, steps) = (Readers::of(output.version)?, steps(&plan.series));
        context.limits().check_instants(steps.len() as u64)?;
        let stem = output.name.rsplit_once('.').filter(|_| Format::of_name(output.name).is_some());
        let (stem, has_several_steps) =
            (stem.map_or(output.name, |(stem, _)| stem), steps.len() > 1);
        if *self == Self::Hdf {
            let files =
                HdfFiles { context, output, readers, has_several_steps, files: IndexMap::new() };
            // A slash would start a folder.
            let is_letter = |letter| xml::is_letter(letter) && letter != '/';
            return write(context, plan, &steps, (stem, is_letter), Box::new(files));
        }
        let lists = (has_several_steps || *self == Self::Pvd).then(IndexMap::new);
        let files = XmlFiles { context, output, stem, readers, lists };
        write(context, plan, &steps, (stem, xml::is_letter), Box::new(files))
    }

    fn takes_version_of(&self) -> Option<&'static str> {
        Some("VTK")
    }
}

fn write(
    context: &dyn Context,
    plan: &Plan,
    steps: &[Snapshot],
    (stem, is_letter): (&str, fn(char) -> bool),
    mut files: Box<dyn Files + '_>,
) -> Result<()> {
    let mesh = &*plan.meshes[0].mesh;
    let extras = [Entity::Node, Entity::Cell].map(|entity| {
        let groups = mesh.groups(entity).keys().filter(|_| plan.meshes[0].is_item);
        let mut fitter = NameFitter::new(context, "group", usize::MAX, is_letter, groups.clone());
        let group_arrays =
            groups.map(|name| format!("{GROUP_PREFIX}{}", fitter.fit(name))).collect();
        OfMesh { identity: Identity::of(mesh, entity), group_arrays }
    });
    let mut fitter = NameFitter::new(
        context,
        "field",
        usize::MAX,
        is_letter,
        plan.series.iter().map(|series| &series.name),
    );
    let names = plan.series.iter().map(|series| fitter.fit(&series.name)).collect_vec();
    let reserved = [identity::NUMBERS, identity::NAMES];
    if let Some(name) = names.iter().find(|name| reserved.contains(&name.as_str())) {
        refuse!(
            NameTaken,
            "in a VTK file, an array {name:?} describes the mesh: give the field another name"
        );
    }
    let mut companions: Vec<(Location, Arc<Places>, String)> = Vec::new();
    for (rank, (time, frames)) in steps.iter().enumerate() {
        context.progress(rank as u64, steps.len() as u64);
        let mut arrays = Vec::new();
        for &(series, frame) in frames {
            for (ending, field) in frame.load(context, mesh)? {
                arrays.push(Named {
                    name: format!("{}{ending}", names[series]),
                    components: meaning::viewer_order(&field, &plan.series[series].components),
                    field,
                    is_lasting: plan.series[series].frames.keys().eq([&UNNUMBERED]),
                });
            }
        }
        let step = Step { rank, time: *time, axes: mesh.axes(), topology: mesh.topology() };
        write_grid(context, files.start(None, &step)?, mesh, &arrays, &extras)?;

        let mut by_companion: BTreeMap<usize, Vec<&Named>> = BTreeMap::new();
        for array in arrays.iter().filter(|array| array.has_points()) {
            let (location, places) = (array.field.location(), &array.field.layout.places);
            let known = companions
                .iter()
                .position(|known| known.0 == location && known.1.blocks() == places.blocks());
            by_companion.entry(known.unwrap_or(companions.len())).or_default().push(array);
            if known.is_none() {
                let kind =
                    if location == Location::GaussPoints { "gauss_points" } else { "cell_nodes" };
                let earlier = companions.iter().filter(|known| known.0 == location).count();
                let number = if earlier == 0 { String::new() } else { (earlier + 1).to_string() };
                companions.push((location, places.clone(), format!("{stem}_{kind}{number}")));
            }
        }
        for (companion, arrays) in by_companion {
            let (_, places, stem) = &companions[companion];
            context
                .limits()
                .check_entities("the number of the file's points", places.len() as u64)?;
            let (axes, topology) = taken_apart(context, mesh, places)?;
            let axes = axes.each_ref().map(Vec::as_slice);
            let mut sheet = files.start(Some(stem), &Step { axes, topology: &topology, ..step })?;
            sheet.turn_to(Entity::Node, false)?;
            for array in arrays {
                array.write(context, &mut *sheet, None)?;
            }
            sheet.finish()?;
        }
    }
    files.finish()
}

/// By ascending time, and at least one. A field outside a result is in all of them.
fn steps(all: &[Series]) -> Vec<Snapshot<'_>> {
    let frames = all.iter().enumerate().flat_map(|(rank, series)| {
        series.frames.iter().map(move |(index, frame)| (*index, (rank, frame)))
    });
    let (lasting, timed): (Vec<_>, Vec<_>) = frames.partition(|(index, _)| *index == UNNUMBERED);
    let lasting = lasting.into_iter().map(|(_, member)| member).collect_vec();
    let timed = timed
        .into_iter()
        .map(|(_, member)| member)
        .sorted_by(|a, b| a.1.time.total_cmp(&b.1.time))
        .collect_vec();
    let mut steps: Vec<Snapshot> = Vec::new();
    for at_one_time in timed.chunk_by(|a, b| a.1.time == b.1.time) {
        let (first, mut seen) = (steps.len(), HashMap::new());
        for &(series, frame) in at_one_time {
            let step = *seen.entry(series).and_modify(|step| *step += 1).or_insert(first);
            steps.resize_with(steps.len().max(step + 1), || (Some(frame.time), lasting.clone()));
            steps[step].1.push((series, frame));
        }
    }
    if steps.is_empty() { vec![(None, lasting)] } else { steps }
}

/// What describes a mesh's nodes, or its cells.
struct OfMesh {
    identity: Identity,
    /// The name of the array for each group, if those are written.
    group_arrays: Vec<String>,
}

fn write_grid(
    context: &dyn Context,
    mut sheet: Box<dyn Sheet + '_>,
    mesh: &Mesh,
    arrays: &[Named],
    extras: &[OfMesh; 2],
) -> Result<()> {
    for entity in [Entity::Node, Entity::Cell] {
        let OfMesh { identity, group_arrays } = &extras[entity as usize];
        let count = mesh.all(entity).len();
        let arrays =
            arrays.iter().filter(|array| array.field.layout.entity() == entity).collect_vec();
        let names = arrays.iter().map(|array| array.name_on_grid());
        if let Some(name) = names.chain(group_arrays.iter().cloned()).duplicates().next() {
            refuse!(
                NameTaken,
                "two arrays would be named {name:?}: give each field a name of its own"
            );
        }
        let taken: HashSet<&str> = arrays.iter().map(|array| array.name.as_str()).collect();
        sheet.turn_to(entity, identity.has_numbers())?;
        for array in &arrays {
            array.write(context, &mut *sheet, Some(count))?;
            let name = format!("{}_vector", array.name);
            if !taken.contains(name.as_str()) && context.limits().check_name(&name).is_ok() {
                array.write_vector(context, &mut *sheet, &name, count)?;
            }
        }
        for (name, group) in group_arrays.iter().zip(mesh.groups(entity).values()) {
            let mut marks = vec![0u8; count];
            group.set().runs().for_each(|run| marks[run].fill(1));
            sheet.array(&Label::lasting(name, 1), Values::Bytes(&marks))?;
        }
        identity.write(&mut *sheet)?;
    }
    sheet.finish()
}

/// A node at each place: on Gauss points each is a cell of its own, and else cells share none.
fn taken_apart(
    context: &dyn Context,
    mesh: &Mesh,
    places: &Places,
) -> Result<([Vec<f64>; 3], Topology)> {
    // The points, and the three arrays of their cells.
    context.reserve(48 * places.len() as u64)?;
    let mut axes = [(); 3].map(|()| Vec::with_capacity(places.len()));
    let (mut counts, mut corners) = (Vec::new(), Vec::new());
    for block in places.blocks() {
        let cell_type = mesh.topology().cell_type(block.entities.start);
        for nodes in mesh
            .topology()
            .nodes_of_run(block.entities.clone())
            .chunks_exact(cell_type.node_count())
        {
            for (made, own) in axes.iter_mut().zip(mesh.axes()) {
                corners.clear();
                corners.extend(nodes.iter().map(|&node| own[node as usize]));
                let Some(family) = &block.shape.family else {
                    made.extend(&corners);
                    continue;
                };
                for weights in family.interpolation().chunks_exact(nodes.len()) {
                    made.push(weights.iter().zip(&corners).map(|(weight, at)| weight * at).sum());
                }
            }
        }
        let cells = block.entities.len();
        counts.push(if block.shape.family.is_some() {
            (CellType::Poi1, cells * block.shape.points)
        } else {
            (cell_type, cells)
        });
    }
    let topology = Topology::new(axes[0].len(), counts, (0..axes[0].len() as u32).collect())?;
    Ok((axes, topology))
}
