//! The tables agree with each other, and look-ups follow their rules.

use itertools::iproduct;

use crate::element::CellType::{self, *};
use crate::element::*;
use crate::error::{Reason, Result};

fn mechanical(name: &str, cell_type: CellType) -> &'static Element {
    Modelisation::named(Phenomenon::Mechanics, name).unwrap().element(cell_type).unwrap()
}

fn holds(element: &Element, field_type: &str, option: Option<&str>) -> Result<Option<String>> {
    let entry = element.entry(field_type.parse()?, option)?;
    Ok(entry.map(|entry| match entry.components {
        Components::Listed(names) => names.join(" "),
        other => format!("{other:?}"),
    }))
}

#[test]
fn every_layout_names_components_of_its_quantity_in_storage_order() {
    let elements = Modelisation::all().iter().flat_map(Modelisation::elements);
    let mut layouts = 0;
    for element in elements {
        for (option, field_type) in element.listed_fields() {
            let field_type: FieldType = field_type.parse().unwrap();
            let Ok(entry) = element.entry(field_type, option) else { continue };
            if let Components::Listed(names) = entry.unwrap().components {
                let positions =
                    names.iter().map(|name| field_type.quantity.position(name).unwrap());
                assert!(positions.is_sorted_by(|a, b| a < b), "{element} {option:?} {field_type}");
            }
            layouts += 1;
        }
    }
    assert!(layouts > 4000, "{layouts}");
}

#[test]
fn every_unknown_is_a_component_of_its_phenomenon() {
    for modelisation in Modelisation::all() {
        let quantity = match modelisation.phenomenon {
            Phenomenon::Mechanics => "DEPL_R",
            Phenomenon::Thermal => "TEMP_R",
            Phenomenon::Acoustics => "PRES_C",
        };
        for (element, node) in iproduct!(modelisation.elements(), 0..MAX_NODES) {
            assert_eq!(element.modelisation(), modelisation);
            for name in element.dofs(node) {
                assert!(node < element.cell_type.node_count(), "{element}");
                Quantity::named(quantity).unwrap().check(name).unwrap();
            }
        }
    }
    assert_eq!(mechanical("COQUE_3D", Quad9).dofs(7).len(), 6);
    assert_eq!(mechanical("COQUE_3D", Quad9).dofs(8), ["DRX", "DRY", "DRZ"]);
}

#[test]
fn every_field_name_has_a_known_type() {
    assert!(field_names().all(|name| usual_field_type(name).is_some()));
    assert_eq!(usual_field_type("FERRAILLAGE").unwrap().to_string(), "ELEM_FER2_R");
    assert_eq!(usual_field_type("UT01_ELGA"), None);
}

#[test]
fn a_layout_depends_on_the_element_and_the_option() {
    let (face, plane) = (mechanical("3D", Quad4), mechanical("D_PLAN", Quad4));
    assert_eq!(holds(plane, "ELGA_SIEF_R", None).unwrap().unwrap(), "SIXX SIYY SIZZ SIXY");
    assert_eq!(holds(plane, "ELGA_VARI_R", Some("TOU_INI_ELNO")).unwrap().unwrap(), "Numbered");
    assert_eq!(holds(plane, "ELGA_FREE_C", None).unwrap().unwrap(), "Any");
    assert!(holds(plane, "ELNO_SIEF_C", Some("SIEF_ELNO_DEPL")).unwrap().is_some());
    assert!(holds(face, "ELNO_SIEF_R", None).unwrap().is_some());
    assert_eq!(holds(face, "ELNO_SIEF_R", Some("SIEF_ELNO")).unwrap(), None);
    assert!(holds(mechanical("DST", Seg2), "ELNO_NEUT_R", None).is_err());
    assert!(check_option("SIEF_ELGO").unwrap_err().message.contains("Did you mean"));

    let shell = mechanical("COQUE_3D", Quad9);
    let points =
        |name: &str| shell.entry(name.parse().unwrap(), None).unwrap().unwrap().family.len();
    assert_eq!((points("ELGA_NEUT_R"), points("ELGA_SIEF_R")), (4, 9));
}

#[test]
fn quantities_know_their_components_and_older_names() {
    let named = |name| Quantity::named(name).unwrap();
    assert_eq!(["CACOQU", "ERREUR"].map(|name| named(name).name()), ["CACOQU_R", "ERRE_R"]);
    assert_eq!(named("DEPL_R").with_scalar(Scalar::Complex).unwrap().position("DZ"), Some(2));
    assert_eq!(
        named("GEOM_R").with_scalar(Scalar::Complex).unwrap_err().reason,
        Reason::TypeMismatch
    );
    assert_eq!(named("NEUT_R").check("X31").unwrap_err().reason, Reason::UnknownComponent);
    assert_eq!(named("VARI_R").position("V9999"), Some(9998));
    for name in ["V", "V0", "V01", "V+1", "V-1", "V10000", "X1"] {
        assert_eq!(named("VARI_R").position(name), None, "{name}");
    }
    assert_eq!(["von Mises", ""].map(|name| named("FREE_R").position(name)), [Some(0), None]);
    for text in ["", "NOEU", "NODE_DEPL_R", "NOEU_DEPL", "NOEU_"] {
        assert!(text.parse::<FieldType>().is_err(), "{text}");
    }
}
