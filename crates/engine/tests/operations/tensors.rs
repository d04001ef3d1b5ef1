//! One tensor, under every spelling.

use fieldwright_engine::concept::meaning::{Form, Nature};
use fieldwright_engine::concept::{Field, Region};
use fieldwright_engine::context::Standalone;
use fieldwright_engine::error::{Reason, Result};
use fieldwright_engine::geometry::frame::Frame;
use fieldwright_engine::ops::field::declare::{Declaration, declare};
use fieldwright_engine::ops::post::derive::{Derived, derive};
use fieldwright_engine::ops::post::frame::FrameChange;
use fieldwright_engine::steps::Destination;
use fieldwright_engine::warning::Code;

use crate::support::{assert_near, codes, field_of, first_values, nodal, words};

/// 9 n nᵀ + 18 m mᵀ + 45 k kᵀ for the rows n, m and k of [`AXES`].
const TENSOR: [[f64; 3]; 3] = [[29.0, -14.0, 4.0], [-14.0, 26.0, -10.0], [4.0, -10.0, 17.0]];
const AXES: [Vector; 3] = [[1.0, 2.0, 2.0], [2.0, 1.0, -2.0], [-2.0, 2.0, -1.0]];
const PRINCIPAL: [f64; 3] = [9.0, 18.0, 45.0];

type Vector = [f64; 3];

/// Names, and the row and column of each.
const STRESSES: [(&str, &str); 14] = [
    ("SIXX SIYY SIZZ SIXY SIXZ SIYZ", "00 11 22 01 02 12"),
    ("SXX SYY SZZ SXY SYZ SZX", "00 11 22 01 12 02"),
    ("SZY SYX SZX SZZ SYY SXX", "12 01 02 22 11 00"),
    ("S11 S22 S33 S12 S13 S23", "00 11 22 01 02 12"),
    ("S.S11 S.S22 S.S33 S.S23 S.S31 S.S12", "00 11 22 12 02 01"),
    ("stress_00 stress_11 stress_22 stress_01 stress_02 stress_12", "00 11 22 01 02 12"),
    ("sigma_xx sigma_yy sigma_zz sigma_xy sigma_yz sigma_zx", "00 11 22 01 12 02"),
    ("Sxx[MPa] Syy[MPa] Szz[MPa] Sxy[MPa] Syz[MPa] Sxz[MPa]", "00 11 22 01 12 02"),
    ("SX SY SZ SXY SYZ SXZ", "00 11 22 01 12 02"),
    ("sigma_x sigma_y sigma_z tau_xy tau_yz tau_zx", "00 11 22 01 12 02"),
    ("σxx σyy σzz τxy τyz τzx", "00 11 22 01 12 02"),
    ("SXX SXY SXZ SYX SYY SYZ SZX SZY SZZ", "00 01 02 10 11 12 20 21 22"),
    ("S11 S21 S31 S12 S22 S32 S13 S23 S33", "00 10 20 01 11 21 02 12 22"),
    ("sigma_x_x sigma_y_y sigma_z_z sigma_x_y sigma_x_z sigma_y_z", "00 11 22 01 02 12"),
];

/// The components of a matrix at these slots, with its shears times `shear`.
fn at(matrix: [Vector; 3], slots: &str, shear: f64) -> Vec<f64> {
    let value = |slot: &str| {
        let [row, column] = [0, 1].map(|rank| usize::from(slot.as_bytes()[rank] - b'0'));
        matrix[row][column] * if row == column { 1.0 } else { shear }
    };
    slots.split(' ').map(value).collect()
}

fn derived(context: &Standalone, field: &Field, what: Derived) -> Result<Vec<f64>> {
    let made = derive(context, &field.clone().into(), what, &[], &Destination::default())?;
    Ok(first_values(&field_of(made)))
}

fn turned(context: &Standalone, field: &Field, frame: Frame) -> Result<Vec<f64>> {
    let change = FrameChange { frame, sets: Vec::new(), region: Region::all(), as_global: false };
    Ok(first_values(&change.run(context, field)?))
}

fn von_mises([a, b, c]: Vector) -> f64 {
    (((a - b).powi(2) + (b - c).powi(2) + (c - a).powi(2)) / 2.0).sqrt()
}

#[test]
fn a_stress_has_the_same_invariants_and_axes_however_it_is_spelt() {
    let context = Standalone::default();
    let diagonal = [[9.0, 0.0, 0.0], [0.0, 18.0, 0.0], [0.0, 0.0, 45.0]];
    for (names, slots) in STRESSES {
        let field = nodal(names, &at(TENSOR, slots, 1.0));
        assert_near(
            &derived(&context, &field, Derived::PrincipalValues).unwrap(),
            &PRINCIPAL,
            names,
        );
        assert_near(
            &derived(&context, &field, Derived::VonMises).unwrap(),
            &[von_mises(PRINCIPAL)],
            names,
        );
        let frame = Frame::from_axes(AXES[0], AXES[1]).unwrap();
        assert_near(&turned(&context, &field, frame).unwrap(), &at(diagonal, slots, 1.0), names);
        assert_eq!(codes(&context), [], "{names}");
    }
}

#[test]
fn a_strain_gets_a_strains_formulas_and_a_guess_is_told() {
    let (context, slots) = (Standalone::default(), "00 11 22 01 02 12");
    let quarter_turn = [[26.0, 14.0, -10.0], [14.0, 29.0, -4.0], [-10.0, -4.0, 17.0]];
    for (names, shear, is_guessed) in [
        ("EXX EYY EZZ EXY EZX EYZ", 1.0, true),
        ("strain_xx strain_yy strain_zz strain_xy strain_xz strain_yz", 1.0, true),
        ("LE11 LE22 LE33 LE12 LE13 LE23", 2.0, true),
        ("EPELX EPELY EPELZ EPELXY EPELXZ EPELYZ", 2.0, true),
        ("eps_xx eps_yy eps_zz gamma_xy gamma_xz gamma_yz", 2.0, false),
    ] {
        let field = nodal(names, &at(TENSOR, slots, shear));
        let equivalent = derived(&context, &field, Derived::VonMises).unwrap();
        assert_near(&equivalent, &[2.0 / 3.0 * von_mises(PRINCIPAL)], names);
        assert_eq!(
            codes(&context),
            Vec::from_iter(is_guessed.then_some(Code::TensorAssumed)),
            "{names}"
        );
        let found = turned(&context, &field, Frame::from_angles(&[90.0]).unwrap()).unwrap();
        assert_near(&found, &at(quarter_turn, slots, shear), names);
        let principal =
            turned(&context, &field, Frame::from_axes(AXES[0], AXES[1]).unwrap()).unwrap();
        assert_near(&principal, &[9.0, 18.0, 45.0, 0.0, 0.0, 0.0], names);
        codes(&context);
    }
}

#[test]
fn a_declaration_settles_what_names_do_not() {
    let (context, slots) = (Standalone::default(), "01 00 12 11 02 22");
    let field = nodal("a b c d e f", &at(TENSOR, slots, 2.0));
    assert_eq!(
        derived(&context, &field, Derived::Tresca).unwrap_err().reason,
        Reason::TypeMismatch
    );
    let declaration = Declaration {
        form: Some(Form::SymmetricTensor),
        components: words("b d f a e c"),
        nature: Some(Nature::EngineeringStrain),
        ..Declaration::default()
    };
    let field = declare(&context, &field, &[declaration]).unwrap();
    assert_near(
        &derived(&context, &field, Derived::PrincipalValues).unwrap(),
        &PRINCIPAL,
        "declared",
    );
    assert_eq!(codes(&context), []);
}

#[test]
fn plane_stress_has_a_zero_that_is_told() {
    let context = Standalone::default();
    let field = nodal("SXX SYY SXY", &[4.0, -2.0, 4.0]);
    assert_near(
        &derived(&context, &field, Derived::PrincipalValues).unwrap(),
        &[-4.0, 0.0, 6.0],
        "plane",
    );
    assert_eq!(codes(&context), [Code::AbsentAsZero]);
    let found =
        turned(&context, &field, Frame::from_axes([2.0, 1.0, 0.0], [-1.0, 2.0, 0.0]).unwrap());
    assert_near(&found.unwrap(), &[6.0, -4.0, 0.0], "turned");
    assert!(turned(&context, &field, Frame::from_angles(&[0.0, 10.0]).unwrap()).is_err());
}

#[test]
fn a_full_tensor_turns_whole_and_its_invariants_are_those_of_its_symmetric_part() {
    let (context, (names, slots)) = (Standalone::default(), STRESSES[11]);
    let mut skewed = TENSOR;
    skewed[0][1] += 3.0;
    skewed[1][0] -= 3.0;
    let field = nodal(names, &at(skewed, slots, 1.0));
    assert_near(&derived(&context, &field, Derived::PrincipalValues).unwrap(), &PRINCIPAL, names);
    assert_eq!(codes(&context), [Code::NotSymmetric]);
    let found = turned(&context, &field, Frame::from_angles(&[90.0]).unwrap()).unwrap();
    assert_near(&found, &[26.0, 17.0, -10.0, 11.0, 29.0, -4.0, -10.0, -4.0, 17.0], names);
}

#[test]
fn what_is_no_whole_tensor_is_refused() {
    for names in [
        "SXX SYY SZZ SXY SYZ",
        "SXX SYY SZZ",
        "SXX SXY SXZ SYX SYY SYZ SZX SZZ",
        "X10 X11 X12 X22",
        "VELOCITYX VELOCITYY VELOCITYZ",
    ] {
        let found = derived(&Standalone::default(), &nodal(names, &[1.0; 9]), Derived::VonMises);
        assert_eq!(found.unwrap_err().reason, Reason::TypeMismatch, "{names}");
    }
}

#[test]
fn vectors_are_told_from_numbered_scalars() {
    let norm =
        |names| derived(&Standalone::default(), &nodal(names, &[2.0, 3.0, 6.0]), Derived::Norm);
    for names in [
        "ux uy uz",
        "U1 U2 U3",
        "U:0 U:1 U:2",
        "VELOCITYX VELOCITYY VELOCITYZ",
        "fluxx fluxy fluxz",
    ] {
        assert_eq!(norm(names).unwrap(), [7.0], "{names}");
    }
    for names in ["PRIN_1 PRIN_2 PRIN_3", "SX SY SZ", "SXX SXY SXZ", "U0 U1 U3"] {
        assert!(norm(names).is_err(), "{names}");
    }
}

#[test]
fn shears_go_with_the_normal_components_beside_them() {
    let forms = |names| {
        let structures = nodal(names, &[1.0; 9]).structures();
        structures.iter().map(|own| format!("{}: {own}", own.form)).collect::<Vec<_>>()
    };
    assert_eq!(
        forms("top_sigma_x top_sigma_y low_sigma_x low_sigma_y low_tau_xy top_tau_xy"),
        [
            "symmetric_tensor: top_sigma_x, top_sigma_y, top_tau_xy",
            "symmetric_tensor: low_sigma_x, low_sigma_y, low_tau_xy"
        ]
    );
    assert_eq!(forms("ux uy uxy"), ["vector: ux, uy", "symmetric_tensor: uxy"]);
    assert_eq!(
        forms("N11 N22 N12 M11 M22 M12 Q13 Q23"),
        ["shell: N11, N22, N12, M11, M22, M12, Q13, Q23"]
    );
    // Ex and Ey may be moduli: with two candidates, neither is chosen.
    let doubtful = nodal("Ex Ey eps_x eps_y gamma_xy", &[1.0; 5]);
    assert!(derived(&Standalone::default(), &doubtful, Derived::Tresca).is_err());
}
