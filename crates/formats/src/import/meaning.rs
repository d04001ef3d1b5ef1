//! Settles what the components of an imported field form, and their units.

use std::collections::{HashMap, HashSet};

use super::choice::Choice;
use engine::concept::Meaning;
use engine::concept::meaning::{Nature, Structure, spelling};
use engine::element::Quantity;
use engine::error::Result;

impl Choice {
    /// What the reader says, and else what the names say, under the names that the field takes.
    pub fn meaning(&self) -> Result<Meaning> {
        let in_file = self.picked.iter().map(|&at| self.entry.components[at].as_str());
        let new_names = self.components.iter().map(String::as_str);
        let renaming: HashMap<&str, &str> = in_file.zip(new_names).collect();
        let is_renamed = renaming.iter().any(|(old, new)| old != new);

        let mut of_file = self.entry.meaning.structures.clone();
        if self.quantity.is_open() || is_renamed {
            let free = Quantity::named("FREE_R")?;
            of_file.extend(self.spelt(free, &self.entry.components, &of_file));
        }
        let mut structures = Vec::new();
        let of_caller = self.spelt(self.quantity, &self.components, &[]);
        for structure in &of_file {
            let Some(kept) = structure.renamed(|name| renaming.get(name).copied()) else {
                continue;
            };
            let has_new_names = kept.names().any(|name| !structure.holds(name));
            if !(has_new_names && of_caller.iter().any(|own| overrules(own, &kept))) {
                structures.push(kept);
            }
        }
        if self.quantity.is_open() {
            structures.extend(self.spelt(self.quantity, &self.components, &structures));
        }

        let units = self.entry.meaning.units.iter().filter_map(|(name, unit)| {
            Some((renaming.get(name.as_str())?.to_string(), unit.clone()))
        });
        Meaning::new(structures, units.collect())
    }

    /// What the components form that are in none of the `known` structures.
    fn spelt(&self, quantity: &Quantity, names: &[String], known: &[Structure]) -> Vec<Structure> {
        let taken: HashSet<&str> = known.iter().flat_map(Structure::names).collect();
        let names = names.iter().map(String::as_str);
        let rest: Vec<&str> = names.filter(|name| !taken.contains(name)).collect();
        // The last word that tells decides, so the caller's name for the field comes first.
        spelling::structures(quantity, &format!("{} {}", self.entry.name, self.name), &rest)
    }
}

/// Whether the names that a caller gave say more than the file does, or something else.
fn overrules(of_caller: &Structure, of_file: &Structure) -> bool {
    if !of_caller.names().any(|name| of_file.holds(name)) {
        return false;
    }
    // A new name does not halve a shear angle.
    let keeps_angles = of_file.nature == Nature::EngineeringStrain && of_caller.nature.is_strain();
    of_caller.components != of_file.components
        || of_caller.nature != Nature::Unknown && !keeps_angles
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::contents::FieldEntry;
    use crate::import::FieldRequest;
    use engine::concept::meaning::Form;

    fn words(text: &str) -> Vec<String> {
        text.split_whitespace().map(str::to_owned).collect()
    }

    fn entry(name: &str, components: &str) -> FieldEntry {
        FieldEntry { name: name.into(), components: words(components), ..FieldEntry::default() }
    }

    fn settle(entry: FieldEntry, in_file: &str, components: &str) -> Meaning {
        let request = FieldRequest {
            components_in_file: words(in_file),
            components: words(components),
            ..FieldRequest::default()
        };
        request.resolve(&[entry]).unwrap().meaning().unwrap()
    }

    #[test]
    fn the_name_of_a_field_tells_a_strain_from_a_stress() {
        for (name, nature) in [("strain", Nature::Strain), ("Cauchy stress", Nature::Stress)] {
            let meaning = settle(entry(name, "XX YY ZZ XY YZ ZX"), "", "");
            assert_eq!(meaning.structures[0].nature, nature);
            assert_eq!(meaning.structures[0].components, words("XX YY ZZ XY ZX YZ"));
        }
    }

    #[test]
    fn structures_and_units_follow_a_selection_and_new_names() {
        let mut flow = entry("flow", "X1 X2 X3");
        flow.meaning.structures.push(Structure::new(Form::Vector, &flow.components).unwrap());
        flow.meaning.units = [("X1".into(), "m/s".into()), ("X3".into(), "km/h".into())].into();
        let meaning = settle(flow, "X3 X2", "up north");
        assert_eq!(meaning.structures[0].components, ["", "north", "up"]);
        assert_eq!(meaning.units, [("up".into(), "km/h".into())].into());
    }

    #[test]
    fn the_callers_names_overrule_the_order_of_a_format() {
        let mut stress = entry("S", "X1 X2 X3 X4 X5 X6");
        let order = words("X1 X2 X3 X4 X6 X5");
        stress.meaning.structures.push(Structure::new(Form::SymmetricTensor, &order).unwrap());
        let meaning = settle(stress, "X1 X2 X3 X4 X5 X6", "XX YY ZZ YZ XZ XY");
        assert_eq!(meaning.structures[0].components, words("XX YY ZZ XY XZ YZ"));
    }

    #[test]
    fn shear_angles_stay_angles_under_the_catalogues_names() {
        let in_file = "LE11 LE22 LE33 LE12";
        let meaning = settle(entry("LE", in_file), in_file, "EPXX EPYY EPZZ EPXY");
        assert_eq!(meaning.structures[0].nature, Nature::EngineeringStrain);
    }

    #[test]
    fn another_solvers_names_get_no_quantity_of_the_catalogue() {
        for (name, components, quantity) in [
            ("V", "V1 V2 V3", "FREE_R"),
            ("nodal velocity", "V1 V2", "FREE_R"),
            ("DEPL", "D1 D2 D3", "FREE_R"),
            ("STRESS", "SXX SYY SZZ SXY SYZ SZX", "FREE_R"),
            ("state", "V1 V2 V3", "VARI_R"),
            ("EFGE_ELNO", "N VY VZ NXX NYY NXY", "SIEF_R"),
        ] {
            let choice = FieldRequest::default().resolve(&[entry(name, components)]).unwrap();
            assert_eq!(choice.quantity.name(), quantity, "{name}");
        }
    }
}
