//! A field from a table (code_aster: CREA_CHAMP, EXTR with TABLE).

use std::sync::Arc;

use crate::compute::draft::pour;
use crate::compute::target::{Room, Target};
use crate::concept::table::{CELL, Cells, NODE, POINT, SUB_POINT, TableColumn};
use crate::concept::{Column, Entity, EntitySet, Field, Layout, Mesh, Plane, Table};
use crate::context::Context;
use crate::element::{Location, Scalar};
use crate::error::{Error, Result, refusal, refuse};
use crate::warning::{Code, Warning};

/// Where a row's values go, all from 0.
#[derive(Clone, Copy)]
struct Spot {
    entity: usize,
    point: usize,
    sub_point: usize,
}

/// The columns that say where each row goes.
struct Keys<'a> {
    entities: &'a Cells,
    points: Option<&'a Cells>,
    /// For a field on cell nodes, in place of the points.
    nodes: Option<&'a Cells>,
    sub_points: Option<&'a Cells>,
}

/// A cell has as many sub-points as the highest that the table gives it. Of a value that is given
/// twice, the last wins on a node, and on a cell it is refused.
pub fn extract(context: &dyn Context, table: &Table, target: &Target) -> Result<Field> {
    let quantity = target.field_type.quantity;
    if quantity.scalar() != Scalar::Real {
        refuse!(TypeMismatch, "a table gives a real field, not {}", target.field_type);
    }
    let (keys, components) = split(table, target)?;
    let room = target.room()?;
    let spots = keys.locate(context, &room.layout, table.row_count())?;
    let layout = with_sub_points(context, &room.layout, &spots)?;
    warn_of_cells_without_places(context, &layout, &spots, target);

    let mut columns = Vec::new();
    for (name, cells) in components {
        let (column, partial) = gather(context, &layout, &spots, &name, cells)?;
        check_complete(target, &room, &name, &partial)?;
        columns.push(column);
    }
    pour(context, target, &Field::new(quantity, layout, columns)?)
}

fn split<'a>(table: &'a Table, target: &Target) -> Result<(Keys<'a>, Vec<(String, &'a Cells)>)> {
    let field_type = target.field_type;
    let allowed: &[&str] = match field_type.location {
        Location::Nodes => &[NODE],
        Location::Regions => &[CELL],
        Location::Cells => &[CELL, SUB_POINT],
        Location::GaussPoints => &[CELL, POINT, SUB_POINT],
        Location::CellNodes => &[CELL, POINT, NODE, SUB_POINT],
    };
    let mut components = Vec::new();
    for column in &table.columns {
        let (name, capitals) = (&column.name, column.name.to_ascii_uppercase());
        if [NODE, CELL, POINT, SUB_POINT].contains(&capitals.as_str()) {
            if !allowed.contains(&capitals.as_str()) {
                refuse!(InvalidArgument, "a table for a field {field_type} has no column {name}");
            }
            if table.find_column(&capitals).is_none_or(|found| found.name != *name) {
                refuse!(InvalidArgument, "the table has two columns {capitals}");
            }
            continue;
        }
        let known = |name: &str| field_type.quantity.position(name).is_some();
        let name = if !known(name) && known(&capitals) { capitals } else { name.clone() };
        field_type.quantity.check(&name).map_err(|error| error.within("a column of the table"))?;
        components.push((name, column.numbers()?));
    }
    let numbers = |name| table.find_column(name).map(TableColumn::numbers).transpose();
    let keys = Keys {
        entities: names(table.column(allowed[0])?)?,
        points: numbers(POINT)?,
        nodes: table.find_column(NODE).filter(|_| allowed[0] != NODE).map(names).transpose()?,
        sub_points: numbers(SUB_POINT)?,
    };
    if allowed.contains(&POINT) && keys.points.is_some() == keys.nodes.is_some() {
        let or = if allowed.contains(&NODE) { " or a column NOEUD, but not both" } else { "" };
        refuse!(InvalidArgument, "a table for a field {field_type} needs a column POINT{or}");
    }
    Ok((keys, components))
}

fn names(column: &TableColumn) -> Result<&Cells> {
    if !matches!(column.cells, Cells::Texts(_)) {
        let name = &column.name;
        refuse!(
            TypeMismatch,
            "the column {name} must hold text: names, or positions such as \"12\""
        );
    }
    Ok(&column.cells)
}

impl Keys<'_> {
    fn locate(&self, context: &dyn Context, layout: &Layout, rows: usize) -> Result<Vec<Spot>> {
        let mut finder =
            Finder { mesh: &layout.mesh, has_file_numbers: [false; 2], doubts: Vec::new() };
        finder.look_over(layout.entity(), self.entities, rows);
        if let Some(nodes) = self.nodes {
            finder.look_over(Entity::Node, nodes, rows);
        }
        let spots = (0..rows).map(|row| {
            if row % 65_536 == 0 {
                context.check()?;
            }
            self.spot(&mut finder, layout, row).map_err(in_row(row))
        });
        let spots = spots.collect::<Result<_>>()?;
        for warning in finder.doubts {
            context.report(warning);
        }
        Ok(spots)
    }

    fn spot(&self, finder: &mut Finder, layout: &Layout, row: usize) -> Result<Spot> {
        let mesh = &layout.mesh;
        let entity = finder.find(layout.entity(), self.entities.text(row))?;
        let cell = || mesh.name(Entity::Cell, entity);
        let mut point = rank(POINT, self.points, row)?;
        if let Some(nodes) = self.nodes {
            let node = finder.find(Entity::Node, nodes.text(row))?;
            let own = mesh.topology().cell_nodes(entity);
            point = own.iter().position(|&own| own as usize == node).ok_or_else(|| {
                refusal!(
                    UnknownEntity,
                    "cell {} has no node {}",
                    cell(),
                    mesh.name(Entity::Node, node)
                )
            })?;
        }
        if let Some(block) = layout.places.block_of(entity).filter(|b| point >= b.shape.points) {
            let (count, asked) = (block.shape.points, point + 1);
            refuse!(UnknownEntity, "cell {} has {count} points, so no point {asked}", cell());
        }
        Ok(Spot { entity, point, sub_point: rank(SUB_POINT, self.sub_points, row)? })
    }
}

fn in_row(row: usize) -> impl Fn(Error) -> Error {
    move |error| error.within(format_args!("row {} of the table", row + 1))
}

/// From 0, for a column that counts from 1. It is 0 without the column.
fn rank(name: &str, cells: Option<&Cells>, row: usize) -> Result<usize> {
    match cells.map_or(Some(1.0), |cells| cells.number(row)) {
        Some(number) if number.fract() == 0.0 && (1.0..=f64::from(u32::MAX)).contains(&number) => {
            Ok(number as usize - 1)
        }
        Some(number) => refuse!(InvalidArgument, "{name} counts from 1, and cannot be {number}"),
        None => refuse!(InvalidArgument, "{name} is empty"),
    }
}

/// Finds a node or a cell as [`Mesh::find`] does, and else by its position from 1.
struct Finder<'a> {
    mesh: &'a Mesh,
    /// By entity: whether its column's bare numbers are the file's, and not positions.
    has_file_numbers: [bool; 2],
    /// The first of each code.
    doubts: Vec<Warning>,
}

impl Finder<'_> {
    /// One number that can only be the file's tells what all those of its column are.
    fn look_over(&mut self, entity: Entity, column: &Cells, rows: usize) {
        let mesh = self.mesh;
        let is_no_position = |name: &str| {
            mesh.position_in(entity, name).is_none() && mesh.numbered(entity, name).is_some()
        };
        let mut names = (0..rows).filter_map(|row| column.text(row)).map(str::trim);
        self.has_file_numbers[entity as usize] = mesh.numbers(entity).is_some()
            && names.any(|name| is_bare(name) && is_no_position(name));
    }

    fn find(&mut self, entity: Entity, name: Option<&str>) -> Result<usize> {
        let Some(name) = name.map(str::trim) else {
            refuse!(InvalidArgument, "it names no {entity}");
        };
        let mesh = self.mesh;
        if self.has_file_numbers[entity as usize] && is_bare(name) {
            let found = mesh.numbered(entity, name);
            if mesh.position_in(entity, name).is_some_and(|position| Some(position) != found) {
                let message = format!(
                    "{name} is taken as the mesh file's number of a {entity}, not as a position, \
                     since others in its column can only be the file's"
                );
                self.note(Some(Warning { code: Code::NameTakenFromFile, message }));
            }
            return found
                .ok_or_else(|| refusal!(UnknownEntity, "the mesh file has no {entity} {name}"));
        }
        let found = mesh.find(entity, name);
        let Some(position) = mesh.position_in(entity, name) else { return found };
        if found.is_ok() {
            self.note(mesh.doubt(entity, name));
        } else if !is_bare(name) {
            let (number, own) = (position + 1, mesh.name(entity, position));
            let message = format!(
                "the mesh has no {entity} named {name}: it is taken as number {number}, named {own}"
            );
            self.note(Some(Warning { code: Code::NameTakenAsPosition, message }));
        }
        Ok(found.unwrap_or(position))
    }

    fn note(&mut self, doubt: Option<Warning>) {
        let is_new = |doubt: &Warning| self.doubts.iter().all(|known| known.code != doubt.code);
        let doubt = doubt.filter(is_new);
        self.doubts.extend(doubt);
    }
}

fn is_bare(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_digit())
}

fn with_sub_points(context: &dyn Context, layout: &Layout, spots: &[Spot]) -> Result<Layout> {
    if spots.iter().all(|spot| spot.sub_point == 0) {
        return Ok(layout.clone());
    }
    let mut counts = vec![1; layout.mesh.cell_count()];
    spots.iter().for_each(|spot| counts[spot.entity] = counts[spot.entity].max(spot.sub_point + 1));
    let most = counts.iter().fold(0u64, |sum, &count| sum.saturating_add(count as u64));
    context.limits().check_entities("the number of sub-points (SOUS_POINT)", most)?;
    let places = layout.places.with_sub_points(layout.mesh.topology(), |cell| counts[cell]);
    Ok(Layout { places: Arc::new(places), ..layout.clone() })
}

fn warn_of_cells_without_places(
    context: &dyn Context,
    layout: &Layout,
    spots: &[Spot],
    target: &Target,
) {
    let lost = spots.iter().filter(|spot| !layout.places.covered().contains(spot.entity));
    let lost = EntitySet::from_members(&lost.map(|spot| spot.entity as u32).collect::<Vec<_>>());
    if !lost.is_empty() {
        let (field_type, some) = (target.field_type, layout.mesh.name_some(Entity::Cell, &lost));
        let message =
            format!("the model has no {field_type} on cells {some}: their rows are dropped");
        context.warn(Code::ValuesDropped, message);
    }
}

/// One component, and the cells that were given only some of their places. The rest of those are 0.
fn gather(
    context: &dyn Context,
    layout: &Layout,
    spots: &[Spot],
    name: &str,
    cells: &Cells,
) -> Result<(Column, EntitySet)> {
    let places = &layout.places;
    let mut values = context.allocate::<f64>(places.len())?;
    // A table holds finite numbers only, so NaN can stand for "not given".
    values.fill(f64::NAN);
    let (mut holders, mut repeated) = (Vec::new(), None);
    for (row, spot) in spots.iter().enumerate() {
        let Some((value, block)) = cells.number(row).zip(places.block_of(spot.entity)) else {
            continue;
        };
        let first = block.places(spot.entity..spot.entity + 1).start;
        let place = first + spot.point * block.shape.sub_points + spot.sub_point;
        if !std::mem::replace(&mut values[place], value).is_nan() {
            repeated.get_or_insert((row, place));
        }
        holders.push(spot.entity as u32);
    }
    if let Some((row, place)) = repeated {
        let message = format!("row {} gives {name} again at {}", row + 1, layout.name_place(place));
        if layout.entity() == Entity::Cell {
            refuse!(InvalidArgument, "{message}");
        }
        context.warn(Code::RepeatedRow, message + ": the last row wins");
    }
    let present = EntitySet::from_members(&holders);
    let has_hole = |&entity: &usize| values[places.of(entity)].iter().any(|value| value.is_nan());
    let partial: Vec<u32> = present.iter().filter(has_hole).map(|entity| entity as u32).collect();
    values.iter_mut().filter(|value| value.is_nan()).for_each(|value| *value = 0.0);
    Ok((
        Column::new(name, present, Plane::Dense(values.freeze())),
        EntitySet::from_members(&partial),
    ))
}

fn check_complete(target: &Target, room: &Room, name: &str, partial: &EntitySet) -> Result<()> {
    let lacking = partial.intersection(&room.of(name));
    if !lacking.is_empty() && !target.fill_with_zero {
        let (count, some) = (lacking.len(), target.mesh.name_some(Entity::Cell, &lacking));
        refuse!(
            IncompleteField,
            "the table gives {name} at only some of the points of {count} cells ({some}). Give the \
             others, or set fill_with_zero (PROL_ZERO='OUI')."
        );
    }
    Ok(())
}
