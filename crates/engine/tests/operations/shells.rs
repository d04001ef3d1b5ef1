//! Values in the elements' own axes.

use std::sync::Arc;

use fieldwright_engine::compute::average::average;
use fieldwright_engine::compute::element_axes::AtFolds;
use fieldwright_engine::concept::{Field, Mesh, Region};
use fieldwright_engine::context::Standalone;
use fieldwright_engine::element::CellType::{Quad4, Seg2};
use fieldwright_engine::error::Reason;
use fieldwright_engine::geometry::frame::Frame;
use fieldwright_engine::ops::post::frame::FrameChange;
use fieldwright_engine::warning::Code;

use crate::support::{assert_near, cell_nodes, codes, first_values, mesh, uniform};
use fieldwright_engine::ops::post::statistics::Survey;

/// Two squares that share nodes 1 and 4. The second rises by this angle.
fn hinge(degrees: f64) -> Arc<Mesh> {
    let (z, x) = degrees.to_radians().sin_cos();
    let row = |y| [[0.0, y, 0.0], [1.0, y, 0.0], [1.0 + x, y, z]];
    mesh(&[row(0.0), row(1.0)].concat(), &[(Quad4, &[0, 1, 4, 3]), (Quad4, &[1, 2, 5, 4])])
}

fn forces(mesh: &Arc<Mesh>) -> Field {
    let values = [100.0, -30.0, 20.0, 1.0, 2.0, 3.0, 5.0, 7.0];
    uniform(cell_nodes(mesh), "SIEF_R", "NXX NYY NXY MXX MYY MXY QX QY", &values)
}

fn nodes(field: &Field) -> Vec<usize> {
    field.present().iter().collect()
}

#[test]
fn a_shells_forces_are_averaged_on_a_curve_but_not_across_a_fold() {
    let context = Standalone::default();
    assert_eq!(
        nodes(&average(&context, &forces(&hinge(25.0)), AtFolds::LeaveOut).unwrap()).len(),
        6
    );
    assert_eq!(codes(&context), []);
    for degrees in [60.0, 90.0, 180.0] {
        let field = forces(&hinge(degrees));
        assert_eq!(nodes(&average(&context, &field, AtFolds::LeaveOut).unwrap()), [0, 2, 3, 5]);
        assert_eq!(nodes(&average(&context, &field, AtFolds::Average).unwrap()).len(), 6);
        assert_eq!(codes(&context), [Code::Folds; 2]);
    }
}

#[test]
fn beams_that_meet_at_an_angle_have_no_common_force() {
    let points = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 0.0, 1.0]];
    let frame = mesh(&points, &[(Seg2, &[0, 1]), (Seg2, &[1, 2]), (Seg2, &[2, 3])]);
    let field = uniform(cell_nodes(&frame), "SIEF_R", "N VY VZ MT MFY MFZ", &[1.0; 6]);
    assert_eq!(
        nodes(&average(&Standalone::default(), &field, AtFolds::LeaveOut).unwrap()),
        [0, 1, 3]
    );
}

#[test]
fn a_part_of_a_shells_forces_is_still_in_its_own_axes() {
    for names in ["QX QY", "NXX NXY", "MYY"] {
        let field = uniform(cell_nodes(&hinge(90.0)), "SIEF_R", names, &[1.0; 2]);
        let averaged = average(&Standalone::default(), &field, AtFolds::LeaveOut).unwrap();
        assert_eq!(nodes(&averaged), [0, 2, 3, 5], "{names}");
    }
}

#[test]
fn a_stress_on_faces_with_no_model_is_averaged_with_a_warning() {
    let context = Standalone::default();
    let field = uniform(cell_nodes(&hinge(90.0)), "SIEF_R", "SIXX SIYY SIZZ SIXY", &[1.0; 4]);
    assert_eq!(nodes(&average(&context, &field, AtFolds::LeaveOut).unwrap()).len(), 6);
    assert_eq!(codes(&context), [Code::AxesAssumed]);
}

#[test]
fn a_plates_forces_turn_whole_and_those_of_a_folded_shell_do_not() {
    let context = Standalone::default();
    let frame = Frame::from_angles(&[90.0]).unwrap();
    let mut change =
        FrameChange { frame, sets: Vec::new(), region: Region::all(), as_global: false };
    let expected = [-30.0, 100.0, -20.0, 2.0, 1.0, -3.0, 7.0, -5.0];
    assert_near(
        &first_values(&change.run(&context, &forces(&hinge(0.0))).unwrap()),
        &expected,
        "flat",
    );
    let folded = forces(&hinge(90.0));
    assert_eq!(change.run(&context, &folded).unwrap_err().reason, Reason::FailedPrecondition);
    change.as_global = true;
    assert_near(&first_values(&change.run(&context, &folded).unwrap()), &expected, "as global");
    assert_eq!(codes(&context), [Code::AxesAssumed; 2]);
}

#[test]
fn an_integral_across_a_fold_says_that_it_is_no_resultant() {
    for (degrees, expected) in [(0.0, &[][..]), (90.0, &[Code::Folds])] {
        let (context, field, all) = (Standalone::default(), forces(&hinge(degrees)), Region::all());
        let mut survey = Survey::new(&all, true, 0).unwrap();
        let found = survey.measure(&context, &field, field.column("NXX").unwrap()).unwrap();
        assert_near(&[found.unwrap().integral.unwrap().0], &[200.0], "two unit squares");
        assert_eq!(codes(&context), expected);
    }
}
