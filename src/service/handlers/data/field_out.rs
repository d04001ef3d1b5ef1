//! Fields as numbers for a client.

use itertools::Itertools;
use prost::Message;

use super::wire::{Writer, check_answer};
use crate::service::handle::field_summary;
use crate::service::{Job, Outgoing, convert};
use crate::v1;
use engine::compute::kernel::TILE;
use engine::concept::layout::Shape;
use engine::concept::{Column, EntitySet, Field, Places, Plane, Tile};
use engine::element::Location;
use engine::error::{Result, refuse};
use engine::formula::Function;

/// The chosen columns, each present only within the region. One may be present nowhere.
fn choose(
    field: &Field,
    components: &[String],
    region: &Option<v1::Region>,
    job: &Job,
) -> Result<Vec<Column>> {
    if let Some(name) = components.iter().duplicates().next() {
        refuse!(InvalidArgument, "the component {name} is asked for twice");
    }
    let within =
        convert::region(region)?.select(&job.current(field.mesh()), field.layout.entity())?;
    let restrict = |column: &Column| Column {
        present: column.present.intersection(&within),
        ..column.clone()
    };
    match components {
        [] => Ok(field.columns.iter().map(restrict).collect()),
        _ => components.iter().map(|name| field.column(name).map(restrict)).collect(),
    }
}

fn summary(field: &Field, columns: &[Column]) -> Option<v1::FieldSummary> {
    let names = columns.iter().map(|column| column.name.clone());
    Some(field_summary(field.field_type(), names.collect()))
}

fn place_count(places: &Places, entities: &EntitySet) -> u64 {
    places.tiles_of(entities).map(|tile| tile.places.len() as u64).sum()
}

pub fn read_field(request: &v1::ReadFieldRequest, job: &Job) -> Result<v1::ReadFieldResponse> {
    let field = job.field_at(&request.source, &request.field_name, &request.step)?;
    let columns = choose(&field, &request.components, &request.region, job)?;
    let values: u64 = columns.iter().map(|c| place_count(field.places(), &c.present)).sum();
    check_answer(8 * values, "DownloadField")?;
    let answer = v1::ReadFieldResponse {
        summary: summary(&field, &columns),
        columns: columns.iter().map(|column| rows(&field, column)).collect(),
        functions: field.functions.iter().map(Function::describe).collect(),
        warnings: Vec::new(),
    };
    check_answer(answer.encoded_len() as u64, "DownloadField")?;
    Ok(answer)
}

fn rows(field: &Field, column: &Column) -> v1::ComponentRows {
    let mut rows = v1::ComponentRows { component: column.name.clone(), ..Default::default() };
    let has_points = !matches!(field.location(), Location::Nodes | Location::Regions);
    let mut scratch = Vec::new();
    for tile in field.places().tiles_of(&column.present) {
        let Shape { points, sub_points, .. } = tile.block.shape;
        for (entity, point, sub_point) in
            itertools::iproduct!(tile.entities.clone(), 0..points, 0..sub_points)
        {
            rows.entities.push(entity as u32);
            rows.points.extend(has_points.then_some(point as u32));
            rows.sub_points.extend(has_points.then_some(sub_point as u32));
        }
        for (plane, out) in column.planes().zip([&mut rows.values, &mut rows.imaginary]) {
            out.extend(plane.read(&tile, &mut scratch));
        }
    }
    rows
}

pub fn download_field(
    request: &v1::DownloadFieldRequest,
    replies: &Outgoing<v1::DownloadFieldResponse>,
    job: &Job,
) -> Result<()> {
    let field = job.field_at(&request.source, &request.field_name, &request.step)?;
    let columns = choose(&field, &request.components, &request.region, job)?;
    let (places, all) = (field.places(), EntitySet::union_of(columns.iter().map(|c| &c.present)));
    let header = header(places, &all, &columns);
    let (ids_listed, counts_listed) = (header.ids_listed, header.counts_listed);
    let first = v1::DownloadFieldResponse {
        summary: summary(&field, &columns),
        header: Some(header),
        functions: field.functions.iter().map(Function::describe).collect(),
        ..Default::default()
    };

    let mut writer = Writer::new(replies, first, |message| &mut message.data);
    if ids_listed {
        writer.each(all.iter().map(|entity| entity as u32))?;
    }
    for which in (0..2).filter(|_| counts_listed) {
        for tile in places.tiles_of(&all) {
            writer.each(std::iter::repeat_n(counts(&tile)[which], tile.entities.len()))?;
        }
    }
    for column in &columns {
        if column.present.len() < all.len() {
            writer.each(all.iter().map(|entity| u8::from(column.present.contains(entity))))?;
        }
        for plane in column.planes() {
            places.tiles_of(&column.present).try_for_each(|t| write(&mut writer, plane, &t))?;
        }
    }
    writer.finish()
}

fn counts(tile: &Tile) -> [u32; 2] {
    [tile.block.shape.points as u32, tile.block.shape.sub_points as u32]
}

fn header(places: &Places, all: &EntitySet, columns: &[Column]) -> v1::FieldHeader {
    let shapes: Vec<[u32; 2]> = places.tiles_of(all).map(|t| counts(&t)).dedup().take(2).collect();
    let [points, sub_points] = match shapes[..] {
        [] => [1, 1],
        [only] => only,
        _ => [0, 0],
    };
    let column = |column: &Column| v1::ColumnHeader {
        component: column.name.clone(),
        partial: column.present.len() < all.len(),
        value_count: place_count(places, &column.present),
    };
    v1::FieldHeader {
        entity_count: all.len() as u64,
        ids_listed: !all.contains_all(0..all.len()),
        counts_listed: shapes.len() > 1,
        points,
        sub_points,
        columns: columns.iter().map(column).collect(),
    }
}

fn write(writer: &mut Writer, plane: &Plane, tile: &Tile) -> Result<()> {
    if let Plane::Dense(values) = plane {
        return writer.share(values, tile.places.clone());
    }
    let (step, mut scratch) = ((TILE / tile.block.width()).max(1), Vec::new());
    for start in tile.entities.clone().step_by(step) {
        let part = tile.block.tile(start..tile.entities.end.min(start + step));
        writer.copy(plane.read(&part, &mut scratch))?;
    }
    Ok(())
}
