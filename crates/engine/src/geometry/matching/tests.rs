use itertools::Itertools;

use super::*;
use crate::concept::Topology;
use crate::context::Standalone;
use crate::element::CellType::{self, *};
use crate::element::vector::Vector;

type Cells = Vec<(CellType, Vec<u32>)>;

fn mesh(points: &[Vector], cells: &Cells) -> Mesh {
    let axes = [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).collect());
    let counts = cells.iter().map(|(cell_type, _)| (*cell_type, 1));
    let nodes = cells.iter().flat_map(|(_, nodes)| nodes.clone()).collect();
    Mesh::new(axes, Topology::new(points.len(), counts, nodes).unwrap()).unwrap()
}

fn matched(source: &Mesh, target: &Mesh) -> Result<Matching> {
    let (source, target) = (Side { mesh: source, name: "A" }, Side { mesh: target, name: "B" });
    Matching::by_geometry(&Standalone::default(), source, target)
}

/// With its nodes and its cells in reverse, and each cell turned in another way.
fn reversed(points: &[Vector], cells: &Cells) -> Mesh {
    let last = points.len() as u32 - 1;
    let turned = cells.iter().enumerate().map(|(rank, (cell_type, nodes))| {
        let all = Symmetry::all(*cell_type);
        let order = &all[(7 * rank + 1) % all.len()].nodes;
        (*cell_type, order.iter().map(|&position| last - nodes[position]).collect())
    });
    mesh(&points.iter().copied().rev().collect_vec(), &turned.rev().collect())
}

fn assert_reversed(source: &Mesh, target: &Mesh) {
    let matching = matched(source, target).unwrap();
    for entity in [Entity::Node, Entity::Cell] {
        let count = source.all(entity).len();
        let twins = (0..count).map(|position| matching.twin(entity, position).unwrap());
        assert_eq!(twins.collect_vec(), (0..count).rev().collect_vec());
        assert!(matching.guessed[entity as usize].is_empty());
    }
    for cell in 0..source.cell_count() {
        let (cell_type, nodes) = source.topology().cell(cell);
        let theirs = target.topology().cell_nodes(source.cell_count() - 1 - cell);
        for (&node, &position) in
            nodes.iter().zip(&Symmetry::all(cell_type)[matching.turn(cell)].nodes)
        {
            assert_eq!(matching.twin(Entity::Node, node as usize), Some(theirs[position] as usize));
        }
    }
}

/// `count` squares in a row.
fn strip(count: u32, origin: f64, size: f64) -> (Vec<Vector>, Cells) {
    let point = |node: u32| [origin + size * f64::from(node / 2), size * f64::from(node % 2), 0.0];
    let square = |at: u32| (Quad4, [0, 2, 3, 1].map(|node| 2 * at + node).to_vec());
    ((0..2 * count + 2).map(point).collect(), (0..count).map(square).collect())
}

#[test]
fn each_shape_has_the_symmetries_of_its_group() {
    for (cell_type, count) in [
        (Poi1, 1),
        (Seg4, 2),
        (Tria7, 6),
        (Quad9, 8),
        (Tetra10, 24),
        (Pyram13, 8),
        (Penta18, 12),
        (Hexa27, 48),
    ] {
        let all = Symmetry::all(cell_type);
        assert_eq!((all.len(), all.iter().filter(|own| own.is_mirror).count()), (count, count / 2));
        assert!(all[0].nodes.is_sorted() && !all[0].is_mirror);
        assert!(all.iter().all(|own| own.nodes.iter().all_unique()));
    }
}

#[test]
fn curved_cells_of_every_type_are_found_in_a_file_of_32_bits() {
    let (mut points, mut cells) = (Vec::new(), Cells::new());
    for (rank, cell_type) in CellType::ALL.into_iter().cycle().take(200).enumerate() {
        cells.push((cell_type, (points.len() as u32..).take(cell_type.node_count()).collect()));
        let bend = |&[x, y, z]: &Vector| [x + 3.1 * rank as f64, y + 0.1 * x * x, z + 0.3 * x * y];
        points.extend(cell_type.reference_nodes().iter().map(bend));
    }
    let rounded = points.iter().map(|point| point.map(|x| f64::from(x as f32))).collect_vec();
    assert_reversed(&mesh(&rounded, &cells), &reversed(&points, &cells));
    assert!(matched(&mesh(&rounded, &cells), &mesh(&points, &cells)).unwrap().is_identity());
}

#[test]
fn the_lips_of_a_crack_are_told_apart_by_their_cells() {
    let (mut points, mut cells) = strip(2, 0.0, 1.0);
    points.extend([points[2], points[3]]);
    cells[1].1 = vec![6, 4, 5, 7];
    cells.splice(
        0..0,
        [(Seg2, vec![2, 3]), (Seg2, vec![6, 7]), (Quad4, vec![2, 6, 7, 3]), (Poi1, vec![7])],
    );
    assert_reversed(&mesh(&points, &cells), &reversed(&points, &cells));
}

#[test]
fn cells_that_nothing_tells_apart_are_reported() {
    let (points, mut cells) = strip(2, 0.0, 1.0);
    cells.push(cells[0].clone());
    let matching = matched(&mesh(&points, &cells), &reversed(&points, &cells)).unwrap();
    assert!(!matching.guessed[Entity::Cell as usize].is_empty());
}

#[test]
fn a_fine_mesh_far_from_the_origin_is_matched_and_not_taken_for_its_neighbour() {
    let (points, cells) = strip(2000, 5e6, 0.1);
    assert_reversed(&mesh(&points, &cells), &reversed(&points, &cells));
    assert!(
        matched(&mesh(&points, &cells), &mesh(&strip(2000, 5e6 + 0.1, 0.1).0, &cells)).is_err()
    );
}

#[test]
fn a_skin_and_an_unused_node_may_be_on_one_side_only() {
    let (mut points, mut cells) = strip(2, 0.0, 1.0);
    let bare = mesh(&points, &cells);
    points.push([9.0; 3]);
    cells.insert(0, (Seg2, vec![0, 1]));
    assert_eq!(matched(&bare, &mesh(&points, &cells)).unwrap().twin(Entity::Cell, 0), Some(1));
    assert_eq!(matched(&mesh(&points, &cells), &bare).unwrap().twin(Entity::Cell, 0), None);
}

#[test]
fn another_mesh_is_refused_with_what_differs() {
    let (points, cells) = strip(3, 0.0, 1.0);
    let refusal = |points: &[Vector], other: &Cells| {
        matched(&mesh(&strip(3, 0.0, 1.0).0, &cells), &mesh(points, other)).unwrap_err().message
    };
    let mut moved = points.clone();
    moved[5][1] += 1e-3;
    assert!(refusal(&moved, &cells).starts_with("node N6 of A"));
    let mut twisted = cells.clone();
    twisted[1].1.swap(0, 1);
    assert!(refusal(&points, &twisted).starts_with("cell M2 of A"));
    assert!(
        refusal(&points, &vec![cells[0].clone(), cells[2].clone()]).starts_with("cell M2 of A")
    );
}

#[test]
fn lone_nodes_far_from_the_origin_are_told_apart() {
    let points = [0.1, 0.1001, 0.7, 9.1].map(|x| [5e6 + x, 0.0, 0.0]);
    let swapped = [points[1], points[0], points[3], points[2]];
    let cells = (0..4).map(|node| (Poi1, vec![node])).collect();
    let matching = matched(&mesh(&points, &cells), &mesh(&swapped, &cells)).unwrap();
    let twins = (0..4).map(|node| matching.twin(Entity::Node, node).unwrap());
    assert_eq!(twins.collect_vec(), [1, 0, 3, 2]);
}
