//! The extremes of a field over many nodes, most of which need no station.

use super::course::Station;
use super::samples::Samples;
use crate::compute::kernel;
use crate::concept::{Buffer, EntitySet, Field, Mesh};
use crate::context::Context;
use crate::element::vector::{norm, sub};
use crate::error::Result;

/// Values in one task.
const PART: usize = 1 << 15;

/// The few points of a path of nodes among which its extremes are, and their values.
pub(super) type Candidates = (Vec<Station>, Samples);

/// From the values at all the nodes.
pub(super) fn at_nodes(mesh: &Mesh, nodes: &[u32], all: Samples) -> Candidates {
    let mut points: Vec<usize> = all.values.iter().flat_map(|own| first_extremes(own)).collect();
    points.sort_unstable();
    points.dedup();
    let picked = |values: &Vec<f64>| points.iter().map(|&point| values[point]).collect();
    let values = all.values.iter().map(picked).collect();
    (stations(mesh, nodes, &points), Samples { values, names: all.names })
}

/// From a field on cell nodes, in cells that hold all its columns and whose nodes are all listed.
/// `None` if a value is not finite.
pub(super) fn in_cells(
    context: &dyn Context,
    field: &Field,
    cells: &EntitySet,
    nodes: &[u32],
) -> Result<Option<Candidates>> {
    let (mesh, places) = (field.mesh(), field.places());
    let mut columns: Vec<Buffer<f64>> = Vec::new();
    let mut found: Vec<usize> = Vec::new();
    for column in &field.columns {
        let values = kernel::dense(context, places, &column.values)?;
        let parts = places.tiles_of(cells).flat_map(|tile| {
            tile.places
                .clone()
                .step_by(PART)
                .map(move |start| start..tile.places.end.min(start + PART))
        });
        let of_parts = kernel::run_tasks(context, parts.collect(), |part| {
            let own = &values[part.clone()];
            Ok(kernel::all_finite(own).then(|| first_extremes(own).map(|at| part.start + at)))
        })?;
        let Some(of_parts) = of_parts.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let mut of_tiles = of_parts.into_flattened();
        of_tiles.sort_unstable();
        let best: Vec<f64> = of_tiles.iter().map(|&place| values[place]).collect();
        found.extend(first_extremes(&best).map(|rank| of_tiles[rank]));
        columns.push(values);
    }
    let mut point_of_node = vec![0; mesh.node_count()];
    for (point, &node) in nodes.iter().enumerate().rev() {
        point_of_node[node as usize] = point as u32;
    }
    let point_of = |place: usize| {
        let (cell, position, _) = places.locate(place);
        point_of_node[mesh.topology().cell_nodes(cell)[position] as usize] as usize
    };
    found.sort_unstable_by_key(|&place| (point_of(place), place));
    found.dedup();
    let points: Vec<usize> = found.iter().map(|&place| point_of(place)).collect();
    let mut stations = stations(mesh, nodes, &points);
    for (station, &place) in stations.iter_mut().zip(&found) {
        station.cell = Some(places.locate(place).0 as u32);
    }
    let picked = |values: &Buffer<f64>| found.iter().map(|&place| values[place]).collect();
    let names = field.columns.iter().map(|column| column.name.clone()).collect();
    Ok(Some((stations, Samples { names, values: columns.iter().map(picked).collect() })))
}

/// `points` are ranks among the nodes, in ascending order.
fn stations(mesh: &Mesh, nodes: &[u32], points: &[usize]) -> Vec<Station> {
    let [x, y, z] = mesh.axes();
    let position = |point: usize| {
        let node = nodes[point] as usize;
        [x[node], y[node], z[node]]
    };
    let (mut stations, mut reached, mut distance) = (Vec::new(), 0, 0.0);
    for &point in points {
        for before in reached..point {
            distance += norm(sub(position(before + 1), position(before)));
        }
        reached = point;
        let (position, node) = (position(point), Some(nodes[point]));
        stations.push(Station { position, distance, node, ..Station::default() });
    }
    stations
}

/// Where the least, the greatest and the least magnitude first are. The greatest magnitude is at
/// one of the first two.
fn first_extremes(values: &[f64]) -> [usize; 3] {
    let first = values.iter().position(|value| !value.is_nan()).unwrap_or(0);
    let (mut found, mut best) = ([first; 3], [f64::INFINITY; 3]);
    for (point, &value) in values.iter().enumerate() {
        let keys = [value, -value, value.abs()];
        if (keys[0] < best[0]) | (keys[1] < best[1]) | (keys[2] < best[2]) {
            for kind in 0..3 {
                if keys[kind] < best[kind] {
                    (found[kind], best[kind]) = (point, keys[kind]);
                }
            }
        }
    }
    found
}
