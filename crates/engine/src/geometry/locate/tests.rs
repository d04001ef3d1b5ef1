use std::sync::atomic::Ordering::Relaxed;

use itertools::iproduct;

use super::*;
use crate::concept::{Entity, Topology};
use crate::context::counting::Counting;
use crate::element::CellType;
use crate::element::vector::{add, dot, scale, sub};
use crate::error::Reason;

const ANY_DISTANCE: Outside = Outside { reach: f64::INFINITY, extrapolated: 0.0 };

fn tilt(point: Vector) -> Vector {
    [[2.0, -1.0, 2.0], [2.0, 2.0, -1.0], [-1.0, 2.0, 2.0]].map(|row| dot(row, point) / 3.0)
}

/// The unit cube, tilted, in two by two columns of thin layers. Each cell is there `copies` times.
fn layered(cell_type: CellType, layers: usize, copies: usize) -> Mesh {
    let nodes = iproduct!(0..3, 0..3, 0..=layers);
    let place =
        |(i, j, k)| tilt([f64::from(i) / 2.0, f64::from(j) / 2.0, k as f64 / layers as f64]);
    let points: Vec<Vector> = nodes.map(place).collect();
    let pieces: &[&[usize]] = match cell_type {
        CellType::Hexa8 => &[&[0, 1, 2, 3, 4, 5, 6, 7]],
        CellType::Penta6 => &[&[0, 1, 2, 4, 5, 6], &[0, 2, 3, 4, 6, 7]],
        _ => &[
            &[0, 1, 2, 6],
            &[0, 2, 3, 6],
            &[0, 3, 7, 6],
            &[0, 7, 4, 6],
            &[0, 4, 5, 6],
            &[0, 5, 1, 6],
        ],
    };
    let mut connectivity = Vec::new();
    for (_, i, j, k, piece) in iproduct!(0..copies, 0..2, 0..2, 0..layers, pieces) {
        for corner in *piece {
            let [di, dj] = [[0, 0], [1, 0], [1, 1], [0, 1]][corner % 4];
            connectivity.push(((3 * (i + di) + j + dj) * (layers + 1) + k + corner / 4) as u32);
        }
    }
    let count = connectivity.len() / cell_type.node_count();
    let topology = Topology::new(points.len(), [(cell_type, count)], connectivity.into());
    let axes = [0, 1, 2].map(|axis| Vec::from_iter(points.iter().map(|own| own[axis])).into());
    Mesh::new(axes, topology.unwrap()).unwrap()
}

/// Before the tilt: inside the cube, beside its faces, edges and corners, and far from it.
fn around_the_cube() -> Vec<Vector> {
    let steps = [-2.0, -0.05, 0.31, 0.83, 1.07];
    iproduct!(steps, steps, steps).map(|(x, y, z)| [x, y, z]).collect()
}

fn locate(context: &Counting, mesh: &Mesh, points: &[Vector]) -> Result<Vec<Option<Spot>>> {
    let tilted = Vec::from_iter(points.iter().copied().map(tilt));
    let locator = Locator::new(context, mesh, mesh.all(Entity::Cell))?;
    locator.locate_all(context, &tilted, ANY_DISTANCE)
}

#[test]
fn the_nearest_point_of_a_tilted_cube_is_found_also_where_cells_are_doubled() {
    let types = [CellType::Hexa8, CellType::Penta6, CellType::Tetra4];
    for (cell_type, copies) in iproduct!(types, 1..=2) {
        let (mesh, points) = (layered(cell_type, 30, copies), around_the_cube());
        let spots = locate(&Counting::allowing(usize::MAX), &mesh, &points).unwrap();
        for (point, spot) in points.iter().zip(spots) {
            let (spot, foot) = (spot.unwrap(), tilt(point.map(|x| x.clamp(0.0, 1.0))));
            let cell = CellMap::around(foot, &mesh, mesh.axes(), spot.cell as usize);
            assert!(norm(cell.position(spot.at)) < 1e-7, "{cell_type} {point:?}");
        }
    }
}

/// The locator checks its context once for each cell whose distance it works out.
#[test]
fn points_among_thin_tilted_layers_cost_no_more_as_the_layers_get_thinner() {
    for cell_type in [CellType::Hexa8, CellType::Penta6, CellType::Tetra4] {
        let [few, many] = [150, 1500].map(|layers| {
            let (mesh, context) = (layered(cell_type, layers, 1), Counting::allowing(usize::MAX));
            locate(&context, &mesh, &around_the_cube()).unwrap();
            let locator = Locator::new(&context, &mesh, mesh.all(Entity::Cell)).unwrap();
            let mut boxes_holding = 0;
            for point in around_the_cube() {
                locator.tree.boxes.find(tilt(point), &mut 0, |_| -> Option<()> {
                    boxes_holding += 1;
                    None
                });
            }
            [context.checks.load(Relaxed), boxes_holding]
        });
        assert!(many[0] < 2 * few[0] && many[1] < 2 * few[1], "{cell_type}: {few:?}, {many:?}");
    }
}

#[test]
fn the_search_for_one_point_stops_at_the_deadline() {
    let (mesh, far) = (layered(CellType::Hexa8, 200, 1), [[0.5, 40.0, 0.5]]);
    let patient = Counting::allowing(usize::MAX);
    Locator::new(&patient, &mesh, mesh.all(Entity::Cell)).unwrap();
    let hurried = Counting::allowing(5);
    assert_eq!(locate(&hurried, &mesh, &far).unwrap_err().reason, Reason::Cancelled);
    assert_eq!(hurried.checks.load(Relaxed), 6);
}

/// A smooth bend of space, which curves every edge.
fn bend([x, y, z]: Vector, strength: f64) -> Vector {
    add([x, y, z], scale([(3.0 * y).sin(), z * z - x, (2.0 * x + y).cos()], strength))
}

/// The tilted cube in TETRA10 cells, bent.
fn bent(strength: f64) -> Mesh {
    let straight = layered(CellType::Tetra4, 3, 1);
    let mut points = Vec::from_iter((0..straight.node_count()).map(|node| straight.point(node)));
    let mut middles = std::collections::BTreeMap::new();
    let mut connectivity = Vec::new();
    for corners in straight.topology().connectivity().chunks(4) {
        connectivity.extend(corners);
        for node in 4..10 {
            let ends = CellType::Tetra10.between(node);
            let (from, to) = (corners[ends[0]], corners[ends[1]]);
            connectivity.push(*middles.entry((from.min(to), from.max(to))).or_insert_with(|| {
                points.push(scale(add(points[from as usize], points[to as usize]), 0.5));
                points.len() as u32 - 1
            }));
        }
    }
    let counts = [(CellType::Tetra10, straight.cell_count())];
    let topology = Topology::new(points.len(), counts, connectivity.into()).unwrap();
    let axis = |axis: usize| points.iter().map(|&own| bend(own, strength)[axis]).collect();
    Mesh::new([0, 1, 2].map(axis), topology).unwrap()
}

/// The yardstick is a dense sample of each cell, which uses no inverse map and no bound.
#[test]
fn points_in_and_just_off_curved_cells_get_the_nearest_point() {
    for strength in [0.0, 1e-5, 0.02, 0.2] {
        let mesh = bent(strength);
        let position =
            |cell: usize, at| CellMap::around([0.0; 3], &mesh, mesh.axes(), cell).position(at);
        let lattice = iproduct!(0..=6, 0..=6, 0..=6).filter(|(i, j, k)| i + j + k <= 6);
        let lattice = lattice.map(|(i, j, k)| [i, j, k].map(|own| f64::from(own) / 6.0));
        let sample = iproduct!(0..mesh.cell_count(), lattice).map(|(cell, at)| position(cell, at));
        let sample: Vec<Vector> = sample.collect();
        let steps = [-0.3, -1e-4, 0.0, 0.23, 0.5, 0.77, 1.0, 1.002];
        let around =
            iproduct!(steps, steps, steps).map(|(x, y, z)| bend(tilt([x, y, z]), strength));
        let around: Vec<Vector> = around.collect();

        let context = Counting::allowing(usize::MAX);
        let locator = Locator::new(&context, &mesh, mesh.all(Entity::Cell)).unwrap();
        let gap = |point, spot: Spot| norm(sub(position(spot.cell as usize, spot.at), point));
        let spots = locator.locate_all(&context, &sample, ANY_DISTANCE).unwrap();
        for (&point, spot) in sample.iter().zip(spots) {
            assert!(gap(point, spot.unwrap()) < 1e-12, "{strength} {point:?}");
        }
        let spots = locator.locate_all(&context, &around, ANY_DISTANCE).unwrap();
        for (&point, spot) in around.iter().zip(spots) {
            let spot = spot.unwrap();
            let sampled = sample.iter().map(|&own| norm(sub(own, point))).fold(f64::MAX, f64::min);
            assert!(spot.distance <= sampled + 1e-9, "{strength} {point:?}");
            assert!((gap(point, spot) - spot.distance).abs() < 1e-8, "{strength} {point:?}");
            // One point alone is searched for without the rim.
            let alone = locator.locate_all(&context, &[point], ANY_DISTANCE).unwrap()[0].unwrap();
            assert!((alone.distance - spot.distance).abs() < 1e-9, "{strength} {point:?}");
        }
    }
}
