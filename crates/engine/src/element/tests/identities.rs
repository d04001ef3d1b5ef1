//! Mathematical identities, on every cell type and every family.

use itertools::iproduct;
use proptest::prelude::*;

use crate::element::CellType::{self, *};
use crate::element::{Family, MAX_NODES};

type Point = [f64; 3];
type Function = Box<dyn Fn(Point) -> f64>;

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64, what: impl std::fmt::Debug) {
    assert!((found - expected).abs() <= tolerance, "{what:?}: {found} is not {expected}");
}

fn shape(cell: CellType, point: Point) -> Vec<f64> {
    let mut values = vec![f64::NAN; cell.node_count()];
    cell.shape(point, &mut values);
    values
}

fn dot(a: impl IntoIterator<Item = f64>, b: &[f64]) -> f64 {
    a.into_iter().zip(b).map(|(a, b)| a * b).sum()
}

fn mean_of(cell: CellType, nodes: &[usize]) -> Point {
    let along = |axis| nodes.iter().map(move |&node| cell.reference_nodes()[node][axis]);
    [0, 1, 2].map(|axis| along(axis).sum::<f64>() / nodes.len() as f64)
}

/// A point inside the cell, from a positive share for each corner.
fn inside(cell: CellType, shares: &[f64; 8]) -> Point {
    let total: f64 = shares[..cell.corner_count()].iter().sum();
    let corners = cell.linear().reference_nodes();
    [0, 1, 2].map(|axis| dot(corners.iter().map(|corner| corner[axis]), shares) / total)
}

fn powers(cell: CellType, highest: i32) -> impl Iterator<Item = [i32; 3]> {
    let along = move |axis| 0..=if axis < cell.dimension() { highest } else { 0 };
    iproduct!(along(0), along(1), along(2)).map(Into::into)
}

fn monomial([i, j, k]: [i32; 3]) -> Function {
    Box::new(move |[x, y, z]| x.powi(i) * y.powi(j) * z.powi(k))
}

/// A basis of the space that the cell's shape functions must span.
fn space(cell: CellType) -> Vec<Function> {
    let belongs = |&[i, j, k]: &[i32; 3]| match cell {
        Poi1 | Seg4 => true,
        Seg2 | Tria3 | Tetra4 | Pyram5 => i + j + k <= 1,
        Seg3 | Tria6 | Tria7 | Tetra10 | Pyram13 => i + j + k <= 2,
        Quad4 | Hexa8 => i.max(j).max(k) <= 1,
        Quad9 | Hexa27 => i.max(j).max(k) <= 2,
        Quad8 | Hexa20 => i.max(j).max(k) <= 2 && i / 2 + j / 2 + k / 2 <= 1,
        Penta6 => i <= 1 && j + k <= 1,
        Penta15 => i <= 2 && j + k <= 2 - i / 2,
        Penta18 => i <= 2 && j + k <= 2,
    };
    let mut basis: Vec<Function> = powers(cell, 3).filter(belongs).map(monomial).collect();
    let rational = |[x, y, z]: Point| if z == 1.0 { 0.0 } else { (x * x - y * y) / (1.0 - z) };
    match cell {
        Tria7 => basis.push(Box::new(|[x, y, _]| x * y * (1.0 - x - y))),
        Pyram5 => basis.push(Box::new(rational)),
        Pyram13 => {
            basis.push(Box::new(rational));
            basis.push(Box::new(move |point| point[0] * rational(point)));
            basis.push(Box::new(move |point| point[1] * rational(point)));
        }
        _ => {}
    }
    assert_eq!(basis.len(), cell.node_count(), "{cell}");
    basis
}

fn exact_integral(cell: CellType, [i, j, k]: [i32; 3]) -> f64 {
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    let segment = |n: i32| if n % 2 == 0 { 2.0 / f64::from(n + 1) } else { 0.0 };
    let triangle = |a, b| factorial(a) * factorial(b) / factorial(a + b + 2);
    match cell.linear() {
        Poi1 => 1.0,
        Seg2 => segment(i),
        Quad4 => segment(i) * segment(j),
        Hexa8 => segment(i) * segment(j) * segment(k),
        Tria3 => triangle(i, j),
        Penta6 => segment(i) * triangle(j, k),
        // Four tetrahedra, mirror images in x and y.
        Pyram5 if i % 2 + j % 2 > 0 => 0.0,
        Pyram5 => 4.0 * exact_integral(Tetra4, [i, j, k]),
        _ => factorial(i) * factorial(j) * factorial(k) / factorial(i + j + k + 3),
    }
}

/// The total degree up to which a family is exact, from the literature on quadrature.
fn degree(family: &Family) -> i32 {
    match (family.cell_type.linear(), family.name.trim_end_matches("NOS")) {
        (_, "NOEU" | "NOEU_S" | "FPG1") => 1,
        _ if is_on_mid_surface(family) => 1,
        (Seg2, _) => 2 * family.len() as i32 - 1,
        (Tria3, "FPG3" | "COT3") | (Tetra4, "FPG4") | (Penta6, "FPG6") | (Pyram5, "FPG5") => 2,
        (Tria3 | Quad4, "FPG4") | (Tetra4, "FPG5") | (Hexa8, "FPG8") | (Pyram5, "FPG10") => 3,
        (Tria3, "FPG6") => 4,
        (_, "FPG7" | "FPG9" | "FPG9COQ" | "FPG15" | "FPG21" | "FPG27") => 5,
        _ => panic!("state the degree of {family:?}"),
    }
}

fn is_on_mid_surface(family: &Family) -> bool {
    family.name.starts_with("MID_")
}

fn families() -> impl Iterator<Item = &'static Family> {
    CellType::ALL.into_iter().flat_map(Family::all).map(AsRef::as_ref)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    /// The constant is in every space, so this covers the partition of unity.
    #[test]
    fn shape_functions_restore_their_space(shares in prop::array::uniform8(0.01..1.0)) {
        for cell in CellType::ALL {
            let point = inside(cell, &shares);
            for function in space(cell) {
                let nodal = cell.reference_nodes().iter().map(|&node| function(node));
                assert_near(dot(nodal, &shape(cell, point)), function(point), 1e-14, cell);
            }
        }
    }

    #[test]
    fn gradients_match_central_differences(shares in prop::array::uniform8(0.01..1.0)) {
        const STEP: f64 = 1e-6;
        for (cell, axis) in iproduct!(CellType::ALL, 0..3) {
            let point = inside(cell, &shares);
            let mut gradients = [[f64::NAN; 3]; MAX_NODES];
            cell.shape_gradients(point, &mut gradients);
            let [ahead, behind] = [STEP, -STEP].map(|step| {
                let mut moved = point;
                moved[axis] += step;
                shape(cell, moved)
            });
            for node in 0..cell.node_count() {
                let slope = (ahead[node] - behind[node]) / (2.0 * STEP);
                assert_near(gradients[node][axis], slope, 1e-8, (cell, node, axis));
            }
        }
    }

    /// A side's own shape functions are its parent's, so its nodes are in the right order.
    #[test]
    fn sides_are_restrictions_of_their_cell(shares in prop::array::uniform8(0.01..1.0)) {
        for cell in CellType::ALL {
            for side in cell.edges().iter().chain(cell.faces()) {
                let on_side = shape(side.cell_type, inside(side.cell_type, &shares));
                let point = [0, 1, 2].map(|axis| {
                    dot(side.nodes.iter().map(|&node| cell.reference_nodes()[node][axis]), &on_side)
                });
                let in_cell = shape(cell, point);
                for (&node, &expected) in side.nodes.iter().zip(&on_side) {
                    assert_near(in_cell[node], expected, 1e-14, (cell, side));
                }
            }
        }
    }
}

#[test]
fn names_and_indices_go_both_ways() {
    for (index, cell) in CellType::ALL.into_iter().enumerate() {
        assert_eq!(cell as usize, index);
        assert_eq!(CellType::from_name(cell.name()), Some(cell));
        assert!(cell.name().ends_with(&cell.node_count().to_string()));
    }
    assert_eq!(Tetra10.to_string(), "TETRA10");
}

#[test]
fn a_shape_function_is_one_at_its_node_and_zero_at_the_others() {
    for cell in CellType::ALL {
        for (node, &point) in cell.reference_nodes().iter().enumerate() {
            for (other, value) in shape(cell, point).into_iter().enumerate() {
                assert_near(value, f64::from(node == other), 1e-15, (cell, node, other));
            }
        }
    }
}

#[test]
fn gradients_restore_the_identity_at_every_node_even_an_apex() {
    for (cell, axis, by) in iproduct!(CellType::ALL, 0..3, 0..3) {
        for &point in cell.reference_nodes() {
            let mut gradients = [[f64::NAN; 3]; MAX_NODES];
            cell.shape_gradients(point, &mut gradients);
            let coordinates = cell.reference_nodes().iter().map(|node| node[axis]);
            let slope = dot(coordinates, &gradients.map(|gradient| gradient[by]));
            assert_near(slope, f64::from(axis == by && axis < cell.dimension()), 1e-14, cell);
        }
    }
}

#[test]
fn later_nodes_are_the_mean_of_their_corners() {
    for cell in CellType::ALL.into_iter().filter(|&cell| cell != Seg4) {
        for node in cell.corner_count()..cell.node_count() {
            assert_eq!(mean_of(cell, cell.between(node)), cell.reference_nodes()[node], "{cell}");
        }
    }
}

/// The divergence theorem for the position vector: it fails if a face is missing or inside out.
#[test]
fn faces_point_outwards_and_enclose_the_volume() {
    for cell in CellType::ALL.into_iter().filter(|cell| cell.dimension() == 3) {
        let from_centre = |node: usize| -> Point {
            std::array::from_fn(|axis| cell.reference_nodes()[node][axis] - cell.centre()[axis])
        };
        let mut volume = 0.0;
        for face in cell.faces() {
            for pair in face.nodes[1..face.cell_type.corner_count()].windows(2) {
                let [a, b, c] = [face.nodes[0], pair[0], pair[1]].map(from_centre);
                let cross = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| b[i] * c[j] - b[j] * c[i]);
                volume += dot(a, &cross) / 6.0;
            }
        }
        assert_near(volume, exact_integral(cell, [0; 3]), 1e-14, cell);
        assert_eq!(cell.corner_count() + cell.faces().len(), cell.edges().len() + 2, "{cell}");
    }
}

#[test]
fn families_integrate_polynomials_exactly() {
    for family in families() {
        let (cell, degree) = (family.cell_type, degree(family));
        for power in powers(cell, degree).filter(|power| power.iter().sum::<i32>() <= degree) {
            let sum = dot(family.points.iter().copied().map(monomial(power)), &family.weights);
            assert_near(sum, exact_integral(cell, power), 1e-13, (family, power));
        }
    }
}

#[test]
fn default_families_integrate_the_square_of_their_cells_polynomials() {
    for cell in CellType::ALL.into_iter().skip(1) {
        let needed = match cell {
            Pyram13 => 3,
            Seg4 => 6,
            _ if cell == cell.linear() => 2,
            _ => 4,
        };
        assert!(degree(&cell.family()) >= needed, "{cell}");
    }
}

#[test]
fn interpolation_then_extrapolation_restores_the_linear_cells_space() {
    for family in families() {
        if is_on_mid_surface(family) {
            assert!(family.extrapolation().is_err(), "{family:?} cannot tell two lips apart");
            continue;
        }
        let cell = family.cell_type;
        let restored = if family.len() == 1 { space(Poi1) } else { space(cell.linear()) };
        for function in restored {
            let nodal: Vec<f64> = cell.reference_nodes().iter().copied().map(&function).collect();
            let rows = family.interpolation().chunks(cell.node_count());
            let at_points: Vec<f64> = rows.map(|row| dot(nodal.iter().copied(), row)).collect();
            for (&value, &point) in at_points.iter().zip(&family.points) {
                assert_near(value, function(point), 1e-14, family);
            }
            for (row, &expected) in family.extrapolation().unwrap().chunks(family.len()).zip(&nodal)
            {
                assert_near(dot(at_points.iter().copied(), row), expected, 1e-13, family);
            }
        }
    }
}

#[test]
fn extrapolation_is_an_unweighted_linear_fit() {
    // x² at -√0.6, 0 and √0.6 is 0.6, 0 and 0.6: the best line is their plain mean.
    let family = Family::named(Seg3, "FPG3").unwrap();
    for row in family.extrapolation().unwrap().chunks(3) {
        assert_near(dot([0.6, 0.0, 0.6], row), 0.4, 1e-14, row);
    }
}

#[test]
fn points_that_leave_a_corner_free_cannot_be_extrapolated() {
    let on_a_line = (0..5).map(|n| [0.1 * f64::from(n), 0.1 * f64::from(n), 0.0]).collect();
    let family = Family::custom(Quad4, "LINE", on_a_line, vec![0.8; 5]).unwrap();
    assert!(family.extrapolation().unwrap_err().message.contains("do not determine"));
}

#[test]
fn a_custom_family_is_checked_and_compared_by_its_points() {
    assert!(Family::custom(Seg2, "NONE", vec![], vec![]).is_err());
    assert!(Family::custom(Seg2, "SHORT", vec![[0.0; 3]], vec![]).is_err());
    assert!(Family::custom(Seg2, "NAN", vec![[f64::NAN; 3]], vec![2.0]).is_err());
    let middle = Family::custom(Seg2, "MIDDLE", vec![[0.0; 3]], vec![2.0]).unwrap();
    assert_eq!(Some(middle), Family::named(Seg2, "FPG1"));
}
