//! The values that a Gmsh file gives to its nodes and elements.

use std::collections::BTreeMap;

use super::GmshFile;
use super::cells::ElementType;
use super::scanner::Scanner;
use crate::contents::{Patch, Points, runs_of};
use engine::element::{Location, MAX_NUMBERED};
use engine::error::{Result, refuse};

/// One step of one view, or one partition's share of it.
pub struct DataSection {
    pub name: String,
    pub location: Location,
    pub step: i64,
    pub time: f64,
    pub components: usize,
    /// Each node's or element's tag, and the number of its points.
    rows: Vec<(i64, usize)>,
    /// Shaped `[row][point][component]`.
    values: Vec<f64>,
}

impl DataSection {
    pub fn read(scanner: &mut Scanner, location: Location) -> Result<Self> {
        let texts = (0..scanner.text_count()?)
            .map(|_| scanner.filled_line())
            .collect::<Result<Vec<_>>>()?;
        let reals =
            (0..scanner.text_count()?).map(|_| scanner.text_real()).collect::<Result<Vec<_>>>()?;
        let integers = (0..scanner.text_count()?)
            .map(|_| scanner.text_integer())
            .collect::<Result<Vec<_>>>()?;
        let time = reals.first().copied().unwrap_or(0.0);
        let (&[step, components @ (1..), count, ..], true) = (&integers[..], time.is_finite())
        else {
            return Err(
                scanner.fault("it needs a finite time, a step, a number of components and a count")
            );
        };
        if components > MAX_NUMBERED as i64 {
            return Err(scanner.fault(format_args!("it announces {components} components")));
        }
        if scanner.binary.is_some() {
            scanner.line();
        }
        let name = texts.first().map(|name| scanner.name(name)).transpose()?;
        let name = name.filter(|name| !name.is_empty());
        let (name, components) = (name.unwrap_or_else(|| "data".to_owned()), components as usize);
        let mut section =
            Self { name, location, step, time, components, rows: Vec::new(), values: Vec::new() };
        for _ in 0..scanner.plausible(count)? {
            let tag = scanner.integer()?;
            let points = if location == Location::CellNodes { scanner.integer()? } else { 1 };
            let points = scanner.plausible(points)?;
            section.rows.push((tag, points));
            (0..points * components)
                .try_for_each(|_| scanner.real().map(|value| section.values.push(value)))?;
        }
        Ok(section)
    }
}

impl GmshFile {
    /// `sections` are those of one step of one field, at one location.
    pub(super) fn patches(
        &self,
        sections: &[&DataSection],
        components: &[usize],
    ) -> Result<Vec<Patch>> {
        // The values of each entity, by the type of its element where they depend on that.
        let mut by_type: BTreeMap<Option<i64>, Vec<(usize, &[f64])>> = BTreeMap::new();
        for section in sections {
            let mut values = &section.values[..];
            for &(tag, points) in &section.rows {
                let row = values.split_off(..points * section.components).unwrap_or_default();
                let on_nodes = section.location == Location::Nodes;
                let Some(in_file) = if on_nodes { &self.nodes } else { &self.cells }.get(tag)
                else {
                    refuse!(
                        BadFile,
                        "it has a value for the tag {tag}, which the mesh does not define"
                    );
                };
                let Some(position) =
                    (if on_nodes { self.node_positions[in_file as usize] } else { Some(in_file) })
                else {
                    continue;
                };
                let number = (section.location == Location::CellNodes)
                    .then(|| self.type_number(position as usize));
                if let Some(expected) = number
                    .and_then(ElementType::numbered)
                    .filter(|expected| expected.nodes_in_file != points)
                {
                    refuse!(
                        Unsupported,
                        "it has {points} values on element {tag}, a {}: only values at its nodes are read",
                        expected.cell_type
                    );
                }
                by_type.entry(number).or_default().push((position as usize, row));
            }
        }
        let width = sections.first().map_or(1, |section| section.components);
        let patch = |(number, mut rows): (Option<i64>, Vec<(usize, &[f64])>)| {
            // Partitions share nodes, and an element that is in several groups has several tags.
            rows.sort_by_key(|(position, _)| *position);
            rows.dedup();
            let order = number
                .and_then(ElementType::numbered)
                .map_or(&[0][..], |element_type| element_type.order);
            let column = |&component: &usize| {
                rows.iter()
                    .flat_map(|(_, row)| {
                        order.iter().map(move |point| row[point * width + component])
                    })
                    .collect()
            };
            let entities = runs_of(rows.iter().map(|(position, _)| *position));
            let points = number.map_or(Points::One, |_| Points::Nodes((0..order.len()).collect()));
            Patch::new(entities, points, components.iter().map(column).collect())
        };
        Ok(by_type.into_iter().map(patch).collect())
    }
}
