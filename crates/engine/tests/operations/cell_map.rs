//! The one cell map, and what is built on it, on every type of cell.

use fieldwright_engine::concept::{Column, Field, Layout, Plane, Region};
use fieldwright_engine::context::Standalone;
use fieldwright_engine::element::{CellType, Quantity};
use fieldwright_engine::geometry::cell_map::CellMap;
use fieldwright_engine::geometry::vector::{Vector, add, dot, scale};
use fieldwright_engine::ops::post::probe::Probe;
use fieldwright_engine::ops::post::statistics::Survey;

use crate::support::{assert_near, mesh, tetrahedron, uniform};

fn bent(cell_type: CellType) -> CellMap {
    let bend =
        |&[x, y, z]: &Vector| [x + 0.1 * y * y, 1.3 * y + 0.1 * x * z, z + 0.1 * x * x + 0.2 * y];
    CellMap::new(cell_type, cell_type.reference_nodes().iter().map(bend))
}

#[test]
fn the_gradient_of_a_linear_value_is_its_slope_along_the_cell() {
    let slope = [3.0, -5.0, 7.0];
    for cell_type in CellType::ALL {
        let jacobian = bent(cell_type).jacobian(scale(cell_type.centre(), 0.9));
        let rises = jacobian.tangents.map(|tangent| dot(tangent, slope));
        let gradient = jacobian.gradient(rises).unwrap();
        assert_near(
            &jacobian.tangents.map(|tangent| dot(tangent, gradient)),
            &rises,
            cell_type.name(),
        );
        match cell_type.dimension() {
            3 => assert_near(&gradient, &slope, cell_type.name()),
            2 => assert!(dot(gradient, jacobian.normal()).abs() < 1e-12),
            _ => {}
        }
    }
}

#[test]
fn the_inverse_finds_the_reference_point_again() {
    for cell_type in CellType::ALL {
        let at = add(scale(cell_type.centre(), 0.7), scale(cell_type.reference_nodes()[0], 0.3));
        let (map, away) = (bent(cell_type), scale(bent(cell_type).position(at), -1.0));
        let moved = CellMap::new(cell_type, map.nodes().iter().map(|&node| add(node, away)));
        assert_near(&moved.solve_if_inside().unwrap(), &at, cell_type.name());
    }
}

#[test]
fn an_integral_does_not_need_its_cells_to_come_first() {
    let (context, region) = (Standalone::default(), Region::all());
    for layout in [Layout::regions(&tetrahedron()), Layout::nodes(&tetrahedron())] {
        let field = uniform(layout, "FREE_R", "RHO", &[12.0]);
        let mut survey = Survey::new(&region, true, 0).unwrap();
        let found = survey.measure(&context, &field, &field.columns[0]).unwrap().unwrap();
        assert_near(&<[f64; 2]>::from(found.integral.unwrap()), &[2.0, 1.0 / 6.0], "the integral");
    }
}

#[test]
fn a_probe_allows_for_32_bit_coordinates_and_for_no_more() {
    let probe = |round: fn(f64) -> f64, z: f64| {
        let corners =
            [[0.0, 0.0, 0.1], [0.7, 0.0, 0.1], [0.0, 0.7, 0.1]].map(|point| point.map(round));
        let plate = mesh(&corners, &[(CellType::Tria3, &[0, 1, 2])]);
        let x = Plane::Dense(plate.coordinates()[0].clone());
        let column = Column::new("X", plate.topology().all_nodes().clone(), x);
        let field =
            Field::new(Quantity::named("FREE_R").unwrap(), Layout::nodes(&plate), vec![column])
                .unwrap();
        let (points, region) = ([[0.25, 0.25, z]], Region::all());
        let mut probe = Probe::new(&points, &region, 0.0).unwrap();
        probe.values(&Standalone::default(), &field, &[&field.columns[0]]).unwrap()[0]
            .values
            .at(0, 0)
    };
    let single = |x: f64| f64::from(x as f32);
    assert_near(&[probe(single, 0.1)], &[0.25], "on the plate");
    assert!(probe(single, 0.100001).is_nan());
    assert!(probe(|x| x, single(0.1)).is_nan());
}
